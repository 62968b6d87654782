"""Latitudes and longitudes as people type them. Each raises ValueError with the cause."""

import re
from typing import Literal

from zonecast.schema.notation import (
    parse_number,
    tidy,
)

Axis = Literal["lat", "lon"]
_PART = r"(\d+(?:\.\d*)?|\.\d+)"
_SEXAGESIMAL = re.compile(
    rf"{_PART}(?:(?: ?[°:-] ?| ){_PART}(?:(?: ?[':-] ?| ){_PART} ?\"?| ?')?| ?°)?"
)
_MARKS = str.maketrans(
    dict.fromkeys("º˚*", "°") | dict.fromkeys("′’‘´`", "'") | dict.fromkeys("″”“", '"') | {",": "."}
)
_COMPASS = {"NORTH": "N", "SOUTH": "S", "EAST": "E", "WEST": "W"}


def parse_coordinate(text: str, axis: Axis) -> float:
    """Degrees north or east, from decimal degrees or degrees, minutes and seconds."""
    what = "latitude" if axis == "lat" else "longitude"
    body = tidy(text).translate(_MARKS).replace("''", '"').upper()
    if re.fullmatch(r"[+-]?(\d+\.\d+E[+-]?\d\d?|\d+E[+-]\d+)", body):
        return parse_number(body)
    for word, letter in _COMPASS.items():
        body = body.replace(word, letter)
    body = re.sub(r"(?<=\d) ?(DEGREES|DEG|D)", "°", body)
    # An S is seconds only after an M for minutes, as in 40d27m09s.
    body = re.sub(r"(?<=\d) ?M(?:IN)? ?([\d.]+)(?:S| ?SEC)", r"'\1" + '"', body)
    body = re.sub(r"(?<=\d) ?M(?:IN)?", "'", body)

    letters = re.findall("[NSEW]", body)
    if len(letters) == 1 and letters[0] not in ("NS" if axis == "lat" else "EW"):
        raise ValueError(f'"{text}" is not a {what}. Are lat and lon swapped?')
    if letters and body[:1] == "-":
        raise ValueError(f'"{text}" has both a minus sign and a hemisphere. Keep one.')
    negative = body[:1] == "-" or letters in (["S"], ["W"])
    parts = _sexagesimal_parts(body[1:] if body[:1] in ("+", "-") else body, axis)
    if len(letters) > 1 or not parts or any("." in part for part in parts[:-1]):
        example = "40.4527 or 40°27'09.7\"N" if axis == "lat" else "-4.3675 or 4°22'03\"W"
        raise ValueError(f'"{text}" is not a {what}. Write it like {example}.')
    if any(float(part) >= 60 for part in parts[1:]):
        raise ValueError(f'"{text}" has 60 or more minutes or seconds.')
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    return -degrees if negative else degrees


def _sexagesimal_parts(body: str, axis: Axis) -> list[str]:
    width = "2" if axis == "lat" else "2,3"
    for packed in (
        rf"(\d{{{width}}})(\d\d)(\d\d(?:\.\d+)?) ?[NSEW]",  # 402709N
        r"(\d{1,3})[NSEW](\d\d)(\d\d(?:\.\d+)?)",  # 40N2709
    ):
        if match := re.fullmatch(packed, body):
            return list(match.groups())
    body = re.sub(r"(?<=\d)[NSEW](?= ?\d)", "°", body)  # 40N27'09"
    match = _SEXAGESIMAL.fullmatch(re.sub(r"^[NSEW]|[ -]?[NSEW]$", "", body).strip())
    return [part for part in match.groups() if part] if match else []
