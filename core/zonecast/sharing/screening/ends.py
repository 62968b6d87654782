"""The far ends of the paths, as arrays: links' transmitters or receivers, and sectors."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.notices import counted, warn
from zonecast.radio.constants import P452_FREQ_RANGE_GHZ
from zonecast.radio.density import MHZ
from zonecast.radio.fixed import FixedAntennas
from zonecast.scene.base_stations.table import Network
from zonecast.scene.shared_band.band import SharedBand
from zonecast.sharing.mobile.gains import BEAMS
from zonecast.sharing.mobile.sectors import NO_CELL, Sectors
from zonecast.sharing.screening.limits import Limits
from zonecast.sharing.screening.spectrum import Emissions
from zonecast.sharing.screening.subbands import reach_hz, subbands

# So that the channels of one mast can share a sweep. It moves a loss by about 0.1 dB.
_FREQ_STEP = 0.01
_LOWEST_ANTENNA_M = 0.1  # P.452 has no answer at ground level


@dataclass(frozen=True, kw_only=True)
class LinkEnds:
    """A link or a sector has a row for what it shares of the band, and one for the rest of it."""

    position: Ints  # among the links, and then the sectors
    lat: Floats
    lon: Floats
    height_m: Floats  # above the model's ground
    ground_uncertainty_m: Floats  # of that, what is ground that the station may stand on too
    freq_ghz: Floats
    antennas: FixedAntennas  # a sector has only its peak gain and its aim here
    sectors: Sectors | None
    isolation_db: Floats  # loss less both gains that just meets a level; a column for each level
    outside: Bools  # the row is for adjacent channels
    edges_hz: Floats  # between which it adds to others
    subbands: Ints  # the first that it is in, and the one after its last

    def __len__(self) -> int:
        return len(self.position)

    def __getitem__(self, index: Bools | Ints | slice) -> Self:
        parts = vars(self).items()
        return replace(self, **{name: part[index] for name, part in parts if part is not None})

    @property
    def is_sector(self) -> Bools:
        return np.full(len(self), False) if self.sectors is None else self.sectors.cell != NO_CELL

    def highest_gain_dbi(self, azimuth_deg: Floats, elevation_deg: Floats) -> Floats:
        """A link's gain, or one that no beam of a sector exceeds. One end may serve many paths."""
        gain_dbi = self.antennas.gain_dbi(azimuth_deg, elevation_deg)
        if self.sectors is not None and self.is_sector.any():
            row = np.broadcast_to(np.arange(len(self)), gain_dbi.shape)
            own = self.is_sector[row]
            toward = (
                np.broadcast_to(part, own.shape)[own] for part in (azimuth_deg, elevation_deg)
            )
            gain_dbi[own] = self.sectors[row[own]].bound_dbi(*toward)
        return gain_dbi


def far_ends(band: SharedBand, limits: Limits, emissions: Emissions) -> LinkEnds:
    """The terrestrial ends of the paths, one for each way in which they couple."""
    terrestrial, position = band.terrestrial, emissions.position
    window_hz = float(limits.ref_bandwidth_hz.max())
    low_hz, high_hz = emissions.edges_hz.T
    raised_m = _raised_m(band, position)
    ground_unknown = band.model.terrain.smooth and band.station.ground_m is None
    return LinkEnds(
        position=position,
        lat=terrestrial.lat[position],
        lon=terrestrial.lon[position],
        height_m=np.maximum(terrestrial.height_m[position], _LOWEST_ANTENNA_M) + raised_m,
        ground_uncertainty_m=raised_m * ground_unknown,
        freq_ghz=_path_freq_ghz(band.emission.freq_ghz, emissions.freq_hz / 1e9),
        antennas=_antennas(band)[position],
        sectors=_sectors(band, band.terrestrial.network, emissions, window_hz)
        if band.terrestrial.network
        else None,
        isolation_db=emissions.coupled_dbw_hz - limits.allowed_dbw_hz.T[position],
        outside=emissions.outside,
        edges_hz=emissions.edges_hz + np.outer(reach_hz(low_hz, high_hz, window_hz), (-1, 1)),
        subbands=subbands(low_hz, high_hz, window_hz),
    )


def state_ground(band: SharedBand, ends: LinkEnds) -> None:
    """Warn of how ground heights are used where there is no DEM."""
    known = ~np.isnan(band.terrestrial.ground_m[np.unique(ends.position)])
    if band.model.terrain.smooth and band.station.ground_m is not None:
        warn(
            "assumption",
            "ground_heights",
            "With no dem, each antenna stands at its own ground height, or at the station's if its "
            "own is not known. The land between them is assumed to be at sea level, which is "
            "conservative on a plateau.",
        )
    elif ends.ground_uncertainty_m.any():
        warn(
            "assumption",
            "ground_unknown",
            "With no dem, known ground heights raise "
            f"{counted(int(known.sum()), band.terrestrial.noun)} above the smooth Earth. The "
            "station's ground is not known, so it is taken at sea level for the loss, and at "
            "whichever height is worst for the gains.",
        )


def _raised_m(band: SharedBand, position: Ints) -> Floats:
    """By how much a known ground height lies above the model's, where no DEM has one."""
    terrestrial, terrain = band.terrestrial, band.model.terrain
    ground_m = terrestrial.ground_m[position]
    if terrain.smooth:
        return floats(np.maximum(np.nan_to_num(ground_m, nan=band.station.ground_m or 0.0), 0))
    if terrain.fallback_ground_m is None or terrain.fetches or not len(position):
        return np.zeros(len(position))
    off_dem = np.isnan(terrain.known_ground_m(terrestrial.lat[position], terrestrial.lon[position]))
    raised_m = floats(np.fmax(ground_m - terrain.fallback_ground_m, 0) * off_dem)
    if raised_m.any():
        warn(
            "assumption",
            "raised_off_dem",
            "Outside the DEM, an antenna is raised to its known ground height, if that is higher "
            "than the assumed ground.",
        )
    return raised_m


def _path_freq_ghz(own_ghz: float, shared_ghz: Floats) -> Floats:
    steps = np.round((shared_ghz / own_ghz - 1) / _FREQ_STEP)
    return floats(np.clip(own_ghz * (1 + steps * _FREQ_STEP), *P452_FREQ_RANGE_GHZ))


def _antennas(band: SharedBand) -> FixedAntennas:
    parts = (
        [band.terrestrial.register.antennas("rx" if band.emission.transmits else "tx")]
        if band.terrestrial.register
        else []
    )
    if network := band.terrestrial.network:
        peaks_dbi = floats([cell.array.peak_dbi for cell in network.cells])
        middle = floats(0.5)
        aims_deg = floats([cell.beams_deg(middle, middle)[1] for cell in network.cells])
        parts.append(
            FixedAntennas.of(
                "isotropic", peaks_dbi[network.cell], network["freq_ghz"], network["azimuth_deg"],
                aims_deg[network.cell],
            )
        )  # fmt: skip
    names = [name for name in vars(parts[0]) if name != "measured"]
    joined: dict[str, Any] = {n: np.concatenate([vars(p)[n] for p in parts]) for n in names}
    return replace(parts[0], **joined)


def _sectors(band: SharedBand, network: Network, emissions: Emissions, window_hz: float) -> Sectors:
    own = np.maximum(emissions.position - band.terrestrial.links, 0)
    window_hz = min(
        window_hz, (band.emission.carrier_mhz or band.emission.bandwidth_mhz or np.inf) * MHZ
    )
    taken_hz = np.minimum(
        window_hz, np.diff(emissions.edges_hz)[:, 0] if band.emission.bandwidth_mhz else np.inf
    )
    return Sectors(
        cells=network.cells,
        statistics=network.statistics,
        cell=np.where(emissions.position < band.terrestrial.links, NO_CELL, network.cell[own]),
        azimuth_deg=network["azimuth_deg"][own],
        activity=network["activity_pct"][own] / 100,
        clutter_pct=network.clutter_pct[own],
        all_beams=BEAMS * taken_hz > network["bandwidth_mhz"][own] * MHZ,
        unwanted=emissions.unwanted,
    )
