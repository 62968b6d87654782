"""Show that every study file, example and stored result of an earlier release still works.

    python scripts/check_release.py COMMIT

The release runs its own study files and stores the results. Today's code then loads and draws
those, runs them again, runs the same files, and lists the numbers that have moved.
"""

import os
import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path

import pandas as pd

import zonecast

ROOT = Path(__file__).parents[1]
STORE = (
    "import sys, zonecast; zonecast.save(zonecast.run(sys.argv[1]), sys.argv[2], 'gpkg,csv,tif')"
)


def check(release: Path, study: Path) -> list[str]:
    stored, environment = release / "stored", os.environ | {"PYTHONPATH": str(release / "core")}
    subprocess.run([sys.executable, "-c", STORE, study, stored], env=environment, check=True)
    then, now = zonecast.load(stored), zonecast.run(study)
    assert set(then.tables) == {path.stem for path in stored.glob("*.csv")}
    assert len(then.rasters) == len(list(stored.glob("*.tif")))
    assert then.rasters.keys() <= now.rasters.keys()
    if then.layers:
        zonecast.web_map(stored)
    if any(run.given for run in then.runs):  # which the first release did not record
        again = zonecast.compare(now, zonecast.run(stored)).tables["changes"]
        assert again.empty, f"the stored result runs differently:\n{again}"
    later: dict[str, pd.DataFrame] = {f"layer {k}": v for k, v in now.layers.items()} | now.tables
    earlier = {f"layer {k}": v for k, v in then.layers.items()} | then.tables
    return [f"{name}: {how}" for name, old in earlier.items() if (how := moved(old, later[name]))]


def moved(old: pd.DataFrame, new: pd.DataFrame) -> str:
    assert set(old) <= set(new), f"columns are gone: {set(old) - set(new)}"
    if len(old) != len(new):
        return f"{len(old)} rows, now {len(new)}"
    numbers = old.select_dtypes("number").columns
    judged = [name for name in numbers if name.endswith(("_db", "_km", "_pct"))]
    changes = (old[judged].astype(float) - new[judged].astype(float)).abs().max()
    return ", ".join(f"{name} by {most:.3g}" for name, most in changes[changes > 0.05].items())


def main(commit: str) -> None:
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tempfile.TemporaryDirectory() as scratch, tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(release := Path(scratch), filter="data")
        for study in (
            *release.glob("data/*/*.toml"),
            *release.glob("tests/compatibility/*/*.toml"),
        ):
            changes = "".join(f"\n  {change}" for change in check(release, study))
            print(f"{study.relative_to(release)} works{changes}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
