"""The sheet, read back from its PDF."""

import io
import re
from dataclasses import replace
from datetime import date

import geopandas as gpd
import pytest
import shapely
from fontTools.ttLib import TTFont
from pypdf import PdfReader

import zonecast
from support import refused
from zonecast.radio import appendix7
from zonecast.schema.findings import dms_words
from zonecast.schema.sheet import Party
from zonecast.sharing.coordination.sheet import column_words
from zonecast.writers import fonts
from zonecast.writers.pdf.fonts import Fonts

FUCINO = {"lat": 41.978, "lon": 13.603, "service": "fss", "diameter_m": 13, "sat_lon": 10}
RECEIVING = FUCINO | {"direction": "receive", "freq_ghz": 3.9, "rain_zone": "K"}


def texts(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_a_sheet_holds_what_an_administration_needs(tmp_path):
    result = zonecast.contour(**RECEIVING, name="Fucino", horizon_deg=0.3, horizon_km=2.7)
    result.credits, result.advice = ["produced using Copernicus"], ["pip install itur"]
    zonecast.save(result, tmp_path, "pdf")
    box = PdfReader(tmp_path / "Fucino_sheet.pdf").pages[0].mediabox
    assert (box.width * 25.4 / 72, box.height * 25.4 / 72) == pytest.approx((210, 297), abs=0.1)
    first, second, working = texts(tmp_path / "Fucino_sheet.pdf")
    assert "Lb(p)" in working
    wanted = [
        *("41° 58′ 40.8″ N", "13° 36′ 10.8″ E", "3.9 GHz", "Receive", "10° E", "75 K"),
        *("Rome", "100 km", "42° N", "Appendix 7", "ITU's own program", "Natural Earth"),
        *("GeoNames", "produced using Copernicus", str(date.today()), zonecast.__version__),
    ]
    assert [text for text in wanted if text not in first] == []
    for row in result.tables["administrations"].itertuples():
        assert re.search(rf"\b{row.administration} [\w ]+ {row.status}", first)
    rows = re.findall(r"(\d+) 0\.3 2\.7(?: \S+){4} ([\d.]+)", second)
    table = result.tables["azimuths"]
    assert [float(azimuth) for azimuth, _ in rows] == table["azimuth_deg"].tolist()
    assert [float(km) for _, km in rows] == pytest.approx(table["distance_km"].tolist(), abs=0.051)
    assert "Page 2 of 3" in second and "pip" not in first + second


@pytest.mark.thorough
def test_each_contour_has_its_sheet_and_a_long_list_loses_no_one(tmp_path):
    result = zonecast.contour(**FUCINO, freq_ghz=14.25, power_dbw_hz=-50, name="a/b")
    first, second = result.runs[0].exports["pdf"]
    many = [Party(f"X{n:02}", "Land", "near", 300, 5, True) for n in range(90)]
    result.runs[0].exports["pdf"] = [first, replace(second, parties=many)]
    files = sorted(path.name for path in zonecast.save(result, tmp_path, "pdf"))
    assert files == ["a_b_fixed_sheet.pdf", "a_b_sheet.pdf", "run.json"]
    text = " ".join(texts(tmp_path / files[0]))
    assert (
        len(set(re.findall(r"X\d\d", text)))
        == len(re.findall(r"(?<!A )disputed area\b", text))
        == 90
    )


@pytest.mark.thorough
def test_the_users_borders_replace_ours(tmp_path):
    borders = gpd.GeoDataFrame(
        {"country": ["Etruria"]}, geometry=[shapely.box(11, 41, 15, 44)], crs=4326
    )
    borders.to_file(tmp_path / "official.gpkg")
    result = zonecast.contour(**RECEIVING, borders=tmp_path / "official.gpkg")
    zonecast.save(result, tmp_path / "out", "pdf,map")
    first = texts(tmp_path / "out/contour_sheet.pdf")[0]
    assert "ETRURIA" in first and "official.gpkg" in first and "ITALY" not in first
    page = (tmp_path / "out/map.html").read_text("utf-8")
    assert '["Etruria",[[' in page and '["Croatia",[[' not in page


def test_cjk_names_are_drawn_from_a_font_that_has_them(tmp_path, caplog):
    pytest.importorskip("noto_cjk_sans_otc")
    result = zonecast.contour(
        lat=40.45,
        lon=116.86,
        freq_ghz=8,
        direction="receive",
        predetermined_km=90,
        name="密云站ミユン미윈",
    )
    (path, _) = sorted(
        zonecast.save(result, tmp_path, "pdf"), key=lambda path: path.suffix != ".pdf"
    )
    page = PdfReader(path).pages[0]
    fonts = [font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values()]
    assert not any("LastResort" in name for name in fonts)
    assert any("DejaVu" not in name for name in fonts)
    assert "密云站ミユン미윈" in page.extract_text()
    assert not caplog.records and not any("font" in text for text in result.warnings)


def test_a_character_that_no_font_has_is_warned_of(tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "_installed", list)
    monkeypatch.setattr(fonts, "extra_fonts", list)
    result = zonecast.contour(
        lat=0, lon=-30, freq_ghz=8, direction="receive", predetermined_km=90, name="站"
    )
    with pytest.warns(UserWarning, match="No font on this machine has 站"):
        zonecast.save(result, tmp_path, "pdf")
    assert "站" in result.warnings[-1] and "zonecast[cjk]" in result.advice[-1]


def test_pdf_is_refused_where_there_is_no_contour(tmp_path):
    with refused("no_such_output", key="formats"):
        zonecast.save(zonecast.Result(), tmp_path, "pdf")


def test_seconds_that_round_up_carry_into_the_degrees():
    assert dms_words(-4.999999, "EW") == "5° 00′ 00.0″ W"
    assert dms_words(-0.5, "NS") == "0° 30′ 00.0″ S"


@pytest.mark.parametrize(
    ("kind", "keys", "wanted"),
    [
        (
            "contour",
            {"service": "srs", "freq_ghz": 2.25, "direction": "receive", "rain_zone": "K"},
            ["−216 dBW in 1 Hz", "Gx 44 dBi", "Table 8b", "880 km"],
        ),
        ("contour", {"service": "eess", "freq_ghz": 7.2, "power_dbw_hz": -40}, ["Table 7b", "Gx"]),
        ("separation", {"model": "is847"}, ["−180 dBW in 4 kHz", "49 dBi", "30 m above", "IS.847"]),
    ],
)
def test_a_sheet_has_every_input_and_none_of_our_keys_or_codes(tmp_path, kind, keys, wanted):
    place = {"lat": 45, "lon": 60, "diameter_m": 9, "min_elevation_deg": 5, "height_m": 12}
    getattr(zonecast, kind)(**place, **keys).save(tmp_path, "pdf")
    text = " ".join(texts(tmp_path / f"{kind}_sheet.pdf"))
    assert [each for each in (*wanted, "12 m above ground") if each not in text] == []
    assert not re.findall(r'\w_\w|\b[789][a-d]-|= "|\bdem\b|is847|sm1448|not used, ', text)


def test_no_two_columns_of_appendix_7_read_the_same():
    words = [column_words(column) for table in (7, 8, 9) for column in appendix7.table(table)]
    assert len({*words}) == len(words)


def sheet_named(name, folder):
    keys = {"lat": 0, "lon": -30, "freq_ghz": 8, "direction": "receive", "predetermined_km": 90}
    zonecast.contour(**keys, name=name).save(folder, "pdf")
    return PdfReader(next(folder.glob("*.pdf")))


@pytest.mark.parametrize("name", ['<img src="x"/> &amp; <b>', "W" * 3000, "a\x00b\nc"], ids=len)
def test_a_name_stays_text(tmp_path, name):
    pages = sheet_named(name, tmp_path).pages
    wanted = name[:30].replace("\x00", "\ufffd").replace("\n", " ")
    assert len(pages) == 3 and wanted in pages[1].extract_text()


def test_arabic_is_joined_and_drawn_from_the_right():
    # Alef, which stands alone, is drawn last; then beh in its initial and final forms.
    assert Fonts("").markup("ابب 2") == "2 \ufe90\ufe91\ufe8d"


def test_every_font_is_embedded_and_a_cjk_letter_keeps_its_shape(tmp_path):
    pytest.importorskip("noto_cjk_sans_otc")
    fonts = sheet_named("一站", tmp_path).pages[1]["/Resources"]["/Font"].values()
    files = [font.get_object()["/FontDescriptor"]["/FontFile2"].get_data() for font in fonts]
    (part,) = (f for f in map(TTFont, map(io.BytesIO, files)) if f["head"].unitsPerEm != 2048)
    em, glyphs = part["head"].unitsPerEm, [part["glyf"][name] for name in part.getGlyphOrder()]
    sizes = [(g.xMax - g.xMin, g.yMax - g.yMin) for g in glyphs if g.numberOfContours]
    assert any(wide > 0.8 * em and high < 0.15 * em for wide, high in sizes)  # the one stroke of 一
