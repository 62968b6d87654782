"""Vector files, in any CRS, as WGS84 features."""

import warnings
import zipfile
from numbers import Real
from typing import Any

import geopandas as gpd
import numpy as np
import pyogrio
import shapely
from geopandas import GeoDataFrame
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj.exceptions import ProjError
from shapely import Geometry

from zonecast.base.errors import InputError
from zonecast.base.notices import counted, listing, warn
from zonecast.geo.rings import ring_polygon, wrap
from zonecast.readers.text import check_rows, check_size, opened_zip
from zonecast.schema.source import Source


def read_features(source: Source, prefer: str | None = None) -> GeoDataFrame:
    """A source's features in EPSG:4326. Of several layers, the one named `prefer` is taken."""
    if source.path is None:
        return to_wgs84(_in_memory(source), source.label)
    check_size(source.path, source.label)
    try:
        if zipfile.is_zipfile(source.path):
            with opened_zip(source.path, source.label):
                pass  # only for its limits: GDAL does the unpacking
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            layer = source.layer or _only_layer(source, prefer)
            check_rows(pyogrio.read_info(source.path, layer=layer)["features"], source.label)
            frame = pyogrio.read_dataframe(source.path, layer=layer, force_2d=True)
    except (DataSourceError, DataLayerError, UnicodeError, shapely.errors.GEOSException) as e:
        reason = str(e).partition(";")[0].rstrip(".")
        raise InputError(
            f"cannot be read as a table or map: {reason}.", where=source.label
        ) from None
    return to_wgs84(frame, source.label) if isinstance(frame, GeoDataFrame) else frame


def _only_layer(source: Source, prefer: str | None) -> str:
    names = [str(name) for name, _ in pyogrio.list_layers(source.path) if name != "layer_styles"]
    if prefer in names or len(names) == 1:
        return prefer if prefer in names else names[0]
    if not names:
        raise InputError("it holds no features.", where=source.label)
    raise InputError(
        f"it holds the layers {listing(names, 20)}. "
        f'Name one, as in "{source.label}|layername=NAME".',
        where=source.label,
    )


def _in_memory(source: Source) -> GeoDataFrame:
    data = source.data
    if isinstance(data, GeoDataFrame):
        return data
    if isinstance(data, gpd.GeoSeries):
        return GeoDataFrame(geometry=data)
    if isinstance(data, shapely.Geometry):
        return GeoDataFrame(geometry=[data], crs=4326)
    if isinstance(data, list | tuple) and len(data) == 4 and all(isinstance(v, Real) for v in data):
        west, south, east, north = data
        if 0 < west - east < 180:
            raise InputError(
                f"its west, {west:g}, is east of its east, {east:g}. The order is west, south, "
                "east, north.",
                where=source.label,
            )
        if south < north and west != east:
            box = shapely.box(west, south, east + 360 * (east < west), north)
            return GeoDataFrame(geometry=[wrap(box)], crs=4326)
    raise InputError(
        "give a vector file, a GeoDataFrame, a geometry or [west, south, east, north].",
        where=source.label,
    )


def to_wgs84(frame: GeoDataFrame, label: str) -> GeoDataFrame:
    if frame.crs is not None and (frame.crs.is_geographic or frame.crs.is_projected):
        try:
            moved = frame if frame.crs == "EPSG:4326" else frame.to_crs(4326)
        except ProjError:
            raise InputError("its CRS cannot be converted to WGS84.", where=label) from None
    else:
        moved = frame.set_crs(4326, allow_override=True)
        warn(f"{label} names no CRS, so its coordinates are taken as WGS84 degrees.")
    reach = np.abs(shapely.get_coordinates(moved.geometry.to_numpy()))
    if not (reach <= (360, 90 + 1e-9)).all():
        raise InputError(
            "it has coordinates that are not on the Earth. Is its CRS missing or wrong?",
            where=label,
        )
    return _cut_at_180(frame, moved) if frame.crs and frame.crs.is_projected else moved


def _cut_at_180(projected: Geometry, moved: Geometry) -> Geometry:
    """Reprojected, a polygon over 180° or over a pole would run the long way round the Earth."""

    def inside(ring: Any) -> Geometry:
        lon, lat = shapely.get_coordinates(ring)[:-1].T
        return ring_polygon(lat, lon)

    shapes = moved.geometry.to_numpy().copy()
    west, _, east, _ = shapely.bounds(shapes).T
    for index in np.flatnonzero((east - west > 180) & (shapely.get_dimensions(shapes) == 2)):
        one = projected.geometry.iloc[[index]]
        fine = one.segmentize(one.length.iloc[0] / 1000).to_crs(4326).iloc[0]
        parts = [part for part in shapely.get_parts(fine) if part.geom_type == "Polygon"]
        shapes[index] = shapely.union_all(
            [
                inside(part.exterior) - shapely.union_all(list(map(inside, part.interiors)))
                for part in parts
            ]
        )
    cut = gpd.GeoSeries(shapes, moved.index, crs=4326, name=moved.geometry.name)
    return moved.assign(**{cut.name: cut})


def read_area(source: Source, prefer: str | None = None) -> Geometry:
    """All of a source's polygons as one valid geometry, cut at 180°."""
    frame = read_features(source, prefer)
    shapes = frame.geometry.to_numpy() if isinstance(frame, GeoDataFrame) else np.array([])
    polygons = shapes[shapely.get_dimensions(shapes) == 2] if len(shapes) else shapes
    if not len(polygons):
        raise InputError("it holds no polygons.", where=source.label)
    if len(polygons) < len(shapes):
        unused = counted(len(shapes) - len(polygons), "feature")
        warn(f"{source.label}: only its polygons are used, and not the other {unused}.")
    valid = shapely.make_valid(polygons, method="structure", keep_collapsed=False)
    return wrap(shapely.union_all(valid))
