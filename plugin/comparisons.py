"""A comparison knows the two cases that it came from, and says so once either has changed."""

from __future__ import annotations

import json
from contextlib import suppress
from typing import Any

from . import cases
from .cases import Case
from .errors import QgsProcessingException
from .results import COMPARED, Results

_MARK = "Out of date: "  # in front, as the Layers panel cuts a long name short


def title_of(before: Case, after: Case) -> str:
    """The name of a study that both have is left out."""
    study, _, own = after.name.partition(": ")
    if own and before.name.startswith(f"{study}: "):
        return f"From {before.name.partition(': ')[2]} to {own}"
    return f"From {before.name} to {after.name}"


def note(stamps: dict[str, str], comparison: Case) -> None:
    """`stamps` has the stamp of each side's results by its identity, with the earlier first."""
    _write(comparison.results(), {"sides": stamps, "outdated": False})
    review()


def sides_of(results: Results) -> list[Case]:
    """The cases before and after, if this is a comparison and both are in the project."""
    sides, known = [*map(Case, results.compared().get("sides", ()))], cases.all_cases()
    return sides if all(side in known for side in sides) else []


def review() -> None:
    """Mark each comparison that no longer describes its two results, and unmark the others."""
    known = cases.all_cases()
    for case in known:
        with suppress(QgsProcessingException):
            results = case.results()
            if not (noted := results.compared()):
                continue
            present = {Case(i): stamp for i, stamp in noted["sides"].items() if Case(i) in known}
            outdated = any(side.results().stamp != stamp for side, stamp in present.items())
            outdated = outdated or (noted["outdated"] and len(present) < len(noted["sides"]))
            if outdated != noted["outdated"]:
                _write(results, noted | {"outdated": outdated})
            if (group := case.group) is not None:
                group.setName(_MARK * outdated + group.name().removeprefix(_MARK))


def _write(results: Results, noted: dict[str, Any]) -> None:
    with suppress(OSError):
        stored = noted | {"of": results.record["files"]}
        (results.folder / COMPARED).write_text(json.dumps(stored, indent=1), "utf-8")
