"""ITU's world maps of ΔN and N0, which come with P.452."""

import io
import zipfile
from pathlib import Path

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.schema.source import Source

_KEY = "refractivity_maps"
_SHAPE = (121, 241)
_RANGES = {"DN50.TXT": (1, 150), "N050.TXT": (200, 500)}
_LARGEST_BYTES = 4_000_000


def read_refractivity_maps(source: Source) -> tuple[Floats, Floats]:
    """ΔN and N0 from 90° N to 90° S and from 0° to 360° E, every 1.5°."""
    if source.path is None:
        raise InputError("must be a folder, a ZIP or a file.", _KEY, code="bad_value")
    try:
        if source.path.is_file() and zipfile.is_zipfile(source.path):
            with zipfile.ZipFile(source.path) as archive:
                inside = {Path(name).name.upper(): name for name in archive.namelist()}
                found = {
                    name: archive.open(inside[name]).read(_LARGEST_BYTES)
                    for name in _RANGES.keys() & inside
                }
        else:
            paths = source.files() if source.path.is_dir() else source.path.parent.iterdir()
            found = {p.name.upper(): p.read_bytes() for p in paths if p.name.upper() in _RANGES}
    except (OSError, zipfile.BadZipFile, RuntimeError) as error:
        raise InputError(
            f"{source.label} cannot be read: {error}", _KEY, code="unreadable"
        ) from None
    if lacking := sorted(_RANGES.keys() - found):
        raise InputError(
            f"there is no {' or '.join(lacking)} in or beside {source.label}.",
            _KEY,
            code="missing_file",
        )
    delta_n, n0 = (_grid(name, found[name]) for name in _RANGES)
    return delta_n, n0


def _grid(name: str, raw: bytes) -> Floats:
    low, high = _RANGES[name]
    try:
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        grid = np.loadtxt(io.StringIO(text.strip() or "0", newline=None))
    except ValueError:
        grid = np.empty(0)
    if grid.shape != _SHAPE or not np.all((grid >= low) & (grid <= high)):
        raise InputError(
            f"{name} must hold {_SHAPE[0]} rows of {_SHAPE[1]} numbers from {low} to {high}, "
            "as ITU publishes it.",
            _KEY,
            code="bad_layout",
        )
    return grid
