"""A DEM or a clutter raster, as heights at any points."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from zonecast.base.arrays import Bools, Floats
from zonecast.base.notices import warn
from zonecast.geo.mosaic import SMALL_VOID_CELLS, Mosaic
from zonecast.geo.tracks import Track


@dataclass(frozen=True)
class Heights:
    """Each mosaic fills what the finer ones before it lack."""

    label: str
    mosaics: tuple[Mosaic, ...]
    cell_m: float
    ellipsoidal: bool = False  # if so, the sea is not at 0
    fetches: ClassVar[bool] = False

    def at(self, track: Track) -> Floats:
        """NaN where there is no data."""
        heights, filled = sample_mosaics(self.mosaics, track)
        if filled:
            warn(
                "note",
                "small_voids",
                f"{self.label} has small voids in this area (up to {SMALL_VOID_CELLS} cells each). "
                "They are filled from the ground around them.",
            )
        return heights

    def across_voids(self, track: Track) -> Floats:
        """As `at`, with large voids interpolated too."""
        return sample_mosaics(tuple(replace(m, fills=True) for m in self.mosaics), track)[0]

    def covers(self, track: Track) -> Bools:
        """Whether each point is inside a tile, be it in a void."""
        inside = np.zeros(len(track), bool)
        for mosaic in self.mosaics:
            inside |= mosaic.covers(track)
        return inside

    def grid(self, lat: float) -> Mosaic:
        """The cells of the finest heights near this latitude. Only its geometry is of use."""
        return self.mosaics[0]

    # These three matter only to heights that are fetched as they are needed.

    def prepare(self, lat: float, lon: float, radius_km: float) -> None:
        """Fetch a disc in one go."""

    def within(self, lat: float, lon: float, radius_km: float) -> Self:
        """The same heights, ending at the edge of a disc."""
        return self

    def at_hand(self) -> Self:
        """The same heights, less those that would have to be fetched."""
        return self


def sample_mosaics(mosaics: tuple[Mosaic, ...], track: Track) -> tuple[Floats, bool]:
    """Heights from the first mosaic that has them, and whether a void near them was filled."""
    if not mosaics:
        return np.full(len(track), np.nan), False
    heights, filled = mosaics[0].sample(track)
    for mosaic in mosaics[1:]:
        if (lacking := np.isnan(heights)).any():
            heights[lacking], also = mosaic.sample(track[lacking])
            filled |= also
    return heights, filled
