"""Countries and areas, each with the administrations that it counts for."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import pyogrio
import shapely
from shapely import Geometry

from zonecast.base.arrays import Ints, Shapes
from zonecast.geo import itu_symbols
from zonecast.geo.countries import WORLD, world_areas
from zonecast.geo.outlines import Outlines
from zonecast.geo.rings import polygons_of

_NONE = np.empty(0, dtype=np.intp)
_MANY_CORNERS = 2000


class Area(NamedTuple):
    """A row of the `countries` table."""

    country: str
    iso_a3: str | None
    itu_symbol: str | None
    administration: str | None


class Territory(NamedTuple):
    """One outline: an area's own, or a disputed area that counts for each claimant."""

    name: str
    counts_for: tuple[Area, ...]
    disputed: bool = False
    filled_in: bool = False  # from the world map, where the user's own borders have no land

    @property
    def administrations(self) -> set[str]:
        return {area.administration for area in self.counts_for if area.administration}


class Atlas:
    def __init__(self, territories: Sequence[Territory], shapes: Shapes | list[Geometry]) -> None:
        self.territories = territories
        self._parts, self._owner = shapely.get_parts(shapes, return_index=True)
        self._tree = shapely.STRtree(self._parts)
        self._large = shapely.get_num_coordinates(self._parts) > _MANY_CORNERS
        self.outlines = Outlines(self._parts, self._owner)
        self.heads = _heads([area for each in territories for area in each.counts_for])
        self.held: dict[str, list[int]] = {symbol: [] for symbol in self.heads}
        for index, territory in enumerate(territories):
            for symbol in territory.administrations:
                self.held[symbol].append(index)

    def touching(self, geometry: Geometry, known: Ints = _NONE) -> Ints:
        """Positions among `territories`. Those that are `known` to touch it are not tested."""
        touched = np.full(len(self.territories), False)
        touched[known] = True
        near = self._tree.query(geometry)
        near = near[~touched[self._owner[near]]]
        # Each part keeps the index that it is given here, for the next shape.
        shapely.prepare(self._parts[large := near[self._large[near]]])
        touched[self._owner[large[shapely.intersects(self._parts[large], geometry)]]] = True
        small = near[~self._large[near] & ~touched[self._owner[near]]]
        shapely.prepare(geometry)
        touched[self._owner[small[shapely.intersects(geometry, self._parts[small])]]] = True
        shapely.destroy_prepared(geometry)
        return np.flatnonzero(touched)

    def territory(self, symbol: str, within: Geometry) -> Geometry:
        """The part of a shape that counts for one administration."""
        near = self._tree.query(within)
        theirs = near[np.isin(self._owner[near], self.held.get(symbol, []))]
        return polygons_of(shapely.union_all(shapely.intersection(self._parts[theirs], within)))

    def holding(self, lat: float, lon: float) -> Ints:
        near = self._tree.query(shapely.Point(lon, lat))
        shapely.prepare(self._parts[near])
        return np.unique(self._owner[near[shapely.intersects_xy(self._parts[near], lon, lat)]])


def is_dependency(area: Area) -> bool:
    """Whether another administration acts for this area."""
    uncoded = area.country in itu_symbols.UNCODED and area.country != area.administration
    return uncoded or area.iso_a3 in itu_symbols.DEPENDENCIES


def _heads(areas: Sequence[Area]) -> dict[str, Area]:
    """The country that each administration is named for."""
    ranked = sorted(areas, key=lambda a: (not is_dependency(a), a.itu_symbol == a.administration))
    return {area.administration: area for area in ranked if area.administration}


@cache
def world_area_list() -> list[Area]:
    return [
        Area(name, code, *itu_symbols.symbols(code))
        if isinstance(code, str)
        else Area(name, None, *itu_symbols.UNCODED[name])
        for name, code in world_areas()[["country", "iso_a3"]].to_numpy()
    ]


@cache
def world_atlas() -> Atlas:
    """The atlas that ships with Zonecast."""
    return Atlas(*world_territories())


def world_territories() -> tuple[list[Territory], list[Geometry]]:
    """Every country and disputed area of the world map, and their outlines."""
    areas, disputed = world_area_list(), pyogrio.read_dataframe(WORLD, layer="disputed")
    heads = _heads(areas)
    territories = [Territory(area.country, (area,)) for area in areas] + [
        Territory(name, tuple(heads[symbol] for symbol in claimants.split()), disputed=True)
        for name, claimants in disputed[["area", "claimants"]].to_numpy()
    ]
    return territories, [*world_areas().geometry, *disputed.geometry]


def known_area(country: str, iso_a3: str | None, itu_symbol: str | None) -> Area | None:
    """Our area for a user's: by its ITU symbol, or its ISO code, or else its name."""
    areas = world_area_list()
    if itu_symbol:
        same = [area for area in areas if area.itu_symbol == itu_symbol]
        return min(same, key=is_dependency, default=None)
    if iso_a3 and (iso_a3 in itu_symbols.DEPENDENCIES or iso_a3 in {a.iso_a3 for a in areas}):
        return Area(country, iso_a3, *itu_symbols.symbols(iso_a3))
    return next((area for area in areas if area.country.casefold() == country.casefold()), None)
