"""Ground, clutter and zone at any points, and profiles between them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting, warn
from zonecast.geo.datasets import close_datasets
from zonecast.geo.geodesy import geodesic
from zonecast.geo.mosaic import SMALL_VOID_CELLS, Mosaic
from zonecast.geo.tracks import Track, offsets
from zonecast.geo.zones import Zone, ZoneRaster, Zones

SHORTEST_PATH_KM = 0.001
MOST_SAMPLES = 1_000_000  # in one profile
_BATCH_SAMPLES = 250_000
_FEWEST_STEPS = 3
_ZONE_STRIDE = 8
_SHORE_DEG = 0.03  # how far the world map's coast may be from the DEM's
_LOWEST_POLDER_M = -10
_TALLEST_CLUTTER_M = 120


@dataclass(frozen=True)
class Heights:
    """A DEM or a clutter raster. Each mosaic fills what the finer ones before it lack."""

    label: str
    mosaics: tuple[Mosaic, ...]

    def at(self, track: Track) -> Floats:
        """NaN where there is no data."""
        heights, filled = self.mosaics[0].sample(track)
        for mosaic in self.mosaics[1:]:
            if (lacking := np.isnan(heights)).any():
                heights[lacking], also = mosaic.sample(track[lacking])
                filled |= also
        if filled:
            warn(
                f"{self.label} has small voids in this area (up to {SMALL_VOID_CELLS} cells each). "
                "They are filled from the ground round them."
            )
        return heights


@dataclass(frozen=True)
class Profiles:
    """The samples of several paths, end to end in each array."""

    starts: Ints  # where each path begins, and then where the last one ends
    distance_km: Floats
    ground_m: Floats
    clutter_m: Floats
    zone: Ints

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, path: int) -> "Profiles":
        first, end = self.starts[:-1][path], self.starts[1:][path]
        columns = (self.distance_km, self.ground_m, self.clutter_m)
        distance_km, ground_m, clutter_m = (column[first:end] for column in columns)
        starts = np.array([0, end - first])
        return Profiles(starts, distance_km, ground_m, clutter_m, self.zone[first:end])


@dataclass(frozen=True)
class Terrain:
    """With no DEM, the Earth is smooth and at sea level."""

    dem: Heights | None = None
    clutter: Heights | None = None
    zones: Zones = field(default_factory=ZoneRaster)
    fallback_ground_m: float | None = None
    step_m: float = 100.0

    @property
    def smooth(self) -> bool:
        return self.dem is None

    @property
    def cell_m(self) -> float:
        return self.step_m if self.dem is None else self.dem.mosaics[0].cell_m

    def ground_m(self, lat: Numbers, lon: Numbers) -> Floats:
        """Height above sea level. Land that the DEM lacks takes the fallback, or is an error."""
        return self._ground(Track.of(lat, lon)).reshape(np.broadcast(lat, lon).shape)

    def known_ground_m(self, lat: Numbers, lon: Numbers) -> Floats:
        """As `ground_m`, but NaN on land that the DEM lacks."""
        return self._ground(Track.of(lat, lon), gaps=True).reshape(np.broadcast(lat, lon).shape)

    def ground_at_hand_m(self, lat: Numbers, lon: Numbers) -> Floats:
        """As `known_ground_m`, for a picture: it fetches nothing, and warns of nothing."""
        try:
            with collecting():
                return self.known_ground_m(lat, lon)
        finally:
            close_datasets()

    def clutter_m(self, lat: Numbers, lon: Numbers) -> Floats:
        return self._clutter(Track.of(lat, lon)).reshape(np.broadcast(lat, lon).shape)

    def profiles(
        self, lat: Numbers, lon: Numbers, other_lat: Numbers, other_lon: Numbers, gaps: bool = False
    ) -> Profiles:
        """Equal steps along each geodesic, ends included. `gaps` leaves missing land as NaN."""
        length_km, azimuth_deg, _ = geodesic(lat, lon, other_lat, other_lon)
        return self.toward(lat, lon, azimuth_deg, length_km, gaps)

    def toward(
        self, lat: Numbers, lon: Numbers, azimuth_deg: Floats, length_km: Floats, gaps: bool = False
    ) -> Profiles:
        """As `profiles`, for paths given by their azimuth and length."""
        steps = self._steps(length_km)
        step_km = np.maximum(length_km, SHORTEST_PATH_KM) / steps
        return self._cut(lat, lon, azimuth_deg, step_km, steps + 1, gaps, False)

    def radials(self, lat: float, lon: float, azimuth_deg: Floats, count: Ints) -> Profiles:
        """`count` samples, `step_m` apart, on each azimuth. Missing land is left as NaN."""
        return self._cut(lat, lon, azimuth_deg, self.step_m / 1000, count, True, True)

    def batches(self, length_km: Floats) -> Iterator[slice]:
        """Runs of paths whose profiles together take little memory."""
        batch = offsets(self._steps(length_km))[:-1] // _BATCH_SAMPLES
        edges = np.flatnonzero(np.diff(batch, prepend=-1, append=-1)).tolist()
        return (slice(first, end) for first, end in pairwise(edges))

    def _steps(self, length_km: Floats) -> Ints:
        steps = np.ceil(np.atleast_1d(length_km) * 1000 / self.step_m - 1e-6)
        if steps.max(initial=0) >= MOST_SAMPLES:
            raise InputError(
                f"a {np.max(length_km):,.0f} km path in steps of {self.step_m:g} m needs over "
                f"{MOST_SAMPLES:,} samples. Give a longer step.",
                "profile_step_m",
            )
        return np.maximum(steps, _FEWEST_STEPS).astype(np.int64)

    def _cut(
        self, lat: Numbers, lon: Numbers, azimuth_deg: Floats, step_km: Numbers, count: Ints,
        gaps: bool, radial: bool,
    ) -> Profiles:  # fmt: skip
        lat, lon, azimuth_deg, step_km, _ = np.broadcast_arrays(
            lat, lon, azimuth_deg, step_km, count
        )
        track, distance_km = Track.along(lat, lon, azimuth_deg, step_km, count, radial)
        ground_m = self._ground(track, gaps)
        zone = self._zones(track, _ZONE_STRIDE if radial else 1)
        return Profiles(offsets(count), distance_km, ground_m, self._clutter(track), zone)

    def _ground(self, track: Track, gaps: bool = False) -> Floats:
        if self.dem is None or not len(track):
            return np.zeros(len(track))
        ground_m = self.dem.at(track)
        if len(doubtful := np.flatnonzero(~(ground_m >= 0))):
            ground_m[doubtful] = self._level_sea(ground_m[doubtful], *track[doubtful].coordinates())
            missing = doubtful[np.isnan(ground_m[doubtful])]
            if len(missing) and not gaps:
                ground_m[missing] = self.fallback_m(*track[missing].coordinates())
        return ground_m

    def _level_sea(self, ground_m: Floats, lat: Floats, lon: Floats) -> Floats:
        """Missing or negative heights, with those at sea set to sea level."""
        ground_m[self._at_sea(lat, lon)] = 0
        for north, east in ((n, e) for n in (0, -1, 1) for e in (0, -1, 1) if n or e):
            if not len(low := np.flatnonzero(ground_m < 0)):
                break
            near_lat = np.clip(lat[low] + north * _SHORE_DEG, -89, 89)
            near_lon = lon[low] + east * _SHORE_DEG / np.cos(np.radians(near_lat))
            ground_m[low[self._at_sea(near_lat, near_lon)]] = 0
        if (ground_m < _LOWEST_POLDER_M).any():
            warn(
                "The DEM is below sea level where the zones say land, and is used as it is. "
                "If that is sea floor, mark the sea in zone_map."
            )
        return ground_m

    def _at_sea(self, lat: Floats, lon: Floats) -> Bools:
        return self.zones.at(lat, lon) >= Zone.B

    def refuse_swapped(self, lat: float, lon: float, key: str) -> None:
        """A place at sea needs no terrain, so a swap that lands there would pass unnoticed."""
        if self.dem and abs(lon) <= 90:
            here, swapped = self.dem.at(Track.of(np.array([lat, lon]), np.array([lon, lat])))
            if np.isnan(here) and not np.isnan(swapped):
                raise InputError(
                    f"latitude {lat:.4f}, longitude {lon:.4f} is outside {self.dem.label}, but "
                    "would be inside with the two swapped. A box is west, south, east, north.",
                    key,
                )

    def fallback_m(self, lat: Floats, lon: Floats) -> float:
        """The height to use at these points of land that the DEM lacks."""
        label = self.dem.label if self.dem else "The DEM"
        if self.fallback_ground_m is None:
            self.refuse_swapped(lat[0], lon[0], "dem")
            south, north, west, east = lat.min(), lat.max(), lon.min(), lon.max()
            span = f" (the gap spans latitude {south:.3f} to {north:.3f} and longitude "
            span += f"{west:.3f} to {east:.3f} at least)"
            raise InputError(
                f"{label} is missing terrain on land at latitude {lat[0]:.4f}, longitude "
                f"{lon[0]:.4f}{span if north - south + east - west > 0.002 else ''}. Give a DEM "
                "that covers the gap, or fallback_ground_m to assume a height there.",
                "dem",
            )
        warn(
            f"{label} is missing terrain on land that the study needs. "
            f"The ground there is taken to be at {self.fallback_ground_m:g} m."
        )
        return self.fallback_ground_m

    def _clutter(self, track: Track) -> Floats:
        if self.clutter is None or not len(track):
            return np.zeros(len(track))
        clutter_m = self.clutter.at(track)
        if np.isnan(clutter_m).any():
            warn(f"Where {self.clutter.label} has no data, the ground is taken to be open.")
        if (clutter_m > _TALLEST_CLUTTER_M).any():
            warn(
                f"{self.clutter.label} has clutter over {_TALLEST_CLUTTER_M} m tall, which adds "
                "much loss. Clutter is measured from the ground, not from sea level."
            )
        return floats(np.fmax(clutter_m, 0))

    def _zones(self, track: Track, stride: int) -> Ints:
        """Looked up at every `stride` points, and between two of them only where they differ."""
        probed = self.zones.at(*track[::stride].coordinates()).astype(np.uint8)
        if stride == 1:
            return probed
        zone = np.repeat(probed, stride)[: len(track)]
        changes = np.flatnonzero(np.diff(probed, append=0))
        between = (changes[:, None] * stride + np.arange(1, stride)).ravel()
        between = between[between < len(track)]
        zone[between] = self.zones.at(*track[between].coordinates())
        return zone
