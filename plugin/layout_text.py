"""The words on a print layout. They are its variables, so that a new run can rewrite them."""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import zip_longest
from typing import Any

from qgis.core import (
    QgsExpressionContextUtils,
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsLayoutUtils,
    QgsProject,
)

from . import bundle, cases, comparisons, results
from .errors import QgsProcessingException

MOST_BLOCKS = 3  # of findings, side by side
_CASES = "zonecast/cases"
_LINE_HEIGHT, _LETTER_WIDTH = 3.5, 1.55  # millimetres, at 8 points
_GONE = "This result is no longer in the project."


def block_names(place: int) -> tuple[str, str]:
    """The ids of the labels for one case's heading and findings."""
    number = f" {place + 1}" * bool(place)
    return f"Heading{number}", f"Findings{number}"


def expression_for(label: str) -> str:
    """The text of a label that shows its variable."""
    return f"[% @{_variable(label)} %]"


def _variable(label: str) -> str:
    return "zonecast_" + label.lower().replace(" ", "_")


def cases_among(layers: list[Any]) -> list[cases.Case]:
    """The cases that have any of these layers."""
    return [case for case in cases.all_cases() if any(own in layers for own in case.layers)]


def title_of(shown: list[cases.Case]) -> str:
    """The title of a page that shows these cases."""
    for case in shown:  # a comparison names its two sides
        with suppress(QgsProcessingException):
            if {*shown} <= {case, *comparisons.sides_of(case.results())}:
                return case.name
    if len(shown) == 1:
        return shown[0].name
    more = f"; and {len(shown) - 2} more" * (len(shown) > 2)
    return QgsProject.instance().title() or "; ".join(c.name for c in shown[:2]) + more or "Map"


def follows(layout: Any) -> bool:
    """Whether a layout's words are kept here."""
    return bool(layout.customProperty(_CASES))


def cases_of(layout: Any) -> list[cases.Case]:
    """The cases whose findings a layout prints."""
    if follows(layout):
        return [cases.Case(identity) for identity in layout.customProperty(_CASES).split()]
    item, *labels = map(layout.itemById, ("Map", "Findings", "Credits"))
    earlier = (
        isinstance(item, QgsLayoutItemMap)
        and all(isinstance(label, QgsLayoutItemLabel) for label in labels)
        and labels[1].text().startswith("Zonecast ")
    )
    return cases_among(item.layers()) if earlier else []  # as the second release made it


def write(layout: Any, shown: list[cases.Case], layers: list[Any]) -> None:
    """Give a layout the title, date, findings and credits of these cases and layers."""
    if not follows(layout) and (label := layout.itemById("Findings")) is not None:
        label.setText(expression_for("Findings"))
    layout.setCustomProperty(_CASES, " ".join(case.identity for case in shown))
    found = {}
    for case in shown:
        with suppress(QgsProcessingException):
            found[case] = case.results()
    backdrop = (layer.customProperty(results.BACKDROP) for layer in layers)
    credits = [f"Zonecast {bundle.version()}", *backdrop, *results.credits_of(layers)]
    if left := [case.name for case in shown[MOST_BLOCKS:] if case in found]:
        credits.insert(0, f"See the reports for the findings of {'; '.join(left)}")
    words = {
        "Title": _fitted(title_of([*found]), layout.itemById("Title")),
        "Date": max((each.day.isoformat() for each in found.values()), default=""),
        "Credits": " · ".join(dict.fromkeys(filter(None, credits))),
    }
    for place, case in enumerate(shown[:MOST_BLOCKS]):
        heading, findings = block_names(place)
        name = case.name if len(shown) > 1 and case in found else "Findings"
        words[heading] = _fitted(name, layout.itemById(heading))
        if len(shown) > 1 and words[heading] != name and title_of([*found]) == name:
            words[heading] = "Changes"  # the title has the comparison's name
        label = layout.itemById(findings)
        box = label.rect() if label is not None else None
        room = (box.width(), box.height()) if box else (math.inf, math.inf)
        words[findings] = _findings(found[case], *room) if case in found else _GONE
    for name, text in words.items():
        QgsExpressionContextUtils.setLayoutVariable(layout, _variable(name), text)


def _fitted(text: str, label: Any) -> str:
    """Without its middle, if it is too long for a label. Names differ most at their ends."""
    if not isinstance(label, QgsLayoutItemLabel):
        return text
    font = label.textFormat().toQFont() if hasattr(label, "textFormat") else label.font()
    lines = max(1, int(label.rect().height() / QgsLayoutUtils.fontHeightMM(font) / 1.1))
    room, short = 0.96 * label.rect().width() * lines, text
    for kept in range(len(text) // 2, 0, -1):
        if QgsLayoutUtils.textWidthMM(font, short) <= room:
            break
        short = f"{text[: kept - 1].rstrip()}…{text[-kept:].lstrip()}"
    return short


def _findings(found: results.Results, width: float, height: float) -> str:
    """The verdict and its limits, then each study's first, then its second, while they fit."""
    verdict = [found.verdict["words"], *found.limits()] if found.verdict else []
    verdict = [*found.outdated(), *verdict]
    studies = [verdict, *found.findings_by_study()]
    turns = [[line] for line in verdict] + [[None, *turn] for turn in zip_longest(*studies[1:])]
    kept: list[list[str]] = [[] for _ in studies]
    room = height / _LINE_HEIGHT - 1
    for turn in turns:
        for study, line in enumerate(turn):
            room -= math.ceil(len(line or "") * _LETTER_WIDTH / width)
            if line and (room >= 0 or not any(kept)):
                kept[study].append(line)
    shown = [line for lines in kept for line in lines]  # by study, so that "Its margin" reads on
    risks = len(found.risks())
    rest = ["more findings"] * (room < 0) + [f"the risks ({risks})"] * bool(risks)
    return "\n".join(shown + [f"See the report for {' and '.join(rest)}."] * bool(rest))
