"""Antenna patterns in the NSMA format (WG16.99.050), as dish makers publish them."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import counted, inform, warn
from zonecast.readers.antennas.pattern_checks import Cut, check_forward
from zonecast.schema.notation import parse_number

_SIGN = re.compile(r"(?im)^[ \t\"]*(PATCUT|GUNITS|REVNUM)[ \t]*:")
_FIELD = re.compile(r"([A-Za-z][A-Za-z0-9]{2,7})\s*:\s*[,;]?\s*(.*)")
_ABOVE_ISOTROPIC_DB = {"DBI": 0.0, "DBD": 2.15}
_OVER_PEAK_DB = 1.0


class Nsma(NamedTuple):
    cuts: list[Cut]  # the co-polar ones, in dBi
    band_ghz: tuple[float, float] | None


@dataclass
class _Block:
    fields: dict[str, str]  # the latest value of each, as the cut's first point comes
    points: list[tuple[float, float]] = field(default_factory=list)

    @property
    def co_polar(self) -> bool:
        polarisation = self.fields.get("POLARI", "")
        parts = polarisation if polarisation in ("HV", "VH") else polarisation.split("/")
        return len({part.strip() for part in parts}) == 1


def is_nsma(text: str) -> bool:
    """Whether the text is an NSMA pattern."""
    return bool(_SIGN.search(text))


def parse_nsma(text: str, label: str, peak_dbi: float | None = None) -> Nsma:
    """Parse an NSMA pattern. `peak_dbi` serves if the file gives no gain."""
    fields, blocks = _blocks(text, label)
    promised = blocks[-1].fields.get("NUPOIN", "") if blocks else ""
    # NUPOIN alone is no test, since some programs miscount.
    if "ENDFIL" not in fields and promised.isdecimal() and len(blocks[-1].points) < int(promised):
        raise InputError(
            "the file is cut short. Its last cut lacks points, and there is no ENDFIL line.",
            where=label,
            code="cut_short",
        )
    if not (blocks := [block for block in blocks if block.co_polar and len(block.points) > 1]):
        raise InputError(
            "it has no co-polar cut, such as H/H or V/V.", where=label, code="bad_layout"
        )
    try:
        cuts = [_cut(block, label, peak_dbi) for block in blocks]
        edges = [
            parse_number(fields[n], "mhz") / 1000 for n in ("LOWFRQ", "HGHFRQ") if fields.get(n)
        ]
    except InputError:
        raise
    except ValueError as error:
        raise InputError(str(error), where=label, code="bad_value") from None
    inform(
        "readings", f"{label}: NSMA pattern, the highest of {counted(len(cuts), 'co-polar cut')}."
    )
    return Nsma(cuts, (min(edges), max(edges)) if len(edges) == 2 else None)


def _blocks(text: str, label: str) -> tuple[dict[str, str], list[_Block]]:
    fields: dict[str, str] = {}
    blocks: list[_Block] = []
    in_points = False
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("!")[0].replace('"', "").strip(" \t,;\x1a")
        where = f"{label}, line {number}"
        if found := _FIELD.fullmatch(line):
            if "ENDFIL" in fields:
                raise InputError(
                    "the file has a second antenna. Keep one pattern in each file.",
                    where=where,
                    code="ambiguous",
                )
            fields[found[1].upper()], in_points = found[2].strip().upper(), False
        elif line and "PATCUT" in fields and "ENDFIL" not in fields:
            if not in_points:
                blocks.append(_Block(dict(fields)))
            try:
                # A third number is the phase.
                angle, level = map(parse_number, re.split(r"\s*[,;]\s*|\s+", line)[:2])
            except ValueError:
                raise InputError(
                    "it needs an angle and a level.", where=where, code="bad_layout"
                ) from None
            blocks[-1].points.append((angle, level))
            in_points = True
    return fields, blocks


def _cut(block: _Block, label: str, peak_dbi: float | None) -> Cut:
    fields, (angles, levels) = block.fields, np.array(block.points).T
    if not fields.get("GUNITS"):
        warn(
            "risk",
            "no_gain_unit",
            f"{label} has no GUNITS, so its gain is read as dBi, and its points as dB from that.",
        )
    peak_unit, _, unit = (fields.get("GUNITS") or "DBI/DBR").replace(" ", "").partition("/")
    unit = unit or ("DBR" if levels.max() <= _OVER_PEAK_DB else peak_unit)
    if peak_unit not in _ABOVE_ISOTROPIC_DB or unit not in ("DBR", *_ABOVE_ISOTROPIC_DB):
        raise ValueError(f"GUNITS is {fields['GUNITS']}. Only DBI, DBD and DBR are read.")
    if np.abs(angles).max() > 360:
        raise ValueError(f"an angle of {np.abs(angles).max():g}° is more than a turn.")
    if stated := next(filter(None, map(fields.get, ("MDGAIN", "HGGAIN", "LWGAIN"))), None):
        own_dbi = parse_number(stated.partition(",")[0], peak_unit.lower())
        peak_dbi = own_dbi + _ABOVE_ISOTROPIC_DB[peak_unit]
    if unit != "DBR":
        gains = levels + _ABOVE_ISOTROPIC_DB[unit]
    elif peak_dbi is None:
        raise ValueError("it has no MDGAIN line.")
    elif levels.max() > _OVER_PEAK_DB:
        raise ValueError(
            f"GUNITS makes its points relative to the peak, but they reach +{levels.max():g} dB."
        )
    else:
        gains = peak_dbi + np.minimum(levels, 0)
    if not -30 <= gains.max() <= 100:
        raise ValueError(f"a gain of {gains.max():g} dBi is outside -30 to 100.")
    upright = fields["PATCUT"] in ("EL", "V")
    if stated and peak_dbi is not None and not upright and abs(gains.max() - peak_dbi) > 10:
        raise ValueError(f"its gain is {peak_dbi:g} dBi, but a cut peaks at {gains.max():g} dBi.")
    check_forward((angles, gains), f"its {fields['PATCUT']} cut", label, tilted=upright)
    return angles, gains
