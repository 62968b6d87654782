"""A dossier of five emissions over terrain, beside the same five runs of `screen`.

Run: python benchmarks/dossier.py [--links 10000]
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from licensing import SMALL, write_hills, write_links
from measure import Cost, measure, report

SITE = {"lat": 44.9, "lon": 71.26, "diameter_m": 9, "height_m": 10, "service": "fss", "sat_lon": 70}
DOWN = {"direction": "receive", "noise_temp_k": 90}
UP = {"direction": "transmit", "power_dbw_hz": -45}
EMISSIONS = [
    DOWN | {"band_ghz": [3.7, 4.2]},
    DOWN | {"band_ghz": [3.7, 3.95], "diameter_m": 4.5},
    DOWN | {"band_ghz": [10.95, 11.2]},
    UP | {"band_ghz": [5.925, 6.425]},
    UP | {"band_ghz": [14.0, 14.25]},
]
GROUND = (69.7, 43.8, 72.8, 46.0)  # wider than the transmitters, for the far ends
CHANNELS_GHZ = (3.75, 3.85, 4.0, 4.15, 6.0, 6.2, 6.35, 11.0, 11.15, 14.1)

# It prints the seconds and the CPU seconds of the runs, after small ones have loaded the code.
TIMED = """
import sys, time, zonecast
study, few, runs = getattr(zonecast, sys.argv[1]), sys.argv[2], eval(sys.argv[3])
for keys in runs:
    study(**keys | {"links": few})
start = time.perf_counter(), time.process_time()
for keys in runs:
    study(**keys)
print(time.perf_counter() - start[0], time.process_time() - start[1])
"""


def write_register(path: Path, count: int) -> str:
    """Each link overlaps at least one emission."""
    links = pd.read_csv(write_links(path, count, SMALL))
    links.assign(freq_ghz=np.resize(CHANNELS_GHZ, count), rx_gain_dbi=40).to_csv(path, index=False)
    return str(path)


def timed(kind: str, few: str, runs: object) -> Cost:
    whole = measure(sys.executable, "-c", TIMED, kind, few, runs)
    seconds, cpu_seconds = map(float, whole.output.split()[-2:])
    report(f"{kind}: seconds", seconds)
    report(f"{kind}: CPU seconds", cpu_seconds)
    return whole._replace(seconds=seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--links", type=int, default=10_000)
    count = parser.parse_args().links
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        few, links = write_register(folder / "few.csv", 20), write_register(folder / "l.csv", count)
        site = SITE | {"links": links, "dem": write_hills(folder / "hills.tif", GROUND, 0.001)}
        screen = timed("screen", few, [site | each for each in EMISSIONS])
        dossier = timed("dossier", few, [site | {"emissions": EMISSIONS}])
    report("Dossier over five runs of screen: time", dossier.seconds / screen.seconds, most=1)
    report("Dossier: peak MB", dossier.peak_mb, most=1500)


if __name__ == "__main__":
    main()
