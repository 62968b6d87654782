"""A mask on an earth station's e.i.r.p. density, against the angle from its axis."""

from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.radio.density import Density
from zonecast.readers.tables.table import read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

_COLUMNS = (
    column(
        "off_axis_deg", required=True, above=0, maximum=180,
        aliases=("angle", "off axis angle", "theta", "phi"),
    ),
    column(
        "eirp_dbw_hz", required=True, minimum=-150, maximum=60,
        aliases=("eirp density", "limit", "mask"),
    ),
)  # fmt: skip
_STEP_DEG = 1e-6


class OffAxisMask(NamedTuple):
    off_axis_deg: Floats
    eirp_dbw_hz: Floats

    def at(self, off_axis_deg: Numbers) -> Floats:
        """Straight against the angle's logarithm, as 29 − 25 lg φ is. NaN beyond its ends."""
        angles = np.log10(np.maximum(off_axis_deg, _STEP_DEG)), np.log10(self.off_axis_deg)
        return floats(np.interp(*angles, self.eirp_dbw_hz, np.nan, np.nan))


def read_off_axis_mask(source: Source, carrier_hz: float) -> OffAxisMask:
    """Read a mask on the off-axis e.i.r.p. density."""
    table = read_table(source, _COLUMNS)
    frame = table.whole()
    if frame["off_axis_deg"].nunique() < 2:
        raise InputError(
            "it needs at least two angles.", "off_axis_mask", source.label, code="too_few"
        )
    frame = frame.assign(level=Density(*table.stated("eirp_dbw_hz"), carrier_hz).per_hz)
    frame = frame.sort_values("off_axis_deg", kind="stable")
    # Two rows at one angle are a step.
    angles = frame["off_axis_deg"] + _STEP_DEG * frame.groupby("off_axis_deg").cumcount()
    return OffAxisMask(floats(angles), floats(frame["level"]))
