"""The table `cases`: every link and sector that overlaps a station, with its administration."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import Floats, Ints
from zonecast.geo.atlas import Atlas
from zonecast.schema.columns import passed_names
from zonecast.sharing.screening.columns import CASE_COLUMNS
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.screening.exact import Screening
from zonecast.sharing.screening.output import verdicts

_CELL_DEG = 0.25
_OFFSHORE_DEG = 0.1  # a mast on the coast may lie just outside its country's outline


def cases_table(coupled: Coupled, screening: Screening, atlas: Atlas) -> pd.DataFrame:
    """The cases, worst first. Those that were not judged follow those that fail."""
    terrestrial, position = coupled.band.terrestrial, np.unique(coupled.ends.position)
    own, extra = [], []
    if register := terrestrial.register:
        own.append(register.links)
        extra.append(register.extra)
    if network := terrestrial.network:
        names = {"sector": "link", "lat": "tx_lat", "lon": "tx_lon"}
        own.append(network.sectors.rename(columns=names))
        extra.append(network.extra)
    described, passed = (pd.concat(each, ignore_index=True) for each in (own, extra))
    judged = verdicts(coupled, screening).iloc[position]
    symbols = administrations_at(atlas, terrestrial.lat[position], terrestrial.lon[position])
    cases = (
        described.iloc[position]
        .assign(**{str(name): values for name, values in judged.items()})
        .assign(administration=pd.Series(symbols, position, dtype="str"))
        .reindex(columns=list(CASE_COLUMNS))
    )
    passed = passed.reindex(position).rename(columns=passed_names(passed.columns, cases.columns))
    unjudged_db = np.where(cases["verdict"] == "negligible", np.inf, 0.0)
    order = np.argsort(
        np.where(cases["margin_db"].isna(), unjudged_db, cases["margin_db"]), kind="stable"
    )
    return pd.concat([cases, passed], axis=1).iloc[order].reset_index(drop=True)


def administrations_at(atlas: Atlas, lat: Floats, lon: Floats) -> list[str | None]:
    """ITU's symbol for each place: of every claimant in a disputed area, and none far at sea."""

    def symbols(held: Ints) -> str | None:
        found = {symbol for index in held for symbol in atlas.territories[index].administrations}
        return "; ".join(sorted(found)) or None

    def at(lat: float, lon: float) -> str | None:
        held = atlas.holding(lat, lon)
        near = held if len(held) else atlas.touching(shapely.Point(lon, lat).buffer(_OFFSHORE_DEG))
        return symbols(near)

    # A register has many masts in one cell, and most cells lie in one country.
    corners = np.floor(np.column_stack([lon, lat]) / _CELL_DEG) * _CELL_DEG
    cells, cell = np.unique(corners, axis=0, return_inverse=True)
    touched = [atlas.touching(shapely.box(*corner, *(corner + _CELL_DEG))) for corner in cells]
    alone = [symbols(held) if len(held) == 1 else None for held in touched]
    return [alone[own] or at(*place) for own, *place in zip(cell, lat, lon, strict=True)]


def sums_by_administration(screening: Screening, held: Sequence[str | None]) -> dict[str, float]:
    """The aggregate margin of each administration's own links and sectors, in dB.

    `held` is what `administrations_at` gives for every link and sector.
    """
    if (sums := screening.sums) is None:
        return {}
    holders: list[list[str]] = [
        each.split("; ") if (each := held[n]) else [] for n in sums.ends.position
    ]
    return {
        symbol: sums.of(np.array([symbol in each for each in holders])).channels()[2]
        for symbol in {symbol for each in holders for symbol in each}
    }
