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
    dict.fromkeys("º˚*度", "°")
    | dict.fromkeys("′’‘´`分", "'")
    | dict.fromkeys("″”“秒", '"')
    | {",": "."}
)
_COMPASS = {
    "N": r"NORTH(?:ERN)?|NORD(?:EN)?|NORTE|北[纬緯]?|С\.? ?Ш\.?|СЕВЕР\w*|С",
    "S": r"SOUTH(?:ERN)?|S[UÜ]D(?:EN)?|SU[RL]|南[纬緯]?|Ю\.? ?Ш\.?|ЮГ|ЮЖН\w+|Ю",
    "W": r"WEST(?:ERN|EN)?|OUEST|OVEST|OESTE|西[经經経]?|З\.? ?Д\.?|ЗАПАД\w*|З",
    "E": r"EAST(?:ERN)?|OST(?:EN)?|L?ESTE?|[东東][经經経]?|В\.? ?Д\.?|ВОСТО\w+|В|Е",
}
_SIDE = re.compile("|".join(f"(?P<{letter}>{words})" for letter, words in _COMPASS.items()))


def side_letters(text: str) -> str:
    """In upper case, with each hemisphere's name as N, S, E or W."""
    return _SIDE.sub(lambda match: match.lastgroup or "", text.upper())


def parse_coordinate(text: str, axis: Axis, packing: str = "") -> float:
    """Degrees north or east, from decimal degrees or degrees, minutes and seconds.

    `packing` is "dms" or "dm" where it is known how digits that are run together divide.
    """
    what = "latitude" if axis == "lat" else "longitude"
    body = tidy(text).translate(_MARKS).replace("''", '"').upper()
    if re.fullmatch(r"[+-]?(\d+\.\d+E[+-]?\d\d?|\d+E[+-]\d+)", body):
        return parse_number(body)
    body = re.sub(r"(?<=\d) ?(DEGREES|DEG|D)", "°", side_letters(body))
    # An S is seconds only after an M for minutes, as in 40d27m09s.
    body = re.sub(r"(?<=\d) ?M(?:IN)? ?([\d.]+)(?:S| ?SEC)", r"'\1" + '"', body)
    body = re.sub(r"(?<=\d) ?M(?:IN)?", "'", body)
    body = re.sub(r"(?<=\d)([°'\"])(\.\d+)(?= ?[NSEW]?$)", r"\2\1", body)  # 40°27'09".7

    body = re.sub(r"^(\d+)\.(\d\d)\.(?=\d\d[\d.]* ?[NSEW]$)", r"\1 \2 ", body)  # 40.27.09N

    letters = re.findall("[NSEW]", body)
    if axis == "lon" and re.fullmatch(r"[^A-Z]*\d[^A-Z]*O[^A-Z]*|O ?\d[^A-Z]*", body):
        raise ValueError(
            f'"{text}": O is west in French and Spanish, and east in German. Write W or E.'
        )
    if len(letters) == 1 and letters[0] not in ("NS" if axis == "lat" else "EW"):
        raise ValueError(f'"{text}" is not a {what}. Are lat and lon swapped?')
    if letters and body[:1] == "-":
        raise ValueError(f'"{text}" has both a minus sign and a hemisphere. Keep one.')
    negative = body[:1] == "-" or letters in (["S"], ["W"])
    body = body[1:] if body[:1] in ("+", "-") else body
    parts = _packed_parts(text, body, axis, packing) or _marked_parts(body)
    if len(letters) > 1 or not parts or any("." in part for part in parts[:-1]):
        example = "40.4527 or 40°27'09.7\"N" if axis == "lat" else "-4.3675 or 4°22'03\"W"
        raise ValueError(f'"{text}" is not a {what}. Write it like {example}.')
    if any(float(part) >= 60 for part in parts[1:]):
        raise ValueError(f'"{text}" has 60 or more minutes or seconds.')
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    return -degrees if negative else degrees


def _packed_parts(text: str, body: str, axis: Axis, packing: str) -> list[str]:
    """Of 402709N, N402709, 4027.15N and 40N2709. With no letter, the packing must be known."""
    if match := re.fullmatch(r"(\d{1,3})[NSEW](\d\d)(\d\d(?:\.\d+)?)", body):
        return list(match.groups())
    match = re.fullmatch(r"([NSEW]?) ?(\d{4,7})(\.\d+)? ?([NSEW]?)", body)
    if not match or not (match[1] or match[4] or packing):
        return []
    digits, fraction = match[2], match[3] or ""
    if not packing and len(digits) == 5:
        packing = _packing_of_five(text, digits, axis)
    if packing == "dms" or len(digits) > 5:
        return [digits[:-4] or "0", digits[-4:-2], digits[-2:] + fraction]
    return [digits[:-2], digits[-2:] + fraction]


def _packing_of_five(text: str, digits: str, axis: Axis) -> str:
    """Five digits are DDDMM or DMMSS. Whoever pads degrees with zeros pads them in full."""
    if digits[0] != "0" and (axis == "lat" or int(digits[:3]) > 180):
        return "dms"
    if axis == "lon" and (digits[0] == "0" or int(digits[1:3]) >= 60):
        return "dm"
    raise ValueError(
        f'"{text}" could be {int(digits[:3])}°{digits[3:]}\' or '
        f"{digits[0]}°{digits[1:3]}'{digits[3:]}\". Write it with its marks."
    )


def _marked_parts(body: str) -> list[str]:
    body = re.sub(r"(?<=\d)[NSEW](?= ?\d)", "°", body)  # 40N27'09"
    match = _SEXAGESIMAL.fullmatch(re.sub(r"^[NSEW]|[ -]?[NSEW]$", "", body).strip())
    return [part for part in match.groups() if part] if match else []


def split_position(text: str, lon_first: bool = False) -> tuple[str, str] | None:
    """The latitude and longitude of "40.45, -4.37" or "40°27'N 4°22'W", still as text."""
    body = side_letters(text).strip("() ")
    lettered = re.fullmatch(r"([NSEW][^NSEW]+?)[ ,;/]*([NSEW][^NSEW]+)", body) or re.fullmatch(
        r"([^NSEW]+[NSEW])[ ,;/]*([^NSEW]+[NSEW])", body
    )
    if lettered:
        first, second = lettered.groups()
        return (second, first) if re.search("[EW]", first) else (first, second)
    for separator in (r"\s*[;/]\s*", r",\s+", r"\s+", ","):
        if len(parts := re.split(separator, body)) == 2 and all(re.search(r"\d", p) for p in parts):
            # 40,45 is one number.
            if separator == "," and "." not in body:
                return None
            return (parts[1], parts[0]) if lon_first else (parts[0], parts[1])
    return None
