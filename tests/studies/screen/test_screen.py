import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import zonecast
from landscapes import (
    JACKSBORO,
    LAT,
    LON,
    STATION,
    away,
    jacksboro_links,
    link,
    register,
    ridge,
    write_dem,
)
from support import refused, warned
from terrain_server import serving
from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.scene.shared_band.band import read_shared_band
from zonecast.sharing.screening.coupling import couple_band
from zonecast.sharing.screening.exact import screen_at
from zonecast.sharing.screening.negligible_links import least_margin_db
from zonecast.sharing.screening.subbands import MOST_SUBBANDS, subbands
from zonecast.studies.screen.keys import Screen

NORTH, SOUTH = away(0, 5), away(180, 5)
TRANSMIT = {"freq_ghz": 6.2, "power_dbw_hz": -50, "criterion": None}


def screen(*links, **keys):
    here = {"lat": LAT, "lon": LON, "pattern": "ap7", "links": register(*links)}
    return zonecast.screen(**(here | STATION | keys))


def margins(*links, **keys):
    return screen(*links, **keys).layers["links"]["margin_db"].to_numpy()


def summary(*links, **keys):
    return screen(*links, **keys).tables["screening"].iloc[0]


def clear_loss_db(freq_ghz, distance_km, time_pct, gas_db_km):
    """P.452, eq. 8 to 11."""
    focusing_db = 2.6 * (1 - math.exp(-0.1 * distance_km)) * math.log10(time_pct / 50)
    return 92.4 + 20 * math.log10(freq_ghz * distance_km) + gas_db_km * distance_km + focusing_db


def test_a_line_of_sight_budget_by_hand():
    """The link points through the station, whose beam stays 10° up: 29 − 25 lg 10 is 4 dBi."""
    result = screen(link(NORTH, SOUTH, freq_ghz=10), freq_ghz=10, height_m=30)
    interference_dbw_hz = 0 - 10 * math.log10(20e6) + 40 + 4 - clear_loss_db(10, 5, 0.1, 0.0142)
    row = result.layers["links"].iloc[0]
    assert row["margin_db"] == pytest.approx(-216 - interference_dbw_hz, abs=0.03)
    assert row["interference_dbw_mhz"] == pytest.approx(interference_dbw_hz + 60, abs=0.03)
    assert (row["verdict"], row["station_in_sight"]) == ("exceeded", True)
    assert warned(result, "smooth_earth")


def test_a_transmitting_stations_budget_by_hand():
    """Table 7b allows −131 dBW in 4 kHz for 0.005 %; the long term is 10 dB under 750 K."""
    hop = link(SOUTH, NORTH, freq_ghz=6.2, rx_feeder_loss_db=3)
    row = (
        screen(hop, **TRANSMIT, height_m=30, min_elevation_deg=None, sat_lon=LON)
        .layers["links"]
        .iloc[0]
    )
    received_dbw_hz = -50 - 10 + 40 - 3  # from the back of the dish
    short_db = -131 - 36.02 - received_dbw_hz + clear_loss_db(6.2, 5, 0.005, 0.0097)
    long_db = -228.6 + 28.75 - 10 - received_dbw_hz + clear_loss_db(6.2, 5, 20, 0.0097)
    assert row["short_term_margin_db"] == pytest.approx(short_db, abs=0.03)
    assert row["long_term_margin_db"] == pytest.approx(long_db, abs=0.1)  # eq. 60 blends it
    assert row["margin_db"] == row["long_term_margin_db"]


def test_both_antennas_discriminate():
    toward, behind = margins(link(NORTH, SOUTH), link(NORTH, away(0, 15)), height_m=30)
    assert behind - toward == pytest.approx(
        40 - (10 - (40 - 7.7) / 2), abs=0.01
    )  # F.699's back lobe
    low = {"min_elevation_deg": None, "sat_lon": LON + 70}
    azimuth, elevation = (
        screen(link(NORTH, SOUTH), **low)
        .layers["stations"]
        .iloc[0][["azimuth_deg", "elevation_deg"]]
    )
    ahead, opposite = away(azimuth, 5), away(azimuth + 180, 5)
    front, back = margins(link(ahead, opposite), link(opposite, ahead), height_m=30, **low)
    assert back - front == pytest.approx(29 - 25 * math.log10(elevation) + 10, abs=0.05)


def test_losses_on_real_terrain_are_those_of_path():
    here = {"lat": 36.6, "lon": -84.215, "dem": JACKSBORO}
    links = zonecast.screen(**here, **STATION, links=jacksboro_links(6)).layers["links"]
    for row in links.itertuples():
        path = zonecast.path(
            **here, height_m=10, other_lat=row.tx_lat, other_lon=row.tx_lon, other_height_m=30,
            freq_ghz=8.475, time_pct=0.1, horizon_gain_dbi=row.horizon_gain_dbi,
            other_horizon_gain_dbi=row.other_horizon_gain_dbi,
        ).tables["paths"]  # fmt: skip
        assert row.loss_db == pytest.approx(path["loss_db"][0], abs=0.01)


def test_a_transmitting_station_is_the_first_end_of_a_grazing_path():
    lat, lon = away(0, 36)
    hop = link(away(0, 50), (lat, lon), freq_ghz=6.2)
    row = screen(hop, **TRANSMIT | {"criterion": "-140 dBW/MHz at 1 %"}).layers["links"].iloc[0]
    path = zonecast.path(
        lat=LAT, lon=LON, height_m=10, other_lat=lat, other_lon=lon, other_height_m=30,
        freq_ghz=6.2, time_pct=1,
    )  # fmt: skip
    assert row["loss_db"] == pytest.approx(path.tables["paths"]["loss_db"][0], abs=0.01)


def test_channels_that_only_touch_do_not_interfere():
    result = screen(link(NORTH, SOUTH, freq_ghz=8.495), link(NORTH, SOUTH, freq_ghz=8.494))
    apart, overlapping = result.layers["links"].itertuples()
    assert (apart.margin_db, apart.verdict) == (math.inf, "no overlap")
    assert (overlapping.overlap_mhz, overlapping.verdict) == (pytest.approx(1), "exceeded")
    nothing = screen(link(NORTH, SOUTH, freq_ghz=6))
    assert nothing.tables["screening"]["margin_db"][0] == math.inf
    assert warned(nothing, "no_overlap")


def test_only_the_power_in_one_reference_bandwidth_counts():
    whole, quarter, narrow = margins(
        link(NORTH, SOUTH),
        link(NORTH, SOUTH, freq_ghz=8.4925),
        link(NORTH, SOUTH, bandwidth_mhz=1),
        criterion="-140 dBW/10 MHz at 20 %",
    )
    assert quarter - whole == pytest.approx(10 * math.log10(10 / 2.5), abs=1e-6)
    assert narrow - whole == pytest.approx(-10 * math.log10(2), abs=1e-6)


def test_links_add_in_power_only_where_they_share_spectrum():
    same = summary(*[link(NORTH, SOUTH)] * 300)  # more than one piece
    assert same["aggregate_margin_db"] == pytest.approx(
        same["single_margin_db"] - 10 * math.log10(300)
    )
    assert same["margin_db"] == same["aggregate_margin_db"]
    beside = summary(*(link(NORTH, SOUTH, freq_ghz=f, bandwidth_mhz=10) for f in (8.47, 8.48)))
    assert beside["aggregate_margin_db"] == pytest.approx(beside["single_margin_db"])


def test_receivers_do_not_add_up():
    both = summary(*[link(SOUTH, NORTH, freq_ghz=6.2)] * 2, **TRANSMIT)
    assert both["aggregate_margin_db"] == both["single_margin_db"]


@given(
    st.lists(st.tuples(st.integers(0, 300), st.integers(1, 30)), min_size=1, max_size=90),
    st.integers(1, 12),
)
def test_no_window_holds_more_than_the_worst_subband(channels, window):
    low, width = np.array(channels, dtype=float).T
    first, stop = subbands(low, low + width, window).T
    starts = np.arange(-window, 331)[:, None]
    inside = np.clip(np.minimum(low + width, starts + window) - np.maximum(low, starts), 0, None)
    true = (inside / np.minimum(width, window)).sum(axis=1).max()
    worst = max(((first <= band) & (band < stop)).sum() for band in range(MOST_SUBBANDS))
    assert (first < stop).all()
    assert stop.max() <= MOST_SUBBANDS
    assert worst >= true - 1e-9


def test_sa1160_has_a_long_and_a_short_term_and_the_lesser_margin_counts():
    near, far = (link(away(0, km), away(0, km + 10), freq_ghz=1.69) for km in (5, 150))
    result = screen(near, far, freq_ghz=1.69, criterion="sa1160", gain_dbi=45)
    links = result.layers["links"]
    assert links["time_pct"].tolist() == [20, 0.025]  # ducting reaches far, but seldom
    assert links["level_dbw_mhz"].tolist() == pytest.approx([-158.0, -152.8])
    lesser = links[["long_term_margin_db", "short_term_margin_db"]].min(axis=1)
    assert links["margin_db"].tolist() == lesser.tolist()


def test_appendix_7s_short_term_is_for_each_link_alone():
    """Eq. 127 gives −149.93 dBW/MHz for 100 K, NL 1 dB and Ms 2 dB."""
    far = link(away(0, 200), away(0, 190), freq_ghz=4)
    keys = {"freq_ghz": 4, "criterion": "ap7", "service": "fss", "noise_temp_k": 100}
    result = screen(far, far, **keys)
    assert result.layers["links"]["level_dbw_mhz"][0] == pytest.approx(-149.93, abs=0.01)
    total = result.tables["screening"].iloc[0]
    assert total["margin_db"] == total["single_margin_db"] < total["aggregate_margin_db"]


def test_a_ridge_shields(tmp_path):
    dem = write_dem(tmp_path / "ridge.tif", ridge)
    east, west = (link(away(azimuth, 8), away(azimuth, 12)) for azimuth in (90, 270))
    shielded, exposed = (
        screen(east, west, dem=dem, min_elevation_deg=60).layers["links"].itertuples()
    )
    assert (shielded.station_in_sight, exposed.station_in_sight) == (False, True)
    assert shielded.margin_db > exposed.margin_db + 35


def test_a_satellite_behind_the_ridge_is_pointed_out(tmp_path):
    keys = {"dem": write_dem(tmp_path / "ridge.tif", ridge), "min_elevation_deg": None}
    assert warned(screen(link(NORTH, SOUTH), **keys, sat_lon=LON + 74), "satellite_hidden")
    assert not warned(screen(link(NORTH, SOUTH), **keys, sat_lon=LON - 74), "satellite_hidden")


def test_a_given_horizon_earns_appendix_7s_shielding():
    far = link(away(0, 60), away(0, 70))
    none, flat, raised = (
        margins(far, min_elevation_deg=60, horizon_deg=h)[0] for h in (None, 0, 1)
    )
    assert flat == pytest.approx(none)
    assert raised - flat == pytest.approx(10)


def test_a_link_off_the_dem_stops_the_run_unless_it_cannot_matter(tmp_path):
    dem = write_dem(tmp_path / "ridge.tif", ridge)
    near, far = link(NORTH, SOUTH), link(away(0, 80), away(0, 70))
    with refused("missing_terrain", key="dem"):
        screen(near, far, dem=dem)
    for weak, keys, verdict in (
        (
            far | {"power_dbw": -60, "tx_gain_dbi": 10, "bandwidth_mhz": 500},
            {"criterion": "-100 dBW/MHz at 1 %"},
            "negligible",
        ),
        (far, {"radius_km": 50}, "beyond radius"),
    ):
        result = screen(near, weak, dem=dem, **keys)
        assert result.layers["links"]["verdict"][1] == verdict
        assert warned(result, "beyond_radius" if "radius_km" in keys else "negligible_links")


@pytest.mark.parametrize(
    "aim",
    [
        {},
        {"min_elevation_deg": None, "sat_lon": -20},
        {"min_elevation_deg": None, "arc_lon": [-150, -100]},
    ],
)
def test_no_link_does_worse_than_its_bound(aim):
    keys = STATION | aim | {"lat": 0, "lon": 0, "dem": JACKSBORO, "links": jacksboro_links(150)}
    with notices.collecting():
        coupled = couple_band(read_shared_band(Screen.build(keys)))
        bound_db = least_margin_db(coupled.screener, coupled.ends, 36.6, -84.25, 2.0)
        for azimuth in range(0, 360, 45):
            found = screen_at(coupled.screener, coupled.ends, *away(azimuth, 2, 36.6, -84.25))
            assert (found.links["margin_db"].to_numpy() >= bound_db).all()


def test_terrain_is_fetched_only_for_the_links_that_count(monkeypatch, tmp_path):
    near = link((48.55, 10.5), (48.6, 10.5))
    other_band = link((48.5, 11.5), (48.6, 11.5), freq_ghz=23)
    too_far = link((49.5, 10.5), (49.6, 10.5))
    with serving(monkeypatch, tmp_path) as mirror:
        for corner in ((48, 10), (48, 11), (49, 10)):
            mirror.add(*corner, lambda lat, lon: 500.0)
        keys = {"lat": 48.5, "lon": 10.5, "dem": "copernicus", "radius_km": 50}
        links = screen(near, other_band, too_far, **keys).layers["links"]
    assert links["verdict"].tolist() == ["exceeded", "no overlap", "beyond radius"]
    assert links["tx_ground_m"][0] == pytest.approx(500)
    assert "N48_00_E010" in str(mirror.asked)
    assert "E011" not in str(mirror.asked)
    assert "N49" not in str(mirror.asked)


def test_a_search_over_fetched_terrain_takes_a_radius_though_it_has_no_centre(
    monkeypatch, tmp_path
):
    keys = STATION | {"links": register(link((48.55, 10.5), (48.6, 10.5))), "radius_km": 50}
    with serving(monkeypatch, tmp_path) as mirror:
        mirror.add(48, 10, lambda lat, lon: 500.0)
        keys["dem"] = "copernicus"
        found = zonecast.siting(**keys, area=[10.4, 48.4, 10.5, 48.5], resolution_m=2000, sites=1)
        site = found.layers["sites"].iloc[0]
        alone = zonecast.screen(**keys, lat=site["lat"], lon=site["lon"]).tables["screening"]
    assert site["margin_db"] == pytest.approx(alone["margin_db"][0], abs=0.01)


def test_a_doubt_of_the_verdict_comes_before_what_was_assumed():
    beside = link(NORTH, SOUTH, freq_ghz=STATION["freq_ghz"] + 0.06, tx_height_m=None)
    first, *others = screen(beside, bandwidth_mhz=20).warnings
    assert first.startswith("Adjacent channels are not tested")
    assert any("tx_height_m" in text for text in others)


def test_a_rejected_link_makes_the_result_incomplete():
    result = screen(link(NORTH, SOUTH), link(NORTH, SOUTH, power_dbw=None))
    assert result.incomplete
    assert len(result.layers["links"]) == 1


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"direction": "transmit"}, "power_dbw_hz: missing"),
        ({"power_dbw": 10, "bandwidth_mhz": None}, "bandwidth_mhz: missing"),
        ({"criterion": "ap7", "freq_ghz": 9.5}, "has no level"),
        ({"freq_ghz": 60}, "freq_ghz"),
        ({"min_elevation_deg": None, "sat_lon": 80}, "below the horizon"),
    ],
)
def test_bad_input_names_its_key(keys, words):
    with pytest.raises(InputError, match=words):
        screen(link(NORTH, SOUTH), **keys)


@pytest.mark.parametrize(
    ("keys", "notice"),
    [
        ({"bandwidth_mhz": None}, ["no_bandwidth"]),
        ({"criterion": "-150 dBW/MHz at 0.0001 %"}, ["time_clipped"]),
        ({"criterion": None, "freq_ghz": 9.5}, ["default_criterion"]),
        ({"noise_temp_k": 50}, ["unused_key", "noise_temp_k"]),
        ({"direction": "receive", "power_dbw_hz": -50}, ["unused_key", "power_dbw_hz"]),
        ({"min_elevation_deg": 0}, ["main_beam_on_path"]),
    ],
)
def test_assumptions_are_stated(keys, notice):
    assert warned(screen(link(NORTH, SOUTH), **keys), *notice)
