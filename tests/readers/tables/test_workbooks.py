"""The same sheets in .xlsx, .xls and .ods."""

import datetime

import openpyxl
import pytest
import xlwt
from odf import opendocument, style, table, text

from support import refused
from zonecast.base.errors import InputError


def save_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, (rows, merged) in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Old" else "visible"
        for r, c, value, code, _ in cells(rows):
            sheet.cell(r + 1, c + 1, value).number_format = code
        for top, bottom, left, right in merged:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.active = len(sheets) - 1
    book.save(path)


def save_xls(path, sheets):
    book = xlwt.Workbook()
    for name, (rows, merged) in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = int(name == "Old")
        for span in merged:
            sheet.merge(*span)
        for r, c, value, code, _ in cells(rows):
            sheet.write(r, c, value, xlwt.easyxf(num_format_str=code))
    book.save(path)


def save_ods(path, sheets):
    book, hidden = opendocument.OpenDocumentSpreadsheet(), style.Style(name="ta2", family="table")
    hidden.addElement(style.TableProperties(display="false"))
    book.automaticstyles.addElement(hidden)
    for name, (rows, merged) in sheets.items():
        sheet = table.Table(name=name, **({"stylename": hidden} if name == "Old" else {}))
        made = [[table.TableCell() for _ in row] for row in rows]
        for r, c, value, code, shown in cells(rows):
            kind = "string" if isinstance(value, str) else "percentage" if "%" in code else "float"
            made[r][c] = table.TableCell(
                valuetype=kind, **({"value": value} if kind != "string" else {})
            )
            made[r][c].addElement(text.P(text=shown))
        for top, bottom, left, right in merged:
            made[top][left].setAttribute("numberrowsspanned", bottom - top + 1)
            made[top][left].setAttribute("numbercolumnsspanned", right - left + 1)
        for own in made:
            sheet.addElement(row := table.TableRow())
            for cell in own:
                row.addElement(cell)
        book.spreadsheet.addElement(sheet)
    book.save(path)


def cells(rows):
    """A cell is its value, or its value, its format and the text that it then shows."""
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell is not None:
                yield r, c, *(cell if isinstance(cell, tuple) else (cell, "General", str(cell)))


@pytest.fixture(params=[save_xlsx, save_xls, save_ods])
def read(request, tmp_path, stations):
    def reading(rows, merged=(), **others):
        path = tmp_path / f"book.{request.param.__name__[5:]}"
        request.param(str(path), others | {"Sites": (rows, merged)})
        return stations(path)

    return reading


def test_merged_cells_hold_for_all_that_they_cover_and_a_hidden_sheet_is_passed_over(read):
    rows = [
        [None],
        ["Our stations", *[None] * 8],
        ["Name", "Latitude", None, None, "Longitude", None, None, "Frequency (MHz)", "Antenna"],
        [None, "°", "'", '"', "°", "'", '"', None, "Diameter (ft)"],
        ["A", 40, 27, 9, -4, 22, 3, 8400, 100],
        ["B", 41, 0, 0, None, 30, 0, None, 10],
    ]
    merged = [(1, 1, 0, 8), (2, 3, 0, 0), (2, 2, 1, 3), (2, 2, 4, 6), (2, 3, 7, 7)]
    old = [["Name", "Lat", "Lon", "freq_ghz", "diameter_m", "height_m"], ["X", 1, 1, 1, 1, 1]], ()
    found = read(rows, [*merged, (4, 5, 7, 7), (4, 5, 4, 4)], Old=old)
    expected = [["A", 40.4525, -4.3675, 8.4, 30.48], ["B", 41, -4.5, 8.4, 3.048]]
    assert found.whole().to_numpy().tolist() == [pytest.approx(row) for row in expected]
    assert found.rows.tolist() == [5, 6] and "not the hidden Old" in found.said


def test_a_number_means_what_its_format_shows(read):
    row = [
        (33.5, '0.00"°S"', "33.50°S"),
        (704003, "00\\°00\\'00\\W", "70°40'03W"),
        (8400, '#,##0 "MHz"', "8,400 MHz"),
        (100, '0" ft"', "100 ft"),
        (0.001, "0.0%", "0.1%"),
        (9, "0.00_);[Red](0.00)", "9.00"),
        (12, '0 "€"', "12 €"),
    ]
    signed = [(-33.5, '0.0"N";0.0"S"', "33.5S"), (-70.6675, "0.0;(0.0)", "(70.7)")]
    scaled = (8.4e9, '0.0,,,"GHz"', "8.4GHz")
    header = ["Lat", "Lon", "Frequency", "Height", "time_pct", "diameter_m", "Price"]
    found = read([header, row, [*signed, scaled, *row[3:]]])
    expected = pytest.approx([-33.5, -70.6675, 8.4, 30.48, 0.1, 9])
    assert found.whole().to_numpy().tolist() == [expected] * 2
    assert found.extra["Price"].tolist() == ["12", "12"]


def test_a_format_that_is_not_understood_is_its_rows_fault(read):
    odd = (3, '0 "yd"', "3 yd"), (3000, "0,", "3")
    found = read([["Lat", "Lon", "height_m"], *([1, 2, cell] for cell in odd)])
    assert ["number format" in str(error) for error in found.errors.values()] == [True, True]


def test_a_table_that_is_only_on_a_hidden_sheet_must_be_named(read):
    with pytest.raises(InputError, match="layername=Old"):
        read([["See elsewhere"]], Old=([["Lat", "Lon"], [1, 2]], ()))


def test_degrees_that_are_kept_as_hours(tmp_path, stations):
    angle = datetime.timedelta(hours=40, minutes=27, seconds=9)
    row = [(angle, '[h]"°"mm"\'"ss', ""), (angle, '[h]:mm:ss" W"', "")]
    save_xlsx(tmp_path / "hours.xlsx", {"Sites": ([["Lat", "Lon"], row], ())})
    assert stations(tmp_path / "hours.xlsx").whole().iloc[0].tolist() == pytest.approx(
        [40.4525, -40.4525]
    )


def test_text_that_is_named_xls_is_read_and_a_damaged_workbook_is_named(tmp_path, stations):
    (tmp_path / "export.xls").write_text("Lat\tLon\n1\t2\n")
    assert stations(tmp_path / "export.xls").whole()["lon"][0] == 2
    for name, start in (("a.xls", b"\xd0\xcf\x11\xe0"), ("a.ods", b"PK"), ("a.xlsx", b"")):
        (tmp_path / name).write_bytes(start + bytes(600))
        with refused("unreadable"):
            stations(tmp_path / name)
