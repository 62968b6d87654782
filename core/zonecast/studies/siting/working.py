"""Why one place of a stored site plan fails: the constraint that rules it out, or its links."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
from rasterio.transform import xy

from zonecast.base.errors import InputError
from zonecast.geo.geodesy import geodesic, wrap_lon
from zonecast.scene.land.skyline import trace_horizon
from zonecast.schema.result import Raster
from zonecast.schema.working import DisagreementError, Question, Recorded, Step, Working
from zonecast.sharing.screening.columns import CONSTRAINTS
from zonecast.sharing.screening.coupling import Coupled, couple_band
from zonecast.sharing.screening.exact import screen_at
from zonecast.sharing.screening.working import named_working, worst_working
from zonecast.sharing.siting.constraints import (
    BORDER,
    EXCLUDED,
    HORIZON,
    SLOPE,
    WATER,
    needed_sky,
    slope_deg,
)
from zonecast.studies.siting.keys import Siting
from zonecast.studies.siting.run import read_band

_AT_A_SITE_KM = 0.002  # a report gives a position to about a metre
_REASONS = {
    EXCLUDED: ("it lies in an excluded area or class of land", "exclude, exclude_classes"),
    WATER: ("it is on water", "allow_water"),
    BORDER: ("it is too near a border", "min_border_km"),
    SLOPE: ("the ground is too steep", "max_slope_deg"),
    HORIZON: ("the horizon hides too much of the sky", "clearance_deg, max_blocked_pct"),
}


def explain(study: Siting, question: Question, recorded: Recorded) -> Working:
    """Screen one site, or the middle of one cell, exactly. By default it is the best site."""
    question.allow("siting", "lat", "lon", "link")
    sites = recorded.rows("sites")
    if sites is None:
        problem = "the result was saved without its layers. Run it again, with the format gpkg."
        raise InputError(problem, code="not_confirmed")
    name, lat, lon, constraint, mapped_db = _place(question, sites, recorded)
    coupled = couple_band(read_band(study))
    _confirm(coupled, sites, recorded)
    steps = [
        Step("lat", f"Latitude of {name}", lat, "°", "the result"),
        Step("lon", "Its longitude", lon, "°", "the result"),
    ]
    if constraint and question.link is None:
        steps += _constraint(study, coupled, constraint, lat, lon)
        return Working(f"Why {name} is ruled out", steps)

    screening = screen_at(coupled.screener, coupled.ends, lat, lon)
    recorded.confirm("sites", {"lat": lat, "lon": lon}, margin_db=screening.margin_db)
    if question.link is not None:
        working = named_working(coupled, question.link, lat, lon)
        return Working(f"{working.title}, at {name}", [*steps, *working.steps])
    worst = worst_working(coupled, screening, f", at {name}") or Working(f"Working of {name}", [])
    steps += worst.steps
    if not math.isnan(mapped_db):
        meaning = "Margin on the map, which is a quicker estimate"
        steps.append(Step("Mmap", meaning, mapped_db, "dB", "the raster margin"))
    if not coupled.screener.transmits:
        together_db = screening.aggregate_margin_db
        steps.append(Step("Msum", "Margin of all links together", together_db, "dB", "their sum"))
    enough = "enough" if screening.margin_db >= study.required_margin_db else "too little"
    return replace(worst, steps=[
        *steps,
        Step("Mreq", "Margin that a site needs", study.required_margin_db, "dB",
             "required_margin_db"),
        Step("Msite", f"Margin of this place: {enough}", screening.margin_db, "dB", "the least"),
    ])  # fmt: skip


def _place(
    question: Question, sites: pd.DataFrame, recorded: Recorded
) -> tuple[str, float, float, int, float]:
    """Its name, position and constraint, and its margin on the map."""
    lat, lon = question.lat, question.lon
    if (lat is None) != (lon is None) or (lat is None and sites.empty):
        raise InputError(
            "missing. Give both lat and lon.", "lon" if lat is not None else "lat", code="missing"
        )
    if lat is not None and lon is not None:
        apart_km = geodesic(lat, lon, sites["lat"].to_numpy(float), sites["lon"].to_numpy(float))[0]
        if not (apart_km <= _AT_A_SITE_KM).any():
            return _cell(lat, lon, sites, recorded)
        sites = sites.iloc[[int(apart_km.argmin())]]
    site = sites.iloc[0]
    failed = CONSTRAINTS.index(site["status"]) + 1 if site["status"] in CONSTRAINTS else 0
    return str(site["site"]), site["lat"], site["lon"], failed, float(site["raster_margin_db"])


def _cell(
    lat: float, lon: float, sites: pd.DataFrame, recorded: Recorded
) -> tuple[str, float, float, int, float]:
    rasters = recorded.rasters
    offered = [f"{site} at {y:.5f}, {x:.5f}" for site, y, x in sites[["site", "lat", "lon"]].values]
    problem = f"no site is at {lat:g}, {lon:g}, and the result has no map"
    if {"margin", "constraints"} <= rasters.keys():
        west, south, east, north = rasters["margin"].bounds
        cell = _index(rasters["margin"], lat, lon)
        if cell and not np.isnan(constraint := rasters["constraints"].values[cell]):
            lon, lat = xy(rasters["margin"].transform, *cell)
            margin_db = float(rasters["margin"].values[cell])
            return "the cell's middle", lat, float(wrap_lon(lon)), int(constraint), margin_db
        problem = (
            f"{lat:g}, {lon:g} is outside the area, which lies within latitudes {south:.5g} to "
            f"{north:.5g} and longitudes {west:.5g} to {east:.5g}"
        )
    has = f" It has {'; '.join(offered[:3])}." * bool(offered)
    raise InputError(f"{problem}.{has}", "lat", code="unknown_place")


def _index(raster: Raster, lat: float, lon: float) -> tuple[int, int] | None:
    (west, south, east, north), (rows, columns) = raster.bounds, raster.values.shape
    down, across = (north - lat) / (north - south), (lon - west) % 360 / (east - west)
    return (int(down * rows), int(across * columns)) if 0 <= down < 1 and across < 1 else None


def _confirm(coupled: Coupled, sites: pd.DataFrame, recorded: Recorded) -> None:
    """The map is only an estimate, so the best site shows whether the inputs are the same."""
    for lat, lon in sites[["lat", "lon"]].head(1).to_numpy(float):
        margin_db = screen_at(coupled.screener, coupled.ends, lat, lon).margin_db
        recorded.confirm("sites", {"lat": lat, "lon": lon}, margin_db=margin_db)
    if sites.empty:  # every cell is ruled out, and the stored constraint is the answer
        recorded.confirmed.append("constraints")


def _constraint(study: Siting, coupled: Coupled, code: int, lat: float, lon: float) -> list[Step]:
    screener, (reason, keys), steps = coupled.screener, _REASONS[code], []
    terrain = screener.model.terrain
    if code == SLOPE and study.max_slope_deg is not None:
        steep_deg = float(slope_deg(terrain, np.array([lat]), np.array([lon]))[0])
        if steep_deg < study.max_slope_deg - 0.01:
            raise DisagreementError(f"the slope is now only {steep_deg:.3g}°")
        steps = [
            Step("s", "Slope of the ground", steep_deg, "°", "the dem"),
            Step("smax", "Steepest that is allowed", study.max_slope_deg, "°", keys),
        ]
    elif code == BORDER and study.min_border_km is not None:
        steps = [Step("db", "Least distance from a border", study.min_border_km, "km", keys)]
    elif code == HORIZON:
        horizon = screener.station.horizon or trace_horizon(terrain, lat, lon, screener.height_m)
        azimuth_deg, needed_deg = needed_sky(screener.pointing(lat, lon), study.clearance_deg)
        over_deg = (horizon_deg := horizon.at(azimuth_deg)[0]) - needed_deg
        worst = int(over_deg.argmax())
        steps = [
            Step("α", "Azimuth where the horizon is most in the way", azimuth_deg[worst], "°", ""),
            Step("εh", "Horizon elevation there", horizon_deg[worst], "°", "the horizon"),
            Step("εmax", "The beam's, less the clearance", needed_deg[worst], "°", "clearance_deg"),
            Step("b", "Share of the directions that it hides", 100 * (over_deg > 0).mean(), "%",
                 "traced in full; the map uses fewer rays"),
            Step("bmax", "Most that is allowed", study.max_blocked_pct, "%", "max_blocked_pct"),
        ]  # fmt: skip
    return [*steps, Step("constraint", f"Ruled out: {reason}", code, "", keys)]
