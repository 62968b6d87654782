import numpy as np
import pytest

import zonecast
from zonecast.geo.geodesy import angle_between_deg
from zonecast.radio.dishes import Dish, MeasuredAntenna, appendix7, s1428, sa509
from zonecast.scene.station.pointing import Aim, Tracking, station_pointing

SPILLOVER = MeasuredAntenna(
    np.array([0, 2, 30, 99.0, 100.1, 101.3, 180]), np.array([50, 20, -10, -12, 3, -12, -15.0])
)
ANTENNAS = [Dish(sa509, 60, 380), Dish(s1428, 40, 45), Dish(appendix7, 50, 130), SPILLOVER]


@pytest.mark.parametrize("antenna", ANTENNAS)
def test_an_arc_has_the_highest_gain_of_any_satellite_on_it(antenna):
    random = np.random.default_rng(1)
    for _ in range(5):
        west = random.uniform(-55, 20)
        aim = Aim(None, [west, west + random.uniform(0, 35)], None, None)
        arc = station_pointing(aim, random.uniform(-55, 55), 0)
        azimuth, elevation = random.uniform(0, 360, 200), random.uniform(-2, 4, 200)
        angles = angle_between_deg(
            azimuth[:, None], elevation[:, None], arc.azimuth_deg, arc.elevation_deg
        )
        each = antenna.gain_dbi(angles).max(axis=1)
        found = arc.highest_gain_dbi(antenna, azimuth, elevation)
        assert (found >= each - 1e-6).all()
        # The arc's samples may straddle the sharp top of a measured lobe.
        assert found == pytest.approx(each, abs=0.9 if antenna is SPILLOVER else 0.06)
        anywhere = Tracking(arc.elevation_deg.min()).highest_gain_dbi(antenna, azimuth, elevation)
        assert (anywhere >= found - 1e-6).all()


def test_sa509_rises_again_behind_an_arc_as_behind_one_satellite_on_it():
    station = {"lat": 40, "lon": -4, "zone": "A2", "gain_dbi": 60}
    arc, one = (
        zonecast.separation(**station, **aim).tables["azimuths"].query("azimuth_deg == 300")
        for aim in ({"arc_lon": [-60, 50]}, {"sat_lon": -20})
    )
    assert set(arc["horizon_gain_dbi"]) == set(one["horizon_gain_dbi"]) == {-5}
    assert arc["distance_km"].max() == one["distance_km"].max() == pytest.approx(240, abs=1)
