"""A two-way link is one application, which is judged in both of its directions."""

import numpy as np

from zonecast.base.arrays import Ints
from zonecast.readers.registers.return_links import RETURN_SUFFIX
from zonecast.scene.terrestrial.stations import TerrestrialStations


def other_directions(applications: TerrestrialStations) -> Ints:
    """For each link and sector, the position of its other direction, or else its own."""
    other = np.arange(len(applications))
    links = list(zip(applications.rows, applications.names[: applications.links], strict=False))
    positions = {link: position for position, link in enumerate(links)}
    for position, (row, name) in enumerate(links):
        if (back := positions.get((row, f"{name}{RETURN_SUFFIX}"))) is not None:
            other[position], other[back] = back, position
    return other


def moving_along(applications: TerrestrialStations) -> Ints:
    """The same where both directions share a channel, so that they can only move together."""
    other = other_directions(applications)
    shared = applications.freq_ghz == applications.freq_ghz[other]
    return np.where(shared, other, np.arange(len(other)))
