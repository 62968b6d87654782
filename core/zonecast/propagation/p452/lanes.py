"""Batches of analysed paths, whose losses are computed together with vector instructions."""

from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.compiled import helper
from zonecast.propagation.p452 import mechanisms
from zonecast.propagation.p452.records import (
    ANALYSED,
    LANE,
    PATH,
    TERMS,
    TIME,
    WIDTH,
    Record,
    Records,
)

_PATH_FIELDS, _TERMS_FIELDS = PATH.itemsize // 8, TERMS.itemsize // 8


class Bench(NamedTuple):
    """What a kernel works on, and what it leaves."""

    path: Records  # the one that is being analysed
    fields: Floats  # the same memory
    lane: Records  # likewise one
    table: Floats  # the same memory, with a row for each field
    times: Records
    summary: Floats  # θt, θr and the overshoot; then l_bs and l_bam for each time percentage
    paths: Floats  # these two have rows only on request
    terms: Floats

    @classmethod
    def of(cls, summary: Floats, time_pct: Floats, detail: bool) -> "Bench":
        path, lane, times = np.zeros(1, PATH), np.zeros(1, LANE), np.zeros(len(time_pct), TIME)
        times["p"], kept = time_pct, len(summary) * detail
        paths, terms = np.zeros((kept, _PATH_FIELDS)), np.zeros((kept, len(times), _TERMS_FIELDS))
        table = lane.view(np.float64).reshape(-1, WIDTH)
        return cls(path, path.view(np.float64), lane, table, times, summary, paths, terms)

    def details(self) -> tuple[Records, Records]:
        """Each path's record, and its terms for each percentage."""
        return self.paths.view(PATH)[:, 0], self.terms.view(TERMS)[:, :, 0]


@helper
def line_up(fields: Floats, table: Floats, slot: int) -> None:
    """Put an analysed path into the batch."""
    for field in range(ANALYSED):
        table[field, np.uint64(slot)] = fields[field]


@helper
def work_out(bench: Bench, line: Record, count: int) -> None:
    """Compute the losses of the batch, whose paths share a profile. Each goes to its own `row`."""
    lane, table, summary, detail = bench.lane[0], bench.table, bench.summary, len(bench.paths) > 0
    mechanisms.horizon_angles(lane, count)
    mechanisms.anomalous_incidence(lane, line, count)
    mechanisms.fixed_losses(lane, line, count)
    for i in range(np.uint64(count)):
        row = np.uint64(np.int64(lane.row[i]))
        summary[row, 0], summary[row, 1] = lane.theta_t[i], lane.theta_r[i]
        summary[row, 2] = lane.overshoot[i]
        for field in range(_PATH_FIELDS * detail):
            bench.paths[row, field] = table[field, i]
    for k in range(len(bench.times)):
        mechanisms.blend(lane, bench.times[k], count)
        for i in range(np.uint64(count)):
            row = np.uint64(np.int64(lane.row[i]))
            summary[row, 3 + 2 * k], summary[row, 4 + 2 * k] = lane.l_bs[i], lane.l_bam[i]
            for field in range(_TERMS_FIELDS * detail):
                bench.terms[row, k, field] = table[_PATH_FIELDS + field, i]
