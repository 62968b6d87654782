"""How much of an interferer's spectrum reaches its victim: in the band, and from beside it."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.notices import warn
from zonecast.radio.decibels import from_db, to_db
from zonecast.radio.density import MHZ, Density, width_hz
from zonecast.scene.shared_band.band import Adjacent, SharedBand
from zonecast.sharing.screening.limits import Limits

# An emission is taken to reach this far beyond its edges, or else this share of its frequency.
_NEIGHBOUR_WIDTHS, _NEIGHBOUR_SHARE = 2.0, 0.025


@dataclass(frozen=True)
class Emissions:
    """A row for each way in which a link or a sector couples with the station."""

    position: Ints
    edges_hz: Floats  # of the part of the station's band that it takes
    freq_hz: Floats  # at which it travels
    coupled_dbw_hz: Floats  # averaged over each level's worst reference bandwidth, in columns
    outside: Bools  # it comes from beside the band
    unwanted: Floats  # the share of it that is an unwanted emission

    def joined(self, other: Self) -> Self:
        parts = ((f.name, getattr(self, f.name), getattr(other, f.name)) for f in fields(self))
        return replace(self, **{name: np.concatenate([a, b]) for name, a, b in parts})


class Spectrum:
    """The station's band against each other channel."""

    def __init__(self, band: SharedBand, limits: Limits) -> None:
        self._band, self._limits, terrestrial = band, limits, band.terrestrial
        own_hz, half_hz = (
            band.emission.freq_ghz * 1e9,
            (band.emission.bandwidth_mhz or 0) * MHZ / 2 or 1.0,
        )
        self.edges_hz = own_hz - half_hz, own_hz + half_hz
        self._centre_hz, self._width_hz = (
            terrestrial.freq_ghz * 1e9,
            terrestrial.bandwidth_mhz * MHZ,
        )
        # Rounded, so that channels which only touch do not overlap.
        self._low_hz = np.round(
            np.maximum(own_hz - half_hz, self._centre_hz - self._width_hz / 2), 3
        )
        self._high_hz = np.round(
            np.minimum(own_hz + half_hz, self._centre_hz + self._width_hz / 2), 3
        )
        self.overlap_hz = np.maximum(self._high_hz - self._low_hz, 0)
        self.gap_hz = np.maximum(self._low_hz - self._high_hz, 0)

        station_hz = np.full(len(terrestrial), (band.emission.bandwidth_mhz or np.inf) * MHZ)
        carrier_hz = np.minimum(station_hz, width_hz(band.emission.carrier_mhz))
        self._feeder_db: Floats = np.zeros(len(terrestrial))
        if band.emission.density is None or band.terrestrial.register is None:
            self._source = Density.of_carrier(terrestrial.power_dbw, self._width_hz)
            self._source_hz, self._victim_hz, tuned_hz = self._width_hz, station_hz, carrier_hz
        else:
            band.terrestrial.register.assume("rx_feeder_loss_db", 0)
            self._feeder_db = band.terrestrial.register["rx_feeder_loss_db"]
            self._source = band.emission.density.plus(-self._feeder_db)
            self._source_hz, self._victim_hz, tuned_hz = carrier_hz, self._width_hz, self._width_hz
        self._tuned_hz = tuned_hz  # the width that the victim takes in at one time
        self._window_hz = np.minimum(limits.ref_bandwidth_hz[:, None], tuned_hz)

    def emissions(self) -> Emissions:
        band = self._band
        # A station whose band is not known may take in the whole of a link's.
        shared_hz = self.overlap_hz if band.emission.bandwidth_mhz else self._width_hz
        edges_hz = np.column_stack([self._low_hz, self._high_hz])
        found = self._rows(self.overlap_hz > 0, edges_hz, self._in_band_dbw_hz(shared_hz))
        if band.adjacent:
            found = found.joined(self._outside(band.adjacent))
        if band.emission.bandwidth_mhz is None:
            warn(
                "risk",
                "no_bandwidth",
                f"No bandwidth_mhz was given, so only the {band.terrestrial.noun}s that cover "
                f"{band.emission.freq_ghz:g} GHz are included.",
            )
        if not len(found.position):
            low, high = band.terrestrial.freq_ghz.min(), band.terrestrial.freq_ghz.max()
            where = f"between {low:g} and {high:g}" if low < high else f"at {low:g}"
            warn(
                "risk",
                "no_overlap",
                f"No {band.terrestrial.noun} overlaps the station in frequency, so every margin is "
                f"infinite. Their frequencies are {where} GHz.",
            )
        return found

    def neighbours(self) -> Emissions:
        """Those just outside the band that nothing tests, as if they were inside it."""
        widest_hz = np.maximum(
            self._width_hz, 0 if self._band.emission.bandwidth_mhz is None else self._source_hz
        )
        reach_hz = np.maximum(_NEIGHBOUR_WIDTHS * widest_hz, _NEIGHBOUR_SHARE * self._centre_hz)
        near = (self.overlap_hz == 0) & (self.gap_hz <= reach_hz) & (self._band.adjacent is None)
        return self._rows(near, self._whole_band(), self._in_band_dbw_hz(self._victim_hz))

    def _in_band_dbw_hz(self, shared_hz: Floats) -> Floats:
        coupled_dbw_hz = self._source.mean_per_hz(self._window_hz, shared_hz)
        if self._limits.blocking:
            coupled_dbw_hz[0] = -np.inf  # the row from outside carries all of the power
        return coupled_dbw_hz

    def _outside(self, adjacent: Adjacent) -> Emissions:
        """Unwanted emissions in the victim's band, and what its filter lets by from beside it."""
        unwanted, leaked = np.zeros((2, *self._window_hz.shape))
        # A narrow carrier is put where as much of it as possible falls in the victim's band.
        inside_hz = np.minimum(self.overlap_hz, self._source_hz)
        beside_hz, clear_hz = (
            np.maximum(np.round(whole_hz - inside_hz, 2), 0)
            for whole_hz in (self._source_hz, self._victim_hz)
        )
        beside = from_db(self._source.within(beside_hz))
        if adjacent.unwanted:
            density = adjacent.unwanted.plus(-self._feeder_db)
            unwanted = from_db(density.mean_per_hz(self._window_hz, clear_hz))
        if adjacent.leak_db is not None:
            spread_hz = np.maximum(np.minimum(beside_hz, self._tuned_hz), self._window_hz)
            leaked = beside * from_db(-adjacent.leak_db) / spread_hz
        coupled = unwanted + leaked
        share = unwanted[-1] / np.where(coupled[-1] > 0, coupled[-1], 1)
        if self._limits.blocking:
            inside = from_db(self._source.within(self.overlap_hz))
            coupled[0] = inside + beside * from_db(-adjacent.filter_db)
        counted = (self.gap_hz <= adjacent.reach_hz) & coupled.any(axis=0)
        rows = self._rows(counted, self._whole_band(), to_db(coupled))
        # Of the channel itself and its emission into the band, the lower has the less loss.
        nearest_hz = np.clip(self._centre_hz, *self.edges_hz)
        return replace(
            rows,
            freq_hz=np.minimum(self._centre_hz, nearest_hz)[counted],
            outside=~rows.outside,
            unwanted=share[counted],
        )

    def _whole_band(self) -> Floats:
        return floats(np.tile(self.edges_hz, (len(self.gap_hz), 1)))

    def _rows(self, wanted: Bools, edges_hz: Floats, coupled_dbw_hz: Floats) -> Emissions:
        position, edges_hz = np.flatnonzero(wanted), edges_hz[wanted]
        return Emissions(
            position=position,
            edges_hz=edges_hz,
            freq_hz=edges_hz.mean(axis=1),
            coupled_dbw_hz=coupled_dbw_hz.T[wanted],
            outside=np.full(len(position), False),
            unwanted=np.zeros(len(position)),
        )
