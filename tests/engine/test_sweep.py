"""A sweep gives what the single runs give."""

import pandas as pd
import pytest

import zonecast
from support import command, refused

STATION = {
    "lat": 40,
    "lon": -4,
    "service": "fss",
    "direction": "receive",
    "freq_ghz": 3.9,
    "sat_lon": 0,
    "azimuth_step_deg": 30,
}
PATH = {
    "lat": 50,
    "lon": 20,
    "other_lat": 50,
    "other_lon": 20.5,
    "height_m": 30,
    "other_height_m": 30,
}


def farthest_km(result):
    return result.layers["contours"]["max_distance_km"].max()


def test_each_value_gives_the_figures_of_its_own_run():
    table = zonecast.contour(**STATION, sweep={"diameter_m": [1.2, 9]}).tables["sweep"]
    alone = [farthest_km(zonecast.contour(**STATION, diameter_m=d)) for d in (1.2, 9)]
    assert list(table["diameter_m"]) == [1.2, 9]
    assert list(table["max_distance_km"]) == alone
    assert alone[0] != alone[1]
    assert list(table["name"]) == ["Diameter 1.2 m", "Diameter 9 m"]


def test_a_swept_key_displaces_the_studys_own_and_its_rival():
    station = zonecast.Station(gain_dbi=20, **{k: STATION[k] for k in ("lat", "lon")})
    swept = zonecast.contour(station, **STATION, diameter_m=3, sweep={"diameter_m": [9]})
    assert farthest_km(swept) == farthest_km(zonecast.contour(**STATION, diameter_m=9))


def test_two_keys_and_rows_give_every_combination():
    rows = [{"name": "Low", "height_m": 5}, {"name": "High", "height_m": 90}]
    sweep = {"freq_ghz": [2, "8000 MHz"], "time_pct": (1, 50)}
    result = zonecast.path(**PATH, rows=rows, sweep=sweep)
    table = result.tables["sweep"].set_index("name")
    alone = zonecast.path(**PATH | {"height_m": 90}, freq_ghz=8, time_pct=1)
    assert len(table) == 8
    wanted = table.loc["High, Frequency 8 GHz, Time 1 %", "loss_db"]
    assert wanted == alone.tables["paths"]["loss_db"][0]
    assert [len(series.x) for series in result.charts[0].series] == [2] * 4


def test_the_flag_and_the_study_file_write_the_table_and_the_chart(tmp_path):
    keys = "\n".join(f"{key} = {value}" for key, value in PATH.items())
    (tmp_path / "s.toml").write_text(
        f"[[path]]\n{keys}\ntime_pct = 1\nsweep = {{freq_ghz = [2, 8]}}"
    )
    flags = [word for key, value in PATH.items() for word in (f"--{key}", value)]
    done = command("path", *flags, "--time-pct", 1, "--sweep", "freq-ghz=2,8", "-o", tmp_path / "a")
    assert done.returncode == 0, done.stderr
    written = pd.read_csv(tmp_path / "a/sweep.csv")
    assert list(written["loss_db"]) == pytest.approx(
        list(zonecast.run(tmp_path / "s.toml").tables["sweep"]["loss_db"]), abs=0.01
    )
    assert 'alt="Loss against frequency"' in (tmp_path / "a/report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("sweep", "code", "mention"),
    [
        ({"diametre_m": [1]}, "unknown_key", "diameter_m"),
        ({"diameter_m": [3, -1]}, "bad_value", "-1"),
        ({"diameter_m": []}, "bad_value", "diameter_m"),
        ({"band_ghz": [3.7, 3.8]}, "bad_value", "band_ghz"),
        ({"diameter_m": range(1, 41), "height_m": range(1, 41)}, "limit", "1,600"),
    ],
)
def test_a_bad_sweep_is_refused(sweep, code, mention):
    with refused(code, mention):
        zonecast.contour(**STATION, gain_dbi=50, sweep=sweep)


def test_rows_without_names_are_named_by_what_varies():
    def names(rows, **keys):
        return [r.name for r in zonecast.path(**PATH, freq_ghz=4, rows=rows, **keys).runs]

    times = [{"time_pct": 1, "height_m": 9}, {"time_pct": 20, "height_m": 9}]
    assert names(times) == ["Time 1 %", "Time 20 %"]
    assert names(times, name="Hop") == ["Hop, Time 1 %", "Hop, Time 20 %"]
    places = [{"lat": 50.1, "lon": 20, "name": "Mast"}, {"lat": 50.2, "lon": 20}]
    assert names(places, time_pct=1) == ["Mast", "50.20° N, 20.00° E"]
