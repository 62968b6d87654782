"""Fixed-service receivers, and their tables for the kernel."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from zonecast.base.arrays import Floats, Ints, Numbers, floats
from zonecast.geo.geodesy import vertical
from zonecast.radio.decibels import from_db, isotropic_area_db, noise_dbw
from zonecast.radio.fixed import FixedAntennas, MeasuredCuts
from zonecast.sharing.constellation.emission import Bands, Emission
from zonecast.sharing.constellation.kernel import TABLE_POINTS, Antennas

ANALOGUE_MHZ, DIGITAL_MHZ = 0.004, 1.0

_OFF_AXIS_DEG = 2 * np.degrees(np.arcsin(np.linspace(0, 1, TABLE_POINTS) ** 2))
_PANEL_ELEVATION_DEG = 90 * np.linspace(0, 1, 129)[:, None] ** 2
_PANEL_AZIMUTH_DEG = 180 * np.linspace(-1, 1, 257) * np.abs(np.linspace(-1, 1, 257))


@dataclass(frozen=True)
class Equipment:
    """One entry for each kind of receiver."""

    antennas: FixedAntennas  # pointing north
    bandwidth_mhz: Floats  # that is judged
    feeder_loss_db: Floats
    noise_temp_k: Floats
    offset_mhz: Numbers = 0.0  # of that band from the antenna's frequency

    def at(self, lat: Numbers, lon: Numbers, azimuth_deg: Numbers, kind: Any = 0) -> "Receivers":
        places = np.broadcast_arrays(floats(lat), floats(lon), floats(azimuth_deg), kind)
        return Receivers(self, *(values.ravel() for values in places))

    @property
    def beamwidth_deg(self) -> float:
        """Of the first kind."""
        return float(self.antennas[0].beamwidth_deg())


@dataclass(frozen=True)
class Receivers:
    equipment: Equipment
    lat: Floats
    lon: Floats
    azimuth_deg: Floats
    kind: Ints

    def __len__(self) -> int:
        return len(self.lat)

    def __getitem__(self, which: Any) -> "Receivers":
        places = self.lat, self.lon, self.azimuth_deg, self.kind
        return Receivers(self.equipment, *(values[which] for values in places))

    @property
    def kinds(self) -> FixedAntennas:
        return self.equipment.antennas[np.unique(self.kind)]

    def tabulate(self, emission: Emission) -> Antennas:
        used, index = np.unique(self.kind, return_inverse=True)
        kit, kinds = self.equipment, self.kinds
        gain_db = isotropic_area_db(kinds.freq_ghz) - kit.feeder_loss_db[used]
        per_pfd = emission.averaging * from_db(gain_db - noise_dbw(kit.noise_temp_k[used], 1e6))
        judged_ghz = (kit.antennas.freq_ghz + kit.offset_mhz / 1e3)[used]
        response = per_pfd[:, None] * emission.overlap(Bands(judged_ghz, kit.bandwidth_mhz[used]))

        flat = np.isin(kinds.pattern, ["f699", "f1245", "f1336_low_gain"])
        flat |= (kinds.pattern == "measured") & (not isinstance(kinds.measured, MeasuredCuts))
        level = replace(kinds, elevation_deg=0 * kinds.elevation_deg)
        dishes = level[flat][:, None].gain_dbi(_OFF_AXIS_DEG)
        panels = kinds[~flat][:, None, None].gain_dbi(_PANEL_AZIMUTH_DEG, _PANEL_ELEVATION_DEG)
        pattern = np.where(flat, np.cumsum(flat) - 1, -np.cumsum(~flat, dtype=np.int64))

        up, east = vertical(self.lat, self.lon), vertical(0 * self.lat, self.lon + 90)
        north_east_up = vertical(kinds.elevation_deg[index], self.azimuth_deg)
        return Antennas(
            east=east,
            north=np.cross(up, east),
            up=up,
            boresight=np.ascontiguousarray(north_east_up[:, [1, 0, 2]]),
            pattern=pattern[index].astype(np.int64),
            dishes=from_db(dishes),
            panels=from_db(panels),
            half_power=from_db(kinds.peak_dbi - 3)[index],
            response=response[index],
        )
