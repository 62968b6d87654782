"""Where a path runs, and the ground under it."""

from dataclasses import dataclass

import numpy as np
from pyproj import Geod

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.geodesy import destination, geodesic
from zonecast.geo.lakes import LEVELS_M, lake_at
from zonecast.geo.terrain import SHORTEST_PATH_KM, Profiles, Terrain
from zonecast.geo.zones import Zone, coast_uncertainty_km
from zonecast.readers.terrain.profile import read_profile
from zonecast.readers.world import read_zones
from zonecast.scene.land.terrain import open_terrain
from zonecast.schema.source import Source
from zonecast.studies.path.keys import Path

_SPHERE = Geod(a=1, b=1)
_LONGEST_KM = 10_000  # P.452's own limit
_LENGTH_TOLERANCE = 0.05


@dataclass(frozen=True)
class Ground:
    terrain: Terrain
    profile: Profiles
    bearing_deg: float  # on a sphere, as P.452 finds the path's centre


def path_ground(study: Path) -> Ground:
    """The profile of a path, from the terrain or from a table."""
    other = None
    if study.other_lat is not None and study.other_lon is not None:
        other = study.other_lat, study.other_lon
    # Due east, the path's centre is at about the station's latitude.
    bearing_deg = _SPHERE.inv(study.lon, study.lat, *other[::-1])[0] if other else 90.0
    if study.profile and (other or study.other_lat is study.other_lon is None):
        return Ground(Terrain(), _table_profile(study, study.profile, other), bearing_deg)
    if other is None:
        lacking = "other_lat" if study.other_lat is None else "other_lon"
        raise InputError(
            "missing. Give the other station's position, or a profile.", lacking, code="missing"
        )
    length_km = geodesic(study.lat, study.lon, *other)[0]
    if length_km < SHORTEST_PATH_KM:
        raise InputError("the two stations are at the same place.", "other_lat", code="same_place")
    if length_km > _LONGEST_KM:
        raise InputError(
            f"the path is {length_km:,.0f} km long, and P.452 is valid only up to {_LONGEST_KM:,} "
            "km. Check the signs and the order of the coordinates.",
            "other_lat",
            code="out_of_range",
        )
    terrain = open_terrain(study)
    return Ground(terrain, terrain.profiles(study.lat, study.lon, *other), bearing_deg)


def _table_profile(study: Path, source: Source, other: tuple[float, float] | None) -> Profiles:
    table = read_profile(source)
    distance_km, ground_m, clutter_m = floats(table.iloc[:, :3]).T.copy()
    zone = table["zone"].to_numpy(copy=True)
    if study.zone and zone.any():
        warn(
            "note",
            "zone_replaced",
            f"The zone key, {study.zone}, replaces the zones of {source.label}.",
        )
    blank = (zone == 0) | bool(study.zone)
    azimuth_deg = geodesic(study.lat, study.lon, *other)[1] if other else 0.0
    places = destination(study.lat, study.lon, azimuth_deg, distance_km * bool(other))
    uncertainty_km = 0.0
    if not blank.any():
        study.warn_unused(("zone_map",), "the profile has its own zones")
    elif other or study.zone:
        zones = read_zones(study.zone, study.zone_map)
        zone[blank] = zones.at(*places)[blank]
        uncertainty_km = float(coast_uncertainty_km(zones, *places)[[0, -1]].max())
    else:
        study.warn_unused(("zone_map",), "the other station's position is not given")
        warn(
            "risk",
            "inland_assumed",
            f"Where {source.label} gives no zone, the path is taken to be inland (A2).",
        )
        zone[blank] = Zone.A2
    level_m = _water_levels_m(ground_m, zone >= Zone.B, ~blank, lake_at(*places))
    if (sunk := ground_m < level_m).any():
        surface = f"{level_m[sunk].max():g} m" if level_m[sunk].any() else "sea level"
        warn(
            "note",
            "sea_depths",
            f"The sea depths in {source.label} are replaced by the water surface, at {surface}.",
        )
        ground_m[sunk] = level_m[sunk]
    if other:
        apart_km, length_km = geodesic(study.lat, study.lon, *other)[0], distance_km[-1]
        if abs(apart_km - length_km) > _LENGTH_TOLERANCE * length_km:
            warn(
                "risk",
                "profile_length",
                f"The stations are {apart_km:.4g} km apart, but {source.label} is "
                f"{length_km:.4g} km long. The profile's length is used.",
            )
    return Profiles(
        np.array([0, len(zone)]), distance_km, ground_m, clutter_m, zone, uncertainty_km
    )


def _water_levels_m(ground_m: Floats, wet: Bools, own: Bools, lake: Ints) -> Floats:
    """NaN on land. Water stands no higher than a shore that the table itself marks."""
    level_m = np.where(wet, LEVELS_M[lake], np.nan)
    for first, end in np.flatnonzero(np.diff(wet, prepend=False, append=False)).reshape(-1, 2):
        shores = [index for index in (first - 1, end) if 0 <= index < len(wet) and own[index]]
        lowest_m = ground_m[shores].min(initial=np.inf)
        level_m[first:end] = np.minimum(level_m[first:end], lowest_m)
    return level_m
