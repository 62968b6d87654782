"""Every application against every protected station, tracing only the pairs that matter."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from zonecast.base import notices
from zonecast.base.arrays import Bools, Floats, Ints
from zonecast.base.errors import InputError
from zonecast.base.notices import Notices
from zonecast.base.parallel import run_pieces
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.sharing.licensing.channels import Retuned, retune
from zonecast.sharing.licensing.pairs import (
    CONFLICT_DB,
    SILENT_DB,
    Allowance,
    Pairs,
    power_headroom_db,
    used_allowance,
)
from zonecast.sharing.screening.limits import protection_limits
from zonecast.sharing.screening.negligible_links import NEGLIGIBLE_MARGIN_DB

# An application's least margin is exact below NEGLIGIBLE_MARGIN_DB. Above it, so many stations
# are tried, and the margin is a lower bound if yet others might have less.
_MOST_TRIED = 12
_STATIONS_IN_A_PIECE = 4
_OF_THE_TERRAIN = ("dem", "clutter", "max_download_gb", "profile_step_m")

Item = TypeVar("Item")


@dataclass(frozen=True)
class Applications:
    """A receiving station meets their transmitters, and a transmitting one the links' receivers."""

    transmitters: TerrestrialStations
    receivers: TerrestrialStations | None

    def __len__(self) -> int:
        return len(self.transmitters)

    def facing(self, band: SharedBand) -> TerrestrialStations | None:
        return self.receivers if band.emission.transmits else self.transmitters


@dataclass
class Protection:
    """All that was found of one station. Arrays have an element for each application."""

    margin_db: Floats  # a lower bound, unless the pair is traced
    headroom_db: Floats  # by how much the application's power may rise
    traced: Bools
    allowance: Allowance | None
    retuned: Retuned
    neighbours: Ints  # applications just outside the band, which nothing tests
    beyond: Ints  # applications outside radius_km that might fail
    criterion: str
    noticed: Notices


class _Question(NamedTuple):
    band: SharedBand
    allowance: Allowance | None
    which: Ints
    bound_db: Floats


class _Traced(NamedTuple):
    which: Ints
    margin_db: Floats
    headroom_db: Floats


def judge(
    bands: Sequence[SharedBand], applications: Applications | None,
    existing: TerrestrialStations | None,
) -> list[Protection | InputError]:  # fmt: skip
    """Judge each application by itself against each station, or say why a station cannot be."""
    work = partial(_first_looks, applications, existing)
    pieces = run_pieces(work, _in_pieces(bands), "Judging against each station", "threads")
    found = [station for piece in pieces for station in piece]
    judged = [(b, s) for b, s in zip(bands, found, strict=True) if isinstance(s, Protection)]
    if applications and judged:
        _find_least_margins(applications, judged)
    return found


def _find_least_margins(
    applications: Applications, judged: Sequence[tuple[SharedBand, Protection]]
) -> None:
    unsettled = _unsettled([s for _, s in judged], [band.emission.transmits for band, _ in judged])
    asked = [
        (station, _Question(band, station.allowance, np.flatnonzero(own), station.margin_db[own]))
        for (band, station), own in zip(judged, unsettled, strict=True)
        if own.any()
    ]
    pieces = _in_pieces([question for _, question in asked])
    work = partial(_second_looks, applications)
    answers = run_pieces(work, pieces, "Finding the least margins", "threads")
    for (station, _), traced in zip(asked, [a for piece in answers for a in piece], strict=True):
        _record(station, traced)


def _in_pieces(items: Sequence[Item]) -> list[Sequence[Item]]:
    size = _STATIONS_IN_A_PIECE
    return [items[first : first + size] for first in range(0, len(items), size)]


def _first_looks(
    applications: Applications | None, existing: TerrestrialStations | None,
    bands: Sequence[SharedBand],
) -> list[Protection | InputError]:  # fmt: skip
    found: list[Protection | InputError] = []
    for band in bands:
        try:
            found.append(_first_look(applications, existing, band))
        except InputError as error:
            if error.key in _OF_THE_TERRAIN:  # no fault of this one station
                raise
            found.append(error)
    return found


def _first_look(
    applications: Applications | None, existing: TerrestrialStations | None, band: SharedBand
) -> Protection:
    """Bound every pair, and trace those that may be in conflict."""
    count = len(applications) if applications else 0
    facing = applications.facing(band) if applications else None
    margin_db, headroom_db = np.full((2, count), np.inf)
    station = Protection(
        margin_db, headroom_db, np.full(count, False), None,
        Retuned(np.full(count, np.inf, np.float32), np.zeros((0, 4))), np.zeros(0, int),
        np.zeros(0, int), "", Notices(),
    )  # fmt: skip
    if applications and band.emission.transmits:
        # A sector's receiver is not modelled, so it is never offered an uplink's band.
        station.retuned.margin_db[applications.transmitters.links :] = -np.inf
    with notices.collecting() as station.noticed:
        if existing and not band.emission.transmits:
            station.allowance = used_allowance(band, existing)
        if facing is None:
            if not band.emission.transmits:
                station.criterion = protection_limits(band).description
            return station
        pairs = Pairs.of(band, facing, np.arange(len(facing)), station.allowance)
        bound_db = pairs.bound_db(np.inf)
        station.margin_db[pairs.which] = station.headroom_db[pairs.which] = bound_db
        conflicting = bound_db < CONFLICT_DB
        _record(station, _trace(band, facing, station.allowance, pairs, conflicting, conflicting))
    with notices.collecting():  # these channels are not the applications' own
        retuned = retune(band, facing, station.allowance)
    station.retuned.margin_db[: len(facing)] = retuned.margin_db
    station.retuned = Retuned(station.retuned.margin_db, retuned.parts)
    station.neighbours = pairs.coupled.neighbours.position
    station.beyond = pairs.beyond_radius()
    station.criterion = pairs.coupled.limits.description
    return station


def _unsettled(stations: Sequence[Protection], transmits: Sequence[bool]) -> Bools:
    """The pairs, as (station, application), that may yet set a margin or an e.i.r.p."""
    unsettled = np.full((len(stations), len(stations[0].traced)), False)
    for direction in set(transmits):
        own = [number for number, each in enumerate(transmits) if each == direction]
        least_db = np.full(unsettled.shape[1], np.inf)
        for station in (stations[number] for number in own):
            exact_db = np.fmax(station.margin_db, station.headroom_db)
            least_db = np.where(station.traced, np.minimum(least_db, exact_db), least_db)
        bound_db = np.array(
            [np.where(stations[n].traced, np.inf, stations[n].margin_db) for n in own], np.float32
        )
        rank = min(_MOST_TRIED, len(own)) - 1
        tried_db = np.maximum(np.partition(bound_db, rank, axis=0)[rank], NEGLIGIBLE_MARGIN_DB)
        unsettled[own] = (bound_db < least_db) & (bound_db <= tried_db)
    return unsettled


def _second_looks(applications: Applications, asked: Sequence[_Question]) -> list[_Traced]:
    found = []
    for band, allowance, which, bound_db in asked:
        facing = applications.facing(band)
        assert facing is not None
        with notices.collecting():  # the first look has said all this
            pairs = Pairs.of(band, facing, which, allowance)
        # Far pairs are not worth a download, nor an error where the DEM ends.
        needed = (bound_db < NEGLIGIBLE_MARGIN_DB) & band.model.terrain.fetches
        found.append(_trace(band, facing, allowance, pairs, np.full(len(which), True), needed))
    return found


def _trace(
    band: SharedBand, facing: TerrestrialStations, allowance: Allowance | None, pairs: Pairs,
    wanted: Bools, needed: Bools,
) -> _Traced:  # fmt: skip
    levels_db = pairs.traced_db(wanted, needed)
    traced = ~np.isnan(levels_db[0])
    which, levels_db = pairs.which[traced], levels_db[:, traced]
    headroom_db = margin_db = levels_db.min(axis=0)
    if len(which) and band.adjacent and band.adjacent.unwanted and not band.emission.transmits:
        with notices.collecting():
            silent_dbw, everyone = np.full(len(which), -SILENT_DB), np.full(len(which), True)
            silent = Pairs.of(band, facing, which, allowance, power_dbw=silent_dbw)
            headroom_db = power_headroom_db(levels_db, silent.traced_db(everyone, everyone))
    return _Traced(which, margin_db, headroom_db)


def _record(station: Protection, found: _Traced) -> None:
    station.margin_db[found.which] = found.margin_db
    station.headroom_db[found.which] = found.headroom_db
    station.traced[found.which] = True
