"""The margin that a typical transmitter leaves an earth station, from any place round it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.radio.density import KHZ, Density, width_hz
from zonecast.scene.station.emission import Emission
from zonecast.scene.terrestrial.typical import TypicalTransmitter

if TYPE_CHECKING:
    from zonecast.propagation.p452 import Losses
    from zonecast.sharing.mobile.facing_sector import FacingSector

REF_BANDWIDTH_HZ = 4 * KHZ  # of SA.1626
P452_BAND_STEP = 0.1  # between the frequencies at which a band is tried, as a share of each
P452_BREAKS_GHZ = (22.2,)  # the line of water vapour


@dataclass(frozen=True)
class Interferer:
    """A typical transmitter, set against an earth station's criterion."""

    transmitter: TypicalTransmitter
    isolation_db: float  # the loss, less both gains, that just meets the criterion
    sector: FacingSector | None  # of a base station

    @property
    def gain_dbi(self) -> float:
        """Toward the earth station. For a sector it is the highest, on a level path."""
        return self.sector.highest_dbi if self.sector else self.transmitter.gain_dbi

    def at(self, freq_ghz: float) -> Interferer:
        """The same at another frequency, which moves only a base station's clutter loss."""
        if self.sector is None:
            return self
        base = replace(self.sector.base, freq_ghz=freq_ghz)
        return replace(self, sector=replace(self.sector, base=base))

    def path_pct(self, time_pct: float) -> tuple[float, ...]:
        """The percentages for which `margin_db` needs the loss. The first is `time_pct`."""
        return self.sector.path_pct(time_pct) if self.sector else (time_pct,)

    def steady_margin_db(self, losses: Losses, station_dbi: Numbers) -> Floats:
        """The margin on each path, if the transmitter has `gain_dbi` all the time."""
        gains_dbi = station_dbi + self.gain_dbi
        return floats(losses.loss_db(gains_dbi)[0] - gains_dbi - self.isolation_db)

    def margin_db(self, losses: Losses, station_dbi: Numbers, time_pct: float) -> Floats:
        """The margin on each path from the station, with the statistics of a sector's beams."""
        if self.sector is None:
            return self.steady_margin_db(losses, station_dbi)
        loss_db = losses.loss_db(station_dbi + self.sector.mean_dbi)
        way = losses.other_horizon_deg, losses.distance_km
        net_db = self.sector.net_loss_db(loss_db, *way, time_pct)
        return floats(net_db - station_dbi - self.isolation_db)


def interferer(
    transmitter: TypicalTransmitter, criterion: Density, emission: Emission
) -> Interferer:
    """Set a transmitter against a criterion, in 4 kHz or in the station's narrower carrier."""
    window_hz = min(REF_BANDWIDTH_HZ, width_hz(emission.carrier_mhz))
    isolation_db = float(transmitter.density.within(window_hz) - criterion.within(window_hz))
    if transmitter.base is None:
        return Interferer(transmitter, isolation_db, None)
    # Imported here, so that the other cases do not wait for the compiled kernels to load.
    from zonecast.sharing.mobile.facing_sector import facing_sector

    return Interferer(transmitter, isolation_db, facing_sector(transmitter.base))
