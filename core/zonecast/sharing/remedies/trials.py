"""Screening again with something changed, over paths that are traced only once."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, Numbers, floats
from zonecast.propagation.p452 import P452, Losses
from zonecast.propagation.p452.model import Times
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.station.station import EarthStation
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.sharing.licensing.pairs import Allowance, Pairs, used_allowance
from zonecast.sharing.screening.exact import screen_at

STEPS_IN_A_UNIT = 10  # a height or an elevation is found to a tenth


@dataclass(frozen=True)
class _KeptPaths(P452):
    """A model that remembers the loss of each path."""

    kept: dict[tuple[float, ...], dict[bytes, Floats]] = field(default_factory=dict)

    def paths(
        self, lat: Numbers, lon: Numbers, height_m: Numbers, other_lat: Numbers,
        other_lon: Numbers, other_height_m: Numbers, freq_ghz: Numbers, time_pct: Times,
    ) -> Losses:  # fmt: skip
        given = (lat, lon, height_m, other_lat, other_lon, other_height_m, freq_ghz)
        rows = floats(np.column_stack(np.broadcast_arrays(*np.atleast_1d(*given))))
        kept, keys = self.kept.setdefault(tuple(time_pct), {}), [row.tobytes() for row in rows]
        if new := [number for number, key in enumerate(keys) if key not in kept]:
            found = super().paths(*rows[new].T, time_pct=time_pct)  # type: ignore[misc]
            ways = found.distance_km, found.azimuth_deg, found.back_azimuth_deg
            whole = np.column_stack([*ways, found.summary])
            kept.update(zip((keys[number] for number in new), whole, strict=True))
        whole = floats([kept[key] for key in keys]).reshape(len(keys), 6 + 2 * len(time_pct))
        return Losses(whole[:, 0], whole[:, 1], whole[:, 2], whole[:, 3:])


@dataclass(frozen=True, kw_only=True)
class Trials:
    """One station. Links and sectors are named by their positions, in rising order."""

    band: SharedBand
    terrestrial: TerrestrialStations
    counted: Ints  # all that add to its sum
    failing: Ints
    existing: TerrestrialStations | None = None  # that use up part of its criterion
    allowance: Allowance | None = None

    def keeping_paths(self) -> "Trials":
        model = self.band.model
        kept = _KeptPaths(model.terrain, model.air, model.vertical)
        return replace(self, band=replace(self.band, model=kept))

    @property
    def place(self) -> tuple[float, float]:
        return self.band.station.lat, self.band.station.lon

    def at(self, station: EarthStation) -> "Trials":
        """With the station changed, which changes what existing links take from it too."""
        band = replace(self.band, station=station)
        allowance = used_allowance(band, self.existing) if self.existing else None
        return replace(self, band=band, allowance=allowance)

    def pairs(
        self, which: Ints, cut_db: Floats | None = None, freq_ghz: Floats | None = None
    ) -> Pairs:
        """Some links, each with its own cut in the interferer's power, or on another channel."""
        band, changes = self.band, {} if freq_ghz is None else {"freq_ghz": freq_ghz}
        if cut_db is not None and (density := band.emission.density):
            band = replace(band, emission=replace(band.emission, density=density.plus(-cut_db)))
        elif cut_db is not None:
            changes["power_dbw"] = self.terrestrial.power_dbw[which] - cut_db
        return Pairs.of(band, self.terrestrial, which, self.allowance, **changes)

    def for_counted(self, which: Ints, values: Floats, otherwise: Numbers) -> Floats:
        """Values of some links, spread over all that are counted. NaN takes `otherwise` too."""
        spread = np.full(len(self.terrestrial), np.nan)
        spread[which] = values
        return np.where(np.isnan(spread), otherwise, spread)[self.counted]

    def whole_margin_db(
        self, cut_db: Floats | None = None, freq_ghz: Floats | None = None
    ) -> float:
        """The station's margin against each link and against their sum."""
        pairs = self.pairs(self.counted, cut_db, freq_ghz)
        return screen_at(pairs.screener, pairs.ends, *self.place).margin_db


def levels_db(pairs: Pairs) -> Floats:
    """The margins as (level, link). Infinite where nothing couples."""
    everyone = np.full(len(pairs.which), True)
    return floats(np.nan_to_num(pairs.traced_db(everyone, everyone), nan=np.inf, posinf=np.inf))


def least_passing(
    margin_db: Callable[[Floats], Floats], failing: Floats, rungs: Floats
) -> tuple[Floats, Floats]:
    """For each link, the least value that leaves a margin, and that margin; or NaN for both.

    The margin need not rise all the way, so the rows of `rungs` are tried in turn, and only then
    is the gap below the first that passes halved. `failing` are values that are known to fail.
    """
    low = np.floor(STEPS_IN_A_UNIT * failing)
    high, found_db = np.full((2, len(low)), np.nan)

    def attempt(steps: Floats, wanted: Bools) -> None:
        each_db = margin_db(steps / STEPS_IN_A_UNIT)
        passes, fails = wanted & (each_db >= 0), wanted & ~(each_db >= 0)
        high[passes], found_db[passes], low[fails] = steps[passes], each_db[passes], steps[fails]

    for rung in np.floor(STEPS_IN_A_UNIT * rungs):
        if (wanted := np.isnan(high) & (rung > low)).any():
            attempt(np.maximum(rung, low), wanted)
    while (wanted := high - low > 1).any():
        attempt(np.where(wanted, (low + high) // 2, low), wanted)
    return high / STEPS_IN_A_UNIT, found_db
