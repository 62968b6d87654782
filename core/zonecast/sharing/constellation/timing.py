"""Which stretches of time to simulate (M.1143, section 3.2).

A run is a number of periods (months, or starting longitudes), each of a few legs. Legs are
independent, so they go to any core, and their scatter shows how well the run has converged.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from zonecast.orbits.constellation import (
    Constellation,
    Repeat,
    ground_rate_rad_s,
    nearest_repeat,
    with_even_tracks,
    with_repeat,
)
from zonecast.orbits.kepler import DAY_S, Orbits

MONTH_S = 30 * DAY_S
LEGS = 8  # the fewest from which an error is estimated

_REPEAT_MISS_DEG = 0.02
_REPEATS_APART = 45  # so that legs meet the traffic of different hours
_EVEN_REVOLUTIONS = 16  # fewer tracks than this cannot be evened out by a slight precession


class Leg(NamedTuple):
    satellites: Constellation
    start_s: float  # from 00:00 UTC
    first_step: int  # numbers the random draws


@dataclass(frozen=True)
class Plan:
    """The real orbits, from time zero on."""

    satellites: Constellation
    step_s: float
    steps: int  # in each leg
    periods: int = 1
    legs: int = 1  # in each period

    def leg(self, number: int) -> Leg:
        return Leg(self.satellites, number * self.steps * self.step_s, number * self.steps)


@dataclass(frozen=True)
class SpreadPlan(Plan):
    """The long term: each leg lays evenly spaced tracks, from a random place and hour."""

    satellites: Orbits
    seed: int = 0

    def leg(self, number: int) -> Leg:
        node, phase, hour = np.random.default_rng([self.seed, number]).random(3)
        satellites = replace(
            self.satellites,
            node_lon=self.satellites.node_lon + 360 * node,
            mean_anomaly_deg=self.satellites.mean_anomaly_deg + 360 * phase,
        )
        return Leg(satellites, hour * DAY_S, number * self.steps)


@dataclass(frozen=True)
class RepeatPlan(Plan):
    """Repeating tracks: a period for each starting longitude, and each leg one whole repeat.

    The legs are staggered in time, so that they do not all sample the same points of a track.
    """

    satellites: Orbits
    spacing_deg: float = 0.0
    hold: int = 1

    def leg(self, number: int) -> Leg:
        start, phase = divmod(number, self.legs)
        moved = replace(
            self.satellites, node_lon=self.satellites.node_lon + start * self.spacing_deg
        )
        stagger = phase * self.hold // self.legs + phase / self.legs
        later_s = phase * self.steps * self.step_s * _REPEATS_APART
        return Leg(moved, later_s + stagger * self.step_s, number * self.steps)


def step_deg(satellites: Constellation, step_s: float) -> float:
    """How far the quickest satellite moves over the ground in a step."""
    return math.degrees(ground_rate_rad_s(satellites).max() * step_s)


def short_repeat(
    shell: Orbits, repeat_days: int | None, miss_deg: float = _REPEAT_MISS_DEG
) -> Repeat | None:
    """The repeat that the user holds to, or one of a week or less that comes about unaided."""
    repeats = (
        nearest_repeat(shell, days) for days in ([repeat_days] if repeat_days else range(1, 8))
    )
    return next((repeat for repeat in repeats if repeat.miss_deg < miss_deg), None)


def clock_plan(
    satellites: Constellation, step_s: float, duration_s: float, leg_steps: float
) -> Plan:
    """Plan a run that follows the real orbits.

    Months are as near to 30 days as divides the duration.
    """
    periods, total = max(1, round(duration_s / MONTH_S)), duration_s / step_s
    legs = max(LEGS, total / leg_steps) / periods
    legs = max(1, min(math.ceil(legs), int(total / periods)))
    return Plan(satellites, step_s, max(1, round(total / periods / legs)), periods, legs)


def trial_steps(shell: Orbits, step_s: float) -> float:
    """The number of steps in a trial leg.

    So long a leg that a few of them lay their tracks as close as the steps along them.
    """
    tracks = 360 / max(step_deg(shell, step_s), 1e-3) * max(1 / 8, 4 / len(shell))
    return max(tracks, _EVEN_REVOLUTIONS) * float(shell.period_s[0]) / step_s


def spread_plan(shell: Orbits, step_s: float, leg_steps: float, seed: int) -> SpreadPlan:
    """Plan a run whose ground tracks spread evenly round the Earth."""
    revolution_steps = float(shell.period_s[0]) / step_s
    revolutions = leg_steps / revolution_steps + 1e-9
    if revolutions >= 1:
        revolutions = int(revolutions)
    if revolutions >= _EVEN_REVOLUTIONS:
        shell = with_even_tracks(shell, int(revolutions))
    return SpreadPlan(shell, step_s, math.ceil(revolutions * revolution_steps), seed=seed)


def repeat_plan(
    shell: Orbits,
    repeat: Repeat,
    step_s: float,
    hold: int,
    affordable_steps: float,
    most_starts: int,
) -> RepeatPlan:
    """Plan a run of repeating ground tracks.

    The starts cover the gap between two tracks, beyond which the pattern is the same again.
    """
    duration_s = repeat.revolutions * float(shell.period_s[0])
    steps, gap_deg = math.ceil(duration_s / step_s), 360 / repeat.revolutions
    wanted = min(gap_deg / max(step_deg(shell, step_s), 0.05), most_starts)
    starts = math.ceil(min(wanted, max(LEGS, affordable_steps / steps / LEGS)))
    legs = LEGS * int(np.clip(affordable_steps / steps / starts / LEGS, 1, 8 if starts == 1 else 1))
    closed = with_repeat(shell, repeat.days, repeat.revolutions)
    return RepeatPlan(closed, duration_s / steps, steps, starts, legs, gap_deg / starts, hold)
