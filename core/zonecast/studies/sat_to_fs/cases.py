"""The reference cases: stations at their worst azimuth, and routes."""

import math
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import shapely
from shapely import Geometry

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
from zonecast.sharing.constellation.setting import Setting
from zonecast.sharing.constellation.simulation import MAX_RECEIVERS, simulate
from zonecast.sharing.constellation.statistics import Statistics
from zonecast.studies.sat_to_fs import criteria
from zonecast.studies.sat_to_fs.keys import ROUTE_KEYS, SatToFs
from zonecast.studies.sat_to_fs.outage import reference_outages
from zonecast.studies.sat_to_fs.runtime_estimate import announce
from zonecast.studies.sat_to_fs.territory import Places


@dataclass
class Assessment:
    """What any kind of case comes to."""

    fdp: pd.DataFrame  # a row for each case
    verdict: criteria.Verdict
    worst: Statistics  # the one channel whose distribution is shown
    output: Output = field(default_factory=Output)  # what only this kind of case has
    sweep: Sweep | None = None
    performance: tuple[pd.Series, pd.DataFrame] | None = None  # a real link's name, and its table
    objectives: list[criteria.Objective] = field(default_factory=list)  # of an analogue route


def figures(found: Statistics) -> pd.DataFrame:
    """Each receiver's statistics as a table."""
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
    """The statistics of each route.

    The hops' errors and months are taken to go together, which overstates their spread.
    """
    grouped = hops.groupby(route)
    return grouped.mean().assign(peak_i_over_n_db=grouped["peak_i_over_n_db"].max())


def assess_stations(
    study: SatToFs, setting: Setting, equipment: Equipment, places: Places
) -> Assessment:
    """Assess reference stations, each at its worst azimuth."""
    own_deg = (
        0.0 if study.azimuth_deg is None and equipment.beamwidth_deg == 360 else study.azimuth_deg
    )
    azimuth_deg = floats(
        [each.worst_deg if own_deg is None else own_deg % 360 for each in places.sweeps]
    )
    where = pd.DataFrame({"lat": places.lat, "lon": places.lon, "azimuth_deg": azimuth_deg})
    if study.on_a_route:
        assessment = _along_routes(study, setting, equipment, where)
        if study.spread_deg:
            warn(
                "risk",
                "one_route",
                "The route is one random draw, and another may have several dB more noise. Give "
                "routes, with azimuth_deg, to assess many routes.",
            )
    else:
        has_hop = study.threshold_c_over_n_db is not None
        unused = [name for name in ROUTE_KEYS if not (has_hop and name == "hop_km")]
        study.warn_unused(unused, "a single receiver is assessed")
        receivers = equipment.at(places.lat, places.lon, azimuth_deg)
        assessment = _judge(study, setting, receivers, np.arange(len(where)), where)
    assessment.sweep = places.sweeps[int(assessment.verdict.margin_db.argmin())]
    stations = assessment.fdp[[*where, *figures(assessment.worst), "margin_db"]]
    assessment.output.layers["stations"] = stations.assign(
        geometry=shapely.points(places.lon, places.lat)
    )
    return assessment


def assess_routes(
    study: SatToFs, setting: Setting, equipment: Equipment, area: Geometry
) -> Assessment:
    """Assess random routes: through the station, or spread evenly over an area."""
    count = study.routes or 1
    if count * study.hops > MAX_RECEIVERS:
        raise InputError(
            f"that makes {count * study.hops:,} receivers, and the limit is {MAX_RECEIVERS:,}.",
            "routes",
            code="limit",
        )
    draws = np.random.default_rng([study.seed, count])
    lat, lon = (study.lat, study.lon) if area is None else _scatter(area, count, draws)
    azimuth_deg = (
        360 * draws.random(count) if study.azimuth_deg is None else study.azimuth_deg % 360
    )
    where = pd.DataFrame(
        {"route": np.arange(count) + 1, "lat": lat, "lon": lon, "azimuth_deg": azimuth_deg}
    )
    sample = equipment.at(floats(where["lat"]), floats(where["lon"]), 0.0)
    announce(study, setting, sample, count * study.hops)
    return _along_routes(study, setting, equipment, where)


def _scatter(area: Geometry, count: int, draws: np.random.Generator) -> tuple[Floats, Floats]:
    step_deg = math.sqrt(shapely.area(shapely.envelope(area)) / 1e6)
    grid = grid_in_degrees(area, step_deg)
    row, column = np.nonzero(grid.inside(area))
    if not len(row):
        raise InputError(
            "the parts of the area are too small and far apart. Give one at a time.",
            "area",
            code="scattered_area",
        )
    weight = np.cos(np.radians(grid.lat[row]))
    chosen = draws.choice(len(row), count, p=weight / weight.sum())
    return grid.lat[row[chosen]], wrap_lon(grid.lon[column[chosen]])


def _along_routes(
    study: SatToFs, setting: Setting, equipment: Equipment, where: pd.DataFrame
) -> Assessment:
    """The signal runs against `azimuth_deg`, so that the receivers point along it."""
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
    if not study.is_analogue:
        return _judge(
            study, setting, equipment.at(lat[:, 1:], lon[:, 1:], back), route, where, hops
        )
    # Equation (1) sums over every station, so the first receives too, from the hop before it.
    turn = np.random.default_rng([study.seed, 0, 0]).uniform(-1, 1, len(where))
    pointing_deg = np.column_stack([where["azimuth_deg"] + study.spread_deg * turn, back])
    route = np.arange(lat.size) // (study.hops + 1)
    return _judge(study, setting, equipment.at(lat, lon, pointing_deg), route, where, hops)


def _route(study: SatToFs, number: int, lat: float, lon: float, azimuth_deg: float) -> Routes:
    return draw_routes(
        lat, lon, azimuth_deg + 180, hops=study.hops, hop_km=study.hop_km,
        spread_deg=study.spread_deg, seed=study.seed + 1_000_003 * number,
    )  # fmt: skip


def _judge(
    study: SatToFs,
    setting: Setting,
    receivers: Receivers,
    route: Ints,
    where: pd.DataFrame,
    hops: pd.DataFrame | None = None,
) -> Assessment:
    objectives = criteria.own_objectives(study)
    if study.is_analogue:
        if not objectives:
            objectives = list(criteria.SF357)
            warn(
                "note",
                "unverified",
                "The objectives of SF.357 have not been verified against its text. Give "
                "objective_pw0p to replace them.",
            )
        runs = [
            simulate(setting, receivers[route == n], True, len(receivers))
            for n in range(len(where))
        ]
        first = int(hops is not None)  # a route's first station ends none of its hops
        found = Statistics.join([each[first:-2] for each in runs])
        route = route.reshape(len(where), -1)[:, first:].ravel()
        summed, whole = (Statistics.join([each[[n]] for each in runs]) for n in (-1 - first, -1))
        verdict, noise = criteria.judge_analogue(study, summed, objectives)
        more = {"long_term_pw0p": noise[0], "short_term_pw0p": noise[-1]}
        if first:
            every = f" at all {study.hops + 1} stations"
            with_first, noise = criteria.judge_analogue(study, whole, objectives, every)
            verdict += with_first
            more |= {"all_long_term_pw0p": noise[0], "all_short_term_pw0p": noise[-1]}
        worst = summed[[verdict.margin_db.argmin()]]
    else:
        found = simulate(setting, receivers)
        verdict, more = criteria.judge_digital(study, setting, found, route), {}
        worst = found[[np.where(route == verdict.margin_db.argmin(), found.judged, -1).argmax()]]
    fdp = where.join(by_route(figures(found), route)).assign(**more, margin_db=verdict.margin_db)
    if study.threshold_c_over_n_db is not None:
        fdp = fdp.join(reference_outages(study, receivers.equipment, found))
    assessment = Assessment(fdp, verdict, worst, objectives=objectives)
    if hops is not None:
        layer = hops.join(figures(found)).assign(margin_db=verdict.margin_db[route])
        assessment.output.layers["links"] = layer
    return assessment
