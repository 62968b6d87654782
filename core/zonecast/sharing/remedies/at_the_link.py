"""The remedies of the interferer's power and the link's channel."""

from collections.abc import Callable, Sequence

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.sharing.licensing.channels import TUNING_SHARE, guarded_ghz
from zonecast.sharing.licensing.pairs import SILENT_DB, power_headroom_db
from zonecast.sharing.remedies.trials import Trials, levels_db

_STEPS_IN_A_DB = 100
_KHZ_IN_A_GHZ = 1e6
_MOST_CHANNELS = 12  # that are tried for one link

Span = tuple[float, float]  # in GHz


def rounded_cut_db(cut_db: Floats) -> Floats:
    """Rounded up, so that it passes when it is typed in. NaN where no cut is enough."""
    rounded_db = np.ceil(_STEPS_IN_A_DB * cut_db + 1e-4) / _STEPS_IN_A_DB
    return np.where(np.isfinite(cut_db), rounded_db, np.nan)


def least_cuts_db(trials: Trials) -> Floats:
    """For each failing link. Unwanted emissions are a density, which no cut in power lowers."""
    which, adjacent = trials.failing, trials.band.adjacent
    each_db = levels_db(trials.pairs(which))
    if adjacent is None or adjacent.unwanted is None:
        return rounded_cut_db(-each_db.min(axis=0))
    silent_db = levels_db(trials.pairs(which, cut_db=np.full(len(which), SILENT_DB)))
    return rounded_cut_db(-power_headroom_db(each_db, silent_db))


def edges_of(band: SharedBand) -> list[Span]:
    """A station's band, and the wider one in which anything couples with it."""
    low, high = band.emission.band_ghz
    return [(low, high)] * (low < high) + [guarded_ghz(band)] * bool(band.adjacent or low == high)


def centres_beside_ghz(spans: Sequence[Span], width_mhz: float) -> Floats:
    """The centres of a channel that lies just below each span, and just above it."""
    low, high = floats(spans).reshape(-1, 2).T
    below = np.floor(_KHZ_IN_A_GHZ * (low - width_mhz / 2000) + 1e-4)
    above = np.ceil(_KHZ_IN_A_GHZ * (high + width_mhz / 2000) - 1e-4)
    return floats(np.r_[below, above] / _KHZ_IN_A_GHZ)


def nearest_channels_ghz(
    terrestrial: TerrestrialStations, which: Ints, candidates_ghz: Sequence[Floats],
    margin_db: Callable[[Ints, Floats], Floats],
) -> tuple[Floats, Floats]:  # fmt: skip
    """For each link, the nearest of its candidates that passes, and its margin there; or NaN."""
    ranked = np.full((len(which), _MOST_CHANNELS), np.nan)
    for row, own_ghz, each in zip(ranked, terrestrial.freq_ghz[which], candidates_ghz, strict=True):
        near = np.unique(each[np.abs(each - own_ghz) <= TUNING_SHARE * own_ghz])
        near = near[np.argsort(np.abs(near - own_ghz), kind="stable")][:_MOST_CHANNELS]
        row[: len(near)] = near
    found_ghz, found_db = np.full((2, len(which)), np.nan)
    for tried_ghz in ranked.T:
        if len(left := np.flatnonzero(np.isnan(found_ghz) & ~np.isnan(tried_ghz))):
            each_db = margin_db(which[left], tried_ghz[left])
            passed = left[each_db >= 0]
            found_ghz[passed], found_db[passed] = tried_ghz[passed], each_db[each_db >= 0]
    return found_ghz, found_db
