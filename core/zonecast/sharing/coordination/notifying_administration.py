"""The administration that a station belongs to."""

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.errors import InputError, did_you_mean
from zonecast.base.notices import listing, warn
from zonecast.geo.atlas import Atlas, Territory, is_dependency

_TERRITORIAL_SEA_KM = 22.2
_OUTLINE_ERROR_KM = 2.0
_ALSO_WRITTEN = {"MYA": "BRM"}


def own_administration(
    atlas: Atlas, holding: Ints, nearest_km: Floats, given: str | None
) -> str | None:
    """The station's own administration. It is None if the map cannot say, so all are affected."""
    if given:
        return _checked(atlas, given)
    if not len(holding) and nearest_km.min(initial=np.inf) <= _TERRITORIAL_SEA_KM:
        holding = np.flatnonzero(nearest_km <= nearest_km.min() + 0.1)
    here: list[Territory] = [atlas.territories[index] for index in holding.tolist()]
    claimants = sorted({symbol for each in here for symbol in each.administrations})
    own = next(iter(claimants)) if len(claimants) == 1 else None
    if any(each.disputed for each in here):
        own = next((each.counts_for[0].administration for each in here if _acted_for(each)), None)
    if own is None:
        where = "in no administration's territory"
        if claimants:
            where = f"in an area that counts for {listing(claimants)}"
        warn(
            "assumption",
            "no_own_administration",
            f"The station stands {where}, so no administration is marked as its own. Give "
            "own_administration to name one.",
        )
        return None
    beside = np.flatnonzero(nearest_km <= _OUTLINE_ERROR_KM)
    others = {s for index in beside.tolist() for s in atlas.territories[index].administrations}
    if others := others - {*claimants}:
        warn(
            "risk",
            "near_border",
            f"The station is so close to {listing(sorted(others))} that the map's borders may be "
            f"wrong there. It is assumed to belong to {own}; give own_administration to change "
            "this.",
        )
    return own


def _acted_for(territory: Territory) -> bool:
    """Whether ITU's practice names an administration for the area, whoever claims it."""
    area = territory.counts_for[0]
    named = area.iso_a3 == "PSE" or is_dependency(area)
    return named and not territory.disputed and area.administration is not None


def _checked(atlas: Atlas, given: str) -> str:
    known = {symbol.upper(): symbol for symbol in atlas.heads}
    word = given.strip().upper()
    if symbol := known.get(word) or known.get(_ALSO_WRITTEN.get(word, "")):
        return symbol
    meant = [s for s, area in atlas.heads.items() if word in (area.iso_a3, area.country.upper())]
    hint = f" Did you mean {meant[0]}?" if meant else did_you_mean(word, known)
    raise InputError(
        f'"{given}" is not the ITU symbol of an administration on the map.{hint}',
        "own_administration",
        code="unknown_name",
    )
