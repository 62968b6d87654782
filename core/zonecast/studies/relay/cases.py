"""Interference from a research satellite into a data relay satellite (SA.1626, eq. 3)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from zonecast.base.notices import warn
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, wrap_lon
from zonecast.orbits.gso import GSO_ALTITUDE_KM, GSO_RADIUS_KM
from zonecast.radio.decibels import free_space_loss_db
from zonecast.schema.findings import lon_words
from zonecast.schema.worksheet import Working
from zonecast.studies.relay.keys import Relay

# Beyond this spacing the Earth hides one GSO satellite from another.
LIMB_SPACING_DEG = float(2 * np.degrees(np.arccos(EQUATORIAL_RADIUS_KM / GSO_RADIUS_KM)))
_NEAREST_KM = 0.1


class Case(NamedTuple):
    title: str
    power_dbw_khz: float
    relay_gain_dbi: float
    range_km: float
    spacing_deg: float = np.nan


def least_range_km(
    study: Relay, power_dbw_khz: float, gain_dbi: float, level_dbw_khz: float
) -> float:
    """The free-space range at which the interference equals the criterion."""
    loss_db = power_dbw_khz + study.toward_relay_dbi + gain_dbi - level_dbw_khz
    return float(10 ** ((loss_db - free_space_loss_db(study.freq_ghz, 1.0)) / 20))


def gso_cases(study: Relay, power_dbw_khz: float, level_dbw_khz: float) -> list[Case]:
    """The cases of a GSO research satellite.

    Case 1 comes first. It is at the least separation, or at the limb if none is enough.
    """
    side, main = study.relay_side_lobe_dbi, study.relay_gain_dbi
    least_km = least_range_km(study, power_dbw_khz, side, level_dbw_khz)
    least_deg = 2 * np.degrees(np.arcsin(min(1.0, least_km / (2 * GSO_RADIUS_KM))))
    places = [
        ("Case 1: adjacent", side, min(least_deg, LIMB_SPACING_DEG)),
        ("Case 2: across the limb, side lobe", side, LIMB_SPACING_DEG),
        ("Case 2: across the limb, main beam", main, LIMB_SPACING_DEG),
    ]
    for relay_lon in (study.relay_lon or []) if study.sat_lon is not None else []:
        spacing_deg = abs(float(wrap_lon(relay_lon - (study.sat_lon or 0.0))))
        in_reach = 90 - spacing_deg / 2 <= study.steering_deg
        title = f"Relay at {lon_words(relay_lon)}"
        if spacing_deg > LIMB_SPACING_DEG:
            title += ", behind the Earth"
        elif in_reach:
            title += ", main beam"
        elif _chord_km(spacing_deg) < _NEAREST_KM:
            warn(
                "note",
                "same_longitude",
                f"{title}: the relay has the same longitude as the satellite, so they are assumed "
                "to be 100 m apart.",
            )
            spacing_deg = np.degrees(_NEAREST_KM / GSO_RADIUS_KM)
        places.append((title, main if in_reach else side, spacing_deg))
    return [Case(title, power_dbw_khz, gain, _chord_km(deg), deg) for title, gain, deg in places]


def _chord_km(spacing_deg: float) -> float:
    return float(2 * GSO_RADIUS_KM * np.sin(np.radians(spacing_deg) / 2))


def leo_case(study: Relay, power_dbw_khz: float) -> Case:
    """The case of a low satellite straight below the relay, in its main beam."""
    range_km = GSO_ALTITUDE_KM - study.altitude_km
    return Case("Case 3: low orbit, main beam", power_dbw_khz, study.relay_gain_dbi, range_km)


def evaluate(
    study: Relay, cases: list[Case], level_dbw_khz: float, working: Working
) -> pd.DataFrame:
    """The table of the interference into the relay in each case."""
    rows = []
    for case in cases:
        loss, interference, margin = np.nan, -np.inf, np.inf
        if not case.spacing_deg > LIMB_SPACING_DEG:
            working.part = case.title
            level = working.add("Power density", case.power_dbw_khz, "dbw_khz")
            level += working.add("Gain toward the relay", study.toward_relay_dbi, "dbi")
            level += working.add("Relay's gain", case.relay_gain_dbi, "dbi")
            loss = float(free_space_loss_db(study.freq_ghz, case.range_km))
            working.add("Free-space loss", loss, "db", f"over {case.range_km:,.1f} km")
            interference = working.add("Interference", level - loss, "dbw_khz", "eq. 3a")
            # Rounded, so that case 1 is exactly on the criterion.
            margin = working.add(
                "Margin", round(level_dbw_khz - interference, 9) + 0, "db", "eq. 3b"
            )
        rows.append((case.title, case.spacing_deg, case.range_km, loss, interference, margin))
    columns = ["case", "spacing_deg", "range_km", "loss_db", "interference_dbw_khz", "margin_db"]
    return pd.DataFrame(rows, columns=columns)
