"""`zonecast terrain`: fetch Copernicus tiles ahead of time, and list or clear the cache."""

from typing import Annotated

import typer

from zonecast.base import progress
from zonecast.base.errors import InputError
from zonecast.cli import console
from zonecast.readers.terrain.named import MOST_DOWNLOAD_GB, PRODUCTS, Supply


def terrain(
    lat: Annotated[
        str | None, typer.Option("--lat", metavar="DEGREES", help="Latitude of the station.")
    ] = None,
    lon: Annotated[
        str | None, typer.Option("--lon", metavar="DEGREES", help="Longitude of the station.")
    ] = None,
    radius_km: Annotated[
        str | None,
        typer.Option(
            metavar="KM",
            help="Distance to cover around the station or the area. The default is 200 km around a "
            "station, which its horizon needs, and 0 around an area.",
        ),
    ] = None,
    area: Annotated[
        str | None,
        typer.Option(
            "--area",
            metavar="AREA",
            help='Area to cover, instead of a station: "west, south, east, north", or a file of '
            "points, lines or polygons.",
        ),
    ] = None,
    dem: Annotated[
        str,
        typer.Option(
            metavar="NAME", help=f"Terrain model to download. One of: {', '.join(PRODUCTS)}."
        ),
    ] = "copernicus",
    max_download_gb: Annotated[
        float, typer.Option(metavar="GB", min=0, help="Largest download that is allowed.")
    ] = MOST_DOWNLOAD_GB,
    listing: Annotated[bool, typer.Option("--list", help="List the tiles in the cache.")] = False,
    clear: Annotated[bool, typer.Option("--clear", help="Empty the cache.")] = False,
) -> None:
    """Download terrain in advance, for work without a network.

    If you give no position and no area, it shows what the terrain cache holds.
    """
    from zonecast.readers.terrain import prefetch

    supply = Supply.from_environment()
    place = {"lat": lat, "lon": lon, "area": area, "radius_km": radius_km}
    fetching = any(value is not None for value in place.values())
    if clear and fetching:
        raise InputError(
            "this option empties the whole cache. Give it without a position or an area.",
            "--clear",
            code="conflict",
        )
    if clear:
        console.say(prefetch.clear(supply))
        return
    if fetching:
        with progress.shown_by(console.progress_display()):
            lines, warnings = prefetch.fetch_ahead(place | {"dem": dem}, supply, max_download_gb)
        for message in warnings:
            console.warning(message)
        for line in lines:
            console.say(line)
    for line in prefetch.contents(supply, names=listing):
        console.say(line)
