"""A table as the report prints it."""

import re
from dataclasses import dataclass, field
from itertools import groupby

import pandas as pd

from zonecast.schema.columns import display, label
from zonecast.schema.units import find_unit

_MOST_ROWS = 400
_MOST_FOLDED_ROWS = 4000
_MOST_COLUMNS_IN_ONE_ROW = 4  # a wider single row reads better as a list


@dataclass
class Grid:
    title: str
    headings: list[str]
    numeric: list[bool]
    rows: list[list[str]]
    left_out: int = 0
    parts: dict[int, str] = field(default_factory=dict)  # headings, by the row that they precede


def grid(title: str, frame: pd.DataFrame, most: int = _MOST_ROWS) -> Grid:
    """A table as the report shows it."""
    # Only a sweep of azimuths folds: rows that merely have one, such as links, stand for no range.
    steps = frame["azimuth_deg"].diff().round(6) if "azimuth_deg" in frame else pd.Series()
    sweep = len(steps) > 3 and steps.eq(steps.median()).mean() > 0.5 and steps.median() > 0
    whole, frame = len(frame), frame.head(_MOST_FOLDED_ROWS if sweep else most).rename(columns=str)
    cells = {name: column_texts(frame, name) for name in frame.columns}
    if len(frame) == 1 and len(cells) > _MOST_COLUMNS_IN_ONE_ROW:
        return Grid(title, [], [False, False], [[label(c), v[0]] for c, v in cells.items()])
    # A table of working, line by line, shows each of its parts as a heading.
    parts = cells.pop("part") if {"part", "step"} <= cells.keys() else []
    headed = {i: part for i, part in enumerate(parts) if part and (not i or part != parts[i - 1])}
    numeric = [frame[name].dtype.kind in "iuf" for name in cells]
    rows = [list(row) for row in zip(*cells.values(), strict=True)]
    shown = len(rows)
    if sweep:
        folded = _folded(rows, list(cells).index("azimuth_deg"))[:most]
        rows, shown = [row for row, _ in folded], sum(count for _, count in folded)
    return Grid(title, [label(name) for name in cells], numeric, rows, whole - shown, headed)


def column_texts(frame: pd.DataFrame, name: str) -> list[str]:
    """A column's values as text, with as few decimals as the whole column needs."""
    if name == "value" and "unit" in frame:
        units = ("db" if "dB" in unit else find_unit(unit) for unit in frame["unit"].fillna(""))
        pairs = zip(frame[name], units, strict=True)
        return [display(value, f"value_{unit}", aligned=unit == "db") for value, unit in pairs]
    texts = [display(value, name, aligned=True) for value in frame[name]]
    while frame[name].dtype.kind == "f" and {
        re.search(r"\.\d*0$|\.$", t) is None for t in texts if t
    } == {False}:
        texts = [text[:-1] for text in texts]
    return texts


def _folded(rows: list[list[str]], azimuth: int) -> list[tuple[list[str], int]]:
    """Neighbours that differ only in azimuth become one row. Gives how many each stands for."""
    folded = []
    for _, alike in groupby(rows, lambda row: row[:azimuth] + row[azimuth + 1 :]):
        first, *rest = alike
        if rest and rest[-1][azimuth] != first[azimuth]:
            first[azimuth] += f" to {rest[-1][azimuth]}"
        folded.append((first, 1 + len(rest)))
    return folded
