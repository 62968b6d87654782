"""Many points along geodesics, of which only a few are solved exactly."""

from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, Numbers, floats
from zonecast.geo.geodesy import destination, wrap_lon

_STEPS_PER_KNOT = 16
_LONGEST_LEG_KM = 1.7  # a straight leg then strays 6 cm × tan(latitude) from its geodesic
_POLAR_LAT = 80


@dataclass(frozen=True)
class Track:
    """Points on the straight legs between knots. Changes of CRS need touch only the knots."""

    knot_lat: Floats
    knot_lon: Floats
    position: Floats  # of each point: 3.25 is a quarter of the way from knot 3 to knot 4

    @classmethod
    def of(cls, lat: Numbers, lon: Numbers) -> "Track":
        lat, lon = (np.array(values).ravel() for values in np.broadcast_arrays(floats(lat), lon))
        return cls(lat, floats(lon), np.arange(len(lat), dtype=np.float64))

    @classmethod
    def along(
        cls, lat: Floats, lon: Floats, azimuth_deg: Floats, step_km: Floats, count: Ints,
        open_ended: bool,
    ) -> tuple["Track", Floats]:  # fmt: skip
        """`count` points from the start of each geodesic, in one array, and their distances.

        The last point is a knot, unless `open_ended`: then no point depends on how many follow.
        """
        polar = np.max(np.abs(lat) + step_km * count / 111, initial=0) > _POLAR_LAT
        fitting = int(_LONGEST_LEG_KM / np.max(step_km, initial=1e-9))
        stride = max(1, min(2 if polar else _STEPS_PER_KNOT, fitting))
        legs = np.maximum(1, (count + stride - 2) // stride)
        per_leg = np.full(len(legs), float(stride)) if open_ended else (count - 1) / legs
        knot_km = ramps(legs + 1) * np.repeat(per_leg * step_km, legs + 1)
        lat, lon, azimuth_deg = (np.repeat(values, legs + 1) for values in (lat, lon, azimuth_deg))
        knot_lat, knot_lon = destination(lat, lon, azimuth_deg, knot_km)
        steps = ramps(count)
        position = steps / np.repeat(per_leg, count)
        position += np.repeat(offsets(legs + 1)[:-1], count)
        steps *= np.repeat(step_km, count)
        return cls(knot_lat, knot_lon, position), steps

    def __len__(self) -> int:
        return len(self.position)

    def __getitem__(self, which: Bools | Ints | slice) -> "Track":
        return Track(self.knot_lat, self.knot_lon, self.position[which])

    def coordinates(self) -> tuple[Floats, Floats]:
        """Latitude and longitude of each point."""
        knot = self.position.astype(np.intp)
        share, lat, lon = self.position - knot, self.knot_lat[knot], self.knot_lon[knot]
        if share.any():
            north = np.diff(self.knot_lat, append=self.knot_lat[-1:])
            east = wrap_lon(np.diff(self.knot_lon, append=self.knot_lon[-1:]))
            lat, lon = lat + share * north[knot], lon + share * east[knot]
        return lat, lon - 360 * np.rint(lon / 360)


def offsets(counts: Ints) -> Ints:
    """Where each of several runs starts in one array, and then where the last one ends."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def ramps(counts: Ints) -> Floats:
    """0, 1, 2 … for each of several runs, in one array."""
    starts = offsets(counts)
    return floats(np.arange(float(starts[-1])) - np.repeat(floats(starts[:-1]), counts))
