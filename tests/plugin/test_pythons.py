"""The search for a Python, on made-up computers."""

import json
import runpy
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest

from support import ROOT

pythons = SimpleNamespace(**runpy.run_path(str(ROOT / "plugin/pythons.py")))
WINDOWS = {"version": [3, 12], "platform": "win-amd64", "machine": "AMD64", "macos": ""}
MAC = {"platform": "macosx-10.13-universal2", "machine": "arm64", "macos": "14.5"}


class Registry:
    """As much of winreg as the search uses, over nested dicts."""

    HKEY_CURRENT_USER, HKEY_LOCAL_MACHINE = "user", "machine"

    def __init__(self, **hives):
        self.hives = {name: {"Software": {"Python": tree}} for name, tree in hives.items()}

    def OpenKey(self, hive, path):
        key = self.hives
        for name in (hive, *path.split("\\")):
            key = self.QueryValueEx(key, name)[0]
        return nullcontext(key)

    def QueryValueEx(self, key, name):
        if name not in key:
            raise FileNotFoundError(name)
        return key[name], 1

    def QueryInfoKey(self, key):
        return len(key), 0, 0

    def EnumKey(self, key, index):
        return list(key)[index]


def found(root, files, platform="win32", path=(), registry=None):
    for name in files:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).touch()
    environ = {"LOCALAPPDATA": str(root / "Local"), "PROGRAMFILES": str(root / "Program Files")}
    environ["PATH"] = (";" if platform == "win32" else ":").join(str(root / p) for p in path)
    machine = pythons.Machine(platform, environ, root / "OSGeo4W/apps/qgis-ltr", registry, root)
    return [Path(each).relative_to(root).as_posix() for each in pythons.candidates(machine)]


def test_windows_pythons_are_found_with_no_path_the_newest_usual_build_first(tmp_path):
    folders = [
        "Local/Python/pythoncore-3.14-64",
        "Local/Programs/Python/Python313",
        "Program Files/Python311",
        "Local/Programs/Python/Python39",
        "Local/Python/pythoncore-3.14t-64",
        "Local/Programs/Python/Python313-arm64",
        "Local/Programs/Python/Python312-32",
        "OSGeo4W/apps/Python312",
    ]
    files = [f"{folder}/python.exe" for folder in folders]
    assert found(tmp_path, sorted(files)) == files


def test_the_registry_adds_the_others_once_and_its_broken_entries_do_no_harm(tmp_path):
    files = ["Program Files/Python313/python.exe", "Tools/py312/python.exe", "conda/python.exe"]
    core = {
        "3.13": {"InstallPath": {"ExecutablePath": str(tmp_path / files[0])}},
        "3.12": {"InstallPath": {"": str(tmp_path / "Tools/py312")}},
        "3.11": {"InstallPath": {"": str(tmp_path / "uninstalled")}},
        "3.10": {},
        "3.9": {"InstallPath": {}},
    }
    conda = {"Anaconda": {"InstallPath": {"ExecutablePath": str(tmp_path / files[2])}}}
    registry = Registry(user={"PyLauncher": {}, "PythonCore": core}, machine={"Continuum": conda})
    assert found(tmp_path, files, registry=registry) == files
    assert found(tmp_path, [], registry=Registry()) == files[:1]


def test_the_launcher_on_path_comes_before_qgis_s_own_python(tmp_path):
    files = ["Windows/py.exe", "OSGeo4W/apps/Python312/python.exe", "Windows/pyw.exe"]
    assert found(tmp_path, files, path=["Windows", "no such folder"]) == files[:2]


def test_a_mac_s_frameworks_and_homebrew_are_searched(tmp_path):
    files = [
        "usr/bin/python3",
        "opt/homebrew/bin/python3.13",
        "Library/Frameworks/Python.framework/Versions/3.12/bin/python3",
        "opt/homebrew/bin/python3.13-config",
    ]
    assert found(tmp_path, files, "darwin", ["usr/bin"]) == files[:3]


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ({"platform": "win-arm64"}, "Windows on ARM"),
        ({"platform": "win32"}, "32-bit"),
        (MAC | {"machine": "x86_64"}, "Intel Macs"),
        (MAC | {"macos": "13.6.1"}, "macOS 13.6.1 is not supported"),
    ],
)
def test_an_unsupported_platform_is_named(facts, words):
    assert words in pythons.unsupported(WINDOWS | facts)


@pytest.mark.parametrize("facts", [{}, {"machine": "ARM64"}, MAC, MAC | {"macos": "26.0"}])
def test_x64_windows_even_when_emulated_and_apple_silicon_are_supported(facts):
    assert pythons.unsupported(WINDOWS | facts) is None


def test_the_python_that_runs_these_tests_suits_and_an_older_one_does_not():
    facts = json.loads(subprocess.check_output([sys.executable, "-c", pythons.PROBE]))
    assert pythons.unsupported(facts) is None
    assert pythons.unsuited(facts) is None
    assert pythons.unsuited(facts | {"version": [3, 10]}) == "it is Python 3.10"
    assert "standard build" in pythons.unsuited(facts | {"standard": False})
