"""A contour as a distance on each of some azimuths."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np
from shapely import Geometry

from zonecast.base.arrays import Floats
from zonecast.geo.geodesy import interpolate_round, radial_area_km2
from zonecast.geo.rings import radial_polygon
from zonecast.schema.columns import quantity


@dataclass(frozen=True)
class Outline:
    lat: float
    lon: float
    azimuth_deg: Floats  # rising
    distance_km: Floats

    def at(self, azimuth_deg: Floats) -> Floats:
        return interpolate_round(azimuth_deg, self.azimuth_deg, self.distance_km)

    def on(self, azimuth_deg: Floats) -> "Outline":
        return replace(self, azimuth_deg=azimuth_deg, distance_km=self.at(azimuth_deg))

    @cached_property
    def geometry(self) -> Geometry:
        return radial_polygon(self.lat, self.lon, self.azimuth_deg, self.distance_km)

    @cached_property
    def area_km2(self) -> float:
        return radial_area_km2(self.lat, self.azimuth_deg, self.distance_km)

    def row(self, mode: str) -> dict[str, Any]:
        """Of the `contours` layer."""
        return {
            "mode": mode,
            "min_distance_km": self.distance_km.min(),
            "max_distance_km": self.distance_km.max(),
            "area_km2": self.area_km2,
            "geometry": self.geometry,
        }

    def farthest(self) -> str:
        text = quantity(self.distance_km.max(), "distance_km")
        if np.ptp(self.distance_km) < 0.05:
            return f"{text} all round"
        azimuth_deg = self.azimuth_deg[self.distance_km.argmax()]
        return f"{text}, on azimuth {quantity(azimuth_deg, 'azimuth_deg')}"


def outermost(outlines: Sequence[Outline]) -> Outline:
    """The farthest of them on each azimuth. One that holds the others is returned as it is."""
    if len(outlines) == 1:
        return outlines[0]
    each_deg = [outline.azimuth_deg for outline in outlines]
    azimuth_deg = reduce(lambda a, b: a if a is b else np.union1d(a, b), each_deg)
    each_km = np.array([outline.at(azimuth_deg) for outline in outlines])
    whole_km = each_km.max(axis=0)
    if (holds := (each_km >= whole_km - 1e-6).all(axis=1)).any():
        return outlines[int(holds.argmax())]
    return replace(outlines[0], azimuth_deg=azimuth_deg, distance_km=whole_km)
