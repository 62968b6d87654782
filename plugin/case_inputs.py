"""The form's values that gave a result, kept in its folder so that they move with it."""

from __future__ import annotations

import hashlib
import json
import os
import shutil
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


def own_copy(value: Any, layers: Path) -> Any:
    """A value that names another result's copy of a layer gets a copy of its own in `layers`."""
    if not isinstance(value, str) or (path := Path(value)).parent.parent.name != LAYERS:
        return value
    if not path.is_file() or path.parent.parent.resolve() == layers.parent.resolve():
        return value
    copy = layers / path.name
    while copy.exists():
        copy = copy.with_stem(f"{copy.stem}_")
    layers.mkdir(parents=True, exist_ok=True)
    return str(shutil.copyfile(path, copy))


def changed_files(results: Results) -> list[str]:
    """The names of the input files that are no longer as the run read them."""
    record, written = results.record, (results.folder / "run.json").stat().st_mtime
    files = rebased(record.get("input_files", {}), record.get("folder"), str(results.folder))
    # A result holds its study file's keys itself.
    read = {Path(name): digest for name, digest in files.items() if not name.endswith(".toml")}
    return [path.name for path, digest in read.items() if _has_changed(path, digest, written)]


def _has_changed(path: Path, digest: str | None, since: float) -> bool:
    with suppress(OSError):  # edits to an open GeoPackage wait in this file
        log = Path(f"{path}-wal").stat()
        if log.st_size and log.st_mtime > since:
            return True
    try:
        if digest is None:  # it was too large to check
            return path.stat().st_mtime > since
        found = hashlib.sha256()
        with path.open("rb") as file:
            while block := file.read(2**20):
                found.update(block)
    except OSError:
        return True
    return found.hexdigest() != digest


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
