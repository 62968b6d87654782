"""Builds the QGIS plugin's ZIP: plugin/, metadata.txt, the manual, the studies and the engine."""

import argparse
import configparser
import json
import subprocess
import sys
import tempfile
import zipfile
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = "zonecast_qgis"
_MANUAL = (".md", ".png", ".jpg")
# The engine's modules that the plugin runs too.
SHARED = [
    ROOT / "core/zonecast" / name for name in ("writers/qgis_styles.py", "schema/conditions.py")
]


def describe_studies() -> str:
    """From this checkout, whichever Zonecast is installed."""
    code = "from zonecast.cli.describe import describe; describe()"
    return subprocess.check_output([sys.executable, "-c", code], cwd=ROOT / "core", text=True)


def build_wheel(folder: Path) -> Path:
    words = [sys.executable, "-m", "build", "--wheel", "--outdir", str(folder), str(ROOT)]
    words += ["--no-isolation"] if find_spec("hatchling") else []
    built = subprocess.run(words, capture_output=True, text=True, cwd=folder, check=False)
    if built.returncode:
        sys.exit(f"The engine's wheel could not be built.\n{built.stdout}{built.stderr}")
    return next(folder.glob("*.whl"))


def build(target: Path) -> None:
    studies = describe_studies()
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", "utf-8")
    if metadata["general"]["version"] != (version := json.loads(studies)["version"]):
        sys.exit(f"metadata.txt must say version={version}, as the engine does.")

    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        own = [path for path in (ROOT / "plugin").rglob("*") if path.suffix in (".py", ".svg")]
        files = {path.relative_to(ROOT / "plugin").as_posix(): path for path in own}
        others = [ROOT / "metadata.txt", ROOT / "LICENSE", *SHARED, build_wheel(Path(scratch))]
        files |= {path.name: path for path in others}
        manual = (path for path in (ROOT / "docs").rglob("*") if path.suffix in _MANUAL)
        files |= {path.relative_to(ROOT).as_posix(): path for path in manual}
        draft = Path(scratch) / target.name
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for name, path in sorted(files.items()):
                archive.write(path, f"{PACKAGE}/{name}")
            archive.writestr(f"{PACKAGE}/studies.json", studies)
        draft.replace(target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("zip", nargs="?", type=Path, default=ROOT / "dist" / f"{PACKAGE}.zip")
    target = parser.parse_args().zip.absolute()
    build(target)
    print(f"Wrote {target}")
