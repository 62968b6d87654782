"""Measured antenna patterns."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import inform, warn
from zonecast.radio.dishes import MeasuredAntenna
from zonecast.radio.fixed import Measured, MeasuredCuts
from zonecast.readers.antennas.msi import is_msi, parse_msi
from zonecast.readers.antennas.nsma import is_nsma, parse_nsma
from zonecast.readers.antennas.pattern_checks import Cut, check_degrees, check_forward, envelope
from zonecast.readers.tables.table import read_table
from zonecast.readers.text import read_text
from zonecast.schema.declaration import column
from zonecast.schema.named_columns import named_columns
from zonecast.schema.source import Source

MAX_PATTERN_BYTES = 20_000_000

_COLUMNS = (
    column(
        "off_axis_deg", required=True, minimum=-180, maximum=360,
        aliases=("angle", "off axis angle", "phi", "theta", "azimuth"),
    ),
    column(
        "gain_dbi", minimum=-150, maximum=100,
        aliases=(
            "relative gain", "normalized gain", "normalised gain", "relative level", "level",
            "gain relative to peak", "co pol", "co polar", "co polar gain", "co pol gain",
        ),
    ),
    column("attenuation_db", minimum=0, maximum=150, aliases=("loss", "discrimination")),
)  # fmt: skip
_FORMS = "A pattern is an NSMA or MSI file, or a table of angle and gain_dbi or attenuation_db."
_NOT_TEXT = (".xlsx", ".xlsm", ".xls", ".ods", ".gpkg")
_RIPPLE_DB = 3.0  # a relative pattern may pass 0 dB by so much, if it is plainly a dish's
_DISH_DEPTH_DB = 25.0
_FAR_DB = 10.0  # between a pattern's peak and its antenna's gain


def read_measured(source: Source, peak_dbi: float | None = None, assumed: bool = False) -> Measured:
    """A pattern for fixed antennas of about `peak_dbi`, which serves if the file has no peak.

    A gain that was `assumed`, and not given by the user, is no test of the file.
    """
    measured = _read(source, peak_dbi, None)
    if peak_dbi is not None and not assumed:
        _check_peak(measured, peak_dbi, source.label)
    return measured


def read_pattern_table(
    source: Source, peak_dbi: float | None = None, freq_ghz: float | None = None
) -> MeasuredAntenna:
    """An earth station's pattern, the same all round its axis: the highest side of any cut."""
    antenna = _read(source, peak_dbi, freq_ghz)
    if isinstance(antenna, MeasuredCuts):
        cuts = (antenna.horizontal, antenna.vertical)
        antenna = MeasuredAntenna(*envelope((at, antenna.peak_dbi - loss) for at, loss in cuts))
    if peak_dbi is not None:
        _check_peak(antenna, peak_dbi, source.label)
    return antenna


def _read(source: Source, peak_dbi: float | None, freq_ghz: float | None) -> Measured:
    if source.path and source.path.suffix.lower() not in _NOT_TEXT:
        with _naming_the_forms():
            text = read_text(source.path, source.label, MAX_PATTERN_BYTES)
        nsma, msi = is_nsma(text), is_msi(text) or source.path.suffix.lower() in (".msi", ".pln")
        if nsma or msi:
            named_columns().done(source.key)
        if nsma:
            cuts, band_ghz = parse_nsma(text, source.label, peak_dbi)
            if freq_ghz and band_ghz and not band_ghz[0] <= freq_ghz <= band_ghz[1]:
                warn(
                    "risk",
                    "pattern_other_band",
                    f"{source.label} is for {band_ghz[0]:g} to {band_ghz[1]:g} GHz, and is used "
                    f"as it is at {freq_ghz:g} GHz.",
                )
            return _all_round(cuts, source.label, peak_dbi)
        if msi:
            return parse_msi(text, source.label, peak_dbi)
    return _all_round([_table_cut(source, peak_dbi)], source.label, peak_dbi)


@contextmanager
def _naming_the_forms() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(
            f"{error.problem} {_FORMS}", error.key, error.where, code=error.code
        ) from None


def _table_cut(source: Source, peak_dbi: float | None) -> Cut:
    label = source.label
    with _naming_the_forms():
        table = read_table(source, _COLUMNS, unheaded=("off_axis_deg", "gain_dbi"))
    frame = table.whole()
    if "gain_dbi" not in frame and "attenuation_db" not in frame:
        raise InputError(
            f"it needs a column gain_dbi or attenuation_db, and has {table.found}. Name that "
            'column in the key columns, by heading or number, as in "gain_dbi=2".',
            where=label,
            code="missing_column",
        )
    gains = (frame["gain_dbi"] if "gain_dbi" in frame else -frame["attenuation_db"]).to_numpy()
    if len(blank := np.flatnonzero(np.isnan(gains))):
        raise InputError("the cell is blank.", "gain_dbi", table.where(blank[0]), code="missing")
    if len(gains) < 2:
        raise InputError(
            "it needs two rows or more, each with a gain.", where=label, code="too_few"
        )
    angles = frame["off_axis_deg"].to_numpy()
    check_degrees(angles, label)
    check_forward((angles, gains), "the pattern", label)
    if gains.max() == 1 and 0 <= gains.min() < 0.1 and (len(gains) > 2 or peak_dbi):
        raise InputError(
            "its values run from 0 to 1, so they seem to be ratios. Give decibels.",
            where=label,
            code="implausible",
        )
    if gains.max() <= (_RIPPLE_DB if np.ptp(gains) > _DISH_DEPTH_DB else 0):
        if peak_dbi is None:
            raise InputError(
                f"missing: the gains in {label} are relative to it.", "gain_dbi", code="missing"
            )
        inform("readings", f"{label}: gains relative to the antenna's peak.")
        gains = np.minimum(gains, 0) + peak_dbi
    return angles, gains


def _all_round(cuts: list[Cut], label: str, peak_dbi: float | None) -> MeasuredAntenna:
    angles, highest = envelope(cuts)
    if angles[0] > 0:
        if peak_dbi is None:
            raise InputError(f"missing: {label} does not start at 0°.", "gain_dbi", code="missing")
        angles, highest = np.append(0.0, angles), np.append(peak_dbi, highest)
    if angles[-1] < 180:
        warn(
            "note",
            "pattern_ends_early",
            f"{label} ends at {angles[-1]:g}°; its last gain is held out to 180°.",
        )
    return MeasuredAntenna(angles, highest)


def _check_peak(measured: Measured, peak_dbi: float, label: str) -> None:
    if abs(measured.peak_dbi - peak_dbi) > _FAR_DB:
        raise InputError(
            f"the pattern peaks at {measured.peak_dbi:.1f} dBi, but the antenna's gain is "
            f"{peak_dbi:.1f} dBi. Is the pattern for another antenna or another band? Gains that "
            "are relative to the peak must be 0 dB on the axis.",
            where=label,
            code="implausible",
        )
