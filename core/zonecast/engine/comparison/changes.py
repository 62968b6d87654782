"""One row of the table `changes`, and the changes of a run's inputs, figures and distances."""

import math
from collections.abc import Iterator, Mapping
from pathlib import PureWindowsPath
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, floats
from zonecast.engine.figures import affected, rows_of
from zonecast.geo.geodesy import interpolate_round
from zonecast.schema.columns import display, unit_symbol
from zonecast.schema.result import Result, Run
from zonecast.studies import KINDS, declaration

SAME_WITHIN = 0.05  # dB or km, which is less than any page shows
_NOT_INPUTS = ("name", "rows", "sweep")


class Change(NamedTuple):
    topic: str  # what kind of thing the item is, such as input, distance or link
    item: str
    change: str
    before: Any = None
    after: Any = None
    unit: str = ""


class Side(NamedTuple):
    """One run, and the result that holds it."""

    result: Result
    run: Run

    def rows(self, product: str, layer: bool = False) -> pd.DataFrame:
        return rows_of(self.result, self.run, product, layer)


def direction(before: float, after: float) -> str:
    """The word for a number that has moved."""
    return "increased" if after > before else "decreased"


def margin_change(
    topic: str, item: str, before_db: float | None, after_db: float | None
) -> Change | None:
    """How a margin has changed. It is None for a thing that is absent, or else may be infinite."""
    if before_db is None or after_db is None:
        change = "new" if before_db is None else "gone"
    elif (before_db < 0) != (after_db < 0):
        change = "newly failing" if after_db < 0 else "now clear"
    elif abs(after_db - before_db) >= SAME_WITHIN:  # False if both are infinite
        change = f"margin {direction(before_db, after_db)}"
    else:
        return None
    before, after = (None if each == math.inf else each for each in (before_db, after_db))
    return Change(topic, item, change, before, after, "dB")


def of_files(before: Result, after: Result) -> Iterator[Change]:
    """Input files whose content differs. They are known by name, since folders move."""
    earlier, later = (_digests(result) for result in (before, after))
    for name in sorted(earlier.keys() & later.keys()):
        if earlier[name] != later[name]:
            yield Change("file", name, "changed", earlier[name], later[name])


def _digests(result: Result) -> dict[str, str]:
    found: dict[str, list[str]] = {}
    for path, digest in result.input_files.items():
        found.setdefault(PureWindowsPath(path).name, []).extend([digest[:12]] if digest else [])
    return {name: " ".join(sorted(digests)) for name, digests in found.items() if digests}


def of_inputs(before: Run, after: Run) -> Iterator[Change]:
    """Keys that either run was given, and defaults that differ between releases."""
    keys = declaration(after.kind).declared() if after.kind in KINDS else {}
    shared = before.inputs.keys() & after.inputs.keys()
    for name in dict.fromkeys([*after.inputs, *before.inputs]):
        values: list[Any] = [run.inputs.get(name) for run in (before, after)]
        if name in keys:
            values = [PureWindowsPath(v).name if keys[name].names_a_file(v) else v for v in values]
        given = name in before.given or name in after.given
        if name in _NOT_INPUTS or not (given or (name in shared and None not in values)):
            continue
        if not _same(*values):
            shown = [_cell(name, value) for value in values]
            change = "set" if values[0] is None else "removed" if values[1] is None else "changed"
            yield Change("input", name, change, shown[0], shown[1], unit_symbol(name))


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, float | int) and isinstance(second, float | int):
        return math.isclose(first, second, rel_tol=1e-9) or (first != first and second != second)
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(_same, first, second))
    if isinstance(first, dict) and isinstance(second, dict):
        filled = [{k for k, v in each.items() if v is not None} for each in (first, second)]
        return filled[0] == filled[1] and all(_same(first[k], second[k]) for k in filled[0])
    return str(first) == str(second)


def _cell(name: str, value: Any) -> Any:
    if isinstance(value, list | tuple) and any(isinstance(item, dict) for item in value):
        return f"a table of {len(value):,}"
    return display(value, name) if isinstance(value, list | tuple | dict | bool) else value


def of_figures(before: Mapping[str, float], after: Mapping[str, float]) -> Iterator[Change]:
    """The main figures that have moved."""
    for name in dict.fromkeys([*after, *before]):
        earlier, later = before.get(name), after.get(name)
        if earlier is None or later is None:
            change = "new" if earlier is None else "gone"
            yield Change("figure", name, change, earlier, later, unit_symbol(name))
        elif earlier != later and display(earlier, name) != display(later, name):
            change = direction(earlier, later)
            yield Change("figure", name, change, earlier, later, unit_symbol(name))


def of_verdict(before: Run, after: Run) -> Iterator[Change]:
    """A run that has come to pass, or to fail."""
    states = [run.verdict.state if run.verdict else "neither" for run in (before, after)]
    # Earlier releases stored no state for most studies.
    judged = all(run.verdict and run.verdict.margin_db is not None for run in (before, after))
    if judged and states[0] != states[1]:
        words = [state.replace("neither", "undecided") for state in states]
        yield Change("verdict", "verdict", "changed", words[0], words[1])


def of_administrations(before: Side, after: Side) -> Iterator[Change]:
    """Administrations that have come to be affected, or have ceased to be."""
    earlier, later = ({*affected(*side)} for side in (before, after))
    for symbol in sorted(later - earlier):
        yield Change("administration", symbol, "gained", "not affected", "affected")
    for symbol in sorted(earlier - later):
        yield Change("administration", symbol, "lost", "affected", "not affected")


Radials = tuple[Floats, Floats]  # azimuths in order, and their distances


def radials(side: Side) -> dict[str, Radials]:
    """A run's distances, by the transmitter or emission that they are for, if it has several."""
    table = side.rows("azimuths")
    if "distance_km" not in table:
        return {}
    table = table.dropna(subset=["azimuth_deg", "distance_km"])
    parts = [c for c in ("emission", "transmitter") if c in table and table[c].notna().any()]
    groups = table.groupby(parts[0], sort=False) if parts else [("", table)]
    farthest = {str(n): rows.groupby("azimuth_deg")["distance_km"].max() for n, rows in groups}
    return {
        part: (floats(each.index), floats(each)) for part, each in farthest.items() if len(each)
    }


def of_distances(
    before: Radials, after: Radials, at_deg: Floats | None = None, part: str = ""
) -> Iterator[Change]:
    """The distances that differ. If `at_deg` is given, every distance on those azimuths."""
    azimuths = np.union1d(before[0], after[0]) if at_deg is None else at_deg
    earlier, later = (interpolate_round(azimuths, *each) for each in (before, after))
    for azimuth, first, second in zip(azimuths, earlier.tolist(), later.tolist(), strict=True):
        moved = abs(second - first) >= SAME_WITHIN
        if moved or at_deg is not None:
            item = f"distance at {azimuth:.6g}°" + (f", {part}" if part else "")
            change = direction(first, second) if moved else "same"
            yield Change("distance", item, change, first, second, "km")
