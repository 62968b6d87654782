"""The plugin in QGIS's main window, under Xvfb. Each step of a script in desktop/ is one test.

ZONECAST_SCREENSHOTS is a folder for pictures.
"""

import os
import re
from pathlib import Path

import pytest

pytestmark = pytest.mark.thorough
SCRIPTS = ("panel", "cases", "revisiting", "tables", "jobs", "everyday")


def steps_of(*scripts):
    sources = {s: (Path(__file__).parent / f"desktop/{s}.py").read_text("utf-8") for s in scripts}
    return [
        pytest.param(script, f"step_{step}", id=f"{script}-{step}")
        for script, source in sources.items()
        for step in re.findall(r"^def step_(\w+)", source, re.MULTILINE)
    ]


@pytest.mark.parametrize(("script", "step"), steps_of(*SCRIPTS))
def test_step(desktop, script, step):
    if fault := desktop.take(script, step):
        pytest.fail(fault, pytrace=False)


# The other steps keep pip offline.
REAL = [("set_up", "one_click_gives_a_working_engine")] * ("ZONECAST_REAL_SETUP" in os.environ)


@pytest.mark.parametrize(("script", "step"), [*steps_of("set_up"), *REAL])
def test_step_without_an_engine(desktop_without_engine, script, step):
    if fault := desktop_without_engine.take(script, step):
        pytest.fail(fault, pytrace=False)
