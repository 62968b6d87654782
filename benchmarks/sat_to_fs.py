"""The simulation's rate against sgp4's bare positions, and its memory over a long run."""

import tempfile
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from sgp4.api import WGS72, Satrec, SatrecArray

import zonecast
from measure import ZONECAST, measure, report
from zonecast.base.parallel import cores

# 48 satellites at 1,414 km into M.1143's digital receiver, at the Recommendation's time step.
CASE: dict[str, Any] = {
    "lat": 40, "lon": 10, "freq_ghz": 2.18, "azimuth_deg": 55, "altitude_km": 1414,
    "inclination_deg": 52, "planes": 8, "sats_per_plane": 6, "pfd_dbw_m2_mhz": "-123,-113",
}  # fmt: skip
DAYS = 1800


def timed(work: Callable[[], float]) -> tuple[float, float]:
    """Millions a second of whatever `work` counts, and the cores kept busy; the best of three."""
    runs = []
    for _ in range(3):
        start, cpu = time.perf_counter(), time.process_time()
        count = work()
        seconds = time.perf_counter() - start
        runs.append((count / seconds / 1e6, (time.process_time() - cpu) / seconds))
    return max(runs)


def bare_positions() -> float:
    records = [Satrec() for _ in range(48)]
    for n, record in enumerate(records):
        record.sgp4init(WGS72, "i", n, 27000, 0, 0, 0, 1e-4, 0, 0.9076, n, 0.05507, n // 6 * 0.785)
    days = np.arange(50_000) * 1e-4
    return float(SatrecArray(records).sgp4(np.full(len(days), 2460281.5), days)[0].size)


def simulated() -> float:
    """The whole study is timed, but the azimuth scan's steps are not counted."""
    runs = zonecast.sat_to_fs(**CASE, duration_days=DAYS).tables["simulation"]
    return float(runs.loc[runs["purpose"] != "Azimuth scan", "satellite_steps"].sum())


def main() -> None:
    # First, because a child process starts out with its parent's peak memory.
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in CASE.items()]
    with tempfile.TemporaryDirectory() as folder:
        words = *ZONECAST, "sat_to_fs", *flags, "-o", folder
        report("Command with M.1143's own run length, seconds", measure(*words).seconds)
        for days in (30, 3660):
            cost = measure(*words, f"--duration-days={days}")
            report(f"Peak memory over {days:,} days, MB", cost.peak_mb, most=500)
    (peer, _), (ours, busy) = timed(bare_positions), timed(simulated)
    report("sgp4 SatrecArray, million positions a second on one core", peer)
    report("sat_to_fs, million satellite-steps a second", ours)
    report("  times sgp4's rate", ours / peer, least=10)
    report(f"  cores kept busy, of {cores()}", busy)


if __name__ == "__main__":
    main()
