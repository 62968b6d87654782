"""The plugin in QGIS's main window, under Xvfb. The steps themselves are in desktop/.

ZONECAST_STEPS, a pattern, picks some of them. ZONECAST_SCREENSHOTS is a folder for pictures.
"""

import os
import re
from pathlib import Path

import pytest


def take_steps(profile, subtests, *scripts, **changes):
    faults = profile.desktop(*scripts, **changes)
    for script in scripts:
        source = (Path(__file__).parent / "desktop" / f"{script}.py").read_text("utf-8")
        for step in re.findall(r"^def step_(\w+)", source, re.MULTILINE):
            if re.search(os.environ.get("ZONECAST_STEPS", ""), step):
                with subtests.test(step):
                    if fault := faults.pop(step):
                        pytest.fail(fault, pytrace=False)
    assert not any(faults.values()), faults


@pytest.mark.thorough
def test_the_panel(new_profile, subtests):
    take_steps(new_profile(), subtests, "panel")


@pytest.mark.thorough
def test_set_up_dialogs_and_whole_jobs(new_profile, subtests):
    """The set-up always fails first, with pip offline. ZONECAST_REAL_SETUP lets it download."""
    take_steps(new_profile(), subtests, "set_up", "jobs", "everyday", ZONECAST_ENGINE=None)
