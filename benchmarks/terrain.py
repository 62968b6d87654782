"""A 1001 × 1001 loss map on an SRTM tile beside pycraf, ten times the pixels, and pixel accuracy.

ZONECAST_REFERENCE names the folder that holds dem/N50E006.hgt. pycraf is installed from PyPI in a
temporary environment, unless --peer gives the Python of one that has it. It needs about 5 GB.

Each program has its own defaults: pycraf fills the square and samples every 23 m, and Zonecast
fills the disc, whose pixels alone are counted, and samples once a cell of the DEM. So Zonecast is
also timed at pycraf's step.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path
from typing import Any

from measure import ZONECAST, Cost, measure, report

PYCRAF = "pycraf==2.1.0"
JACKSBORO = Path(__file__).parents[1] / "data" / "jacksboro" / "jacksboro.tif"
# The same as in pycraf_map.py.
STUDY = {
    "lat": 50.5, "lon": 6.5, "freq_ghz": 8, "time_pct": 2, "height_m": 30, "other_height_m": 10,
    "radius_km": 35, "resolution_m": 70,
}  # fmt: skip
TEN_TIMES = {"resolution_m": 70 / 10**0.5}
PEER_STEP = {"profile_step_m": 22.7}
PIXELS_CHECKED = 20_000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, help="the Python of an environment with pycraf")
    parser.add_argument("--no-peer", action="store_true", help="measure Zonecast alone")
    parser.add_argument("--compute", type=json.loads, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if "ZONECAST_REFERENCE" not in os.environ:
        raise SystemExit("Set ZONECAST_REFERENCE to the folder that holds dem/N50E006.hgt.")
    study = STUDY | {"dem": Path(os.environ["ZONECAST_REFERENCE"], "dem", "N50E006.hgt").resolve()}
    if options.compute is not None:
        compute(study | options.compute)
        return
    with tempfile.TemporaryDirectory() as scratch:
        ours = zonecast_costs(study, Path(scratch))
        if not options.no_peer:
            beside_pycraf(options.peer or install_pycraf(Path(scratch)), study, *ours)
    accuracy("the Eifel", study)
    accuracy("Jacksboro", study | {"lat": 36.59, "lon": -84.245, "dem": JACKSBORO, "radius_km": 14})


def compute(study: dict[str, Any]) -> None:
    """Print the pixels and the seconds of a map. Code is loaded first, but no terrain."""
    import numpy as np

    import zonecast

    zonecast.loss_map(**study | {"dem": JACKSBORO, "lat": 36.59, "lon": -84.245, "radius_km": 2})
    start = time.perf_counter()
    loss_db = zonecast.loss_map(**study).rasters["loss"].values
    print(np.isfinite(loss_db).sum(), time.perf_counter() - start)


def timed(*words: object, repeats: int = 1) -> tuple[float, float, Cost]:
    """The pixels and seconds that a process prints last, and what it cost."""
    costs = [measure(*words) for _ in range(repeats)]
    seconds, cost = min((float(cost.output.split()[-1]), cost) for cost in costs)
    return float(cost.output.split()[-2]), seconds, cost


def zonecast_costs(study: dict[str, Any], scratch: Path) -> tuple[float, Cost]:
    own = (sys.executable, __file__, "--compute")
    pixels, seconds, small = timed(*own, "{}", repeats=3)
    _, finer, _ = timed(*own, json.dumps(PEER_STEP))
    many, longer, large = timed(*own, json.dumps(TEN_TIMES))
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in study.items()]
    whole = measure(*ZONECAST, "loss_map", *flags, "-o", scratch / "out", repeats=3)
    plain = measure(*ZONECAST, "loss_map", *flags, "--formats=tif,gpkg", "-o", scratch / "plain")
    report("Zonecast: pixels inside the radius, of 1001 × 1001", pixels)
    report("Zonecast: terrain, losses and zones, s", seconds)
    report("Zonecast: the same at pycraf's step, s", finer)
    report("Zonecast: whole process, with GeoTIFF and GeoPackage, s", plain.seconds)
    report("Zonecast: whole process, with every default output, s", whole.seconds)
    report("Zonecast: its peak memory, MB", whole.peak_mb, most=600)
    report(f"At {many / pixels:.1f} times the pixels: terrain, losses and zones, s", longer)
    report("At that size: peak memory before writing, MB", large.peak_mb)
    report("At the first size: the same, MB", small.peak_mb)
    return pixels / seconds, whole


def install_pycraf(scratch: Path) -> Path:
    venv.create(scratch / "peer", with_pip=True)
    python = scratch / "peer" / "bin" / "python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", PYCRAF], check=True)
    return python


def beside_pycraf(python: Path, study: dict[str, Any], rate: float, whole: Cost) -> None:
    script = Path(__file__).with_name("pycraf_map.py")
    pixels, seconds, peer = timed(python, script, study["dem"].parent)
    report("pycraf: pixels", pixels)
    report("pycraf: terrain and losses, s", seconds)
    report("pycraf: whole process, writing nothing, s", peer.seconds)
    report("pycraf: peak memory, MB", peer.peak_mb)
    report("Ratio of pixels per second", rate / (pixels / seconds), least=30)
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
