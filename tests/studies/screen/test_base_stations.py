import math

import numpy as np
import pandas as pd
import pytest

import zonecast
from landscapes import JACKSBORO, away, link, register
from support import refused, warned
from zonecast.base import notices
from zonecast.radio.mobile import BASE_PRESETS
from zonecast.scene.land.keys import P452Keys
from zonecast.scene.land.terrain import open_p452

HERE = {
    "lat": 45, "lon": 60, "zone": "A2", "gain_dbi": 0, "pattern": "omni", "min_elevation_deg": 5,
    "freq_ghz": 8.2, "bandwidth_mhz": 100, "criterion": "-150 dBW/10 MHz at 20 %",
}  # fmt: skip
MARGINS = ["margin_db", "single_margin_db", "aggregate_margin_db", "independent_margin_db"]


def sector(km, azimuth_deg=0, **columns):
    """It faces the station."""
    lat, lon = away(azimuth_deg, km, 45, 60)
    aim = {"azimuth_deg": (azimuth_deg + 180) % 360, "freq_ghz": 8.2, "preset": "macro7"}
    return {"lat": lat, "lon": lon} | aim | columns


def screen(*sectors, **keys):
    return zonecast.screen(**HERE | keys, base_stations=pd.DataFrame(sectors))


def margins(*sectors, **keys):
    return screen(*sectors, **keys).tables["screening"][MARGINS].to_numpy()[0]


@pytest.mark.parametrize(
    ("statistics", "level_dbw"), [("highest", -111.2), ("convolution", -121.3)]
)
def test_one_sector_has_the_level_worked_out_with_py452(statistics, level_dbw):
    """Its gain is taken at the path's own elevation, which is 1 dB more than on the level."""
    keys = {"criterion": "-133 dBW/10 MHz at 0.005 %", "beam_statistics": statistics}
    assert margins(sector(60), **keys) == pytest.approx(-133 - level_dbw, abs=0.3)
    row = screen(sector(60), **keys).layers["base_stations"].iloc[0]
    budget_dbw = 16.08 - 10 + row["other_horizon_gain_dbi"] - row["loss_db"]
    assert row["margin_db"] == pytest.approx(-133 - budget_dbw, abs=1e-6)


@pytest.mark.parametrize(
    ("count", "activity_pct", "time_pct"), [(5, 100, 20), (12, 15, 0.5), (90, 15, 20)]
)
def test_sums_of_sectors_and_a_link_agree_with_a_monte_carlo(count, activity_pct, time_pct):
    """Sectors stand in pairs, which share a path. At 15 % none alone is on for 20 %."""
    random, draws = np.random.default_rng(count), 1_200_000 // max(count, 12)
    km, azimuths = np.repeat(random.uniform((15, 0), (45, 360), (count, 2)), 2, axis=0)[:count].T
    turns = random.uniform(-70, 70, count)
    rows = [sector(*place) for place in zip(km, azimuths, strict=True)]
    rows = [
        row | {"azimuth_deg": (row["azimuth_deg"] + t) % 360}
        for row, t in zip(rows, turns, strict=True)
    ]
    hop = link(away(0, 30, 45, 60), (45, 60), freq_ghz=8.2, bandwidth_mhz=100, power_dbw=-35)
    found = margins(
        *rows, links=register(hop), base_activity_pct=activity_pct,
        criterion=f"-150 dBW/10 MHz at {time_pct} %",
    )  # fmt: skip

    with notices.collecting():
        model = open_p452(P452Keys.build({"zone": "A2"}))
    table, cell, times = pd.DataFrame(rows), BASE_PRESETS["macro7"].cell, np.geomspace(1e-3, 50, 99)
    paths = model.paths(table["lat"], table["lon"], 18, 45, 60, 10, 8.2, times)
    link_db = model.paths(hop["tx_lat"], hop["tx_lon"], 30, 45, 60, 10, 8.2, times).loss_db(40.0)
    curves_db = np.hstack([paths.loss_db(), link_db]).T
    turns = (paths.azimuth_deg - table["azimuth_deg"].to_numpy())[:, None]
    beams = cell.beams_deg(*random.random((2, count, draws)))
    gains_dbi = cell.array.gain_dbi(turns, paths.horizon_deg[:, None], *beams)
    on = random.random((count, draws)) < activity_pct / 100
    powers = [*(on * 10 ** ((6.08 + gains_dbi) / 10)), 10 ** ((-35 - 10 + 40) / 10)]
    when = np.log(100 * random.random((count + 1, draws)))
    own_path = [*np.arange(count) // 2, count]
    for found_db, paths_when in ((found[2], when[[0] * (count + 1)]), (found[3], when[own_path])):
        terms = zip(powers, paths_when, curves_db, strict=True)
        total = sum(p * 10 ** (-np.interp(t, np.log(times), curve) / 10) for p, t, curve in terms)
        drawn_db = -150 - 10 * np.log10(np.percentile(total, 100 - time_pct))
        assert found_db == pytest.approx(drawn_db, abs=0.4)


def test_a_row_with_no_azimuth_is_three_sectors():
    site = screen(sector(20, 30, name="Mast") | {"azimuth_deg": None})
    three = [sector(20, 30) | {"azimuth_deg": azimuth} for azimuth in (0, 120, 240)]
    assert site.tables["screening"][MARGINS].to_numpy()[0] == pytest.approx(margins(*three))
    layer = site.layers["base_stations"]
    assert layer["sector"].tolist() == ["Mast (0°)", "Mast (120°)", "Mast (240°)"]
    assert site.tables["worst_links"]["link"][0] == "Mast (240°)"


@pytest.mark.parametrize("statistics", ["convolution", "highest", "tvg"])
def test_power_counts_in_full_however_it_is_stated_and_more_sectors_never_help(statistics):
    rows = [sector(km, 70 * km, power_dbw=16) for km in (8, 9, 11, 30)]
    keys = {"beam_statistics": statistics}
    four = margins(*rows, **keys)
    louder = [row | {"power_dbw": None, "eirp_dbw": 19 + 32.243} for row in rows]
    assert margins(*louder, **keys) == pytest.approx(four - 3, abs=0.02)
    assert (four <= margins(*rows[1:], **keys)).all()


def test_clutter_is_off_unless_asked_for_and_only_below_the_roofs():
    rows = sector(5), sector(5, below_roofs="no")
    plain, cluttered = (screen(*rows, base_clutter_pct=pct) for pct in (None, 50))
    gained_db = (
        cluttered.layers["base_stations"]["margin_db"] - plain.layers["base_stations"]["margin_db"]
    )
    assert gained_db.tolist() == pytest.approx([32.77, 0], abs=0.01)
    assert not warned(cluttered, "clutter_twice")
    on_terrain = {"lat": 36.6, "lon": -84.215, "dem": JACKSBORO, "base_clutter_pct": 50}
    assert warned(screen(sector(5) | {"lat": 36.62, "lon": -84.2}, **on_terrain), "clutter_twice")


def test_a_bad_row_is_rejected_and_missing_input_says_what_to_give():
    result = screen(sector(5), sector(6, activity_pct=150), sector(7, preset="macro9"))
    assert result.incomplete
    assert warned(screen(sector(5, activity_pct=0.5)), "low_activity", "50")
    assert len(result.layers["base_stations"]) == 1
    with refused("bad_value", "15", "base_rows", key="preset"):
        screen(sector(5, preset=None, freq_ghz=15), freq_ghz=15)
    with refused("missing", "base_stations", key="links"):
        zonecast.screen(**HERE)
    with refused("conflict", key="base_stations"):
        screen(sector(5), power_dbw=10)


def test_an_array_of_ones_own_serves_at_15_ghz():
    own = {
        "base_rows": 16,
        "base_columns": 16,
        "base_element_gain_dbi": 5,
        "base_cell_radius_m": 200,
    }
    row = sector(3, preset=None, freq_ghz=15, height_m=10, power_dbw=10, bandwidth_mhz=100)
    keys = own | {"freq_ghz": 15, "beam_statistics": "highest", "base_beam_elevation_deg": [0, 0]}
    gain_dbi = screen(row, **keys).layers["base_stations"]["other_horizon_gain_dbi"][0]
    assert gain_dbi == pytest.approx(5 + 10 * math.log10(256), abs=0.05)


def test_outside_its_channel_a_sector_may_radiate_as_one_sub_array():
    """That gives 9.6 dBi on the horizon, which is more than four in five of the beams."""
    result = screen(sector(5, freq_ghz=8.09), unwanted_dbw_mhz="-13 dBm/MHz")
    row = result.layers["base_stations"].iloc[0]
    assert row["other_horizon_gain_dbi"] == pytest.approx(9.6, abs=0.3)
    assert row["interference_dbw_mhz"] == pytest.approx(
        -43 + row["other_horizon_gain_dbi"] - row["loss_db"]
    )


def test_sectors_that_are_seldom_on_count_only_together():
    rows = sector(2), sector(3, 90)
    assert margins(*rows, base_activity_pct=10) == pytest.approx(math.inf)  # one is on for 19 %
    result = screen(*rows, base_activity_pct=19)
    row = result.tables["screening"].iloc[0]
    assert row["margin_db"] < 0 < row["single_margin_db"] == math.inf
    assert warned(result, "idle_sectors")


def test_a_sector_that_counts_only_for_blocking_leaves_the_links_sum_as_it_is():
    links = register(*(link(away(way, 30, 45, 60), (45, 60), freq_ghz=8.2) for way in (0, 90)))
    keys = {"links": links, "blocking_dbw": 0}
    alone_db = zonecast.screen(**HERE | keys).tables["screening"][MARGINS].to_numpy()[0]
    assert margins(sector(60, freq_ghz=8.4), **keys) == pytest.approx(alone_db)


def test_sectors_that_are_seldom_active_add_up_beside_a_clear_range():
    sectors = [sector(12, way, activity_pct=15) for way in (0, 10, 20, 30)]
    keys = {"filter_rejection_db": 20, "carrier_mhz": 36, "freq_ghz": None, "bandwidth_mhz": None}
    parts = screen(*sectors, **keys, band_ghz=[8.15, 8.6]).tables["channels"]
    tuned_db = margins(*sectors, **keys, band_ghz=[parts["low_ghz"].iloc[-1], 8.6])[0]
    assert parts["margin_db"].iloc[-1] == pytest.approx(tuned_db) and tuned_db < 0
