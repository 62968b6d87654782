"""The user's own zone map and borders, in place of the shipped ones."""

import numpy as np
import shapely
from shapely import Geometry

from zonecast.base.errors import InputError
from zonecast.geo.atlas import Area, Atlas, Territory, known_area, world_atlas
from zonecast.geo.countries import Countries, world_countries
from zonecast.geo.rings import polygons_of, wrap
from zonecast.geo.zones import OneZone, Zone, ZonePolygons, ZoneRaster, Zones
from zonecast.readers.tables.table import Table, read_table
from zonecast.readers.vrt import check_virtual
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

_RASTERS = (".tif", ".tiff", ".vrt", ".img", ".asc", ".bil", ".nc")
_BORDER_COLUMNS = (
    column("country", "text", True, aliases=("name", "admin", "country name")),
    column("iso_a3", "text", aliases=("iso3", "iso")),
    column("itu_symbol", "text", aliases=("itu",)),
    column("administration", "text"),
)


def read_zones(zone: str | None = None, zone_map: Source | None = None) -> Zones:
    if zone:
        return OneZone(Zone[zone])
    if zone_map is None:
        return ZoneRaster()
    if zone_map.path and zone_map.path.suffix.lower() in _RASTERS:
        check_virtual(zone_map.path, zone_map.label, "zone_map")
        return ZoneRaster(zone_map.path)
    table = read_table(zone_map, [column("zone", "text", True, choices=tuple(Zone.__members__))])
    zones = [Zone[name] for name in table.whole()["zone"]]
    return ZonePolygons(tuple(zip(zones, _polygons(table), strict=True)))


def read_countries(borders: Source | None = None) -> Countries:
    if borders is None:
        return world_countries()
    areas, shapes = _read_borders(borders)
    return Countries([area.country for area in areas], [area.iso_a3 for area in areas], shapes)


def read_atlas(borders: Source | None = None) -> Atlas:
    """A user's borders replace the disputed areas too: two of theirs may overlap."""
    if borders is None:
        return world_atlas()
    areas, shapes = _read_borders(borders)
    return Atlas([Territory(area.country, (_with_symbols(area),)) for area in areas], shapes)


def _read_borders(borders: Source) -> tuple[list[Area], list[Geometry]]:
    table = read_table(borders, _BORDER_COLUMNS)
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
        raise InputError("every feature must be a polygon.", where=table.label)
    return [wrap(polygons_of(shape)) for shape in table.geometry]
