"""What a propagation model is asked, and what it answers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from zonecast.base.arrays import Bools, Floats
from zonecast.sharing.coordination.doubts import ClearAir
from zonecast.sharing.coordination.outline import Outline
from zonecast.sharing.coordination.radials import HorizonGain, Radials

if TYPE_CHECKING:
    from zonecast.sharing.mobile.facing import FacingSector


@dataclass(frozen=True, kw_only=True)
class Transmitter:
    case: str
    psd_dbw_4khz: float
    gain_dbi: float  # toward the earth station; a sector's highest, on a level path
    height_m: float
    sector: FacingSector | None = None


@dataclass(frozen=True, kw_only=True)
class Problem:
    """One transmitter against the station."""

    source: Transmitter
    around: Radials
    station_gain: HorizonGain
    isolation_db: float  # the loss, less both gains, that just meets the criterion
    time_pct: float  # of the year

    @property
    def required_db(self) -> Floats:
        return self.isolation_db + self.source.gain_dbi + self.around.gain_dbi


@dataclass(frozen=True, kw_only=True)
class Reach:
    distance_km: Floats  # on each azimuth
    at_minimum: Bools  # the model's
    at_maximum: Bools
    outline: Outline  # holds every direction
    clear_air: ClearAir | None = None
