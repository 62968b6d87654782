"""How often interference exceeds each level: an exceedance curve, or samples in time."""

from dataclasses import dataclass, replace

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.radio.density import MHZ, Density
from zonecast.readers.tables.table import Table, read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

_LEVELS = (
    column("interference_dbw_mhz", minimum=-1000, maximum=50, aliases=("level", "i")),
    column("pfd_dbw_m2_mhz", minimum=-1000, maximum=50),
    column("i_over_n_db", minimum=-1000, maximum=200, aliases=("i/n", "inr")),
)
_TIME = column(
    "time_pct", minimum=0, maximum=100, aliases=("exceedance", "exceeded", "time percentage")
)
_FEWEST_SAMPLES = 100


@dataclass(frozen=True)
class Distribution:
    """Falling levels, each reached for its rising time percentage."""

    time_pct: Floats
    level_db: Floats
    sampled: bool  # each level holds up to its percentage, and is not joined to the next
    ceiling_db: float = np.nan  # never exceeded, where that is known
    stated_hz: float = np.nan  # the widest bandwidth that a density was given in

    def exceeded_db(self, time_pct: Numbers) -> Floats:
        """The level exceeded for this share of the time. NaN where that is not known."""
        if self.sampled:
            rank = np.searchsorted(self.time_pct, floats(time_pct) * (1 + 1e-12), side="right")
            return np.where(
                rank > 0, self.level_db[np.minimum(rank, len(self.level_db) - 1)], np.nan
            )
        lg_time = np.log10(time_pct), np.log10(self.time_pct)
        return floats(np.interp(*lg_time, self.level_db, self.ceiling_db, np.nan))

    def exceeded_pct(self, level_db: float) -> float:
        """The share of the time above a level. NaN where that is not known."""
        above = int((self.level_db > level_db).sum())
        if self.sampled:
            return 100 * above / len(self.level_db)
        if above == 0:
            return 0.0 if self.ceiling_db <= level_db else np.nan
        if above == len(self.level_db):
            return 100.0 if self.time_pct[-1] == 100 else np.nan
        pair = [above, above - 1]
        return float(10 ** np.interp(level_db, self.level_db[pair], np.log10(self.time_pct[pair])))


def read_distribution(source: Source, carrier_hz: float = np.inf) -> tuple[str, Distribution]:
    """The column that holds the levels, and their distribution. A density is that in 1 MHz."""
    table = read_table(source, (*_LEVELS, _TIME))
    names = [key.name for key in _LEVELS if key.name in table.values]
    if not names:
        raise InputError(
            "it needs a column interference_dbw_mhz, pfd_dbw_m2_mhz or i_over_n_db.",
            "distribution",
            source.label,
            code="missing_column",
        )
    if len(names) > 1:
        warn(
            "note",
            "distribution_column",
            f"{source.label}: {names[0]} is used, and not {listing(names[1:])}.",
        )
    for name in (names[0], "time_pct"):
        if name in table.values:
            table.fault(table.values[name].isna().to_numpy(), name, "the cell is blank.")
    level_db = floats(table.whole()[names[0]])
    stated_hz = np.nan
    if names[0] != "i_over_n_db":
        density = Density(*table.stated(names[0]), carrier_hz)
        level_db, stated_hz = density.within(MHZ).round(10), float(np.max(density.ref_hz))
    timed = "time_pct" in table.values
    found = _curve(level_db, table) if timed else _samples(level_db, source.label)
    return names[0], replace(found, stated_hz=stated_hz)


def _curve(level_db: Floats, table: Table) -> Distribution:
    time_pct = floats(table.values["time_pct"])
    order = np.lexsort((-level_db, time_pct))
    time_pct, level_db = time_pct[order], level_db[order]
    if len(rising := np.flatnonzero(np.diff(level_db) > 0)):
        raise InputError(
            "the level rises with time_pct. It must be the percentage of the time for which the "
            "level is exceeded: subtract a cumulative percentage from 100.",
            "time_pct",
            table.where(order[rising[0] + 1]),
            code="implausible",
        )
    if not (timed := time_pct > 0).any():
        raise InputError("every row is 0.", "time_pct", table.label, code="empty")
    ceiling_db = np.nan if timed.all() else level_db[~timed][-1]
    return Distribution(time_pct[timed], level_db[timed], False, ceiling_db)


def _samples(level_db: Floats, label: str) -> Distribution:
    if len(level_db) < _FEWEST_SAMPLES:
        raise InputError(
            "no column gives it. Give the column of time percentages the heading time_pct, or give "
            f"at least {_FEWEST_SAMPLES} samples at equal steps of time.",
            "time_pct",
            label,
            code="missing_column",
        )
    warn(
        "risk",
        "samples_assumed",
        f"{label} has no time_pct column, so its rows are taken as samples at equal steps of time.",
    )
    time_pct = np.arange(1, len(level_db) + 1) * 100.0 / len(level_db)
    return Distribution(time_pct, np.sort(level_db)[::-1], sampled=True)
