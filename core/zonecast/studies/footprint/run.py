"""The footprint study."""

import math
from typing import Any

import numpy as np
import pandas as pd
from shapely import Geometry

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.base.runtime_estimate import expect
from zonecast.geo.countries import Countries
from zonecast.geo.grids import extent
from zonecast.geo.visibility import visible_area
from zonecast.orbits.gso import GSO_ALTITUDE_KM
from zonecast.radio.decibels import power_sum_db, spreading_loss_db
from zonecast.readers.world import read_countries
from zonecast.scene.satellites.gxt_beam import GxtBeam
from zonecast.schema.findings import lon_words
from zonecast.schema.result import Output
from zonecast.schema.units import as_stated
from zonecast.schema.verdict import Verdict
from zonecast.studies.footprint.downlink import Downlink
from zonecast.studies.footprint.keys import Footprint
from zonecast.studies.footprint.mesh import MAX_DISC_PIXELS, build_mesh, resolution_deg
from zonecast.studies.footprint.outlines import seen_part
from zonecast.studies.footprint.output import (
    add_exceedances,
    add_outlines,
    arrival_chart,
    as_layer,
    findings,
    footprints_layer,
    places_layer,
    styles,
)
from zonecast.studies.footprint.payload import Payload, in_mhz, read_payload, receives
from zonecast.studies.footprint.places import listed_points, summary
from zonecast.studies.footprint.search import Search

MAX_LEVELS = 50

_PIXEL_S, _GXT_PIXEL_S = 1e-7, 3e-7  # for one beam
_DEEPEST_DB = 15.0
_LEVEL_STEPS_DB = (0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 3.0)
_SERVED_WITHIN_DB = 3.0


def run(study: Footprint) -> Output:
    """Map the pfd, and check it against the mask."""
    for name in ("levels_dbw_m2_mhz", "elevations_deg"):
        if len(getattr(study, name) or ()) > MAX_LEVELS:
            raise InputError(f"give at most {MAX_LEVELS} values.", name, code="limit")
    countries = read_countries(study.borders)
    payload = read_payload(study, countries)
    downlink = payload.downlink
    disc = visible_area(downlink.satellite_km)
    step_deg = resolution_deg(study.resolution_deg, disc, len(downlink.carriers))
    _announce(downlink, disc, step_deg)

    output = Output(resolved=payload.resolved | {"resolution_deg": step_deg})
    add_outlines(output, study, payload, disc)
    if study.points:
        output.tables["points"] = listed_points(downlink, study.points)
        output.layers["points"] = as_layer(output.tables["points"])
    if downlink.eirp_dbw_mhz is None:
        _add_gain(output, study, payload, disc, step_deg)
    else:
        _add_pfd(output, study, payload, disc, step_deg, countries)
    return output


def _announce(downlink: Downlink, disc: Geometry, step_deg: float) -> None:
    west, south, east, north = extent(disc)
    pixels = min((east - west) * (north - south) / step_deg**2, MAX_DISC_PIXELS)
    each_s = [_GXT_PIXEL_S if isinstance(c.beam, GxtBeam) else _PIXEL_S for c in downlink.carriers]
    expect(
        f"Mapping {len(each_s):,} beams at {step_deg:g}°",
        "Raise resolution_deg, or choose fewer beams with beam_id.",
        seconds=pixels * sum(each_s),
    )


def _add_pfd(
    output: Output,
    study: Footprint,
    payload: Payload,
    disc: Geometry,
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
    own = [in_mhz(study, as_stated(level, "dbw_m2_mhz")) for level in study.levels_dbw_m2_mhz or ()]
    levels = sorted(set(own or _round_levels(search, highest)))
    shapes = [seen_part(contours.above(level), disc) for level in levels]
    output.layers["footprints"] = footprints_layer(levels, shapes, highest)
    parts = {"visible_pct": disc}
    if (served_level := _served_level(study, payload, highest)) is not None:
        parts["served_pct"] = seen_part(contours.above(served_level), disc)
    del contours
    if downlink.mask:
        output.rasters["margin"] = mesh.raster(margin, visible, "margin_db")
        parts["exceeded_pct"] = add_exceedances(output, mesh, margin, disc, worst.value[0])

    compliance = [summary(downlink, areas[:1], on_earth, parts)]
    compliance += [summary(downlink, areas[1:], by_service_area, parts)]
    output.tables["compliance"] = pd.concat(compliance, ignore_index=True)
    output.tables["compliance"].insert(0, "area", ["visible Earth", "service area"][: len(areas)])
    names = countries.table.iloc[in_view].reset_index(drop=True)
    rows = names.join(summary(downlink, countries.shapes[in_view], by_country, parts))
    order = ("margin_db", True) if downlink.mask else ("max_pfd_dbw_m2_mhz", False)
    output.tables["countries"] = rows.dropna(subset="max_pfd_dbw_m2_mhz").sort_values(
        order[0], ascending=order[1], kind="stable", ignore_index=True
    )

    worst_place = [("worst margin", None, worst.lat[0], worst.lon[0])] if downlink.mask else []
    output.layers["places"] = places_layer(study, payload, worst_place)
    output.resolved |= {"levels_dbw_m2_mhz": levels, "served_pfd_dbw_m2_mhz": served_level}
    output.styles = styles(output, levels, mesh.resolved)
    output.charts = [arrival_chart(downlink, search.ground, output)]
    output.findings = findings(downlink, output, served_level)
    if downlink.mask:
        margin_db = output.tables["compliance"]["margin_db"].iloc[0]
        output.verdict = Verdict.of_findings(output.findings).judged_by(margin_db)


def _add_gain(
    output: Output, study: Footprint, payload: Payload, disc: Geometry, step_deg: float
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
    output.layers["places"] = places_layer(study, payload, [])
    output.styles = styles(output, levels, resolved)
    output.findings = {"Satellite": lon_words(payload.sat_lon)}
    if names := [f"{c.name}{' (receive)' * receives(c)}" for c in payload.drawn]:
        output.findings["Beams"] = listing(names)


def _fields(downlink: Downlink, lat: Floats, lon: Floats) -> tuple[Any, ...]:
    ground = downlink.at(lat, lon)
    return ground.pfd_dbw_m2_mhz, ground.margin_db, ground.visible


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


def _served_level(study: Footprint, payload: Payload, highest: float) -> float | None:
    if study.served_pfd_dbw_m2_mhz is not None:
        return in_mhz(study, study.stated("served_pfd_dbw_m2_mhz"))
    if payload.service_area is None:
        return None
    warn(
        "note",
        "served_level",
        f"A place counts as covered if its pfd is within {_SERVED_WITHIN_DB:g} dB of the highest "
        "pfd. Give served_pfd_dbw_m2_mhz to choose the level.",
    )
    return highest - _SERVED_WITHIN_DB
