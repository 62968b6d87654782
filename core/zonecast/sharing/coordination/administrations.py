"""The administrations that a contour affects, and those that are near it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from zonecast.base.arrays import Bools, Floats
from zonecast.base.notices import listing, warn
from zonecast.geo.atlas import Area, Atlas, Territory
from zonecast.geo.geodesy import WHOLE_DEG, with_whole_degrees
from zonecast.geo.outlines import Drawn, Pieces
from zonecast.sharing.coordination.notifying_administration import own_administration
from zonecast.sharing.coordination.outline import Outline
from zonecast.sharing.coordination.zone_uncertainty import ClearAir, Spread

NEAR_KM = 25.0
CLOSE = f"within {NEAR_KM:g} km of the contour"
BETWEEN = "reached between two azimuths"
COASTAL = "reached if uncertain coastal land is A1"
_STATUSES = ("own", "affected", "near")
_SECTORS = 8  # the zone map's uncertainty is tried on the farthest azimuth of each


class Administration(NamedTuple):
    """A row of the `administrations` table."""

    administration: str
    status: str
    nearest_km: float
    gap_km: float
    disputed: bool
    areas: str
    reason: str | None


@dataclass(frozen=True)
class AffectedAdministrations:
    administrations: list[Administration]
    countries: list[Area]
    disputes: list[Territory]  # that put any of them on the list
    names: dict[str, str]  # by symbol
    spread: Spread | None


def affected_administrations(
    atlas: Atlas,
    contour: Outline,
    cases: Sequence[ClearAir] = (),
    own: str | None = None,
) -> AffectedAdministrations:
    """Find the administrations that a contour affects, and those near it.

    `cases` are the contour's mode 1. Without them, only the distance from it makes one near.
    """
    bounds_km = [case.bound_km(contour.at(WHOLE_DEG)) for case in cases]
    within_km = max(float(km.max()) for km in [contour.distance_km + NEAR_KM, *bounds_km])
    pieces = atlas.outlines.near(contour.lat, contour.lon, within_km)
    holding = atlas.holding(contour.lat, contour.lon)
    well_inside = pieces.owner[pieces.most_km < contour.distance_km.min() - 1]
    touched = atlas.touching(contour.geometry, np.append(holding, well_inside))
    inside = {symbol for index in touched for symbol in atlas.territories[index].administrations}
    unlisted = _unlisted(atlas, inside)
    drawn, nearest_km = _borders(atlas, contour, pieces, unlisted)
    nearest_km[holding] = 0
    own = own_administration(atlas, holding, nearest_km, own)

    outside = drawn.only(unlisted[drawn.owner])
    reasons, spread = _reached_if_uncertain(outside, contour, cases, bounds_km)
    gaps_km = _gaps_km(outside, contour, list(reasons))
    for index, gap_km in gaps_km.items():
        if gap_km <= NEAR_KM and reasons.get(index) != BETWEEN:
            reasons[index] = CLOSE

    listed: dict[str, list[int]] = {own: []} if own else {}
    for index in [*touched.tolist(), *sorted(reasons, key=lambda index: (gaps_km[index], index))]:
        for symbol in atlas.territories[index].administrations:
            if index not in reasons or symbol not in inside:
                listed.setdefault(symbol, []).append(index)
    rows, names = [], {}
    for symbol, indexes in listed.items():
        near = bool(indexes) and symbol not in inside
        territories = [atlas.territories[index] for index in indexes]
        names[symbol] = atlas.heads[symbol].country if symbol in atlas.heads else symbol
        row = Administration(
            administration=symbol,
            status="own" if symbol == own else "near" if near else "affected",
            nearest_km=_finite(nearest_km[atlas.held.get(symbol, [])].min(initial=np.inf)),
            gap_km=gaps_km[indexes[0]] if near else 0.0 if indexes else np.nan,
            disputed=any(territory.disputed for territory in territories),
            areas="; ".join(dict.fromkeys(map(_named, territories))),
            reason=reasons[indexes[0]] if near else None,
        )
        rows.append(row)
    rows.sort(key=lambda row: (_STATUSES.index(row.status), row.nearest_km, row.administration))
    countries = {area for index in touched for area in atlas.territories[index].counts_for}
    used = [atlas.territories[i] for i in sorted({i for each in listed.values() for i in each})]
    if filled := [territory.name for territory in used if territory.filled_in]:
        warn(
            "assumption",
            "land_outside_borders",
            f"The borders that were given leave out land in {listing(filled, 12)}. The world map "
            "is used there.",
        )
    return AffectedAdministrations(
        administrations=rows,
        countries=sorted(countries, key=lambda area: (area.country, area.administration or "")),
        disputes=[territory for territory in used if territory.disputed],
        names=names,
        spread=spread,
    )


def _finite(distance_km: float) -> float:
    return float(distance_km) if distance_km < np.inf else np.nan


def _named(territory: Territory) -> str:
    return f"{territory.name} (disputed)" if territory.disputed else territory.name


def _unlisted(atlas: Atlas, symbols: set[str]) -> Bools:
    """The territories that would add an administration to these."""
    unlisted = np.full(len(atlas.territories), True)
    for index in {index for symbol in symbols for index in atlas.held[symbol]}:
        unlisted[index] = not atlas.territories[index].administrations <= symbols
    return unlisted


def _borders(atlas: Atlas, contour: Outline, pieces: Pieces, wanted: Bools) -> tuple[Drawn, Floats]:
    """The borders of the wanted territories, and the station's distance from each territory."""
    most_km, nearest_km = np.full((2, len(wanted)), np.inf)
    np.minimum.at(most_km, pieces.owner, pieces.most_km)
    nearest = pieces.least_km <= most_km[pieces.owner]
    kept = nearest | wanted[pieces.owner]
    drawn = atlas.outlines.draw(contour.lat, contour.lon, pieces.number[kept])
    candidates = drawn.only(nearest[kept])
    np.minimum.at(nearest_km, candidates.owner, candidates.nearest_km())
    return drawn, nearest_km


def _reached_if_uncertain(
    outside: Drawn,
    contour: Outline,
    cases: Sequence[ClearAir],
    bounds_km: Sequence[Floats],
) -> tuple[dict[int, str], Spread | None]:
    """A corner of a border is reached if either whole degree beside it reaches as far."""
    if not cases:
        return {}, None
    left = outside.azimuth_deg.astype(np.intp)
    degree, distance_km = np.stack([left, left + 1]) % 360, outside.distance_km
    closest_km = np.full(len(WHOLE_DEG), np.inf)
    np.minimum.at(closest_km, degree.ravel(), np.tile(distance_km.ravel(), 2))
    shown = [_farthest_deg(contour, cases[0]), *[np.empty(0)] * (len(cases) - 1)]
    found = [
        case.examine(closest_km, bound_km, spread_deg)
        for case, bound_km, spread_deg in zip(cases, bounds_km, shown, strict=True)
    ]
    mapped_km, coastal_km = np.max([reach for reach, _ in found], axis=0)
    reasons: dict[int, str] = {}
    for reason, reach_km in ((COASTAL, coastal_km), (BETWEEN, mapped_km)):
        if (reach_km >= closest_km).any():
            reached = (reach_km[degree] >= distance_km).any(axis=(0, 2))
            reasons |= dict.fromkeys(outside.owner[reached].tolist(), reason)
    return reasons, found[0][1]


def _farthest_deg(contour: Outline, case: ClearAir) -> Floats:
    azimuth_deg = case.radials.azimuth_deg[case.radials.regular]
    distance_km, sector = contour.at(azimuth_deg), azimuth_deg * _SECTORS // 360
    order = np.lexsort((-distance_km, sector))
    return azimuth_deg[order[np.diff(sector, prepend=-1) > 0]]


def _gaps_km(outside: Drawn, contour: Outline, wanted: Sequence[int]) -> dict[int, float]:
    """From the contour to the wanted territories, and to any other that is close to it."""
    # No gap is longer than the one straight outward, or shorter than that to the farthest point.
    enough_km = np.full(outside.owner.max(initial=0) + 1, NEAR_KM)
    for index in wanted:
        own = outside.only(outside.owner == index)
        enough_km[index] = max((own.distance_km - contour.at(own.azimuth_deg)).min(), 0) + 1
    least_km = outside.distance_km.min(axis=1) - contour.distance_km.max()
    close = outside.only(least_km <= enough_km[outside.owner] + 1)
    if not len(close.owner):
        return {}
    ring = contour.on(with_whole_degrees(contour.azimuth_deg))
    turn = np.radians(ring.azimuth_deg)
    edge = shapely.linearrings(ring.distance_km * np.sin(turn), ring.distance_km * np.cos(turn))
    shapely.prepare(edge)
    close = close.only(np.argsort(close.owner, kind="stable"))
    lines, owners = close.lines(), np.unique(close.owner)
    each = shapely.multilinestrings(lines, indices=owners.searchsorted(close.owner))
    gaps_km = shapely.length(shapely.shortest_line(edge, each))
    return dict(zip(owners.tolist(), gaps_km.tolist(), strict=True))
