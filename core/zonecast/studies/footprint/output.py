"""The footprint's layers, styles, chart and findings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from shapely import Geometry

from zonecast.base.notices import listing, warn
from zonecast.geo.grids import surface_km2
from zonecast.schema.colors import BLACK, BLUE, GREEN, GREY, RED
from zonecast.schema.columns import display, quantity
from zonecast.schema.findings import position_words
from zonecast.schema.presentation import Chart, Series, Style, Symbol, graduated, margin_symbols
from zonecast.schema.result import Output
from zonecast.studies.footprint import outlines
from zonecast.studies.footprint.downlink import Downlink, Ground
from zonecast.studies.footprint.keys import Footprint
from zonecast.studies.footprint.mesh import Mesh
from zonecast.studies.footprint.outlines import seen_part
from zonecast.studies.footprint.payload import Payload
from zonecast.studies.footprint.places import values_at

_VALUES = ("pfd_dbw_m2_mhz", "margin_db", "arrival_deg", "relative_gain_db", "lat", "lon")


def level_symbols(levels: Sequence[float], **look: Any) -> tuple[Symbol, ...]:
    """What is under the lowest level is left clear, so that the map shows."""
    return graduated(levels, **look)[1:]


def styles(output: Output, levels: Sequence[float], resolved: bool) -> dict[str, Style]:
    """The styles of a footprint.

    Where the raster is too coarse for the beams, the contours carry the colours instead.
    """
    pfd, has_pfd = "pfd (dBW/m²/MHz)", "pfd" in output.rasters
    outline = (Symbol("pfd contour", BLACK, fill=0, width=0.6),)
    filled = level_symbols(levels, fill=0.65, width=1)
    exceeded = Symbol("Mask exceeded", RED, fill=0.15, width=2.5)
    places = (
        Symbol("Worst margin", RED, "worst margin"),
        Symbol("Boresight", BLACK, "boresight", radius=3.5),
        Symbol("Below the satellite", GREY, "sub-satellite point", radius=4),
    )
    elevations = (
        Symbol("Edge of visibility", BLACK, 0.0, width=1.2),
        Symbol("Elevation", GREY, width=1, dashed=True),
    )
    framed = "footprints" if has_pfd else "gain_contours"
    framed = framed if len(output.layers.get(framed, ())) else "service_areas"
    framed = framed if framed in output.layers else "elevations"
    chosen = {
        "pfd": Style(pfd, level_symbols(levels), visible=resolved),
        "gain": Style("Relative gain (dB)", level_symbols(levels), visible=resolved),
        "margin": Style("Margin (dB)", margin_symbols(), visible=False),
        "footprints": Style("pfd contours", outline)
        if resolved
        else Style(f"Contours of {pfd}", filled, "pfd_dbw_m2_mhz"),
        "exceedances": Style(exceeded.label, (exceeded,)),
        "gain_contours": Style(
            "Gain contours", (Symbol("Gain contour", BLACK, width=1),), visible=not has_pfd
        ),
        "elevations": Style("Elevation lines", elevations, "elevation_deg", "elevation_deg"),
        "service_areas": Style("Service area", (Symbol("Service area", BLACK, fill=0, width=2.5),)),
        "places": Style("Places of note", places, "place", tooltip=("beam", *_VALUES)),
        "points": Style(
            "Points", (Symbol("Listed point", BLUE, radius=4.5),), label="point",
            tooltip=("point", *_VALUES),
        ),
    }  # fmt: skip
    return {
        name: replace(style, frames=name in (framed, "service_areas", "exceedances"))
        for name, style in chosen.items()
        if name in output.layers or name in output.rasters
    }


def arrival_chart(downlink: Downlink, seen: Ground, output: Output) -> Chart:
    """The highest pfd at each degree of arrival, beside the mask."""
    places = output.layers["places"]
    sampled = pd.concat([pd.DataFrame(seen._asdict()), places], ignore_index=True)
    highest = sampled.groupby(sampled["arrival_deg"].round())["pfd_dbw_m2_mhz"].idxmax()
    x, y = "arrival_deg", "pfd_dbw_m2_mhz"
    series = [
        Series(
            "Highest pfd",
            sampled[x][highest].to_numpy(),
            sampled[y][highest].to_numpy(),
            color=BLUE,
        )
    ]
    if mask := downlink.mask:
        angles = np.union1d(mask.corners_deg, np.arange(91.0))
        series.append(Series(mask.title, angles, mask.pfd_dbw_m2_mhz(angles), "dashed", BLACK))
    marked = {
        ("Listed points", GREEN): output.tables.get("points", places[:0]).dropna(subset=y),
        ("Worst margin", RED): places[places["place"] == "worst margin"],
    }
    series += [
        Series(label, frame[x].to_numpy(), frame[y].to_numpy(), "points", color)
        for (label, color), frame in marked.items()
        if len(frame)
    ]
    return Chart("pfd against angle of arrival", x, y, tuple(series), wide=True)


def findings(downlink: Downlink, output: Output, served_level: float | None) -> dict[str, str]:
    """The findings of a footprint."""
    compliance, countries = output.tables["compliance"], output.tables["countries"]
    earth, found = compliance.iloc[0], {}
    if downlink.mask:
        verdict = "complies" if earth["margin_db"] >= 0 else "exceeds the mask"
        found["Worst margin"] = (
            f"{quantity(earth['margin_db'], 'margin_db')} ({verdict}) at "
            f"{position_words(earth['worst_lat'], earth['worst_lon'])}"
        )
        found["Highest compliant e.i.r.p."] = quantity(
            np.floor(earth["max_eirp_dbw_mhz"] * 100) / 100, "eirp_dbw_mhz"
        )
    for _, area in compliance[1:].iterrows():
        found["Service area served"] = (
            f"{display(round(area['served_pct'], 1))} % at "
            f"{quantity(served_level, 'pfd_dbw_m2_mhz')} or more"
        )
        if downlink.mask and area["visible_pct"]:
            found["Worst margin in the service area"] = quantity(area["margin_db"], "margin_db")
    found["Highest pfd"] = quantity(earth["max_pfd_dbw_m2_mhz"], "pfd_dbw_m2_mhz")
    if downlink.mask:
        failing = countries.loc[countries["margin_db"] < 0, "country"]
        found["Countries over the mask"] = listing(list(failing), 4) or "none"
        found["Mask"] = downlink.mask.title
    return found


def as_layer(frame: pd.DataFrame) -> pd.DataFrame:
    """A table of places as a layer of points."""
    return frame.assign(geometry=shapely.points(frame["lon"], frame["lat"]))


def add_outlines(output: Output, study: Footprint, payload: Payload, disc: Geometry) -> None:
    """Add the gain contours, the elevation lines and the service area to the output."""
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
            warn(
                "note",
                "area_not_visible",
                f"{share} of the service area is below the horizon, and is not covered.",
            )
    if payload.geostationary:
        own_area = seen_part(area, disc) if study.service_area is not None else None
        gxt = outlines.as_gxt(study.name or "", payload, diagrams, own_area)
        output.exports = {"gxt": gxt} if gxt.diagrams else {}


def footprints_layer(
    levels: Sequence[float], shapes: Sequence[Any], highest: float
) -> pd.DataFrame:
    """The layer of pfd contours."""
    frame = pd.DataFrame({"pfd_dbw_m2_mhz": levels, "geometry": shapes})
    empty = pd.Series([shape.is_empty for shape in shapes], dtype=bool)
    if empty.any():
        missed = listing([f"{level:g}" for level in frame["pfd_dbw_m2_mhz"][empty]])
        warn(
            "note",
            "no_contour",
            f"There is no contour at {missed}: the pfd peaks at {highest:.2f} dBW/m²/MHz.",
        )
    return frame[~empty].reset_index(drop=True)


def add_exceedances(
    output: Output, mesh: Mesh, margin: Any, disc: Geometry, worst_db: float
) -> Geometry:
    """Add the layer of where the mask is exceeded, and return that area."""
    area = seen_part(mesh.contours(margin).below(0), disc) if worst_db < 0 else shapely.Polygon()
    row = {"margin_db": worst_db, "area_km2": float(surface_km2(area)), "geometry": area}
    output.layers["exceedances"] = pd.DataFrame([row])[: 0 if area.is_empty else 1]
    return area


def places_layer(study: Footprint, payload: Payload, more: list[Any]) -> pd.DataFrame:
    """The layer of boresights and other places of note."""
    rows: list[Any] = [("sub-satellite point", None, study.sat_lat, payload.sat_lon)]
    rows += [("boresight", name, beam.aim_lat, beam.aim_lon) for name, beam, _ in payload.drawn]
    named = pd.DataFrame(rows + more, columns=["place", "beam", "lat", "lon"])
    values = values_at(payload.downlink, named["lat"].to_numpy(), named["lon"].to_numpy())
    return as_layer(named[["place", "beam"]].join(values))
