"""What a form is about, which decides whether a run is the same case. This file needs no QGIS.

A subject is the chosen folder, and then for each study: its kind, name, tables of stations and
applications, the parts of layers that it takes, and the place of a station that has no name.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

_NEAR_KM, _EARTH_RADIUS_KM = 10.0, 6371.0
_WHOSE, _PLACE = 5, 6  # the entries of a study that say whose it is, and the one with its place


def is_near(one: Sequence[float], other: Sequence[float]) -> bool:
    """Whether a move between two latitudes and longitudes leaves it the same station."""
    lat, lon, other_lat, other_lon = map(math.radians, (*one, *other))
    across = math.cos(lat) * math.cos(other_lat) * math.cos(lon - other_lon)
    return math.sin(lat) * math.sin(other_lat) + across >= math.cos(_NEAR_KM / _EARTH_RADIUS_KM)


def is_same(one: list[Any], other: list[Any]) -> bool:
    """Whether two subjects are one case."""
    return (one[0], len(one)) == (other[0], len(other)) and all(
        mine[:_PLACE] == theirs[:_PLACE] and _same_place(mine, theirs)
        for mine, theirs in zip(one[1:], other[1:])
    )


def same_stations(mine: list[Any], theirs: list[Any]) -> bool:
    """Of one study in two subjects, whichever parts of its layers are taken."""
    return mine[:_WHOSE] == theirs[:_WHOSE] and _same_place(mine, theirs)


def kinds_of(subject: list[Any]) -> set[str]:
    """The kinds of its studies."""
    return {study[0] for study in subject[1:]}


def _same_place(mine: list[Any], theirs: list[Any]) -> bool:
    """A place that has not been read yet is taken as another, so that nothing is replaced."""
    if len(mine) <= _PLACE or len(theirs) <= _PLACE:
        return len(mine) == len(theirs)
    (typed, at), (other_typed, other_at) = mine[_PLACE], theirs[_PLACE]
    return bool(typed == other_typed or (at and other_at and is_near(at, other_at)))
