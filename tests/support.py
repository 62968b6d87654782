"""What several test modules need."""

import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from zonecast.base.errors import ZonecastError

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "data"


def command(*words, **options):
    """Run the command line as a process of its own."""
    words = [sys.executable, "-m", "zonecast", *map(str, words)]
    return subprocess.run(words, capture_output=True, encoding="utf-8", check=False, **options)


def warned(result, code, *mentions):
    """Whether a notice has this code, and mentions these names and figures."""
    return any(
        notice.code == code and all(each in notice for each in mentions)
        for notice in result.warnings
    )


@contextmanager
def refused(code, *mentions, key=None):
    """The block must raise an error of this code and key that mentions these figures."""
    with pytest.raises(ZonecastError) as caught:
        yield caught
    assert caught.value.code == code, caught.value
    assert key is None or caught.value.key == key, caught.value
    assert all(each in str(caught.value) for each in mentions), caught.value
