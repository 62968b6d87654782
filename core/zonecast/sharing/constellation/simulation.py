"""The runs of M.1143 section 3.2.2, and the statistics that they give."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np

from zonecast.base import progress
from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.base.parallel import run_pieces
from zonecast.orbits.constellation import is_geostationary
from zonecast.orbits.kepler import DAY_S, Orbits
from zonecast.orbits.paths import tabulator
from zonecast.sharing.constellation import timing
from zonecast.sharing.constellation.job import BLOCK_DEG, Job, Tally, prepare
from zonecast.sharing.constellation.kernel import interfere
from zonecast.sharing.constellation.receivers import Receivers
from zonecast.sharing.constellation.setting import Setting
from zonecast.sharing.constellation.sky import NO_SKY, Fan
from zonecast.sharing.constellation.statistics import Statistics, Sums, with_month, worse
from zonecast.sharing.constellation.timing import LEGS, MONTH_S, Plan

MAX_RECEIVERS = 6000
MAX_WORK_NS = 4e13  # about half a day on one core

_BATCH = 64
_SCAN_CELLS = 3_000_000
# The work allowed for one receiver grows with this power of their number.
_GROWTH = 0.4
_BUDGET_NS, _SCAN_BUDGET_NS, _LEG_NS = 4e9, 2e9, 1e8
_RECEIVER_NS, _CELL_NS = 1500.0, 400.0  # to tabulate one; to turn the antenna across one
_PATIENCE = 100  # times the budget, when the user sets a tolerance
_TOLERANCE, _TOLERANCE_OF_MANY, _TOLERANCE_OF_SCAN = 0.002, 0.01, 0.01
_NOTICEABLE = 0.02
_MONTHS, _ROUND_LEGS = 12, 16


def simulate(
    setting: Setting, receivers: Receivers, summed: bool = False, among: int = 0
) -> Statistics:
    """A channel for each receiver, and if `summed` two for their sums: without the first, and with.

    `among` is the number of receivers in the whole study, if these are only some of them.
    """
    order = np.argsort(receivers.equipment.antennas.beamwidth_deg()[receivers.kind], kind="stable")
    batches = np.array_split(order, math.ceil(len(order) / _BATCH))
    among = among or len(order)
    budget_ns = _BUDGET_NS * among**_GROWTH * len(order) / among / len(batches)
    tolerance = _TOLERANCE if len(order) == 1 else _TOLERANCE_OF_MANY
    parts = [
        _Run(setting, prepare(setting, receivers[batch], summed), budget_ns, tolerance).statistics()
        for batch in _with_progress(batches, "Simulating the receivers")
    ]
    found = Statistics.join(parts)[np.append(np.argsort(order), len(order) + np.arange(2 * summed))]
    if _relative_error(found) > _NOTICEABLE:
        by_clock = setting.duration_days or not isinstance(setting.satellites, Orbits)
        longer = "duration_days" if by_clock else "tolerance_pct"
        warn(
            "risk",
            "fdp_error",
            f"The standard error of the FDP is above {100 * _NOTICEABLE:g} % of its value (see "
            f"fdp_error_pct). Set {longer} for a longer run.",
        )
    return found


def scan(setting: Setting, sites: Receivers) -> tuple[Floats, Floats]:
    """Azimuths all round, and the mean I/N on each by (site, azimuth)."""
    fan = Fan.of(sites.kinds[0], BLOCK_DEG)
    size = max(1, min(_BATCH, _SCAN_CELLS // fan.cells))
    batches = np.array_split(np.arange(len(sites)), math.ceil(len(sites) / size))
    budget_ns = _SCAN_BUDGET_NS * len(sites) ** _GROWTH / len(batches)
    means = [
        _Run(setting, prepare(setting, sites[batch], fan=fan), budget_ns, _TOLERANCE_OF_SCAN)
        .statistics()
        .mean
        for batch in _with_progress(batches, "Scanning the azimuths")
    ]
    return fan.azimuth_deg, np.concatenate(means).reshape(len(sites), -1)


def expected_ns(setting: Setting, sample: Receivers, count: int, scanning: bool = False) -> float:
    """The work of `simulate`, or of `scan`, for `count` receivers like those of the sample."""
    fan = Fan.of(sample.kinds[0], BLOCK_DEG) if scanning else None
    batch = sample[:: math.ceil(len(sample) / _BATCH)]
    run = _Run(setting, prepare(setting, batch, fan=fan), 0.0, 0.0)
    least_ns = run.fewest_steps * run.job.cost_ns(setting.satellites) * count / len(batch)
    if setting.still:
        return least_ns + count * _RECEIVER_NS
    if fan:
        return max(least_ns, _SCAN_BUDGET_NS * count**_GROWTH) + count * fan.cells * _CELL_NS
    patience = _PATIENCE if setting.tolerance_pct and not setting.duration_days else 1
    return float(max(least_ns, patience * _BUDGET_NS * count**_GROWTH))


def snapshot(setting: Setting, receivers: Receivers) -> Floats:
    """Each receiver's I/N, where nothing changes with time."""
    job, series = prepare(setting, receivers), np.zeros((len(receivers), 1))
    loads = np.tile(setting.emission.steady, (1, len(setting.satellites), 1))
    paths = tabulator(setting.satellites)(0.0, 1.0, 1)
    interfere(paths, job.antennas, setting.emission.beams, loads, job.pace, NO_SKY, series)
    return series[:, 0]


def _with_progress(batches: list[np.ndarray], description: str) -> Iterator[np.ndarray]:
    """A lone batch shows the progress of its own legs."""
    if len(batches) == 1:
        yield batches[0]
        return
    with progress.task(description, len(batches)) as advance:
        for batch in batches:
            yield batch
            advance(1)


def _relative_error(found: Statistics) -> float:
    """The largest, but a channel far below the worst need not be known so well."""
    scale = np.maximum(found.mean, 0.3 * found.mean.max())
    return float((found.error / np.maximum(scale, 1e-300)).max())


@dataclass(frozen=True)
class _Run:
    setting: Setting
    job: Job
    budget_ns: float
    tolerance: float

    def statistics(self) -> Statistics:
        setting, satellites = self.setting, self.setting.satellites
        if setting.still:
            return self._by_month(Plan(satellites, 0.0, 1), "Stationary satellites")
        if setting.duration_days:
            longest_s = (
                max(self._affordable_months * MONTH_S, self._shortest_s)
                if self.job.fan
                else math.inf
            )
            duration_s = min(setting.duration_days * DAY_S, longest_s)
            return self._clock(duration_s, "The given duration")
        if is_geostationary(satellites) and setting.repeat is None:
            return self._clock(DAY_S, "One day of GSO satellites")
        if not isinstance(satellites, Orbits):
            return self._catalogue()
        return self._repeating(satellites) if setting.repeat else self._drifting(satellites)

    @property
    def fewest_steps(self) -> float:
        """Of the run that `statistics` chooses, however little work it is allowed."""
        setting, satellites = self.setting, self.setting.satellites
        if setting.still:
            return 1
        if setting.duration_days:
            longest_s = self._shortest_s if self.job.fan else math.inf
            return min(setting.duration_days * DAY_S, longest_s) / self.job.step_s
        if setting.repeat:
            repeats = LEGS if setting.fixed_node else LEGS**2
            return repeats * setting.repeat.days * DAY_S / self.job.step_s
        if is_geostationary(satellites):
            return DAY_S / self.job.step_s
        return _ROUND_LEGS if isinstance(satellites, Orbits) else self._shortest_s / self.job.step_s

    @property
    def _cost_ns(self) -> float:
        return self.job.cost_ns(self.setting.satellites)

    @property
    def _patient(self) -> bool:
        return self.setting.tolerance_pct is not None and self.job.fan is None

    @property
    def _affordable_months(self) -> float:
        return self.budget_ns / self._cost_ns * self.job.step_s / MONTH_S

    @property
    def _shortest_s(self) -> float:
        return 2 * float(self.setting.satellites.period_s.min())

    def _long_term(self, shell: Orbits) -> Sums:
        """By an artificial precession. If a short trial has not converged, denser tracks follow."""
        setting, step_s = self.setting, self.job.step_s
        tolerance = (setting.tolerance_pct or 0) / 100 if self._patient else self.tolerance
        affordable = self.budget_ns / self._cost_ns
        trial = min(timing.trial_steps(shell, step_s), affordable / 10 / _ROUND_LEGS)

        def extend(sums: Sums, plan: Plan, legs: int) -> float:
            for leg in self._legs(plan, range(sums.legs, legs), "The long term"):
                sums.add(leg)
            return _relative_error(sums.statistics()) / tolerance

        sums = Sums()
        plan = timing.spread_plan(shell, step_s, trial, setting.seed)
        if (excess := extend(sums, plan, _ROUND_LEGS)) <= 1:
            return sums
        # Even tracks converge faster in one long leg than in many short ones.
        steps = min(2 * excess**2 * plan.steps, affordable / LEGS)
        sums, plan = Sums(), timing.spread_plan(shell, step_s, steps, setting.seed)
        legs, most = LEGS, affordable / plan.steps * (_PATIENCE if self._patient else 1)
        while legs > sums.legs and (excess := extend(sums, plan, legs)) > 1:
            legs = round(min(1.2 * excess**2 * legs + 1, most))
        return sums

    def _drifting(self, shell: Orbits) -> Statistics:
        """The long term, then real months for their spread."""
        sums = self._long_term(shell)
        if self.job.fan:
            return sums.statistics()
        if self._affordable_months < 1:
            warn(
                "note",
                "no_monthly_spread",
                "The variation from month to month is not computed, because it would take a long "
                "time. Set duration_days to 60 or more to compute it.",
            )
            return sums.statistics()
        months = int(np.clip(self._affordable_months / 4, 2, _MONTHS))
        return with_month(sums.statistics(), self._clock(months * MONTH_S, "Month by month"))

    def _repeating(self, shell: Orbits) -> Statistics:
        assert self.setting.repeat is not None
        fixed, scanning = self.setting.fixed_node, self.job.fan is not None
        affordable = self.budget_ns / self._cost_ns * (_PATIENCE if self._patient else 1)
        most_starts = 1 if fixed else 32 if scanning else 256
        plan = timing.repeat_plan(
            shell, self.setting.repeat, self.job.step_s, self.job.pace.hold, affordable, most_starts
        )
        purpose = "The repeat period" if fixed else "The repeat period, from many longitudes"
        return reduce(worse, self._periods(plan, purpose, Sums()))

    def _catalogue(self) -> Statistics:
        months = min(_MONTHS, self._affordable_months * (_PATIENCE if self._patient else 1))
        if months < 2 and self.job.fan is None:
            warn(
                "note",
                "no_monthly_spread",
                "The run is shorter than two months, so it gives no variation from month to month. "
                "Set duration_days to 60 or more to compute it.",
            )
        duration_s = max(self._shortest_s, MONTH_S * (int(months) or months))
        return self._clock(duration_s, "From the elements' epoch")

    def _clock(self, duration_s: float, purpose: str) -> Statistics:
        satellites, leg_steps = self.setting.satellites, _LEG_NS / self._cost_ns
        plan = timing.clock_plan(satellites, self.job.step_s, duration_s, leg_steps)
        return self._by_month(plan, purpose)

    def _by_month(self, plan: Plan, purpose: str) -> Statistics:
        sums = Sums()
        months = reduce(with_month, self._periods(plan, purpose, sums))
        whole = sums.statistics()
        return replace(months, mean=whole.mean, error=whole.error, exceeded_pct=whole.exceeded_pct)

    def _periods(self, plan: Plan, purpose: str, whole: Sums) -> Iterator[Statistics]:
        period = Sums()
        for leg in self._legs(plan, range(plan.periods * plan.legs), purpose):
            period.add(leg)
            whole.add(leg)
            if period.legs == plan.legs:
                yield period.statistics()
                period = Sums()

    def _legs(self, plan: Plan, numbers: range, purpose: str) -> Iterator[Tally]:
        steps = len(numbers) * plan.steps
        if steps * self._cost_ns > MAX_WORK_NS:
            raise InputError(
                f"the run would take {steps:,} steps, and about "
                f"{steps * self._cost_ns / 3.6e12:,.0f} hours. Shorten it, or lengthen step_s.",
                "duration_days" if self.setting.duration_days else "step_s",
                code="limit",
            )
        purpose = "Azimuth scan" if self.job.fan else purpose
        self.setting.note(purpose, plan.step_s, steps)
        return run_pieces(partial(self.job.run, plan), numbers, purpose, "threads")
