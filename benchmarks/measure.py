"""Timing and memory of whole processes, and the line that each benchmark prints."""

import os
import subprocess
import sys
import tarfile
import time
import venv
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

ZONECAST = (sys.executable, "-m", "zonecast")
PYCRAF = "pycraf==2.1.0"
BASELINE = "c9a7c33"  # the commit whose siting swept every transmitter to every cell


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float  # of the largest process
    output: str


def measure(*words: object, repeats: int = 1, checkout: Path | None = None) -> Cost:
    """The quickest of some runs of a command, with this Zonecast or that of another checkout."""
    settings = os.environ | ({"PYTHONPATH": str(checkout.resolve() / "core")} if checkout else {})
    # As in an installed copy, the first run leaves its bytecode for the others.
    settings.pop("PYTHONDONTWRITEBYTECODE", None)
    return min(_once([str(word) for word in words], settings) for _ in range(repeats))


def unpack_baseline(folder: Path, commit: str = BASELINE) -> Path:
    command = ["git", "-C", str(Path(__file__).parents[1]), "archive", commit, "core"]
    archive = subprocess.run(command, capture_output=True, check=False)
    if archive.returncode:
        raise SystemExit(f"This clone lacks commit {commit}. Give a checkout of it as --baseline.")
    with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def install_pycraf(scratch: Path) -> Path:
    venv.create(scratch / "peer", with_pip=True)
    python = scratch / "peer" / "bin" / "python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", PYCRAF], check=True)
    return python


def _once(words: list[str], settings: dict[str, str]) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen(
        words, env=settings, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        output = process.stdout.read().decode() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(words)} failed:\n{output}")
    peak_mb = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_mb, output)


def report(what: str, value: float, most: float | None = None, least: float | None = None) -> None:
    """Print a figure, beside its target if it has one."""
    line = f"{what:<66}{value:>12,.2f}"
    if most is not None:
        line += f"  (at most {most:g}: {'met' if value <= most else 'MISSED'})"
    if least is not None:
        line += f"  (at least {least:g}: {'met' if value >= least else 'MISSED'})"
    print(line, flush=True)
