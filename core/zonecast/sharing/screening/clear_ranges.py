"""The clear ranges of a band, confirmed with the station tuned to each."""

from dataclasses import replace

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.notices import collecting
from zonecast.sharing.screening.coupling import Coupled, couple_band
from zonecast.sharing.screening.exact import Screening, screen_at

_MOST_CONFIRMED = 16


def clear_ranges(margin_db: Floats) -> Ints:
    """For each run of parts that pass, its first part and the one after its last."""
    return np.flatnonzero(np.diff(np.r_[0, margin_db >= 0, 0])).reshape(-1, 2)


def confirm_clear_ranges(coupled: Coupled, screening: Screening) -> Screening:
    """Lower the margins of `channels` by what the rest of the band adds as adjacent channels."""
    low_ghz, high_ghz, margin_db = screening.channels.to_numpy(float, copy=True).T
    if coupled.band.adjacent is None or (margin_db >= 0).all():
        return screening
    ranges = clear_ranges(margin_db)
    # A filter's leak is densest in the narrowest range, so that one comes first.
    ranges = ranges[np.argsort(high_ghz[ranges[:, 1] - 1] - low_ghz[ranges[:, 0]])]
    least_db = np.inf
    for first, stop in [*ranges[:1], *ranges[1:][1 - _MOST_CONFIRMED :]]:
        tuned = _tuned(coupled, screening, low_ghz[first], high_ghz[stop - 1])
        least_db = min(least_db, tuned.margin_db)
        low, high, tuned_db = tuned.channels.to_numpy(float).T
        if tuned.margin_db < 0:  # what is left of the range would need confirming in its turn
            tuned_db = np.full(len(low), tuned.margin_db)
        for part in range(first, stop):
            shared = (low < high_ghz[part]) & (low_ghz[part] < high)
            margin_db[part] = tuned_db[shared].min(initial=margin_db[part])
    for first, stop in ranges[1:][: 1 - _MOST_CONFIRMED]:
        margin_db[first:stop] = np.minimum(margin_db[first:stop], least_db)
    return replace(screening, channels=screening.channels.assign(margin_db=margin_db))


def _tuned(coupled: Coupled, screening: Screening, low_ghz: float, high_ghz: float) -> Screening:
    """The screening of the same station with a narrower band, at the same power density."""
    emission, width_mhz = coupled.band.emission, round(1000 * (high_ghz - low_ghz), 6)
    narrowed = replace(
        emission,
        freq_ghz=(low_ghz + high_ghz) / 2,
        bandwidth_mhz=width_mhz,
        carrier_mhz=min(emission.carrier_mhz or width_mhz, width_mhz),
    )
    with collecting():  # the whole band has said all this
        tuned = couple_band(replace(coupled.band, emission=narrowed))
        return screen_at(tuned.screener, tuned.ends, screening.lat, screening.lon)
