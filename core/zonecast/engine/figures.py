"""The few numbers that sum up each run, for a sweep and for a comparison."""

import pandas as pd

from zonecast.schema.result import Result, Run
from zonecast.studies import KINDS, declaration

RunId = tuple[str, str]  # kind and name
_LEAST_IS_WORST = ("margin", "loss_db", "separation_deg")


def main_figures(result: Result) -> dict[RunId, dict[str, float]]:
    """Each run's figures by column, as its study declares them. Of several rows, the worst."""
    figures: dict[RunId, dict[str, float]] = {(run.kind, run.name): {} for run in result.runs}
    for kind in {run.kind for run in result.runs} & {*KINDS}:
        for figure in declaration(kind).figures:
            product, column = figure.split(".")
            frame = result.tables.get(product, result.layers.get(product))
            if frame is None or column not in frame:
                continue
            own = frame[frame["kind"] == kind]
            by_run = pd.to_numeric(own[column], errors="coerce").groupby(own["name"].astype(str))
            least = any(word in column for word in _LEAST_IS_WORST)
            for name, value in (by_run.min() if least else by_run.max()).dropna().items():
                figures.setdefault((kind, str(name)), {})[column] = float(value)
    for run in result.runs:
        if run.verdict and run.verdict.margin_db is not None:
            own_figures = figures[run.kind, run.name]
            figures[run.kind, run.name] = {"margin_db": run.verdict.margin_db} | own_figures
    return figures


def rows_of(result: Result, run: Run, product: str, layer: bool = False) -> pd.DataFrame:
    """One run's rows of a table or a layer. It is empty if there is none."""
    frame = (result.layers if layer else result.tables).get(product)
    if frame is None or "kind" not in frame:
        return pd.DataFrame()
    own: pd.DataFrame = frame[(frame["kind"] == run.kind) & (frame["name"].astype(str) == run.name)]
    return own


def affected(result: Result, run: Run) -> list[str]:
    """The symbols of the administrations that a run's contours reach."""
    listed = rows_of(result, run, "administrations")
    if "status" not in listed:
        return []
    return sorted({*listed["administration"][listed["status"] == "affected"].astype(str)})
