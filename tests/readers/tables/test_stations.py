"""Lists of stations that give each direction its own columns."""

import pytest

import zonecast
from landscapes import link
from support import refused, warned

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


HERE = {"lat": 45, "lon": 60, "diameter_m": 9, "min_elevation_deg": 10, "criterion": "i_over_n"}
LINKS = [link((45.3, 60), (45.2, 60.1), freq_ghz=f, name=str(f)) for f in (6.2, 4.0)]
CLEAN = "name,freq_ghz,bandwidth_mhz,power_dbw\nUp,6.2,36,20\nDown,4,36,"


def run(tmp_path, kind, text, **keys):
    """The result of a table of stations, and the margins of the two links."""
    (tmp_path / "table.csv").write_text(text)
    key, table = {
        "screen": ("rows", "cases"), "licensing": ("stations", "decisions"),
        "dossier": ("emissions", "cases"),
    }[kind]  # fmt: skip
    keys = HERE | {key: tmp_path / "table.csv", "links": LINKS, "service": "fss"} | keys
    result = getattr(zonecast, kind)(**keys, noise_temp_k=90)
    return result, result.tables[table].set_index("link")["margin_db"].to_dict()


@pytest.mark.parametrize("kind", ["screen", "licensing", "dossier"])
@pytest.mark.parametrize(
    "text",
    [
        "Direction,freq_ghz,bandwidth_mhz,power_dbw\nUplink,6.2,36,20\ns-E,4,36,",
        "Direction,freq_ghz,bandwidth_mhz,power_dbw\nEarth-to-space,6.2,36,20\ndownlink,4,36,",
        "Tx frequency (MHz),Rx frequency (GHz),bandwidth_mhz,power_dbw\n6200,,36,20\n,4,36,",
        "Tx frequency (GHz),Rx frequency (GHz),bandwidth_mhz,power_dbw\n6.2,0,36,20\nx,4,36,",
        "freq_ghz,Bandwidth (MHz),Tx bandwidth (MHz),power_dbw\n6.2,,36,20\n4,36,,",
    ],
)
def test_each_row_takes_the_columns_of_its_own_direction(tmp_path, kind, text):
    assert run(tmp_path, kind, text)[1] == pytest.approx(run(tmp_path, kind, CLEAN)[1])


@pytest.mark.parametrize("kind", ["licensing", "dossier"])
@pytest.mark.parametrize(
    ("heading", "cell"), [("Tx power (W)", 100), ("Max power density (dBW/4 kHz)", -19.542)]
)
def test_a_row_that_transmits_has_its_power_read(tmp_path, kind, heading, cell):
    text = f"Direction,freq_ghz,bandwidth_mhz,{heading}\nTx,6.2,36,{cell}\nRx,4,36,"
    assert run(tmp_path, kind, text)[1] == pytest.approx(run(tmp_path, kind, CLEAN)[1], abs=0.01)


def test_one_row_for_both_directions_says_which_is_left_out(tmp_path):
    text = "Tx frequency (GHz),Rx frequency (GHz),bandwidth_mhz,power_dbw\n6.2,4,36,20"
    assert warned(run(tmp_path, "licensing", text)[0], "other_direction", "Rx frequency")


@pytest.mark.parametrize(
    ("heading", "cell"), [("Band (GHz)", 4), ("Band (GHz)", "3.7-4.2"), ("Elevation mask", 5)]
)
def test_a_label_under_the_heading_of_a_key_passes_through(tmp_path, heading, cell):
    result, margins = run(tmp_path, "screen", f"freq_ghz,bandwidth_mhz,{heading}\n4,36,{cell}")
    assert margins["4.0"] == run(tmp_path, "screen", CLEAN)[1]["4.0"]
    assert warned(result, "unread_columns", heading)


def test_half_a_band_beside_a_frequency_is_refused(tmp_path):
    with refused("missing_column", key="low_ghz"):
        run(tmp_path, "screen", "Frequency (GHz),Upper frequency (GHz)\n3.7,4.2")


@pytest.mark.parametrize("kind", ["screen", "licensing", "dossier"])
def test_a_rows_bandwidth_displaces_a_wider_carrier_of_the_study(tmp_path, kind):
    text = "low_ghz,high_ghz,{},power_dbw\n5.925,6.425,1,20"
    own = run(tmp_path, kind, text.format("bandwidth_mhz"), carrier_mhz=36)[1]
    assert own == pytest.approx(run(tmp_path, kind, text.format("carrier_mhz"))[1])


@pytest.mark.parametrize("kind", ["screen", "licensing", "dossier"])
def test_a_criterion_that_serves_the_station_and_the_links_is_a_risk(tmp_path, kind):
    assert warned(run(tmp_path, kind, CLEAN, i_over_n_db=6)[0], "inherited_by_links", "i_over_n_db")
    assert not warned(run(tmp_path, kind, CLEAN)[0], "inherited_by_links")


def test_an_ignored_heading_that_two_tables_have_is_a_risk(tmp_path):
    text, links = "freq_ghz,bandwidth_mhz,Direction\n4,36,west", [LINKS[1] | {"Direction": "B-A"}]
    for entry, risky in (("ignore=Direction", True), ("emissions.ignore=Direction", False)):
        result = run(tmp_path, "dossier", text, links=links, columns=entry)[0]
        assert bool(warned(result, "ignored_in_two_tables")) == risky


def test_a_power_of_the_study_makes_a_row_take_its_transmit_columns(tmp_path):
    text = "freq_ghz,Tx bandwidth (MHz)\n6.2,36"
    margins = run(tmp_path, "screen", text, power_dbw=20, bandwidth_mhz=500)[1]
    assert margins["6.2"] == pytest.approx(run(tmp_path, "screen", CLEAN)[1]["6.2"])


def test_a_density_serves_where_a_row_also_has_a_power(tmp_path):
    text = "freq_ghz,bandwidth_mhz,power_dbw_hz,Tx power (W)\n6.2,36,-55.563,50"
    margins = run(tmp_path, "licensing", text)[1]
    assert margins["6.2"] == pytest.approx(run(tmp_path, "screen", CLEAN)[1]["6.2"], abs=0.01)


def test_a_point_of_the_compass_is_no_direction_of_transmission(tmp_path):
    with refused("bad_value", key="direction"):
        run(tmp_path, "screen", "Direction,freq_ghz,bandwidth_mhz,power_dbw\nSE,6.2,36,20")
