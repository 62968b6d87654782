"""`zonecast explain`: the working of one azimuth, link or place of stored results."""

import json
import math
from pathlib import Path
from typing import Annotated

import typer

from zonecast.cli import console
from zonecast.schema.working import Working


def explain(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="A folder of results.")],
    azimuth_deg: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="An azimuth of a contour or separation.")
    ] = None,
    link: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The name of a link or a sector.")
    ] = None,
    name: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Which run, if there are several.")
    ] = None,
    lat: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="With --lon: a place in a site plan.")
    ] = None,
    lon: Annotated[str | None, typer.Option(metavar="NUMBER", help="Its longitude.")] = None,
    emission: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Which emission of a dossier.")
    ] = None,
    station: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Which protected station, in licensing.")
    ] = None,
    transmitter: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Which transmitter of a separation.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the rows as a JSON list of records.")
    ] = False,
) -> None:
    """Show every term behind a distance or a margin. By default, the farthest or the worst."""
    from zonecast.engine import explaining
    from zonecast.engine.stored import load

    working = explaining.explain(
        load(folder), name, azimuth_deg=azimuth_deg, link=link, lat=lat, lon=lon,
        emission=emission, station=station, transmitter=transmitter,
    )  # fmt: skip
    if as_json:
        print(json.dumps(_records(working)))
    else:
        _show(working)


def _records(working: Working) -> list[dict[str, object]]:
    """JSON has no infinity, so an unlimited margin is null."""
    return [
        step._asdict() | {"value": float(step.value) if math.isfinite(step.value) else None}
        for step in working.steps
    ]


def _show(working: Working) -> None:
    """The figures come first, so that they stay in line however long the words are."""
    title, _, rows = working.as_text()
    symbols, _, values, units, _ = (max(map(len, column)) for column in zip(*rows, strict=True))
    console.say(title)
    for symbol, meaning, value, unit, source in rows:
        cited = f" [{source}]" * bool(source)
        console.say(f"  {symbol:{symbols}}  {value:>{values}} {unit:{units}}  {meaning}{cited}")
