"""Antenna patterns in the MSI Planet format."""

import re

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.radio.fixed import MeasuredCuts
from zonecast.readers.antennas.pattern_checks import check_forward
from zonecast.schema.notation import parse_number

_BLOCK = re.compile(r"(?im)^[ \t]*(HORIZONTAL|VERTICAL)[ \t]+(\d{1,6})[ \t]*$")
_GAIN = re.compile(
    r"(?i)GAIN(?:[ _]?[(\[]?(dB[id])[)\]]?|\b(?![_-]?[a-z]))[ :=]*(.*)"
)  # unit, figure


def is_msi(text: str) -> bool:
    """Whether the text is an MSI pattern."""
    return bool(_BLOCK.search(text))


def parse_msi(text: str, label: str, peak_dbi: float | None = None) -> MeasuredCuts:
    """Parse an MSI pattern. `peak_dbi` serves if the file has no GAIN."""
    blocks: dict[str, list[tuple[float, float]]] = {}
    promised: dict[str, int] = {}
    points = None
    for number, line in enumerate(text.split("\n"), 1):
        words = line.replace(",", ".").split()
        try:
            if block := _BLOCK.fullmatch(line):
                if (name := block[1].upper()) in blocks:
                    raise ValueError(
                        f"the file has a second {name} block. Keep one pattern in each file."
                    )
                points, promised[name] = blocks.setdefault(name, []), int(block[2])
            elif gain := _GAIN.fullmatch(" ".join(words)):
                peak_dbi = _gain_dbi(f"{gain[2]} {gain[1] or ''}".strip(), label)
            elif words and points is not None and not re.match(r"[^\W\d]|#", words[0]):
                if len(words) != 2:
                    raise ValueError("it needs an angle and a loss.")
                points.append((parse_number(words[0]), parse_number(words[1])))
        except ValueError as error:
            raise InputError(
                str(error), where=f"{label}, line {number}", code="bad_value"
            ) from None
    if peak_dbi is None:
        raise InputError("it has no GAIN line.", where=label, code="bad_layout")
    horizontal, vertical = (
        _cut(name, blocks.get(name, []), promised.get(name, 360), label)
        for name in ("HORIZONTAL", "VERTICAL")
    )
    return MeasuredCuts(peak_dbi, horizontal, vertical)


def _gain_dbi(text: str, label: str) -> float:
    if not re.search(r"(?i)db[id]$", text):
        warn(
            "risk",
            "gain_as_dbd",
            f"{label}: GAIN is not marked dBi, so it is read as dBd, as the format has it.",
        )
    gain_dbi = parse_number(text, "dbd") + 2.15
    if not -30 <= gain_dbi <= 100:
        raise ValueError(f"a gain of {gain_dbi:g} dBi is outside -30 to 100.")
    return gain_dbi


def _cut(
    name: str, points: list[tuple[float, float]], promised: int, label: str
) -> tuple[Floats, Floats]:
    # Some files close the circle with a line for 360°.
    if len(points) < 2 or len(points) - promised not in (0, 1):
        raise InputError(
            f"its {name} block has {len(points)} lines, but its heading says {promised}.",
            where=label,
            code="bad_layout",
        )
    angles, losses = np.array(points).T
    if losses.max() <= 0 < -losses.min():
        warn(
            "note",
            "relative_gains",
            f"{label}: the {name} values are negative, so they are read as relative gains.",
        )
        losses = -losses
    if losses.min() < -0.5:
        raise InputError(
            f"its {name} block must hold losses below the peak.", where=label, code="bad_value"
        )
    check_forward((angles, -losses), f"its {name} block", label, tilted=True)
    return angles % 360, losses
