"""What rules a place out, whatever its margin."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import Geometry

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.notices import warn
from zonecast.geo.countries import world_lakes
from zonecast.geo.geodesy import earth_centred_km, wrap_lon
from zonecast.geo.grids import KM_PER_DEGREE, extent
from zonecast.geo.heights import Heights
from zonecast.geo.horizon import Horizon
from zonecast.geo.rings import wrap
from zonecast.geo.terrain import Terrain
from zonecast.geo.tracks import Track
from zonecast.geo.zones import Zone
from zonecast.readers.world import read_border_lines
from zonecast.scene.station.pointing import Pointing, Tracking
from zonecast.schema.source import Source
from zonecast.sharing.screening.columns import CONSTRAINTS
from zonecast.sharing.screening.coupling import Screener

EXCLUDED, WATER, BORDER, SLOPE, HORIZON = range(1, len(CONSTRAINTS) + 1)
_MOST_RAYS = 72  # from each cell
_LOWEST_ARC_DEG = 3.0  # an arc is not used below this, so the horizon may hide that part
_BORDER_STEPS = 100  # points along a length of border equal to the distance to keep


@dataclass(frozen=True)
class Rules:
    """The constraints that a piece can apply. Polygons are laid on the whole grid at once."""

    screener: Screener
    allow_water: bool
    max_slope_deg: float | None
    min_border_km: float | None
    borders_km: tuple[Floats, ...]  # each country's outline, as Earth-centred points
    clearance_deg: float
    max_blocked_pct: float
    plot_m: float | None  # round a site, all of which must have its margin
    excluded: Heights | None = None  # 1 on the classes of land cover not to build on, else 0

    def on_ground(self, lat: Floats, lon: Floats) -> Ints:
        """The first of EXCLUDED, WATER, BORDER and SLOPE that each place fails, or 0."""
        terrain, failed = self.screener.model.terrain, np.zeros(len(lat), dtype=np.uint8)
        if self.max_slope_deg is not None:
            failed[slope_deg(terrain, lat, lon) > self.max_slope_deg] = SLOPE
        if self.min_border_km is not None:
            failed[self._near_border(lat, lon, self.min_border_km)] = BORDER
        if not self.allow_water:
            failed[terrain.zones_at(lat, lon) >= Zone.B] = WATER
        if self.excluded and len(lat):
            share = self.excluded.at(Track.of(lat, lon))
            failed[share >= 0.5] = EXCLUDED
            if np.isnan(share[failed == 0]).any():
                warn(
                    "risk",
                    "no_land_cover",
                    f"Where {self.excluded.label} has no data, no land cover is excluded.",
                )
        return failed

    def cells_hidden(self, lat: Floats, lon: Floats, pointing: Pointing) -> Bools:
        """A quick look along a few rays. Longitudes must not jump at 180°."""
        terrain, given = self.screener.model.terrain, self.screener.station.horizon
        if self.max_blocked_pct == 100 or not len(lat) or (terrain.smooth and not terrain.clutter):
            return np.full(len(lat), given is not None and self.hides(given, pointing))
        from zonecast.sharing.siting.sky_blockage import hidden

        azimuth_deg, elevation_deg = needed_sky(pointing, self.clearance_deg)
        every = -(-len(azimuth_deg) // _MOST_RAYS)
        rays = azimuth_deg[::every], elevation_deg[::every]
        allowed = int(len(rays[0]) * self.max_blocked_pct / 100)
        return hidden(terrain, lat, lon, self.screener.height_m, *rays, allowed)

    def hides(self, horizon: Horizon, pointing: Pointing) -> bool:
        azimuth_deg, elevation_deg = needed_sky(pointing, self.clearance_deg)
        blocked = horizon.at(azimuth_deg)[0] > elevation_deg
        return bool(100 * blocked.mean() > self.max_blocked_pct)

    def _near_border(self, lat: Floats, lon: Floats, within_km: float) -> Bools:
        """The nearest outline is that of a place's own country, so a second is a foreign one."""
        places, near = earth_centred_km(lat, lon), np.zeros(len(lat), dtype=int)
        for outline in self.borders_km:
            near += KDTree(outline).query(places, distance_upper_bound=within_km)[0] < within_km
        return near >= 2


def needed_sky(pointing: Pointing, clearance_deg: float) -> tuple[Floats, Floats]:
    """Directions that the horizon must stay below."""
    if isinstance(pointing, Tracking):
        return np.arange(360.0), np.full(360, pointing.min_elevation_deg - clearance_deg)
    used = pointing.elevation_deg >= min(_LOWEST_ARC_DEG, pointing.elevation_deg.max())
    return pointing.azimuth_deg[used], pointing.elevation_deg[used] - clearance_deg


def lakes(rules: Rules, places: Geometry) -> Geometry:
    """The lakes among some places, unless water is allowed."""
    if rules.allow_water:
        return shapely.Polygon()
    shapes = world_lakes()
    return shapely.union_all(shapes[shapely.STRtree(shapes).query(places, "intersects")])


def slope_deg(terrain: Terrain, lat: Floats, lon: Floats) -> Floats:
    """The slope of the ground, across one step each way; one-sided at the DEM's edge."""
    step_deg, here_m = terrain.step_m / 1000 / KM_PER_DEGREE, terrain.ground_m(lat, lon)
    east_deg = step_deg / np.maximum(np.cos(np.radians(lat)), 1e-3)
    rises = []
    for north, east in ((step_deg, 0.0), (0.0, east_deg)):
        beside = ((np.clip(lat + w * north, -90, 90), wrap_lon(lon + w * east)) for w in (1, -1))
        ahead_m, behind_m = (terrain.known_ground_m(*places) for places in beside)
        ahead, behind = ahead_m - here_m, here_m - behind_m
        rises.append((np.fmax(ahead, behind) + np.fmin(ahead, behind)) / 2)
    return floats(np.degrees(np.arctan(np.hypot(*rises) / terrain.step_m)))


def outlines_km(borders: Source | None, places: Geometry, within_km: float) -> tuple[Floats, ...]:
    """Each country's outline within a distance of some places, as Earth-centred points."""
    west, south, east, north = extent(places)
    pad = 1.1 * within_km / KM_PER_DEGREE
    south, north = max(south - pad, -90), min(north + pad, 90)
    pad /= max(np.cos(np.radians(max(-south, north))), 1e-3)
    whole = east - west + 2 * pad >= 360
    window = wrap(
        shapely.box(-180 if whole else west - pad, south, 180 if whole else east + pad, north)
    )
    step_deg = max(within_km / _BORDER_STEPS, 0.02) / KM_PER_DEGREE
    outlines = []
    for line in read_border_lines(borders, window):
        lon, lat = shapely.get_coordinates(shapely.segmentize(line, step_deg)).T
        if len(lat):
            outlines.append(earth_centred_km(lat, lon))
    return tuple(outlines)
