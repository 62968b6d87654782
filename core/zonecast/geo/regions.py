"""The three ITU Regions (RR Nos. 5.3 to 5.9): lines A, B and C, and the countries across them."""

from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from zonecast.base.arrays import Ints, Numbers
from zonecast.geo.countries import world_countries
from zonecast.geo.geodesy import vertical, wrap_lon
from zonecast.geo.rings import polygons_of, wrap

# The Regulations name these two without giving a number.
TROPIC_LAT, BERING_LON = 23.44, -168.977

_IN_REGION_1 = (
    "ARM", "AZE", "GEO", "KAZ", "KGZ", "MNG", "RUS", "TJK", "TKM", "TUR", "UKR", "UZB",
    "IRQ",  # not in No. 5.3's list, but line A clips its border with Iran
)  # fmt: skip
_IN_REGION_3 = ("IRN",)
_COASTAL_DEG = 0.2  # about a territorial sea, so that a port is not lost to a coarse coastline
_SLIVER_DEG2 = 1e-6
# The seas north of Russia, and those that Region 1's countries enclose. Its edge runs over land.
_NORTHERN_SEAS = shapely.Polygon([
    (40, 90), (40, 40), (45, 40.2), (48.7, 38.6), (54.2, 37.7), (58, 39), (70, 45), (70, 60),
    (130, 65), (180, 67), (185.5, 66), (BERING_LON + 360, 66), (BERING_LON + 360, 90),
])  # fmt: skip


def _great_circles(*corners: tuple[float, float]) -> list[tuple[float, float]]:
    """Close points through (lon, lat) corners. Longitudes run on past ±180°."""
    share = np.linspace(0, 1, 200)[:, None]
    ends = [vertical(lat, lon) for lon, lat in corners]
    x, y, z = np.concatenate([a + (b - a) * share for a, b in pairwise(ends)]).T
    lon = corners[0][0] + wrap_lon(np.degrees(np.arctan2(y, x)) - corners[0][0])
    lat = np.degrees(np.arctan2(z, np.hypot(x, y)))
    # Whole multiples of 2^-30 survive a shift by 360°, so neighbouring Regions meet exactly.
    return [(east, north) for east, north in np.round(np.c_[lon, lat] * 2**30) / 2**30]


def _between_the_lines() -> list[Any]:
    a = [(40, 90), *_great_circles((40, 40), (60, TROPIC_LAT)), (60, -90)]
    b = [(-10, 90), *_great_circles((-10, 72), (-50, 40), (-20, -10)), (-20, -90)]
    c = _great_circles((BERING_LON, 65.5), (165, 50), (-170, 10))
    c = [(c[0][0], 90), *c, (-120, 10), (-120, -90)]
    sides = (b, a), (c, b), (a, [(lon + 360, lat) for lon, lat in c])
    return [wrap(shapely.Polygon([*west, *reversed(east)])) for west, east in sides]


def _territory(codes: tuple[str, ...]) -> Geometry:
    """These countries with their coastal waters."""
    world = world_countries()
    own = world.table["iso_a3"].isin(codes).to_numpy()
    outlines = shapely.simplify(world.shapes[own], _COASTAL_DEG / 4)
    reach = wrap(shapely.union_all(shapely.buffer(outlines, _COASTAL_DEG, quad_segs=2)))
    neighbours = [index for index in world.touching(reach) if not own[index]]
    return reach - shapely.union_all(world.shapes[neighbours])


@cache
def region_shapes() -> dict[int, Any]:
    """The area of Regions 1, 2 and 3, land and sea, cut at 180°."""
    first, second, third = _between_the_lines()
    alaska = shapely.box(BERING_LON, 0, -100, 90)
    gained = (_territory(_IN_REGION_1) | wrap(_NORTHERN_SEAS)) - alaska
    iran = _territory(_IN_REGION_3)
    areas = (first | gained) - iran, second - gained, (third - gained) | iran
    shapes = [polygons_of(area) for area in areas]
    shapely.prepare(shapes)
    return dict(enumerate(shapes, start=1))


def region_at(lat: Numbers, lon: Numbers) -> Ints:
    """The Region of each point: 1, 2 or 3. A point on a line gets the lower number."""
    shapes = region_shapes()
    inside = [shapely.intersects_xy(shapes[number], wrap_lon(lon), lat) for number in (1, 2)]
    return np.select(inside, [1, 2], 3)


def regions_of(geometry: Geometry) -> tuple[int, ...]:
    """The Regions that an area, or a set of points, reaches into."""
    if shapely.get_dimensions(geometry) == 2:
        shapes = region_shapes().items()
        found = [number for number, shape in shapes if (shape & geometry).area > _SLIVER_DEG2]
        if found:
            return tuple(found)
    lon, lat = shapely.get_coordinates(geometry).T
    return tuple(np.unique(region_at(lat, lon)).tolist())
