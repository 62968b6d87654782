"""The time-variant-gain contour."""

import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

import zonecast
from shell_integral import R_KM, shell_fdp_pct, sighting
from support import refused
from zonecast.orbits.kepler import orbits
from zonecast.sharing.coordination import time_variant

STATION = {
    "lat": 40, "lon": 0, "freq_ghz": 8.2, "service": "eess", "direction": "receive",
    "gain_dbi": 55, "min_elevation_deg": 5, "zone": "A2", "azimuth_step_deg": 30,
}  # fmt: skip
ORBIT = {"altitude_km": 1400, "inclination_deg": 52, "planes": 1, "sats_per_plane": 1}


def test_the_gain_distribution_agrees_with_the_integral_over_the_orbit_shell():
    def within_20_deg(xyz, keys):
        elevation, phi, _ = sighting(xyz, keys)
        return (elevation >= 5) & (phi < 20)

    antenna = SimpleNamespace(gain_dbi=lambda phi: np.where(phi < 20, 10.0, -10.0))
    radials = SimpleNamespace(
        lat=40, lon=0, azimuth_deg=np.array([60.0, 180]), horizon_deg=np.zeros(2)
    )
    sky = time_variant.Tracked(orbits(R_KM + 1400, 52), 5, highest_only=False, any_longitude=True)
    exceeded = time_variant.horizon_gain_exceeded_pct(sky, antenna, radials)
    level = np.searchsorted(time_variant.gain_levels_dbi(), 0)
    for found, azimuth_deg in zip(exceeded[:, level], radials.azimuth_deg, strict=True):
        keys = STATION | ORBIT | {"azimuth_deg": azimuth_deg}
        assert found == pytest.approx(shell_fdp_pct(keys, level=within_20_deg), rel=0.04)


@pytest.mark.parametrize(("pn", "pv"), [(100, 0.01), (1, 1), (0.001, 50)])
def test_a_gain_held_for_pn_is_protected_for_100_p_over_pn(pn, pv):
    def mode1_km(required_db, time_pct, correction_db):
        return required_db - 10 * np.log10(time_pct), None

    radials = SimpleNamespace(gain_dbi=np.zeros(1), minimum_km=100, mode1_km=mode1_km)
    main = SimpleNamespace(time_pct=0.01, required_db=200, correction_db=0, mode1_km=999)
    exceeded = pn * (time_variant.gain_levels_dbi() < 10.05)[None]
    found = time_variant.distances_km(radials, main, exceeded)
    assert found == pytest.approx(210 - 10 * np.log10(pv), abs=0.4)


def test_the_contour_lies_inside_the_main_one_and_grows_with_the_constellation():
    one, many, highest = (
        zonecast.contour(**STATION | ORBIT | more).tables
        for more in ({}, {"planes": 8, "sats_per_plane": 6}, {"planes": 48, "tracking": "highest"})
    )
    one_km, many_km, highest_km = (t["supplementary"]["distance_km"] for t in (one, many, highest))
    assert (one_km <= many_km).all() and (many_km <= many["azimuths"]["distance_km"]).all()
    assert one_km.mean() < many_km.mean() > highest_km.mean()


def test_a_gso_station_has_no_such_contour():
    with refused("missing", key="min_elevation_deg"):
        zonecast.contour(
            **STATION | ORBIT | {"min_elevation_deg": None, "sat_lon": 0, "inclination_deg": 1}
        )


def test_contour_does_not_load_numba():
    code = "import sys, zonecast.studies.contour.run; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
