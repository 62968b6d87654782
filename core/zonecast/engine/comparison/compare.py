"""`zonecast.compare`: two results, or a result and another program's distances."""

from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import shapely

from zonecast.base import notices
from zonecast.base.errors import InputError, did_you_mean
from zonecast.base.notices import listing
from zonecast.engine.comparison import changes
from zonecast.engine.comparison.changes import Change, Side
from zonecast.engine.comparison.links import of_links
from zonecast.engine.comparison.output import Differences, present
from zonecast.engine.comparison.outputs import of_margins, of_outputs
from zonecast.engine.figures import main_figures
from zonecast.engine.result import Result
from zonecast.engine.stored import load
from zonecast.engine.tabulating import Finished, tabulate
from zonecast.geo.rings import radial_polygon
from zonecast.readers.distances import read_distances
from zonecast.schema import result as data
from zonecast.schema.combining import combine
from zonecast.schema.named_columns import naming_columns
from zonecast.schema.result import Run
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.writers.staging import RECORD

_ZONES = ("envelope", "contours", "zones", "suitable_areas", "exceedances")
_LEAST_AZIMUTHS = 3  # that enclose an area


def compare(
    a: data.Result | str | PathLike[str], b: Any, *, name: str | None = None,
    columns: Mapping[str, str | int] | str | None = None, title: str = "",
) -> Result:  # fmt: skip
    """Say what changed from result `a` to result `b`, in the table `changes` and on a map.

    Each is a Result, or the folder that one was saved in. The table has the columns `item`,
    `change`, `before`, `after` and `unit`, with the `topic` and the `run` of each row. It covers
    inputs, main figures, administrations gained and lost, distances, and links that are new,
    gone, newly failing or now clear.

    `b` may also be a table of azimuths and distances from another program, as a file or a
    DataFrame. Then every azimuth of the table is listed, with Zonecast's distance as `before`.

    `name` picks one run from results that hold several. `columns` says which columns of the table
    give `azimuth_deg` and `distance_km`, if its headings are unusual.
    """
    before = _result(a, "a")
    with notices.collecting() as noticed:
        if with_table := _is_table(b):
            source = _table_source(b)
            with naming_columns(_entries(columns), {source.key}) as named:
                found, sides = _against_table(before, source, name), {"result": before}
                named.settle()
        else:
            sides = {"first result": before, "second result": (after := _result(b, "b"))}
            found = _between(before, after, name)
    output = present(found, with_table)
    assert output.verdict
    limits = [
        f"In the {side}: {limit}"
        for side, result in sides.items()
        for limit in _limits(result, name)
    ]
    run = Run(
        "compare",
        "compare",
        "Comparison",
        findings=output.findings,
        styles=output.styles,
        charts=output.charts,
        tables={"changes": "Changes"},
        verdict=output.verdict.limited(*limits),
    )
    result = combine([tabulate([Finished(run, output, {}, [])], "", "", noticed)], Result)
    titles = [*dict.fromkeys(each.title for each in sides.values())]
    result.title = title or f"Comparison: {listing(titles)}"
    result.credits = [*dict.fromkeys(text for each in sides.values() for text in each.credits)]
    result.input_files = source.hashes() if with_table else {}
    return result


def _result(given: Any, key: str) -> data.Result:
    if isinstance(given, str | PathLike):
        given = load(given)
        if lacking := [n for n in given.warnings if notices.Notice.of(n).code == "not_loaded"]:
            problem = (
                "this result lacks part of its data, so a comparison would be misleading. "
                f"{lacking[0]}"
            )
            raise InputError(problem, key, code="not_loaded")
    if not isinstance(given, data.Result):
        raise InputError("it must be a Result, or the folder of one.", key, code="bad_value")
    return given


def _is_table(given: Any) -> bool:
    if isinstance(given, str | PathLike):
        path = Path(given)
        return path.name != RECORD and (path.is_file() or bool(path.suffix and not path.exists()))
    return not isinstance(given, data.Result)


def _entries(columns: Any) -> dict[str, str] | None:
    return Study.parse_values({"columns": columns}).get("columns")


def _table_source(given: Any) -> Source:
    try:
        return Source.of(given, "the table")
    except ValueError as error:
        raise InputError(str(error), "b", code="bad_value") from None


def _limits(result: data.Result, name: str | None) -> Iterator[str]:
    """A link in a rejected row would otherwise look gone, and a bound like a distance."""
    verdicts = [r.verdict for r in result.runs if r.name == name] if name else [result.verdict]
    return (limit for verdict in verdicts if verdict for limit in verdict.limits)


def _picked(result: data.Result, name: str | None) -> list[Run]:
    runs = [run for run in result.runs if name in (None, run.name) or len(result.runs) == 1]
    if not runs:
        names = [run.name for run in result.runs]
        hint = did_you_mean(str(name), names) or f" Its runs are {listing(names, 12)}."
        raise InputError(f'no run is named "{name}".{hint}', "name", code="unknown_name")
    return runs


def _between(before: data.Result, after: data.Result, name: str | None) -> Differences:
    found = Differences(changes=[("", change) for change in changes.of_files(before, after)])
    figures = main_figures(before), main_figures(after)
    if {run.kind for run in before.runs}.isdisjoint(run.kind for run in after.runs):
        kinds = [listing(sorted({run.kind for run in each.runs})) for each in (before, after)]
        problem = (
            f"the first result holds {kinds[0]} and the second holds {kinds[1]}, so there "
            "is "
            "nothing to compare."
        )
        raise InputError(problem, code="not_comparable")
    for old, new in _paired(_picked(before, name), _picked(after, name)):
        run = new or old
        assert run
        found.zones.append((run.name, _zone(before, old), _zone(after, new)))
        _add_station(found, run)
        if old is None or new is None:
            words = [each.verdict.words if each and each.verdict else None for each in (old, new)]
            change = Change("run", run.name, "new" if new else "gone", words[0], words[1])
            found.changes.append((run.name, change))
        else:
            moved = changes.of_figures(
                figures[0][old.kind, old.name], figures[1][new.kind, new.name]
            )
            _add_run(found, Side(before, old), Side(after, new), list(moved))
    return found


def _add_run(found: Differences, before: Side, after: Side, figures: list[Change]) -> None:
    name = after.run.name
    found.changes += [(name, change) for change in changes.of_inputs(before.run, after.run)]
    count = len(found.changes)
    own = [
        *figures,
        *of_margins(before, after),
        *changes.of_verdict(before.run, after.run),
        *changes.of_administrations(before, after),
    ]
    earlier, later = changes.radials(before), changes.radials(after)
    for part in sorted(earlier.keys() ^ later.keys()):
        word = "new" if part in later else "gone"
        own.append(Change("contour", part or name, word))
    for part in (part for part in later if part in earlier):
        label = part if len(later) > 1 else ""
        if moved := list(changes.of_distances(earlier[part], later[part], part=label)):
            found.radials.append((f"{name} {label}".strip(), earlier[part], later[part]))
        own += moved
    found.changes += [(name, change) for change in own]
    for change, shape in of_links(before, after):
        found.shapes[len(found.changes)] = shape
        found.changes.append((name, change))
    if len(found.changes) == count:
        found.changes += [(name, change) for change in sorted(of_outputs(before, after))]


def _paired(earlier: list[Run], later: list[Run]) -> Iterator[tuple[Run | None, Run | None]]:
    """Runs of one kind pair by name, then by place, and then if each side has just one."""
    kinds = [[run.kind for run in runs] for runs in (earlier, later)]
    for identity in (
        lambda run: run.name,
        lambda run: _place(run) or id(run),
        lambda run: all(each.count(run.kind) == 1 for each in kinds) or id(run),
    ):
        waiting: dict[Any, list[Run]] = {}
        for run in earlier:
            waiting.setdefault((run.kind, identity(run)), []).append(run)
        unmatched = []
        for run in later:
            if twins := waiting.get((run.kind, identity(run))):
                yield twins.pop(0), run
            else:
                unmatched.append(run)
        earlier, later = [run for runs in waiting.values() for run in runs], unmatched
    yield from ((None, run) for run in later)
    yield from ((run, None) for run in earlier)


def _place(run: Run) -> tuple[float, float] | None:
    lat, lon = run.inputs.get("lat"), run.inputs.get("lon")
    return None if lat is None or lon is None else (lat, lon)


def _add_station(found: Differences, run: Run) -> None:
    if place := _place(run):
        found.stations.append((run.name, *place))


def _zone(result: data.Result, run: Run | None) -> Any:
    for layer in _ZONES:
        if run and len(rows := Side(result, run).rows(layer, layer=True)):
            return shapely.union_all(shapely.make_valid(rows["geometry"].to_numpy()))
    return None


def _against_table(result: data.Result, source: Source, name: str | None) -> Differences:
    by_run = [(run, changes.radials(Side(result, run))) for run in result.runs]
    contours = {
        f"{run.name}, {part}" if len(own) > 1 else run.name: (run, part, radials)
        for run, own in by_run
        for part, radials in own.items()
    }
    if not contours:
        problem = (
            "this result has no distances by azimuth, so it cannot be compared with a table "
            "of distances."
        )
        raise InputError(problem, "a", code="not_comparable")
    chosen = [k for k, (run, part, _) in contours.items() if name in (None, k, run.name, part)]
    if len(chosen) != 1:
        names = "; ".join(f'"{each}"' for each in list(contours)[:12])
        problem = f"say which contour the table is to be compared with: {names}."
        raise InputError(problem, "name", code="ambiguous" if chosen else "unknown_name")
    (run, _, ours), theirs = contours[chosen[0]], read_distances(source)
    found = Differences(("Zonecast", source.label if source.path else "The table"))
    found.changes = [(run.name, each) for each in changes.of_distances(ours, theirs, theirs[0])]
    found.radials.append((chosen[0], ours, theirs))
    _add_station(found, run)
    if (place := _place(run)) and len(theirs[0]) >= _LEAST_AZIMUTHS:
        zones = radial_polygon(*place, *ours), radial_polygon(*place, *theirs)
        found.zones.append((run.name, *zones))
    return found
