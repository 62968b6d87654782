import json
from importlib.util import find_spec

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from pyproj import Geod

import zonecast
from support import EXAMPLES, warned
from zonecast.radio import appendix7
from zonecast.sharing.coordination import rain

GEOD = Geod(ellps="WGS84")
PLACE = {"lat": 45, "lon": 100, "zone": "A2", "horizon_deg": 0}
UPLINK = PLACE | {
    "service": "fss", "direction": "transmit", "freq_ghz": 6.2, "gain_dbi": 55, "sat_lon": 100,
    "power_dbw_hz": -40, "rain_zone": "K",
}  # fmt: skip
DOWNLINK = PLACE | {"service": "srs", "freq_ghz": 8.475, "diameter_m": 35, "min_elevation_deg": 10}


def azimuths(base, **keys):
    return zonecast.contour(**base | keys).tables["azimuths"].set_index("azimuth_deg")


def polygon(result, mode="coordination"):
    contours = result.layers["contours"]
    return contours.geometry[contours["mode"] == mode].item()


@pytest.mark.parametrize(
    ("f", "p", "lat", "zone", "direction", "correction", "loss", "distance"),
    [
        (4, 0.0017, 45, "A2", "receive", True, 190, 360.26),
        (6.2, 0.0025, 45, "A2", "transmit", True, 170, 275.16),
        (8.2, 0.0055, 20, "C", "receive", True, 190, 586.37),
        (0.45, 1, 50, "A2", "transmit", True, 170, 322.20),
        (0.45, 10, 50, "B", "receive", False, 160, 158.20),
        (0.45, 10, 20, "C", "receive", False, 160, 245.25),
        (80, 0.01, 45, "A1", "receive", False, 180, 116.99),
    ],
)
def test_regression_distances(f, p, lat, zone, direction, correction, loss, distance):
    table = azimuths(
        {"lat": lat, "lon": 0, "zone": zone, "direction": direction, "correction": correction},
        freq_ghz=f, time_pct=p, required_loss_db=loss, modes=[1],
    )  # fmt: skip
    assert len(table) == 72
    assert table["distance_km"].to_numpy() == pytest.approx(distance, abs=0.01)


def test_mixed_path_regression_distance_from_the_users_polygons():
    def ring(km):
        lon, lat, _ = GEOD.fwd([0] * 360, [50] * 360, list(range(360)), [km * 1000] * 360)
        return shapely.Polygon(zip(lon, lat, strict=True))

    zones = gpd.GeoDataFrame(
        {"zone": ["B", "A1", "A2"]}, geometry=[*map(ring, (1300, 100, 60))], crs=4326
    )
    table = azimuths(
        {"lat": 50, "lon": 0, "zone_map": zones, "horizon_deg": 0.5, "horizon_km": 2},
        freq_ghz=4, time_pct=0.0017, required_loss_db=200, modes=[1],
    )  # fmt: skip
    assert table["mode1_km"].to_numpy() == pytest.approx(325.43, abs=0.01)


def test_a_zone_raster_in_another_crs_is_laid_over_the_world_map(tmp_path):
    with rasterio.open(
        tmp_path / "zones.tif", "w", driver="GTiff", width=2, height=1, count=1, dtype="uint8",
        crs="+proj=aeqd +lat_0=45 +lon_0=100",
        transform=rasterio.Affine(2e6, 0, -2e6, 0, -4e6, 2e6),
    ) as file:  # fmt: skip
        file.write(np.array([[0, 4]], dtype="uint8"), 1)
    keys = {"lat": 45, "lon": 100, "freq_ghz": 4, "time_pct": 0.01, "required_loss_db": 300}
    table = azimuths(keys, zone_map=tmp_path / "zones.tif")
    assert (table.loc[90, "distance_km"], table.loc[270, "distance_km"]) == (1200, 375)
    assert set(table["limit"]) == {"maximum"}


def test_required_loss_of_a_transmitting_station_is_equation_4():
    result = zonecast.contour(**UPLINK, terrestrial_modulation="digital")
    table = result.tables["azimuths"]
    expected = (-40 + 60) + table["horizon_gain_dbi"] + 46 + 103
    assert table["required_loss_db"].to_numpy() == pytest.approx(expected)
    assert table["horizon_gain_dbi"].iloc[0] == -10
    assert table["distance_km"].equals(table[["mode1_km", "mode2_km"]].max(axis=1))


def test_a_receiving_station_uses_its_own_noise_temperature_where_the_table_is_blank():
    keys = UPLINK | {"direction": "receive", "freq_ghz": 4, "power_dbw_hz": None}
    assert azimuths(keys, noise_temp_k=100)["required_loss_db"][0] == pytest.approx(
        13 - 10 + 42 + 149.93, abs=0.01
    )
    assert warned(zonecast.contour(**keys), "typical_noise", "75")
    assert warned(zonecast.contour(**DOWNLINK, noise_temp_k=30), "unused_key", "noise_temp_k")


def test_the_most_protective_column_is_taken_and_named():
    keys = DOWNLINK | {"freq_ghz": 2.25, "zone": "B", "horizon_deg": 1}
    result = zonecast.contour(**keys)
    each = {
        n: azimuths(keys, table_column=n)["distance_km"].max()
        for n in result.tables["parameters"]["table_column"]
    }
    assert each["8b-srs-1700-manned"] > each["8b-srs-1700-unmanned"]
    assert result.tables["azimuths"]["distance_km"].max() == max(each.values())
    assert warned(result, "several_columns", "1700")


def test_the_orbit_picks_the_column():
    keys = DOWNLINK | {"service": "eess", "freq_ghz": 8.2, "rain_zone": "K"}
    tracking, fixed = (
        zonecast.contour(**keys),
        zonecast.contour(**keys | {"min_elevation_deg": None, "sat_lon": 90}),
    )
    assert tracking.tables["parameters"]["permissible_dbw"].item() == -142
    assert fixed.tables["parameters"]["permissible_dbw"].item() == -154
    assert warned(fixed, "column_uncertain")
    assert not warned(tracking, "column_uncertain")


@pytest.mark.parametrize(
    ("keys", "change_db"),
    [
        ({"permissible_dbw": -210}, -6),
        ({"other_power_dbw": -20}, -3),
        ({"other_gain_dbi": 44}, 2),
        ({"terrestrial_modulation": "digital"}, -43),
        ({"ref_bandwidth_khz": 1}, 0),
        ({"link_margin_db": 3.0103, "noise_temp_k": 10}, 218.6 - 216),
    ],
)
def test_tabulated_values_can_be_overridden(keys, change_db):
    change = azimuths(DOWNLINK, **keys)["required_loss_db"] - azimuths(DOWNLINK)["required_loss_db"]
    assert change.to_numpy() == pytest.approx(change_db, abs=0.01)


@pytest.mark.thorough
@pytest.mark.parametrize("number", [7, 8, 9])
def test_every_column_gives_a_contour_or_names_the_key_that_it_lacks(number):
    for column in appendix7.table(number):
        keys = UPLINK | {
            "service": column.services[0], "freq_ghz": np.mean(column.bands_ghz[0]),
            "table_column": column.column, "direction": "receive" if number == 8 else "transmit",
            "against": "earth_stations" if number == 9 else "terrestrial", "azimuth_step_deg": 30,
        }  # fmt: skip
        try:
            assert azimuths(keys)["distance_km"].between(20, 375).all(), column.column
        except zonecast.InputError as error:
            assert getattr(column, error.key) is None
            assert "leaves it blank" in str(error)


@pytest.mark.parametrize(("elevation", "gain"), [(20, 29 - 25 * np.log10(20)), (4, 10), (1, 19)])
def test_time_invariant_gain_in_each_branch_of_equation_5(elevation, gain):
    found = azimuths(DOWNLINK, min_elevation_deg=elevation)["horizon_gain_dbi"]
    assert found.to_numpy() == pytest.approx(gain)


def test_an_arc_or_an_inclined_orbit_covers_the_single_satellite():
    keys = UPLINK | {"sat_lon": 160}
    single = azimuths(keys)
    for wider in ({"inclination_deg": 5}, {"sat_lon": None, "arc_lon": [40, 160]}):
        more = (
            azimuths(keys, **wider)[["horizon_gain_dbi", "mode2_km"]]
            - single[["horizon_gain_dbi", "mode2_km"]]
        )
        assert more.min().min() > -1e-9
        assert more["horizon_gain_dbi"].max() > 1


def test_look_angles_of_a_published_coordination_sheet(reference):
    sheet = json.loads((reference / "stations/carpentersville.json").read_text())
    place = {"lat": sheet["lat_dms"], "lon": sheet["lon_dms"]}
    for sat_lon, *angles in zip(
        sheet["satellite_arc_deg_east"],
        sheet["azimuth_range_deg"],
        sheet["elevation_angles_deg"],
        strict=True,
    ):
        station = zonecast.contour(**UPLINK | place | {"sat_lon": sat_lon}).layers["stations"]
        assert station[["azimuth_deg", "elevation_deg"]].iloc[0].tolist() == pytest.approx(
            angles, abs=0.1
        )


def test_a_low_beam_between_two_azimuths_is_not_missed():
    keys = UPLINK | {"sat_lon": 175.5, "zone": "C", "modes": [1]}
    coarse, fine = (zonecast.contour(**keys, azimuth_step_deg=step) for step in (30, 0.1))
    reach = coarse.layers["contours"]["max_distance_km"].max()
    assert reach == pytest.approx(fine.tables["azimuths"]["distance_km"].max(), abs=1.01)
    assert reach > coarse.tables["azimuths"]["distance_km"].max() + 50
    assert warned(coarse, "extra_azimuths")


def test_rain_circle_has_the_regression_radius_and_leans_along_the_beam():
    keys = UPLINK | {"lat": 40, "power_dbw_hz": -23, "terrestrial_modulation": "digital"}
    result = zonecast.contour(**keys)
    found = result.tables["azimuths"].set_index("azimuth_deg")["mode2_km"]
    offset_km = 3.725 / 2 / np.tan(np.radians(result.layers["stations"]["elevation_deg"].item()))
    assert found[[180, 0]].tolist() == pytest.approx(
        [319.15 + offset_km, 319.15 - offset_km], abs=0.01
    )


def test_rain_is_lower_in_europe_than_at_the_same_latitude_in_asia():
    heights = [
        zonecast.contour(**UPLINK | {"lat": 40, "lon": lon, "sat_lon": lon})
        .runs[0]
        .inputs["rain_height_km"]
        for lon in (-100, -4, 33, 100)
    ]
    assert heights == pytest.approx([2.825, 2.825, 3.725, 3.725])


def test_without_itur_the_wettest_zone_is_assumed(monkeypatch):
    monkeypatch.setattr(rain, "find_spec", lambda name: None)
    result = zonecast.contour(**UPLINK | {"rain_zone": None})
    assert warned(result, "wettest_rain_zone")
    assert (
        result.tables["azimuths"]["mode2_km"].tolist()
        == azimuths(UPLINK, rain_zone="N")["mode2_km"].tolist()
    )


@pytest.mark.thorough
@pytest.mark.skipif(not find_spec("itur"), reason="needs the itur extra")
@pytest.mark.parametrize(
    ("lat", "lon", "zones"), [(1.3, 103.8, "NPQ"), (24, 25, "AB"), (51.5, 0, "EFGH")]
)
def test_itur_finds_singapore_wet_and_the_sahara_dry(lat, lon, zones):
    result = zonecast.contour(
        **UPLINK | {"rain_zone": None, "lat": lat, "lon": lon, "sat_lon": lon}
    )
    assert result.runs[0].inputs["rain_zone"] in zones


def test_auxiliary_contours_take_no_correction_and_stay_inside():
    keys = UPLINK | {"power_dbw_hz": -30, "terrestrial_modulation": "digital"}
    result = zonecast.contour(**keys, auxiliary_db=[1, -15], auxiliary_deg=[2, 5])
    main, others = azimuths(keys), result.tables["supplementary"].set_index("azimuth_deg")

    def distances(column, level):
        return others.loc[others[column] == level, "distance_km"]

    assert distances("reduction_db", 1).equals(main["mode1_km"])
    assert distances("reduction_db", 15).equals(
        azimuths(keys, power_dbw_hz=-45, correction=False)["mode1_km"]
    )
    assert (distances("avoidance_deg", 5) <= distances("avoidance_deg", 2)).all()
    # 5° off a 46 dBi dish is 30.6 dB down, as if the power were that much less.
    assert distances("avoidance_deg", 5)[0] == pytest.approx(
        azimuths(keys, power_dbw_hz=-60.6)["mode2_km"][0], abs=2.5
    )
    assert (distances("avoidance_deg", 2) < main["mode2_km"]).all()


def test_bidirectional_contour_uses_table_9_and_no_correction():
    keys = UPLINK | {"against": "earth_stations", "freq_ghz": 6.9}
    table = azimuths(keys)
    assert table["required_loss_db"][0] == pytest.approx(20 - 10 + 10 + 151)
    assert table["mode1_km"].equals(azimuths(keys, correction=False)["mode1_km"])
    assert warned(
        zonecast.contour(**UPLINK | {"freq_ghz": 6.9}), "bidirectional_band", "earth_stations"
    )


def test_an_unknown_gso_receiver_is_most_exposed_where_its_arc_meets_its_lowest_elevation():
    table = azimuths(UPLINK, against="earth_stations", freq_ghz=18, azimuth_step_deg=1)
    gain = table["required_loss_db"] - table["horizon_gain_dbi"] - (20 + 138)
    assert gain.max() == pytest.approx(29 - 25 * np.log10(5), abs=1.5)
    assert min(gain.idxmax(), 360 - gain.idxmax()) == pytest.approx(79, abs=6)
    assert gain[180] == pytest.approx(-10)


@pytest.mark.parametrize(
    ("keys", "km"),
    [
        ({"against": "aircraft"}, 500),
        ({"against": "aircraft", "airborne": True}, 1000),
        ({"against": "aircraft", "service": "srs", "freq_ghz": 2.25}, 880),
        ({"against": "met_aids", "direction": "transmit"}, 580),
        ({"against": "met_aids", "airborne": True}, 1080),
        ({"against": "met_aids", "service": "metsat", "horizon_deg": -1}, 582),
        ({"against": "met_aids", "service": "metsat", "horizon_deg": 5}, 201.6),
        ({"against": "met_aids", "service": "metsat", "horizon_deg": 11}, 100),
        ({"airborne": True}, 500),
        ({"airborne": True, "service": "rdss", "freq_ghz": 1.62}, 400),
        ({"service": "rdss", "freq_ghz": 1.62, "direction": "transmit"}, 100),
        ({"predetermined_km": 123}, 123),
    ],
)
def test_table_10(keys, km):
    found = azimuths({"lat": 45, "lon": 5, "freq_ghz": 1.67}, **keys)["distance_km"]
    assert found.to_numpy() == pytest.approx(km, abs=0.1)


@pytest.mark.parametrize(
    ("lat", "lon", "country"),
    [
        (-17.8, 178.0, "Fiji"),
        (-16.8, -180, "Fiji"),
        (78.23, 15.41, "Norway"),
        (-90, 0, "Antarctica"),
        (-87, 100, "Antarctica"),
        (90, 180, None),
        (82.5, -62.3, "Canada"),
    ],
)
def test_polygons_are_valid_and_geodesic_anywhere(lat, lon, country):
    result = zonecast.contour(
        **DOWNLINK | {"lat": lat, "lon": lon, "zone": None, "min_elevation_deg": 3}
    )
    shape, table = polygon(result), result.tables["azimuths"]
    assert result.layers["contours"].is_valid.all()
    assert shape.covers(shapely.Point(lon, lat))
    assert shapely.box(-180, -90, 180, 90).covers(shape)
    for share, inside in ((0.99, True), (1.01, False)):
        x, y, _ = GEOD.fwd(
            [lon] * 72, [lat] * 72, table["azimuth_deg"], table["distance_km"] * 1000 * share
        )
        assert (shapely.intersects_xy(shape, x, y) == inside).all()
    area_km2 = (
        gpd.GeoSeries([shape], crs=4326).segmentize(0.1).to_crs("+proj=cea").area.item() / 1e6
    )
    assert result.layers["contours"]["area_km2"].iloc[0] == pytest.approx(area_km2, rel=2e-3)
    assert country is None or country in result.tables["countries"]["country"].tolist()


def test_the_coastal_example_reaches_farther_over_the_sea():
    result = zonecast.run(EXAMPLES / "coordination/study.toml")
    table = result.tables["azimuths"].query("name == 'Goonhilly'").set_index("azimuth_deg")
    assert table["distance_km"][270] > 1.2 * table["distance_km"][56]
    assert {"ESP", "PRT"} <= set(result.tables["countries"].query("name == 'Cebreros'")["iso_a3"])


def test_own_borders_are_laid_over_the_shipped_ones():
    boxes = [shapely.box(99, 44, 101, 46), shapely.box(0, 0, 1, 1)]
    borders = gpd.GeoDataFrame({"name": ["Here", "There"]}, geometry=boxes, crs=4326).to_crs(3857)
    countries = zonecast.contour(**DOWNLINK, borders=borders).tables["countries"]
    assert countries["country"].tolist() == ["China", "Here", "Mongolia"]
    assert countries["iso_a3"].isna().tolist() == [False, True, False]


def test_a_real_horizon_mask_shields_the_station(reference):
    keys = DOWNLINK | {"horizon_deg": None, "min_elevation_deg": 30}
    masked = azimuths(keys, horizon=reference / "stations/dss65_mask.csv", horizon_shape="steps")
    assert masked["horizon_deg"][[0, 5, 25]].tolist() == [7.2, 6.2, 8.3]
    assert (masked["distance_km"] < azimuths(keys)["distance_km"]).all()


def test_a_measured_pattern_is_interpolated():
    pattern = pd.DataFrame({"Angle (deg)": [0, 1, 21, 180], "Gain (dBi)": [60, 25, 5, 0]})
    assert azimuths(DOWNLINK, pattern=pattern, min_elevation_deg=11)["horizon_gain_dbi"][
        0
    ] == pytest.approx(15)


def test_thirty_real_stations_from_rows(reference):
    result = zonecast.contour(**DOWNLINK | {"zone": None}, rows=reference / "stations/sites.csv")
    contours = result.layers["contours"].query("mode == 'coordination'").reset_index()
    assert len(contours) == 30
    assert contours.contains(result.layers["stations"]).all()
    assert set(contours["network"]) == {"DSN", "ESTRACK"}


def test_leaving_rain_scatter_out_is_never_silent():
    result = zonecast.contour(**PLACE, freq_ghz=6, time_pct=0.01, required_loss_db=150)
    assert warned(result, "no_rain_scatter", "2")
    assert result.tables["azimuths"]["mode2_km"].isna().all()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"lat": 140}, "lat: 140 is outside -90 to 90. Are lat and lon swapped"),
        ({"sat_lon": -80}, "sat_lon: the satellite is below the horizon"),
        ({"horizon_deg": 50}, "sat_lon: .* below the station's horizon"),
        ({"freq_ghz": 500}, "freq_ghz: 500 is outside"),
        ({"freq_ghz": 9}, "freq_ghz: Appendix 7 has no fss column here.* 7.9 to 8.4 GHz"),
        ({"gain_dbi": float("nan")}, "gain_dbi: nan is not a finite number"),
        ({"gain_dbi": None}, "gain_dbi: missing"),
        ({"frequency_ghz": 6}, "frequency_ghz: unknown key. Did you mean freq_ghz"),
        ({"service": None}, "service: missing.* has fss"),
        ({"power_dbw_hz": None}, "power_dbw_hz: missing"),
        ({"min_elevation_deg": 5}, "only one of sat_lon and min_elevation_deg"),
        ({"required_loss_db": 150}, "time_pct: missing"),
        ({"modes": [3]}, "modes: 3 is outside 1 to 2"),
        ({"table_column": "7b"}, "7b-fss-5725-digital"),
    ],
)
def test_impossible_input_gets_one_clear_message(keys, message):
    with pytest.raises(zonecast.InputError, match=message):
        zonecast.contour(**UPLINK | keys)


def test_the_time_percentage_of_a_required_loss_leaves_rain_scatter_alone():
    keys = UPLINK | {"power_dbw_hz": -30}
    assert azimuths(keys, required_loss_db=150, time_pct=20)["mode2_km"].equals(
        azimuths(keys)["mode2_km"]
    )


@pytest.mark.parametrize(
    "keys",
    [{"rain_zone": "K"}, {"height_m": 30}, {"other_noise_temp_k": 500}, {"inclination_deg": 98}],
)
def test_a_key_that_plays_no_part_is_named(keys):
    assert warned(zonecast.contour(**DOWNLINK | keys), "unused_key", *keys)
