"""What a propagation model is asked about one transmitter, and what it answers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from zonecast.base.arrays import Bools, Floats
from zonecast.scene.station.pointing import Pointing
from zonecast.scene.station.station import EarthStation
from zonecast.schema.working import Step
from zonecast.sharing.coordination.outline import Outline, outermost
from zonecast.sharing.coordination.radials import HorizonGain, Radials
from zonecast.sharing.coordination.zone_uncertainty import ClearAir
from zonecast.sharing.typical_interferer import Interferer

if TYPE_CHECKING:
    from zonecast.propagation.p452 import P452


@dataclass(frozen=True, kw_only=True)
class Problem:
    """One transmitter against the station, at the frequency of `radials`."""

    station: EarthStation
    source: Interferer
    radials: Radials
    pointing: Pointing
    station_gain: HorizonGain
    time_pct: float  # of the year
    p452: P452 | None  # if that is the model

    @property
    def required_db(self) -> Floats:
        return self.source.isolation_db + self.source.gain_dbi + self.radials.gain_dbi


@dataclass(frozen=True, kw_only=True)
class Reach:
    """How far the transmitter must stay from the station."""

    distance_km: Floats  # on each azimuth
    at_minimum: Bools  # the model's
    at_maximum: Bools
    outline: Outline  # holds every direction
    steps: Callable[[int], list[Step]]  # the model's working, on one of the azimuths
    clear_air: Sequence[ClearAir] = ()


def worst_of_band(each: Sequence[tuple[Problem, Reach]]) -> tuple[Problem, Reach]:
    """On each azimuth, the figures of the frequency that reaches farthest."""
    problems, reaches = zip(*each, strict=True)
    worst = np.argmax([reach.distance_km for reach in reaches], axis=0)

    def pick(arrays: Sequence[Any]) -> Any:
        return np.array(arrays)[worst, np.arange(len(worst))]

    radials = replace(problems[0].radials, gain_dbi=pick([p.radials.gain_dbi for p in problems]))
    return replace(problems[0], radials=radials), Reach(
        distance_km=pick([reach.distance_km for reach in reaches]),
        at_minimum=pick([reach.at_minimum for reach in reaches]),
        at_maximum=pick([reach.at_maximum for reach in reaches]),
        outline=outermost([reach.outline for reach in reaches]),
        steps=lambda row: reaches[worst[row]].steps(row),
        clear_air=[case for reach in reaches for case in reach.clear_air],
    )
