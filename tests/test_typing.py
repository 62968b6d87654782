"""What an editor and a type checker see."""

import subprocess
import sys

import pytest

import zonecast
from support import ROOT
from zonecast.studies import KINDS

PROGRAM = """
import zonecast
good: zonecast.Result = zonecast.contour(lat="40 27 N", lon=-4.4, arc_lon=[-30, 20], dem="a.tif")
zonecast.contour(lat=40, lon=-4, frq_ghz=8.4)
zonecast.contuor(lat=40)
zonecast.load("out").save(1)
"""


def test_every_study_is_public():
    assert set(KINDS) < set(zonecast.__all__)


@pytest.mark.thorough
def test_a_type_checker_catches_a_misspelt_key_before_the_run(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "program.py").write_text(PROGRAM)
    words = [sys.executable, "-m", "mypy", tmp_path / "program.py"]
    said = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    errors = [line for line in said.splitlines() if "program.py" in line and "error" in line]
    assert [error.split(":")[1] for error in errors] == ["4", "5", "6"], said
    assert '"frq_ghz"' in errors[0]
