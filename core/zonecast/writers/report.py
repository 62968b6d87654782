"""The report: one printable page with findings, assumptions, maps, plots, tables and inputs."""

import os
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any, get_args

import jinja2
import pandas as pd

from zonecast.base.notices import Level
from zonecast.base.version import __version__
from zonecast.schema.columns import quantity
from zonecast.schema.overview import folded, line, unsaid, worst_first
from zonecast.schema.result import Result, Run
from zonecast.writers.basemap import map_credit
from zonecast.writers.cjk import web_font
from zonecast.writers.figures import chart_url
from zonecast.writers.mapfigure import Picture, map_url
from zonecast.writers.report_tables import Grid, grid

_MOST_RUNS = 30  # that are all shown in full
_SAMPLE_RUNS = 6  # shown in full, of more; all are in the summary and the CSV files
_MOST_SUMMARY_ROWS = 2000
_MOST_READINGS = 3


def report_html(result: Result) -> str:
    """The report as one HTML page."""
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    template = (files("zonecast.writers") / "assets" / "report.html").read_text("utf-8")
    rejected = result.tables.get("rejected")
    ranked, notices = (
        worst_first(result.runs),
        folded(result.warnings) if result.runs[1:] else unsaid(result),
    )
    in_full = ranked if len(result.runs) <= _MOST_RUNS else ranked[:_SAMPLE_RUNS]
    page = environment.from_string(template).render(
        title=result.title or "Zonecast",
        version=__version__,
        verdict=result.verdict,
        incomplete=result.incomplete,
        map=_map(result),
        credits=result.credits,
        readings=[_without_folders(text, result) for text in result.readings[:_MOST_READINGS]],
        more_readings=max(0, len(result.readings) - _MOST_READINGS),
        notices={
            level: [line(n, len(result.runs)) for n in notices if n.level == level]
            for level in get_args(Level)
        },
        sweep=_sweep(result),
        sweep_charts=[(chart, chart_url(chart)) for chart in result.charts],
        summaries=_summaries(ranked) if len(result.runs) > 1 else [],
        sections=[_section(run, result) for run in in_full],
        pages=[
            (page, [grid(title, pd.DataFrame(table)) for title, table in page.tables.items()])
            for run in result.runs
            for page in run.exports.get("report_pages", ())
        ],
        more_runs=len(result.runs) - len(in_full),
        has_sheets=any("pdf" in run.exports for run in result.runs),
        rejected=None if rejected is None else grid("Rejected rows", rejected[["reason"]]),
        files=[(Path(path).name, digest) for path, digest in list(result.input_files.items())[:40]],
    )
    return page.replace("</style>", f"{web_font(page)}</style>", 1)


def _map(result: Result) -> dict[str, Any] | None:
    picture = Picture.of(result)
    if not (picture.layers or picture.rasters):
        return None
    credit = " · ".join([map_credit(picture.borders), *result.credits])
    return {"url": map_url(picture), "legend": picture.legend, "credit": credit}


def _without_folders(text: str, result: Result) -> str:
    for folder in sorted({Path(path).parent for path in result.input_files}, reverse=True):
        text = text.replace(f"{folder}{os.sep}", "") if folder.name else text
    return text


def _sweep(result: Result) -> Grid | None:
    if (table := result.tables.get("sweep")) is None:
        return None
    return grid("Main figures", table.drop(columns=["kind", "limits"]), _MOST_SUMMARY_ROWS)


def _summaries(runs: list[Run]) -> list[Grid]:
    grids = []
    for title in dict.fromkeys(run.title for run in runs):
        own = [(run, run.verdict) for run in runs if run.title == title and run.verdict]
        rows = [{"Name": run.name, "Verdict": str(verdict)} for run, verdict in own]
        if rows:
            summary = grid(title, pd.DataFrame(rows), _MOST_SUMMARY_ROWS)
            grids.append(replace(summary, failing={n for n, (r, _) in enumerate(own) if r.fails}))
    return grids


def _own_rows(frame: Any, run: Run) -> Any:
    return frame[(frame["kind"] == run.kind) & (frame["name"] == run.name)]


def _section(run: Run, result: Result) -> dict[str, Any]:
    grids = []
    for name, title in run.tables.items():
        frame = result.tables.get(name, result.layers.get(name))
        if frame is not None:
            hidden = ["kind", "name", "geometry", *run.passed]
            if len(rows := _own_rows(frame, run).drop(columns=hidden, errors="ignore")):
                grids.append(grid(title, pd.DataFrame(rows).dropna(axis=1, how="all")))
    if working := run.exports.get("working"):
        title, headings, rows = working.as_text()
        numeric = [heading == "Value" for heading in headings]
        grids.append(Grid(title, [*headings], numeric, [[*row] for row in rows]))
    layers = {name: frame for name, frame in result.layers.items() if name in run.styles}
    alone = replace(result, layers=layers, rasters=run.rasters, runs=[run])
    return {
        "run": run,
        "map": _map(alone) if len(result.runs) > 1 else None,
        "charts": [(chart, chart_url(chart)) for chart in run.charts],
        "grids": grids,
        "inputs": [
            (label, key, _input(key, run.inputs[key], key in run.given), key in run.given)
            for key, label in run.labels.items()
            if key != "name"
        ],
    }


def _input(key: str, value: Any, given: bool) -> str:
    """What the user typed, to the last digit that matters, and without their folders."""
    if isinstance(value, str) and Path(value).is_absolute():
        value = Path(value).name
    text = quantity(
        f"{value:.{10 if given else 5}g}".replace("-", "−") if isinstance(value, float) else value,
        key,
    )
    return text if len(text) < 300 else f"{text[:300]}…"
