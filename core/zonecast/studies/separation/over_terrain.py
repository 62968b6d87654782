"""Separation distances by P.452: on each azimuth, the farthest place with too little loss."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from zonecast.base.arrays import Bools, Floats, floats
from zonecast.base.notices import warn
from zonecast.base.pieces import run_pieces
from zonecast.geo.geodesy import destination
from zonecast.geo.terrain import MOST_SAMPLES, Profiles
from zonecast.propagation.p452 import P452
from zonecast.propagation.p452.model import along_profile
from zonecast.scene.land.terrain import open_p452
from zonecast.sharing.coordination.radials import Radials
from zonecast.studies.separation.keys import Separation

_FARTHEST_KM = 1200.0  # as in SM.1448
_TYPICAL_KM = 200.0  # the length of the path at whose centre ITU's maps are read
_NEAR_THE_EDGE = 0.9  # of the way to the DEM's edge
_SMOOTH_TRIALS = 1000  # distances tried on a smooth Earth: under 1 % apart
_FIRST = 3  # sample with a loss: P.452 needs four


@dataclass(frozen=True)
class _Radial:
    azimuth_deg: float
    required_db: float
    gains_dbi: float
    horizon_deg: float
    horizon_km: float


def reach(
    study: Separation, around: Radials, height_m: float, gain_dbi: float, required_db: Floats
) -> tuple[Floats, Bools, Bools]:
    """The distance on each azimuth, and where it is the model's minimum, and its maximum."""
    model = open_p452(study)
    if model.terrain.smooth and (around.horizon_deg > 0).any():
        warn("p452 takes the given horizon for a single sharp ridge on the smooth Earth.")
    gains_dbi = around.gain_dbi + gain_dbi
    columns = around.azimuth_deg, required_db, gains_dbi, around.horizon_deg, around.horizon_km
    radials = [_Radial(*row) for row in np.column_stack(columns).tolist()]
    step_km = model.terrain.step_m / 1000
    steps_km = np.arange(_FIRST, min(int(_FARTHEST_KM / step_km) + 1, MOST_SAMPLES)) * step_km
    least_db = model.least_loss_db(steps_km, study.freq_ghz, study.time_pct)
    count = _FIRST + min(int(np.searchsorted(least_db, required_db.max())) + 1, len(steps_km))
    work = partial(_farthest_km, study, model, height_m, count)
    distance_km = floats(list(run_pieces(work, radials, "separation: azimuths", "threads")))
    return distance_km, distance_km <= steps_km[0], distance_km >= steps_km[-1]


def _farthest_km(
    study: Separation, model: P452, height_m: float, count: int, radial: _Radial
) -> float:
    start, azimuth_deg = (study.lat, study.lon), floats([radial.azimuth_deg])
    profile = model.terrain.radials(*start, azimuth_deg, np.array([count]))
    x, ground_m = profile.distance_km, profile.ground_m
    line = model.air.lines(
        *start, study.height_m, azimuth_deg, _TYPICAL_KM, study.freq_ghz, model.vertical
    )
    if model.terrain.smooth and radial.horizon_deg > 0:
        ridge = int(np.clip(np.searchsorted(x, radial.horizon_km - 1e-9), 1, count - 1))
        slope = np.tan(np.radians(radial.horizon_deg)) + x[ridge] / (2 * line["a_e"][0])
        ground_m[ridge] = study.height_m + 1000 * x[ridge] * slope

    def fill(gaps: Bools) -> None:
        ground_m[gaps] = model.terrain.fallback_m(*destination(*start, azimuth_deg, x[gaps]))

    gaps = np.isnan(ground_m)
    known = int(gaps.argmax()) if gaps.any() else count
    inside = np.nan_to_num(ground_m[known:]).any()  # a hole in the DEM, and not its edge
    if known < count and (inside or known <= _FIRST or study.fallback_ground_m is not None):
        fill(gaps)
        known = count
    arrays = (x[:known], ground_m[:known], profile.clutter_m[:known])
    covered = Profiles(np.array([0, known]), *arrays, profile.zone[:known])
    samples = np.arange(_FIRST, known)
    if not (model.terrain.dem or model.terrain.clutter):
        samples = np.unique(np.rint(np.geomspace(_FIRST, known - 1, _SMOOTH_TRIALS)).astype(int))
    loss_db = along_profile(covered, line, samples, height_m, study.time_pct, radial.gains_dbi)
    distance_km = _last_crossing_km(x[samples], loss_db - radial.required_db)
    if known < count:
        if distance_km > _NEAR_THE_EDGE * x[known - 1]:
            fill(gaps)  # there is no fallback, so this names the gap
        warn(
            "The search for the distance ends at the edge of the DEM. "
            "A transmitter on high ground beyond it may still break the criterion."
        )
    return distance_km


def _last_crossing_km(distance_km: Floats, margin_db: Floats) -> float:
    if not len(short := np.flatnonzero(margin_db < 0)):
        return float(distance_km[0])
    pair = slice(short[-1], short[-1] + 2)
    return float(np.interp(0, margin_db[pair], distance_km[pair]))
