"""Two runs that would draw alike zones round one station get a colour each."""

from collections import defaultdict
from dataclasses import replace
from itertools import cycle

from zonecast.schema.colors import BLUE, GREEN, INDIGO, ORANGE, RED, SKY
from zonecast.schema.presentation import Style
from zonecast.schema.result import Run

_COLORS = (BLUE, ORANGE, GREEN, INDIGO, RED, SKY)
_MOST_SCENARIOS = 12  # more than this are a sweep, which no legend could list


def zone_styles(runs: list[Run], layer: str) -> list[Style]:
    """Each run's style for a layer of zones, which all of `runs` have."""
    styles = [run.styles[layer] for run in runs]
    alike: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for number, (run, style) in enumerate(zip(runs, styles, strict=True)):
        place = run.inputs.get("lat"), run.inputs.get("lon")
        if None not in place and style.symbols and not style.symbols[0].ranged:
            alike[run.kind, *place, style.symbols[0].label].append(number)
    for first, *others in alike.values():
        if not 0 < len(others) < _MOST_SCENARIOS:
            continue
        taken = {symbol.color for symbol in styles[first].symbols if symbol.fill}
        free = cycle([color for color in _COLORS if color not in taken] or _COLORS)
        for number in others:
            styles[number] = _named(styles[number], runs[number].name, next(free))
        styles[first] = _named(styles[first], runs[first].name)
    return styles


def _named(style: Style, name: str, color: str | None = None) -> Style:
    symbols = tuple(
        replace(symbol, label=f"{symbol.label}: {name}", color=color or symbol.color)
        for symbol in style.symbols
    )
    return replace(style, symbols=symbols)
