"""The remedies of refused applications. A power or a channel must clear every station at once."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.notices import collecting
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.sharing.licensing.channels import guarded_ghz
from zonecast.sharing.licensing.judging import Applications, Protection
from zonecast.sharing.licensing.pairs import CONFLICT_DB
from zonecast.sharing.licensing.two_way import moving_along
from zonecast.sharing.remedies import at_the_link, at_the_station, tables
from zonecast.sharing.remedies.at_the_station import Found
from zonecast.sharing.remedies.trials import Trials
from zonecast.sharing.screening.negligible_links import NEGLIGIBLE_MARGIN_DB

_ITS_RECEIVER = (
    "A station interferes with the link's receiver, so a change in the link's power does not help."
)


def find_remedies(
    applications: Applications, existing: TerrestrialStations | None,
    stations: Mapping[str, tuple[SharedBand, Protection, float]], channels: pd.DataFrame,
    distance_m: float,
) -> pd.DataFrame:  # fmt: skip
    """The table `remedies`. Each station has its band, its margins and the limit of a shield.

    `channels` has the ranges that clear every station, and `distance_m` is that of a shield.
    """
    new = applications.transmitters
    margin_db = np.min([found.margin_db for _, found, _ in stations.values()], axis=0)
    refused, parts = np.flatnonzero(margin_db < 0), []
    judged = {
        name: (_trials(band, found, facing, existing), found, limit_db)
        for name, (band, found, limit_db) in stations.items()
        if (facing := applications.facing(band))
    }
    with collecting():  # the judging has said all this
        if len(refused):
            pairs = [(trials, found) for trials, found, _ in judged.values()]
            power, channel = _power(pairs, refused), _channel(new, pairs, refused, channels)
            parts += tables.rows_of(new, refused, {"power": power, "channel": channel})
        for name, (trials, _, limit_db) in judged.items():
            if len(trials.failing):
                own = {
                    "elevation": at_the_station.lowest_elevations(trials),
                    "shield": at_the_station.least_shields(trials, distance_m, limit_db),
                }
                parts += [p.assign(station=name) for p in tables.rows_of(new, trials.failing, own)]
    return tables.remedies_table(parts, pd.Series(margin_db), more=["station"])


def _trials(
    band: SharedBand, found: Protection, facing: TerrestrialStations,
    existing: TerrestrialStations | None,
) -> Trials:  # fmt: skip
    return Trials(
        band=band,
        terrestrial=facing,
        counted=np.flatnonzero(found.traced & (found.margin_db < NEGLIGIBLE_MARGIN_DB)),
        failing=np.flatnonzero(found.margin_db < 0),
        existing=existing if found.allowance else None,
        allowance=found.allowance,
    ).keeping_paths()


def _power(stations: list[tuple[Trials, Protection]], refused: Ints) -> Found:
    receiving = [pair for pair in stations if not pair[0].band.emission.transmits]
    headroom_db, heard_db = np.full((2, len(refused)), np.inf)
    for trials, found in stations:
        if trials.band.emission.transmits:
            heard_db = np.minimum(heard_db, found.margin_db[refused])
        else:
            headroom_db = np.minimum(headroom_db, found.headroom_db[refused])
    cut_db = np.where(heard_db < 0, np.nan, at_the_link.rounded_cut_db(-headroom_db))
    left_db, made_db = heard_db.copy(), np.nan_to_num(cut_db)
    for trials, found in receiving:
        left_db = np.minimum(left_db, np.where(found.traced, np.inf, found.margin_db)[refused])
        if (own := found.traced[refused]).any():
            left_db[own] = np.minimum(left_db[own], _margins_db(trials, refused[own], made_db[own]))
    together_db = min(
        trials.whole_margin_db(
            None if trials.band.emission.transmits else trials.for_counted(refused, cut_db, 0.0)
        )
        for trials, _ in stations
        if len(trials.failing)
    )
    why = np.where(heard_db < 0, _ITS_RECEIVER, tables.NO_CUT).tolist()
    notes = [text if np.isnan(each) else None for each, text in zip(cut_db, why, strict=True)]
    return Found(cut_db, np.where(np.isnan(cut_db), np.nan, left_db), notes, together_db)


def _channel(
    new: TerrestrialStations, stations: list[tuple[Trials, Protection]], refused: Ints,
    channels: pd.DataFrame,
) -> Found:  # fmt: skip
    guarded = floats([guarded_ghz(trials.band) for trials, _ in stations])
    failed = [(trials, found) for trials, found in stations if len(trials.failing)]
    clear = dict(list(channels[channels["application"].isin(refused)].groupby("application")))
    along = moving_along(new)

    def candidates_ghz(link: int) -> Floats:
        """In the ranges that are known to be clear, and beside the bands that bound them."""
        own_ghz, half_ghz = new.freq_ghz[link], new.bandwidth_mhz[link] / 2000
        spans = [
            s
            for t, found in failed
            if found.margin_db[link] < 0
            for s in at_the_link.edges_of(t.band)
        ]
        spans.append(_run_of_bands(guarded, own_ghz, half_ghz))
        inside = clear.get(link, channels.iloc[:0])
        centres = np.clip(own_ghz, inside["low_ghz"] + half_ghz, inside["high_ghz"] - half_ghz)
        return np.append(at_the_link.centres_beside_ghz(spans, 2000 * half_ghz), centres.round(8))

    def margin_db(which: Ints, freq_ghz: Floats) -> Floats:
        least_db = one_way_db(which, freq_ghz)
        if len(both := np.flatnonzero(along[which] != which)):
            both = both[np.argsort(along[which[both]], kind="stable")]
            back_db = one_way_db(along[which[both]], freq_ghz[both])
            least_db[both] = np.minimum(least_db[both], back_db)
        return least_db

    def one_way_db(which: Ints, freq_ghz: Floats) -> Floats:
        least_db, half_ghz = np.full(len(which), np.inf), new.bandwidth_mhz[which] / 2000
        for (trials, _), (low, high) in zip(stations, guarded, strict=True):
            own = (freq_ghz - half_ghz < high - 1e-8) & (low + 1e-8 < freq_ghz + half_ghz)
            # A sector's receiver is not modelled, so it is never offered an uplink's band.
            least_db[unjudged := own & (which >= len(trials.terrestrial))] = -np.inf
            if (own := own & ~unjudged & (least_db >= 0)).any():
                found_db = _margins_db(trials, which[own], None, freq_ghz[own])
                least_db[own] = np.minimum(least_db[own], found_db)
        return least_db

    each = [candidates_ghz(link) for link in refused.tolist()]
    freq_ghz, left_db = at_the_link.nearest_channels_ghz(new, refused, each, margin_db)
    together_db = min(
        trials.whole_margin_db(freq_ghz=_moved_ghz(trials, refused, freq_ghz))
        for trials, _ in failed
    )
    untested = any(trials.band.adjacent is None for trials, _ in failed)
    beside = "Adjacent channels are not tested." if untested else None
    notes = [tables.NO_CHANNEL if np.isnan(each) else beside for each in freq_ghz]
    return Found(freq_ghz, left_db, notes, together_db)


def _moved_ghz(trials: Trials, refused: Ints, freq_ghz: Floats) -> Floats:
    own = refused < len(trials.terrestrial)
    return trials.for_counted(refused[own], freq_ghz[own], trials.terrestrial.freq_ghz)


def _run_of_bands(bands_ghz: Floats, own_ghz: float, half_ghz: float) -> tuple[float, float]:
    """The span of the bands round a channel that leave it no room between them."""
    low, high = own_ghz - half_ghz, own_ghz + half_ghz
    joined = (bands_ghz[:, 0] < high) & (low < bands_ghz[:, 1])
    while True:
        low, high = bands_ghz[joined, 0].min(initial=high), bands_ghz[joined, 1].max(initial=low)
        near = (bands_ghz[:, 0] < high + 2 * half_ghz) & (low - 2 * half_ghz < bands_ghz[:, 1])
        if (near | joined).sum() == joined.sum():
            return round(float(low), 8), round(float(high), 8)
        joined |= near


def _margins_db(
    trials: Trials, which: Ints, cut_db: Floats | None, freq_ghz: Floats | None = None
) -> Floats:
    """As they are judged: a pair that is far from any conflict keeps its bound."""
    pairs = trials.pairs(which, cut_db, freq_ghz)
    bound_db = pairs.bound_db(np.inf)
    traced_db = pairs.traced_db(bound_db < NEGLIGIBLE_MARGIN_DB, bound_db < CONFLICT_DB).min(axis=0)
    return np.where(np.isnan(traced_db), bound_db, traced_db)
