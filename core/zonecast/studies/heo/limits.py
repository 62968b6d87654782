"""Each system's epfd beside the single-entry limits."""

from dataclasses import replace

import pandas as pd

from zonecast.base.notices import listing, warn
from zonecast.orbits.gso import GSO_ALTITUDE_KM
from zonecast.radio.decibels import to_db, wavelength_m
from zonecast.radio.density import KHZ, Density, width_hz
from zonecast.radio.dishes import Dish, peak_gain_dbi, s1428
from zonecast.radio.epfd import LIMITS, REGIONAL_GHZ, Limits, article22_limits, limit_dbw_m2_40khz
from zonecast.studies.heo.interference import Link
from zonecast.studies.heo.keys import Heo
from zonecast.studies.heo.systems import System

_OWN = "Own limit"
# Table 22-1A's ceiling for dishes above 60 cm, at latitudes beyond 63.75°.
_POLAR_CEILING_DBW_M2_40KHZ = -165.3


def applicable_limits(study: Heo) -> Limits | None:
    """The epfd limits that apply, if any."""
    direction, freq_ghz = study.link_direction, study.freq_ghz
    if not 10 <= freq_ghz <= 30:
        warn(
            "risk",
            "outside_s1673",
            f"S.1673 covers 10 to 30 GHz. Its equations are still used at {freq_ghz:g} GHz, but "
            "Zonecast has no Article 22 limit there.",
        )
    if study.epfd_limit_dbw_m2_40khz is not None:
        own = Density(*study.stated("epfd_limit_dbw_m2_40khz"), width_hz(study.bandwidth_mhz))
        return Limits(_OWN, (), {None: ((float(own.within(40 * KHZ)), 0),)})
    if (limits := article22_limits(direction, freq_ghz)) is None:
        return None
    if limits.recalled:
        warn(
            "note",
            "unverified",
            f"The band and bandwidth of this limit in Article 22 {limits.table} are not verified "
            "against the Radio Regulations. Give epfd_limit_dbw_m2_40khz to replace the limit.",
        )
    for low, high, regions in REGIONAL_GHZ[direction]:
        if low < freq_ghz <= high:
            warn(
                "assumption",
                "limit_region",
                f"At {freq_ghz:g} GHz {limits.table} applies only in {regions}. It is applied "
                "anyway.",
            )
    return limits


def no_limit(study: Heo) -> str:
    """Why no epfd limit applies, in words."""
    bands = sorted(band for limits in LIMITS[study.link_direction] for band in limits.bands_ghz)
    return (
        f"None at {study.freq_ghz:g} GHz. The {study.link_direction}link limits cover "
        f"{listing([f'{low:g}–{high:g}' for low, high in bands])} GHz"
    )


def against_limits(link: Link, systems: list[System], limits: Limits) -> pd.DataFrame:
    """The table of each system's epfd beside the limits."""
    rows, link = [], _as_the_limit_sees(link, limits)
    for system in systems:
        counts = {system.keys.handover_pct: system.satellites}
        if system.long_term_satellites == system.satellites:
            counts = {}
        for diameter_m, curve in limits.curves.items():
            reference = link if diameter_m is None else _with_reference_dish(link, diameter_m)
            single = reference.epfd_dbw_m2_40khz(system, system.separation_deg or 0.0)
            single = single + system.rain_db
            for time_pct, count in ({100.0: system.long_term_satellites} | counts).items():
                epfd, limit = float(single + to_db(count)), limit_dbw_m2_40khz(curve, time_pct)
                rows.append((system.name, diameter_m, time_pct, epfd, limit, limit - epfd))
    numbers = ["diameter_m", "time_pct", "epfd_dbw_m2_40khz", "limit_dbw_m2_40khz", "margin_db"]
    table = pd.DataFrame(rows, columns=["system", *numbers]).astype(dict.fromkeys(numbers, float))
    large = table.loc[table["diameter_m"] > 0.6, "epfd_dbw_m2_40khz"]
    if limits.table == "Table 22-1A" and (large > _POLAR_CEILING_DBW_M2_40KHZ).any():
        warn(
            "risk",
            "latitude_ceiling",
            "Beyond 57.5° of latitude Table 22-1A has a lower ceiling, which is not applied.",
        )
    return table


def _as_the_limit_sees(link: Link, limits: Limits) -> Link:
    """Table 22-2 holds at every point of the arc, wherever a beam from there is pointed."""
    credits = link.study.given(["sat_discrimination_db", "range_km"]) if link.up else []
    if limits.table == _OWN:
        if link.discrimination_db:
            warn(
                "risk",
                "own_limit_discrimination",
                "Your own epfd limit is relaxed by sat_discrimination_db, unlike Article 22's.",
            )
        return link
    if credits:
        warn(
            "note",
            "no_discrimination",
            f"{limits.table} applies to any GSO position and any pointing of its beam, so the "
            f"check against it gives no allowance for {listing(credits)}.",
        )
    return replace(link, discrimination_db=0.0, range_km=min(link.range_km, GSO_ALTITUDE_KM))


def _with_reference_dish(link: Link, diameter_m: float) -> Link:
    ratio = float(diameter_m / wavelength_m(link.study.freq_ghz))
    peak_dbi = float(peak_gain_dbi(ratio)) + 0.7 * (ratio > 100)  # S.1428: 7.7, or 8.4 if large
    return replace(link, station=Dish(s1428, peak_dbi, ratio), peak_dbi=peak_dbi)
