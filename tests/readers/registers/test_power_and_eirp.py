"""A column of powers never hides a higher e.i.r.p."""

import pytest

import zonecast
from support import refused, warned

STATION = {
    "lat": 50.36, "lon": 20, "diameter_m": 9, "sat_lon": 10, "freq_ghz": 3.7,
    "bandwidth_mhz": 100, "noise_temp_k": 90, "criterion": "i_over_n",
}  # fmt: skip
SECTOR = {"lat": 50, "lon": 20, "height_m": 30, "azimuth_deg": 0, "freq_ghz": 3.7}
LINK = {"Lat A": 50, "Lon A": 20, "Lat B": 50, "Lon B": 20.2, "freq_ghz": 3.7, "bandwidth_mhz": 28}
POWERS = [
    {"Max power (dBm)": 25},
    {"Power (dBm)": 25},
    {"Max power": 25},
    {"Max power (dBm)": 25, "Output power (dBm)": 20},
]


def margin_db(**keys):
    return zonecast.screen(**STATION, **keys).tables["screening"]["margin_db"].item()


@pytest.mark.parametrize("power", POWERS)
def test_a_sector_keeps_its_higher_eirp(power):
    sector = SECTOR | {"EIRP (dBm)": 80}
    assert margin_db(base_stations=[sector | power]) == margin_db(base_stations=[sector])


def test_a_sector_keeps_its_higher_power():
    sector = SECTOR | {"Max power (dBm)": 45}
    result = zonecast.screen(**STATION, base_stations=[sector | {"EIRP (dBm)": 60}])
    assert result.tables["screening"]["margin_db"].item() == margin_db(base_stations=[sector])
    assert warned(result, "eirp_disagrees")


def test_a_power_with_no_unit_is_refused_if_it_is_the_only_one():
    with refused("no_unit"):
        margin_db(base_stations=[SECTOR | {"Max power": 45}])


@pytest.mark.parametrize("power", POWERS)
@pytest.mark.parametrize(
    "antennas",
    [{"Diameter (m)": 3}, {"Gain A (dBi)": 38, "Gain B (dBi)": 42, "Direction": "both"}],
)
def test_a_link_keeps_its_higher_eirp(antennas, power):
    link = LINK | antennas | {"EIRP (dBW)": 55}
    assert margin_db(links=[link | power]) == pytest.approx(margin_db(links=[link]))
