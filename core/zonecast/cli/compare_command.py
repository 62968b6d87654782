"""`zonecast compare`: what changed between two results."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from zonecast.base.errors import InputError
from zonecast.cli.options import Formats, OptionalOut, Title, Verbose, deliver, folder_apart_from


def compare(
    a: Annotated[Path, typer.Argument(metavar="A", help="The folder of the earlier result.")],
    b: Annotated[
        Path,
        typer.Argument(
            metavar="B",
            help="The folder of the later result, or a table of azimuths and distances.",
        ),
    ],
    name: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="Name of the run to compare, if there are several."),
    ] = None,
    columns: Annotated[
        str | None,
        typer.Option(
            metavar="KEY=HEADING",
            help="The columns of a table that give azimuth_deg and distance_km.",
        ),
    ] = None,
    out: OptionalOut = None,
    formats: Formats = None,
    title: Title = None,
    verbose: Verbose = False,
) -> None:
    """Compare two results, and list and map what changed."""
    from zonecast.engine.comparison.compare import compare as compared

    sources = [path.parent if path.name == "run.json" else path for path in (a, b)]
    if out and any(out.resolve() == source.resolve() for source in sources):
        problem = (
            "this folder holds one of the results to compare, which would be lost. Choose "
            "another folder."
        )
        raise InputError(problem, "--out", code="not_overwritten")
    folder = out or folder_apart_from(*sources)
    deliver(partial(compared, a, b, name=name, columns=columns, title=title or ""), folder, formats)
