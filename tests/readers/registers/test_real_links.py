"""Links as registers really hold them: two-way, with diversity, and among other services."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zonecast
from support import warned
from zonecast.readers.registers import layouts

SAVED = Path(__file__).parents[1] / "saved"
STATION = {
    "lat": 45, "lon": 60, "zone": "A2", "freq_ghz": 4, "bandwidth_mhz": 28, "diameter_m": 9,
    "sat_lon": 60, "criterion": "i_over_n", "noise_temp_k": 100,
}  # fmt: skip
RADIO = {"freq_ghz": 4, "bandwidth_mhz": 28, "power_dbw": 10, "Gain (dBi)": 40}
AWAY = {"Lat A": 45.36, "Lon A": 60, "Lat B": 45.54, "Lon B": 60} | RADIO
TOWARD = AWAY | {"Lat A": 45.54, "Lat B": 45.36}
CANADA = STATION | {"lat": 50.6, "lon": -100, "sat_lon": -100, "freq_ghz": 3.95}


def margin_db(station=STATION, **keys):
    return zonecast.screen(**station, **keys).tables["screening"]["margin_db"][0]


def links(source, *columns, **keys):
    return zonecast.links(links=source, **keys).layers["links"][list(columns)].to_numpy().tolist()


def test_a_direction_exchanges_the_ends_and_not_what_is_headed_tx_and_rx():
    masts = {"Tx height (m)": 120, "Rx height (m)": 20}
    turned = margin_db(links=[AWAY | masts | {"Direction": "B-A"}])
    assert turned == margin_db(links=[TOWARD | masts]) == pytest.approx(-33.9, abs=0.1)
    ends = {"Height A (m)": 120, "Height B (m)": 20, "Site A": "x", "Direction": "B to A"}
    assert links([AWAY | ends], "tx_height_m", "rx_height_m", "rx_site") == [[20, 120, "x"]]


@pytest.mark.parametrize(
    "more",
    [
        {"Direction": "Both"}, {"Direction": "duplex"}, {"Direction": "A<->B"}, {"Duplex": "yes"},
        {"Tx/Rx": "TX/RX"}, {"freq_ghz": 4.2, "Return frequency (MHz)": 4000},
        {"freq_ghz": 4.2, "Rx frequency (GHz)": 4}, {"freq_ghz": 4.2, "Frequency B-A (GHz)": 4},
    ],
)  # fmt: skip
def test_a_two_way_link_interferes_from_both_ends(more):
    assert margin_db(links=[AWAY | more]) == pytest.approx(margin_db(links=[TOWARD]), abs=0.1)


def test_each_way_has_its_own_frequency_and_power():
    row = {k: v for k, v in AWAY.items() if k not in ("freq_ghz", "power_dbw")}
    row |= {"Freq A-B (GHz)": 7, "Freq B-A (GHz)": 8, "Power A (dBW)": 1, "Power B (dBW)": 2}
    found = links([row], "link", "tx_lat", "freq_ghz", "power_dbw")
    assert found == [["1", 45.36, 7, 1], ["1 (return)", 45.54, 8, 2]]


def test_the_way_back_is_not_added_twice():
    duplex = {"Direction": "duplex"}
    assert links([AWAY | duplex, TOWARD | duplex | {"freq_ghz": 4.2}], "freq_ghz") == [[4], [4.2]]
    assert links([AWAY | {"Rx frequency (GHz)": 4}], "freq_ghz") == [[4]]
    again = zonecast.links(links=[AWAY | duplex]).layers["links"]
    assert links(again, "tx_lat") == [[45.36], [45.54]]


def test_each_rows_direction_is_its_own():
    assert links(SAVED / "direction-both.csv", "tx_lat") == [[40.45], [40.6], [41.6]]
    assert links(SAVED / "direction-arrow.csv", "tx_lat") == [[40.6], [41.45]]
    result = zonecast.links(
        links=[
            AWAY | {"Direction": way, "freq_ghz": ghz}
            for way, ghz in (("both", 4), ("?!", 5), ("B-A", 6))
        ]
    )
    assert result.layers["links"]["tx_lat"].tolist() == [45.36, 45.54, 45.54]
    assert result.tables["rejected"]["row"].tolist() == [2]
    assert links([AWAY | {"Direction": "NE"}], "tx_lat", "Direction") == [[45.36, "NE"]]
    assert links([AWAY | {"Direction": 21}], "tx_lat") == [[45.36]]


def test_a_transmitter_counts_once_and_every_receiver_is_protected():
    one, diverse = SAVED / "tafl-one.csv", SAVED / "tafl-diversity.csv"
    assert margin_db(CANADA, links=diverse) == margin_db(CANADA, links=one)
    assert links(SAVED / "tafl-two-polarisations.csv", "polarization") == [["H"], ["V"]]
    sending = zonecast.screen(**CANADA, links=diverse, direction="transmit", power_dbw_hz=-50)
    assert sorted(sending.layers["links"]["rx_height_m"]) == [40, 50]


def test_a_hub_counts_once_with_its_worst_aim():
    def rows(*receivers):
        ends = [("T", 45.54, 60), *(("R", *place) for place in receivers)]
        return [{"Hop": 1, "Role": role, "lat": y, "lon": x} | RADIO for role, y, x in ends]

    hub = margin_db(links=rows((45.54, 60.2), (45.36, 60), (45.3, 60.001)), pair_by="Hop")
    assert hub == margin_db(links=rows((45.36, 60)), pair_by="Hop")


@pytest.mark.parametrize(
    "columns", ["height_m=Up", "tx_height_m=Up, rx_height_m=Up", "tx_height_m=9, rx_height_m=9"]
)
def test_one_column_gives_the_height_of_both_ends(columns):
    row = AWAY | {"Up": 45}
    assert links([row], "tx_height_m", "rx_height_m", columns=columns) == [[45, 45]]


def test_masts_as_tall_as_mountains_draw_a_warning():
    assert warned(zonecast.links(links=SAVED / "tall-links.csv"), "implausible_value", "1250")


@pytest.mark.parametrize("sifted_from", [0, 10**9])
def test_australias_base_stations_are_no_hops(monkeypatch, sifted_from):
    monkeypatch.setattr(layouts, "_SIFTED_FROM_BYTES", sifted_from)
    result = zonecast.links(links=SAVED / "acma-blank-class")
    assert result.layers["links"][["row", "tx_lat", "rx_lat"]].to_numpy().tolist() == [
        [2, -33, -33.1]
    ]
    assert warned(result, "other_services", "5") and not result.incomplete


def test_australias_rows_name_their_far_ends(tmp_path):
    for name in ("site.csv", "antenna.csv"):
        (tmp_path / name).write_text((SAVED / "acma-blank-class" / name).read_text())
    (tmp_path / "device_details.csv").write_text(
        "LICENCE_NO,FREQUENCY,DEVICE_TYPE,SITE_ID,ANTENNA_ID,EFL_ID,RELATED_EFL_ID\n"
        "1,7500000000,T,1,1,11,14\n1,7500000000,T,2,1,12,\n"
        "1,7500000000,R,3,1,13,12\n1,7500000000,R,4,1,14,11\n"
    )
    assert links(tmp_path, "tx_site", "rx_site") == [["A", "D"], ["B", "C"]]


def test_polands_download_is_screened_with_a_stated_gain():
    station = STATION | {"lat": 52, "lon": 21, "sat_lon": 20, "freq_ghz": 7.5}
    assumed = zonecast.screen(**station, links=SAVED / "uke.zip")
    assert warned(assumed, "gain_assumed", "0.6") and not assumed.incomplete
    given = zonecast.screen(**station, links=SAVED / "uke-28-columns.xlsx", fs_gain_dbi=38)
    assert given.layers["links"]["power_dbw"].tolist() == pytest.approx([-1, -8])
    assert not warned(given, "gain_assumed")


def test_canadas_line_losses_come_off_the_power(reference):
    file = reference / "links" / "tafl-six-hops.csv"
    rows = pd.read_csv(file, header=None, encoding="utf-8-sig")[::2]
    result = zonecast.links(links=file)
    at_antenna_dbw = 10 * np.log10(rows[15]) - rows[16]
    assert result.layers["links"]["power_dbw"].tolist() == pytest.approx(at_antenna_dbw.tolist())
    assert not warned(result, "eirp_disagrees")


def test_sectors_of_other_bands_need_no_preset():
    station = {
        "lat": 50.36, "lon": 20, "diameter_m": 9, "sat_lon": 10, "freq_ghz": 3.7,
        "bandwidth_mhz": 100, "noise_temp_k": 90, "criterion": "i_over_n",
    }  # fmt: skip
    sectors = pd.read_csv(SAVED / "sectors-many-bands.csv")
    result = zonecast.screen(**station, base_stations=sectors)
    assert result.layers["base_stations"]["verdict"].tolist() == ["no overlap", "no overlap", "met"]
    assert not result.incomplete and not warned(result, "base_preset_band")
    assert result.tables["screening"]["margin_db"][0] == margin_db(
        station, base_stations=sectors[2:]
    )
    assert not zonecast.screen(**station, base_stations=sectors[:2]).incomplete
    strongest = margin_db(station, base_stations=SAVED / "sectors-max-power.csv")
    assert strongest == margin_db(station, base_stations=SAVED / "sectors-max-power-right.csv")
