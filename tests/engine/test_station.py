"""One earth station in every study, and keys that reach only what they describe."""

import pickle

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from pypdf import PdfReader

import zonecast
from support import refused, warned

HERE = {"lat": 45, "lon": 60, "zone": "A2", "diameter_m": 9, "sat_lon": 60}
SCREEN = HERE | {"freq_ghz": 4, "bandwidth_mhz": 28, "criterion": "i_over_n", "noise_temp_k": 100}
LINK = {
    "Lat A": 45.36, "Lon A": 60, "Lat B": 45.54, "Lon B": 60, "freq_ghz": 4, "bandwidth_mhz": 28,
    "power_dbw": 10, "Gain (dBi)": 40,
}  # fmt: skip
CEBREROS = """
lat = 40.4527
lon = -4.3675
freq_ghz = 8.475
diameter_m = 35
min_elevation_deg = 10
"""
CONTOUR = '[[contour]]\nservice = "srs"\n'
ROUTE = "[[route]]\nlat = 40.6\nlon = -4.3\ntrend_deg = 60\nhops = 2\n"


@pytest.fixture
def run(tmp_path):
    def ran(text):
        (tmp_path / "study.toml").write_text(text, "utf-8")
        return zonecast.run(tmp_path / "study.toml")

    return ran


def farthest_km(result):
    return result.tables["azimuths"].query("kind == kind.iloc[0]")["distance_km"].max()


def margin_db(result):
    return result.tables["screening"]["margin_db"].item()


def test_a_station_gives_what_its_keys_give_and_a_studys_own_keys_win():
    station = zonecast.Station(name="Teleport", **SCREEN)
    assert margin_db(zonecast.screen(station, links=[LINK])) == pytest.approx(13.7, abs=0.05)
    own = zonecast.contour(station, service="fss", gain_dbi=40)
    assert (own.runs[0].name, own.runs[0].inputs["diameter_m"]) == ("Teleport", None)
    assert not warned(own, "unused_key")
    assert pickle.loads(pickle.dumps(station)).keys == station.keys


def test_a_station_refuses_what_is_not_a_stations():
    with refused("not_of_station", key="fs_height_m"):
        zonecast.Station(fs_height_m=30)
    with refused("unknown_key", "diameter_m", key="diametre_m"):
        zonecast.Station(diametre_m=9)
    with refused("bad_value", key="lat"):
        zonecast.Station(lat=145)
    with refused("no_station"):
        zonecast.route(zonecast.Station(lat=45, lon=60))


def test_the_station_of_a_file_reaches_neither_a_route_nor_appendix_7s_values(run):
    own = "height_m = 6\nbandwidth_mhz = 500\nnoise_temp_k = 40\ntime_pct = 20\n"
    result = run(f"[station]{CEBREROS}{own}{CONTOUR}{ROUTE}[[separation]]\n")
    contour, route, separation = result.runs
    assert "time_pct" not in contour.given and separation.inputs["time_pct"] == 20
    assert not {"height_m", "bandwidth_mhz", "noise_temp_k", "freq_ghz"} & {*route.given}
    assert not warned(result, "unused_key", "height_m")


def test_a_transmitting_stations_criterion_does_not_protect_the_links():
    station = zonecast.Station(
        **HERE, freq_ghz=4, bandwidth_mhz=28, criterion="-200 dBW/MHz at 1 %"
    )
    up = zonecast.screen(station, links=[LINK], power_dbw_hz=-45)
    assert up.runs[0].inputs["criterion"] is None
    assert zonecast.screen(station, links=[LINK]).runs[0].inputs["criterion"]


@pytest.mark.parametrize(
    ("line", "others"),
    [
        ("time_pct = 20", "[[separation]]\n"),
        ("power_dbw = 0\nbandwidth_mhz = 10", ROUTE),
        ("noise_temp_k = 750", ROUTE),
        ("link_margin_db = 12", "[[criteria]]\nnoise_temp_k = 50\n"),
        ("gain_dbi = 50", "[[footprint]]\nsat_lon = 0\neirp_dbw_mhz = 40\nbeamwidth_deg = 2\n"),
    ],
)
def test_a_default_that_reaches_different_owners_is_named(run, line, others):
    station = (
        CEBREROS.replace("8.475", "8.2").replace("diameter_m = 35", "")
        if "gain" in line
        else CEBREROS
    )
    contour = "[[contour]]\nrequired_loss_db = 180\n" + "time_pct = 1\n" * ("time" not in line)
    contour = contour if "power" in line or "gain" in line else CONTOUR
    result = run(f"[defaults]{station}{line}\n{contour}{others}")
    named = result.notices.query("code == 'default_of_several_owners'")
    assert named["message"].str.contains(line.split()[0]).any()
    assert {*named["level"]} == {"risk"}


def test_defaults_that_mean_the_same_or_do_not_apply_draw_no_notice(run):
    result = run(f'[defaults]{CEBREROS}height_m = 20\nrain_zone = "K"\n{CONTOUR}[[separation]]\n')
    assert not {"default_of_several_owners", "unused_key"} & {*result.notices["code"]}


def test_an_overridden_value_of_appendix_7_is_in_the_findings_and_on_the_sheet(run, tmp_path):
    usual, own = (run(f"[defaults]{CEBREROS}{line}\n{CONTOUR}") for line in ("", "time_pct = 20"))
    assert farthest_km(own) < farthest_km(usual) - 100
    assert warned(own, "appendix7_overridden", "20 %") and not warned(usual, "appendix7_overridden")
    assert any("p = 20 %" in text for text in own.findings.values())
    sheet = next(path for path in own.save(tmp_path / "out", "pdf") if path.suffix == ".pdf")
    assert "p = 20 %" in " ".join(PdfReader(sheet).pages[0].extract_text().split())


def test_a_narrow_carrier_is_judged_at_its_worst_place_in_the_band():
    keys = HERE | {"power_dbw": 43, "links": [LINK | {"freq_ghz": 6.03}], "criterion": "i_over_n"}
    spread = zonecast.screen(**keys, freq_ghz=6, bandwidth_mhz=90)
    on_the_link = margin_db(zonecast.screen(**keys, freq_ghz=6.03, bandwidth_mhz=1))
    for band in ({"band_ghz": [5.955, 6.045]}, {"freq_ghz": 6, "bandwidth_mhz": 90}):
        tuned = zonecast.screen(**keys | band, carrier_mhz=1)
        assert margin_db(tuned) == pytest.approx(on_the_link, abs=0.15)
        assert margin_db(spread) - margin_db(tuned) == pytest.approx(10 * np.log10(90), abs=0.1)
        assert not warned(tuned, "carrier_fills_band")
    assert warned(spread, "carrier_fills_band", "90 MHz")


def test_a_small_dish_has_the_side_lobes_of_each_links_own_frequency():
    keys = SCREEN | {"diameter_m": 2, "pattern": "ap8", "freq_ghz": None, "bandwidth_mhz": None}
    links = [LINK | {"freq_ghz": ghz} for ghz in (3.42, 4.18)]
    whole = zonecast.screen(**keys, links=links, band_ghz=[3.4, 4.2]).layers["links"]["margin_db"]
    for link, found_db in zip(links, whole, strict=True):
        alone = keys | {"freq_ghz": link["freq_ghz"], "bandwidth_mhz": 28, "links": [link]}
        assert found_db == pytest.approx(margin_db(zonecast.screen(**alone)), abs=0.2)


def test_a_narrow_receiver_suffers_a_narrow_interferers_whole_density():
    keys = SCREEN | {"links": [LINK | {"bandwidth_mhz": 0.1}]}
    wide, narrow = (margin_db(zonecast.screen(**keys, carrier_mhz=mhz)) for mhz in (None, 0.1))
    assert wide - narrow == pytest.approx(10)


@pytest.mark.parametrize("model", ["sm1448", "p452"])
def test_a_separation_over_a_band_is_that_of_its_worst_frequency(model):
    keys = HERE | {"model": model, "fs_gain_dbi": 20, "azimuth_step_deg": 30}
    band = zonecast.separation(**keys, band_ghz=[3.4, 4.2], carrier_mhz=1).tables["azimuths"]
    each = [zonecast.separation(**keys, freq_ghz=f).tables["azimuths"] for f in (3.4, 3.8, 4.2)]
    worst_km = np.max([table["distance_km"] for table in each], axis=0)
    np.testing.assert_allclose(band["distance_km"], worst_km, atol=1)
    assert (band["distance_km"] >= worst_km - 1e-6).all()


def test_a_loss_map_over_a_band_has_its_least_loss():
    keys = HERE | {"radius_km": 3, "resolution_m": 300}
    band, lowest = (
        zonecast.loss_map(**keys, **own).rasters["loss"].values
        for own in ({"band_ghz": [3.4, 4.2], "carrier_mhz": 1}, {"freq_ghz": 3.4})
    )
    np.testing.assert_allclose(band, lowest, atol=1e-3)


def test_siting_takes_a_band_and_a_carrier_as_screen_does():
    keys = {"band_ghz": [5.955, 6.045], "carrier_mhz": 1, "power_dbw": 43, "service": "fss"}
    station, links = zonecast.Station(**HERE | keys), [LINK | {"freq_ghz": 6.03}]
    sited = zonecast.siting(station, links=links, shortlist=[{"lat": 45, "lon": 60}])
    screened = zonecast.screen(station, links=links)
    assert sited.layers["sites"]["margin_db"].item() == pytest.approx(margin_db(screened))


def test_a_table_gives_a_band_by_its_edges():
    keys = HERE | {"service": "fss", "rain_zone": "K", "azimuth_step_deg": 30}
    rows = [{"low_ghz": 3.4, "high_ghz": 4.2}, {"low_ghz": 3.4, "high_ghz": None}]
    with pytest.warns(UserWarning, match="Incomplete"):
        tabled = zonecast.contour(**keys, freq_ghz=11, rows=pd.DataFrame(rows))
    assert farthest_km(tabled) == farthest_km(zonecast.contour(**keys, band_ghz=[3.4, 4.2]))
    assert tabled.tables["rejected"]["code"].tolist() == ["missing"]


def test_a_carrier_must_fit_its_band_and_a_power_needs_one():
    keys = HERE | {"service": "fss", "band_ghz": [6, 6.01], "power_dbw": 20}
    with refused("conflict", key="carrier_mhz"):
        zonecast.contour(**keys, carrier_mhz=36)
    with refused("missing", key="carrier_mhz"):
        zonecast.contour(**keys)


def test_a_rows_dish_displaces_the_studys_gain():
    result = zonecast.separation(
        lat=45, lon=60, zone="A2", min_elevation_deg=1, horizon_deg=1, fs_gain_dbi=10, gain_dbi=57,
        rows=[{"diameter_m": 10}],
    )  # fmt: skip
    assert result.layers["stations"]["gain_dbi"].item() == pytest.approx(62.4, abs=0.05)
    assert farthest_km(result) == pytest.approx(236, abs=1)


def test_a_key_of_the_study_is_unused_only_if_no_row_uses_it():
    keys = HERE | {"service": "fss", "noise_temp_k": 80, "rain_zone": "K", "azimuth_step_deg": 30}
    up, down = {"freq_ghz": 6.2, "power_dbw_hz": -45}, {"freq_ghz": 4}
    assert not warned(zonecast.contour(**keys, rows=[up, down]), "unused_key")
    assert warned(zonecast.contour(**keys, rows=[up]), "unused_key", "noise_temp_k")


def test_an_assumed_height_stays_an_assumption_in_the_next_study(tmp_path):
    first = zonecast.links(links=[LINK])
    first.save(tmp_path, "gpkg")
    for links in (first.layers["links"], f"{tmp_path / 'results.gpkg'}|layername=links"):
        result = zonecast.screen(**SCREEN, links=links, fs_height_m=120)
        assert margin_db(result) == pytest.approx(-2.6, abs=0.05)
    kept = zonecast.screen(**SCREEN, links=first.layers["links"])
    assert margin_db(kept) == pytest.approx(13.7, abs=0.05)
    assert warned(kept, "assumed_earlier", "tx_height_m")
    assert "tx_height_m" in kept.layers["links"]["assumed"].item()


def test_a_later_preset_replaces_an_earlier_one():
    bare = [{k: v for k, v in LINK.items() if k not in ("power_dbw", "Gain (dBi)")}]
    earlier = zonecast.links(links=bare, preset="m1143_digital").layers["links"]
    fed, direct = (
        margin_db(zonecast.screen(**SCREEN, links=links, preset="sa1626_8psk"))
        for links in (earlier, bare)
    )
    assert fed == pytest.approx(direct)


def test_assumed_figures_of_sectors_and_of_stations_give_way_too():
    keys = SCREEN | {"freq_ghz": 3.7, "beam_statistics": "highest"}
    sectors = [{"lat": 45.1, "lon": 60, "azimuth_deg": 180}]
    earlier = zonecast.screen(**keys, base_stations=sectors).layers["base_stations"]
    fed, direct = (
        margin_db(zonecast.screen(**keys, base_stations=each, base_height_m=80, base_power_dbw=5))
        for each in (earlier, sectors)
    )
    assert fed == pytest.approx(direct)
    stations = zonecast.separation(lat=45, lon=60, azimuth_step_deg=30).layers["stations"]
    again = zonecast.separation(rows=stations, diameter_m=30, azimuth_step_deg=30)
    assert again.layers["stations"]["gain_dbi"].item() > 70


def test_a_modulation_does_not_drop_another_service():
    result = zonecast.contour(
        lat=47.9, lon=11.11, service="fss", freq_ghz=14.25, diameter_m=9, sat_lon=10,
        power_dbw_hz=-45, rain_zone="K", terrestrial_modulation="digital",
    )  # fmt: skip
    contours = result.layers["contours"].query("mode == 'coordination'")
    assert contours["max_distance_km"].tolist() == pytest.approx([287, 116], abs=1)
    assert {"CZE", "F", "LIE", "SVN"} <= {*result.tables["administrations"]["administration"]}


@pytest.fixture(scope="module")
def spain():
    from zonecast.geo.countries import world_areas

    return world_areas().query("iso_a3 == 'ESP'")[["country", "iso_a3", "geometry"]]


def test_land_outside_the_users_borders_is_never_nobodys(spain):
    keys = {"lat": 40.45, "lon": -4.37, "service": "srs", "freq_ghz": 8.475, "diameter_m": 35}
    result = zonecast.contour(**keys, min_elevation_deg=10, borders=spain)
    status = result.tables["administrations"].set_index("administration")["status"]
    assert (status["E"], status["POR"]) == ("own", "affected")
    assert warned(result, "land_outside_borders", "Portugal")


def test_the_edge_of_the_users_borders_is_a_border_but_their_coast_is_not(spain):
    places = {"Badajoz": (38.88, -6.9), "Madrid": (40.4, -3.7), "Valencia": (39.47, -0.42)}
    sites = zonecast.siting(
        freq_ghz=4, bandwidth_mhz=28, diameter_m=9, sat_lon=0, links=[LINK], borders=spain,
        min_border_km=30,
        shortlist=[{"name": name, "lat": lat, "lon": lon} for name, (lat, lon) in places.items()],
    ).layers["sites"]  # fmt: skip
    assert sites.query("status == 'border'")["site"].tolist() == ["Badajoz"]


def test_a_zone_map_elsewhere_changes_nothing():
    mongolia = gpd.GeoDataFrame(
        {"zone": ["A2"]}, geometry=[shapely.box(100, 45, 101, 46)], crs=4326
    )
    keys = {"lat": 43.70, "lon": 7.27, "freq_ghz": 8.4, "time_pct": 1, "height_m": 15}
    other = {"other_lat": 42.565, "other_lon": 8.757, "other_height_m": 40}
    path = zonecast.path(**keys, **other, zone_map=mongolia).tables["paths"]
    assert path["loss_db"].item() == pytest.approx(155.8, abs=0.05)
    near, far = (zonecast.separation(**keys, zone_map=each) for each in (None, mongolia))
    assert far.tables["azimuths"]["distance_km"].tolist() == pytest.approx(
        near.tables["azimuths"]["distance_km"].tolist(), abs=1
    )


@pytest.mark.parametrize(("freq_ghz", "out_of_band"), [(2, False), (15, False), (8, True)])
def test_a_route_has_a_preset_of_its_band_or_says_so_and_can_be_screened(freq_ghz, out_of_band):
    route = zonecast.route(lat=45.2, lon=60, trend_deg=90, hops=2, freq_ghz=freq_ghz)
    assert warned(route, "preset_other_band") == out_of_band
    screened = zonecast.screen(**SCREEN | {"freq_ghz": freq_ghz}, links=route.layers["links"])
    assert np.isfinite(margin_db(screened)) and not screened.incomplete


def test_notices_keep_their_codes_when_saved_and_combined(tmp_path):
    first, second = (zonecast.separation(lat=45, lon=60, name=name) for name in "AB")
    zonecast.save([first, second], tmp_path, "gpkg,csv")
    flat = zonecast.load(tmp_path).notices.query("code == 'flat_horizon'")
    assert flat[["level", "name"]].to_numpy().tolist() == [["assumption", "A"], ["assumption", "B"]]


def test_a_tuning_range_round_a_frequency_is_the_same_band_in_a_separation():
    keys = {"lat": 45, "lon": 60, "zone": "A2", "diameter_m": 9, "carrier_mhz": 36}
    bands = {"freq_ghz": 19.45, "bandwidth_mhz": 3500}, {"band_ghz": [17.7, 21.2]}
    first, second = (
        farthest_km(zonecast.separation(zonecast.Station(**keys, **band), fs_gain_dbi=20))
        for band in bands
    )
    assert first == pytest.approx(second)
    with refused("missing", key="freq_ghz"):
        zonecast.relay(zonecast.Station(**keys, **bands[1]))


def test_a_power_is_never_spread_wider_than_its_band():
    keys = HERE | {"links": [LINK], "criterion": "i_over_n", "power_dbw": 20}
    wide, right = (
        margin_db(zonecast.screen(**keys, band_ghz=[3.999, 4.001], **width))
        for width in ({"bandwidth_mhz": 500}, {"carrier_mhz": 2})
    )
    assert wide == pytest.approx(right)
    with refused("conflict", key="carrier_mhz"):
        zonecast.screen(**keys, freq_ghz=4, carrier_mhz=4000)


def test_a_stations_key_that_does_not_reach_a_study_leaves_the_default_in_place(run, tmp_path):
    pd.DataFrame([LINK]).to_csv(tmp_path / "links.csv", index=False)
    result = run(
        '[station]\nlat = 45\nlon = 60\ndiameter_m = 9\nsat_lon = 60\ncriterion = "i_over_n"\n'
        '[defaults]\nzone = "A2"\ncriterion = "-170 dBW/MHz at 20 %"\n'
        '[[screen]]\nlinks = "links.csv"\nfreq_ghz = 4\nbandwidth_mhz = 28\npower_dbw_hz = -50\n'
    )
    assert margin_db(result) == pytest.approx(-32.9, abs=0.1)


def test_a_default_stays_in_place_for_rows_too(run, tmp_path):
    pd.DataFrame([LINK]).to_csv(tmp_path / "links.csv", index=False)
    (tmp_path / "rows.csv").write_text("power_dbw_hz\n-50\n", "utf-8")
    result = run(
        '[station]\nlat = 45\nlon = 60\ndiameter_m = 9\nsat_lon = 60\ncriterion = "i_over_n"\n'
        '[defaults]\nzone = "A2"\ncriterion = "-170 dBW/MHz at 20 %"\n'
        '[[screen]]\nlinks = "links.csv"\nfreq_ghz = 4\nbandwidth_mhz = 28\nrows = "rows.csv"\n'
    )
    assert margin_db(result) == pytest.approx(-32.9, abs=0.1)


@pytest.mark.parametrize(
    ("given", "preset"),
    [({"fs_height_m": 120}, "sa1626_64qam"), ({"fs_pattern": "f699"}, "m1143_digital")],
)
def test_what_the_users_keys_filled_does_not_give_way_to_a_later_preset(given, preset):
    earlier = zonecast.links(links=[LINK], **given).layers["links"]
    fed = zonecast.screen(**SCREEN, links=earlier, preset=preset)
    direct = zonecast.screen(**SCREEN, links=[LINK], preset=preset, **given)
    assert margin_db(fed) == pytest.approx(margin_db(direct))


def test_sectors_keep_the_users_figures_and_lose_an_assumed_frequency():
    keys = SCREEN | {"freq_ghz": 3.7, "beam_statistics": "highest"}
    sectors = [{"lat": 45.1, "lon": 60, "azimuth_deg": 180}]
    own = {"base_height_m": 60, "base_power_dbw": 25}
    earlier = zonecast.screen(**keys, base_stations=sectors, **own).layers["base_stations"]
    for later in ({"base_preset": "macro3"}, {"freq_ghz": 4.1}):
        fed = zonecast.screen(**keys | later, base_stations=earlier)
        direct = zonecast.screen(**keys | later, base_stations=sectors, **own)
        assert margin_db(fed) == pytest.approx(margin_db(direct))


def test_a_leak_from_beside_the_band_falls_on_the_carrier_and_not_on_the_tuning_range():
    keys = {k: v for k, v in SCREEN.items() if k not in ("freq_ghz", "bandwidth_mhz")}
    keys |= {"links": [LINK | {"power_dbw": 30}], "filter_rejection_db": 20}
    tuned = zonecast.screen(**keys, band_ghz=[4.02, 4.1], carrier_mhz=1)
    at_the_edge = zonecast.screen(**keys, freq_ghz=4.0205, bandwidth_mhz=1)
    assert margin_db(tuned) == pytest.approx(margin_db(at_the_edge), abs=0.1)


def test_the_stations_layer_carries_a_band_into_the_next_study():
    keys = {"service": "fss", "zone": "A2", "rain_zone": "K", "azimuth_step_deg": 30}
    keys |= {"diameter_m": 9, "sat_lon": 60}
    first = zonecast.contour(lat=45, lon=60, band_ghz=[3.4, 4.2], **keys)
    assert farthest_km(zonecast.contour(rows=first.layers["stations"], **keys)) == farthest_km(
        first
    )


@pytest.mark.parametrize(
    "other", [{"Low": 12}, {"High": 31}, {"Carrier": "Telco"}, {"Carrier (MHz)": 4000}]
)
def test_a_column_that_only_resembles_a_key_of_the_band_is_passed_through(other):
    keys = HERE | {"service": "fss", "rain_zone": "K", "azimuth_step_deg": 30}
    tabled = zonecast.contour(**keys, rows=[{"freq_ghz": 4} | other])
    assert farthest_km(tabled) == farthest_km(zonecast.contour(**keys, freq_ghz=4))
