"""How low an antenna points on each azimuth."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.geodesy import interpolate_round, vertical
from zonecast.readers.terrain.horizon import read_mask_table
from zonecast.schema.source import Source

_EDGE_STEP_DEG = 0.05
_JUST_DEG = 1e-6


@dataclass(frozen=True, eq=False)
class ElevationMask:
    """The lowest elevation on rising azimuths, with straight lines between them."""

    azimuth_deg: Floats
    elevation_deg: Floats

    def at(self, azimuth_deg: Numbers) -> Floats:
        return interpolate_round(azimuth_deg % 360, self.azimuth_deg, self.elevation_deg)

    def off_axis_deg(self, azimuth_deg: Numbers, elevation_deg: Numbers) -> Floats:
        """The least angle from each direction to the sky above the mask.

        Beside a step in the mask, the nearest beam is to one side and not overhead.
        """
        azimuth_deg, elevation_deg = np.broadcast_arrays(azimuth_deg, elevation_deg)
        angle_deg = np.array(np.maximum(self.at(azimuth_deg) - elevation_deg, 0))
        # Nothing is nearer than the lowest part of the mask.
        unsure = angle_deg > np.maximum(self.elevation_deg.min() - elevation_deg, 0)
        if unsure.any():
            chord, _ = self._edge.query(vertical(elevation_deg[unsure], azimuth_deg[unsure]))
            angle_deg[unsure] = np.minimum(angle_deg[unsure], 2 * np.degrees(np.arcsin(chord / 2)))
        return floats(angle_deg)

    @cached_property
    def _edge(self) -> Any:
        """A search tree of directions along the mask."""
        from scipy.spatial import KDTree  # slow to import, and most stations have no mask

        azimuths = np.append(self.azimuth_deg, self.azimuth_deg[0] + 360)
        elevations = np.append(self.elevation_deg, self.elevation_deg[0])
        along = np.r_[0, np.hypot(np.diff(azimuths), np.diff(elevations)).cumsum()]
        steps = np.union1d(along, np.arange(0, along[-1], _EDGE_STEP_DEG))
        return KDTree(vertical(*(np.interp(steps, along, v) for v in (elevations, azimuths))))


def read_elevation_mask(source: Source, shape: str | None, station: str | None) -> ElevationMask:
    """Read a mask, which may have any form that a horizon may. `shape` is the key mask_shape."""
    try:
        azimuth_deg, elevation_deg = read_mask_table(source, station).to_numpy(float).T
    except InputError as error:
        raise InputError(error.problem, "elevation_mask", error.where, code=error.code) from None
    next_deg = np.append(azimuth_deg[1:], azimuth_deg[0] + 360)
    rise_deg = (np.roll(elevation_deg, -1) - elevation_deg) * (next_deg - azimuth_deg > _JUST_DEG)
    if shape is None and rise_deg.any():
        warn(
            "assumption",
            "mask_shape",
            f"Between two rows of {source.label}, the mask is the lower of a straight line and the "
            "earlier row's value. Give mask_shape to choose one of the two.",
        )
    held = {"linear": np.zeros(len(rise_deg), bool), "steps": rise_deg != 0}.get(
        shape or "", rise_deg > 0
    )
    before = np.flatnonzero(held) + 1
    return ElevationMask(
        np.insert(azimuth_deg, before, next_deg[held] - _JUST_DEG),
        np.insert(elevation_deg, before, elevation_deg[held]),
    )
