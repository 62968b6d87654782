"""HEO-type orbits, and how near their active arcs come to the GSO arc as seen from the ground."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, earth_centred_km, vertical
from zonecast.orbits.gso import gso_position_km, visible_half_arc_deg
from zonecast.orbits.kepler import SIDEREAL_DAY_S, orbits, period_s, subsatellite_point

MOST_REVOLUTIONS = 10  # before a track repeats; with no limit, every period would be some m/n
PERIOD_TOLERANCE = 0.005
_STRIDES = (64, 8, 1)  # of a search that closes in on the least of 4097 values
_SAMPLES = 4097
_GSO_SAMPLES = 49
_POINTS_AT_ONCE = 512

Anomalies = tuple[float, float]  # eccentric anomalies of an arc's ends, in radians


@dataclass(frozen=True)
class Ellipse:
    semi_major_km: float
    eccentricity: float
    inclination_deg: float
    perigee_argument_deg: float

    @property
    def apogee_km(self) -> float:
        return self.semi_major_km * (1 + self.eccentricity) - EQUATORIAL_RADIUS_KM

    @property
    def period_s(self) -> float:
        return float(period_s(self.semi_major_km))

    @property
    def repeat(self) -> Fraction | None:
        """The period as m/n of the geosynchronous one, if it is such a ratio."""
        days = self.period_s / SIDEREAL_DAY_S
        ratio = Fraction(days).limit_denominator(MOST_REVOLUTIONS)
        return ratio if abs(ratio / days - 1) <= PERIOD_TOLERANCE else None

    def time_s(self, anomaly: Floats) -> Floats:
        """From the apogee."""
        mean = anomaly - self.eccentricity * np.sin(anomaly)
        return floats((mean - np.pi) / (2 * np.pi) * self.period_s)

    def positions_km(self, arc: Anomalies, apogee_lon: Floats) -> Floats:
        """An arc, shaped (apogee, sample, xyz), for each longitude of the apogee."""

        def satellites(node_lon: Floats, time_s: Floats) -> Floats:
            elements = self.semi_major_km, self.inclination_deg, self.eccentricity, node_lon
            flying = orbits(*elements, self.perigee_argument_deg, 180, precession=False)
            return flying.positions_km(time_s)

        _, from_node = subsatellite_point(satellites(np.zeros(1), floats(0)))
        times = self.time_s(np.linspace(*arc, _SAMPLES))
        return satellites(apogee_lon - from_node, times).swapaxes(0, 1)

    def arc_poleward_of(self, lat: float, north: bool) -> Anomalies:
        """The latitude must be one that the orbit reaches."""
        start = np.arcsin(np.sin(np.radians(abs(lat))) / np.sin(np.radians(self.inclination_deg)))
        middle = np.radians(((90 if north else 270) - self.perigee_argument_deg) % 360)
        true = middle + np.array([-1, 1]) * (np.pi / 2 - start)
        beta = self.eccentricity / (1 + np.sqrt(1 - self.eccentricity**2))
        first, last = true - 2 * np.arctan(beta * np.sin(true) / (1 + beta * np.cos(true)))
        return float(first), float(last)


def note1_faults(orbit: Ellipse) -> list[str]:
    """Why an orbit is not of the HEO type that Note 1 of S.1673 defines; empty if it is."""
    faults = []
    if not 35 <= orbit.inclination_deg <= 145:
        faults.append(f"its inclination, {orbit.inclination_deg:g}°, is outside 35° to 145°")
    period = f"its period, {orbit.period_s / 3600:.2f} h,"
    if orbit.eccentricity <= 0.005:
        if orbit.repeat != 1:
            faults.append(f"it is circular, but {period} is not geosynchronous")
    elif orbit.eccentricity < 0.05:
        faults.append(f"its eccentricity, {orbit.eccentricity:.3f}, is between 0.005 and 0.05")
    else:
        if orbit.apogee_km < 18_000 - 1e-6:
            faults.append(f"its apogee, {orbit.apogee_km:,.0f} km, is below 18,000 km")
        if orbit.repeat is None:
            faults.append(f"{period} is not m/n of the geosynchronous period")
    return faults


def arc_separation_deg(arc_km: Floats, lat: Floats, lon: Floats, elevation_deg: float) -> Floats:
    """The least angle at each place between the visible GSO arc and a satellite on one arc.

    It is infinite where no GSO satellite is seen, or the arc never rises to `elevation_deg`.
    """
    found = np.empty(len(lat))
    for start in range(0, len(lat), _POINTS_AT_ONCE):
        piece = slice(start, start + _POINTS_AT_ONCE)
        found[piece] = _separation_deg(arc_km, lat[piece], lon[piece], elevation_deg)
    return found


def drifting_separation_deg(arc_km: Floats, lat: Floats, elevation_deg: float) -> Floats:
    """The least separation from the GSO arc, for an active arc that may lie at any longitude."""
    rows, row = np.unique(lat, return_inverse=True)
    lons = np.linspace(-180, 180, _SAMPLES)

    def at(index: Ints) -> Floats:
        lats = np.repeat(rows, index.shape[1])
        found = arc_separation_deg(arc_km, lats, lons[index.ravel()], elevation_deg)
        return found.reshape(index.shape)

    return _least(at, len(rows))[row]


def _least(values_at: Callable[[Ints], Floats], count: int) -> Floats:
    """The minimum of each of `count` curves, which are asked for their values at sample numbers."""
    best, reach = np.full(count, _SAMPLES // 2), _SAMPLES // 2
    for stride in _STRIDES:
        index = np.clip(best[:, None] + np.arange(-reach, reach + 1, stride), 0, _SAMPLES - 1)
        values = values_at(index)
        best, reach = index[np.arange(count), values.argmin(axis=1)], stride
    return floats(values.min(axis=1))


def _separation_deg(arc_km: Floats, lat: Floats, lon: Floats, elevation_deg: float) -> Floats:
    station, up = earth_centred_km(lat, lon)[:, None], vertical(lat, lon)[:, :, None]
    half_deg = visible_half_arc_deg(lat)
    gso_lon = lon[:, None] + np.nan_to_num(half_deg)[:, None] * np.linspace(-1, 1, _GSO_SAMPLES)
    gso = np.ascontiguousarray(_unit(gso_position_km(gso_lon) - station).swapaxes(1, 2))

    def at(index: Ints) -> Floats:
        sight = _unit(arc_km[index] - station)
        angle_deg = np.degrees(np.arccos(np.clip(_peak(sight @ gso), -1, 1)))
        below = np.sin(np.radians(elevation_deg)) - (sight @ up)[..., 0]
        # A hidden satellite counts as over 180° away, and the less hidden the nearer, so that the
        # search still closes in on a pass too brief for its first samples.
        return np.where(below > 0, 181 + below, angle_deg)

    least = _least(at, len(lat))
    return np.where((least > 180) | np.isnan(half_deg), np.inf, least)


def _unit(vectors: Floats) -> Floats:
    return floats(vectors / np.sqrt(np.einsum("...i,...i", vectors, vectors))[..., None])


def _peak(samples: Floats) -> Floats:
    """The maximum along the last axis, from a parabola through the three highest neighbours."""
    highest = samples.argmax(axis=-1)[..., None]
    middle = np.clip(highest, 1, samples.shape[-1] - 2)
    before, at, after = (np.take_along_axis(samples, middle + k, -1) for k in (-1, 0, 1))
    slope, bend = (after - before) / 2, np.minimum(before - 2 * at + after, -1e-15)
    x = np.clip(-slope / bend, -1, 1)
    fitted = at + slope * x + bend * x**2 / 2
    return floats(np.maximum(fitted, np.take_along_axis(samples, highest, -1))[..., 0])
