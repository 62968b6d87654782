"""The elevation and distance of the horizon all round a place."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, Numbers
from zonecast.geo.geodesy import interpolate_round


@dataclass(frozen=True)
class Horizon:
    """Elevation and distance of the horizon on rising azimuths."""

    azimuth_deg: Floats
    elevation_deg: Floats
    distance_km: Floats
    steps: bool = False

    def at(self, azimuth_deg: Numbers) -> tuple[Floats, Floats]:
        """Elevation and distance on other azimuths. On a vertical edge, the lower side counts."""
        elevation, distance = self._clockwise_side(azimuth_deg)
        if (np.diff(self.azimuth_deg) == 0).any():
            last = len(self.azimuth_deg) - 1
            row = np.minimum(np.searchsorted(self.azimuth_deg, azimuth_deg % 360), last)
            on_edge = self.azimuth_deg[row] == azimuth_deg % 360
            lower = on_edge & (self.elevation_deg[row] < elevation)
            elevation = np.where(lower, self.elevation_deg[row], elevation)
            distance = np.where(lower, self.distance_km[row], distance)
        return elevation, distance

    def _clockwise_side(self, azimuth_deg: Numbers) -> tuple[Floats, Floats]:
        if self.steps:
            row = np.searchsorted(self.azimuth_deg, azimuth_deg % 360, side="right") - 1
            return self.elevation_deg[row], self.distance_km[row]
        elevation, distance = (
            interpolate_round(azimuth_deg % 360, self.azimuth_deg, values)
            for values in (self.elevation_deg, self.distance_km)
        )
        return elevation, distance

    def table(self) -> pd.DataFrame:
        """As the horizon key reads it."""
        return pd.DataFrame(
            {
                "azimuth_deg": self.azimuth_deg,
                "horizon_deg": self.elevation_deg,
                "horizon_km": self.distance_km,
            }
        )


FLAT = Horizon(np.zeros(1), np.zeros(1), np.zeros(1))
