"""The frequencies at which an application would clear every station."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools, Floats, Ints, Numbers, floats
from zonecast.radio.decibels import from_db, to_db
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.sharing.licensing.pairs import CONFLICT_DB, Allowance, Pairs
from zonecast.sharing.licensing.two_way import moving_along
from zonecast.sharing.screening.subbands import reach_hz

TUNING_SHARE = 0.2  # of its frequency: how far an application is moved at most
_BETWEEN_DB = 0.2  # for a channel between the two that are traced, or across the band's edge
_ACROSS_THE_BAND_DB = 3.0  # by which a bound at the bottom of the band is lowered for the rest
_JUST_GHZ = 1e-6
_DECIMALS = 8  # of a frequency in GHz


@dataclass(frozen=True)
class Retuned:
    """The margin that each application would have against one station, if it moved to its band."""

    margin_db: Floats  # anywhere in the band; infinite for one that is too far in frequency
    # Rows of an application, low_ghz, high_ghz and margin_db. Where an application has any, they
    # stand in place of its margin above.
    parts: Floats


def tuning_range_ghz(applications: TerrestrialStations) -> tuple[Floats, Floats]:
    """The lowest and highest frequency to which each application may be moved."""
    reach_ghz = TUNING_SHARE * applications.freq_ghz + applications.bandwidth_mhz / 2000
    return applications.freq_ghz - reach_ghz, applications.freq_ghz + reach_ghz


def guarded_ghz(band: SharedBand) -> tuple[float, float]:
    """The frequencies at which anything couples with a station."""
    low, high = band.emission.band_ghz
    reach_ghz = (band.adjacent.reach_hz if band.adjacent else 0.0) / 1e9
    # A channel that only touches a band is clear of it, but not of a lone frequency or the reach.
    reach_ghz += _JUST_GHZ if band.adjacent or low == high else 1e-9
    return low - reach_ghz, high + reach_ghz


def retune(
    band: SharedBand, applications: TerrestrialStations, allowance: Allowance | None
) -> Retuned:
    """Move each application to both ends of a station's band, and beside it."""
    (lowest, highest), (first, last) = tuning_range_ghz(applications), guarded_ghz(band)
    which = np.flatnonzero((lowest < last) & (first < highest))
    margin_db = np.full(len(applications), np.inf, np.float32)
    if not len(which):
        return Retuned(margin_db, np.zeros((0, 4)))
    low, high = band.emission.band_ghz
    half_ghz = applications.bandwidth_mhz[which] / 2000
    inset_ghz = np.minimum(half_ghz, (high - low) / 2)
    reduction_db = allowance.reduction_db if allowance else np.zeros((1, 1))
    enough_db = CONFLICT_DB + _ACROSS_THE_BAND_DB + reduction_db.max()

    bottom = Pairs.of(band, applications, which, freq_ghz=low + inset_ghz)
    bound_db = bottom.bound_db(enough_db)
    bottom_db = bottom.traced_db(bound_db < enough_db, np.full(len(which), False))
    bottom_db = np.where(np.isnan(bottom_db), bound_db, bottom_db)
    margin_db[which] = bottom_db.min(axis=0) - (enough_db - CONFLICT_DB)
    if not (close := margin_db[which] < 0).any():
        return Retuned(margin_db, np.zeros((0, 4)))

    def levels_db(freq_ghz: Floats, some: Bools) -> Floats:
        pairs = Pairs.of(band, applications, which[some], freq_ghz=freq_ghz[some])
        everyone = np.full(len(pairs.which), True)
        traced_db = pairs.traced_db(everyone, ~everyone)
        if np.isnan(traced_db).any():
            traced_db = np.where(np.isnan(traced_db), pairs.bound_db(np.inf), traced_db)
        return traced_db

    # One that fails at the bottom is refused the whole band, whatever it has at the top.
    if (undecided := close & (bottom_db.min(axis=0) >= 0)).any():
        bottom_db[:, undecided] = np.minimum(
            bottom_db[:, undecided], levels_db(high - inset_ghz, undecided)
        )
    inside_db = bottom_db[:, close]
    parts: list[tuple[Numbers, Numbers, Floats]] = []
    spill = np.zeros_like(inside_db)  # the share of the allowance that is used from beside the band
    if band.adjacent:
        beside_db = levels_db(low - half_ghz, close)
        # A channel that lies lower still has less loss.
        lower_db = 2 * to_db(max(first, low / 2) / low)
        least_db = (beside_db - reduction_db.max(axis=1, keepdims=True)).min(axis=0)
        parts.append((first, last, least_db + lower_db))
        spill = from_db(reduction_db.max(axis=1, keepdims=True) - beside_db)
    edges_ghz = allowance.edges_hz / 1e9 if allowance else floats([low - 1e-9, high + 1e-9])
    if low == high:
        edges_ghz = np.r_[first, edges_ghz[1:-1], last]
    window_ghz = bottom.coupled.limits.ref_bandwidth_hz.max() / 1e9
    for number, part_db in enumerate(reduction_db.T):
        least_db = -to_db(from_db(part_db[:, None] - inside_db) + spill).max(axis=0)
        parts.append((*_reached_ghz(edges_ghz, number, 2 * half_ghz[close], window_ghz), least_db))
    rows = [
        np.column_stack(np.broadcast_arrays(which[close], start, end, each_db - _BETWEEN_DB))
        for start, end, each_db in parts
    ]
    margin_db[which[close]] = np.min([each[:, 3] for each in rows], axis=0)
    return Retuned(margin_db, np.vstack(rows))


def _reached_ghz(
    edges_ghz: Floats, part: int, width_ghz: Floats, window_ghz: float
) -> tuple[Floats, Floats]:
    """The range in which a channel of each width adds to the existing links of a part of the band.

    A signal narrower than the reference bandwidth adds to its neighbours. So does the sliver of a
    wide channel that lies across the edge of the band.
    """
    low, start, end, high = edges_ghz[[0, part, part + 1, -1]]
    beyond_ghz = reach_hz(0 * width_ghz, width_ghz, window_ghz)
    start = low if start - low < 2 * window_ghz else start
    end = high if high - end < 2 * window_ghz else end
    return np.maximum(start - beyond_ghz, low), np.minimum(end + beyond_ghz, high)


def clear_channels(
    applications: TerrestrialStations, bands: Sequence[SharedBand], retuned: Sequence[Retuned],
    margin_db: Floats, plan_ghz: tuple[float, float] | None,
) -> pd.DataFrame:  # fmt: skip
    """Each range in which an application's channel fits and clears every station.

    The search covers the stations' bands and `plan_ghz`. `margin_db` is each application's on its
    own channel. The column `application` has its position.
    """
    own_ghz = floats([band.emission.band_ghz for band in bands] + [plan_ghz] * bool(plan_ghz))
    guarded = floats([guarded_ghz(band) for band in bands])
    whole_db = np.column_stack([each.margin_db for each in retuned])
    for station, each in enumerate(retuned):
        whole_db[each.parts[:, 0].astype(int), station] = np.inf
    parts = np.vstack([each.parts for each in retuned])
    parts = parts[np.argsort(parts[:, 0], kind="stable")]
    starts: Ints = np.searchsorted(parts[:, 0], np.arange(len(applications) + 1))

    rows, along = [], moving_along(applications)
    for number, (lowest, highest) in enumerate(zip(*tuning_range_ghz(applications), strict=True)):
        width_ghz = applications.bandwidth_mhz[number] / 1000
        channel = np.round(applications.freq_ghz[number] + floats([-0.5, 0.5]) * width_ghz, 8)
        near = own_ghz[(lowest < own_ghz[:, 1]) & (own_ghz[:, 0] < highest)]
        searched = np.clip(
            [near.min(initial=channel[0]), near.max(initial=channel[1])], lowest, highest
        )
        moved = [*{number, along[number]}]
        limits = np.vstack([
            np.column_stack([guarded, whole_db[moved].min(axis=0)]),
            *(parts[starts[each] : starts[each + 1], 1:] for each in moved),
        ])  # fmt: skip
        spans = _clear_spans(limits, searched, width_ghz)
        listed = any(low <= channel[0] and channel[1] <= high for low, high, _ in spans)
        if (own_db := margin_db[moved].min()) >= 0 and not listed:
            spans = sorted([*spans, (channel[0], channel[1], own_db)])
        rows += [(number, *span) for span in spans]
    frame = pd.DataFrame(rows, columns=["application", "low_ghz", "high_ghz", "margin_db"])
    return frame.astype(float).astype({"application": int})


def _clear_spans(
    limits: Floats, searched: Floats, width_ghz: float
) -> list[tuple[float, float, float]]:
    """The gaps between the rows of low_ghz, high_ghz and margin_db that fail."""
    low, high = np.round(limits[:, :2], _DECIMALS).T
    margin_db = limits[:, 2]
    failing = np.flatnonzero(margin_db < 0)
    failing = failing[np.argsort(low[failing])]
    first, last = np.round(searched, _DECIMALS)
    starts = np.maximum.accumulate(np.r_[first, high[failing]])
    ends = np.minimum(np.r_[low[failing], last], last)
    return [
        (start, end, margin_db[(low < end) & (start < high)].min(initial=np.inf))
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True)
        if end - start >= width_ghz - 10**-_DECIMALS
    ]
