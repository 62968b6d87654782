"""Adjacent channels, the parts of the band, the plot and the worst path."""

import math

import numpy as np
import pytest

import zonecast
from landscapes import JACKSBORO, LAT, LON, STATION, away, jacksboro_links, link, register
from support import refused, warned

HERE = STATION | {"lat": LAT, "lon": LON, "criterion": "-150 dBW/MHz at 20 %"}
NORTH, SOUTH = away(0, 5), away(180, 5)
INSIDE, BESIDE = link(NORTH, SOUTH), link(NORTH, SOUTH, freq_ghz=8.5)
DENSITY_DBW_MHZ = -10 * math.log10(20)


def screen(*links, **keys):
    return zonecast.screen(**HERE | keys, links=register(*links))


def margin(*links, **keys):
    return screen(*links, **keys).tables["screening"]["margin_db"][0]


@pytest.mark.parametrize("direction", [{}, {"power_dbw": 0}])
def test_each_way_in_from_an_adjacent_channel_has_its_budget(direction):
    """The interferer, link or station, has 0 dBW in 20 MHz."""
    inside, beside = INSIDE, BESIDE
    inside_db = margin(inside, **direction)
    assert margin(beside, **direction) == math.inf
    for keys, gained_db in (
        ({"filter_rejection_db": 40}, 40),
        ({"filter_rejection_db": 40, "selectivity_db": 15}, 55),
        ({"unwanted_dbw_mhz": DENSITY_DBW_MHZ - 30}, 30),
        ({"unwanted_dbw_mhz": DENSITY_DBW_MHZ - 30, "filter_rejection_db": 30}, 26.99),
        ({"blocking_dbw": -90}, 60 + DENSITY_DBW_MHZ),
        (
            {"blocking_dbw": -90, "filter_rejection_db": 5, "selectivity_db": 200},
            65 + DENSITY_DBW_MHZ,
        ),
    ):
        assert margin(beside, **direction, **keys) == pytest.approx(inside_db + gained_db, abs=0.05)


def test_blocking_adds_every_channel_and_a_far_band_is_left_out():
    other, far = BESIDE | {"freq_ghz": 8.45}, BESIDE | {"freq_ghz": 23}
    result = screen(BESIDE, other, far, blocking_dbw=-90)
    row, links = result.tables["screening"].iloc[0], result.layers["links"]
    assert row["margin_db"] == pytest.approx(row["single_margin_db"] - 3.01, abs=0.03)
    assert links["verdict"][2] == "no overlap"
    assert links["blocking_margin_db"][0] == links["margin_db"][0]
    assert warned(result, "adjacent_untested")
    with refused("missing", key="bandwidth_mhz"):
        screen(BESIDE, blocking_dbw=-90, bandwidth_mhz=None)


def test_a_strong_neighbour_that_is_not_tested_draws_a_warning():
    assert warned(screen(BESIDE), "adjacent_links", "5")
    assert not warned(screen(BESIDE, filter_rejection_db=30), "adjacent_links")
    assert not warned(screen(BESIDE | {"freq_ghz": 7}), "adjacent_links")
    assert not warned(screen(link(away(0, 90), away(0, 99), freq_ghz=8.5)), "adjacent_links")


def test_the_channels_are_those_of_screening_each_part_alone():
    hops = [
        INSIDE | {"freq_ghz": 8.42},
        INSIDE | {"freq_ghz": 8.43},
        INSIDE | {"freq_ghz": 8.495, "power_dbw": -80},
    ]
    result = screen(*hops, freq_ghz=8.45, bandwidth_mhz=100)
    low, high, margins_db = (
        result.tables["channels"][["low_ghz", "high_ghz", "margin_db"]].to_numpy().T
    )
    assert [*low, high[-1]] == [8.4, 8.41, 8.42, 8.43, 8.44, 8.485, 8.5]
    alone_db = [margin(*hops, freq_ghz=middle, bandwidth_mhz=5) for middle in (low + high) / 2]
    assert margins_db == pytest.approx(alone_db, abs=0.1)
    assert margins_db.min() == result.tables["screening"]["margin_db"][0]
    assert result.findings["Clear"] == "70 MHz: 8.4–8.41 and 8.44–8.5 GHz"
    leaky = screen(*hops, freq_ghz=8.45, bandwidth_mhz=100, unwanted_dbw_mhz=-60)
    assert np.isfinite(leaky.tables["channels"]["margin_db"]).all()


def test_no_place_on_the_plot_is_much_worse_than_its_margin():
    keys = HERE | {"dem": JACKSBORO, "links": jacksboro_links(40, 2), "min_elevation_deg": 40}
    keys |= {"lat": 36.6, "lon": -84.215}
    row = zonecast.screen(**keys, plot_m=300).tables["screening"].iloc[0]
    random = np.random.default_rng(0)
    lat, lon = zip(
        *(away(360 * a, 0.3 * r**0.5, 36.6, -84.215) for a, r in random.random((12, 2))),
        strict=True,
    )
    places = [{"lat": y, "lon": x} for y, x in zip(lat, lon, strict=True)]
    tried_db = [
        zonecast.screen(**keys | place).tables["screening"]["margin_db"][0] for place in places
    ]
    assert row["plot_margin_db"] <= min(tried_db) < row["margin_db"] - 1


def test_on_a_smooth_earth_the_worst_of_the_plot_is_its_nearest_edge():
    hop = link(away(0, 35), SOUTH)
    row = screen(hop, plot_m=2000).tables["screening"].iloc[0]
    assert row["plot_margin_db"] == pytest.approx(margin(hop, lat=away(0, 2)[0]), abs=0.02)


def test_the_worst_path_is_drawn_and_charted_under_its_name():
    result = screen(link(away(90, 40), away(90, 50)), INSIDE | {"name": "WQAB123"})
    drawn = result.layers["worst_paths"].set_index("part")
    assert set(drawn["link"]) == {"WQAB123"}
    ends = np.array(drawn.geometry["path"].coords)[[0, -1], ::-1]
    assert ends == pytest.approx(np.array([(LAT, LON), NORTH]))
    (profile,) = [chart for chart in result.runs[0].charts if "WQAB123" in chart.title]
    assert profile.series[-1].x == pytest.approx([0, 5], abs=1e-6)
    assert profile.series[-1].y == pytest.approx([10, 30])


@pytest.mark.parametrize("keys", [{"filter_rejection_db": 30}, {"unwanted_dbw_mhz": -40}])
@pytest.mark.parametrize("direction", [{}, {"power_dbw": 20}], ids=["receive", "transmit"])
def test_a_link_in_the_band_is_adjacent_to_the_rest_of_the_band(direction, keys):
    keys = keys | direction | {"carrier_mhz": 2, "bandwidth_mhz": None}
    parts = screen(INSIDE, **keys, freq_ghz=None, band_ghz=[8.3, 8.6]).tables["channels"]
    assert len(parts) == 3
    for low, high, margin_db in parts[["low_ghz", "high_ghz", "margin_db"]].to_numpy():
        tuned_db = margin(INSIDE, **keys, freq_ghz=(low + high) / 2)
        assert margin_db == pytest.approx(tuned_db, abs=0.3)


def test_a_range_that_is_narrower_than_its_neighbour_has_the_margin_of_its_own_width():
    keys = {"filter_rejection_db": 90, "bandwidth_mhz": None, "freq_ghz": None}
    low_ghz = INSIDE["freq_ghz"] - 0.012
    clear = screen(INSIDE, **keys, band_ghz=[low_ghz, 8.6]).tables["channels"].iloc[0]
    assert clear["margin_db"] == pytest.approx(
        margin(INSIDE, **keys, band_ghz=[low_ghz, low_ghz + 0.002])
    )


def test_many_clear_ranges_are_none_of_them_optimistic():
    links = [INSIDE | {"freq_ghz": 8.3 + n * 0.015, "bandwidth_mhz": 5 + n / 4} for n in range(20)]
    keys = {"filter_rejection_db": 110, "bandwidth_mhz": None, "freq_ghz": None}
    parts = screen(*links, **keys, band_ghz=[8.29, 8.6]).tables["channels"].query("margin_db > 0")
    assert len(parts) == 21
    for low, high, margin_db in parts[["low_ghz", "high_ghz", "margin_db"]].to_numpy():
        assert margin_db <= margin(*links, **keys, band_ghz=[low, high]) + 1e-6
