"""The user's own zone map and borders, in place of the shipped ones."""

import numpy as np
import shapely
from shapely import Geometry

from zonecast.base.errors import InputError
from zonecast.geo.atlas import Area, Atlas, Territory, known_area, world_atlas, world_territories
from zonecast.geo.countries import Countries, world_countries
from zonecast.geo.rings import polygons_of, wrap
from zonecast.geo.zones import OneZone, WorldZones, Zone, ZonePolygons, ZoneRaster, Zones
from zonecast.readers.tables.table import Table, read_table
from zonecast.readers.vrt import check_virtual
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

_RASTERS = (".tif", ".tiff", ".vrt", ".img", ".asc", ".bil", ".nc")
_SLIVER_DEG = 0.1  # by which two maps of one country may differ
_BORDER_COLUMNS = (
    column("country", "text", True, aliases=("name", "admin", "country name")),
    column("iso_a3", "text", aliases=("iso3", "iso")),
    column("itu_symbol", "text", aliases=("itu",)),
    column("administration", "text"),
)


def read_zones(zone: str | None = None, zone_map: Source | None = None) -> Zones:
    """The radio-climatic zones from one zone, a user's map, or the world map."""
    if zone:
        return OneZone(Zone[zone])
    if zone_map is None:
        return WorldZones()
    if zone_map.path and zone_map.path.suffix.lower() in _RASTERS:
        check_virtual(zone_map.path, zone_map.label, "zone_map")
        return ZoneRaster(zone_map.path)
    key = column("zone", "text", True, choices=tuple(Zone.__members__))
    table = read_table(zone_map, [key], expect_others=True)
    zones = [Zone[name] for name in table.whole()["zone"]]
    return ZonePolygons(tuple(zip(zones, _polygons(table), strict=True)))


def read_countries(borders: Source | None = None) -> Countries:
    """The user's own countries, or else the world's."""
    if borders is None:
        return world_countries()
    areas, shapes = _read_borders(borders)
    return Countries([area.country for area in areas], [area.iso_a3 for area in areas], shapes)


def read_atlas(borders: Source | None = None) -> Atlas:
    """The world's atlas, or a user's borders with the world's land filled in round them.

    Where they lie, a user's borders replace the disputed areas too: two of theirs may overlap.
    """
    if borders is None:
        return world_atlas()
    territories, shapes = _own_territories(borders)
    others, outside = _land_outside(territories, shapely.union_all(shapes))
    return Atlas([*territories, *others], [*shapes, *outside])


def read_border_lines(borders: Source | None, window: Geometry) -> list[Geometry]:
    """The outline of each country inside a window. A place near two of them is near a border."""
    countries = read_countries(borders)
    lines = [shape.boundary for shape in countries.shapes[countries.touching(window)]]
    if borders is not None:
        territories, shapes = _own_territories(borders)
        covered = shapely.union_all(shapes)
        outside = [s for s in _land_outside(territories, covered)[1] if s.intersects(window)]
        # The two maps may leave a gap, so the file's own edge counts wherever land lies beyond it.
        beyond = shapely.union_all(shapely.intersection(outside, window)).buffer(_SLIVER_DEG)
        lines += [covered.boundary & beyond, *(shape.boundary for shape in outside)]
    return [line & window for line in lines]


def _own_territories(borders: Source) -> tuple[list[Territory], list[Geometry]]:
    areas, shapes = _read_borders(borders)
    return [Territory(area.country, (_with_symbols(area),)) for area in areas], shapes


def _land_outside(
    own: list[Territory], covered: Geometry
) -> tuple[list[Territory], list[Geometry]]:
    """The world's land that a user's borders leave out, less slivers of the user's countries."""
    symbols = {symbol for territory in own for symbol in territory.administrations}
    fringe = covered.simplify(_SLIVER_DEG / 10).buffer(_SLIVER_DEG)
    shapely.prepare([covered, fringe])
    territories, shapes = [], []
    for territory, shape in zip(*world_territories(), strict=True):
        parts = shapely.get_parts(
            polygons_of(shape - covered) if covered.intersects(shape) else shape
        )
        if territory.administrations <= symbols:
            parts = parts[~shapely.contains(fringe, parts)]
        if len(parts := parts[~shapely.is_empty(parts)]):
            territories.append(territory._replace(filled_in=True))
            shapes.append(shapely.multipolygons(parts))
    return territories, shapes


def _read_borders(borders: Source) -> tuple[list[Area], list[Geometry]]:
    table = read_table(borders, _BORDER_COLUMNS, expect_others=True)
    frame = table.whole().reindex(columns=Area._fields)
    frame = frame.astype(object).where(frame.notna(), None).assign(shape=_polygons(table))
    found: dict[tuple[str, str], tuple[Area, list[Geometry]]] = {}
    for name, *codes, shape in frame.itertuples(index=False):
        iso_a3, symbol, administration = (code and code.upper() for code in codes)
        area = Area(name, iso_a3 if iso_a3 and iso_a3.isalpha() else None, symbol, administration)
        found.setdefault((name, administration or ""), (area, []))[1].append(shape)
    each = [found[key] for key in sorted(found)]
    return [area for area, _ in each], [shapely.union_all(parts) for _, parts in each]


def _with_symbols(area: Area) -> Area:
    """The user's own; or ours for that code or name; or else the area acts for itself."""
    ours = known_area(area.country, area.iso_a3, area.itu_symbol)
    symbol = area.itu_symbol or (ours.itu_symbol if ours else None)
    acting = area.administration or (ours.administration if ours else symbol or area.country)
    return area._replace(itu_symbol=symbol, administration=acting)


def _polygons(table: Table) -> list[Geometry]:
    if table.geometry is None or not np.all(shapely.get_dimensions(table.geometry) == 2):
        raise InputError("every feature must be a polygon.", where=table.label, code="no_polygons")
    return [wrap(polygons_of(shape)) for shape in table.geometry]
