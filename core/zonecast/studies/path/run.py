"""The loss of one path, by P.452."""

import math
from dataclasses import replace

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import destination
from zonecast.geo.terrain import Profiles
from zonecast.geo.zones import Zone
from zonecast.propagation.p452 import P452
from zonecast.propagation.p452.model import coupling_db, over_profiles, together_db
from zonecast.propagation.p452.records import Record, Records
from zonecast.scene.land.terrain import open_p452, warn_of_median
from zonecast.scene.land.worst_month import of_the_year_pct
from zonecast.schema.result import Output
from zonecast.studies.path.ground import Ground, path_ground
from zonecast.studies.path.keys import Path
from zonecast.studies.path.output import PLOTTED_PCT, present

_MOSTLY_SEA, _COUPLING_KM = 0.75, 5.0


def run(study: Path) -> Output:
    """Work out the loss of one path by each mechanism."""
    warn_of_median(study)
    ground = path_ground(study)
    model = open_p452(study, ground.terrain)
    lines = _lines(study, model, ground)
    times_pct = np.append(_year_pct(study, ground, lines), PLOTTED_PCT)
    solution = over_profiles(ground.profile, lines, study.other_height_m, times_pct, detail=True)
    losses_db = _losses_db(study, solution.terms[0])
    path, step_m = solution.paths[0], model.terrain.step_m
    _warn_of_coast(study, ground.profile, path)
    output = present(study, ground.profile, lines[0], path, times_pct[0], losses_db, step_m)
    return replace(output, ground=model.terrain.relief)


def _warn_of_coast(study: Path, profile: Profiles, path: Record) -> None:
    """The distance to the coast counts only on a path that is mostly over sea (eq. 49)."""
    ends = (("coast_km", 0, path["d_ct"]), ("other_coast_km", -1, path["d_cr"]))
    guessed = [
        f"{name} = {km:.2g}"
        for name, end, km in ends
        if getattr(study, name) is None and profile.zone[end] < Zone.B and km < _COUPLING_KM
    ]
    uncertainty_km = np.max(profile.coast_uncertainty_km)
    if guessed and uncertainty_km and path["omega"] >= _MOSTLY_SEA:
        warn(
            "assumption",
            "coast_nearer",
            f"The map's coast may be wrong by {uncertainty_km:g} km, so it is assumed to be that "
            f"much nearer, which lowers the loss: {listing(guessed)}. Give the true distance, or a "
            "dem.",
        )


def _year_pct(study: Path, ground: Ground, lines: Records) -> float:
    if not study.worst_month:
        return study.time_pct
    path = over_profiles(ground.profile, lines, study.other_height_m, [50], detail=True).paths[0]
    centre_lat, _ = destination(study.lat, study.lon, ground.bearing_deg, path["d"] / 2)
    return of_the_year_pct(study, [study.time_pct], float(centre_lat), path["omega"])[0]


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
