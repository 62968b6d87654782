"""Where a satellite is seen, and the limit on its pfd at the ground."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from zonecast.base.arrays import Floats
from zonecast.geo.geodesy import earth_centred_km, look_at
from zonecast.models.arguments import common_shape, evaluate, numbers, word, words
from zonecast.orbits.gso import GSO_ALTITUDE_KM
from zonecast.scene.satellites.keys import MASK_SERVICES, MASKS
from zonecast.scene.satellites.mask import choose_mask


class LookAngles(NamedTuple):
    """The direction and the distance of a satellite."""

    azimuth_deg: Floats  # clockwise from true north
    elevation_deg: Floats  # without refraction; negative below the horizontal
    range_km: Floats


def look_angles(
    lat: ArrayLike, lon: ArrayLike, *, sat_lon: ArrayLike, sat_lat: ArrayLike = 0.0,
    altitude_km: ArrayLike = GSO_ALTITUDE_KM,
) -> LookAngles:  # fmt: skip
    """Return the azimuth, elevation and range of a satellite from a place at sea level on WGS84.

    Recommendation ITU-R SM.1448 takes the Earth as a sphere, so the angles of a coordination
    contour can differ from these by a few hundredths of a degree.

    Parameters
    ----------
    lat, lon
        Of the place, in degrees. East is positive.
    sat_lon, sat_lat
        Of the point below the satellite.
    altitude_km
        By default that of the geostationary orbit.

    Examples
    --------
    >>> [round(float(value), 1) for value in look_angles(50, 10, sat_lon=10)]
    [180.0, 32.7, 38365.7]
    """
    given = {"lat": lat, "lon": lon, "sat_lat": sat_lat, "sat_lon": sat_lon}
    arrays = {name: numbers(name, values) for name, values in given.items()}
    arrays["altitude_km"] = numbers("altitude_km", altitude_km, above=0)
    shape = common_shape(arrays)
    at_lat, at_lon, *satellite = (np.broadcast_to(each, shape) for each in arrays.values())
    return LookAngles(*look_at(at_lat, at_lon, earth_centred_km(*satellite)))


def pfd_limit_dbw_m2_mhz(
    arrival_deg: ArrayLike, *, freq_ghz: ArrayLike, mask: ArrayLike = "article21",
    orbit: ArrayLike = "gso", service: str | None = None, satellites: ArrayLike | None = None,
    visible_satellites: ArrayLike | None = None,
) -> Floats:  # fmt: skip
    """Return the highest pfd that a mask allows at the Earth's surface, in dB(W/m²) in 1 MHz.

    The spectrum is taken as flat, so a limit that is stated in 4 kHz comes back 24 dB higher.
    Where several rows apply, the strictest is returned.

    Parameters
    ----------
    arrival_deg
        The angle of arrival above the horizontal, from 0° to 90°.
    freq_ghz
        It picks the row of the table.
    mask
        article21 (Table 21-4 of the Radio Regulations of 2024), appendix5 (their Table 5-2), or
        sa1626 (Recommendation ITU-R SA.1626).
    orbit
        gso, ngso or heo.
    service
        fss, mss, bss, rdss, eess, metsat, srs, sos or iss. By default every service's row applies.
    satellites, visible_satellites
        N and Nv, for the rows that tighten as a non-GSO system grows (No. 21.16.6).

    Examples
    --------
    >>> pfd_limit_dbw_m2_mhz([0, 15, 90], freq_ghz=18.5, service="fss")
    array([-115., -110., -105.])
    """
    settings = {
        "mask": words("mask", mask, MASKS),
        "orbit": words("orbit", orbit, ("gso", "ngso", "heo")),
        "freq_ghz": numbers("freq_ghz", freq_ghz, 0.1, 105),
    }
    for name, given in (("satellites", satellites), ("visible_satellites", visible_satellites)):
        if given is not None:
            settings[name] = numbers(name, given, 1)
    own_service = service and word("service", service, MASK_SERVICES)

    def limit(angle_deg: Floats, mask: str, orbit: str, freq_ghz: float, **counts: float) -> Floats:
        whole = {name: math.ceil(count) for name, count in counts.items()}
        chosen = choose_mask(
            mask, orbit, freq_ghz, own_service, whole.get("satellites"),
            visible=whole.get("visible_satellites"),
        )  # fmt: skip
        return chosen.pfd_dbw_m2_mhz(angle_deg)

    return evaluate(limit, {"angle_deg": numbers("arrival_deg", arrival_deg, 0, 90)}, settings)
