"""`models.p452_loss_db` beside pycraf, over one profile for 10,000 pairs of frequency and time.

The profile is 100 km of made-up hills, at steps of 100 m. The pairs are a grid of 100 by 100, and
then all different. Each time is the least of three. pycraf may use every core; Zonecast uses one.
"""

import argparse
import subprocess
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from measure import install_pycraf, report
from zonecast.base.arrays import Floats
from zonecast.models import p452_loss_db


def own_seconds(case: Mapping[str, Floats]) -> float:
    seconds = []
    for turn in range(3):
        start = time.perf_counter()
        p452_loss_db(
            case["distance_km"], case["ground_m"], time_pct=case["time_pct"], height_m=10,
            other_height_m=30, lat=50, zone="A2",
            freq_ghz=case["freq_ghz"] + turn * 1e-6,  # so that no absorption comes from a cache
        )  # fmt: skip
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, help="the Python of an environment with pycraf")
    options, random = parser.parse_args(), np.random.default_rng(0)
    profile = {"distance_km": np.linspace(0, 100, 1001)}
    profile["ground_m"] = 400 + np.cumsum(random.normal(0, 4, 1001))
    pairs = {
        "A grid": (np.linspace(1, 40, 100)[:, None], np.geomspace(0.001, 49, 100)),
        "All different": (random.uniform(1, 40, 10_000), 10 ** random.uniform(-3, 1.69, 10_000)),
    }
    with tempfile.TemporaryDirectory() as scratch:
        python = options.peer or install_pycraf(Path(scratch))
        for name, (freq_ghz, time_pct) in pairs.items():
            case = profile | {"freq_ghz": freq_ghz, "time_pct": time_pct}
            np.savez(arrays := Path(scratch, "case.npz"), allow_pickle=False, **case)
            words = [python, Path(__file__).with_name("pycraf_profile.py"), arrays]
            said = subprocess.run(words, capture_output=True, text=True, check=True).stdout
            count, theirs = map(float, said.split()[-2:])
            report(f"{name}: pycraf, ms for {count:,.0f}", 1000 * theirs)
            report(f"{name}: Zonecast, ms", 1000 * (ours := own_seconds(case)))
            report(f"{name}: times as fast", theirs / ours, least=1)


if __name__ == "__main__":
    main()
