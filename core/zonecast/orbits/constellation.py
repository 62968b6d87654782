"""What a simulation needs to know of any constellation: its pace, and whether its tracks repeat."""

import math
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM
from zonecast.orbits.catalogue import Catalogue
from zonecast.orbits.gso import coverage_angle_deg
from zonecast.orbits.kepler import EARTH_RAD_S, SIDEREAL_DAY_S, Orbits, orbits, semi_major_axis_km

Constellation: TypeAlias = Orbits | Catalogue

HITS = 5  # steps across the receiver's beam


def geostationary(sat_lon: Numbers) -> Orbits:
    """The orbits of GSO satellites at these longitudes."""
    return orbits(semi_major_axis_km(SIDEREAL_DAY_S), 0.0, node_lon=sat_lon, precession=False)


def is_geostationary(satellites: Constellation) -> bool:
    """Whether the satellites are GSO, within the 15° of inclination that the Regulations allow."""
    synchronous = np.abs(satellites.period_s / SIDEREAL_DAY_S - 1) < 0.002
    return bool(
        np.all(synchronous & (satellites.eccentricity < 0.01) & (satellites.inclination_deg <= 15))
    )


def perigee_radius_km(satellites: Constellation) -> Floats:
    return satellites.semi_major_km * (1 - satellites.eccentricity)


def apogee_radius_km(satellites: Constellation) -> Floats:
    """Each satellite's greatest distance from the Earth's centre."""
    return satellites.semi_major_km * (1 + satellites.eccentricity)


def perigee_rate_rad_s(satellites: Constellation) -> Floats:
    """Each satellite's greatest angular speed among the stars."""
    e = satellites.eccentricity
    return floats(2 * np.pi / satellites.period_s * np.sqrt((1 + e) / (1 - e) ** 3))


def ground_rate_rad_s(satellites: Constellation) -> Floats:
    """ω of M.1143 section 3.2.1: angular speed over the ground, at the equator and at perigee."""
    rate, i = perigee_rate_rad_s(satellites), np.radians(satellites.inclination_deg)
    return floats(np.hypot(rate * np.cos(i) - EARTH_RAD_S, rate * np.sin(i)))


def time_step_s(satellites: Constellation, beamwidth_deg: float, elevation_deg: float) -> float:
    """The step at which the quickest satellite hits a beam five times (M.1143, eq. 13)."""
    ratio = perigee_radius_km(satellites) / EQUATORIAL_RADIUS_KM
    epsilon = math.radians(elevation_deg)
    theta = np.arccos(math.cos(epsilon) / ratio) - epsilon
    omega = np.maximum(ground_rate_rad_s(satellites), 1e-12)
    steps = math.radians(beamwidth_deg) / (HITS * omega) * np.sin(theta) / math.cos(epsilon)
    return float(steps.min())


def dwell_azimuths_deg(
    lat: float, radius_km: float, inclination_deg: float, elevation_deg: float
) -> Floats:
    """Where a beam meets the orbit shell at the latitudes at which satellites linger (S.1257).

    If it meets neither, the azimuth toward the nearer pole.
    """
    theta = np.radians(coverage_angle_deg(elevation_deg, radius_km / EQUATORIAL_RADIUS_KM))
    phi, sin_i = math.radians(lat), math.sin(math.radians(inclination_deg))
    cosines = (np.array([sin_i, -sin_i]) - math.sin(phi) * np.cos(theta)) / (
        math.cos(phi) * np.sin(theta)
    )
    angles = np.degrees(np.arccos(cosines[np.abs(cosines) <= 1]))
    return np.append(angles, 360 - angles) % 360 if len(angles) else floats([180.0 * (lat < 0)])


class Repeat(NamedTuple):
    """The ground track comes back after `revolutions`, in `days`, and misses by `miss_deg`."""

    days: int
    revolutions: int
    miss_deg: float


def track_shift(satellites: Orbits) -> float:
    """How far west each revolution's track lies of the last, in turns."""
    rate = EARTH_RAD_S - satellites.precession_rad_s[0]
    return float(rate * satellites.period_s[0] / (2 * np.pi))


def nearest_repeat(satellites: Orbits, days: int) -> Repeat:
    """The closest that the ground tracks come to repeating after so many days."""
    shift = track_shift(satellites)
    revolutions = max(1, round(days / shift))
    common = math.gcd(days, revolutions)
    days, revolutions = days // common, revolutions // common
    return Repeat(days, revolutions, 360 * abs(revolutions * shift - days))


def with_repeat(satellites: Orbits, days: int, revolutions: int) -> Orbits:
    """The same orbits, with the precession that closes their tracks exactly."""
    rate = 2 * np.pi * days / (revolutions * satellites.period_s)
    return replace(satellites, precession_rad_s=EARTH_RAD_S - rate)


def with_even_tracks(satellites: Orbits, revolutions: int) -> Orbits:
    """An artificial precession that spreads so many tracks evenly (M.1143, section 3.2.2)."""
    real = track_shift(satellites) * revolutions
    nearby = sorted(range(round(real) - 15, round(real) + 16), key=lambda days: abs(days - real))
    days = next(days for days in nearby if math.gcd(days, revolutions) == 1)
    return with_repeat(satellites, days, revolutions)
