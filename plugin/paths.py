"""Stored paths, after the folder that they were stored in has moved. This file needs no QGIS."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

_LAYER_MARK = "|layername="


def rebased(value: Any, old: str | None, new: str) -> Any:
    """A value with each path in it as it lies from `new`, if that is how it lay from `old`.

    A path stays if there is nothing at the new place, as for a file that did not move.
    """

    def today(path: Path) -> Path:
        with suppress(OSError, ValueError):  # on Windows, it may be on another drive
            if (moved := Path(os.path.normpath(Path(new) / os.path.relpath(path, old)))).exists():
                return moved
        return path

    return _with_paths(value, today) if old and new and old != new else value


def relocated(value: Any, old: Path, new: Path) -> Any:
    """A value with each path in it that is inside `old` at the same place inside `new`."""
    return _with_paths(value, lambda p: new / p.relative_to(old) if p.is_relative_to(old) else p)


def _with_paths(value: Any, change: Callable[[Path], Path]) -> Any:
    if isinstance(value, dict):
        return {_with_paths(k, change): _with_paths(item, change) for k, item in value.items()}
    if isinstance(value, list):
        return [_with_paths(item, change) for item in value]
    if isinstance(value, str) and Path(value).is_absolute():
        name, mark, layer = value.partition(_LAYER_MARK)
        if (changed := change(Path(name))) != Path(name):
            return f"{changed}{mark}{layer}"
    return value


def unused_folder(parent: Path, title: str) -> Path:
    """A folder that is named after a title, and does not exist yet."""
    stem = " ".join(re.sub(r"[^\w,()°+-]+", " ", title).split())[:80].strip() or "Results"
    folders = (parent / (f"{stem} {n}" if n > 1 else stem) for n in count(1))
    return next(folder for folder in folders if not folder.exists())
