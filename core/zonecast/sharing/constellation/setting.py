"""The satellites, what they radiate, and how they are to be followed."""

from dataclasses import dataclass, field

import numpy as np

from zonecast.orbits.constellation import Constellation, Repeat, is_geostationary
from zonecast.orbits.kepler import DAY_S, Orbits
from zonecast.sharing.constellation.emission import Emission

_LOW_ORBIT_S = 225 * 60.0  # SGP4's bound between near-Earth and deep-space orbits


@dataclass
class Effort:
    step_s: float = np.inf
    duration_days: float = 0.0
    satellite_steps: int = 0


@dataclass(frozen=True, kw_only=True)
class Setting:
    satellites: Constellation
    emission: Emission
    parked: bool  # the satellites stand still over the ground
    repeat: Repeat | None
    fixed_node: bool  # repeating tracks lie at a known longitude
    step_s: float | None
    duration_days: float | None
    tolerance_pct: float | None
    seed: int
    efforts: dict[str, Effort] = field(default_factory=dict)  # what has been run, by purpose

    @property
    def still(self) -> bool:
        """Nothing changes with time."""
        return self.parked and not self.emission.varies

    @property
    def same_at_all_longitudes(self) -> bool:
        if self.emission.follows_the_ground or is_geostationary(self.satellites):
            return False
        if not isinstance(self.satellites, Orbits):
            return bool(np.all(self.satellites.period_s < _LOW_ORBIT_S))
        if self.duration_days:
            return False
        return self.repeat is None or not self.fixed_node

    def note(self, purpose: str, step_s: float, steps: int) -> None:
        effort = self.efforts.setdefault(purpose, Effort())
        effort.step_s = min(effort.step_s, step_s)
        effort.duration_days += steps * step_s / DAY_S
        effort.satellite_steps += steps * len(self.satellites)
