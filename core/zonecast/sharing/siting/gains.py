"""The earth station's gain in many cells at once, from tables."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import map_coordinates, maximum_filter1d

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.geo.geodesy import angle_between_deg
from zonecast.orbits.gso import look_angles
from zonecast.scene.station.pointing import Pointing, Tracking, envelope_dbi, highest_between_dbi
from zonecast.sharing.screening.coupling import Station

_PER_DEGREE = 200
_ANGLES_DEG = np.arange(180 * _PER_DEGREE + 1) / _PER_DEGREE
_NEAR_LOBES_DEG = 1


@dataclass(frozen=True)
class CellGains:
    """One satellite is aimed at from each cell; an arc is seen as from the middle of them all."""

    pattern_dbi: Floats  # by the least angle from any beam
    lowest_deg: float | None = None  # of a tracking antenna
    sat_lon: float | None = None
    off_axis_deg: Floats | None = None  # from an arc, by whole degrees of azimuth and elevation
    lobes_dbi: Floats | None = None  # likewise: the highest gain from the arc's farther parts

    @classmethod
    def of(cls, station: Station, pointing: Pointing) -> "CellGains":
        antenna = station.antenna
        if isinstance(pointing, Tracking):
            return cls(envelope_dbi(antenna, _ANGLES_DEG), lowest_deg=pointing.min_elevation_deg)
        pattern_dbi = antenna.gain_dbi(_ANGLES_DEG)
        if station.aim.sat_lon is not None and not station.aim.inclination_deg:
            return cls(pattern_dbi, sat_lon=station.aim.sat_lon)
        # The angles from an arc change slowly, so a table of whole degrees serves.
        least, most = pointing.off_axis_range_deg(np.arange(361.0)[:, None], np.arange(-90.0, 91))
        width = _NEAR_LOBES_DEG * _PER_DEGREE + 1
        nearby_dbi = maximum_filter1d(pattern_dbi, width, origin=-(width // 2), mode="nearest")
        lobes_dbi = highest_between_dbi(antenna, np.minimum(least + _NEAR_LOBES_DEG, most), most)
        lobes_dbi[most < least + _NEAR_LOBES_DEG] = pattern_dbi.min()
        return cls(nearby_dbi, off_axis_deg=least, lobes_dbi=lobes_dbi)

    def beams(self, lat: Floats, lon: Floats) -> Floats:
        """The azimuth and elevation of the one satellite from each cell, if there is one."""
        if self.sat_lon is None:
            return np.zeros((2, len(lat)))
        return floats(look_angles(lat, lon, self.sat_lon))

    def toward_dbi(self, beams: Floats, azimuth_deg: Numbers, elevation_deg: Floats) -> Floats:
        if self.lowest_deg is not None:
            return self._look_up(np.maximum(self.lowest_deg - elevation_deg, 0))
        if self.off_axis_deg is None:
            return self._look_up(angle_between_deg(azimuth_deg, elevation_deg, *beams))
        cells = np.broadcast_arrays(azimuth_deg % 360, elevation_deg + 90)
        least_deg, lobes_dbi = (
            map_coordinates(table, cells, order=1, mode="nearest")
            for table in (self.off_axis_deg, self.lobes_dbi)
        )
        return floats(np.maximum(self._look_up(least_deg), lobes_dbi))

    def _look_up(self, off_axis_deg: Floats) -> Floats:
        steps = (off_axis_deg * _PER_DEGREE + 0.5).astype(np.intp)
        return self.pattern_dbi.take(steps, mode="clip")
