"""Remedies as rows of a table, and in words."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Ints
from zonecast.base.notices import counted, listing, warn
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.schema.sheet import TextTable
from zonecast.sharing.remedies.at_the_station import BELOW_THE_RIM, Found
from zonecast.sharing.remedies.columns import REMEDY_COLUMNS, UNITS
from zonecast.sharing.screening.output import margin_words

NO_CUT = (
    "The interferer's unwanted emissions alone exceed the criterion, and less power does not "
    "lower them."
)
NO_CHANNEL = "No clear channel lies within a fifth of its frequency."
BESIDE_THE_BAND = "The new channel is outside the station's band. Adjacent channels are not tested."
_WORDS = {
    "power": "less power",
    "channel": "another channel",
    "elevation": "a higher beam",
    "shield": "a shield",
}


def rows_of(
    terrestrial: TerrestrialStations, which: Ints, found: Mapping[str, Found]
) -> list[pd.DataFrame]:
    """A frame for each kind of remedy. `position` is that of the link."""
    links = {"position": which, "link": terrestrial.names[which], "row": terrestrial.rows[which]}
    return [
        pd.DataFrame({
            **links, "remedy": remedy, "value": each.value, "unit": UNITS[remedy],
            "margin_db": each.margin_db, "note": each.notes, **each.columns,
            "aggregate_margin_db": np.where(np.isnan(each.value), np.nan, each.aggregate_margin_db),
        })
        for remedy, each in found.items()
    ]  # fmt: skip


def remedies_table(
    parts: Sequence[pd.DataFrame], margin_db: "pd.Series[float]", more: Sequence[str] = ()
) -> pd.DataFrame:
    """The worst link first. `margin_db` is by position, and `more` are further columns of text."""
    names = [*REMEDY_COLUMNS]
    columns = [names[0], *more, *names[1:]]
    rows = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=["position"])
    rows = rows.reindex(columns=[*columns, "position"])
    kinds = rows["remedy"].map({remedy: rank for rank, remedy in enumerate(UNITS)})
    order = np.lexsort((kinds, rows["position"], margin_db.reindex(rows["position"]).to_numpy()))
    texts = dict.fromkeys(("link", "remedy", "unit", "note", *more), "str")
    types = dict.fromkeys(columns, "float64") | texts | {"row": "int64"}
    return rows.iloc[order][columns].astype(types).reset_index(drop=True)


def state_remedies(table: pd.DataFrame, noun: str) -> dict[str, str]:
    """Warn of what the remedies leave, and return the finding that counts them."""
    if table.empty:
        return {}
    cleared = table["value"].notna().groupby([table["remedy"], table["link"], table["row"]]).all()
    counts, failing = cleared.groupby(level=0).sum(), int(table["remedy"].eq("power").sum())
    if short := [
        r for r in UNITS if (table["aggregate_margin_db"][table["remedy"] == r] < 0).any()
    ]:
        warn(
            "risk",
            "remedies_leave_sum",
            f"Each remedy clears only one {noun}. Even with {listing([_WORDS[r] for r in short])} "
            f"wherever that works, a station fails against all the {noun}s together. See "
            "aggregate_margin_db.",
        )
    shields = table[(table["remedy"] == "shield") & table["value"].notna()]
    if blocking := [
        *shields["link"][shields["note"].fillna(BELOW_THE_RIM) != BELOW_THE_RIM].unique()
    ]:
        words = f"The shield that would clear {listing(blocking)} blocks the beam."
        warn("risk", "remedy_blocks_beam", words)
    each = [f"{_WORDS[remedy]} clears {counts[remedy]:,}" for remedy in UNITS if counts.get(remedy)]
    words = listing(each) or "no remedy clears any"
    return {"Remedies": f"Of {counted(failing, f'failing {noun}')}, {words}"}


def remedies_in_words(table: pd.DataFrame, most_links: int) -> TextTable:
    """The remedies of the worst links, for a document."""
    shown = table.head(len(UNITS) * most_links)
    margins = ("margin_db", "aggregate_margin_db")
    rows = [
        (row["link"], _in_words(row), *(_decibels(row[name]) for name in margins))
        for row in shown.fillna({"note": ""}).to_dict("records")
    ]
    title = f"Remedies for the worst {most_links} links" if len(shown) < len(table) else "Remedies"
    return TextTable(title, ("Link", "Remedy", "Margin (dB)", "All links together (dB)"), rows)


def _in_words(row: Mapping[Hashable, Any]) -> str:
    if np.isnan(value := row["value"]):
        return f"Not by {_WORDS[row['remedy']]}. {row['note']}"
    sides = f"from {row['from_azimuth_deg']:g}° to {row['to_azimuth_deg']:g}°"
    words = {
        "power": f"{value:g} dB less power",
        "channel": f"The link's channel at {value:.9g} GHz",
        "elevation": f"A beam no lower than {value:g}°",
        "shield": f"A shield {value:g} m high at {row['distance_m']:g} m, {sides}",
    }
    return f"{words[row['remedy']]}. {row['note']}".strip()


def _decibels(margin_db: float) -> str:
    return "" if np.isnan(margin_db) else margin_words(margin_db).removesuffix(" dB")
