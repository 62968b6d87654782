"""The land and sea that radial paths cross, and how far mode 1 may reach over them."""

from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.geo.zones import Zone

ZONE_LIMITS_KM = {Zone.A1: 500.0, Zone.A2: 375.0, Zone.B: 900.0, Zone.C: 1200.0}  # Table 3
CORRECTION_FULL_KM = 375.0


@dataclass(frozen=True)
class Paths:
    """Arrays are (azimuth, step), each over the stretch from the station to `distance_km`."""

    distance_km: Floats
    land_km: Floats  # dt
    longest_land_km: Floats  # dtm
    longest_inland_km: Floats  # dlm
    held_inland_km: Floats  # dlm of each azimuth where the correction factor stops growing
    entry_km: dict[Zone, Floats]  # where each azimuth first meets a zone; infinite if it does not
    limit_km: Floats  # dmax1 of each azimuth; infinite where that is past the last step

    @property
    def coast_km(self) -> Floats:
        """dc of each azimuth."""
        return np.minimum(self.entry_km[Zone.B], self.entry_km[Zone.C])

    def crossed(self, zone: Zone) -> Bools:
        return self.entry_km[zone][:, None] < self.distance_km


def trace(ends_km: Floats, zones: Ints, start_km: float) -> Paths:
    """From the zone of each stretch up to `ends_km`. Steps before `start_km` are left out."""
    starts_km = np.append(0, ends_km[:-1])
    inside = {zone: zones == zone.value for zone in Zone}
    entry_km = {
        zone: np.where(here.any(axis=1), starts_km[here.argmax(axis=1)], np.inf)
        for zone, here in inside.items()
    }
    land, kept = zones < Zone.B.value, np.s_[np.searchsorted(ends_km, start_km - 1e-9) :]
    inland_km = _longest_run_km(ends_km, inside[Zone.A2])
    return Paths(
        distance_km=ends_km[kept],
        land_km=np.cumsum(land * (ends_km - starts_km), axis=1)[:, kept],
        longest_land_km=_longest_run_km(ends_km, land)[:, kept],
        longest_inland_km=inland_km[:, kept],
        held_inland_km=inland_km[:, np.searchsorted(ends_km[:-1], CORRECTION_FULL_KM)],
        entry_km=entry_km,
        limit_km=_limit_km(ends_km, ends_km - starts_km, inside, entry_km),
    )


def _longest_run_km(ends_km: Floats, inside: Bools) -> Floats:
    last_break = np.maximum.accumulate(ends_km * ~inside, axis=1)
    return floats(np.maximum.accumulate(ends_km - last_break, axis=1))


def _limit_km(
    ends_km: Floats, lengths_km: Floats, inside: dict[Zone, Bools], entry_km: dict[Zone, Floats]
) -> Floats:
    """Where one zone's total reaches its limit, or the path the largest of those it crossed."""
    limit_km = np.full(len(inside[Zone.A2]), np.inf)
    for zone, most_km in ZONE_LIMITS_KM.items():
        if most_km > ends_km[-1]:
            continue
        longer = [entry_km[other] < most_km for other, km in ZONE_LIMITS_KM.items() if km > most_km]
        limit_km = np.minimum(limit_km, np.where(np.any(longer, axis=0), np.inf, most_km))
        spent = (
            np.broadcast_to(lengths_km, inside[zone].shape).sum(axis=1, where=inside[zone])
            >= most_km
        )
        over_km = np.cumsum(inside[zone][spent] * lengths_km, axis=1) - most_km
        step = (over_km >= -1e-9).argmax(axis=1)
        clipped_km = np.round(ends_km[step] - over_km[np.arange(len(step)), step], 6)
        limit_km[spent] = np.minimum(limit_km[spent], clipped_km)
    return limit_km
