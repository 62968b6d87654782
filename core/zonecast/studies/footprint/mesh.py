"""The raster's grid, with more lines through any beam that it would not resolve."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from shapely import Geometry

from zonecast.base import progress
from zonecast.base.arrays import Bools, Floats, floats
from zonecast.base.notices import warn
from zonecast.geo.contours import Contours
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.grids import MAX_PIXELS, Grid, extent, grid_in_degrees
from zonecast.scene.satellites.beam import Beam
from zonecast.schema.result import Raster

MAX_DISC_PIXELS = 12_000_000

_STEPS_DEG = (0.02, 0.05, 0.1)
_DEFAULT_PIXELS = 1_500_000
_DEFAULT_WORK = 60_000_000  # pixels times beams
_MORE_POINTS, _MORE_WORK = 1_000_000, 100_000_000  # that narrow beams may add
_LINES_ACROSS_LOBE = (80, 40, 20, 10, 5, 0)
_LOBE_DB = -18.0
_RESOLVED_PIXELS = 15
_CHUNK = 30_000  # points, to stay in the processor's cache


@dataclass(frozen=True)
class Mesh:
    grid: Grid
    lat: Floats  # falling
    lon: Floats  # rising
    resolved: bool  # whether the raster alone shows the beams well

    def sample(self, values: Callable[[Floats, Floats], Sequence[Any]]) -> list[Any]:
        """Each of the arrays that `values` gives, at every crossing."""
        rows = max(1, _CHUNK // len(self.lon))
        arrays: list[Any] = []
        with progress.task("Footprint", len(self.lat)) as advance:
            for start in range(0, len(self.lat), rows):
                parts = values(self.lat[start : start + rows, None], self.lon)
                for part in parts[len(arrays) :]:
                    dtype = bool if part.dtype == bool else np.float32
                    arrays.append(np.empty((len(self.lat), len(self.lon)), dtype))
                for array, part in zip(arrays, parts, strict=True):
                    array[start : start + rows] = part
                advance(rows)
        return arrays

    def contours(self, values: Any) -> Contours:
        return Contours(self.lat, self.lon, values, self.grid.bounds)

    def raster(self, values: Any, visible: Bools, column: str) -> Raster:
        """One that crosses 180° is laid on the whole band of latitude, where a GIS looks for it."""
        own = np.isin(self.lat, self.grid.lat), np.isin(self.lon, self.grid.lon)
        pixels = np.where(visible, values, np.float32(np.nan))[own[0]].compress(own[1], axis=1)
        west, south, east, north = self.grid.bounds
        rows, columns = pixels.shape
        around = round(columns * 360 / (east - west))
        if east <= 180 or rows * around > MAX_PIXELS:
            return self.grid.raster(pixels, column)
        band = np.full((rows, around), np.nan, dtype=np.float32)
        before = round((180 - west) / 360 * around)
        band[:, around - before :], band[:, : columns - before] = np.hsplit(pixels, [before])
        return Raster(band, (-180.0, south, 180.0, north), column)


def resolution_deg(asked_deg: float | None, disc: Geometry, beams: int) -> float:
    """The pixel size: a whole fraction of 90°, so that pixels meet at 180° and at the poles."""
    if asked_deg is not None:
        return 90 / round(90 / asked_deg)
    west, south, east, north = extent(disc)
    span = (east - west) * (north - south)
    fine = next((s for s in _STEPS_DEG if span / s**2 <= _DEFAULT_PIXELS), _STEPS_DEG[-1])
    return next((s for s in (fine, 0.1, 0.25) if beams * span / s**2 <= _DEFAULT_WORK), 0.5)


def build_mesh(
    disc: Geometry, step_deg: float, beams: Sequence[Beam], lat: Floats, lon: Floats
) -> Mesh:
    """Build the grid on which the pfd is worked out.

    Lines also run through the given places, so that no peak falls between them.
    """
    grid = grid_in_degrees(disc, step_deg, MAX_DISC_PIXELS)
    west, south, east, north = grid.bounds
    lobes = [lobe for beam in beams for lobe in _lobes(beam)]
    resolved = all(np.ptp(lobe.lat) > _RESOLVED_PIXELS * step_deg for lobe in lobes)
    most = 1.5 * math.prod(grid.shape) + min(_MORE_POINTS, _MORE_WORK / (len(beams) or 1))
    lat = np.append(lat, [b.aim_lat for b in beams])
    lon = np.append(lon, [b.aim_lon for b in beams])
    for lines in _LINES_ACROSS_LOBE:
        lats = np.concatenate([lat, *(_finer(o.lat, lines * o.weight, step_deg) for o in lobes)])
        lons = np.concatenate([lon, *(_finer(o.lon, lines * o.weight, step_deg) for o in lobes)])
        rows = _merged(grid.lat[::-1], lats, south, north)[::-1]
        columns = _merged(grid.lon, (lons - west) % 360 + west, west, east)
        if len(rows) * len(columns) <= most:
            break
    if not resolved:
        affected = "raster and the contours" if lines < _RESOLVED_PIXELS else "raster"
        warn(
            "note",
            "coarse_pixels",
            f"A beam is only a few pixels wide, so the {affected} may show it roughly. "
            "Worst margins and points are exact.",
        )
    return Mesh(grid, rows, columns, resolved)


class _Lobe(NamedTuple):
    lat: Floats
    lon: Floats
    weight: float  # of the lines across it


def _lobes(beam: Beam) -> list[_Lobe]:
    """Where a beam's main lobe lands, and where its near side lobes do."""
    lat, lon = beam.landmarks()
    lon = beam.aim_lon + wrap_lon(lon - beam.aim_lon)
    gain_db = beam.relative_gain_db(lat, lon)
    main = gain_db > max(_LOBE_DB, gain_db.min() + 1e-6)
    return [_Lobe(lat[main], lon[main], 1.0), _Lobe(lat, lon, 0.5)] if main.any() else []


def _finer(values: Floats, count: float, step_deg: float) -> Floats:
    """At least `count` lines across the values, at a step that neighbouring beams share."""
    span = float(np.ptp(values))
    if not 0 < span < count * step_deg:
        return values[:0]
    fine = step_deg / 2 ** math.ceil(math.log2(count * step_deg / span))
    low, high = (values.min() - span / 8) / fine, (values.max() + span / 8) / fine
    return floats(np.arange(math.floor(low), math.ceil(high) + 1) * fine)


def _merged(own: Floats, more: Floats, low: float, high: float) -> Floats:
    more = np.setdiff1d(np.round(more[(more > low) & (more < high)], 8), np.round(own, 8))
    return np.sort(np.append(own, more))
