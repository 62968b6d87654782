"""The worst margin and the highest pfd in any area, whatever the raster's grid.

Candidates come from wherever an extreme can lie: each beam's lobes, the lines along which the mask
bends, the limb, the areas' own edges, and a coarse lattice between them. The best are then refined.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from zonecast.base.arrays import Floats, Ints, Shapes
from zonecast.geo.geodesy import earth_centred_km, wrap_lon
from zonecast.geo.grids import extent
from zonecast.geo.visibility import elevation_ring, lat_lon, view_axes
from zonecast.scene.satellites.beam import Beam
from zonecast.studies.footprint.downlink import Downlink, Ground

_LATTICE = 120  # points across the disc
_EDGE_DEG = 0.1
_PIECES_ACROSS_LOBES, _MOST_PIECES = 150, 500  # into which a narrow beam cuts an edge
_MOST_CORNERS = 24
_MOST_LANDMARKS = 60_000
_SEEDS = 12
_ZOOMS, _SHRINK = 14, 2.5
_OFFSETS = np.array([(0, 0), *((y, x) for y in range(-2, 3) for x in range(-2, 3) if x or y)]) / 2

Score = Callable[[Ground], Floats]


class Found(NamedTuple):
    """For each area; NaN where none of it sees the satellite."""

    value: Floats
    lat: Floats
    lon: Floats


class Extremes(NamedTuple):
    worst: Found  # margin
    peak: Found  # pfd


@dataclass
class Search:
    downlink: Downlink
    disc: Geometry

    def __post_init__(self) -> None:
        west, south, east, north = extent(self.disc)
        self._step_deg = (north - south) / _LATTICE
        lon, lat = np.meshgrid(*np.linspace((west, south), (east, north), _LATTICE).T)
        beams, mask = [c.beam for c in self.downlink.carriers], self.downlink.mask
        corners = mask.corners_deg[:-1] if mask else [0.0]
        corners = corners[:: len(corners) // _MOST_CORNERS + 1]
        self._lobes = [beam.landmarks() for beam in beams]
        every = sum(len(lat) for lat, _ in self._lobes) // _MOST_LANDMARKS + 1
        places = [(lat.ravel(), lon.ravel())]
        places += [(lat[::every], lon[::every]) for lat, lon in self._lobes]
        places += [elevation_ring(self.downlink.satellite_km, angle) for angle in corners]
        places += [_cut(self.downlink, beam) for beam in (None, *beams[:_SEEDS])]
        lat, lon = np.concatenate(places, axis=1)
        ground = self.downlink.at(lat, lon)
        self.lat, self.lon = lat[ground.visible], wrap_lon(lon[ground.visible])
        self.ground = Ground(*(values[ground.visible] for values in ground))

    def everywhere(self, *others: Extremes) -> Extremes:
        """Over the visible Earth. What was found in parts of it is a candidate too."""
        found = [place for other in others for place in other]
        lat = np.concatenate([self.lat, *(place.lat[~np.isnan(place.lat)] for place in found)])
        lon = np.concatenate([self.lon, *(place.lon[~np.isnan(place.lat)] for place in found)])
        return self._extremes(lat, lon, np.zeros(len(lat), dtype=int), np.array([None]), _SEEDS)

    def within(self, areas: Shapes) -> Extremes:
        shapely.prepare(areas)
        inner, inner_owner = self._inside(areas)
        edge, edge_owner = self._edges(areas)
        lat, lon = np.append(self.lat[inner], edge[:, 1]), np.append(self.lon[inner], edge[:, 0])
        seeds = _SEEDS if len(areas) < _SEEDS else 1
        return self._extremes(lat, lon, np.append(inner_owner, edge_owner), areas, seeds)

    def _inside(self, areas: Shapes) -> tuple[Ints, Ints]:
        inner = [np.empty(0, dtype=int)]
        for area, (west, south, east, north) in zip(areas, shapely.bounds(areas), strict=True):
            boxed = (self.lat > south) & (self.lat < north) & (self.lon > west) & (self.lon < east)
            near = np.flatnonzero(boxed)
            inner.append(near[shapely.contains_xy(area, self.lon[near], self.lat[near])])
        return np.concatenate(inner), np.repeat(np.arange(len(areas)), list(map(len, inner[1:])))

    def _edges(self, areas: Shapes) -> tuple[Floats, Ints]:
        """Points along the areas' outlines, closer together where a narrow beam crosses them."""
        parts, part_owner = shapely.get_parts(areas, return_index=True)
        rings, ring_part = shapely.get_rings(parts, return_index=True)
        xy, ring = shapely.get_coordinates(shapely.segmentize(rings, _EDGE_DEG), return_index=True)
        owner = part_owner[ring_part][ring]
        points, owners = [xy], [owner]
        for lat, lon in self._lobes:
            if (
                pieces := min(
                    _EDGE_DEG * _PIECES_ACROSS_LOBES / max(float(np.ptp(lat)), 1e-9), _MOST_PIECES
                )
            ) > 2:
                near = np.abs(xy[:-1, 1] - lat[0]) < np.ptp(lat) + _EDGE_DEG
                start = np.flatnonzero(near & (ring[:-1] == ring[1:]))
                reach_deg = np.abs(wrap_lon(lon - lon[0])).max() + _EDGE_DEG
                start = start[np.abs(wrap_lon(xy[start, 0] - lon[0])) < reach_deg]
                points.append(np.linspace(xy[start], xy[start + 1], int(pieces)).reshape(-1, 2))
                owners.append(np.tile(owner[start], int(pieces)))
        return np.concatenate(points), np.concatenate(owners)

    def _extremes(
        self, lat: Floats, lon: Floats, owner: Ints, areas: Shapes, seeds: int
    ) -> Extremes:
        ground = self.downlink.at(lat, lon)
        areas = np.asarray(areas, dtype=object)

        def highest(score: Score) -> Found:
            scores = _visible(score, ground)
            start = _best(scores, owner, seeds)
            start = start[np.isfinite(scores[start])]
            refined = self._refine(score, lat[start], lon[start], areas[owner[start]])
            best = _best(refined[0], owner[start], 1)
            found = np.full((3, len(areas)), np.nan)
            found[:, owner[start][best]] = np.array(refined)[:, best]
            return Found(*found)

        excess = highest(lambda ground: -ground.margin_db)
        peak = highest(lambda ground: ground.pfd_dbw_m2_mhz)
        return Extremes(excess._replace(value=-excess.value), peak)

    def _refine(self, score: Score, lat: Floats, lon: Floats, areas: Shapes) -> Found:
        """Move each point to the best of its neighbours in its area, on an ever finer mesh."""
        rows, value = np.arange(len(lat)), np.full(len(lat), np.nan)
        for step_deg in self._step_deg / _SHRINK ** np.arange(_ZOOMS):
            stretch = 1 / np.maximum(np.cos(np.radians(lat)), step_deg / 180)[:, None]
            near_lat = np.clip(lat[:, None] + step_deg * _OFFSETS[:, 0], -90, 90)
            near_lon = wrap_lon(lon[:, None] + step_deg * stretch * _OFFSETS[:, 1])
            scores = _visible(score, self.downlink.at(near_lat, near_lon))
            better = np.nonzero((scores > scores[:, :1]) & ~shapely.is_missing(areas)[:, None])
            inside = shapely.intersects_xy(areas[better[0]], near_lon[better], near_lat[better])
            scores[better[0][~inside], better[1][~inside]] = -np.inf
            best = rows, scores.argmax(axis=1)
            value, lat, lon = scores[best], near_lat[best], near_lon[best]
        return Found(value, lat, lon)


def _visible(score: Score, ground: Ground) -> Floats:
    scores = score(ground)
    return np.where(ground.visible & ~np.isnan(scores), scores, -np.inf)


def _best(scores: Floats, owner: Ints, count: int) -> Ints:
    """The positions of each owner's highest scores."""
    if count == 1:  # the usual case, which needs no sorting
        top = np.full(owner.max(initial=0) + 1, -np.inf)
        np.maximum.at(top, owner, scores)
        tied = np.flatnonzero(scores == top[owner])
        return tied[np.unique(owner[tied], return_index=True)[1]]
    order = np.lexsort((-scores, owner))
    return order[np.arange(len(order)) - np.searchsorted(owner[order], owner[order]) < count]


def _cut(downlink: Downlink, beam: Beam | None) -> tuple[Floats, Floats]:
    """From limb to limb, through a boresight and below the satellite: every angle of arrival."""
    right, up, down = view_axes(-downlink.satellite_km)
    aim = earth_centred_km(beam.aim_lat, beam.aim_lon) if beam else up
    turn, angle = np.arctan2(aim @ up, aim @ right), np.radians(np.arange(-90, 90, 0.05))[:, None]
    return lat_lon(
        np.sin(angle) * (np.cos(turn) * right + np.sin(turn) * up) - np.cos(angle) * down
    )
