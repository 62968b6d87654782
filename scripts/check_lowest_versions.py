"""Runs every example with each dependency at the lowest version that pyproject.toml allows.

    python scripts/check_lowest_versions.py

It builds an environment in a temporary folder with uv, and uses pip's package index.
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]
FORMATS = "gpkg,csv,tif,geojson,kmz,xlsx,map,report,pdf"
LIBRARY_CALLS = """
import zonecast
zonecast.web_map(zonecast.separation(lat=40, lon=-4)).get_root().render()
import zonecast.readers.terrain.transfer
"""


def install(folder: Path) -> Path:
    """Make the environment, and return its Python."""
    venv.create(folder, with_pip=True)
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", "uv"], check=True)
    asked = [str(python), "-m", "pip", "config", "get", "global.index-url"]
    configured = subprocess.run(asked, capture_output=True, text=True, check=False).stdout.strip()
    index = os.environ.get("PIP_INDEX_URL") or configured
    uv = [str(python), "-m", "uv", "pip", "install", "--python", str(python)]
    uv += ["--default-index", index] if index else []
    lowest = ["--resolution", "lowest-direct", "-r", str(ROOT / "pyproject.toml")]
    subprocess.run([*uv, *lowest], check=True)
    subprocess.run([*uv, "--no-deps", str(ROOT)], check=True)
    return python


def main() -> int:
    os.environ.pop("PYTHONPATH", None)
    with tempfile.TemporaryDirectory() as scratch:
        python = install(Path(scratch, "venv"))
        trials = {"the library": ["-c", LIBRARY_CALLS]}
        for study in sorted(ROOT.glob("data/*/study.toml")):
            name = study.parent.name
            trials[name] = ["-m", "zonecast", "run", str(study), "-o", name, "--formats", FORMATS]
        failed = 0
        for name, words in trials.items():
            done = subprocess.run(
                [python, *words], cwd=scratch, capture_output=True, text=True, check=False,
                env=os.environ | {"ZONECAST_TRACEBACK": "1", "ZONECAST_OFFLINE": "1"},
            )  # fmt: skip
            print(f"{name}: " + (f"FAILED\n{done.stderr[-1500:]}" if done.returncode else "ok"))
            sys.stdout.flush()
            failed += bool(done.returncode)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
