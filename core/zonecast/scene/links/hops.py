"""What `links` and `route` both work out for each hop."""

from typing import Any

import numpy as np

from zonecast.base.arrays import Bools, Floats, floats
from zonecast.base.notices import counted, warn
from zonecast.orbits.avoidance import gso_separation_deg, refracted_separation_deg
from zonecast.radio.decibels import to_db, wavelength_m
from zonecast.scene.links.keys import HopKeys
from zonecast.scene.links.register import Register, altitudes_m

_MOST_BENDING_DEG = 4.0


def fresnel_radius_m(freq_ghz: Floats, distance_km: Floats, length_km: Floats) -> Floats:
    """The radius of the first Fresnel zone, at a distance along a path."""
    reduced_m = 1000 * distance_km * (length_km - distance_km) / length_km
    return floats(np.sqrt(wavelength_m(freq_ghz) * np.maximum(reduced_m, 0)))


def hop_columns(links: Register, keys: HopKeys) -> dict[str, Any]:
    """Each hop's Fresnel radius, and its separation from the GSO arc."""
    tx_km, rx_km = (metres / 1000 for metres in altitudes_m(links))
    beam = links["tx_lat"], tx_km, links["azimuth_deg"], links["elevation_deg"]
    back_beam = links["rx_lat"], rx_km, links["back_azimuth_deg"], links["back_elevation_deg"]
    separation_deg = gso_separation_deg(*beam)
    avoidance_deg, unsure = _avoidance_deg(links, keys)

    # Refraction can lift an arc that is below the horizon into view.
    hidden = np.isnan(separation_deg) & (np.cos(np.radians(beam[2])) * np.sign(beam[0]) < -0.5)
    near = hidden | (separation_deg < np.nan_to_num(avoidance_deg) + _MOST_BENDING_DEG)
    refracted_deg = np.full(len(links), np.nan)
    refracted_deg[near] = refracted_separation_deg(*(values[near] for values in beam))
    too_close = refracted_deg < avoidance_deg
    if uncertain := int((too_close & unsure).sum()):
        warn(
            "assumption",
            "article_21_assumed",
            f"{counted(uncertain, 'link')} marked too close to the GSO arc lack a frequency, a "
            "bandwidth or an e.i.r.p., so Article 21 is assumed to apply.",
        )
    length_km = links["length_km"]
    return {
        "fresnel_radius_m": fresnel_radius_m(links["freq_ghz"], length_km / 2, length_km),
        "gso_separation_deg": separation_deg,
        "rx_gso_separation_deg": gso_separation_deg(*back_beam),
        "gso_refracted_deg": refracted_deg,
        "gso_avoidance_deg": avoidance_deg,
        "gso_too_close": too_close,
    }


def _avoidance_deg(links: Register, keys: HopKeys) -> tuple[Floats, Bools]:
    """RR Table 21-1, and which links lack a figure that it needs."""
    freq_ghz = links["freq_ghz"]
    bands = [
        np.isnan(freq_ghz) | ((freq_ghz >= 1) & (freq_ghz <= 10)),
        (freq_ghz > 10) & (freq_ghz <= 15),
        (freq_ghz >= 25.25) & (freq_ghz <= 27.5),
    ]
    in_any_mhz_dbw = 24 + to_db(np.fmax(links["bandwidth_mhz"], 1))
    angle_deg = np.select(bands, [2.0, 1.5, 1.5], np.nan)
    above_dbw = np.select(bands, [35.0, 45.0, in_any_mhz_dbw], -np.inf)
    if keys.avoidance_deg is not None:
        angle_deg[:] = keys.avoidance_deg
    if keys.avoidance_eirp_dbw is not None:
        above_dbw[:] = keys.avoidance_eirp_dbw
    unsure = np.isnan(freq_ghz + links["eirp_dbw"]) | (bands[2] & np.isnan(links["bandwidth_mhz"]))
    return np.where(links["eirp_dbw"] <= above_dbw + 1e-9, np.nan, angle_deg), unsure
