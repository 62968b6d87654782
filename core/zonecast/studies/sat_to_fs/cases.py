"""The reference cases: stations at their worst azimuth, and routes."""

import math
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import shapely
from shapely import Geometry

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.grids import grid_in_degrees
from zonecast.geo.paths import geodesic_lines
from zonecast.geo.routes import Routes, draw_routes
from zonecast.radio.decibels import to_db, wavelength_m
from zonecast.radio.fixed import FixedAntennas
from zonecast.radio.presets import PRESETS
from zonecast.readers.antennas.patterns import read_measured
from zonecast.schema.columns import quantity
from zonecast.schema.result import Output
from zonecast.schema.source import Source
from zonecast.sharing.constellation.azimuths import Sweep
from zonecast.sharing.constellation.receivers import ANALOGUE_MHZ, DIGITAL_MHZ, Equipment, Receivers
from zonecast.sharing.constellation.setting import Setting
from zonecast.sharing.constellation.simulation import MAX_RECEIVERS, simulate
from zonecast.sharing.constellation.statistics import Statistics
from zonecast.studies.sat_to_fs import criteria
from zonecast.studies.sat_to_fs.keys import ROUTE_KEYS, SatToFs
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


def assess_stations(
    study: SatToFs, setting: Setting, equipment: Equipment, places: Places
) -> Assessment:
    own_deg = (
        0.0 if study.azimuth_deg is None and equipment.beamwidth_deg == 360 else study.azimuth_deg
    )
    azimuth_deg = floats(
        [each.worst_deg if own_deg is None else own_deg % 360 for each in places.sweeps]
    )
    where = pd.DataFrame({"lat": places.lat, "lon": places.lon, "azimuth_deg": azimuth_deg})
    multipoint = (study.preset or "").endswith(("omni", "sector", "outstation"))
    if study.is_analogue and not multipoint:
        assessment = _along_routes(study, setting, equipment, where)
    else:
        study.warn_unused(ROUTE_KEYS, "a single receiver is judged")
        receivers = equipment.at(places.lat, places.lon, azimuth_deg)
        assessment = _judge(study, setting, receivers, np.arange(len(where)), where)
    assessment.sweep = places.sweeps[int(assessment.verdict.margin_db.argmin())]
    stations = assessment.fdp.drop(columns=["long_term_pw0p", "short_term_pw0p"], errors="ignore")
    assessment.output.layers["stations"] = stations.assign(
        geometry=shapely.points(places.lon, places.lat)
    )
    return assessment


def assess_routes(
    study: SatToFs, setting: Setting, equipment: Equipment, area: Geometry
) -> Assessment:
    """Random routes: through the station, or spread evenly over an area."""
    count = study.routes or 1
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
    return _along_routes(study, setting, equipment, where)


def _scatter(area: Geometry, count: int, draws: np.random.Generator) -> tuple[Floats, Floats]:
    step_deg = math.sqrt(shapely.area(shapely.envelope(area)) / 1e6)
    grid = grid_in_degrees(area, step_deg)
    row, column = np.nonzero(grid.inside(area))
    if not len(row):
        raise InputError("its parts are too small and far apart. Give one at a time.", "area")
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
    return _judge(study, setting, equipment.at(lat[:, 1:], lon[:, 1:], back), route, where, hops)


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
            warn("SF.357's objectives are recalled, not verified. objective_pw0p replaces them.")
        runs = [
            simulate(setting, receivers[route == n], True, len(receivers))
            for n in range(len(where))
        ]
        found = Statistics.join([each[:-1] for each in runs])
        summed = Statistics.join([each[-1:] for each in runs])
        verdict, noise = criteria.judge_analogue(study, summed, objectives)
        more = {"long_term_pw0p": noise[0], "short_term_pw0p": noise[-1]}
        worst = summed[[verdict.margin_db.argmin()]]
    else:
        found = simulate(setting, receivers)
        verdict, more = criteria.judge_digital(study, setting, found, route), {}
        worst = found[[np.where(route == verdict.margin_db.argmin(), found.judged, -1).argmax()]]
    fdp = where.join(by_route(figures(found), route)).assign(**more, margin_db=verdict.margin_db)
    assessment = Assessment(fdp, verdict, worst, objectives=objectives)
    if hops is not None:
        layer = hops.join(figures(found)).assign(margin_db=verdict.margin_db[route])
        assessment.output.layers["links"] = layer
    return assessment


def reference_equipment(study: SatToFs) -> Equipment:
    """The study's own figures, and the preset's for the rest."""
    usual = "sa1626_a" if study.in_sa1626_band else "m1143_digital"
    name = study.preset or ("m1143_analogue" if study.analogue else usual)
    preset, gain_dbi, measured = PRESETS[name], study.fs_gain_dbi, None
    if isinstance(study.fs_pattern, Source):
        pattern, measured = "measured", read_measured(study.fs_pattern, gain_dbi or preset.gain_dbi)
        gain_dbi = measured.peak_dbi if gain_dbi is None else gain_dbi
    else:
        pattern = study.fs_pattern or preset.pattern or "f1245"
    if "sector" not in pattern:
        study.warn_unused(["fs_sector_deg"], "the antenna is not a sector")
    if "omni" in pattern:
        study.warn_unused(["elevation_deg"], "the antenna is omnidirectional")
    elif "f1336" not in pattern and measured is None and gain_dbi is not None and gain_dbi < 10:
        warn(f"{pattern} is a pattern for dishes, not for {gain_dbi:g} dBi. See fs_pattern.")

    figures = {
        "fs_gain_dbi": (gain_dbi, preset.gain_dbi),
        "feeder_loss_db": (study.feeder_loss_db, preset.feeder_loss_db or 0.0),
        "noise_temp_k": (study.noise_temp_k, preset.noise_temp_k),
    }
    if study.noise_temp_k is None and preset.noise_temp_k is None:
        raise InputError(f"missing, and the preset {name} does not give it.", "noise_temp_k")
    taken = [f"{k} = {quantity(v, k)}" for k, (own, v) in figures.items() if own is None]
    if taken and study.preset is None:
        warn(f"The receiver takes {listing(taken)} from the preset {name}.")
    elif study.feeder_loss_db is None and preset.feeder_loss_db is None:
        warn(f"The preset {name} gives no feeder_loss_db, so there is none.")
    peak_dbi, feeder_db, temp_k = (
        floats([v if own is None else own]) for own, v in figures.values()
    )

    own_dish = gain_dbi is None and preset.diameter_m and study.in_sa1626_band
    ratio = floats(preset.diameter_m if own_dish else np.nan) / wavelength_m(study.freq_ghz)
    antennas = FixedAntennas.of(
        pattern, peak_dbi, study.freq_ghz, 0.0, study.elevation_deg, ratio, study.fs_sector_deg,
        measured,
    )  # fmt: skip
    usual_mhz = ANALOGUE_MHZ if study.is_analogue else DIGITAL_MHZ
    return Equipment(antennas, floats([study.fs_bandwidth_mhz or usual_mhz]), feeder_db, temp_k)
