"""The real ZIP in a clean profile of a real QGIS, under a path with spaces and accents."""

import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pytest

from support import EXAMPLES, ROOT

HERE = Path(__file__).parent
# QGIS crashes if a virtual environment comes first on PATH.
SYSTEM_PATH = "/usr/bin:/bin"
# ZONECAST_QGIS is a folder with another QGIS's programs, as scripts/newer_qgis.sh makes.
PROGRAMS = os.pathsep.join(filter(None, [os.environ.get("ZONECAST_QGIS"), SYSTEM_PATH]))
OFFLINE = r"""
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
[qgis]
checkVersion=false
allowVersionCheck=false
[fonts]
downloadMissingFonts=false
[app]
plugin_installer\checkOnStart=false
[PythonPlugins]
processing=true
"""


def program(*names):
    for name in names:
        if found := shutil.which(name, path=PROGRAMS):
            return found
    pytest.skip(f"needs {names[-1]}: apt-get install qgis python3-qgis xvfb xauth")


class Outcome(NamedTuple):
    ok: bool
    results: dict
    log: str


class Profile:
    session = None

    def __init__(self, folder, archive):
        self.folder, self.archive = folder / "Perfil de José", archive
        self.settings = self.folder / "profiles/default/QGIS/QGIS3.ini"
        self.settings.parent.mkdir(parents=True)
        self.settings.write_text(OFFLINE)
        (self.folder / "runtime").mkdir(mode=0o700)
        (self.folder / "config").mkdir()
        # The plugin clears PYTHONPATH, and the engine must be that of this checkout.
        self.engine = folder / "python"
        words = shlex.join([f"PYTHONPATH={ROOT / 'core'}", sys.executable])
        self.engine.write_text(f'#!/bin/sh\nexec env {words} "$@"\n')
        self.engine.chmod(0o755)
        documents = f'XDG_DOCUMENTS_DIR="{folder}/Documents"\n'
        (self.folder / "config/user-dirs.dirs").write_text(documents)

    def install(self):
        with zipfile.ZipFile(self.archive) as archive:
            archive.extractall(self.folder / "profiles/default/python/plugins")
        self.settings.write_text(f"{OFFLINE}zonecast_qgis=true\n")
        return self

    def environment(self, **changes):
        """A value of None unsets."""
        values = {
            **{name: text for name, text in os.environ.items() if not name.startswith("PYTHON")},
            "PATH": SYSTEM_PATH,
            "LC_ALL": "C.UTF-8",
            "QT_QPA_PLATFORM": "offscreen",
            "QGIS_CUSTOM_CONFIG_PATH": self.folder,
            "XDG_RUNTIME_DIR": self.folder / "runtime",
            "XDG_CONFIG_HOME": self.folder / "config",
            "ZONECAST_ENGINE": self.engine,
            "ZONECAST_OFFLINE": 1,
            **changes,
        }
        return {name: str(value) for name, value in values.items() if value is not None}

    def process(self, *words, cwd=None, **changes):
        # Debian's qgis_process wrapper passes a flag that the program rejects.
        words = [program("qgis_process.bin", "qgis_process"), *words]
        environment = self.environment(**changes)
        return subprocess.run(
            words, env=environment, cwd=cwd, capture_output=True, encoding="utf-8", timeout=600
        )

    def run(self, algorithm, parameters, cwd=None, **changes):
        """In a QGIS that is kept for the next call. Values are text, as a command line's are."""
        self.session = self.session or subprocess.Popen(
            [program("python3"), HERE / "headless.py"],
            env=self.environment(),
            cwd=self.folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )
        texts = {
            n: [*map(str, v)] if isinstance(v, list) else str(v) for n, v in parameters.items()
        }
        request = {"algorithm": f"zonecast:{algorithm}", "parameters": texts}
        request |= {"cwd": str(cwd or self.folder), "environment": self.environment(**changes)}
        print(json.dumps(request), file=self.session.stdin, flush=True)
        return Outcome(**json.loads(self.session.stdout.readline()))

    def run_apart(self, algorithm, parameters, **options):
        """By `qgis_process` itself."""
        pairs = [
            f"{name}={item}"
            for name, value in parameters.items()
            for item in (value if isinstance(value, list) else [value])
        ]
        done = self.process("run", f"zonecast:{algorithm}", "--json", "--", *pairs, **options)
        results = {} if done.returncode else json.loads(done.stdout)["results"]
        return Outcome(not done.returncode, results, done.stderr + done.stdout)


class Desktop:
    """QGIS's main window on a small screen. It starts when needed, and again if it has died."""

    def __init__(self, profile, **changes):
        self.profile, self.changes, self.qgis = profile, changes, None
        self.request, self.reply = profile.folder / "request.json", profile.folder / "reply.json"
        self.log = profile.folder / "qgis.log"

    def take(self, script, step):
        """Take a step of a script in desktop/, and return its fault or None.

        A step may return another function, which is then taken after QGIS has been restarted.
        """
        if self.qgis is None or self.qgis.poll() is not None:
            self._start()
        self._send([script, step])
        while not self.reply.exists():  # the driver ends a step that hangs
            with suppress(subprocess.TimeoutExpired):
                status = self.qgis.wait(0.05)
                return f"QGIS ended with status {status}:\n{self._last_words()}"
        reply = json.loads(self.reply.read_text())
        if reply["fault"] or not reply["after_restart"]:
            return reply["fault"]
        self.quit()
        return self.take(script, reply["after_restart"])

    def quit(self):
        qgis, self.qgis = self.qgis, None
        if qgis is None or qgis.poll() is not None:
            return
        self._send(None)
        try:
            assert qgis.wait(300) == 0, self._last_words()
        finally:
            if qgis.poll() is None:
                os.killpg(qgis.pid, signal.SIGKILL)

    def _last_words(self):
        """Python's account of a crash, without the long one of the debugger that follows it."""
        return self.log.read_text(errors="replace").partition("Stacktrace")[0][-3000:]

    def _send(self, request):
        self.reply.unlink(missing_ok=True)
        (draft := self.request.with_suffix(".draft")).write_text(json.dumps(request))
        draft.replace(self.request)

    def _start(self):
        folder, scripts = self.profile.folder, HERE / "desktop"
        words = [program("xvfb-run"), "-a", "-s", "-screen 0 1366x768x24", program("qgis")]
        words += ["--nologo", "--noversioncheck", "--profiles-path", folder]
        words += ["--code", scripts / "driver.py"]
        paths = {"scripts": scripts, "zip": self.profile.archive, "request": self.request}
        paths |= {"reply": self.reply, "engine": self.profile.engine, "examples": EXAMPLES}
        paths |= {"tests": HERE.parent, "pytest": os.getpid()}
        paths["step_seconds"] = int(os.environ.get("ZONECAST_STEP_SECONDS", 900))
        environment = self.profile.environment(
            QT_QPA_PLATFORM="xcb", ZONECAST_TEST=json.dumps(paths, default=str), **self.changes
        )
        with self.log.open("w") as log:
            self.qgis = subprocess.Popen(
                words, env=environment, cwd=folder, stdout=log, stderr=log, process_group=0
            )


@pytest.fixture(scope="session")
def plugin_zip(tmp_path_factory):
    pytest.importorskip("build", reason="building the plugin needs the dev extra")
    archive = tmp_path_factory.mktemp("dist") / "zonecast_qgis.zip"
    subprocess.run([sys.executable, ROOT / "scripts/build_plugin.py", archive], check=True)
    return archive


@pytest.fixture(scope="session")
def new_profile(request, tmp_path_factory):
    program("qgis")
    archive = request.getfixturevalue("plugin_zip")
    return lambda: Profile(tmp_path_factory.mktemp("qgis"), archive)


@pytest.fixture(scope="session")
def qgis(new_profile):
    profile = new_profile().install()
    yield profile
    if profile.session:
        profile.session.communicate(timeout=30)


@pytest.fixture(scope="session")
def desktop(new_profile):
    yield (window := Desktop(new_profile()))
    window.quit()


@pytest.fixture(scope="session")
def desktop_without_engine(new_profile):
    yield (window := Desktop(new_profile(), ZONECAST_ENGINE=None))
    window.quit()
