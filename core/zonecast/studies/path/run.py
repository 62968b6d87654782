"""The loss of one path, by P.452."""

import math
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, floats
from zonecast.geo.geodesy import geodesic
from zonecast.geo.rings import geodesic_line
from zonecast.geo.terrain import Profiles
from zonecast.geo.zones import Zone
from zonecast.propagation.p452 import P452
from zonecast.propagation.p452.model import coupling_db, over_profiles, together_db
from zonecast.propagation.p452.records import Record, Records
from zonecast.radio.constants import TIME_RANGE_PCT
from zonecast.scene.land.terrain import open_p452, warn_of_median
from zonecast.scene.station.output import stations_layer
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import BLACK, BLUE, PURPLE, Style, Symbol
from zonecast.schema.result import Output
from zonecast.studies.path.ground import Ground, path_ground
from zonecast.studies.path.keys import Path
from zonecast.studies.path.output import MECHANISMS, Section, profile_chart, time_chart

_PLOTTED_PCT = np.geomspace(*TIME_RANGE_PCT, 48)
_SYMBOLS = (
    Symbol("Path in line of sight", BLUE, True, width=3),
    Symbol("Path beyond the horizon", PURPLE, False, width=3, dashed=True),
)
_STYLE = Style("Path", _SYMBOLS, "line_of_sight", tooltip=("distance_km", "loss_db"))
_ENDS_STYLE = Style("End of the path", (Symbol("End of the path", BLACK, radius=4),))


def run(study: Path) -> Output:
    warn_of_median(study)
    ground = path_ground(study)
    model = open_p452(study, ground.terrain)
    lines = _lines(study, model, ground)
    times_pct = np.append(study.time_pct, _PLOTTED_PCT)
    solution = over_profiles(ground.profile, lines, study.other_height_m, times_pct, detail=True)
    line, path = lines[0], solution.paths[0]
    losses_db = _losses_db(study, solution.terms[0])
    section = Section.of(ground.profile, line, path)
    row = _row(study, line, path, {name: loss[0] for name, loss in losses_db.items()}, section)
    plotted = {name: loss[1:] for name, loss in losses_db.items()}
    step = {} if study.profile else {"profile_step_m": model.terrain.step_m}
    return Output(
        layers=_layers(study, row),
        tables={"paths": pd.DataFrame([row]), "profile": _profile_table(ground.profile)},
        styles={"path_lines": _STYLE, "stations": _ENDS_STYLE},
        charts=[profile_chart(section, path), time_chart(_PLOTTED_PCT, plotted)],
        findings=_findings(row),
        resolved={"delta_n": row["delta_n"], "n0": row["n0"]} | step,
    )


def _lines(study: Path, model: P452, ground: Ground) -> Records:
    way = floats([ground.bearing_deg]), ground.profile.distance_km[-1]
    lines = model.air.lines(
        study.lat, study.lon, study.height_m, *way, study.freq_ghz, model.vertical
    )
    for name, given_km in (("d_ct", study.coast_km), ("d_cr", study.other_coast_km)):
        lines[name] = math.nan if given_km is None else given_km
    return lines


def _losses_db(study: Path, terms: Records) -> dict[str, Floats]:
    scatter_db = terms["l_bs"] + coupling_db(study.horizon_gain_dbi + study.other_horizon_gain_dbi)
    return {
        "loss_db": together_db(scatter_db, terms["l_bam"]),
        "line_of_sight_loss_db": terms["l_b0p"],
        "diffraction_loss_db": terms["l_b0p"] + terms["l_dp"],
        "troposcatter_loss_db": scatter_db,
        "ducting_loss_db": terms["l_ba"],
    }


def _row(
    study: Path, line: Record, path: Record, losses_db: dict[str, float], section: Section
) -> dict[str, Any]:
    azimuth_deg = math.nan
    if study.other_lat is not None and study.other_lon is not None:
        azimuth_deg = float(geodesic(study.lat, study.lon, study.other_lat, study.other_lon)[1])
    # Line of sight comes first, and so wins a tie with a diffraction that adds nothing.
    possible = list(MECHANISMS)[int(path["overshoot"] > 0) :]
    nearest = min(possible, key=lambda name: abs(losses_db[name] - losses_db["loss_db"]))
    return {
        "distance_km": path["d"],
        "line_of_sight": bool(path["overshoot"] <= 0),
        "freq_ghz": study.freq_ghz,
        "time_pct": study.time_pct,
        "loss_db": losses_db["loss_db"],
        "mechanism": MECHANISMS[nearest][0].lower(),
        "free_space_loss_db": path["l_bfsg"],
        **losses_db,
        "azimuth_deg": azimuth_deg,
        "horizon_deg": math.degrees(path["theta_t"] / 1000),
        "horizon_km": path["d_lt"],
        "other_horizon_deg": math.degrees(path["theta_r"] / 1000),
        "other_horizon_km": path["d_lr"],
        "fresnel_clearance_pct": section.clearance_pct,
        "sea_pct": 100 * path["omega"],
        "anomalous_pct": 10 ** path["lg_beta_0"],
        "delta_n": float(line["delta_n"]),
        "n0": float(line["n0"]),
    }


def _layers(study: Path, row: dict[str, Any]) -> dict[str, Any]:
    first = stations_layer(study.lat, study.lon)
    if study.other_lat is None or study.other_lon is None:
        return {"stations": first}
    last = stations_layer(study.other_lat, study.other_lon)
    ends = {name: getattr(study, name) for name in ("lat", "lon", "other_lat", "other_lon")}
    answer = {name: row[name] for name in ("distance_km", "line_of_sight", "loss_db")}
    return {
        "path_lines": pd.DataFrame([ends | answer | {"geometry": geodesic_line(*ends.values())}]),
        "stations": {name: first[name] + last[name] for name in first},
    }


def _profile_table(profile: Profiles) -> pd.DataFrame:
    columns = {name: getattr(profile, name) for name in ("distance_km", "ground_m", "clutter_m")}
    return pd.DataFrame(columns | {"zone": np.array(list(Zone.__members__))[profile.zone - 1]})


def _findings(row: dict[str, Any]) -> dict[str, str]:
    loss, free = (quantity(round(row[name], 1), name) for name in ("loss_db", "free_space_loss_db"))
    sight = "beyond the horizon"
    if row["line_of_sight"]:
        clear = row["fresnel_clearance_pct"]
        sight = f"line of sight, clear by {clear:.0f} % of the first Fresnel zone's radius"
        sight = sight if clear >= 0 else "line of sight over the ground, but blocked by clutter"
    return {
        f"Loss at {row['time_pct']:g} % of the time": f"{loss}, by {row['mechanism']}",
        "Path": f"{quantity(row['distance_km'], 'distance_km')}, {sight}",
        "Free space and gases": free,
    }
