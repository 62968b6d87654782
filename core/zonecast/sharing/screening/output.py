"""A screening as layers, tables and words."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from zonecast.base.arrays import Ints
from zonecast.schema.colors import GREY
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Style, Symbol, graduated
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.screening.exact import Screening
from zonecast.sharing.screening.products import LINKS, WORST_COLUMNS

FINITE_DB = 1e6  # a class up to here leaves out the links with no overlap
_LINE_COLORS = ("#7f0f1e", "#d6331f", "#f28e2b", "#6bb7e0", "#2f86c4", "#1b4f8f")
_HZ_TO_MHZ_DB = 60
LINK_TOOLTIP = (
    "link", "margin_db", "verdict", "freq_ghz", "distance_km", "station_in_sight", "loss_db",
)  # fmt: skip


def links_style() -> Style:
    """Failures are wide, so that they show beneath the return link of the same hop."""
    *classes, best = graduated((-20, -10, 0, 10, 20), _LINE_COLORS, width=2.2)
    classes = [replace(c, width=6) if (c.high or 0) <= 0 else c for c in classes]
    others = Symbol("No overlap, or left out", GREY, width=1.2, dashed=True)
    symbols = (*classes, replace(best, high=FINITE_DB), others)
    return Style("Link margin (dB)", symbols, "margin_db", tooltip=LINK_TOOLTIP)


def ends_style(transmits: bool, color: str = GREY) -> Style:
    title = "Link receiver" if transmits else "Link transmitter"
    return Style(title, (Symbol(title, color, radius=4),))


def links_layer(coupled: Coupled, found: Screening | None) -> pd.DataFrame:
    if found is None:
        return coupled.register.layer(overlap_mhz=coupled.overlap_mhz)
    register, traced = coupled.register, found.links
    own = [*LINKS.columns][[*LINKS.columns].index("margin_db") :]
    frame = traced.reindex(index=range(len(register)), columns=own)
    if len(traced):
        allowed = coupled.limits.allowed_dbw_hz[traced["level"], traced.index] + _HZ_TO_MHZ_DB
        frame.loc[traced.index, "level_dbw_mhz"] = allowed
    frame["interference_dbw_mhz"] = frame["level_dbw_mhz"] - frame["margin_db"]
    frame["overlap_mhz"] = coupled.overlap_mhz
    frame["station_in_sight"] = frame["station_in_sight"].astype("boolean")
    apart, margin_db = coupled.overlap_mhz == 0, frame["margin_db"].to_numpy()
    frame["verdict"] = np.select(
        [apart, frame.index.isin(found.beyond), margin_db >= 0, margin_db < 0],
        ["no overlap", "beyond radius", "met", "exceeded"],
        "negligible",
    )
    frame.loc[apart, "margin_db"] = np.inf
    return register.layer(**{name: frame[name] for name in own})


def ends_layer(coupled: Coupled, found: Screening | None) -> pd.DataFrame:
    ends = coupled.ends
    return pd.DataFrame(
        {
            "link": link_names(coupled, ends.position),
            "margin_db": found.links["margin_db"].reindex(ends.position).to_numpy()
            if found
            else np.nan,
            "geometry": shapely.points(ends.lon, ends.lat),
        }
    )


def worst_links(coupled: Coupled, found: Screening, most: int) -> pd.DataFrame:
    worst = found.worst(most)
    named = worst.assign(link=link_names(coupled, worst.index))
    return named.reindex(columns=list(WORST_COLUMNS)).reset_index(drop=True)


def margins(coupled: Coupled, found: Screening) -> dict[str, Any]:
    """The values of MARGIN_COLUMNS."""
    return {
        "margin_db": found.margin_db,
        "single_margin_db": found.single_margin_db,
        "aggregate_margin_db": found.aggregate_margin_db,
        "worst_link": next(iter(link_names(coupled, found.worst(1).index)), None),
    }


def margin_words(margin_db: float) -> str:
    return "unlimited" if math.isinf(margin_db) else quantity(round(margin_db, 1), "margin_db")


def resolved(coupled: Coupled) -> dict[str, Any]:
    station = coupled.station
    return {"direction": "transmit" if station.transmits else "receive", **station.model.resolved}


def link_names(coupled: Coupled, positions: Ints | pd.Index) -> NDArray[np.object_]:
    return np.asarray(coupled.register.links["link"], dtype=object).take(np.asarray(positions, int))
