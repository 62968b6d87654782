"""Distances on the azimuths round an earth station, and the contours drawn through them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints
from zonecast.base.notices import counted, warn
from zonecast.geo.geodesy import radial_area_km2, radials
from zonecast.geo.horizon import Horizon
from zonecast.geo.rings import radial_polygon
from zonecast.geo.zones import OneZone, Zone, Zones
from zonecast.propagation.sm1448.common import STEP_KM, minimum_distance_km, site_shielding_db
from zonecast.propagation.sm1448.mode1 import Mode1, least_time_pct
from zonecast.propagation.sm1448.paths import ZONE_LIMITS_KM, Paths, trace
from zonecast.scene.station.output import Placed
from zonecast.scene.station.pointing import Beams, Pointing
from zonecast.schema.columns import quantity

# Paths are followed a stage at a time, since most end within the first.
_STAGES_KM = (0.0, 400.0, 650.0, ZONE_LIMITS_KM[Zone.C])
_WORTH_AN_AZIMUTH_DB = 0.25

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

    @property
    def minimum_km(self) -> float:
        return minimum_distance_km(self.freq_ghz, self.lat)

    def at_minimum(self, distance_km: Floats) -> Bools:
        return distance_km <= self.minimum_km + 1e-6

    def mode1_km(
        self, required_db: Floats, time_pct: float, correction_db: float = 0.0
    ) -> tuple[Floats, Bools]:
        """The first step with enough loss on each azimuth, and where the maximum came first."""
        time_pct = max(time_pct, least_time_pct(self.freq_ghz))
        model = Mode1(self.freq_ghz, self.lat, time_pct, correction_db)
        distance_km, capped = np.full(len(required_db), np.inf), np.full(len(required_db), False)
        for stage_km in pairwise(_STAGES_KM):
            if not (left := np.isinf(distance_km)).any():
                break
            paths = self.paths(left, *stage_km)
            loss_db = model.loss_db(paths, self.horizon_deg[left], self.horizon_km[left])
            # The loss does not always rise with distance, so no bisection.
            enough = loss_db >= required_db[left, None]
            first_km = np.where(
                enough.any(axis=1), paths.distance_km[enough.argmax(axis=1)], np.inf
            )
            distance_km[left] = np.minimum(first_km, model.limit_km(paths))
            capped[left] = first_km > distance_km[left]
        return distance_km, capped

    def paths(self, which: Bools, start_km: float, end_km: float) -> Paths:
        """The steps between two distances, on some of the azimuths."""
        steps = int(np.searchsorted(self._ends_km, end_km)) + 1
        ends_km, known = self._ends_km[:steps], self._crossed[which, :steps].all(axis=0)
        if not known.all():
            first = int(known.argmin())
            middles_km = (ends_km - np.diff(ends_km, prepend=0) / 2)[first:]
            points = radials(self.lat, self.lon, self.azimuth_deg[which], middles_km)
            self._crossed[which, first:steps] = self.zones.at(*points)
        return trace(ends_km, self._crossed[which, :steps], max(start_km, self.minimum_km))

    @cached_property
    def _ends_km(self) -> Floats:
        return np.arange(self.minimum_km % STEP_KM or STEP_KM, _STAGES_KM[-1] + STEP_KM, STEP_KM)

    @cached_property
    def _crossed(self) -> Ints:
        """The zone of each step of each azimuth; 0 until it is looked up."""
        zone = self.zones.zone if isinstance(self.zones, OneZone) else 0
        return np.full((len(self.azimuth_deg), len(self._ends_km)), zone, dtype=np.uint8)

    def contour(
        self, mode: str, distance_km: Floats, azimuth_deg: Floats | None = None
    ) -> dict[str, Any]:
        """A row of the `contours` layer."""
        azimuth_deg = self.azimuth_deg if azimuth_deg is None else azimuth_deg
        polygon = radial_polygon(self.lat, self.lon, azimuth_deg, distance_km)
        return {
            "mode": mode,
            "min_distance_km": distance_km.min(),
            "max_distance_km": distance_km.max(),
            "area_km2": radial_area_km2(self.lat, azimuth_deg, distance_km),
            "geometry": polygon,
        }

    def columns(self, **more: Any) -> dict[str, Any]:
        """The columns of the `azimuths` table, on the regular steps."""
        own = {
            "azimuth_deg": self.azimuth_deg,
            "horizon_deg": self.horizon_deg,
            "horizon_gain_dbi": self.gain_dbi,
        }
        return {name: values[self.regular] for name, values in (own | more).items()}

    def farthest(self, distance_km: Floats) -> str:
        text = quantity(distance_km.max(), "distance_km")
        if np.ptp(distance_km) < 0.05:
            return f"{text} all round"
        return (
            f"{text}, on azimuth {quantity(self.azimuth_deg[distance_km.argmax()], 'azimuth_deg')}"
        )


def survey(
    station: Placed,
    step_deg: float,
    zones: Zones,
    horizon: Horizon,
    pointing: Pointing | None,
    gain: HorizonGain,
) -> Radials:
    steps = np.round(np.arange(0, 360 - 1e-6, step_deg), 6)
    # A low beam, or a notch in the horizon, may fall between two steps.
    others = horizon.azimuth_deg
    if isinstance(pointing, Beams):
        lowest = pointing.elevation_deg.argmin()
        others = np.append(others, pointing.azimuth_deg[[0, -1, int(lowest)]])
    azimuths = np.union1d(steps, np.round(others, 6) % 360)
    elevations, distances = horizon.at(azimuths)
    gains = gain(azimuths, elevations)
    exposure_db = np.nan_to_num(gains) - site_shielding_db(station.freq_ghz, elevations, distances)
    regular = np.isin(azimuths, steps)
    between = np.cumsum(regular) - 1
    at_ends = np.maximum(exposure_db[regular], np.roll(exposure_db[regular], -1))
    worst = np.maximum.reduceat(exposure_db, np.flatnonzero(regular))
    extra = (exposure_db == worst[between]) & (worst > at_ends + _WORTH_AN_AZIMUTH_DB)[between]
    if extra.any():
        warn(
            "The beam or a gap in the horizon is worse between the steps of azimuth than on them. "
            f"The contour takes in {counted(extra.sum(), 'such direction')} that the table lacks; "
            "a smaller azimuth_step_deg shows more."
        )
    kept = regular | extra
    arrays = (values[kept] for values in (azimuths, regular, elevations, distances, gains))
    return Radials(station.lat, station.lon, station.freq_ghz, zones, *arrays)


def check_mode1(around: Radials, time_pct: float) -> None:
    """Warn of what the mode 1 distances will assume."""
    if time_pct < (least := least_time_pct(around.freq_ghz)):
        warn(
            f"Mode 1 holds down to {least:g} % of the time at this frequency, so that is used in "
            f"place of {time_pct:g} %. The contour may be too small."
        )
    here = around.zones.at(np.array([around.lat]), np.array([around.lon]))
    if here[0] >= Zone.B and not isinstance(around.zones, OneZone):
        warn(
            "The zone map has water at the station, which enlarges the contour. If the station is "
            "well inland, check lat and lon; on a small island or the shore, give a zone_map."
        )
