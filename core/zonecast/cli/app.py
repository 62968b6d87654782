"""The commands, and how a run ends."""

import signal
import sys
from collections.abc import Callable, Sequence
from functools import partial
from io import TextIOWrapper
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer
from typer.core import TyperArgument, TyperCommand, TyperGroup

from zonecast.base import processes, runtime_estimate
from zonecast.base.errors import ZonecastError
from zonecast.base.version import __version__
from zonecast.cli import console
from zonecast.cli.compare_command import compare
from zonecast.cli.describe import describe
from zonecast.cli.examples import example
from zonecast.cli.explain_command import explain
from zonecast.cli.map_command import map_files
from zonecast.cli.options import (
    Formats,
    OptionalOut,
    Scheduler,
    Title,
    Verbose,
    deliver,
    folder_apart_from,
    gather_values,
    study_command,
)
from zonecast.cli.serve import serve
from zonecast.cli.terrain_command import terrain
from zonecast.studies import KINDS, declaration

_REFUSED, _FAILED = 2, 1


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
    verbose: Annotated[bool, typer.Option("--verbose", hidden=True)] = False,
) -> None:
    """Map where satellite earth stations and terrestrial radio links can share spectrum."""
    console.use_events(events)
    console.be_verbose(verbose)


def run(
    study_file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="A TOML study file, or the folder of a stored result."),
    ],
    out: OptionalOut = None,
    formats: Formats = None,
    title: Title = None,
    scheduler: Scheduler = None,
    verbose: Verbose = False,
) -> None:
    """Run every study in a study file, or run a stored result again.

    A stored result is run with the keys that it stored. Its input files are read again.
    The stored result is replaced only if --out names its folder.
    """
    from zonecast.engine.api import is_stored, run_file
    from zonecast.engine.stored import results_folder, stored_formats

    if is_stored(study_file):
        source = results_folder(study_file)
        out, formats = out or folder_apart_from(source), formats or stored_formats(source)
    deliver(partial(run_file, study_file, title, scheduler), out or Path("out"), formats)


class _PlainSwitches:
    """The help of a switch or an argument shows no Python type."""

    def get_params(self, context: Any) -> Any:
        parameters = super().get_params(context)  # type: ignore[misc]
        for parameter in parameters:
            if getattr(parameter, "is_flag", False):
                parameter.metavar = ""
            elif isinstance(parameter, TyperArgument):
                parameter.display_type_rich = lambda ctx: None  # type: ignore[method-assign]
        return parameters


class _Command(_PlainSwitches, TyperCommand):
    pass


class _Group(_PlainSwitches, TyperGroup):
    pass


_TOOLS: dict[str, Callable[..., None]] = {
    "map": map_files,
    "run": run,
    "compare": compare,
    "explain": explain,
    "example": example,
    "terrain": terrain,
    "describe": describe,
    "serve": serve,  # for the QGIS plugin
}
_JOBS = {
    "contour": "Map a zone: an earth station's coordination contour and the affected "
    "administrations.",
    "siting": "Plan a site: the best places in an area for an earth station, among existing links.",
    "map": "Share a map: results or GIS files on one web page that needs no network.",
    "dossier": "Coordinate a whole site: the contours and link margins of all its emissions.",
    "licensing": "License a link: check applications against the protected earth stations.",
}


def build_app(kinds: Sequence[str] = KINDS) -> typer.Typer:
    app = typer.Typer(
        cls=_Group,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    commands = _TOOLS | {kind: study_command(declaration(kind)) for kind in kinds}
    for name in dict.fromkeys(name for name in (*_JOBS, *commands) if name in commands):
        panel = "The five jobs" if name in _JOBS else "Tools" if name in _TOOLS else "Studies"
        add = partial(app.command, cls=_Command, short_help=_JOBS.get(name))
        add(name, rich_help_panel=panel, hidden=name == "serve")(commands[name])
        if "_" in name:
            add(name.replace("_", "-"), hidden=True)(commands[name])
    return app


def dispatch(words: list[str]) -> NoReturn:
    """Run one command, and exit with its status."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):  # a Windows code page lacks Δ and −
            stream.reconfigure(errors="replace")
    name = next((word for word in words if not word.startswith("-")), "").replace("-", "_")
    # Building every study's command takes a noticeable moment, and most calls need one or none.
    kinds = [name] if name in KINDS else [] if name in _TOOLS else KINDS
    if name in KINDS:
        words = gather_values(words, declaration(name))
    processes.claim_process()
    try:
        with runtime_estimate.announced_by(console.warning):
            build_app(kinds)(words, prog_name="zonecast")
    except ZonecastError as error:
        console.error(str(error), error.code)
        sys.exit(_REFUSED)
    except MemoryError:
        console.error(
            "there is not enough memory. Try a coarser resolution or a smaller area.",
            "out_of_memory",
        )
        sys.exit(_FAILED)
    sys.exit(0)
