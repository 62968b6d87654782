"""One batch of receivers made ready for the kernel, and the work of one leg."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM
from zonecast.orbits.catalogue import Catalogue
from zonecast.orbits.constellation import (
    HITS,
    Constellation,
    apogee_radius_km,
    perigee_rate_rad_s,
    time_step_s,
)
from zonecast.orbits.kepler import EARTH_RAD_S
from zonecast.orbits.paths import KNOT_S, tabulator
from zonecast.sharing.constellation.emission import Emission
from zonecast.sharing.constellation.kernel import BINS, Antennas, Pace, interfere, tally
from zonecast.sharing.constellation.receivers import Receivers
from zonecast.sharing.constellation.setting import Setting
from zonecast.sharing.constellation.sky import NO_SKY, Fan
from zonecast.sharing.constellation.timing import Plan, step_deg

BLOCK_DEG = 3.0  # how far a satellite may seem to move while its level is held

_WIDEST_BEAM_DEG = 10.0  # in elevation, even an omnidirectional antenna's is no wider
_LOAD_DEG, _LOAD_S = 1.5, 600.0  # traffic is shared out again after this much motion or time
_PARKED_STEP_S = 60.0
_CHUNK_STEPS, _CHUNK_VALUES = 2**15, 2**20  # these bound the memory, however long the run


class Tally(NamedTuple):
    """By channel: a receiver, the sum of them all, or one azimuth of a scan."""

    mean: Floats
    peak: Floats
    counts: Floats


@dataclass(frozen=True)
class Job:
    emission: Emission
    antennas: Antennas
    pace: Pace
    step_s: float
    summed: bool  # two more channels sum the receivers: those after the first, and all
    fan: Fan | None  # to scan every azimuth, in place of each receiver's own

    def run(self, plan: Plan, number: int) -> Tally:
        leg, count = plan.leg(number), len(self.antennas.up)
        tabulate, traffic = tabulator(leg.satellites), self.emission.traffic
        sky = self.fan.empty_sky(count) if self.fan else NO_SKY
        channels = 0 if self.fan else count + 2 * self.summed
        sums, peaks, counts = np.zeros(channels), np.zeros(channels), np.zeros((channels, BINS))
        loads = np.tile(self.emission.steady, (1, len(leg.satellites), 1))
        chunk = self._chunk_steps(leg.satellites)
        for first in range(0, plan.steps, chunk):
            steps, start_s = min(chunk, plan.steps - first), leg.start_s + first * plan.step_s
            paths = tabulate(start_s, plan.step_s, steps)
            if traffic:
                starts = np.arange(0, steps, self.pace.load_steps)
                middles = (starts + np.append(starts[1:], steps)) // 2
                times_s = start_s + middles * plan.step_s
                loads = traffic.loads(paths, self.emission.beams, middles, times_s)
            pace = self.pace._replace(first_step=leg.first_step + first)
            series = np.zeros((channels, steps))
            interfere(paths, self.antennas, self.emission.beams, loads, pace, sky, series)
            if self.summed:
                series[-2] = series[1:-2].sum(axis=0)
                series[-1] = series[-2] + series[0]
            tally(series, sums, peaks, counts)
        totals = self.fan.sweep(sky).ravel() if self.fan else sums
        return Tally(totals / plan.steps, peaks, counts)

    def _chunk_steps(self, satellites: Constellation) -> int:
        per_step = [float(len(self.antennas.up))]
        if isinstance(satellites, Catalogue):
            per_step.append(6 * len(satellites) * self.step_s / KNOT_S)
        if traffic := self.emission.traffic:
            values = max(len(satellites) * len(traffic.highest), len(traffic.carriers))
            per_step.append(values / self.pace.load_steps)
        steps = min(_CHUNK_STEPS, _CHUNK_VALUES / max(per_step))
        return max(1, int(steps / self.pace.hold)) * self.pace.hold

    def cost_ns(self, satellites: Constellation) -> float:
        """A step's rough cost. A clock would not give the same run on every machine."""
        beams, count = len(self.emission.beams.axis), len(satellites)
        in_view = count * (1 - self.pace.rise_cosine) / 2
        worked = 1 / self.pace.hold + (0.35 if self.fan else 0.03)
        cost = 3 + len(self.antennas.up) * (5 + in_view * worked * (120 + 25 * beams))
        if isinstance(satellites, Catalogue):
            cost += 400 * count * self.step_s / KNOT_S
        if traffic := self.emission.traffic:
            cells = len(traffic.carriers)
            each = count * (60 + 10 * beams + cells) + cells * (30 + in_view * (40 + 2 * beams))
            cost += each / self.pace.load_steps
        return cost


def prepare(
    setting: Setting, receivers: Receivers, summed: bool = False, fan: Fan | None = None
) -> Job:
    """Make a batch of receivers ready for the kernel."""
    satellites, kinds = setting.satellites, receivers.kinds
    widths_deg = kinds.beamwidth_deg()
    beamwidth_deg = min(float(widths_deg.min()), _WIDEST_BEAM_DEG)
    standard_s = time_step_s(
        satellites, beamwidth_deg, float(kinds.elevation_deg.max().clip(0, 80))
    )
    longest_s = _PARKED_STEP_S if setting.parked else min(600, satellites.period_s.min() / 100)
    # A scan only finds the azimuth, so it keeps the standard step.
    step_s = (None if fan else setting.step_s) or float(min(standard_s, longest_s))

    near_deg = 2 * float(widths_deg.max()) + 1.25 * BLOCK_DEG
    seen_deg = beamwidth_deg / HITS * step_s / standard_s
    most = 1 if setting.parked or near_deg > 90 else min(128, 300 / step_s)
    hold = max(1, int(min(BLOCK_DEG / seen_deg, most)))
    fastest = float(perigee_rate_rad_s(satellites).max()) + EARTH_RAD_S
    load_steps = min(_LOAD_DEG / max(step_deg(satellites, step_s), 1e-9), _LOAD_S / step_s)
    pace = Pace(
        hold=hold,
        near_cosine=math.cos(math.radians(near_deg)),
        # SGP4's orbits stray a little from their mean elements.
        rise_cosine=EQUATORIAL_RADIUS_KM / (1.005 * float(apogee_radius_km(satellites).max())),
        block_rad=1.1 * fastest * hold * step_s,
        load_steps=max(1, int(load_steps)) if setting.emission.traffic else 2**62,
        first_step=0,
        seed=int(np.random.SeedSequence(setting.seed).generate_state(1, np.uint64)[0]) >> 1,
    )
    antennas = receivers.tabulate(setting.emission)
    return Job(_within_reach(setting.emission, antennas, pace), antennas, pace, step_s, summed, fan)


def _within_reach(emission: Emission, antennas: Antennas, pace: Pace) -> Emission:
    """Only the traffic of cells that share a satellite with some receiver."""
    if emission.traffic is None:
        return emission
    lowest = math.asin(emission.beams.lowest_sine)
    reach = math.acos(pace.rise_cosine) + math.acos(pace.rise_cosine * math.cos(lowest)) - lowest
    nearest = floats(emission.traffic.cells_km @ antennas.up.T).max(axis=1) / EQUATORIAL_RADIUS_KM
    return replace(emission, traffic=emission.traffic.among(nearest >= math.cos(reach)))
