"""The earth station's gain in many cells at once, from tables."""

import numpy as np
from scipy.ndimage import map_coordinates

from zonecast.base.arrays import Floats
from zonecast.geo.geodesy import angle_between_deg
from zonecast.orbits.gso import look_angles
from zonecast.scene.station.pointing import Pointing, Tracking, envelope_dbi
from zonecast.sharing.screening.coupling import Station, StationGain

_PER_DEGREE = 200
_ANGLES_DEG = np.arange(180 * _PER_DEGREE + 1) / _PER_DEGREE


def cell_gain(station: Station, pointing: Pointing, lat: Floats, lon: Floats) -> StationGain:
    """One satellite is aimed at from each cell; an arc is seen as `pointing` has it."""
    if isinstance(pointing, Tracking):
        highest_dbi = envelope_dbi(station.antenna, _ANGLES_DEG)
        lowest_deg = pointing.min_elevation_deg
        return lambda _, elevation: _look_up(highest_dbi, np.maximum(lowest_deg - elevation, 0))

    pattern_dbi = station.antenna.gain_dbi(_ANGLES_DEG)
    if station.aim.sat_lon is not None and not station.aim.inclination_deg:
        beam = look_angles(lat, lon, station.aim.sat_lon)
        return lambda azimuth, elevation: _look_up(
            pattern_dbi, angle_between_deg(azimuth, elevation, *beam)
        )

    # The angle from an arc changes slowly, so a table of whole degrees serves.
    off_axis_deg = pointing.off_axis_deg(np.arange(361.0)[:, None], np.arange(-90.0, 91))
    return lambda azimuth, elevation: _look_up(
        pattern_dbi,
        map_coordinates(off_axis_deg, [azimuth % 360, elevation + 90], order=1, mode="nearest"),
    )


def _look_up(gains_dbi: Floats, off_axis_deg: Floats) -> Floats:
    return gains_dbi.take((off_axis_deg * _PER_DEGREE + 0.5).astype(np.intp), mode="clip")
