"""The pixels within a distance of a station, in wedges that can be worked out separately."""

import math

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.compiled import kernel
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import MEAN_RADIUS_KM, destination, earth_centred_km
from zonecast.geo.grids import MAX_PIXELS, Grid, grid_in_metres
from zonecast.geo.rings import circle


def centred_grid(lat: float, lon: float, radius_km: float, resolution_m: float) -> Grid:
    """Pixels that are square at the station, which is at the centre of the middle one."""
    pixel_km = resolution_m / 1000
    if math.radians(90 - abs(lat)) * MEAN_RADIUS_KM < 1.1 * (radius_km + pixel_km):
        return grid_in_metres(circle(lat, lon, radius_km), resolution_m)
    # The circle's extent, and one pixel's, as if it were at longitude 0.
    ring_lat, ring_lon = destination(lat, 0.0, np.arange(0, 180.5, 0.5), radius_km)
    near_lat, near_lon = destination(lat, 0.0, np.array([0.0, 90.0, 180.0]), 0.001)
    lat_step, lon_step = (near_lat[0] - near_lat[2]) / 2 * resolution_m, near_lon[1] * resolution_m
    rows = 2 * round(np.abs(ring_lat - lat).max() / lat_step) + 1
    columns = 2 * round(ring_lon.max() / lon_step) + 1
    if rows * columns > MAX_PIXELS:
        enough = math.ceil(resolution_m * math.sqrt(rows * columns / MAX_PIXELS) * 1.01)
        raise InputError(
            f"{resolution_m:g} gives {rows * columns:,} pixels, and the limit is {MAX_PIXELS:,}. "
            f"Use {enough} or more, or a smaller radius_km.",
            "resolution_m",
            code="limit",
        )
    half_lat, half_lon = float(rows * lat_step / 2), float(columns * lon_step / 2)
    lon += 360 * (lon - half_lon < -180)
    return Grid((lon - half_lon, lat - half_lat, lon + half_lon, lat + half_lat), (rows, columns))


def wedges(
    grid: Grid, lat: float, lon: float, radius_km: float, hub_km: float, count: int
) -> list[Ints]:
    """The flat indices of the pixels inside the radius, in up to `count` sectors and their hub."""
    turn, phi = np.radians(grid.lon - lon), math.radians(lat)
    rim, hub = (_least_cosine(grid.lat, lat, km) for km in (radius_km, min(hub_km, radius_km)))
    rise, pixels = math.cos(phi) * np.tan(np.radians(grid.lat)), math.prod(grid.shape)
    ends, order = np.zeros(count + 3, np.int64), np.empty(pixels, np.int32)
    sector = np.empty(grid.shape, np.uint16)
    _deal(np.cos(turn), np.sin(turn), rise, math.sin(phi), rim, hub, sector, ends, order)
    return [wedge for wedge in np.split(order, ends[1:-1])[:-1] if len(wedge)]


@kernel
def _deal(
    cosine: Floats, east: Floats, rise: Floats, sin_lat: float, rim: Floats, hub: Floats,
    sector: Ints, ends: Ints, order: Ints,
) -> None:  # fmt: skip
    """A counting sort of the disc's pixels into the sectors and then the hub."""
    count = len(ends) - 3
    for row in range(len(rise)):
        for column in range(len(east)):
            north = rise[row] - sin_lat * cosine[column]
            # From 0 to 2 on either side. It rises with the azimuth, and costs less.
            turn = 1 - north / (abs(north) + abs(east[column]) + 1e-300)
            own = min(int((turn if east[column] >= 0 else 4 - turn) * count / 4), count - 1)
            own = count if cosine[column] >= hub[row] else own
            sector[row, column] = own if cosine[column] >= rim[row] else count + 1
    flat = sector.reshape(-1)
    for each in flat:
        if each <= count:
            ends[each + 2] += 1
    for own in range(count + 1):
        ends[own + 2] += ends[own + 1]
    for pixel in range(len(flat)):
        if flat[pixel] <= count:
            order[ends[flat[pixel] + 1]] = pixel
            ends[flat[pixel] + 1] += 1


def _least_cosine(row_lat: Floats, lat: float, radius_km: float) -> Floats:
    """For each parallel, the cosine of the difference in longitude at which it leaves the disc."""
    chord_km = 2 * MEAN_RADIUS_KM * math.sin(radius_km / (2 * MEAN_RADIUS_KM)) + 1e-4
    (x, _, z), (own_x, _, own_z) = earth_centred_km(row_lat, 0.0).T, earth_centred_km(lat, 0.0)
    spare = chord_km**2 - (x - own_x) ** 2 - (z - own_z) ** 2
    return floats(1 - spare / np.maximum(2 * x * own_x, 1e-12))
