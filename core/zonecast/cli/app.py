"""The commands, and how a run ends."""

import atexit
import gc
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from zonecast.base.errors import ZonecastError
from zonecast.base.version import __version__
from zonecast.cli import console
from zonecast.cli.describe import describe
from zonecast.cli.examples import example
from zonecast.cli.map_command import map_files
from zonecast.cli.options import Formats, Out, Scheduler, deliver, gather_values, study_command
from zonecast.studies import KINDS, declaration

_REFUSED, _FAILED, _INTERRUPTED = 2, 1, 130


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"zonecast {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
    events: Annotated[
        bool, typer.Option("--events", help="Report as JSON lines, for other programs.")
    ] = False,
) -> None:
    """Map where satellite earth stations and terrestrial radio links can share spectrum."""
    console.use_events(events)


def run(
    study_file: Annotated[Path, typer.Argument(help="A TOML study file.")],
    out: Out = Path("out"),
    formats: Formats = None,
    scheduler: Scheduler = None,
) -> None:
    """Run every study in a study file, onto one map."""
    import zonecast

    deliver(lambda: zonecast.run(study_file, scheduler=scheduler), out, formats)


def build_app(kinds: Sequence[str] = KINDS) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    app.command()(run)
    app.command()(example)
    app.command("map")(map_files)
    app.command()(describe)
    for kind in kinds:
        command = study_command(declaration(kind))
        app.command(kind, rich_help_panel="Studies")(command)
        if "_" in kind:
            app.command(kind.replace("_", "-"), hidden=True)(command)
    return app


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    words = list(sys.argv[1:] if arguments is None else arguments)
    name = next((word for word in words if not word.startswith("-")), "").replace("-", "_")
    # Building every study's command takes a noticeable moment, and most calls need one or none.
    kinds = (
        [name] if name in KINDS else [] if name in ("run", "example", "map", "describe") else KINDS
    )
    if name in KINDS:
        words = gather_values(words, declaration(name))
    # Collecting garbage among the libraries as they load and unload costs a tenth of a small run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        build_app(kinds)(words, prog_name="zonecast")
    except ZonecastError as error:
        console.error(str(error))
        sys.exit(_REFUSED)
    except MemoryError:
        console.error("out of memory. Try a coarser resolution or a smaller area.")
        sys.exit(_FAILED)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    sys.exit(0)
