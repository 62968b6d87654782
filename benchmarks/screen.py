"""`screen` on 10,000 sectors, beside as many links at the same places, over real terrain.

Run: python benchmarks/screen.py
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from measure import measure, report

COUNT = 10_000
DEM = Path(__file__).parents[1] / "data" / "screening" / "jacksboro.tif"

# It prints the seconds of a run, after one on a few rows has loaded the code.
OURS = """
import sys, time, zonecast
dem, key, few, table = sys.argv[1:]
station = dict(
    lat=36.6, lon=-84.215, dem=dem, diameter_m=11, min_elevation_deg=5, freq_ghz=8.2,
    bandwidth_mhz=300, criterion="-150 dBW/10 MHz at 20 %; -133 dBW/10 MHz at 0.005 %",
)
zonecast.screen(**station, **{key: few})
start = time.perf_counter()
zonecast.screen(**station, **{key: table})
print(time.perf_counter() - start)
"""


def tables() -> dict[str, pd.DataFrame]:
    """Each stands alone, at one of 31 heights, on one of three channels."""
    rng = np.random.default_rng(1)
    lat, lon, far_lat, far_lon = rng.uniform((36.46, -84.4) * 2, (36.72, -84.09) * 2, (COUNT, 4)).T
    height_m = rng.integers(10, 41, COUNT)
    channels = {"freq_ghz": rng.choice((8.1, 8.2, 8.3), COUNT), "bandwidth_mhz": 100}
    links = {"tx_lat": lat, "tx_lon": lon, "rx_lat": far_lat, "rx_lon": far_lon}
    radios = {"tx_height_m": height_m, "rx_height_m": 30, "tx_gain_dbi": 38, "power_dbw": 0}
    sectors = {"lat": lat, "lon": lon, "height_m": height_m, "preset": "macro7", "activity_pct": 38}
    return {
        "links": pd.DataFrame(links | radios | channels),
        "base_stations": pd.DataFrame(sectors | channels).assign(
            azimuth_deg=rng.uniform(0, 360, COUNT)
        ),
    }


def main() -> None:
    inside, whole = {}, {}
    with tempfile.TemporaryDirectory() as folder:
        for key, table in tables().items():
            few, path = Path(folder, "few.csv"), Path(folder, f"{key}.csv")
            table.head(60).to_csv(few, index=False)
            table.to_csv(path, index=False)
            cost = measure(sys.executable, "-c", OURS, DEM, key, few, path, repeats=2)
            inside[key], whole[key] = float(cost.output.split()[-1]), cost.seconds
            report(f"{COUNT:,} {key}: seconds", inside[key])
    report("Sectors over links: time", inside["base_stations"] / inside["links"], most=3)
    report("Sectors over links: whole process", whole["base_stations"] / whole["links"], most=3)


if __name__ == "__main__":
    main()
