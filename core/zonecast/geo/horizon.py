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
        """Elevation and distance on other azimuths."""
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
