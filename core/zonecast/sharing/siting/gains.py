"""The earth station's gain in many cells at once, from tables."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import map_coordinates, maximum_filter1d

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import angle_between_deg
from zonecast.orbits.gso import look_angles
from zonecast.scene.station.pointing import Pointing, Tracking, envelope_dbi, highest_between_dbi
from zonecast.sharing.screening.coupling import Screener

_PER_DEGREE = 200
_ANGLES_DEG = np.arange(180 * _PER_DEGREE + 1) / _PER_DEGREE
_NEAR_LOBES_DEG = 1
_NEAR_THE_ARC_DEG = 6.0  # within this the gain changes too fast for a table
_DEG_PER_KM = 0.011  # by which the arc shifts from place to place


@dataclass(frozen=True)
class CellGains:
    """One satellite is aimed at from each cell; an arc is seen as from the middle of them all."""

    pattern_dbi: Floats  # by the least angle from any beam
    lowest_deg: float | None = None  # of a tracking antenna
    sat_lon: float | None = None
    off_axis_deg: Floats | None = None  # from an arc, by whole degrees of azimuth and elevation
    lobes_dbi: Floats | None = None  # likewise: the highest gain from the arc's farther parts
    own_arc: Pointing | None = None  # as one block sees it
    shift_deg: float = 0.0  # of that arc, across the block

    @classmethod
    def of(cls, screener: Screener, pointing: Pointing) -> "CellGains":
        antenna = screener.antenna
        if isinstance(pointing, Tracking):
            return cls(envelope_dbi(antenna, _ANGLES_DEG), lowest_deg=pointing.min_elevation_deg)
        pattern_dbi = antenna.gain_dbi(_ANGLES_DEG)
        if screener.station.aim.sat_lon is not None and not screener.station.aim.inclination_deg:
            return cls(pattern_dbi, sat_lon=screener.station.aim.sat_lon)
        # The angles from an arc change slowly, so a table of whole degrees serves.
        least, most = pointing.off_axis_range_deg(np.arange(361.0)[:, None], np.arange(-90.0, 91))
        width = _NEAR_LOBES_DEG * _PER_DEGREE + 1
        nearby_dbi = maximum_filter1d(pattern_dbi, width, origin=-(width // 2), mode="nearest")
        lobes_dbi = highest_between_dbi(antenna, np.minimum(least + _NEAR_LOBES_DEG, most), most)
        lobes_dbi[most < least + _NEAR_LOBES_DEG] = pattern_dbi.min()
        return cls(nearby_dbi, off_axis_deg=least, lobes_dbi=lobes_dbi)

    def near(self, screener: Screener, lat: float, lon: float, within_km: float) -> "CellGains":
        """For the cells of one block."""
        with suppress(InputError):  # the arc has just set there
            if self.off_axis_deg is not None:
                own_arc = screener.pointing(lat, lon)
                return replace(self, own_arc=own_arc, shift_deg=_DEG_PER_KM * within_km)
        return self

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
        azimuth_deg, elevation_deg = np.broadcast_arrays(azimuth_deg % 360, elevation_deg)
        least_deg, lobes_dbi = (
            map_coordinates(table, [azimuth_deg, elevation_deg + 90], order=1, mode="nearest")
            for table in (self.off_axis_deg, self.lobes_dbi)
        )
        if self.own_arc and (near := least_deg < _NEAR_THE_ARC_DEG).any():
            own_deg = self.own_arc.off_axis_deg(azimuth_deg[near], elevation_deg[near])
            least_deg[near] = np.maximum(own_deg - self.shift_deg, 0)
        return floats(np.maximum(self._look_up(least_deg), lobes_dbi))

    def _look_up(self, off_axis_deg: Floats) -> Floats:
        steps = (off_axis_deg * _PER_DEGREE + 0.5).astype(np.intp)
        return self.pattern_dbi.take(steps, mode="clip")
