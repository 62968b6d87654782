"""How far mode 1 reaches between the azimuths, and if the zone map's doubtful land is misread."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Bools, Floats, floats
from zonecast.geo.doubtful_zones import (
    AS_MAPPED,
    KINDEST_STEP_KM,
    MAY_BE_A1,
    MAY_BE_A2,
    KindestZones,
)
from zonecast.geo.fan import fan
from zonecast.geo.zones import OneZone, Zone, ZoneRaster
from zonecast.propagation.sm1448.mode1 import Mode1
from zonecast.propagation.sm1448.paths import ZONE_LIMITS_KM, Crossings
from zonecast.sharing.coordination.outline import WHOLE_DEG
from zonecast.sharing.coordination.radials import Radials

_FARTHEST_KM = ZONE_LIMITS_KM[Zone.C]
_ENDS_KM = np.arange(KINDEST_STEP_KM, _FARTHEST_KM + 1, KINDEST_STEP_KM)
_TRIED_KM = (120, 180, 240, 300, 375, 450, 540, 660, 780, 900, 1050)
_TRIALS = _ENDS_KM.searchsorted(_TRIED_KM)


class Reach(NamedTuple):
    """On each whole degree; 0 where it was not asked for."""

    mapped_km: Floats
    coastal_km: Floats  # if doubtful land is A1


class Spread(NamedTuple):
    """What the distances on some azimuths may be."""

    azimuth_deg: Floats
    least_km: Floats
    most_km: Floats


@dataclass(frozen=True)
class ClearAir:
    """Mode 1 for one required loss, on all the azimuths of a survey."""

    around: Radials
    required_db: Floats
    model: Mode1

    def bound_km(self) -> Floats:
        """On each whole degree, a distance that no reading of the map exceeds."""
        around, degrees = self.around, self.around.whole_degrees
        zones = KindestZones() if around.zones == ZoneRaster() else around.zones
        if not isinstance(zones, KindestZones | OneZone):
            return np.full(len(degrees), _FARTHEST_KM)
        points = fan(around.lat, around.lon, WHOLE_DEG, _ENDS_KM - KINDEST_STEP_KM / 2)
        crossings = Crossings(_ENDS_KM, zones.at(*points))
        paths = crossings.at(np.arange(len(degrees)), _TRIALS)
        loss_db = self.model.loss_db(paths, around.horizon_deg[degrees], around.horizon_km[degrees])
        enough = loss_db >= self.required_db[degrees, None]
        first_km = np.where(enough, paths.distance_km, np.inf).min(axis=1)
        # Of the totals only the inland one is sure, since these zones overstate the others.
        limit_km = np.minimum(crossings.cap_km, crossings.full_km[:, Zone.A2 - 1] + KINDEST_STEP_KM)
        return floats(np.maximum(np.minimum(first_km, limit_km), around.minimum_km))

    def examine(self, degrees: Bools, spread_deg: Floats) -> tuple[Reach, Spread]:
        """Both are traced together, which is quicker."""
        around, doubtful = self.around, not isinstance(self.around.zones, OneZone)
        asked, shown = around.whole_degrees[degrees], around.azimuth_deg.searchsorted(spread_deg)
        parts = [(asked, AS_MAPPED), (asked, MAY_BE_A1), (shown, MAY_BE_A2), (shown, MAY_BE_A1)]
        parts = parts if doubtful else parts[:1]
        rows, counts = np.concatenate([rows for rows, _ in parts]), [len(r) for r, _ in parts]
        readings = np.repeat(np.array([reading for _, reading in parts], dtype=np.uint8), counts)
        distance_km, _ = around.take(rows, readings if doubtful else None).reach_km(
            self.model, self.required_db[rows]
        )
        mapped_km, *others_km = np.split(distance_km, np.cumsum(counts[:-1], dtype=int))
        reach = Reach(np.zeros(len(degrees)), np.zeros(len(degrees)))
        reach.mapped_km[degrees] = mapped_km
        if not doubtful:
            return reach, Spread(*np.empty((3, 0)))
        reach.coastal_km[degrees] = others_km[0]
        return reach, Spread(spread_deg, np.minimum(*others_km[1:]), np.maximum(*others_km[1:]))
