"""Routes, territories and real links, and the criteria that judge them."""

import numpy as np
import pytest

import zonecast
from shell_integral import LEO, i_over_n, local_axes, shell_fdp_pct
from support import refused, warned
from zonecast.propagation.p530 import fade_exceeded_pct, occurrence_pct
from zonecast.sharing.constellation.performance import Degradation
from zonecast.sharing.constellation.statistics import LEVELS_DB

MEO = LEO | {"altitude_km": 10000, "inclination_deg": 45, "planes": 2, "sats_per_plane": 5}
ARC = 42164.17 * np.array([local_axes(0, lon)[2] for lon in range(0, 360, 15)])
SA1626 = {"freq_ghz": 15, "fs_gain_dbi": 49, "feeder_loss_db": 2, "noise_temp_k": 721}
GSO_SET = SA1626 | {"gso_satellites": 24, "pfd_dbw_m2_mhz": [-126, -116]}
NOWHERE = {"lat": None, "lon": None, "azimuth_deg": None}
HOP = {
    "name": "A", "tx_lat": 40, "tx_lon": 10.5, "rx_lat": 40, "rx_lon": 10, "freq_ghz": 2.18,
    "bandwidth_mhz": 10, "eirp_dbw": 32, "rx_gain_dbi": 33, "beam_elevation_deg": 0,
}  # fmt: skip
STEADY = {"freq_ghz": 2.18, "sat_lon": 80, "pfd_dbw_m2_mhz": [-120, -120], "noise_temp_k": 730}


def at_receivers(links, keys):
    places = links[["rx_lat", "rx_lon", "back_azimuth_deg"]].to_numpy()
    return [keys | dict(zip(NOWHERE, place, strict=True)) for place in places]


def test_an_analogue_route_has_12_hops_whose_noise_adds():
    result = zonecast.sat_to_fs(**MEO, preset="m1143_analogue")
    links, curve = result.layers["links"], result.tables["distribution"]
    assert len(links) == 12 and np.abs(links["back_azimuth_deg"] - 55).max() < 13
    each_pct = [shell_fdp_pct(keys, 50_000) for keys in at_receivers(links, MEO)]
    assert links["fdp_pct"].tolist() == pytest.approx(each_pct, rel=0.02)
    mean_pw0p = (
        -np.diff(curve["time_pct"], append=0) * curve["noise_pw0p"] * 10**0.005
    ).sum() / 100
    assert mean_pw0p == pytest.approx(25 * sum(each_pct) / 100, rel=0.01)
    long_term = result.tables["fdp"]["long_term_pw0p"][0]
    assert np.interp(long_term, curve["noise_pw0p"], curve["worst_month_pct"]) == pytest.approx(
        20, rel=0.01
    )
    assert result.tables["checks"]["margin_db"][0] == pytest.approx(10 * np.log10(1000 / long_term))


def test_sa1626_lets_a_tenth_of_routes_and_receivers_exceed_for_gso():
    result = zonecast.sat_to_fs(**GSO_SET, area=[0, 60, 20, 80], routes=50, hops=4)
    receivers = at_receivers(result.layers["links"], GSO_SET)
    levels = np.array([i_over_n(ARC, keys).sum() for keys in receivers])
    routes = levels.reshape(50, 4).mean(axis=1)
    assert result.tables["fdp"]["fdp_pct"].tolist() == pytest.approx(100 * routes, rel=0.005)
    margins = [-10 - 10 * np.log10(np.sort(v)[-1 - len(v) // 10]) for v in (routes, levels)]
    assert result.tables["checks"]["margin_db"].tolist() == pytest.approx(margins, abs=0.03)


def test_sa1626_limits_both_fdp_and_the_peak_for_non_gso():
    """Table 4's system A, with a satellite on its axis at −124 dB(W/m²/MHz), sees 18.0 dB."""
    keys = {"lat": 50, "lon": 0, "freq_ghz": 15, "altitude_km": 8000, "inclination_deg": 98}
    result = zonecast.sat_to_fs(**keys, mask="sa1626", azimuth_deg=0)
    fdp, verdict = result.tables["fdp"].squeeze(), result.tables["checks"]
    assert fdp["peak_i_over_n_db"] == pytest.approx(18.0, abs=0.1)
    expected = [10 * np.log10(10 / fdp["worst_month_fdp_pct"]), 20 - fdp["peak_i_over_n_db"]]
    assert verdict["margin_db"].tolist() == pytest.approx(expected)


def test_a_territory_is_judged_at_each_latitude_and_mapped():
    result = zonecast.sat_to_fs(**MEO | NOWHERE, area=[170, -30, -170, 0], resolution_deg=10)
    fdp, raster = result.tables["fdp"], result.rasters["fdp"]
    assert {-30, -20, -10, 0} < set(fdp["lat"]) and (fdp["lon"].abs() > 170).all()
    for place in fdp[["lat", "azimuth_deg", "fdp_pct"]].to_dict("records"):
        assert place["fdp_pct"] == pytest.approx(shell_fdp_pct(MEO | place, 100_000), rel=0.02)
    assert np.nanmax(raster.values) == pytest.approx(fdp["fdp_pct"].max(), rel=0.04)


def test_a_gso_map_is_exact_at_each_pixel():
    result = zonecast.sat_to_fs(**GSO_SET, area=[0, 40, 20, 50], resolution_deg=0.5)
    azimuths = np.arange(90, 270, 0.02)[:, None]
    worst = i_over_n(ARC, GSO_SET | {"lat": 49.75, "lon": 11.25, "azimuth_deg": azimuths})
    values = result.rasters["fdp"].values
    assert values[0, 22] == pytest.approx(100 * worst.sum(axis=1).max(), rel=0.01)
    assert result.tables["fdp"]["fdp_pct"].max() == pytest.approx(values.max(), rel=1e-3)


@pytest.mark.thorough
def test_a_map_follows_a_beam_that_is_aimed_at_the_ground():
    beam = {"aim_lat": 45, "aim_lon": 0, "beamwidth_deg": 3, "eirp_dbw_mhz": 20}
    keys = MEO | NOWHERE | {"pfd_dbw_m2_mhz": None, "azimuth_deg": 180}
    result = zonecast.sat_to_fs(**keys, beams=[beam], area=[0, 44, 40, 46], resolution_deg=20)
    assert (result.tables["fdp"]["lon"] < 1).all() and warned(result, "interpolated_map")


def test_steady_interference_lowers_c_over_n_by_the_fade_margin_loss():
    objective = {"objective_c_over_n_db": [24], "objective_pct": [0.01], "dn1": -300}
    result = zonecast.sat_to_fs(**STEADY, **objective, links=[HOP], feeder_loss_db=2)
    link, table = result.layers["links"].squeeze(), result.tables["performance"]
    loss_db = 10 * np.log10(1 + link["fdp_pct"] / 100)
    path_db = 92.45 + 20 * np.log10(2.18 * link["length_km"])
    clear_db = 32 - path_db + 33 - 2 - 10 * np.log10(1.380649e-23 * 730 * 1e7)
    fade_db = 10 * np.log10(occurrence_pct(link["length_km"], 2.18, 30, 30, -300) / 0.01)
    deep = table.set_index("time_pct").loc[0.01]
    assert deep["c_over_n_db"] == pytest.approx(clear_db - fade_db, abs=0.02) and loss_db > 0.5
    assert deep["c_over_n_plus_i_db"] == pytest.approx(clear_db - fade_db - loss_db, abs=0.05)
    assert result.tables["checks"]["margin_db"][1] == pytest.approx(deep["c_over_n_plus_i_db"] - 24)


def test_deep_fade_outage_rises_by_fdp_as_f1108_says():
    """I/N of 0.05, 1 and 10 for 90 %, 9 % and 1 % of the time is an FDP of 23.5 %."""
    exceeded = np.select([LEVELS_DB < -13.05, LEVELS_DB < -0.05, LEVELS_DB < 10.05], [100, 10, 1])
    clean = Degradation.of_fading(0, 17.39)
    loss_db = clean.with_interference(exceeded, 10, 0).exceeded_db(1e-4) - clean.exceeded_db(1e-4)
    assert loss_db == pytest.approx(10 * np.log10(1.235), abs=0.01)


def test_hops_in_a_chain_agree_with_random_fades():
    depths = np.arange(0, 70, 0.01)
    draws = 100 * np.random.default_rng(0).random((2, 400_000))
    fades = [
        np.interp(-d, -fade_exceeded_pct(depths, p0), depths)
        for d, p0 in zip(draws, (10, 80), strict=True)
    ]
    total_db = 10 * np.log10(10 ** (fades[0] / 10) + 10 ** ((fades[1] - 3) / 10))
    chain, times = (
        Degradation.of_fading(0, 10) + Degradation.of_fading(-3, 80),
        np.array([20, 1, 0.1]),
    )
    assert chain.exceeded_db(times) == pytest.approx(np.percentile(total_db, 100 - times), abs=0.3)


def test_analogue_links_on_a_route_are_judged_end_to_end_against_f393():
    onward = HOP | {"name": "B", "tx_lon": 10, "rx_lon": 9.5}
    links = [HOP | {"route": "R"}, onward | {"route": "R"}, HOP | {"name": "C"}]
    result = zonecast.sat_to_fs(**STEADY, links=links, analogue=True)
    assert result.tables["fdp"]["route"].fillna("").tolist() == ["R", ""]
    median = result.tables["performance"].query("time_pct == 50")["noise_pw0p"].to_numpy()
    steady = 25 * (1 + result.layers["links"]["fdp_pct"].to_numpy() / 100)
    assert median == pytest.approx([steady[:2].sum(), steady[2]], rel=0.25)
    assert len(result.tables["checks"]) == 3 and warned(result, "unverified")


def test_links_in_another_band_are_left_out_and_a_bad_row_is_rejected():
    links = [HOP, HOP | {"name": "B", "freq_ghz": 7.5}, HOP | {"name": "C", "rx_lat": 140}]
    result = zonecast.sat_to_fs(**STEADY, links=links, bandwidth_mhz=5)
    whole = zonecast.sat_to_fs(**STEADY, links=[HOP]).tables["fdp"]["fdp_pct"][0]
    assert result.tables["fdp"]["fdp_pct"].tolist() == pytest.approx([whole / 2])
    assert warned(result, "outside_band") and result.incomplete
    with refused("no_overlap", key="freq_ghz"):
        zonecast.sat_to_fs(**STEADY | {"freq_ghz": 4}, links=[HOP])
