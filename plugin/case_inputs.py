"""The form's values that gave a result, kept in its folder so that they move with it."""

from __future__ import annotations

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from .paths import rebased, relocated
from .results import Results

LAYERS = "layers as run"  # the folder of the input layers that were more than their files
_FILE = "form.json"


def store(results: Results, state: dict[str, Any]) -> None:
    """Keep a form's state beside the results that it gave."""
    stored = {"of": results.record["files"], "stored_in": str(results.folder), "form": state}
    with suppress(OSError):  # the record has the inputs too, though not as they were typed
        (results.folder / _FILE).write_text(json.dumps(stored, indent=1), "utf-8")


def recall(results: Results) -> dict[str, Any] | None:
    """The state of the form that gave these results, if a form did."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        stored = json.loads((results.folder / _FILE).read_bytes())
        if stored["of"] == results.record["files"]:
            return dict(rebased(stored["form"], stored["stored_in"], str(results.folder)))
    return None


def carry(results: Results, copy: Path) -> None:
    """Tell a copy of the folder where it is, so that it finds its inputs after any later move."""
    old, record = results.folder, copy / "run.json"
    if state := recall(results):
        store(Results(copy), relocated(state, old, copy))
    if saved_in := results.record.get("folder"):
        written = record.stat()
        today = relocated(rebased(results.record, saved_in, str(old)), old, copy)
        record.write_text(json.dumps(today, indent=1, ensure_ascii=False) + "\n", "utf-8")
        os.utime(record, (written.st_atime, written.st_mtime))  # which dates the result
