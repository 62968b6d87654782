"""ΔT/T, C/I and pfd over the service areas, and where a group's earth stations pass."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial, reduce
from typing import Any

import numpy as np
import shapely
from scipy.ndimage import distance_transform_edt
from shapely import Geometry

from zonecast.base import progress
from zonecast.base.arrays import Floats, floats
from zonecast.geo.contours import Contours
from zonecast.geo.geodesy import area_km2
from zonecast.geo.grids import Grid, extent, grid_in_degrees
from zonecast.geo.rings import polygons_of
from zonecast.radio.decibels import from_db
from zonecast.schema.result import Raster
from zonecast.studies.gso.cases import Case, Pair, least_margin_at
from zonecast.studies.gso.exposure import Couplings, combined_db
from zonecast.studies.gso.groups import Group
from zonecast.studies.gso.paths import interfering_path
from zonecast.studies.gso.places import Ground, Places
from zonecast.studies.gso.totals import Totals
from zonecast.studies.gso.verdicts import Finding, any_harm

MAX_PIXELS = 2_000_000
_PIXELS_ACROSS = 250
PIECE = 20_000  # pixels worked out at once

Field = Callable[[Places], Sequence[Floats]]


@dataclass
class Maps:
    rasters: dict[str, Raster] = field(default_factory=dict)
    passing: dict[Group, tuple[Any, float]] = field(default_factory=dict)  # area, and percentage

    def keep(self, name: str, column: str, grid: Grid, values: Floats, worst: Any) -> None:
        """Add to a raster that holds the worst of all that it is given."""
        if name in self.rasters:
            values = worst(values, self.rasters[name].values)
        if np.isfinite(values).any():
            self.rasters[name] = grid.raster(np.where(np.isinf(values), np.nan, values), column)


def draw_maps(groups: Sequence[Group], findings: Sequence[Finding], totals: Totals) -> Maps:
    """Work out the rasters and the passing areas."""
    harm: dict[Case, bool | None] = {}
    for finding in findings:
        for case in finding.pair.cases:
            harm[case] = any_harm([harm.get(case, False), finding.harms(case)])
    served = [group for group in groups if group.ground.is_area]
    affected = [
        (pair, case)
        for pair in totals.pairs
        if pair.group in groups
        for case in pair.cases
        if case.effect == "caused" and not case.victim.is_uplink and case.victim.ground.is_area
        if case.delta_t_pct != 0
    ]
    maps, resolution_deg = Maps(), totals.study.resolution_deg
    near = grid_over([group.ground for group in served], resolution_deg)
    far = grid_over([case.victim.ground for _, case in affected], resolution_deg)
    if not (served or affected):
        totals.study.warn_unused(["resolution_deg", "map_group"], "there is no service area to map")
    with progress.task("gso: maps", len(served) + len(affected)) as advance:
        for group in served:
            _draw_group(maps, near, group, _felt_by(group, harm), totals)
            advance(1)
        for pair, case in affected:
            function = partial(_at_victims, pair, case, totals.couplings)
            delta_t_pct, margin_db = _over(far, case.victim.ground, function, 2)
            maps.keep("caused_delta_t", "delta_t_pct", far, delta_t_pct, np.fmax)
            maps.keep("pfd_margin", "margin_db", far, margin_db, np.fmin)
            advance(1)
    return maps


def _felt_by(group: Group, harm: dict[Case, bool | None]) -> dict[Case, bool | None]:
    """The cases that depend on where a group's earth stations stand, and their harm to it."""
    return {
        case: harmful if case.group is group else False
        for case, harmful in harm.items()
        if group in (case.victim, case.circuit.last) or (case.source is group and group.is_uplink)
    }


def grid_over(grounds: Sequence[Ground], resolution_deg: float | None) -> Grid:
    """A grid that covers some service areas."""
    if not grounds:
        return Grid((0, 0, 1, 1), (1, 1))
    parts = shapely.get_parts([ground.shape for ground in dict.fromkeys(grounds)])
    area = shapely.multipolygons(shapely.envelope(parts))
    west, south, east, north = extent(area)
    fitting_deg = float(f"{max(east - west, north - south) / _PIXELS_ACROSS:.1g}")
    return grid_in_degrees(area, resolution_deg or max(fitting_deg, 1e-5), MAX_PIXELS)


def _over(grid: Grid, ground: Ground, function: Field, count: int) -> Floats:
    """A function's `count` values at each pixel of a service area."""
    values = np.full((count, *grid.shape), np.nan)
    rows, columns = np.nonzero(grid.inside(ground.shape))
    for start in range(0, len(rows), PIECE):
        row, column = rows[start : start + PIECE], columns[start : start + PIECE]
        values[:, row, column] = function(Places(grid.lat[row], grid.lon[column]))
    return values


def _draw_group(
    maps: Maps, grid: Grid, group: Group, harm: dict[Case, bool | None], totals: Totals
) -> None:
    function = partial(_at_own_stations, group, harm, totals)
    received_pct, caused_pct, c_over_i_db, excess_db = _over(grid, group.ground, function, 4)
    maps.keep("delta_t", "delta_t_pct", grid, received_pct, np.fmax)
    maps.keep("c_over_i", "c_over_i_db", grid, c_over_i_db, np.fmin)
    maps.keep("uplink_delta_t", "delta_t_pct", grid, caused_pct, np.fmax)
    if None in harm.values():
        return
    if not any(harm.values()):
        maps.passing[group] = group.ground.shape, 100.0
    elif not np.isnan(excess_db).all():
        # Carry the values out past the area's edge, so that the contour reaches it.
        nearest = distance_transform_edt(np.isnan(excess_db), None, False, True)
        below = Contours.of(grid, np.maximum(excess_db[*nearest], -30)).below(0)
        area = polygons_of(below & group.ground.shape)
        share = 0.0 if area.is_empty else _size(area) / _size(group.ground.shape)
        maps.passing[group] = area, round(100 * share, 1)


def _size(area: Geometry) -> float:
    return area_km2(area)


def _at_own_stations(
    group: Group, harm: dict[Case, bool | None], totals: Totals, places: Places
) -> list[Floats]:
    """ΔT/T received and caused, the total C/I, and how far a harmful C/I is short."""
    excess_db = blank = floats(np.full(len(places.lat), np.nan))
    worst_pct = {"received": blank, "caused": blank}
    for case, harmful in harm.items():
        if case.circuit.last is group:
            exposure = case.exposure(totals.couplings, places)
            delta_t_pct, margin_db = exposure.delta_t_pct, exposure.margin_db if harmful else blank
        elif harmful or case.effect == "caused":
            delta_t_pct, margin_db = _with_sender_at(places, case, totals.couplings)
        if case.circuit.last is group or case.effect == "caused":
            worst_pct[case.effect] = np.fmax(worst_pct[case.effect], delta_t_pct)
        if harmful:
            excess_db = np.fmax(excess_db, -margin_db)
    circuits = [circuit for circuit in totals.proposed.circuits(group) if circuit.last is group]
    totals_db = (totals.c_over_i_db(circuit, places)[0] for circuit in circuits)
    return [*worst_pct.values(), reduce(np.fmin, totals_db, blank), excess_db]


def _with_sender_at(places: Places, case: Case, couplings: Couplings) -> tuple[Floats, Floats]:
    """ΔT/T and C/I margin at the victim's worst place, as the proposed uplink station moves."""
    exposure, uplink = case.exposure(couplings), case.victim
    delta_t_pct = np.full(len(places.lat), case.delta_t_pct)
    better_db: Floats
    if case.effect == "received":
        better_db = couplings.net.carrier_dbw_hz(uplink, places) - exposure.carrier_dbw_hz(uplink)
    else:
        better_db, less_db = (_relief_db(each, case, places) for each in (couplings.net, couplings))
        share_pct = exposure.share_pct(uplink)[exposure.delta_t_pct.argmax()]
        delta_t_pct += share_pct * (from_db(-less_db) - 1)
    at = least_margin_at(exposure)
    ratios_db = [
        np.broadcast_to(exposure.link_c_over_i_db(link), exposure.places.lat.shape)[at]
        + (better_db if link is uplink else 0)
        for link in case.circuit.links
    ]
    return delta_t_pct, combined_db(ratios_db) - case.required_db


def _relief_db(couplings: Couplings, case: Case, places: Places) -> Floats:
    """How much less arrives from each place than from the worst."""
    worst_db = couplings.density_dbw_hz(case.victim, case.source, places)
    if worst_db[0] == -math.inf:
        return np.zeros(len(places.lat))
    return worst_db - couplings.arriving_dbw_hz(case.victim, case.source, places)


def _at_victims(pair: Pair, case: Case, couplings: Couplings, places: Places) -> list[Floats]:
    """ΔT/T, and the margin on Resolution 762."""
    margin_db = np.full(len(places.lat), pair.threshold_dbw_m2_hz)
    if not math.isnan(pair.threshold_dbw_m2_hz):
        margin_db -= interfering_path(case.victim, case.source, places).pfd_dbw_m2_hz
    return [case.exposure(couplings, places).delta_t_pct, margin_db]
