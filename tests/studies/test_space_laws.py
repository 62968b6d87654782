"""Laws that every study of satellites obeys, on seeded random cases."""

import numpy as np
import pytest

import zonecast
from zonecast.base import runtime_estimate

WIDTHS_HZ = {"Hz": 1, "kHz": 1e3, "4kHz": 4e3, "40 kHz": 4e4, "MHz": 1e6, "10 MHz": 1e7}
CARRIERS_MHZ = [0.002, 0.1, 36]
STATION = {"lat": 40, "lon": 10, "freq_ghz": 2.18, "sat_lon": [60], "azimuth_deg": 120}
HOP = {
    "name": "A", "tx_lat": 39.8, "tx_lon": 10.5, "rx_lat": 40, "rx_lon": 10, "freq_ghz": 2.18,
    "bandwidth_mhz": 20, "eirp_dbw": 32, "rx_gain_dbi": 33, "rx_noise_temp_k": 730,
}  # fmt: skip
SPOT = {"aim_lat": 40, "aim_lon": 10, "beamwidth_deg": 2}
LOW = {"sat_lon": 0, "altitude_km": 800, "resolution_deg": 5, "elevations_deg": [], "freq_ghz": 4}
GROUP = {
    "link_direction": "down", "freq_ghz": 11.5, "bandwidth_mhz": 36, "sat_gain_dbi": 30, "lat": 45,
    "lon": 0, "diameter_m": 3, "noise_temp_k": 150, "c_over_n_db": 8,
}  # fmt: skip
HEO = {"link_direction": "up", "freq_ghz": 28, "separation_deg": 30, "diameter_m": 1}
BUDGET = {"freq_ghz": 15, "altitude_km": 800, "sat_gain_dbi": 33, "gain_dbi": 45}


def db(ratio):
    return 10 * np.log10(ratio)


def stated(total_db, carrier_mhz, width, flux=False):
    """A carrier's power in some bandwidth, as a user would type it, and as a table's column."""
    level = total_db + db(min(1, WIDTHS_HZ[width] / (1e6 * carrier_mhz)))
    return level, f"dBW/m²/{width}" if flux else f"dBW/{width}"


def typed(*given, **more):
    return "{:.9f} {}".format(*stated(*given, **more))


def least(result, table):
    return result.tables[table]["margin_db"].min()


def from_pfd(total_db, mhz, width, **keys):
    pfd = [typed(total_db - 150, mhz, width, flux=True)]
    result = zonecast.sat_to_fs(**STATION | keys, pfd_dbw_m2_mhz=pfd, bandwidth_mhz=mhz)
    return least(result, "checks")


def from_mask_table(total_db, mhz, width):
    level, unit = stated(total_db - 150, mhz, width, flux=True)
    mask = [{"arrival_deg": angle, f"pfd ({unit})": level} for angle in (0, 90)]
    return least(zonecast.sat_to_fs(**STATION, mask=mask, bandwidth_mhz=mhz), "checks")


def into_analogue(total_db, mhz, width):
    return from_pfd(total_db, mhz, width, preset="m1143_analogue_omni")


def from_beams(total_db, mhz, width):
    level, unit = stated(total_db, mhz, width)
    beams = [SPOT | {f"eirp ({unit})": level, "bandwidth_mhz": mhz}]
    return least(zonecast.sat_to_fs(**STATION, beams=beams), "checks")


def footprint(total_db, mhz, width):
    keys = LOW | {"eirp_dbw_mhz": typed(total_db, mhz, width), "bandwidth_mhz": mhz}
    return least(zonecast.footprint(**keys, service="fss"), "compliance")


def gso_cell(total_db, mhz, width):
    other = GROUP | {
        "sat_lon": 3,
        "bandwidth_mhz": mhz,
        "power_dbw_hz": typed(total_db - 20, mhz, width),
    }
    result = zonecast.gso(**GROUP, sat_lon=0, power_dbw_hz=-60, networks=[other])
    return result.tables["groups"]["total_margin_db"][0]


def gso_key(total_db, mhz, width):
    own = GROUP | {"bandwidth_mhz": mhz, "eirp_dbw_mhz": typed(total_db, mhz, width)}
    result = zonecast.gso(**own, sat_lon=0, networks=[GROUP | {"sat_lon": 3, "power_dbw_hz": -60}])
    return result.tables["interference"].query("effect == 'caused'")["margin_db"].min()


def criteria(total_db, mhz, width):
    level, unit = stated(total_db - 170, mhz, width)
    curve = [{"time_pct": pct, f"interference ({unit})": level} for pct in (0.001, 100)]
    keys = {"freq_ghz": 8.4, "criterion": "sa609", "bandwidth_mhz": mhz}
    return least(zonecast.criteria(**keys, distribution=curve), "assessment")


def heo(total_db, mhz, width):
    keys = {"power_dbw_4khz": typed(total_db - 20, mhz, width), "bandwidth_mhz": mhz}
    return least(zonecast.heo(**HEO, **keys), "heo")


def relay(total_db, mhz, width):
    keys = {"leo_power_dbw_khz": typed(total_db - 20, mhz, width), "bandwidth_mhz": mhz}
    return least(zonecast.relay(**keys), "relay_cases")


def budget(total_db, mhz, width):
    """Here it is the receiver's criterion that is restated."""
    keys = BUDGET | {"rate_mbps": 2 * mhz, "fs_gain_dbi": 40, "tx_power_dbw": total_db}
    result = zonecast.budget(**keys, fs_criterion_dbw_mhz=typed(-125, mhz, width))
    return result.tables["fixed_receivers"]["main_beam_margin_db"][0]


MARGINS = [
    from_pfd, from_mask_table, into_analogue, from_beams, footprint, gso_cell, gso_key, criteria,
    budget, heo, relay,
]  # fmt: skip
CASES = [(margin, mhz) for margin in MARGINS for mhz in CARRIERS_MHZ]


@pytest.mark.parametrize(("margin", "mhz"), CASES)
def test_3_db_more_power_in_any_other_unit_is_3_db_less_margin(margin, mhz):
    draws = np.random.default_rng([*margin.__name__.encode(), round(1000 * mhz)])
    total_db, widths = draws.uniform(10, 20), list(WIDTHS_HZ)
    narrow, wide = draws.choice(widths[:2]), draws.choice(widths[-2:])
    between = draws.choice(widths[2:4])
    first = margin(total_db, mhz, narrow)
    assert np.isfinite(first)
    assert margin(total_db + 3, mhz, wide) == pytest.approx(first - 3, abs=1e-4)
    if margin is not footprint:
        assert margin(total_db, mhz, between) == pytest.approx(first, abs=1e-4)


def never_rise(margins):
    return np.isfinite(margins).all() and (np.diff(margins) <= 1e-9).all() and np.ptp(margins) > 0


@pytest.mark.parametrize("seed", range(3))
def test_more_satellites_or_any_azimuth_never_help_a_fixed_receiver(seed):
    draws = np.random.default_rng(seed)
    lons, azimuth_deg = draws.uniform(-60, 80, 4), draws.uniform(90, 270)
    keys = STATION | {"pfd_dbw_m2_mhz": [-128, -118]}
    cases = [(lons[:1], azimuth_deg), (lons[:2], azimuth_deg), (lons, azimuth_deg), (lons, None)]
    found = (zonecast.sat_to_fs(**keys | {"sat_lon": s, "azimuth_deg": a}) for s, a in cases)
    assert never_rise([least(result, "checks") for result in found])


@pytest.mark.thorough
@pytest.mark.parametrize("seed", range(3))
def test_more_networks_or_looser_station_keeping_never_help_even_a_dish_with_nulls(seed):
    draws = np.random.default_rng(seed)
    lobes = [(0, 48), *((a, draws.uniform(-5, 25)) for a in np.arange(1, 12, 0.1)), (180, -10)]
    pattern = [{"off_axis_deg": angle, "gain_dbi": gain} for angle, gain in lobes]
    others = [GROUP | {"sat_lon": lon, "power_dbw_hz": -60} for lon in draws.uniform(2, 8, 3)]
    keys = GROUP | {"sat_lon": 0, "power_dbw_hz": -60, "pattern": pattern, "diameter_m": None}
    cases = [(1, 0), (1, 0.1), (1, 0.2), (3, 0.2), (3, 0.4)]
    found = (zonecast.gso(**keys, networks=others[:n], station_keeping_deg=deg) for n, deg in cases)
    assert never_rise([result.tables["groups"]["total_margin_db"][0] for result in found])


@pytest.mark.parametrize("pattern", ["s1428", "sa509", "s465"])
def test_a_lesser_least_separation_never_helps_against_a_heo_system(pattern):
    angles = np.sort(np.random.default_rng(3).uniform(10, 130, 6))[::-1]
    keys = {"freq_ghz": 19, "pfd_dbw_m2_4khz": -140, "diameter_m": 3, "pattern": pattern}
    assert never_rise([least(zonecast.heo(**keys, separation_deg=a), "heo") for a in angles])


def test_more_beams_never_help_a_footprint():
    aims = np.random.default_rng(4).uniform(-8, 8, (3, 2))
    beams = [{"aim_lat": lat, "aim_lon": lon} for lat, lon in aims]
    keys = LOW | {"eirp_dbw_mhz": 10, "beamwidth_deg": 40, "service": "fss"}
    found = (zonecast.footprint(**keys, beams=beams[:n]) for n in (1, 3))
    assert never_rise([least(result, "compliance") for result in found])


def test_more_time_percentages_never_help_against_a_criterion():
    draws = np.random.default_rng(5)
    times, levels = np.geomspace(0.01, 50, 12), -np.sort(draws.uniform(150, 160, 12))
    curve = {"time_pct": times, "interference_dbw_mhz": levels}
    long, short = "-158 dBW/MHz at 20 %", "-152.8 dBW/MHz at 0.025 %"
    found = (
        zonecast.criteria(freq_ghz=1.69, criterion=criterion, distribution=curve)
        for criterion in (long, f"{long}; {short}", "sa1160")
    )
    assert never_rise([least(result, "assessment") for result in found])


def test_more_relays_or_wider_steering_never_help_a_relay():
    lons = [-60.0, 40.0, *np.random.default_rng(6).uniform(150, 160, 1)]
    cases = [(1, 9), (2, 9), (3, 9), (3, 16), (3, 75)]
    keys = {"sat_lon": 0, "gso_power_dbw_khz": -30}
    found = (zonecast.relay(**keys, relay_lon=lons[:n], steering_deg=deg) for n, deg in cases)
    own = (result.tables["relay_cases"].query("case.str.startswith('Relay')") for result in found)
    assert never_rise([rows["margin_db"].min() for rows in own])


def test_more_relays_users_or_time_on_the_air_never_help_a_research_station():
    keys = {
        "lat": 35, "lon": 175, "gain_dbi": 25, "sat_lon": 175, "user_power_dbw_khz": -17,
        "user_gain_dbi": 20, "user_altitude_km": 1100, "user_inclination_deg": 52,
    }  # fmt: skip
    lons = [np.random.default_rng(7).uniform(-120, -80), 90.0]
    cases = [(1, 1, 50), (2, 1, 50), (2, 3, 100)]
    found = (
        zonecast.relay(**keys, relay_lon=lons[:n], users=users, duty_pct=pct)
        for n, users, pct in cases
    )
    assert never_rise([least(result, "relay_users") for result in found])


def test_lower_orbits_or_more_pointings_never_help_a_budget():
    keys = BUDGET | {"tx_power_dbw": 10, "fs_gain_dbi": 40, "fs_criterion_dbw_mhz": -125}
    lowest_km = np.sort(np.random.default_rng(8).uniform(200, 800, 3))[::-1]
    found = [zonecast.budget(**keys, min_altitude_km=km) for km in (None, *lowest_km)]
    found.append(zonecast.budget(**keys, min_altitude_km=lowest_km[-1], mobile=True))
    budgets = [result.tables["budgets"].iloc[0] for result in found]
    assert never_rise([row["worst_pfd_margin_db"] for row in budgets])
    assert all(row["worst_pfd_margin_db"] <= row["pfd_margin_db"] for row in budgets)
    assert never_rise([each.tables["fixed_receivers"]["main_beam_margin_db"][0] for each in found])


class Announced(Exception):
    pass


def stop(message):
    raise Announced(message)


MANY = {"altitude_km": 550, "inclination_deg": 53, "planes": 200, "sats_per_plane": 200}
TRACKER = {"lat": 40, "lon": 0, "freq_ghz": 8.2, "service": "eess", "gain_dbi": 55}
TRACKER |= {"direction": "receive", "min_elevation_deg": 5}
FLUX = {"freq_ghz": 2.18, "pfd_dbw_m2_mhz": [-128, -118]}
WIDE = GROUP | {"lat": None, "lon": None, "power_dbw_hz": -60, "service_area": "DEU"}


@pytest.mark.parametrize(
    ("kind", "keys", "key"),
    [
        ("sat_to_fs", FLUX | MANY | {"lat": 40, "lon": 0, "duration_days": 3000}, "duration_days"),
        (
            "sat_to_fs",
            FLUX | MANY | {"area": [0, 40, 5, 45], "resolution_deg": 0.1, "duration_days": 90},
            "resolution_deg",
        ),
        (
            "sat_to_fs",
            FLUX | {"gso_satellites": 360, "area": [0, 30, 40, 60], "resolution_deg": 0.02},
            "resolution_deg",
        ),
        ("contour", TRACKER | MANY | {"azimuth_step_deg": 0.1}, "azimuth_step_deg"),
        (
            "gso",
            WIDE
            | {"sat_lon": 0, "resolution_deg": 0.0065}
            | {"networks": [WIDE | {"sat_lon": 3, "network": f"N{n}"} for n in range(400)]},
            "resolution_deg",
        ),
    ],
)
def test_long_work_is_announced_before_it_starts_with_the_key_to_change(kind, keys, key):
    with (
        runtime_estimate.announced_by(stop),
        pytest.raises(Announced, match=f"will take about .*{key}"),
    ):
        getattr(zonecast, kind)(**keys)
