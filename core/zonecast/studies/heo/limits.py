"""Each system's epfd beside the single-entry limits."""

from dataclasses import replace

import numpy as np
import pandas as pd

from zonecast.base.arrays import floats
from zonecast.base.notices import listing, warn
from zonecast.radio.decibels import to_db, wavelength_m
from zonecast.radio.dishes import Dish, peak_gain_dbi, s1428
from zonecast.radio.epfd import LIMITS, REGIONAL_GHZ, Limits, article22_limits, limit_dbw_m2_40khz
from zonecast.studies.heo.interference import Link
from zonecast.studies.heo.keys import Heo
from zonecast.studies.heo.systems import System


def applicable_limits(study: Heo) -> Limits | None:
    direction, freq_ghz = study.link_direction, study.freq_ghz
    if not 10 <= freq_ghz <= 30:
        warn(
            f"S.1673 covers 10 to 30 GHz. Its equations are used at {freq_ghz:g} GHz all the same, "
            "but Zonecast holds no Article 22 limit there."
        )
    if study.epfd_limit_dbw_m2_40khz is not None:
        return Limits("Own limit", (), {None: ((study.epfd_limit_dbw_m2_40khz, 0),)})
    if (limits := article22_limits(direction, freq_ghz)) is None:
        return None
    if limits.recalled:
        what = "reference dishes" if direction == "down" else "band and bandwidth"
        warn(
            f"The {what} of this limit in Article 22 {limits.table} are not verified against the "
            "Radio Regulations. epfd_limit_dbw_m2_40khz replaces the limit."
        )
    for low, high, regions in REGIONAL_GHZ[direction]:
        if low < freq_ghz <= high:
            warn(
                f"At {freq_ghz:g} GHz {limits.table} holds only in {regions}. It is applied anyway."
            )
    return limits


def no_limit(study: Heo) -> str:
    bands = sorted(band for limits in LIMITS[study.link_direction] for band in limits.bands_ghz)
    return (
        f"None at {study.freq_ghz:g} GHz. The {study.link_direction}link limits cover "
        f"{listing([f'{low:g}–{high:g}' for low, high in bands])} GHz"
    )


def against_limits(link: Link, systems: list[System], limits: Limits) -> pd.DataFrame:
    rows = []
    for system in systems:
        counts = {system.keys.handover_pct: system.satellites}
        if system.long_term_satellites == system.satellites:
            counts = {}
        for diameter_m, curve in limits.curves.items():
            reference = link if diameter_m is None else _with_reference_dish(link, diameter_m)
            angles = floats([system.separation_deg or 0.0])
            if diameter_m and np.isfinite(angles[0]):
                # S.1428's gain rises again at 80°, and the limit holds for every pointing.
                angles = np.linspace(angles[0], 180, 181)
            single = reference.epfd_dbw_m2_40khz(system, angles).max()
            for time_pct, count in ({100.0: system.long_term_satellites} | counts).items():
                epfd, limit = float(single + to_db(count)), limit_dbw_m2_40khz(curve, time_pct)
                rows.append((system.name, diameter_m, time_pct, epfd, limit, limit - epfd))
    numbers = ["diameter_m", "time_pct", "epfd_dbw_m2_40khz", "limit_dbw_m2_40khz", "margin_db"]
    return pd.DataFrame(rows, columns=["system", *numbers]).astype(dict.fromkeys(numbers, float))


def _with_reference_dish(link: Link, diameter_m: float) -> Link:
    ratio = float(diameter_m / wavelength_m(link.study.freq_ghz))
    peak_dbi = float(peak_gain_dbi(ratio)) + 0.7 * (ratio > 100)  # S.1428: 7.7, or 8.4 if large
    return replace(link, station=Dish(s1428, peak_dbi, ratio), peak_dbi=peak_dbi)
