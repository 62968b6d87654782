"""The horizon round an earth station."""

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.horizon import Horizon
from zonecast.readers.terrain.horizon import read_horizon
from zonecast.scene.station.keys import HorizonKeys
from zonecast.scene.station.pointing import Beams, Pointing
from zonecast.scene.station.shields import without_shields

_UNKNOWN_DISTANCE_KM = 0.5  # RR Appendix 7's value, which gives no extra shielding
_WIDEST_GAP_DEG = 90


def flat_horizon(elevation_deg: float = 0.0, distance_km: float = _UNKNOWN_DISTANCE_KM) -> Horizon:
    """A horizon that is the same on every azimuth."""
    return Horizon(np.zeros(1), np.full(1, elevation_deg), np.full(1, distance_km))


def given_horizon(station: HorizonKeys, name: str | None = None) -> Horizon | None:
    """The horizon from horizon_deg or from the horizon table, if either is given."""
    distance_km = _UNKNOWN_DISTANCE_KM if station.horizon_km is None else station.horizon_km
    if station.horizon is None:
        level_deg = station.horizon_deg
        return None if level_deg is None else flat_horizon(level_deg, distance_km)

    table = read_horizon(station.horizon, name).fillna({"horizon_km": distance_km})
    azimuths, elevations, distances = table.to_numpy(dtype=float).T
    gaps = np.diff(azimuths, append=azimuths[0] + 360)
    if gaps.max() > _WIDEST_GAP_DEG and station.horizon_shape == "linear":
        warn(
            "risk",
            "horizon_gap",
            f"{station.horizon.label} has no row for {gaps.max():g}° after azimuth "
            f"{azimuths[gaps.argmax()]:g}°. The horizon is drawn straight across that gap.",
        )
    return Horizon(azimuths, elevations, distances, station.horizon_shape == "steps")


def check_satellite_clears(horizon: Horizon, pointing: Pointing) -> None:
    """Refuse a GSO satellite that is below the station's horizon."""
    if isinstance(pointing, Beams) and pointing.nominal:
        azimuth_deg, elevation_deg = pointing.nominal
        if elevation_deg < (skyline_deg := without_shields(horizon).at(azimuth_deg)[0]):
            raise InputError(
                f"the satellite, at {elevation_deg:.1f}° elevation, is below the station's "
                f"horizon, which is {skyline_deg:.1f}° high on azimuth {azimuth_deg:.0f}°.",
                "sat_lon",
                code="below_horizon",
            )
