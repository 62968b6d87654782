"""Walls and berms round an earth station, and the horizon that they make."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from zonecast.base.arrays import Bools, Floats, Numbers, floats
from zonecast.base.notices import warn
from zonecast.geo.geodesy import WHOLE_DEG, destination
from zonecast.geo.horizon import Horizon
from zonecast.readers.terrain.shields import read_shields_table
from zonecast.scene.station.pointing import Beams, Pointing
from zonecast.schema.source import Source

if TYPE_CHECKING:
    from zonecast.geo.terrain import Terrain

_BESIDE_DEG = 0.001  # from the end of a shield, to the first direction that it leaves open
_OF_EACH = ("from_deg", "width_deg", "distance_m", "height_m")


@dataclass(frozen=True, eq=False)
class Shields:
    """Each is an arc round the antenna, clockwise from one azimuth."""

    from_deg: Floats
    width_deg: Floats
    distance_m: Floats
    height_m: Floats  # above the ground at its foot
    limit_db: float  # the most loss that they may add to one path

    def __getitem__(self, which: Bools | list[int]) -> Shields:
        return replace(self, **{name: getattr(self, name)[which] for name in _OF_EACH})

    def joined(self, more: Shields) -> Shields:
        return replace(self, **{n: np.r_[getattr(self, n), getattr(more, n)] for n in _OF_EACH})

    def cover(self, azimuth_deg: Numbers) -> Bools:
        """Whether each shield lies across each azimuth, with the shields on the last axis."""
        turn_deg = (floats(azimuth_deg)[..., None] - self.from_deg + 1e-9) % 360
        return turn_deg <= self.width_deg + 2e-9

    @property
    def beside_deg(self) -> Floats:
        """The azimuths just past both ends of each."""
        ends_deg = np.r_[self.from_deg - _BESIDE_DEG, self.from_deg + self.width_deg + _BESIDE_DEG]
        return floats(np.round(ends_deg % 360, 6))

    def tops(self, lat: float, lon: float, height_m: float, terrain: Terrain | None) -> Horizon:
        """Their tops as an antenna at this height sees them; −90° where there is none."""
        inside_deg = np.round(np.r_[self.from_deg, self.from_deg + self.width_deg] % 360, 6)
        azimuth_deg = np.unique(np.r_[WHOLE_DEG, inside_deg, self.beside_deg])
        row, shield = np.nonzero(self.cover(azimuth_deg))
        rise_m, away_m = self.height_m[shield] - height_m, self.distance_m[shield]
        if terrain is not None and not terrain.smooth:
            feet = destination(lat, lon, azimuth_deg[row], away_m / 1000)
            rise_m = rise_m + terrain.ground_m(*feet) - terrain.ground_m(lat, lon)
        each_deg = np.full((len(azimuth_deg), len(self.from_deg)), -90.0)
        each_deg[row, shield] = np.degrees(np.arctan2(rise_m, away_m))
        distance_km = self.distance_m[each_deg.argmax(axis=1)] / 1000
        return Horizon(azimuth_deg, each_deg.max(axis=1), distance_km)


@dataclass(frozen=True)
class ShieldedHorizon(Horizon):
    """A horizon that shields raise. It keeps the one without them, which limits what they add."""

    bare: Horizon = field(kw_only=True)
    tops: Horizon = field(kw_only=True)
    shields: Shields = field(kw_only=True)

    @classmethod
    def of(cls, bare: Horizon, tops: Horizon, shields: Shields) -> ShieldedHorizon:
        azimuth_deg = np.union1d(bare.azimuth_deg, tops.azimuth_deg)
        higher = _higher(bare, tops, azimuth_deg)
        return cls(azimuth_deg, *higher, bare=bare, tops=tops, shields=shields)

    def at(self, azimuth_deg: Numbers) -> tuple[Floats, Floats]:
        return _higher(self.bare, self.tops, azimuth_deg)


def _higher(bare: Horizon, tops: Horizon, azimuth_deg: Numbers) -> tuple[Floats, Floats]:
    (bare_deg, bare_km), (top_deg, top_km) = bare.at(azimuth_deg), tops.at(azimuth_deg)
    return np.maximum(bare_deg, top_deg), np.where(top_deg > bare_deg, top_km, bare_km)


def without_shields(horizon: Horizon) -> Horizon:
    """The horizon of the ground alone."""
    return horizon.bare if isinstance(horizon, ShieldedHorizon) else horizon


def read_shields(
    source: Source, limit_db: float, station: str | None, alone: bool
) -> Shields | None:
    """The shields that the key `shields` gives to a station, which may be its study's only one."""
    table = read_shields_table(source, station, alone)
    if table.empty:
        return None
    from_deg, to_deg, distance_m, height_m = table.to_numpy(float).T
    width_deg = (to_deg - from_deg) % 360
    width_deg[width_deg == 0] = 360
    if (backward := (to_deg < from_deg) & (width_deg > 180) & (width_deg < 360)).any():
        row = int(backward.argmax())
        warn(
            "risk",
            "wide_shield",
            f"A shield runs clockwise, so the shield from {from_deg[row]:g}° to {to_deg[row]:g}° "
            f"passes through north and is {width_deg[row]:g}° wide. If it is narrower, swap its "
            "azimuths.",
        )
    return Shields(from_deg % 360, width_deg, distance_m, height_m, limit_db)


def state_shields(shields: Shields, tops: Horizon, pointing: Pointing | None) -> None:
    """Say what limits the shields, and whether they stand in the beam."""
    warn(
        "assumption",
        "shield_limit",
        f"A shield adds at most {shields.limit_db:g} dB of loss to a path, because reflections and "
        "the antenna's near field limit a real shield. It does not reduce rain scatter.",
    )
    if tops.elevation_deg.max() <= 0:
        warn("note", "low_shields", "No shield rises above the centre of the antenna.")
    if pointing and (blocked := blocked_beam(tops, pointing)):
        warn("risk", "shield_blocks_beam", blocked)


def blocked_beam(tops: Horizon, pointing: Pointing) -> str | None:
    """Where shields stand in the beam, in words, if they do."""
    azimuth_deg = pointing.azimuth_deg if isinstance(pointing, Beams) else tops.azimuth_deg
    beam_deg = (
        pointing.elevation_deg if isinstance(pointing, Beams) else pointing.lowest_deg(azimuth_deg)
    )
    top_deg = tops.at(azimuth_deg)[0]
    if top_deg[worst := int(np.argmax(top_deg - beam_deg))] <= beam_deg[worst]:
        return None
    return (
        f"A shield blocks the beam: on azimuth {azimuth_deg[worst]:.0f}° its top is "
        f"{top_deg[worst]:.1f}° high, and the antenna points at {beam_deg[worst]:.1f}°."
    )
