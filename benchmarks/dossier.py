"""A dossier of five emissions over terrain, beside the same five runs of `screen`.

In `shared`, three downlinks and two uplinks each overlap the same links, so profiles serve again.
In `apart`, the bands and so the links differ: the worst case, where the contours are pure extra.

Run: python benchmarks/dossier.py [shared] [apart] [--links 10000]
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
GROUND = (69.7, 43.8, 72.8, 46.0)  # wider than the transmitters, for the far ends
DISHES = [DOWN, DOWN | {"diameter_m": 4.5}, DOWN | {"diameter_m": 13}, UP, UP | {"diameter_m": 13}]
# The band of each dish, and the links' channels, in GHz. Each link overlaps an emission.
SCENES = {
    "shared": ([[3.7, 4.2]] * 3 + [[5.925, 6.425]] * 2, (3.75, 4.0, 4.15, 6.0, 6.2)),
    "apart": (
        [[3.7, 4.2], [7.25, 7.75], [10.95, 11.2], [5.925, 6.425], [14.0, 14.25]],
        (4.0, 7.5, 11.0, 6.2, 14.1),
    ),
}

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


def write_register(path: Path, count: int, channels_ghz: tuple[float, ...]) -> str:
    links = pd.read_csv(write_links(path, count, SMALL))
    links.assign(freq_ghz=np.resize(channels_ghz, count), rx_gain_dbi=40).to_csv(path, index=False)
    return str(path)


def timed(scene: str, kind: str, few: str, runs: object) -> Cost:
    whole = measure(sys.executable, "-c", TIMED, kind, few, runs)
    seconds, cpu_seconds = map(float, whole.output.split()[-2:])
    report(f"{scene}, {kind}: seconds", seconds)
    report(f"{scene}, {kind}: CPU seconds", cpu_seconds)
    return whole._replace(seconds=seconds)


def compare(scene: str, folder: Path, dem: str, count: int) -> None:
    bands, channels_ghz = SCENES[scene]
    emissions = [dish | {"band_ghz": band} for dish, band in zip(DISHES, bands, strict=True)]
    few = write_register(folder / "few.csv", 20, channels_ghz)
    site = SITE | {"links": write_register(folder / "links.csv", count, channels_ghz), "dem": dem}
    screen = timed(scene, "screen", few, [site | each for each in emissions])
    dossier = timed(scene, "dossier", few, [site | {"emissions": emissions}])
    report(f"{scene}: dossier over five runs of screen", dossier.seconds / screen.seconds, most=1)
    report(f"{scene}, dossier: peak MB", dossier.peak_mb, most=1500)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="*", default=[*SCENES])
    parser.add_argument("--links", type=int, default=10_000)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        dem = write_hills(Path(name, "hills.tif"), GROUND, 0.001)
        for scene in given.scenes:
            compare(scene, Path(name), dem, given.links)


if __name__ == "__main__":
    main()
