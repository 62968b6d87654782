"""A comparison as a Result: its table, its verdict in words, and its map."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import shapely

from zonecast.base.notices import counted, listing
from zonecast.engine.comparison.changes import Change
from zonecast.geo.geodesy import area_km2
from zonecast.geo.rings import polygons_of
from zonecast.schema.colors import BLACK, BLUE, CRIMSON, GREEN, GREY, ORANGE, PURPLE
from zonecast.schema.columns import plain_label, quantity
from zonecast.schema.presentation import Chart, Series, Style, Symbol
from zonecast.schema.result import Output, as_columns
from zonecast.schema.verdict import Verdict

_LEAST_AREA_KM2 = 1e-3
_MOST_CHARTS = 6
_LINK_COLORS = {
    "newly failing": CRIMSON, "new and failing": PURPLE, "now clear": GREEN, "new": BLUE,
    "gone": GREY,
}  # fmt: skip
_TOPICS = (
    "run", "input", "file", "verdict", "figure", "emission", "contour", "administration", "link",
    "conflict", "country", "point", "distance", "output",
)  # fmt: skip
_AREAS = Style(
    "Change of zone",
    (Symbol("Gained", CRIMSON, "gained", fill=0.3, width=0),
     Symbol("Lost", GREEN, "lost", fill=0.3, width=0)),
    column="change", tooltip=("run", "change", "area_km2"),
)  # fmt: skip
_STATIONS = Style("Earth station", (Symbol("Earth station", BLACK),), label="run")


@dataclass
class Differences:
    """What was found, each part with the name of the run that it concerns."""

    sides: tuple[str, str] = ("Before", "After")
    changes: list[tuple[str, Change]] = field(default_factory=list)
    shapes: dict[int, Any] = field(default_factory=dict)  # of links, by place in `changes`
    zones: list[tuple[str, Any, Any]] = field(default_factory=list)  # before and after, or None
    radials: list[tuple[str, Any, Any]] = field(default_factory=list)
    stations: list[tuple[str, float, float]] = field(default_factory=list)  # latitude, longitude


def present(found: Differences, with_table: bool) -> Output:
    """The output of a comparison. `with_table` if the second side is another program's."""
    changes = [change for _, change in found.changes]
    findings = _against_table(changes) if with_table else _findings(found)
    output = Output(findings=findings, tables={"changes": _table(found)})
    if with_table:
        output.verdict = Verdict.of_findings(findings)
    else:
        output.verdict = Verdict(_headline(changes))
    _draw_zones(output, found)
    _draw_links(output, found)
    if stations := [{"run": n, "geometry": shapely.Point(x, y)} for n, y, x in found.stations]:
        output.layers["stations"], output.styles["stations"] = as_columns(stations), _STATIONS
    for name, before, after in found.radials[:_MOST_CHARTS]:
        series = (
            Series(found.sides[0], before[0], before[1], "dashed", GREY),
            Series(found.sides[1], after[0], after[1], "line", BLUE),
        )
        output.charts.append(Chart(f"Distance: {name}", "azimuth_deg", "distance_km", series))
    return output


def _table(found: Differences) -> pd.DataFrame:
    def rank(row: tuple[str, Change]) -> tuple[int, int]:
        words = [*_LINK_COLORS, _link_word(row[1])]
        return _TOPICS.index(row[1].topic), words.index(words[-1]) * (row[1].topic == "link")

    rows = [(*change[1:], change.topic, run) for run, change in sorted(found.changes, key=rank)]
    columns = [*Change._fields[1:], "topic", "run"]
    table = pd.DataFrame(rows, columns=columns, dtype=object)
    return table.astype(dict.fromkeys({*columns} - {"before", "after"}, "str"))


def _link_word(change: Change) -> str:
    fails = (change.topic, change.change) == ("link", "new") and (change.after or 0) < 0
    return "new and failing" if fails else change.change


def _headline(changes: Sequence[Change]) -> str:
    if not changes:
        return "Nothing has changed"
    links = Counter(_link_word(change) for change in changes if change.topic == "link")
    parts = [
        f"{counted(links[word], 'link')} {'is' if links[word] == 1 else 'are'} {word}"
        for word in (*_LINK_COLORS, "retuned", "moved")
        if links[word]
    ]
    parties = Counter(change.change for change in changes if change.topic == "administration")
    parts += [f"{counted(count, 'administration')} {word}" for word, count in parties.items()]
    topics = Counter(change.topic for change in changes)
    others = {"margin": sum(count for word, count in links.items() if word.startswith("margin"))}
    others["margin"] += topics["country"] + topics["point"]
    others |= {topic: topics[topic] for topic in ("emission", "contour", "conflict", "distance")}
    others |= {"output": topics["output"]}
    others |= {"input": topics["input"] + topics["file"], "run": topics["run"]}
    if words := [counted(count, noun) for noun, count in others.items() if count]:
        parts.append(f"{listing(words)} changed")
    return "; ".join(parts) or f"{counted(len(changes), 'figure')} changed"


def _findings(found: Differences) -> dict[str, str]:
    several = len({run for run, _ in found.changes if run}) > 1
    named: dict[str, list[str]] = {}
    for run, change in found.changes:
        whose = f"{run}: " if several and run else ""
        if change.topic in ("input", "figure", "verdict"):
            before, after = (quantity(v, change.item) or "none" for v in change[3:5])
            what = "Inputs" if change.topic == "input" else "Results"
            text = f"{whose}{plain_label(change.item)} from {before} to {after}"
        elif change.topic == "distance" or _link_word(change).startswith("margin"):
            continue
        else:
            what, text = f"{_plural(change.topic)} {_link_word(change)}", whose + change.item
        named.setdefault(what, []).append(text)
    findings = {what: listing(texts, 6) for what, texts in named.items()}
    if distances := [change for _, change in found.changes if change.topic == "distance"]:
        most = max(distances, key=lambda change: abs(change.after - change.before))
        before, after = (quantity(value, "distance_km") for value in most[3:5])
        findings["Greatest change"] = f"The {most.item}, from {before} to {after}"
    return findings


def _plural(topic: str) -> str:
    return "Countries" if topic == "country" else f"{topic.title()}s"


def _against_table(changes: Sequence[Change]) -> dict[str, str]:
    gaps = pd.Series({change.item: change.after - change.before for change in changes})
    worst = str(gaps.abs().idxmax())

    def km(value: float) -> str:
        return quantity(abs(value), "distance_km")

    findings = {
        "Difference from the table": f"at most {km(gaps[worst])}, for the {worst}; "
        f"{km(gaps.abs().mean())} on average over {counted(len(gaps), 'azimuth')}"
    }
    for word, change in (("shorter", "increased"), ("longer", "decreased")):
        if own := [abs(each.after - each.before) for each in changes if each.change == change]:
            text = f"On {counted(len(own), 'azimuth')}, by up to {km(max(own))}"
            findings[f"Zonecast is {word}"] = text
    return findings


def _draw_zones(output: Output, found: Differences) -> None:
    zones, areas = [], []
    for name, before, after in found.zones:
        for side, zone in (("before", before), ("after", after)):
            zones += [{"run": name, "side": side, "geometry": zone}] * (zone is not None)
        if before is None or after is None:
            continue
        for word, part in (("gained", after - before), ("lost", before - after)):
            part = polygons_of(part)
            if not part.is_empty and (area := area_km2(part)) > _LEAST_AREA_KM2:
                areas.append({"run": name, "change": word, "area_km2": area, "geometry": part})
    if zones:
        symbols = (
            Symbol(found.sides[0], ORANGE, "before", fill=0, dashed=True),
            Symbol(found.sides[1], BLUE, "after", fill=0.04),
        )
        output.layers["zones"] = as_columns(zones)
        output.styles["zones"] = Style("Zone", symbols, column="side")
    if areas:
        output.layers["changed_areas"], output.styles["changed_areas"] = as_columns(areas), _AREAS


def _draw_links(output: Output, found: Differences) -> None:
    rows: dict[str, list[dict[str, Any]]] = {}
    for number, shape in found.shapes.items():
        run, change = found.changes[number]
        if (word := _link_word(change)) in _LINK_COLORS:
            margins = {"before_margin_db": change.before, "margin_db": change.after}
            row = {"run": run, "link": change.item, "change": word, "geometry": shape}
            row |= {name: value for name, value in margins.items() if value is not None}
            layer = "changed_links" if shapely.get_dimensions(shape) else "changed_sectors"
            rows.setdefault(layer, []).append(row)
    symbols = tuple(
        Symbol(word.capitalize(), color, word, width=3, dashed=word == "gone")
        for word, color in _LINK_COLORS.items()
    )
    for layer, own in rows.items():
        output.layers[layer] = as_columns(own)
        output.styles[layer] = Style(plain_label(layer), symbols, column="change", label="link")
