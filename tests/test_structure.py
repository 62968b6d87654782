"""The folder listing is the contents page, so it must stay regular."""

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
