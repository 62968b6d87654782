"""Each remedy is typed into a new study: it must leave the margin that it states, and be least."""

import math

import numpy as np
import pandas as pd
import pytest

import zonecast
from support import EXAMPLES, warned

PLACE = {"lat": 45, "lon": 60, "zone": "A2", "gain_dbi": 50, "height_m": 10}
BAND = {"freq_ghz": 4, "bandwidth_mhz": 36, "criterion": "-160 dBW/MHz at 20 %"}
STATION = PLACE | BAND | {"delta_n": 45, "n0": 320, "min_elevation_deg": 10}
NORTH = {
    "name": "North", "tx_lat": 45.1, "tx_lon": 60, "rx_lat": 45.1, "rx_lon": 60.2,
    "bandwidth_mhz": 28, "power_dbw": -5, "tx_gain_dbi": 40, "rx_gain_dbi": 40, "tx_height_m": 30,
    "rx_height_m": 30, "freq_ghz": 4.005,
}  # fmt: skip
WEST = NORTH | {"name": "West", "tx_lat": 44.97, "tx_lon": 59.85, "rx_lat": 45.2, "rx_lon": 59.85}
WEST |= {"freq_ghz": 3.99}
QUIET = NORTH | {"name": "Quiet", "tx_lon": 60.1, "power_dbw": -40}
LINKS = [NORTH, WEST, QUIET]
SIDES = ["from_azimuth_deg", "to_azimuth_deg", "distance_m"]
WALL = {"from_azimuth_deg": 340, "to_azimuth_deg": 20, "distance_m": 40, "height_m": 10}
HILLS = {
    "lat": 36.6, "lon": -84.215, "dem": EXAMPLES / "screening/jacksboro.tif", "zone": None,
    "min_elevation_deg": 15,
    "links": [NORTH | {"tx_lat": 36.645, "tx_lon": -84.1758, "rx_lat": 36.6, "rx_lon": -84.1}],
}  # fmt: skip
SCENES = {
    "tracking": {},
    "arc": {"min_elevation_deg": None, "arc_lon": [-15, 60], "criterion": "-168 dBW/MHz at 20 %"},
    "mask": {"elevation_mask": [{"azimuth_deg": 0, "elevation_deg": 12}]},
    "shielded": {"shields": [WALL], "criterion": "-165 dBW/MHz at 20 %"},
    "tunable": {"freq_ghz": None, "bandwidth_mhz": None, "band_ghz": [3.9, 4.1], "carrier_mhz": 9},
    "adjacent": {"unwanted_dbw_mhz": -42, "filter_rejection_db": 30},
    "transmitting": {"power_dbw_hz": -75},
    "plateau": {"ground_m": 300, "criterion": None},
    "hills": HILLS,
}


def with_remedy(keys, row, less=0.0):
    """The keys as a user would change them. `less` falls short of the remedy."""
    value = row["value"] - less

    def link_with(**changes):
        return [link | changes if link["name"] == row["link"] else link for link in keys["links"]]

    if row["remedy"] == "power" and keys.get("power_dbw_hz"):
        return keys | {"power_dbw_hz": keys["power_dbw_hz"] - value}
    if row["remedy"] == "power":
        (own,) = (link for link in keys["links"] if link["name"] == row["link"])
        return keys | {"links": link_with(power_dbw=own["power_dbw"] - value)}
    if row["remedy"] == "channel":
        return keys | {"links": link_with(freq_ghz=value)}
    if row["remedy"] == "shield":
        wall = {name: row[name] for name in SIDES} | {"height_m": value}
        return keys | {"shields": [*keys.get("shields", []), wall]}
    if keys.get("arc_lon"):
        return keys | {"elevation_mask": [{"azimuth_deg": 0, "elevation_deg": value}]}
    return keys | {"min_elevation_deg": value}


def margin_db(keys, link):
    return zonecast.screen(**keys).layers["links"].set_index("link")["margin_db"][link]


def whole_db(keys):
    return zonecast.screen(**keys).tables["screening"]["margin_db"][0]


def remedies(**keys):
    table = zonecast.screen(**STATION | {"links": LINKS} | keys, remedies=True).tables["remedies"]
    return table.set_index(["link", "remedy"])


@pytest.mark.parametrize("scene", SCENES)
def test_each_remedy_leaves_its_margin_and_a_little_less_of_it_fails(scene):
    keys = STATION | {"links": LINKS} | SCENES[scene]
    result = zonecast.screen(**keys, remedies=True)
    table, cases = result.tables["remedies"], result.tables["cases"]
    failing = cases["link"][cases["margin_db"] < 0].tolist()
    assert table["link"].tolist() == np.repeat(failing, 4).tolist()
    assert table["note"][table["value"].isna()].notna().all()
    found = table.dropna(subset="value")
    assert found["remedy"].nunique() >= 3
    for row in found.to_dict("records"):
        assert row["margin_db"] >= 0
        again_db = margin_db(with_remedy(keys, row), row["link"])
        assert again_db == pytest.approx(row["margin_db"], abs=0.005), row
        if row["remedy"] != "channel":
            less = 0.011 if row["remedy"] == "power" else 0.1
            assert margin_db(with_remedy(keys, row, less), row["link"]) < 0, row


def test_remedies_by_hand():
    table, before_db = remedies(), margin_db(STATION | {"links": LINKS}, "North")
    assert table["value"]["North", "power"] == pytest.approx(-before_db, abs=0.011)
    assert table["value"]["North", "channel"] == 4.018 + 0.014
    assert table["value"]["West", "channel"] == pytest.approx(3.982 - 0.014)
    # The sidelobes fall as 25 lg φ, and the path is level to 0.1°.
    expected_deg = 10 * 10 ** (-before_db / 25)
    assert table["value"]["North", "elevation"] == pytest.approx(expected_deg, abs=0.25)
    assert table["unit"]["North"].tolist() == ["dB", "GHz", "°", "m"]


def test_where_no_remedy_would_do_the_table_says_so():
    table = remedies(min_elevation_deg=None, sat_lon=60, criterion="-190 dBW/MHz at 20 %")
    assert table["value"]["North"].isna().tolist() == [False, False, True, True]
    assert remedies(criterion="-172 dBW/MHz at 20 %", shield_limit_db=3)["value"].isna()[
        "North", "shield"
    ]
    noisy = remedies(freq_ghz=4.02, unwanted_dbw_mhz=0)
    assert noisy["value"]["North"][["power", "channel"]].isna().all()


def test_a_remedy_that_blocks_the_beam_says_so_as_the_study_with_it_would():
    link = NORTH | {"tx_lat": 44.9, "rx_lat": 44.9}
    keys = STATION | {"links": [link], "min_elevation_deg": 0.5, "pattern": "omni", "gain_dbi": 0}
    for lowest_deg, blocks in ((0.5, True), (10, False)):
        keys |= {"min_elevation_deg": lowest_deg, "criterion": "-170 dBW/MHz at 20 %"}
        result = zonecast.screen(**keys, remedies=True)
        (row,) = result.tables["remedies"].query("remedy == 'shield'").to_dict("records")
        assert warned(result, "remedy_blocks_beam") == blocks
        assert warned(zonecast.screen(**with_remedy(keys, row)), "shield_blocks_beam") == blocks


def test_the_sum_is_checked_with_every_link_s_remedy_of_one_kind():
    keys = STATION | {"links": LINKS}
    result = zonecast.screen(**keys, remedies=True)
    for _, rows in result.tables["remedies"].dropna(subset="value").groupby("remedy"):
        changed = keys
        for row in rows.sort_values("value").to_dict("records"):
            changed = with_remedy(changed, row)
        assert rows["aggregate_margin_db"].tolist() == pytest.approx(
            [whole_db(changed)] * len(rows), abs=0.005
        )
    # Two links that each just pass are 3 dB too much together.
    power = result.tables["remedies"].iloc[0]
    assert power["aggregate_margin_db"] == pytest.approx(-3, abs=0.05)
    assert warned(result, "remedies_leave_sum")


def test_where_only_the_sum_fails_there_is_a_remedy_for_all_links_together():
    weak = NORTH | {"power_dbw": -5 + margin_db(STATION | {"links": [NORTH]}, "North") - 1}
    keys = STATION | {"links": [weak, weak | {"name": "Twin", "tx_lon": 60.001}]}
    result = zonecast.screen(**keys, remedies=True)
    assert result.tables["remedies"].empty
    power, elevation = result.tables["joint_remedies"].to_dict("records")
    assert power["value"] == pytest.approx(10 * math.log10(2) - 1, abs=0.03)
    assert whole_db(with_remedy(keys, elevation)) == pytest.approx(elevation["margin_db"])
    assert whole_db(with_remedy(keys, elevation, 0.1)) < 0 <= elevation["margin_db"]


def test_a_site_that_passes_needs_none_and_without_the_key_there_is_no_table(tmp_path):
    result = zonecast.screen(**STATION, links=[QUIET], remedies=True)
    assert result.tables["remedies"].empty
    assert result.tables["joint_remedies"].empty
    result.save(tmp_path, ["csv"])
    assert "remedies" not in zonecast.screen(**STATION, links=LINKS).tables
    apart = zonecast.screen(**STATION, links=[NORTH | {"freq_ghz": 7}], remedies=True)
    assert apart.tables["remedies"].empty


@pytest.mark.thorough
def test_a_sector_s_remedies_leave_their_margins():
    sector = {"name": "S", "lat": 45.1, "lon": 60, "height_m": 25, "azimuth_deg": 150}
    sector |= {"freq_ghz": 4, "bandwidth_mhz": 20, "power_dbw": -25}
    result = zonecast.screen(**STATION, base_stations=[sector], remedies=True)
    rows = result.tables["remedies"].set_index("remedy", drop=False).to_dict("index")
    changes = {"power": {"power_dbw": -25 - rows["power"]["value"]}, "elevation": {}, "shield": {}}
    for remedy, change in changes.items():
        keys = STATION if change else with_remedy(STATION, rows[remedy])
        again = zonecast.screen(**keys, base_stations=[sector | change])
        assert again.tables["cases"]["margin_db"][0] == pytest.approx(
            rows[remedy]["margin_db"], abs=0.005
        )


@pytest.mark.parametrize("existing", [None, [QUIET | {"name": "Old", "power_dbw": -23}]])
def test_an_application_s_power_and_channel_clear_every_station(existing):
    stations = [
        {"name": "A", "lat": 45, "lon": 60, "low_ghz": 3.98, "high_ghz": 4.02},
        {"name": "B", "lat": 45.19, "lon": 60, "low_ghz": 4.0, "high_ghz": 4.1},
        {"name": "Far", "lat": 48, "lon": 60, "low_ghz": 3.7, "high_ghz": 4.2},
    ]
    keys = {
        k: v for k, v in STATION.items() if k not in ("lat", "lon", "freq_ghz", "bandwidth_mhz")
    }
    keys |= {"stations": stations, "links": [NORTH, QUIET], "existing": existing}
    table = zonecast.licensing(**keys, remedies=True).tables["remedies"]
    assert table["link"].eq("North").all()
    assert table["station"].fillna("").tolist() == ["", "", "A", "B", "A", "B"]
    assert table["value"][1] == pytest.approx(3.98 - 0.014)  # above, B is in the way
    for row in table.dropna(subset="value").to_dict("records"):
        again = zonecast.licensing(**with_remedy(keys, row)).tables
        if pd.isna(row["station"]):
            again_db = again["decisions"]["margin_db"][0]
        else:
            again_db = again["conflicts"].set_index(["link", "station"])["margin_db"]
            again_db = again_db["North", row["station"]]
        assert row["margin_db"] >= 0
        assert min(again_db, 40) == pytest.approx(min(row["margin_db"], 40), abs=0.005), row


def test_an_application_s_power_does_nothing_against_an_uplink():
    result = zonecast.licensing(**STATION, power_dbw_hz=-75, links=[NORTH], remedies=True)
    assert result.tables["remedies"]["value"][:2].isna().tolist() == [True, False]


@pytest.mark.thorough
def test_a_dossier_has_the_remedies_of_screen_and_moves_no_link_into_another_emission():
    keys = {k: v for k, v in STATION.items() if k not in ("freq_ghz", "bandwidth_mhz")}
    emissions = [
        {"name": "Low", "direction": "receive", "low_ghz": 3.982, "high_ghz": 4.018},
        {"name": "High", "direction": "receive", "low_ghz": 4.03, "high_ghz": 4.2},
    ]
    wall = {"shields": [WALL], "elevation_mask": [{"azimuth_deg": 0, "elevation_deg": 11}]}
    site = keys | wall | {"links": [NORTH, WEST], "remedies": True}
    dossier = zonecast.dossier(**site, service="fss", emissions=emissions)
    table = dossier.tables["remedies"].set_index(["link", "remedy"])
    alone = zonecast.screen(**site, band_ghz=[3.982, 4.018]).tables["remedies"]
    alone = alone.set_index(["link", "remedy"])
    assert table["emission"].eq("Low").all()
    assert table["value"]["North", "channel"] == pytest.approx(3.982 - 0.014)
    same = alone.index.drop([("North", "channel")])
    pd.testing.assert_series_equal(table["value"][same], alone["value"][same])
    contour = zonecast.contour(
        **PLACE, **wall, min_elevation_deg=10, service="fss", band_ghz=[3.982, 4.018]
    )
    low = dossier.tables["azimuths"].query("emission == 'Low'")
    assert low["distance_km"].tolist() == contour.tables["azimuths"]["distance_km"].tolist()
