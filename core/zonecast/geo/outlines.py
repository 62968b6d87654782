"""Borders and coasts in short pieces, so that those near a place are quickly found and measured."""

from typing import NamedTuple

import numpy as np
import shapely

from zonecast.base.arrays import Bools, Floats, Ints, Shapes, floats
from zonecast.geo.geodesy import MEAN_RADIUS_KM, earth_centred_km, vertical

_LONGEST_EDGE_DEG = 0.08
_EDGES = 12  # in a piece
_AT_ONCE = 500  # pieces, which then stay in the processor's cache


class Pieces(NamedTuple):
    """Which pieces, with the least and the most that each one's nearest point can be away."""

    number: Ints
    owner: Ints
    least_km: Floats
    most_km: Floats


class Drawn(NamedTuple):
    """Pieces as (piece, corner) arrays, on the map that keeps distances and azimuths true."""

    owner: Ints
    east_km: Floats
    north_km: Floats
    distance_km: Floats

    def only(self, kept: Bools | Ints) -> "Drawn":
        return Drawn(*(values[kept] for values in self))  # type: ignore[arg-type]

    @property
    def azimuth_deg(self) -> Floats:
        return floats(np.degrees(np.arctan2(-self.east_km, -self.north_km)) + 180)

    def lines(self) -> Shapes:
        return np.asarray(shapely.linestrings(np.stack([self.east_km, self.north_km], axis=-1)))

    def nearest_km(self) -> Floats:
        """From the centre to each piece, at a corner or between two."""
        x, y = self.east_km[:, :-1], self.north_km[:, :-1]
        dx, dy = np.diff(self.east_km), np.diff(self.north_km)
        share = (-(x * dx + y * dy) / (dx * dx + dy * dy + 1e-30)).clip(0, 1)
        return floats(np.sqrt(((x + share * dx) ** 2 + (y + share * dy) ** 2).min(axis=1)))


class Outlines:
    def __init__(self, polygons: Shapes, owners: Ints) -> None:
        rings, polygon = shapely.get_rings(polygons, return_index=True)
        lat, lon, ends = _densified(rings)
        counts = np.diff(ends, prepend=0)
        pieces = (counts - 2) // _EDGES + 1
        ring = np.repeat(np.arange(len(rings)), pieces)
        nth = np.arange(len(ring)) - (np.cumsum(pieces) - pieces)[ring]
        first, last = (ends - counts)[ring] + nth * _EDGES, ends[ring] - 1
        # From south to north, so that a search need only look through one belt.
        order = np.argsort(lat[np.minimum(first + _EDGES // 2, last)], kind="stable")
        self._corners_km = np.empty((len(ring), _EDGES + 1, 3))
        self._radius_km, ring = np.empty(len(ring)), ring[order]
        for start in range(0, len(ring), _AT_ONCE):
            some = slice(start, start + _AT_ONCE)
            corner = first[order[some], None] + np.arange(_EDGES + 1)
            corner = np.minimum(corner, last[order[some], None])
            self._corners_km[some] = corners_km = earth_centred_km(lat[corner], lon[corner])
            spokes_km = corners_km - corners_km[:, _EDGES // 2, None]
            squares = np.einsum("pcx,pcx->pc", spokes_km, spokes_km)
            self._radius_km[some] = np.sqrt(squares.max(axis=1))
        self._middles_km = self._corners_km[:, _EDGES // 2].copy()
        self._squares = np.einsum("px,px->p", self._middles_km, self._middles_km)
        self._northing_km = self._middles_km[:, 2].copy()
        self._longest_km = self._radius_km.max(initial=0)
        self._owner = owners[polygon][ring]

    def near(self, lat: float, lon: float, within_km: float) -> Pieces:
        here_km, far_km = earth_centred_km(lat, lon), within_km + self._longest_km
        belt = slice(*self._northing_km.searchsorted([here_km[2] - far_km, here_km[2] + far_km]))
        squares = self._squares[belt] - self._middles_km[belt] @ (2 * here_km)
        found = np.flatnonzero(squares < far_km**2 - here_km @ here_km)
        number, chord_km = found + belt.start, np.sqrt(np.abs(squares[found] + here_km @ here_km))
        least_km, most_km = chord_km - self._radius_km[number], _arc_km(chord_km)
        kept = least_km <= within_km
        return Pieces(number[kept], self._owner[number[kept]], least_km[kept], most_km[kept])

    def draw(self, lat: float, lon: float, number: Ints) -> Drawn:
        axes = vertical(floats([0, lat + 90, lat]), floats([lon + 90, lon, lon]))
        offsets_km = self._corners_km[number].reshape(-1, 3) - earth_centred_km(lat, lon)
        east, north, up = (axes @ offsets_km.T).reshape(3, len(number), _EDGES + 1)
        level = east * east + north * north + 1e-30
        distance_km = _arc_km(np.sqrt(level + up * up))
        scale = distance_km / np.sqrt(level)
        return Drawn(self._owner[number], east * scale, north * scale, distance_km)


def _densified(rings: Shapes) -> tuple[Floats, Floats, Ints]:
    """Their latitudes and longitudes with no long edge, and where each ring ends among them.

    shapely.segmentize would copy every ring, which slows the start of each process.
    """
    lon, lat = shapely.get_coordinates(rings).T
    ends = np.cumsum(shapely.get_num_coordinates(rings))
    if not len(lon):
        return lat, lon, ends
    steps = np.ceil(np.sqrt(np.diff(lon) ** 2 + np.diff(lat) ** 2) / _LONGEST_EDGE_DEG).clip(1)
    steps[ends[:-1] - 1] = 1  # from one ring to the next
    places = np.append(0, steps.cumsum())
    every = np.arange(places[-1] + 1)
    ends = places[ends - 1].astype(np.intp) + 1
    return np.interp(every, places, lat), np.interp(every, places, lon), ends


def _arc_km(chord_km: Floats) -> Floats:
    """Within 0.1 km of the geodesic, up to 3,000 km."""
    square = (chord_km / (2 * MEAN_RADIUS_KM)) ** 2
    return floats(chord_km * (1 + square * (1 / 6 + square * 3 / 40)))
