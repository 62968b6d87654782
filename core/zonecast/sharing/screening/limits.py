"""The levels that a screening applies: a named criterion, the user's, or Appendix 7's."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.radio import appendix7
from zonecast.radio.appendix7 import Column
from zonecast.radio.constants import P452_TIME_RANGE_PCT
from zonecast.radio.criteria import NAMED, Criterion, Level
from zonecast.radio.decibels import noise_dbw
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.station.criterion import describe, describe_level
from zonecast.schema.columns import quantity

_LONG_TERM_PCT, _LONG_TERM_HZ = 20.0, 1e6
_LINK_NOISE_K = 750.0  # Appendix 7's figure for fixed receivers below 10 GHz
_MOST_LEVELS = 8
_LEVELS_IN_A_DECADE = 12  # of time, where a criterion holds between its levels


@dataclass(frozen=True)
class Limits:
    """One element, or row, for each level of a criterion."""

    description: str
    time_pct: tuple[float, ...]
    ref_bandwidth_hz: Floats
    allowed_dbw_hz: Floats  # with a column for each link and sector
    summed: tuple[bool, ...]  # whether the level holds for all interferers together
    between: tuple[int, ...] = ()  # the levels that are interpolated
    blocking: bool = False  # the first level is a total power, in place of a density
    shared_time: tuple[float, float] | None = None  # Appendix 7's p0, and the n that share it


def protection_limits(band: SharedBand) -> Limits:
    """The levels of the criterion, and of blocking if it is tested."""
    limits = _noise_limits(band) if band.levels is None else _stated_limits(band, band.levels)
    if band.adjacent is None or (blocking_dbw := band.adjacent.blocking_dbw) is None:
        return limits
    time_pct = min(limits.time_pct)
    return replace(
        limits,
        description=f"{limits.description}; blocking at {quantity(blocking_dbw, 'blocking_dbw')}",
        time_pct=(time_pct, *limits.time_pct),
        ref_bandwidth_hz=np.r_[1.0, limits.ref_bandwidth_hz],
        allowed_dbw_hz=np.vstack(
            [np.full(len(band.terrestrial), blocking_dbw), limits.allowed_dbw_hz]
        ),
        summed=(True, *limits.summed),
        between=tuple(level + 1 for level in limits.between),
        blocking=True,
    )


def _stated_limits(band: SharedBand, criterion: Criterion) -> Limits:
    if len(criterion.levels) > _MOST_LEVELS:
        raise InputError(f"give at most {_MOST_LEVELS} levels.", "criterion", code="limit")
    _check_purpose(band, criterion)
    between = _between(criterion)
    levels = sorted([*criterion.levels, *between], key=lambda level: -level.time_pct)
    words = f"{criterion.title}: {describe(criterion)}"
    if len(criterion.levels) > 1:
        words += ", and between them" if between else ", with no level between them"
    if criterion.least_elevation_deg and not criterion.in_space:
        words += f"; for a beam at {criterion.least_elevation_deg:g}° of elevation or more"
    return Limits(
        words,
        tuple(_modelled(level.time_pct) for level in levels),
        np.array([level.bandwidth_hz for level in levels], dtype=float),
        np.array([np.full(len(band.terrestrial), level.density_dbw_hz) for level in levels]),
        (True,) * len(levels),
        between=tuple(levels.index(level) for level in between),
    )


def _between(criterion: Criterion) -> list[Level]:
    """SA.1160, Note 2. A path's loss is not straight in lg p, so the worst may lie anywhere."""
    levels = []
    for often, seldom in pairwise(criterion.levels if criterion.interpolated else ()):
        steps = math.ceil(_LEVELS_IN_A_DECADE * math.log10(often.time_pct / seldom.time_pct))
        times_pct = np.geomspace(often.time_pct, seldom.time_pct, steps + 1)[1:-1]
        levels += [criterion.at(float(f"{time_pct:.2g}")) for time_pct in times_pct]
    return levels


def _check_purpose(band: SharedBand, criterion: Criterion) -> None:
    if band.emission.transmits and isinstance(band.criterion, str) and band.criterion in NAMED:
        warn(
            "risk",
            "criterion_for_space",
            f"{band.criterion} is meant to protect a space service, and is applied here to the "
            'links\' receivers. criterion = "ap7" has the levels of the fixed service.',
        )
    elif criterion.in_space:
        warn(
            "risk",
            "criterion_for_satellite",
            f"At {band.emission.freq_ghz:g} GHz, {band.criterion} is meant for the receiver on the "
            "satellite, and may be far too lenient for an earth station. Give the station's own "
            'levels, or criterion = "i_over_n".',
        )


def _noise_limits(band: SharedBand) -> Limits:
    """Appendix 7's short-term level alone would let a steady signal far above the noise pass."""
    fitting = [] if band.criterion == "i_over_n" else _fitting_levels(band)
    column, short = min(
        fitting, key=lambda fit: (fit[1].density_dbw_hz, fit[1].time_pct), default=(None, None)
    )
    if band.emission.transmits and band.terrestrial.register:
        band.terrestrial.register.assume(
            "rx_noise_temp_k", (column and column.other_noise_temp_k) or _LINK_NOISE_K
        )
        noise_k = band.terrestrial.register["rx_noise_temp_k"]
    else:
        noise_k = np.full(len(band.terrestrial), _station_noise_k(band))
    long_dbw_hz = noise_dbw(noise_k) + band.i_over_n_db
    long_words = f"I/N of {quantity(band.i_over_n_db, 'i_over_n_db')} at {_LONG_TERM_PCT:g} %"
    if column is None or short is None:
        if band.criterion is None:
            warn(
                "note",
                "default_criterion",
                f"No criterion was given, and Appendix 7 has none here, so an {long_words} is "
                "used.",
            )
        return Limits(
            long_words, (_LONG_TERM_PCT,), np.full(1, _LONG_TERM_HZ), long_dbw_hz[None], (True,)
        )
    others = [other.column for other, _ in fitting if other is not column]
    warn(
        "assumption",
        "appendix7_criterion",
        f"The criterion is column {column.column} of Appendix 7"
        + (f", which is more protective than {listing(others)}" if others else "")
        + f". The Appendix has no long-term level, so an {long_words} is added.",
    )
    return Limits(
        f"Appendix 7: {describe_level(short)} for each link; {long_words}",
        (_LONG_TERM_PCT, _modelled(short.time_pct)),
        np.array([_LONG_TERM_HZ, short.bandwidth_hz]),
        np.array([long_dbw_hz, np.full(len(band.terrestrial), short.density_dbw_hz)]),
        (True, False),  # its p is already one interferer's share of the time
        shared_time=(column.total_time_pct, column.entries)
        if column.total_time_pct and column.entries
        else None,
    )


def _fitting_levels(band: SharedBand) -> list[tuple[Column, Level]]:
    number = 7 if band.emission.transmits else 8
    each_ghz = band.emission.inner_frequencies_ghz()
    fit = (appendix7.fitting(number, band.emission.service, freq_ghz) for freq_ghz in each_ghz)
    columns = list(dict.fromkeys(column for some in fit for column in some))
    half_ghz = 0.999 * (band.emission.bandwidth_mhz or 0) / 2000
    edges = (band.emission.freq_ghz - half_ghz, band.emission.freq_ghz + half_ghz)
    at_edges = {
        c.column for f in edges for c in appendix7.fitting(number, band.emission.service, f)
    }
    if others := sorted(at_edges - {column.column for column in columns}):
        warn(
            "risk",
            "band_spans_columns",
            f"Appendix 7's level is the one for {band.emission.freq_ghz:g} GHz, but the band "
            f"reaches into {listing(others)}. Give band_ghz to assess the whole band.",
        )
    columns = [column for column in columns if column.other == "fixed"]
    columns = appendix7.for_orbit(columns, not band.station.tracks) or columns
    found = [(column, level) for column in columns if (level := _short_term_level(band, column))]
    if not found and band.criterion == "ap7":
        raise InputError(
            f"Table {number} of Appendix 7 has no level for "
            f"{band.emission.service or 'any service'} at "
            f"{band.emission.freq_ghz:g} GHz. Use i_over_n, or levels such as "
            '"-150 dBW/MHz at 20 %".',
            "criterion",
            code="no_table_column",
        )
    return found


def _short_term_level(band: SharedBand, column: Column) -> Level | None:
    """Pr(p): tabulated, or else by eq. 127."""
    bandwidth_hz, level_dbw = column.ref_bandwidth_hz, column.permissible_dbw
    if column.time_pct is None or bandwidth_hz is None:
        return None
    if level_dbw is None and column.link_margin_db is not None and not band.emission.transmits:
        level_dbw = column.computed_dbw(_station_noise_k(band), bandwidth_hz)
    return None if level_dbw is None else Level(level_dbw, bandwidth_hz, column.time_pct)


def _station_noise_k(band: SharedBand) -> float:
    if band.emission.noise_temp_k is not None:
        return band.emission.noise_temp_k
    typical_k = appendix7.typical_noise_temp_k(min(band.emission.inner_frequencies_ghz()))
    warn(
        "risk",
        "typical_noise",
        f"noise_temp_k is taken as {typical_k:g} K (Table 6 of Appendix 7).",
    )
    return typical_k


def _modelled(time_pct: float) -> float:
    least, most = P452_TIME_RANGE_PCT
    used = min(max(time_pct, least), most)
    if not math.isclose(used, time_pct):
        warn(
            "risk",
            "time_clipped",
            f"P.452 covers {least:g} to {most:g} % of the time, so the level for {time_pct:g} % is "
            f"applied at {used:g} %." + " Its margins may be too high." * (used > time_pct),
        )
    return used
