"""From the margin raster to a shortlist, and from exact profiles to the ranks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.pieces import run_pieces
from zonecast.geo.geodesy import geodesic, wrap_lon
from zonecast.geo.grids import KM_PER_DEGREE, Grid
from zonecast.geo.horizon import Horizon
from zonecast.scene.land.skyline import trace_horizon
from zonecast.sharing.screening.coupling import LinkEnds, Station
from zonecast.sharing.screening.exact import Screening, screen_at
from zonecast.sharing.siting.constraints import HORIZON, Rules, slope_deg
from zonecast.sharing.siting.survey import Survey

WORST_LINKS = 5  # kept for each site
_ROUNDS = 8
_CLOSER = 4  # the second half of a shortlist stands this many times closer together
_LARGEST_DB = 1e30


class Place(NamedTuple):
    lat: float
    lon: float
    raster_margin_db: float = math.nan
    label: str | None = None  # in the user's own shortlist
    failed: int = 0  # a constraint


@dataclass(frozen=True, eq=False)
class Candidate:
    place: Place
    screening: Screening  # of its worst links only


@dataclass(frozen=True, eq=False)
class Site(Candidate):
    horizon: Horizon
    ground_m: float
    slope_deg: float


Ranked = TypeVar("Ranked", bound=Candidate)


def find_sites(
    rules: Rules, ends: LinkEnds, found: Survey, count: int, spacing_km: float, recheck: int
) -> list[Site]:
    """More cells are rechecked while too few pass, as when a full horizon rules some out."""
    untried = np.where(found.constraint == 0, np.minimum(found.margin_db, _LARGEST_DB), -np.inf)
    candidates: list[Candidate] = []
    visited: dict[Candidate, Site] = {}
    best: list[Site] = []
    for _ in range(_ROUNDS):
        places = _shortlist(found, untried, best, count, spacing_km, recheck)
        candidates = in_order(candidates + _screen_all(rules.station, ends, places))
        # A horizon costs more than a screening, so only the leaders get one.
        while new := [c for c in _apart(candidates, count, spacing_km) if c not in visited]:
            visited.update(zip(new, _visit_all(rules, new), strict=True))
            candidates = [c for c in candidates if not visited.get(c, c).place.failed]
        best = [visited[candidate] for candidate in _apart(candidates, count, spacing_km)]
        if len(best) == count or not places:
            break
    return best


def assess(rules: Rules, ends: LinkEnds, places: Sequence[Place]) -> list[Site]:
    return _visit_all(rules, _screen_all(rules.station, ends, places))


def in_order(sites: Sequence[Ranked]) -> list[Ranked]:
    return sorted(sites, key=lambda site: (bool(site.place.failed), -site.screening.margin_db))


def _shortlist(
    found: Survey, untried: Floats, best: list[Site], count: int, spacing_km: float, size: int
) -> list[Place]:
    """The best cells away from the sites so far. They are then struck from `untried`."""
    grid, scores = found.grid, untried.copy()
    for site in best:
        _strike(grid, scores, site.place.lat, site.place.lon, spacing_km)
    cells = _peaks(grid, scores.copy(), max(count, size // 2), spacing_km)
    for cell in cells:
        scores[cell] = -np.inf
    cells += _peaks(grid, scores, size - len(cells), spacing_km / _CLOSER)
    for cell in cells:
        untried[cell] = -np.inf
    lat, lon = grid.lat, wrap_lon(grid.lon)
    return [Place(lat[i], lon[j], float(found.margin_db[i, j])) for i, j in cells]


def _screen_all(station: Station, ends: LinkEnds, places: Sequence[Place]) -> list[Candidate]:
    return list(run_pieces(partial(_screen, station, ends), places, "Rechecking cells", "threads"))


def _screen(station: Station, ends: LinkEnds, place: Place) -> Candidate:
    screening = screen_at(station, ends, place.lat, place.lon)
    return Candidate(place, replace(screening, links=screening.worst(WORST_LINKS)))


def _visit_all(rules: Rules, candidates: Sequence[Candidate]) -> list[Site]:
    return list(run_pieces(partial(_visit, rules), candidates, "Tracing horizons", "threads"))


def _visit(rules: Rules, candidate: Candidate) -> Site:
    station, place = rules.station, candidate.place
    terrain, here = station.model.terrain, (np.array([place.lat]), np.array([place.lon]))
    horizon = station.horizon or trace_horizon(terrain, place.lat, place.lon, station.height_m)
    failed = place.failed or int(rules.on_ground(*here)[0])
    failed = failed or HORIZON * rules.hides(horizon, station.pointing(place.lat, place.lon))
    ground = float(terrain.ground_m(*here)[0]), float(slope_deg(terrain, *here)[0])
    return Site(place._replace(failed=failed), candidate.screening, horizon, *ground)


def _peaks(grid: Grid, scores: Floats, count: int, spacing_km: float) -> list[tuple[int, int]]:
    """The best cell, then the best that is far enough from it, and so on. It uses up `scores`."""
    cells: list[tuple[int, int]] = []
    lat, lon, row_best = grid.lat, grid.lon, scores.max(axis=1)
    while len(cells) < count and row_best.max() > -np.inf:
        row = int(row_best.argmax())
        column = int(scores[row].argmax())
        cells.append((row, column))
        rows = _strike(grid, scores, lat[row], lon[column], spacing_km)
        row_best[rows] = scores[rows].max(axis=1)
    return cells


def _strike(grid: Grid, scores: Floats, lat: float, lon: float, spacing_km: float) -> slice:
    """Rule out the cells within a distance of a point, and return the rows that they lie in."""
    # On a sphere, and a little wide, so that the ellipsoid's distances are never too short.
    angle_deg = 1.006 * spacing_km / KM_PER_DEGREE + 1e-6
    near = np.flatnonzero(np.abs(grid.lat - lat) <= angle_deg)
    rows = slice(near[0], near[-1] + 1)
    phi, own = np.radians(grid.lat[rows, None]), math.radians(lat)
    across = np.sin(np.radians(grid.lon - lon) / 2) ** 2
    left = math.sin(math.radians(angle_deg) / 2) ** 2 - np.sin((phi - own) / 2) ** 2
    scores[rows][across <= left / (np.cos(phi) * math.cos(own))] = -np.inf
    return rows


def _apart(candidates: Sequence[Candidate], count: int, spacing_km: float) -> list[Candidate]:
    """The first, then the next that is far enough from it, and so on."""
    lat, lon = (np.array([c.place[axis] for c in candidates]) for axis in (0, 1))
    kept: list[Candidate] = []
    left = np.arange(len(candidates))
    while len(left) and len(kept) < count:
        first, left = left[0], left[1:]
        kept.append(candidates[first])
        left = left[geodesic(lat[first], lon[first], lat[left], lon[left])[0] >= spacing_km]
    return kept
