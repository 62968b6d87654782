"""Values that are possible, but more likely to be a mistake, in whichever study has the key."""

import math
import re
from typing import Any

from zonecast.base.notices import listing, warn
from zonecast.schema.keyset import Keys
from zonecast.schema.units import UNITS, Stated, split_unit

_SIGN = "is very high. Has it lost its minus sign, or is it in another bandwidth?"
_SEA = "is very high for a mast. It is measured from the ground, not from sea level."
_TALLEST_MAST_M = 400
_USUAL = {
    "power_dbw_hz": (-math.inf, -10, _SIGN),
    "power_dbw_4khz": (-math.inf, 25, _SIGN),
    "fs_psd_dbw_4khz": (-math.inf, 15, _SIGN),
    "pfd_dbw_m2_4khz": (-math.inf, -60, _SIGN),
    "noise_temp_k": (8, math.inf, "is very low. Is it a noise figure, or in dBK?"),
    "height_m": (-math.inf, _TALLEST_MAST_M, _SEA),
    "other_height_m": (-math.inf, _TALLEST_MAST_M, _SEA),
    "fs_height_m": (-math.inf, _TALLEST_MAST_M, _SEA),
}
_EMITTED = re.compile(r"((gso|leo|user|fs)_)?(power|psd|eirp|pfd)_db")


def warn_of_implausible_values(keys: Keys) -> None:
    """Warn of each value that is more likely to be a mistake."""
    for name, (low, high, caveat) in _USUAL.items():
        value = getattr(keys, name, None)
        if isinstance(value, float) and not low <= value <= high:
            warn("risk", "implausible_value", f"{name} = {value:g} {caveat}")
    if getattr(keys, "bandwidth_mhz", None) is None:
        _warn_of_spreading(keys)


def warn_of_tall_masts(heights_m: Any, rows: Any, label: str) -> None:
    """The same for a frame of a table's antenna heights, whose rows have these numbers."""
    tall = (heights_m > _TALLEST_MAST_M).any(axis=1).to_numpy()
    if tall.any():
        warn(
            "risk",
            "implausible_value",
            f"{label}: a height of {heights_m.max(axis=None):g} m {_SEA} "
            f"See row {listing(list(dict.fromkeys(rows[tall].tolist())))}.",
        )


def _warn_of_spreading(keys: Keys) -> None:
    """A level given in a wider bandwidth than its key's says little of a narrow carrier."""
    for name, value in keys:
        if isinstance(value, Stated) and _EMITTED.match(name):
            given, own = UNITS[value.unit], UNITS[split_unit(name)[1] or ""]
            if (given.ref_hz or 0) > (own.ref_hz or 0):
                remedy = (
                    "bandwidth_mhz" if hasattr(keys, "bandwidth_mhz") else f"it in {own.symbol}"
                )
                warn(
                    "risk",
                    "density_spread",
                    f"{name} is given in {given.symbol}, and is taken to fill that bandwidth "
                    "evenly. A narrower carrier has a higher power density; for one, give "
                    f"{remedy}.",
                )
