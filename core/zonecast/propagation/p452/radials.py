"""Many receivers round one station, each given to the nearest of a fan of radials."""

import math
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints
from zonecast.base.compiled import kernel
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, MEAN_RADIUS_KM, WGS84, vertical
from zonecast.propagation.p452.elementary import asin, atan2, least

_ECCENTRICITY_2 = WGS84.es


@dataclass(frozen=True)
class Receivers:
    """Points with what every sweep over them needs."""

    lat: Floats
    lon: Floats
    ground_m: Floats
    up: Floats  # the vertical of each, with x, y and z on the last axis

    def __len__(self) -> int:
        return len(self.lat)

    def __getitem__(self, which: Bools | Ints | slice) -> "Receivers":
        return Receivers(self.lat[which], self.lon[which], self.ground_m[which], self.up[which])

    def seen_from(self, lat: float, lon: float) -> tuple[Floats, Floats, Floats]:
        """As `geodesic`, from chords: within 2 m at 300 km and 30 m at 1,000 km."""
        parts = np.empty((3, len(self)))
        _chords(vertical(lat, lon), np.ascontiguousarray(self.up).reshape(-1), *parts)
        return parts[0], parts[1], parts[2]


@kernel
def _chords(station: Floats, up: Floats, length_km: Floats, out: Floats, back: Floats) -> None:
    """Each chord's length, along the ground, and its azimuth from either end."""
    a, b, c = station[0], station[1], station[2]
    own_km = EQUATORIAL_RADIUS_KM / math.sqrt(1 - _ECCENTRICITY_2 * c * c)
    for i in range(len(out)):
        p, q, r = up[3 * i], up[3 * i + 1], up[3 * i + 2]
        km = EQUATORIAL_RADIUS_KM / math.sqrt(1 - _ECCENTRICITY_2 * r * r)
        x, y = km * p - own_km * a, km * q - own_km * b
        z = (km * r - own_km * c) * (1 - _ECCENTRICITY_2)
        half = math.sqrt(x * x + y * y + z * z) / (2 * MEAN_RADIUS_KM)
        length_km[i] = 2 * MEAN_RADIUS_KM * asin(least(half, 1.0))
        west, south = x * b - y * a, c * (x * a + y * b) - z * (a * a + b * b)
        out[i] = 180 + math.degrees(atan2(west, south))
        west, south = y * p - x * q, z * (p * p + q * q) - r * (x * p + y * q)
        back[i] = 180 + math.degrees(atan2(west, south))


@dataclass(frozen=True)
class Fan:
    """The radials that have receivers."""

    azimuth_deg: Floats
    reach_km: Floats  # of each radial's farthest receiver
    order: Ints  # the receivers, radial by radial
    first: Ints  # where each radial's receivers begin in `order`, and where the last one's end


def fan(distance_km: Floats, azimuth_deg: Floats, wanted: Bools, count: int) -> Fan:
    """The `wanted` receivers among `count` radials, or the next multiple of 8."""
    count += -count % 8
    first, reach_km = np.zeros(count + 2, np.int64), np.zeros(count)
    order = np.empty(np.count_nonzero(wanted), np.int64)
    _deal(distance_km, azimuth_deg, wanted, first, order, reach_km)
    used = np.flatnonzero(reach_km)
    return Fan(used * (360 / count), reach_km[used], order, np.append(first[used], len(order)))


@kernel
def _deal(
    distance_km: Floats, azimuth_deg: Floats, wanted: Bools, first: Ints, order: Ints,
    reach_km: Floats,
) -> None:  # fmt: skip
    """A counting sort."""
    count = len(reach_km)
    for placing in (False, True):
        for i in range(len(wanted)):
            if not wanted[i]:
                continue
            radial = int(azimuth_deg[i] * (count / 360) + 0.5)
            radial = radial if 0 <= radial < count else 0
            if placing:
                order[first[radial + 1]] = i
                first[radial + 1] += 1
            else:
                first[radial + 2] += 1
                reach_km[radial] = max(reach_km[radial], distance_km[i])
        for radial in range(0 if placing else count):
            first[radial + 2] += first[radial + 1]
