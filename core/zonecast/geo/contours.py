"""Filled contours of gridded values, as polygons that are valid anywhere on the Earth."""

from collections.abc import Sequence
from typing import Any

import contourpy
import numpy as np
import shapely
from shapely import Geometry

from zonecast.base.arrays import Floats, Ints
from zonecast.geo.grids import Box, Grid
from zonecast.geo.rings import polygons_of, wrap

_HUGE = 1e30  # stands for infinity, which cannot be interpolated
_CORNERS_PER_DEG = 2.0**36
_SCATTER = 0x4F1BBCDCBFA53E0B  # any large odd number, to make one integer of two


class Contours:
    """The contours of values at the crossings of falling latitudes and rising longitudes.

    The lines may be unevenly spaced. Values carry on to the edges of `bounds`. NaN is in no area.
    """

    def __init__(self, lat: Floats, lon: Floats, values: Any, bounds: Box) -> None:
        west, south, east, north = bounds
        padded = np.pad(np.asarray(values, dtype=np.float64)[::-1], 1, mode="edge")
        np.clip(padded, -_HUGE, _HUGE, out=padded)
        if east - west >= 360:  # both edges are one meridian
            padded[:, 0] = padded[:, -1] = (padded[:, 1] + padded[:, -2]) / 2
        x, y = np.r_[west, lon, east], np.r_[south, lat[::-1], north]
        self._generator = contourpy.contour_generator(
            x, y, padded, fill_type="ChunkCombinedOffsetOffset", line_type="ChunkCombinedOffset"
        )

    @classmethod
    def of(cls, grid: Grid, values: Any) -> "Contours":
        return cls(grid.lat, grid.lon, values, grid.bounds)

    def between(self, low: float, high: float) -> Geometry:
        """The area above `low` and up to `high`; an empty polygon if there is none."""
        filled: Any = self._generator.filled(max(low, -2 * _HUGE), min(high, 2 * _HUGE))
        (points,), (rings,), (polygons,) = filled
        if points is None:
            return shapely.Polygon()
        offsets = tuple(np.asarray(o, dtype=np.int64) for o in (rings, polygons))
        parts = shapely.from_ragged_array(shapely.GeometryType.POLYGON, points, offsets)
        whole = shapely.multipolygons(parts)
        whole = polygons_of(whole) if _meet(points, offsets[0]) else whole
        return whole if (cut := wrap(whole)) is whole else polygons_of(cut)

    def above(self, level: float) -> Geometry:
        return self.between(level, np.inf)

    def below(self, level: float) -> Geometry:
        return self.between(-np.inf, level)

    def lines(self, level: float) -> Sequence[Floats]:
        """Each line's longitudes and latitudes, uncut. A closed one repeats its first point."""
        found: Any = self._generator.lines(level)
        (points,), (offsets,) = found
        return [] if points is None else np.split(points, offsets[1:-1])


def _meet(points: Floats, rings: Ints) -> bool:
    """Whether two corners all but coincide. Contours cannot cross, so all others are valid."""
    corners = np.delete(points, rings[1:] - 1, axis=0)
    x, y = np.round(corners * _CORNERS_PER_DEG).astype(np.int64).T
    places = np.sort(x * _SCATTER + y)
    return bool((places[1:] == places[:-1]).any())
