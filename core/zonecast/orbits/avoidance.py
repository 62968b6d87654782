"""How near a terrestrial beam passes to the geostationary arc."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, MEAN_RADIUS_KM, WGS84, angle_between_deg
from zonecast.orbits.gso import GSO_RADIUS_KM
from zonecast.radio.constants import STANDARD_K_FACTOR

_SEARCH_DEG = 15.0  # of longitude, either side of the nearest point in free space


def bending_deg(elevation_deg: Numbers, altitude_km: Numbers, most: bool) -> Floats:
    """How far the atmosphere bends a ray down: SF.765's most (N0 = 400) or least (N0 = 250)."""
    h, e = np.clip(altitude_km, 0, 4), elevation_deg
    if most:
        constant = 0.7885809 + 0.175963 * h + 0.0251620 * h**2
        linear, square = 0.549056 + 0.0744484 * h + 0.0101650 * h**2, 0.0187029 + 0.0143814 * h
    else:
        constant = 1.755698 + 0.313461 * h
        linear, square = 0.815022 + 0.109154 * h, 0.0295668 + 0.0185682 * h
    return floats(1 / (constant + linear * e + square * e**2))


@dataclass(frozen=True)
class _Stations:
    """Each in its own meridian plane. δ is a satellite's longitude east of it, in radians."""

    sin_lat: Floats
    cos_lat: Floats
    axial_km: Floats  # from the Earth's axis
    north_km: Floats  # from the equatorial plane
    horizon_deg: Floats  # of the sea, under standard refraction

    @classmethod
    def at(cls, lat: Floats, altitude_km: Floats) -> Self:
        sin, cos = np.sin(np.radians(lat)), np.cos(np.radians(lat))
        normal_km = EQUATORIAL_RADIUS_KM / np.sqrt(1 - WGS84.es * sin**2)
        dip = np.sqrt(2 * np.clip(altitude_km, 0, 4) / (STANDARD_K_FACTOR * MEAN_RADIUS_KM))
        north_km = (normal_km * (1 - WGS84.es) + altitude_km) * sin
        return cls(sin, cos, (normal_km + altitude_km) * cos, north_km, -np.degrees(dip))

    def range_km(self, cos_delta: Numbers) -> Floats:
        square = GSO_RADIUS_KM**2 + self.axial_km**2 + self.north_km**2
        return floats(np.sqrt(square - 2 * GSO_RADIUS_KM * self.axial_km * cos_delta))

    def arc_end(self, elevation_deg: Floats) -> Floats:
        """cos δ where the arc sinks to this elevation; NaN where it never rises that high."""
        sin, cosine = np.sin(np.radians(elevation_deg)), floats(0.15)
        centre_km = self.axial_km * self.cos_lat + self.north_km * self.sin_lat
        for _ in range(2):
            up_km = self.range_km(np.minimum(cosine, 1)) * sin + centre_km
            cosine = up_km / (GSO_RADIUS_KM * self.cos_lat)
        return np.where(cosine <= 1, cosine, np.nan)

    def look(self, delta: Floats) -> tuple[Floats, Floats]:
        """Azimuth and elevation of a satellite."""
        outward, east = GSO_RADIUS_KM * np.cos(delta) - self.axial_km, GSO_RADIUS_KM * np.sin(delta)
        north = -outward * self.sin_lat - self.north_km * self.cos_lat
        up = outward * self.cos_lat - self.north_km * self.sin_lat
        elevation = np.arctan2(up, np.sqrt(east**2 + north**2))
        return np.degrees(np.arctan2(east, north)), np.degrees(elevation)

    def nearest(
        self, azimuth_deg: Floats, elevation_deg: Floats, end: Floats
    ) -> tuple[Floats, Floats]:
        """cos δ of the point nearest to a beam, out to cos δ = `end`, and the angle's cosine."""
        level, up = np.cos(np.radians(elevation_deg)), np.sin(np.radians(elevation_deg))
        north = level * np.cos(np.radians(azimuth_deg))
        east = np.abs(level * np.sin(np.radians(azimuth_deg)))  # the arc is symmetric
        outward = up * self.cos_lat - north * self.sin_lat
        offset = (
            outward * self.axial_km + (up * self.sin_lat + north * self.cos_lat) * self.north_km
        )

        def cosine_at(cos: Floats) -> Floats:
            along_km = GSO_RADIUS_KM * (outward * cos + east * np.sqrt(1 - cos**2))
            return floats((along_km - offset) / self.range_km(cos))

        # The cosine is greatest where tan δ = east / (outward + cosine · axial / range).
        cos = end
        for _ in range(3):
            toward = outward + cosine_at(cos) * self.axial_km / self.range_km(cos)
            cos = np.clip(toward / np.sqrt(toward**2 + east**2 + 1e-30), end, 1)
        inner, outer = cosine_at(cos), cosine_at(end)
        return np.where(inner > outer, cos, end), np.maximum(inner, outer)


def gso_separation_deg(
    lat: Floats, altitude_km: Floats, azimuth_deg: Floats, elevation_deg: Floats
) -> Floats:
    """The least angle, in free space, to the arc above the horizon. NaN if none of it is."""
    stations = _Stations.at(lat, altitude_km)
    end = stations.arc_end(stations.horizon_deg)
    cosine = stations.nearest(azimuth_deg, elevation_deg, end)[1]
    return floats(np.degrees(np.arccos(np.clip(cosine, -1, 1))))


def refracted_separation_deg(
    lat: Floats, altitude_km: Floats, azimuth_deg: Floats, elevation_deg: Floats
) -> Floats:
    """The least angle to where the arc appears, under any refraction from the least to the most.

    It is meant for beams that pass within about 10° of the arc.
    """
    stations = _Stations.at(lat, altitude_km)
    horizon_deg = stations.horizon_deg
    end = stations.arc_end(horizon_deg - bending_deg(horizon_deg, altitude_km, most=True))
    eastward_deg = np.abs((azimuth_deg + 180) % 360 - 180)

    def apparent_deg(true_deg: Floats, most: bool) -> Floats:
        seen = np.maximum(true_deg, horizon_deg)
        for _ in range(3):  # Newton's method
            bend = bending_deg(seen, altitude_km, most)
            slope = 1 + (bend - bending_deg(seen + 0.01, altitude_km, most)) / 0.01
            seen = np.maximum(seen - (seen - bend - true_deg) / slope, horizon_deg)
        return seen

    def angle_deg(delta: Floats) -> Floats:
        toward_deg, true_deg = stations.look(delta)
        seen = np.clip(elevation_deg, apparent_deg(true_deg, False), apparent_deg(true_deg, True))
        return angle_between_deg(eastward_deg, elevation_deg, toward_deg, seen)

    middle = np.arccos(stations.nearest(azimuth_deg, elevation_deg, end)[0])
    low = np.maximum(middle - np.radians(_SEARCH_DEG), 0)
    high = np.minimum(middle + np.radians(_SEARCH_DEG), np.arccos(end))
    for _ in range(13):  # halving, by the slope
        middle = (low + high) / 2
        rising = angle_deg(middle + 1e-5) > angle_deg(middle)
        low, high = np.where(rising, low, middle), np.where(rising, middle, high)
    return angle_deg((low + high) / 2)
