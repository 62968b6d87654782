"""The terrain between an area and its masts, as sheets of numbers that kernels can read."""

import threading
import uuid
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, Numbers, floats
from zonecast.base.notices import Notices, collecting, pass_on
from zonecast.geo.geodesy import destination, earth_centred_km, geodesic, vertical
from zonecast.geo.grids import KM_PER_DEGREE
from zonecast.geo.heights import Heights
from zonecast.geo.lattices import Lattice
from zonecast.geo.terrain import Terrain
from zonecast.propagation.p452.records import Records

# A sheet that had to be thinned is followed by one in full detail, of the cells' surroundings.
GROUND, NEAR_GROUND, CLUTTER, NEAR_CLUTTER, ZONES = range(5)
NEAR_KM = 20.0
_MOST_NODES = {GROUND: 9e7, NEAR_GROUND: 4e7, CLUTTER: 3e7, NEAR_CLUTTER: 2e7, ZONES: 6e6}
_NODES_IN_A_STEP = 4  # finer detail than this is lost on a profile
_POLE_SHARE = 0.3  # of the distance to a pole: a longer path bends too much on a sheet

Sheets = tuple[Floats, ...]  # one that is absent is empty, and a uniform one has a single node

PLACE = np.dtype([
    *((name, "f8", 3) for name in ("km", "east", "north")),  # Earth-centred position, and axes
    *((name, "f8") for name in ("ground", "top", "cos_lat", "longest")),  # top is the antenna's
])  # fmt: skip

_holding = threading.Lock()
_held: dict[str, tuple[dict[int, Floats], Notices]] = {}  # one atlas's sheets, for all its pieces


@dataclass(frozen=True)
class Places:
    """Antennas, with where each stands on every sheet."""

    lat: Floats
    lon: Floats
    records: Records
    anchors: Floats  # as (place, sheet, 3, 2)

    def __len__(self) -> int:
        return len(self.lat)

    def __getitem__(self, which: Bools | Ints | slice) -> "Places":
        return Places(self.lat[which], self.lon[which], self.records[which], self.anchors[which])

    @property
    def height_m(self) -> Floats:
        return floats(self.records["top"] - self.records["ground"])


@dataclass(frozen=True)
class Atlas:
    """It holds no heights itself, so it is cheap to send. Each process reads them once."""

    terrain: Terrain
    lattices: dict[int, Lattice]
    own: frozenset[int] = frozenset()  # sheets that serve one part of the area, and are not held
    name: str = field(default_factory=lambda: uuid.uuid4().hex)

    @classmethod
    def between(
        cls, terrain: Terrain, lat: Floats, lon: Floats, mast_lat: Floats, mast_lon: Floats
    ) -> Self:
        """For paths from the masts to anywhere among a few points, such as an area's corners."""
        ends = np.append(lat, mast_lat)[:, None], np.append(lon, mast_lon)[:, None]
        length_km, azimuth_deg, _ = geodesic(lat, lon, *ends)
        along = destination(lat, lon, azimuth_deg, np.linspace(0, 1, 5)[:, None, None] * length_km)
        points = along[0].ravel(), along[1].ravel()
        zones = Lattice.in_degrees(terrain.step_m / 1000 / KM_PER_DEGREE)
        lattices = {ZONES: zones.round(*points, _MOST_NODES[ZONES])}
        for sheet, heights in ((GROUND, terrain.dem), (CLUTTER, terrain.clutter)):
            if heights:
                lattices[sheet] = _window(terrain, heights, sheet, *points)
        if terrain.fetches:  # all at once, so that too large a download is refused at the start
            terrain.known_ground_m(*lattices[GROUND].spread())
        return cls(terrain, lattices)._detailed(lat, lon)

    def near(self, lat: Floats, lon: Floats) -> Self:
        """For one part of the area, in full detail where the whole was too large for that."""
        closer = self._detailed(lat, lon)
        own = {sheet for sheet, each in closer.lattices.items() if each is not self.lattices[sheet]}
        return replace(closer, own=frozenset(own))

    def _detailed(self, lat: Floats, lon: Floats) -> Self:
        terrain, lattices = self.terrain, dict(self.lattices)
        for sheet, heights in ((NEAR_GROUND, terrain.dem), (NEAR_CLUTTER, terrain.clutter)):
            if not heights:
                continue
            if lattices.get(sheet, lattices[sheet - 1]).thinned > _finest(terrain, heights):
                ring = destination(lat, lon, np.arange(0.0, 360, 30)[:, None], NEAR_KM)
                lattices[sheet] = _window(terrain, heights, sheet, ring[0].ravel(), ring[1].ravel())
        return replace(self, lattices=lattices)

    @property
    def thinned_m(self) -> float | None:
        """The spacing of the ground far from the cells, if it is coarser than a profile needs."""
        if NEAR_GROUND not in self.lattices:
            return None
        return self.lattices[GROUND].thinned * self.terrain.cell_m

    def places(self, lat: Floats, lon: Floats, height_m: Numbers) -> Places:
        records = np.empty(len(lat), PLACE)
        records["km"], records["cos_lat"] = earth_centred_km(lat, lon), np.cos(np.radians(lat))
        records["east"], records["north"] = vertical(0.0, lon + 90), vertical(lat + 90, lon)
        records["ground"] = self.terrain.ground_m(lat, lon)
        records["top"] = records["ground"] + height_m
        records["longest"] = _POLE_SHARE * (90 - np.abs(lat)) * KM_PER_DEGREE
        anchors = np.zeros((len(lat), ZONES + 1, 3, 2))
        for sheet, lattice in self.lattices.items():
            anchors[:, sheet] = lattice.anchors(lat, lon)
        return Places(lat, lon, records, anchors)

    def sheets(self) -> Sheets:
        every = range(ZONES + 1)
        with _holding:
            if self.name not in _held:
                _held.clear()
                with collecting() as noticed:
                    held = {n: self._read(n) for n in every if n not in self.own}
                _held[self.name] = held, noticed
            held, noticed = _held[self.name]
        pass_on(noticed)  # from every piece, so that it does not matter which came first
        return tuple(self._read(n) if n in self.own else held[n] for n in every)

    def _read(self, sheet: int) -> Floats:
        terrain, lattice = self.terrain, self.lattices.get(sheet)
        if lattice is None:
            return np.empty((0, 0), np.float32)
        if sheet in (CLUTTER, NEAR_CLUTTER):
            return lattice.filled(terrain.clutter_m)
        if sheet == ZONES:
            zones = lattice.filled(lambda lat, lon: floats(terrain.zones_at(lat, lon)))
            least = np.nanmin(zones)
            return np.full((1, 1), least) if least == np.nanmax(zones) else zones
        return lattice.filled(lambda lat, lon: self._ground_m(lattice, lat, lon))

    def _ground_m(self, lattice: Lattice, lat: Floats, lon: Floats) -> Floats:
        """With no fallback a gap stays, and is an error only if a path crosses it."""
        ground_m, fallback_m = self.terrain.known_ground_m(lat, lon), self.terrain.fallback_ground_m
        if fallback_m is not None and (gap := np.isnan(ground_m)).any():
            ground_m[gap] = fallback_m
            some = lat[gap][::61], lon[gap][::61]
            if lattice.needs(*lattice.locate(*some)):
                self.terrain.fallback_m(*some)  # says so
        return ground_m


def put_away() -> None:
    """Free the sheets that this process holds."""
    with _holding:
        _held.clear()


def _finest(terrain: Terrain, heights: Heights) -> int:
    return max(1, int(terrain.step_m / _NODES_IN_A_STEP / heights.cell_m))


def _window(terrain: Terrain, heights: Heights, sheet: int, lat: Floats, lon: Floats) -> Lattice:
    whole = Lattice.of(heights.grid(float(np.median(lat))))
    return whole.round(lat, lon, _MOST_NODES[sheet], _finest(terrain, heights))
