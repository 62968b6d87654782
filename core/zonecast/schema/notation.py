"""Numbers, coordinates and lists as people type them. Each raises ValueError with the cause."""

import math
import re
import unicodedata
from typing import Literal

from zonecast.schema.units import UNITS, convert, convertible, find_unit, squash

Axis = Literal["lat", "lon"]
DecimalMark = Literal[".", ","]

_LONGEST = 80
_MINUS = str.maketrans(dict.fromkeys("−–—‒‑", "-"))
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_NUMBER = re.compile(r"([+-]?) ?([.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)([eE][+-]?\d+)? ?(.*)")
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in (".", ",", " '’")}
_TRUTH = dict.fromkeys(["true", "yes", "y", "on", "1"], True) | dict.fromkeys(
    ["false", "no", "n", "off", "0"], False
)


def _tidy(text: str) -> str:
    text = " ".join(text.translate(_MINUS).translate(_FULL_WIDTH).split())
    if len(text) > _LONGEST:
        raise ValueError(f'"{text[:20]}…" is too long to be a number.')
    return text


def parse_number(text: str, unit: str | None = None, mark: DecimalMark | None = None) -> float:
    """A finite number in `unit`. The text may carry its own unit: "8475 MHz".

    `mark` is the decimal mark where it is known; it decides what "1,234" means.
    """
    match = _NUMBER.fullmatch(unicodedata.normalize("NFKC", _tidy(text).replace("º", "°")))
    digits = match and _plain_digits(match[2], mark)
    # A footnote's mark would become one more digit.
    if not match or not digits or re.search(r"\d[⁰¹²³⁴-⁹]", text):
        raise ValueError(f'"{text}" is not a number.')
    value = float(match[1] + digits + (match[3] or ""))
    if written := match[4]:
        own = find_unit(written)
        if not (own and unit and convertible(own, unit)):
            raise ValueError(
                f'"{text}" is not a number{f" in {UNITS[unit].symbol}" if unit else ""}.'
            )
        value = float(convert(value, own, unit))
    if not math.isfinite(value):
        raise ValueError(f'"{text}" is not a finite number.')
    return value


def _plain_digits(digits: str, mark: DecimalMark | None) -> str | None:
    """Digits with thousands separators removed and a decimal point; None if malformed."""
    last = max(".,", key=digits.rfind)
    if last not in digits:
        whole, fraction = digits, ""
    elif _GROUPED[last].fullmatch(digits) and (digits.count(last) > 1 or last != (mark or ".")):
        if digits.count(last) == 1 and (mark is None or last == "."):
            raise ValueError(
                f'"{digits}" could be {digits.replace(last, ".")} or {digits.replace(last, "")}. '
                "Write it without a thousands separator, and use one decimal mark throughout."
            )
        whole, fraction = digits, ""
    else:
        whole, _, fraction = digits.rpartition(last)
        if last in whole:
            return None
    if whole and not whole.isdigit():
        if not any(pattern.fullmatch(whole) for pattern in _GROUPED.values()):
            return None
        whole = re.sub(r"\D", "", whole)
    return f"{whole}.{fraction}" if (whole + fraction).isdigit() else None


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
    body = _tidy(text).translate(_MARKS).replace("''", '"').upper()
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


def parse_flag(text: str) -> bool:
    if text.strip().lower() not in _TRUTH:
        raise ValueError(f'"{text}" is neither true nor false.')
    return _TRUTH[text.strip().lower()]


def split_list(text: str) -> list[str]:
    """Items apart by semicolons, else by commas, else (plain numbers only) by spaces."""
    text = text.strip()
    if text[:1] + text[-1:] in ("[]", "()"):
        text = text[1:-1]
    if ";" in text or "," in text:
        items = text.split(";" if ";" in text else ", " if re.search(r"\d,\d.*, ", text) else ",")
    else:
        items = text.split() if re.fullmatch(r"[-+−\d.\s]*", text) else [text]
    return [item.strip() for item in items if item.strip()]


def match_choice(text: str, choices: tuple[str, ...]) -> str | None:
    """The choice that the text spells, whatever its case and punctuation: "SA.509" is sa509."""
    spellings = squash(text), re.sub(r"^(itur|rr)?(app(endix)?)?", _short_prefix, squash(text))
    return next((choice for choice in choices if squash(choice) in spellings), None)


def _short_prefix(match: re.Match[str]) -> str:
    return "ap" if match[2] else ""
