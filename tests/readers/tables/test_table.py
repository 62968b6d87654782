import io
import zipfile
from contextlib import suppress

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import refused
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.readers import text
from zonecast.readers.tables import cells
from zonecast.readers.tables.table import read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

KEYS = (
    column("name", "text"),
    column("lat", required=True),
    column("lon", required=True),
    column("freq_ghz", maximum=300),
    column("height_m"),
    column("power_dbw"),
    column("time_pct"),
)
PLAIN = "name,lat,lon,freq_ghz\nCôte,40.5,-4.25,8.475\nB,-33.75,151.2,12\n"
ROWS = [["Côte", 40.5, -4.25, 8.475], ["B", -33.75, 151.2, 12]]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")

    def reading(content, suffix=".csv", **options):
        path = folder / f"table{suffix}"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        with collecting() as noticed:
            table = read_table(Source(path.name, path), KEYS, **options)
        table.warnings = " ".join(noticed.warnings)
        return table

    return reading


def workbook(*rows, formats=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, code in formats:
        book.active[cell].number_format = code
    book.create_sheet("Notes", 0).append(["Made up"])
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(PLAIN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        *(PLAIN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "\n,,,\n", ",\n")),
        *(PLAIN.replace(",", delimiter) for delimiter in (";", "\t", "|", "  ", " , ")),
        PLAIN.replace(",", ";").replace(".", ","),
        "sep=,\nSites, by latitude\n\n# made up\n" + PLAIN,
        PLAIN.replace("\nB", "\nname,lat,lon,freq_ghz\nB"),
        'NAME, Latitude ,Long,"Frequency (MHz)"\nCôte,40.5,-4.25,"8,475"\nB,-33.75,151.2,12 000\n',
        "name,lat,lon,freq\n,°,deg,[MHz]\nCôte,40.5,-4.25,8475\nB,-33.75,151.2,12 GHz\n",
        "name,lat,lon,freq_ghz\nCôte,40°30'00\"N,4 15 W,8475 MHz\nB,S33:45,151E12'00\",12\n",
        PLAIN.replace("\nC", "\n,,,GHz\nC").replace("40.5", "４０．５") + "Total,6.75,146.95,20\n",
        PLAIN.replace("ô", "o\u0302"),
        'WKT,name,freq_ghz\nPOINT (-4.25 40.5),Côte,8.475\n"POINT Z (151.2 -33.75 9)",B,12\n',
    ],
)
def test_every_way_of_saving_gives_the_same_table(read, content):
    table = read(content)
    found = table.whole()[["name", "lat", "lon", "freq_ghz"]].to_numpy().tolist()
    assert found == [pytest.approx(row) for row in ROWS] and table.extra.columns.empty


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Łódź Bałuty", "cp1250"),
        ("Медвежьи Озёра", "cp1251"),
        ("北京密云", "gbk"),
        ("Bögenäs", "cp1252"),
    ],
)
def test_a_code_page_is_found_and_stated(read, name, encoding):
    table = read(PLAIN.replace("Côte", name).encode(encoding))
    assert table.whole()["name"][0] == name and "code page" in table.warnings


def test_a_workbook_and_a_zip(read):
    book = workbook(["Sites"], [], ["Name", "Lat", "Lon", "Freq (GHz)"], *ROWS)
    table = read(book, ".xlsx")
    assert table.whole().to_numpy().tolist() == ROWS and table.rows.tolist() == [4, 5]
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("sites.csv", PLAIN)
    assert read(packed.getvalue(), ".zip").whole().to_numpy().tolist() == ROWS


def test_a_workbooks_percentages_and_unsaved_formulas(read):
    rows = ["lat", "lon", "time_pct"], [1, 2, 0.001], [1, 2, "=1/10"]
    table = read(workbook(*rows, formats=[("C2", "0.0%")]), ".xlsx")
    assert table.values["time_pct"][0] == 0.1 and list(table.errors) == [1]


def test_a_headings_unit_is_honoured(read):
    table = read("lat,lon,Height [ft],Power (W),f (kHz)\n1,2,100,2,950000\n")
    assert table.whole().iloc[0].tolist() == pytest.approx([1, 2, 30.48, 3.0103, 0.95], abs=1e-4)
    table = read(
        "lat,lon,Mast [ft over ground]\n1,2,100\n", mapping={"height_m": "Mast [ft over ground]"}
    )
    assert table.whole()["height_m"][0] == 30.48
    assert "read as m" in read("lat,lon,Height\n1,2,100\n").warnings


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("lat,lon\n", "no rows"),
        ("lat,x\n1,2\n", "no column gives it"),
        ("lat,Latitude,lon\n1,2,3\n", "both give it"),
        ("lat,lon,Power\n1,2,30\n", "gives no unit"),
        ("lat,lon,Height (yards)\n1,2,30\n", "not a unit"),
        ("lat,lon,height_m (ft)\n1,2,30\n", "not a unit"),
        ("lat,lon,Height (m AMSL)\n1,2,30\n", "not a unit"),
        ('lat,lon,height_m\n1,2,"1,200"\n', "could be 1.200 or 1200"),
        ("lat;lon;height_m\n1,5;2,5;1.200\n", "could be 1.200 or 1200"),
        ("lat,lon\n40,5,4,25\n", "decimal comma"),
        ('name,lat,lon\n"A,1,2\nB,3,4\nC,5,6\n', "quotation mark"),
        ("lat,lon\n4°W,40°N\n", "swapped"),
        ("lat,lon,height_m\n1,2,1e999\n", "not a usable number"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
    ],
)
def test_what_is_ambiguous_or_wrong_names_its_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content).whole()


def test_a_packed_longitude_is_not_an_exponent(read):
    assert read("lat,lon\n1,4E0001\n").whole()["lon"][0] == pytest.approx(4 + 1 / 3600)


def test_a_blank_part_of_a_joined_coordinate_is_a_fault(read):
    table = read("d,m,s,lon\n40,30,0,1\n40,,30,1\n", mapping={"lat": "d + m + s"})
    assert table.values["lat"][0] == 40.5 and list(table.errors) == [1]


@pytest.mark.parametrize("limit", ["MAX_ROWS", "MAX_CELLS"])
def test_tables_past_a_limit_are_refused(read, monkeypatch, limit):
    monkeypatch.setattr(text, limit, 2)
    with refused("limit"):
        read(PLAIN)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(text.MAX_FILE_BYTES + 1)
    with refused("limit", "1,000"):
        read_table(Source("huge.csv", tmp_path / "huge.csv"), KEYS)


GOOD = st.sampled_from(["1", "-2.5", "40.125", " 7 ", "", "007", "1e1"])
ODD = st.sampled_from(["4E0001", "nan", "True", "inf", "#", " ", "lat", "1,5", "\n", "4°N", "NA"])


@given(
    st.lists(
        st.lists(st.one_of(*[GOOD] * 3, GOOD | ODD), min_size=4, max_size=4), min_size=1, max_size=3
    )
)
def test_the_quick_parser_of_large_files_agrees_with_the_careful_one(read, rows):
    def outcome(threshold):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(cells, "_QUICK_FROM_CHARACTERS", threshold)
            table = read("name,lat,lon,note\nA,1,2,x\n" + "\n".join(map(",".join, rows)))
        good = pd.concat([table.values, table.extra], axis=1).drop(index=list(table.errors))
        return good.to_json(), table.rows.tolist()

    assert outcome(0) == outcome(10**9)


@given(
    st.binary(max_size=60) | st.text('latonme,;\t\n"°.-019 (', max_size=60).map("lat,lon\n".__add__)
)
def test_any_bytes_give_sound_rows_or_a_message(read, content):
    with suppress(InputError):
        table = read(content)
        assert (table.values.drop(index=list(table.errors))["lat"].abs() <= 90).all()


@given(
    st.lists(st.tuples(st.floats(-90, 90), st.floats(-180, 180), st.floats(0, 9e4)), min_size=1),
    st.sampled_from([",.", ";,", "\t,", "\t."]),
    st.sampled_from(["utf-8", "utf-16"]),
)
def test_numbers_survive_any_dialect(read, rows, dialect, encoding):
    frame = pd.DataFrame(rows, columns=["lat", "lon", "height_m"]).round(5)
    saved = frame.to_csv(index=False, sep=dialect[0], decimal=dialect[1], float_format="%.5f")
    assert read(saved.encode(encoding)).whole().to_numpy() == pytest.approx(frame.to_numpy())
