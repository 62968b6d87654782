"""Coasts, borders and country names for a map: detailed near the subject, coarse elsewhere."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from zonecast.base.arrays import Shapes
from zonecast.geo.countries import world_countries, world_lakes
from zonecast.writers.view import Box, View

SEA, LAND, BORDER = "#dfeaf2", "#f8f6f1", "#a9afb6"

_COARSE_DEG = 0.25
_METRES_PER_DEG = 111_000.0


@dataclass
class Basemap:
    """Shapes in map coordinates."""

    land: Shapes
    lakes: Shapes
    names: list[tuple[str, Any, float]]  # country, where to write it, and its size there


def basemap(view: View, frame: Box, whole_world: bool = True) -> Basemap:
    countries = world_countries()
    unit = _METRES_PER_DEG if view.pole else 1.0
    span = max(frame[2] - frame[0], frame[3] - frame[1])
    near = shapely.box(*frame).buffer(max(span * 0.8, 2 * unit), join_style="mitre")

    def drawn(shapes: Shapes) -> Shapes:
        parts, owner = shapely.get_parts(shapes, return_index=True)
        close = shapely.intersects(view.place(shapely.envelope(parts)), near)
        close = np.isin(np.arange(len(shapes)), owner[close])
        placed = np.full(len(shapes), shapely.Polygon(), dtype=object)
        placed[close] = view.place(shapes[close])
        if whole_world:
            # Simplified first, since placing the whole world in full detail is slow.
            far = shapely.simplify(shapes[~close], _COARSE_DEG / 5, preserve_topology=False)
            placed[~close] = view.place(far)
        return placed

    def thinned(shapes: Shapes) -> Shapes:
        parts = shapely.get_parts(shapes)
        close = shapely.intersects(parts, near)
        fine = _detailed_near(parts[close], near, min(span / 1500, _COARSE_DEG * unit / 2), unit)
        far = shapely.simplify(parts[~close], _COARSE_DEG * unit, preserve_topology=False)
        kept = np.concatenate([fine, far]) if whole_world else fine
        return np.asarray(kept[~shapely.is_empty(kept)])

    land = drawn(countries.shapes)
    return Basemap(thinned(land), thinned(drawn(world_lakes())), _names(land, frame))


def _detailed_near(polygons: Shapes, near: Geometry, tolerance: float, unit: float) -> Shapes:
    """Thin out the far vertices of large countries, which would otherwise fill the page."""
    kept = shapely.simplify(polygons, tolerance, preserve_topology=False)
    for index in np.flatnonzero(shapely.get_num_coordinates(kept) > 1500):
        rings = []
        for ring in shapely.get_rings(shapely.get_parts(kept[index])):
            xy = shapely.get_coordinates(ring)
            cell = np.floor(xy / (_COARSE_DEG * unit))
            moves = np.append(True, (cell[1:] != cell[:-1]).any(axis=1))
            rings.append(xy[moves | shapely.contains_xy(near, *xy.T)])
        if rings := [ring for ring in rings if len(ring) > 3]:
            kept[index] = shapely.Polygon(rings[0], rings[1:])
    return np.asarray(kept)


def _names(land: Shapes, frame: Box) -> list[tuple[str, Any, float]]:
    """A country that the frame shows part of is named within that part."""
    names = []
    in_frame = shapely.clip_by_rect(land, *frame)
    frame_area = shapely.box(*frame).area
    west, south, east, north = frame
    aside = shapely.Point(
        west + 0.2 * (east - west), north + 0.02 * max(east - west, north - south)
    )
    for name, whole, shown in zip(world_countries().table["country"], land, in_frame, strict=True):
        parts = shapely.get_parts(shown if shown.area > 0.01 * frame_area else whole)
        if len(parts) and (largest := parts[shapely.area(parts).argmax()]).area > 0:
            # Where it fills the frame, the middle is where the subject is.
            filling = shown.area > 0.7 * frame_area and whole.contains(aside)
            middle = aside if filling else largest.centroid
            inside = middle if filling or largest.contains(middle) else largest.point_on_surface()
            names.append((name, inside, float(np.sqrt(largest.area))))
    return sorted(names, key=lambda item: -item[2])
