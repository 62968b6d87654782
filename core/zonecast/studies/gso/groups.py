"""Frequency groups, and the networks and transponders that they make up."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.base.notices import Level, listing, warn
from zonecast.geo.geodesy import wrap_lon
from zonecast.orbits.gso import gso_position_km
from zonecast.radio.dishes import Antenna
from zonecast.readers.limits.off_axis import OffAxisMask
from zonecast.scene.satellites.beam import Beam
from zonecast.studies.gso.keys import RowKeys
from zonecast.studies.gso.places import Ground


def warn_about(networks: Iterable[str], level: Level, code: str, assumption: str) -> None:
    """State an assumption once, with the networks that it concerns."""
    if names := list(dict.fromkeys(networks)):
        warn(level, code, f"{assumption[0].upper()}{assumption[1:]} ({listing(names)}).")


@dataclass(frozen=True, eq=False)
class Group:
    """A quantity that was not given is NaN, and so is whatever rests on it."""

    network: str
    name: str
    keys: RowKeys
    low_mhz: float
    high_mhz: float
    power_dbw_hz: float
    noise_temp_k: float
    dish: Antenna
    beam: Beam | None
    sat_gain_dbi: float
    ground: Ground
    off_axis_mask: OffAxisMask | None = None
    # What a remedy changes:
    extra_spacing_deg: float = 0.0
    isolation_db: float = 0.0
    boost_db: float = 0.0  # of the wanted carrier
    off_axis_cut_db: float = 0.0

    @property
    def label(self) -> str:
        return f"{self.network}, {self.name}"

    @property
    def is_uplink(self) -> bool:
        return self.keys.link_direction == "up"

    @property
    def satellite_km(self) -> Floats:
        return gso_position_km(self.keys.sat_lon)

    @property
    def bandwidth_mhz(self) -> float:
        return self.high_mhz - self.low_mhz

    @property
    def carrier_mhz(self) -> float:
        return min(self.keys.carrier_bandwidth_mhz or math.inf, self.bandwidth_mhz)

    @property
    def freq_ghz(self) -> float:
        return (self.low_mhz + self.high_mhz) / 2000

    @property
    def regions(self) -> tuple[int, ...]:
        return tuple(sorted(set(self.keys.regions or self.ground.regions)))

    @property
    def missing(self) -> list[str]:
        needed = {
            "power_dbw_hz": self.keys.power_dbw_hz is None and self.keys.eirp_dbw_mhz is None,
            "noise_temp_k": math.isnan(self.noise_temp_k),
            "diameter_m": math.isnan(self.dish.peak_dbi),
            "sat_gain_dbi": math.isnan(self.sat_gain_dbi),
        }
        return [name for name, lacking in needed.items() if lacking]

    @property
    def assignments(self) -> int:
        return self.keys.assignments or int(self.bandwidth_mhz / self.carrier_mhz + 1e-6)

    @property
    def off_axis_margin_db(self) -> float:
        """Of the dish's own side lobes under the agreed mask."""
        if (mask := self.off_axis_mask) is None:
            return math.nan
        angles = np.geomspace(mask.off_axis_deg[0], mask.off_axis_deg[-1], 2000)[1:-1]
        angles = np.append(angles, mask.off_axis_deg)
        return float((mask.at(angles) - self.power_dbw_hz - self.dish.gain_dbi(angles)).min())

    def sat_gain_along_dbi(self, ray: Floats) -> Floats:
        relative_db = self.beam.along_db(ray) if self.beam else 0 * ray[..., 0]
        return floats(self.sat_gain_dbi + relative_db)

    def shared_band(self, other: "Group") -> tuple[float, float]:
        return max(self.low_mhz, other.low_mhz), min(self.high_mhz, other.high_mhz)

    def overlap_mhz(self, other: "Group") -> float:
        low, high = self.shared_band(other)
        return max(0.0, round(high - low, 6))

    def reaches(self, victim: "Group") -> bool:
        """An uplink reaches a downlink only between earth stations, which is Appendix 7's case."""
        return self.overlap_mhz(victim) > 0 and (victim.is_uplink or not self.is_uplink)

    def offset_deg(self, other: "Group") -> float:
        """How far east of this satellite the other nominally is."""
        return round(float(wrap_lon(other.keys.sat_lon - self.keys.sat_lon)), 9)

    def least_spacing_deg(self, other: "Group") -> float:
        """θg: the nominal spacing less both tolerances."""
        nominal = abs(self.offset_deg(other)) + self.extra_spacing_deg + other.extra_spacing_deg
        drift = self.keys.station_keeping_deg + other.keys.station_keeping_deg
        return max(0.0, round(min(nominal, 180) - drift, 9))


@dataclass(frozen=True)
class Circuit:
    """What interference is judged on: one group, or a transparent transponder's up and down."""

    links: tuple[Group, ...]

    @property
    def last(self) -> Group:
        return self.links[-1]

    @property
    def transparent(self) -> bool:
        return len(self.links) == 2


@dataclass(frozen=True, eq=False)
class Network:
    name: str
    groups: tuple[Group, ...]

    def circuits(self, group: Group) -> list[Circuit]:
        """An uplink may feed several downlinks."""
        if group.is_uplink:
            found = [(group, down) for down in self.groups if down.keys.uplink_group == group.name]
        else:
            found = [(up, group) for up in self.groups if up.name == group.keys.uplink_group]
        return [Circuit(links) for links in found] or [Circuit((group,))]
