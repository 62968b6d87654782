"""The footprint study."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.countries import Countries
from zonecast.geo.grids import surface_km2
from zonecast.geo.rings import polygons_of
from zonecast.geo.visibility import visible_area
from zonecast.orbits.gso import GSO_ALTITUDE_KM
from zonecast.radio.decibels import power_sum_db, spreading_loss_db
from zonecast.readers.world import read_countries
from zonecast.scene.satellites.gxt_beam import GxtBeam
from zonecast.schema.findings import lon_words
from zonecast.schema.result import Output
from zonecast.studies.footprint import outlines, tables
from zonecast.studies.footprint import output as show
from zonecast.studies.footprint.downlink import Downlink
from zonecast.studies.footprint.keys import Footprint
from zonecast.studies.footprint.mesh import Mesh, build_mesh, resolution_deg
from zonecast.studies.footprint.payload import Payload, read_payload, receives
from zonecast.studies.footprint.search import Search

MAX_LEVELS = 50

_DEEPEST_DB = 15.0
_LEVEL_STEPS_DB = (0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 3.0)
_SERVED_WITHIN_DB = 3.0


def run(study: Footprint) -> Output:
    for name in ("levels_dbw_m2_mhz", "elevations_deg"):
        if len(getattr(study, name) or ()) > MAX_LEVELS:
            raise InputError(f"give at most {MAX_LEVELS} values.", name)
    countries = read_countries(study.borders)
    payload = read_payload(study, countries)
    downlink = payload.downlink
    disc = visible_area(downlink.satellite_km)
    step_deg = resolution_deg(study.resolution_deg, disc, len(downlink.carriers))

    output = Output(resolved=payload.resolved | {"resolution_deg": step_deg})
    _add_outlines(output, study, payload, disc)
    if study.points:
        output.tables["points"] = tables.listed_points(downlink, study.points)
        output.layers["points"] = tables.as_layer(output.tables["points"])
    if downlink.eirp_dbw_mhz is None:
        _add_gain(output, study, payload, disc, step_deg)
    else:
        _add_pfd(output, study, payload, disc, step_deg, countries)
    return output


def _add_pfd(
    output: Output,
    study: Footprint,
    payload: Payload,
    disc: Any,
    step_deg: float,
    countries: Countries,
) -> None:
    downlink, service_area = payload.downlink, payload.service_area
    search = Search(downlink, disc)
    in_view = countries.touching(disc)
    areas = np.array([disc, service_area][: 1 + (service_area is not None)])
    by_country = search.within(countries.shapes[in_view])
    by_service_area = search.within(areas[1:])
    worst, peak = on_earth = search.everywhere(by_country, by_service_area)

    beams = [carrier.beam for carrier in downlink.carriers]
    through = np.append(worst.lat, peak.lat), np.append(worst.lon, peak.lon)
    mesh = build_mesh(disc, step_deg, beams, *through)
    pfd, margin, visible = mesh.sample(lambda lat, lon: _fields(downlink, lat, lon))
    output.rasters["pfd"] = mesh.raster(pfd, visible, "pfd_dbw_m2_mhz")

    contours, highest = mesh.contours(pfd), float(peak.value[0])
    levels = sorted(set(study.levels_dbw_m2_mhz or _round_levels(search, highest)))
    shapes = [_seen(contours.above(level), disc) for level in levels]
    output.layers["footprints"] = _footprints(levels, shapes, highest)
    parts = {"visible_pct": disc}
    if (served_level := _served_level(study, payload, highest)) is not None:
        parts["served_pct"] = _seen(contours.above(served_level), disc)
    del contours
    if downlink.mask:
        output.rasters["margin"] = mesh.raster(margin, visible, "margin_db")
        parts["exceeded_pct"] = _add_exceedances(output, mesh, margin, disc, worst.value[0])

    compliance = [tables.summary(downlink, areas[:1], on_earth, parts)]
    compliance += [tables.summary(downlink, areas[1:], by_service_area, parts)]
    output.tables["compliance"] = pd.concat(compliance, ignore_index=True)
    output.tables["compliance"].insert(0, "area", ["visible Earth", "service area"][: len(areas)])
    names = countries.table.iloc[in_view].reset_index(drop=True)
    rows = names.join(tables.summary(downlink, countries.shapes[in_view], by_country, parts))
    order = ("margin_db", True) if downlink.mask else ("max_pfd_dbw_m2_mhz", False)
    output.tables["countries"] = rows.dropna(subset="max_pfd_dbw_m2_mhz").sort_values(
        order[0], ascending=order[1], kind="stable", ignore_index=True
    )

    worst_place = [("worst margin", None, worst.lat[0], worst.lon[0])] if downlink.mask else []
    output.layers["places"] = _places(study, payload, worst_place)
    output.resolved |= {"levels_dbw_m2_mhz": levels, "served_pfd_dbw_m2_mhz": served_level}
    output.styles = show.styles(output, levels, mesh.resolved)
    output.charts = [show.arrival_chart(downlink, search.ground, output)]
    output.findings = show.findings(downlink, output, served_level)


def _add_gain(
    output: Output, study: Footprint, payload: Payload, disc: Any, step_deg: float
) -> None:
    downlink, levels, resolved = payload.downlink, [0.0], True
    if beams := [carrier.beam for carrier in downlink.carriers]:
        mesh = build_mesh(disc, step_deg, beams, np.empty(0), np.empty(0))
        gain, visible = mesh.sample(
            lambda lat, lon: (downlink.relative_gain_db(lat, lon), downlink.at(lat, lon).visible)
        )
        output.rasters["gain"] = mesh.raster(gain, visible, "relative_gain_db")
        # A little above the outermost level, which holds everywhere beyond its contour.
        floor_db, *inner = sorted(set(output.layers["gain_contours"]["relative_gain_db"]))
        levels, resolved = [floor_db + 1e-5, *inner[-9:]], mesh.resolved
    output.layers["places"] = _places(study, payload, [])
    output.styles = show.styles(output, levels, resolved)
    output.findings = {"Satellite": lon_words(payload.sat_lon)}
    if names := [f"{c.name}{' (receive)' * receives(c)}" for c in payload.drawn]:
        output.findings["Beams"] = listing(names)


def _add_outlines(output: Output, study: Footprint, payload: Payload, disc: Any) -> None:
    satellite_km, area = payload.downlink.satellite_km, payload.service_area
    output.layers["elevations"] = outlines.elevation_lines(satellite_km, study.elevations_deg)
    diagrams = [outlines.gain_diagram(carrier) for carrier in payload.drawn]
    if len(lines := outlines.gain_lines(payload.drawn, diagrams)):
        output.layers["gain_contours"] = lines
    if area is not None:
        row = {"area_km2": float(surface_km2(area)), "geometry": area}
        output.layers["service_areas"] = pd.DataFrame([row])
        if not disc.covers(area) and surface_km2(area - disc) > 1e-3 * row["area_km2"]:
            share = "Part" if disc.intersects(area) else "All"
            warn(f"{share} of the service area is below the horizon, and is not served.")
    if payload.geostationary:
        own_area = _seen(area, disc) if study.service_area is not None else None
        gxt = outlines.as_gxt(study.name or "", payload, diagrams, own_area)
        output.exports = {"gxt": gxt} if gxt.diagrams else {}


def _fields(downlink: Downlink, lat: Floats, lon: Floats) -> tuple[Any, ...]:
    ground = downlink.at(lat, lon)
    return ground.pfd_dbw_m2_mhz, ground.margin_db, ground.visible


def _seen(area: Any, disc: Any) -> Any:
    shapely.prepare(disc)
    if area.is_empty or disc.covers(area):
        return area
    parts = shapely.get_parts(area & disc)
    return polygons_of(shapely.multipolygons(parts[shapely.get_dimensions(parts) == 2]))


def _round_levels(search: Search, highest: float) -> list[float]:
    """Up to seven, down to the side lobes, the limb or a GXT file's outermost contour."""
    floors = [highest - _DEEPEST_DB, search.ground.pfd_dbw_m2_mhz.min()]
    held = [
        eirp + beam.surface.floor_db - spreading_loss_db(GSO_ALTITUDE_KM)
        for _, beam, eirp in search.downlink.carriers
        if isinstance(beam, GxtBeam)
    ]
    if held and (under_satellite := float(power_sum_db(floats(held)))) < highest - 0.5:
        floors.append(under_satellite)
    lowest = max(floors)
    step = next(step for step in _LEVEL_STEPS_DB if (highest - lowest) / step <= 7)
    last = math.ceil(highest / step - 0.05) - 1
    return [round(n * step, 2) for n in range(min(last, math.ceil(lowest / step)), last + 1)]


def _footprints(levels: Sequence[float], shapes: Sequence[Any], highest: float) -> pd.DataFrame:
    frame = pd.DataFrame({"pfd_dbw_m2_mhz": levels, "geometry": shapes})
    empty = pd.Series([shape.is_empty for shape in shapes], dtype=bool)
    if empty.any():
        missed = listing([f"{level:g}" for level in frame["pfd_dbw_m2_mhz"][empty]])
        warn(f"There is no contour at {missed}: the pfd peaks at {highest:.2f} dBW/m²/MHz.")
    return frame[~empty].reset_index(drop=True)


def _served_level(study: Footprint, payload: Payload, highest: float) -> float | None:
    if study.served_pfd_dbw_m2_mhz is not None or payload.service_area is None:
        return study.served_pfd_dbw_m2_mhz
    warn(
        f"A place counts as served within {_SERVED_WITHIN_DB:g} dB of the highest pfd. "
        "Give served_pfd_dbw_m2_mhz to choose the level."
    )
    return highest - _SERVED_WITHIN_DB


def _add_exceedances(output: Output, mesh: Mesh, margin: Any, disc: Any, worst_db: float) -> Any:
    area = _seen(mesh.contours(margin).below(0), disc) if worst_db < 0 else shapely.Polygon()
    row = {"margin_db": worst_db, "area_km2": float(surface_km2(area)), "geometry": area}
    output.layers["exceedances"] = pd.DataFrame([row])[: 0 if area.is_empty else 1]
    return area


def _places(study: Footprint, payload: Payload, more: list[Any]) -> pd.DataFrame:
    rows: list[Any] = [("sub-satellite point", None, study.sat_lat, payload.sat_lon)]
    rows += [("boresight", name, beam.aim_lat, beam.aim_lon) for name, beam, _ in payload.drawn]
    named = pd.DataFrame(rows + more, columns=["place", "beam", "lat", "lon"])
    values = tables.values_at(payload.downlink, named["lat"].to_numpy(), named["lon"].to_numpy())
    return tables.as_layer(named[["place", "beam"]].join(values))
