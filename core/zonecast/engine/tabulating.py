"""The outputs of one study's runs as the layers and tables of a Result."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, get_args

import geopandas as gpd
import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from zonecast.base.notices import Notice, Notices, Rejection, Topic
from zonecast.schema.columns import passed_names
from zonecast.schema.combining import stack
from zonecast.schema.result import Output, Result, Run, rasters_of


@dataclass
class Finished:
    """One run, with the cells of its row that only pass through."""

    run: Run
    output: Output
    extra: dict[str, Any]
    rejected: list[Rejection]


def tabulate(finished: Sequence[Finished], kind: str, name: str, general: Notices) -> Result:
    """Stack the outputs of one study's runs into a Result.

    `general` holds the notices of what happened outside any one run.
    """
    runs = [item.run for item in finished]
    result = Result(runs=runs, rasters=rasters_of(runs), rows_not_run=len(general.rejected))
    for layer in _names(item.output.layers for item in finished):
        frame = _stack([(f, f.output.layers[layer]) for f in finished if layer in f.output.layers])
        geometry = gpd.GeoSeries(np.asarray(frame.pop("geometry"), dtype=object), crs=4326)
        result.layers[layer] = GeoDataFrame(frame, geometry=geometry)
    for table in _names(item.output.tables for item in finished):
        parts = [(f, f.output.tables[table]) for f in finished if table in f.output.tables]
        result.tables[table] = _stack(parts)

    rejected = [(kind, name, *row) for row in general.rejected]
    rejected += [(kind, item.run.name, *row) for item in finished for row in item.rejected]
    if rejected:
        frame = pd.DataFrame(rejected, columns=["kind", "name", *Rejection._fields])
        result.tables["rejected"] = frame.astype({"row": "Int64"})
    result.warnings += general.warnings
    result.warnings += [
        Notice(notice.level, notice.code, notice.message, [run.name])
        for run in runs
        for notice in run.warnings
    ]
    topics = [general.topics, *(run.topics for run in runs)]
    for topic in get_args(Topic):
        setattr(result, topic, _names(each.get(topic, ()) for each in topics))
    return result


def _names(collections: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(name for names in collections for name in names))


def _stack(parts: Sequence[tuple[Finished, Any]]) -> pd.DataFrame:
    """One frame, led by each row's kind and name and ended by what passed through from `rows`."""
    filled = [part for _, part in parts if _length(part)] or [parts[0][1]]
    frame = pd.DataFrame(stack([*_frames(filled)]))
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
