"""Windows on a raster's own grid, small enough to hold in memory."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import shapely
from pyproj.enums import TransformDirection
from shapely import Geometry

from zonecast.base.arrays import Floats, floats
from zonecast.geo.geodesy import destination, wrap_lon
from zonecast.geo.mosaic import Mosaic, transformer

_PAD_NODES, _PAD_SHARE = 4, 0.005
_NODES_AT_ONCE = 250_000
_PROBE_KM = 0.001


@dataclass(frozen=True)
class Lattice:
    """Nodes at the centres of a raster's cells, or of every few."""

    crs: str | None  # None for latitude and longitude on WGS84
    to_nodes: tuple[float, ...]  # the affine map from x and y to column and row
    turn: float  # 360° in the units of x; 0 if the CRS is projected
    thinned: int = 1  # cells from one node to the next
    shape: tuple[int, int] = (0, 0)
    outline: tuple[tuple[float, float], ...] = ()  # of the nodes that are needed; convex

    @classmethod
    def of(cls, mosaic: Mosaic) -> Self:
        a, b, c, d, e, f = mosaic.to_cells
        return cls(mosaic.crs, (a, b, c - 0.5, d, e, f - 0.5), mosaic.turn)

    @classmethod
    def in_degrees(cls, step_deg: float) -> Self:
        return cls(None, (1 / step_deg, 0, 0, 0, 1 / step_deg, 0), 360.0)

    def round(self, lat: Floats, lon: Floats, most: float, least_thinned: int = 1) -> Self:
        """The window that holds these points, thinned until it has about `most` nodes or fewer."""
        nodes = np.column_stack(self.locate(lat, lon, lon[0]))
        nodes = nodes[np.isfinite(nodes).all(axis=1)]
        if not len(nodes):  # a projection gives infinity far from its home
            return replace(self, shape=(2, 2))
        span = np.ptp(nodes, axis=0) + 1
        thinned = max(least_thinned, math.ceil(math.sqrt(span.prod() / most)))
        pad = _PAD_NODES + _PAD_SHARE * span.max() / thinned
        first = np.floor(nodes.min(axis=0) / thinned - pad)
        nodes = nodes / thinned - first
        columns, rows = np.ceil(nodes.max(axis=0) + pad).astype(int).tolist()
        hull = shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(nodes)))
        to_nodes = np.reshape(self.to_nodes, (2, 3)) / thinned - np.outer(first, (0, 0, 1))
        return replace(
            self,
            to_nodes=tuple(to_nodes.ravel().tolist()),
            thinned=thinned,
            shape=(rows + 1, columns + 1),
            outline=tuple(map(tuple, hull.tolist())),
        )

    def locate(
        self, lat: Floats, lon: Floats, near_lon: float | None = None
    ) -> tuple[Floats, Floats]:
        """Column and row, on the same side of 180° as the window, or as `near_lon`."""
        x, y = (lon, lat) if self.crs is None else transformer(self.crs).transform(lon, lat)
        if self.turn:
            middle = self._to_crs()[0] @ (self.shape[1] / 2, self.shape[0] / 2, 1)
            middle = middle if near_lon is None else near_lon * self.turn / 360
            x = x - self.turn * np.rint((x - middle) / self.turn)
        a, b, c, d, e, f = self.to_nodes
        with np.errstate(invalid="ignore"):
            return floats(a * x + b * y + c), floats(d * x + e * y + f)

    def anchors(self, lat: Floats, lon: Floats) -> Floats:
        """As (point, 3, 2): its column and row, and how they change in a km east, and north."""
        here = np.column_stack(self.locate(lat, lon))
        beside = (self.locate(*destination(lat, lon, way, _PROBE_KM)) for way in (90.0, 0.0))
        with np.errstate(invalid="ignore"):
            changes = [(np.column_stack(nodes) - here) / _PROBE_KM for nodes in beside]
        return np.stack([here, *changes], axis=1)

    def filled(self, look_up: Callable[[Floats, Floats], Floats]) -> Floats:
        """A value at each node that is needed, and NaN at the others and all round the edge."""
        values = np.full(self.shape, np.nan, np.float32)
        height, width = self.shape
        needed, at_once = self._needed(), max(1, _NODES_AT_ONCE // width)
        for top in range(1, height - 1, at_once):
            bottom = min(top + at_once, height - 1)
            if (strip := needed & shapely.box(1, top - 1, width - 1, bottom)).is_empty:
                continue
            left, right = int(strip.bounds[0]), int(strip.bounds[2])
            places = self._places(
                np.arange(float(left), right), np.arange(float(top), bottom)[:, None]
            )
            values[top:bottom, left:right] = look_up(*places)
        return values

    def spread(self) -> tuple[Floats, Floats]:
        """The latitude and longitude of a few thousand nodes, all over those that are needed."""
        columns, rows = np.meshgrid(*(np.linspace(0, count, 64) for count in self.shape[::-1]))
        needed = self._needed()
        inside = shapely.contains_xy(needed, columns, rows)
        rim = shapely.get_coordinates(shapely.segmentize(needed, max(self.shape) / 512))
        return self._places(np.r_[columns[inside], rim[:, 0]], np.r_[rows[inside], rim[:, 1]])

    def needs(self, columns: Floats, rows: Floats) -> bool:
        """Whether any of these nodes lies among the points that the window was made for."""
        return bool(shapely.contains_xy(self._hull(), columns, rows).any())

    def _needed(self) -> Geometry:
        return self._hull().buffer(_PAD_NODES + _PAD_SHARE * max(self.shape))

    def _hull(self) -> Geometry:
        return shapely.convex_hull(shapely.multipoints(np.reshape(self.outline, (-1, 2))))

    def _to_crs(self) -> Floats:
        return np.linalg.inv(np.reshape([*self.to_nodes, 0.0, 0.0, 1.0], (3, 3)))[:2]

    def _places(self, columns: Floats, rows: Floats) -> tuple[Floats, Floats]:
        (a, b, c), (d, e, f) = self._to_crs()
        if self.crs is None and not b and not d:
            x, y = wrap_lon(a * columns + c), np.clip(e * rows + f, -90, 90)
            lat, lon = np.broadcast_arrays(y, x)
            return lat, lon
        x, y = a * columns + b * rows + c, d * columns + e * rows + f
        if self.crs is not None:
            x, y = transformer(self.crs).transform(x, y, direction=TransformDirection.INVERSE)
        x, y = np.nan_to_num([x, y], posinf=0, neginf=0)
        return np.clip(y, -90, 90), wrap_lon(x)
