import json
import os
import subprocess
import sys

import pandas as pd
import pytest

import zonecast
from support import EXAMPLES, command
from zonecast.cli import main
from zonecast.studies import KINDS

FLAGS = "--lat 40.45 --lon -4.37 --service srs --freq-ghz 8.475 --gain-dbi 60 --rain-zone K"


@pytest.fixture
def call(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def called(line):
        with pytest.raises(SystemExit) as stopped:
            main(line.split())
        return stopped.value.code, *capsys.readouterr()

    return called


def test_flags_give_what_the_function_gives(call):
    status, out, err = call(
        f"contour {FLAGS} --arc-lon -30 20 --correction false --modes 1,2 --formats csv --verbose"
    )
    expected = zonecast.contour(
        lat=40.45, lon=-4.37, service="srs", freq_ghz=8.475, gain_dbi=60, rain_zone="K",
        arc_lon=[-30, 20], correction=False,
    )  # fmt: skip
    assert status == 0
    found = pd.read_csv("out/azimuths.csv")["distance_km"].tolist()
    assert found == pytest.approx(expected.tables["azimuths"]["distance_km"].tolist())
    assert "Portugal" in out
    said = [line.partition(": ")[2] for line in err.splitlines()]
    assert said == [*expected.warnings, *expected.advice]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"contour {FLAGS} --sat-lon 170", "below the horizon"),
        (f"contour {FLAGS} --sat-lon nan", "sat_lon"),
        (f"contour {FLAGS} --sat-lon 0 --formats docx", "formats"),
        (f"contour {FLAGS} --sat-lonn 0", "--sat-lon"),
        ("run missing.toml", "missing.toml"),
        ("example coordinashun", "Did you mean coordination?"),
    ],
)
def test_bad_input_exits_2_with_one_message_and_writes_nothing(call, tmp_path, line, message):
    status, out, err = call(line)
    assert (status, out) == (2, "")
    assert message in err
    assert not list(tmp_path.iterdir())


def test_rejected_rows_exit_3_and_are_marked_in_every_output(tmp_path):
    (tmp_path / "rows.csv").write_text("lat,lon\n40,0\n140,0\n")
    done = command("separation", "--rows", "rows.csv", cwd=tmp_path)
    assert done.returncode == 3
    assert "row 3, lat" in done.stderr
    assert json.loads((tmp_path / "out/run.json").read_text("utf-8"))["incomplete"]
    for name in ("map.html", "report.html", "results.gpkg"):
        assert b"Incomplete" in (tmp_path / "out" / name).read_bytes()


def test_an_example_is_copied_with_its_inputs_and_never_over_changes(call, tmp_path):
    assert "coordination" in call("example")[1]
    assert call("example coordination")[0] == 0
    names = [
        {path.name for path in (home / "coordination").iterdir()} for home in (tmp_path, EXAMPLES)
    ]
    assert names[0] == names[1]
    (tmp_path / "coordination/study.toml").write_text("mine")
    assert call("example coordination")[0] == 2
    assert (tmp_path / "coordination/study.toml").read_text() == "mine"


@pytest.mark.parametrize("kind", KINDS)
def test_help_groups_the_flags(call, kind):
    status, out, _ = call(f"{kind} --help")
    assert status == 0
    assert out.index("Essentials") < out.index("─ Output")


def test_help_loads_nothing_heavy():
    script = "import sys, zonecast.cli.app as a; a.build_app(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "pandas", "numba", "shapely"} & set(loaded)


@pytest.mark.thorough
def test_a_contour_loads_no_compiler():
    script = "import sys, zonecast; zonecast.run(sys.argv[1]); print(*sys.modules)"
    words = [sys.executable, "-c", script, EXAMPLES / "stations/study.toml"]
    assert "numba" not in subprocess.check_output(words, text=True).split()


@pytest.mark.parametrize("line", ["--help", "contour --help"])
def test_help_shows_no_type_for_a_switch_and_survives_a_windows_code_page(line):
    done = command(*line.split(), env=os.environ | {"PYTHONIOENCODING": "cp1252"}, errors="replace")
    assert done.returncode == 0
    assert "--help" in done.stdout
    assert "<bool>" not in done.stdout


def test_help_puts_the_three_jobs_first(call):
    out = call("--help")[1]
    places = [out.index(f"│ {name} ") for name in ("contour", "siting", "map", "run", "separation")]
    assert places == sorted(places)


def test_map_expands_a_wildcard_that_the_shell_left(call, tmp_path):
    for name in ("north", "south"):
        (tmp_path / f"{name}.csv").write_text(f"name,lat,lon\n{name} mast,40,-4\n")
    assert call("map *.csv --title Masts")[0] == 0
    page = (tmp_path / "map.html").read_text("utf-8")
    assert all(text in page for text in ("north mast", "south mast", "Masts"))


def test_map_says_how_to_draw_a_register(call, tmp_path):
    (tmp_path / "links.csv").write_text("Lat A,Lon A,Lat B,Lon B\n50,6,50.1,6.1\n")
    status, _, err = call("map links.csv")
    assert status == 2
    assert "run `zonecast links`" in err
