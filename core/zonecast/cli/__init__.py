"""The command line: `zonecast run`, one command for each study, and a few tools."""

from __future__ import annotations

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import NoReturn

_INTERRUPTED, _FAILED = 130, 1


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command line.

    Nothing is loaded before the `try`, so that Ctrl-C at start-up prints no traceback.
    """
    if arguments is None and not os.environ.get("ZONECAST_TRACEBACK"):
        # What a library leaves half written may complain as it is freed, after the real message.
        sys.unraisablehook = lambda unraisable: None
    try:
        from zonecast.cli.app import dispatch

        dispatch(list(sys.argv[1:] if arguments is None else arguments))
    except BaseException as error:
        # A library that is interrupted as it loads reports an error of its own.
        cause: BaseException | None = error
        while cause is not None:
            if isinstance(cause, KeyboardInterrupt):
                sys.exit(_INTERRUPTED)
            cause = cause.__cause__ or cause.__context__
        if not isinstance(error, Exception):
            raise
        from zonecast.cli import console, unforeseen

        console.error(*unforeseen.explain(error))
        sys.exit(_FAILED)
