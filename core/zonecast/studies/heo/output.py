"""The maps, chart and findings of `heo`."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import Floats
from zonecast.geo.contours import Contours
from zonecast.geo.rings import line
from zonecast.orbits.heo import note1_faults
from zonecast.orbits.kepler import subsatellite_point
from zonecast.radio.decibels import from_db, to_db
from zonecast.schema.colors import BLACK, BLUE, DIVERGING, GREEN, PURPLE, RED, SEQUENTIAL
from zonecast.schema.columns import quantity
from zonecast.schema.findings import judged
from zonecast.schema.presentation import Chart, Series, Style, Symbol, graduated
from zonecast.schema.result import Output
from zonecast.studies.heo.geography import Survey
from zonecast.studies.heo.interference import Link
from zonecast.studies.heo.keys import Heo
from zonecast.studies.heo.systems import System


def draw(link: Link, surveyed: Survey, output: Output) -> None:
    """Add the maps to the output."""
    grid, nearest = surveyed.grid, np.min(surveyed.separations_deg, axis=0)
    power = sum(
        system.satellites * from_db(link.epfd_dbw_m2_40khz(system, separation) + system.rain_db)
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


def headlines(
    study: Heo, systems: list[System], worst: "pd.Series[float]", limit: str
) -> dict[str, str]:
    """The findings of `heo`."""

    def both(name: str) -> str:
        handover, usual = (quantity(worst[prefix + name], name) for prefix in ("", "long_term_"))
        clear = handover if handover == usual else f"{handover} in a handover, {usual} long term"
        rain = quantity(worst.get(f"rain_{name}"), name)
        return f"{clear}; {rain} in rain" if rain else clear

    findings = {
        "ΔT/T": both("delta_t_pct"),
        "epfd": both("epfd_dbw_m2_40khz") if worst["delta_t_pct"] else "None",
        "epfd limit": limit,
        f"ΔT/T limit of {study.max_delta_t_pct:g} %": judged(worst["delta_t_margin_db"]),
    }
    if any(system.arcs for system in systems):
        findings["Least separation"] = (
            quantity(worst["separation_deg"], "separation_deg") or "Never seen"
        )
    if orbits := [(system.name, system.orbit) for system in systems if system.orbit]:
        failing = ", ".join(name for name, orbit in orbits if note1_faults(orbit))
        findings["HEO type by Note 1"] = (
            (f"Not {failing}" if study.systems else "No") if failing else "Yes"
        )
    return findings


def separation_chart(link: Link, system: System) -> Chart:
    """The chart of ΔT/T against the separation."""
    here = system.separation_deg or 0.0
    angles = np.linspace(min(5, here), 90 if np.isinf(here) else max(90, here), 200)
    one_pct = link.delta_t_pct(link.epfd_dbw_m2_40khz(system, angles))
    label = "In a handover" if system.rain_db else "Worst case"
    series = [Series(label, angles, system.satellites * one_pct, color=BLUE)]
    if system.long_term_satellites < system.satellites:
        series.append(
            Series("Long term", angles, system.long_term_satellites * one_pct, color=GREEN)
        )
    if system.rain_db:
        rain_pct = system.satellites * from_db(system.rain_db) * one_pct
        series.append(Series("In rain", angles, rain_pct, color=PURPLE))
    series.append(Series("Limit", angles[[0, -1]], [link.study.max_delta_t_pct] * 2, "dashed", RED))
    if np.isfinite(here):
        found = system.satellites * link.delta_t_pct(link.epfd_dbw_m2_40khz(system, here))
        found = found * from_db(system.rain_db)
        color = PURPLE if system.rain_db else BLUE
        series.append(Series("This system", [here], [found], "points", color))
    return Chart(
        "ΔT/T against separation", "separation_deg", "delta_t_pct", tuple(series), log_y=True
    )
