"""The horizon that the terrain makes."""

import math

import numpy as np

from zonecast.base.arrays import Bools, Floats, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.geodesy import MEAN_RADIUS_KM, radials
from zonecast.geo.horizon import Horizon
from zonecast.geo.terrain import Terrain
from zonecast.geo.tracks import Track
from zonecast.geo.zones import Zone
from zonecast.radio.constants import CLEARED_KM, STANDARD_K_FACTOR

RADIUS_KM = 200.0
_GROWTH = 0.001  # of the step with distance: a crest between samples hides at most 0.03°
_HIDDEN_HILL_M = 1000.0  # a hole in the DEM matters if ground this far up would show in it
_SAMPLES_AT_ONCE = 250_000
_MOST_CELLS = 10_000_000_000  # read for one horizon: 100 km square of a DEM at 1 m


def elevation_deg(
    rise_m: Numbers, distance_km: Numbers, k_factor: float = STANDARD_K_FACTOR
) -> Floats:
    """The elevation of a point above the antenna, over a curved Earth (P.452, eq. 152)."""
    dip = distance_km / (2 * k_factor * MEAN_RADIUS_KM)
    return floats(np.degrees(np.arctan(rise_m / (1000 * distance_km) - dip)))


def trace_horizon(
    terrain: Terrain,
    lat: float,
    lon: float,
    height_m: float,
    step_deg: float = 1.0,
    radius_km: float | None = None,
    k_factor: float = STANDARD_K_FACTOR,
) -> Horizon:
    """The highest ground on each azimuth. With no radius or fallback, radials end with the DEM."""
    azimuths = np.round(np.arange(0, 360 - 1e-6, step_deg), 6)
    distances = _distances_km(terrain, radius_km or RADIUS_KM)
    _check_size(terrain, lat, lon, azimuths, distances)
    terrain.prepare(lat, lon, distances[-1])
    antenna_m = float(terrain.ground_m(lat, lon)) + height_m
    hill_deg = elevation_deg(_HIDDEN_HILL_M, distances, k_factor)
    whole = radius_km is not None or terrain.fallback_ground_m is not None
    found, cut_short = [], False
    for fan in np.array_split(azimuths, azimuths.size * distances.size // _SAMPLES_AT_ONCE + 1):
        places = radials(lat, lon, fan, distances)
        ground_m = terrain.ground_m(*places) if whole else terrain.known_ground_m(*places)
        top_m = ground_m + terrain.clutter_m(*places) * (distances >= CLEARED_KM)
        angles = elevation_deg(top_m - antenna_m, distances, k_factor)
        if (missing := np.isnan(angles)).any():
            angles[missing] = -np.inf
            holes = _holes(ground_m, terrain.zones.at(*places) < Zone.B)
            needed = missing & holes & (hill_deg > angles.max(axis=1, keepdims=True))
            needed[:, 0] = missing[:, 0]
            terrain.ground_m(places[0][needed], places[1][needed])  # names the gap, if there is one
            cut_short = True
        found.append((angles.max(axis=1), distances[angles.argmax(axis=1)]))
    if cut_short:
        warn(
            "assumption",
            "dem_ends",
            f"The DEM does not reach {RADIUS_KM:g} km in every direction, so the horizon comes "
            "only from the terrain that it covers. Higher ground beyond its edge would raise the "
            "horizon.",
        )
    return Horizon(azimuths, *np.concatenate(found, axis=1))


def horizon_toward_deg(
    terrain: Terrain, lat: float, lon: float, height_m: float, azimuth_deg: float
) -> float:
    """The horizon elevation on one azimuth, over whatever bare ground is known."""
    distances = _distances_km(terrain, RADIUS_KM)
    ground_m = terrain.known_ground_m(*radials(lat, lon, np.array([azimuth_deg]), distances))
    angles = elevation_deg(ground_m - terrain.ground_m(lat, lon) - height_m, distances)
    return float(np.nanmax(angles, initial=-90))


def _check_size(
    terrain: Terrain, lat: float, lon: float, azimuth_deg: Floats, distance_km: Floats
) -> None:
    """Refuse a raster that is so fine and so wide that its horizon would take very long."""
    for key, heights in (("dem", terrain.dem), ("clutter", terrain.clutter)):
        if heights is None or (2000 * distance_km[-1] / heights.cell_m) ** 2 <= _MOST_CELLS:
            continue
        some_deg = azimuth_deg[:: math.ceil(len(azimuth_deg) / 360)]
        track = Track.of(*radials(lat, lon, some_deg, distance_km))
        if sum(mosaic.cells_read(track) for mosaic in heights.mosaics) > _MOST_CELLS:
            raise InputError(
                f"the horizon needs more than the limit of {_MOST_CELLS:,} cells of "
                f"{heights.label}, whose cells are {heights.cell_m:.2g} m wide. Resample it to "
                "5 m or more, or crop it.",
                key,
                code="limit",
            )


def _distances_km(terrain: Terrain, radius_km: float) -> Floats:
    """Even steps of half a cell, until those that grow with distance are longer."""
    step_km = min(terrain.step_m / 2000, radius_km / 2)
    knee_km = min(step_km / _GROWTH, radius_km)
    far = np.geomspace(knee_km, radius_km, int(math.log(radius_km / knee_km) / _GROWTH) + 1)
    return np.append(np.arange(step_km, knee_km - step_km / 2, step_km), far)


def _holes(ground_m: Floats, dry: Bools) -> Bools:
    """Whether a radial has more land farther out, so that a gap here is not the DEM's edge."""
    land = dry & (np.nan_to_num(ground_m) != 0)
    return np.logical_or.accumulate(land[:, ::-1], axis=1)[:, ::-1]
