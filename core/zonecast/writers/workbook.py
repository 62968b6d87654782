"""results.xlsx: every table on a sheet of its own."""

import io
import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from zonecast.schema.result import Result
from zonecast.writers.names import distinct, xml_text

_MOST_ROWS = 1_048_575  # below the headings of one sheet
_EXACT_BELOW = 10**15  # a spreadsheet keeps 15 figures


def write_workbook(result: Result, path: Path) -> None:
    """Write every table into one workbook."""
    # A workbook cannot be empty.
    findings = pd.DataFrame(list(result.findings.items()), columns=["finding", "answer"])
    write_tables(result.tables or {"findings": findings}, result.title, path)


def write_tables(tables: Mapping[str, pd.DataFrame], heading: str, path: Path) -> None:
    """Write some tables as a workbook."""
    book = Workbook(write_only=True)
    book.properties.title, book.properties.creator = xml_text(heading), "Zonecast"
    title = distinct(lambda name: re.sub(r"[\\/*?:\[\]']", "_", xml_text(name))[:27] or "table")
    for name, table in tables.items():
        for start in range(0, max(1, len(table)), _MOST_ROWS):
            _fill(book.create_sheet(title(name)), table.iloc[start : start + _MOST_ROWS])
    book.save(packed := io.BytesIO())  # a ZIP left open by a full disk complains as it is freed
    path.write_bytes(packed.getbuffer())


def _fill(sheet: Any, table: pd.DataFrame) -> None:
    def text(value: object) -> Any:
        # "_x0041_" is how the format writes "A", so the user's own underscore is escaped.
        cell = WriteOnlyCell(
            sheet, re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", xml_text(str(value)))
        )
        cell.data_type = "s"  # else "=1+1" would be a formula, and "#N/A" an error
        return cell

    def cell(value: object) -> Any:
        if isinstance(value, float):
            return value if math.isfinite(value) else None if math.isnan(value) else text(value)
        if isinstance(value, int) and abs(value) < _EXACT_BELOW:
            return value
        return None if value is None or value is pd.NA or value is pd.NaT else text(value)

    columns = [column.tolist() for _, column in table.items()]
    for number, (name, values) in enumerate(zip(table.columns, columns, strict=True), 1):
        longest = max(len(v) for v in [str(name), *values[:200]] if isinstance(v, str))
        sheet.column_dimensions[get_column_letter(number)].width = min(60, max(10, longest + 4))
    sheet.freeze_panes = "A2"
    if columns:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(table) + 1}"
    headings = [text(name) for name in table.columns]
    for heading in headings:
        heading.font = Font(bold=True)
    sheet.append(headings)
    for row in zip(*columns, strict=True):
        sheet.append([cell(value) for value in row])
