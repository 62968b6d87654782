"""The paths from some masts to the cells of one block."""

import math
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.geo.geodesy import geodesic
from zonecast.geo.terrain import MOST_SAMPLES
from zonecast.propagation.p452.bulk.atlas import Places, Sheets
from zonecast.propagation.p452.bulk.sampling import Scratch
from zonecast.propagation.p452.bulk.tracing import trace
from zonecast.propagation.p452.lanes import Bench
from zonecast.propagation.p452.model import P452, Losses, Times, check_ranges
from zonecast.propagation.p452.records import Records

_LEAST_ROOM = 1024


@dataclass(frozen=True)
class Pairs:
    """Paths run from the mast to the cell, or `outward` from the cell."""

    model: P452
    sheets: Sheets
    masts: Places
    cells: Places
    outward: bool
    lines: Records
    middle: int  # the cell nearest the middle of the block
    radius_km: float  # round that cell, of all the others
    distance_km: Floats  # from each mast to it
    bearing_deg: Floats  # of each mast from it
    room: Scratch

    @classmethod
    def of(
        cls, model: P452, sheets: Sheets, masts: Places, freq_ghz: Floats, cells: Places,
        outward: bool,
    ) -> "Pairs":  # fmt: skip
        check_ranges(freq_ghz=freq_ghz)
        km = cells.records["km"]
        middle = int(np.linalg.norm(km - (km.min(axis=0) + km.max(axis=0)) / 2, axis=1).argmin())
        radius_km = float(np.linalg.norm(km - km[middle], axis=1).max())
        here = masts.lat, masts.lon
        distance_km, azimuth_deg, back_deg = geodesic(*here, cells.lat[middle], cells.lon[middle])
        way = masts.height_m, azimuth_deg, distance_km
        lines = model.air.lines(*here, *way, freq_ghz, model.vertical)
        at_cells_km = model.terrain.coast_uncertainty_km(cells.lat, cells.lon).max()
        lines["coast_uncertainty"] = np.maximum(
            model.terrain.coast_uncertainty_km(*here), at_cells_km
        )
        longest = math.ceil(1010 * (distance_km.max() + radius_km) / model.terrain.step_m)
        room = Scratch.of(min(longest + _LEAST_ROOM, MOST_SAMPLES))
        return cls(
            model=model, sheets=sheets, masts=masts, cells=cells, outward=outward, lines=lines,
            middle=middle, radius_km=radius_km, distance_km=distance_km, bearing_deg=back_deg,
            room=room,
        )  # fmt: skip

    def losses(self, mast: Ints, cell: Ints, time_pct: Times) -> Losses:
        """As `P452.paths` gives them. Neighbouring cells of one mast are quickest in a row."""
        found = self.traced(mast, cell, time_pct)[0]
        if len(left := np.flatnonzero(np.isnan(found.summary[:, 0]))):
            # At the DEM's very edge, near a pole, or over a gap, which this then names.
            ends = [
                (places.lat, places.lon, places.height_m)
                for places in (self.masts[mast[left]], self.cells[cell[left]])
            ]
            first, last = reversed(ends) if self.outward else ends
            freq_ghz = self.lines["f"][mast[left]]
            found.summary[left] = self.model.paths(*first, *last, freq_ghz, time_pct).summary
        return found

    def traced(
        self, mast: Ints, cell: Ints, time_pct: Times, short_km: float = -1.0
    ) -> tuple[Losses, Records]:
        """Over the sheets alone, and else NaN. With `short_km`, each path's record comes too."""
        check_ranges(time_pct=floats(time_pct))
        ways, summary = (
            np.empty((5, len(mast))),
            np.full((len(mast), 3 + 2 * len(time_pct)), np.nan),
        )
        bench = Bench.of(summary, floats(time_pct), short_km >= 0)
        trace(
            self.sheets, self.model.terrain.step_m / 1000, self.masts.records, self.masts.anchors,
            self.lines, self.cells.records, self.cells.anchors, np.ascontiguousarray(mast),
            np.ascontiguousarray(cell), self.outward, short_km, self.room, bench, ways,
        )  # fmt: skip
        if self.outward:
            summary[:, :2] = summary[:, 1::-1]
        azimuths_deg = 180 + np.degrees(np.arctan2([-ways[1], ways[3]], [-ways[2], ways[4]]))
        out_deg, back_deg = azimuths_deg[::-1] if self.outward else azimuths_deg
        return Losses(ways[0], out_deg, back_deg, summary), bench.details()[0]
