"""The margin is the worst over every time, pointing and place, and takes no credit unearned."""

import numpy as np
import pytest

import zonecast
from landscapes import JACKSBORO, LAT, LON, STATION, away, jacksboro_links, link, register
from support import warned
from zonecast.base import notices
from zonecast.scene.land.keys import P452Keys
from zonecast.scene.land.terrain import open_p452

EIFEL = {"lat": 50.5, "lon": 6.5, "zone": "A2", "diameter_m": 7, "sat_lon": 0, "bandwidth_mhz": 28}
STEPPE = {
    "lat": 45, "lon": 60, "zone": "A2", "diameter_m": 7, "min_elevation_deg": 10, "freq_ghz": 4,
    "bandwidth_mhz": 28, "noise_temp_k": 100, "criterion": "i_over_n",
}  # fmt: skip
HERE = STATION | {"lat": LAT, "lon": LON}


def margin(keys, *links, column="margin_db"):
    return zonecast.screen(**keys, links=register(*links)).tables["screening"][column][0]


def ring(count=10, km=100, **columns):
    places = [[away(360 * n / count, d, 45, 60) for d in (km, km - 20)] for n in range(count)]
    return [link(*ends, freq_ghz=4, bandwidth_mhz=28) | columns for ends in places]


def test_sa1160_holds_between_its_two_levels():
    west = away(270, 32, 50.5, 6.5), (50.5, 6.5)
    hop = link(*west, freq_ghz=26, bandwidth_mhz=28, tx_gain_dbi=38, tx_height_m=20)
    keys = EIFEL | {"freq_ghz": 26}
    times = np.geomspace(0.25, 20, 17)
    levels = -144.6 + 11.6 * np.log(20 / times) / np.log(20 / 0.25)
    each = [
        margin(keys | {"criterion": f"{level:.4f} dBW/10 MHz at {time:.5f} %"}, hop)
        for level, time in zip(levels, times, strict=True)
    ]
    row = zonecast.screen(**keys, criterion="sa1160", links=register(hop)).layers["links"].iloc[0]
    assert row["margin_db"] == pytest.approx(min(each), abs=0.15)
    assert row["margin_db"] - min(each[0], each[-1]) == pytest.approx(-3.2, abs=0.25)
    assert 1 < row["time_pct"] < 3


HILL = {
    "lat": 50.95, "lon": 6.1, "diameter_m": 13, "min_elevation_deg": 10, "freq_ghz": 8.45,
    "bandwidth_mhz": 28, "criterion": "i_over_n",
}  # fmt: skip


def test_a_known_hill_counts_without_a_dem():
    """Over Copernicus terrain this path is in sight, with a margin of −11.0 dB."""
    hop = link((50.502, 6.093), (50.7, 6.0), freq_ghz=8.45, bandwidth_mhz=28)
    assert margin(HILL, hop) == pytest.approx(18.4, abs=0.1)
    assert margin(HILL, hop | {"tx_ground_m": 694}) == pytest.approx(-11, abs=1.5)
    assert margin(HILL | {"ground_m": 694}, hop) == pytest.approx(-11, abs=1.5)


@pytest.mark.parametrize("km", [1, 4, 15, 60])
@pytest.mark.parametrize("station_m", [None, 1500])
def test_on_a_plateau_ground_heights_never_flatter(km, station_m):
    hop = link(away(0, km), away(180, 5))
    raised = hop | {"tx_ground_m": 1500, "rx_ground_m": 1500}
    assert margin(HERE | {"ground_m": station_m}, raised) < margin(HERE, hop) + 0.3


def test_a_known_hill_counts_off_the_dem():
    keys = HERE | {"lat": 36.485, "lon": -84.2308, "dem": JACKSBORO, "fallback_ground_m": 300}
    keys["criterion"] = "i_over_n"
    hop = link(away(180, 190, 36.485, -84.2308), (36.485, -84.2308))
    assert margin(keys, hop | {"tx_ground_m": 2000, "rx_ground_m": 1000}) < margin(keys, hop) - 3


def test_space_research_takes_the_pattern_of_sa509():
    hop = link(away(0, 20), away(180, 5))
    assert margin(HERE, hop) == margin(HERE | {"pattern": "sa509"}, hop)
    assert margin(HERE | {"pattern": "ap7"}, hop) - margin(HERE, hop) == pytest.approx(3, abs=0.05)


@pytest.mark.parametrize(
    ("keys", "code", "said"),
    [
        ({"criterion": "sa1160", "freq_ghz": 2.05}, "criterion_for_satellite", True),
        ({"criterion": "sa1155", "freq_ghz": 15}, "criterion_for_satellite", True),
        ({"criterion": "sa1160", "freq_ghz": 1.69}, "criterion_for_satellite", False),
        ({"criterion": "sa1160", "freq_ghz": 26, "min_elevation_deg": 2}, "low_beam", True),
        ({"criterion": "sa1160", "freq_ghz": 26, "min_elevation_deg": 3}, "low_beam", False),
        ({"gain_dbi": None, "diameter_m": 35}, "dish_height", True),
    ],
)
def test_a_criterion_or_default_that_does_not_fit_is_pointed_out(keys, code, said):
    links = register(link(away(0, 20), away(180, 5)))
    assert warned(zonecast.screen(**HERE | keys, links=links), code) == said


def test_ten_links_that_pass_together_fail_if_they_fade_independently():
    """A Monte Carlo gives −24.5 dB. At half the power each, the two verdicts differ."""
    row = zonecast.screen(**STEPPE, links=register(*ring())).tables["screening"].iloc[0]
    assert row["aggregate_margin_db"] == pytest.approx(-1.9, abs=0.1)
    assert row["independent_margin_db"] == pytest.approx(-24.5, abs=0.4)
    result = zonecast.screen(**STEPPE, links=register(*ring(power_dbw=-3)))
    assert warned(result, "fading_decides")
    assert "NOT if the paths fade independently" in result.findings["Margin"]


@pytest.mark.parametrize("time_pct", [20, 0.5])
def test_the_independent_sum_agrees_with_a_monte_carlo(time_pct):
    random = np.random.default_rng(3)
    places = zip(random.uniform(0, 360, 12), random.uniform(25, 130, 12), strict=True)
    hops = [link(away(azimuth, km), (LAT, LON), power_dbw=km / 3 - 30) for azimuth, km in places]
    result = zonecast.screen(
        **HERE | {"criterion": f"-150 dBW/MHz at {time_pct} %"}, links=register(*hops)
    )
    links, times_pct = result.layers["links"], np.geomspace(0.001, 50, 120)
    with notices.collecting():
        model = open_p452(P452Keys.build({}))
    paths = model.paths(links["tx_lat"], links["tx_lon"], 30, LAT, LON, 10, 8.475, times_pct)
    gains_dbi = (links["horizon_gain_dbi"] + links["other_horizon_gain_dbi"]).to_numpy()
    margins_db = paths.loss_db(gains_dbi) + (links["margin_db"] - links["loss_db"]).to_numpy()
    when = np.log(100 * random.random((len(hops), 200_000)))
    drawn_db = np.array(
        [np.interp(t, np.log(times_pct), m) for t, m in zip(when, margins_db.T, strict=True)]
    )
    total_db = -10 * np.log10((10 ** (-drawn_db / 10)).sum(axis=0))
    found_db = result.tables["screening"]["independent_margin_db"][0]
    assert found_db == pytest.approx(np.percentile(total_db, time_pct), abs=0.4)


def test_ten_independent_paths_are_worse_than_one_even_at_the_rarest_percentage():
    """Eq. 53 falls by at least 1.2 + 0.0037 d dB for each decade of time."""
    keys = STEPPE | {"criterion": "-150 dBW/MHz at 0.001 %"}
    row = zonecast.screen(**keys, links=register(*ring())).tables["screening"].iloc[0]
    assert 1.5 < row["single_margin_db"] - row["independent_margin_db"] < 3


def test_channels_of_one_mast_fade_together():
    hop, faint = ring(2)
    for others in ([], [faint | {"power_dbw": -90}]):
        result = zonecast.screen(**STEPPE, links=register(hop, hop, *others))
        row = result.tables["screening"].iloc[0]
        assert row["independent_margin_db"] == pytest.approx(row["aggregate_margin_db"], abs=0.1)


def test_appendix_7_shares_its_time_among_few():
    keys = STEPPE | {"criterion": "ap7"}
    first = zonecast.screen(**keys, links=register(*ring())).layers["links"]
    powers_dbw = first["short_term_margin_db"] - 0.8
    hops = [hop | {"power_dbw": dbw} for hop, dbw in zip(ring(), powers_dbw, strict=True)]
    result = zonecast.screen(**keys, links=register(*hops))
    assert result.tables["screening"]["margin_db"][0] == pytest.approx(0.8, abs=0.01)
    assert warned(result, "shared_time", "3")
    assert not warned(zonecast.screen(**keys, links=register(*hops[:2])), "shared_time")


def test_the_worst_month_is_a_rarer_share_of_the_year():
    """P.452's equation 1 takes 1 % over land at 40° to 0.35011 %."""
    keys = HERE | {"lat": 40, "zone": "A2"}
    hop = link(away(0, 90, 40, LON), (40, LON))
    monthly = margin(keys | {"criterion": "-150 dBW/MHz at 1 %", "worst_month": True}, hop)
    assert monthly == pytest.approx(margin(keys | {"criterion": "-150 dBW/MHz at 0.35011 %"}, hop))


def test_beams_that_pass_near_the_stations_are_flagged_for_rain_scatter():
    """The satellite is due south at 20°, so the beam is in rain for some 10 km."""
    keys = {"lat": 61, "lon": 60, "zone": "A2", "diameter_m": 7, "sat_lon": 60, "freq_ghz": 8.475}
    under = away(180, 1, 61, 60)
    hops = [
        link(away(270, 30, *under), under),
        link(away(270, 30, *under), away(0, 15, 61, 60)),
        link(away(270, 5, *under), away(270, 30, *under)),
        link(away(270, 380, *under), under),
        link(away(270, 30, *under), under, freq_ghz=7),
    ]
    result = zonecast.screen(**keys, bandwidth_mhz=20, links=register(*hops))
    assert result.layers["links"]["rain_scatter"].tolist() == [True, False, False, False, False]
    assert warned(result, "rain_scatter")


ON_TERRAIN = STATION | {"lat": 36.6, "lon": -84.215, "dem": JACKSBORO, "min_elevation_deg": None}
MARGINS = ["margin_db", "single_margin_db", "aggregate_margin_db", "independent_margin_db"]


def all_margins(links, **keys):
    result = zonecast.screen(**ON_TERRAIN | keys, links=links)
    return np.r_[result.tables["screening"][MARGINS].iloc[0], result.layers["links"]["margin_db"]]


@pytest.mark.thorough
@pytest.mark.parametrize("seed", range(3))
def test_a_wider_set_never_improves_a_margin_and_power_counts_in_full(seed):
    links, random = jacksboro_links(14, seed), np.random.default_rng(seed)
    sat_lon = random.uniform(-130, -40)
    one = all_margins(links, sat_lon=sat_lon)
    arc = all_margins(links, arc_lon=[sat_lon - 20, sat_lon + 20])
    assert (arc <= one + 0.01).all()
    assert (all_margins(links, min_elevation_deg=5) <= arc + 0.01).all()
    assert (one[:4] <= all_margins(links[:7], sat_lon=sat_lon)[:4] + 0.1).all()
    levels = "-216 dBW/Hz at 0.1 %; -225 dBW/Hz at 10 %"
    assert (all_margins(links, sat_lon=sat_lon, criterion=levels, pattern="sa509") <= one).all()
    assert all_margins(links.assign(power_dbw=3), sat_lon=sat_lon) == pytest.approx(one - 3)


@pytest.mark.parametrize("bandwidth_mhz", [0.002, 0.1, 30])
def test_any_way_of_stating_the_stations_emission_gives_one_margin(bandwidth_mhz):
    keys = HERE | {"bandwidth_mhz": bandwidth_mhz, "criterion": "i_over_n"}
    hop = link(away(180, 5), away(0, 20))
    expected_db = margin(keys | {"power_dbw": 10}, hop)
    for unit, mhz in (("Hz", 1e-6), ("4kHz", 0.004), ("MHz", 1)):
        density = f"{10 + 10 * np.log10(min(mhz / bandwidth_mhz, 1)):.6f} dBW/{unit}"
        assert margin(keys | {"power_dbw_hz": density}, hop) == pytest.approx(expected_db, abs=1e-4)
