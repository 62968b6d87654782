"""results.xlsx, read back by two other programs."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import zonecast
from zonecast.writers import workbook

TEXTS = ["=1+1", "+49 89", "-x", "@A1", "#N/A", "007", "1e5", "北京", "_x0041_", "TRUE"]


def test_every_table_is_a_sheet_with_its_numbers_and_its_text(tmp_path):
    result = zonecast.separation(lat=40, lon=-4)
    odd = {
        "=name": TEXTS,
        "margin_db": [np.inf, np.nan, *range(8)],
        "passes": pd.array([True, None] * 5, "boolean"),
        "licence": [12345678901234567] * 10,
    }
    result.tables["a/b"] = pd.DataFrame(odd)
    zonecast.save(result, tmp_path, "xlsx")
    sheets = pd.read_excel(
        tmp_path / "results.xlsx", None, engine="calamine", dtype=object, na_filter=False
    )
    assert [*sheets] == [name.replace("/", "_") for name in result.tables]
    distance_km = result.tables["azimuths"]["distance_km"].tolist()
    assert sheets["azimuths"]["distance_km"].tolist() == pytest.approx(distance_km, rel=1e-14)
    assert sheets["a_b"]["=name"].tolist() == TEXTS
    cells = [*openpyxl.load_workbook(tmp_path / "results.xlsx")["a_b"].columns]
    assert {cell.data_type for cell in cells[0]} == {"s"}
    assert [[cell.value for cell in column[1:3]] for column in cells[1:]] == [
        ["inf", None],
        [True, None],
        ["12345678901234567"] * 2,
    ]


def test_a_table_too_long_for_a_sheet_runs_on_to_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_ROWS", 3)
    zonecast.save(zonecast.Result(tables={"t": pd.DataFrame({"n": range(7)})}), tmp_path, "xlsx")
    sheets = pd.read_excel(tmp_path / "results.xlsx", None, engine="calamine")
    assert [*sheets] == ["t", "t_2", "t_3"]
    assert pd.concat(sheets)["n"].tolist() == [*range(7)]
