"""A satellite's service area from its key."""

import re

import shapely
from shapely import Geometry

from zonecast.base.errors import InputError
from zonecast.geo.countries import Countries, world_countries
from zonecast.readers.antennas.gxt import is_gxt, read_gxt
from zonecast.readers.vector import read_area
from zonecast.scene.satellites.gxt_beam import gxt_area
from zonecast.schema.source import Source


def read_service_area(
    value: str | Source, key: str = "service_area", countries: Countries | None = None
) -> Geometry:
    """One valid polygon, cut at 180°, from country codes, a GXT file or a vector file."""
    if isinstance(value, str):
        return _of_countries(value, key, countries or world_countries())
    area = gxt_area(read_gxt(value), value.label) if is_gxt(value) else read_area(value)
    if area.is_empty:
        raise InputError(f"{value.label} holds no service area.", key, code="empty")
    return area


def _of_countries(codes: str, key: str, countries: Countries) -> Geometry:
    shapes = []
    for code in re.findall(r"\w+", codes.upper()):
        found = countries.table["iso_a3"].eq(code).to_numpy(dtype=bool, na_value=False)
        if not found.any():
            raise InputError(
                f"{code} is not the code of a country on the map. Use ISO three-letter codes, "
                "such as DEU or FRA.",
                key,
                code="unknown_name",
            )
        shapes += list(countries.shapes[found])
    return shapely.union_all(shapes)
