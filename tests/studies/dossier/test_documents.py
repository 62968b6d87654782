"""The dossier and its annexes, read back from their files."""

import re
from dataclasses import replace

import pandas as pd
import pytest
import shapely
from pypdf import PdfReader

import zonecast
from landscapes import link
from zonecast.schema.document import SheetChapter, StationMap
from zonecast.schema.sheet import TextTable

pytestmark = pytest.mark.filterwarnings("ignore:Incomplete")

# In Spain, 30 km from Portugal. Only the downlink reaches Morocco.
SITE = {"name": "Site", "lat": 39.75, "lon": -6.6, "diameter_m": 9, "min_elevation_deg": 5}
SITE |= {"service": "srs", "azimuth_step_deg": 15}
DOWN = {"name": "Down", "direction": "receive", "low_ghz": 8.4, "high_ghz": 8.45}
UP = {"name": "Uplink", "low_ghz": 8.0, "high_ghz": 8.03, "direction": "transmit"}
UP |= {"service": "fss", "power_dbw_hz": -45}
SPAIN, PORTUGAL, PORTO = (39.613, -6.811), (39.5, -7.6), (39.9, -7.7)
LINKS = [
    link(SPAIN, (39.4, -6.9), link="SECRET home", freq_ghz=8.42, secret="SECRET cell"),
    link(SPAIN, PORTUGAL, link="SECRET across", freq_ghz=8.42),
    link(SPAIN, (39.8, -6.5), link="SECRET adjacent", freq_ghz=8.47),
    link(PORTUGAL, (39.7, -6.7), link="Loud <b>&amp; 東京", freq_ghz=8.42, owner="=1+1"),
    link(PORTO, PORTUGAL, link="Quiet", freq_ghz=8.01),
    link(SPAIN, SPAIN, link="SECRET bad"),
]


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def documents(result):
    return {each.label: each for each in result.runs[0].exports["documents"]}


@pytest.fixture(scope="module")
def result():
    faulty = DOWN | {"name": "Faulty", "diameter_m": -3}
    return zonecast.dossier(**SITE, emissions=[DOWN, faulty, UP], links=LINKS)


@pytest.fixture(scope="module")
def folder(result, tmp_path_factory):
    pytest.importorskip("noto_cjk_sans_otc")
    result.save(folder := tmp_path_factory.mktemp("dossier"), "pdf,xlsx")
    return folder


@pytest.mark.thorough
def test_each_affected_administration_has_an_annex(result, folder):
    table = result.tables["administrations"]
    affected = set(table["administration"][table["status"] == "affected"])
    annexes = {f"Site_annex_{symbol}.{form}" for symbol in affected for form in ("pdf", "xlsx")}
    assert {"POR", "MRC"} <= affected
    assert {path.name for path in folder.glob("Site_*")} == {"Site_dossier.pdf", *annexes}


@pytest.mark.thorough
def test_the_first_page_has_the_answer_and_the_contents_point_to_the_sheets(result, folder):
    first, contents, *rest = printed = pages(folder / "Site_dossier.pdf")
    wanted = ["Site", "Incomplete", "Faulty", "Portugal", "Morocco", "no data", "Down", "Uplink"]
    wanted += [f"{km:.0f}" for km in result.tables["emissions"]["max_distance_km"]]
    assert [text for text in wanted if text not in first] == []
    assert all(f"Page {n} of {len(printed)}" in page for n, page in enumerate(printed, 1))
    reader = PdfReader(folder / "Site_dossier.pdf")
    marked = {each.title: reader.get_destination_page_number(each) + 1 for each in reader.outline}
    assert all(re.search(rf"\. {page} ?{title}", contents) for title, page in marked.items())
    for name in ("Down", "Uplink"):
        page = next(n for n, text in enumerate(printed, 1) if f"Site: {name}" in text)
        title = next(title for title in marked if title.startswith(f"{name}: coordination"))
        assert marked[title] == page
    assert all(name in " ".join(rest) for name in result.tables["cases"]["link"])


@pytest.mark.thorough
def test_an_annex_holds_its_own_links_and_no_others(result, folder):
    assert any("SECRET adjacent" in warning for warning in result.warnings)
    for path in folder.glob("*_annex_*.pdf"):
        book = pd.read_excel(path.with_suffix(".xlsx"), None, engine="openpyxl")
        text = " ".join([*pages(path), *(sheet.to_csv() for sheet in book.values())])
        assert "secret" not in text.lower() and "39.613" not in text and "Incomplete" in text
        assert ("Quiet" in text) == ("Uplink" in text) == path.stem.endswith("POR")
    cases = result.tables["cases"].query("administration == 'POR'")
    theirs = pd.read_excel(folder / "Site_annex_POR.xlsx", "cases", engine="openpyxl")
    assert theirs["link"].tolist() == cases["link"].tolist() and theirs["owner"][0] == "=1+1"
    assert theirs["margin_db"].tolist() == pytest.approx(cases["margin_db"].tolist())
    listed = pages(folder / "Site_annex_POR.pdf")[1].replace("−", "-")
    for row in cases.itertuples():
        assert re.search(
            rf"{re.escape(row.link)} {row.emission} [\d. ]+ {row.margin_db:.1f} ", listed
        )
    assert "No data is not a pass" in pages(folder / "Site_annex_MRC.pdf")[0]


def test_the_map_of_an_annex_draws_no_other_link(result):
    for label, document in documents(result).items():
        (drawn,) = (b for b in document.chapters[0].blocks if isinstance(b, StationMap))
        marks = [o.geometry for o in drawn.outlines if shapely.get_dimensions(o.geometry) < 2]
        at = lambda place: shapely.dwithin(marks, shapely.Point(place[::-1]), 0.01).any()  # noqa: B023, E731
        assert at(SPAIN) == (label == "dossier")
        assert at(PORTUGAL) == (label in ("dossier", "annex_POR"))
    part = documents(result)["annex_POR"].chapters[0].blocks
    territory = next(b for b in part if isinstance(b, StationMap)).subject[0].geometry
    assert shapely.contains_xy(territory, *PORTO[::-1])
    assert not shapely.contains_xy(territory, *SPAIN[::-1])


def test_a_disputed_link_is_in_the_annex_of_each_claimant():
    golan = link((33.0, 35.75), (32.9, 35.5), link="Golan", freq_ghz=8.42)
    result = zonecast.dossier(**SITE | {"lat": 32.5, "lon": 35.9}, links=[golan], emissions=[DOWN])
    holding = {label for label, each in documents(result).items() if "cases" in each.tables}
    assert holding == {"annex_ISR", "annex_SYR"}


@pytest.mark.thorough
def test_a_sheet_keeps_its_working_inside_the_dossier(tmp_path):
    result = zonecast.dossier(**SITE | {"lat": 0, "lon": -30}, emissions=[UP])
    document = documents(result)["dossier"]
    alone = zonecast.contour(
        **SITE | {"lat": 0, "lon": -30, "service": "fss", "power_dbw_hz": -45}, band_ghz=[8, 8.03]
    )
    chapter = next(each for each in document.chapters if isinstance(each, SheetChapter))
    assert chapter.sheet.working == alone.runs[0].exports["pdf"][0].working
    working = TextTable("Steps", ["Symbol", "Value"], [[f"L{n}", str(n)] for n in range(150)])
    chapter = chapter._replace(sheet=replace(chapter.sheet, working=working))
    result.runs[0].exports["documents"] = [replace(document, chapters=[chapter])]
    result.save(tmp_path, "pdf")
    assert len(re.findall(r"L\d+ \d+", " ".join(pages(tmp_path / "Site_dossier.pdf")))) == 150


@pytest.mark.thorough
def test_an_emission_with_no_contour_has_its_way_out_and_its_links_in_print(tmp_path):
    ka = DOWN | {"name": "Ka", "low_ghz": 25.5, "high_ghz": 27, "criterion": "sa609"}
    near = link((39.7, -7.1), (39.75, -6.6), link="Near", freq_ghz=26, power_dbw=30)
    zonecast.dossier(**SITE, emissions=[ka], links=[near]).save(tmp_path, "pdf")
    first, *rest = pages(tmp_path / "Site_dossier.pdf")
    assert "Incomplete" in first and "no contour" in first
    assert "required_loss_db" in rest[0] and "Near" in rest[-1]
    assert "Near" in pages(tmp_path / "Site_annex_POR.pdf")[1]
