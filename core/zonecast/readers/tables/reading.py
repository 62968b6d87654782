"""How a table was read, in a line: where its rows landed, and what each column gave."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from zonecast.base.arrays import Floats
from zonecast.base.notices import counted, inform, listing
from zonecast.geo.countries import world_countries
from zonecast.readers.tables.cells import Cells
from zonecast.readers.tables.column_sources import ColumnSource
from zonecast.readers.tables.headers import DIPOLE_GAIN_DB
from zonecast.schema.columns import axis_of
from zonecast.schema.units import UNITS

_EVERY_ROW_UP_TO = 2000  # past that, one row speaks for each square of one degree
_SHORE_DEG = 0.1  # the outlines are coarse, so a place this near one is ashore
_WITH_THE = re.compile(
    r"^United|^U\.S\.|Republic|Islands$|^(Bahamas|Gambia|Netherlands|Philippines)"
)


def places_a_row(name: str) -> bool:
    """Whether a key is a coordinate of a place on the ground, and not of a satellite."""
    return bool(axis_of(name)) and not name.startswith(("sat_", "arc_"))


def how_placed(
    cells: Cells, feeds: Mapping[str, ColumnSource], drawn: bool, systems: Sequence[str]
) -> list[str]:
    """A remark on what gave the positions, if anything did."""
    placing = [feed for name, feed in feeds.items() if places_a_row(name)]
    columns = dict.fromkeys(_columns(cells, feed) for feed in placing)
    beside = dict.fromkeys(cells.name(place) for feed in placing for place in feed.systems)
    given = "its geometry" if drawn else listing([*columns, *beside], 12)
    return (
        [f"position from {given}" + f", in {listing(systems, 3)}" * bool(systems)] if given else []
    )


def how_read(cells: Cells, feed: ColumnSource) -> str:
    """Which columns gave a key, and in what unit. Nothing, if it is headed with its own name."""
    match = feed.match
    if cells.headings[feed.place] == match.key.name and feed.places() == [feed.place]:
        return ""
    words = "from " + " + ".join(dict.fromkeys(map(cells.name, feed.places())))
    if (unit := match.unit or match.usual_unit or match.key.unit) and feed.units is None:
        words += f" in {UNITS[unit].symbol}"
    return words + f" (e.r.p. plus {DIPOLE_GAIN_DB} dB)" * (match.erp and not feed.kinds)


def _columns(cells: Cells, feed: ColumnSource) -> str:
    places = [feed.place, *feed.parts, *([] if feed.side is None else [feed.side])]
    if len(places) > 2 and max(places) - min(places) == len(places) - 1:
        return f"{cells.name(min(places))} to {cells.name(max(places))}"
    return " + ".join(map(cells.name, places))


def tell_reading(label: str, noun: str, lat: Floats, lon: Floats, remarks: Sequence[str]) -> None:
    """Record how a table was read, and where its rows lie."""
    where = _whereabouts(lat, lon)
    head = counted(len(lat), noun) + f", {where}" * bool(where)
    inform("readings", f"{label}: {'; '.join([head, *remarks])}.")


def _whereabouts(lat: Floats, lon: Floats) -> str:
    placed = (np.abs(lat) <= 90) & (np.abs(lon) <= 180)
    lat, lon, weights = lat[placed], lon[placed], np.ones(placed.sum())
    if not len(lat):
        return ""
    if len(lat) > _EVERY_ROW_UP_TO:
        squares = (lat + 90).astype(int) * 361 + (lon + 180).astype(int)
        counts, speaker = np.bincount(squares), np.zeros(squares.max() + 1, dtype=int)
        speaker[squares] = np.arange(len(lat))
        lat, lon, weights = lat[speaker[counts > 0]], lon[speaker[counts > 0]], counts[counts > 0]
    world = world_countries()
    found = world.at(lat, lon)
    if 0 < (found < 0).sum() <= 200:
        for index in np.flatnonzero(found < 0):
            near = world.touching(shapely.Point(lon[index], lat[index]).buffer(_SHORE_DEG, 2))
            found[index] = near[0] if len(near) else -1
    shares = np.bincount(found[found >= 0], weights[found >= 0])
    order = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)]
    names = [str(name).removesuffix(" of America") for name in world.table["country"].iloc[order]]
    names = [f"the {name}" if _WITH_THE.search(name) else name for name in names]
    ashore = f"in {listing(names, 4)}" + " countries" * (len(names) > 5) if names else ""
    if len(names) == 5:
        ashore = f"in {listing(names)}"
    if (found >= 0).all():
        return ashore
    return f"{ashore}, and at sea" if ashore else "at sea"
