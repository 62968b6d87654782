"""Links and sectors that are new, gone, newly failing or now clear."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely

from zonecast.engine.comparison.changes import SAME_WITHIN, Change, Side, direction

_PLACE_DECIMALS = 4  # about 10 m


class Link(NamedTuple):
    name: str
    named: bool  # or else it is called by its row, which is no identity
    place: bytes
    freq_ghz: float
    margin_db: float  # infinite if it does not overlap
    geometry: Any


def of_links(before: Side, after: Side) -> Iterator[tuple[Change, Any]]:
    """Each change, with the link's geometry. A link is known by its name, place and frequency."""
    for layer, column in (("links", "link"), ("base_stations", "sector")):
        earlier, later = (_links(side, layer, column) for side in (before, after))
        for old, new in _paired(earlier, later):
            link = new or old
            if link and (change := _change(old, new)):
                margins_db = _margin_db(old), _margin_db(new)
                yield Change("link", link.name, change, *margins_db, "dB"), link.geometry


def _margin_db(link: Link | None) -> float | None:
    return link.margin_db if link and link.margin_db < math.inf else None


def _change(old: Link | None, new: Link | None) -> str | None:
    if old is None or new is None:
        return "new" if old is None else "gone"
    if (old.margin_db < 0) != (new.margin_db < 0):
        return "newly failing" if new.margin_db < 0 else "now clear"
    if abs(new.margin_db - old.margin_db) >= SAME_WITHIN:  # False if both are infinite
        return f"margin {direction(old.margin_db, new.margin_db)}"
    return None


def _links(side: Side, layer: str, column: str) -> list[Link]:
    frame = side.rows(layer, layer=True)
    if frame.empty:
        return []
    names, shapes = frame[column].astype(str), frame["geometry"].to_numpy()
    rows = frame["row"].astype("Int64").astype(str) if "row" in frame else names
    blank = pd.Series(np.nan, frame.index)
    margins_db = frame.get("margin_db", blank).astype(float).fillna(math.inf)
    places = shapely.to_wkb(shapely.transform(shapes, lambda xy: xy.round(_PLACE_DECIMALS) + 0.0))
    freqs = frame.get("freq_ghz", blank).astype(float).round(6).fillna(0)
    named = names.str.extract(r"^(\d+)\b", expand=False).fillna("") != rows
    return list(map(Link, names, named, places, freqs, margins_db, shapes))


# From the surest sign of one link to the least sure. None matches nothing.
_IDENTITIES: tuple[Callable[[Link], Hashable], ...] = (
    lambda link: (link.name, link.place, link.freq_ghz),
    lambda link: (link.name, link.place) if link.named else None,
    lambda link: (link.place, link.freq_ghz),
    lambda link: link.name if link.named else None,
    lambda link: None if link.named else link.place,
)


def _paired(earlier: list[Link], later: list[Link]) -> Iterator[tuple[Link | None, Link | None]]:
    for identity in _IDENTITIES:
        waiting: dict[Hashable, deque[Link]] = defaultdict(deque)
        for link in earlier:
            waiting[identity(link)].append(link)
        unmatched = []
        for link in later:
            if (own := identity(link)) is not None and waiting[own]:
                yield waiting[own].popleft(), link
            else:
                unmatched.append(link)
        earlier, later = [link for links in waiting.values() for link in links], unmatched
    yield from ((None, link) for link in later)
    yield from ((link, None) for link in earlier)
