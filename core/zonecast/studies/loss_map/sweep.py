"""The loss and each zone's margin at every pixel, a wedge at a time."""

import math
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.errors import InputError
from zonecast.base.pieces import run_pieces
from zonecast.geo.geodesy import destination, vertical, wrap_lon
from zonecast.geo.grids import Grid
from zonecast.propagation.p452 import P452, Receivers
from zonecast.studies.loss_map.disc import wedges
from zonecast.studies.loss_map.keys import LossMap
from zonecast.studies.loss_map.zones import Station, Zone

_MOST_SAMPLES = 4e9  # of terrain: some minutes' work
_WEDGE_PIXELS, _WEDGE_SAMPLES = 50_000, 2_000_000


@dataclass(frozen=True)
class Sweep:
    study: LossMap
    model: P452
    grid: Grid
    resolution_m: float
    zones: list[Zone]
    station: Station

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
            )
        self.model.terrain.ground_m(study.lat, study.lon)  # if all is missing, name the station
        count = 2 * math.ceil(max(pixels / _WEDGE_PIXELS, samples / _WEDGE_SAMPLES) / 2)
        pieces = wedges(self.grid, study.lat, study.lon, study.radius_km, count)
        grids_db = np.full((1 + len(self.zones), pixels), np.nan, np.float32)
        answers = run_pieces(self.wedge, pieces, "loss_map: sectors", "threads")
        for values_db, piece in zip(answers, pieces, strict=True):
            grids_db[:, piece] = values_db
        return grids_db.reshape(-1, *self.grid.shape)

    def wedge(self, pixels: Ints) -> Floats:
        study = self.study
        losses = self.model.sweep(
            study.lat, study.lon, study.height_m, self._receivers(pixels), study.other_height_m,
            study.freq_ghz, [study.time_pct], study.radius_km,
        )  # fmt: skip
        gain_dbi = self.station.gain_dbi(losses)
        values_db = np.empty((1 + len(self.zones), len(pixels)), np.float32)
        values_db[0] = losses.loss_db()[0]
        for margin_db, zone in zip(values_db[1:], self.zones, strict=True):
            loss_db = losses.loss_db(gain_dbi + zone.gain_dbi) if zone.transmitter else values_db
            margin_db[:] = loss_db[0] - zone.required_db - gain_dbi
        return values_db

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
