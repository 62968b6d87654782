import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import p452_by_the_book
import zonecast
from support import EXAMPLES, refused
from zonecast.geo.geodesy import destination, geodesic
from zonecast.geo.terrain import Profiles, Terrain
from zonecast.geo.zones import OneZone, Zone
from zonecast.propagation.p452 import P452, Air
from zonecast.propagation.p452.kernel import solve
from zonecast.propagation.p452.model import Losses, over_profiles
from zonecast.propagation.p452.records import END
from zonecast.propagation.p676 import specific_attenuation_db_km
from zonecast.readers.terrain.heights import read_heights
from zonecast.schema.source import Source

AIR = Air(45.0, 325.0)
DEM = EXAMPLES / "jacksboro" / "jacksboro.tif"
STATION = (36.59, -84.245)
RESULT_COLUMNS = {
    "loss_db": "Lb", "free_space_loss_db": "Lbfsg", "line_of_sight_loss_db": "Lb0p",
    "troposcatter_loss_db": "Lbs", "ducting_loss_db": "Lba", "horizon_km": "dlt",
    "other_horizon_km": "dlr", "anomalous_pct": "b0",
}  # fmt: skip


@pytest.fixture(scope="module")
def model():
    return P452(Terrain(read_heights(Source.of(DEM), "dem"), step_m=83), AIR)


def scattered(count, radius_km=14):
    random = np.random.default_rng(0)
    distance_km = radius_km * np.sqrt(random.random(count))
    return destination(*STATION, random.uniform(0, 360, count), distance_km)


def test_all_595_cases_of_the_itu_validation_set(reference):
    """Through `path` itself, reading the profiles as published."""
    cases = 0
    for file in sorted((reference / "p452" / "results").glob("*.csv")):
        expected = pd.read_csv(file)
        rows = expected.iloc[:, 1:12].set_axis(
            "freq_ghz time_pct height_m other_height_m lon lat other_lon other_lat "  # noqa: SIM905
            "horizon_gain_dbi other_horizon_gain_dbi polarization".split(),
            axis=1,
        )
        rows["polarization"] = rows["polarization"].map({1: "horizontal", 2: "vertical"})
        profile = file.parents[1] / "profiles" / file.name.replace("result", "profile")
        given = {"profile": profile, "delta_n": expected["DN"][0], "n0": expected["N0"][0]}
        found = pd.concat(
            zonecast.path(**given, **row).tables["paths"] for row in rows.to_dict("records")
        )
        for ours, theirs in RESULT_COLUMNS.items():
            assert found[ours].tolist() == pytest.approx(expected[theirs].tolist(), abs=2e-5)
        assert found["line_of_sight"].tolist() == (expected["path"] == "Line of Sight").tolist()
        cases += len(found)
    assert cases == 595


@pytest.mark.parametrize(
    ("freq_ghz", "time_pct", "length_km", "zone", "height_m", "lat", "polarization", "loss_db"),
    [
        (4, 1, 100, "A2", 20, 75, "horizontal", 168.356418),  # β0 beyond 70°
        (0.1, 50, 40, "B", 2, 45, "vertical", 142.138651),  # the floor of the height gain
        (0.1, 50, 2, "B", 10, 45, "vertical", 85.387603),
        (4, 1, 100, "B", 20, 45, "horizontal", 141.060997),  # no land at all
    ],
)
def test_flat_paths_computed_with_py452(
    freq_ghz, time_pct, length_km, zone, height_m, lat, polarization, loss_db
):
    profile = pd.DataFrame({"distance_km": np.linspace(0, length_km, 101), "ground_m": 0})
    result = zonecast.path(
        lat=lat, lon=0, other_lat=lat + 1, other_lon=0, profile=profile.assign(zone=zone),
        freq_ghz=freq_ghz, time_pct=time_pct, height_m=height_m, other_height_m=height_m,
        polarization=polarization, delta_n=45, n0=325,
    )  # fmt: skip
    assert result.tables["paths"]["loss_db"][0] == pytest.approx(loss_db, abs=2e-6)


def test_absorption_equals_the_reference_software():
    gamma = specific_attenuation_db_km(np.array([1, 10, 22.235, 50]), 7.5, 1013, 288.15)
    assert gamma == pytest.approx([0.005437588, 0.014193294, 0.192297220, 0.388266260], abs=1e-9)


def random_profile(random):
    count, length_km = int(random.choice([4, 5, 12, 60, 400])), 10 ** random.uniform(-1, 2.7)
    x = np.cumsum(random.uniform(random.choice([0.05, 0.99]), 1, count))
    x = (x - x[0]) / (x[-1] - x[0]) * length_km
    h = np.cumsum(random.normal(0, random.choice([0, 0.3, 5, 40]), count)) * min(1, length_km / 3)
    clutter = random.choice([0.0, 0, 10, 25], count) * (random.random() < 0.4)
    zone = random.choice([1, 2, 3, 3, 3, 4], 5)[np.sort(random.integers(0, 5, count))]
    return Profiles(np.array([0, count]), x, h, clutter, zone.astype(np.uint8))


@pytest.mark.thorough
@pytest.mark.parametrize("seed", range(4))
def test_kernel_equals_a_plain_transcription_on_random_profiles(seed):
    random = np.random.default_rng(seed)
    for _ in range(300):
        profile, (h_t, h_r) = random_profile(random), 10 ** random.uniform(0, 2.5, 2)
        f, lat, vertical = 10 ** random.uniform(-1, 1.69), random.uniform(-80, 80), seed % 2 == 0
        times = [50, 10 ** random.uniform(-3, 1.69)]
        line = AIR.lines(lat, 0.0, h_t, np.zeros(1), 1.0, f, vertical)
        summary = over_profiles(profile, line, h_r, times).summary
        found = Losses(None, None, None, summary).loss_db()[:, 0]
        arrays = profile.distance_km, profile.ground_m, profile.clutter_m, profile.zone
        centre = lat + np.degrees(arrays[0][-1] / 2 / 6371)
        plain = [p452_by_the_book.loss_db(*arrays, h_t, h_r, f, p, centre, vertical) for p in times]
        assert found == pytest.approx(plain, abs=1e-4)
        least = [P452(Terrain(), AIR).least_loss_db(arrays[0][-1], f, p) for p in times]
        assert (found >= least).all()


def test_receivers_that_share_a_profile_equal_their_own_paths():
    """The map's kernel against `path`, on the very same samples."""
    random = np.random.default_rng(7)
    for _ in range(40):
        whole = random_profile(random)
        np.abs(whole.ground_m, out=whole.ground_m)
        table = pd.DataFrame({name: a for name, a in vars(whole).items() if name != "starts"})
        line = AIR.lines(50.0, 0.0, 20.0, np.zeros(1), 1.0, 2.0, True)
        samples = np.arange(3, len(table))
        ends = np.empty(len(samples), END)
        ends["d"], ends["ground"] = whole.distance_km[samples], whole.ground_m[samples]
        ends["h_rg"], ends["last"] = 8, samples - 1
        summary = solve(whole, line, np.array([0, len(ends)]), ends, np.array([0.1])).summary
        (shared,) = Losses(ends["d"], ends["d"], ends["d"], summary).loss_db()
        for sample in random.choice(samples, 2):
            own = zonecast.path(
                lat=50, lon=0, other_lat=51, other_lon=0, height_m=20, other_height_m=8, freq_ghz=2,
                time_pct=0.1, profile=table[: sample + 1],
            ).tables["paths"]  # fmt: skip
            assert shared[sample - 3] == pytest.approx(own["loss_db"][0], abs=1e-6)


def test_sweep_equals_exact_paths_where_their_samples_coincide(model):
    lat, lon = destination(*STATION, np.array([[0.0], [180]]), np.arange(1, 160) * 0.083)
    lat, lon = lat.ravel(), lon.ravel()
    swept = model.sweep(*STATION, 10, model.receivers(lat, lon), 5, 8, [0.01, 50])
    exact = model.paths(*STATION, 10, lat, lon, 5, 8, [0.01, 50])
    assert swept.loss_db(30) == pytest.approx(exact.loss_db(30), abs=0.01)
    assert swept.other_horizon_deg == pytest.approx(exact.other_horizon_deg, abs=0.01)


def test_sweep_is_close_to_exact_profiles_on_real_terrain(model):
    lat, lon = scattered(2000)
    swept = model.sweep(*STATION, 30, model.receivers(lat, lon), 10, 8, [0.01, 50])
    exact = model.paths(*STATION, 30, lat, lon, 10, 8, [0.01, 50])
    median, p95 = np.percentile(np.abs(swept.loss_db() - exact.loss_db()), [50, 95])
    assert median < 0.15
    assert p95 < 3


def test_loss_is_reciprocal(model):
    lat, lon = scattered(200)
    out = model.paths(*STATION, 30, lat, lon, 5, 2, [0.1, 50])
    back = model.paths(lat, lon, 5, *STATION, 30, 2, [0.1, 50])
    # But for eq. 58, which blends by the slope at the transmitter, on paths that nearly graze.
    assert np.percentile(np.abs(out.loss_db() - back.loss_db()), 99) < 0.005
    assert out.horizon_deg == pytest.approx(back.other_horizon_deg, abs=0.002)


def test_threads_and_copies_give_the_same_losses_whatever_the_pieces(model):
    receivers, copy = model.receivers(*scattered(4000)), pickle.loads(pickle.dumps(model))

    def sweep(some):
        return copy.sweep(*STATION, 10, some, 5, 8, [1], reach_km=14).loss_db()[0]

    with ThreadPoolExecutor(4) as pool:
        parts = pool.map(sweep, [receivers[n : n + 250] for n in range(0, 4000, 250)])
    assert np.concatenate(list(parts)) == pytest.approx(sweep(receivers), abs=1e-6)


@pytest.mark.parametrize("start", [(0.0, 179.9), (89.5, 10.0), (-45.0, -70.0)])
def test_sweep_follows_geodesics_and_zones_anywhere(start):
    model, random = P452(Terrain(), AIR), np.random.default_rng(1)
    lat, lon = destination(*start, random.uniform(0, 360, 100), random.uniform(0, 300, 100))
    swept = model.sweep(*start, 10, model.receivers(lat, lon), 30, 4, [1])
    length_km, azimuth_deg, back_deg = geodesic(*start, lat, lon)
    assert swept.distance_km == pytest.approx(length_km, abs=0.002)
    assert swept.azimuth_deg == pytest.approx(azimuth_deg, abs=0.001)
    assert swept.back_azimuth_deg == pytest.approx(back_deg, abs=0.001)
    exact = model.paths(*start, 10, lat, lon, 30, 4, [1])
    assert swept.loss_db() == pytest.approx(exact.loss_db(), abs=0.2)


def test_no_paths_and_paths_of_no_length():
    model, none = P452(Terrain(zones=OneZone(Zone.A2)), AIR), np.empty(0)
    assert model.paths(1, 1, 10, none, none, 10, 2, [1]).loss_db().shape == (1, 0)
    assert model.sweep(1, 1, 10, model.receivers(none, none), 10, 2, [1]).loss_db().shape == (1, 0)
    # Free space over 1 m at 2 GHz.
    assert model.paths(1, 1, 10, 1, 1, 10, 2, [50]).loss_db()[0, 0] == pytest.approx(38.4, abs=0.1)


def test_refuses_what_is_outside_the_recommendation(model):
    with refused("out_of_range", "80", "0.1", "50", key="freq_ghz"):
        model.paths(*STATION, 10, 36.6, -84.2, 10, np.array([8, 80]), [1])
    with refused("out_of_range", key="time_pct"):
        model.least_loss_db(10, 8, 1e-4)
