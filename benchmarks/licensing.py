"""`licensing` beside the last release's `screen` with `rows`, and its map beside `siting`.

Run: python benchmarks/licensing.py [decisions] [large] [map] [--baseline CHECKOUT]
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import rasterio
from scipy.ndimage import zoom

from measure import Cost, measure, report, unpack_baseline
from zonecast.geo.geodesy import destination

RELEASE = "28b6871"
WIDE = (62.0, 33.0, 100.0, 60.0)  # west, south, east, north: 3,000 km each way, inland
SMALL = (70.0, 44.0, 72.52, 45.8)  # 200 km each way
SAMPLED = 10  # of the stations, from which the time of `screen` is extrapolated
STATION = {"diameter_m": 7, "noise_temp_k": 90, "service": "fss", "height_m": 10}

# It prints the seconds and the CPU seconds of a run, after a small one has loaded the code.
TIMED = """
import sys, time, zonecast
study, first, keys = getattr(zonecast, sys.argv[1]), eval(sys.argv[2]), eval(sys.argv[3])
study(**keys | first)
start = time.perf_counter(), time.process_time()
study(**keys)
print(time.perf_counter() - start[0], time.process_time() - start[1])
"""


def places(count: int, box: tuple[float, ...], rng: np.random.Generator) -> np.ndarray:
    return rng.uniform((box[1], box[0]), (box[3], box[2]), (count, 2)).T


def write_stations(path: Path, count: int, box: tuple[float, ...]) -> str:
    """Each receives the whole band, from one satellite."""
    rng = np.random.default_rng(1)
    lat, lon = places(count, box, rng)
    columns = {"lat": lat, "lon": lon, "sat_lon": np.round(lon + rng.uniform(-40, 40, count))}
    pd.DataFrame(columns).assign(freq_ghz=3.95, bandwidth_mhz=500).to_csv(path, index=False)
    return str(path)


def write_links(path: Path, count: int, box: tuple[float, ...]) -> str:
    rng = np.random.default_rng(2)
    lat, lon = places(count, box, rng)
    far_lat, far_lon = destination(lat, lon, rng.uniform(0, 360, count), 30.0)
    links = pd.DataFrame({"tx_lat": lat, "tx_lon": lon, "rx_lat": far_lat, "rx_lon": far_lon})
    links.assign(
        tx_height_m=30, rx_height_m=30, tx_gain_dbi=40, power_dbw=0, bandwidth_mhz=28,
        freq_ghz=3.73 + 0.04 * rng.integers(0, 12, count),
    ).to_csv(path, index=False)  # fmt: skip
    return str(path)


def write_hills(path: Path, box: tuple[float, ...], cell_deg: float) -> str:
    """Made-up ground, from plains to ranges of 2,000 m, a little wider than the box."""
    west, south, east, north = np.add(box, np.multiply((-1, -1, 1, 2), (box[3] - box[1]) / 9))
    shape = round((north - south) / cell_deg), round((east - west) / cell_deg)
    rng, ground_m = np.random.default_rng(3), np.full(shape, 700.0, np.float32)
    for across_deg, height_m in ((2.0, 300), (0.3, 120), (0.04, 40)):
        nodes = [int(cells * cell_deg / across_deg) + 2 for cells in shape]
        noise = rng.normal(0, height_m, nodes).astype(np.float32)
        ground_m += zoom(noise, np.divide(shape, nodes), order=1)
    transform = rasterio.Affine(cell_deg, 0, west, 0, -cell_deg, north)
    profile = {"height": shape[0], "width": shape[1], "count": 1, "dtype": "float32"}
    with rasterio.open(path, "w", crs="EPSG:4326", transform=transform, tiled=True, **profile) as f:
        f.write(np.maximum(ground_m, 20), 1)
    return str(path)


def timed(
    kind: str, first: dict[str, object], keys: dict[str, object], checkout: Path | None = None
) -> Cost:
    whole = measure(sys.executable, "-c", TIMED, kind, first, STATION | keys, checkout=checkout)
    seconds, cpu_seconds = map(float, whole.output.split()[-2:])
    return whole._replace(seconds=seconds, cpu_seconds=cpu_seconds)


def tell(what: str, cost: Cost, times: float = 1) -> None:
    report(f"{what}: seconds", times * cost.seconds)
    report(f"{what}: CPU seconds", times * cost.cpu_seconds)


def decisions(folder: Path, baseline: Path) -> None:
    links, stations = write_links(folder / "l.csv", 2000, WIDE), folder / "s.csv"
    write_stations(stations, 300, WIDE)
    some, one = (str(folder / name) for name in ("some.csv", "one.csv"))
    for path, count in ((some, SAMPLED), (one, 1)):
        pd.read_csv(stations).head(count).to_csv(path, index=False)
    few = {"links": write_links(folder / "few.csv", 5, WIDE)}
    dem = write_hills(folder / "wide.tif", WIDE, 0.01)
    for ground, terrain in (("Smooth", {}), ("Terrain", {"dem": dem})):
        keys = {"links": links, **terrain}
        old = timed("screen", few | {"rows": one}, keys | {"rows": some}, baseline)
        new = timed("licensing", few | {"stations": one}, keys | {"stations": str(stations)})
        tell(f"{ground}, 2,000 by 300, screen (from {SAMPLED} stations)", old, 300 / SAMPLED)
        tell(f"{ground}, 2,000 by 300, licensing", new)
        report(f"{ground}: times as fast", 300 / SAMPLED * old.seconds / new.seconds, least=20)


def large(folder: Path) -> None:
    first = {"stations": write_stations(folder / "one.csv", 1, WIDE)}
    keys: dict[str, object] = {
        "links": write_links(folder / "l.csv", 10_000, WIDE),
        "stations": write_stations(folder / "s.csv", 1000, WIDE),
    }
    cost = timed("licensing", dict(first), keys)
    tell("Smooth, 10,000 by 1,000", cost)
    report("Smooth, 10,000 by 1,000: peak MB", cost.peak_mb, most=1500)


def eirp_map(folder: Path) -> None:
    dem, first = write_hills(folder / "small.tif", SMALL, 0.001), {"resolution_m": 20_000}
    keys = {"area": ", ".join(map(str, SMALL)), "resolution_m": 200, "dem": dem}
    links = write_links(folder / "l.csv", 100, SMALL)
    band = {"freq_ghz": 3.95, "bandwidth_mhz": 500, "sat_lon": 70, "sites": 1}
    siting = timed("siting", dict(first), keys | band | {"links": links})
    stations = write_stations(folder / "s.csv", 100, SMALL)
    ours = timed("licensing", dict(first), keys | {"stations": stations})
    tell("1,000,000 cells, siting with 100 links", siting)
    tell("1,000,000 cells, licensing with 100 stations", ours)
    report("Licensing over siting: time", ours.seconds / siting.seconds, most=1.25)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["decisions", "large", "map"])
    parser.add_argument("--baseline", type=Path, help=f"A checkout of {RELEASE}.")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if "decisions" in given.parts:
            decisions(folder, given.baseline or unpack_baseline(folder / "release", RELEASE))
        if "large" in given.parts:
            large(folder)
        if "map" in given.parts:
            eirp_map(folder)


if __name__ == "__main__":
    main()
