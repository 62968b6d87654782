"""The rain-scatter distances of a station."""

from dataclasses import dataclass
from importlib.util import find_spec

import numpy as np
import shapely

from zonecast.base.arrays import Floats, Terms, floats
from zonecast.base.errors import install_command
from zonecast.base.notices import inform, warn
from zonecast.geo.atlas import world_atlas
from zonecast.propagation.sm1448 import mode2
from zonecast.propagation.sm1448.bidirectional import rain_area_km
from zonecast.propagation.sm1448.common import minimum_distance_km
from zonecast.scene.station.pointing import Beams, Pointing, Tracking
from zonecast.sharing.coordination.case import Case
from zonecast.sharing.coordination.parameters import System

_WETTEST = "P"
_MOST_BEAMS = 25
_SHORE_DEG = 0.05  # a coastal station may lie just outside its country's outline
# African and Asian countries within the latitudes and longitudes of eq. 74.
_NOT_EUROPE = frozenset("MAR DZA TUN TUR SYR IRQ IRN TKM UZB KAZ GEO ARM AZE".split())  # noqa: SIM905


@dataclass(frozen=True)
class Rain:
    case: Case
    beams: Beams
    zone: str | None  # None between earth stations
    height_km: float

    @property
    def minimum_km(self) -> float:
        return minimum_distance_km(self.case.freq_ghz, self.case.station.lat)

    def _model(self, system: System) -> mode2.Mode2 | None:
        """None if it does not rain for so much of the time."""
        time_pct = max(system.time_pct, mode2.LEAST_TIME_PCT)
        if not (rate := self.zone and mode2.rain_rate_mm_h(self.zone, time_pct)):
            return None
        return mode2.Mode2(self.case.freq_ghz, rate, self.height_km, self.minimum_km)

    def radius_km(self, system: System) -> float:
        model = self._model(system)
        return model.radius_km(system.isolation_db, system.other_gain_dbi) if model else 0.0

    def distance_km(
        self, system: System, azimuth_deg: Floats, avoidance_deg: float | None = None
    ) -> Floats:
        """The union over every direction in which the beam may point."""
        if self.zone is None:
            return self._between_earth_stations_km(system, azimuth_deg)
        if (model := self._model(system)) is None:
            return np.full(len(azimuth_deg), self.minimum_km)
        needs = system.isolation_db, system.other_gain_dbi
        radius_km = model.radius_km(*needs)
        beams = self.beams if avoidance_deg is None else _few(self.beams)
        offsets_km = model.offset_km(radius_km, beams.elevation_deg)
        turns_deg = azimuth_deg - beams.azimuth_deg[:, None]
        if avoidance_deg is None:
            return _union(model.distance_km(radius_km, offsets_km[:, None], turns_deg))
        each = zip(offsets_km, turns_deg, strict=True)
        return _union([model.auxiliary_km(*needs, km, avoidance_deg, turn) for km, turn in each])

    def terms(self, system: System, azimuth_deg: float) -> Terms:
        """Those of the distance on one azimuth, for the beam that reaches farthest there."""
        terms: Terms = {"hR": self.height_km}
        if (model := self._model(system)) is None:
            return terms | ({"R": 0.0} if self.zone else {})
        radius_km, beams = self.radius_km(system), self.beams
        model.loss_db(floats(radius_km), system.other_gain_dbi, terms)
        offsets_km = model.offset_km(radius_km, beams.elevation_deg)
        beam = model.distance_km(radius_km, offsets_km, azimuth_deg - beams.azimuth_deg).argmax()
        terms |= {"R": model.rate_mm_h, "dr": radius_km, "dmax2": model.maximum_km}
        terms |= {"αs": beams.azimuth_deg[beam], "εs": beams.elevation_deg[beam]}
        return terms | {"Δd": offsets_km[beam]}

    def _between_earth_stations_km(self, system: System, azimuth_deg: Floats) -> Floats:
        if system.column.other_orbit != "gso":
            return np.full(len(azimuth_deg), self.minimum_km)
        lowest_deg, few = system.column.other_min_elevation_deg or 0.0, _few(self.beams)
        areas = [
            rain_area_km(
                self.case.station.lat,
                beam,
                lowest_deg,
                self.height_km,
                self.minimum_km,
                azimuth_deg,
            )
            for beam in zip(few.azimuth_deg, few.elevation_deg, strict=True)
        ]
        return _union(areas)


def has_rain_path(case: Case, pointing: Pointing | None) -> bool:
    """Whether mode 2 applies at this frequency, to this antenna."""
    low_ghz, high_ghz = mode2.FREQ_RANGE_GHZ
    return low_ghz <= case.freq_ghz <= high_ghz and not isinstance(pointing, Tracking)


def station_rain(case: Case, pointing: Pointing | None) -> Rain | None:
    """The station's rain-scatter geometry, or None where there is no rain-scatter path."""
    if not isinstance(pointing, Beams) or not has_rain_path(case, pointing):
        return None
    height_km = case.options.rain_height_km
    if height_km is None:
        height_km = mode2.rain_height_km(case.station.lat, _in_europe_or_north_america(case))
    zone = None if case.bidirectional else case.options.rain_zone or _look_up_zone(case)
    return Rain(case, pointing, zone, height_km)


def _union(distances_km: Floats | list[Floats]) -> Floats:
    return floats(np.max(distances_km, axis=0))


def _few(beams: Beams) -> Beams:
    """Beams spread over their azimuths, with both ends and the lowest."""
    order = np.argsort(
        (beams.azimuth_deg - beams.azimuth_deg[len(beams.azimuth_deg) // 2] + 180) % 360
    )
    spread = order[np.linspace(0, len(order) - 1, _MOST_BEAMS).astype(int)]
    kept = np.union1d(spread, beams.elevation_deg.argmin())
    return Beams(beams.azimuth_deg[kept], beams.elevation_deg[kept])


def _in_europe_or_north_america(case: Case) -> bool:
    if not (35 <= case.station.lat <= 70 and -170 <= case.station.lon <= 60):
        return False
    world, lat, lon = world_atlas(), case.station.lat, case.station.lon
    near = world.touching(
        shapely.box(lon - _SHORE_DEG, lat - _SHORE_DEG, lon + _SHORE_DEG, lat + _SHORE_DEG)
    )
    areas = (world.territories[index] for index in near)
    return _NOT_EUROPE.isdisjoint(a.counts_for[0].iso_a3 for a in areas if not a.disputed)


def _look_up_zone(case: Case) -> str:
    if find_spec("itur") is None:
        warn(
            "assumption",
            "wettest_rain_zone",
            "No rain_zone was given, so the wettest group (N, P, Q) is assumed.",
        )
        inform(
            "advice", f"Give rain_zone, or install itur to look it up: {install_command('itur')}"
        )
        return _WETTEST
    from itur.models.itu837 import rainfall_rate

    rate = float(rainfall_rate(case.station.lat, case.station.lon, 0.01).value)
    wet_enough = [zone for zone, typical in mode2.ZONE_RATES.items() if typical >= rate]
    zone = min(wet_enough, key=mode2.ZONE_RATES.__getitem__, default=_WETTEST)
    warn(
        "assumption",
        "rain_zone_looked_up",
        f"No rain_zone was given. Zone {zone} is used, based on the rain rate of P.837 here.",
    )
    return zone
