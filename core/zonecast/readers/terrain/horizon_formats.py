"""Horizons as other programs write them: STK's masks and Stellarium's landscapes."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.readers.text import read_text
from zonecast.schema.notation import parse_number
from zonecast.schema.source import Source

_MOST_BYTES = 20_000_000
_LANDSCAPE = "landscape.ini"
_STELLARIUM_MODE = re.compile(r"(?i)az(deg|rad|grad)_(alt|zd)(deg|rad|grad)")
_DEGREES_IN = {"deg": 1.0, "rad": 180 / math.pi, "grad": 0.9}


def as_table(source: Source) -> Source:
    """A source that the reader of tables can take: the same, unless another program wrote it."""
    path = source.path
    if path is None:
        return source
    if path.is_dir() and (path / _LANDSCAPE).is_file():
        path /= _LANDSCAPE
    if path.suffix.lower() == ".ini":
        points = _stellarium(path, source.label)
    elif _is_stk(path):
        points = _stk(read_text(path, source.label, _MOST_BYTES), source.label)
    else:
        return source
    frame = pd.DataFrame(points, columns=["azimuth_deg", "horizon_deg"])
    return replace(source, path=None, data=frame)


def _is_stk(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return b"stk.v." in file.read(200).replace(b"\0", b"").lower() or path.suffix == ".aem"
    except OSError:
        return False


def _stk(text: str, label: str) -> Floats:
    lines = list(enumerate(text.split("\n"), 1))
    marks = [n for n, line in lines if re.fullmatch(r"(?i)\s*(BEGIN|END)\s+AzElMaskData\s*", line)]
    if len(marks) != 2:
        problem = "it needs one block from BEGIN AzElMaskData to END AzElMaskData."
        raise InputError(problem, where=label, code="bad_layout")
    points = _pairs(lines[marks[0] : marks[1] - 1], label)
    stated = re.search(r"(?i)NumberOfPoints\s+(\d{1,9})", text)
    if stated and int(stated[1]) > len(points):
        problem = f"it states {stated[1]} points, and has {len(points)}. Is it cut short?"
        raise InputError(problem, where=label, code="bad_layout")
    return points


def _stellarium(path: Path, label: str) -> Floats:
    lines = (line.partition("=") for line in read_text(path, label, _MOST_BYTES).split("\n"))
    settings = {name.strip().lower(): value.strip().strip('"') for name, _, value in lines}
    name = Path(settings.get("polygonal_horizon_list", "")).name
    if not name or not path.with_name(name).is_file():
        problem = "its polygonal_horizon_list names no file beside it. A picture cannot be read."
        raise InputError(problem, where=label, code="missing_file")
    written = settings.get("polygonal_horizon_list_mode", "azDeg_altDeg")
    try:
        turn_deg = parse_number(settings.get("polygonal_angle_rotatez") or "0")
        if not (mode := _STELLARIUM_MODE.fullmatch(written.lower())):
            raise ValueError(f'"{written[:40]}" is not a mode such as azDeg_altDeg.')
    except ValueError as error:
        raise InputError(str(error), where=label, code="bad_value") from None
    text = read_text(path.with_name(name), name, _MOST_BYTES)
    azimuth, upward = _pairs(enumerate(text.split("\n"), 1), name).T
    upward_deg = upward * _DEGREES_IN[mode[3]]
    return np.column_stack(
        [
            # Rounded, so that the two ends of a full turn share an azimuth.
            np.round((azimuth * _DEGREES_IN[mode[1]] + turn_deg) % 360, 9),
            90 - upward_deg if mode[2] == "zd" else upward_deg,
        ]
    )


def _pairs(lines: Iterable[tuple[int, str]], label: str) -> Floats:
    points = []
    for number, line in lines:
        if not (words := re.split("[#;]", line)[0].split()):
            continue
        try:
            if len(words) != 2:
                raise ValueError("it needs an azimuth and an elevation.")
            points.append([parse_number(word, mark=".") for word in words])
        except ValueError as error:
            raise InputError(
                str(error), where=f"{label}, line {number}", code="bad_value"
            ) from None
    return floats(points).reshape(-1, 2)
