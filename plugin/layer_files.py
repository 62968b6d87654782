"""QGIS layers as files that the engine can open.

A layer that is simply its file is passed by name, so that the run records that file. A selection,
a filter, unsaved edits, a CRS set in QGIS or a memory layer is written out as QGIS shows it.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsRasterFileWriter,
    QgsRasterLayer,
    QgsRasterPipe,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)

from .errors import QgsProcessingException

_LAYER_MARK = "|layername="


def layer_of(value: Any, context: QgsProcessingContext) -> Any:
    """The layer that a parameter's value stands for, if it is one that is already open."""
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source.staticValue()
    if isinstance(value, str):
        return QgsProcessingUtils.mapLayerFromString(value, context, False)
    return value if isinstance(value, QgsMapLayer) else None


def plain_file(source: str) -> str | None:
    """The absolute form of a path, with or without a layer's name, if it is nothing more."""
    name, mark, layer = source.partition(_LAYER_MARK)
    try:
        path = Path(name).expanduser()
        return f"{path.absolute()}{mark}{layer}" if path.exists() and "|" not in layer else None
    except (OSError, ValueError, RuntimeError):
        return None


class LayerFiles:
    """Writes into `folder`, and names what it writes relative to it."""

    def __init__(
        self, folder: Path, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        self.folder, self.context, self.feedback = folder, context, feedback

    def of_value(self, value: Any, by_name: bool = True) -> str:
        """Text that is neither a layer nor a file is returned as it is, for the engine to judge."""
        value = str(value) if isinstance(value, Path) else value
        layer = layer_of(value, self.context) if by_name or not isinstance(value, str) else None
        if isinstance(value, str) and layer is None:
            if file := plain_file(value):
                return file
            if not by_name or not re.search(r"[|=]", value):
                return value
            layer = QgsProcessingUtils.mapLayerFromString(value, self.context)
            if layer is None:
                return value
        if isinstance(layer, QgsRasterLayer):
            return self.of_raster(layer)
        partial = isinstance(value, QgsProcessingFeatureSourceDefinition)
        if isinstance(layer, QgsVectorLayer) and not partial and (file := _own_file(layer)):
            return file
        source = QgsProcessingUtils.variantToSource(value if partial else layer, self.context)
        if source is None:
            raise QgsProcessingException(f"{value} is not a vector or raster layer.")
        flags: Any = QgsProcessingFeatureSource.Flag
        features = source.getFeatures(QgsFeatureRequest(), flags.FlagSkipGeometryValidityChecks)
        name = source.sourceName()
        if partial and value.selectedFeaturesOnly and not source.featureCount():
            raise QgsProcessingException(f"Nothing is selected in {name}.")
        rows = ((feature.geometry(), feature.attributes()) for feature in features)
        return self.write(name, source.fields(), source.wkbType(), source.sourceCrs(), rows)

    def of_polygon(self, polygon: QgsGeometry, crs: Any, name: str) -> str:
        return self.write(name, QgsFields(), polygon.wkbType(), crs, [(polygon, [])])

    def of_raster(self, layer: QgsRasterLayer) -> str:
        provider = layer.dataProvider()
        as_saved = layer.crs() == provider.crs() and not provider.userNoDataValues(1)
        if provider.name() == "gdal" and as_saved and (file := plain_file(layer.source())):
            return file
        if not provider.xSize():
            raise QgsProcessingException(
                f"{layer.name()} is an online map, not a grid of values. Save the part that you "
                "need as a GeoTIFF, and use that."
            )
        path, pipe = self._new_path(layer.name(), ".tif"), QgsRasterPipe()
        pipe.set(provider.clone())
        grid = (provider.xSize(), provider.ySize(), provider.extent(), layer.crs())
        writer = QgsRasterFileWriter(str(path))
        outcome = writer.writeRaster(pipe, *grid, self.context.transformContext())
        if outcome != QgsRasterFileWriter.WriterError.NoError:  # type: ignore[attr-defined]
            raise QgsProcessingException(f"{layer.name()} could not be written to {path}.")
        return path.name

    def write(
        self,
        name: str,
        fields: QgsFields,
        shape: Any,
        crs: Any,
        rows: Iterable[tuple[QgsGeometry, list[Any]]],
    ) -> str:
        """A GeoPackage with one layer, "features"."""
        path, kept = self._new_path(name, ".gpkg"), QgsFields()
        places = [place for place, text in enumerate(fields.names()) if text.lower() != "fid"]
        for place in places:
            kept.append(fields.at(place))
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName, options.fileEncoding, options.layerName = "GPKG", "UTF-8", "features"
        options.layerOptions = ["SPATIAL_INDEX=NO", "GEOMETRY_NAME=zonecast_geometry"]
        curved, shape = QgsWkbTypes.isCurvedType(shape), QgsWkbTypes.linearType(shape)
        writer = QgsVectorFileWriter.create(
            str(path), kept, shape, crs, self.context.transformContext(), options
        )
        fine = QgsVectorFileWriter.WriterError.NoError
        try:
            for geometry, attributes in rows if writer.hasError() == fine else ():
                if self.feedback.isCanceled():
                    raise QgsProcessingException("Cancelled.")
                if curved:
                    geometry.convertToStraightSegment()
                feature = QgsFeature(kept)
                feature.setGeometry(geometry)
                feature.setAttributes([attributes[place] for place in places])
                if not writer.addFeature(feature):
                    break
            if writer.hasError() != fine:
                raise QgsProcessingException(f"{name} cannot be saved: {writer.errorMessage()}")
        finally:
            del writer  # which closes the file
        return path.name

    def _new_path(self, name: str, suffix: str) -> Path:
        stem = re.sub(r"[^\w ]+", "_", name)[:60].strip() or "layer"
        while (self.folder / f"{stem}{suffix}").exists():
            stem += "_"
        return self.folder / f"{stem}{suffix}"


def _own_file(layer: QgsVectorLayer) -> str | None:
    provider = layer.dataProvider()
    changed = layer.isModified() or layer.subsetString() or layer.crs() != provider.crs()
    if provider.name() != "ogr" or changed or layer.fields().names() != provider.fields().names():
        return None
    return plain_file(layer.source())
