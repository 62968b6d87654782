"""Which of the project's layers suit a key."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsRasterLayer, QgsVectorLayer

from .bundle import Key
from .results import folder_of, is_backdrop, product_of
from .styles import dimension

# The dimensions of the shapes that suit each kind of file. None is a plain table. Points may be
# a register that QGIS has placed by one end of each link.
_SHAPES = {
    "table": (None, 0), "points": (None, 0), "lines": (None, 0, 1), "polygons": (2,), "layer": (2,),
}  # fmt: skip


def suits(key: Key, layer: Any) -> bool:
    """Whether a list should offer a layer. Of results, only those that another study reads."""
    kind, product = product_of(layer)
    if is_backdrop(layer) or (
        folder_of(layer) and not {product, f"{kind}/{product}"} & {*key.fed_by}
    ):
        return False
    if isinstance(layer, QgsRasterLayer):
        return key.file in ("raster", "layer") and bool(layer.dataProvider().xSize())
    if not isinstance(layer, QgsVectorLayer):
        return False
    return (dimension(layer) if layer.isSpatial() else None) in _SHAPES.get(key.file or "", ())
