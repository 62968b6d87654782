"""Redraws a second while a station is dragged in QGIS's main window. It needs QGIS and xvfb.

The baseline is the same engine asked in a loop, with no QGIS. The steps are in
tests/plugin/desktop/dragging.py, beside the hands that they share with the tests.
"""

import json
import runpy
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import ZONECAST, report

ROOT = Path(__file__).parents[1]


def engine_alone(requests: list[str]) -> float:
    """Answers a second, after the first."""
    with subprocess.Popen(
        [*ZONECAST, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as engine:
        times = []
        for request in requests:
            print(request, file=engine.stdin, flush=True)
            if not engine.stdout or json.loads(engine.stdout.readline())["event"] != "answer":
                raise SystemExit(f"The engine refused {request}")
            times.append(time.perf_counter())
    return (len(times) - 1) / (times[-1] - times[0])


def main() -> None:
    sys.path.insert(0, str(ROOT / "tests"))
    harness = runpy.run_path(str(ROOT / "tests/plugin/conftest.py"))
    with tempfile.TemporaryDirectory() as scratch:
        archive = Path(scratch) / "zonecast_qgis.zip"
        build = [sys.executable, str(ROOT / "scripts/build_plugin.py"), str(archive)]
        subprocess.run(build, check=True, capture_output=True)
        profile = harness["Profile"](Path(scratch), archive)
        desktop = harness["Desktop"](profile)
        fault = desktop.take("dragging", "step_drag_across_europe")
        desktop.quit()
        if fault:
            raise SystemExit(fault)
        drags = json.loads((profile.folder / "dragging.json").read_bytes())
    for name, drag in drags.items():
        places = ({"lat": lat, "lon": lon} for lat, lon in drag["places"])
        alone = engine_alone(
            [json.dumps({"ask": "sketch", "values": drag["values"] | place}) for place in places]
        )
        report(f"{name}: redraws a second in QGIS {drag['qgis']}", drag["rate"], least=10)
        report("  as a share of the engine's own rate", drag["rate"] / alone)
        report("  longest pause of the window, ms", 1000 * drag["pause_s"])


if __name__ == "__main__":
    main()
