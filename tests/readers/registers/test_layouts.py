"""Registers as they are published and kept. Every row is made up."""

# ruff: noqa: E501  a file is easiest to check with its header on one line

import shutil
from pathlib import Path

import pandas as pd
import pytest

import zonecast
from support import warned
from zonecast.base.errors import InputError

SAVED = Path(__file__).parent / "saved"
ENDS = {"tx_lat": 52, "tx_lon": -1, "rx_lat": 52.1, "rx_lon": -1.2}


def assert_links(result, *expected):
    links = result.layers["links"]
    found = [
        link[list(own)].to_dict() for (_, link), own in zip(links.iterrows(), expected, strict=True)
    ]
    assert found == [pytest.approx(own) for own in expected]


@pytest.fixture
def links(tmp_path):
    def reading(content, **keys):
        (tmp_path / "links.csv").write_text(content, "utf-8")
        return zonecast.links(links=tmp_path / "links.csv", **keys)

    return reading


@pytest.mark.parametrize(
    ("file", "keys", "expected"),
    [
        ("unit-column.csv", {}, [{"bandwidth_mhz": 3.5}]),
        ("erp.csv", {}, [{"eirp_dbw": 37.15}]),
        ("erp.csv", {"columns": "eirp_dbw=ERP (dBW)"}, [{"eirp_dbw": 37.15}]),
        (
            "feet.csv", {"columns": "tx_height_m=Hauteur (pieds), rx_height_m=高度（英尺）"},
            [{"tx_height_m": 30.48, "rx_height_m": 30.48}],
        ),
        (
            "russian.csv", {"columns": "tx_lat=Ш1,tx_lon=Д1,rx_lat=Ш2,rx_lon=Д2"},
            [{"link": "А", "tx_lat": 55.55, "rx_lon": 37.84, "freq_ghz": 8.3, "power_dbw": 0}],
        ),
        ("russian.csv", {"columns": "tx_lat=2,tx_lon=3,rx_lat=4,rx_lon=5"}, [{"freq_ghz": 8.3}]),
        ("receiver-rows.csv", {"pair_by": "Licence Number"}, [{"link": "1/1", **ENDS}]),
        (
            "canada.csv", {},
            [{"link": "010000001-001", "freq_ghz": 7.5, "bandwidth_mhz": 30, "tx_gain_dbi": 38,
              "eirp_dbw": 37.15, "tx_lon": -75.1, "rx_lat": 45.2}],
        ),
        ("uls-with-bar", {}, [{"tx_lat": 34, "tx_lon": -117, "rx_lat": 34.166667, "rx_lon": -117}]),
        ("two-folders.kml", {}, [{"link": "L0", "folder": "Op0"}, {"link": "L1", "tx_lon": 21}]),
        ("far-formatting.xlsx", {}, [{"freq_ghz": ghz} for ghz in (8.335, 7.6625, 8.335)]),
        ("fiji-links.csv", {"area": SAVED / "fiji.geojson"}, [{"inside": True}, {"inside": False}]),
    ],
)  # fmt: skip
def test_saved_files_give_what_they_show(file, keys, expected):
    result = zonecast.links(links=SAVED / file, **keys)
    assert_links(result, *expected)
    assert not result.incomplete


@pytest.mark.parametrize(
    "content",
    [
        "Transmitter,,Receiver,\nLat,Lon,Lat,Lon\n52,-1,52.1,-1.2",
        "Name,Site A,,Site B,\n,Latitude,Longitude,Latitude,Longitude\nx,52,-1,52.1,-1.2",
        "Latitude,,Longitude,\nTx,Rx,Tx,Rx\n52,52.1,-1,-1.2",
        "Tx,,,,Rx,,,\nLat,,Lon,,Lat,,Lon,\ndeg,min,deg,min,deg,min,deg,min\n52,0,-1,0,52,6,-1,12",
        "Lat A,N/S,Lon A,E/W,Lat B,N/S,Lon B,E/W\n52,N,1,W,52.1,N,1.2,W",
        "Lat A,Lon A,Lat B,Lon B,E/W\n52,1,52.1,1.2,W",
        "Lat A,Lon A,Lat B,Lon B,E/W B,E/W A\n52,1,52.1,1.2,W,W",
        "Lat A,Lon A,Lat B,Lon B,Direction\n52.1,-1.2,52,-1,B->A",
        "发射站纬度,发射站经度,接收站纬度,接收站经度\n52,-1,52.1,-1.2",
        "A站纬度,A站经度,B站纬度,B站经度\n52,-1,52.1,-1.2",
        "Широта передатчика;Долгота передатчика;Широта приёмника;Долгота приёмника\n52;-1;52,1;-1,2",
        "Широта А;Долгота А;Широта Б;Долгота Б\n52;-1;52,1;-1,2",
        "Breite Sender;Länge Sender;Breite Empfänger;Länge Empfänger;Länge (km)\n52;-1;52,1;-1,2;18",
        "Latitude émetteur;Longitude émetteur;Latitude récepteur;Longitude récepteur\n52;-1;52,1;-1,2",
        "Latitud del transmisor,Longitud del transmisor,Latitud del receptor,Longitud del receptor,"
        "Longitud\n52,-1,52.1,-1.2,18",
        "Tx easting,Tx northing,Rx easting,Rx northing,Zone\n637294.37,5762926.81,623289.19,5773686.06,30U",
        "Tx position,Rx position\n52N 1W,52.1N 1.2W",
    ],
)  # fmt: skip
def test_every_layout_of_the_ends_gives_the_same_link(links, content):
    link = links(content).layers["links"].iloc[0]
    assert link[list(ENDS)].to_dict() == pytest.approx(ENDS, abs=2e-4)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("E.R.P. (W)", "1000"), ("ERP,Unit", "1,kW"), ("Power (dBW ERP)", "30"),
        ("Max radiated power ERP (dBm)", "60"), ("ERP (dBW),EIRP (dBW)", "1,32.15"),
        ("Power (dBW),Power type", "30,ERP"), ("Power,Power unit", "32.15,dBW EIRP"),
        ("ERP (dBW),ERP type", "32.15,EIRP"), ("ЭИМ (дБВт)", "30"), ("PIRE (dBm)", "62.15"),
        ("PAR (W)", "1000"), ("EIRP (dBW),Reference antenna", "30,dipole"), ("Effective radiated power (dBW)", "30"),
    ],
)  # fmt: skip
def test_an_erp_is_2_15_db_below_its_eirp(links, headings, cells):
    result = links(f"{','.join(ENDS)},{headings}\n52,-1,52.1,-1.2,{cells}")
    assert_links(result, {"eirp_dbw": 32.15})


def test_one_unit_column_serves_both_ends(links):
    result = links(f"{','.join(ENDS)},Tx height,Rx height,Height unit\n52,-1,52.1,-1.2,100,50,ft")
    assert_links(result, {"tx_height_m": 30.48, "rx_height_m": 15.24})


def test_a_link_is_named_by_its_licence_and_not_its_antenna_or_else_by_its_row(links):
    result = links(
        f"Antenna name,License No,{','.join(ENDS)}\nD,7/1,52,-1,52.1,-1.2\n\nD,,52,-1,52,-2"
    )
    assert result.layers["links"]["link"].tolist() == ["7/1", "4"]


def test_a_first_end_that_receives_is_not_taken_to_transmit(links):
    with pytest.raises(InputError, match="says that it receives"):
        links("Lat A,Lon A,Lat B,Lon B,Tx/Rx\n52,-1,52.1,-1.2,R")


@pytest.mark.parametrize(
    ("headings", "sends", "hears"),
    [
        ("Mode", "Transmit", "Receive"), ("收发", "发", "收"), ("Sens", "E", "R"), ("S/E", "S", "E"),
        ("Betrieb", "Senden", "Empfangen"), ("Transmits", "yes", "no"), ("Receive only", "N", "Y"),
        ("Tx freq (GHz),Rx freq (GHz)", "7,", ",7"),
    ],
)  # fmt: skip
def test_a_station_that_only_receives_is_no_transmitter(links, headings, sends, hears):
    result = links(f"Hop,Lat,Lon,{headings}\n1,52.1,-1.2,{hears}\n1,52,-1,{sends}", pair_by="Hop")
    assert_links(result, ENDS)
    assert not result.incomplete


def test_frequencies_pair_the_stations_of_a_licence_with_several_hops(links):
    result = links(
        "Permit,Use,Lat,Lon,freq_ghz,Gain,Power (W)\n"
        "1,TX,50,0,7,30,1\n1,RX,50,0.1,7,31,0\n1,TX,50,0.1,8,32,1\n1,RX,50,0.2,8,33,0\n"
        "1,RX,50,0.3,8,34,0\n1,RX,50,0.3,9,35,0\n",
        pair_by="Permit",
    )
    hops = (0, 0.1, 30, 31), (0.1, 0.2, 32, 33), (0.1, 0.3, 32, 34)
    names = "tx_lon", "rx_lon", "tx_gain_dbi", "rx_gain_dbi"
    assert_links(result, *(dict(zip(names, hop, strict=True)) for hop in hops))
    assert result.tables["rejected"]["row"].tolist() == [7] and "3 links" in result.readings[0]


def table(headings, *rows):
    return pd.DataFrame(rows, dtype=object).reindex(columns=headings.split(",")).to_csv(index=False)


def ofcom(role, lat_min, lon_min, gain, **more):
    return {
        "Licence Number": "1/1", "SID_LAT_N_S": "N", "SID_LAT_DEG": 52, "SID_LAT_MIN": lat_min,
        "SID_LAT_SEC": 0, "SID_LONG_E_W": "W", "SID_LONG_DEG": 1, "SID_LONG_MIN": lon_min,
        "SID_LONG_SEC": 0, "Station Type": role, "Antenna ERP": 35, "Antenna Gain": gain,
        "Antenna Height": 20, "Antenna Name": "Dish", "Antenna AZIMUTH": 310, "Feeding Loss": 1,
        "Product Description": "Fixed Links", "Frequency (Hz)": 7_500_000_000, "Frequency": 7500,
        "Frequency Type": "MHz", "Channel Width (Hz)": 28_000_000, "Channel Width": 28_000,
        "Channel Width type": "kHz", "Height Above Sea Level": 90, "Height above sea level": 90,
        "Antenna ERP Unit": "dBW", "Antenna ERP Type": "ERP", "Antenna ERP type": "dBW",
        "Latitude(Deg)": 52 + lat_min / 60, "Longitude(Deg)": -1 - lon_min / 60,
        "Lic No": "1/1", "Latitiude": 52 + lat_min / 60, "Longitude": -1 - lon_min / 60,
        "TX/Rx": role, "Freq": 7_500_000_000, "Channel_Width": 28_000_000, "Height": 90, "Gain": gain,
        "Max Radiated Power ERP": 35, "Product": "Fixed Links", "Ant Feeding Loss": 1,
    } | more  # fmt: skip


_SID = "SID_LAT_N_S,SID_LAT_DEG,SID_LAT_MIN,SID_LAT_SEC,SID_LONG_E_W,SID_LONG_DEG,SID_LONG_MIN,SID_LONG_SEC"
_ANTENNA = (
    "Antenna Type,Antenna Gain,Antenna AZIMUTH,Horizontal Elements,Antenna Height,Antenna Location,"
    "Antenna Direction,Antenna Elevation,Antenna Polarisation,Antenna Name,Feeding Loss,Status"
)
LINK = ENDS | {
    "freq_ghz": 7.5, "bandwidth_mhz": 28, "eirp_dbw": 37.15, "tx_gain_dbi": 38, "rx_gain_dbi": 40,
    "tx_height_m": 20, "rx_ground_m": 90, "link": "1/1",
}  # fmt: skip


@pytest.mark.parametrize(
    "headings",
    [
        f"Licence Number,{_SID},NGR,Frequency (Hz),Station Type,Channel Width (Hz),Height Above Sea "
        f"Level,Antenna ERP,Antenna ERP Unit,Antenna ERP Type,{_ANTENNA},Product Description,"
        "Latitude(Deg),Longitude(Deg)",
        f"Licence Number,{_SID},NGR,Frequency,Frequency Type,Station Type,Channel Width,Channel Width "
        f"type,Height above sea level,Antenna ERP,Antenna ERP type,{_ANTENNA},Product Description",
        "Lic No,Licensee,Product,Latitiude,Longitude,NGR,TX/Rx,Freq,Channel_Width,Height,Max Radiated "
        "Power ERP,Antenna Type,Gain,Azimuth,Antenna Height,Antenna Name,Ant Feeding Loss",
    ],
)  # fmt: skip
def test_ofcoms_three_layouts_open_with_no_mapping(links, headings):
    taxi = ofcom(
        "T", 1, 1, 0, **dict.fromkeys(["Product", "Product Description"], "Business Radio")
    )
    result = links(table(headings, ofcom("T", 0, 0, 38), taxi, ofcom("R", 6, 12, 40)))
    assert_links(result, LINK | {"rx_feeder_loss_db": 1})
    assert warned(result, "other_services") and not result.incomplete
    assert "1 link, in the United Kingdom; read as Ofcom's" in result.readings[0]


@pytest.mark.parametrize("form", ["rrl", "rrl/device_details.csv", "rrl.zip"])
def test_acmas_tables_are_joined(tmp_path, form):
    device = {
        "LICENCE_NO": "1/1", "FREQUENCY": 7_500_000_000, "BANDWIDTH": 28_000_000, "HEIGHT": 20,
        "TRANSMITTER_POWER_UNIT": "W", "EIRP_UNIT": "W", "CARRIER_FREQ": 1, "TILT": 0,
    }  # fmt: skip
    sends = {
        "DEVICE_TYPE": "T",
        "SITE_ID": 9,
        "ANTENNA_ID": 1,
        "TRANSMITTER_POWER": 1,
        "EIRP": 10**3.8,
    }
    hears = {"DEVICE_TYPE": "R", "SITE_ID": 8, "ANTENNA_ID": 2, "TRANSMITTER_POWER": 0, "EIRP": 0}
    headings = (
        "SDD_ID,LICENCE_NO,FREQUENCY,BANDWIDTH,CARRIER_FREQ,DEVICE_TYPE,TRANSMITTER_POWER,"
        "TRANSMITTER_POWER_UNIT,SITE_ID,ANTENNA_ID,POLARISATION,AZIMUTH,HEIGHT,TILT,FEEDER_LOSS,EIRP,"
        "EIRP_UNIT,CALL_SIGN,LPON_CENTER_LONGITUDE,LPON_CENTER_LATITUDE,STATION_TYPE,STATION_NAME"
    )
    (folder := tmp_path / "rrl").mkdir()
    (folder / "device_details.csv").write_text(table(headings, device | sends, device | hears))
    (folder / "antenna.csv").write_text("ANTENNA_ID,GAIN\n1,38\n2,40\n")
    (folder / "site.csv").write_text(
        "SITE_ID,LATITUDE,LONGITUDE,NAME,STATE,ELEVATION\n8,-33.1,148,Far,NSW,90\n9,-33,148,Near,NSW,80\n"
    )
    shutil.make_archive(folder, "zip", folder)
    place = {"tx_lat": -33, "rx_lat": -33.1, "tx_lon": 148, "rx_lon": 148, "rx_site": "Far"}
    assert_links(
        zonecast.links(links=tmp_path / form), LINK | place | {"eirp_dbw": 38, "power_dbw": 0}
    )


def test_ukes_workbook_opens_with_no_mapping(tmp_path):
    row = {
        "L.p.": 1, "Dl_geo_Tx": "21E00'36.0''", "Sz_geo_Tx": "52N15'00.0''", "H_t_Tx [m npm]": 80,
        "Miejscowość Tx": "Łódź", "Dl_geo_Rx": "21E06'00.0''", "Sz_geo_Rx": "52N12'00.0''",
        "H_t_Rx [m npm]": 90, "f [GHz]": 7.5, "Szer_kan [MHz]": 28, "Polaryzacja": "V",
        "EIRP [dBm]": 67.15, "Liczba_szum_Rx [dB]": 3, "Tłum_ATPC [dB]": 10, "Zysk_ant_Tx [dBi]": 38,
        "H_ant_Tx [m npt]": 20, "Zysk_ant_Rx [dBi]": 40, "H_ant_Rx [m npt]": 25, "Nr_pozw/dec": "1/1",
    }  # fmt: skip
    pd.DataFrame([row]).to_excel(tmp_path / "uke.xlsx", index=False)
    place = {"tx_lat": 52.25, "tx_lon": 21.01, "rx_lat": 52.2, "rx_lon": 21.1, "tx_site": "Łódź"}
    assert_links(zonecast.links(links=tmp_path / "uke.xlsx"), LINK | place)


def test_a_headless_registers_rows_are_numbered_as_an_editor_does(tmp_path):
    lines = (SAVED / "canada.csv").read_text().splitlines()
    (folder := tmp_path / "tafl").mkdir()
    stray = lines[0].replace("010000001", "2").replace('"38"', '"38, or so"')
    (folder / "tafl.csv").write_text("\n".join(["Made up", stray, *lines]), "utf-8-sig")
    result = zonecast.links(links=shutil.make_archive(folder, "zip", folder))
    assert len(result.layers["links"]) == 1 and result.tables["rejected"]["row"].tolist() == [2]


def test_a_bar_in_an_fcc_antennas_model_moves_no_figure(tmp_path):
    folder = Path(shutil.copytree(SAVED / "uls-with-bar", tmp_path / "uls"))
    record = "AN|1|||WAAA000||1|{}||T||20|Maker|{}|0.5|V|1.4|{}|22.3||||||||||||||1|||\n"
    (folder / "AN.dat").write_text(record.format(1, "A|B", 43.1) + record.format(2, "C", 40))
    assert_links(zonecast.links(links=folder), {"tx_gain_dbi": 43.1, "rx_gain_dbi": 40})


def test_a_column_that_names_no_end_serves_each_end_without_its_own(links):
    head = "Lat A,Lon A,Lat B,Lon B,Gain B (dBi),Gain (dBi),Height (ft)\n"
    result = links(head + "52,-1,52.1,-1.2,30,38,200\n53,-1,53.1,-1.2,30,,100")
    both = {"tx_height_m": 60.96, "rx_height_m": 60.96}
    assert_links(result, both | {"tx_gain_dbi": 38, "rx_gain_dbi": 30}, {"rx_height_m": 30.48})
    assert warned(result, "end_assumed", "tx_height_m", "rx_height_m")
    assert_links(links(head + "52,-1,52.1,-1.2,30,38,2000"), {"tx_height_m": 30})


def test_a_german_register_marks_its_senders_with_s(links):
    text = "Nr;Betriebsart;Breite;Länge\n1;E;52,1;-1,2\n1;S;52;-1"
    assert_links(links(text, pair_by="Nr"), ENDS)
