"""The user's own pfd mask."""

import re
from numbers import Real

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.radio.density import KHZ, Density
from zonecast.radio.masks import Limit, ramp
from zonecast.readers.tables.table import read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

_LEVELS = ("pfd_dbw_m2_mhz", "pfd_dbw_m2_40khz", "pfd_dbw_m2_4khz", "pfd_dbw_m2")
_LOWEST, _HIGHEST = -300, -20
_COLUMNS = (
    column(
        "arrival_deg", required=True, minimum=0, maximum=90,
        aliases=("angle", "angle of arrival", "arrival angle", "elevation", "delta"),
    ),
    *(
        column(name, minimum=_LOWEST, maximum=_HIGHEST, aliases=("limit", "pfd limit", "mask"))
        for name in _LEVELS
    ),
)  # fmt: skip
_STEP_DEG = 1e-6


def read_limit(mask: str | Source, ref_bandwidth_khz: float | None = None) -> Limit:
    """Read a user's pfd mask.

    One level, two (up to 5° and from 25°), or a table. Bare levels are per MHz by default.
    """
    levels = mask.data if isinstance(mask, Source) else re.findall(r"[-−][\d.]+", mask)
    if isinstance(mask, str):
        levels = [float(level.replace("−", "-")) for level in levels]
    elif not (isinstance(levels, list | tuple) and all(isinstance(v, Real) for v in levels)):
        return _from_table(mask, ref_bandwidth_khz)
    if len(levels) not in (1, 2) or not all(_LOWEST <= v <= _HIGHEST for v in levels):
        raise InputError(
            f"give two levels from {_LOWEST} to {_HIGHEST} dBW/m², such as [-126, -116].",
            "mask",
            code="bad_value",
        )
    return ramp(float(levels[0]), float(levels[-1]), ref_bandwidth_khz or 1000.0)


def _from_table(source: Source, ref_bandwidth_khz: float | None) -> Limit:
    table = read_table(source, _COLUMNS, unheaded=("arrival_deg", "pfd_dbw_m2"))
    frame = table.whole()
    names = [name for name in _LEVELS if name in frame]
    if len(names) != 1 or frame[names[0]].isna().any():
        raise InputError(
            "it needs one column of levels, such as pfd_dbw_m2_mhz or pfd_dbw_m2_4khz, "
            "with no blanks.",
            where=source.label,
            code="missing_column",
        )
    if names[0] == "pfd_dbw_m2":
        if not ref_bandwidth_khz:
            warn(
                "risk",
                "mask_per_mhz",
                f"{source.label} names no bandwidth, so its levels are taken as per MHz.",
            )
        khz, levels = ref_bandwidth_khz or 1000.0, frame[names[0]].to_numpy()
    else:
        stated = Density(*table.stated(names[0]))
        khz = ref_bandwidth_khz or float(np.min(stated.ref_hz)) / KHZ
        levels = stated.within(khz * KHZ)
    frame = frame.assign(level=levels).sort_values("arrival_deg", kind="stable")
    # Two rows at one angle are a step.
    angles = frame["arrival_deg"] + _STEP_DEG * frame.groupby("arrival_deg").cumcount()
    return Limit(tuple(angles.tolist()), tuple(frame["level"].tolist()), khz)
