"""The report: one printable page with findings, assumptions, plots, tables and inputs."""

import re
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import pandas as pd

from zonecast.base.version import __version__
from zonecast.schema.columns import display, label, plain_label, quantity
from zonecast.schema.presentation import Symbol
from zonecast.schema.result import Result, Run
from zonecast.schema.units import find_unit
from zonecast.writers.drawing import Drawing, RasterDrawing, drawings, raster_drawings
from zonecast.writers.figures import chart_url, map_url

_MOST_RUNS = 12  # shown in full; all are in the summary and the CSV files
_MOST_SUMMARY_ROWS = 2000
_MOST_ROWS = 400
_MOST_WARNINGS = 100
_MOST_COLUMNS_IN_ONE_ROW = 4  # a wider single row reads better as a list


@dataclass
class _Grid:
    title: str
    headings: list[str]
    numeric: list[bool]
    rows: list[list[str]]
    left_out: int = 0
    parts: dict[int, str] = field(default_factory=dict)  # headings, by the row that they precede


class _Key(NamedTuple):
    title: str
    shape: str
    symbols: tuple[Symbol, ...]


def report_html(result: Result) -> str:
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    template = (files("zonecast.writers") / "assets" / "report.html").read_text("utf-8")
    layers, rasters = drawings(result), raster_drawings(result)
    rejected = result.tables.get("rejected")
    return environment.from_string(template).render(
        title=result.title or "Zonecast",
        version=__version__,
        incomplete=result.incomplete,
        map=map_url(layers, rasters) if layers or rasters else None,
        legend=_legend(layers, rasters),
        warnings=result.warnings[:_MOST_WARNINGS],
        more_warnings=max(0, len(result.warnings) - _MOST_WARNINGS),
        summaries=_summaries(result.runs) if len(result.runs) > 1 else [],
        sections=[_section(run, result) for run in result.runs[:_MOST_RUNS]],
        more_runs=max(0, len(result.runs) - _MOST_RUNS),
        rejected=None if rejected is None else _grid("Rejected rows", rejected[["reason"]]),
        files=[(Path(path).name, digest) for path, digest in list(result.input_files.items())[:40]],
    )


def _legend(layers: list[Drawing], rasters: list[RasterDrawing]) -> list[_Key]:
    keys = [_Key(r.title, "cell", r.style.symbols) for r in rasters if r.style.visible]
    for drawing in (drawing for drawing in reversed(layers) if drawing.style.visible):
        used = set(drawing.symbol.tolist())
        symbols = tuple(s for i, s in enumerate(drawing.style.symbols) if s.ranged or i in used)
        title = drawing.style.title if len(symbols) > 1 or symbols[0].ranged else ""
        keys.append(_Key(title, ("point", "line", "area")[drawing.dimension], symbols))
    return list(dict.fromkeys(keys))


def _summaries(runs: list[Run]) -> list[_Grid]:
    grids = []
    for title in dict.fromkeys(run.title for run in runs):
        rows = [
            {"Name": r.name} | dict(list(r.findings.items())[:3]) for r in runs if r.title == title
        ]
        grids.append(_grid(title, pd.DataFrame(rows), _MOST_SUMMARY_ROWS))
    return grids


def _section(run: Run, result: Result) -> dict[str, Any]:
    grids = []
    for name, title in run.tables.items():
        frame = result.tables.get(name, result.layers.get(name))
        if frame is not None:
            rows = frame[(frame["kind"] == run.kind) & (frame["name"] == run.name)]
            rows = rows.drop(columns=["kind", "name", "geometry", *run.passed], errors="ignore")
            if len(rows):
                grids.append(_grid(title, pd.DataFrame(rows).dropna(axis=1, how="all")))
    return {
        "run": run,
        "charts": [(chart, chart_url(chart)) for chart in run.charts],
        "grids": grids,
        "inputs": [
            (plain_label(key), key, _input(key, value, key in run.given), key in run.given)
            for key, value in run.inputs.items()
            if value is not None and key != "name"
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


def _grid(title: str, frame: pd.DataFrame, most: int = _MOST_ROWS) -> _Grid:
    left_out, frame = max(0, len(frame) - most), frame.head(most).rename(columns=str)
    cells = {name: _cells(frame, name) for name in frame.columns}
    if len(frame) == 1 and len(cells) > _MOST_COLUMNS_IN_ONE_ROW:
        return _Grid(title, [], [False, False], [[label(c), v[0]] for c, v in cells.items()])
    # A table of working, line by line, shows each of its parts as a heading.
    parts = cells.pop("part") if {"part", "step"} <= cells.keys() else []
    headed = {i: part for i, part in enumerate(parts) if part and (not i or part != parts[i - 1])}
    numeric = [frame[name].dtype.kind in "iuf" for name in cells]
    rows = [list(row) for row in zip(*cells.values(), strict=True)]
    return _Grid(title, [label(name) for name in cells], numeric, rows, left_out, headed)


def _cells(frame: pd.DataFrame, name: str) -> list[str]:
    if name == "value" and "unit" in frame:
        units = ("db" if "dB" in unit else find_unit(unit) for unit in frame["unit"].fillna(""))
        pairs = zip(frame[name], units, strict=True)
        return [display(value, f"value_{unit}", aligned=unit == "db") for value, unit in pairs]
    texts = [display(value, name, aligned=True) for value in frame[name]]
    while frame[name].dtype.kind == "f" and {
        re.search(r"\.\d*0$|\.$", t) is None for t in texts if t
    } == {False}:
        texts = [text[:-1] for text in texts]
    return texts
