import numpy as np
import pytest

from zonecast.geo.geodesy import WHOLE_DEG
from zonecast.geo.zones import WorldZones
from zonecast.sharing.coordination.radials import Radials


@pytest.mark.parametrize(("lat", "lon"), [(50.05, -5.18), (38.87, -9.28), (47.9, 11.1), (22, 114)])
def test_distances_move_by_a_step_at_most_with_how_far_the_paths_are_first_followed(lat, lon):
    flat, required_db = 0 * WHOLE_DEG, np.random.default_rng(0).uniform(150, 240, 360)

    def reach(likely_km):
        radials = Radials(lat, lon, 3.9, WorldZones(), WHOLE_DEG, flat == 0, flat, flat, flat)
        return radials.reach_km(radials.model(0.0017, 25), required_db, likely_km)

    whole_km, capped = reach(1200)
    assert 0 < capped.sum() < 360  # some end at the method's maximum
    for likely_km in (0, 352.5, 712.5, 900, 1192.5, 1215):
        assert np.abs(reach(likely_km)[0] - whole_km).max() < 1.001
