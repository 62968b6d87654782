"""A register that lists one station a row, with the two ends of a hop under one licence."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools, Ints
from zonecast.base.errors import InputError
from zonecast.readers.registers.columns import COLUMNS, OF_A_STATION
from zonecast.readers.tables.cells import Cells, as_text
from zonecast.readers.tables.headers import Headings
from zonecast.readers.tables.named import find_column, numbered_headings
from zonecast.readers.tables.table import Table, check_values, point_positions, table_of
from zonecast.readers.tables.vocabulary import meant
from zonecast.schema.source import Source
from zonecast.schema.units import split_unit

STATION_COLUMNS = tuple(
    replace(key, aliases=(split_unit(key.name[3:])[0], *key.aliases, *(
        alias[3:] for alias in key.aliases if alias.startswith("tx ") and "ground" in key.name
    )))
    if key.name.startswith("tx_")
    else key
    for key in COLUMNS
    if not (key.name.startswith("rx_") and key.name[3:] in OF_A_STATION)
)  # fmt: skip
_OF_A_RECEIVER = ("rx_feeder_loss_db", "rx_noise_temp_k", "rx_noise_dbw", "rx_noise_figure_db")
_OF_A_TRANSMITTER = ("power_dbw", "eirp_dbw")


def paired_links(
    cells: Cells, source: Source, known: Headings, mapping: Mapping[str, str], pair_by: str
) -> Table:
    """Read a register with one station a row.

    Each row that transmits is a link, to the place that shares its value of `pair_by`.
    """
    place = find_column(cells, pair_by)
    if place is None:
        problem = f'it needs one column headed "{pair_by}", and has {numbered_headings(cells)}.'
        raise InputError(problem, "pair_by", source.label, code="missing_column")
    heading = cells.headings[place]
    hop = pd.Series([text.strip() or None for text in as_text(cells.columns[place])], dtype=object)
    table = table_of(
        cells, source, known, mapping,
        lambda points: {f"tx_{axis}": v for axis, v in point_positions(points).items()},
    )  # fmt: skip
    table.extra = table.extra.drop(columns=heading, errors="ignore")
    stations = table.values
    role = stations.pop("role") if "role" in stations else pd.Series(index=hop.index, dtype=object)
    sends, hears = (
        (role != only).to_numpy(bool, na_value=True) for only in ("receive", "transmit")
    )
    for name in (name for name in table.extra.columns if {"rx", "freq"} <= set(meant(name))):
        if "freq_ghz" in stations:  # a row with only a frequency to receive on
            sends = sends & ~(stations["freq_ghz"].isna() & table.extra[name].notna()).to_numpy()
    _forgive_receivers(table, ~sends, known)
    table.fault(hop.isna().to_numpy(), "pair_by", "the cell is blank.")

    near, far = _pairs(table, hop, sends, hears)
    unpaired = np.setdiff1d(np.arange(len(hop)), np.concatenate([near, far]))
    problem = f"the usable rows with its {heading} are not at two places"
    lone = np.isin(np.arange(len(hop)), unpaired)
    table.fault(
        lone & ~sends, "pair_by", f"it receives, and nothing under its {heading} sends to it."
    )
    table.fault(lone, "pair_by", f"{problem}, and no frequency tells which it sends to.")
    stations["link"] = stations["link"].astype(object).fillna(hop) if "link" in stations else hop
    order = np.argsort(np.concatenate([near, unpaired]), kind="stable")
    near, far = (np.concatenate([rows, unpaired])[order] for rows in (near, far))
    links = _links(table, near, far)
    links.remarks.append(f'ends paired by "{heading}"')
    return links


def _forgive_receivers(table: Table, receives: Bools, known: Headings) -> None:
    """A register gives a receiver 0 W, or anything at all, as its power."""
    forgiven = [p for p, e in table.errors.items() if receives[p] and e.key in _OF_A_TRANSMITTER]
    for position in forgiven:
        del table.errors[position]
    if forgiven:
        for name in set(_OF_A_TRANSMITTER) & set(table.values.columns):
            table.values[name] = table.values[name].mask(receives)
        check_values(table, known.keys)


def _pairs(table: Table, hop: "pd.Series[str]", sends: Bools, hears: Bools) -> tuple[Ints, Ints]:
    """The positions of each link's transmitter and receiver."""
    stations = table.values
    rows = pd.DataFrame(
        {
            "hop": pd.factorize(hop)[0],
            "place": pd.factorize(stations["tx_lat"] + 1j * stations["tx_lon"])[0],
            "freq": stations.get("freq_ghz", np.nan),
            "sends": sends,
            "hears": hears,
        }
    )
    rows = rows.drop(index=list(table.errors)).reset_index()
    two = rows.groupby("hop")["place"].transform("nunique") == 2

    # A receiver on the transmitter's frequency is its far end, unless a second place sends on it.
    tuned = rows[rows["freq"].notna()]
    senders = tuned[tuned["sends"]]
    alone = senders.groupby(["hop", "freq"])["place"].transform("nunique") == 1
    listeners = tuned[~tuned["sends"]]
    pairs = senders[alone | two[senders.index]].merge(
        listeners.drop_duplicates(["hop", "freq", "place"]),
        on=["hop", "freq"],
        suffixes=("", "_far"),
    )
    pairs = pairs[pairs["place"] != pairs["place_far"]]
    near, far = pairs["index"].to_numpy(), pairs["index_far"].to_numpy()
    # Further receivers at that place, as for diversity, are links too.
    same = ["hop", "freq", "place"]
    heard = pairs[["hop", "freq", "place_far", "index"]].rename(columns={"place_far": "place"})
    more = listeners[~listeners["index"].isin(far)].merge(
        heard.drop_duplicates(same), on=same, suffixes=("_far", "")
    )

    # Otherwise it is the other of the hop's two places, and a row there that receives if any does.
    ends = rows[two].sort_values("hears", ascending=False, kind="stable")
    rest = rows[two & rows["sends"] & ~rows["index"].isin(near)].merge(
        ends.drop_duplicates(["hop", "place"]), on="hop", suffixes=("", "_far")
    )
    rest = rest[rest["place"] != rest["place_far"]]
    return (
        np.concatenate([near, more["index"], rest["index"]]).astype(int),
        np.concatenate([far, more["index_far"], rest["index_far"]]).astype(int),
    )


def _links(table: Table, near: Ints, far: Ints) -> Table:
    stations = table.values
    values, extra = (frame.iloc[near].reset_index(drop=True) for frame in (stations, table.extra))
    copied = {f"rx_{name}": f"tx_{name}" for name in OF_A_STATION} | {n: n for n in _OF_A_RECEIVER}
    for name, own in copied.items():
        if own in stations:
            values[name] = stations[own].to_numpy()[far]
    errors = {p: table.errors[row] for p, row in enumerate(near.tolist()) if row in table.errors}
    return replace(
        table, values=values, extra=extra, rows=table.rows[near], errors=errors, geometry=None
    )
