"""The second link of each row that works both ways."""

from dataclasses import replace

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools, floats
from zonecast.base.notices import Level, counted, listing, warn
from zonecast.radio.decibels import wavelength_m
from zonecast.radio.dishes import peak_gain_dbi
from zonecast.readers.registers.columns import OF_A_STATION, RETURNS
from zonecast.readers.tables.table import Table

RETURN_SUFFIX = " (return)"  # after the name of a row's second link
POWERS = ["power_dbw", "eirp_dbw"]
RETURN_POWERS = [RETURNS[name] for name in POWERS]
_PLACES = ["tx_lat", "tx_lon", "rx_lat", "rx_lon"]
# What tells two links apart, on one hop and one frequency.
_EQUIPMENT = [
    *POWERS,
    "bandwidth_mhz",
    "polarization",
    *(
        f"{end}_{stem}"
        for end in ("tx", "rx")
        for stem in OF_A_STATION
        if stem not in ("lat", "lon", "site")
    ),
]
_DUPLEX_SHARE = 0.15  # of its frequency, within which a link's return channel lies


def filled(links: pd.DataFrame, names: list[str]) -> Bools:
    """The rows that have a value in any of these columns."""
    return links.reindex(columns=names).notna().any(axis=1).to_numpy(bool, copy=True)


def end_pairs(links: pd.DataFrame) -> list[list[str]]:
    """The names at both ends of each figure that the table has for either."""
    pairs = ([f"tx_{stem}", f"rx_{stem}"] for stem in OF_A_STATION)
    return [pair for pair in pairs if links.columns.isin(pair).any()]


def warn_of_rows(table: Table, rows: Bools, level: Level, code: str, problem: str) -> None:
    """Give one notice for these rows, unless all are rejected anyway."""
    if positions := [p for p in np.flatnonzero(rows).tolist() if p not in table.errors]:
        warn(
            level, code, f"{table.label}, row {listing(table.rows[positions].tolist())}: {problem}"
        )


def with_returns(table: Table, both: Bools) -> Table:
    """Add the way back after each two-way link, unless another row gives it."""
    links = table.values
    own_ghz, back_ghz = floats(links.reindex(columns=["freq_ghz", "return_freq_ghz"])).T
    links["freq_ghz"] = np.where(np.isnan(own_ghz), back_ghz, own_ghz)
    back = _reversed(links[both])
    back["freq_ghz"] = back["freq_ghz"].fillna(back["return_freq_ghz"])
    borrow_power(back, ~filled(back, POWERS))
    same_freq = pd.Series(np.isnan(own_ghz + back_ghz))[both]
    new = ~_listed_already(table, both, back, pd.Series(np.isnan(back_ghz))[both])
    if guessed := int(
        (same_freq & (new | np.isnan(own_ghz[both])) & back["freq_ghz"].notna()).sum()
    ):
        warn(
            "risk",
            "return_frequency",
            f"{table.label}: with only one frequency given, both directions are taken to be on "
            f"that frequency for {counted(guessed, 'two-way link')}.",
        )
    if "tx_gain_dbi" in back and not filled(back, ["tx_diameter_m"]).any():
        back["tx_gain_dbi"] = back["tx_gain_dbi"].fillna(_gain_dbi(back, "rx"))
    back = back[new].dropna(axis=1, how="all")
    names = links.get("link", pd.Series(None, links.index, object)).astype(object)
    back["link"] = names.fillna(pd.Series(table.rows.astype(str)))[back.index] + RETURN_SUFFIX
    values = pd.concat([links, back]).sort_index(kind="stable")
    source = values.index.to_numpy()
    return replace(
        table,
        values=values.reset_index(drop=True),
        extra=table.extra.iloc[source].reset_index(drop=True),
        rows=table.rows[source],
        errors={int(np.searchsorted(source, row)): error for row, error in table.errors.items()},
        geometry=None,
        remarks=[*table.remarks, f"both ways for {counted(len(back), 'row')}"],
    )


def _reversed(links: pd.DataFrame) -> pd.DataFrame:
    pairs = [*end_pairs(links), *RETURNS.items()]
    names = {name: other for pair in pairs for name, other in (pair, pair[::-1])}
    return links.reindex(columns=list(dict.fromkeys([*links, *names]))).rename(columns=names)


def borrow_power(links: pd.DataFrame, rows: Bools) -> None:
    """Give these rows' transmitters the same power as the far end has."""
    power_dbw, eirp_dbw = floats(links.reindex(columns=RETURN_POWERS)).T
    own_dbi, far_dbi = floats(_gain_dbi(links, "tx")), floats(_gain_dbi(links, "rx"))
    far_dbi = np.where(np.isnan(far_dbi), eirp_dbw - power_dbw, far_dbi)
    more_db = np.nan_to_num(own_dbi - far_dbi)
    # Like transmitters give more e.i.r.p. from a larger dish. An e.i.r.p. alone is never lowered.
    eirp_dbw = eirp_dbw + np.where(np.isnan(power_dbw), np.maximum(more_db, 0), more_db)
    own = floats(links.reindex(columns=POWERS)).T
    links["power_dbw"], links["eirp_dbw"] = np.where(rows, [power_dbw, eirp_dbw], own)


def _gain_dbi(links: pd.DataFrame, end: str) -> "pd.Series[float]":
    """One end's gain, as it is given or as its dish has it."""
    columns = [f"{end}_gain_dbi", f"{end}_diameter_m", "freq_ghz", "return_freq_ghz"]
    gain_dbi, diameter_m, own_ghz, back_ghz = floats(links.reindex(columns=columns)).T
    freq_ghz = np.where(np.isnan(own_ghz), back_ghz, own_ghz)
    with np.errstate(all="ignore"):  # bad rows are still among the good
        of_dish_dbi = peak_gain_dbi(diameter_m / wavelength_m(freq_ghz))
    return pd.Series(np.where(np.isnan(gain_dbi), of_dish_dbi, gain_dbi), links.index)


def _listed_already(
    table: Table, both: Bools, back: pd.DataFrame, guessed: "pd.Series[bool]"
) -> Bools:
    """A register may mark a hop as duplex, and still give each way a row.

    A row stands for one return link at most, and only if it has the same equipment.
    """
    links = table.values.assign(two_way=both).drop(index=list(table.errors))
    pairs = back[_PLACES].reset_index(names="back").merge(links[_PLACES].reset_index(), on=_PLACES)
    added, listed = back.loc[pairs["back"]], links.loc[pairs["index"]]
    pairs["apart"] = np.nan_to_num(
        np.abs(floats(added["freq_ghz"]) / floats(listed["freq_ghz"]) - 1)
    )
    paired = guessed.loc[pairs["back"]].to_numpy() & listed["two_way"].to_numpy()
    blank = added["freq_ghz"].isna().to_numpy() == listed["freq_ghz"].isna().to_numpy()
    tuned = blank & (floats(pairs["apart"]) < np.where(paired, _DUPLEX_SHARE, 1e-9))
    alike = np.all(
        [tuned, *(_agrees(added[name], listed[name]) for name in _EQUIPMENT if name in links)],
        axis=0,
    )
    repeats, taken = set[int](), set[int]()
    for own, row in pairs[alike].sort_values("apart", kind="stable")[["back", "index"]].to_numpy():
        if own not in repeats and row not in taken:
            repeats.add(own)
            taken.add(row)
    doubled = set(pairs["back"][tuned & ~pairs["index"].isin(taken)]) - repeats
    problem = (
        "its return link is added, although another row has that hop and channel with other "
        "equipment or power. If the two are one link, it is counted twice."
    )
    rows = np.isin(np.arange(len(both)), list(doubled))
    warn_of_rows(table, rows, "assumption", "return_link_kept", problem)
    return back.index.isin(repeats)


def _agrees(added: "pd.Series[float]", listed: "pd.Series[float]") -> Bools:
    """A figure that the return link lacks is no difference."""
    if added.dtype.kind == listed.dtype.kind == "f":
        same = np.abs(floats(added) - floats(listed)) < 1e-6
    else:
        same = added.to_numpy(object) == listed.to_numpy(object)
    return np.asarray(same | added.isna().to_numpy())
