"""Grids of latitude and longitude over an area, anywhere on the Earth."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from zonecast.base.arrays import Bools, Floats, Shapes, floats
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import MEAN_RADIUS_KM, POLAR_RADIUS_KM, WGS84
from zonecast.schema.result import Raster

MAX_PIXELS = 30_000_000
KM_PER_DEGREE = math.radians(MEAN_RADIUS_KM)

Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Grid:
    """Pixels whose first row is the northernmost. Longitudes run on past 180° without a jump."""

    bounds: Box  # outer edges: west, south, east, north
    shape: tuple[int, int]

    @property
    def lat(self) -> Floats:
        """Of each row's centre."""
        _, south, _, north = self.bounds
        return north - (np.arange(self.shape[0]) + 0.5) * (north - south) / self.shape[0]

    @property
    def lon(self) -> Floats:
        """Of each column's centre."""
        west, _, east, _ = self.bounds
        return west + (np.arange(self.shape[1]) + 0.5) * (east - west) / self.shape[1]

    def raster(self, values: Any, column: str) -> Raster:
        return Raster(values, self.bounds, column)

    def inside(self, area: Geometry) -> Bools:
        """Whether each pixel's centre lies in an area."""
        return np.asarray(self.numbered(np.array([area])) == 0)

    def numbered(self, areas: Shapes) -> Any:
        """For each pixel, the position of the last area that holds its centre, or -1."""
        from rasterio.features import rasterize
        from rasterio.transform import from_bounds

        parts, owner = shapely.get_parts(areas, return_index=True)
        if self.bounds[2] > 180:
            turned = shapely.transform(parts, lambda xy: xy + np.array([360, 0]))
            parts, owner = np.append(parts, turned), np.append(owner, owner)
        shapes = [
            (_as_mapping(parts[index]), int(owner[index]))
            for index in np.argsort(owner, kind="stable")
            if not parts[index].is_empty
        ]
        if not shapes:
            return np.full(self.shape, -1, dtype=np.int32)
        transform = from_bounds(*self.bounds, self.shape[1], self.shape[0])
        return rasterize(shapes, self.shape, fill=-1, transform=transform, dtype="int32")


def _as_mapping(polygon: Any) -> dict[str, Any]:
    """Several times quicker than shapely's own."""
    rings = [shapely.get_coordinates(ring).tolist() for ring in shapely.get_rings(polygon)]
    return {"type": "Polygon", "coordinates": rings}


def extent(area: Geometry) -> Box:
    """The narrowest box round a shape that is cut at 180°. Its east may exceed 180."""
    west, south, east, north = shapely.bounds(shapely.get_parts(area)).T
    order = np.argsort(west)
    starts, ends = west[order], np.maximum.accumulate(east[order])
    gaps = np.append(starts[1:], starts[0] + 360) - ends
    widest = int(gaps.argmax())
    if gaps[widest] <= gaps[-1]:
        return float(starts[0]), float(south.min()), float(ends[-1]), float(north.max())
    first, last = starts[widest + 1], ends[widest] + 360
    return float(first), float(south.min()), float(last), float(north.max())


def surface_km2(areas: Shapes, short_edges: bool = False) -> Floats:
    """The area of polygons whose edges are straight in latitude and longitude, however large."""

    def equal_area(lon_lat: Floats) -> Floats:
        sine = np.sin(np.radians(lon_lat[:, 1]))
        authalic = sine * (1 + 2 / 3 * WGS84.es * sine**2 + 3 / 5 * WGS84.es**2 * sine**4)
        return floats(POLAR_RADIUS_KM * np.column_stack([np.radians(lon_lat[:, 0]), authalic]))

    areas = areas if short_edges else shapely.segmentize(areas, 0.5)
    return floats(shapely.area(shapely.transform(areas, equal_area)))


def share_pct(areas: Shapes, part: Geometry) -> Floats:
    """How much of each area lies in `part`."""
    shapely.prepare(part)
    shares = np.where(shapely.intersects(part, areas), 100.0, 0.0)
    cut = (shares > 0) & ~shapely.covers(part, areas)
    shares[cut] *= surface_km2(shapely.intersection(areas[cut], part)) / surface_km2(areas[cut])
    return np.minimum(shares, 100)


def grid_in_degrees(
    area: Geometry, step_deg: float, most: int = MAX_PIXELS, key: str = "resolution_deg"
) -> Grid:
    """Pixels of one size in degrees, with their edges on multiples of it."""
    box = np.array(extent(area)) / step_deg
    edges = np.append(np.floor(box[:2] + 1e-9), np.ceil(box[2:] - 1e-9)) * step_deg
    return _grid(edges, np.full(2, step_deg), most, key, step_deg)


def grid_in_metres(
    area: Geometry, resolution_m: float, most: int = MAX_PIXELS, key: str = "resolution_m"
) -> Grid:
    """Pixels that are square on the ground at the area's middle latitude, and centred on it."""
    box = np.array(extent(area))
    middle, lat_step = (box[:2] + box[2:]) / 2, resolution_m / 1000 / KM_PER_DEGREE
    steps = np.array([lat_step / math.cos(math.radians(middle[1])), lat_step])
    half = np.maximum(1, np.ceil((box[2:] - box[:2]) / steps)) * steps / 2
    return _grid(np.append(middle - half, middle + half), steps, most, key, resolution_m)


def _grid(edges: Floats, steps: Floats, most: int, key: str, asked: float) -> Grid:
    west, south, east, north = np.round(edges, 10).tolist()
    south, north = max(south, -90.0), min(north, 90.0)
    if east - west >= 360:
        west, east = -180.0, 180.0
    elif west < -180:
        west, east = west + 360, east + 360
    rows = max(1, round((north - south) / steps[1]))
    columns = max(1, round((east - west) / steps[0]))
    if rows * columns > most:
        enough = asked * math.sqrt(rows * columns / most) * 1.06
        raise InputError(
            f"{asked:g} gives {rows * columns:,} pixels, and the limit is {most:,}. "
            f"Use {float(f'{enough:.2g}'):g} or more.",
            key,
            code="limit",
        )
    return Grid((west, south, east, north), (rows, columns))
