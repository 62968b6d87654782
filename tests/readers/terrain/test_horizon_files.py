import random
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pytest

import zonecast
from support import refused, warned
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.geo.geodesy import interpolate_round
from zonecast.readers.terrain.horizon import read_horizon, read_mask_table
from zonecast.schema.source import Source

DATA = Path(__file__).parent / "data"
ROUND = [0, 90, 180, 270]
BETWEEN_DEG = np.arange(0.25, 360, 0.5)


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


def skyline(chance):
    """Rows clockwise from north. Some azimuths, often north and south, have a vertical edge."""
    azimuths = {0, 180, *(chance.randrange(1, 3600) / 10 for _ in range(chance.randint(2, 8)))}
    heights = (chance.sample(range(20), chance.randint(1, 2)) for _ in azimuths)
    return [(a, each) for a, own in zip(sorted(azimuths), heights, strict=True) for each in own]


def ways_to_write(rows):
    def cut_at(azimuth, lowest):
        edge = [elevation for a, elevation in rows if a == azimuth]
        rest = [(round((a - lowest) % 360 + lowest, 1), e) for a, e in rows if a != azimuth]
        return [(lowest, edge[-1]), *sorted(rest, key=lambda row: row[0]), (lowest + 360, edge[0])]

    yield cut_at(0, 0)
    yield cut_at(180, -180)
    for start in range(len(rows)):
        yield rows[start:] + rows[:start]
        yield rows[start:] + rows[: start + 1]


def drawn(rows, read=read_horizon):
    """The elevations on 720 azimuths that miss every edge, and the notices."""
    with collecting() as noticed:
        frame = read(Source.of([{"azimuth_deg": a, "elevation_deg": e} for a, e in rows]))
    return interpolate_round(BETWEEN_DEG, *frame.to_numpy().T[:2]), noticed


@pytest.mark.parametrize("seed", range(12))
def test_a_skyline_is_the_same_however_its_rows_are_listed(seed):
    rows, read = skyline(random.Random(seed)), (read_horizon, read_mask_table)[seed % 2]
    expected = interpolate_round(BETWEEN_DEG, *np.array(rows, float).T)
    for written in ways_to_write(rows):
        for listed in (written, written[::-1]):
            assert drawn(listed, read)[0] == pytest.approx(expected), listed


@pytest.mark.parametrize(
    ("rows", "high_deg", "sure"),
    [
        ([(0, 0), (180, 0), (180, 5), (360, 5)], (180, 360), True),
        ([(360, 5), (180, 5), (180, 0), (0, 0)], (180, 360), True),
        ([(100, 0), (100, 5), (200, 5), (200, 0)], (100, 200), True),
        ([(200, 0), (200, 5), (100, 5), (100, 0)], (100, 200), False),
        ([(350, 0), (350, 5), (10, 5), (10, 0)], (350, 10), False),
        ([(0, 0), (90, 0), (90, 5), (200, 5), (200, 0), (300, 0), (45, 0)], (90, 200), False),
    ],
)
def test_a_building_stands_between_its_edges_and_an_unclear_order_is_a_risk(rows, high_deg, sure):
    elevation_deg, noticed = drawn(rows)
    inside = (BETWEEN_DEG - high_deg[0]) % 360 < (high_deg[1] - high_deg[0]) % 360
    assert elevation_deg.tolist() == (5 * inside).tolist()
    assert any(notice.level == "risk" for notice in noticed.warnings) != sure


def test_a_rotated_landscape_keeps_the_edge_at_its_seam(tmp_path):
    (tmp_path / "points.txt").write_text("0 0\n90 0\n180 0\n180 5\n360 5")
    settings = "polygonal_horizon_list = points.txt\npolygonal_angle_rotatez = 10.1"
    (tmp_path / "landscape.ini").write_text(settings)
    with collecting():
        rows = read_horizon(Source.of(tmp_path)).to_numpy().T[:2]
    assert interpolate_round(np.array([5, 15, 185, 195]), *rows).tolist() == [5, 0, 0, 5]


@pytest.mark.parametrize(
    ("header", "elevation_deg"),
    [
        ("horizon_deg,elevation_deg", 6), ("elevation_deg,horizon_deg", 20),
        ("Horizon elevation,Elevation", 6), ("Horizon (deg),Mask (deg)", 6),
        ("horizon_deg,min_elevation_deg", 6), ("horizon_deg,horizon_km", 20),
        ("Elevation (deg),Mask (deg)", None),
    ],
)  # fmt: skip
def test_a_mask_takes_the_horizons_column_only_if_it_has_no_other(tmp_path, header, elevation_deg):
    (path := tmp_path / "mask.csv").write_text(f"azimuth_deg,{header}\n0,20,6")
    with collecting(), nullcontext() if elevation_deg else refused("ambiguous_column"):
        assert read_mask_table(Source.of(path))["elevation_deg"].tolist() == [elevation_deg]
