"""A study's terrain, and the P.452 model over it, from its keys."""

from zonecast.base.notices import listing, warn
from zonecast.geo.heights import Heights
from zonecast.geo.terrain import Terrain
from zonecast.propagation.p452 import P452, Air
from zonecast.readers.terrain.copernicus import open_copernicus
from zonecast.readers.terrain.heights import read_heights
from zonecast.readers.terrain.named import NamedDem
from zonecast.readers.terrain.refractivity import read_refractivity_maps
from zonecast.readers.world import read_zones
from zonecast.scene.land.clutter import open_clutter
from zonecast.scene.land.forced_zone import warn_of_inland_sea
from zonecast.scene.land.keys import DEFAULT_DELTA_N, DEFAULT_N0, DemKeys, P452Keys
from zonecast.schema.keyset import Keys

_STEP_RANGE_M = (30.0, 100.0)
_HOT_LAT = 35.0


def open_terrain(keys: DemKeys) -> Terrain:
    """Open a study's terrain.

    Zones, clutter and the step come from the study too, if it has those keys.
    """
    given = dict(keys)
    dem = _open_dem(keys)
    clutter = given.get("clutter") and open_clutter(given["clutter"], given["clutter_classes"], dem)
    if clutter and dem and dem.fetches:
        warn(
            "risk",
            "clutter_twice",
            f"{dem.label} already includes trees and buildings, so the clutter counts them twice "
            "and the loss is too high.",
        )
    finest, coarsest = _STEP_RANGE_M
    cells_m = [heights.cell_m for heights in (dem, clutter) if heights]
    step_m = given.get("profile_step_m") or float(round(max(finest, min([coarsest, *cells_m]))))
    zones = read_zones(given.get("zone"), given.get("zone_map"))
    if given.get("lat") is not None and given.get("lon") is not None:
        warn_of_inland_sea(given.get("zone"), given["lat"], given["lon"])
    return Terrain(dem, clutter, zones, keys.fallback_ground_m, step_m, keys.fill_voids)


def _open_dem(keys: DemKeys) -> Heights | None:
    if keys.dem is None:
        warn(
            "assumption",
            "smooth_earth",
            "No dem was given, so the Earth is taken as smooth and at sea level. Set dem = "
            '"copernicus" to download the real terrain.',
        )
        return None
    if isinstance(keys.dem, NamedDem):
        keys.warn_unused(("dem_crs", "fill_voids"), "Copernicus has a CRS, and no voids")
        lat = dict(keys).get("lat")
        return open_copernicus(keys.dem, 0.0 if lat is None else lat, keys.max_download_gb)
    keys.warn_unused(("max_download_gb",), "the dem is a file")
    return read_heights(keys.dem, "dem", keys.dem_crs)


def open_p452(keys: P452Keys, terrain: Terrain | None = None) -> P452:
    """Set up P.452 from a study's keys.

    `terrain` is for a study that has opened its own.
    """
    maps = keys.refractivity_maps and read_refractivity_maps(keys.refractivity_maps)
    delta_n_map, n0_map = maps or (DEFAULT_DELTA_N, DEFAULT_N0)
    defaults = {"delta_n": DEFAULT_DELTA_N, "n0": DEFAULT_N0}
    lacking = [f"{k} = {value:g}" for k, value in defaults.items() if getattr(keys, k) is None]
    if lacking and not maps:
        warn(
            "note",
            "default_refractivity",
            f"The refractivity is a default for temperate climates: {listing(lacking)}. "
            "Give the local values, or ITU's refractivity_maps.",
        )
        if (lat := dict(keys).get("lat")) is not None:
            warn_of_hot_climate(keys, lat)
    air = Air(keys.delta_n or delta_n_map, keys.n0 or n0_map, keys.pressure_hpa, keys.temperature_c)
    return P452(terrain or open_terrain(keys), air, keys.polarization == "vertical")


def warn_of_hot_climate(keys: P452Keys, lat: float) -> None:
    """Warn that the default refractivity is optimistic in a hot climate.

    For a study whose place is not its key lat. `open_p452` sees to the others.
    """
    if abs(lat) < _HOT_LAT and not keys.refractivity_maps and None in (keys.delta_n, keys.n0):
        warn(
            "risk",
            "hot_climate",
            "In a hot climate such as this, the default refractivity can give up to 10 dB too much "
            "loss beyond the horizon, and so too optimistic a result.",
        )


def warn_of_median(study: Keys) -> None:
    """Warn that no time_pct was given, in a study whose default is 50."""
    if "time_pct" not in study.model_fields_set:
        warn(
            "risk",
            "median_loss",
            "No time_pct was given, so this is the median loss. For small time percentages the "
            "loss is much lower.",
        )
