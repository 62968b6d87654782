"""A coordinate's columns as degrees north or east."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.readers.tables.cells import Cells, as_text
from zonecast.readers.tables.column_sources import ColumnSource
from zonecast.readers.tables.numbers import Parsed, as_shown, plain_numbers, read_numbers
from zonecast.readers.tables.positions import sides_in
from zonecast.readers.tables.vocabulary import BLANKS, languages
from zonecast.schema.columns import axis_of
from zonecast.schema.coordinates import parse_coordinate, side_letters
from zonecast.schema.notation import DecimalMark
from zonecast.schema.units import convert

Marks = Mapping[int, DecimalMark | None]

_AGREE_DEG = 0.02  # two forms of a coordinate may differ by the rounding of the coarser
_PACKED = re.compile(r"[NS]? ?(\d{4,6})(?:[.,]\d+)? ?[NS]?")
_MARKS = r"[.,]0*$|[°º度'′’分\"″”秒]|(?<=[\d ])((?i:deg|min|sec)|d|m)$"
_PLAIN = re.compile(r"([-+−]?)(\d+)(?:[.,](\d*))?")
_parse = lru_cache(maxsize=100_000)(parse_coordinate)


def read_degrees(
    cells: Cells, feed: ColumnSource, other: ColumnSource | None, marks: Marks, label: str
) -> Parsed:
    """Read a coordinate's columns as degrees.

    `other` is the other coordinate of the pair. An easting or northing stays as it is.
    """
    if feed.grid:
        bare = ColumnSource(feed.match._replace(unit=None, usual_unit=None), feed.place)
        return read_numbers(cells, bare, marks[feed.place])
    parsed = _one_form(cells, feed, other, marks, label)
    for rival in feed.rivals:
        numbers = _one_form(cells, rival, other, marks, label).numbers
        both = f"{cells.name(feed.place)} and {cells.name(rival.place)}"
        differ = np.abs(numbers - parsed.numbers) > _AGREE_DEG
        if differ.any() and differ.sum() == (~np.isnan(numbers + parsed.numbers)).sum():
            name = feed.match.key.name
            problem = f"columns {both} both give it, and differ. Remove one, or say which in "
            raise InputError(
                f'{problem}columns: "{name}={feed.place + 1}".', name, label, code="ambiguous"
            )
        parsed.problems.update(dict.fromkeys(np.flatnonzero(differ).tolist(), f"{both} differ."))
        np.copyto(parsed.numbers, numbers, where=np.isnan(parsed.numbers))
    return parsed


def _one_form(
    cells: Cells, feed: ColumnSource, other: ColumnSource | None, marks: Marks, label: str
) -> Parsed:
    match = feed.match
    axis: Any = axis_of(match.key.name)
    raws = [as_shown(cells, place) for place in (feed.place, *feed.parts)]
    packing = _packing(cells, feed, other, label)
    degrees, odd = _plain_degrees(raws, [marks[place] for place in (feed.place, *feed.parts)])
    odd |= bool(packing)
    if feed.side is not None or match.aspect.side:
        odd |= np.abs(degrees) >= 1000  # packed, with its hemisphere apart
    problems: dict[int, str] = {}
    lettered = np.zeros(len(degrees), dtype=bool)
    if odd.any():
        texts = [as_text(raw) for raw in raws]
        lats = as_text(cells.columns[other.place]) if other and axis == "lon" else ()
        o_is = _meaning_of_o(cells, feed)
        apart = "NE"[axis == "lon"] if feed.side is not None or match.aspect.side else ""
        for row in np.flatnonzero(odd).tolist():
            text = _joined([column[row] for column in texts], o_is)
            lettered[row] = bool(apart and re.search("[NSEW]", side_letters(text)))
            try:
                hint = packing or (_packing_like(lats[row], text, bool(apart)) if lats else "")
                degrees[row] = _degrees(
                    text, axis, hint, bool(packing), "" if lettered[row] else apart
                )
            except ValueError as error:
                degrees[row], problems[row] = np.nan, str(error)
    if (unit := match.unit or match.usual_unit) and unit != "deg":
        degrees = convert(degrees, unit, "deg")
    parsed = Parsed(degrees, problems)
    _apply_side(parsed, lettered, cells, feed)
    return parsed


def _plain_degrees(raws: Sequence[Any], marks: Sequence[DecimalMark | None]) -> tuple[Floats, Any]:
    """What bare numbers give, and which rows need a closer look."""
    # 4E0001 is a longitude, and not forty.
    read = [plain_numbers(raw, marks[part], exponent=part > 0) for part, raw in enumerate(raws)]
    parts = [part for part in read if part is not None]
    if len(parts) < len(raws):
        return np.full(len(raws[0]), np.nan), np.ones(len(raws[0]), dtype=bool)
    degrees, odd = parts[0], np.isinf(parts[0])
    if len(parts) > 1:
        total = np.abs(degrees)
        for power, part in enumerate(parts[1:], 1):
            odd |= ~((part >= 0) & (part < 60) & (parts[power - 1] % 1 == 0))
            total = total + part / 60**power
        degrees = np.copysign(total, degrees)
    return degrees, odd


def _joined(parts: Sequence[str], o_is: str) -> str:
    """The cells of one coordinate as one text. A blank part is marked, so that it is a fault."""
    texts = ["" if part.strip().lower() in BLANKS else part.strip() for part in parts]
    if len(texts) > 1 and any(texts):
        texts = [re.sub(_MARKS, "", text).strip() for text in texts]
        # Degrees or minutes with a fraction are complete.
        while len(texts) > 1 and texts[-1] in ("", "0") and re.search("[.,]", "".join(texts[:-1])):
            texts.pop()
        # A sheet cannot hold -0, so the sign may be with the minutes; some put it on every part.
        signed = [text[:1] in ("-", "−") for text in texts]
        if any(signed[1:]) and (signed[0] or not "".join(texts[: signed.index(True)]).strip("0")):
            texts = ["-" + texts[0].lstrip("-−"), *(text.lstrip("-−") for text in texts[1:])]
        texts = [text or "?" for text in texts[:1]] + [
            "?" * (not text or text[0] in "-−") + text for text in texts[1:]
        ]
    text = " ".join(filter(None, texts))
    return re.sub(r"(?<![A-Za-z])[Oo](?![A-Za-z])", o_is, text) if o_is else text


def _degrees(text: str, axis: Any, packing: str, headed: bool, letter: str) -> float:
    """`letter` stands in for a hemisphere that is given apart, as packed digits need one."""
    if not text:
        return np.nan
    plain = _PLAIN.fullmatch(text)
    if plain and packing == "d.ms":
        digits = (plain[3] or "").ljust(4, "0")
        return _parse(f"{plain[1]}{plain[2]} {digits[:2]} {digits[2:4]}.{digits[4:]}0", axis)
    if plain and headed:  # a sheet drops the leading zeros
        text = f"{plain[1]}{plain[2].zfill(4)}.{plain[3] or 0}"
    elif plain and letter and not plain[1] and len(plain[2]) > 3:
        text += letter
    elif plain:
        packing = ""
    return _parse(text, axis, packing.replace("d.ms", ""))


def _packing(cells: Cells, feed: ColumnSource, other: ColumnSource | None, label: str) -> str:
    """That of the heading, where the cells bear it out: "DMS" often stands over 40°27'09"."""
    packing = "" if feed.parts else feed.match.aspect.packing
    if packing in ("", "d.ms"):
        return packing
    own, others = cells.filled(feed.place), cells.filled(other.place, 50) if other else []
    if any(re.fullmatch(r"\D*\d{4,}([.,]\d*)?\D*", text) for text in (*own[:50], *others)):
        return packing
    if own and all(re.fullmatch(r"[-+]?\d+[.,][0-5](\d([0-5]\d*)?)?", text) for text in own):
        raise InputError(
            f"{cells.name(feed.place)} has {own[0]}, which may be decimal degrees or DD.MMSS. "
            "Put (deg) or (DD.MMSS) in its heading.",
            feed.match.key.name,
            label,
            code="ambiguous",
        )
    return ""


def _packing_like(lat: str, lon: str, apart: bool) -> str:
    """A longitude of four or five digits divides as its latitude does."""
    packed = _PACKED.fullmatch(lat.strip().upper())
    if not packed or not (apart or re.search("[EWew]", lon)):
        return ""
    return "dms" if len(packed[1]) > 4 else "dm"


def _meaning_of_o(cells: Cells, feed: ColumnSource) -> str:
    """O is Ost, Ouest or Oeste. The column's other letter tells which, or else the language."""
    if axis_of(feed.match.key.name) != "lon":
        return ""
    place = feed.place if feed.side is None else feed.side
    written = " ".join([*cells.filled(place, 2000), cells.headings[place]])
    others = set(re.findall(r"(?<![A-Za-z])[EW](?![A-Za-z])", written))
    spoken = languages(cells.headings)
    east, west = spoken["de"] > 0, spoken["fr"] + spoken["es"] > 0
    if len(others) == 1 and not (east or west):
        return "W" if others == {"E"} else "E"
    return "" if east == west else "E" if east else "W"


def _apply_side(parsed: Parsed, lettered: Any, cells: Cells, feed: ColumnSource) -> None:
    """A sign or letter in the cell itself must agree with a hemisphere that is given apart."""
    headed, degrees = feed.match.aspect.side, parsed.numbers
    if feed.side is None and not headed:
        return
    plus, minus = ("N", "S") if axis_of(feed.match.key.name) == "lat" else ("E", "W")
    column = cells.name(feed.place if feed.side is None else feed.side)
    sides = [headed] * len(degrees) if feed.side is None else as_text(cells.columns[feed.side])
    codes, texts = pd.factorize(np.array(sides, dtype=object))
    signed, o_is = bool((degrees < 0).any()), _meaning_of_o(cells, feed)
    for code, text in enumerate(map(str.strip, texts)):
        letters = sides_in(text).replace("O", o_is or "O")
        rows = (codes == code) & ~np.isnan(degrees) & (degrees != 0)
        problem = f'its sign and "{text}" in {column} disagree.'
        if minus in letters or text in ("-", "−", "-1"):
            bad = rows & lettered & (degrees > 0)
            if feed.side is None:  # under "Longitude (W)", -70 may be either
                bad, rows = rows & ~lettered & (degrees < 0), rows & ~lettered
                problem = f"it is negative, and its heading says {minus}. Keep one of the two."
            degrees[rows] = -np.abs(degrees[rows])
        elif plus in letters or text in ("+", "1", "+1"):
            bad = rows & (degrees < 0)
        elif text.lower() in BLANKS:
            bad, problem = rows & ~lettered & (not signed), f"its hemisphere in {column} is blank."
        else:
            bad, problem = rows, f'"{text}" in {column} is not {plus} or {minus}.'
        for row in np.flatnonzero(bad).tolist():
            parsed.problems.setdefault(row, problem)
