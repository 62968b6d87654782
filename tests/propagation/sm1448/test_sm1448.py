"""The regression values were computed apart from this code, from the same equations."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import zonecast
from zonecast.geo.geodesy import destination
from zonecast.geo.zones import Zone
from zonecast.propagation.sm1448 import common, mode1, mode2
from zonecast.propagation.sm1448.bidirectional import rain_area_km
from zonecast.propagation.sm1448.paths import Crossings, trace

V2_PATH = (("A2", 60), ("A1", 40), ("B", 1100))


def path(*stretches, offset_km=0.0):
    """One azimuth over these zones, with a step at each of their ends."""
    edges = np.cumsum([km for _, km in stretches])
    ends = np.union1d(np.arange(offset_km or 1, edges[-1]), edges)
    zones = np.array([Zone[name] for name, _ in stretches])[np.searchsorted(edges, ends)]
    return trace(ends.astype(float), zones[None], 10)


def loss_at(model, paths, km, horizon_deg=0.0, horizon_km=0.5):
    losses = model.loss_db(paths, np.array([horizon_deg]), np.array([horizon_km]))
    return losses[0, np.searchsorted(paths.distance_km, km)]


@pytest.mark.parametrize(
    ("f", "lat", "expected"),
    [
        (15, 40, (12.503, 346.22, 98.751, 0.0083146, 0.0078274)),
        (4, 50, (8.8512, 337.26, 102.43, 0.0061472, 0.0003211)),
    ],
)
def test_climate_and_gases(f, lat, expected):
    found = (
        common.anomalous_pct(lat),
        common.surface_refractivity(lat),
        common.minimum_distance_km(f, lat),
        common.oxygen_db_km(f),
        common.vapour_db_km(f, 3),
    )
    assert found == pytest.approx(expected, rel=1e-4)


def test_minimum_distance_in_each_range():
    found = [common.minimum_distance_km(f, 39.9) for f in (4, 47, 60, 70.5, 80, 99, 105)]
    assert found == pytest.approx([104.273, (86.273 + 10) / 2, 10, 27.5, 45, 39, 35], abs=1e-3)


@pytest.mark.parametrize(
    ("f", "horizon_deg", "expected"),
    [(4, 0.5, 17.731), (4, 2, 32), (12, -0.3, -2.3), (12, -2, -3.833), (4, 0, 0)],
)
def test_site_shielding(f, horizon_deg, expected):
    assert common.site_shielding_db(f, horizon_deg, 2.0) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("model", "stretches", "km", "ducting", "scatter"),
    [
        (mode1.Mode1(15, 40, 0.1), [("A2", 400)], 200, 176.19, 204.46),
        (mode1.Mode1(4, 50, 0.0017), V2_PATH, 300, 194.11 - 17.731 - 18.115, 217.09 - 5 - 18.115),
    ],
)
def test_ducting_and_troposcatter_apart(model, stretches, km, ducting, scatter):
    paths = path(*stretches)
    at = np.searchsorted(paths.distance_km, km)
    tau = mode1.inland_share(paths.longest_inland_km)
    assert model.ducting_db(paths, tau)[0, at] == pytest.approx(ducting, abs=0.01)
    assert model.troposcatter_db(paths.distance_km)[at] == pytest.approx(scatter, abs=0.01)


@pytest.mark.parametrize(
    ("f", "p", "lat", "stretches", "x", "required", "distance", "at_200"),
    [
        (4, 0.0017, 50, V2_PATH, 25, 200, 325.43, 173.41),
        (4, 0.0017, 45, [("A2", 400)], 25, 190, 360.26, 155.01),
        (6.2, 0.0025, 45, [("A2", 400)], 15, 170, 275.16, 157.18),
        (8.2, 0.0055, 20, [("C", 1200)], 25, 190, 586.37, 148.29),
        (0.45, 1, 50, [("A2", 400)], 15, 170, 322.20, 156.73),
        (0.45, 10, 50, [("B", 900)], 0, 160, 158.20, 165.07),
        (0.45, 10, 20, [("C", 900)], 0, 160, 245.25, 156.91),
        (80, 0.01, 45, [("A2", 400)], 0, 180, 116.99, 192.21),
    ],
)
def test_mode_1_regression_values(f, p, lat, stretches, x, required, distance, at_200):
    model, horizon = mode1.Mode1(f, lat, p, x), (0.5, 2.0) if stretches is V2_PATH else (0.0, 0.5)
    assert loss_at(model, path(*stretches), 200, *horizon) == pytest.approx(at_200, abs=0.01)
    paths = path(*stretches, offset_km=model.minimum_km % 1)
    enough = loss_at(model, paths, paths.distance_km, *horizon) >= required
    found = min(paths.distance_km[enough][0], model.limit_km(paths)[0])
    assert found == pytest.approx(distance, abs=0.01)


@pytest.mark.parametrize(
    ("stretches", "limit_km"),
    [
        ([("A1", 50), ("A2", 1150)], 425),
        ([("A2", 400), ("B", 800)], 375),
        ([("A2", 100), ("B", 1100)], 900),
        ([("A2", 300), ("C", 50), ("A2", 850)], 425),
        ([("A1", 300), ("A2", 300), ("B", 600)], 500),
        ([("B", 850), ("C", 400)], 1200),
        ([("A1", 700)], 500),
    ],
)
def test_mixed_path_limits(stretches, limit_km):
    assert path(*stretches, offset_km=0.37).limit_km[0] == pytest.approx(limit_km)


@given(
    st.lists(st.tuples(st.sampled_from(["A1", "A2", "B", "C"]), st.integers(1, 400)), max_size=8)
)
def test_path_statistics_equal_a_plain_walk(stretches):
    stretches = [*stretches, ("B", 1300)]
    paths, zones = path(*stretches), [name for name, km in stretches for _ in range(km)]
    limits, totals = {"A1": 500, "A2": 375, "B": 900, "C": 1200}, {}
    land = inland = longest_land = longest_inland = 0
    for km, zone in enumerate(zones, 1):
        totals[zone] = totals.get(zone, 0) + 1
        land, inland = (land + 1) * (zone[0] == "A"), (inland + 1) * (zone == "A2")
        longest_land, longest_inland = max(longest_land, land), max(longest_inland, inland)
        if totals[zone] >= limits[zone] or km >= max(map(limits.get, totals)):
            break
    at = np.searchsorted(paths.distance_km, km)
    assert paths.limit_km[0] == km
    assert paths.land_km[0, at] == totals.get("A1", 0) + totals.get("A2", 0)
    assert (paths.longest_land_km[0, at], paths.longest_inland_km[0, at]) == (
        longest_land,
        longest_inland,
    )


@given(
    st.floats(0.1, 105),
    st.floats(-90, 90),
    st.floats(1, 25),
    st.sampled_from(["A1", "A2", "B", "C"]),
)
def test_loss_is_finite_and_less_for_less_of_the_time(f, lat, p, zone):
    p = p if f <= 0.79 else p / 1000
    rare, common_ = (
        loss_at(mode1.Mode1(f, lat, q, 25), path((zone, 300)), 200) for q in (p, 2 * p)
    )
    assert np.isfinite(rare)
    assert rare < common_


def test_correction_factor_is_continuous_between_its_ranges():
    found = [mode1.correction_at_db(f, 25) for f in (0.4001, 0.79, 2, 4.2001, 60)]
    assert found == pytest.approx([0, 25, 25, 25, 0], abs=0.02)


def test_rain_rates_meet_table_4():
    for p, rates in (
        (0.2999, [1.52, 3.51, 6.90, 8.73, 24.74]),
        (0.3, [1.5, 3.5, 7, 9, 25]),
        (10, [0] * 5),
    ):
        assert [mode2.rain_rate_mm_h(zone, p) for zone in "ADKLP"] == pytest.approx(rates, abs=0.01)
    found = [mode2.rain_rate_mm_h(zone, 0.01) for zone in "BEFMQ"]
    assert found == pytest.approx([9.9, 18.7, 33.7, 58.9, 119.0], abs=0.05)


@pytest.mark.parametrize(
    ("f", "gain", "losses", "required", "radius"),
    [(6.2, 46, [131.40, 140.31], 140, 319.15), (14.25, 52, [128.01, 137.19], 135, 311.13)],
)
def test_mode_2_regression_values(f, gain, losses, required, radius):
    rate, height = mode2.rain_rate_mm_h("K", 0.0025), mode2.rain_height_km(40, False)
    model = mode2.Mode2(f, rate, height, common.minimum_distance_km(f, 40))
    assert (rate, height, model.maximum_km) == pytest.approx((56.75, 3.725, 338.1), abs=0.03)
    assert model.loss_db(np.array([200.0, 320.0]), gain) == pytest.approx(losses, abs=0.01)
    assert model.radius_km(required, gain) == pytest.approx(radius, abs=0.01)


def test_rain_heights():
    found = [mode2.rain_height_km(lat, False) for lat in (-80, -41, 0, 43, 90)]
    assert found == pytest.approx([0, 3, 5, 3.5, 0])
    assert mode2.rain_height_km(45, True) == pytest.approx(2.45)


def test_bidirectional_rain_area_reaches_along_the_unknown_receivers_worst_azimuths():
    azimuths = np.arange(360.0)
    found = rain_area_km(40, (180, 89.9), 5, 4, 100, azimuths)
    worst = np.degrees(np.arccos(np.tan(np.radians(40)) / np.tan(np.radians(76.35))))
    assert found[[round(worst), 360 - round(worst)]] == pytest.approx(130.4 * 2, abs=0.2)
    assert found[[0, 180]] == pytest.approx(100, abs=0.01)
    assert rain_area_km(40, (180, 30), 5, 0.5, 100, azimuths) == pytest.approx(100)


@pytest.mark.parametrize("freq_ghz", [0.15, 0.7, 2, 4, 15, 40, 80])
def test_the_search_by_strides_finds_the_same_step_as_trying_every_one(freq_ghz):
    random = np.random.default_rng(7)
    runs = [np.repeat(random.integers(1, 5, 200), random.geometric(0.02, 200)) for _ in range(60)]
    zones, flat = np.array([run[:1201] for run in runs], dtype=np.uint8), np.zeros(60)
    model = mode1.Mode1(freq_ghz, random.uniform(0, 70), 1 if freq_ghz < 1 else 0.01, 25)
    ends = np.arange(1201) + (model.minimum_km % 1 or 1)
    paths = trace(ends, zones, model.minimum_km)
    loss = model.loss_db(paths, flat, flat)
    required = loss[np.arange(60), random.integers(0, 500, 60)] - 0.001
    first = paths.distance_km[(loss >= required[:, None]).argmax(axis=1)]
    found, _ = model.reach_km(Crossings(ends, zones), 0, required, flat, flat)
    assert found.tolist() == np.minimum(first, model.limit_km(paths)).tolist()


def test_mode_1_is_near_p452_on_smooth_inland_paths():
    """Both descend from one model of ducting and troposcatter, so a gross slip would show."""
    inland, apart_db = path(("A2", 450)), []
    rows = [
        {"freq_ghz": f, "time_pct": p, "other_lat": float(destination(45, 10, 0, km)[0])}
        for f, p, km in product((2, 4, 8, 15, 28), (0.01, 0.1, 1), (120, 200, 300, 400))
    ]
    ends = {"lat": 45, "lon": 10, "other_lon": 10, "height_m": 10, "other_height_m": 10}
    losses = zonecast.path(rows=rows, zone="A2", **ends).tables["paths"]
    for row, (_, found) in zip(rows, losses.iterrows(), strict=True):
        model = mode1.Mode1(row["freq_ghz"], 45, row["time_pct"], 0)
        apart_db.append(loss_at(model, inland, round(found["distance_km"])) - found["loss_db"])
    assert abs(np.median(apart_db)) < 2
    assert np.abs(apart_db).max() < 7
