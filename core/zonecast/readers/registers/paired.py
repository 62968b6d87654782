"""A register that lists one station a row, with the two ends of a hop under one licence."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools, Ints
from zonecast.base.errors import InputError
from zonecast.readers.registers.columns import COLUMNS, OF_A_STATION
from zonecast.readers.registers.layouts import Layout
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
_PAIR = ["index", "index_far"]
_OF_A_TRANSMITTER = ("power_dbw", "eirp_dbw")


def paired_links(
    cells: Cells,
    source: Source,
    known: Headings,
    mapping: Mapping[str, str],
    pair_by: str,
    layout: Layout | None,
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

    if layout and layout.power_before_loss and {"power_dbw", "rx_feeder_loss_db"} <= {*stations}:
        stations["power_dbw"] -= stations["rx_feeder_loss_db"].fillna(0)
        table.origins["power_dbw"] += f', less "{table.headings["rx_feeder_loss_db"]}"'

    near, far = _pairs(table, hop, sends, hears, layout.far_rows(cells) if layout else None)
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


def _pairs(
    table: Table, hop: "pd.Series[str]", sends: Bools, hears: Bools, named: Ints | None
) -> tuple[Ints, Ints]:
    """The positions of each link's transmitter and receiver.

    `named` is the position of the far end that each row names, or -1.
    """
    stations = table.values
    rows = pd.DataFrame(
        {
            "hop": pd.factorize(hop)[0],
            "place": pd.factorize(stations["tx_lat"] + 1j * stations["tx_lon"])[0],
            "freq": stations.get("freq_ghz", np.nan),
            "plane": pd.factorize(stations["polarization"])[0] if "polarization" in stations else 0,
            "sends": sends,
            "hears": hears,
            "named": -1 if named is None else named,
        }
    )
    rows = rows.drop(index=list(table.errors)).reset_index()
    found = [_by_name(rows)]
    rows["two"] = rows.groupby("hop")["place"].transform("nunique") == 2
    left = rows[~rows["index"].isin(found[0].to_numpy().ravel())]
    found += _by_frequency(left)

    # Otherwise it is the other of the hop's two places, and a row there that receives if any does.
    ends = rows[rows["two"]].sort_values("hears", ascending=False, kind="stable")
    unpaired = rows["two"] & rows["sends"] & ~rows["index"].isin(pd.concat(found)["index"])
    found.append(_joined(rows[unpaired], ends.drop_duplicates(["hop", "place"]), ["hop"]))
    near, far = pd.concat(found)[_PAIR].to_numpy(int).T
    return near, far


def _joined(senders: pd.DataFrame, listeners: pd.DataFrame, on: list[str]) -> pd.DataFrame:
    pairs = senders.merge(listeners, on=on, suffixes=("", "_far"))
    return pairs[pairs["place"] != pairs["place_far"]]


def _by_name(rows: pd.DataFrame) -> pd.DataFrame:
    """Either end may name the other."""
    senders, listeners = rows[rows["sends"]], rows[rows["hears"]]
    pairs = [
        _joined(senders.assign(key=senders[own]), listeners.assign(key=listeners[far]), ["key"])
        for own, far in (("named", "index"), ("index", "named"))
    ]
    return pd.concat(pairs)[_PAIR].drop_duplicates()


def _by_frequency(rows: pd.DataFrame) -> list[pd.DataFrame]:
    """A receiver on the transmitter's frequency is its far end, unless a second place sends on it.

    Of several at one place, each transmitter takes one, on its own polarization if it can. Those
    that are left over, as for diversity, make further links.
    """
    tuned, channel = rows[rows["freq"].notna()], ["hop", "freq"]
    tuned = tuned.assign(turn=tuned.groupby([*channel, "place", "plane", "sends"]).cumcount())
    senders, listeners = tuned[tuned["sends"]], tuned[~tuned["sends"]]
    alone = senders.groupby(channel)["place"].transform("nunique") == 1
    senders = senders[alone | senders["two"]]
    likeness = ([*channel, "plane", "turn"], [*channel, "plane"], channel)
    offers = [_joined(senders, listeners.drop_duplicates([*on, "place"]), on) for on in likeness]
    pairs = pd.concat(offers).drop_duplicates(["index", "place_far"])
    spare = listeners[~listeners["index"].isin(pairs["index_far"])]
    offers = [_joined(senders.drop_duplicates([*on, "place"]), spare, on) for on in likeness]
    return [pairs, pd.concat(offers).drop_duplicates("index_far")]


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
