"""The separation from the GSO arc over an area, and its least value."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import shapely
from shapely import Geometry

from zonecast.base import progress
from zonecast.base.arrays import Floats
from zonecast.base.notices import warn
from zonecast.base.runtime_estimate import expect
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.grids import Grid, extent, grid_in_degrees
from zonecast.scene.satellites.service_area import read_service_area
from zonecast.studies.heo.keys import Heo
from zonecast.studies.heo.systems import ActiveArcs, System

MOST_PIXELS = 1_000_000
_MOST_VALUES = 20_000_000  # pixels times systems
_USUAL_PIXELS = 30_000
_STEPS_DEG = (0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.25, 0.5, 1.0, 1.5)
_PIXELS_AT_ONCE = 20_000
_PIXEL_S = 2.5e-5  # for one active arc
_SEARCH_CELLS = 60  # along the longer side of the area
_SEARCH_STARTS = 4
_SEARCH_ZOOMS = 5


@dataclass(frozen=True)
class Survey:
    area: Geometry
    grid: Grid
    step_deg: float
    systems: list[System]  # each with its least separation
    separations_deg: list[Floats]  # of each system at each pixel: NaN outside the area
    worst_places: pd.DataFrame


def survey(study: Heo, systems: list[System]) -> Survey:
    """Map each system's separation from the GSO arc, and find its least."""
    area = shapely.box(-180, -82, 180, 82)
    if study.service_area is not None:
        area = read_service_area(study.service_area)
    step_deg = study.resolution_deg or _step_deg(area)
    grid = grid_in_degrees(area, step_deg, min(MOST_PIXELS, _MOST_VALUES // len(systems)))
    inside = grid.inside(area)
    lat, lon = (axis[inside] for axis in np.meshgrid(grid.lat, grid.lon, indexing="ij"))
    arcs = sum(len(s.arcs.positions_km) for s in systems if s.arcs and not s.arcs.drifting)
    expect(
        f"Mapping {arcs:,} active arcs over {len(lat):,} pixels",
        "Raise resolution_deg, or give a smaller service_area.",
        seconds=_PIXEL_S * arcs * len(lat),
    )
    found, separations, places = [], [], []
    with progress.task("heo: separation", len(systems) * len(lat)) as advance:
        for system in systems:
            values = np.full(len(lat), system.separation_deg or 0.0)
            if system.arcs:
                for start in range(0, len(lat), _PIXELS_AT_ONCE):
                    piece = slice(start, start + _PIXELS_AT_ONCE)
                    values[piece] = system.arcs.separation_deg(lat[piece], lon[piece])
                    advance(len(lat[piece]))
                seeds = np.argsort(values)[:_SEARCH_STARTS]
                least, place = _least(system.arcs, area, np.c_[wrap_lon(lon), lat][seeds])
                system = replace(system, separation_deg=least)
                if np.isfinite(least):
                    places.append((system.name, place[1], place[0], least, shapely.Point(place)))
                else:
                    warn(
                        "note",
                        "arc_not_visible",
                        f"No place in the area sees both the GSO arc and the active arc of "
                        f'"{system.name}", so that system contributes nothing.',
                    )
            found.append(system)
            separations.append(np.full(grid.shape, np.nan))
            separations[-1][inside] = values
    columns = ["system", "lat", "lon", "separation_deg", "geometry"]
    return Survey(area, grid, step_deg, found, separations, pd.DataFrame(places, columns=columns))


def _step_deg(area: Geometry) -> float:
    west, south, east, north = extent(area)
    wanted = np.sqrt((east - west) * (north - south) / _USUAL_PIXELS)
    return next((step for step in _STEPS_DEG if step >= wanted), _STEPS_DEG[-1])


def _least(arcs: ActiveArcs, area: Geometry, seeds: Floats) -> tuple[float, Floats]:
    """The least separation and its longitude and latitude, whatever the size of the pixels."""
    west, south, east, north = extent(area)
    cell = max(east - west, north - south) / _SEARCH_CELLS
    mesh = np.meshgrid(wrap_lon(np.arange(west, east, cell)), np.arange(south, north, cell))
    lattice = np.reshape(mesh, (2, -1)).T
    edge = shapely.get_coordinates(shapely.segmentize(area, cell))
    edge = edge[np.unique(edge // cell, axis=0, return_index=True)[1]]
    places = np.concatenate([seeds, edge, lattice[shapely.intersects_xy(area, lattice)]])
    offsets = np.reshape(np.meshgrid(*[np.linspace(-1, 1, 7)] * 2), (2, -1)).T
    for zoom in range(_SEARCH_ZOOMS + 1):
        values = arcs.separation_deg(places[:, 1], places[:, 0])
        best = np.argsort(values, kind="stable")[:_SEARCH_STARTS]
        if zoom < _SEARCH_ZOOMS:
            near = (places[best, None] + offsets * 1.5 * cell / 3**zoom).reshape(-1, 2)
            near[:, 0] = wrap_lon(near[:, 0])
            moved = shapely.shortest_line(area, shapely.points(near))  # onto the area, if outside
            places = np.unique(np.r_[places[best], shapely.get_coordinates(moved)[::2]], axis=0)
    return float(values[best[0]]), places[best[0]]
