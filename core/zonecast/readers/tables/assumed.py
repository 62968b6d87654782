"""The column `assumed`, by which a value that one study assumed stays an assumption in the next."""

import numpy as np
import pandas as pd

from zonecast.base.notices import listing, warn
from zonecast.readers.tables.table import Table
from zonecast.schema.result import ASSUMED


def take_assumed(table: Table) -> pd.DataFrame:
    """Blank the cells that an earlier study assumed, and return them in a frame of their own."""
    taken = pd.DataFrame(index=table.values.index)
    if ASSUMED not in table.extra or "kind" not in table.extra:
        return taken
    listed = " " + table.extra.pop(ASSUMED).fillna("").astype(str) + " "
    for name in table.values.columns:
        if (own := listed.str.contains(f" {name} ", regex=False).to_numpy()).any():
            taken[name] = table.values[name].where(own)
            table.values[name] = table.values[name].mask(own)
    return taken


def restore_assumed(values: pd.DataFrame, earlier: pd.DataFrame, label: str) -> None:
    """Put the earlier study's assumptions back into the cells that are still blank, and say so."""
    restored = [name for name in earlier if (values[name].isna() & earlier[name].notna()).any()]
    for name in restored:
        values[name] = values[name].where(values[name].notna(), earlier[name])
    warn_of_assumed(list(map(str, restored)), label)


def warn_of_assumed(names: list[str], label: str) -> None:
    """Say that these columns hold an earlier study's assumptions."""
    if names:
        warn(
            "risk",
            "assumed_earlier",
            f"{label}: {listing(names, 12)} were assumed by an earlier study, and did not come "
            "from an input. The assumed values are kept.",
        )


def assumed_words(assumed: pd.DataFrame) -> "pd.Series[str]":
    """The cells of the column `assumed`, from a frame that is true where a value was assumed."""
    names = np.array([name for name in assumed if assumed[name].any()], dtype=object)
    # Most rows are alike, so each pattern is spelt once.
    pattern = assumed[names].to_numpy(bool) @ (1 << np.arange(len(names)))
    words = {
        int(bits): " ".join(names[(bits >> np.arange(len(names))) % 2 == 1]) or None
        for bits in np.unique(pattern)
    }
    return pd.Series(pattern, assumed.index).map(words).astype("str")
