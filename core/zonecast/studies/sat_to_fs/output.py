"""An assessment as layers, tables, charts and findings."""

from dataclasses import replace

import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import floats
from zonecast.base.notices import counted
from zonecast.geo.rings import line
from zonecast.orbits.constellation import is_geostationary
from zonecast.orbits.kepler import subsatellite_point
from zonecast.radio.decibels import from_db, to_db
from zonecast.scene.satellites.constellation import satellite_names
from zonecast.schema.colors import BLACK, BLUE, DIVERGING, GREY, ORANGE, RED
from zonecast.schema.columns import quantity
from zonecast.schema.findings import percent_words, position_words
from zonecast.schema.presentation import Chart, Series, Style, Symbol, graduated
from zonecast.schema.result import Output
from zonecast.schema.verdict import Verdict
from zonecast.sharing.constellation.azimuths import Sweep
from zonecast.sharing.constellation.setting import Setting
from zonecast.sharing.constellation.statistics import LEVELS_DB
from zonecast.studies.sat_to_fs.cases import Assessment
from zonecast.studies.sat_to_fs.criteria import MAX_FDP_PCT, criterion_name
from zonecast.studies.sat_to_fs.keys import SatToFs

_MOST_TRACKS, _TRACK_POINTS = 100, 721
_TOOLTIP = ("fdp_pct", "worst_month_fdp_pct", "peak_i_over_n_db", "margin_db")


def present(study: SatToFs, setting: Setting, assessment: Assessment) -> Output:
    """The output of `sat_to_fs`."""
    output = assessment.output
    limit_pct = study.max_fdp_pct or MAX_FDP_PCT[criterion_name(study)]
    exceedance = _exceedance(study, assessment)
    output.tables = {
        "checks": assessment.verdict.table,
        "fdp": assessment.fdp,
        "distribution": exceedance,
        **output.tables,
        "simulation": pd.DataFrame([{"purpose": k, **vars(v)} for k, v in setting.efforts.items()]),
    }
    charts = (
        [] if setting.still or exceedance.empty else [_exceedance_chart(assessment, exceedance)]
    )
    if sweep := assessment.sweep:
        columns = {"azimuth_deg": sweep.azimuth_deg, "fdp_pct": 100 * sweep.mean}
        output.tables["azimuths"] = pd.DataFrame(columns)
        charts.append(_azimuth_chart(sweep, None if study.is_analogue else limit_pct))
    if len(assessment.fdp) > 1:
        charts.append(_cases_chart(assessment, None if study.is_analogue else limit_pct))
    if assessment.performance:
        charts.append(_performance_chart(*assessment.performance))
    output.charts = charts
    _add_satellites(setting, output)
    output.styles |= _styles(output, limit_pct)
    output.findings = _findings(study, setting, assessment)
    margin_db = min(check.margin_db for check in assessment.verdict.checks)
    output.verdict = Verdict.of_findings(output.findings).judged_by(margin_db)
    if not study.is_analogue:
        output.resolved |= {"criterion": criterion_name(study), "max_fdp_pct": limit_pct}
    return output


def _findings(study: SatToFs, setting: Setting, assessment: Assessment) -> dict[str, str]:
    fdp, margin_db = assessment.fdp, min(check.margin_db for check in assessment.verdict.checks)
    worst = fdp.iloc[int(np.nanargmin(assessment.verdict.margin_db))]
    margin = quantity(round(abs(margin_db), 1), "margin_db")
    findings = {
        "Coordination": f"needed ({margin} over)"
        if margin_db < 0
        else f"not needed ({margin} to spare)"
    }
    if np.isinf(margin_db):
        findings["Coordination"] = "not needed (no interference)"
    if assessment.objectives:
        noise = quantity(worst["long_term_pw0p"], "noise_pw0p")
        findings["Noise"] = f"{noise} for {assessment.objectives[0].time_pct:g} % of a month"
        if "all_long_term_pw0p" in worst:
            every = quantity(worst["all_long_term_pw0p"], "noise_pw0p")
            findings["Noise"] += f"; {every} at all {study.hops + 1} stations"
    findings["FDP"] = percent_words(worst["fdp_pct"]) + " in the worst case" * (len(fdp) > 1)
    if np.isfinite(worst["worst_month_fdp_pct"]):
        months = (percent_words(worst[f"{which}_month_fdp_pct"]) for which in ("best", "worst"))
        anywhere = setting.repeat and not study.duration_days
        findings["By longitude of the tracks" if anywhere else "By month"] = " to ".join(months)
    if len(fdp) > 1:
        findings["Worst case"] = _name(worst)
        findings["Over a limit"] = f"{(fdp['margin_db'] < 0).sum():,} of {len(fdp):,}"
    if (
        assessment.sweep
        and study.azimuth_deg is None
        and np.ptp(assessment.sweep.mean) > 1e-6 * assessment.sweep.mean.max()
    ):
        findings["Worst azimuth"] = quantity(worst["azimuth_deg"], "azimuth_deg")
    if np.isfinite(worst["peak_i_over_n_db"]):
        findings["Peak I/N"] = quantity(round(fdp["peak_i_over_n_db"].max(), 1), "level_db")
    if pd.notna(worst.get("outage_pct")):
        alone, both = (percent_words(worst[n]) for n in ("fading_outage_pct", "outage_pct"))
        hop = "" if study.links else f", on a hop of {quantity(study.hop_km, 'hop_km')}"
        findings["BER above 10⁻³"] = f"{both} of the worst month, from {alone}{hop}"
    findings["Emission"] = (
        f"{counted(len(setting.satellites), 'satellite')}; {setting.emission.title}"
    )
    return findings


def _name(case: pd.Series) -> str:
    for kind in ("route", "link"):
        if pd.notna(case.get(kind)):
            return f"{kind} {case[kind]}"
    return position_words(case["lat"], case["lon"])


def _exceedance(study: SatToFs, assessment: Assessment) -> pd.DataFrame:
    """From the last level that is always exceeded, up to the peak."""
    worst = assessment.worst
    time_pct, month_pct = floats(worst.exceeded_pct[0]), floats(worst.worst_month_pct[0])
    first = max(1, int((time_pct >= 100).sum()) - 1)
    table = pd.DataFrame(
        {"i_over_n_db": LEVELS_DB, "time_pct": time_pct, "worst_month_pct": month_pct}
    )
    if assessment.objectives:
        table.insert(1, "noise_pw0p", study.thermal_noise_pw0p * from_db(LEVELS_DB))
    return table[first : int((month_pct > 0).sum())].reset_index(drop=True)


def _exceedance_chart(assessment: Assessment, table: pd.DataFrame) -> Chart:
    x = "noise_pw0p" if assessment.objectives else "i_over_n_db"
    series = [
        Series("All the time", table[x], table["time_pct"].where(table["time_pct"] > 0), color=BLUE)
    ]
    if not table["time_pct"].equals(table["worst_month_pct"]):
        series.append(Series("Worst month", table[x], table["worst_month_pct"], "dashed", ORANGE))
    if assessment.objectives:
        levels, times_pct = floats(assessment.objectives).T
        series.append(Series("Objectives", levels, times_pct, "points", RED))
    title = "Time for which the interference is exceeded"
    return Chart(title, x, "time_pct", tuple(series), log_x=x == "noise_pw0p", log_y=True)


def _azimuth_chart(sweep: Sweep, limit_pct: float | None) -> Chart:
    series = [Series("Scan", sweep.azimuth_deg, 100 * sweep.mean, color=BLUE)]
    if len(sweep.formula_deg):
        at_formula = [100 * sweep.toward(each) for each in sweep.formula_deg]
        series.append(Series("S.1257's formula", sweep.formula_deg, at_formula, "points", BLACK))
    if limit_pct:
        series.append(Series("Limit", [0, 360], [limit_pct] * 2, "dashed", RED))
    steep = bool(sweep.mean.min() > 0 and to_db(sweep.mean.max() / sweep.mean.min()) > 20)
    return Chart("FDP against azimuth", "azimuth_deg", "fdp_pct", tuple(series), log_y=steep)


def _cases_chart(assessment: Assessment, limit_pct: float | None) -> Chart:
    fdp = assessment.fdp
    if assessment.sweep:
        title, x, xs, ys = "FDP against latitude", "lat", floats(fdp["lat"]), floats(fdp["fdp_pct"])
    else:
        title = "Cases with at least this FDP"
        x = "share_pct"
        ys = -np.sort(-floats(fdp["fdp_pct"]))
        xs = 100 * np.arange(1, len(ys) + 1) / len(ys)
    series = [Series("FDP", xs, ys, "line" if len(xs) > 20 else "points", BLUE)]
    if limit_pct:
        series.append(Series("Limit", xs[[0, -1]], [limit_pct] * 2, "dashed", RED))
    return Chart(title, x, "fdp_pct", tuple(series), log_y=bool(ys.max() > 100 * ys.min() > 0))


def _add_satellites(setting: Setting, output: Output) -> None:
    satellites, names = setting.satellites, satellite_names(setting.satellites)
    lone = "links" not in output.layers and not output.rasters  # one point is no map
    if is_geostationary(satellites):
        lat, lon = subsatellite_point(satellites.positions_km(0.0))
        points = shapely.points(lon, lat)
        columns = {"satellite": names, "sat_lon": lon.round(6), "geometry": points}
        output.layers["satellites"] = pd.DataFrame(columns)
        output.styles["satellites"] = Style(
            "GSO satellites", (Symbol("GSO satellite", GREY, radius=4),), frames=lone
        )
        return
    shown = np.unique(np.linspace(0, len(names) - 1, _MOST_TRACKS).round().astype(int))
    some = type(satellites)(**{k: np.asarray(v)[shown] for k, v in vars(satellites).items()})
    times_s = np.linspace(0, np.median(some.period_s), _TRACK_POINTS)
    lat, lon = subsatellite_point(some.positions_km(times_s))
    tracks = {
        n: line(*track)
        for n, *track in zip(shown, lat.T, lon.T, strict=True)
        if np.isfinite(track).all()
    }
    columns = {"satellite": [names[n] for n in tracks], "geometry": list(tracks.values())}
    output.layers["tracks"] = pd.DataFrame(columns)
    symbol = Symbol("Ground track", GREY, width=0.7)
    output.styles["tracks"] = Style("Ground tracks", (symbol,), visible=lone, frames=lone)


def _styles(output: Output, limit_pct: float) -> dict[str, Style]:
    """Blues are within the limit, and reds beyond it."""
    breaks_pct = [limit_pct * share for share in (0.1, 0.4, 1, 2, 10)]
    classes = graduated(breaks_pct, DIVERGING[::-1], width=3)
    styles = {
        name: Style(f"{name.title()}: FDP (%)", classes, "fdp_pct", tooltip=(first, *_TOOLTIP))
        for name, first in (("links", "link"), ("stations", "azimuth_deg"))
        if name in output.layers
    }
    if len(output.layers.get("stations", ())) == 1:
        styles["stations"] = replace(styles["stations"], label="name")
    return styles | {name: Style("FDP (%)", classes) for name in output.rasters}


def _performance_chart(name: pd.Series, table: pd.DataFrame) -> Chart:
    series = (
        Series("Fading alone", table["time_pct"], table["c_over_n_db"], "dashed", GREY),
        Series("With the satellites", table["time_pct"], table["c_over_n_plus_i_db"], color=RED),
    )
    title = f"C/(N+I) in the worst month: {name.dropna().iloc[-1]}"
    return Chart(title, "time_pct", "c_over_n_plus_i_db", series, log_x=True)
