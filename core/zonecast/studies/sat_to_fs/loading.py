"""Each beam's e.i.r.p. through time (M.1143, Annex 1, Appendix 2)."""

import math

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, vertical
from zonecast.radio.decibels import from_db
from zonecast.readers.satellites.traffic import read_daily_curve, read_traffic
from zonecast.sharing.constellation.emission import DAY_MINUTES, Traffic
from zonecast.sharing.constellation.traffic import BY_ELEVATION, HIGHEST_FIRST, TO_ALL, Allocation
from zonecast.studies.sat_to_fs.keys import SatToFs

# M.1143's LEO-D: a beam takes 1/4, 1/24 or 1/50 of the satellite's power.
_CDMA_HIGH, _CDMA_LOW, _CDMA_IDLE = 1 / 4, 1 / 24, 1 / 50


def random_range(study: SatToFs, table: pd.DataFrame) -> tuple[Floats, Floats]:
    """The least and the most of each beam, in W/MHz, when there is no traffic table (part 1)."""
    highest, mean = _watts(table, "eirp"), _watts(table, "mean_eirp")
    if study.loading == "full" or not np.isnan(mean).any():
        study.warn_unused(["sat_power_w"], "the beams' own levels apply")
        highest = np.fmax(highest, mean)  # fewer carriers may be denser
        return highest if study.loading == "full" else mean, highest
    if study.sat_power_w is None:
        warn(
            "assumption",
            "full_load",
            "Beams without mean_eirp_dbw_mhz are always at full load. Give that column, or "
            "sat_power_w, for M.1143's random loading.",
        )
    even = study.sat_power_w / _on_board(table) / _feed_w(table) if study.sat_power_w else highest
    return np.where(np.isnan(mean), np.minimum(even, highest), mean), np.fmax(highest, mean)


def read_loading(study: SatToFs, table: pd.DataFrame) -> Traffic:
    """The traffic that loads the beams."""
    if study.traffic is None or study.beam_carriers is None:
        missing = "traffic" if study.traffic is None else "beam_carriers"
        raise InputError(f"missing. The {study.loading} loading needs it.", missing, code="missing")
    cells = read_traffic(study.traffic)
    if study.daily_traffic:
        minutes, load_pct = read_daily_curve(study.daily_traffic)
    else:
        warn(
            "assumption",
            "always_busy_hour",
            "There is no daily_traffic, so every cell is in its busy hour all day.",
        )
        minutes, load_pct = np.zeros(1), np.full(1, 100.0)
    levels = _cdma_levels(study, table) if study.loading == "cdma" else _tdma_levels(study, table)
    rule = BY_ELEVATION if study.allocation == "elevation" else HIGHEST_FIRST
    allocation = Allocation(
        TO_ALL if study.loading == "cdma" else rule,
        study.beam_carriers,
        study.sat_carriers or study.beam_carriers * len(table),
        np.cos(np.radians(floats(table["beamwidth_deg"]))),
    )
    return Traffic(
        EQUATORIAL_RADIUS_KM * vertical(floats(cells["lat"]), floats(cells["lon"])),
        floats(cells["carriers"]),
        floats(cells["lon"] / 360 * DAY_MINUTES + cells["offset_minutes"]),
        (minutes, load_pct / 100),
        allocation,
        *levels,
    )


def _tdma_levels(study: SatToFs, table: pd.DataFrame) -> tuple[Floats, Floats, Floats, Floats]:
    if study.sat_carriers is None:
        warn(
            "assumption",
            "all_beams_full",
            "There is no sat_carriers, so all of a satellite's beams may be full at once.",
        )
    highest = _watts(table, "eirp")
    return highest, highest, np.nan_to_num(_watts(table, "min_eirp")), 0 * highest


def _cdma_levels(study: SatToFs, table: pd.DataFrame) -> tuple[Floats, Floats, Floats, Floats]:
    highest, mean, lowest = (_watts(table, name) for name in ("eirp", "mean_eirp", "min_eirp"))
    if np.isnan([mean, lowest]).any():
        warn(
            "risk",
            "cdma_levels",
            "A beam without mean_eirp_dbw_mhz or min_eirp_dbw_mhz takes 1/6 and 2/25 of its "
            "greatest e.i.r.p. for them, as in M.1143's example.",
        )
    mean = np.where(np.isnan(mean), np.fmax(highest * _CDMA_LOW / _CDMA_HIGH, lowest), mean)
    lowest = np.where(np.isnan(lowest), np.fmin(highest * _CDMA_IDLE / _CDMA_HIGH, mean), lowest)
    if study.sat_power_w is None:
        warn(
            "risk",
            "cdma_power",
            "There is no sat_power_w, so a satellite's power is that of four full beams.",
        )
    share = _feed_w(table) / study.sat_power_w if study.sat_power_w else _CDMA_HIGH / highest
    return highest, mean, lowest, share


def _watts(table: pd.DataFrame, name: str) -> Floats:
    return from_db(floats(table[f"{name}_dbw_mhz"]))


def _on_board(table: pd.DataFrame) -> Floats:
    """For each beam, the number of beams on its satellite."""
    own = table.groupby("sat_lon")["sat_lon"].transform("size")
    return floats(own.fillna(np.nan_to_num(own.max())) + table["sat_lon"].isna().sum())


def _feed_w(table: pd.DataFrame) -> Floats:
    """Power into each beam's antenna for 1 W/MHz of e.i.r.p."""
    if not table["bandwidth_mhz"].lt(math.inf).all():
        raise InputError(
            "missing. sat_power_w needs each beam's bandwidth.", "bandwidth_mhz", code="missing"
        )
    return floats(table["bandwidth_mhz"]) / from_db(floats(table["gain_dbi"]))
