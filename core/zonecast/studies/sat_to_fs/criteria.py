"""The criteria of M.1143 section 4 and of SA.1626 section 5."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.orbits.constellation import is_geostationary
from zonecast.radio.decibels import from_db, to_db
from zonecast.schema.columns import quantity
from zonecast.sharing.constellation.setting import Setting
from zonecast.sharing.constellation.statistics import Statistics
from zonecast.studies.sat_to_fs.keys import SatToFs

MAX_FDP_PCT = {"m1143": 25.0, "sa1626": 10.0}
NGSO_PEAK_DB, GSO_LEVEL_DB, GSO_SHARE_PCT = 20.0, -10.0, 10.0


class Objective(NamedTuple):
    """A level that may be missed for at most this share of any month."""

    level: float
    time_pct: float


SF357 = (Objective(1000, 20), Objective(50_000, 0.01))  # pW0p of interference


class Check(NamedTuple):
    criterion: str
    found: str
    margin_db: float


@dataclass(frozen=True)
class Verdict:
    checks: list[Check]
    margin_db: Floats  # of each case

    def __add__(self, other: "Verdict") -> "Verdict":
        return Verdict(self.checks + other.checks, np.fmin(self.margin_db, other.margin_db))

    @property
    def table(self) -> pd.DataFrame:
        table = pd.DataFrame(self.checks)
        return table.assign(verdict=np.where(table["margin_db"] >= 0, "met", "exceeded"))


def at_worst(criterion: str, values: Floats, column: str, margin_db: Floats) -> Verdict:
    """A criterion that every case must meet."""
    worst = int(np.nanargmin(margin_db))
    found = quantity(values[worst], column) if np.isfinite(values[worst]) else "no interference"
    return Verdict([Check(criterion, found, float(margin_db[worst]))], margin_db)


def criterion_name(study: SatToFs) -> str:
    """The criterion for digital links: the study's, or that of the band."""
    sa1626 = study.in_sa1626_band or study.is_mobile or (study.preset or "").startswith("sa1626")
    return study.criterion or ("sa1626" if sa1626 else "m1143")


def judge_digital(study: SatToFs, setting: Setting, found: Statistics, route: Ints) -> Verdict:
    """Judge digital links by their FDP.

    `route` numbers each receiver's case from 0. A route's FDP is the mean of its hops'.
    """
    name = criterion_name(study)
    if not (
        study.criterion or study.max_fdp_pct or study.in_sa1626_band or 1 <= study.freq_ghz <= 3
    ):
        warn(
            "risk",
            "criterion_other_band",
            f"The {name} criterion is not intended for {study.freq_ghz:g} GHz. Give max_fdp_pct to "
            "set your own limit.",
        )
    limit_pct = study.max_fdp_pct or MAX_FDP_PCT[name]
    fdp_pct = 100 * np.bincount(route, found.judged) / np.bincount(route)
    margin_db, limit = to_db(limit_pct) - to_db(fdp_pct), quantity(limit_pct, "fdp_pct")
    verdict = at_worst(f"FDP at most {limit} in any month", fdp_pct, "fdp_pct", margin_db)
    error_pct = 100 * np.bincount(route, found.error) / np.bincount(route)
    if (np.abs(fdp_pct - limit_pct) < 2 * error_pct).any():
        warn(
            "risk",
            "fdp_near_limit",
            "An FDP is closer to the limit than its statistical error, so its verdict is "
            "uncertain. Use a longer run.",
        )
    if name == "m1143":
        return verdict
    peak_db = to_db(floats(pd.Series(found.peak).groupby(route).max()))
    if not is_geostationary(setting.satellites):
        if (
            study.beams
            and study.azimuth_deg is None
            and not (study.links or study.routes or study.mobile)
        ):
            warn(
                "risk",
                "peak_azimuth",
                "The peak I/N is for the azimuth with the highest FDP. The peak on another azimuth "
                "may be higher.",
            )
        text = f"I/N never above {NGSO_PEAK_DB:+g} dB"
        return verdict + at_worst(text, peak_db, "i_over_n_db", NGSO_PEAK_DB - peak_db)
    if not (study.routes or study.links):
        warn(
            "note",
            "share_of_routes",
            "SA.1626 lets a tenth of all routes exceed its GSO levels. Give routes to assess many "
            "routes.",
        )
        text = f"I/N at most {quantity(GSO_LEVEL_DB, 'level_db')}"
        return verdict + at_worst(text, peak_db, "i_over_n_db", GSO_LEVEL_DB - peak_db)
    level = f"I/N above {quantity(GSO_LEVEL_DB, 'level_db')} at"
    checks = [
        _few(f"FDP above {limit} on", "routes", margin_db),
        _few(level, "receivers", GSO_LEVEL_DB - to_db(found.peak)),
    ]
    return Verdict(checks, np.minimum(margin_db, GSO_LEVEL_DB - peak_db))


def _few(what: str, among: str, margin_db: Floats) -> Check:
    """Those with no interference at all are in another band, and do not dilute the share."""
    margin_db = margin_db[np.isfinite(margin_db)] if np.isfinite(margin_db).any() else margin_db
    allowed = int(len(margin_db) * GSO_SHARE_PCT / 100)
    found = f"{(margin_db < 0).sum():,} of {len(margin_db):,} {among}"
    text = f"{what} no more than {GSO_SHARE_PCT:g} % of {among}"
    return Check(text, found, float(np.sort(margin_db)[allowed]))


def own_objectives(study: SatToFs) -> list[Objective]:
    """The user's own objectives, from the largest time percentage to the smallest."""
    key, other = "objective_c_over_n_db", "objective_pw0p"
    if study.is_analogue:
        key, other = other, key
        study.warn_unused([other, "criterion", "max_fdp_pct"], "the links are analogue")
    else:
        study.warn_unused([other, "thermal_noise_pw0p"], "the links are digital")
        if not study.links:
            study.warn_unused(["objective_pct"], "error objectives need real links")
            return []
    levels, times = getattr(study, key) or [], study.objective_pct or []
    if not levels and study.threshold_c_over_n_db is not None:
        levels = [study.threshold_c_over_n_db] * len(times)
    if len(levels) != len(times):
        raise InputError(
            f"it has {len(times)} values and {key} has {len(levels)}. Give one for each.",
            "objective_pct",
            code="conflict",
        )
    return sorted(map(Objective, levels, times), key=lambda objective: -objective.time_pct)


def judge_analogue(
    study: SatToFs, summed: Statistics, objectives: Sequence[Objective], where: str = ""
) -> tuple[Verdict, Floats]:
    """The verdict on the routes, and their interference in pW0p by (objective, route)."""
    noise = floats(
        [study.thermal_noise_pw0p * from_db(summed.level_db(o.time_pct)) for o in objectives]
    )
    verdicts = [
        at_worst(
            f"Interference{where} above {level:,.0f} pW0p for at most {time_pct:g} % of any month",
            found, "noise_pw0p", to_db(level) - to_db(found),
        )
        for (level, time_pct), found in zip(objectives, noise, strict=True)
    ]  # fmt: skip
    return sum(verdicts[1:], verdicts[0]), noise
