"""From the margin raster to a shortlist, and from exact profiles to the ranks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.ndimage import minimum_filter

from zonecast.base.arrays import Floats
from zonecast.base.parallel import run_pieces
from zonecast.geo.geodesy import geodesic, wrap_lon
from zonecast.geo.grids import KM_PER_DEGREE, Grid
from zonecast.geo.horizon import Horizon
from zonecast.scene.land.skyline import trace_horizon
from zonecast.sharing.screening.coupling import LinkEnds, Screener
from zonecast.sharing.screening.exact import Screening, screen_at
from zonecast.sharing.screening.site_tolerance import plot_margin_db
from zonecast.sharing.siting.constraints import HORIZON, Rules, slope_deg
from zonecast.sharing.siting.dem_edge import dem_edge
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
    margin_db: float  # that it is ranked by: its own, or its plot's once that is known


@dataclass(frozen=True, eq=False, kw_only=True)
class Site(Candidate):
    screening: Screening  # of its worst links only
    independent_margin_db: float
    horizon: Horizon
    ground_m: float
    slope_deg: float
    dem_edge_km: float
    horizon_off_dem: bool


Ranked = TypeVar("Ranked", bound=Candidate)


def find_sites(
    rules: Rules, ends: LinkEnds, found: Survey, count: int, spacing_km: float, recheck: int
) -> list[Site]:
    """Find the best sites of a survey.

    More cells are rechecked while too few pass, as when a full horizon rules some out.
    """
    untried = _scores(found, rules.plot_m)
    candidates: list[Candidate] = []
    best: list[Site] = []
    for _ in range(_ROUNDS):
        places = _shortlist(found, untried, best, count, spacing_km, recheck)
        screen = partial(_screen, rules.screener, ends)
        candidates += run_pieces(screen, places, "Rechecking cells", "threads")
        # A horizon or a plot costs more than a screening, and can only set a site back. So only
        # the leaders get them.
        while True:
            leaders = _apart(in_order(candidates), count, spacing_km)
            if not (new := [leader for leader in leaders if not isinstance(leader, Site)]):
                break
            visited = dict(zip(new, assess(rules, ends, [c.place for c in new]), strict=True))
            candidates = [visited.get(candidate, candidate) for candidate in candidates]
            candidates = [candidate for candidate in candidates if not candidate.place.failed]
        best = [leader for leader in leaders if isinstance(leader, Site)]
        if len(best) == count or not places:
            break
    return best


def assess(rules: Rules, ends: LinkEnds, places: Sequence[Place]) -> list[Site]:
    """Screen each place exactly, and apply the constraints to it."""
    return list(run_pieces(partial(_visit, rules, ends), places, "Assessing sites", "threads"))


def in_order(sites: Sequence[Ranked]) -> list[Ranked]:
    """Sites from the best to the worst."""
    return sorted(sites, key=lambda site: (bool(site.place.failed), -site.margin_db))


def _scores(found: Survey, plot_m: float | None) -> Floats:
    """The margin of each cell that passes the constraints, or the least over about its plot."""
    scores = np.fmin(found.margin_db, _LARGEST_DB)
    _, south, _, north = found.grid.bounds
    cell_m = 1000 * KM_PER_DEGREE * (north - south) / found.grid.shape[0]
    if plot_m and (reach := round(plot_m / cell_m)):
        scores = minimum_filter(scores, 2 * min(reach, max(scores.shape)) + 1, mode="nearest")
    return np.where(found.constraint == 0, scores, -np.inf)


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


def _screen(screener: Screener, ends: LinkEnds, place: Place) -> Candidate:
    return Candidate(place, screen_at(screener, ends, place.lat, place.lon).margin_db)


def _visit(rules: Rules, ends: LinkEnds, place: Place) -> Site:
    screener, (lat, lon) = rules.screener, place[:2]
    terrain, here = screener.model.terrain, (np.array([lat]), np.array([lon]))
    found = screen_at(screener, ends, lat, lon)
    horizon = screener.station.horizon or trace_horizon(terrain, lat, lon, screener.height_m)
    failed = place.failed or int(rules.on_ground(*here)[0])
    failed = failed or HORIZON * rules.hides(horizon, screener.pointing(lat, lon))
    margin_db = found.margin_db
    if rules.plot_m and (place.label or not failed):
        margin_db = plot_margin_db(screener, ends, found, rules.plot_m)
    dem_edge_km, off_dem = dem_edge(rules, lat, lon, horizon)
    return Site(
        place._replace(failed=failed),
        margin_db,
        screening=replace(found, links=found.worst(WORST_LINKS), sums=None),
        independent_margin_db=found.independent_margin_db,
        horizon=horizon,
        ground_m=float(terrain.ground_m(*here)[0]),
        slope_deg=float(slope_deg(terrain, *here)[0]),
        dem_edge_km=dem_edge_km,
        horizon_off_dem=off_dem,
    )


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
