"""Working adds up, agrees with the result that it explains, and is refused when it would not."""

import json
import math
import shutil

import numpy as np
import pandas as pd
import pytest
from rasterio.transform import xy

import zonecast
from support import EXAMPLES, command, refused

PLACE = {"lat": 45, "lon": 60, "zone": "A2", "gain_dbi": 50, "height_m": 10}
CONTOUR = PLACE | {"service": "fss", "freq_ghz": 4, "sat_lon": 60, "azimuth_step_deg": 30}
CONTOUR |= {"other_power_dbw": -25, "rain_zone": "K"}
UPLINK = {"power_dbw_hz": -40, "other_power_dbw": None}
LINK = {
    "name": "North", "tx_lat": 45.1, "tx_lon": 60, "rx_lat": 45.1, "rx_lon": 60.2, "freq_ghz": 4,
    "bandwidth_mhz": 28, "power_dbw": 0, "tx_gain_dbi": 40, "rx_gain_dbi": 40, "tx_height_m": 30,
    "rx_height_m": 30,
}  # fmt: skip
FAR = LINK | {"name": "Far", "tx_lat": 46.5, "rx_lat": 46.3, "rx_lon": 60}
SCREEN = PLACE | {"freq_ghz": 4, "bandwidth_mhz": 36, "sat_lon": 60, "delta_n": 45, "n0": 320}
SCREEN |= {"links": [LINK, FAR, LINK | {"name": "Apart", "freq_ghz": 7}]}
WALL = [{"from_azimuth_deg": 320, "to_azimuth_deg": 40, "distance_m": 100, "height_m": 30}]
TABLES = ["gpkg", "csv", "tif"]


def terms(result, **question):
    frame = result.explain(**question)
    assert list(frame) == ["symbol", "meaning", "value", "unit", "source"]
    assert frame["symbol"].is_unique
    return dict(zip(frame["symbol"], frame["value"], strict=True))


def total(t, symbols):
    return sum(t.get(symbol, 0) for symbol in symbols.split())


def near(value, within=0.002):
    return pytest.approx(value, abs=within)


def stored(result, folder, formats=TABLES):
    result.save(folder, formats)
    return zonecast.load(folder)


def check_clear_air(t):
    if "Lduct" in t:
        assert t["Lduct"] == near(total(t, "A0 Ah Ac Aγ Ag Ap"))
        assert t["Lscat"] == near(total(t, "Aε As Asd"))
        loss_db = min(t["Lduct"], t["Lscat"]) + t["C2i"]
    else:
        loss_db = total(t, "Ah L2 Lfs Agm Am")
    assert t["L(d1)"] == near(loss_db + total(t, "Ls Asec"))
    if "L(d1−s)" in t:
        assert t["L(d1−s)"] < t["Lb(p)"] <= t["L(d1)"]


def check_link(t):
    blend = 10 ** (-0.2 * t["Lbs"]) + 10 ** (-0.2 * t["Lbam"])
    assert t["Lb"] == near(-5 * math.log10(blend))
    assert t["L"] == near(total(t, "Lb Ls Ah Acl"))
    assert t["I"] == near(t["Pt"] + t["Gx"] + t["Ge"] - t["L"])
    assert t["M"] == near(t["Pr(p)"] - t["I"] - total(t, "ΔI Ae"))


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"horizon_deg": 1.5, "horizon_km": 3},
        {"horizon_deg": -0.3},
        {"shields": WALL, "other_power_dbw": 0},
        {"shields": WALL, "shield_limit_db": 100},
        {"zone": None, "lat": 50.05, "lon": -5.18, "sat_lon": None, "arc_lon": [-60, 40]},
        {"zone": "C", "other_power_dbw": 30},
        {"freq_ghz": None, "band_ghz": [3.7, 4.2]},
        UPLINK | {"freq_ghz": 14.2},
        UPLINK | {"freq_ghz": 8.2, "against": "earth_stations"},
        {"freq_ghz": 0.4, "required_loss_db": 170, "time_pct": 5, "other_power_dbw": None},
        {"freq_ghz": 80, "required_loss_db": 185, "time_pct": 1, "other_power_dbw": None},
    ],
)
def test_the_terms_of_an_azimuth_add_up_to_its_distance(keys):
    result = zonecast.contour(**CONTOUR | keys)
    for row in result.tables["azimuths"].iloc[::3].itertuples():
        t = terms(result, azimuth_deg=row.azimuth_deg)
        assert (t["d"], t["Lb(p)"]) == (row.distance_km, row.required_loss_db)
        assert t["d"] == max(t["dmin"], t["d1"], t.get("d2", 0))
        check_clear_air(t)
        if "required_loss_db" not in keys:
            assert t["Lb(p)"] == near(t["Pt"] + t["Ge"] + t["Gx"] - t["Pr(p)"])
        if "Lr" in t:
            assert t["Lr"] == near(total(t, "Lr0 Ab Γ2 Lar Agr") - t["Gx"])
            turn = math.radians(t["α"] - t["αs"])
            edge_km = t["Δd"] * math.cos(turn)
            edge_km += math.sqrt(t["dr"] ** 2 - (t["Δd"] * math.sin(turn)) ** 2)
            assert t["d2"] == near(max(edge_km, t["dmin"]))
    assert terms(result)["d"] == near(result.verdict.distance_km)


def test_site_shielding_the_correction_and_the_level_are_those_of_the_appendix():
    t = terms(zonecast.contour(**CONTOUR, horizon_deg=1, noise_temp_k=100), azimuth_deg=0)
    assert t["Ah"] == near(20 * math.log10(1 + 4.5 * 2) + 4 ** (1 / 3))  # eq. 23
    assert t["C2i"] == near(25 * (t["d1"] - t["dmin"]) / (375 - t["dmin"]) * t["τ"])  # eq. 52
    noise_dbw = 10 * math.log10(1.38e-23 * 100 * 1000 * t["B"])
    margin_db = 10 * math.log10(10 ** (t["Ms"] / 10) - 1)
    assert t["Pr(p)"] == near(noise_dbw + t["NL"] + margin_db - t["W"], 0.01)  # eq. 127


def test_a_predetermined_distance_has_its_working():
    result = zonecast.contour(**CONTOUR, predetermined_km=250)
    assert terms(result, azimuth_deg=90)["d"] == 250


@pytest.mark.parametrize("model", ["sm1448", "is847", "p452"])
@pytest.mark.parametrize("transmitters", [["toward", "mobile"], ["base"]])
def test_the_terms_of_a_separation_add_up(model, transmitters):
    keys = {"model": model, "transmitters": transmitters, "azimuth_step_deg": 30, "freq_ghz": 8}
    result = zonecast.separation(lat=45, lon=60, zone="A2", horizon_deg=0.3, **keys)
    rows = result.tables["azimuths"].query("azimuth_deg == 90")
    for row in rows.itertuples():
        t = terms(result, azimuth_deg=90, transmitter=row.transmitter)
        assert t["d"] == row.distance_km
        assert t["Lb(p)"] == near(t["Pt"] + t["Ge"] + t["Gx"] - t["Pr(p)"])
        if model == "sm1448":
            check_clear_air(t)
        elif model == "is847":
            assert t["d1"] == near((t["Lb(p)"] - t["A1"]) / t["γ"])
            assert t["d"] == (t["d1"] if t["d1"] > t["dlos"] else min(t["dfs"], t["dlos"]))
        else:
            assert t["M"] == near(t["Lb"] - t["Lb(p)"] - t["ΔGe"] + t.get("Asec", 0))
            assert t["M"] == near(0, 0.5)  # it is where the margin crosses zero
    assert terms(result, azimuth_deg=90)["d"] == rows["distance_km"].max()


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"shields": WALL},
        {"horizon_deg": 2},
        {"power_dbw_hz": -45},
        {"freq_ghz": 4.02, "filter_rejection_db": 10, "unwanted_dbw_mhz": -30},
        {"freq_ghz": 4.1, "filter_rejection_db": 60, "blocking_dbw": -200},
        {"criterion": "-150 dBW/MHz at 0.01 %", "worst_month": True},
    ],
)
def test_the_terms_of_a_link_add_up_to_its_margin(keys):
    result = zonecast.screen(**SCREEN | keys)
    for row in result.tables["worst_links"].itertuples():
        t = terms(result, link=row.link)
        assert (t["M"], t["L"]) == near((row.margin_db, row.loss_db))
        check_link(t)
    assert terms(result)["M"] == near(result.tables["cases"]["margin_db"].min())
    assert terms(result, link="Apart")["M"] == math.inf


def test_a_link_s_working_names_its_mechanism_and_starts_from_the_register():
    result = zonecast.screen(**SCREEN, criterion="-150 dBW/MHz at 0.01 %")
    t = terms(result, link="North")
    assert t["Pt"] == near(0 - 10 * math.log10(28))
    assert t["Lbfsg"] == near(92.45 + 20 * math.log10(4 * t["d"]), 0.15)
    assert t["φx"] == near(90, 0.2)
    for link, mechanism in (("North", "line of sight"), ("Far", "ducting")):
        assert mechanism in result.explain(link=link).set_index("symbol")["meaning"]["Lb"]


@pytest.mark.parametrize("example", ["c-band-5g", "licensing", "deep-space-site"])
@pytest.mark.thorough
def test_every_case_of_a_stored_example_is_explained(example, tmp_path):
    result = stored(zonecast.run(EXAMPLES / example / "study.toml"), tmp_path)
    cases = result.tables.get("cases", result.tables.get("decisions"))
    for row in cases.head(6).itertuples():
        t = terms(result, link=row.link, name=getattr(row, "emission", row.name))
        assert t["M"] == near(row.margin_db)
        if t["M"] < math.inf:
            check_link(t)
    for row in result.tables.get("azimuths", pd.DataFrame()).iloc[::100].itertuples():
        t = terms(result, azimuth_deg=row.azimuth_deg, emission=row.emission)
        assert t["d"] == near(row.distance_km)


def test_an_application_is_explained_against_any_station_with_what_existing_links_take():
    stations = [{"name": "A", "lat": 45, "lon": 60}, {"name": "B", "lat": 45.6, "lon": 60.3}]
    keys = SCREEN | {"lat": None, "lon": None, "stations": stations, "criterion": "i_over_n"}
    existing = [LINK | {"name": "Old", "power_dbw": -12}]
    result = zonecast.licensing(**keys, existing=existing)
    t, alone = terms(result, link="North"), terms(zonecast.licensing(**keys), link="North")
    check_link(t)
    assert t["M"] == near(result.tables["decisions"]["margin_db"][0])
    assert t["Ae"] == near(alone["M"] - t["M"])
    assert t["Ae"] > 0.5
    assert terms(result, link="North", station="B")["M"] > t["M"]
    with refused("unknown_name", '"A"', key="station"):
        result.explain(link="North", station="C")


@pytest.mark.thorough
def test_a_place_in_a_site_plan_is_explained_by_its_worst_link_or_its_constraint(tmp_path):
    keys = {k: v for k, v in SCREEN.items() if k not in ("lat", "lon")}
    area = {"area": [59.9, 44.9, 60.1, 45.05], "exclude": [59.9, 44.9, 59.95, 44.95]}
    result = stored(zonecast.siting(**keys, **area, resolution_m=1000, sites=2), tmp_path)
    t = terms(result, lat=45.01, lon=60.02)
    check_link(t)
    assert (t["lat"], t["lon"]) == near((45.01, 60.02), 0.007)
    exact = zonecast.screen(**keys, lat=t["lat"], lon=t["lon"])
    assert t["Msite"] == near(exact.tables["screening"]["margin_db"][0])
    assert t["Mmap"] == near(t["Msite"], 1)
    assert terms(result, lat=44.92, lon=59.92)["constraint"] == 1
    assert terms(result)["Msite"] == near(result.layers["sites"]["margin_db"][0])
    with refused("unknown_place", "44.9"):
        result.explain(lat=10, lon=10)


@pytest.mark.thorough
def test_a_cell_that_is_too_steep_or_shut_in_says_by_how_much():
    links = [LINK | {"tx_lat": 36.62, "tx_lon": -84.25, "rx_lat": 36.62, "rx_lon": -84.2}]
    result = zonecast.siting(
        area=[-84.3, 36.55, -84.22, 36.6], dem=EXAMPLES / "screening/jacksboro.tif", links=links,
        freq_ghz=4, bandwidth_mhz=36, gain_dbi=50, sat_lon=-20, max_slope_deg=15, sites=1,
        resolution_m=500,
    )  # fmt: skip
    raster = result.rasters["constraints"]
    for code, found, allowed in ((4, "s", "smax"), (5, "εh", "εmax")):
        row, column = np.argwhere(raster.values == code)[0]
        lon, lat = xy(raster.transform, row, column)
        t = terms(result, lat=lat, lon=lon)
        assert t["constraint"] == code
        assert t[found] > t[allowed]


def test_a_stored_result_is_explained_from_any_folder_and_never_from_a_changed_file(
    tmp_path, monkeypatch
):
    horizon = tmp_path / "horizon.csv"
    horizon.write_text("azimuth_deg,horizon_deg\n0,1\n90,1\n180,1\n270,1\n")
    monkeypatch.chdir(tmp_path)
    fresh = zonecast.contour(**CONTOUR, horizon="horizon.csv")
    result = stored(fresh, tmp_path / "out")
    monkeypatch.chdir(tmp_path / "out")
    assert terms(result, azimuth_deg=60) == terms(fresh, azimuth_deg=60)
    elsewhere = shutil.copytree(tmp_path, tmp_path.with_name(f"{tmp_path.name} copy"))
    horizon.write_text("azimuth_deg,horizon_deg\n0,1\n90,2.5\n180,1\n270,1\n")
    for each in (fresh, result):
        with refused("input_changed", "horizon.csv"):
            each.explain(azimuth_deg=60)
    horizon.unlink()
    assert terms(zonecast.load(elsewhere / "out"))["εh"] == 1
    with refused("input_changed", "horizon.csv"):
        result.explain(azimuth_deg=60)


@pytest.mark.parametrize("kind", ["screen", "licensing"])
def test_a_register_that_has_changed_or_was_in_memory_lives_on_in_the_result(kind, tmp_path):
    links, study = pd.DataFrame(SCREEN["links"]), getattr(zonecast, kind)
    links.to_csv(tmp_path / "links.csv", index=False)
    from_file = stored(study(**SCREEN | {"links": tmp_path / "links.csv"}), tmp_path / "a")
    in_memory = stored(study(**SCREEN | {"links": links}), tmp_path / "b")
    before = terms(from_file, link="North")
    links.assign(power_dbw=9).to_csv(tmp_path / "links.csv", index=False)
    assert terms(from_file, link="North") == near(before)
    assert terms(in_memory, link="North") == near(before)


@pytest.mark.parametrize(
    ("study", "keys", "table", "column"),
    [("contour", CONTOUR, "azimuths", "distance_km"), ("screen", SCREEN, "cases", "margin_db")],
)
def test_a_figure_that_today_s_code_would_not_give_is_not_explained(study, keys, table, column):
    result = getattr(zonecast, study)(**keys)
    result.tables[table][column] += 0.1
    with refused("stale_result", column):
        result.explain()


def test_a_result_with_no_figures_to_compare_is_not_explained(tmp_path):
    result = zonecast.contour(**CONTOUR)
    assert terms(stored(result, tmp_path / "a", ["gpkg"])) == terms(result)
    with refused("not_confirmed"):
        stored(result, tmp_path / "b", ["kmz"]).explain()


def test_a_wrong_name_or_azimuth_is_refused_with_the_right_ones():
    rows = [{"name": "Here"}, {"name": "There", "lat": 46}]
    contours, screened = zonecast.contour(**CONTOUR, rows=rows), zonecast.screen(**SCREEN)
    assert terms(contours, azimuth_deg=360, name="There")["ζ"] == 46
    with refused("missing", "Here", "There", key="name"):
        contours.explain(azimuth_deg=30)
    with refused("unknown_name", "Here", "There", key="name"):
        contours.explain(azimuth_deg=30, name="Where")
    with refused("unknown_azimuth", "30°", "60°"):
        contours.explain(azimuth_deg=47, name="Here")
    with refused("unknown_azimuth", "330°"):
        contours.explain(azimuth_deg=390, name="Here")
    with refused("bad_value", key="azimuth_deg"):
        contours.explain(azimuth_deg=math.nan, name="Here")
    with refused("unknown_name", "North", key="link"):
        screened.explain(link="Nort")
    with refused("not_explained", "link", key="azimuth_deg"):
        screened.explain(azimuth_deg=0)


def test_the_sheet_and_the_report_have_the_working(tmp_path):
    contour = zonecast.contour(**CONTOUR)
    (sheet,) = contour.runs[0].exports["pdf"]
    assert [row[0] for row in sheet.working.rows] == list(terms(contour))
    assert float(sheet.working.rows[-1][2]) == near(contour.verdict.distance_km)
    screened = zonecast.screen(**SCREEN)
    screened.save(tmp_path, ["report"])
    page = (tmp_path / "report.html").read_text("utf-8")
    assert f"{terms(screened)['Lbfsg']:.2f}" in page


@pytest.mark.thorough
def test_the_command_prints_the_rows_for_people_and_for_programs(tmp_path):
    result = stored(zonecast.screen(**SCREEN), tmp_path / "first")
    folder = shutil.move(tmp_path / "first", tmp_path / "moved")
    rows = json.loads(command("explain", folder, "--link", "Far", "--json").stdout)
    assert rows == result.explain(link="Far").to_dict("records")
    assert "Lbam" in command("explain", folder).stdout
    wrong = command("explain", tmp_path)
    assert wrong.returncode == 2
    assert "moved" in wrong.stderr
