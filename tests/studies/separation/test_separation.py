import numpy as np
import pytest

import zonecast
from support import EXAMPLES, warned

PLACE = {"lat": 40, "lon": 100}
QAM = {"fs_power_dbw": 5 - 3.7 - 1.3 - 2, "fs_modulation": "64-QAM", "fs_rate_mbps": 140}
PSK = {"fs_power_dbw": -5, "fs_modulation": "8-PSK", "fs_rate_mbps": 156}


def separation(**keys):
    return zonecast.separation(**PLACE | keys).tables["separations"].iloc[0]


@pytest.mark.parametrize(
    ("carrier", "gain", "loss", "km"),
    [(QAM, 0, 147.3, 30), (QAM, 49, 196.3, 200), (PSK, 0, 141, 18), (PSK, 52, 193, 190)],
)
def test_sa1626_table_5(carrier, gain, loss, km):
    row = separation(**carrier, fs_gain_dbi=gain, model="is847")
    assert row["required_loss_db"] == pytest.approx(loss, abs=0.2)
    assert row["distance_km"] == pytest.approx(km, rel=0.12)


def test_the_example_gives_the_computed_densities_and_distances():
    table = zonecast.run(EXAMPLES / "separation/study.toml").tables["separations"]
    assert table["fs_psd_dbw_4khz"].tolist() == pytest.approx(
        [-39.66] * 2 + [-46.14] * 2, abs=0.005
    )
    assert table["distance_km"].tolist() == pytest.approx([293, 99, 184, 17], rel=0.03)


@pytest.mark.parametrize(
    ("lat", "plain", "corrected"), [(0, 341, 301), (40, 293, 260), (70, 248, 221)]
)
def test_sm1448_regression_distances(lat, plain, corrected):
    found = [separation(lat=lat, zone="A2", correction=on)["distance_km"] for on in (False, True)]
    assert found == pytest.approx([plain, corrected], abs=0.51)


def test_is847_in_sight_is_free_space_and_gases():
    row = separation(fs_psd_dbw_4khz=-46, fs_gain_dbi=0, model="is847")
    km = row["distance_km"]
    assert 92.448 + 20 * np.log10(15 * km) + 0.029478 * km == pytest.approx(141, abs=0.002)


@pytest.mark.parametrize(("psd", "limit"), [(-90, "minimum"), (20, "maximum")])
def test_a_distance_at_the_models_limit_is_flagged(psd, limit):
    result = zonecast.separation(**PLACE, fs_psd_dbw_4khz=psd)
    assert result.tables["separations"]["limit"].item() == limit
    assert warned(result, f"is the {limit}")


def test_each_kind_of_transmitter_has_its_own_contour():
    result = zonecast.separation(**PLACE, model="is847", transmitters="toward, away, mobile")
    toward, away, mobile = result.layers["contours"].geometry
    assert toward.contains(away)
    assert away.contains(mobile)


def test_is847_is_for_inland_paths():
    assert warned(zonecast.separation(lat=50.05, lon=-5.18, model="is847"), "cross the sea")
    with pytest.raises(zonecast.InputError, match="inland"):
        separation(model="is847", zone="B")


def test_a_power_needs_its_modulation_and_rate():
    with pytest.raises(zonecast.InputError, match="fs_rate_mbps: missing"):
        separation(fs_power_dbw=0, fs_modulation="qpsk")
