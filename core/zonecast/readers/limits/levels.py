"""A user's own protection criterion, written as text or as a table."""

import re
from collections.abc import Iterable
from itertools import pairwise

from zonecast.base.errors import InputError
from zonecast.radio.criteria import Criterion, Level
from zonecast.readers.tables.table import read_table
from zonecast.schema.declaration import column
from zonecast.schema.notation import parse_number
from zonecast.schema.source import Source

_LEVEL = column("level_dbw", minimum=-300, maximum=0, aliases=("criterion", "interference"))
_BANDWIDTH = column("ref_bandwidth_khz", above=0, maximum=1e7, aliases=("bandwidth",))
_TIME = column("time_pct", required=True, above=0, maximum=100, aliases=("time percentage",))
_LONGEST_TEXT = 2000
_WRITTEN = re.compile(
    r"(?P<level>[-−–+]? ?[\d.]+) ?dB ?\(?(?P<watts>W|m|mW) ?(?:/|per|in) ?\(?"
    r"(?P<width>[\d.]*) ?(?P<hertz>[kMG]?Hz)\)* ?(?:at|for|@|,)? ?"
    r"(?P<time>[\d.]+(?:e-?\d+)?) ?% ?(?:[;,]|and|$) ?",
    re.IGNORECASE,
)


def read_levels(levels: str | Source) -> Criterion:
    """Read a user's protection criterion from text or from a table."""
    found, interpolated = (
        (list(_from_text(levels)), False) if isinstance(levels, str) else _from_table(levels)
    )
    found.sort(key=lambda level: -level.time_pct)
    for often, seldom in pairwise(found):
        if often.time_pct == seldom.time_pct:
            raise InputError(
                f"it has two levels for {often.time_pct:g} % of the time.",
                "criterion",
                code="conflict",
            )
        if seldom.bandwidth_hz == often.bandwidth_hz and seldom.level_dbw < often.level_dbw:
            raise InputError(
                f"the level for {seldom.time_pct:g} % of the time is below that for "
                f"{often.time_pct:g} %. Each percentage is the time for which its level may be "
                "exceeded, so the smaller one goes with the higher level.",
                "criterion",
                code="implausible",
            )
    return Criterion("Own levels", tuple(found), interpolated)


def _from_text(text: str) -> Iterable[Level]:
    rest = " ".join(text.split())
    while True:
        match = _WRITTEN.match(rest) if len(rest) <= _LONGEST_TEXT else None
        if match is None:
            raise InputError(
                f'"{rest[:60]}" is not a level. Give a power, its bandwidth and a time '
                'percentage, as in "-158 dBW/MHz at 20 %; -133 dBW/10 MHz at 0.25 %".',
                "criterion",
                code="bad_value",
            )
        try:
            level_dbw = parse_number(match["level"], mark=".") - 30 * (
                match["watts"].upper() != "W"
            )
            width_khz = parse_number(f"{match['width'] or 1} {match['hertz']}", "khz", ".")
            time_pct = parse_number(match["time"], mark=".")
            level = Level(
                _LEVEL.parse(level_dbw), _BANDWIDTH.parse(width_khz) * 1e3, _TIME.parse(time_pct)
            )
        except ValueError as error:
            raise InputError(
                f'in "{match[0].strip(";, ")}", {error}', "criterion", code="bad_value"
            ) from None
        yield level
        if not (rest := rest[match.end() :]):
            return


def _from_table(source: Source) -> tuple[list[Level], bool]:
    """The levels, and whether they hold in between, as those that `criteria` derives do."""
    table = read_table(source, (_LEVEL, _BANDWIDTH, _TIME, column("basis", "text")))
    levels, basis = [], set(table.whole().get("basis", ()))
    for position, row in enumerate(table.records()):
        if not {"level_dbw", "ref_bandwidth_khz"} <= row.keys():
            raise InputError(
                "each level needs level_dbw, ref_bandwidth_khz and time_pct.",
                "criterion",
                table.where(position),
                code="missing",
            )
        levels.append(Level(row["level_dbw"], row["ref_bandwidth_khz"] * 1e3, row["time_pct"]))
    return levels, bool(basis & {"derived", "interpolated"})
