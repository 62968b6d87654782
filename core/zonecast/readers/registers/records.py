"""What the fixed formats share: records to a checked table, and passive repeaters."""

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zonecast.base.errors import InputError
from zonecast.base.notices import counted, warn
from zonecast.geo.geodesy import geodesic
from zonecast.radio.decibels import free_space_loss_db, isotropic_area_db, to_db
from zonecast.readers.registers.columns import COLUMNS
from zonecast.readers.tables.table import Table, read_table
from zonecast.readers.text import check_rows
from zonecast.schema.source import Source

_BANDWIDTH = re.compile(r"(?=.{4})(\d{0,3})([HKMG])(\d{0,3})")
_UNITS = {"H": "Hz", "K": "kHz", "M": "MHz", "G": "GHz"}


class Record(NamedTuple):
    """One hop. The hops of a path with passive repeaters follow one another."""

    row: int
    cells: dict[str, str]  # by heading, as a table would have them
    problem: str | None = None
    reflector_m2: float = math.nan  # of a flat reflector at its receiving end
    file: str = ""  # that `row` is in, where a register is several


def with_unit(number: str, letter: str) -> str:
    """Join a number and the prefix of its unit: "28" and "M" are "28 MHz"."""
    return f"{number} {_UNITS.get(letter.upper(), letter)}" if number else ""


def necessary_bandwidth(emission: str) -> str:
    """The necessary bandwidth of an emission.

    From a designator of RR Appendix 1: "28M0W7W" is "28.0 MHz". Blank if it is not one.
    """
    match = _BANDWIDTH.match(emission.upper()[:4])
    if not match or match.end() != 4 or not int(match[1] + match[3]):
        return ""
    return with_unit(f"{match[1] or 0}.{match[3] or 0}", match[2])


def passive_end(hop: int, hops: int) -> str:
    """Which end of a hop is a passive repeater: tx, rx, both or neither."""
    return "" if hops == 1 else "rx" if hop == 0 else "tx" if hop == hops - 1 else "both"


def tabulate(records: Sequence[Record], label: str) -> Table:
    """Make a checked table of links from the records of a fixed format."""
    check_rows(len(records), label)
    if not records:
        raise InputError("it holds no links.", where=label, code="empty")
    headings = dict.fromkeys(("tx_lat", "tx_lon", "rx_lat", "rx_lon"))
    headings |= dict.fromkeys(heading for record in records for heading in record.cells)
    cells = {name: [record.cells.get(name, "") for record in records] for name in headings}
    table = read_table(Source(label, data=pd.DataFrame(cells, dtype=object)), COLUMNS)
    table.found, table.remarks, table.origins = "", [], {}
    table.rows = np.array([record.row for record in records])
    table.notes = [record.file + record.cells.get("link", "") for record in records]
    for position, record in enumerate(records):
        error = (
            InputError(record.problem, code="bad_row")
            if record.problem
            else table.errors.get(position)
        )
        if error:
            table.errors[position] = InputError(
                error.problem, error.key, table.where(position), code=error.code
            )
    with np.errstate(all="ignore"):
        _carry_through_repeaters(table, np.array([record.reflector_m2 for record in records]))
    return table


def _carry_through_repeaters(table: Table, reflector_m2: Any) -> None:
    """A repeater sends on what it receives, and what it picks up reaches the last receiver."""
    links = table.values
    onward = np.flatnonzero(links.get("passive_end", pd.Series()).isin(["tx", "both"]))
    if not len(onward):
        return
    needed = ("tx_gain_dbi", "rx_gain_dbi", "power_dbw", "eirp_dbw", "rx_feeder_loss_db")
    filled = links.reindex(columns=[*needed, "freq_ghz"]).to_numpy(float, copy=True).T
    tx_dbi, rx_dbi, power_dbw, eirp_dbw, feeder_db, freq_ghz = filled
    ends = (links[name].to_numpy() for name in ("tx_lat", "tx_lon", "rx_lat", "rx_lon"))
    length_km, azimuth_deg, back_deg = geodesic(*ends)
    path_db = free_space_loss_db(freq_ghz, length_km)

    # A flat reflector is an aperture of its area as seen along the bisector of the two hops.
    half_turn = np.radians(azimuth_deg[onward] - back_deg[onward - 1]) / 2
    seen_m2 = reflector_m2[onward - 1] * np.abs(np.cos(half_turn))
    flat_dbi = to_db(seen_m2) - isotropic_area_db(freq_ghz[onward])
    tx_dbi[onward] = np.where(seen_m2 > 0, flat_dbi, tx_dbi[onward])
    rx_dbi[onward - 1] = np.where(seen_m2 > 0, flat_dbi, rx_dbi[onward - 1])

    hop_db = np.maximum(path_db - tx_dbi - rx_dbi, 0)  # close dishes cannot gain power
    for hop in onward:
        sent_dbw = np.fmax(power_dbw[hop - 1], eirp_dbw[hop - 1] - tx_dbi[hop - 1])
        power_dbw[hop] = sent_dbw - hop_db[hop - 1]
    for hop in onward[::-1]:
        feeder_db[hop - 1] = hop_db[hop] + np.nan_to_num(feeder_db[hop])
    links[list(needed)] = filled[:-1].T
    warn(
        "assumption",
        "passive_repeater",
        f"{table.label}: the power beyond {counted(len(onward), 'passive repeater')} is computed "
        "for free space, with no loss in the repeater.",
    )
