"""The public models, against ITU's data, hand calculations and the studies."""

import doctest
import inspect
import math

import numpy as np
import pandas as pd
import pytest

import zonecast
from support import refused
from zonecast import models
from zonecast.geo.geodesy import geodesic

FUNCTIONS = [name for name in models.__all__ if name.islower()]
PROFILE = ([0, 10, 20, 30, 40], [100, 120, 260, 130, 110])
PATH = {"freq_ghz": 4, "time_pct": 1, "height_m": 10, "other_height_m": 30, "lat": 50, "zone": "A2"}
MODE1 = {"freq_ghz": 4, "time_pct": 0.01, "lat": 45, "zone": "A2"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_docstring_names_every_parameter_and_its_example_runs(name):
    function = getattr(models, name)
    assert [p for p in inspect.signature(function).parameters if p not in function.__doc__] == []
    (examples,) = doctest.DocTestFinder().find(function, globs={name: function})
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.thorough
def test_p452_gives_all_595_cases_of_the_itu_validation_set(reference):
    cases = 0
    for file in sorted((reference / "p452" / "results").glob("*.csv")):
        case = pd.read_csv(file)
        profile = pd.read_csv(file.parents[1] / "profiles" / file.name.replace("result", "profile"))
        start, end = case["phit_n (deg)"], case["phir_n (deg)"]
        bearing = geodesic(start, case["phit_e (deg)"], end, case["phir_e (deg)"])
        half, azimuth, phi = case["dtot"] / 2 / 6371, np.radians(bearing[1]), np.radians(start)
        sine = np.sin(phi) * np.cos(half) + np.cos(phi) * np.sin(half) * np.cos(azimuth)
        centre = np.degrees(np.arcsin(sine))
        for number, polarization in ((1, "horizontal"), (2, "vertical")):
            own = case["pol (1-h/2-v)"] == number
            rows = case[own]
            found = models.p452_loss_db(
                profile.iloc[:, 0], profile.iloc[:, 1], clutter_m=profile.iloc[:, 2],
                zone=profile.iloc[:, 3], freq_ghz=rows["f (GHz)"], time_pct=rows["p (%)"],
                height_m=rows["htg (m)"], other_height_m=rows["hrg (m)"], lat=centre[own],
                horizon_gain_dbi=rows["Gt (dBi)"], other_horizon_gain_dbi=rows["Gr (dBi)"],
                coast_km=rows["dct (km)"], other_coast_km=rows["dcr (km)"], delta_n=rows["DN"],
                n0=rows["N0"], polarization=polarization,
            )  # fmt: skip
            assert found == pytest.approx(rows["Lb"].to_numpy(), abs=1e-3)
            cases += len(found)
    assert cases == 595


def test_p452_broadcast_equals_one_call_for_each_element():
    random = np.random.default_rng(0)
    varied = {
        "freq_ghz": random.uniform(0.1, 50, (37, 1)),
        "time_pct": 10 ** random.uniform(-3, 1.69, (37, 2)),
        "other_height_m": [5, 80],
        "height_m": random.choice([3, 200], (37, 1)),
        "delta_n": random.choice([35, 60], (37, 1)),
    }
    together = models.p452_loss_db(*PROFILE, **PATH | varied)
    for index in np.ndindex(37, 2):
        own = {name: np.broadcast_to(values, (37, 2))[index] for name, values in varied.items()}
        assert together[index] == pytest.approx(models.p452_loss_db(*PROFILE, **PATH | own))


@pytest.mark.parametrize(
    ("zone", "freq_ghz", "required_db"),
    [("A2", 4, 185), ("A1", 8, 200), ("B", 2, 180), ("C", 14, 200), ("B", 0.45, 160)],
)
def test_mode_1_reaches_the_required_loss_at_the_distance_of_a_contour(zone, freq_ghz, required_db):
    keys = {"freq_ghz": freq_ghz, "time_pct": 1, "lat": 45, "zone": zone, "horizon_deg": 0.3}
    keys["correction_db"] = 15
    contour = zonecast.contour(
        **keys, lon=60, required_loss_db=required_db + 20, modes=[1], azimuth_step_deg=30,
        pattern="omni", gain_dbi=0, sat_lon=60,
    )  # fmt: skip
    row = contour.tables["azimuths"].iloc[0]
    assert pd.isna(row["limit"])
    short_db, enough_db = models.sm1448_loss_db(row["mode1_km"] - np.array([1, 0]), **keys)
    assert short_db < row["required_loss_db"] <= enough_db


def test_rain_scatter_falls_with_the_terrestrial_gain_and_ends_when_it_is_dry():
    keys = {"freq_ghz": 6, "lat": 45, "rain_zone": "K"}
    losses_db = models.sm1448_rain_scatter_loss_db(
        200, **keys, time_pct=0.01, other_gain_dbi=[30, 42]
    )
    assert losses_db[0] - losses_db[1] == pytest.approx(12)
    assert (
        models.sm1448_rain_scatter_loss_db(200, **keys, time_pct=6, other_gain_dbi=42) == math.inf
    )


def test_side_lobes_by_hand():
    gains = models.earth_station_gain_dbi([[-10], [10]], pattern=["ap7", "S.465"], gain_dbi=55)
    assert gains.tolist() == [[4, 7], [4, 7]]
    peak_dbi = models.earth_station_gain_dbi(0, diameter_m=9, freq_ghz=4)
    assert peak_dbi == pytest.approx(20 * math.log10(9 / 0.0749481) + 7.7, abs=1e-3)
    with pytest.warns(UserWarning, match="Appendix 8"):
        small = models.earth_station_gain_dbi(90, pattern="ap7", gain_dbi=27.7)
    assert small == pytest.approx(0)  # 10 − 10 lg(D/λ), with D/λ of 10
    assert models.fixed_station_gain_dbi(
        10, pattern="f1245", gain_dbi=50, freq_ghz=8
    ) == pytest.approx(4)


def test_x_of_no_21_16_6_tightens_the_mask_at_low_angles():
    keys = {"freq_ghz": 18.5, "orbit": "ngso", "service": "fss"}
    limits = models.pfd_limit_dbw_m2_mhz([[0], [90]], **keys, satellites=[50, 288])
    assert limits.tolist() == [[-115, -125], [-105, -105]]


def test_look_angles_on_the_equator_by_hand():
    seen = models.look_angles(0, 0, sat_lon=[0, 60, -60])
    ratio, turn = 6378.137 / 42164.137, math.radians(60)
    elevation_deg = math.degrees(math.atan((math.cos(turn) - ratio) / math.sin(turn)))
    assert seen.elevation_deg == pytest.approx([90, elevation_deg, elevation_deg])
    assert seen.azimuth_deg[1:] == pytest.approx([90, 270])
    assert seen.range_km[0] == pytest.approx(35786)


def test_scalars_give_a_number_and_nothing_gives_nothing():
    assert isinstance(models.sm1448_loss_db(200, **MODE1), float)
    assert models.sm1448_loss_db([], **MODE1).shape == (0,)
    assert models.p452_loss_db(*PROFILE, **PATH | {"freq_ghz": []}).shape == (0,)


@pytest.mark.parametrize(
    ("change", "code", "key"),
    [
        ({"freq_ghz": [4, 4000]}, "out_of_range", "freq_ghz"),
        ({"time_pct": math.nan}, "bad_value", "time_pct"),
        ({"time_pct": "often"}, "bad_value", "time_pct"),
        ({"lat": 95}, "out_of_range", "lat"),
        ({"zone": "inland sea"}, "bad_value", "zone"),
        ({"freq_ghz": [1, 2, 3], "time_pct": [1, 2]}, "bad_shape", None),
    ],
)
def test_bad_arguments_are_refused_by_name(change, code, key):
    with refused(code, key=key):
        models.sm1448_loss_db(200, **MODE1 | change)
    with refused(code, key=key):
        models.p452_loss_db(*PROFILE, **PATH | change)


def test_ranges_that_depend_on_other_arguments():
    with refused("out_of_range", key="time_pct"):
        models.sm1448_loss_db(200, **MODE1 | {"freq_ghz": 0.4})
    with pytest.warns(UserWarning, match="375 km"):
        models.sm1448_loss_db(20, **MODE1)
    with refused("conflict", key="visible_satellites"):
        models.pfd_limit_dbw_m2_mhz(0, freq_ghz=18.5, orbit="ngso", visible_satellites=600)
    with refused("bad_value", key="distance_km"):
        models.p452_loss_db([0, 20, 10, 30], 0, **PATH)
    with refused("bad_shape", key="ground_m"):
        models.p452_loss_db(PROFILE[0], [1, 2], **PATH)
