"""How far mode 1 could reach between the azimuths, and given the zone map's uncertainty."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.geo.fan import fan
from zonecast.geo.geodesy import WHOLE_DEG
from zonecast.geo.uncertain_zones import (
    LEAST_LOSS_STEP_KM,
    MAY_BE_A1,
    MAY_BE_A2,
    UNCERTAIN_BAND_KM,
    LeastLossZones,
    read_as,
)
from zonecast.geo.zones import OneZone, WorldZones, Zone
from zonecast.propagation.sm1448.mode1 import Mode1
from zonecast.propagation.sm1448.paths import ZONE_LIMITS_KM, Crossings
from zonecast.sharing.coordination.radials import Radials

_FARTHEST_KM = ZONE_LIMITS_KM[Zone.C]
_ROUGH_STEP_KM, _ROUGH_KM = 2.0, 20.0  # of the paths over uncertain land, and their worst error
_SHORE_STEPS = int(UNCERTAIN_BAND_KM / _ROUGH_STEP_KM)
_ENDS_KM = np.arange(LEAST_LOSS_STEP_KM, _FARTHEST_KM + 1, LEAST_LOSS_STEP_KM)
_READINGS = np.array([MAY_BE_A2, MAY_BE_A1], dtype=np.uint8)
_TRIED = floats([1.1, 1.35, 1.8, 2.6])  # times the contour's own distance


class Reach(NamedTuple):
    """On each whole degree; 0 where it was not asked for."""

    mapped_km: Floats
    coastal_km: Floats  # if uncertain land is A1


class Spread(NamedTuple):
    """What the distances on some azimuths may be."""

    azimuth_deg: Floats
    least_km: Floats
    most_km: Floats


@dataclass(frozen=True)
class ClearAir:
    """Mode 1 for one required loss, on all the azimuths of a survey."""

    radials: Radials
    required_db: Floats
    model: Mode1

    @property
    def _coast_at_hand(self) -> Mode1:
        return replace(self.model, coast_uncertainty_km=self.radials.coast_uncertainty_km)

    def bound_km(self, contour_km: Floats) -> Floats:
        """On each whole degree, a distance that no reading of the map exceeds."""
        radials, degrees = self.radials, self.radials.whole_degrees
        zones = LeastLossZones() if radials.zones == WorldZones() else radials.zones
        if not isinstance(zones, LeastLossZones | OneZone):
            return np.full(len(degrees), _FARTHEST_KM)
        points = fan(
            radials.lat, radials.lon, WHOLE_DEG, _ENDS_KM - LEAST_LOSS_STEP_KM / 2, single=True
        )
        crossings = Crossings(_ENDS_KM, zones.at(*points))
        trials = (contour_km[:, None] * _TRIED / LEAST_LOSS_STEP_KM).astype(np.intp)
        paths = crossings.at(np.arange(len(degrees)), np.minimum(trials, len(_ENDS_KM) - 1))
        loss_db = self._coast_at_hand.loss_db(
            paths, radials.horizon_deg[degrees], radials.horizon_km[degrees]
        )
        enough = loss_db >= self.required_db[degrees, None]
        first_km = np.where(enough, paths.distance_km, np.inf).min(axis=1)
        # Of the totals only the inland one is sure, since these zones overstate the others.
        limit_km = np.minimum(crossings.cap_km, crossings.full_km[Zone.A2 - 1] + LEAST_LOSS_STEP_KM)
        return floats(np.maximum(np.minimum(first_km, limit_km), radials.minimum_km))

    def examine(
        self, wanted_km: Floats, bound_km: Floats, spread_deg: Floats
    ) -> tuple[Reach, Spread]:
        """The reach on each whole degree that may get as far as is wanted there; and the spread."""
        radials, reach = self.radials, Reach(*np.zeros((2, len(wanted_km))))
        degrees, rows = np.flatnonzero(wanted_km <= bound_km), radials.whole_degrees
        spread = Spread(*np.empty((3, 0)))
        if not isinstance(radials.zones, OneZone) and len(degrees) + len(spread_deg):
            shown, both = radials.azimuth_deg.searchsorted(spread_deg), len(spread_deg)
            readings = np.repeat(_READINGS, [both, both + len(degrees)])
            end_km = bound_km[np.append(spread_deg.astype(np.intp), degrees)].max()
            rough_km, capped = self._misread_km(
                np.concatenate([shown, shown, rows[degrees]]), readings, end_km
            )
            spread = Spread(spread_deg, *np.sort(rough_km[: 2 * both].reshape(2, both), axis=0))
            reach.coastal_km[degrees] = coastal_km = rough_km[2 * both :]
            # Coastal land reaches the farther, until there is so much that its limit ends the path.
            ended = capped[2 * both :] & (coastal_km > ZONE_LIMITS_KM[Zone.A1])
            degrees = degrees[ended | (coastal_km + _ROUGH_KM >= wanted_km[degrees])]
        if len(degrees):
            some, required_db = radials.take(rows[degrees]), self.required_db[rows[degrees]]
            reach.mapped_km[degrees], _ = some.reach_km(
                self.model, required_db, bound_km[degrees].max()
            )
        return reach, spread

    def _misread_km(self, rows: Ints, readings: Ints, end_km: float) -> tuple[Floats, Bools]:
        """With the uncertain land of each row taken for A1 or for A2."""
        radials = self.radials
        ends_km = np.arange(_ROUGH_STEP_KM, end_km + _ROUGH_STEP_KM, _ROUGH_STEP_KM)
        zones, points = radials.zones_at(radials.azimuth_deg[rows], ends_km - _ROUGH_STEP_KM / 2)
        readings = readings[:, None]
        if radials.zones != WorldZones():  # only the world map is uncertain
            readings = readings * (radials.zones.own(*points) == 0)
        misread = read_as(readings, zones, *points)
        behind = _behind_the_shore(misread[:, : _SHORE_STEPS + 1])
        misread[np.nonzero(behind & (readings[:, : behind.shape[1]] == MAY_BE_A2))] = Zone.A2
        distance_km, capped = self._coast_at_hand.rough_reach_km(
            Crossings(ends_km, misread),
            self.required_db[rows], radials.horizon_deg[rows], radials.horizon_km[rows],
        )  # fmt: skip
        return np.minimum(distance_km, end_km), capped


def _behind_the_shore(zones: Ints) -> Bools:
    """The A1 round the station. It weighs the most, and may hold hills that the map misses."""
    return np.asarray((zones[:, :-1] == Zone.A1.value) & (zones[:, 1:] < Zone.B.value))


def clear_air_cases(radials: Radials, required_db: Floats, model: Mode1) -> list[ClearAir]:
    """Mode 1 over the horizon and, if shields raise it, at the limit of what they may add."""
    if radials.shielded is None:
        return [ClearAir(radials, required_db, model)]
    return [
        ClearAir(replace(radials, shielded=None), required_db, model),
        ClearAir(radials.bare, required_db - radials.shield_limit_db, model),
    ]
