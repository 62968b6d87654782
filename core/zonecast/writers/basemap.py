"""Coasts, borders, countries and towns for a map: detailed near the subject, coarse elsewhere."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
import pyogrio
import shapely
from shapely import Geometry

from zonecast.base import notices
from zonecast.base.arrays import Floats, Shapes
from zonecast.base.version import __version__
from zonecast.geo.countries import WORLD, Countries, world_countries, world_lakes
from zonecast.geo.rings import wrap
from zonecast.geo.towns import TOWNS_CREDIT
from zonecast.readers.world import read_countries
from zonecast.schema.source import Source
from zonecast.writers.view import RADIUS_M, Box, View, padded

SEA, LAND, BORDER = "#dfeaf2", "#f8f6f1", "#969da6"
# A town is named when it is this far from any larger one, and large enough for the scale. One
# that is twice as far needs a quarter of the people.
TOWN_APART_PX, TOWN_PEOPLE_PER_KM2_PX = 42, 250

_COARSE_DEG = 0.25
_LOCAL_M = 150e3


class Name(NamedTuple):
    country: str
    spots: Floats  # where it may be written, in metres, the best first
    size_m: float  # of the country there


@dataclass
class Basemap:
    """Polygons in EPSG:4326."""

    land: Shapes  # with no outline: ours, beneath the user's own borders
    countries: Shapes
    lakes: Shapes
    names: list[Name]


def map_credit(borders: Source | None) -> str:
    """The line of credits under a map."""
    own = borders and (borders.path.name if borders.path else borders.label)
    source = f"Borders: {own} · Coasts: Natural Earth" if own else "Borders: Natural Earth"
    return f"Zonecast {__version__} · {source} · {TOWNS_CREDIT}"


def countries(borders: Source | None) -> Countries:
    """The countries to draw: the user's own, or the world's."""
    with notices.collecting():  # the study has said all there is to say of the file
        return read_countries(borders)


@cache
def disputed_areas() -> Shapes:
    """The outlines of the disputed areas."""
    return np.asarray(pyogrio.read_dataframe(WORLD, layer="disputed").geometry)


def basemap(view: View, frame: Box, borders: Source | None, whole_world: bool = True) -> Basemap:
    """The land, coasts and borders inside a frame, which is in metres."""
    least_m = 200e3 if whole_world else 0
    span_m = max(frame[2] - frame[0], frame[3] - frame[1])
    share = max(0.8, least_m / span_m) if whole_world else 0.05
    near = wrap(shapely.box(*view.degrees(padded(frame, share))))
    span_deg = np.degrees(span_m * view.true_km(frame) * 1000 / RADIUS_M)
    tolerance = min(span_deg / 1500, _COARSE_DEG / 2)

    def thinned(shapes: Shapes) -> tuple[Shapes, Shapes]:
        """Single polygons, and the number of the shape that each comes from."""
        parts, owner = shapely.get_parts(shapes, return_index=True)
        close = shapely.intersects(shapely.envelope(parts), near)
        parts[close] = _detailed_near(parts[close], near, tolerance)
        far = parts[~close] if whole_world else None
        parts[~close] = shapely.simplify(far, _COARSE_DEG, preserve_topology=False)
        parts, index = shapely.get_parts(parts, return_index=True)
        kept = ~shapely.is_empty(parts)
        return parts[kept], owner[index][kept]

    drawn = countries(borders)
    parts, owner = thinned(drawn.shapes)
    land = thinned(world_countries().shapes)[0] if borders else parts[:0]
    # A screen shows more than the frame, so a sliver at its edge need not be named there.
    window, least = (padded(frame, 0.12), 0.002) if whole_world else (frame, 0.0)
    names = _names(drawn, view.project(parts), owner, window, least)
    return Basemap(land, parts, thinned(world_lakes())[0], names)


def _detailed_near(polygons: Shapes, near: Geometry, tolerance: float) -> Shapes:
    """Thin out the far vertices of large countries, which would otherwise fill the page."""
    kept = shapely.simplify(polygons, tolerance, preserve_topology=False)
    # An island smaller than the tolerance may be the very one that a contour touches.
    kept = np.where(shapely.is_empty(kept) & (tolerance < 0.03), polygons, kept)
    whole = shapely.get_type_id(kept) == shapely.GeometryType.POLYGON
    for index in np.flatnonzero(whole & (shapely.get_num_coordinates(kept) > 1500)):
        rings = []
        for ring in shapely.get_rings(kept[index]):
            xy = shapely.get_coordinates(ring)
            cell = np.floor(xy / _COARSE_DEG)
            moves = np.append(True, (cell[1:] != cell[:-1]).any(axis=1))
            rings.append(xy[moves | (abs(xy[:, 0]) > 179.99) | shapely.contains_xy(near, *xy.T)])
        if rings := [ring for ring in rings if len(ring) > 3]:
            kept[index] = shapely.Polygon(rings[0], rings[1:])
    return np.asarray(kept)


def _names(
    countries: Countries, parts: Shapes, owner: Shapes, frame: Box, least: float
) -> list[Name]:
    """A country that fills more than the `least` share of the frame is named within it."""
    window = shapely.box(*frame)
    shown = parts.copy()
    touched = shapely.intersects(shapely.envelope(parts), window)
    shown[touched] = shapely.intersection(shapely.make_valid(parts[touched]), window)
    # The part in the frame counts before any larger one outside it.
    in_frame = touched & (shapely.area(shown) > least * window.area)
    shown = np.where(in_frame, shown, parts)
    order = np.lexsort((-shapely.area(shown), ~in_frame))
    names = []
    for index in order[np.unique(owner[order], return_index=True)[1]]:
        pieces = shapely.get_parts(shown[index])
        if not len(pieces) or not (piece := pieces[shapely.area(pieces).argmax()]).area:
            continue
        size_m = float(np.sqrt(piece.area))
        if size_m < _LOCAL_M and piece.area > 0.99 * window.area:
            continue  # no border is in sight, and the towns say more
        turns = np.radians([90, 270, 180, 0, 135, 315, 45, 225])
        ring = size_m * np.column_stack([np.cos(turns), np.sin(turns)])
        # Where it fills the frame, the middle is where the subject is.
        shifts = [0.4 * ring[4:]] if piece.area > 0.7 * window.area else [[[0, 0]], 0.2 * ring]
        spots = shapely.get_coordinates(piece.centroid) + np.concatenate(shifts)
        spots = spots[shapely.contains_xy(piece, *spots.T)][:5]
        if not len(spots):
            spots = shapely.get_coordinates(piece.point_on_surface())
        names.append(Name(countries.table["country"].iloc[owner[index]], spots, size_m))
    return sorted(names, key=lambda name: -name.size_m)
