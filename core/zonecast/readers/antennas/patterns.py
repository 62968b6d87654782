"""Measured antenna patterns."""

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.radio.dishes import MeasuredAntenna
from zonecast.radio.fixed import Measured
from zonecast.readers.antennas.msi import is_msi, parse_msi
from zonecast.readers.tables.table import read_table
from zonecast.readers.text import read_text
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

MAX_PATTERN_BYTES = 20_000_000

_COLUMNS = (
    column(
        "off_axis_deg", required=True, minimum=-180, maximum=360,
        aliases=("angle", "off axis angle", "phi", "theta", "azimuth"),
    ),
    column("gain_dbi", minimum=-150, maximum=100, aliases=("relative gain",)),
    column("attenuation_db", minimum=0, maximum=150, aliases=("loss", "discrimination")),
)  # fmt: skip


def read_measured(source: Source, peak_dbi: float | None = None) -> Measured:
    """An MSI file or a table. `peak_dbi` serves only if the file does not give its own peak."""
    if source.path and source.path.suffix.lower() not in (".xlsx", ".xlsm"):
        text = read_text(source.path, source.label, MAX_PATTERN_BYTES)
        if is_msi(text) or source.path.suffix.lower() in (".msi", ".pln"):
            return parse_msi(text, source.label, peak_dbi)
    return _from_table(source, peak_dbi)


def read_pattern_table(source: Source, peak_dbi: float | None = None) -> MeasuredAntenna:
    """Gain in dBi, or below the peak, against angle. Of two sides, the higher is kept."""
    antenna = _from_table(source, peak_dbi)
    if peak_dbi is not None and abs(antenna.peak_dbi - peak_dbi) > 0.5:
        warn(f"{source.label} peaks at {antenna.peak_dbi:.1f} dBi. That is used, and not gain_dbi.")
    return antenna


def _from_table(source: Source, peak_dbi: float | None) -> MeasuredAntenna:
    frame = read_table(source, _COLUMNS, unheaded=("off_axis_deg", "gain_dbi")).whole()
    if "gain_dbi" not in frame and "attenuation_db" not in frame:
        raise InputError("it needs a column gain_dbi or attenuation_db.", where=source.label)
    gains = (frame["gain_dbi"] if "gain_dbi" in frame else -frame["attenuation_db"]).to_numpy()
    if np.isnan(gains).any() or len(gains) < 2:
        raise InputError("it needs two rows or more, each with a gain.", where=source.label)
    if gains.max() <= 0:
        if peak_dbi is None:
            raise InputError(
                f"missing: the gains in {source.label} are relative to it.", "gain_dbi"
            )
        gains = gains + peak_dbi

    signed = 180 - (180 - frame["off_axis_deg"].to_numpy()) % 360
    angles = np.unique(np.abs(signed))
    highest = np.full(len(angles), -np.inf)
    np.maximum.at(highest, np.searchsorted(angles, np.abs(signed)), gains)
    for side in (side for side in (signed >= 0, signed <= 0) if side.sum() > 1):
        order = np.argsort(np.abs(signed[side]), kind="stable")
        along = np.interp(angles, np.abs(signed[side])[order], gains[side][order], -np.inf, -np.inf)
        highest = np.maximum(highest, along)

    if angles[0] > 0:
        if peak_dbi is None:
            raise InputError(f"missing: {source.label} does not start at 0°.", "gain_dbi")
        angles, highest = np.append(0.0, angles), np.append(peak_dbi, highest)
    if angles[-1] < 180:
        warn(f"{source.label} ends at {angles[-1]:g}°; its last gain is held out to 180°.")
    return MeasuredAntenna(angles, highest)
