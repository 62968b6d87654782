"""Installs the bundled engine into a private virtual environment in the QGIS profile."""

from __future__ import annotations

import json
import re
import shutil
import sys
import tempfile
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from qgis.core import QgsApplication

from . import bundle, child, engine, pythons
from .errors import SetupError

_NEEDS = (
    "Install Python 3.11 or later (on Debian and Ubuntu, the package python3-venv too), or "
    "choose one with “Set up with another Python”."
)
# Without a wheel, pip would try to compile these for minutes and then fail obscurely.
_COMPILED = (
    "contourpy", "llvmlite", "matplotlib", "numba", "numpy", "pandas", "pillow", "pydantic-core",
    "pyogrio", "pyproj", "python-calamine", "rasterio", "scipy", "shapely",
)  # fmt: skip
_NO_WHEEL = re.compile(rf"No matching distribution found for ({'|'.join(_COMPILED)})\b")
_NO_NETWORK = re.compile(r"Retrying \(|ConnectionError|ProxyError|SSLError|timed out")
_MOST_REASONS = 3

Say = Callable[[str], object]
IsCancelled = Callable[[], bool]


class _WillNotDo(Exception):
    """A fault of one Python, which the next may not have."""


class _Unsupported(_WillNotDo):
    pass


def home() -> Path:
    return Path(QgsApplication.qgisSettingsDirPath()) / "zonecast"


def candidates() -> list[str]:
    registry = import_module("winreg") if sys.platform == "win32" else None
    prefix = Path(QgsApplication.prefixPath())
    return pythons.candidates(pythons.Machine(sys.platform, child.environment(), prefix, registry))


def install(python: str | None, say: Say, cancelled: IsCancelled) -> str:
    """Install the engine in an environment of its own.

    Return the new environment's Python. An earlier environment is removed only on success.
    """
    wheel = bundle.wheel()
    if wheel is None:
        raise SetupError("This copy of the plugin has no engine in it. Install its ZIP again.")
    faults: dict[str, _WillNotDo] = {}
    for base in [python] if python else candidates():
        try:
            _probe(base, cancelled)
            return _install_from(base, wheel, say, cancelled)
        except OSError as error:
            faults[base] = _WillNotDo(f"it cannot be started ({error.strerror})")
        except _WillNotDo as fault:
            faults[base] = fault
        say(f"{base} will not do: {faults[base]}.")
    if faults and all(isinstance(fault, _Unsupported) for fault in faults.values()):
        raise SetupError(f"{next(iter(faults.values()))}.")
    telling = sorted(faults, key=lambda base: not isinstance(faults[base], _Unsupported))
    reasons = [f"{base}: {faults[base]}." for base in telling[:_MOST_REASONS]]
    raise SetupError(" ".join(["No suitable Python was found.", *reasons, _NEEDS]))


def _probe(python: str, cancelled: IsCancelled) -> None:
    said: list[str] = []
    child.run([python, "-c", pythons.PROBE], said.append, cancelled)
    answer = next((line for line in said if line.startswith('{"')), None)
    if answer is None:
        raise _WillNotDo(said[-1].rstrip(".") if said else "it does not answer as Python does")
    if reason := pythons.unsupported(json.loads(answer)):
        raise _Unsupported(reason)
    if reason := pythons.unsuited(json.loads(answer)):
        raise _WillNotDo(reason)


def _install_from(base: str, wheel: Path, say: Say, cancelled: IsCancelled) -> str:
    try:
        home().mkdir(parents=True, exist_ok=True)
        folder = Path(tempfile.mkdtemp(prefix="engine-", dir=home()))
    except OSError as error:
        raise SetupError(f"{home()} cannot be written to: {error.strerror}.") from None
    try:
        made = _build(base, folder, wheel, say, cancelled)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    child.stop_all()  # the panel's engines, which on Windows would hold the earlier files
    for earlier in set(home().glob("engine-*")) - {folder}:
        shutil.rmtree(earlier, ignore_errors=True)
    return made


def _build(base: str, folder: Path, wheel: Path, say: Say, cancelled: IsCancelled) -> str:
    say(f"Making a private environment from {base} in {folder}")
    if child.run([base, "-m", "venv", str(folder)], say, cancelled):
        raise _WillNotDo("it could not make a virtual environment")
    python = str(folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python"))
    _pip_install(python, wheel, say, cancelled)
    say("Trying the engine on a short path")
    if fault := engine.trial_problem(engine.Engine(python, "the set-up"), cancelled):
        raise _WillNotDo(fault.replace(python, "its engine").rstrip("."))
    return python


def _pip_install(python: str, wheel: Path, say: Say, cancelled: IsCancelled) -> None:
    said: list[str] = []

    def hear(line: str) -> None:
        said.append(line)
        say(line)

    options = ["--prefer-binary", f"--only-binary={','.join(_COMPILED)}", "--no-input"]
    options += ["--disable-pip-version-check", "--no-user"]
    if not child.run([python, "-m", "pip", "install", *options, str(wheel)], hear, cancelled):
        return
    log = "\n".join(said)
    if not _NO_NETWORK.search(log):
        if missing := _NO_WHEEL.search(log):
            raise _WillNotDo(f"{missing[1]} is not built for that version of Python on this system")
        if "ResolutionImpossible" in log:
            raise _WillNotDo("the engine's libraries are not all built for it")
    raise SetupError(
        "pip could not install the engine; its last lines say why. Check the network and the "
        "free disk space, and try again. Behind a proxy, set it in QGIS's options or in "
        f"HTTPS_PROXY. With no network, install {wheel} into any Python 3.11 or later, and choose "
        "that with “Use an installed engine”."
    )
