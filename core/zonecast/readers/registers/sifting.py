"""The rows of a very large table that are wanted, picked out as it is read."""

import io
from collections.abc import Callable, Sequence
from typing import IO

from zonecast.readers.tables.cells import Cells
from zonecast.readers.tables.delimited import numbered_rows
from zonecast.readers.text import check_cells, check_rows

Wanted = Callable[[Sequence[str]], bool]  # given a row's cells

_SHARED_TEXTS = 200_000  # most cells repeat, and each text is then held once


def sift(
    file: IO[bytes], label: str, choose: Callable[[list[str]], Wanted | None]
) -> tuple[Cells, int] | None:
    """The wanted rows, and how many others there are.

    `choose` is given the first line's headings. None if it does not know them.
    """
    text = io.TextIOWrapper(file, "utf-8-sig", errors="replace", newline="")
    first = text.readline(100_000)
    delimiter = max(",;\t|", key=first.count)
    headings = [cell.strip().strip('"') for cell in first.split(delimiter)]
    if not (wanted := choose(headings)):
        return None
    rows: list[tuple[str, ...]] = []
    numbers, faults, shared = [], {}, dict[str, str]()
    width, others = len(headings), 0
    for number, row in numbered_rows(text, delimiter, label, first=2, most_delimiters=5):
        misfit = len(row) != width and (len(row) < width or any(row[width:]))
        if misfit and not any(row):
            continue
        if not (misfit or wanted(row)):
            others += 1
            continue
        if misfit:
            faults[len(rows)] = f"it has {len(row)} cells, and the header has {width}."
            row += [""] * (width - len(row))
        rows.append(tuple(map(shared.setdefault, row[:width], row)))
        numbers.append(number)
        if len(shared) > _SHARED_TEXTS:
            shared.clear()
        check_rows(len(rows), label)
        check_cells(len(rows) * width, label)
    columns = list(zip(*rows, strict=True)) or [()] * width
    return Cells(headings, columns, numbers, delimiter, faults=faults), others
