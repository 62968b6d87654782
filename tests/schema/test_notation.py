import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zonecast.schema.coordinates import parse_coordinate
from zonecast.schema.notation import match_choice, parse_number, split_list


@pytest.mark.parametrize(
    "text",
    [
        "-4.3675", "−4,3675", "4.3675 W", "W4.3675°", "4°22'03\"W", "4° 22′ 03″ W", "4º22’03” w",
        "4 22 03 W", "-4 22 3", "-4:22:03", "4-22-03.0W", "W 4°22.05'", "4d22m03s W", "0042203W",
        "004w2203", "4W22'03''", "4 deg 22 min 3 sec West", "-4.3675e0", "4°22'3,0\"W",
        "42203W", "W0042203", "00422.05W", "西经4度22分03秒", "4°22′03″ з.д.", "4°22'03\".0 Ouest",
    ],
)  # fmt: skip
def test_the_usual_spellings_of_a_longitude(text):
    assert parse_coordinate(text, "lon") == pytest.approx(-4.3675)


def test_less_than_a_degree_keeps_its_sign():
    assert parse_coordinate("-0 30", "lat") == parse_coordinate("0°30'S", "lat") == -0.5


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("4°22'W", "swapped"), ("-40 N", "minus sign and a hemisphere"), ("40 61", "60 or more"),
        ("40.5 30", "not a latitude"), ("N40S", "not a latitude"), ("", "not a latitude"),
        ("40.45, -4.37", "not a latitude"), ("40.27.09", "not a latitude"),
        ("04027N", "could be 40°27' or 0°40'27"),
    ],
)  # fmt: skip
def test_a_uncertain_latitude_names_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_coordinate(text, "lat")


@given(
    st.integers(0, 89),
    st.integers(0, 59),
    st.integers(0, 599),
    st.sampled_from("NS"),
    st.sampled_from(["{}°{}'{}\"{}", "{} {} {} {}", "{3}{0}:{1}:{2}", "{:02}{:02}{:04.1f}{}"]),
)
def test_degrees_minutes_and_seconds_come_back(degrees, minutes, tenths, side, form):
    expected = (degrees + minutes / 60 + tenths / 36000) * (1 if side == "N" else -1)
    text = form.format(degrees, minutes, tenths / 10, side)
    assert parse_coordinate(text, "lat") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1,234.5", None, 1234.5), ("1.234,5", None, 1234.5), ("1 234,5", None, 1234.5),
        ("1'234", None, 1234), ("1,234", ".", 1234), ("1,234", ",", 1.234), ("0,234", None, 0.234),
        ("−1e-3", None, -0.001), ("8475 MHz", None, 8.475), (".5", None, 0.5),
    ],
)  # fmt: skip
def test_the_usual_spellings_of_a_number(text, mark, value):
    assert parse_number(text, "ghz", mark) == value


@pytest.mark.parametrize(
    "text", ["1,234", "1,23,4", "1 2", "nan", "1e999", "8 km", "1-2", "8²", "1_0"]
)
def test_a_uncertain_number_is_refused(text):
    with pytest.raises(ValueError, match=r"number|could be"):
        parse_number(text, "ghz")


@given(st.text(max_size=12) | st.text("0159.,-+ eENSW°'\":dm", max_size=12))
def test_any_text_gives_a_finite_number_or_a_value_error(text):
    with suppress(ValueError):
        assert math.isfinite(parse_number(text, "m"))
    with suppress(ValueError):
        assert math.isfinite(parse_coordinate(text, "lon"))


def test_lists_and_choices():
    assert split_list("[1, 2]") == split_list("1 2") == split_list("1;2") == ["1", "2"]
    assert split_list("1,5; 2,5") == split_list("1,5, 2,5") == ["1,5", "2,5"]
    assert match_choice("ITU-R F.699", ("f699", "f1245")) == "f699"
    assert match_choice("RR Appendix 7", ("ap7", "ap8")) == "ap7"
