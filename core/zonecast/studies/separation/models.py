"""The distance at which each propagation model gives the required loss."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from zonecast.base.arrays import Floats, Terms, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.zones import Zone
from zonecast.propagation import is847
from zonecast.propagation.sm1448.mode1 import CORRECTION_DB, Mode1, least_time_pct
from zonecast.propagation.sm1448.paths import ZONE_LIMITS_KM, Paths
from zonecast.schema.working import Step
from zonecast.sharing.coordination.radials import check_mode1
from zonecast.sharing.coordination.working import clear_air
from zonecast.sharing.coordination.zone_uncertainty import clear_air_cases
from zonecast.studies.separation.keys import Separation
from zonecast.studies.separation.problem import Problem, Reach

if TYPE_CHECKING:
    from zonecast.sharing.mobile.facing_sector import FacingSector

_IS847_TERMS = {
    "p": ("Time percentage", "%"),
    "Ah": ("Site shielding", "dB"),
    "A1": ("Fixed loss beyond the horizon, with Ah", "dB"),
    "γ": ("Loss with distance", "dB/km"),
    "d1": ("Distance by ducting: (Lb(p) − A1) / γ. It counts if it is past dlos", "km"),
    "dlos": ("Distance between the antennas' radio horizons", "km"),
    "dfs": ("Distance by free space and gases. It counts otherwise, up to dlos", "km"),
}


@dataclass(frozen=True)
class _FromSector(Mode1):
    """The loss that would do as much harm at the sector's highest gain as its moving beams do."""

    sector: FacingSector = field(kw_only=True)

    def loss_db(
        self, paths: Paths, horizon_deg: Floats, horizon_km: Floats, terms: Terms | None = None
    ) -> Floats:
        least_pct = least_time_pct(self.freq_ghz)
        each_db = [
            Mode1(
                self.freq_ghz, self.lat, max(pct, least_pct), 0, self.coast_uncertainty_km
            ).loss_db(paths, horizon_deg, horizon_km)
            for pct in self.sector.path_pct(self.time_pct)
        ]
        distance_km = np.broadcast_to(paths.distance_km, each_db[0].shape)
        curves_db = np.reshape(each_db, (len(each_db), -1))
        net_db = self.sector.net_loss_db(curves_db, 0.0, distance_km.ravel(), self.time_pct)
        loss_db = floats(net_db.reshape(distance_km.shape) + self.sector.highest_dbi)
        if terms is not None:
            terms["Asec"] = loss_db - super().loss_db(paths, horizon_deg, horizon_km, terms)
        return loss_db


def _sm1448(study: Separation, problem: Problem) -> Reach:
    radials, source = problem.radials, problem.source
    check_mode1(radials, problem.time_pct)
    applied = study.correction and source.transmitter.case in ("toward", "away")
    model = radials.model(problem.time_pct, CORRECTION_DB["receive"] if applied else 0)
    model = replace(model, coast_uncertainty_km=radials.coast_uncertainty_km)
    if source.sector:
        model = _FromSector(**asdict(model), sector=source.sector)
    distance_km, capped = radials.reach_km(model, problem.required_db)
    return Reach(
        distance_km=distance_km,
        at_minimum=radials.at_minimum(distance_km),
        at_maximum=capped,
        outline=radials.outline(distance_km),
        steps=lambda row: clear_air(radials, row, model, distance_km[row], bool(capped[row])),
        clear_air=clear_air_cases(radials, problem.required_db, model),
    )


def _is847(study: Separation, problem: Problem) -> Reach:
    radials, (low_ghz, high_ghz) = problem.radials, is847.FREQ_RANGE_GHZ
    if not low_ghz <= radials.freq_ghz <= high_ghz:
        raise InputError(
            f"is847 is valid only from {low_ghz:g} to {high_ghz:g} GHz. Use sm1448.",
            "band_ghz" if study.band_ghz else "freq_ghz",
            code="out_of_range",
        )
    if study.zone not in (None, "A2"):
        raise InputError("is847 is valid only inland (A2). Use sm1448.", "zone", code="conflict")
    warn(
        "risk",
        "older_model",
        "is847 is an older model with unverified constants. It gives less protection than sm1448.",
    )
    if problem.source.sector:
        warn(
            "assumption",
            "highest_gain",
            "With is847 the base station is assumed to have its highest gain all the time, and no "
            "clutter loss. The other models use beam_statistics, base_activity_pct and "
            "base_clutter_pct.",
        )
    horizon_km = is847.radio_horizon_km(
        problem.station.height_m, problem.source.transmitter.height_m
    )
    terms: Terms = {"p": problem.time_pct, "Ah": radials.shielding_db, "dlos": horizon_km}
    needs = problem.required_db, radials.freq_ghz, problem.time_pct, radials.shielding_db
    distance_km = is847.distance_km(*needs, horizon_km, terms)
    never = np.full(len(distance_km), False)
    entry_km = radials.crossings(~never, ZONE_LIMITS_KM[Zone.A2]).entry_km
    if (entry_km[Zone.B - 1 :] < distance_km).any():
        warn(
            "risk",
            "sea_as_land",
            "Some paths cross the sea, which is847 treats as land. Those distances are too short.",
        )
    return Reach(
        distance_km=distance_km,
        at_minimum=never,
        at_maximum=never,
        outline=radials.outline(distance_km),
        steps=lambda row: [
            Step(symbol, meaning, np.broadcast_to(terms[symbol], len(never))[row], unit, "IS.847")
            for symbol, (meaning, unit) in _IS847_TERMS.items()
        ],
    )


def _p452(study: Separation, problem: Problem) -> Reach:
    # Imported here, so that the other models do not wait for the compiled kernel to load.
    from zonecast.studies.separation.over_terrain import reach

    return reach(problem)


MODELS: dict[str, Callable[[Separation, Problem], Reach]] = {
    "sm1448": _sm1448,
    "p452": _p452,
    "is847": _is847,
}
