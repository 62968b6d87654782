import hashlib
import inspect
import json

import geopandas as gpd
import pandas as pd
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import zonecast
from support import EXAMPLES, ROOT, refused, warned
from zonecast.engine import jobs, runner
from zonecast.studies import KINDS, declaration

STUDY = {"service": "srs", "freq_ghz": 8.475, "gain_dbi": 60, "min_elevation_deg": 10, "zone": "A2"}
TOML = "format = 1\ntitle = 'Größe'\n[[separation]]\nname = 'Köln'\nlat = 50.9\nlon = '6°57′E'\n"


def write(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return path


def test_a_rows_value_wins_a_blank_inherits_and_other_columns_pass_through(tmp_path):
    rows = write(
        tmp_path / "rows.csv",
        "name,lat,lon,Frequency (MHz),sat_lon,owner\nA,40,0,,,ESA\nA,41,0,8420,,\nB,42,0,,5,007\n",
    )
    result = zonecast.contour(**STUDY, rows=rows, rain_zone="K")
    stations = result.layers["stations"]
    assert stations["name"].tolist() == ["A", "A 2", "B"]
    assert stations["freq_ghz"].tolist() == [8.475, 8.42, 8.475]
    assert stations["azimuth_deg"].notna().tolist() == [False, False, True]
    assert stations["owner"].fillna("").tolist() == ["ESA", "", "007"]
    assert sum("owner" in warning for warning in result.warnings) == 1


def test_points_in_any_crs_supply_the_position():
    points = gpd.GeoDataFrame({"name": ["A"]}, geometry=[shapely.Point(7, 50)], crs=4326).to_crs(
        25832
    )
    stations = zonecast.contour(**STUDY, rows=points).layers["stations"]
    assert stations[["lat", "lon"]].iloc[0].tolist() == pytest.approx([50, 7])


def test_bad_rows_are_rejected_with_their_place_and_the_others_run(tmp_path):
    rows = write(
        tmp_path / "rows.csv", "lat,lon,freq_ghz\n40,0,\n140.45,0,\n41,0,9.5\nx,0,\n42,0,\n"
    )
    result = zonecast.contour(**STUDY, rows=rows)
    rejected = result.tables["rejected"].sort_values("row")
    assert rejected["row"].tolist() == [3, 4, 5]
    assert "rows.csv, row 3, lat: 140.45 is outside -90 to 90" in rejected["reason"].iloc[0]
    assert result.layers["stations"]["lat"].tolist() == [40, 42]
    assert result.incomplete
    assert warned(result, "incomplete", "3")


def test_rows_give_the_same_in_other_processes(monkeypatch):
    rows = pd.DataFrame({"lat": range(30, 42), "lon": 0})
    serial = zonecast.contour(**STUDY, rows=rows)
    monkeypatch.setattr(runner, "_POOL_WORTH_SECONDS", 0)
    monkeypatch.setattr(runner, "_PIECE_SECONDS", 0)
    shared = zonecast.contour(**STUDY, rows=rows)
    pd.testing.assert_frame_equal(serial.tables["azimuths"], shared.tables["azimuths"])
    assert serial.warnings == shared.warnings


def test_too_many_rows_are_refused_before_any_runs():
    with refused("limit", "100,000", key="rows"):
        zonecast.contour(**STUDY, rows=pd.DataFrame({"lat": [0.0] * (jobs.MAX_RUNS + 1), "lon": 0}))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_study_file_reads_the_same_however_windows_saves_it(tmp_path, encoding):
    text = TOML.replace("\n", "\r\n").replace("′E'", " E'")
    result = zonecast.run(write(tmp_path / "study.toml", text, encoding))
    assert (result.title, result.runs[0].name) == ("Größe", "Köln")
    assert result.runs[0].inputs["lon"] == pytest.approx(6.95)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[contour]\n", r"study.toml: this is not valid TOML.*line 1"),
        (
            TOML + "latt = 3\n",
            r'study.toml, separation "Köln", latt: unknown key. Did you mean lat\?',
        ),
        (TOML + "time_pct = nan\n", "time_pct: nan is not a finite number"),
        (TOML + "horizon = 'gone.csv'\n", "horizon: there is no file .*gone.csv"),
        (TOML + "horizon = '@horizon'\n", "no study above this one gives @horizon"),
        (TOML.replace("format = 1", "format = 2"), "reads format 1, not 2"),
        (TOML.replace("separation", "seperation"), r"Did you mean separation\?"),
        (TOML + TOML.split("\n", 2)[2], "another separation study has this name"),
        ("", "empty|holds no study"),
    ],
)
def test_a_bad_study_file_gets_a_message_that_names_the_place(tmp_path, text, message):
    with pytest.raises(zonecast.InputError, match=message):
        zonecast.run(write(tmp_path / "study.toml", text))


def test_tables_of_one_name_merge_over_the_union_of_their_columns(tmp_path):
    both = (EXAMPLES / "separation/study.toml").read_text(
        "utf-8"
    ) + "[[contour]]\nlat = 1\nlon = 2\n"
    both += "".join(f"{key} = {value!r}\n" for key, value in STUDY.items())
    table = zonecast.run(write(tmp_path / "study.toml", both)).tables["azimuths"]
    assert table.groupby("kind")["mode1_km"].count().to_dict() == {"contour": 72, "separation": 0}
    assert "mode1_km" not in zonecast.separation(lat=1, lon=2).tables["azimuths"]


def test_run_json_records_enough_to_run_again(tmp_path):
    first = zonecast.run(EXAMPLES / "coordination/study.toml")
    zonecast.save(first, tmp_path, "csv")
    record = json.loads((tmp_path / "run.json").read_text("utf-8"))
    horizon = EXAMPLES / "coordination/cebreros-horizon.csv"
    assert record["input_files"][str(horizon)] == hashlib.sha256(horizon.read_bytes()).hexdigest()
    assert (record["version"], record["warnings"]) == (zonecast.__version__, first.warnings)
    again = zonecast.contour(**record["studies"][1]["inputs"]).tables["azimuths"]
    expected = first.tables["azimuths"].query("name == 'Goonhilly'")
    assert again["distance_km"].tolist() == expected["distance_km"].tolist()


@pytest.mark.parametrize("kind", KINDS)
def test_each_function_has_its_declarations_keys_and_help(kind):
    function, keys = getattr(zonecast, kind), declaration(kind).declared()
    first = ["station" if declaration(kind).has_station() else "frame"]
    assert list(inspect.signature(function).parameters) == [*first, *keys, "title", "scheduler"]
    assert all(key.help and key.help in function.__doc__ for key in keys.values())


ANYTHING = st.recursive(
    st.one_of(st.floats(), st.integers(), st.booleans(), st.text(max_size=8), st.dates()),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=4,
)


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
def test_any_value_of_any_key_is_taken_or_refused_by_name(kind, data):
    name = data.draw(st.sampled_from(list(declaration(kind).declared())))
    try:
        parsed = declaration(kind).parse_values({name: data.draw(ANYTHING)})
    except zonecast.InputError as error:
        assert error.key == name
    else:
        assert list(parsed) == [name]


def test_the_sites_of_a_siting_run_feed_contours_with_their_own_horizons(tmp_path):
    sites = zonecast.run(ROOT / "tests/compatibility/format1/siting.toml")
    zonecast.save(sites, tmp_path, "gpkg,csv")
    keys = STUDY | {"horizon": tmp_path / "site_horizons.csv", "min_elevation_deg": 30}
    found = zonecast.contour(**keys, rows=tmp_path / "results.gpkg").tables["azimuths"]
    expected = sites.tables["site_horizons"].query("azimuth_deg == 0")
    assert len(expected) > 1
    north = found.query("azimuth_deg == 0")
    assert north["name"].tolist() == expected["site"].tolist()
    assert north["horizon_deg"].tolist() == pytest.approx(expected["horizon_deg"].tolist())
    with refused("ambiguous", "1", key="horizon"):
        zonecast.contour(**keys, lat=36, lon=-84)
    unnamed = sites.tables["site_horizons"][["azimuth_deg", "horizon_deg"]]
    with refused("conflict", key="horizon"):
        zonecast.contour(**keys | {"horizon": unnamed}, lat=36, lon=-84)
