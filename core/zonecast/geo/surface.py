"""A surface through the gain contours of a beam, in a plane where the Earth is the unit disc."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import KDTree
from shapely import Geometry

from zonecast.base.arrays import Floats, Shapes, floats

_RIM = 1.02  # open contours are carried out to here, so that they divide the disc
_NODES_ALONG_CONTOUR = 240
_NODES_ACROSS_FACE = 40
_MOST_FILL_NODES = 40_000
_NEAR = 1e-9
_SLIVER = 1e-8
_DISC = shapely.Point(0, 0).buffer(0.999, quad_segs=64)
_OUTSIDE = shapely.Point(0, 0).buffer(_RIM, quad_segs=64).exterior


class GainSurface:
    """Gain in dB that takes each contour's level on that contour.

    Between two contours the square root of the loss from the peak varies with the distance from
    each, which is exact for a parabolic main lobe. Where only one level bounds a region, as
    beyond the outermost contour, that level holds.
    """

    def __init__(
        self, contours: Sequence[tuple[float, Floats]], peaks: Sequence[tuple[float, Floats]]
    ) -> None:
        """Each is a level and points. A contour that is not closed ends near the unit circle."""
        lines = [(level, _divider(points)) for level, points in contours]
        faces = _faces([line for _, line in lines])
        nodes = [(level, _along(line)) for level, line in lines]
        nodes += [(level, point[None]) for level, point in peaks]
        self.assumed_peaks = _missing_peaks(faces, nodes, lines, peaks)
        nodes += [(0.0, point[None]) for point in self.assumed_peaks]
        self.floor_db = min(level for level, _ in nodes)

        xy = np.concatenate([points for _, points in nodes])
        depth = np.concatenate([np.full(len(p), np.sqrt(-level)) for level, p in nodes])
        across = min(_NODES_ACROSS_FACE, int(np.sqrt(_MOST_FILL_NODES / len(faces))) + 1)
        owns = [np.flatnonzero(_touching(face, xy)) for face in faces]
        # Whether a region inside the outermost contour has nothing to rise or fall toward.
        self.has_plateau = any(
            len(np.unique(depth[own])) == 1 and 0 < depth[own][0] < depth.max()
            for face, own in zip(faces, owns, strict=True)
            if face.area > _SLIVER
        )
        fills = [
            _fill(face, xy[own], depth[own], across) for face, own in zip(faces, owns, strict=True)
        ]
        xy = np.concatenate([xy, *(points for points, _ in fills)])
        depth = np.concatenate([depth, *(depths for _, depths in fills)])
        # Where contours run together, as they may along the limb, the highest counts.
        order = np.argsort(depth, kind="stable")
        first = order[np.unique(np.round(xy[order], 9), axis=0, return_index=True)[1]]
        self._depth = LinearNDInterpolator(xy[first], depth[first], np.sqrt(-self.floor_db))
        self.nodes = xy[first]

    def __call__(self, xy: Floats) -> Floats:
        return floats(-(self._depth(xy) ** 2)).reshape(xy.shape[:-1])


def is_closed(points: Floats) -> bool:
    """Whether a line ends where it starts."""
    return bool((points[0] == points[-1]).all())


def _divider(points: Floats) -> Geometry:
    if not is_closed(points):
        ends = points[[0, -1]] / np.linalg.norm(points[[0, -1]], axis=1)[:, None] * _RIM * 1.001
        points = np.concatenate([ends[:1], points, ends[1:]])
    return shapely.linestrings(points)


def _faces(lines: Sequence[Any]) -> Shapes:
    """The regions into which lines divide the disc."""
    return np.asarray(
        shapely.get_parts(shapely.polygonize([shapely.union_all([_OUTSIDE, *lines])]))
    )


def sides(points: Floats) -> Any:
    """The parts into which an open line divides the disc, the smallest first."""
    faces = _faces([_divider(points)])
    return faces[np.argsort(shapely.area(faces))]


def _along(line: Any) -> Floats:
    step = max(line.length / _NODES_ALONG_CONTOUR, _NEAR)
    return floats(shapely.get_coordinates(shapely.segmentize(line, step)))


def _touching(face: Geometry, xy: Floats) -> Any:
    """Which points lie in a region or on its edge."""
    west, south, east, north = face.bounds
    boxed: Any = ((xy + _NEAR >= (west, south)) & (xy - _NEAR <= (east, north))).all(axis=1)
    shapely.prepare(face)
    boxed[boxed] = shapely.dwithin(face, shapely.points(xy[boxed]), _NEAR)
    return boxed


def _missing_peaks(
    faces: Shapes,
    nodes: Sequence[tuple[float, Floats]],
    lines: Sequence[tuple[float, Any]],
    peaks: Sequence[tuple[float, Floats]],
) -> list[Floats]:
    """With no boresight, the middle of each region that only the highest contours bound."""
    top = max(level for level, _ in lines)
    if peaks or top == 0:
        return []
    lower = np.concatenate([np.empty((0, 2)), *(points for level, points in nodes if level < top)])
    summits = [face for face in faces if not _touching(face, lower).any()]
    if not len(lower):  # one level: the beam is what its rings enclose, or else the smaller side
        inner = [face for face in summits if not face.exterior.dwithin(_OUTSIDE, 1e-3)]
        summits = inner or sorted(summits, key=shapely.area)[:-1]
    circles = shapely.maximum_inscribed_circle(shapely.intersection(summits, _DISC))
    return [shapely.get_coordinates(circle)[0] for circle in circles if not circle.is_empty]


def _fill(face: Geometry, xy: Floats, depth: Floats, across: int) -> tuple[Floats, Floats]:
    """Nodes inside a region and along its rim, weighted by their distance from each level."""
    levels = np.unique(depth)
    edge = shapely.get_coordinates(face.exterior)
    points = edge[np.linalg.norm(edge, axis=1) > 1.01]
    if not len(levels):
        return points[:0], depth[:0]
    if len(levels) > 1:
        x, y = np.linspace(face.bounds[:2], face.bounds[2:], across + 2)[1:-1].T
        mesh = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
        points = np.concatenate([points, mesh[shapely.contains_xy(face, *mesh.T)]])
    distances = [KDTree(xy[depth == level]).query(points)[0] for level in levels]
    weights = 1 / np.maximum(distances, _NEAR)
    return points, levels @ weights / weights.sum(axis=0)
