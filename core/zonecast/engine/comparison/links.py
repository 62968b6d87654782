"""Links and sectors that are new, gone, newly failing or now clear."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely

from zonecast.engine.comparison.changes import Change, Side, margin_change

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
    listed = [{*map(str, side.rows("emissions").get("emission", ()))} for side in (before, after)]
    for layer, column in (("links", "link"), ("base_stations", "sector")):
        for emission in sorted(listed[0] & listed[1]) if any(listed) else [""]:
            earlier, later = (_links(side, layer, column, emission) for side in (before, after))
            for old, new in _paired(earlier, later):
                link = new or old
                assert link
                item = link.name + f" ({emission})" * bool(emission)
                yield from ((change, link.geometry) for change in _changes(item, old, new))


def _changes(item: str, old: Link | None, new: Link | None) -> Iterator[Change]:
    margins_db = (each.margin_db if each else None for each in (old, new))
    if change := margin_change("link", item, *margins_db):
        yield change
    if old and new and old.freq_ghz != new.freq_ghz:
        yield Change("link", item, "retuned", old.freq_ghz, new.freq_ghz, "GHz")
    if old and new and old.place != new.place:
        yield Change("link", item, "moved")


def _links(side: Side, layer: str, column: str, emission: str) -> list[Link]:
    frame = side.rows(layer, layer=True)
    if emission and len(frame):
        frame = frame[frame["emission"].astype(str) == emission]
    if frame.empty:
        return []
    names, shapes = frame[column].astype(str), frame["geometry"].to_numpy()
    rows = frame["row"].astype("Int64").astype(str) if "row" in frame else names
    blank = pd.Series(np.nan, frame.index)
    margins_db = frame.get("margin_db", blank).astype(float).fillna(math.inf)
    places = shapely.to_wkb(shapely.transform(shapes, lambda xy: xy.round(_PLACE_DECIMALS) + 0.0))
    freqs = frame.get("freq_ghz", blank).astype(float).round(6).fillna(0)
    named = names.str.extract(r"^(\d+)\b", expand=False).fillna("") != rows
    links = map(Link, names, named, places, freqs, margins_db, shapes)
    return sorted(links, key=lambda link: link.margin_db)  # so that twins pair in this order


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
