"""The remedies of one station's screening: for each failing link, and for all links together."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.notices import collecting
from zonecast.scene.shared_band.band import SharedBand
from zonecast.sharing.licensing.pairs import SILENT_DB
from zonecast.sharing.remedies import at_the_link, at_the_station, tables
from zonecast.sharing.remedies.at_the_link import Span
from zonecast.sharing.remedies.at_the_station import Found
from zonecast.sharing.remedies.columns import JOINT_COLUMNS, UNITS
from zonecast.sharing.remedies.trials import Trials, least_passing, levels_db
from zonecast.sharing.screening.exact import Screening

_DEEPEST_CUT_DB = 200.0


@dataclass(frozen=True)
class Remedies:
    each: pd.DataFrame
    joint: pd.DataFrame


def find_remedies(
    band: SharedBand, screening: Screening, distance_m: float, limit_db: float,
    avoid_ghz: Sequence[Span] = (),
) -> Remedies:  # fmt: skip
    """`distance_m` and `limit_db` are those of a shield. No channel is offered in `avoid_ghz`."""
    margin_db = screening.links["margin_db"]
    counted, failing = margin_db.index.to_numpy(int), margin_db.index[margin_db < 0].to_numpy(int)
    trials = Trials(band=band, terrestrial=band.terrestrial, counted=counted, failing=failing)
    trials, parts, joint = trials.keeping_paths(), [], []
    with collecting():  # the screening has said all this
        if len(failing):
            found = {
                "power": _power(trials),
                "channel": _channel(trials, avoid_ghz),
                "elevation": at_the_station.lowest_elevations(trials),
                "shield": at_the_station.least_shields(trials, distance_m, limit_db),
            }
            parts = tables.rows_of(band.terrestrial, failing, found)
        if screening.margin_db < 0:
            joint = [_joint_power(trials, screening.margin_db), _joint_elevation(trials)]
    types = dict.fromkeys(JOINT_COLUMNS, "str") | {"value": "float64", "margin_db": "float64"}
    whole = pd.DataFrame(joint, columns=[*JOINT_COLUMNS]).astype(types)
    return Remedies(tables.remedies_table(parts, margin_db), whole)


def _power(trials: Trials) -> Found:
    which, cut_db = trials.failing, at_the_link.least_cuts_db(trials)
    left_db = levels_db(trials.pairs(which, np.nan_to_num(cut_db))).min(axis=0)
    own = "The cut is in the earth station's power." if trials.band.emission.transmits else None
    return Found(
        cut_db,
        np.where(np.isnan(cut_db), np.nan, left_db),
        [tables.NO_CUT if np.isnan(each) else own for each in cut_db],
        trials.whole_margin_db(cut_db=_cuts_of_all_db(trials, cut_db)),
    )


def _cuts_of_all_db(trials: Trials, cut_db: Floats) -> Floats:
    """A station that transmits has one power, so it takes the deepest cut toward every link."""
    if trials.band.emission.transmits:
        return np.full(len(trials.counted), np.nan_to_num(cut_db).max())
    return trials.for_counted(trials.failing, cut_db, 0.0)


def _channel(trials: Trials, avoid_ghz: Sequence[Span]) -> Found:
    terrestrial, which = trials.terrestrial, trials.failing
    spans, (low, high) = at_the_link.edges_of(trials.band), floats(avoid_ghz).reshape(-1, 2).T

    def candidates_ghz(width_mhz: float) -> Floats:
        each = at_the_link.centres_beside_ghz([*spans, *avoid_ghz], width_mhz)[:, None]
        half_ghz = width_mhz / 2000 - 1e-9
        return floats(each[~((each - half_ghz < high) & (low < each + half_ghz)).any(axis=1), 0])

    def margin_db(some: Ints, freq_ghz: Floats) -> Floats:
        return floats(levels_db(trials.pairs(some, freq_ghz=freq_ghz)).min(axis=0))

    each = [candidates_ghz(width_mhz) for width_mhz in terrestrial.bandwidth_mhz[which]]
    freq_ghz, left_db = at_the_link.nearest_channels_ghz(terrestrial, which, each, margin_db)
    untested = None if trials.band.adjacent else tables.BESIDE_THE_BAND
    notes = [tables.NO_CHANNEL if np.isnan(each) else untested for each in freq_ghz]
    moved_ghz = trials.for_counted(which, freq_ghz, terrestrial.freq_ghz)
    return Found(freq_ghz, left_db, notes, trials.whole_margin_db(freq_ghz=moved_ghz))


def _joint_power(trials: Trials, margin_db: float) -> tuple[object, ...]:
    def with_cut_db(cut_db: Floats) -> Floats:
        return floats([trials.whole_margin_db(cut_db=np.full(len(trials.counted), cut_db[0]))])

    cut_db = at_the_link.rounded_cut_db(floats([-margin_db]))
    if (left_db := with_cut_db(cut_db))[0] < 0:  # some of it is unwanted emission
        rungs = np.minimum(cut_db + floats([[3], [10], [SILENT_DB]]), _DEEPEST_CUT_DB)
        cut_db, left_db = least_passing(with_cut_db, cut_db, rungs)
    note = "Unwanted emissions alone exceed the criterion." if np.isnan(cut_db[0]) else None
    return "power", cut_db[0], UNITS["power"], left_db[0], note


def _joint_elevation(trials: Trials) -> tuple[object, ...]:
    if (ends_deg := at_the_station.elevation_range_deg(trials)) is None:
        return "elevation", np.nan, UNITS["elevation"], np.nan, at_the_station.ONE_SATELLITE
    lowest_deg, left_db = at_the_station.joint_elevation_deg(trials, ends_deg)
    note = at_the_station.NO_ELEVATION if np.isnan(lowest_deg) else None
    return "elevation", lowest_deg, UNITS["elevation"], left_db, note
