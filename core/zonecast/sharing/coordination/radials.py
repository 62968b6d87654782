"""Distances on the azimuths round an earth station, and the contours drawn through them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.notices import counted, inform, warn
from zonecast.geo.fan import fan
from zonecast.geo.geodesy import WHOLE_DEG
from zonecast.geo.horizon import Horizon
from zonecast.geo.zones import (
    OneZone,
    WorldZones,
    Zone,
    ZonePolygons,
    ZoneRaster,
    Zones,
    coast_uncertainty_km,
)
from zonecast.propagation.sm1448.common import STEP_KM, minimum_distance_km, site_shielding_db
from zonecast.propagation.sm1448.mode1 import Mode1, least_time_pct
from zonecast.propagation.sm1448.paths import ZONE_LIMITS_KM, Crossings, Paths
from zonecast.scene.station.pointing import Beams, Pointing, Tracking
from zonecast.scene.station.shields import ShieldedHorizon
from zonecast.scene.station.station import EarthStation
from zonecast.schema.columns import quantity
from zonecast.sharing.coordination.outline import Outline

# Paths are followed a stage at a time, since most end within the first. A coast beyond the stage
# is not seen, and would take 0.012 dB at most from the loss.
_STAGES_KM = (500.0, 900.0, ZONE_LIMITS_KM[Zone.C])
_WORTH_AN_AZIMUTH_DB = 0.25
_BY_AZIMUTH = ("azimuth_deg", "regular", "horizon_deg", "horizon_km", "gain_dbi")
GRAZING_DEG = 3.0  # the least elevation at which the Regulations let a station transmit

HorizonGain = Callable[[Floats, Floats], Floats]  # of azimuth and elevation


@dataclass(frozen=True)
class Radials:
    """The azimuths of a contour: the regular steps, and any worse direction between two."""

    lat: float
    lon: float
    freq_ghz: float
    zones: Zones
    azimuth_deg: Floats
    regular: Bools
    horizon_deg: Floats
    horizon_km: Floats
    gain_dbi: Floats  # toward the horizon
    grazing: str | None = None  # where the beam comes near the horizon, in words
    surveyed: "Radials | None" = None  # these azimuths, every whole degree, and others
    shielded: ShieldedHorizon | None = None  # the horizon, if shields raise it

    @cached_property
    def minimum_km(self) -> float:
        return minimum_distance_km(self.freq_ghz, self.lat)

    def at_minimum(self, distance_km: Floats) -> Bools:
        return distance_km <= self.minimum_km + 1e-6

    def take(self, which: Ints | Bools) -> "Radials":
        arrays = {name: getattr(self, name)[which] for name in _BY_AZIMUTH}
        return replace(self, **arrays, surveyed=None)

    @property
    def fine(self) -> "Radials":
        return self.surveyed or self

    @cached_property
    def bare(self) -> "Radials":
        """The same with the horizon of the ground alone."""
        if self.shielded is None:
            return self
        horizon_deg, horizon_km = self.shielded.bare.at(self.azimuth_deg)
        return replace(self, horizon_deg=horizon_deg, horizon_km=horizon_km, shielded=None)

    @cached_property
    def shield_limit_db(self) -> Floats:
        """The most that shields may add to the loss on each azimuth."""
        limit_db = self.shielded.shields.limit_db if self.shielded else 0.0
        return floats(limit_db * (self.horizon_deg > self.bare.horizon_deg))

    @property
    def shielding_db(self) -> Floats:
        """The site shielding Ah, with no more from shields than their limit."""
        if self.shielded is None:
            return site_shielding_db(self.freq_ghz, self.horizon_deg, self.horizon_km)
        own_db, bare_db = (
            site_shielding_db(self.freq_ghz, each.horizon_deg, each.horizon_km)
            for each in (self, self.bare)
        )
        return np.minimum(own_db, bare_db + self.shield_limit_db)

    @cached_property
    def whole_degrees(self) -> Ints:
        """Where 0°, 1° and so on are among the azimuths of a survey."""
        return self.azimuth_deg.searchsorted(WHOLE_DEG)

    @cached_property
    def coast_uncertainty_km(self) -> float:
        if not isinstance(self.zones, WorldZones | ZoneRaster | ZonePolygons):
            return 0.0  # one zone has no coast, and a DEM shows it exactly
        return float(coast_uncertainty_km(self.zones, floats([self.lat]), floats([self.lon]))[0])

    @property
    def is_on_the_shore(self) -> bool:
        """Whether the world map has the station on land, but within its own error of the sea.

        It is known once mode 1 has been traced.
        """
        if not self.coast_uncertainty_km:
            return False
        crossed = self._crossed[:, : math.ceil(self.coast_uncertainty_km / STEP_KM) + 1]
        return bool(int(crossed[:, 0].min()) < Zone.B <= int(crossed.max()))

    def model(self, time_pct: float, correction_db: float) -> Mode1:
        time_pct = max(time_pct, least_time_pct(self.freq_ghz))
        return Mode1(self.freq_ghz, self.lat, time_pct, correction_db)

    def mode1_km(
        self, required_db: Floats, time_pct: float, correction_db: float = 0.0
    ) -> tuple[Floats, Bools]:
        """The first step with enough loss on each azimuth, and where the maximum came first."""
        return self.reach_km(self.model(time_pct, correction_db), required_db)

    def reach_km(
        self, model: Mode1, required_db: Floats, likely_km: float = 0.0
    ) -> tuple[Floats, Bools]:
        """It is quicker if told how far the paths are likely to reach."""
        first_km = min(max(likely_km, _STAGES_KM[0]), _STAGES_KM[-1])
        stages_km = [0, first_km, *(km for km in _STAGES_KM if km > first_km)]
        distance_km, capped = np.full(len(required_db), np.inf), np.full(len(required_db), False)
        for start_km, end_km in pairwise(stages_km):
            if not (left := np.isinf(distance_km)).any():
                break
            needs = required_db[left], self.horizon_deg[left], self.horizon_km[left]
            crossings = self.crossings(left, end_km)
            distance_km[left], capped[left] = model.reach_km(crossings, start_km, *needs)
        if self.shielded:
            limited_db = required_db - self.shield_limit_db
            least_km, short = self.bare.reach_km(model, limited_db, likely_km)
            return np.maximum(distance_km, least_km), capped | short
        return distance_km, capped

    def crossings(self, which: Bools, end_km: float) -> Crossings:
        """The zones out to a distance, on some of the azimuths."""
        steps = int(np.searchsorted(self._ends_km, end_km)) + 1
        ends_km, crossed = self._ends_km[:steps], self._crossed[which, :steps]
        if not (known := crossed.all(axis=0)).all():
            first = int(known.argmin())
            middles_km = np.append(ends_km[0] / 2, ends_km[1:] - STEP_KM / 2)[first:]
            zones, _ = self.zones_at(self.azimuth_deg[which], middles_km)
            self._crossed[which, first:steps] = crossed[:, first:] = zones
        return Crossings(ends_km, crossed)

    def path(self, row: int, distance_km: Floats) -> Paths:
        """One azimuth out to some distances, as the search that stopped at the first saw it."""
        end_km = next((km for km in _STAGES_KM if distance_km[0] < km + STEP_KM), _STAGES_KM[-1])
        crossings = self.crossings(np.arange(len(self.azimuth_deg)) == row, end_km)
        return crossings.at_km(np.zeros(1, int), distance_km)

    def zones_at(
        self, azimuth_deg: Floats, distance_km: Floats
    ) -> tuple[Ints, tuple[Floats, Floats]]:
        """As (azimuth, distance), with the latitudes and longitudes."""
        points = fan(
            self.lat, self.lon, azimuth_deg, distance_km, single=self.zones == WorldZones()
        )
        return self.zones.at(*points), points

    @cached_property
    def _ends_km(self) -> Floats:
        return np.arange(self.minimum_km % STEP_KM or STEP_KM, _STAGES_KM[-1] + STEP_KM, STEP_KM)

    @cached_property
    def _crossed(self) -> Ints:
        """The zone of each step of each azimuth; 0 until it is looked up."""
        zone = self.zones.zone if isinstance(self.zones, OneZone) else 0
        return np.full((len(self.azimuth_deg), len(self._ends_km)), zone, dtype=np.uint8)

    def outline(self, distance_km: Floats) -> Outline:
        return Outline(self.lat, self.lon, self.azimuth_deg, distance_km)

    def columns(self, **more: Any) -> dict[str, Any]:
        """The columns of the `azimuths` table, on the regular steps."""
        own = {
            "azimuth_deg": self.azimuth_deg,
            "horizon_deg": self.horizon_deg,
            "horizon_gain_dbi": self.gain_dbi,
        }
        return {name: values[self.regular] for name, values in (own | more).items()}


def survey(
    station: EarthStation,
    freq_ghz: float,
    step_deg: float,
    zones: Zones,
    horizon: Horizon,
    pointing: Pointing | None,
    gain: HorizonGain,
    other_gains: Sequence[Callable[[Floats], Floats]] = (),
) -> Radials:
    """Choose the azimuths of a contour, and find the horizon and the gain on each.

    `other_gains` are those of other earth stations toward this one, by azimuth.
    """
    steps = np.round(np.arange(0, 360 - 1e-6, step_deg), 6)
    # A low beam, or a notch in the horizon, may fall between two steps.
    others = np.append(WHOLE_DEG, horizon.azimuth_deg)
    if isinstance(pointing, Tracking) and pointing.mask:
        others = np.append(others, pointing.mask.azimuth_deg)
    beam_deg, above_deg = _clearance_deg(pointing, horizon)
    if isinstance(pointing, Beams):
        low = np.abs(above_deg) < GRAZING_DEG
        low[[0, -1, int(pointing.elevation_deg.argmin())]] = True
        others = np.append(others, pointing.azimuth_deg[low])
    azimuths = np.union1d(steps, np.round(others, 6) % 360)
    elevations, distances = horizon.at(azimuths)
    gains = gain(azimuths, elevations)
    shielded = horizon if isinstance(horizon, ShieldedHorizon) else None
    if shielded:  # a shield adds loss, and takes away no gain
        gains = np.maximum(gains, gain(azimuths, shielded.bare.at(azimuths)[0]))
    regular = np.full(len(azimuths), False)
    regular[azimuths.searchsorted(steps)] = True
    arrays = azimuths, regular, elevations, distances, gains
    surveyed = Radials(station.lat, station.lon, freq_ghz, zones, *arrays, shielded=shielded)
    exposure_db = np.nan_to_num(gains) - surveyed.shielding_db
    extra = _worse_between(exposure_db, regular)
    for other_dbi in other_gains:
        extra |= _worse_between(exposure_db + other_dbi(azimuths), regular)
    if extra.any():
        warn(
            "note",
            "extra_azimuths",
            "A beam or a gap in the horizon is worse between the azimuth steps than on them. The "
            f"contour includes {counted(extra.sum(), 'such direction')}, which the table does not "
            "list.",
        )
        inform("advice", "A smaller azimuth_step_deg puts more directions in the table.")
    if shielded:  # the contour keeps its full distance right up to a shield's end
        extra |= np.isin(azimuths, shielded.shields.beside_deg)
    kept = surveyed.take(regular | extra)
    return replace(kept, grazing=_grazing(beam_deg, above_deg, pointing), surveyed=surveyed)


def _worse_between(exposure_db: Floats, regular: Bools) -> Bools:
    """The worst azimuth between each two steps, where it is worse than both."""
    between = np.cumsum(regular) - 1
    at_ends = np.maximum(exposure_db[regular], np.roll(exposure_db[regular], -1))
    worst = np.maximum.reduceat(exposure_db, np.flatnonzero(regular))
    worse = (worst > at_ends + _WORTH_AN_AZIMUTH_DB)[between]
    return np.asarray((exposure_db == worst[between]) & worse)


def check_mode1(radials: Radials, time_pct: float) -> None:
    """Warn of what the mode 1 distances will assume."""
    if time_pct < (least := least_time_pct(radials.freq_ghz)):
        warn(
            "risk",
            "time_clipped",
            f"Mode 1 is valid only down to {least:g} % of the time at this frequency, so that "
            f"percentage is used instead of {time_pct:g} %. The contour may be too small.",
        )
    here = radials.zones.at(np.array([radials.lat]), np.array([radials.lon]))
    if int(here[0]) >= Zone.B and not isinstance(radials.zones, OneZone):
        warn(
            "risk",
            "station_on_water",
            "The zone map shows water at the station, which enlarges the contour. If the station "
            "is well inland, check lat and lon; on a small island or the shore, give a zone_map.",
        )


def _clearance_deg(pointing: Pointing | None, horizon: Horizon) -> tuple[Floats, Floats]:
    """The azimuths of the lowest beams, and their heights above the horizon."""
    if isinstance(pointing, Beams):
        return pointing.azimuth_deg, pointing.elevation_deg - horizon.at(pointing.azimuth_deg)[0]
    if pointing and pointing.mask:
        azimuth_deg = np.union1d(horizon.azimuth_deg, pointing.mask.azimuth_deg)
        return azimuth_deg, pointing.lowest_deg(azimuth_deg) - horizon.at(azimuth_deg)[0]
    lowest_deg = pointing.min_elevation_deg if pointing else np.inf
    return horizon.azimuth_deg, lowest_deg - horizon.elevation_deg


def _grazing(azimuth_deg: Floats, above_deg: Floats, pointing: Pointing | None) -> str | None:
    if above_deg.min() >= GRAZING_DEG:
        return None
    least = quantity(above_deg.min(), "elevation_deg")
    how = f"only {least} above it" if above_deg.min() > 0 else "and meets it"
    lowest_deg = azimuth_deg[np.abs(above_deg).argmin()]
    everywhere = not isinstance(pointing, Beams) and np.ptp(above_deg) == 0
    where = "" if everywhere else f" on azimuth {lowest_deg:.0f}°"
    return f"It grazes the horizon{where}, {how}. A small error in either moves the contour far"
