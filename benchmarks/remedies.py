"""Remedies for 100 failing links, beside the screening that found them.

Run: python benchmarks/remedies.py
"""

import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import zonecast
from measure import measure, report

FAILING = 100
DEM = Path(__file__).parents[1] / "data" / "screening" / "jacksboro.tif"
STATION: dict[str, Any] = {
    "lat": 36.6, "lon": -84.215, "diameter_m": 11, "min_elevation_deg": 15, "freq_ghz": 8.2,
    "bandwidth_mhz": 300, "criterion": "-150 dBW/10 MHz at 20 %; -133 dBW/10 MHz at 0.005 %",
}  # fmt: skip
# The keys of each scene, how far its links lie in degrees, and how many more links pass.
SCENES = {
    "Over a DEM": ({"dem": str(DEM)}, 0.12, 0),
    "Among 2,000 that pass": ({"dem": str(DEM)}, 0.12, 2000),
    "Long paths, smooth Earth": ({}, 1.5, 0),
}

# It prints the least seconds of three runs without remedies and with them, after a first of each.
OURS = """
import ast, sys, time, zonecast
keys = ast.literal_eval(sys.argv[1])
def seconds(remedies):
    start = time.perf_counter()
    zonecast.screen(**keys, remedies=remedies)
    return time.perf_counter() - start
print(*(min([seconds(remedies) for _ in range(4)][1:]) for remedies in (False, True)))
"""


def links(keys: dict[str, Any], reach_deg: float, passing: int) -> pd.DataFrame:
    """Powers are set so that FAILING fail by 1 to 18 dB, where every remedy must be sought."""
    rng, count = np.random.default_rng(1), 2 * (FAILING + passing)
    lat, lon, far_lat, far_lon = rng.uniform(-reach_deg, reach_deg, (4, count))
    table = pd.DataFrame({
        "tx_lat": 36.6 + lat, "tx_lon": -84.215 + lon, "rx_lat": 36.6 + far_lat,
        "rx_lon": -84.215 + far_lon, "tx_height_m": 30, "rx_height_m": 30, "tx_gain_dbi": 38,
        "freq_ghz": rng.choice((8.1, 8.2, 8.3), count), "bandwidth_mhz": 28, "power_dbw": 0.0,
    })  # fmt: skip
    found = zonecast.screen(**STATION, **keys, links=table)
    margin_db = found.layers["links"]["margin_db"].to_numpy()
    kept = np.flatnonzero(margin_db < 35)[: FAILING + passing]  # others need too much power
    wanted_db = np.r_[rng.uniform(-18, -1, FAILING), rng.uniform(25, 60, passing)]
    return table.iloc[kept].assign(power_dbw=margin_db[kept] - wanted_db[: len(kept)])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for scene, (keys, reach_deg, passing) in SCENES.items():
            path = Path(folder, "links.csv")
            links(keys, reach_deg, passing).to_csv(path, index=False)
            study = STATION | keys | {"links": str(path)}
            cases = zonecast.screen(**study).tables["cases"]
            report(f"{scene}: links that fail", (cases["margin_db"] < 0).sum(), least=FAILING)
            output = measure(sys.executable, "-c", OURS, repr(study)).output
            alone, whole = map(float, output.split()[-2:])
            report(f"{scene}: seconds of the screening", alone)
            report(f"{scene}: with remedies, over the screening", whole / alone, most=10)


if __name__ == "__main__":
    main()
