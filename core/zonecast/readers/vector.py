"""Vector files, in any CRS, as WGS84 features."""

import re
import zipfile
from numbers import Real

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import shapely
from geopandas import GeoDataFrame
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj.exceptions import ProjError
from shapely import Geometry

from zonecast.base.errors import InputError
from zonecast.base.notices import counted, listing, warn
from zonecast.base.settings import ignoring_warnings
from zonecast.geo.rings import polygons_of, ring_polygon, wrap
from zonecast.readers.text import check_rows, check_size, opened_zip
from zonecast.readers.vrt import check_virtual
from zonecast.schema.notation import parse_number
from zonecast.schema.source import Source

_MAPS = "a GeoPackage, a shapefile or its ZIP, GeoJSON, KML or another vector format"
_TABLES = "a table (CSV or other text, .xlsx, .xls or .ods), or "
_KML = (".kml", ".kmz")
_KML_FIELDS = (
    "timestamp", "begin", "end", "altitudeMode", "tessellate", "extrude", "visibility", "drawOrder",
    "icon",
)  # fmt: skip
_DIMENSIONS = {"links": 1, "sites": 0}  # of the features that are wanted, by the preferred layer
_SURELY_ACROSS_DEG = 240.0  # a longer edge is a short one over 180°,
_WORLDWIDE_DEG = 90.0  # unless its polygon spans more latitude than this


def read_features(source: Source, prefer: str | None = None, table: bool = False) -> GeoDataFrame:
    """A source's features in EPSG:4326. Of several layers, the one named `prefer` is taken.

    `table` is whether a plain table would have done as well.
    """
    if source.path is None:
        frame = _in_memory(source)
        return frame if isinstance(source.data, list | tuple) else to_wgs84(frame, source.label)
    check_size(source.path, source.label)
    check_virtual(source.path, source.label)
    try:
        if zipfile.is_zipfile(source.path):
            with opened_zip(source.path, source.label):
                pass  # only for its limits: GDAL does the unpacking
        with ignoring_warnings():
            if source.path.suffix.lower() in _KML and not source.layer:
                frame = _all_folders(source, prefer)
            else:
                frame = _read_layer(source, source.layer or _only_layer(source, prefer))
    except (DataSourceError, DataLayerError, UnicodeError, shapely.errors.GEOSException) as error:
        raise _unreadable(source, error, table) from None
    if source.path.suffix.lower() in (*_KML, ".gpx"):
        empty = [name for name in frame if frame[name].isna().all() or (frame[name] == "").all()]
        frame = frame.drop(columns={*_KML_FIELDS, *empty} - {"geometry"}, errors="ignore")
    return to_wgs84(frame, source.label) if isinstance(frame, GeoDataFrame) else frame


def _read_layer(source: Source, layer: str | int) -> GeoDataFrame:
    check_rows(pyogrio.read_info(source.path, layer=layer)["features"], source.label)
    return pyogrio.read_dataframe(source.path, layer=layer, force_2d=True)


def _unreadable(source: Source, error: Exception, table: bool) -> InputError:
    assert source.path is not None
    if source.layer and isinstance(error, DataLayerError):
        names = [name for name, _ in pyogrio.list_layers(source.path)]
        if source.layer not in names:
            return InputError(
                f"its layers are {listing(names, 20)}.", where=source.label, code="unknown_name"
            )
    reason = str(error).partition(";")[0].rstrip(".").replace(str(source.path), source.path.name)
    if "not recognized" in reason:
        reason = "it is damaged, or of another kind"
    if source.path.suffix.lower() == ".shp" and not source.path.with_suffix(".shx").exists():
        reason = "a shapefile needs its .shx, .dbf and .prj files beside it"
    forms = f"{source.key or 'This'} takes {_TABLES * table}{_MAPS}."
    return InputError(f"cannot be read: {reason}. {forms}", where=source.label, code="unreadable")


def _all_folders(source: Source, prefer: str | None) -> GeoDataFrame:
    """GDAL makes a layer of each folder of a KML, but to its author they are one map."""
    names = [str(name) for name, _ in pyogrio.list_layers(source.path)]
    wanted = [i for i, name in enumerate(names) if name == prefer or prefer not in names]
    frames = {index: _read_layer(source, index) for index in wanted}
    filled = [frame.assign(folder=names[index]) for index, frame in frames.items() if len(frame)]
    if not filled:
        raise InputError("it holds no features.", where=source.label, code="empty")
    if len(filled) == 1:
        return filled[0].drop(columns="folder")
    frame = pd.concat(filled, ignore_index=True)
    suited = shapely.get_dimensions(frame.geometry.to_numpy()) == _DIMENSIONS.get(prefer or "", -9)
    used = frame["folder"].isin(frame["folder"][suited]) | ~suited.any()
    if not used.all():
        unused, shapes = frame["folder"][~used].unique(), "lines" if prefer == "links" else "points"
        warn(
            "risk",
            "folders_left_out",
            f"{source.label}: folders with no {shapes} are left out: {listing(list(unused))}.",
        )
    return frame[used].reset_index(drop=True)


def _only_layer(source: Source, prefer: str | None) -> str:
    names = [str(name) for name, _ in pyogrio.list_layers(source.path) if name != "layer_styles"]
    if source.path and source.path.suffix.lower() == ".gpx":  # which always has five layers
        wanted = ("routes", "tracks") if prefer == "links" else ("waypoints", "route_points")
        counts = (pyogrio.read_info(source.path, name, force_feature_count=True) for name in wanted)
        names = [n for n, info in zip(wanted, counts, strict=True) if info["features"] > 0][:1]
    if prefer in names or len(names) == 1:
        return prefer if prefer in names else names[0]
    if not names:
        raise InputError("it holds no features.", where=source.label, code="empty")
    raise InputError(
        f"it holds the layers {listing(names, 20)}. "
        f'Name one, as in "{source.label}|layername=NAME".',
        where=source.label,
        code="ambiguous",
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
                code="bad_value",
            )
        if south < north and west != east:
            box = shapely.box(west, south, east + 360 * (east < west), north)
            return GeoDataFrame(geometry=[wrap(box)], crs=4326)
    raise InputError(
        "give a vector file, a GeoDataFrame, a geometry or [west, south, east, north].",
        where=source.label,
        code="bad_value",
    )


def to_wgs84(frame: GeoDataFrame, label: str) -> GeoDataFrame:
    """Convert features to EPSG:4326, cut at 180°."""
    if frame.crs is not None and (frame.crs.is_geographic or frame.crs.is_projected):
        try:
            moved = frame if frame.crs == "EPSG:4326" else frame.to_crs(4326)
        except ProjError:
            raise InputError(
                "its CRS cannot be converted to WGS84.", where=label, code="bad_crs"
            ) from None
    else:
        moved = frame.set_crs(4326, allow_override=True)
        warn(
            "note",
            "crs_assumed",
            f"{label} names no CRS, so its coordinates are taken as WGS84 degrees.",
        )
    reach = np.abs(shapely.get_coordinates(moved.geometry.to_numpy()))
    if not (reach <= (360, 90 + 1e-9)).all():
        raise InputError(
            "it has coordinates that are not on the Earth. Is its CRS missing or wrong?",
            where=label,
            code="bad_crs",
        )
    return _cut_at_180(frame, moved, label)


def _cut_at_180(frame: GeoDataFrame, moved: GeoDataFrame, label: str) -> GeoDataFrame:
    """Uncut, a polygon over 180° or over a pole would run the long way round the Earth."""
    shapes = moved.geometry.to_numpy().copy()
    west, _, east, _ = shapely.bounds(shapes).T
    wide = np.flatnonzero((east - west > 180) & (shapely.get_dimensions(shapes) == 2))
    if not len(wide):
        return moved
    for index in wide:
        if frame.crs and frame.crs.is_projected:
            one = frame.geometry.iloc[[index]]
            fine = one.segmentize(one.length.iloc[0] / 1000).to_crs(4326).iloc[0]
            shapes[index] = shapely.union_all([_short_way(part) for part in _polygons(fine)])
            continue
        parts = _polygons(shapes[index])
        if any(across := [_crosses_180(part, label) for part in parts]):
            mended = zip(parts, across, strict=True)
            shapes[index] = shapely.union_all(
                [_short_way(part) if cut else polygons_of(part) for part, cut in mended]
            )
    cut = gpd.GeoSeries(shapes, moved.index, crs=4326, name=moved.geometry.name)
    return moved.assign(**{cut.name: cut})


def _polygons(shape: Geometry) -> list[Geometry]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if part.geom_type == "Polygon"]


def _short_way(polygon: Geometry) -> Geometry:
    def inside(ring: Geometry) -> Geometry:
        lon, lat = shapely.get_coordinates(ring)[:-1].T
        return ring_polygon(lat, lon)

    return inside(polygon.exterior) - shapely.union_all(list(map(inside, polygon.interiors)))


def _crosses_180(polygon: Geometry, label: str) -> bool:
    """An edge from 179° to -179° does. One along a pole, or from the map's side, is as drawn."""
    lon, lat = shapely.get_coordinates(polygon.exterior).T
    jump, on_side = np.abs(np.diff(lon)), np.abs(np.abs(lon) - 180) < 1e-6
    sides = on_side[1:].astype(int) + on_side[:-1]
    drawn = (np.abs(lat[1:] + lat[:-1]) > 179.999) | (sides == 2) | ((sides == 1) & (jump < 330))
    longest = jump[~drawn].max(initial=0)
    if longest <= 180 or np.abs(lon).max() > 180 + 1e-6:
        return False
    worldwide = np.ptp(lat) > _WORLDWIDE_DEG
    across = (longest > _SURELY_ACROSS_DEG and not worldwide) or not polygon.is_valid
    taken, other = ("over 180°", "the long way round") if across else ("as drawn", "over 180°")
    remedy = "add points along that edge" if across else "cut the polygon there"
    warn(
        "risk",
        "long_edge",
        f"{label}: a polygon's edge spans {longest:.0f}° of longitude, and is taken {taken}. "
        f"If it should run {other}, {remedy}.",
    )
    return bool(across)


def read_area(source: Source, prefer: str | None = None) -> Geometry:
    """All of a source's polygons as one valid geometry, cut at 180°."""
    frame = read_features(source, prefer)
    shapes = frame.geometry.to_numpy() if isinstance(frame, GeoDataFrame) else np.array([])
    polygons = shapes[shapely.get_dimensions(shapes) == 2] if len(shapes) else shapes
    if not len(polygons):
        raise InputError("it holds no polygons.", where=source.label, code="no_polygons")
    if len(polygons) < len(shapes):
        unused = counted(len(shapes) - len(polygons), "feature")
        warn(
            "risk",
            "only_polygons",
            f"{source.label}: only its polygons are used, and not the other {unused}.",
        )
    valid = shapely.make_valid(polygons, method="structure", keep_collapsed=False)
    return wrap(shapely.union_all(valid))


def read_box_or_area(given: str | Source, key: str, prefer: str) -> Geometry:
    """An area that a key gives as polygons, or as the text of a box: west, south, east, north."""
    if isinstance(given, str):
        try:
            box = [parse_number(number, mark=".") for number in re.findall(r"[-+\d.]+", given)]
        except ValueError as error:
            raise InputError(str(error), key, code="bad_value") from None
        given = Source(key, data=box)
    if (area := read_area(given, prefer)).is_empty:
        raise InputError("its polygons enclose nothing.", key, given.label, code="empty")
    return area
