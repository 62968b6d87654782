"""A column bears on a value only if its heading says so, and every table says what it gave."""

import random
from pathlib import Path

import pandas as pd
import pytest

import zonecast
from support import refused, warned
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.readers.antennas.gxt import read_gxt
from zonecast.readers.antennas.patterns import read_measured
from zonecast.readers.registers import read_register
from zonecast.readers.satellites.elements import read_elements
from zonecast.readers.tables.stations import row_keys
from zonecast.readers.tables.table import read_table
from zonecast.readers.terrain.horizon import read_horizon
from zonecast.scene.base_stations.table import COLUMNS
from zonecast.schema.source import Source
from zonecast.studies import declaration

SAVED = Path(__file__).parent / "saved"
DISH = {"service": "fss", "freq_ghz": 3.9, "diameter_m": 9, "sat_lon": 0, "azimuth_step_deg": 30}
ROW_KEYS = row_keys(declaration("contour").declared(), None)
READERS = {
    "rows": lambda source: read_table(source, ROW_KEYS).whole(),
    "links": lambda source: read_register(source).whole(),
    "paired": lambda source: read_register(source, "Hop").whole(),
    "base_stations": lambda source: read_table(source, COLUMNS).whole(),
    "horizon": read_horizon,
}
CLEAN = [
    ("rows", "Name,Lat,Lon,Frequency,Height\nA,40,4,8,30\nB,41,5,7,20"),
    ("rows", "Lat,N/S,Lon,E/W,Diameter (m),Gain (dBi)\n40.5,S,4.5,W,9,50\n41.5,N,5.5,E,7,48"),
    ("links", "Lat A,Lon A,Lat B,Lon B,Power (dBW),Tx height (m)\n1,2,1.1,2,3,40\n3,4,3.1,4,5,9"),
    ("links", "Tx lat,Tx lon,Rx lat,Rx lon,EIRP (dBW),Frequency\n1,2,1.1,2,40,7\n3,4,3.1,4,41,8"),
    ("paired", "Hop,Lat,Lon,Height (m),ERP (W)\n1,50.5,4.5,30,90\n1,50.6,4.5,20,80"),
    ("base_stations", "Site,Lon,Lat,Azimuth,Power (dBm)\nS1,13.2,52.5,0,40\nS1,13.2,52.5,90,43"),
    ("horizon", "Azimuth,Elevation\n0,1\n180,2"),
]
UNRELATED = [
    "Antenna", "Antenna type", "Antenna ref", "Source", "Block", "Quadrant", "Visitado", "Owner",
    "Remarks", "Tower", "Tower (m)", "Site code", "Status", "Type", "Class", "Code", "Flag",
    "Business unit", "Units sold", "Time", "Map scale", "Cable", "Building use", "Mast type",
    "Reference", "Antenna orientation", "Survey basis", "Station code", "Equipment type", "Q7",
]  # fmt: skip
AWKWARD = [
    ("S", "N"), ("W", "E"), ("SW", "NW"), ("South", "North"), ("ERP", "ERP"), ("EIRP", "Survey"),
    ("Dipole array", "Dipole"), ("isotropic", "dipole"), ("ft", "ft"), ("MHz", "kHz"), ("dBm", "W"),
    ("AMSL", "AGL"), ("magnetic", ""), ("T", "R"), ("Rx", "Rx"), ("B-A", "Both"), ("30", "15"),
    ("2", "1000"), ("-1", "1"), ("30N", "31T"), ("NAD27", "ED50"), ("yes", "no"), ("Total", "#"),
]  # fmt: skip


def read(kind, path):
    with collecting():
        return READERS[kind](Source.of(path, kind))


@pytest.mark.parametrize(("kind", "text"), CLEAN)
def test_unrelated_columns_change_nothing_or_are_named(tmp_path, kind, text):
    path, chance, same = tmp_path / "table.csv", random.Random(text), 0
    path.write_text(text)
    expected = read(kind, path)
    for _ in range(80):
        columns = list(zip(*(line.split(",") for line in text.split("\n")), strict=True))
        added = chance.sample(UNRELATED, chance.randint(1, 3))
        for heading in added:
            columns.insert(chance.randint(0, len(columns)), (heading, *chance.choice(AWKWARD)))
        path.write_text("\n".join(map(",".join, zip(*columns, strict=True))))
        try:
            found = read(kind, path)
        except InputError as error:
            assert any(f'"{heading}"' in str(error) for heading in added), path.read_text()
        else:
            pd.testing.assert_frame_equal(found, expected, obj=path.read_text())
            same += 1
    assert same > 50


@pytest.mark.parametrize(
    ("kind", "file", "expected"),
    [
        ("links", "source-erp.csv", {"eirp_dbw": [40, 40]}),
        ("links", "antenna-type.csv", {"power_dbw": [10, 10], "tx_gain_dbi": [20, 20]}),
        ("links", "a-end.csv", {"tx_lat": [40.45], "rx_lon": [-4.1]}),
        ("links", "s1-s2.csv", {"tx_lat": [47.88], "rx_lat": [48], "rx_lon": [11.3]}),
        ("links", "units-count.csv", {"freq_ghz": [7.2, 7.2]}),
        ("rows", "hash-header.txt", {"lat": [39.62, 48.31], "lon": [-3.41, 10.52]}),
        ("rows", "waypoints.gpx", {"lat": [39.62], "name": ["Olmedal"]}),
        ("rows", "unheaded-note.csv", {"lon": [-4.37, -3.2]}),
        ("rows", "suma.csv", {"name": ["Kobe", "Suma"]}),
        ("base_stations", "cells.csv.gz", {"lat": [50], "lon": [20]}),
        ("base_stations", "sectors-max-power.csv", {"power_dbw": [25]}),
        (
            "horizon",
            "mask.aem",
            {"azimuth_deg": [0, 0, 90, 180, 270], "horizon_deg": [2, 2, 4, 1, 3]},
        ),
        ("horizon", "horizon-comment.txt", {"horizon_deg": [1, 2, 3] * 4}),
        ("horizon", "horizon-south-mast.csv", {"azimuth_deg": list(range(0, 360, 45))}),
    ],
)
def test_saved_files_give_what_they_show(kind, file, expected):
    assert read(kind, SAVED / file)[list(expected)].to_dict("list") == expected


@pytest.mark.parametrize(
    ("kind", "file", "code", "named"),
    [
        ("base_stations", "sector-ns.csv", "ambiguous_column", "ignore=Antenna"),
        ("rows", "quadrant.csv", "ambiguous_column", "ignore=Quadrant"),
        ("rows", "flags.csv", "ambiguous_column", "ignore=Visitado"),
        ("rows", "zone-number.csv", "bad_value", "ignore=Zone"),
        ("rows", "service-text.csv", "bad_value", "ignore=Service"),
        ("horizon", "horizon-elevation-angle.csv", "ambiguous_column", "horizon_deg=Angle"),
        ("horizon", "horizon-minutes.csv", "ambiguous_column", "Elevation min"),
        ("horizon", "horizon-magnetic.csv", "ambiguous", "magnetic"),
    ],
)
def test_cells_alone_only_raise_a_question(kind, file, code, named):
    with refused(code, named):
        read(kind, SAVED / file)


@pytest.mark.parametrize(
    "text",
    [
        "Site name lat lon Antenna height (m)\nA 39.5 -3.5 11",
        "# made up, in May\n#name lat lon height_m\nA 39.5 -3.5 11\n# the end of it",
        '"Call no" lat lon height_m\nA 39.5 -3.5 11',
        "name lat lon height_m remarks\nA 39.5 -3.5 11",
        "Name,Lat,Lon,Height (m),Time\nA,39.5,-3.5,11,12",
        "Name,Lat,Lon,Height (m),Time (UTC)\nA,39.5,-3.5,11,09:12",
    ],
)
def test_long_headings_comments_and_times_shift_nothing(tmp_path, text):
    (tmp_path / "rows.txt").write_text(text)
    found = read("rows", tmp_path / "rows.txt").drop(columns="name", errors="ignore")
    assert found.to_dict("records") == [{"lat": 39.5, "lon": -3.5, "height_m": 11}]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Call no lat lon height_m\nA 39.5 -3.5 11", "bad_layout"),
        ("name lat lon height_m\nA 39.5 -3.5 11\n48.5 10.5 7", "bad_row"),
    ],
)
def test_spaces_that_cannot_show_the_columns_are_refused(tmp_path, text, code):
    (tmp_path / "rows.txt").write_text(text)
    with refused(code):
        read("rows", tmp_path / "rows.txt")


def test_a_column_that_overrides_the_method_is_named_and_an_inland_sea_is_doubted():
    zoned = zonecast.contour(rows=SAVED / "zone.csv", **DISH)
    assert warned(zoned, "column_overrides_method", "zone") and warned(zoned, "sea_zone_inland")
    margins = zonecast.contour(rows=SAVED / "link-margin.csv", zone="A2", **DISH)
    assert warned(margins, "column_overrides_method", "link_margin_db")


def test_a_horizon_has_a_reading_and_a_contours_distances_are_not_its_own(tmp_path):
    station = DISH | {"lat": 40, "lon": -100, "sat_lon": -101, "zone": "A2"}
    plain = zonecast.contour(horizon_deg=0.5, **station).tables["azimuths"]
    plain.to_csv(tmp_path / "azimuths.csv", index=False)
    for file in (SAVED / "horizon-from-sheet.csv", tmp_path / "azimuths.csv"):
        result = zonecast.contour(horizon=file, **station)
        assert result.tables["azimuths"]["distance_km"].tolist() == plain["distance_km"].tolist()
        assert "distance" in result.readings[0].partition("not read")[2].lower()


def test_the_reading_gives_each_column_its_key_and_unit_and_names_the_rest():
    row = {"lat": 50, "lon": 20, "Power (dBm)": 40, "height_m": 30, "Owner": "X"}
    with collecting() as noticed:
        read_table(Source.of([row], "base_stations"), COLUMNS)
    assert noticed.topics["readings"] == [
        'base_stations: 1 sector, in Poland; position from "lat" and "lon"; height_m as headed; '
        'power_dbw from "Power (dBm)" in dBm; not read: "Owner".'
    ]
    assert warned(noticed, "unread_columns", "Owner")


def test_a_stellarium_landscape_has_its_own_units_and_turn(tmp_path):
    (tmp_path / "landscape.ini").write_text(
        "[landscape]\ntype = polygonal\npolygonal_horizon_list = line.txt\n"
        "polygonal_horizon_list_mode = azGrad_zdGrad\npolygonal_angle_rotatez = 10\n"
    )
    (tmp_path / "line.txt").write_text("; made up\n0 90\n200 100\n")
    found = read("horizon", tmp_path / "landscape.ini").iloc[:, :2]
    assert found.to_numpy().tolist() == [[10, 9], [190, 0]]


@pytest.mark.parametrize(
    "text",
    ["Az Alt\n0 1\n180 2", "# Horizon mask for site A\n0 1\n180 2", "; az alt\n0 1\n180 2",
     "Azimuth,Elevation (m),Angle\n0,40,1\n180,50,2", "Az,El,Altitude\n0,1,700\n180,2,800"],
)  # fmt: skip
def test_horizons_under_other_headings(tmp_path, text):
    (tmp_path / "horizon.txt").write_text(text)
    assert read("horizon", tmp_path / "horizon.txt")["horizon_deg"].tolist() == [1, 2]


def test_antenna_files_as_other_programs_write_them():
    with collecting():
        assert read_measured(Source.of(SAVED / "gain-unit-first.msi")).peak_dbi == pytest.approx(
            17.6
        )
        assert read_measured(Source.of(SAVED / "copol-crosspol.csv")).peak_dbi == 50.2
    assert read_gxt(Source.of(SAVED / "satsoft-p1.gxt")).diagrams[0].boresights[0].point == (10, 45)


def test_elements_of_another_theory_are_told_from_none():
    with refused("bad_value", "SGP4"):
        read_elements(Source.of(SAVED / "omm-semi-major-axis.txt"))


def test_a_gzip_is_held_to_the_limit_of_a_file(monkeypatch):
    monkeypatch.setattr("zonecast.readers.text.MAX_FILE_BYTES", 10)
    with refused("limit"):
        read("base_stations", SAVED / "cells.csv.gz")
