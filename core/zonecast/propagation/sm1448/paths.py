"""The land and sea that radial paths cross, and how far mode 1 may reach over them."""

from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.geo.zones import Zone

ZONE_LIMITS_KM = {Zone.A1: 500.0, Zone.A2: 375.0, Zone.B: 900.0, Zone.C: 1200.0}  # Table 3
CORRECTION_FULL_KM = 375.0

_LIMITS_KM = floats([ZONE_LIMITS_KM[zone] for zone in Zone])
_A1, _A2, _B, _C = range(len(Zone))  # their places in arrays by zone
_APART_KM = 4096.0  # more than any path, to keep the azimuths apart in one running maximum


@dataclass(frozen=True)
class Paths:
    """Arrays are (azimuth, step), each over the stretch from the station to `distance_km`."""

    distance_km: Floats
    land_km: Floats  # dt
    longest_land_km: Floats  # dtm
    longest_inland_km: Floats  # dlm
    held_inland_km: Floats  # dlm of each azimuth where the correction factor stops growing
    entry_km: Floats  # (zone, azimuth): where it first meets the zone; infinite if it does not
    limit_km: Floats  # dmax1 of each azimuth; infinite where that is past the last step

    @property
    def coast_km(self) -> Floats:
        """dc of each azimuth."""
        return floats(np.minimum(self.entry_km[_B], self.entry_km[_C]))

    def crossed(self, zone: Zone) -> Bools:
        return self.entry_km[zone - 1, :, None] < self.distance_km


class Crossings:
    """The runs of one zone on each azimuth, from the zone of each stretch up to `ends_km`.

    There are few runs, so any step's totals come from those at the start of its run.
    """

    def __init__(self, ends_km: Floats, zones: Ints) -> None:
        self.ends_km = ends_km
        begins = np.ones(zones.shape, dtype=bool)
        np.not_equal(zones[:, 1:], zones[:, :-1], out=begins[:, 1:])
        self._places = np.flatnonzero(begins)
        row, step = np.divmod(self._places, len(ends_km))
        zone = zones.take(self._places).astype(np.intp) - 1
        self._start_km = start_km = np.concatenate([[0], ends_km])[step]
        end_km = ends_km[np.append(step[1:], 0) - 1]
        land = zone < _B
        self._land, self._inland = land, zone == _A2
        first, apart_km = np.flatnonzero(step == 0), row * _APART_KM

        def most_so_far(values_km: Floats) -> Floats:
            return floats(np.maximum.accumulate(values_km + apart_km) - apart_km)

        def before(values_km: Floats) -> Floats:
            earlier_km = np.empty_like(values_km)
            earlier_km[1:], earlier_km[first] = values_km[:-1], 0
            return earlier_km

        lengths_km, own = np.zeros((len(Zone), len(zone))), zone * len(zone) + np.arange(len(zone))
        lengths_km.put(own, end_km - start_km)
        spent_km = lengths_km.cumsum(axis=1) - lengths_km
        spent_km -= spent_km.take(first[row], axis=1)
        self._land_km = spent_km[_A1] + spent_km[_A2]
        self._ashore_km = most_so_far(end_km * ~land)
        self._longest_land_km = before(most_so_far(end_km - self._ashore_km))
        self._longest_inland_km = before(most_so_far(lengths_km[_A2]))
        # These two are (zone, azimuth): where it is first met, and where its total is its limit.
        self.entry_km, self.full_km = np.full((2, len(Zone), len(zones)), np.inf)
        np.minimum.at(self.entry_km.ravel(), cell := zone * len(zones) + row, start_km)
        full_km = (start_km + _LIMITS_KM[zone] - spent_km.take(own)).round(6)
        filled = np.flatnonzero(full_km <= end_km + 1e-6)
        np.minimum.at(self.full_km.ravel(), cell[filled], full_km[filled])
        self.cap_km = _cap_km(self.entry_km, ends_km[-1])
        self.limit_km = np.minimum(self.cap_km, self.full_km.min(axis=0))
        held = np.searchsorted(ends_km[:-1], [CORRECTION_FULL_KM])
        run = self._runs(np.arange(len(zones)), held)
        self._held_km = self._inland_km(run, ends_km[held])[:, 0]

    def at(self, rows: Ints, steps: Ints) -> Paths:
        """Some azimuths, at the same steps or each at its own."""
        return self._at(rows, self._runs(rows, steps), self.ends_km[steps])

    def at_km(self, rows: Ints, distance_km: Floats) -> Paths:
        """The same at distances that may lie between two steps."""
        steps = self.ends_km[:-1].searchsorted(distance_km - 1e-9)
        return self._at(rows, self._runs(rows, steps), distance_km)

    def _at(self, rows: Ints, run: Ints, distance_km: Floats) -> Paths:
        land = self._land[run]
        return Paths(
            distance_km=distance_km,
            land_km=self._land_km[run] + land * (distance_km - self._start_km[run]),
            longest_land_km=np.maximum(
                self._longest_land_km[run], land * (distance_km - self._ashore_km[run])
            ),
            longest_inland_km=self._inland_km(run, distance_km),
            held_inland_km=self._held_km[rows],
            entry_km=self.entry_km[:, rows],
            limit_km=self.limit_km[rows],
        )

    def _runs(self, rows: Ints, steps: Ints) -> Ints:
        return self._places.searchsorted(rows[:, None] * len(self.ends_km) + steps, "right") - 1

    def _inland_km(self, run: Ints, distance_km: Floats) -> Floats:
        current_km = self._inland[run] * (distance_km - self._start_km[run])
        return floats(np.maximum(self._longest_inland_km[run], current_km))


def trace(ends_km: Floats, zones: Ints, start_km: float) -> Paths:
    """The paths to every step of distance from `start_km` on."""
    steps = np.arange(np.searchsorted(ends_km, start_km - 1e-9), len(ends_km))
    return Crossings(ends_km, zones).at(np.arange(len(zones)), steps)


def within_zone(zone: Zone, distance_km: Floats) -> Paths:
    """A path of each length, wholly in one zone."""
    count, land, inland = len(distance_km), zone < Zone.B, zone == Zone.A2
    d = distance_km[:, None]
    entry_km = np.full((len(Zone), count), np.inf)
    entry_km[zone - 1] = 0
    held_km = np.full(count, CORRECTION_FULL_KM * inland)
    limit_km = np.full(count, ZONE_LIMITS_KM[zone])
    return Paths(d, d * land, d * land, d * inland, held_km, entry_km, limit_km)


def _cap_km(entry_km: Floats, traced_km: float) -> Floats:
    """A path ends at the largest limit among the zones that it has crossed."""
    cap_km, longer_km = np.full(entry_km.shape[1], _LIMITS_KM[_C]), entry_km[_C]
    for zone in (_B, _A1, _A2):
        cap_km[longer_km >= _LIMITS_KM[zone]] = _LIMITS_KM[zone]
        longer_km = np.minimum(longer_km, entry_km[zone])
    return np.where(cap_km <= traced_km, cap_km, np.inf)
