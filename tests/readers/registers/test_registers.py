import json
import shutil
import zipfile
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import zonecast
from support import refused, warned
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.readers.registers.fcc import parse_fcc
from zonecast.readers.registers.hcm import parse_hcm
from zonecast.readers.registers.records import necessary_bandwidth


def test_raw_fcc_paths_match_the_fccs_lengths_and_azimuths(reference):
    folder = reference / "links" / "fcc_uls"
    result = zonecast.links(links=folder)
    links = result.layers["links"]
    links = links.set_index(links["link"].str.partition(",")[0])
    segments, antennas = (
        pd.read_csv(folder / f"{t}.dat", sep="|", header=None) for t in ("SG", "AN")
    )
    listed_km = segments.set_index(segments[4] + " path " + segments[6].astype(str))[12]
    assert set(links.index) == set(listed_km.index[listed_km > 0])
    assert np.abs(links["length_km"] - listed_km[links.index].to_numpy()).max() < 0.001
    assert len(result.tables["rejected"]) == (listed_km == 0).sum() == 2

    sending = antennas[antennas[9] == "T"]
    azimuths = sending.set_index(sending[4] + " path " + sending[32].astype(str))[18]
    assert np.abs(links["azimuth_deg"] - azimuths[links.index].to_numpy()).max() < 0.15
    first = links.loc["KMW61 path 1"]
    assert (first.freq_ghz, first.bandwidth_mhz, first.eirp_dbw) == (5.9897, 30, 40.5)
    assert (first.tx_gain_dbi, first.rx_height_m, first.rx_ground_m) == (43.1, 21.3, 1376.8)
    # Seven modulations on one frequency are one link, at the highest power.
    assert links.loc["WQTL768 path 1", "eirp_dbw"] == 31.4


def test_joined_fcc_paths_match_the_fccs_lengths(reference):
    cases = json.loads((reference / "links" / "fcc_uls_segments.json").read_text())["cases"]
    frame = pd.json_normalize(cases, sep="_")
    kept = frame.filter(regex="^(tx|rx)_(lat|lon|ground_m|height_m|gain_dbi)$|segment_length_km")
    result = zonecast.links(links=kept)
    links = result.layers["links"]
    assert np.abs(links["length_km"] - links["segment_length_km"]).max() < 0.001
    assert len(result.tables["rejected"]) == (frame["segment_length_km"] == 0).sum()
    assert len(links) + len(result.tables["rejected"]) == 244
    # Licensees state a tilt to 0.1°, and write 0 where they have none.
    tilt_deg = (
        frame["tx_tilt_deg"].replace(0, np.nan)[frame["segment_length_km"] > 0].to_numpy(float)
    )
    assert np.nanmedian(np.abs(links["elevation_deg"] - tilt_deg)) < 0.06


def test_a_zip_of_the_fcc_files_reads_as_the_folder(reference, tmp_path):
    folder = reference / "links" / "fcc_uls"
    archive = shutil.make_archive(tmp_path / "l_micro", "zip", folder.parent, folder.name)
    unpacked, packed = (zonecast.links(links=path).layers["links"] for path in (folder, archive))
    pd.testing.assert_frame_equal(unpacked, packed)


@pytest.mark.parametrize(
    ("name", "azimuths"),
    {
        "KEN_1-2": [112.6], "ETH_10-9": [139], "KEN_3-4-5-6-9-10": [14, 93, 325],
        "ETH_Tx1_PTx_PRx_Rx2": [95, 118],
    }.items(),
)  # fmt: skip
def test_hcm_files_load(reference, name, azimuths):
    result = zonecast.links(links=reference / "links" / "hcm4a" / f"{name}.txt")
    links = result.layers["links"]
    assert links["azimuth_deg"].tolist() == pytest.approx(azimuths, abs=1)
    assert (links["power_dbw"][0], links["bandwidth_mhz"][0]) == (-5, 28)
    assert not result.incomplete and links["rx_noise_temp_k"].between(500, 3000).all()


def line(fields, separator="|", width=40):
    return separator.join(str(fields.get(place, "")) for place in range(width))


def uls(**changes):
    """Made up: a hop due north to a 3 m by 4 m reflector, and on due east."""

    def record(table, *fields, **named):
        cells = {0: table, 1: 7, 4: "WXYZ"} | dict(enumerate(fields, 6))
        return line(cells | {int(place[1:]): value for place, value in named.items()})

    def site(number, minutes_north, minutes_west):
        place = {"_8": number, "_18": 100, "_19": 0, "_20": minutes_north, "_21": 0, "_22": "N"}
        return record("LO", **place, _23=100, _24=minutes_west, _25=0, _26="W")

    tables = {
        "HD": [record("HD", _5="A")],
        "PA": [record("PA", 1, 1, 1, 3, 1)],
        "SG": [record("SG", 1, 2, 1, 3, 1, 2), record("SG", 1, 1, 1, 2, 1, 1)],
        "LO": [site(1, 0, 10), site(2, 1, 10), site(3, 1, 0)],
        "AN": [
            record("AN", 1, 1, _11=20, _17=40, _32=1),
            record("AN", 1, 2, _11=5, _23=3, _24=4, _32=1),
            record("AN", 1, 3, _11=20, _17=42, _32=1, _33=1.5),
        ],
        "FR": [record("FR", 1, 1, _10="6000.00000000", _20=70)],
        "EM": [record("EM", _5=1, _6=1, _7="6000.0", _9="30M0D7W")],
    }
    return {name: "\n".join(rows) + "\n" for name, rows in tables.items()} | changes


def read_uls(folder, tables, **keys):
    for name, text in tables.items():
        (folder / f"{name}.dat").write_text(text, newline="\r\n")
    return zonecast.links(links=folder, **keys)


def test_a_reflector_has_the_textbook_two_way_gain(tmp_path):
    first, second = read_uls(tmp_path, uls()).layers["links"].itertuples()
    two_way_db = 20 * np.log10(4 * np.pi * 12 * np.cos(np.pi / 4) / 0.049965**2)
    loss_db = [92.45 + 20 * np.log10(6 * link.length_km) for link in (first, second)]
    assert (first.passive_end, second.passive_end, second.bandwidth_mhz) == ("rx", "tx", 30)
    assert second.eirp_dbw == pytest.approx(40 - loss_db[0] + two_way_db, abs=0.02)
    assert first.rx_feeder_loss_db == pytest.approx(
        loss_db[1] - two_way_db / 2 - 42 + 1.5, abs=0.02
    )


def test_ended_licences_are_left_out_aloud(tmp_path):
    live = {name: text.replace("|7|", "|8|") for name, text in uls().items()}
    both = {name: text.replace("|A|", "|C|") + live[name] for name, text in uls().items()}
    result = read_uls(tmp_path, both)
    assert len(result.layers["links"]) == 2 and warned(result, "inactive_licences")
    assert len(read_uls(tmp_path, both, include_inactive=True).layers["links"]) == 4


def test_odd_fcc_records(tmp_path):
    tables = uls(PA="PA|7|||WXYZ||2|1|1|9|1\n")  # the segments lose their path, and 9 is no place
    tables["LO"] = tables["LO"].replace("||||100|0|0|", "|up the\nhill|||100|0|0|")
    result = read_uls(tmp_path, tables)
    assert result.layers["links"]["link"].tolist() == ["WXYZ path 1 hop 1", "WXYZ path 1 hop 2"]
    assert "PA.dat, WXYZ path 2): its location 9" in result.tables["rejected"]["reason"][0]


def test_a_zip_that_unpacks_past_the_limit_is_refused_unread(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.zip", "w") as archive:
        archive.writestr("PA.dat", "PA|")
        archive.filelist[0].file_size = 2_000_000_000
    with refused("limit", "PA.dat", "2.00", "1"):
        zonecast.links(links=tmp_path / "big.zip")


def station(kind, position, **fields):
    cells = {0: kind, 1: 18000, 2: "M", 8: "Made up", 10: position, 38: 20, 48: 40}
    return line(cells | {int(place[1:]): value for place, value in fields.items()}, ";", 49)


HCM = [
    station("Tx", "004E000150N0000", _31=-2, _37=1.5, _30=14),
    station("Rx", "004e000150n0600", _36=-130, _37=2),
]


def test_hcm_power_is_after_the_losses_and_a_stray_line_is_rejected(tmp_path):
    (tmp_path / "links.txt").write_text("\n".join([";;;3;", *HCM, HCM[0]]), encoding="utf-16")
    result = zonecast.links(links=tmp_path / "links.txt")
    link = result.layers["links"].iloc[0]
    assert (link.tx_lon, link.rx_lat) == pytest.approx((4 + 1 / 3600, 50.1))
    assert (link.eirp_dbw, link.rx_feeder_loss_db, link.freq_ghz) == (36.5, 2, 18)
    assert link.rx_noise_temp_k == pytest.approx(1e-13 / 1.380649e-23 / 14e6)
    assert result.tables["rejected"]["row"].tolist() == [4]


@pytest.mark.parametrize(
    ("emission", "width"),
    {
        "28M0W7W": "28.0 MHz",
        "200KF3E": "200.0 kHz",
        "H002": "0.002 Hz",
        "5G65": "5.65 GHz",
        "F3E": "",
    }.items(),
)
def test_bandwidths_of_rr_appendix_1(emission, width):
    assert necessary_bandwidth(emission) == width


def damaged(text):
    edit = st.tuples(
        st.integers(0, len(text)), st.integers(0, 4), st.text("019.-|;\nENx ", max_size=3)
    )

    def apply(edits):
        result = text
        for start, length, new in edits:
            result = result[:start] + new + result[start + length :]
        return result

    return st.lists(edit, max_size=5).map(apply)


def assert_sound(table):
    good = table.values.drop(index=list(table.errors))
    assert (good[["tx_lat", "rx_lat"]].abs() <= 90).all(axis=None)


@pytest.mark.thorough
@given(st.fixed_dictionaries({name: damaged(text) for name, text in uls().items()}))
def test_damaged_fcc_files_never_crash(tables):
    with collecting(), suppress(InputError):
        assert_sound(parse_fcc(tables.get, "uls"))


@pytest.mark.thorough
@given(damaged("\n".join([HCM[0], "PRx" + HCM[1][2:], "PTx" + HCM[1][2:], "Rx" + HCM[0][2:]])))
def test_damaged_hcm_files_never_crash(text):
    with collecting(), suppress(InputError):
        assert_sound(parse_hcm(text, "hcm"))


def test_the_polish_layout_through_columns(tmp_path):
    (tmp_path / "uke.csv").write_text(
        "L.p.;Dl_geo_Tx;Sz_geo_Tx;Dl_geo_Rx;Sz_geo_Rx;f [GHz];EIRP [dBm];"
        "H_ant_Tx [m npt];Miejscowość Tx\n"
        "1;21E00'36,0'';52N15'00,0'';21E06'00,0'';52N12'00,0'';38,5;55,5;42;Łódź\n",
        encoding="cp1250",
    )
    columns = {
        "tx_lon": "Dl_geo_Tx", "tx_lat": "Sz_geo_Tx", "rx_lon": "Dl_geo_Rx", "rx_lat": "Sz_geo_Rx",
        "tx_height_m": "H_ant_Tx [m npt]", "name": "L.p.",
    }  # fmt: skip
    link = zonecast.links(links=tmp_path / "uke.csv", columns=columns).layers["links"].iloc[0]
    found = link[["tx_lon", "tx_lat", "freq_ghz", "eirp_dbw", "tx_height_m"]].tolist()
    assert found == pytest.approx([21.01, 52.25, 38.5, 25.5, 42])


def test_one_station_a_row_as_ofcom_lists_them(tmp_path):
    (tmp_path / "wtr.csv").write_text(
        "Licence Number,NS,LAT_DEG,LAT_MIN,LAT_SEC,Longitude(Deg),Frequency (Hz),Antenna Gain,"
        "Antenna Height (m)\n"
        "1/1,N,51,30,0,-0.1,18000000000,38,20\n2/1,N,53,0,0,-1,7500000000,40,30\n"
        "1/1,N,51,36,0,-0.2,19010000000,42,35\n"
    )
    columns = {"tx_lat": "LAT_DEG + LAT_MIN + LAT_SEC + NS"}
    result = zonecast.links(links=tmp_path / "wtr.csv", pair_by="Licence Number", columns=columns)
    found = result.layers["links"][["tx_lat", "rx_lat", "freq_ghz", "rx_gain_dbi", "rx_height_m"]]
    assert found.to_numpy().tolist() == [[51.5, 51.6, 18, 42, 35], [51.6, 51.5, 19.01, 38, 20]]
    assert result.tables["rejected"]["row"].tolist() == [3]


@pytest.mark.parametrize(
    "header",
    [
        "Lat A,Lon A,Lat B,Lon B", "lat1,lon1,lat2,lon2", "TXLATITUDE,TxLong,rxLat,RX LNG",
        "Site A Latitude,Site A Longitude,Site B Latitude,Site B Longitude",
        "from_lat,from_lon,to_lat,to_lon", "Latitude1,Longitude1,LatitudeB,LongitudeB",
        "Latitude (Tx),Longitude (Tx),Latitude (Rx),Longitude (Rx)",
    ],
)  # fmt: skip
def test_usual_headings_of_the_two_ends(tmp_path, header):
    (tmp_path / "links.csv").write_text(
        f"ID,Name,{header},Tx ground (ft AMSL)\n7,Hop,45,3,45.1,3.2,1000\n"
    )
    link = zonecast.links(links=tmp_path / "links.csv").layers["links"].iloc[0]
    found = link[["link", "tx_lat", "tx_lon", "rx_lat", "rx_lon", "tx_ground_m"]].tolist()
    assert found == ["Hop", 45, 3, 45.1, 3.2, 304.8]
