"""The folder listing is the contents page, so it must stay regular."""

import ast

import pytest

from support import ROOT
from zonecast.studies import KINDS

PACKAGE, TESTS = ROOT / "core/zonecast", ROOT / "tests"


@pytest.mark.parametrize("kind", KINDS)
def test_every_study_has_the_same_skeleton(kind):
    files = {path.stem for path in (PACKAGE / "studies" / kind).glob("*.py")}
    assert {"keys", "run", "output"} <= files
    assert list((TESTS / "studies" / kind).glob("test_*.py"))


def test_every_folder_of_tests_mirrors_one_of_the_package():
    folders = {path.parent.relative_to(TESTS) for path in TESTS.rglob("test_*.py")}
    strays = {folder.parts[0] for folder in folders if not (PACKAGE / folder).is_dir()}
    assert strays == {"compatibility", "plugin"}


def test_every_error_that_is_raised_has_a_code():
    uncoded = [
        f"{path.name}:{call.lineno}"
        for path in PACKAGE.rglob("*.py")
        for call in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(call, ast.Call)
        and getattr(call.func, "id", "") in ("InputError", "OutputError", "ZonecastError")
        and "code" not in {keyword.arg for keyword in call.keywords}
    ]
    assert not uncoded


def test_every_module_says_what_it_holds():
    paths = [*PACKAGE.rglob("*.py"), *(ROOT / "plugin").rglob("*.py")]
    assert not [path for path in paths if not ast.get_docstring(ast.parse(path.read_bytes()))]
