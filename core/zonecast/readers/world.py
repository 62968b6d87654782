"""The user's own zone map and borders, in place of the shipped ones."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from zonecast.base.errors import InputError
from zonecast.geo.countries import Countries, world_countries
from zonecast.geo.rings import polygons_of, wrap
from zonecast.geo.zones import OneZone, Zone, ZonePolygons, ZoneRaster, Zones
from zonecast.readers.tables.table import Table, read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

_RASTERS = (".tif", ".tiff", ".vrt", ".img", ".asc", ".bil", ".nc")


def read_zones(zone: str | None = None, zone_map: Source | None = None) -> Zones:
    if zone:
        return OneZone(Zone[zone])
    if zone_map is None:
        return ZoneRaster()
    if zone_map.path and zone_map.path.suffix.lower() in _RASTERS:
        return ZoneRaster(zone_map.path)
    table = read_table(zone_map, [column("zone", "text", True, choices=tuple(Zone.__members__))])
    zones = [Zone[name] for name in table.whole()["zone"]]
    return ZonePolygons(tuple(zip(zones, _polygons(table), strict=True)))


def read_countries(borders: Source | None = None) -> Countries:
    if borders is None:
        return world_countries()
    keys = (
        column("country", "text", True, aliases=("name", "admin", "country name")),
        column("iso_a3", "text", aliases=("iso3", "iso")),
    )
    table = read_table(borders, keys)
    frame = table.whole().reindex(columns=["country", "iso_a3"]).assign(shape=_polygons(table))
    names, codes, shapes = [], [], []
    for name, parts in frame.groupby("country"):
        code = parts["iso_a3"].iloc[0]
        names.append(name)
        codes.append(code.upper() if pd.notna(code) and code.isalpha() else None)
        shapes.append(shapely.union_all(parts["shape"]))
    return Countries(names, codes, shapes)


def _polygons(table: Table) -> list[Any]:
    if table.geometry is None or not np.all(shapely.get_dimensions(table.geometry) == 2):
        raise InputError("every feature must be a polygon.", where=table.label)
    return [wrap(polygons_of(shape)) for shape in table.geometry]
