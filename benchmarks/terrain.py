"""A 1001 × 1001 loss map on an SRTM tile beside pycraf, ten times the pixels, and pixel accuracy.

ZONECAST_REFERENCE names the folder that holds dem/N50E006.hgt. pycraf is installed from PyPI in a
temporary environment, unless --peer gives the Python of one that has it. It needs about 5 GB.

Each program has its own defaults: pycraf fills the square and samples every 23 m, and Zonecast
fills the disc, whose pixels alone are counted, and samples once a cell of the DEM. So Zonecast is
also timed at pycraf's step. The baseline is an earlier commit of Zonecast.
"""

import argparse
import json
import os
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from measure import ZONECAST, Cost, install_pycraf, measure, report, unpack_baseline

JACKSBORO = Path(__file__).parents[1] / "data" / "jacksboro" / "jacksboro.tif"
# The same as in pycraf_map.py.
STUDY: dict[str, Any] = {
    "lat": 50.5, "lon": 6.5, "freq_ghz": 8, "time_pct": 2, "height_m": 30, "other_height_m": 10,
    "radius_km": 35, "resolution_m": 70,
}  # fmt: skip
TEN_TIMES = {"resolution_m": 70 / 10**0.5}
PEER_STEP = {"profile_step_m": 22.7}
PIXELS_CHECKED = 20_000
OWN = (sys.executable, __file__, "--compute")
PARTS = ("speed", "size", "accuracy")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, help="the Python of an environment with pycraf")
    parser.add_argument("--no-peer", action="store_true", help="measure Zonecast alone")
    parser.add_argument("--baseline", type=Path, help="a checkout of the baseline commit")
    parser.add_argument("--part", choices=PARTS, action="append", help="by default all")
    parser.add_argument("--compute", type=json.loads, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if "ZONECAST_REFERENCE" not in os.environ:
        raise SystemExit("Set ZONECAST_REFERENCE to the folder that holds dem/N50E006.hgt.")
    study = STUDY | {"dem": Path(os.environ["ZONECAST_REFERENCE"], "dem", "N50E006.hgt").resolve()}
    if options.compute is not None:
        compute(study | options.compute)
        return
    parts = options.part or PARTS
    if "speed" in parts:
        with tempfile.TemporaryDirectory() as scratch:
            ours = zonecast_costs("Zonecast", study, Path(scratch), None)
            baseline = options.baseline or unpack_baseline(Path(scratch, "baseline"))
            before = zonecast_costs("Baseline", study, Path(scratch), baseline)
            report("Pixels per second, over the baseline's", ours[0] / before[0])
            report(
                "Whole process, times as fast as the baseline", before[1].seconds / ours[1].seconds
            )
            if not options.no_peer:
                beside_pycraf(options.peer or install_pycraf(Path(scratch)), study, *ours)
    if "size" in parts:
        growth()
    if "accuracy" in parts:
        accuracy("the Eifel", study)
        steep = {"lat": 36.59, "lon": -84.245, "dem": JACKSBORO, "radius_km": 14}
        accuracy("Jacksboro", study | steep)


def compute(study: dict[str, Any]) -> None:
    """Print the pixels and the seconds of a map. Code is loaded first, but no terrain."""
    import numpy as np

    import zonecast

    small: dict[str, Any] = {"dem": JACKSBORO, "lat": 36.59, "lon": -84.245, "radius_km": 2}
    zonecast.loss_map(**study | small)
    start = time.perf_counter()
    loss_db = zonecast.loss_map(**study).rasters["loss"].values
    print(np.isfinite(loss_db).sum(), time.perf_counter() - start)


def timed(
    *words: object, repeats: int = 1, checkout: Path | None = None
) -> tuple[float, float, Cost]:
    """The pixels and seconds that a process prints last, and what it cost."""
    costs = [measure(*words, checkout=checkout) for _ in range(repeats)]
    seconds, cost = min((float(cost.output.split()[-1]), cost) for cost in costs)
    return float(cost.output.split()[-2]), seconds, cost


def zonecast_costs(
    who: str, study: dict[str, Any], scratch: Path, checkout: Path | None
) -> tuple[float, Cost]:
    """Pixels a second, and the whole process."""
    pixels, seconds, _ = timed(*OWN, "{}", repeats=3, checkout=checkout)
    _, finer, _ = timed(*OWN, json.dumps(PEER_STEP), checkout=checkout)
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in study.items()]
    command = (*ZONECAST, "loss_map", *flags, "-o", scratch / f"{who}-out")
    whole = measure(*command, repeats=3, checkout=checkout)
    report(f"{who}: pixels inside the radius, of 1001 × 1001", pixels)
    report(f"{who}: terrain, losses and zones, s", seconds)
    report(f"{who}: the same at pycraf's step, s", finer)
    report(f"{who}: whole process, with every default output, s", whole.seconds)
    report(f"{who}: its peak memory, MB", whole.peak_mb, most=600)
    return pixels / seconds, whole


def growth() -> None:
    pixels, _, small = timed(*OWN, "{}")
    many, longer, large = timed(*OWN, json.dumps(TEN_TIMES))
    report(f"At {many / pixels:.1f} times the pixels: terrain, losses and zones, s", longer)
    report("At that size: peak memory before writing, MB", large.peak_mb)
    report("At the first size: the same, MB", small.peak_mb)


def beside_pycraf(python: Path, study: dict[str, Any], rate: float, whole: Cost) -> None:
    script = Path(__file__).with_name("pycraf_map.py")
    pixels, seconds, peer = timed(python, script, study["dem"].parent)
    report("pycraf: pixels", pixels)
    report("pycraf: terrain and losses, s", seconds)
    report("pycraf: whole process, writing nothing, s", peer.seconds)
    report("pycraf: peak memory, MB", peer.peak_mb)
    report("Ratio of pixels per second", rate / (pixels / seconds), least=80)
    report("Ratio of whole processes", peer.seconds / whole.seconds, least=15)


def accuracy(place: str, study: dict[str, Any]) -> None:
    """How far random pixels are from a profile cut exactly to each."""
    import numpy as np

    import zonecast
    from zonecast.base.notices import collecting
    from zonecast.geo.grids import Grid
    from zonecast.scene.land.keys import P452Keys
    from zonecast.scene.land.terrain import open_p452

    raster = zonecast.loss_map(**study).rasters["loss"]
    grid, inside = Grid(raster.bounds, raster.values.shape), np.argwhere(raster.values > 0)
    row, column = np.random.default_rng(0).choice(inside, PIXELS_CHECKED, replace=False).T
    with collecting():
        exact = open_p452(P452Keys.build({"dem": study["dem"]})).paths(
            study["lat"], study["lon"], study["height_m"], grid.lat[row], grid.lon[column],
            study["other_height_m"], study["freq_ghz"], [study["time_pct"]],
        )  # fmt: skip
    errors_db = np.abs(raster.values[row, column] - exact.loss_db()[0])
    for name, share in (("median", 50), ("95th percentile", 95), ("99th percentile", 99)):
        report(f"Pixel against exact profile, {place}: {name}, dB", np.percentile(errors_db, share))


if __name__ == "__main__":
    main()
