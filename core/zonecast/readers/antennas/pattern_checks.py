"""Checks that a measured pattern could be an antenna's, and the envelope of its cuts."""

import math
from collections.abc import Iterable

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError

Cut = tuple[Floats, Floats]  # angles round the circle, and gains

_FRONT_DEG = 45  # tilt or squint may put the peak anywhere within this
_FRONT_DB = 6
_AXIS_DB = 20


def signed_deg(angles_deg: Floats) -> Floats:
    return 180 - (180 - angles_deg) % 360


def check_forward(cut: Cut, what: str, label: str, tilted: bool = False) -> None:
    """Refuse a cut whose peak is not at 0°.

    `what` names the cut. Only one that may be `tilted` can have a null at 0°.
    """
    off_axis, gains = np.abs(signed_deg(cut[0])), cut[1]
    nearest = off_axis == off_axis.min()
    front_db = gains.max() - gains[nearest | (off_axis <= _FRONT_DEG)].max()
    axis_db = gains.max() - gains[nearest].max()
    if front_db > _FRONT_DB or (axis_db > _AXIS_DB and off_axis.min() == 0 and not tilted):
        peak_deg = off_axis[gains.argmax()]
        way = "points backward" if peak_deg > 90 else "does not point along its axis"
        raise InputError(
            f"{what} {way}: it peaks at {peak_deg:g}°, {axis_db:.0f} dB above its gain at "
            f"{off_axis.min():g}°. Angles are measured from the main beam. If the values are "
            "losses below the peak, a table needs the heading attenuation_db.",
            where=label,
            code="implausible",
        )


def check_degrees(angles_deg: Floats, label: str) -> None:
    """Refuse angles that are in radians."""
    if any(abs(np.abs(angles_deg).max() - turn) < 0.01 for turn in (math.pi, 2 * math.pi)):
        problem = (
            f"its angles end at {np.abs(angles_deg).max():.3g}, so they seem to be in "
            "radians. Give degrees."
        )
        raise InputError(problem, where=label, code="implausible")


def envelope(cuts: Iterable[Cut]) -> Cut:
    """The highest gain at each angle off the axis, on either side of any cut."""
    sides = []
    for angles_deg, gains in cuts:
        signed = signed_deg(angles_deg)
        behind = (signed == 180) & (signed < 0).any()  # −180° and 180° are one, and end both sides
        for side in (signed >= 0, (signed <= 0) | behind):
            order = np.argsort(np.abs(signed[side]), kind="stable")
            sides.append((np.abs(signed[side])[order], gains[side][order]))
    angles = np.unique(np.concatenate([own for own, _ in sides]))
    highest = np.full(len(angles), -np.inf)
    for own, gains in (side for side in sides if len(side[0])):
        np.maximum.at(highest, np.searchsorted(angles, own), gains)
        highest = np.maximum(highest, np.interp(angles, own, gains, -np.inf, -np.inf))
    return angles, highest
