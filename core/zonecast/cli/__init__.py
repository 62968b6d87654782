"""The command line: `zonecast run`, one command for each study, and a few tools."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import NoReturn

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command line.

    Nothing is loaded before the `try`, so that Ctrl-C at start-up prints no traceback.
    """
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
        raise
