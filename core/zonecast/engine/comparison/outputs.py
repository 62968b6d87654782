"""Changes in the rest of a run's outputs: margins by name, and any figure at all."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import shapely

from zonecast.engine.comparison.changes import Change, Side, margin_change
from zonecast.schema.result import SOURCE_INDEX

# The tables whose rows have a margin, each with its topic and the columns that name a row.
_JUDGED = {
    "emissions": ("emission", ["emission"]),
    "conflicts": ("conflict", ["link", "station"]),
    "countries": ("country", ["country"]),
    "points": ("point", ["point"]),
}
_NO_FIGURES = ("row", "link_number", SOURCE_INDEX)


def of_margins(before: Side, after: Side) -> Iterator[Change]:
    """Emissions, conflicts, countries and points that are new, gone, newly failing or now clear."""
    for table, (topic, names) in _JUDGED.items():
        earlier, later = (_margins_db(side.rows(table), names) for side in (before, after))
        for item in dict.fromkeys([*later, *earlier]):
            if change := margin_change(topic, item, earlier.get(item), later.get(item)):
                yield change


def _margins_db(rows: pd.DataFrame, names: list[str]) -> dict[str, float]:
    if rows.empty or not {*names, "margin_db"} <= set(rows):
        return {}
    items = rows[names].astype(str).agg(" with ".join, axis=1)
    least_db = rows["margin_db"].astype(float).fillna(math.inf).groupby(items, sort=False).min()
    return {str(item): float(margin_db) for item, margin_db in least_db.items()}


def of_outputs(before: Side, after: Side) -> Iterator[Change]:
    """Each table, layer and raster whose figures differ, so that no change passes for none."""
    for layer, held in ((False, "tables"), (True, "layers")):
        for name in getattr(before.result, held).keys() & getattr(after.result, held).keys():
            earlier, later = before.rows(name, layer), after.rows(name, layer)
            if len(earlier) != len(later) or _differ(_figures(earlier), _figures(later)):
                yield Change("output", name, "changed", len(earlier), len(later), "rows")
    for name in before.run.rasters.keys() & after.run.rasters.keys():
        if _differ(*({name: side.run.rasters[name].values} for side in (before, after))):
            yield Change("output", name, "changed")


def _figures(rows: pd.DataFrame) -> dict[Any, Any]:
    """Each column's numbers in order of size, since the order of the rows means nothing."""
    numbers = rows.select_dtypes("number").drop(columns=[*_NO_FIGURES], errors="ignore")
    columns = {name: values.to_numpy(float, na_value=np.nan) for name, values in numbers.items()}
    if "geometry" in rows:
        columns |= dict(enumerate(shapely.bounds(rows["geometry"].to_numpy()).T))
    return {name: np.sort(values) for name, values in columns.items()}


def _differ(first: dict[Any, Any], second: dict[Any, Any]) -> bool:
    return any(
        first[name].shape != second[name].shape
        or not np.allclose(first[name], second[name], rtol=1e-6, atol=1e-4, equal_nan=True)
        for name in first.keys() & second.keys()
    )
