"""Hops that share sites, chained into routes."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.geo.geodesy import earth_centred_km
from zonecast.scene.links.output import routes_layer
from zonecast.scene.links.register import Register

_SHARPEST_TURN_DEG = 60.0  # that a route takes at a junction
_BUSIEST_JUNCTION = 16  # hops; routes end at a hub with more


class Chains(NamedTuple):
    route: pd.Series  # of each link; blank for a hop on its own
    hop: pd.Series
    layer: pd.DataFrame


def chain_routes(links: Register, same_site_m: float) -> Chains:
    """Chain links into routes.

    Links between the same two sites are one hop. Hop h has the ends 2h and 2h + 1.
    """

    def at_ends(tx: str, rx: str) -> Floats:
        return np.column_stack([links[tx], links[rx]])

    lat, lon = at_ends("tx_lat", "rx_lat"), at_ends("tx_lon", "rx_lon")
    sites = _sites(lat.ravel(), lon.ravel(), same_site_m).reshape(-1, 2)
    hop_of_link = pd.factorize(sites.min(axis=1) * sites.size + sites.max(axis=1))[0]
    first = np.unique(hop_of_link, return_index=True)[1]
    bearing_deg = at_ends("azimuth_deg", "back_azimuth_deg")[first].ravel()
    joined = _joins(sites[first].ravel(), bearing_deg)

    entries, counts = _walk(joined)
    starts = np.cumsum(counts) - counts
    route, place = np.zeros((2, len(first)), dtype=int)
    route[entries // 2] = np.repeat(np.arange(len(counts)), counts) + 1
    place[entries // 2] = np.arange(len(entries)) - np.repeat(starts, counts) + 1
    length_km = floats(np.bincount(route, links["length_km"][first], len(counts) + 1)[1:])

    site = sites[first].ravel()
    ring = site[entries[starts]] == site[entries[starts + counts - 1] ^ 1]
    ends = entries[starts], entries[starts + np.where(ring, counts // 2, counts) - 1] ^ 1
    start, finish = ((lat[first].ravel()[end], lon[first].ravel()[end]) for end in ends)
    numbers = (pd.Series(n[hop_of_link], dtype="Int64").replace(0, pd.NA) for n in (route, place))
    return Chains(next(numbers), next(numbers), routes_layer(start, finish, counts, length_km))


def _sites(lat: Floats, lon: Floats, within_m: float) -> Ints:
    """The same number for points that lie within this distance of one another."""
    # Points in one small cell count once, so that a mast with many links is not many pairs.
    cell_deg = within_m / 8 / 111e3
    column = np.round((lon + 180) / cell_deg).astype(np.int64)
    code = np.round((lat + 90) / cell_deg).astype(np.int64) * (column.max() + 1) + column
    _, first, cell = np.unique(code, return_index=True, return_inverse=True)
    distinct = earth_centred_km(lat[first], lon[first]) * 1000
    tree = KDTree(distinct, leafsize=16, balanced_tree=False, compact_nodes=False)
    one, other = tree.query_pairs(within_m, output_type="ndarray").T
    graph = coo_array((np.ones(len(one), dtype=bool), (one, other)), (len(distinct),) * 2)
    site: Ints = connected_components(graph, directed=False)[1].astype(np.int64)[cell]
    return site


def _joins(site: Ints, bearing_deg: Floats) -> Ints:
    """For each end of a hop, the end that the route goes on from, or -1.

    Two hops at a site always join. Of more, those join that are each other's straightest way on.
    """
    ends = np.flatnonzero(site != site[np.arange(len(site)) ^ 1])
    degree = np.bincount(site[ends], minlength=site.max() + 1)[site]
    ends = ends[(degree[ends] > 1) & (degree[ends] <= _BUSIEST_JUNCTION)]
    ends = ends[np.argsort(site[ends], kind="stable")]
    best, least_deg = np.full(len(site), -1), np.where(degree == 2, np.inf, _SHARPEST_TURN_DEG)
    for shift in range(1, degree[ends].max(initial=0)):
        together = site[ends[shift:]] == site[ends[:-shift]]
        pair = ends[shift:][together], ends[:-shift][together]
        turn_deg = np.abs((bearing_deg[pair[0]] - bearing_deg[pair[1]]) % 360 - 180)
        for one, other in (pair, pair[::-1]):
            better = turn_deg < least_deg[one]
            best[one[better]], least_deg[one[better]] = other[better], turn_deg[better]
    return np.where((best >= 0) & (best[best] == np.arange(len(site))), best, -1)


def _walk(joined: Ints) -> tuple[Ints, Ints]:
    """The end by which each hop is entered, route after route, and each route's count of hops."""
    beyond = joined[np.arange(len(joined)) ^ 1]
    open_ends = np.flatnonzero((joined < 0) & (beyond >= 0))
    onward, seen = beyond.tolist(), bytearray(len(joined) // 2)
    entries: list[int] = []
    counts = []

    def follow(starts: Ints) -> None:
        for end in starts.tolist():
            before = len(entries)
            while end >= 0 and not seen[end // 2]:
                seen[end // 2] = True
                entries.append(end)
                end = onward[end]
            if len(entries) > before:
                counts.append(len(entries) - before)

    # Transmitters first, so that a one-way route runs its own way. What is left then are rings.
    follow(open_ends[np.argsort(open_ends % 2, kind="stable")])
    follow(2 * np.flatnonzero((joined[::2] >= 0) & ~np.frombuffer(seen, dtype=bool)))
    return np.array(entries, dtype=int), np.array(counts, dtype=int)
