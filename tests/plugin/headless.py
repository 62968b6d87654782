"""Run by QGIS's own Python: does what `qgis_process run` does, for each line of standard input.

One QGIS then serves many tests.
"""

import json
import os
import sys
from pathlib import Path
from unittest.mock import patch

from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback


class Log(QgsProcessingFeedback):
    text = ""

    def note(self, message, *_):
        self.text += f"{message}\n"

    pushInfo = pushWarning = reportError = note


def run(algorithm, parameters, cwd, environment):
    os.chdir(cwd)
    log, context = Log(), QgsProcessingContext()
    algorithm = QgsApplication.processingRegistry().algorithmById(algorithm)
    with patch.dict(os.environ, environment, clear=True):
        ok, fault = algorithm.checkParameterValues(parameters, context)
        results, ok = algorithm.run(parameters, context, log) if ok else ({}, False)
    return {"ok": ok, "results": results, "log": fault + log.text}


application = QgsApplication([], False)
application.initQgis()
sys.path.append(str(Path(application.qgisSettingsDirPath()) / "python/plugins"))
plugin = __import__("zonecast_qgis").classFactory(None)
plugin.initProcessing()
for line in sys.stdin:
    print(json.dumps(run(**json.loads(line))), flush=True)
os._exit(0)
