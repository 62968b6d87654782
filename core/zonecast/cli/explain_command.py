"""`zonecast explain`: the working of one azimuth, link or place of stored results."""

import json
import math
from pathlib import Path
from typing import Annotated

import typer

from zonecast.cli import console
from zonecast.schema.working import Working


def explain(
    folder: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="The folder of a stored result.")
    ],
    azimuth_deg: Annotated[
        str | None,
        typer.Option(metavar="NUMBER", help="Azimuth to explain, in a contour or a separation."),
    ] = None,
    link: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Name of the link or sector to explain.")
    ] = None,
    name: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Name of the run, if there are several.")
    ] = None,
    lat: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="Latitude of a place in a site plan.")
    ] = None,
    lon: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="Longitude of that place.")
    ] = None,
    emission: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Name of the emission, in a dossier.")
    ] = None,
    station: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="Name of the protected station, in licensing."),
    ] = None,
    transmitter: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Type of transmitter, in a separation.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the rows as a JSON list of records.")
    ] = False,
) -> None:
    """Show the calculation of a distance or a margin, term by term.

    By default it explains the greatest distance or the worst margin.
    """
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
