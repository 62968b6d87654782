"""1,000 stations from `rows`, as whole processes that write GeoPackage and CSV.

They are set against one station, and against another version of Zonecast if its folder is given:

    git worktree add ../earlier COMMIT
    python benchmarks/contours.py ../earlier/core
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from measure import ZONECAST, Cost, measure, report
from zonecast.geo.zones import WorldZones, Zone

STUDY = (
    "contour", "--service", "fss", "--direction", "receive", "--freq-ghz", 3.9, "--diameter-m", 9,
    "--noise-temp-k", 90, "--sat-lon", 10, "--rain-zone", "K", "--formats", "gpkg,csv",
)  # fmt: skip


def run(stations: pd.DataFrame, version: Path | None = None) -> Cost:
    with tempfile.TemporaryDirectory() as scratch:
        stations.to_csv(rows := Path(scratch, "rows.csv"))
        chosen = ("env", f"PYTHONPATH={version.resolve()}") if version else ()
        return measure(*chosen, *ZONECAST, *STUDY, "--rows", rows, "-o", Path(scratch, "out"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", nargs="?", type=Path, help="the core folder of another version")
    parser.add_argument("--stations", type=int, default=1000)
    parser.add_argument("--repeats", type=int, default=5)
    asked = parser.parse_args()

    random, drawn = np.random.default_rng(0), 5 * asked.stations
    lat, lon = random.uniform(36, 60, drawn), random.uniform(-10, 30, drawn)
    on_land = WorldZones().at(lat, lon) < Zone.B
    stations = pd.DataFrame({"lat": lat[on_land], "lon": lon[on_land]}).rename_axis("name")
    stations = stations.head(asked.stations)
    cases = [(stations.head(1), None), (stations, None)]
    cases += [(stations, asked.earlier)] if asked.earlier else []
    # In turn, so that a busy spell slows them all alike.
    rounds = [[run(*case) for case in cases] for _ in range(asked.repeats)]
    one, many, *earlier = (min(costs) for costs in zip(*rounds, strict=True))
    report("One station, s", one.seconds)
    report(f"{len(stations):,} stations on land across Europe, s", many.seconds)
    report("Ratio", many.seconds / one.seconds)
    report("Peak memory of the largest process, MB", many.peak_mb, most=1000)
    for other in earlier:
        report("The same by the other version, s", other.seconds)
        ratios = [ours.seconds / theirs.seconds for _, ours, theirs in rounds]
        report("Ratio to the other version, median of the rounds", np.median(ratios))
        report("Ratio of the best CPU times", many.cpu_seconds / other.cpu_seconds)


if __name__ == "__main__":
    main()
