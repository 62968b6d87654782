"""A reader with no GIS gets the right answer from the web map, in Chromium and in Firefox."""

import numpy as np
import pytest
import shapely

import zonecast
from support import EXAMPLES
from zonecast.geo.towns import world_towns
from zonecast.schema.presentation import Style, margin_symbols
from zonecast.schema.result import Raster, Result, Run
from zonecast.writers.webdata import map_data

pytestmark = pytest.mark.thorough
POPUP = "document.querySelector('.leaflet-popup:last-child .leaflet-popup-content')"
CIRCLE = {"freq_ghz": 8.2, "direction": "receive"}


class Reader:
    """The same steps in either browser. `run` evaluates an expression, and waits for a promise."""

    def __init__(self, run, click):
        self.run, self.click = run, click

    def after(self, steps=""):
        """The open answer, once the page has settled."""
        wait = "await new Promise(done => setTimeout(done, 600))"
        return self.run(f"(async () => {{ {steps}; {wait}; return {POPUP}?.innerText ?? '' }})()")

    def find(self, text):
        form = "document.querySelector('.zc-find')"
        return self.after(f"{form}.firstChild.value = {text!r}; {form}.requestSubmit()")

    def tap(self, lat, lon):
        self.after(f"zonecast.map.closePopup().panTo([{lat}, {lon}], {{animate: false}})")
        self.click(*self.run(f"Object.values(zonecast.map.latLngToContainerPoint([{lat}, {lon}]))"))
        return self.after()

    def text(self, selector):
        return self.run(f"document.querySelector('{selector}').innerText")


@pytest.fixture(params=["chromium", "firefox"])
def read(request):
    def in_chromium(path, *size):
        page = request.getfixturevalue("open_page")(path, *size)
        return Reader(page.evaluate, page.mouse.click)

    def in_firefox(path, width=1280, height=800):
        # Its window cannot be as narrow as a phone, so the page goes in a frame.
        driver, holder = request.getfixturevalue("firefox"), path.with_name("holder.html")
        size = f"width:{width}px;height:{height}px;border:0;position:fixed;left:0;top:0"
        holder.write_text(f'<iframe src="{path.name}" style="{size}"></iframe>')
        driver.set_window_rect(width=1400, height=1000)
        driver.switch_to_frame()
        driver.navigate(holder.as_uri())
        driver.switch_to_frame(0)

        def run(expression):
            script = f"Promise.resolve({expression}).then(arguments[0])"
            return driver.execute_async_script(script, sandbox=None)

        def click(x, y):
            mouse = driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
            mouse.pointer_move(round(x), round(y)).click().perform()

        return Reader(run, click)

    return in_chromium if request.param == "chromium" else in_firefox


@pytest.fixture(scope="module")
def page_of(tmp_path_factory):
    made = {}

    def page(example):
        if example not in made:
            folder = tmp_path_factory.mktemp("map")
            zonecast.run(EXAMPLES / example / "study.toml").save(folder, "map")
            made[example] = folder / "map.html"
        return made[example]

    return page


def saved(items, folder):
    zonecast.web_map(items).save(folder / "map.html")
    return folder / "map.html"


def test_the_box_prefers_the_town_near_the_zones_and_reads_filed_positions(read, page_of):
    reader = read(page_of("coordination"))
    opening = reader.run("zonecast.map.getBounds().toBBoxString()")
    assert "Cork, Ireland" in reader.find("Cork")
    reader.after("zonecast.map.setZoom(11, {animate: false})")
    assert "Valencia, Spain" in (answer := reader.find("Valencia")) and "Inside" in answer
    assert "Venezuela" in reader.text(".zc-offers")
    assert "Inside" not in reader.find("Valencia, Venezuela")
    assert "41.1480° N" in reader.find("Porto, Portugal")
    for written in ("515350N 0082812W", "N515350 W0082812", "008W2812 51N5350"):
        assert "51.8972° N, 8.4700° W" in reader.find(written)
    assert "41.1500° N, 8.6167° W" in reader.find("41°09'N 8°37'O")
    reader.after("document.querySelector('.zc-home a').click()")
    corners = reader.run("zonecast.map.getBounds().toBBoxString()")
    assert [*map(float, corners.split(","))] == pytest.approx(
        [*map(float, opening.split(","))], abs=0.1
    )


def test_near_namesakes_that_differ_in_their_answer_are_asked_about(read, tmp_path):
    # Newport in Wales is 20 km from Cardiff, and that on the Isle of Wight is 160 km away.
    zone = zonecast.contour(lat=51.48, lon=-3.18, predetermined_km=100, **CIRCLE)
    reader = read(saved(zone, tmp_path))
    assert not reader.find("Newport")
    assert reader.text(".zc-offers").count("Newport, United Kingdom") >= 2
    assert "Inside" in reader.after("document.querySelector('.zc-offers button').click()")


@pytest.mark.parametrize(
    ("example", "found"),
    [
        ("stations", {"Dover": "Dover, United Kingdom"}),
        ("pacific-beams", {"Suva": "Fiji"}),
        ("ku-band-beam", {"Bochum": "Germany", "Wien": "Vienna", "Praha": "Prague"}),
    ],
)
def test_the_towns_of_the_zones_are_found_on_a_page_under_3_mb(read, page_of, example, found):
    reader = read(page_of(example))
    assert all(words in reader.find(name) for name, words in found.items())
    assert page_of(example).stat().st_size < 3e6


def test_every_town_of_15000_people_inside_a_zone_is_on_the_page():
    result = zonecast.run(EXAMPLES / "stations" / "study.toml")
    towns, zones = world_towns().query("population >= 15000"), result.layers["contours"].union_all()
    inside = towns[shapely.intersects_xy(zones, towns["lon"], towns["lat"])]
    assert len(inside) > 1000 and {*inside["name"]} <= {*map_data(result)["towns"]["names"]}


@pytest.mark.parametrize("size", [(1280, 800), (360, 560)])
def test_each_of_seven_stations_gives_its_administrations_at_a_tap(read, tmp_path, size):
    rows = [{"name": f"S{n}", "lat": 48.6, "lon": 7.5 - 4 * n} for n in range(7)]
    reader = read(
        saved(zonecast.contour(rows=rows, predetermined_km=60, **CIRCLE), tmp_path), *size
    )
    assert reader.run("document.querySelectorAll('.zc-run').length") == 7
    answer = reader.tap(48.6, 7.5)
    assert "S0" in answer and "D (Germany)" in answer and "Inside" in answer
    covering = f"""[...document.querySelectorAll('.zc-panel, .leaflet-bar')].filter(node => {{
        const [a, b] = [node, {POPUP}].map(each => each.getBoundingClientRect());
        const beside = a.left >= b.right || b.left >= a.right;
        const apart = beside || a.top >= b.bottom || b.top >= a.bottom;
        return !apart || b.top < 0 || b.left < 0 || b.bottom > innerHeight;
    }}).length"""
    assert reader.run(covering) == 0


def test_two_runs_of_one_station_stay_two(read, tmp_path):
    for folder, km in (("near", 50), ("far", 150)):
        result = zonecast.contour(name="Redu", lat=50, lon=5.15, predetermined_km=km, **CIRCLE)
        result.save(tmp_path / folder, "gpkg")
    reader = read(saved([tmp_path / "near", tmp_path / "far"], tmp_path))
    inside, outside = reader.find("Brussels").split("Outside")  # 110 km away
    assert "Redu (far)" in inside and "Redu (near)" in outside
    zones = "zonecast.layers.filter(layer => layer.dimension === 2)"
    assert len({*reader.run(f"{zones}.map(layer => layer.symbols[0].color)")}) == 2
    assert reader.run("document.querySelectorAll('.zc-stations input').length") == 2
    assert all(f"{km} km all round" in reader.tap(50, 5.15) for km in (50, 150))


def test_a_site_is_headed_by_its_own_name_and_gives_its_margin(read, page_of):
    reader = read(page_of("site-plan"))
    sites = (
        "zonecast.layers.find(layer => layer.anchors.length && !layer.dimension && layer.headings)"
    )
    name, label = reader.run(f"[{sites}.headings.at(-1), {sites}.anchors.at(-1).text]")
    answer = reader.find(label)
    assert answer.splitlines()[0] == name and "Margin" in answer


def test_rasters_that_overlap_are_shown_one_at_a_time(read, tmp_path):
    style = {"m": Style("Margin (dB)", margin_symbols())}
    runs = [
        Run("test", name, rasters={"m": Raster(np.ones((2, 2)), box, "m_db")}, styles=style)
        for name, box in (("A", (6, 50, 7, 51)), ("B", (6.1, 50, 7, 51)), ("C", (8, 50, 9, 51)))
    ]
    result = Result(runs=runs, rasters={run.name: run.rasters["m"] for run in runs})
    reader = read(saved(result, tmp_path))
    shown = "zonecast.rasters.map(item => zonecast.map.hasLayer(item.drawn))"
    assert reader.run(shown) == [True, False, True]
    reader.after("document.querySelectorAll('.leaflet-control-layers-overlays input')[1].click()")
    assert reader.run(shown) == [False, True, True]
    reader.after("document.querySelectorAll('.zc-stations input')[1].click()")
    assert reader.run(shown) == [True, False, True]
