"""Positions that are not WGS84 degrees: eastings and northings, and other datums."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.readers.tables.cells import Cells, as_text
from zonecast.readers.tables.column_sources import ColumnSource, partner
from zonecast.readers.tables.headers import NAMED, Headings
from zonecast.readers.tables.named import Named
from zonecast.readers.tables.positions import sides_in
from zonecast.readers.tables.systems import (
    WGS84,
    System,
    band_of,
    crs_of,
    system_in,
    system_of,
    without_system,
    zone_in,
)
from zonecast.readers.tables.vocabulary import BLANKS, languages, meant, mentions
from zonecast.schema.units import UNITS

_OF_A_SYSTEM = {"crs", "datum", "zone", "band", "letter", "hemisphere", "hem", "ns", "n", "s"}
_IDLE = {"code", "horizontal", "geodetic", "map", "position", "grid", "number", "no", "name", "lat"}
_LARGE = re.compile(r"-?(\d{4,}|[4-9]\d\d|\d+([ ,.]\d{3}){2})([.,]\d+)?|\d{3}[ ,]\d{3}\S*")
_OSGB36, _BRITISH_GRID = 4277, 27700  # people name the grid by its datum
_BAND_S_M = (3.53e6, 4.44e6)  # the northings of UTM's band S, 32° to 40° N
_BEYOND_DEG = 6.0  # how far outside its own area a grid is still used, as national grids are


def place_systems(
    feeds: dict[str, ColumnSource],
    found: Mapping[int, ColumnSource],
    cells: Cells,
    known: Headings,
    named: Named,
    free: Collection[int],
    label: str,
) -> None:
    """Add eastings and northings where there are no degrees, and give each pair its system."""
    grids: dict[str, ColumnSource] = {}
    for feed in sorted(found.values(), key=lambda f: (f.match.rank, f.match.aspect.part)):
        name = feed.match.key.name
        wanted = feed.match.rank == NAMED or (name not in feeds and cells.geometry is None)
        if feed.match.aspect.part in ("grid", "xy") and wanted:
            grids.setdefault(name, feed)
    for name, feed in grids.items():
        if partner(name) in grids or feed.match.rank == NAMED:
            feeds[name] = feed
    for name in [name for name in feeds if name.endswith("lat") and partner(name) in feeds]:
        _place_system(feeds[name], feeds[partner(name)], cells, known, named, free, label)


def _place_system(
    lat: ColumnSource,
    lon: ColumnSource,
    cells: Cells,
    known: Headings,
    named: Named,
    free: Collection[int],
    label: str,
) -> None:
    headed = system_in(" ".join(cells.headings[feed.place] for feed in (lat, lon)))
    system = named.system.over(headed)
    gridded, large = bool(lat.match.aspect.part), _is_large(cells, lat) and _is_large(cells, lon)
    grid = gridded or (large and lat.match.rank == NAMED and not lat.match.aspect.packing)
    columns = named.systems or [
        place
        for place in sorted(free)
        if not named.system.code and _states_system(cells, place, known, lat, grid)
    ]
    for place in columns:
        system = system.over(system_in(cells.headings[place]))
    system = system.over(system_in(cells.title))
    stated = bool(columns) or system.code not in (None, WGS84) or system.zone is not None
    both = f"{cells.name(lon.place)} and {cells.name(lat.place)}"
    if gridded and not stated and (large or lat.match.aspect.length_unit):
        raise InputError(
            f"{both} are eastings and northings of no stated system. Add a column of UTM zones, "
            'or name the system in columns, as in "crs=EPSG:27700" or "crs=UTM 30N".',
            where=label,
            code="no_crs",
        )
    if gridded and not stated and lat.match.rank != NAMED:
        warn(
            "risk",
            "xy_as_degrees",
            f"{label}: {both} are taken as longitude and latitude, in WGS84 degrees.",
        )
    lettered = lat.match.rank != NAMED and meant(cells.headings[lat.place]).count("y")
    listed = (system_of(text) for place in columns for text in cells.filled(place, 200))
    systems = [system, *filter(None, listed)]
    if lettered and lat.match.aspect.part == "xy" and any(map(_x_runs_north, systems)):
        raise InputError(
            "in its system X runs north, but most programs write X for the easting. Say which of "
            f'{both} is which in columns: "easting=HEADING, northing=HEADING".',
            where=label,
            code="ambiguous",
        )
    for feed in (lat, lon):
        feed.system, feed.systems, feed.grid = system, columns, grid and stated


def _is_large(cells: Cells, feed: ColumnSource) -> bool:
    return any(map(_LARGE.fullmatch, cells.filled(feed.place, 20)))


def _x_runs_north(system: System) -> bool:
    """As in the Gauss-Krüger grids of China, Poland and Russia."""
    with suppress(ValueError):
        first = crs_of(system).axis_info[0]
        return first.abbrev.upper() == "X" and first.direction == "north"
    return False


def _states_system(
    cells: Cells, place: int, known: Headings, lat: ColumnSource, grid: bool
) -> bool:
    heading = cells.headings[place]
    words = meant(without_system(heading))
    if not (mentions(meant(heading), (*_OF_A_SYSTEM, "utm")) and (texts := cells.filled(place))):
        return False
    whose = [word for word in words if word not in _OF_A_SYSTEM | _IDLE]
    owner = known.coordinate((*whose, "lat")) if whose else None
    if whose and not (owner and owner[0] is lat.match.key):
        return False
    if mentions(meant(heading), ("crs", "datum")):
        # Datum is also the German for a date.
        dated = re.search(r"\d", texts[0]) or "de" in languages(cells.headings)
        return any(map(system_of, texts)) or not dated
    if mentions(meant(heading), ("zone", "utm")) and any(map(zone_in, texts)):
        return grid
    return grid and all(_letter(text, heading) for text in texts)


def _letter(text: str, heading: str) -> System | None:
    """A zone's hemisphere or band, in a column of its own."""
    if mentions(meant(heading), ("band", "letter")):
        lettered = mentions(meant(heading), ("zone", "utm", "lat", "letter"))
        zone = zone_in(f"1{text}") if lettered and text.isalpha() else None
        return zone and System(side=zone.side)
    side = {"N": "north", "S": "south"}.get(sides_in(text))
    return System(side=side) if side else None


def to_degrees(
    lat: Floats, lon: Floats, feed: ColumnSource, cells: Cells
) -> tuple[dict[int, str], list[str]]:
    """Convert in place. Returns each bad row's problem, and the names of the systems."""
    problems: dict[int, str] = {}
    names: list[str] = []
    if not (feed.grid or feed.systems) and feed.system.code in (None, WGS84):
        return problems, names
    halves = np.flatnonzero(np.isnan(lat) != np.isnan(lon)).tolist()
    problems |= dict.fromkeys(halves, "one of its two coordinates is blank.")
    for system, rows in _by_system(feed, cells, lat, problems).items():
        if not len(rows := rows[~np.isnan(lat[rows] + lon[rows])]):
            continue
        try:
            if feed.grid and system.zone:  # an easting may have its zone in front: 32654321
                lon[rows] -= np.where(lon[rows] // 1e6 == system.zone, system.zone * 1e6, 0)
            crs = crs_of(system if feed.grid else System(system.code))
            if crs.is_projected != feed.grid and not (feed.grid and _are_degrees(lat[rows])):
                if feed.grid:
                    raise ValueError("it has no UTM zone, and its system is not a projected one.")
                continue  # the system is that of other columns
            if crs != CRS(WGS84):
                names.append(crs.name)
                lat[rows], lon[rows] = _transformed(lat[rows], lon[rows], crs, feed)
                problem = f"it falls outside the area of {crs.name}. Are its two numbers swapped?"
                strays = rows[~_plausible(lat[rows], lon[rows], crs, system)]
                problems |= dict.fromkeys(strays.tolist(), problem)
        except (ValueError, ProjError) as error:
            problems |= dict.fromkeys(rows.tolist(), str(error))
    return problems, list(dict.fromkeys(names))


def _are_degrees(lat: Floats) -> bool:
    return bool((np.abs(lat) <= 90).all())


def _by_system(
    feed: ColumnSource, cells: Cells, northing: Floats, problems: dict[int, str]
) -> dict[System, Ints]:
    written: dict[tuple[str, ...], list[int]] = defaultdict(list)
    columns = [as_text(cells.columns[place]) for place in feed.systems]
    for position, texts in enumerate(zip(*columns, strict=True)):
        written[texts].append(position)
    groups: dict[System, list[int]] = defaultdict(list)
    for texts, rows in (written or {(): list(range(len(northing)))}).items():
        system = System()
        for place, text in zip(feed.systems, map(str.strip, texts), strict=True):
            if own := system_of(text) or _letter(text, cells.headings[place]):
                system = system.over(own)
            elif text.lower() not in BLANKS:
                unknown = f'"{text}" in {cells.name(place)} is not a known zone or system.'
                problems |= dict.fromkeys(rows, f"{unknown} Write one such as 30N or EPSG:4230.")
        system = system.over(feed.system)
        groups[System(_BRITISH_GRID) if feed.grid and system.code == _OSGB36 else system] += rows
    found = {system: np.array(rows) for system, rows in groups.items()}
    return _settle_s(found, northing, problems) if feed.grid else found


def _settle_s(
    groups: dict[System, Ints], northing: Floats, problems: dict[int, str]
) -> dict[System, Ints]:
    """30S is the southern hemisphere to some, and the band of Andalusia to others."""
    banded = any(band_of(system.side) for system in groups)
    for system in [system for system in groups if system.side == "s"]:
        rows, south = groups[system], system._replace(side="south")
        either = (northing[rows] > _BAND_S_M[0]) & (northing[rows] < _BAND_S_M[1])
        groups[system] = rows[either]
        groups[south] = np.concatenate([groups.get(south, rows[:0]), rows[~either]])
        problems |= dict.fromkeys(
            [] if banded else rows[either].tolist(),
            f"zone {system.zone}S may be the southern hemisphere, or the band from 32° to 40° N. "
            f'Write "{system.zone} south" or "{system.zone}N".',
        )
    return groups


def _transformed(
    north: Floats, east: Floats, crs: CRS, feed: ColumnSource
) -> tuple[Floats, Floats]:
    unit = feed.match.aspect.length_unit
    scale = UNITS[unit].scale / crs.axis_info[0].unit_conversion_factor if unit else 1.0
    # A heading's "ft" is whichever foot the system has.
    scale = scale if crs.is_projected and abs(scale - 1) > 1e-5 else 1.0
    transformer = Transformer.from_crs(crs, WGS84, always_xy=True)
    lon, lat = transformer.transform((east * scale).tolist(), (north * scale).tolist())
    return floats(np.nan_to_num(lat, posinf=np.nan)), floats(np.nan_to_num(lon, posinf=np.nan))


def _plausible(lat: Floats, lon: Floats, crs: CRS, system: System) -> Bools:
    west, south, east, north = crs.area_of_use.bounds if crs.area_of_use else (-180, -90, 180, 90)
    margin_deg = _BEYOND_DEG
    if system.zone and not crs.area_of_use:
        west, east = system.zone * 6 - 186, system.zone * 6 - 180
        if band := band_of(system.side):
            south, north = band[0] + margin_deg - 1, band[1] - margin_deg + 1
    span = (east - west) % 360 or 360
    with np.errstate(invalid="ignore"):
        along = (lon - west + margin_deg) % 360 <= span + 2 * margin_deg
    return along & (lat >= south - margin_deg) & (lat <= north + margin_deg)
