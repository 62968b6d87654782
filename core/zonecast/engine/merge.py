"""Finished runs to one Result."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, get_args

import geopandas as gpd
import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from zonecast.base.notices import Notices, Rejection, Topic, counted, listing
from zonecast.engine.result import Result
from zonecast.schema.columns import passed_names
from zonecast.schema.result import Output, Run, rasters_of


@dataclass
class Finished:
    run: Run
    output: Output
    extra: dict[str, Any]
    rejected: list[Rejection]


def merge(
    finished: Sequence[Finished], general: Sequence[tuple[str, str, Notices]], title: str
) -> Result:
    """`general` holds the kind, name and notices of what happened outside any one run."""
    runs = [item.run for item in finished]
    result = Result(title=title, runs=runs, rasters=rasters_of(runs))
    for name in _names(item.output.layers for item in finished):
        result.layers[name] = merged_layer(finished, name)
    for name in _names(item.output.tables for item in finished):
        result.tables[name] = merged_table(finished, name)

    rejected = [(kind, name, *row) for kind, name, found in general for row in found.rejected]
    rejected += [(item.run.kind, item.run.name, *row) for item in finished for row in item.rejected]
    if rejected:
        table = pd.DataFrame(rejected, columns=["kind", "name", *Rejection._fields])
        table = table.drop_duplicates(["kind", *Rejection._fields], ignore_index=True)
        result.tables["rejected"] = table.astype({"row": "Int64"})
        result.warnings.append(
            f"Incomplete: {counted(len(table), 'row')} of the input could not be used. See the "
            f"rejected table. The first: {table['reason'].iloc[0]}"
        )
    result.warnings += dict.fromkeys(text for _, _, found in general for text in found.warnings)
    result.warnings += _run_warnings(runs)
    told = [*(found.told for _, _, found in general), *(run.told for run in runs)]
    for topic in get_args(Topic):
        setattr(result, topic, _names(each.get(topic, ()) for each in told))
    return result


def _names(collections: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(name for names in collections for name in names))


def merged_layer(finished: Sequence[Finished], name: str) -> GeoDataFrame:
    frame = _stack([(f, f.output.layers[name]) for f in finished if name in f.output.layers])
    geometry = gpd.GeoSeries(np.asarray(frame.pop("geometry"), dtype=object), crs=4326)
    return GeoDataFrame(frame, geometry=geometry)


def merged_table(finished: Sequence[Finished], name: str) -> pd.DataFrame:
    return _stack([(f, f.output.tables[name]) for f in finished if name in f.output.tables])


def _stack(parts: Sequence[tuple[Finished, Any]]) -> pd.DataFrame:
    """One frame, led by each row's kind and name and ended by what passed through from `rows`."""
    # An empty frame's columns have no real types, and would spoil those of the others.
    filled = [part for _, part in parts if _length(part)] or [parts[0][1]]
    frame = pd.DataFrame(pd.concat(_frames(filled), ignore_index=True))
    for column in frame.columns[frame.dtypes == "object"]:
        if pd.api.types.infer_dtype(frame[column]) == "boolean":
            frame[column] = frame[column].astype("boolean")
    owner = np.repeat(np.arange(len(parts)), [_length(part) for _, part in parts])
    stamps = pd.DataFrame([{"kind": item.run.kind, "name": item.run.name} for item, _ in parts])
    extra = pd.DataFrame([item.extra for item, _ in parts])
    extra = extra.rename(columns=passed_names(extra.columns, frame.columns))
    stamps, extra = (side.take(owner).reset_index(drop=True) for side in (stamps, extra))
    return pd.concat([stamps, frame, extra], axis=1)


def _length(part: Any) -> int:
    return len(next(iter(part.values())) if isinstance(part, dict) else part)


def _frames(parts: Sequence[Any]) -> Iterator[pd.DataFrame]:
    """Dicts of the same columns, one after another, become one frame."""
    for names, alike in groupby(parts, _dict_columns):
        group = list(alike)
        if names:
            yield pd.DataFrame({n: _joined([part[n] for part in group]) for n in names})
        else:
            yield from group


def _dict_columns(part: Any) -> tuple[str, ...]:
    return tuple(part) if isinstance(part, dict) else ()


def _joined(columns: list[Any]) -> Any:
    # Lists stay lists, since numpy would turn a blank among words into the word "nan".
    lists = isinstance(columns[0], list)
    return [cell for column in columns for cell in column] if lists else np.concatenate(columns)


def _run_warnings(runs: Sequence[Run]) -> list[str]:
    """Each warning once, led by the names of the runs that it concerns."""
    names: dict[str, list[str]] = defaultdict(list)
    for run in runs:
        for text in run.warnings:
            names[text].append(run.name)
    if len(runs) == 1:
        return list(names)
    return [f"{listing(which, 3)}: {text}" for text, which in names.items()]
