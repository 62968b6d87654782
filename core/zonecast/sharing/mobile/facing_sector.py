"""One sector that faces the earth station, wherever it stands."""

from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.propagation.p2108 import clutter_loss_db
from zonecast.scene.base_stations.network import BaseStation
from zonecast.sharing.mobile.gains import sector_gains
from zonecast.sharing.mobile.statistics import CURVE_PCT, net_loss_db


@dataclass(frozen=True)
class FacingSector:
    base: BaseStation
    highest_dbi: float  # toward a level horizon
    mean_dbi: float  # likewise

    @property
    def height_m(self) -> float:
        return self.base.height_m

    @property
    def peak_dbi(self) -> float:
        """No beam gives more, in any direction."""
        return self.base.cell.array.peak_dbi

    @property
    def description(self) -> str:
        return self.base.description

    def path_pct(self, time_pct: float) -> tuple[float, ...]:
        """The percentages at which `net_loss_db` needs the loss. The first is `time_pct`."""
        return (time_pct,) if self.base.statistics == "highest" else (time_pct, *CURVE_PCT)

    def net_loss_db(
        self, loss_db: Floats, elevation_deg: Numbers, distance_km: Numbers, time_pct: float
    ) -> Floats:
        """Loss and clutter less the sector's gain, undercut for `time_pct` of the time.

        `loss_db` has a row for each of `path_pct`, and the elevation is the path's at the sector.
        """
        base, zeros = self.base, np.zeros(loss_db.shape[1])
        gains, which = sector_gains(base.cell, zeros, zeros + elevation_deg)
        if base.statistics == "highest":
            net_db = loss_db[0] - gains.exceeded_dbi[which, 0]
        else:
            (net_db,) = net_loss_db(
                base.statistics, floats(loss_db[1:].T), gains.exceeded_dbi, which,
                zeros + base.activity_pct / 100, floats([time_pct]),
            )  # fmt: skip
        if base.clutter_pct is None:
            return floats(net_db)
        return floats(net_db + clutter_loss_db(base.freq_ghz, distance_km, base.clutter_pct))


def facing_sector(base: BaseStation) -> FacingSector:
    """A sector that faces the earth station, with its gains toward a level horizon."""
    level, _ = sector_gains(base.cell, np.zeros(1), np.zeros(1))
    return FacingSector(base, float(level.exceeded_dbi[0, 0]), float(level.mean_dbi[0]))
