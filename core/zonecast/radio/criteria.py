"""Protection criteria: the interference that a receiver tolerates, and how often."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing
from zonecast.radio.density import Density


class Level(NamedTuple):
    """A power at the antenna output that may be exceeded for at most `time_pct` of the time."""

    level_dbw: float
    bandwidth_hz: float  # the reference bandwidth
    time_pct: float

    @property
    def density_dbw_hz(self) -> float:
        return float(Density(self.level_dbw, self.bandwidth_hz).per_hz)


@dataclass(frozen=True)
class Criterion:
    """Levels that must all be met, from the largest time percentage to the smallest."""

    title: str
    levels: tuple[Level, ...]
    interpolated: bool = False  # it also holds between its levels
    verified: bool = True  # its figures were read in a source, not recalled
    in_space: bool = False  # it protects a receiver on a spacecraft
    pattern: str | None = None  # of the earth station that it was derived for
    least_elevation_deg: float | None = None  # of the beams that it protects

    def density_dbw_hz(self, time_pct: Numbers) -> Floats:
        """Linear in decibels and in lg(time) (SA.1160, Note 2). NaN outside the levels' range."""
        times, densities = zip(
            *sorted((x.time_pct, x.density_dbw_hz) for x in self.levels), strict=True
        )
        return floats(np.interp(np.log10(time_pct), np.log10(times), densities, np.nan, np.nan))

    def at(self, time_pct: float) -> Level:
        """The level at one time percentage, in the first level's bandwidth."""
        bandwidth_hz = self.levels[0].bandwidth_hz
        level_dbw = float(Density(self.density_dbw_hz(time_pct), 1.0).within(bandwidth_hz))
        return Level(level_dbw, bandwidth_hz, time_pct)


class Band(NamedTuple):
    low_ghz: float
    high_ghz: float
    criterion: Criterion


def _on_earth(title: str, level: Level, verified: bool = True) -> Criterion:
    """SA.1626 gives a space-research earth station the pattern of SA.509."""
    return Criterion(title, (level,), verified=verified, pattern="sa509")


def _in_space(title: str, level: Level, verified: bool = True) -> Criterion:
    return Criterion(title, (level,), verified=verified, in_space=True)


def _sa1160(
    long_dbw: float, short_dbw: float, bandwidth_hz: float, short_pct: float, in_space: bool = False
) -> Criterion:
    levels = Level(long_dbw, bandwidth_hz, 20), Level(short_dbw, bandwidth_hz, short_pct)
    return Criterion("SA.1160", levels, interpolated=True, in_space=in_space, least_elevation_deg=3)


def _sa1157(level_dbw_hz: float) -> Criterion:
    return _on_earth("SA.1157", Level(level_dbw_hz, 1, 0.001), verified=False)


NAMED = {
    "sa609": (
        Band(1, 20, _on_earth("SA.609", Level(-216, 1, 0.1))),
        Band(20, 30, _on_earth("SA.609", Level(-156, 1e6, 0.1), verified=False)),
    ),
    "sa609_manned": (
        Band(1, 20, _on_earth("SA.609, manned", Level(-216, 1, 0.001), verified=False)),
        Band(20, 30, _on_earth("SA.609, manned", Level(-156, 1e6, 0.001), verified=False)),
    ),
    "sa609_spacecraft": (
        Band(0.1, 30, _in_space("SA.609, spacecraft", Level(-177, 1e3, 0.1), verified=False)),
    ),
    "sa1155": (
        Band(2.2, 2.29, _in_space("SA.1155", Level(-181, 1e3, 0.1), verified=False)),
        Band(14.5, 15.35, _in_space("SA.1155", Level(-178, 1e3, 0.1))),
        Band(13.4, 14.5, _in_space("SA.1155", Level(-178, 1e3, 0.1), verified=False)),
        Band(22.55, 23.55, _in_space("SA.1155", Level(-178, 1e3, 0.1), verified=False)),
        Band(25.25, 27.5, _in_space("SA.1155", Level(-178, 1e3, 0.1), verified=False)),
    ),
    "sa1157": (
        Band(2.29, 2.3, _sa1157(-222)),
        Band(8.4, 8.45, _sa1157(-221)),
        Band(12.75, 13.25, _sa1157(-220)),
        Band(31.8, 32.3, _sa1157(-217)),
    ),
    "sa1160": (
        Band(1.67, 1.71, _sa1160(-158.0, -152.8, 1e6, 0.025)),
        Band(2.025, 2.11, _sa1160(-139.9, -136.6, 1e6, 0.025, in_space=True)),
        Band(25.5, 27, _sa1160(-144.6, -133.0, 1e7, 0.25)),
    ),
}


def named_criterion(name: str, freq_ghz: float) -> Criterion:
    """A named criterion's levels, from the first of its bands that holds the frequency."""
    bands = NAMED[name]
    for band in bands:
        if band.low_ghz <= freq_ghz <= band.high_ghz:
            return band.criterion
    covered = listing([f"{low:g}-{high:g}" for low, high in sorted(band[:2] for band in bands)])
    raise InputError(
        f"{name} has no level at {freq_ghz:g} GHz: it covers {covered} GHz. Choose another "
        'criterion, or give your own levels, as in "-150 dBW/MHz at 20 %".',
        "criterion",
        code="not_covered",
    )
