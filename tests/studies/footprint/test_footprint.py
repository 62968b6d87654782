import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from pyproj import Transformer

import zonecast
from support import warned
from zonecast.base.errors import InputError
from zonecast.geo.countries import world_countries

CENTRED = Transformer.from_crs(4979, 4978, always_xy=True)
EUROPE = {"sat_lon": 13, "aim_lat": 50, "aim_lon": 10, "beamwidth_deg": 3}
CASES = {
    "172 east": {"sat_lon": 172, "aim_lat": -17, "aim_lon": 179, "beamwidth_deg": 4},
    "over the limb": {"sat_lon": -30, "aim_lat": 68, "aim_lon": 15, "beamwidth_deg": 3},
    "north pole": {"sat_lon": -150, "sat_lat": 85, "altitude_km": 800, "beamwidth_deg": 70},
    "south pole": {"sat_lon": 0, "sat_lat": -90, "altitude_km": 1200},
    "apogee": {"sat_lon": 100, "sat_lat": 63, "altitude_km": 39000, "beamwidth_deg": 16},
}


def footprint(**keys):
    defaults = {"eirp_dbw_mhz": 40, "mask": "sa1626", "resolution_deg": 1}
    return zonecast.footprint(**defaults | keys)


def at(keys, lat, lon):
    return footprint(**keys, points={"lat": lat, "lon": lon}, resolution_deg=5).tables["points"]


def independent(lat, lon, sat_lon, aim_lat, aim_lon, beamwidth_deg, sat_lat=0, altitude_km=35786):
    """Main-lobe pfd for 40 dBW/MHz and the angle of arrival, from pyproj's coordinates."""

    def centred(lat, lon, height_m):
        return np.stack(CENTRED.transform(*np.broadcast_arrays(lon, lat, height_m)), axis=-1)

    satellite, ground = centred(sat_lat, sat_lon, altitude_km * 1e3), centred(lat, lon, 0.0)
    ray, aim = ground - satellite, centred(aim_lat, aim_lon, 0.0) - satellite
    range_m = np.linalg.norm(ray, axis=-1)
    psi = np.degrees(np.arccos(np.minimum(ray @ aim / range_m / np.linalg.norm(aim), 1)))
    up = (centred(lat, lon, 1000.0) - ground) / 1000
    arrival_deg = np.degrees(np.arcsin(-(ray * up).sum(axis=-1) / range_m))
    return 40 - 12 * (psi / beamwidth_deg) ** 2 - 10 * np.log10(4 * np.pi * range_m**2), arrival_deg


def sa1626_gso(arrival_deg):
    return -126 + 0.5 * np.clip(arrival_deg - 5, 0, 20)


@pytest.mark.parametrize(
    ("altitude_km", "eirp_dbw", "printed"), [(800, 39.5, -146.0), (35785, 52.5, -157.6)]
)
def test_sa1626_table_3_pfd_at_10_degrees(altitude_km, eirp_dbw, printed):
    elevation = np.radians(10)
    lon = np.degrees(np.arccos(6378.137 * np.cos(elevation) / (6378.137 + altitude_km)) - elevation)
    keys = {"sat_lon": 0, "altitude_km": altitude_km, "eirp_dbw_mhz": None}
    point = at(keys | {"eirp_dbw": eirp_dbw, "bandwidth_mhz": 200}, [0], [lon]).iloc[0]
    assert point["arrival_deg"] == pytest.approx(10)
    assert point["pfd_dbw_m2_4khz"] == pytest.approx(printed, abs=0.15)


def test_points_match_pyproj_geometry():
    lat, lon = np.random.default_rng(0).uniform((40, -5), (75, 25), (50, 2)).T
    table, (pfd, arrival_deg) = at(EUROPE, lat, lon), independent(lat, lon, **EUROPE)
    assert table["pfd_dbw_m2_mhz"].to_numpy() == pytest.approx(pfd, abs=1e-5)
    assert table["arrival_deg"].to_numpy() == pytest.approx(arrival_deg, abs=1e-5)
    assert table["margin_db"].to_numpy() == pytest.approx(sa1626_gso(arrival_deg) - pfd, abs=1e-5)


def test_a_point_below_the_horizon_has_no_pfd_and_a_bad_one_is_rejected():
    result = footprint(**EUROPE, points={"lat": [50, -35, 140], "lon": [10, 150, 0]})
    assert result.tables["points"]["pfd_dbw_m2_mhz"].isna().tolist() == [False, True]
    assert warned(result, "points_not_visible")
    assert result.incomplete


def test_the_major_axis_turns_anticlockwise_from_east():
    beam = {"sat_lon": 0, "beamwidth_deg": 4, "minor_beamwidth_deg": 2}
    east, north = at(beam, [0, 5], [5, 0])["relative_gain_db"]
    assert north / east == pytest.approx(4, rel=0.02)
    turned = at(beam | {"orientation_deg": 45}, [4, 4], [4, -4])["relative_gain_db"]
    assert turned[1] / turned[0] == pytest.approx(4, rel=0.02)


def test_beams_add_as_powers_and_a_bad_beam_is_rejected():
    beams = pd.DataFrame(
        {"lat": [50, 50, 50], "lon": [10, 10, -170], "eirp_dbw_mhz": [None, 37, 9]}
    )
    result = footprint(sat_lon=13, beamwidth_deg=3, beams=beams, points=[(52, 12)])
    one = at(EUROPE, [52], [12])["pfd_dbw_m2_mhz"][0]
    assert result.tables["points"]["pfd_dbw_m2_mhz"][0] - one == pytest.approx(1.764, abs=1e-3)
    assert "cannot aim there" in result.tables["rejected"]["reason"][0]


@pytest.mark.parametrize("case", CASES)
def test_polygons_are_valid_and_agree_with_exact_points_and_the_geotiff(case, tmp_path):
    keys = CASES[case] | {"eirp_dbw_mhz": 48 if case != "south pole" else 19}
    random = np.random.default_rng(0)
    lat, lon = (random.integers(-n, n, 3000) / 2 + 0.25 for n in (180, 360))
    result = footprint(name="x", **keys, points={"lat": lat, "lon": lon}, resolution_deg=0.5)
    for layer in result.layers.values():
        assert layer.is_valid.all()
        assert np.abs(layer.total_bounds).max() <= 180
    pfd, margin = result.tables["points"][["pfd_dbw_m2_mhz", "margin_db"]].to_numpy().T
    for level, shape in result.layers["footprints"][["pfd_dbw_m2_mhz", "geometry"]].to_numpy():
        assert (shapely.intersects_xy(shape, lon, lat) == (pfd > level)).all()
    exceeded = result.layers["exceedances"].geometry[0]
    assert (shapely.intersects_xy(exceeded, lon, lat) == (margin < 0)).all()
    assert result.tables["compliance"]["margin_db"][0] <= np.nanmin(margin)
    zonecast.save(result, tmp_path, "tif")
    with rasterio.open(tmp_path / "x_pfd.tif") as file:
        sampled = np.ravel(list(file.sample(zip(lon[:300], lat[:300], strict=True))))
    assert sampled == pytest.approx(pfd[:300], abs=1e-3, nan_ok=True)


@pytest.mark.thorough
@pytest.mark.parametrize("resolution_deg", [5, 0.5])
@pytest.mark.parametrize(("altitude_km", "beamwidth_deg"), [(35786, 0.01), (500, 0.05)])
def test_a_spot_between_grid_points_is_found(resolution_deg, altitude_km, beamwidth_deg):
    spot = {"aim_lat": 3.0371, "aim_lon": 22.0173, "beamwidth_deg": beamwidth_deg}
    spot |= {"sat_lon": 20, "altitude_km": altitude_km}
    pfd, _ = independent(3.0371, 22.0173, **spot)
    result = footprint(**spot, mask=[pfd - 1, pfd - 1], resolution_deg=resolution_deg)
    for row in (result.tables["compliance"].iloc[0], result.tables["countries"].iloc[0]):
        assert row["margin_db"] == pytest.approx(-1, abs=0.001)
        assert (row["worst_lat"], row["worst_lon"]) == pytest.approx((3.0371, 22.0173), abs=1e-3)
    assert row["iso_a3"] == "COD"
    assert result.layers["exceedances"].contains(shapely.Point(22.0173, 3.0371)).all()
    level, shape = result.layers["footprints"][["pfd_dbw_m2_mhz", "geometry"]].iloc[-2]
    edge = at(spot, *shapely.get_coordinates(shape).T[::-1])
    assert np.abs(edge["pfd_dbw_m2_mhz"] - level).max() < 0.05


def test_worst_margins_match_a_brute_force_search_of_each_country():
    table = footprint(**EUROPE, resolution_deg=5).tables["countries"].set_index("iso_a3")
    world = world_countries()
    for code in ("DEU", "NOR", "ISL", "ITA", "LUX", "FIN"):
        shape = world.shapes[np.flatnonzero(world.table["iso_a3"].isin([code]))[0]]
        lon, lat = np.meshgrid(np.arange(-25, 35, 0.1), np.arange(35, 81, 0.1))
        inside = shapely.contains_xy(shape, lon, lat)
        edge = shapely.get_coordinates(shape.segmentize(0.01))
        lat, lon = np.append(lat[inside], edge[:, 1]), np.append(lon[inside], edge[:, 0])
        pfd, arrival_deg = (values[lat > 0] for values in independent(lat, lon, **EUROPE))
        margin = (sa1626_gso(arrival_deg) - pfd)[arrival_deg >= 0]
        assert table["margin_db"][code] == pytest.approx(margin.min(), abs=0.01)
        assert table["max_pfd_dbw_m2_mhz"][code] == pytest.approx(pfd.max(), abs=0.01)


def test_a_spot_just_outside_the_service_area_is_measured_at_its_edge():
    spot = {"sat_lon": 0, "aim_lat": 10.004, "aim_lon": 3.0377, "beamwidth_deg": 0.002}
    row = footprint(**spot, service_area=[0, 0, 10, 10]).tables["compliance"].iloc[1]
    pfd, _ = independent(10.0, np.linspace(3.03, 3.04, 5000), **spot)
    assert row["max_pfd_dbw_m2_mhz"] == pytest.approx(pfd.max(), abs=0.01)


def test_the_highest_compliant_eirp_leaves_no_margin():
    first = footprint(**EUROPE, eirp_dbw_mhz=50).tables["compliance"].iloc[0]
    again = footprint(**EUROPE, eirp_dbw_mhz=first["max_eirp_dbw_mhz"] - 0.001)
    assert first["margin_db"] < 0 < first["exceeded_pct"]
    assert again.tables["compliance"]["margin_db"][0] == pytest.approx(0.001, abs=1e-6)
    assert again.layers["exceedances"].empty


def test_served_share_matches_random_points_in_the_area():
    result = footprint(**EUROPE, service_area="esp, ITA", served_pfd_dbw_m2_mhz=-128)
    random = np.random.default_rng(0)
    lat = np.degrees(np.arcsin(random.uniform(0.4, 0.75, 400_000)))
    lon = random.uniform(-19, 19, len(lat))
    inside = shapely.contains_xy(result.layers["service_areas"].geometry[0], lon, lat)
    share = 100 * (independent(lat[inside], lon[inside], **EUROPE)[0] >= -128).mean()
    assert 20 < share < 80
    assert result.tables["compliance"]["served_pct"][1] == pytest.approx(share, abs=0.7)


def test_a_service_area_out_of_sight_is_not_served():
    result = footprint(**EUROPE, service_area="NZL")
    assert result.tables["compliance"][["visible_pct", "served_pct"]].iloc[1].tolist() == [0, 0]
    assert warned(result, "area_not_visible")


def test_the_frequency_picks_a_mask_which_is_converted_to_1_mhz():
    point = at(EUROPE | {"mask": None, "freq_ghz": 11.2}, [45], [10]).iloc[0]
    assert point["limit_dbw_m2_mhz"] == pytest.approx(-116.02, abs=0.01)
    assert point["ref_bandwidth_khz"] == 4


def test_a_high_satellite_is_told_of_the_stricter_heo_row():
    keys = CASES["apogee"] | {"mask": "article21", "freq_ghz": 11.2}
    assert warned(footprint(**keys), "heo_mask")
    assert at(keys | {"orbit": "heo"}, [63], [100])["limit_dbw_m2_mhz"][0] == pytest.approx(-114)


def test_without_a_mask_or_any_country_in_view_there_is_still_a_footprint():
    result = footprint(sat_lon=-130, sat_lat=-50, altitude_km=200, mask=None, aim_lat=-50)
    assert result.tables["countries"].empty
    assert len(result.layers["footprints"]) > 2
    assert warned(result, "no_mask")
    assert warned(result, "unused_key", "aim_lat")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"sat_lon": None}, "sat_lon: missing"),
        ({"eirp_dbw_mhz": None}, "eirp_dbw_mhz: missing"),
        ({"eirp_dbw_mhz": None, "eirp_dbw": 50}, "bandwidth_mhz: missing"),
        ({"aim_lon": None}, "aim_lon: missing"),
        ({"aim_lon": -170}, "below the horizon"),
        ({"minor_beamwidth_deg": 5}, "Swap"),
        ({"minor_beamwidth_deg": 0.1}, "as long as it is wide"),
        ({"side_lobe_db": -22}, "side_lobe_db"),
        ({"resolution_deg": 0.001}, "limit is 12,000,000"),
        ({"service_area": "DE"}, "three-letter"),
        ({"mask": "article22"}, "Did you mean article21"),
    ],
)
def test_bad_input_names_the_key_and_the_way_out(keys, message):
    with pytest.raises(InputError, match=message):
        footprint(**EUROPE | keys)


def test_a_density_typed_in_4_khz_is_not_scaled_past_its_carrier():
    keys = {
        "sat_lon": 0,
        "freq_ghz": 4,
        "service": "fss",
        "bandwidth_mhz": 0.1,
        "resolution_deg": 5,
    }
    for level in ({"eirp_dbw_mhz": "10 dBW/4kHz"}, {"eirp_dbw": 23.98}):
        result = zonecast.footprint(**keys, **level, levels_dbw_m2_mhz=["-153 dBW/m2/4kHz"])
        assert result.tables["compliance"]["margin_db"][0] == pytest.approx(1.3, abs=0.05)
        assert result.layers["footprints"]["pfd_dbw_m2_mhz"][0] == pytest.approx(-139.02, abs=0.01)
