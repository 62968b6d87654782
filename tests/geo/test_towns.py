import numpy as np
import pytest

from zonecast.geo.geodesy import geodesic
from zonecast.geo.towns import towns_in


def test_the_eifel_has_its_market_towns_where_they_are():
    towns = towns_in((6, 50, 7, 51), 400).set_index("name")
    assert {"Aachen", "Prüm", "Daun", "Gerolstein", "Monschau", "Adenau"} <= {*towns.index}
    assert towns.loc["Aachen", ["lat", "lon"]].tolist() == pytest.approx([50.776, 6.084], abs=0.02)
    assert towns["population"].is_monotonic_decreasing


def test_a_box_may_run_past_180_degrees():
    assert {"Suva", "Apia"} <= {*towns_in((175, -20, 190, -12), 50)["name"]}


def test_towns_are_as_far_apart_as_they_say():
    towns = towns_in((-10, 36, 20, 55), 5000).query("apart_km >= 100")
    first, second = np.triu_indices(len(towns), 1)
    lat, lon = towns["lat"].to_numpy(), towns["lon"].to_numpy()
    assert len(towns) > 30
    assert geodesic(lat[first], lon[first], lat[second], lon[second])[0].min() > 99
