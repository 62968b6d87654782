"""Which way each link of a register works: from A to B, from B to A, or both ways."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools, floats
from zonecast.base.notices import counted, warn
from zonecast.radio.decibels import wavelength_m
from zonecast.radio.dishes import peak_gain_dbi
from zonecast.readers.registers.columns import OF_A_STATION, RETURNS
from zonecast.readers.tables.column_sources import IGNORE
from zonecast.readers.tables.roles import role_in_cell
from zonecast.readers.tables.table import Table
from zonecast.readers.tables.vocabulary import BLANKS, meant, mentions
from zonecast.schema.units import squash

_ENDS = re.compile(r"(?i)(?:from |site )*([ab12])\s*(to|nach|vers|[^\w\s]*)\s*(?:site )?([ab12])")
_WAYS = {
    spelling: way
    for way, spellings in {
        "forward": "forward go outbound oneway 1way simplex unidirectional transmit",
        "backward": "backward reverse return back inbound",
        "both": "both bothways bothdirections duplex fullduplex halfduplex twoway 2way bi bidir "
        "bidirectional bidirektional bidirectionnel bidireccional fd fdd tdd abba aba beide ambos",
        "receive": "receive",
    }.items()
    for spelling in spellings.split()
}
_ANSWERS = dict.fromkeys(("yes", "y", "true", "1", "x", "ja", "oui", "si"), "both")
_ANSWERS |= dict.fromkeys(("no", "n", "false", "0", "nein", "non"), "forward")
_PLACES = ["tx_lat", "tx_lon", "rx_lat", "rx_lon"]
_RETURN_POWERS = ["return_power_dbw", "return_eirp_dbw"]
_DUPLEX_SHARE = 0.15  # of its frequency, within which a link's return channel lies


def directed_links(table: Table) -> Table:
    """One link for each way that a row works, with its transmitting end first."""
    ways = [_ways(table, name) for name in ("direction", "two_way", "role") if name in table.values]
    backward, both, receives = (
        np.any([np.zeros(len(table.rows), bool), *(own == way for own in ways)], axis=0)
        for way in ("backward", "both", "receive")
    )
    if not _by_role(table, "tx_lat"):
        table.fault(
            receives,
            None,
            "a column says that it receives, but its first end is taken to transmit. Put tx and rx "
            "in the headings of the ends, or name them in the key columns.",
        )
        if backward.any() and mentions(meant(table.headings.get("tx_lat", "")), ("from",)):
            _warn_of_two_directions(table, backward)
            both, backward = both | backward, np.zeros_like(backward)
        _turn(table, backward | _only_returns(table))
    both |= _has_return_frequency(table)
    unsaid = np.all([np.ones_like(both), *map(pd.isna, ways)], axis=0)
    both |= unsaid & table.values.reindex(columns=_RETURN_POWERS).notna().any(axis=1).to_numpy()
    both[list(table.errors)] = False
    if both.any():
        table = _with_returns(table, both)
    table.values = table.values.drop(columns=list(RETURNS.values()), errors="ignore")
    return table


def _warn_of_two_directions(table: Table, backward: Bools) -> None:
    warn(
        "assumption",
        "two_directions",
        f'{table.label}: the ends are headed "from" and "to", but a column reverses the direction '
        f"of {counted(int(backward.sum()), 'row')}. Such a row is taken to work both ways.",
    )


def _way_in(text: str, heading: str) -> str | None:
    if re.fullmatch(r"\d[.,]?\d", text):  # a bearing of 21° is not from 2 to 1
        return None
    if (ends := _ENDS.fullmatch(text)) and (ends[1] in "aA1") != (ends[3] in "aA1"):
        left, right = bool(re.search("[<←⇐]", ends[2])), bool(re.search("[>→⇒]", ends[2]))
        if (left and right) or re.search("[↔⇔⇄⇆&+]", ends[2]):
            return "both"
        return "forward" if (ends[1] in "aA1") != left else "backward"
    if mentions(meant(heading), ("duplex", "two", "bidirectional")) and squash(text) in _ANSWERS:
        return _ANSWERS[squash(text)]
    if text in ("<->", "<>", "<=>", "↔"):
        return "both"
    return _WAYS.get(squash(text)) or _WAYS.get(role_in_cell(text, heading) or "")


def _ways(table: Table, name: str) -> Any:
    """What each row's cell says. A column in which none says anything holds something else."""
    heading, texts = table.headings[name], table.values[name].astype(object)
    filled = [text for text in texts.dropna().unique() if text.lower() not in BLANKS]
    meanings = {text: _way_in(text, heading) for text in filled}
    if name == "two_way":  # it says whether a link has a way back, and never turns one round
        meanings = {
            text: way or _way_in(text.split()[0], heading) for text, way in meanings.items()
        }
        meanings |= {text: "forward" for text, way in meanings.items() if way == "backward"}
    # A bearing of E is no "émission".
    telling = any(way and (text[1:] or text not in "Ee") for text, way in meanings.items())
    if filled and not telling and name not in table.named:
        table.leave_unread(name)
        return np.full(len(texts), None)
    for text in (text for text, way in meanings.items() if way is None and name != "role"):
        choices = "A-B, B-A or both" if name == "direction" else "simplex or duplex"
        problem = f'"{text}" is not {choices}. {IGNORE.format(heading)}'
        table.fault((texts == text).to_numpy(), name, problem)
    del table.values[name]
    return texts.map(meanings).to_numpy(object)


def _by_role(table: Table, name: str) -> bool:
    """Whether a column is headed for the transmitter or the receiver, whichever end that is."""
    words = meant(table.headings.get(name, ""))
    return mentions(words, ("tx", "rx")) and not mentions(words, ("a", "b", "1", "2"))


def _by_end(table: Table, name: str) -> bool:
    return mentions(meant(table.headings.get(name, "")), ("b", "ba"))


def _only_returns(table: Table) -> Bools:
    """The rows that have a frequency from B to A, and none from A to B."""
    own, back = floats(table.values.reindex(columns=["freq_ghz", "return_freq_ghz"])).T
    # Other rows may show that "Rx frequency" is the way back.
    is_return = _by_end(table, "return_freq_ghz") or (np.abs(own - back) > 1e-9).any()
    return np.asarray(np.isnan(own) & ~np.isnan(back) & is_return)


def _turn(table: Table, backward: Bools) -> None:
    """Exchange what is headed A and B, in the rows that work from B to A."""
    links = table.values
    if not backward.any():
        return
    for pair in _end_pairs(links):
        ends = links.reindex(columns=pair)
        for name, other in (pair, pair[::-1]):
            if not _by_role(table, name):
                far = np.nan if _by_role(table, other) else ends[other]
                links[name] = _replaced(ends[name], backward, far)
    # A power and an e.i.r.p. describe one transmitter, so they turn together.
    for names in (["freq_ghz"], ["power_dbw", "eirp_dbw"]):
        backs = [RETURNS[name] for name in names]
        of_b = [back for back in backs if back in links and _by_end(table, back)]
        if (rows := backward & links[of_b].notna().any(axis=1).to_numpy()).any():
            own, other_way = (floats(links.reindex(columns=each)) for each in (names, backs))
            links[names] = np.where(rows[:, None], other_way, own)
            links[backs] = np.where(rows[:, None], own, other_way)


def _end_pairs(links: pd.DataFrame) -> list[list[str]]:
    pairs = ([f"tx_{stem}", f"rx_{stem}"] for stem in OF_A_STATION)
    return [pair for pair in pairs if links.columns.isin(pair).any()]


def _replaced(column: "pd.Series[Any]", rows: Bools, other: Any) -> "pd.Series[Any]":
    return column.astype(object).mask(rows, other).infer_objects()


def _has_return_frequency(table: Table) -> Bools:
    links = table.values
    if "return_freq_ghz" not in links:
        return np.zeros(len(links), bool)
    own, back = floats(links.reindex(columns=["freq_ghz", "return_freq_ghz"])).T
    # "Rx frequency" may only repeat the frequency, as the far end receives it.
    repeats = "rx" in meant(table.headings["return_freq_ghz"]) and ~(np.abs(own - back) > 1e-9)
    links["freq_ghz"] = np.where(np.isnan(own) & repeats, back, own)
    links["return_freq_ghz"] = np.where(repeats, np.nan, back)
    return links["return_freq_ghz"].notna().to_numpy()


def _with_returns(table: Table, both: Bools) -> Table:
    """Add the way back after each two-way link, unless another row gives it."""
    links = table.values
    back = links[both].reindex(columns=list(dict.fromkeys([*links, *RETURNS, *RETURNS.values()])))
    same_freq = back["return_freq_ghz"].isna()
    for tx, rx in _end_pairs(links):
        ends = back.reindex(columns=[tx, rx])
        back[tx], back[rx] = ends[rx], ends[tx]
    _return_figures(back)
    new = ~_listed_already(back, links.assign(two_way=both), same_freq)
    if guessed := int((same_freq & new & back["freq_ghz"].notna()).sum()):
        warn(
            "risk",
            "return_frequency",
            f"{table.label}: with no return_freq_ghz, the return direction is taken to be on the "
            f"same frequency for {counted(guessed, 'two-way link')}.",
        )
    back = back[new].dropna(axis=1, how="all")
    names = links.get("link", pd.Series(None, links.index, object)).astype(object)
    back["link"] = names.fillna(pd.Series(table.rows.astype(str)))[back.index] + " (return)"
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


def _return_figures(back: pd.DataFrame) -> None:
    """The far end's own frequency and power, or else the near end's. Its ends are turned."""
    back["freq_ghz"] = back["return_freq_ghz"].fillna(back["freq_ghz"])
    far_dbi, near_dbi = _gain_dbi(back, "tx"), _gain_dbi(back, "rx")
    if "tx_gain_dbi" in back and back.reindex(columns=["tx_diameter_m"]).isna().all(axis=None):
        back["tx_gain_dbi"] = far_dbi.fillna(near_dbi)
    # Like transmitters give more e.i.r.p. from a larger dish. From a smaller one it is kept.
    eirp_dbw = back["eirp_dbw"] + (far_dbi - near_dbi).clip(lower=0).fillna(0)
    eirp_dbw = eirp_dbw.mask(back["power_dbw"].notna() & (far_dbi != near_dbi) & far_dbi.notna())
    own = back[_RETURN_POWERS].notna().any(axis=1)
    back["power_dbw"] = back["power_dbw"].mask(own, back["return_power_dbw"])
    back["eirp_dbw"] = eirp_dbw.mask(own, back["return_eirp_dbw"])


def _gain_dbi(links: pd.DataFrame, end: str) -> "pd.Series[float]":
    """One end's gain, as it is given or as its dish has it."""
    columns = [f"{end}_gain_dbi", f"{end}_diameter_m", "freq_ghz"]
    gain_dbi, diameter_m, freq_ghz = floats(links.reindex(columns=columns)).T
    of_dish_dbi = peak_gain_dbi(diameter_m / wavelength_m(freq_ghz))
    return pd.Series(np.where(np.isnan(gain_dbi), of_dish_dbi, gain_dbi), links.index)


def _listed_already(back: pd.DataFrame, links: pd.DataFrame, same_freq: "pd.Series[bool]") -> Bools:
    """A register may mark a hop as duplex, and still give each way a row."""
    rows = links.reindex(columns=[*_PLACES, "freq_ghz", "two_way"]).drop_duplicates()
    pairs = (
        back[[*_PLACES, "freq_ghz"]].assign(guessed=same_freq).reset_index().merge(rows, on=_PLACES)
    )
    apart = (pairs["freq_ghz_x"] / pairs["freq_ghz_y"] - 1).abs().fillna(0)
    paired = pairs["guessed"] & pairs["two_way"] & (apart < _DUPLEX_SHARE)
    return back.index.isin(pairs["index"][(apart < 1e-9) | paired])
