"""What a result opens with: one verdict for all its runs, and its notices in brief."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from zonecast.base.notices import Notice, counted, listing
from zonecast.schema.columns import quantity
from zonecast.schema.findings import rounded_db
from zonecast.schema.verdict import State, Verdict

if TYPE_CHECKING:
    from zonecast.schema.result import Result, Run

_FIGURE = re.compile(r"(?<![\w.,-])([-−]?\d+(?:,\d{3})*(?:\.\d+)?)(?![\w-]|\.\w)")
_MOST_OF_ONE_CODE = 3  # different notices from different runs, that are each given a line
_MOST_NAMES = 3
_MOST_LIMITS = 5
_ABOUT_FILES = ("no_such_output", "missing_font")  # no risk to the answer, but must be seen


def worst_first(runs: Sequence[Run]) -> list[Run]:
    """Those that fail come first. The rest are ranked too, if they are all of one study."""
    alike = len({run.kind for run in runs}) == 1

    def rank(run: Run) -> tuple[bool, float, float]:
        verdict = run.verdict
        if verdict is None or not (alike or run.fails):
            return True, math.inf, 0.0
        margin_db = math.inf if verdict.margin_db is None else verdict.margin_db
        return not run.fails, margin_db, -(verdict.distance_km or 0.0)

    return sorted(runs, key=rank)


def whole_verdict(result: Result) -> Verdict | None:
    """The verdict of its only run, or one for all of them, with the limits of each."""
    answered = [(run, run.verdict) for run in worst_first(result.runs) if run.verdict]
    if not answered:
        return None
    whole = answered[0][1]
    if len(answered) > 1:
        whole = _of_many(answered).limited(*_limits(answered))
    return whole.lacking(result.rows_not_run)


def _of_many(answered: Sequence[tuple[Run, Verdict]]) -> Verdict:
    states = Counter(verdict.state for _, verdict in answered)
    kinds = {run.kind for run, _ in answered}
    places = {(run.inputs.get("lat"), run.inputs.get("lon")) for run, _ in answered}
    sited = len(kinds) == 1 < len(places) and "stations" in answered[0][0].styles
    noun = "station" if sited else "run"
    margins = [(v.margin_db, run.name) for run, v in answered if v.margin_db is not None]
    least_db, whose = min(margins, key=lambda each: each[0], default=(math.inf, ""))
    if not margins and not states["met"] + states["exceeded"]:
        words = counted(len(answered), noun)
        zones = [(v.distance_km, run.name) for run, v in answered if v.distance_km is not None]
        if not zones:
            return Verdict(f"{words}, each with its own answer")
        farthest_km, whose = max(zones, key=lambda each: each[0])
        reach = quantity(farthest_km, "distance_km")
        words += f". The zone of {whose} reaches {'farthest, ' * (len(zones) > 1)}{reach}"
        return Verdict(words, distance_km=farthest_km)

    failing, total = states["exceeded"], counted(len(answered), noun)
    words = (
        f"{failing:,} of {total} fail{'s' * (failing == 1)}"
        if failing
        else f"None of {total} {'is known to fail' if states['neither'] else 'fails'}"
    )
    if math.isfinite(least_db):
        words += f". The least margin is {quantity(rounded_db(least_db), 'margin_db')}, at {whose}"
    elif margins and least_db > 0:
        words += ". Nothing overlaps in frequency within reach"
    if unjudged := states["neither"]:
        words += f". {unjudged:,} {'has' if unjudged == 1 else 'have'} no pass or fail"
    state: State = "exceeded" if failing else "neither" if states["neither"] else "met"
    return Verdict(words, state, least_db if margins else None)


def _limits(answered: Sequence[tuple[Run, Verdict]]) -> list[str]:
    each = [
        Notice("risk", "", limit, [run.name])
        for run, verdict in answered
        for limit in verdict.limits
    ]
    lines = [line(notice, len(answered)) for notice in folded(each)]
    if len(lines) > _MOST_LIMITS + 1:
        lines[_MOST_LIMITS:] = [f"The report has {len(lines) - _MOST_LIMITS:,} more such limits."]
    return lines


def folded(notices: Iterable[str]) -> list[Notice]:
    """Notices of different runs that differ only in their figures become one, with the ranges."""
    groups: dict[tuple[object, ...], list[Notice]] = {}
    named: dict[tuple[object, ...], set[str]] = {}
    for number, notice in enumerate(map(Notice.of, notices)):
        key: tuple[object, ...] = (notice.code, *_FIGURE.split(notice.message)[::2])
        # Two notices of one run are about two things, however alike they read.
        if not notice.names or not named.setdefault(key, set()).isdisjoint(notice.names):
            key = (number,)
        named.setdefault(key, set()).update(notice.names)
        groups.setdefault(key, []).append(notice)
    return [_merged(group, _with_ranges(group)) for group in groups.values()]


def _with_ranges(group: Sequence[Notice]) -> str:
    def size(figure: str) -> float:
        return float(figure.replace(",", "").replace("−", "-"))

    parts = zip(*(_FIGURE.split(notice.message) for notice in group), strict=True)
    return "".join(
        each[0] if len({*each}) == 1 else f"{min(each, key=size)} to {max(each, key=size)}"
        for each in parts
    )


def _merged(group: Sequence[Notice], message: str) -> Notice:
    names = [*dict.fromkeys(name for notice in group for name in notice.names)]
    return Notice(group[0].level, group[0].code, message, names)


def line(notice: Notice, runs: int) -> str:
    """A notice, led by the runs that it concerns unless those are all of them."""
    names = notice.names
    if len(names) in (0, runs):
        return notice.message
    whose = (
        listing(names) if len(names) <= _MOST_NAMES else f"{names[0]} and {len(names) - 1:,} more"
    )
    return f"{whose}: {notice.message}"


def unsaid(result: Result) -> list[Notice]:
    """A result's notices, folded, without those that its verdict gives as limits."""
    said = {limit for run in result.runs if run.verdict for limit in run.verdict.limits}
    return folded(n for n in map(Notice.of, result.warnings) if n.message not in said)


def in_brief(result: Result) -> tuple[list[str], str]:
    """A line for each risk, and a count of the other notices: "2 assumptions and 1 note"."""
    by_code: dict[str, list[Notice]] = {}
    rest: Counter[str] = Counter()
    for notice in unsaid(result):
        if notice.level == "risk" or notice.code in _ABOUT_FILES:
            by_code.setdefault(notice.code, []).append(notice)
        else:
            rest[notice.level] += 1
    lines = []
    for group in by_code.values():
        others = {name for notice in group[1:] for name in notice.names} - {*group[0].names}
        if others and len(group) > _MOST_OF_ONE_CODE and group[0].code != "uncoded":
            first = line(group[0], len(result.runs))
            lines.append(f"{first} Likewise for {counted(len(others), 'more run')}.")
        else:
            lines += [line(notice, len(result.runs)) for notice in group]
    return lines, listing([counted(count, level) for level, count in sorted(rest.items())])
