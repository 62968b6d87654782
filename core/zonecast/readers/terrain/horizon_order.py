"""The rows of a horizon in clockwise order, with each vertical edge the right way round."""

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn


def clockwise_from_north(frame: pd.DataFrame, key: str, label: str) -> pd.DataFrame:
    """Sort rows of azimuth and elevation, which follow the skyline either way from any azimuth.

    Rows that share an azimuth are a vertical edge. The last of them is its clockwise side.
    """
    if _runs_anticlockwise(frame, label):
        frame = frame[::-1]
    written_deg = frame["azimuth_deg"].to_numpy(float)
    azimuth_deg = _wrapped(written_deg)
    # Rows that close the circle lead up to the first row, and so go before it.
    closing = np.logical_and.accumulate(azimuth_deg[::-1] == azimuth_deg[0])[::-1]
    closing &= len(np.unique(azimuth_deg)) > 2
    _refuse_second_visit(frame[~closing], key, label)
    # Likewise 360 goes before 0, and 180 before −180, wherever they stand.
    order = np.lexsort((~closing, -written_deg, azimuth_deg))
    return frame.assign(azimuth_deg=azimuth_deg).iloc[order].reset_index(drop=True)


def count_turns(azimuth_deg: Floats) -> tuple[int, int]:
    """How often a tour of the rows goes round, if every step is clockwise, and if none is."""
    steps_deg = np.diff(_wrapped(np.append(azimuth_deg, azimuth_deg[0])))
    return int((steps_deg < 0).sum()), int((steps_deg > 0).sum())


def _wrapped(azimuth_deg: Floats) -> Floats:
    """Rounded, so that −0.1 and 359.9 are one azimuth."""
    return np.round(azimuth_deg % 360, 9) % 360


def _runs_anticlockwise(frame: pd.DataFrame, label: str) -> bool:
    """Whether the rows must be reversed. Only a vertical edge makes their order matter."""
    written_deg = frame["azimuth_deg"].to_numpy(float)
    moves_deg = np.diff(written_deg)
    if frame.iloc[:, 1].groupby(written_deg).nunique().max() < 2:
        return False
    turns, turns_back = count_turns(written_deg)
    if turns != turns_back:
        backward, sure = turns_back < turns, min(turns, turns_back) == 1
    elif (moves_deg >= 0).all():
        backward, sure = False, True
    elif (moves_deg <= 0).all() and np.ptp(written_deg) == 360:
        backward, sure = True, True
    else:  # two azimuths can be joined either way, and the shorter is the likelier
        backward, sure = bool(moves_deg[moves_deg != 0][0] % 360 > 180), False
    if backward or not sure:
        way = "anticlockwise" if backward else "clockwise"
        warn(
            "note" if sure else "risk",
            "row_order",
            f"The rows of {label} are taken to follow the skyline {way}, also where two of them "
            "share an azimuth." + " To be sure, list them from 0° to 360°." * (not sure),
        )
    return backward


def _refuse_second_visit(frame: pd.DataFrame, key: str, label: str) -> None:
    distinct = frame.drop_duplicates(frame.columns[:2])["azimuth_deg"]
    distinct = distinct[distinct.diff() != 0]
    if len(again := distinct[distinct.duplicated()]):
        raise InputError(
            f"azimuth {again.iloc[0]:g}° appears again with another elevation. If the table holds "
            "several stations, add a name column.",
            key,
            label,
            code="conflict",
        )
