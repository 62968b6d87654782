"""A study run over the values of a key: its settings, and its table and chart."""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import pandas as pd

from zonecast.base.errors import InputError, did_you_mean
from zonecast.engine.figures import affected, main_figures
from zonecast.schema.columns import plain_label, quantity
from zonecast.schema.declaration import Key
from zonecast.schema.notation import split_list
from zonecast.schema.presentation import Chart, Series
from zonecast.schema.result import Result
from zonecast.schema.source import Source
from zonecast.schema.study import Study

MAX_SETTINGS = 1000
_NOT_SWEPT = ("name", "rows", "columns", "sweep")
_MOST_SERIES = 8
Setting = dict[str, Any]


def settings(model: type[Study], sweep: Mapping[str, Any], folder: Any) -> list[Setting]:
    """Every combination of the swept keys' values, checked."""
    keys = {name: key for name, key in model.declared().items() if name not in _NOT_SWEPT}
    values = {}
    for typed, given in sweep.items():
        if (name := typed.replace("-", "_")) not in keys:
            problem = f"{model.kind} has no key {name} to sweep.{did_you_mean(name, keys)}"
            raise InputError(problem, "sweep", code="unknown_key")
        if not (items := _items(keys[name], given)):
            raise InputError(f"{name} has no values.", "sweep", code="bad_value")
        try:
            values[name] = [keys[name].parse(item, (folder,)) for item in items]
        except (ValueError, OverflowError) as error:
            raise InputError(str(error), f"sweep of {name}", code="bad_value") from None
    if (count := math.prod(map(len, values.values()))) > MAX_SETTINGS:
        problem = f"it has {count:,} combinations, and the limit is {MAX_SETTINGS:,}. Use rows."
        raise InputError(problem, "sweep", code="limit")
    return [dict(zip(values, each, strict=True)) for each in product(*values.values())]


def _items(key: Key, given: Any) -> list[Any]:
    items = split_list(given) if isinstance(given, str) else given
    if not isinstance(items, list):
        return [items]
    if key.length and any(isinstance(item, int | float) for item in items):
        problem = f"each value of {key.name} is a list of {key.length}, as in [[1, 2], [3, 4]]."
        raise InputError(problem, "sweep", code="bad_value")
    return items


def in_words(key: Key, value: Any) -> str:
    """A key's value as part of a run's name: "Diameter 9 m"."""
    return f"{plain_label(key.name)} {_shown(key.name, value)}"


def _shown(name: str, value: Any) -> str:
    if isinstance(value, Source):
        return value.label
    # In full, since two values that round alike would give one name.
    items = value if isinstance(value, list) else [value]
    texts = [f"{v:.8g}".replace("-", "−") if isinstance(v, float) else v for v in items]
    return quantity(texts[0] if len(texts) == 1 else "–".join(map(str, texts)), name)


def add_sweep(result: Result, swept: Mapping[str, tuple[str, Setting]]) -> None:
    """Give one study's result its table `sweep` and its chart.

    `swept` holds, by run, the name that it would have without the sweep, and its setting.
    """
    figures, rows = main_figures(result), []
    for run in result.runs:
        setting = {name: _cell(name, value) for name, value in swept[run.name][1].items()}
        own = {k: v for k, v in figures[run.kind, run.name].items() if k not in setting}
        row = {"kind": run.kind, "name": run.name} | setting | own
        if "administrations" in result.tables:
            row["affected"] = ", ".join(affected(result, run))
        if run.verdict and run.verdict.margin_db is not None:
            row["verdict"] = "undecided" if run.verdict.state == "neither" else run.verdict.state
        rows.append(row | {"limits": " ".join(run.verdict.limits) if run.verdict else ""})
    result.tables["sweep"] = table = pd.DataFrame(rows)
    first = result.runs[0]
    keys = list(swept[first.name][1])
    shown = [name for each in figures.values() for name in each if name not in keys]
    if shown:
        result.charts.append(_chart(table, keys, shown[0], [swept[n][0] for n in table["name"]]))


def _cell(name: str, value: Any) -> Any:
    return _shown(name, value) if isinstance(value, Source | list) else value


def _chart(table: pd.DataFrame, keys: Sequence[str], figure: str, owners: Sequence[str]) -> Chart:
    x, title = keys[0], f"{plain_label(figure)} against {plain_label(keys[0]).lower()}"
    table = table.assign(**{figure: table[figure].where(table[figure].abs() < math.inf)})
    if table[x].dtype.kind not in "fi":
        bars = Series(plain_label(figure), list(table["name"]), table[figure].to_numpy(), "bars")
        return Chart(title, x, figure, (bars,), wide=True)
    labels = [
        ", ".join([owner] * (len({*owners}) > 1) + [_shown(key, row[key]) for key in keys[1:]])
        for owner, (_, row) in zip(owners, table.iterrows(), strict=True)
    ]
    lines = table.assign(label=labels).sort_values(x).groupby("label", sort=False)
    series = [
        Series(str(label) or plain_label(figure), line[x].to_numpy(), line[figure].to_numpy())
        for label, line in lines
    ]
    if len(series) > _MOST_SERIES:
        title += f": the first {_MOST_SERIES} of {len(series):,}"
    wide_range = table[x].min() > 0 and table[x].max() >= 100 * table[x].min()
    return Chart(title, x, figure, tuple(series[:_MOST_SERIES]), log_x=bool(wide_range))
