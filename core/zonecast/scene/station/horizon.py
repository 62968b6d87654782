"""The horizon round an earth station."""

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.horizon import Horizon
from zonecast.readers.terrain.horizon import read_horizon
from zonecast.scene.land.keys import DEM_OPTIONS
from zonecast.scene.station.keys import EarthStationKeys, HorizonKeys
from zonecast.scene.station.pointing import Beams, Pointing

_UNKNOWN_DISTANCE_KM = 0.5  # RR Appendix 7's value, which earns no extra shielding
_WIDEST_GAP_DEG = 90


def station_horizon(station: EarthStationKeys, name: str | None = None) -> Horizon:
    if station.dem is None:
        return given_horizon(station, name)
    # Imported here, so that a station with no DEM does not wait for the terrain code to load.
    from zonecast.scene.land.skyline import trace_horizon
    from zonecast.scene.land.terrain import open_terrain

    station.warn_unused(("horizon_km", "horizon_shape"), "the horizon comes from the DEM")
    return trace_horizon(open_terrain(station), station.lat, station.lon, station.height_m)


def given_horizon(station: HorizonKeys, name: str | None = None) -> Horizon:
    """From horizon_deg or the horizon table."""
    station.warn_unused(DEM_OPTIONS, "there is no dem")
    distance_km = _UNKNOWN_DISTANCE_KM if station.horizon_km is None else station.horizon_km
    if station.horizon is None:
        station.warn_unused(("horizon_shape",), "there is no horizon table")
        if station.horizon_deg is None:
            station.warn_unused(("horizon_km",), "no horizon is given")
            warn(
                "No horizon was given, so it is taken as flat (0°), with no site shielding. "
                'dem = "copernicus" finds the real one.'
            )
        return Horizon(np.zeros(1), np.full(1, station.horizon_deg or 0.0), np.full(1, distance_km))

    table = read_horizon(station.horizon, name).fillna({"horizon_km": distance_km})
    azimuths, elevations, distances = table.to_numpy(dtype=float).T
    gaps = np.diff(azimuths, append=azimuths[0] + 360)
    if gaps.max() > _WIDEST_GAP_DEG and station.horizon_shape == "linear":
        warn(
            f"{station.horizon.label} has no row for {gaps.max():g}° after azimuth "
            f"{azimuths[gaps.argmax()]:g}°. The horizon is drawn straight across that gap."
        )
    return Horizon(azimuths, elevations, distances, station.horizon_shape == "steps")


def check_satellite_clears(horizon: Horizon, pointing: Pointing) -> None:
    if isinstance(pointing, Beams) and pointing.nominal:
        azimuth_deg, elevation_deg = pointing.nominal
        if elevation_deg < (skyline_deg := horizon.at(azimuth_deg)[0]):
            raise InputError(
                f"the satellite, at {elevation_deg:.1f}° elevation, is below the station's "
                f"horizon, which is {skyline_deg:.1f}° high on azimuth {azimuth_deg:.0f}°.",
                "sat_lon",
            )
