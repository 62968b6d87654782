from pathlib import Path

import pytest

import zonecast
from support import refused, warned
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.readers.terrain.horizon import read_horizon
from zonecast.schema.source import Source

DATA = Path(__file__).parent / "data"
ROUND = [0, 90, 180, 270]


def test_headings_that_start_with_horizon_are_told_apart():
    assert read_horizon(Source.of(DATA / "horizon-headings.csv")).iloc[0, :2].tolist() == [0, 5]


def test_azimuths_that_may_start_at_south_draw_a_warning():
    with collecting() as noticed:
        read_horizon(Source.of(DATA / "horizon-south-zero.txt"))
    assert warned(noticed, "negative_azimuths")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ({"azimuth": [0, 1.57, 3.14, 4.71], "elevation": [0.1, 0, 0, 0]}, "radians"),
        ({"azimuth": ROUND, "elevation": [85, 88, 90, 88]}, "from the zenith"),
        ({"azimuth": ROUND, "elevation": [2] * 4, "distance": [1500] * 4}, "1500 km.* horizon_m"),
        ({"east": ROUND, "north": ROUND}, "A horizon is a table of azimuth_deg"),
    ],
)
def test_a_horizon_that_makes_no_sense_stops_the_run(rows, cause):
    with collecting(), pytest.raises(InputError, match=cause):
        read_horizon(Source.of(rows))


def test_distances_headed_as_metres_are_converted():
    rows = {"azimuth": ROUND, "elevation": [2] * 4, "horizon_m": [1500] * 4}
    assert read_horizon(Source.of(rows))["horizon_km"].tolist() == [1.5] * 4


def saved_horizon(folder, text):
    (folder / "horizon.csv").write_text(text, "utf-8")
    with collecting():
        frame = read_horizon(Source.of(folder / "horizon.csv"))
    return dict(zip(frame["azimuth_deg"], frame["horizon_deg"], strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "Azimut (°);Horizonthöhe (°)\n0;5\n90;2",
        "Azimut;Élévation de l'horizon (°)\n0;5\n90;2",
        "方位角,遮蔽角\n0,5\n90,2",
        "Азимут;Угол закрытия\n0;5\n90;2",
        "Latitude (deg.):\t45.0\n\nA\t\tH_hor\t\tA_sun(w)\n-180.0\t\t5\t\t-180\n-90.0\t\t2\t\t-99\n"
        "\nA: Azimuth (0 = S, 90 = W, -90 = E) (degree)\nH_hor: Horizon height (degree)\n"
        "\nA solar program (c) Its makers, 2020",
    ],
)
def test_other_headings_and_a_note_that_south_is_zero_are_understood(tmp_path, text):
    assert saved_horizon(tmp_path, text) == {0: 5, 90: 2}


def test_a_note_that_south_is_zero_must_say_which_way_azimuths_turn(tmp_path):
    with refused("ambiguous", key="horizon"):
        saved_horizon(tmp_path, "# Azimuths from the south\nAzimuth,Elevation\n0,5\n90,2")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("# Azimuth Distance Elevation angle above horizontal", "{} 8 0.2"),
        ("Azimuth,Altitude,Distance (km)", "{},28,8"),
        ("Azimuth,Elevation,Distance (km),Skyline angle (deg)", "{},28,8,0.2"),
        ("Azimuth,Elevation,Unit", "{},3.5,mrad"),
    ],
)
def test_a_column_that_may_not_be_the_horizons_angle_is_not_guessed(tmp_path, header, row):
    path = tmp_path / "horizon.txt"
    path.write_text("\n".join([header, *map(row.format, range(0, 360, 30))]), "utf-8")
    with pytest.raises(zonecast.InputError) as refusal:
        zonecast.contour(
            lat=48, lon=11, service="fss", freq_ghz=4, diameter_m=9, sat_lon=11, horizon=path
        )
    assert refusal.value.code in ("ambiguous_column", "bad_layout")
