"""Lists of stations that give each direction its own columns."""

import pytest

import zonecast
from support import refused

STATION = {"service": "fss", "sat_lon": 0, "zone": "A2", "diameter_m": 9}
LISTS = [
    "Lat,Lon,Transmit frequency (MHz),Receive frequency (MHz)\n40,4,6200,3900",
    "Lat,Lon,Frequency (MHz),\n,,Tx,Rx\n40,4,6200,3900",
    "Lat,Lon,Uplink,,Downlink,\n,,Frequency (MHz),Pol,Frequency (MHz),Beam\n40,4,6200,H,3900,A",
]


def frequency_ghz(tmp_path, text, **keys):
    (tmp_path / "rows.csv").write_text(text)
    result = zonecast.contour(rows=tmp_path / "rows.csv", **STATION, **keys)
    return result.layers["stations"]["freq_ghz"][0]


@pytest.mark.parametrize("text", LISTS)
def test_the_frequency_is_that_of_the_studys_direction(tmp_path, text):
    assert frequency_ghz(tmp_path, text) == 3.9
    assert frequency_ghz(tmp_path, text, direction="transmit", power_dbw_hz=-50) == 6.2


def test_a_row_that_transmits_does_not_take_its_receive_frequency(tmp_path):
    text = "Lat,Lon,Direction,Rx frequency (MHz)\n40,4,transmit,6200"
    with refused("other_direction", key="freq_ghz"):
        frequency_ghz(tmp_path, text, power_dbw_hz=-50)


def test_a_name_may_begin_with_the_mark_of_a_comment(stations, tmp_path):
    path = tmp_path / "marked.txt"
    path.write_text("name lat lon\n!Kheis -28.9 22\n//Karas -26.8 17.3\n% a note\nB -30 20\n")
    assert stations(path).whole()["name"].tolist() == ["!Kheis", "//Karas", "B"]


@pytest.mark.parametrize(
    ("text", "key", "value"),
    [
        ("Lat,Lon,Height,ft/m\n40,-4,30,ft\n", "height_m", 9.144),
        ("Latitud,Orientación,Longitud,Orientación\n33.4,S,70.6,W\n", "lat", -33.4),
    ],
)
def test_a_heading_that_lists_units_or_names_a_side_is_read(tmp_path, text, key, value):
    (tmp_path / "rows.csv").write_text(text, "utf-8")
    result = zonecast.separation(rows=tmp_path / "rows.csv", model="p452", azimuth_step_deg=30)
    assert result.runs[0].inputs[key] == pytest.approx(value)
