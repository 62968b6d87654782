"""A spreadsheet's cell as text, with whatever its number format adds to its meaning."""

import datetime
import operator
import re
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from zonecast.schema.coordinates import side_letters

_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|[eE][+-]|.', re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[\d.]+)\]")
_TESTS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq,
    "<>": operator.ne,
}  # fmt: skip
_DIGIT = "\0"


class Exact(str):
    """Text made from a stored number, so that its point is surely a decimal point."""


class Formatted(Exact):
    """A number whose format says more, as 70.5 shown as "70.5 W"."""

    shown: str


def cell_text(value: Any) -> str:
    """A spreadsheet's value as text."""
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple | np.ndarray):
        return "; ".join(map(cell_text, value))
    if pd.isna(value):
        return ""
    if isinstance(value, datetime.timedelta):  # as degrees, minutes and seconds are often kept
        minutes, seconds = divmod(round(abs(value.total_seconds()), 4), 60)
        sign = "-" * (value.total_seconds() < 0)
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:g}"
    return Exact(f"{value:.15g}") if isinstance(value, float) else str(value)


def formatted(value: Any, code: str | None) -> str:
    """A number as text, with what its Excel number format `code` adds."""
    if not code or code == "General" or isinstance(value, bool):
        return cell_text(value)
    if isinstance(value, datetime.timedelta | datetime.time):
        side = re.search(r"(?<![A-Za-z])[NSEW](?![A-Za-z])", code)
        return _shown_as(value, f"{cell_text(value)} {side[0]}") if side else cell_text(value)
    if not isinstance(value, int | float):
        return cell_text(value)
    picture, percent = _section(code, value)
    if percent:  # a cell that shows 0.1% holds 0.001
        return Exact(f"{value * 100:.15g}%")
    match = re.fullmatch(r"([^\0]*?)(\.?\0(?:.*\0)?\.?)(,*)([^\0]*)", picture)
    if not match:
        return cell_text(value)
    before, digits, thousands, after = match.groups()
    if re.search(r"[^\0.,/ ]", digits) or re.search(r"\0\0 \0\0(?!\0)", digits):
        return _shown_as(value, before.strip("-") + _laid_out(value, digits) + after)
    return _with_remarks(value, before, after, len(thousands))


def displayed(value: float, text: str) -> str:
    """A number as text, where only the text that its format gives is known."""
    match = re.fullmatch(r"(\D*)(\d(?:.*\d)?)(\D*)", text.strip())
    if not match or re.search(r"\d[eE][+-]?\d", text):
        return cell_text(value)
    before, digits, after = match.groups()
    if re.search(r"[°º:度]|\d\d \d\d(?!\d)", digits):
        return _shown_as(value, text)
    # Only its order of magnitude matters, and either mark may be the decimal one.
    bare = re.sub(r"[^\d.,]", "", digits)
    seen = [float(re.sub(r"\D", "", whole) or 0) for whole in (bare.split(m)[0] for m in ".,")]
    scaled = abs(value) >= 1000 and max(seen) < abs(value) / 500
    thousands = round(np.log10(abs(value) / max(min(seen), 1)) / 3) if scaled else 0
    return _with_remarks(value, before, after, thousands)


def _with_remarks(value: float, before: str, after: str, thousands: int) -> str:
    before, after = (text.strip("-−+() \xa0") for text in (before, after))
    if thousands and not after:
        return _shown_as(value, f"{value:.15g}, shown as {value / 1000**thousands:.15g}")
    if not before and not after:
        return cell_text(value)
    number = value / 1000**thousands
    if side_letters(before + after).strip("° ") in ("S", "W", "O"):
        number = abs(number)
    return _shown_as(value, f"{before}{number:.15g} {after}".strip())


def _shown_as(value: Any, shown: str) -> str:
    cell = Formatted(cell_text(value))
    cell.shown = Exact(shown)
    return cell


def _section(code: str, value: float) -> tuple[str, bool]:
    sections = _sections(code)
    if any(condition for *_, condition in sections):
        met = (s for s in sections if not s[2] or _TESTS[s[2][1]](value, float(s[2][2])))
        return next(met, sections[-1])[:2]
    return sections[1 if value < 0 and len(sections) > 1 else 0][:2]


@lru_cache(maxsize=256)
def _sections(code: str) -> list[tuple[str, bool, re.Match[str] | None]]:
    """Each with its digits' places marked, whether it is a percentage, and its condition."""
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return [
        (
            "".join(map(_pictured, tokens)),
            "%" in tokens,
            next(filter(None, map(_CONDITION.fullmatch, tokens)), None),
        )
        for tokens in groups
    ]


def _pictured(token: str) -> str:
    if token in ("0", "#", "?", "@") or token.lower() in ("general", "e+", "e-"):
        return _DIGIT
    if len(token) == 1:
        return token
    if token[0] == "[":  # a colour, a condition or a locale, which may bring a symbol
        return token[2:-1].partition("-")[0] if token[1] == "$" else ""
    return "" if token[0] in "_*" else token[1:] if token[0] == "\\" else token[1:-1]


def _laid_out(value: float, picture: str) -> str:
    """402709 in 00°00'00 is 40°27'09."""
    whole, point, fraction = picture.partition(".")
    digits, _, decimals = f"{abs(value):.{fraction.count(_DIGIT)}f}".partition(".")
    places = whole.count(_DIGIT)
    digits = digits.zfill(places)
    head = len(digits) - places + 1
    fill = iter([digits[:head], *digits[head:], *decimals])
    return "-" * (value < 0) + re.sub(_DIGIT, lambda _: next(fill, ""), whole + point + fraction)
