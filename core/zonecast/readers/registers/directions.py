"""Which way each link of a register works: from A to B, from B to A, or both ways."""

import re
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools, floats
from zonecast.base.notices import counted, listing, warn
from zonecast.readers.registers.columns import (
    DIRECTION_COLUMNS,
    KINDS_OF_LINK,
    OTHER_FREQUENCIES,
    RETURNS,
    SECONDARY,
)
from zonecast.readers.registers.return_links import (
    POWERS,
    RETURN_POWERS,
    borrow_power,
    end_pairs,
    filled,
    warn_of_rows,
    with_returns,
)
from zonecast.readers.tables.column_sources import IGNORE
from zonecast.readers.tables.roles import role_in_cell
from zonecast.readers.tables.table import Table, check_values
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
_INITIALS = {"g": "forward", "f": "forward", "r": "backward"}  # under a heading such as Go/Return
_KEYS = {key.name: key for key in DIRECTION_COLUMNS}
_WIDEST_DUPLEX = 1.25  # the ratio of a link's two frequencies; 81 to 71 GHz is 1.14


def directed_links(table: Table) -> Table:
    """One link for each way that a row works, with its transmitting end first."""
    names = ("direction", "two_way", *KINDS_OF_LINK, "role")
    ways = {name: _ways(table, name) for name in names if name in table.values}
    backward, both, receives = (
        np.any([np.zeros(len(table.rows), bool), *(own == way for own in ways.values())], axis=0)
        for way in ("backward", "both", "receive")
    )
    unsaid = np.all([np.ones_like(both), *map(pd.isna, ways.values())], axis=0)
    _check_return_powers(table)
    both |= _check_frequencies(table)
    links = table.values
    received_at_b = ~filled(links, ["freq_ghz"]) & filled(links, ["b_rx_freq_ghz"])
    _merge(table, "freq_ghz", "b_rx_freq_ghz")
    _merge(table, "return_freq_ghz", "a_rx_freq_ghz")
    only_returns = filled(links, ["return_freq_ghz"]) & ~filled(links, ["freq_ghz"])
    both |= unsaid & filled(links, RETURN_POWERS) & (filled(links, POWERS) | ~only_returns)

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
        backward |= only_returns & (ways.get("direction") != "forward")
        _exchange_ends(table, backward)
    # From here on, a row's own figures are its transmitter's, and its returns are the far end's.
    _exchange_figures(table, backward, received_at_b)
    _read_rx_frequency(table, unsaid, both)
    _merge(table, "return_freq_ghz", "duplex_freq_ghz")
    both |= filled(links, ["return_freq_ghz"])
    both[list(table.errors)] = False
    if both.any():
        table = with_returns(table, both)
    table.values = table.values.drop(columns=[*SECONDARY], errors="ignore")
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
    if "return" in meant(heading) and squash(text) in _INITIALS:
        return _INITIALS[squash(text)]
    if text in ("<->", "<>", "<=>", "↔"):
        return "both"
    return _WAYS.get(squash(text)) or _WAYS.get(role_in_cell(text, heading) or "")


def _duplex_in(text: str, heading: str) -> str | None:
    """Whether a link has a way back, as in "yes (1+1)" or "ACM/FDD". It never turns one round."""
    way = _way_in(text, heading) or _way_in(text.split()[0], heading)
    if not way and re.search(r"(?i)\b(duplex|[ft]dd|bidirectional)\b", text):
        return "both"
    return "forward" if way == "backward" else way


def _ways(table: Table, name: str) -> Any:
    """What each row's cell says. A column in which none says anything holds something else."""
    heading, texts = table.headings[name], table.values[name].astype(object)
    read = _way_in if name in ("direction", "role") else _duplex_in
    meanings = {t: read(t, heading) for t in texts.dropna().unique() if t.lower() not in BLANKS}
    # A bearing of E is no "émission".
    telling = any(way and (text[1:] or text not in "Ee") for text, way in meanings.items())
    if meanings and not telling and name not in table.named:
        table.leave_unread(name)
        return np.full(len(texts), None)
    unknown = [text for text, way in meanings.items() if way is None]
    if name in KINDS_OF_LINK:
        problem = (
            f'"{heading}" says {listing(unknown)}, which is neither simplex nor duplex. The link '
            "works one way, unless another column says otherwise."
        )
        warn_of_rows(table, texts.isin(unknown).to_numpy(), "risk", "direction_unread", problem)
    elif name != "role":
        for text in unknown:
            choices = "A-B, B-A or both" if name == "direction" else "simplex or duplex"
            problem = f'"{text}" is not {choices}. {IGNORE.format(heading)}'
            table.fault((texts == text).to_numpy(), name, problem)
    del table.values[name]
    return texts.map(meanings).to_numpy(object)


def _numbers(table: Table, *names: str) -> Any:
    return floats(table.values.reindex(columns=list(names))).T


def _check_return_powers(table: Table) -> None:
    """An end with 0 W does not transmit. Any other bad power rejects its row."""
    for name in (name for name in RETURN_POWERS if name in table.values):
        silent = np.isneginf(floats(table.values[name]))
        table.values[name] = table.values[name].mask(silent)
        table.blame(name, {p: text for p, text in table.unreadable[name].items() if not silent[p]})
        check_values(table, [_KEYS[name]])


def _check_frequencies(table: Table) -> Bools:
    """Blank each second frequency that is 0 or cannot be used.

    Returns the rows that seem to have a way back, on a frequency that is not known.
    """
    links, unknown = table.values, np.zeros(len(table.rows), bool)
    names = [name for name in ("return_freq_ghz", *OTHER_FREQUENCIES) if name in links]
    for name in names:
        zero = floats(links[name]) == 0
        problem = f'"{table.headings[name]}" is 0, which is taken as no frequency.'
        warn_of_rows(table, zero, "note", "zero_frequency", problem)
        links[name] = links[name].mask(zero)
    own_ghz, at_b_ghz = _numbers(table, "freq_ghz", "b_rx_freq_ghz")
    own_ghz = np.where(np.isnan(own_ghz), at_b_ghz, own_ghz)
    for name in names:
        key, heading, ghz = _KEYS[name], table.headings[name], floats(links[name])
        outside = np.flatnonzero(key.out_of_range(ghz)).tolist()
        problems = {p: key.range_problem(ghz[p]) for p in outside} | table.unreadable[name]
        # A row with no other frequency cannot do without this one.
        alone = np.isnan(own_ghz) if name != "b_rx_freq_ghz" else ~filled(links, ["freq_ghz"])
        table.blame(name, {p: problem for p, problem in problems.items() if alone[p]})
        bad = np.isin(np.arange(len(ghz)), list(problems))
        far = (ghz > own_ghz * _WIDEST_DUPLEX) | (ghz < own_ghz / _WIDEST_DUPLEX)
        if name == "duplex_freq_ghz":  # registers use this heading for the duplex spacing too
            bad |= far | (alone & ~np.isnan(ghz))
        problem = (
            f'"{heading}" is not used where it cannot be a frequency of the link. It may be a '
            "duplex spacing, or in another unit. Give the return frequency as return_freq_ghz."
        )
        warn_of_rows(table, bad, "risk", "frequency_unread", problem)
        problem = f'"{heading}" is unusually far from the link\'s other frequency. Check both.'
        warn_of_rows(table, far & ~bad, "risk", "implausible_value", problem)
        links[name] = links[name].mask(bad)
        unknown |= bad & (name != "b_rx_freq_ghz")
    return unknown


def _merge(table: Table, name: str, other: str) -> None:
    """Fill the blanks of a frequency from another column that gives the same one."""
    if other in table.values:
        own_ghz, other_ghz = _numbers(table, name, other)
        problem = f'"{table.headings[other]}" is not used where another column contradicts it.'
        warn_of_rows(table, np.abs(own_ghz - other_ghz) > 1e-6, "risk", "frequency_unread", problem)
        table.values[name] = np.where(np.isnan(own_ghz), other_ghz, own_ghz)


def _read_rx_frequency(table: Table, unsaid: Bools, both: Bools) -> None:
    """ "Rx frequency" names no end. It is the way back, or the link's own at the far end."""
    links = table.values
    if "rx_freq_ghz" not in links:
        return
    own_ghz, rx_ghz, back_ghz = _numbers(table, "freq_ghz", "rx_freq_ghz", "return_freq_ghz")
    heading, same = table.headings["rx_freq_ghz"], np.abs(own_ghz - rx_ghz) < 1e-6
    alone = np.isnan(own_ghz) & ~np.isnan(rx_ghz)
    either = alone & unsaid & ("freq_ghz" in table.headings)
    problem = f'"{heading}" is the only frequency, and names no end. The link works both ways.'
    warn_of_rows(table, either, "assumption", "two_directions", problem)
    if not _by_role(table, "tx_lat"):
        problem = (
            f'"{heading}" repeats the frequency, so the link is taken to work one way. If it is '
            "TDD, say so in a column two_way."
        )
        one_way = same & unsaid & ~both & np.isnan(back_ghz)
        warn_of_rows(table, one_way, "risk", "one_direction", problem)
    links["freq_ghz"] = np.where(alone, rx_ghz, own_ghz)
    links["rx_freq_ghz"] = np.where(same | (alone & ~either), np.nan, rx_ghz)
    _merge(table, "return_freq_ghz", "rx_freq_ghz")


def _by_role(table: Table, name: str) -> bool:
    """Whether a column is headed for the transmitter or the receiver, whichever end that is."""
    words = meant(table.headings.get(name, ""))
    return mentions(words, ("tx", "rx")) and not mentions(words, ("a", "b", "1", "2"))


def _exchange_ends(table: Table, backward: Bools) -> None:
    """Exchange what is headed A and B, in the rows that work from B to A."""
    links = table.values
    for pair in end_pairs(links) if backward.any() else ():
        ends = links.reindex(columns=pair)
        for name, other in (pair, pair[::-1]):
            if not _by_role(table, name):
                far = np.nan if _by_role(table, other) else ends[other]
                links[name] = ends[name].astype(object).mask(backward, far).infer_objects()


def _exchange_figures(table: Table, backward: Bools, received_at_b: Bools) -> None:
    """Give B's frequency and power to the rows that work from B to A, and keep A's as the return.

    A column that names no end is the row's own, unless a return column gives that.
    """
    links = table.values
    if not backward.any():
        return
    for names in (["freq_ghz"], POWERS):  # a power and an e.i.r.p. describe one transmitter
        of_b = filled(links, [RETURNS[name] for name in names])
        for name in names:
            heading = table.headings.get(name, "")
            own, back = _numbers(table, name, RETURNS[name])
            of_a = mentions(meant(heading), ("a", "ab", "go", "forward")) | (
                received_at_b & (name == "freq_ghz")
            )
            unsure = backward & of_b & ~of_a & ~np.isnan(own) & (own != back)
            # Beside ends that are headed Tx and Rx, a plain "Frequency" is the transmitter's.
            kept = unsure & _by_role(table, "tx_lat") & (name not in table.named)
            problem = (
                f'"{heading}" names no end, and the direction is from B to A. It is taken as that '
                f"of {'B' if kept.any() else 'A'}. To be sure, head the two columns A and B."
            )
            if name not in table.named:
                warn_of_rows(table, unsure, "risk", "end_assumed", problem)
            if (rows := backward & (of_a | of_b) & ~kept).any():
                links[name], links[RETURNS[name]] = np.where(rows, [back, own], [own, back])
    if (rows := backward & ~filled(links, POWERS) & filled(links, RETURN_POWERS)).any():
        problem = "B transmits, but only A has a power. B is taken to have the same."
        warn_of_rows(table, rows, "risk", "return_power", problem)
        borrow_power(links, rows)
