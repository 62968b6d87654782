"""Where earth stations may stand, and the places at which a worst case is sought."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from zonecast.base.arrays import Floats, floats
from zonecast.geo.contours import Contours
from zonecast.geo.geodesy import earth_centred_km, vertical, wrap_lon
from zonecast.geo.grids import extent
from zonecast.geo.regions import regions_of
from zonecast.scene.satellites.beam import Beam

_ACROSS = 45  # places across a service area
_EDGE_STEPS = 200  # along its edge, over the same width
_LANDMARKS = 1500  # of the other satellites' beams, in all


@dataclass(frozen=True, eq=False)
class Places:
    lat: Floats
    lon: Floats

    @cached_property
    def km(self) -> Floats:
        return earth_centred_km(self.lat, self.lon)

    @cached_property
    def up(self) -> Floats:
        return vertical(self.lat, self.lon)


@dataclass(frozen=True, eq=False)
class Ground:
    """A service area, or a single earth station."""

    shape: Geometry

    @property
    def is_area(self) -> bool:
        return bool(shapely.get_dimensions(self.shape) == 2)

    @cached_property
    def regions(self) -> tuple[int, ...]:
        return regions_of(self.shape)

    @cached_property
    def places(self) -> Places:
        """A lattice over the area, its edge, and its outermost corners."""
        if not self.is_area:
            return Places(floats([self.shape.y]), floats([self.shape.x]))
        west, south, east, north = extent(self.shape)
        lat, lon = np.meshgrid(
            np.linspace(south, north, _ACROSS), wrap_lon(np.linspace(west, east, _ACROSS))
        )
        inside = self.holds(lat, lon)
        step = math.hypot(east - west, north - south) / _EDGE_STEPS
        edge = shapely.get_coordinates(shapely.segmentize(self.shape, step))
        spread = edge[np.unique(np.round(edge / step), axis=0, return_index=True)[1]]
        unwrapped = np.c_[edge[:, 0] + 360 * (edge[:, 0] < west), edge[:, 1]]
        corners = shapely.get_coordinates(shapely.linestrings(unwrapped).convex_hull)
        x, y = np.concatenate([spread, corners]).T
        return Places(np.append(lat[inside], y), np.append(lon[inside], wrap_lon(x)))

    def holds(self, lat: Floats, lon: Floats) -> Any:
        shapely.prepare(self.shape)
        return shapely.intersects_xy(self.shape, lon, lat)

    def searched_under(self, beams: Sequence[Beam]) -> Places:
        """With more places under these beams, which might be narrow enough to slip between."""
        if not beams or not self.is_area:
            return self.places
        lats, lons, each = [self.places.lat], [self.places.lon], max(8, _LANDMARKS // len(beams))
        for beam in beams:
            lat, lon = beam.landmarks()
            inside = self.holds(lat, lon)
            lat, lon = lat[inside], lon[inside]
            order = np.argsort(-beam.relative_gain_db(lat, lon), kind="stable")
            kept = np.union1d(order[: each // 2], order[:: 2 * len(order) // each + 1])
            lats.append(lat[kept])
            lons.append(lon[kept])
        return Places(np.concatenate(lats), np.concatenate(lons))


def half_power_area(beam: Beam, sat_lon: float) -> Geometry:
    """The area inside a beam's 3 dB contour. It may run on past the satellite's horizon."""
    lat, lon = beam.landmarks()
    marks_db = beam.relative_gain_db(lat, lon)
    near = marks_db >= marks_db.max() - 6

    def lines(marks: Floats) -> Floats:
        return np.union1d(np.arange(-84, 85, 2), np.linspace(marks.min(), marks.max(), 100))

    centre = sat_lon % 360
    lat, lon = lines(lat[near])[::-1], centre + lines(wrap_lon(lon[near] - centre))
    gain_db = beam.relative_gain_db(lat[:, None], lon[None, :])
    return Contours(lat, lon, gain_db, (centre - 85, -85, centre + 85, 85)).above(-3)
