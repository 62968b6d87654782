"""Fixed-service receivers, and their tables for the kernel."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from zonecast.base.arrays import Floats, Ints, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import vertical
from zonecast.radio.decibels import from_db, isotropic_area_db, noise_dbw, wavelength_m
from zonecast.radio.fixed import FixedAntennas, MeasuredCuts
from zonecast.radio.presets import PRESETS
from zonecast.readers.antennas.patterns import read_measured
from zonecast.schema.columns import quantity
from zonecast.schema.source import Source
from zonecast.sharing.constellation.kernel import TABLE_POINTS, Antennas
from zonecast.studies.sat_to_fs.emission import Emission
from zonecast.studies.sat_to_fs.keys import SatToFs

ANALOGUE_MHZ, DIGITAL_MHZ = 0.004, 1.0

_OFF_AXIS_DEG = 2 * np.degrees(np.arcsin(np.linspace(0, 1, TABLE_POINTS) ** 2))
_PANEL_ELEVATION_DEG = 90 * np.linspace(0, 1, 129)[:, None] ** 2
_PANEL_AZIMUTH_DEG = 180 * np.linspace(-1, 1, 257) * np.abs(np.linspace(-1, 1, 257))


@dataclass(frozen=True)
class Equipment:
    """One entry for each kind of receiver."""

    antennas: FixedAntennas  # pointing north
    bandwidth_mhz: Floats
    feeder_loss_db: Floats
    noise_temp_k: Floats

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
        response = per_pfd[:, None] * emission.overlap(kinds.freq_ghz, kit.bandwidth_mhz[used])

        flat = np.isin(kinds.pattern, ["f699", "f1245", "f1336_low_gain"])
        flat |= (kinds.pattern == "measured") & (not isinstance(kinds.measured, MeasuredCuts))
        level = replace(kinds, elevation_deg=0 * kinds.elevation_deg)
        dishes = level[flat][:, None].gain_dbi(_OFF_AXIS_DEG)
        panels = kinds[~flat][:, None, None].gain_dbi(_PANEL_AZIMUTH_DEG, _PANEL_ELEVATION_DEG)
        pattern = np.where(flat, np.cumsum(flat) - 1, -np.cumsum(~flat, dtype=np.int64))

        up, east = vertical(self.lat, self.lon), vertical(0 * self.lat, self.lon + 90)
        north_east_up = vertical(kinds.elevation_deg[index], self.azimuth_deg)
        return Antennas(
            east,
            np.cross(up, east),
            up,
            np.ascontiguousarray(north_east_up[:, [1, 0, 2]]),
            pattern[index].astype(np.int64),
            from_db(dishes),
            from_db(panels),
            from_db(kinds.peak_dbi - 3)[index],
            response[index],
        )


def reference_equipment(study: SatToFs) -> Equipment:
    """The study's own figures, and the preset's for the rest."""
    usual = "sa1626_a" if study.in_sa1626_band else "m1143_digital"
    name = study.preset or ("m1143_analogue" if study.analogue else usual)
    preset, gain_dbi, measured = PRESETS[name], study.fs_gain_dbi, None
    if isinstance(study.fs_pattern, Source):
        pattern, measured = "measured", read_measured(study.fs_pattern, gain_dbi or preset.gain_dbi)
        gain_dbi = measured.peak_dbi if gain_dbi is None else gain_dbi
    else:
        pattern = study.fs_pattern or preset.pattern or "f1245"
    if "sector" not in pattern:
        study.warn_unused(["fs_sector_deg"], "the antenna is not a sector")
    if "omni" in pattern:
        study.warn_unused(["elevation_deg"], "the antenna is omnidirectional")
    elif "f1336" not in pattern and measured is None and gain_dbi is not None and gain_dbi < 10:
        warn(f"{pattern} is a pattern for dishes, not for {gain_dbi:g} dBi. See fs_pattern.")

    figures = {
        "fs_gain_dbi": (gain_dbi, preset.gain_dbi),
        "feeder_loss_db": (study.feeder_loss_db, preset.feeder_loss_db or 0.0),
        "noise_temp_k": (study.noise_temp_k, preset.noise_temp_k),
    }
    if study.noise_temp_k is None and preset.noise_temp_k is None:
        raise InputError(f"missing, and the preset {name} does not give it.", "noise_temp_k")
    taken = [f"{k} = {quantity(v, k)}" for k, (own, v) in figures.items() if own is None]
    if taken and study.preset is None:
        warn(f"The receiver takes {listing(taken)} from the preset {name}.")
    elif study.feeder_loss_db is None and preset.feeder_loss_db is None:
        warn(f"The preset {name} gives no feeder_loss_db, so there is none.")
    peak_dbi, feeder_db, temp_k = (
        floats([v if own is None else own]) for own, v in figures.values()
    )

    own_dish = gain_dbi is None and preset.diameter_m and study.in_sa1626_band
    ratio = floats(preset.diameter_m if own_dish else np.nan) / wavelength_m(study.freq_ghz)
    antennas = FixedAntennas.of(
        pattern, peak_dbi, study.freq_ghz, 0.0, study.elevation_deg, ratio, study.fs_sector_deg,
        measured,
    )  # fmt: skip
    usual_mhz = ANALOGUE_MHZ if study.is_analogue else DIGITAL_MHZ
    return Equipment(antennas, floats([study.fs_bandwidth_mhz or usual_mhz]), feeder_db, temp_k)
