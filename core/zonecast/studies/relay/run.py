"""Sharing between a space-research downlink and data relay satellites, by SA.1626."""

import numpy as np
import pandas as pd

from zonecast.base.notices import warn
from zonecast.geo.geodesy import angle_between_deg
from zonecast.geo.grids import KM_PER_DEGREE, grid_in_degrees
from zonecast.geo.rings import circle
from zonecast.orbits.shell import reach_deg, shell_position_km
from zonecast.radio.criteria import NAMED, Criterion, Level
from zonecast.scene.station.criterion import protection_criterion
from zonecast.scene.station.output import stations_layer, stations_style
from zonecast.scene.station.pointing import Tracking
from zonecast.schema.columns import quantity
from zonecast.schema.findings import judged
from zonecast.schema.result import Output, Raster
from zonecast.schema.verdict import Verdict
from zonecast.schema.worksheet import Working
from zonecast.studies.relay.cases import LIMB_SPACING_DEG, evaluate, gso_cases, leo_case
from zonecast.studies.relay.keys import CaseKeys, Relay, UserKeys
from zonecast.studies.relay.levels import limit_dbw_khz, power_dbw_khz
from zonecast.studies.relay.output import add_user_map, share_words, users_chart
from zonecast.studies.relay.users import Exceedance, Scene, exceedance, user_scene

_TABLE_6_DBW_KHZ = (-40.5, -46.5)
_PIXELS_TO_THE_HORIZON = 200
_TIMES_BETWEEN = 200


def run(study: Relay) -> Output:
    """Work out the interference into the relay, and that from its users."""
    working, output = Working(), Output()
    gso_power, leo_power = (
        None if getattr(study, name) is None else power_dbw_khz(study, name)
        for name in ("gso_power_dbw_khz", "leo_power_dbw_khz")
    )
    # A station that is only inherited asks for no study of the relay's users.
    with_users = bool(study.own(UserKeys.declared()) or study.given(["user_power_dbw_khz"]))
    if gso_power is None and leo_power is None and not with_users:
        gso_power, leo_power = _TABLE_6_DBW_KHZ
        warn(
            "risk",
            "example_values",
            "No power density is given, so those of SA.1626 Table 6 are used.",
        )
        output.resolved = {"gso_power_dbw_khz": gso_power, "leo_power_dbw_khz": leo_power}
    if with_users:
        _from_users(study, working, output)
    elif gso_power is None or study.sat_lon is None or not study.relay_lon:
        reason = "placing a GSO satellite takes sat_lon, relay_lon and gso_power_dbw_khz"
        study.warn_unused(("sat_lon", "relay_lon"), reason)
    if gso_power is None and leo_power is None:
        study.warn_unused(CaseKeys.declared(), "no research satellite's power density is given")
    else:
        _into_relay(study, gso_power, leo_power, working, output)
    if leo_power is None and study.min_elevation_deg is None:
        study.warn_unused(["altitude_km"], "no research satellite is in low orbit")
    output.tables["working"] = working.table()
    return output


def _lowest_dbw_khz(study: Relay, criterion: Criterion) -> float:
    return min(limit_dbw_khz(study, level) for level in criterion.levels)


def _into_relay(
    study: Relay, gso_power: float | None, leo_power: float | None, working: Working, output: Output
) -> None:
    criterion = protection_criterion(study.criterion, study.freq_ghz)
    if study.criterion in NAMED and not criterion.in_space:
        warn(
            "risk",
            "criterion_for_station",
            f"{criterion.title} protects an earth station here, but is applied to the relay.",
        )
    working.part = "Relay"
    # Two GSO satellites stay as they are, so the lowest level has to be met all of the time.
    level = working.add("Criterion", _lowest_dbw_khz(study, criterion), "dbw_khz", criterion.title)
    if not {"toward_relay_dbi", "relay_side_lobe_dbi"} <= study.model_fields_set:
        warn(
            "risk",
            "relay_gains",
            "As in SA.1626 Table 6, toward_relay_dbi and relay_side_lobe_dbi are 0 dBi unless "
            "given. Near the Earth's limb a real antenna may have a much higher gain.",
        )
    if gso_power is None or study.sat_lon is None or not study.relay_lon:
        study.warn_unused(["steering_deg"], "no relay_lon is set against a GSO satellite's sat_lon")
    cases = [] if gso_power is None else gso_cases(study, gso_power, level)
    if cases:
        least = cases[0]
        working.add("Least separation", least.range_km, "km", "eq. 3 with no margin")
        working.add("Least orbital spacing", least.spacing_deg, "deg", "chord of the GSO arc")
        output.findings["Least separation"] = (
            f"{quantity(least.range_km, 'range_km')}, or {least.spacing_deg:.3g}° of the arc"
            if least.spacing_deg < LIMB_SPACING_DEG
            else "None is enough while the two are in sight"
        )
    if leo_power is not None:
        cases.append(leo_case(study, leo_power))
    table = output.tables["relay_cases"] = evaluate(study, cases, level, working)
    worst = table.iloc[int(gso_power is not None) :].sort_values("margin_db").iloc[0]
    output.findings["Relay's criterion"] = f"{judged(worst['margin_db'])} ({worst['case']})"
    _judge_whole(output, worst["margin_db"])


def _judge_whole(output: Output, margin_db: float) -> None:
    """The verdict of the criteria so far, by the least of their margins."""
    if output.verdict and output.verdict.margin_db is not None:
        margin_db = min(margin_db, output.verdict.margin_db)
    verdict = Verdict.of_findings(output.findings, "Relay's criterion", "Station's criterion")
    output.verdict = verdict.judged_by(margin_db)


def _from_users(study: Relay, working: Working, output: Output) -> None:
    scene = user_scene(study)
    criterion = protection_criterion(study.station_criterion, study.freq_ghz, "station_criterion")
    if criterion.in_space:
        warn(
            "risk",
            "criterion_for_satellite",
            f"{criterion.title} protects a satellite here, but is applied to the earth station.",
        )
    found = exceedance(scene)
    working.part = "Relay users"
    working.add("Station's peak gain", scene.antenna.peak_dbi, "dbi", "its antenna")
    working.add("Time with a user heard", found.exceeded_pct(-np.inf), "pct", "above the horizon")
    levels = sorted(
        [*criterion.levels, *_worst_between(study, criterion, found)], key=lambda x: -x.time_pct
    )
    rows = [_judge(study, level, found, criterion, working) for level in levels]
    if study.users > 1:
        warn(
            "risk",
            "users_not_added",
            "The users' powers are not added, so interference from several at once is understated.",
        )
    table = output.tables["relay_users"] = pd.DataFrame(rows)
    worst = table.sort_values("margin_db").iloc[0]
    output.findings["Users interfere for"] = (
        f"{share_words(worst['exceeded_pct'])} of the time, "
        f"where {worst['time_pct']:g} % is allowed"
    )
    output.findings["Station's criterion"] = judged(worst["margin_db"])
    _judge_whole(output, worst["margin_db"])
    output.layers["stations"] = stations_layer(scene.lat, scene.lon)
    output.styles["stations"] = stations_style()
    if len(found.time_pct):
        add_user_map(output, _margin_map(scene, _lowest_dbw_khz(study, criterion)))
        output.charts.append(users_chart(found, table))


def _worst_between(study: Relay, criterion: Criterion, found: Exceedance) -> list[Level]:
    """Where a criterion that holds between its levels has less margin there than at any of them."""
    if not criterion.interpolated:
        return []
    own_pct = [level.time_pct for level in criterion.levels]
    between = np.geomspace(min(own_pct), max(own_pct), _TIMES_BETWEEN)[1:-1]
    levels = [*criterion.levels, *(criterion.at(float(f"{t:.3g}")) for t in between)]
    worst = min(
        levels,
        key=lambda level: limit_dbw_khz(study, level) - found.exceeded_dbw_khz(level.time_pct),
    )
    return [] if worst in criterion.levels else [worst]


def _judge(
    study: Relay, level: Level, found: Exceedance, criterion: Criterion, working: Working
) -> dict[str, float | str]:
    limit = working.add("Criterion", limit_dbw_khz(study, level), "dbw_khz", criterion.title)
    exceeded = working.add(
        "Time above it", found.exceeded_pct(limit), "pct", "average over the orbits"
    )
    interference = found.exceeded_dbw_khz(level.time_pct)
    step = f"Interference exceeded for {level.time_pct:g} %"
    working.add(step, interference, "dbw_khz", "power + both gains − free-space loss")
    return {
        "level_dbw_khz": limit,
        "time_pct": float(level.time_pct),
        "exceeded_pct": exceeded,
        "interference_dbw_khz": interference,
        "margin_db": working.add("Margin", limit - interference, "db", "criterion − interference"),
        "verdict": "met" if interference <= limit else "exceeded",
    }


def _margin_map(scene: Scene, level_dbw_khz: float) -> Raster:
    """A tracking antenna is taken to point as near the user as it may."""
    altitude_km, inclination_deg = scene.user_orbit
    within_deg = reach_deg(altitude_km)
    area = circle(scene.lat, scene.lon, within_deg * KM_PER_DEGREE)
    grid = grid_in_degrees(area, within_deg / _PIXELS_TO_THE_HORIZON)
    user_km = shell_position_km(altitude_km, grid.lat[:, None], grid.lon)
    azimuth, elevation, isotropic = scene.arriving(user_km)
    if (lowest_deg := scene.study.min_elevation_deg) is None:
        gain = scene.antenna.gain_dbi(angle_between_deg(azimuth, elevation, *scene.gso_beam()))
    else:
        gain = Tracking(lowest_deg).highest_gain_dbi(scene.antenna, azimuth, elevation)
    farthest = min(inclination_deg, 180 - inclination_deg) + within_deg / _PIXELS_TO_THE_HORIZON
    heard = np.isfinite(isotropic) & (np.abs(grid.lat) <= farthest)[:, None]
    return grid.raster(np.where(heard, level_dbw_khz - isotropic - gain, np.nan), "margin_db")
