"""Looks up or derives a protection criterion, and judges interference against it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from zonecast.base.arrays import floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.radio.criteria import Criterion, Level
from zonecast.radio.decibels import isotropic_area_db, noise_dbw
from zonecast.radio.density import MHZ, Density, width_hz
from zonecast.readers.limits.distribution import Distribution, read_distribution
from zonecast.scene.station.antenna import build_antenna
from zonecast.scene.station.criterion import (
    bandwidth_words,
    describe,
    describe_level,
    protection_criterion,
)
from zonecast.schema.result import Output
from zonecast.schema.source import Source
from zonecast.schema.worksheet import Working
from zonecast.studies.criteria.assessment import against_carrier, assess
from zonecast.studies.criteria.derivation import derive
from zonecast.studies.criteria.keys import Criteria
from zonecast.studies.criteria.output import levels_chart, levels_table, verdict_of

_NOISE_KEYS = ("noise_temp_k", "noise_dbw_hz")


def run(study: Criteria) -> Output:
    """Give the criterion's levels, and judge any distribution against them."""
    working, output = Working(), Output()
    criterion, uplink = derive(study, working) if study.derived else (_named(study, working), None)
    between = _interpolated(criterion, study.time_pct or [], working)
    area_db = _aperture_db(_gain_dbi(study), study.freq_ghz, "Earth station", criterion, working)
    output.tables["criteria"] = levels_table(study, criterion, between, area_db)
    if uplink:
        output.tables["uplink_criteria"] = _uplink_levels(study, uplink, between, working)

    interference, judged = None, criterion
    if study.distribution:
        interference = _interference(study, study.distribution, criterion, area_db)
        judged = against_carrier(criterion, width_hz(study.bandwidth_mhz))
        output.tables["assessment"] = assess(judged, interference)
        output.verdict = verdict_of(output.tables["assessment"])
        output.findings["Verdict"] = output.verdict.words

    output.findings["Criterion"] = describe(criterion)
    output.findings |= _scope(study, criterion)
    if uplink:
        output.findings["At the satellite"] = describe(uplink)
    if between:
        output.findings["Interpolated"] = "; ".join(map(describe_level, between))
    if interference or len(criterion.levels) > 1:
        output.charts.append(levels_chart(judged, interference))
    if not study.derived and study.criterion is None:
        output.resolved["criterion"] = "sa1160"
    output.tables["working"] = working.table()
    return output


def _named(study: Criteria, working: Working) -> Criterion:
    criterion = protection_criterion(study.criterion or "sa1160", study.freq_ghz)
    working.part = "Criterion"
    for level in criterion.levels:
        _add_level(working, level, criterion.title)
    return criterion


def _scope(study: Criteria, criterion: Criterion) -> dict[str, str]:
    """SA.1160's Note 1."""
    if (least_deg := criterion.least_elevation_deg) is None:
        study.warn_unused(["elevation_deg"], "the criterion holds at any elevation")
        return {}
    if study.elevation_deg is not None and study.elevation_deg < least_deg:
        warn(
            "risk",
            "low_elevation",
            f"{criterion.title}'s levels are for reception at {least_deg:g}° of elevation or more "
            f"(Note 1). At {study.elevation_deg:g}° they may not protect the link.",
        )
    who = "The satellite, on a path" if criterion.in_space else "An earth station that receives"
    return {"Protects": f"{who} at {least_deg:g}° of elevation or more (Note 1)"}


def _add_level(working: Working, level: Level, basis: str) -> None:
    unit = f"dBW/{bandwidth_words(level.bandwidth_hz)}"
    working.add(f"Level for {level.time_pct:g} % of the time", level.level_dbw, unit, basis)


def _interpolated(criterion: Criterion, times_pct: list[float], working: Working) -> list[Level]:
    own = [level.time_pct for level in criterion.levels]
    levels = [criterion.at(time) for time in sorted(set(times_pct) - set(own), reverse=True)]
    working.part = "Interpolation"
    for level in levels:
        if np.isnan(level.level_dbw):
            span = f"from {own[-1]:g} % to" if len(own) > 1 else "only for"
            raise InputError(
                f"there is no level for {level.time_pct:g} % of the time: the criterion is "
                f"defined {span} {own[0]:g} %.",
                "time_pct",
                code="not_covered",
            )
        _add_level(working, level, "linear in dB and in lg(time), SA.1160 Note 2")
    return levels


def _gain_dbi(study: Criteria) -> float | None:
    if study.diameter_m is None:
        return study.gain_dbi
    return build_antenna("omni", study.freq_ghz, diameter_m=study.diameter_m).peak_dbi


def _aperture_db(
    gain_dbi: float | None, freq_ghz: float | None, who: str, criterion: Criterion, working: Working
) -> float:
    """From a main-beam pfd to the power at the antenna output. NaN if the gain is not known."""
    if gain_dbi is None or freq_ghz is None:
        return np.nan
    working.part = f"{who}'s pfd"
    area_db = gain_dbi + float(isotropic_area_db(freq_ghz))
    area_db = working.add("Effective aperture", area_db, "db_m2", "10 lg(Gλ²/4π)")
    for level in criterion.levels:
        working.add(
            f"Main-beam pfd for {level.time_pct:g} % of the time",
            level.level_dbw - area_db,
            f"dBW/m²/{bandwidth_words(level.bandwidth_hz)}",
            "level − aperture, SA.1160 Note 3",
        )
    return area_db


def _uplink_levels(
    study: Criteria, uplink: Criterion, between: list[Level], working: Working
) -> pd.DataFrame:
    if (study.sat_gain_dbi is None) != (study.uplink_freq_ghz is None):
        warn(
            "note",
            "no_uplink_pfd",
            "The pfd at the satellite needs both sat_gain_dbi and uplink_freq_ghz.",
        )
    area_db = _aperture_db(study.sat_gain_dbi, study.uplink_freq_ghz, "Satellite", uplink, working)
    return levels_table(study, uplink, [uplink.at(level.time_pct) for level in between], area_db)


def _interference(
    study: Criteria, source: Source, criterion: Criterion, area_db: float
) -> Distribution:
    """The user's distribution, as the power in 1 MHz at the antenna output."""
    carrier_hz, offset_db = width_hz(study.bandwidth_mhz), 0.0
    column, given = read_distribution(source, carrier_hz)
    ref_hz = min(level.bandwidth_hz for level in criterion.levels)
    if study.bandwidth_mhz is None and given.stated_hz > ref_hz:
        warn(
            "risk",
            "flat_spectrum",
            f"The distribution is per {bandwidth_words(given.stated_hz)} and the criterion per "
            f"{bandwidth_words(ref_hz)}, so the spectrum is taken as flat. A narrower emission is "
            "worse; for one, give bandwidth_mhz.",
        )
    if column == "i_over_n_db":
        if study.noise_temp_k is None and study.noise_dbw_hz is None:
            raise InputError(
                "missing. A distribution of I/N needs it.", "noise_temp_k", code="missing"
            )
        per_hz = noise_dbw(study.noise_temp_k) if study.noise_temp_k else study.noise_dbw_hz
        # I/N is taken in the criterion's bandwidth.
        noise = Density(floats(per_hz), 1.0).within(ref_hz)
        offset_db = float(Density(noise, ref_hz, carrier_hz).within(MHZ))
    elif not study.derived:
        study.warn_unused(_NOISE_KEYS, "the distribution is not of I/N")
    if column == "pfd_dbw_m2_mhz":
        if np.isnan(area_db):
            raise InputError("missing. A distribution of pfd needs it.", "gain_dbi", code="missing")
        warn(
            "assumption",
            "main_beam",
            "The distribution's pfd is taken to arrive in the antenna's main beam.",
        )
        offset_db = area_db
    ceiling_db = given.ceiling_db + offset_db
    return replace(given, level_db=given.level_db + offset_db, ceiling_db=ceiling_db)
