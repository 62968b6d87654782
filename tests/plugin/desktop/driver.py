"""Run by `qgis --code`: installs the ZIP as a user would, and takes each step that is asked."""

import faulthandler
import importlib
import json
import os
import sys
import traceback
from pathlib import Path

import pyplugin_installer
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface, plugins

PATHS = json.loads(os.environ["ZONECAST_TEST"])
uncaught = []


def refuse_dialog():
    """Nobody is there to answer one."""
    if dialog := QApplication.activeModalWidget():
        title = dialog.windowTitle()
        dialog.close()
        raise AssertionError(f"a dialog waited for an answer: {title}")


def next_request():
    """None when it is time to quit."""
    request = Path(PATHS["request"])
    while not request.exists():
        if not Path(f"/proc/{PATHS['pytest']}").exists():
            return None
        QTest.qWait(20)
    asked = json.loads(request.read_text())
    request.unlink()
    return asked


def take(name, step):
    faulthandler.dump_traceback_later(PATHS["step_seconds"], exit=True, file=2)
    following = None
    try:
        script = importlib.import_module(name)
        if "before_each_step" in vars(script):
            script.before_each_step()
        following = getattr(script, step)()
    except Exception:  # noqa: BLE001
        sys.excepthook(*sys.exc_info())
        log = plugins["zonecast_qgis"].menu.panel.runner.log
        uncaught.append(log.toPlainText() * log.isVisible())
    QgsProject.instance().clear()
    faulthandler.cancel_dump_traceback_later()
    reply = {
        "fault": "\n".join(uncaught) or None,
        "after_restart": following and following.__name__,
    }
    uncaught.clear()
    (draft := Path(PATHS["reply"]).with_suffix(".draft")).write_text(json.dumps(reply))
    draft.replace(PATHS["reply"])


def take_steps():
    sys.excepthook = lambda *error: uncaught.append("".join(traceback.format_exception(*error)))
    watch = QTimer()
    watch.timeout.connect(refuse_dialog)
    watch.start(1000)
    faulthandler.enable(file=2)
    sys.dont_write_bytecode = True
    sys.path.insert(0, PATHS["scripts"])
    try:
        iface.mainWindow().setGeometry(0, 0, 1366, 705)  # less a title bar and a task bar
        if "zonecast_qgis" not in plugins:
            pyplugin_installer.instance().installFromZipFile(PATHS["zip"])
        while request := next_request():
            take(*request)
    except Exception:  # noqa: BLE001
        traceback.print_exc()
        os._exit(1)
    # QGIS 3.40 can crash in its own code as it quits, if an idle thread of its tasks is left.
    tasks = QgsApplication.taskManager()
    while tasks.countActiveTasks():
        QTest.qWait(20)
    if hasattr(tasks, "threadPool"):
        tasks.threadPool().waitForDone(10_000)
    QgsProject.instance().setDirty(False)
    iface.actionExit().trigger()


QTimer.singleShot(0, take_steps)
