"""Points layers at other files, or at none, and keeps all else about them."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import qgis.utils
from qgis.core import QgsDataProvider, QgsMapLayer, QgsProject, QgsProviderRegistry, QgsVectorLayer

from .results import CLOSED, folder_of, path_of


def point_at(layer: QgsMapLayer, source: str) -> None:
    """Give a layer another source. Its id, name and style stay."""
    layer.removeCustomProperty(CLOSED)
    options = QgsDataProvider.ProviderOptions()
    layer.setDataSource(source, layer.name(), layer.providerType(), options)
    layer.triggerRepaint()


def filter_of(layer: QgsMapLayer) -> str:
    """The filter of a layer, even while it is closed."""
    return str(_decoded(layer).get("subset") or "")


def close(layer: QgsMapLayer) -> None:
    """Let go of a layer's file: QGIS would go on showing its old data, and Windows lock it."""
    if not layer.customProperty(CLOSED):
        source = layer.source()
        if qgis.utils.iface:
            for canvas in qgis.utils.iface.mapCanvases():
                canvas.waitWhileRendering()
        point_at(layer, "")
        layer.setCustomProperty(CLOSED, source)


def close_folder(folder: Path) -> None:
    """Close the layers of the results in a folder, before their files are replaced."""
    for layer in layers_from(folder):
        close(layer)


def reopen(folder: Path | None = None) -> None:
    """Open the layers that are still closed: those of one folder, or all."""
    for layer in layers_from(folder) if folder else _layers():
        if source := layer.customProperty(CLOSED):
            point_at(layer, source)


def layers_from(folder: Path) -> list[Any]:
    """The project's layers of the results in a folder, with their towns and relief."""
    folders = {layer: folder_of(layer) for layer in _layers()}
    return [layer for layer, own in folders.items() if own and own.resolve() == folder.resolve()]


def being_edited(folder: Path) -> list[str]:
    """The names of the layers from a folder whose edits are open."""
    vectors = (layer for layer in layers_from(folder) if isinstance(layer, QgsVectorLayer))
    return [layer.name() for layer in vectors if layer.isEditable()]


def move(old: Path, new: Path) -> None:
    """Point every layer whose file is in one folder at its copy in another."""
    for layer in _layers():
        if (path := path_of(layer)).is_relative_to(old):
            parts = _decoded(layer) | {"path": str(new / path.relative_to(old))}
            point_at(layer, QgsProviderRegistry.instance().encodeUri(layer.providerType(), parts))


def _decoded(layer: QgsMapLayer) -> dict[str, Any]:
    source = layer.customProperty(CLOSED) or layer.source()
    return dict(QgsProviderRegistry.instance().decodeUri(layer.providerType(), source))


def _layers() -> list[Any]:
    return list(QgsProject.instance().mapLayers().values())
