"""The lakes and inland seas of the zone map, each with its own level."""

from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats, Ints

LAKE_SWING_M = 5.0  # how far a lake may be from its listed level, in a DEM of another year

Box = tuple[float, float, float, float]  # west, south, east, north


class Lake(NamedTuple):
    name: str
    level_m: float
    boxes: tuple[Box, ...]  # all the zone map's water in these is the lake's


# Every lake that is large enough to count as sea. Where boxes overlap, the later lake wins.
LAKES = (
    Lake("the Caspian Sea", -28, ((46.5, 36.4, 55.0, 47.3),)),
    Lake("the Aral Sea", 30, ((58.1, 44.0, 61.5, 46.9),)),
    Lake("Lake Baikal", 456, ((103.6, 51.4, 110.1, 55.9),)),
    Lake("Lake Ladoga", 5, ((29.7, 60.4, 33.1, 61.9), (30.5, 59.8, 33.1, 60.4))),
    Lake("Lake Onega", 33, ((33.8, 60.8, 36.5, 63.0),)),
    Lake("Lake Victoria", 1134, ((31.5, -3.1, 34.9, 0.6),)),
    Lake("Lake Malawi", 474, ((33.8, -14.5, 35.4, -9.4),)),
    Lake("Lake Volta", 80, ((-1.8, 6.25, 0.4, 9.2),)),
    Lake("Lake Titicaca", 3810, ((-70.1, -16.7, -68.5, -15.2),)),
    Lake(
        "Lake Nicaragua",
        32,
        ((-85.96, 11.37, -84.7, 12.2), (-85.8, 11.25, -85.6, 11.4), (-85.6, 11, -84.7, 11.4)),
    ),
    Lake("Lakes Michigan and Huron", 176, ((-88.2, 41.5, -79.6, 46.6),)),
    Lake("Lake Superior", 183, ((-92.2, 46.35, -84.35, 49.1),)),
    Lake("Lake Erie", 174, ((-83.6, 41.3, -78.8, 42.98), (-79.1, 42.9, -78.8, 43.1))),
    Lake("Lake Ontario", 75, ((-79.9, 43.15, -75.7, 44.6),)),
    Lake("Lake Winnipeg", 217, ((-99.3, 50.3, -96.2, 54.5),)),
    Lake("Lake Athabasca", 213, ((-111.4, 58.4, -105.9, 59.7),)),
    Lake("Great Slave Lake", 156, ((-117.8, 60.7, -108.8, 63.0),)),
    Lake("Great Bear Lake", 156, ((-125.2, 64.7, -117.4, 67.1),)),
)
LEVELS_M = np.array([0.0, *(lake.level_m for lake in LAKES)])  # by the number of `lake_at`


def lakes_near(lat: Floats, lon: Floats, margin_deg: float = 0.0) -> list[int]:
    """The numbers, from 1, of the lakes that reach into the box round some points."""
    if not lat.size:
        return []
    south, north = lat.min() - margin_deg, lat.max() + margin_deg
    west, east = lon.min() - margin_deg, lon.max() + margin_deg
    return [
        number
        for number, lake in enumerate(LAKES, 1)
        if any(w <= east and west <= e and s <= north and south <= n for w, s, e, n in lake.boxes)
    ]


def lake_at(lat: Floats, lon: Floats) -> Ints:
    """The number of the lake at each point on water, or 0 at sea."""
    found = np.zeros(lat.shape, np.uint8)
    for number in lakes_near(lat, lon):
        for west, south, east, north in LAKES[number - 1].boxes:
            found[(lon >= west) & (lon <= east) & (lat >= south) & (lat <= north)] = number
    return found
