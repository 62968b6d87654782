"""Which links could reach the station by scatter from rain, which P.452's clear air leaves out."""

import math

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.geo.geodesy import MEAN_RADIUS_KM, geodesic
from zonecast.propagation.sm1448 import mode2
from zonecast.propagation.sm1448.common import minimum_distance_km
from zonecast.radio.constants import STANDARD_K_FACTOR
from zonecast.scene.station.pointing import Beams
from zonecast.sharing.screening.coupling import LinkEnds, Screener

NEAR_DB = 20.0  # a link's beam passes near a point where its gain is within this of its peak
_RAIN_ZONES = "ACFLN"  # one from each of Appendix 7's groups, as the station's is not known
_MOST_BEAMS = 60
_LONGEST_BEAM_KM = 150.0  # in rain
_EARTH_KM = STANDARD_K_FACTOR * MEAN_RADIUS_KM


def scattering(screener: Screener, ends: LinkEnds, lat: float, lon: float) -> Ints:
    """Positions of the links inside the mode 2 contour whose beams pass near the station's."""
    beams, freq_ghz = screener.pointing(lat, lon), float(np.mean(screener.edges_hz)) / 1e9
    low_ghz, high_ghz = mode2.FREQ_RANGE_GHZ
    ends = ends[~ends.is_sector & ~ends.outside]
    # Appendix 7 has no rain scatter for an antenna that tracks.
    if not isinstance(beams, Beams) or not low_ghz <= freq_ghz <= high_ghz or not len(ends):
        return np.zeros(0, int)
    rain_km = max(mode2.rain_height_km(lat, temperate) for temperate in (True, False))
    ends = ends[
        _inside(screener, ends, geodesic(lat, lon, ends.lat, ends.lon)[0], freq_ghz, lat, rain_km)
    ]
    distance_km, azimuth_deg, back_deg = geodesic(lat, lon, ends.lat, ends.lon)
    ground_m = screener.model.terrain.ground_at_hand_m(np.r_[lat, ends.lat], np.r_[lon, ends.lon])
    above_m = np.nan_to_num(ground_m[1:] - ground_m[0])
    above_km = (above_m + ends.height_m - ends.ground_uncertainty_m - screener.height_m) / 1000
    near = np.full(len(ends), False)
    for beam in np.unique(np.linspace(0, len(beams.azimuth_deg) - 1, _MOST_BEAMS).astype(int)):
        elevation = math.radians(beams.elevation_deg[beam])
        length_km = min(rain_km / max(math.sin(elevation), 1e-9), _LONGEST_BEAM_KM)
        # The beam's azimuth, as it runs seen from each link.
        heading = np.radians(beams.azimuth_deg[beam] - azimuth_deg + back_deg + 180)
        foot_km = distance_km * _ray(np.radians(back_deg), 0.0)
        foot_km[2] = -above_km
        near |= _passes(ends, foot_km, _ray(heading, elevation), length_km)
    return ends[near].position


def _inside(
    screener: Screener, ends: LinkEnds, distance_km: Floats, freq_ghz: float, lat: float,
    rain_km: float,
) -> Bools:  # fmt: skip
    """Each link's own contour, for the criterion's rarest level."""
    least_km = minimum_distance_km(freq_ghz, lat)
    inside = distance_km <= least_km
    for zone in _RAIN_ZONES:
        if rate := mode2.rain_rate_mm_h(zone, screener.time_pct[-1]):
            model = mode2.Mode2(freq_ghz, rate, rain_km, least_km)
            loss_db = model.loss_db(np.maximum(distance_km, least_km), ends.antennas.peak_dbi)
            inside |= (loss_db < ends.isolation_db[:, -1]) & (distance_km <= model.maximum_km)
    return inside


def _passes(ends: LinkEnds, foot_km: Floats, beam: Floats, length_km: float) -> Bools:
    """Vectors are east, north and up from each link. The station's beam starts at `foot_km`."""
    axis = _ray(np.radians(ends.antennas.azimuth_deg), 0.0)
    # Where the beam crosses the link's azimuth on the map.
    aside, closing = (axis[0] * part[1] - axis[1] * part[0] for part in (foot_km, beam))
    crossing_km = np.clip(-aside / np.where(closing == 0, 1e-12, closing), 0, length_km)
    near = np.full(len(ends), False)
    for along_km in (crossing_km, *np.linspace(0, length_km, 9)):
        east, north, up = foot_km + along_km * beam
        range_km = np.hypot(east, north)
        elevation = np.arctan2(up, range_km) - range_km / (2 * _EARTH_KM)
        gain_dbi = ends.antennas.gain_dbi(
            np.degrees(np.arctan2(east, north)), np.degrees(elevation)
        )
        near |= gain_dbi >= ends.antennas.peak_dbi - NEAR_DB
    return near


def _ray(azimuth: Floats, elevation: float) -> Floats:
    level = np.cos(elevation)
    return floats(
        [level * np.sin(azimuth), level * np.cos(azimuth), np.sin(elevation) + 0 * azimuth]
    )
