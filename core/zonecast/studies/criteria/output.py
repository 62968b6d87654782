"""A criterion and its verdict as a table, a chart and words."""

import numpy as np
import pandas as pd

from zonecast.radio.criteria import Criterion, Level
from zonecast.readers.limits.distribution import Distribution
from zonecast.schema.colors import BLUE, RED
from zonecast.schema.columns import quantity
from zonecast.schema.findings import judged
from zonecast.schema.presentation import Chart, Series
from zonecast.schema.verdict import Verdict
from zonecast.studies.criteria.assessment import in_mhz
from zonecast.studies.criteria.keys import Criteria


def levels_table(
    study: Criteria, criterion: Criterion, between: list[Level], area_db: float
) -> pd.DataFrame:
    """The table of a criterion's levels."""
    own = "derived" if study.derived else "specified"
    return pd.DataFrame(
        {
            "time_pct": float(level.time_pct),
            "level_dbw": float(level.level_dbw),
            "ref_bandwidth_khz": level.bandwidth_hz / 1e3,
            "level_dbw_mhz": in_mhz(level),
            "pfd_dbw_m2_mhz": in_mhz(level) - area_db,
            "basis": "interpolated" if level in between else own,
        }
        for level in sorted([*criterion.levels, *between], key=lambda level: -level.time_pct)
    )


def verdict_of(assessment: pd.DataFrame) -> Verdict:
    """The verdict of an assessment."""
    verdict = next(v for v in ("exceeded", "undecided", "met") if v in set(assessment["verdict"]))
    row = assessment[assessment["verdict"] == verdict].sort_values("margin_db").iloc[0]
    when = f"{quantity(row['time_pct'], 'time_pct')} of the time"
    if verdict == "undecided":
        return Verdict(f"Undecided: the distribution does not reach {when}", covers=("Verdict",))
    margin_db = None if np.isnan(row["margin_db"]) else float(row["margin_db"])
    words = f"{verdict.capitalize() if margin_db is None else judged(margin_db)} at {when}"
    return Verdict(words, "met" if verdict == "met" else "exceeded", margin_db, covers=("Verdict",))


def levels_chart(criterion: Criterion, interference: Distribution | None) -> Chart:
    """The chart of the criterion and the interference against time."""
    times = [level.time_pct for level in criterion.levels]
    levels = [in_mhz(level) for level in criterion.levels]
    series = [Series("Criterion", times, levels, "points", RED)]
    if criterion.interpolated:
        series.append(Series("Between its levels", times, levels, "dashed", RED))
    if interference:
        shown = np.unique(np.geomspace(1, len(interference.time_pct), 2000).round().astype(int)) - 1
        curve = interference.time_pct[shown], interference.level_db[shown]
        series.append(Series("Interference", *curve, color=BLUE))
    title = "Level against the time for which it is exceeded"
    return Chart(title, "time_pct", "level_dbw_mhz", tuple(series), log_x=True)
