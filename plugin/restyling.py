"""A new run's classes on a layer, with whatever the user has done to the old ones.

A style that was simply kept would leave a new class undrawn, or label a cell with an old link.
"""

from __future__ import annotations

import json
from typing import Any

from qgis.core import (
    QgsPalettedRasterRenderer,
    QgsRasterLayer,
    QgsRuleBasedRenderer,
    QgsSingleBandPseudoColorRenderer,
)

_GIVEN = "zonecast/classes"  # those that the last run gave the layer


def remember(layer: Any, fresh: Any = None) -> None:
    """Note a run's own classes, so that the user's changes can be told from them."""
    layer.setCustomProperty(_GIVEN, json.dumps(_described((fresh or layer).renderer())))


def is_remembered(layer: Any) -> bool:
    """Whether a layer knows which classes a run gave it."""
    return bool(layer.customProperty(_GIVEN))


def restyle(layer: Any, fresh: Any) -> None:
    """`fresh` is the same data, in the new run's style."""
    if layer.renderer() is None:
        layer.setRenderer(fresh.renderer().clone())
    mine, new = _described(layer.renderer()), _described(fresh.renderer())
    given = json.loads(layer.customProperty(_GIVEN, "null"))
    given = given or (mine if mine["type"] == new["type"] else new)
    # A user who has chosen another kind of renderer has left the run's classes behind.
    if new != given and mine["type"] == given["type"]:
        merge = _raster if isinstance(layer, QgsRasterLayer) else _vector
        layer.setRenderer(merge(layer.renderer(), fresh.renderer().clone(), given["classes"]))
    remember(layer, fresh)


def _described(renderer: Any) -> dict[str, Any]:
    """Each class is its test, its label and its colour."""
    if isinstance(renderer, QgsRuleBasedRenderer):
        classes = [*map(_of_rule, renderer.rootRule().children())]
    else:
        classes = [[repr(item.value), item.label, item.color.name()] for item in _items(renderer)]
    return {"type": renderer.type(), "classes": classes}


def _of_rule(rule: Any) -> list[str]:
    return [rule.filterExpression(), rule.label(), rule.symbol() and rule.symbol().color().name()]


def _items(renderer: Any) -> list[Any]:
    if isinstance(renderer, QgsPalettedRasterRenderer):
        return list(renderer.classes())
    if isinstance(renderer, QgsSingleBandPseudoColorRenderer) and renderer.shader():
        return list(renderer.shader().rasterShaderFunction().colorRampItemList())
    return []


def _vector(mine: Any, new: Any, given: list[list[str]]) -> Any:
    if not (isinstance(mine, QgsRuleBasedRenderer) and isinstance(new, QgsRuleBasedRenderer)):
        return new
    merged, own = mine.clone(), list(mine.rootRule().children())
    root = merged.rootRule()
    while root.children():
        root.removeChildAt(0)
    unmatched = list(given)
    for rule in new.rootRule().children():
        test, label, _ = _of_rule(rule)
        earlier = [c for c in unmatched if c[1] == label] or [c for c in unmatched if c[0] == test]
        if not earlier:
            root.appendChild(rule.clone())
            continue
        unmatched.remove(earlier[0])
        if kept := _rule_for(earlier[0], own):  # or else the user has removed it
            own.remove(kept)
            root.appendChild(_updated(kept.clone(), earlier[0], rule))
    tests = {test for test, _, _ in given}
    for rule in (rule for rule in own if rule.filterExpression() not in tests):
        root.appendChild(rule.clone())
    return merged


def _rule_for(given: list[str], rules: list[Any]) -> Any:
    same = [rule for rule in rules if rule.filterExpression() == given[0]]
    return next(iter(same or [rule for rule in rules if rule.label() == given[1]]), None)


def _updated(rule: Any, given: list[str], new: Any) -> Any:
    """Each of its parts that the user has left alone follows the new run."""
    test, label, color = (own == was for own, was in zip(_of_rule(rule), given))
    if test:
        rule.setFilterExpression(new.filterExpression())
    if label:
        rule.setLabel(new.label())
    if color and _of_rule(new)[2] != given[2]:
        rule.setSymbol(new.symbol().clone())
    return rule


def _raster(mine: Any, new: Any, given: list[list[str]]) -> Any:
    new.setOpacity(mine.opacity())
    usual = {label: color for _, label, color in given}
    chosen = {i.label: i.color for i in _items(mine) if i.color.name() != usual.get(i.label)}
    items = _items(new)
    for item in items:
        item.color = chosen.get(item.label, item.color)
    if isinstance(new, QgsPalettedRasterRenderer):
        painted = QgsPalettedRasterRenderer(None, 1, items)
        painted.setOpacity(mine.opacity())
        return painted
    if items:
        new.shader().rasterShaderFunction().setColorRampItemList(items)
    return new
