"""Which links add up: those that can fall in one reference bandwidth together."""

import numpy as np

from zonecast.base.arrays import Floats, Ints

MOST_SUBBANDS = 32


def reach_hz(low_hz: Floats, high_hz: Floats, ref_bandwidth_hz: float) -> Floats:
    """How far beyond its edges each signal adds to others.

    A narrow signal counts in full in any reference bandwidth that holds it.
    """
    return ref_bandwidth_hz * (high_hz - low_hz < ref_bandwidth_hz)


def subbands(low_hz: Floats, high_hz: Floats, ref_bandwidth_hz: float) -> Ints:
    """For each link, the first sub-band that it is in and the one after its last.

    No reference bandwidth holds more than the sum of some sub-band's links.
    """
    beyond_hz = reach_hz(low_hz, high_hz, ref_bandwidth_hz)
    low_hz, high_hz = low_hz - beyond_hz, high_hz + beyond_hz
    # A sum can only peak at the last lower edge before some upper edge.
    edges_hz = np.unique(low_hz)
    peaks_hz = edges_hz[np.unique(np.searchsorted(edges_hz, high_hz) - 1)]
    first, last = np.searchsorted(peaks_hz, low_hz), np.searchsorted(peaks_hz, high_hz) - 1
    joined = -(-len(peaks_hz) // MOST_SUBBANDS) or 1
    return np.column_stack([first // joined, last // joined + 1])
