"""The legend of a map, in which nothing is explained twice."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from zonecast.schema.presentation import Symbol
from zonecast.writers.drawing import RASTER_OPACITY, Drawing, RasterDrawing

Item = Drawing | RasterDrawing


class Entry(NamedTuple):
    shape: str  # cell, point, line or area
    symbol: Symbol
    items: list[Item]  # that use it

    @property
    def opacity(self) -> float:
        """Of the inside of its swatch."""
        return {"cell": RASTER_OPACITY, "point": 1, "line": 0, "area": self.symbol.fill}[self.shape]


@dataclass
class Block:
    scale: bool  # of ranges, which has a meaning only as a whole
    titles: list[str] = field(default_factory=list)
    entries: dict[tuple[str, str], Entry] = field(default_factory=dict)  # by label and colour

    @property
    def heading(self) -> str:
        first = next(iter(self.entries.values()))
        if len(self.entries) == 1 and not self.scale and first.shape != "cell":
            return ""
        heads = {_head(title) for title in self.titles}
        return heads.pop() if len(heads) == 1 < len(self.titles) else min(self.titles, key=len)

    def takes(self, title: str, symbols: list[Symbol]) -> bool:
        """The same scale; or else a symbol in common, or a title that differs only in its names."""
        if self.scale or symbols[0].ranged:
            own = [look for look, entry in self.entries.items() if entry.symbol.ranged]
            return own == [_look(symbol) for symbol in symbols if symbol.ranged]
        shared = any(_look(symbol) in self.entries for symbol in symbols)
        return shared or _head(title) == _head(self.titles[0])


def legend(layers: list[Drawing], rasters: list[RasterDrawing]) -> list[Block]:
    """The blocks of a map's legend."""
    blocks: list[Block] = []
    items: list[Item] = [*rasters, *reversed(layers)]
    for item in items:
        shape, symbols = _listed(item)
        if not symbols:
            continue
        block = next((block for block in blocks if block.takes(item.title, symbols)), None)
        if block is None:
            blocks.append(block := Block(symbols[0].ranged))
        block.titles.append(item.title)
        for symbol in symbols:
            block.entries.setdefault(_look(symbol), Entry(shape, symbol, [])).items.append(item)
    return blocks


def _listed(item: Item) -> tuple[str, list[Symbol]]:
    symbols = item.style.symbols
    if isinstance(item, Drawing):
        shape, used = ("point", "line", "area")[item.dimension], np.unique(item.symbol)
    elif all(symbol.ranged for symbol in symbols):
        return "cell", list(symbols)
    else:
        shape, used = "cell", np.unique(item.classes).astype(int) - 1
    return shape, [symbol for index, symbol in enumerate(symbols) if symbol.ranged or index in used]


def _look(symbol: Symbol) -> tuple[str, str]:
    return symbol.label, symbol.color


def _head(title: str) -> str:
    return title.partition(": ")[0]
