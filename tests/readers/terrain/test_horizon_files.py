from pathlib import Path

import pytest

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
    assert any("south at 0" in text for text in noticed.warnings)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ({"azimuth": [0, 1.57, 3.14, 4.71], "elevation": [0.1, 0, 0, 0]}, "radians"),
        ({"azimuth": ROUND, "elevation": [85, 88, 90, 88]}, "from the zenith"),
        ({"azimuth": ROUND, "elevation": [2] * 4, "distance": [1500] * 4}, "head them horizon_m"),
        ({"east": ROUND, "north": ROUND}, "A horizon is a table of azimuth_deg"),
    ],
)
def test_a_horizon_that_makes_no_sense_stops_the_run(rows, cause):
    with collecting(), pytest.raises(InputError, match=cause):
        read_horizon(Source.of(rows))


def test_distances_headed_as_metres_are_converted():
    rows = {"azimuth": ROUND, "elevation": [2] * 4, "horizon_m": [1500] * 4}
    assert read_horizon(Source.of(rows))["horizon_km"].tolist() == [1.5] * 4
