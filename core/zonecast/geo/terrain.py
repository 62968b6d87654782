"""Ground, clutter and zone at any points, and profiles between them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

import numpy as np

from zonecast.base.arrays import Floats, Ints, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting, warn
from zonecast.geo.coastline import depends_on_height, refined, surroundings
from zonecast.geo.datasets import close_datasets
from zonecast.geo.geodesy import geodesic
from zonecast.geo.heights import Heights
from zonecast.geo.tracks import Track, offsets
from zonecast.geo.waters import blank_bays_m, level_water
from zonecast.geo.zones import (
    OneZone,
    WorldZones,
    Zones,
    coast_uncertainty_km,
)

SHORTEST_PATH_KM = 0.001
MOST_SAMPLES = 1_000_000  # in one profile
_BATCH_SAMPLES = 250_000
_FEWEST_STEPS = 3
_ZONE_STRIDE = 8
_COARSEST_CELL_M = 1000  # of a DEM that knows the coast better than the world map does
_TALLEST_CLUTTER_M = 120


@dataclass(frozen=True)
class Profiles:
    """The samples of several paths, end to end in each array."""

    starts: Ints  # where each path begins, and then where the last one ends
    distance_km: Floats
    ground_m: Floats
    clutter_m: Floats
    zone: Ints
    coast_uncertainty_km: Numbers = 0.0  # of each path: how much nearer the coast may be

    def __len__(self) -> int:
        return len(self.starts) - 1

    def first(self, count: int) -> "Profiles":
        """The first samples of a single path."""
        columns = (self.distance_km, self.ground_m, self.clutter_m)
        distance_km, ground_m, clutter_m = (column[:count] for column in columns)
        rest = self.zone[:count], self.coast_uncertainty_km
        return Profiles(np.array([0, count]), distance_km, ground_m, clutter_m, *rest)

    def __getitem__(self, path: int) -> "Profiles":
        first, end = self.starts[:-1][path], self.starts[1:][path]
        columns = (self.distance_km, self.ground_m, self.clutter_m)
        distance_km, ground_m, clutter_m = (column[first:end] for column in columns)
        starts = np.array([0, end - first])
        zone = self.zone[first:end]
        coast_km = np.broadcast_to(self.coast_uncertainty_km, len(self))[path]
        return Profiles(starts, distance_km, ground_m, clutter_m, zone, coast_km)


@dataclass(frozen=True)
class Terrain:
    """With no DEM, the Earth is smooth and at sea level."""

    dem: Heights | None = None
    clutter: Heights | None = None
    zones: Zones = field(default_factory=WorldZones)
    fallback_ground_m: float | None = None
    step_m: float = 100.0
    fill_voids: bool = False

    @property
    def smooth(self) -> bool:
        return self.dem is None

    @property
    def cell_m(self) -> float:
        return self.step_m if self.dem is None else self.dem.cell_m

    @property
    def fetches(self) -> bool:
        """Whether each new place that is sampled may cost a download."""
        return self.dem is not None and self.dem.fetches

    @property
    def refines_zones(self) -> bool:
        if self.dem is None or isinstance(self.zones, OneZone):
            return False
        return self.dem.cell_m <= _COARSEST_CELL_M and not self.dem.ellipsoidal

    @property
    def relief(self) -> Callable[[Numbers, Numbers], Floats] | None:
        """The heights from which a map may shade the relief, if there is a DEM."""
        return self.ground_at_hand_m if self.dem else None

    def coast_uncertainty_km(self, lat: Floats, lon: Floats) -> Floats:
        """How much nearer each point the coast may be than the zones say."""
        if self.refines_zones:
            return np.zeros(np.shape(lat))
        return coast_uncertainty_km(self.zones, lat, lon)

    def prepare(self, lat: float, lon: float, radius_km: float) -> None:
        """Fetch a disc in one go, with one progress bar, or refuse it before any work is done."""
        if self.dem:
            self.dem.prepare(lat, lon, radius_km)

    def within(self, lat: float, lon: float, radius_km: float) -> "Terrain":
        """Terrain that is fetched ends at this disc, as a file ends at its edge."""
        return replace(self, dem=self.dem and self.dem.within(lat, lon, radius_km))

    def zones_at(self, lat: Floats, lon: Floats) -> Ints:
        """The zones, with the DEM's coast and its line between A1 and A2."""
        if not self.refines_zones:
            return self.zones.at(lat, lon)
        around, ground_m = surroundings(self.zones, lat, lon), np.full(np.shape(lat), np.nan)
        asked = depends_on_height(around)
        ground_m[asked] = self.known_ground_m(lat[asked], lon[asked])
        return refined(around, ground_m)

    def ground_m(self, lat: Numbers, lon: Numbers) -> Floats:
        """Height above sea level. Land that the DEM lacks takes the fallback, or is an error."""
        track = Track.of(lat, lon)
        return self._with_fallback(self._ground(track), track).reshape(np.broadcast(lat, lon).shape)

    def known_ground_m(self, lat: Numbers, lon: Numbers) -> Floats:
        """As `ground_m`, but NaN on land that the DEM lacks."""
        return self._ground(Track.of(lat, lon)).reshape(np.broadcast(lat, lon).shape)

    def ground_at_hand_m(self, lat: Numbers, lon: Numbers) -> Floats:
        """As `known_ground_m`, for a picture: it fetches nothing, and warns of nothing."""
        try:
            with collecting():
                return replace(self, dem=self.dem and self.dem.at_hand()).known_ground_m(lat, lon)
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
                code="limit",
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
        ground_m, stride = self._ground(track), _ZONE_STRIDE if radial else 1
        if self.refines_zones:
            zone = refined(_along(partial(surroundings, self.zones), track, stride), ground_m)
        else:
            zone = _along(self.zones.at, track, stride).astype(np.uint8, copy=False)
        if not gaps:
            self._with_fallback(ground_m, track)
        clutter_m = self._clutter(track)
        starts = offsets(count)
        ends = (track[end].coordinates() for end in (starts[:-1], starts[1:] - 1))
        coast_km = np.maximum(*(self.coast_uncertainty_km(*end) for end in ends))
        return Profiles(starts, distance_km, ground_m, clutter_m, zone, coast_km)

    def _ground(self, track: Track) -> Floats:
        """NaN on land that the DEM lacks."""
        if self.dem is None or not len(track):
            return np.zeros(len(track))
        ground_m = self.dem.at(track)
        level_water(ground_m, track, self.zones, self.dem)
        if self.fill_voids and (void := np.isnan(ground_m)).any():
            ground_m[void] = self.dem.across_voids(track[void])
            if not np.isnan(ground_m[void]).all():
                warn(
                    "risk",
                    "large_voids",
                    f"{self.dem.label} has large voids in this area. They are interpolated from "
                    "their edges, so any peak or valley inside them is lost.",
                )
        if (void := np.isnan(ground_m)).any():
            ground_m[void] = blank_bays_m(track[void], self.zones, self.dem)
        return ground_m

    def _with_fallback(self, ground_m: Floats, track: Track) -> Floats:
        if (missing := np.isnan(ground_m)).any():
            ground_m[missing] = self.fallback_m(*track[missing].coordinates())
        return ground_m

    def refuse_swapped(self, lat: float, lon: float, key: str) -> None:
        """A place at sea needs no terrain, so a swap that lands there would pass unnoticed."""
        if self.dem and not self.fetches and abs(lon) <= 90:
            here, swapped = self.dem.at(Track.of(np.array([lat, lon]), np.array([lon, lat])))
            if np.isnan(here) and not np.isnan(swapped):
                raise InputError(
                    f"latitude {lat:.4f}, longitude {lon:.4f} is outside {self.dem.label}, but "
                    "would be inside with the two swapped. A box is west, south, east, north.",
                    key,
                    code="swapped_position",
                )

    def fallback_m(self, lat: Floats, lon: Floats) -> float:
        """The height to use at these points of land that the DEM lacks."""
        label = self.dem.label if self.dem else "The DEM"
        if self.fallback_ground_m is None:
            self.refuse_swapped(lat[0], lon[0], "dem")
            south, north, west, east = lat.min(), lat.max(), lon.min(), lon.max()
            span = f" (the gap spans latitude {south:.3f} to {north:.3f} and longitude "
            span += f"{west:.3f} to {east:.3f} at least)"
            void = self.dem and self.dem.covers(Track.of(lat[0], lon[0]))[0] and not self.fill_voids
            way = "Set fill_voids to interpolate across this void; or give" if void else "Give"
            if self.fetches and not void:
                way = "Its list of tiles is cut short, or is from a partial mirror. Check "
                way += "ZONECAST_TERRAIN_URL; or give"
            example = "" if self.fetches else ', such as "copernicus"'
            raise InputError(
                f"{label} is missing terrain on land at latitude {lat[0]:.4f}, longitude "
                f"{lon[0]:.4f}{span if north - south + east - west > 0.002 else ''}. {way} a DEM "
                f"that covers the gap{example}, or fallback_ground_m to assume a height there.",
                "dem",
                code="missing_terrain",
            )
        warn(
            "risk",
            "fallback_ground",
            f"{label} is missing terrain on land that the study needs. "
            f"The ground there is taken to be at {self.fallback_ground_m:g} m.",
        )
        return self.fallback_ground_m

    def _clutter(self, track: Track) -> Floats:
        if self.clutter is None or not len(track):
            return np.zeros(len(track))
        clutter_m = self.clutter.at(track)
        if np.isnan(clutter_m).any():
            warn(
                "assumption",
                "open_ground",
                f"Where {self.clutter.label} has no data, the ground is taken to be open.",
            )
        if (clutter_m > _TALLEST_CLUTTER_M).any():
            warn(
                "risk",
                "tall_clutter",
                f"{self.clutter.label} has clutter over {_TALLEST_CLUTTER_M} m tall, which adds "
                "much loss. Clutter is measured from the ground, not from sea level.",
            )
        return floats(np.fmax(clutter_m, 0))


@dataclass(frozen=True)
class DemZones:
    """A terrain's zones, for a model that takes no heights."""

    terrain: Terrain

    def at(self, lat: Floats, lon: Floats) -> Ints:
        return self.terrain.zones_at(lat, lon)

    def own(self, lat: Floats, lon: Floats) -> Ints:
        return self.terrain.zones.own(lat, lon)


def _along(look_up: Callable[[Floats, Floats], Ints], track: Track, stride: int) -> Ints:
    """Looked up at every `stride` points, and between two of them only where they differ."""
    probed = look_up(*track[::stride].coordinates())
    if stride == 1:
        return probed
    found = np.repeat(probed, stride)[: len(track)]
    changes = np.flatnonzero(np.diff(probed, append=0))
    between = (changes[:, None] * stride + np.arange(1, stride)).ravel()
    between = between[between < len(track)]
    found[between] = look_up(*track[between].coordinates())
    return found
