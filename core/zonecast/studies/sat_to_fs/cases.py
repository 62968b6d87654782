"""The reference cases: stations at their worst azimuth, and routes."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.grids import grid_in_degrees
from zonecast.geo.paths import geodesic_lines
from zonecast.geo.routes import Routes, draw_routes
from zonecast.radio.decibels import to_db
from zonecast.schema.result import Output
from zonecast.sharing.constellation.azimuths import Sweep
from zonecast.sharing.constellation.receivers import Equipment, Receivers
from zonecast.sharing.constellation.simulation import MAX_RECEIVERS, simulate
from zonecast.sharing.constellation.statistics import Statistics
from zonecast.studies.sat_to_fs.criteria import (
    SF357,
    Objective,
    Verdict,
    judge_analogue,
    judge_digital,
    own_objectives,
)
from zonecast.studies.sat_to_fs.keys import ROUTE_KEYS, SatToFs
from zonecast.studies.sat_to_fs.scene import Scene
from zonecast.studies.sat_to_fs.territory import Places


@dataclass
class Assessment:
    """What any kind of case comes to."""

    fdp: pd.DataFrame  # a row for each case
    verdict: Verdict
    worst: Statistics  # the one channel whose distribution is shown
    output: Output = field(default_factory=Output)  # what only this kind of case has
    sweep: Sweep | None = None
    objectives: list[Objective] = field(default_factory=list)  # of an analogue route


def figures(found: Statistics) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "fdp_pct": 100 * found.mean,
            "fdp_error_pct": 100 * found.error,
            "best_month_fdp_pct": 100 * found.best_month,
            "worst_month_fdp_pct": 100 * found.worst_month,
            "peak_i_over_n_db": np.where(found.peak > 0, to_db(found.peak), np.nan),
        }
    )


def by_route(hops: pd.DataFrame, route: Ints) -> pd.DataFrame:
    """The hops' errors and months are taken to go together, which overstates their spread."""
    grouped = hops.groupby(route)
    return grouped.mean().assign(peak_i_over_n_db=grouped["peak_i_over_n_db"].max())


def assess_stations(scene: Scene, equipment: Equipment, places: Places) -> Assessment:
    study = scene.study
    own_deg = (
        0.0 if study.azimuth_deg is None and equipment.beamwidth_deg == 360 else study.azimuth_deg
    )
    azimuth_deg = floats(
        [each.worst_deg if own_deg is None else own_deg % 360 for each in places.sweeps]
    )
    where = pd.DataFrame({"lat": places.lat, "lon": places.lon, "azimuth_deg": azimuth_deg})
    multipoint = (study.preset or "").endswith(("omni", "sector", "outstation"))
    if study.is_analogue and not multipoint:
        assessment = _along_routes(scene, equipment, where)
    else:
        study.warn_unused(ROUTE_KEYS, "a single receiver is judged")
        receivers = equipment.at(places.lat, places.lon, azimuth_deg)
        assessment = _judge(scene, receivers, np.arange(len(where)), where)
    assessment.sweep = places.sweeps[int(assessment.verdict.margin_db.argmin())]
    stations = assessment.fdp.drop(columns=["long_term_pw0p", "short_term_pw0p"], errors="ignore")
    assessment.output.layers["stations"] = stations.assign(
        geometry=shapely.points(places.lon, places.lat)
    )
    return assessment


def assess_routes(scene: Scene, equipment: Equipment, area: Any) -> Assessment:
    """Random routes: through the station, or spread evenly over an area."""
    study, count = scene.study, scene.study.routes or 1
    if count * study.hops > MAX_RECEIVERS:
        raise InputError(
            f"that makes {count * study.hops:,} receivers, and the limit is {MAX_RECEIVERS:,}.",
            "routes",
        )
    draws = np.random.default_rng([study.seed, count])
    lat, lon = (study.lat, study.lon) if area is None else _scatter(area, count, draws)
    azimuth_deg = (
        360 * draws.random(count) if study.azimuth_deg is None else study.azimuth_deg % 360
    )
    where = pd.DataFrame(
        {"route": np.arange(count) + 1, "lat": lat, "lon": lon, "azimuth_deg": azimuth_deg}
    )
    return _along_routes(scene, equipment, where)


def _scatter(area: Any, count: int, draws: np.random.Generator) -> tuple[Floats, Floats]:
    step_deg = math.sqrt(shapely.area(shapely.envelope(area)) / 1e6)
    grid = grid_in_degrees(area, step_deg)
    row, column = np.nonzero(grid.inside(area))
    if not len(row):
        raise InputError("its parts are too small and far apart. Give one at a time.", "area")
    weight = np.cos(np.radians(grid.lat[row]))
    chosen = draws.choice(len(row), count, p=weight / weight.sum())
    return grid.lat[row[chosen]], wrap_lon(grid.lon[column[chosen]])


def _along_routes(scene: Scene, equipment: Equipment, where: pd.DataFrame) -> Assessment:
    """The signal runs against `azimuth_deg`, so that the receivers point along it."""
    study = scene.study
    drawn = [
        _route(study, number, *place)
        for number, place in enumerate(floats(where[["lat", "lon", "azimuth_deg"]]))
    ]
    lat, lon, forward, back = (
        np.vstack([getattr(each, name) for each in drawn])
        for name in ("lat", "lon", "azimuth_deg", "back_azimuth_deg")
    )
    route, hop = np.divmod(np.arange(back.size), study.hops)
    hops = pd.DataFrame(
        {
            "link": [f"{r + 1}-{h + 1}" for r, h in zip(route, hop, strict=True)],
            "route": (route + 1).astype(str),
            "tx_lat": lat[:, :-1].ravel(),
            "tx_lon": lon[:, :-1].ravel(),
            "rx_lat": lat[:, 1:].ravel(),
            "rx_lon": lon[:, 1:].ravel(),
            "azimuth_deg": forward.ravel(),
            "length_km": study.hop_km,
        }
    )
    hops["geometry"] = geodesic_lines(*floats(hops.iloc[:, 2:]).T)
    hops["back_azimuth_deg"] = back.ravel()
    if "route" in where:
        where = where.astype({"route": str})
    return _judge(scene, equipment.at(lat[:, 1:], lon[:, 1:], back), route, where, hops)


def _route(study: SatToFs, number: int, lat: float, lon: float, azimuth_deg: float) -> Routes:
    return draw_routes(
        lat, lon, azimuth_deg + 180, hops=study.hops, hop_km=study.hop_km,
        spread_deg=study.spread_deg, seed=study.seed + 1_000_003 * number,
    )  # fmt: skip


def _judge(
    scene: Scene,
    receivers: Receivers,
    route: Ints,
    where: pd.DataFrame,
    hops: pd.DataFrame | None = None,
) -> Assessment:
    study, objectives = scene.study, own_objectives(scene.study)
    if study.is_analogue:
        if not objectives:
            objectives = list(SF357)
            warn("SF.357's objectives are recalled, not verified. objective_pw0p replaces them.")
        runs = [
            simulate(scene, receivers[route == n], True, len(receivers)) for n in range(len(where))
        ]
        found = Statistics.join([each[:-1] for each in runs])
        summed = Statistics.join([each[-1:] for each in runs])
        verdict, noise = judge_analogue(study, summed, objectives)
        more = {"long_term_pw0p": noise[0], "short_term_pw0p": noise[-1]}
        worst = summed[[verdict.margin_db.argmin()]]
    else:
        found = simulate(scene, receivers)
        verdict, more = judge_digital(scene, found, route), {}
        worst = found[[np.where(route == verdict.margin_db.argmin(), found.judged, -1).argmax()]]
    fdp = where.join(by_route(figures(found), route)).assign(**more, margin_db=verdict.margin_db)
    assessment = Assessment(fdp, verdict, worst, objectives=objectives)
    if hops is not None:
        layer = hops.join(figures(found)).assign(margin_db=verdict.margin_db[route])
        assessment.output.layers["links"] = layer
    return assessment
