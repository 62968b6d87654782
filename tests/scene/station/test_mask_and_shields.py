"""An elevation mask and shields, against the keys and the profiles that mean the same."""

import math

import numpy as np
import pytest

import zonecast
from support import EXAMPLES, refused, warned
from zonecast.geo.geodesy import angle_between_deg
from zonecast.scene.station.elevation_mask import ElevationMask

PLACE = {"lat": 45, "lon": 60, "zone": "A2", "gain_dbi": 50, "height_m": 10}
CONTOUR = PLACE | {"service": "fss", "freq_ghz": 4, "modes": [1], "azimuth_step_deg": 30}
CONTOUR |= {"other_power_dbw": -25}  # so that no distance is the maximum
LINK = {
    "name": "North", "tx_lat": 45.1, "tx_lon": 60, "rx_lat": 45.1, "rx_lon": 60.2, "freq_ghz": 4,
    "bandwidth_mhz": 28, "power_dbw": 0, "tx_gain_dbi": 40, "rx_gain_dbi": 40, "tx_height_m": 30,
    "rx_height_m": 30,
}  # fmt: skip
BAND = {"freq_ghz": 4, "bandwidth_mhz": 36, "links": [LINK], "criterion": "-150 dBW/MHz at 20 %"}
SCREEN = PLACE | BAND | {"delta_n": 45, "n0": 320}
MASK = [
    {"azimuth_deg": azimuth, "elevation_deg": elevation}
    for azimuth, elevation in ((0, 15), (80, 15), (100, 5), (180, 5), (260, 5), (280, 15))
]


def wall(height_m, first=320, last=40, distance_m=100):
    return [
        {
            "from_azimuth_deg": first,
            "to_azimuth_deg": last,
            "distance_m": distance_m,
            "height_m": height_m,
        }
    ]


def by_azimuth(**keys):
    return zonecast.contour(**CONTOUR | keys).tables["azimuths"].set_index("azimuth_deg")


def margin_db(**keys):
    return zonecast.screen(**SCREEN | keys).tables["cases"]["margin_db"][0]


def test_a_mask_acts_on_each_azimuth_as_that_lowest_elevation_would():
    masked = by_azimuth(elevation_mask=MASK)["distance_km"]
    assert masked[0] == by_azimuth(min_elevation_deg=15)["distance_km"][0]
    assert masked[180] == by_azimuth(min_elevation_deg=5)["distance_km"][180] > masked[0]
    assert margin_db(elevation_mask=MASK) == pytest.approx(margin_db(min_elevation_deg=15))
    both_db = margin_db(elevation_mask=MASK, min_elevation_deg=20)
    assert both_db == pytest.approx(margin_db(min_elevation_deg=20))


def test_a_mask_of_unknown_shape_is_the_lower_of_steps_and_lines():
    mask = [{"azimuth_deg": 0, "elevation_deg": 6}, {"azimuth_deg": 180, "elevation_deg": 18}]
    for shape, lowest_deg in (("steps", [6, 18]), ("linear", [12, 12]), (None, [6, 12])):
        gain_dbi = by_azimuth(elevation_mask=mask, mask_shape=shape)["horizon_gain_dbi"]
        level = [by_azimuth(min_elevation_deg=deg)["horizon_gain_dbi"][0] for deg in lowest_deg]
        assert [gain_dbi[90], gain_dbi[270]] == pytest.approx(level, abs=0.05)


def test_the_angle_to_a_mask_is_that_to_the_nearest_beam_above_it():
    random = np.random.default_rng(1)
    mask = ElevationMask(np.sort(random.uniform(0, 360, 30)), random.uniform(3, 30, 30))
    edge_deg = np.arange(0, 360, 0.002)
    for azimuth, elevation in random.uniform((0, -1), (360, 3), (20, 2)):
        least = angle_between_deg(azimuth, elevation, edge_deg, mask.at(edge_deg)).min()
        assert mask.off_axis_deg(azimuth, elevation) == pytest.approx(least, abs=0.02)


def test_a_mask_cuts_off_the_ends_of_an_arc_and_may_not_hide_a_satellite():
    level = [{"azimuth_deg": 0, "elevation_deg": 20}]
    arc = {"arc_lon": [-10, 130]}
    assert by_azimuth(**arc)["horizon_gain_dbi"].max() > 0
    highest_dbi = by_azimuth(**arc, elevation_mask=level)["horizon_gain_dbi"].max()
    assert highest_dbi <= 29 - 25 * math.log10(19.9)
    with refused("below_horizon", key="elevation_mask"):
        by_azimuth(sat_lon=0, elevation_mask=level)


def test_a_shield_with_no_limit_is_a_horizon_of_its_angle():
    keys = {"sat_lon": 60, "correction": False}
    shielded = by_azimuth(**keys, shields=wall(11), shield_limit_db=100)["distance_km"]
    ridge = by_azimuth(**keys, horizon_deg=math.degrees(math.atan(0.01)))["distance_km"]
    bare = by_azimuth(**keys)["distance_km"]
    assert shielded[330] == ridge[330] < bare[330]
    assert shielded[60] == bare[60]


def test_a_tall_shield_takes_only_its_limit_from_the_required_loss():
    keys = {"time_pct": 0.01, "correction": False, "other_power_dbw": None}
    shielded = by_azimuth(**keys, required_loss_db=200, shields=wall(30))["distance_km"]
    assert shielded[0] == by_azimuth(**keys, required_loss_db=180)["distance_km"][0] > 150


def test_a_contour_keeps_its_distance_up_to_the_end_of_a_shield():
    from shapely import Point

    from zonecast.geo.geodesy import destination

    result = zonecast.contour(**CONTOUR, sat_lon=60, shields=wall(30))
    bare_km = result.tables["azimuths"].set_index("azimuth_deg")["distance_km"][60]
    lat, lon = destination(45, 60, 41, bare_km - 3)
    assert result.layers["contours"].geometry[0].contains(Point(lon, lat))


@pytest.mark.parametrize("distance_m", [37, 100, 250])
def test_a_shield_is_one_more_point_of_the_profile(distance_m):
    shields = wall(13, distance_m=distance_m)
    result = zonecast.screen(**SCREEN, sat_lon=60, shields=shields, shield_limit_db=100)
    worst = result.tables["worst_links"].iloc[0]
    length_km = worst["distance_km"]
    points = dict.fromkeys(np.linspace(0, length_km, 113), 0) | {length_km - distance_m / 1000: 13}
    path = zonecast.path(
        lat=45.1, lon=60, height_m=30, other_height_m=10, freq_ghz=4, time_pct=20, delta_n=45,
        n0=320, zone="A2",
        profile=[{"distance_km": km, "ground_m": points[km]} for km in sorted(points)],
    )  # fmt: skip
    assert worst["loss_db"] == pytest.approx(path.tables["paths"]["loss_db"][0], abs=0.1)


@pytest.mark.parametrize("more", [{}, {"ground_m": 300}, {"power_dbw_hz": -45}])
def test_a_shield_gives_a_link_its_limit_and_nothing_on_other_azimuths(more):
    keys = {"sat_lon": 60, "links": [LINK | {"rx_lon": 60.02}]} | more
    bare_db = margin_db(**keys)
    assert margin_db(**keys, shields=wall(35)) == pytest.approx(bare_db + 20, abs=0.05)
    assert margin_db(**keys, shields=wall(35), shield_limit_db=7) <= bare_db + 7.001
    assert margin_db(**keys, shields=wall(35, 90, 120)) == bare_db


def test_a_shield_stands_on_the_ground_of_a_dem():
    keys = BAND | {
        "lat": 36.59, "lon": -84.25, "gain_dbi": 50, "pattern": "omni", "sat_lon": -84,
        "dem": EXAMPLES / "screening/jacksboro.tif", "height_m": 400,
        "links": [LINK | {"tx_lat": 36.62, "tx_lon": -84.25, "rx_lat": 36.62, "rx_lon": -84.2,
                          "tx_height_m": 400}],
    }  # fmt: skip
    bare, low, high = (
        zonecast.screen(**keys, shields=shields).tables["worst_links"]["loss_db"][0]
        for shields in (None, wall(250), wall(500))
    )
    assert (low, high) == pytest.approx((bare, bare + 20), abs=0.05)


@pytest.mark.thorough
def test_a_shield_raises_the_horizon_of_a_dem_only_where_it_stands_higher():
    keys = {"lat": 36.6, "lon": -84.215, "sat_lon": -100, "zone": None, "other_power_dbw": 20}
    keys |= {"dem": EXAMPLES / "screening/jacksboro.tif", "fallback_ground_m": 300}
    bare, shielded = by_azimuth(**keys), by_azimuth(**keys, shields=wall(12, 0, 90))
    assert bare["horizon_deg"][0] > 5  # a hill, which hides the wall
    assert shielded.loc[0].equals(bare.loc[0])
    assert shielded["horizon_deg"][60] > bare["horizon_deg"][60]
    assert shielded["distance_km"][60] < bare["distance_km"][60]


def test_licensing_counts_both_as_screen_does():
    keys = SCREEN | {"elevation_mask": MASK, "shields": wall(14)}
    decided_db = zonecast.licensing(**keys).tables["decisions"]["margin_db"][0]
    assert decided_db == pytest.approx(margin_db(**keys), abs=0.01)
    assert decided_db > margin_db(elevation_mask=MASK) + 5


SITES = BAND | {"shortlist": [{"lat": 45, "lon": 60}], "gain_dbi": 50, "zone": "A2"}
EMISSIONS = [{"name": "C", "direction": "receive", "freq_ghz": 4, "service": "fss"}]


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        ("contour", CONTOUR),
        ("screen", SCREEN),
        ("licensing", SCREEN),
        ("siting", SITES),
        ("dossier", PLACE | {"emissions": EMISSIONS}),
    ],
)
def test_a_shield_that_blocks_the_beam_says_so(kind, keys):
    def blocks(**more):
        return warned(getattr(zonecast, kind)(**keys, **more), "shield_blocks_beam")

    assert blocks(sat_lon=60, shields=wall(100, 170, 190))
    assert not blocks(sat_lon=60, shields=wall(100))
    assert blocks(min_elevation_deg=5, shields=wall(20))
    assert not blocks(elevation_mask=MASK, shields=wall(20))


def test_a_study_that_leaves_shields_out_says_so():
    keys = {"lat": 45, "lon": 60, "model": "p452", "azimuth_step_deg": 30, "transmitters": "mobile"}
    assert warned(zonecast.separation(**keys, shields=wall(20)), "unused_key", "shields")
    sites = {"shortlist": [{"lat": 45, "lon": 60}], "gain_dbi": 50, "elevation_mask": MASK}
    result = zonecast.siting(**BAND, **sites, shields=wall(14))
    assert warned(result, "shields_not_mapped")
    assert warned(result, "mask_not_mapped")


def test_a_bad_shield_is_refused_by_its_row():
    with refused("bad_value", "row", key="to_azimuth_deg"):
        margin_db(sat_lon=60, shields=wall(20, 30, 30))


@pytest.mark.parametrize("horizon_deg", [2, 4])
def test_a_shield_and_a_given_horizon_do_not_add_up(horizon_deg):
    hills = {"horizon_deg": horizon_deg, "horizon_km": 1, "sat_lon": 60}
    bare_db = margin_db(**hills)
    margins_db = [margin_db(**hills, shields=wall(height_m)) for height_m in (10, 11, 12, 20, 40)]
    assert margins_db[:3] == pytest.approx([bare_db] * 3, abs=0.01)  # all below the horizon
    assert margins_db == sorted(margins_db, key=lambda each: round(each, 6))
    assert margins_db[-1] <= bare_db + 20
