"""Where this computer's Pythons are, and which of them the engine's libraries are built for."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

# It runs in any Python, however old, and fails in one that could not make an environment.
PROBE = (
    "import json, platform, sys, sysconfig, ctypes, ensurepip, sqlite3, ssl, venv; "
    "print(json.dumps({'version': sys.version_info[:2], 'platform': sysconfig.get_platform(), "
    "'machine': platform.machine(), 'macos': platform.mac_ver()[0], "
    "'standard': platform.python_implementation() == 'CPython' "
    "and not sysconfig.get_config_var('Py_GIL_DISABLED')}))"
)
_OLDEST = (3, 11)
_OLDEST_MACOS = 14
_ODD_BUILD = re.compile(r"(\d-32|-arm64|\dt)\b", re.IGNORECASE)
_MAC_PLACES = (
    "Library/Frameworks/Python.framework/Versions/3.*/bin/python3",
    "opt/homebrew/bin/python3*",
    "usr/local/bin/python3*",
    "opt/local/bin/python3*",
)


class Machine(NamedTuple):
    platform: str  # as sys.platform
    environ: Mapping[str, str]
    qgis: Path  # its prefix, such as C:\OSGeo4W\apps\qgis
    registry: Any = None  # winreg
    root: Path = Path("/")


def candidates(machine: Machine) -> list[str]:
    """Each Python once, the likeliest to suit first."""
    windows = machine.platform == "win32"
    installed = [*_registered(machine.registry), *_in_folders(machine)] if windows else []
    if machine.platform == "darwin":
        installed = [path for pattern in _MAC_PLACES for path in machine.root.glob(pattern)]
    installed.sort(key=_rank)
    # QGIS's own comes last, because its next upgrade takes it from under the engine.
    own = sorted(machine.qgis.parent.glob("Python3*/python.exe"), key=_rank) if windows else []
    found = [*installed, *_on_path(machine)] if windows else [*_on_path(machine), *installed]
    unique: dict[Path, str] = {}
    for path in (*found, *own):
        with suppress(OSError):
            if _is_python(path) and path.is_file():
                unique.setdefault(path.resolve(), str(path))
    return list(unique.values())


def _is_python(path: Path) -> bool:
    return bool(re.fullmatch(r"py(thon(3(\.\d+)?)?)?(\.exe)?", path.name, re.IGNORECASE))


def _rank(path: Path) -> tuple[bool, int]:
    """The usual build first, and then the newest."""
    text = "/".join(path.parts[-3:])
    minors = re.findall(r"(?<![\d.])3\.?(\d{1,2})(?!\d)", _ODD_BUILD.sub(_digit, text))
    return bool(_ODD_BUILD.search(text)), -int(minors[-1] if minors else 0)


def _digit(match: re.Match[str]) -> str:
    return match[0][0] if match[0][0].isdigit() else ""


def _on_path(machine: Machine) -> Iterator[Path]:
    folders = machine.environ.get("PATH", "").split(";" if machine.platform == "win32" else ":")
    for folder in filter(None, folders):
        with suppress(OSError):
            yield from sorted(Path(folder).glob("py*"), key=_rank)


def _in_folders(machine: Machine) -> Iterator[Path]:
    """QGIS starts with a short PATH, so look where Windows's installers put Python."""
    places = {
        "LOCALAPPDATA": ("Programs/Python/Python3*", "Python/pythoncore-3*"),
        "PROGRAMFILES": ("Python3*",),
    }
    for variable, patterns in places.items():
        for pattern in patterns if machine.environ.get(variable) else ():
            yield from Path(machine.environ[variable]).glob(f"{pattern}/python.exe")


def _registered(registry: Any) -> Iterator[Path]:
    """As PEP 514 lists them: Software\\Python\\COMPANY\\TAG\\InstallPath."""
    for hive in (registry.HKEY_CURRENT_USER, registry.HKEY_LOCAL_MACHINE) if registry else ():
        for company in _subkeys(registry, hive, r"Software\Python"):
            for tag in _subkeys(registry, hive, company):
                with suppress(OSError), registry.OpenKey(hive, rf"{tag}\InstallPath") as key:
                    try:
                        yield Path(str(registry.QueryValueEx(key, "ExecutablePath")[0]))
                    except OSError:
                        yield Path(str(registry.QueryValueEx(key, "")[0])) / "python.exe"


def _subkeys(registry: Any, hive: Any, path: str) -> list[str]:
    with suppress(OSError), registry.OpenKey(hive, path) as key:
        count = registry.QueryInfoKey(key)[0]
        return [rf"{path}\{registry.EnumKey(key, index)}" for index in range(count)]
    return []


def unsupported(facts: Mapping[str, Any]) -> str | None:
    """Why no wheels exist for the platform of the Python that gave these answers to PROBE."""
    platform, macos = facts["platform"], facts["macos"].partition(".")[0]
    if platform == "win-arm64":
        return "Python for Windows on ARM is not supported; install the x64 build of Python"
    if platform == "win32" or platform.endswith(("i386", "i686", "armv7l")):
        return "32-bit Python is not supported; install the 64-bit build"
    if macos and facts["machine"] != "arm64":
        return "Intel Macs are not supported, nor is an Intel build of Python on Apple silicon"
    if macos and int(macos) < _OLDEST_MACOS:
        return f"macOS {facts['macos']} is not supported; the engine needs macOS {_OLDEST_MACOS}"
    return None


def unsuited(facts: Mapping[str, Any]) -> str | None:
    """Why this Python will not do, though another on the same platform might."""
    if tuple(facts["version"]) < _OLDEST:
        return "it is Python {}.{}".format(*facts["version"])
    return None if facts["standard"] else "it is not the standard build of CPython"
