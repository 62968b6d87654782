"""Run by `qgis --code`: installs the ZIP as a user would, takes the scripts' steps, and quits."""

import faulthandler
import importlib
import json
import os
import re
import sys
import traceback
from pathlib import Path

import pyplugin_installer
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface


def refuse_dialog():
    """Nobody is there to answer one."""
    if dialog := QApplication.activeModalWidget():
        title = dialog.windowTitle()
        dialog.close()
        raise AssertionError(f"a dialog waited for an answer: {title}")


def take_steps():
    paths, faults, uncaught = json.loads(os.environ["ZONECAST_TEST"]), {}, []
    sys.excepthook = lambda *error: uncaught.append("".join(traceback.format_exception(*error)))
    watch = QTimer()
    watch.timeout.connect(refuse_dialog)
    watch.start(1000)
    sys.dont_write_bytecode = True
    sys.path.insert(0, paths["scripts"])
    try:
        iface.mainWindow().setGeometry(0, 0, 1440, 900)
        pyplugin_installer.instance().installFromZipFile(paths["zip"])
        scripts = [vars(importlib.import_module(name)) for name in paths["names"]]
        for name, step in [item for script in scripts for item in script.items()]:
            if name.startswith("step_") and re.search(os.environ.get("ZONECAST_STEPS", ""), name):
                faulthandler.dump_traceback_later(paths["step_seconds"], exit=True, file=2)
                try:
                    step()
                except Exception:  # noqa: BLE001
                    sys.excepthook(*sys.exc_info())
                faults[name.removeprefix("step_")] = "\n".join(uncaught) or None
                uncaught.clear()
                Path(paths["report"]).write_text(json.dumps(faults))
                QgsProject.instance().clear()
    except Exception:  # noqa: BLE001
        traceback.print_exc()
        os._exit(1)
    # QGIS 3.40 can crash in its own code as it quits, if an idle thread of its tasks is left.
    tasks = QgsApplication.taskManager()
    QTest.qWait(300)
    if hasattr(tasks, "threadPool"):
        tasks.threadPool().waitForDone(10_000)
    iface.actionExit().trigger()


QTimer.singleShot(0, take_steps)
