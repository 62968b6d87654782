"""Headings, units and headers: what bears on a value is understood, or refused by name."""

# ruff: noqa: E501  a file is easiest to check with its header on one line

import pytest

import zonecast
from support import refused, warned
from zonecast.base.errors import InputError

STATION = {"name": "A", "lat": 40.5, "lon": 4.25, "freq_ghz": 8.4, "height_m": 30.48}


@pytest.mark.parametrize(
    "content",
    [
        "Nom;Latitude;Longitude;Fréquence (MHz);Hauteur de l'antenne (pieds)\nA;40,5;4,25;8400;100",
        "Nombre de la estación;Latitud;Longitud;Frecuencia en MHz;Altura de antena (pies)\n"
        "A;40,5;4,25;8400;100",
        "Stationsname;Geogr. Breite;Längengrad;Mittenfrequenz [MHz];Antennenhöhe über Grund (m);"
        "Höhe (m ü. NN)\nA;40,5;4,25;8400;30,48;700",
        "Название;Широта;Долгота;Частота, МГц;Высота подвеса антенны, м\nA;40,5;4,25;8400;30,48",
        "Имя;Широта (град.);Долгота (град.);Частота;Высота\nA;40,5;4,25;8400 МГц;3048 см",
        "站名,纬度（度）,经度（度）,工作频率/MHz,天线高度（英尺）,海拔(米)\nA,40.5,4.25,8400,100,700",
        "名称,纬度,经度,频率,高度\nName,Latitude,Longitude,Frequency (MHz),Height (ft)\nA,40.5,4.25,8400,100",
        "名称 Name,纬度 Latitude,经度 Longitude,频率 Frequency (MHz),高度 Height (ft)\nA,40.5,4.25,8400,100",
        "Name,Lat,Lon,Frequency,Unit,Height,Unit\nA,40.5,4.25,8400,MHz,100,ft",
        "Name,Lat,Lon,Frequency,,Height,\nA,40.5,4.25,8400,MHz,100,feet",
        "Name,Lat,Lon,Frequency,Height,Height units,FREQ_UOM\nA,40.5,4.25,8400,100,ft,M",
        "Name,Lat,Lon,Frequenz,Einheit,Höhe,Einheit\nA,40.5,4.25,8400,MHz,100,Fuß",
        "Units,Name,Lat,Lon,Frequency,Height (ft)\nMHz,A,40.5,4.25,8400,100",
        "Name,Lat,Lon,Frequency,Height\nUnits,deg,deg,MHz,ft\nA,40.5,4.25,8400,100",
        "Name,Lat,Lon,Frequency,Height\n,град,град,МГц,м\nA,40.5,4.25,8400,30.48",
        ",deg,deg,MHz,ft\nName,Lat,Lon,Frequency,Height\nA,40.5,4.25,8400,100",
        "Name,Position,,Radio,Antenna\n,Latitude,Longitude,Frequency,Height\n,°,°,MHz,ft\n"
        "A,40.5,4.25,8400,100",
        "Name,Position,,Frequency (MHz),Mast (ft),Ground\n,Latitude,Longitude,,Height,Height (m)\n"
        "A,40.5,4.25,8400,100,700",
        "Name,Lat,Lon,Frequency,,Height (ft)\n,,,Value,Unit,\nA,40.5,4.25,8400,MHz,100",
        # What only looks as if it bore on a value:
        "Name,Nom,Lat,Breite,Lon,freq_ghz,Band,height_m,Class\nA,B,40.5,3,4.25,8.4,K,30.48,M",
        "Name,Lat,Lon,freq_ghz,height_m,Cable,Unit,Elevation (m),Altitude (m)\nA,40.5,4.25,8.4,30.48,9,ft,7,7",
        "Name,Lat,Lon,freq_ghz,Frequency type,height_m,Business unit\nA,40.5,4.25,8.4,Fixed,30.48,IT",
        "Name,Lat,Lon,freq_ghz,height_m\n-,-,-,-,-\nA,40.5,4.25,8.4,30.48",
        "Owner,Made up\nLinks at 8400 MHz\nName,Lat,Lon,Frequency,height_m\nA,40.5,4.25,8.4,30.48",
    ],
)  # fmt: skip
def test_every_heading_and_unit_gives_the_same_station(stations, content):
    assert stations(content).whole().to_dict("records") == [pytest.approx(STATION)]


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("Имя;Широта;Долгота\nА;55,5;37,5", "cp1251"),
        ("Имя;Широта;Долгота\nА;55,5;37,5", "koi8_r"),
        ("名稱,緯度,經度\n甲,55.5,37.5", "big5"),
        ("Name;Breite;Länge\nA;55,5;37,5", "cp850"),
    ],
)
def test_known_headings_tell_the_code_page(stations, content, encoding):
    table = stations(content, encoding=encoding)
    assert table.whole()["lon"][0] == 37.5 and encoding in table.said


def test_each_row_has_its_own_unit(stations):
    table = stations("lat,lon,Freq,Unit\n1,2,8400,MHz\n1,2,8.4,GHz\n1,2,8.4,\n1,2,8.4,ch\n1,2,,")
    assert table.values["freq_ghz"][:2].tolist() == [8.4, 8.4] and list(table.errors) == [2, 3]


def test_a_density_keeps_the_bandwidth_in_which_it_was_given(stations):
    table = stations("lat,lon,Power density,Unit\n1,2,-14,dBW/4kHz\n1,2,-50,dBW/Hz")
    assert [values.tolist() for values in table.stated("power_dbw_hz")] == [
        pytest.approx([-14, -50]), [4000, 1]
    ]  # fmt: skip
    assert table.records()[0]["power_dbw_hz"].unit == "dbw_4khz"


@pytest.mark.parametrize(
    ("cells", "columns", "hertz"),
    [
        ("Power (dBW/4.0 kHz)\n1,2,-14", None, 4000), ("Power (dBW/1.0 MHz)\n1,2,-14", None, 1e6),
        ("Power density (dBW/25 kHz)\n1,2,-14", None, 25_000),
        ("PSD,Unit\n1,2,-14,dBW/2.5 kHz", None, 2500),
        ("P (dBW/1.25 MHz)\n1,2,-14", "power_dbw_hz=3", 1.25e6),
    ],
)  # fmt: skip
def test_a_density_may_be_in_any_bandwidth(stations, cells, columns, hertz):
    level_dbw, ref_hz = stations(f"lat,lon,{cells}", columns).stated("power_dbw_hz")
    assert [*level_dbw, *ref_hz] == pytest.approx([-14, hertz])


def test_a_stations_role_is_its_direction(stations):
    table = stations("lat,lon,Tx/Rx\n1,2,T\n1,2,Rx\n1,2,接收")
    assert table.whole()["direction"].tolist() == ["transmit", "receive", "receive"]


@pytest.mark.parametrize(
    ("content", "columns", "cause"),
    [
        ("lat,lon,Frequency (MHz),Unit\n1,2,8.4,GHz", None, "heading says MHz"),
        ("lat,lon,Höhe (Klafter)\n1,2,3", None, "not a unit"),
        ("Name,lat,lon,Height\n,,,yards\nA,1,2,3", None, "not a unit"),
        ("Name,lat,lon,Height (m)\n,deg,deg,ft\nA,1,2,3", None, "not a unit"),
        ("Unit,lat,lon,Height,Diameter\nft,1,2,3,4", None, "could be about"),
        ("lat,lon,Height,Cable,Unit\n1,2,3,4,ft", None, "could be about"),
        ("lat,lon,Height,Owner,Measured in\n1,2,3,x,feet", None, "could be about"),
        ("lat,lon,Frequency,Multiplier\n1,2,8,1000", None, "not a unit"),
        ("lat,lon,Height\n1,2,3\n,,ft\n1,2,3", None, "other headings or units"),
        ("All heights are in feet\nlat,lon,Height\n1,2,3", None, "speaks of ft"),
        ("lat,lon,Height (m),Height reference\n1,2,300,AMSL", None, "above sea level"),
        ("lat,lon,Mast (toises)\n1,2,3", "height_m=Mast (toises)", "not known"),
        ("lat,lon,Mast yards\n1,2,3", "height_m=3", "not known"),
        ("lat,lon,Mast (m AMSL)\n1,2,3", "height_m=3", "above sea level"),
        ("lat,lon,Mast (GHz)\n1,2,3", "height_m=3", "does not suit"),
        ("lat,lon,Mast\n1,2,3", "height_m=Mats", r"Mats.*lat \(1\), lon \(2\) and Mast \(3\)"),
        ("lat,lon,Mast\n1,2,3", "height_m=4", "column 4"),
        ("lat,lon,Mast\n1,2,3", "heigt_m=3", "Did you mean height_m"),
        ("lat,lon,Mast\n1,2,3", "height_m=3, diameter_m=Mast", "two keys"),
    ],
)
def test_a_uncertain_meaning_is_refused_by_name(stations, content, columns, cause):
    with pytest.raises(InputError, match=cause):
        stations(content, columns).whole()


@pytest.mark.parametrize(
    ("heading", "columns"),
    [
        ("Mast [ft over ground]", "height_m=3"), ("Mast_ft_A", "height_m=3"), ("Mast", "height_ft=3"),
        ("Мачта, футы", "height_m=3"), ("Mast (top)", "height_m=Mast (top) in ft"),
    ],
)  # fmt: skip
def test_a_named_column_keeps_its_unit(stations, heading, columns):
    assert stations(f"lat;lon;{heading}\n1;2;100", columns).whole()["height_m"][0] == 30.48


CONTOUR = {
    "service": "eess",
    "freq_ghz": 8.2,
    "diameter_m": 9,
    "sat_lon": 0,
    "zone": "A2",
    "azimuth_step_deg": 30,
}


@pytest.fixture
def odd_tables(tmp_path):
    (tmp_path / "rows.csv").write_text("P,Q,Skyline\n40,-4,sky.csv\n")
    (tmp_path / "sky.csv").write_text("U,V\n0,3\n90,3\n180,3\n270,3\n")
    return tmp_path


def test_columns_serves_every_table_of_a_study_also_those_named_in_cells(odd_tables):
    columns = {"lat": "P", "lon": "Q", "horizon": 3, "horizon.azimuth_deg": 1, "horizon_deg": "V"}
    result = zonecast.contour(rows=odd_tables / "rows.csv", columns=columns, **CONTOUR)
    assert set(result.tables["azimuths"]["horizon_deg"]) == {3}
    assert not any("columns" in warning for warning in result.warnings)


def test_a_number_that_fits_two_tables_must_say_which(odd_tables):
    with refused("ambiguous_column", "horizon_deg", "2", key="columns"):
        zonecast.contour(
            rows=[{"lat": 40, "P": 1}], lon=-4, horizon=odd_tables / "sky.csv",
            columns="azimuth_deg=U, horizon_deg=2", **CONTOUR,
        )  # fmt: skip


def test_a_missing_column_lists_those_that_were_found(odd_tables):
    with pytest.raises(InputError, match=r"P \(1\), Q \(2\) and Skyline \(3\).*lon=HEADING"):
        zonecast.route(rows=odd_tables / "rows.csv", columns="lat=P")


def test_columns_with_no_table_is_not_passed_over():
    result = zonecast.route(lat=1, lon=2, hops=1, columns="lat=P")
    assert warned(result, "unused_columns_entry", "lat=P")
