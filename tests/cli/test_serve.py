"""The engine that stays alive for the QGIS panel."""

import json
import shutil
import subprocess
import sys
import tomllib

import pytest
import shapely

import zonecast
from support import EXAMPLES
from zonecast.cli import console
from zonecast.cli.serve import reply
from zonecast.engine.studyfile import read_study_file
from zonecast.schema.source import Source
from zonecast.studies import declaration

STATION = {"lat": "47 54 N", "lon": "11.11", "freq_ghz": "3900 MHz", "service": "fss"}
STATION |= {"direction": "receive", "diameter_m": "13", "sat_lon": "10"}


def ask(name, **arguments):
    return json.loads(json.dumps(reply(json.dumps({"ask": name, **arguments})), default=str))


def test_one_process_answers_each_line_in_turn_and_ends_with_its_input():
    check = json.dumps({"ask": "check", "kind": "contour", "values": {"lat": "24 33 00 N"}})
    lines = [check, "not JSON", "", '{"ask": "dance"}', '{"ask": "check"}', check]
    words = [sys.executable, "-m", "zonecast", "serve"]
    said = subprocess.check_output(words, input="\n".join(lines), text=True).splitlines()
    events = [json.loads(line) for line in said]
    assert [event["event"] for event in events] == ["answer", *["refusal"] * 3, "answer"]
    assert events[-1]["numbers"] == {"lat": [24.55, "°"]}


def test_every_bad_value_is_found_at_once():
    values = STATION | {"lat": "140", "diameter_m": "30 ft", "horizon": "absent.csv"}
    answer = ask("check", kind="contour", values=values)
    assert {*answer["faults"]} == {"lat", "horizon"}
    assert answer["numbers"]["diameter_m"] == [pytest.approx(9.144), "m"]


def test_a_sketch_is_the_contour_and_the_administrations_of_a_run():
    answer, result = ask("sketch", values=STATION), zonecast.contour(**STATION)
    drawn = result.layers["contours"].query("mode == 'coordination'").geometry
    assert [shapely.from_wkb(shape) for shape in answer["shapes"]] == list(drawn)
    table = result.tables["administrations"][["administration", "status", "areas"]]
    assert answer["administrations"] == table.to_numpy().tolist()


def test_a_refused_run_names_the_study_and_the_key(tmp_path, monkeypatch):
    monkeypatch.setattr(console, "_events", True)
    studies = [{"kind": "contour", "values": STATION | more} for more in ({}, {"lon": "400"})]
    refusal = ask("run", studies=studies, out=str(tmp_path / "out"))
    assert (refusal["where"], refusal["key"]) == ("study 2", "lon")
    assert not (tmp_path / "out").exists()


def test_a_separation_is_sketched_as_it_is_run():
    values = {"lat": 40, "lon": -4}
    shapes = ask("sketch", kind="separation", values=values)["shapes"]
    drawn = zonecast.separation(**values).layers["contours"].geometry
    assert [shapely.from_wkb(shape) for shape in shapes] == list(drawn)


def test_the_fields_of_a_table_are_listed_even_if_it_cannot_be_read():
    rows = [{"Lat A": 45, "Lon A": 6, "north": 45.2, "east": 6, "Frequency (MHz)": 4000}]
    answer = ask("fields", kind="screen", key="links", values={"links": rows})
    given = {key["name"]: key["fields"] for key in answer["keys"] if key["fields"]}
    assert answer["fields"] == [*rows[0]] and len(answer["lacking"]) == 2
    assert given == {"tx_lat": ["Lat A"], "tx_lon": ["Lon A"], "freq_ghz": ["Frequency (MHz)"]}
    values = {"links": rows, "columns": {"links.rx_lat": "north", "links.rx_lon": "east"}}
    answer = ask("fields", kind="screen", key="links", values=values)
    assert (answer["problem"], answer["rows"], answer["unread"]) == ("", 1, [])


def test_a_run_that_is_told_to_wait_replaces_nothing_before_it_is_answered(tmp_path):
    studies = [{"kind": "contour", "values": STATION}]
    request = {"ask": "run", "studies": studies, "out": str(tmp_path), "formats": "csv"}
    words, pipe = [sys.executable, "-m", "zonecast", "serve"], subprocess.PIPE
    with subprocess.Popen(words, stdin=pipe, stdout=pipe, text=True) as engine:
        print(json.dumps(request | {"wait": True}), file=engine.stdin, flush=True)
        events = (json.loads(line)["event"] for line in engine.stdout)
        assert next(e for e in events if e in ("replacing", "answer", "refusal")) == "replacing"
        assert not list(tmp_path.glob("[!.]*"))
        print(file=engine.stdin, flush=True)
        assert next(e for e in events if e in ("answer", "refusal")) == "answer"
    (study,) = ask("inputs", folder=str(tmp_path))["studies"]
    assert ask("sketch", **study)["shapes"] == ask("sketch", values=STATION)["shapes"]
    steps = ask("explain", folder=str(tmp_path), question={"azimuth_deg": 90})["steps"]
    listed = zonecast.load(tmp_path).tables["azimuths"].query("azimuth_deg == 90")
    assert float(steps[-1][2]) == pytest.approx(listed["distance_km"].max(), abs=0.01)


def meaning(request):
    values = declaration(request.kind).parse_values(request.values, (request.folder,))
    files = {name: v.describe() for name, v in values.items() if isinstance(v, Source)}
    return request.kind, values | files


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*/*.toml")), ids=lambda p: p.parent.name)
def test_every_example_is_the_same_after_opening_and_saving(path, tmp_path):
    copy = shutil.copytree(path.parent, tmp_path / "copy") / path.name
    opened = ask("read", path=str(copy))
    del opened["event"]
    kept = ask("write", path=str(copy), folder=str(copy.parent), **opened)["kept"]
    (title, before), (new_title, after) = read_study_file(path), read_study_file(copy)
    assert new_title == title
    assert [*map(meaning, after)] == [*map(meaning, before)]
    assert bool(kept) == any(mark in path.read_text("utf-8") for mark in ("#", "[defaults]"))


def test_typed_values_are_saved_as_typed_and_files_are_found_from_the_new_place(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/horizon.csv").touch()
    name = 'A "dish" \\ 東京 📡\x7f'
    values = STATION | {"name": name, "horizon": "horizon.csv", "auxiliary_db": "10, 20"}
    path, studies = tmp_path / "study.toml", [{"kind": "contour", "values": values}]
    ask("write", path=str(path), studies=studies, folder=str(tmp_path / "data"))
    (saved,) = tomllib.loads(path.read_text("utf-8"))["contour"]
    numbers = {"lon": 11.11, "diameter_m": 13, "sat_lon": 10, "auxiliary_db": [10, 20]}
    assert saved == values | numbers | {"horizon": "data/horizon.csv"}


def test_a_key_that_no_field_could_show_stops_a_file_from_opening(tmp_path):
    (path := tmp_path / "study.toml").write_text("[[contour]]\nlatt = 40\n")
    assert "latt: unknown key. Did you mean lat?" in ask("read", path=str(path))["message"]
