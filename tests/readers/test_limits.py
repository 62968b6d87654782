"""Input past a limit is refused with bounded work: each trial has a cap on memory and CPU time."""

import csv
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pytest
import rasterio
import shapely
from rasterio.transform import from_bounds

import zonecast
from support import refused
from zonecast.readers.tables.table import read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (10**9,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (int(sys.argv[1]),) * 2)
from zonecast.cli import main
main(sys.argv[2:])
"""
HEADINGS = ["tx_lat", "tx_lon", "rx_lat", "rx_lon", "freq_ghz"]
LINK = [40, -4, 40.1, -4.1, 8]
PATH = ["path", "--lat", 40.5, "--lon", -3.5, "--other-lat", 40.6, "--other-lon", -3.6]
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")


@pytest.fixture
def capped(tmp_path):
    def run(*words, cpu_s=15):
        words = [sys.executable, "-c", CAPPED, cpu_s, "--events", *words, "-o", tmp_path / "out"]
        return subprocess.run(list(map(str, words)), capture_output=True, text=True, check=False)

    return run


def assert_limit(done):
    assert done.returncode == 2, done.stdout + done.stderr
    assert '"code": "limit"' in done.stdout + done.stderr


def wide(path, extra, blank=False):
    names = ["" if blank else f"remark {n}" for n in range(extra)]
    rows = [HEADINGS + names, *[LINK + ["" if blank else 1] * extra] * 3]
    if path.suffix == ".csv":
        path.write_text("\n".join(",".join(map(str, row)) for row in rows))
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    return path


def workbook(path, pieces):
    """A workbook whose one sheet has these pieces of XML as its rows."""
    openpyxl.Workbook().save(empty := path.with_stem("empty"))
    sheet = "xl/worksheets/sheet1.xml"
    with zipfile.ZipFile(empty) as old, zipfile.ZipFile(path, "w", 8, compresslevel=1) as new:
        for name in set(old.namelist()) - {sheet}:
            new.writestr(name, old.read(name))
        with new.open(sheet, "w") as xml:
            xml.write(old.read(sheet).partition(b"<sheetData")[0] + b"<sheetData>")
            xml.writelines(pieces)
            xml.write(b"</sheetData></worksheet>")
    return path


def sparse_dem(path, side, **layout):
    grid = {"crs": "EPSG:4326", "transform": from_bounds(-4, 40, -3, 41, side, side)}
    options = {"count": 1, "dtype": "int16", "compress": "deflate", "sparse_ok": True}
    rasterio.open(
        path, "w", "GTiff", side, side, bigtiff="yes", **grid, **options, **layout
    ).close()
    return path


@linux
@pytest.mark.parametrize("name", ["wide.csv", "wide.xlsx"])
def test_16000_columns(capped, tmp_path, name):
    assert_limit(capped("links", "--links", wide(tmp_path / name, 16_000)))


@linux
@pytest.mark.parametrize(("extra", "blank"), [(1995, False), (16_000, True)])
def test_2000_columns_are_read_and_empty_ones_do_not_count(capped, tmp_path, extra, blank):
    done = capped("links", "--links", wide(tmp_path / "a.csv", extra, blank), "--formats", "csv")
    assert done.returncode == 0, done.stdout + done.stderr


@linux
def test_a_workbooks_cell_of_100_mb(capped, tmp_path):
    cell = [b'<row><c t="inlineStr"><is><t>', *[b"x" * 10**6] * 100, b"</t></is></c></row>"]
    assert_limit(capped("links", "--links", workbook(tmp_path / "a.xlsx", cell)))


@linux
@pytest.mark.thorough
def test_a_workbook_of_62_million_cells(capped, tmp_path):
    rows = [b"<row>" + b"<c><v>1</v></c>" * 1000 + b"</row>"] * 62_000
    assert_limit(capped("links", "--links", workbook(tmp_path / "a.xlsx", rows)))


@linux
def test_a_dem_in_one_strip(capped, tmp_path):
    dem = sparse_dem(tmp_path / "a.tif", 40_000, blockysize=40_000)
    assert_limit(capped(*PATH, "--freq-ghz", 8, "--dem", dem))


@linux
@pytest.mark.thorough
def test_a_huge_raster_is_read_where_a_path_needs_it_and_is_too_large_to_map(capped, tmp_path):
    dem = sparse_dem(tmp_path / "a.tif", 400_000, tiled=True)
    assert_limit(capped("map", dem))
    done = capped(*PATH, "--freq-ghz", 8, "--dem", dem, "--formats", "csv", cpu_s=60)  # compiles
    assert done.returncode == 0, done.stdout + done.stderr


@linux
@pytest.mark.thorough
def test_a_horizon_over_a_huge_fine_raster_is_refused_but_a_near_one_is_traced(capped, tmp_path):
    dem = sparse_dem(tmp_path / "a.tif", 400_000, tiled=True)
    horizon = ["horizon", "--lat", 40.5, "--lon", -3.5, "--dem", dem, "--formats", "csv"]
    done = capped(*horizon, "--radius-km", 1, cpu_s=60)  # compiles
    assert done.returncode == 0, done.stdout + done.stderr
    assert_limit(capped(*horizon))


@linux
@pytest.mark.parametrize("part", ["a", '"a"', " 'a' "])
def test_60_kb_in_one_dotted_key(capped, tmp_path, part):
    (tmp_path / "a.toml").write_text(".".join([part] * 30_000) + " = 1")
    assert_limit(capped("run", tmp_path / "a.toml"))


def test_a_long_wkt_cell_is_read_and_the_csv_modules_own_limit_is_untouched(tmp_path):
    outline = shapely.Point(10, 50).buffer(1, quad_segs=1200).wkt
    assert len(outline) > 170_000
    (tmp_path / "a.csv").write_text(f'name,outline\nA,"{outline}"\n')
    columns = [column("name", "text"), column("outline", "text")]
    assert read_table(Source.of(tmp_path / "a.csv"), columns).values["outline"][0] == outline
    assert csv.field_size_limit() == 131_072


@pytest.mark.parametrize("quote", ["", '"'])
def test_a_text_cell_past_the_limit_names_its_row(tmp_path, quote):
    cell = quote + "x" * 16_000_001 + quote
    (tmp_path / "a.csv").write_text(f"{','.join(HEADINGS)},note\n40,-4,41,-4,8,{cell}\n")
    with refused("limit", "row 2"):
        zonecast.links(links=tmp_path / "a.csv")


def test_too_many_columns_in_memory():
    with refused("limit", "2,000"):
        zonecast.links(links=dict.fromkeys(map(str, range(2001)), np.ones(2)))
