"""A table as the report prints it."""

import re
from dataclasses import dataclass, field
from itertools import accumulate, groupby, takewhile

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools
from zonecast.schema.columns import display, label
from zonecast.schema.units import find_unit

_MOST_ROWS = 400
_MOST_FOLDED_ROWS = 4000
_MOST_COLUMNS_IN_ONE_ROW = 4  # a wider single row reads better as a list
_PAGE_LETTERS, _WRAPPED_LETTERS = 125, 18
_ANSWERS = ("verdict", "status", "passes", "margin_db")
_MOST_NAMING = 3


@dataclass
class Grid:
    title: str
    headings: list[str]
    numeric: list[bool]
    rows: list[list[str]]
    left_out: int = 0
    parts: dict[int, str] = field(default_factory=dict)  # headings, by the row that they precede
    failing: set[int] = field(default_factory=set)  # rows
    naming: int = 1  # how many columns at its start say what a row is

    @property
    def blocks(self) -> list[list[int]]:
        """Its columns in groups that each fit a printed page, and start with the naming ones."""
        if not self.headings:
            return [list(range(len(self.numeric)))]
        widths = [self._width(column) for column in range(len(self.headings))]
        blocks = [list(range(min(self.naming, len(widths))))]
        for column in range(self.naming, len(widths)):
            if sum(widths[each] for each in (*blocks[-1], column)) > _PAGE_LETTERS:
                blocks.append(list(range(self.naming)))
            blocks[-1].append(column)
        return blocks

    def _width(self, column: int) -> int:
        """The fewest letters that it can do with, and its margins."""
        longest = max((len(row[column]) for row in self.rows), default=0)
        heading = max(map(len, self.headings[column].split()), default=0)
        return max(min(longest, _WRAPPED_LETTERS), min(heading, _WRAPPED_LETTERS)) + 3


def grid(title: str, frame: pd.DataFrame, most: int = _MOST_ROWS) -> Grid:
    """A table as the report shows it."""
    # Only a sweep of azimuths folds: rows that merely have one, such as links, stand for no range.
    steps = frame["azimuth_deg"].diff().round(6) if "azimuth_deg" in frame else pd.Series()
    sweep = len(steps) > 3 and steps.eq(steps.median()).mean() > 0.5 and steps.median() > 0
    frame, naming = _answers_first(frame.rename(columns=str))
    fails = _fails(frame)
    most = max(most, min(int(fails.sum()), _MOST_FOLDED_ROWS))
    whole, frame = len(frame), frame.head(_MOST_FOLDED_ROWS if sweep else most)
    cells = {name: column_texts(frame, name) for name in frame.columns}
    if len(frame) == 1 and len(cells) > _MOST_COLUMNS_IN_ONE_ROW:
        failing = {row for row, name in enumerate(cells) if name in _ANSWERS and fails.any()}
        lines = [[label(name), texts[0]] for name, texts in cells.items()]
        return Grid(title, [], [False, False], lines, failing=failing)
    # A table of working, line by line, shows each of its parts as a heading.
    parts = cells.pop("part") if {"part", "step"} <= cells.keys() else []
    headed = {i: part for i, part in enumerate(parts) if part and (not i or part != parts[i - 1])}
    numeric = [frame[name].dtype.kind in "iuf" for name in cells]
    rows = [list(row) for row in zip(*cells.values(), strict=True)]
    shown, starts = len(rows), list(range(len(rows)))
    if sweep:
        folded = _folded(rows, list(cells).index("azimuth_deg"))[:most]
        rows, shown = [row for row, _ in folded], sum(count for _, count in folded)
        starts = [0, *accumulate(count for _, count in folded)][:-1]
    failing = {row for row, start in enumerate(starts) if fails[start]}
    headings = [label(name) for name in cells]
    return Grid(title, headings, numeric, rows, whole - shown, headed, failing, naming)


def _answers_first(frame: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    """Move verdict and margin up beside the columns that name a row, and count those."""
    columns = list(frame.columns)
    names = takewhile(lambda c: c not in _ANSWERS and frame[c].dtype.kind not in "fb", columns)
    naming = max(1, len([*names][:_MOST_NAMING]))
    if len(columns) <= 2 * _MOST_NAMING or columns[naming : naming + 2] == ["value", "unit"]:
        return frame, naming
    answers = [name for name in _ANSWERS if name in columns[naming:]]
    rest = [name for name in columns[naming:] if name not in answers]
    return frame[[*columns[:naming], *answers, *rest]], naming


def _fails(frame: pd.DataFrame) -> Bools:
    fails = np.full(len(frame), False)
    if "margin_db" in frame and frame["margin_db"].dtype.kind in "if":
        fails |= frame["margin_db"].to_numpy(float, na_value=np.nan) < 0
    if "verdict" in frame:
        fails |= frame["verdict"].isin(["exceeded", "coordinate"]).to_numpy()
    return fails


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
