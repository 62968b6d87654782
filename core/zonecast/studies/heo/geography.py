"""The separation from the GSO arc over an area: its least value, and the maps."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from zonecast.base import progress
from zonecast.base.arrays import Floats
from zonecast.base.notices import warn
from zonecast.geo.contours import Contours
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.grids import Grid, extent, grid_in_degrees
from zonecast.geo.rings import line
from zonecast.orbits.kepler import subsatellite_point
from zonecast.radio.decibels import from_db, to_db
from zonecast.scene.satellites.service_area import read_service_area
from zonecast.schema.presentation import (
    BLACK,
    DIVERGING,
    PURPLE,
    RED,
    SEQUENTIAL,
    Style,
    Symbol,
    graduated,
)
from zonecast.schema.result import Output
from zonecast.studies.heo.interference import Link
from zonecast.studies.heo.keys import Heo
from zonecast.studies.heo.systems import ActiveArcs, System

MOST_PIXELS = 1_000_000
_MOST_VALUES = 20_000_000  # pixels times systems
_USUAL_PIXELS = 30_000
_STEPS_DEG = (0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.25, 0.5, 1.0, 1.5)
_PIXELS_AT_ONCE = 20_000
_SEARCH_CELLS = 60  # along the longer side of the area
_SEARCH_STARTS = 4
_SEARCH_ZOOMS = 5


@dataclass(frozen=True)
class Survey:
    area: Any
    grid: Grid
    step_deg: float
    systems: list[System]  # each with its least separation
    separations_deg: list[Floats]  # of each system at each pixel: NaN outside the area
    worst_places: pd.DataFrame


def survey(study: Heo, systems: list[System]) -> Survey:
    area = shapely.box(-180, -82, 180, 82)
    if study.service_area is not None:
        area = read_service_area(study.service_area)
    step_deg = study.resolution_deg or _step_deg(area)
    grid = grid_in_degrees(area, step_deg, min(MOST_PIXELS, _MOST_VALUES // len(systems)))
    inside = grid.inside(area)
    lat, lon = (axis[inside] for axis in np.meshgrid(grid.lat, grid.lon, indexing="ij"))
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
                        f"No place in the area sees both the GSO arc and the active arc of "
                        f'"{system.name}", so that system contributes nothing.'
                    )
            found.append(system)
            separations.append(np.full(grid.shape, np.nan))
            separations[-1][inside] = values
    columns = ["system", "lat", "lon", "separation_deg", "geometry"]
    return Survey(area, grid, step_deg, found, separations, pd.DataFrame(places, columns=columns))


def _step_deg(area: Any) -> float:
    west, south, east, north = extent(area)
    wanted = np.sqrt((east - west) * (north - south) / _USUAL_PIXELS)
    return next((step for step in _STEPS_DEG if step >= wanted), _STEPS_DEG[-1])


def _least(arcs: ActiveArcs, area: Any, seeds: Floats) -> tuple[float, Floats]:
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


def draw(link: Link, surveyed: Survey, output: Output) -> None:
    grid, nearest = surveyed.grid, np.min(surveyed.separations_deg, axis=0)
    power = sum(
        system.satellites * from_db(link.epfd_dbw_m2_40khz(system, separation))
        for system, separation in zip(surveyed.systems, surveyed.separations_deg, strict=True)
    )
    seen = np.isfinite(nearest)
    if not (tracks := _tracks(surveyed.systems)).empty:
        output.layers["active_arcs"] = tracks
        arc = Symbol("Active arc's ground track", PURPLE, width=3)
        output.styles["active_arcs"] = Style("Active arcs", (arc,), frames=not seen.any())
    if not surveyed.worst_places.empty:
        output.layers["worst_places"] = surveyed.worst_places
        output.styles["worst_places"] = Style(
            "Least separation", (Symbol("Least separation", RED),)
        )
    if not seen.any():
        return
    separation = np.where(seen, nearest, np.nan)
    delta_t = np.where(seen, link.delta_t_pct(to_db(power)), np.nan)
    output.rasters["delta_t"] = grid.raster(delta_t, "delta_t_pct")
    output.styles["delta_t"] = Style(
        "ΔT/T (%)", _delta_t_symbols(delta_t, link.study.max_delta_t_pct)
    )
    levels = _levels_deg(separation)
    output.rasters["separation"] = grid.raster(separation, "separation_deg")
    output.styles["separation"] = Style("Separation (°)", graduated(levels), visible=False)
    contours = Contours.of(grid, separation)
    pieces = {v: _lines(contours, v) for v in levels}
    lines = [(v, shapely.multilinestrings(shapely.get_parts(p))) for v, p in pieces.items() if p]
    if lines:
        output.layers["separation_lines"] = pd.DataFrame(
            lines, columns=["separation_deg", "geometry"]
        )
        symbol = Symbol("Separation from the GSO arc (°)", BLACK, width=1, dashed=True)
        output.styles["separation_lines"] = Style(
            "Separation lines", (symbol,), label="separation_deg"
        )


def _lines(contours: Contours, level: float) -> list[Any]:
    """Without the single points that a lone pixel on the level gives."""
    return [line(xy[:, 1], xy[:, 0]) for xy in contours.lines(level) if np.ptp(xy, axis=0).any()]


def _tracks(systems: list[System]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "system": system.name,
            "active_hours": system.arcs.hours,
            "geometry": line(*subsatellite_point(arc[::8])),
        }
        for system in systems
        if system.arcs and not system.arcs.drifting
        for arc in system.arcs.positions_km
    )


def _levels_deg(separation: Floats) -> list[float]:
    low, high = np.nanmin(separation), np.nanmax(separation)
    step = next(s for s in (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30) if (high - low) / s <= 6)
    first = max(1, np.ceil(low / step))  # a line at 0° would only trace rounding errors
    return [round(float(n * step), 1) for n in np.arange(first, max(high / step, first + 0.5))]


def _delta_t_symbols(delta_t: Floats, limit_pct: float) -> tuple[Symbol, ...]:
    """If the limit is passed anywhere, blues are within it and reds beyond it."""
    low, high = np.nanmin(delta_t), np.nanmax(delta_t)
    if high > limit_pct:
        return graduated([limit_pct * k for k in (0.1, 1 / 3, 1, 10 / 3, 10)], DIVERGING[::-1])
    digits = 2 if high > 2 * low else 3
    breaks = sorted({float(f"{v:.{digits}g}") for v in np.geomspace(low, high, 6)[1:-1]})
    return graduated(breaks, SEQUENTIAL[2:])
