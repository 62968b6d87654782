import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zonecast.base.errors import InputError
from zonecast.radio.criteria import Level
from zonecast.readers.limits.levels import read_levels
from zonecast.scene.station.criterion import describe_level
from zonecast.schema.source import Source


@pytest.mark.parametrize(
    "text",
    [
        "-133 dBW/10 MHz at 0.25 %",
        "−133 dB(W/10 MHz) for 0.25%",
        "-103dBm/10MHz@0.25%",
        "-133 dBW in 10000 kHz, 2.5e-1 %",
    ],
)
def test_spellings_of_one_level(text):
    assert read_levels(text).levels == (Level(-133, 1e7, 0.25),)


def test_a_table_in_other_units_and_any_order(tmp_path):
    path = tmp_path / "levels.csv"
    path.write_text("Time (%);Level (dBm);Bandwidth (MHz)\n0,25;-103;10\n20;-114,5;10\n")
    assert read_levels(Source.of(path)).levels == ((-144.5, 1e7, 20), (-133, 1e7, 0.25))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("-150 dBW at 20 %", "is not a level"),
        ("-150 dBW/MHz", "is not a level"),
        ("-150,5 dBW/MHz at 20 %", "is not a level"),
        ("150 dBW/MHz at 20 %", "outside -300 to 0"),
        ("-150 dBW/MHz at 0 %", "out of range"),
        ("-150 dBW/MHz at 1 %; -140 dBW/MHz at 1 %", "two levels"),
        ("-150 dBW/MHz at 80 %; -140 dBW/MHz at 99.9 %", "may be exceeded"),
    ],
)
def test_what_is_not_a_criterion_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_levels(text)


@given(st.integers(-25000, -5000), st.sampled_from([1, 20, 4e3, 2.11e6]), st.integers(1, 99999))
def test_a_level_reads_back_as_it_is_described(hundredths, bandwidth_hz, thousandths):
    level = Level(hundredths / 100, bandwidth_hz, thousandths / 1000)
    assert read_levels(describe_level(level)).levels[0] == pytest.approx(level)


@given(
    st.lists(st.sampled_from([*"-0.15%/;, e(", "dBW", "dBm", "MHz", "at", "9" * 90])).map("".join)
)
def test_any_text_gives_levels_in_range_or_a_message(text):
    with contextlib.suppress(InputError):
        assert all(x.level_dbw <= 0 < x.time_pct <= 100 for x in read_levels(text).levels)
