"""Worst cases and maps over service areas, and the tables that describe networks."""

import geopandas as gpd
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import zonecast
from support import EXAMPLES, command, refused, warned
from zonecast.base.errors import InputError
from zonecast.studies import declaration

AREA = {"lat": None, "lon": None, "sat_gain_dbi": None}
WIDE = {"aim_lat": 30, "aim_lon": 0, "beamwidth_deg": 6, "service_area": [-20, 15, 25, 55]}
UP = {"link_direction": "up", "freq_ghz": 14.25}


def spot(lat, lon, width=1.0, **more):
    return AREA | {"sat_lon": 3, "aim_lat": lat, "aim_lon": lon, "beamwidth_deg": width} | more


def received(result):
    return result.tables["interference"].query("effect == 'received'").iloc[0]


def pixel(raster, lat, lon):
    """A 1° pixel's value, and its centre."""
    west, _, _, north = raster.bounds
    row, column = int(north - lat), int(lon - west)
    return raster.values[row, column], north - row - 0.5, west + column + 0.5


@pytest.mark.thorough
@settings(max_examples=6)
@given(st.floats(10, 60), st.floats(-25, 30), st.floats(0.2, 4))
def test_no_pixel_of_a_fine_map_is_worse_than_the_worst_case(study, lat, lon, width):
    result = study(spot(lat, lon, width), **AREA, **WIDE, resolution_deg=0.125)
    highest, row = np.nanmax(result.rasters["delta_t"].values), received(result)
    assert -0.02 < 10 * np.log10(row["delta_t_pct"] / highest) < 0.7
    assert row["c_over_i_db"] < np.nanmin(result.rasters["c_over_i"].values) + 0.05


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("link", "raster", "effect", "column"),
    [
        ({}, "delta_t", "received", "delta_t_pct"), ({}, "c_over_i", "received", "c_over_i_db"),
        (UP, "c_over_i", "received", "c_over_i_db"),
        (UP, "uplink_delta_t", "caused", "delta_t_pct"),
    ],
)  # fmt: skip
def test_a_pixel_holds_what_a_single_station_there_gets(study, link, raster, effect, column):
    mapped = study(spot(45, 10, 2), both=link, **AREA, **WIDE, resolution_deg=1)
    value, lat, lon = pixel(mapped.rasters[raster], 41, 4)
    keys = AREA | WIDE | {"service_area": None, "lat": lat, "lon": lon}
    rows = study(spot(45, 10, 2), both=link, **keys).tables["interference"]
    assert value == pytest.approx(rows[rows["effect"] == effect][column].item())


def test_what_is_caused_is_mapped_over_the_other_networks_area(study):
    result = study(spot(45, 10, 2, sat_lon=9), **AREA, **WIDE)
    row = result.tables["interference"].query("effect == 'caused'").iloc[0]
    assert np.nanmax(result.rasters["caused_delta_t"].values) == pytest.approx(
        row["delta_t_pct"], 0.02
    )
    assert np.nanmin(result.rasters["pfd_margin"].values) == pytest.approx(
        row["pfd_margin_db"], abs=0.05
    )


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("link", "theirs", "ours"), [({}, -55, -70), (UP, -55, -42), (UP, -52, -60)]
)
def test_a_group_confined_to_its_passing_area_passes(study, link, theirs, ours):
    other = spot(45, 10, 1.5, power_dbw_hz=theirs)
    keys = AREA | WIDE | {"power_dbw_hz": ours}
    result = study(other, both=link, **keys)
    (area,), group = result.layers["passing_areas"].geometry, result.tables["groups"].iloc[0]
    assert not group["passes"] and 0 < group["passing_area_pct"] < 100
    for change, passes in ((-0.2, True), (0.4, False)):
        confined = area.buffer(change) & shapely.box(*WIDE["service_area"])
        again = study(other, both=link, **keys | {"service_area": confined, "maps": False})
        assert again.tables["groups"]["passes"].item() == passes


def test_the_default_service_area_is_the_3_db_contour(study):
    result = study({"sat_lon": 3}, **AREA, aim_lat=0, aim_lon=0, beamwidth_deg=2, maps=False)
    # The sine rule gives the angle at the Earth's centre for 1° off the axis.
    reach = np.degrees(np.arcsin(42164 / 6378 * np.sin(np.radians(1)))) - 1
    assert result.layers["service_areas"].total_bounds[2] == pytest.approx(reach, abs=0.01)
    assert warned(result, "default_service_area", "3")


def test_a_filed_gxt_beam_interferes_most_near_its_peak(study, reference):
    other = AREA | {"sat_lon": -76, "sat_gain_dbi": 20, "gxt": reference / "gxt/echo-ex_GBLD.gxt"}
    flat = other | {"gxt": None, "network": "Flat"}
    rows = study(other, flat, sat_lon=-72, lat=0, lon=-76).tables["interference"]
    shaped, even = rows.query("effect == 'received'")["delta_t_pct"]
    assert shaped == pytest.approx(even, rel=0.002)
    with refused("conflict", "76", "sat_lon", "70", key="gxt"):
        study(other | {"sat_lon": -70})


def test_a_polygon_layer_gives_each_rows_service_area(study):
    row = {"sat_lon": 3, "link_direction": "down", "freq_ghz": 11.5, "bandwidth_mhz": 36}
    layer = gpd.GeoDataFrame([row], geometry=[shapely.box(0, 40, 5, 45)], crs=4326).to_crs(3857)
    areas = study(networks=layer).layers["service_areas"]
    assert areas.total_bounds == pytest.approx([0, 40, 5, 45])


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"sat_lon": 200}, "West is negative"),
        ({"sat_lon": 120}, "does not see a satellite at 120° E"),
        ({"link_direction": "sideways"}, "is not one of down, up"),
        ({"bandwidth_mhz": None}, "bandwidth_mhz: missing"),
        ({"carrier_bandwidth_mhz": 40}, "more than the group's"),
        ({"beamwidth_deg": 2}, "aim_lat: missing"),
        ({"lon": None}, "needs both lat and lon"),
        (AREA | {"service_area": "JPN"}, "service_area: no part"),
        ({"uplink_group": "U"}, 'has no usable uplink "U"'),
        ({"transmission_gain_db": -10}, "with the uplink_group"),
        ({"network": "Good"}, "Good is already at 3° E"),
        ({"network": "Good", "sat_lon": 3, "group": "G"}, 'already has a group "G"'),
        ({"eirp_dbw_mhz": 30}, "give only one"),
    ],
)
def test_a_bad_row_is_rejected_and_the_others_run(study, row, words):
    result = study({"network": "Good", "group": "G", "sat_lon": 3}, {"sat_lon": 5} | row)
    assert result.tables["verdicts"]["network"].tolist() == ["Good"]
    assert result.tables["rejected"]["row"].tolist() == [2]
    assert words in result.tables["rejected"]["reason"].item()


def test_files_named_in_a_row_lie_beside_the_study_and_are_recorded(tmp_path):
    gpd.GeoSeries([shapely.box(0, 40, 5, 45)], crs=4326).to_file(tmp_path / "area.geojson")
    band = 'link_direction = "down"\nfreq_ghz = 4\nbandwidth_mhz = 36\n'
    (tmp_path / "study.toml").write_text(
        f"format = 1\n[[gso]]\nsat_lon = 0\n{band}"
        f'[[gso.networks]]\nsat_lon = 3\n{band}service_area = "area.geojson"\n'
    )
    assert str(tmp_path / "area.geojson") in zonecast.run(tmp_path / "study.toml").input_files


def test_a_rows_dish_replaces_the_studys_gain(study):
    result = study({"sat_lon": 3}, diameter_m=None, gain_dbi=35, groups=[{"diameter_m": 3}])
    assert received(result)["c_over_i_db"] == received(study({"sat_lon": 3}))["c_over_i_db"]


def test_limits_and_unknown_names_are_refused(study):
    with refused("limit", key="resolution_deg"):
        study({"sat_lon": 3}, **AREA, **WIDE, resolution_deg=0.001)
    with refused("unknown_name", key="map_group"):
        study({"sat_lon": 3}, map_group="X")
    with refused("limit", "200"):
        study({"sat_lon": 3}, groups=[{"diameter_m": 1}] * 201)


CELLS = st.sampled_from(["", "0", "-1", "0.001", "1", "45", "180", "-180", "1e6", "x", "up", "ESP"])


@settings(max_examples=50)
@given(st.dictionaries(st.sampled_from(list(declaration("gso").declared())), CELLS, max_size=3))
def test_any_cells_give_a_verdict_or_a_message(study, cells):
    try:
        result = study({"sat_lon": 2} | cells, maps=False)
    except InputError as error:
        assert "networks" in str(error)
    else:
        assert result.tables["verdicts"]["reason"].str.endswith(".").all()
        assert not (result.tables["interference"]["delta_t_pct"] < 0).any()


@pytest.mark.thorough
def test_the_command_line_reads_a_spreadsheets_headings(tmp_path):
    (tmp_path / "others.csv").write_text(
        "Name;Orbital position;Direction;Frequency (MHz);Bandwidth (MHz);Power density (dBW/4 kHz);"
        "Satellite gain (dBi);Diameter (m);Noise temperature (K);Latitude;Longitude\n"
        "Neighbour;2°E;Downlink;11500;36;-18,98;30;3,7;150;45;0\n",
        encoding="utf-8",
    )
    flags = (
        "--sat-lon 0 --link-direction down --freq-ghz 11.5 --bandwidth-mhz 36 --lat 45 --lon 0 "
        "--diameter-m 2.607 --pattern s465 --noise-temp-k 150 --networks others.csv --formats csv"
    )
    done = command("gso", *flags.split(), "-o", "out", cwd=tmp_path)
    paper = zonecast.run(EXAMPLES / "gso-br-paper" / "study.toml").runs[-1]
    assert done.returncode == 0
    assert paper.findings["Highest ΔT/T received"] in done.stdout
