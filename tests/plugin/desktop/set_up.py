"""Steps in a profile with no engine."""

import json
import os
import shutil
from pathlib import Path
from unittest.mock import patch

import processing
from hands import CEBREROS, PATHS, buttons, message, notice, wait_for
from qgis.core import QgsProcessingException, QgsSettings
from qgis.utils import plugins
from zonecast_qgis import bundle, engine, install


def before_each_step():
    global dialog
    QgsSettings().remove(engine.SETTING)
    shutil.rmtree(install.home(), ignore_errors=True)
    plugins["zonecast_qgis"].unload()
    plugins["zonecast_qgis"].initGui()
    dialog = plugins["zonecast_qgis"].menu.dialog


def contour():
    return processing.run("zonecast:contour", CEBREROS | {"OUTPUT": "TEMPORARY_OUTPUT"})


def offer():
    return buttons(notice())["Set up"]


def step_nothing_is_installed_until_the_user_asks():
    assert offer()
    assert not install.home().exists()


def step_a_python_that_will_not_do_is_explained():
    dialog.start(installing=True, python="/bin/false")
    wait_for(lambda: not dialog.job)
    assert "Install Python 3.11 or later" in dialog.status.text()


def fake_python(name, pip="exit 1", **facts):
    """It answers the probe, and makes an environment whose Python runs `pip`."""
    usual = {"version": [3, 12], "platform": "linux-x86_64", "machine": "x86_64", "macos": ""}
    answer = json.dumps(usual | {"standard": True} | facts)
    (path := Path.cwd() / name).write_text(
        f"#!/bin/sh\ncase $2 in\n"
        f'venv) mkdir "$3/bin"; cp "$0" "$3/bin/python";;\n'
        f"pip) {pip};;\n"
        f"zonecast) echo zonecast {bundle.version()}; [ $3 = --version ] && exit\n"
        f"  echo ImportError: DLL load failed while importing _typeconv; exit 1;;\n"
        f"*) echo '{answer}';;\nesac\n"
    )
    path.chmod(0o755)
    return str(path)


def set_up_among(*pythons):
    with patch.object(install, "candidates", return_value=pythons):
        dialog.start(installing=True)
        wait_for(lambda: not dialog.job)
    assert engine.find() is None
    return dialog.status.text()


def step_each_python_is_tried_in_turn_and_its_fault_is_named():
    pythons = [
        str(Path.cwd() / "no such python"),
        fake_python("old", version=[3, 9]),
        fake_python("new", "echo ERROR: No matching distribution found for numba; exit 1"),
        fake_python("no runtime", "exit 0"),
    ]
    status, log = set_up_among(*pythons), dialog.log.toPlainText()
    assert "No suitable Python" in status and "network" not in status, status
    for words in ("cannot be started", "is Python 3.9", "numba is not built", "Visual C++"):
        assert words in log, log
    assert not list(install.home().iterdir())


def step_an_unsupported_platform_is_named_and_the_network_is_not_blamed():
    status = set_up_among(fake_python("mac", platform="macosx-10.13-universal2", macos="14.5"))
    assert "Intel Macs are not supported" in status and "network" not in status, status


def step_an_engine_that_starts_but_cannot_compute_is_not_ready():
    dialog.start(python=fake_python("broken"))
    wait_for(lambda: not dialog.job)
    assert "cannot compute: ImportError: DLL load failed" in dialog.status.text()
    assert engine.find() is None


def step_a_failed_download_says_what_to_do_and_leaves_nothing():
    with patch.dict(os.environ, PIP_NO_INDEX="1", PIP_FIND_LINKS=""):
        offer().click()
        wait_for(lambda: not dialog.job)
    assert "Check the network" in dialog.status.text(), dialog.status.text()
    assert not list(install.home().iterdir())
    assert engine.find() is None


def step_running_with_no_engine_offers_the_set_up_again():
    plugins["zonecast_qgis"].menu.desktop.clear()
    try:
        contour()
    except QgsProcessingException:
        wait_for(lambda: "not set up" in message())
    assert offer()


def one_click_gives_a_working_engine():
    offer().click()
    wait_for(lambda: not dialog.job, 1100)
    assert dialog.status.text().startswith("Ready"), dialog.log.toPlainText()
    assert install.home() in Path(engine.find().program).parents
    assert Path(contour()["REPORT"]).is_file()


def step_an_installed_engine_is_ready_once_it_has_computed():
    dialog.start(python=str(PATHS["engine"]))
    wait_for(lambda: not dialog.job, 600)
    assert dialog.status.text().startswith("Ready"), dialog.status.text()
    assert QgsSettings().value(engine.SETTING) == str(PATHS["engine"])
    dialog.close()
