"""Site planning against its own bare loss sweeps, its growth, and its raster's error.

Run: python benchmarks/siting.py [--quick]. It needs ZONECAST_REFERENCE, for the SRTM tile.
"""

import json
import os
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rasterio
import shapely

from measure import measure, report

AREA = (6.15, 50.275, 6.856, 50.724)  # 500 by 500 cells
RESOLUTION_M = 100
EXAMPLE = Path(__file__).parents[1] / "data" / "site-plan"
STATION: dict[str, Any] = {"freq_ghz": 8.475, "height_m": 10, "delta_n": 45, "n0": 325}


def dem() -> Path:
    if not (folder := os.environ.get("ZONECAST_REFERENCE")):
        raise SystemExit("Set ZONECAST_REFERENCE to the folder that holds dem/N50E006.hgt.")
    return Path(folder) / "dem" / "N50E006.hgt"


def register(count: int) -> pd.DataFrame:
    """Made-up links all over the tile, each on a mast of its own and all in the band."""
    random = np.random.default_rng(1)
    lat, lon = random.uniform((50.1, 6.1), (50.9, 6.9), (count, 2)).T
    north, east = random.uniform(-0.08, 0.08, (2, count))
    ends = {"tx_lat": lat, "tx_lon": lon, "rx_lat": lat + north, "rx_lon": lon + east}
    radio = {"tx_height_m": 30, "rx_height_m": 30, "tx_gain_dbi": 38, "power_dbw": -5}
    channels = {"freq_ghz": 8.475 + 0.028 * random.integers(-1, 2, count), "bandwidth_mhz": 28}
    return pd.DataFrame(ends | radio | channels)


def bare_sweeps(count: int) -> None:
    """The loss from each transmitter to every cell, on all cores, and nothing else."""
    from zonecast.base.pieces import cores
    from zonecast.geo.grids import grid_in_metres
    from zonecast.scene.land.keys import P452Keys
    from zonecast.scene.land.terrain import open_p452

    model = open_p452(P452Keys.build({"dem": dem(), "delta_n": 45, "n0": 325}))
    grid = grid_in_metres(shapely.box(*AREA), RESOLUTION_M)
    lat, lon = np.meshgrid(grid.lat, grid.lon, indexing="ij")
    cells, links = model.receivers(lat.ravel(), lon.ravel()), register(count)

    def sweep(lat: float, lon: float) -> None:
        model.sweep(lat, lon, 30, cells, 10, STATION["freq_ghz"], [0.1]).loss_db()

    with ThreadPoolExecutor(cores()) as pool:
        list(pool.map(sweep, links["tx_lat"], links["tx_lon"]))


def siting(count: int) -> None:
    """A tracking antenna, whose horizon constraint costs the most."""
    import zonecast

    result = zonecast.siting(
        area=list(AREA), resolution_m=RESOLUTION_M, dem=dem(), links=register(count),
        bandwidth_mhz=84, gain_dbi=60, min_elevation_deg=10, criterion="sa609", **STATION,
    )  # fmt: skip
    assert result.rasters["margin"].values.size == 250_000
    assert not any("leaves out" in warning for warning in result.warnings)


def country(count: int) -> None:
    """600 by 600 km in 600 m cells, over the tile mirrored again and again across a plain."""
    import zonecast

    with rasterio.open(dem()) as file:
        heights = np.pad(file.read(1)[:-1:2, :-1:2].clip(1), ((0, 3600), (0, 4800)), "symmetric")
    links = register(count)
    for end in ("tx", "rx"):  # the same layout, spread over the country
        links[f"{end}_lat"] += 5 * (register(count)["tx_lat"] - 50.5) - 11
        links[f"{end}_lon"] += 7 * (register(count)["tx_lon"] - 6.5) - 106
    with tempfile.TemporaryDirectory() as folder:
        path, grid = (
            Path(folder) / "country.tif",
            rasterio.Affine(1 / 600, 0, -104, 0, -1 / 600, 43),
        )
        with rasterio.open(
            path, "w", "GTiff", 5400, 4200, 1, 4326, grid, "int16", tiled=True
        ) as file:
            file.write(heights, 1)
        zonecast.siting(
            area=[-103, 36.8, -96.01, 42.19], resolution_m=600, dem=path, links=links,
            bandwidth_mhz=84, gain_dbi=60, min_elevation_deg=10, criterion="sa609", **STATION,
        )  # fmt: skip


def accuracy(place: str, **keys: Any) -> None:
    """The raster against screen, in 300 cells drawn at random."""
    import zonecast

    area = keys.pop("area")
    keys |= {"gain_dbi": 60, "min_elevation_deg": 10, "criterion": "sa609"}
    raster = zonecast.siting(area=area, resolution_m=200, **keys).rasters["margin"]
    cells = np.random.default_rng(0).permutation(np.argwhere(np.isfinite(raster.values)))[:300]
    lon, lat = rasterio.transform.xy(raster.transform, *cells.T)
    exact = zonecast.screen(rows=pd.DataFrame({"lat": lat, "lon": lon}), **keys).tables["screening"]
    errors_db = np.abs(exact["margin_db"].to_numpy() - raster.values[tuple(cells.T)])
    report(f"{place}: raster against screen, median, dB", float(np.median(errors_db)), most=1)
    report("  95th percentile", float(np.percentile(errors_db, 95)))
    report("  largest", errors_db.max())


def timed(work: Callable[[int], None], count: int) -> None:
    (siting if work is country else work)(
        1
    )  # imports and compiled code are loaded before the clock starts
    start, cpu_start = time.perf_counter(), time.process_time()
    work(count)
    print(json.dumps([time.perf_counter() - start, time.process_time() - cpu_start]))


def cost(what: str, count: int) -> tuple[float, float, float]:
    """Seconds, CPU seconds and megabytes, in a process of its own."""
    run = measure(sys.executable, __file__, what, count)
    seconds, cpu_seconds = json.loads(run.output.splitlines()[-1])
    return seconds, cpu_seconds, run.peak_mb


def main() -> None:
    dem()
    measure(sys.executable, __file__, "siting", 1)  # compiling would count as memory
    bare, hundred = cost("bare", 100), cost("siting", 100)
    report("100 bare sweeps over 250,000 cells, s", bare[0])
    report("siting with 100 transmitters, s", hundred[0])
    report("  over the bare sweeps", hundred[0] / bare[0], most=2)
    report("  the same in CPU time", hundred[1] / bare[1], most=2)
    report("  peak memory, MB", hundred[2], most=1000)
    if "--quick" not in sys.argv:
        thousand = cost("siting", 1000)
        report("siting with 1,000 transmitters, s", thousand[0])
        report("  over the time of 100", thousand[0] / hundred[0], most=11)
        report("  over the memory of 100", thousand[2] / hundred[2], most=1.1)
        report("  CPU microseconds for one transmitter and one cell", thousand[1] / 250)
        one, five = cost("country", 1), cost("country", 5)
        report("A country of 1,000,000 cells: CPU s for each transmitter", (five[1] - one[1]) / 4)
        report("  CPU s for the rest", one[1] - (five[1] - one[1]) / 4)
        report("  peak memory, MB", five[2])
    # Last, because a child process would inherit this one's peak memory.
    accuracy("Eifel", area=list(AREA), dem=dem(), links=register(20), bandwidth_mhz=84, **STATION)
    accuracy(
        "Jacksboro", area=[-84.38, 36.475, -84.11, 36.705], dem=EXAMPLE / "jacksboro.tif",
        links=EXAMPLE / "links.csv", freq_ghz=3.95, bandwidth_mhz=500,
    )  # fmt: skip


if __name__ == "__main__":
    if len(sys.argv) == 3:
        timed(
            {"bare": bare_sweeps, "siting": siting, "country": country}[sys.argv[1]],
            int(sys.argv[2]),
        )
    else:
        main()
