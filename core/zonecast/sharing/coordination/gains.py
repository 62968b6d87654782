"""The antenna gains that set a contour's required loss."""

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.orbits.gso import look_angles, visible_half_arc_deg
from zonecast.radio.dishes import PATTERNS, Antenna, Dish, diameter_ratio
from zonecast.scene.station.pointing import Beams, Pointing, Tracking
from zonecast.sharing.coordination.parameters import System


def horizon_gain_dbi(
    antenna: Antenna | None, pointing: Pointing | None, azimuth_deg: Floats, horizon_deg: Floats
) -> Floats:
    """The horizon gain Ge. For a tracking antenna it is the time-invariant gain (eq. 5)."""
    if antenna is None or pointing is None:
        return np.full(len(azimuth_deg), np.nan)
    highest = pointing.highest_gain_dbi(antenna, azimuth_deg, horizon_deg)
    if not isinstance(pointing, Tracking):
        return highest
    lowest = antenna.gain_dbi(pointing.farthest_deg(horizon_deg))
    return floats(np.clip(lowest + 20, highest - 10, highest))


def receiver_gain_dbi(system: System, lat: float, azimuth_deg: Floats) -> Floats:
    """Gr: an unknown receiving earth station's gain back along each azimuth (Annex 5)."""
    column = system.column
    if column.other_horizon_gain_dbi is not None:
        return np.full(len(azimuth_deg), column.other_horizon_gain_dbi)
    # Where the arc is too low for it, it is still taken to point at the highest part.
    half_deg = np.nan_to_num(visible_half_arc_deg(lat, column.other_min_elevation_deg or 0.0))
    beams = Beams(*look_angles(lat, 0.0, np.linspace(-half_deg, half_deg, 801)))
    peak_dbi = system.other_gain_dbi
    dish = Dish(PATTERNS[column.other_pattern].formula, peak_dbi, float(diameter_ratio(peak_dbi)))
    return beams.highest_gain_dbi(dish, azimuth_deg + 180, 0.0)
