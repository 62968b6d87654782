"""The loss and each zone's margin at every pixel, a wedge at a time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from zonecast.base import runtime_estimate
from zonecast.base.arrays import Floats, Ints, Numbers
from zonecast.base.errors import InputError
from zonecast.base.parallel import run_pieces
from zonecast.geo.geodesy import destination, vertical, wrap_lon
from zonecast.geo.grids import Grid
from zonecast.propagation.p452 import P452, Losses, Receivers
from zonecast.radio.dishes import Antenna
from zonecast.scene.station.emission import Emission
from zonecast.scene.station.pointing import Pointing
from zonecast.scene.station.station import EarthStation
from zonecast.studies.loss_map.disc import wedges
from zonecast.studies.loss_map.keys import LossMap
from zonecast.studies.loss_map.zones import Zone

_MOST_SAMPLES = 4e9  # of terrain: some minutes' work
_WEDGE_PIXELS, _WEDGE_SAMPLES = 50_000, 2_000_000
_SAMPLE_US, _PIXEL_US, _SECTOR_US = 0.15, 1.5, 7.0  # on one core
_PIXEL_BYTES, _OTHER_BYTES = 60, 4e8


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """The map at one frequency."""

    study: LossMap
    model: P452
    grid: Grid
    resolution_m: float
    zones: list[Zone]
    station: EarthStation
    emission: Emission
    antenna: Antenna | None  # None, with the pointing, if the station has one gain all round
    pointing: Pointing | None
    freq_ghz: float
    year_pct: float

    @property
    def all_round_dbi(self) -> float:
        """The station's gain if it has no antenna. A zone of a loss as such takes none."""
        return 0.0 if self.study.required_loss_db else self.station.horizon_gain_dbi or 0.0

    def whole(self) -> Floats:
        """Grids of the loss and of each zone's margin."""
        study, pixels = self.study, math.prod(self.grid.shape)
        steps = 1000 * study.radius_km / self.model.terrain.step_m
        samples = steps * 2 * math.pi * study.radius_km / self.model.spacing_km
        if samples > _MOST_SAMPLES:
            enough_m = self.model.terrain.step_m * math.sqrt(samples / _MOST_SAMPLES)
            raise InputError(
                f"a radius of {study.radius_km:g} km needs {samples:.2g} samples of terrain, and "
                f"the limit is {_MOST_SAMPLES:g}. Use {math.ceil(enough_m)} or more.",
                "profile_step_m",
                code="limit",
            )
        sectors = sum(zone.sector is not None for zone in self.zones)
        cost_us = (1 + sectors) * samples * _SAMPLE_US + pixels * (_PIXEL_US + sectors * _SECTOR_US)
        runtime_estimate.expect(
            f"A map of {pixels:,} pixels", "A larger resolution_m or profile_step_m shortens it.",
            seconds=cost_us / 2e6, memory_bytes=_OTHER_BYTES + _PIXEL_BYTES * pixels,
        )  # fmt: skip
        self.model.terrain.prepare(study.lat, study.lon, study.radius_km)
        self.model.terrain.ground_m(study.lat, study.lon)  # if all is missing, name the station
        count = 2 * math.ceil(max(pixels / _WEDGE_PIXELS, samples / _WEDGE_SAMPLES) / 2)
        pieces = wedges(self.grid, study.lat, study.lon, study.radius_km, self.model.near_km, count)
        grids_db = np.full((1 + len(self.zones), pixels), np.nan, np.float32)
        answers = run_pieces(self.wedge, pieces, "loss_map: sectors", "threads")
        for values_db, piece in zip(answers, pieces, strict=True):
            grids_db[:, piece] = values_db
        return grids_db.reshape(-1, *self.grid.shape)

    def wedge(self, pixels: Ints) -> Floats:
        receivers = self._receivers(pixels)
        losses = self._losses(receivers, self.study.other_height_m, [self.year_pct])
        gain_dbi = self._station_dbi(losses)
        values_db = np.empty((1 + len(self.zones), len(pixels)), np.float32)
        values_db[0] = losses.loss_db()[0]
        for margin_db, zone in zip(values_db[1:], self.zones, strict=True):
            if zone.source is None:
                margin_db[:] = values_db[0] - zone.required_db
                continue
            source, own = zone.source.at(self.freq_ghz), losses
            if source.sector:  # it has a height of its own, and needs more percentages
                times_pct = source.path_pct(self.year_pct)
                own = self._losses(receivers, source.transmitter.height_m, times_pct)
            own_dbi = gain_dbi if own is losses else self._station_dbi(own)
            margin_db[:] = source.margin_db(own, own_dbi, self.year_pct)
        return values_db

    def _station_dbi(self, losses: Losses) -> Numbers:
        """The station's gain along each path, as it leaves the station."""
        if self.antenna is None or self.pointing is None:
            return self.all_round_dbi
        return self.pointing.highest_gain_dbi(self.antenna, losses.azimuth_deg, losses.horizon_deg)

    def _losses(self, receivers: Receivers, height_m: float, time_pct: Sequence[float]) -> Losses:
        place = self.station.lat, self.station.lon, self.station.height_m
        return self.model.sweep(
            *place, receivers, height_m, self.freq_ghz, time_pct, self.study.radius_km
        )

    def _receivers(self, pixels: Ints) -> Receivers:
        """As the model's, but with the sines of each row and column taken only once."""
        grid_lat, grid_lon = self.grid.lat, self.grid.lon
        row, column = np.divmod(pixels.astype(np.intp), len(grid_lon))
        lat, lon = grid_lat[row], grid_lon[column]
        up = vertical(grid_lat, 0.0)[:, [0, 0, 2]].take(row, axis=0)
        up *= (vertical(0.0, grid_lon) + np.array([0, 0, 1])).take(column, axis=0)
        # The station's own pixel takes the loss to its edge.
        start = self.study.lat, self.study.lon
        own = np.flatnonzero(np.abs(lat - start[0]) < 1e-8)
        own = own[np.abs(wrap_lon(lon[own] - start[1])) < 1e-8]
        half_km = min(self.resolution_m / 2000, self.study.radius_km)
        lat[own], lon[own] = destination(*start, 0.0, half_km)
        up[own] = vertical(lat[own], lon[own])
        return Receivers(lat, lon, self.model.terrain.ground_m(lat, lon), up)
