"""The loss raster and the zones, with their styles and findings."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import shapely
from shapely import Geometry

from zonecast.base.arrays import Floats
from zonecast.base.notices import warn
from zonecast.base.parallel import run_pieces
from zonecast.geo.contours import Contours
from zonecast.geo.geodesy import geodesic
from zonecast.geo.grids import Grid, surface_km2
from zonecast.scene.station.output import earth_station_layer, stations_style
from zonecast.schema.colors import BLACK, ORANGE, PURPLE, RED
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Style, Symbol, graduated
from zonecast.schema.result import Output
from zonecast.schema.verdict import Verdict
from zonecast.studies.loss_map.keys import LossMap
from zonecast.studies.loss_map.sweep import Sweep
from zonecast.studies.loss_map.zones import Zone

# ColorBrewer's blue to yellow, so that shielded ground is pale and the zones stand out.
_STRONG_TO_WEAK = ("#253494", "#2c7fb8", "#41b6c4", "#a1dab4", "#ffffcc")
_CLASS_WIDTHS_DB = (2, 5, 10, 20, 25, 50, 100, 200, 500)
_COLORS = (RED, BLACK, PURPLE, ORANGE)


def present(sweep: Sweep, grids_db: Floats) -> Output:
    """The output of a loss map, from the grids of the loss and of each zone's margin."""
    study, grid, zones = sweep.study, sweep.grid, sweep.zones
    loss_db = grids_db[0].copy()
    layer = _zones_layer(sweep, grids_db[1:])
    low_db, high_db = np.nanmin(loss_db), np.nanmax(loss_db)
    when = f"{study.time_pct:g} % of the {'worst month' if study.worst_month else 'time'}"
    span = {f"Loss at {when}": f"{low_db:.0f} to {high_db:.0f} dB"}
    if zones and (sector := zones[-1].sector):
        span["Base station"] = sector.description
    findings = _zone_findings(study, zones, layer)
    verdict = Verdict.of_findings(findings | span, *findings)
    return Output(
        verdict=replace(
            verdict, distance_km=layer["max_distance_km"].max() if len(layer) else None
        ),
        layers={
            "zones": layer,
            "stations": earth_station_layer(
                sweep.station, sweep.emission, sweep.freq_ghz, sweep.antenna, sweep.pointing
            ),
        },
        rasters={"loss": grid.raster(loss_db, "loss_db")},
        styles={
            "loss": _loss_style(loss_db),
            "zones": _zones_style(zones),
            "stations": stations_style(),
        },
        findings=findings | span,
        resolved=sweep.model.resolved | {"resolution_m": sweep.resolution_m},
        ground=sweep.model.terrain.relief,
    )


def _loss_style(loss_db: Floats) -> Style:
    thinned = loss_db[:: len(loss_db) // 200 + 1]
    low, high = np.percentile(thinned[np.isfinite(thinned)], [2, 98])
    width = next((w for w in _CLASS_WIDTHS_DB if high - low <= 8 * w), _CLASS_WIDTHS_DB[-1])
    breaks = width * np.arange(low // width + 1, max(high // width, low // width + 1) + 1)
    return Style("Loss (dB)", graduated(breaks.tolist(), _STRONG_TO_WEAK))


def _zones_layer(sweep: Sweep, margins_db: Floats) -> pd.DataFrame:
    """`margins_db` holds a grid for each zone."""
    study, grid, zones = sweep.study, sweep.grid, sweep.zones
    rows, gain_dbi = [], math.nan if sweep.antenna else sweep.all_round_dbi
    outlines = run_pieces(partial(_outline, grid), list(margins_db), "loss_map: zones", "threads")
    for outline, zone, margin_db in zip(outlines, zones, margins_db, strict=True):
        shape, area_km2, lon, lat = outline
        if shape.is_empty:
            continue
        farthest_km = min(geodesic(study.lat, study.lon, lat, lon)[0].max(), study.radius_km)
        if cut := _reaches_edge(margin_db):
            warn(
                "risk",
                "zone_reaches_edge",
                f'The zone "{zone.label}" reaches the edge of the map, and continues beyond it. '
                "Increase radius_km to see more.",
            )
        rows.append(
            {
                "transmitter": zone.transmitter,
                "required_loss_db": math.nan if zone.sector else zone.required_db + gain_dbi,
                "area_km2": area_km2,
                "max_distance_km": farthest_km,
                "limit": "maximum" if cut else None,
                "geometry": shape,
            }
        )
    return pd.DataFrame(rows, columns=[*LossMap.products[1].columns, "geometry"])


def _outline(grid: Grid, margin_db: Floats) -> tuple[Geometry, float, Floats, Floats]:
    """A zone, its area, and the longitudes and latitudes among which its farthest point is."""
    shape = Contours.of(grid, margin_db).below(0)
    whole = shape.is_empty or shape.bounds[2] - shape.bounds[0] < 90
    lon, lat = shapely.get_coordinates(shapely.convex_hull(shape) if whole else shape).T
    return shape, float(surface_km2(shape, short_edges=True)), lon, lat


def _reaches_edge(margin_db: Floats) -> bool:
    """Whether the first or the last pixel of any row or column of the disc fails."""
    for values in (margin_db, margin_db.T):
        for run in (values, values[:, ::-1]):
            if (run[np.arange(len(run)), np.isnan(run).argmin(axis=1)] < 0).any():
                return True
    return False


def _zones_style(zones: list[Zone]) -> Style:
    by_case = all(zone.transmitter for zone in zones)
    symbols = tuple(
        Symbol(
            zone.label, _COLORS[n % 4], zone.transmitter or zone.required_db, fill=0.1, width=1.3
        )
        for n, zone in enumerate(zones)
    )
    title = "Where a transmitter interferes" if by_case else "Zones"
    column = "transmitter" if by_case else "required_loss_db"
    return Style(title, symbols, column, tooltip=("area_km2", "max_distance_km"))


def _zone_findings(study: LossMap, zones: list[Zone], layer: pd.DataFrame) -> dict[str, str]:
    findings = {}
    for zone in zones:
        column = "transmitter" if zone.transmitter else "required_loss_db"
        answer = "nowhere on the map"
        for row in layer[layer[column] == (zone.transmitter or zone.required_db)].to_dict(
            "records"
        ):
            share_pct = min(100, 100 * row["area_km2"] / (math.pi * study.radius_km**2))
            reach = quantity(row["max_distance_km"], "distance_km")
            reach = "to its edge" if row["limit"] == "maximum" else f"out to {reach}"
            area = quantity(row["area_km2"], "area_km2")
            answer = f"{area} ({share_pct:.0f} % of the map), {reach}"
        fixed = zone.transmitter and not zone.sector
        heading = "A base station interferes" if zone.sector else zone.label
        findings[f"Interferer {zone.label.lower()}" if fixed else heading] = answer
    return findings
