"""HCM exchange files of the fixed service: one line for each end of a link."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from zonecast.base.notices import listing, warn
from zonecast.readers.registers.records import (
    Record,
    necessary_bandwidth,
    passive_end,
    tabulate,
    with_unit,
)
from zonecast.readers.tables.table import Table
from zonecast.readers.text import check_rows, read_text
from zonecast.schema.notation import parse_number
from zonecast.schema.units import squash

_FIELDS = {
    "type": 0, "freq": 1, "freq_unit": 2, "name": 8, "position": 10, "ground": 11, "emission": 12,
    "spacing": 30, "power": 31, "polarization": 35, "noise": 36, "losses": 37, "height": 38,
    "gain": 48,
}  # fmt: skip
_POSITION = re.compile(r"(\d{1,3}[EW]\d{4})(\d\d[NS]\d{4})")
_STATION_LINE = re.compile(rb"(?i)(?<![a-z])p?[tr]x\W*;(?:[^;\n]*;){9}\W*\d+[ew][\d ]+[ns]\d")


class _Line(NamedTuple):
    row: int
    fields: dict[str, str]


def is_hcm(path: Path) -> bool:
    """Whether a file is an HCM exchange file."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return bool(_STATION_LINE.search(file.read(8000).replace(b"\0", b"")))


def read_hcm(path: Path, label: str) -> Table:
    """Read an HCM exchange file as links."""
    return parse_hcm(read_text(path, label), label)


def parse_hcm(text: str, label: str) -> Table:
    check_rows(text.count("\n") // 2, label)
    records, retuned = [], []
    for chain in _chains(text):
        types = " ".join(line.fields["type"] for line in chain)
        if not re.fullmatch(r"tx( prx ptx)* rx", types):
            problem = "its lines do not run Tx, then PRx and PTx for each repeater, then Rx."
            records.append(Record(chain[0].row, {"link": chain[0].fields["name"]}, problem))
            continue
        hops = list(pairwise(chain))[::2]
        records += [_hop(*ends, chain, passive_end(n, len(hops))) for n, ends in enumerate(hops)]
        with suppress(ValueError):
            sent, tuned = (parse_number(_frequency(line), "mhz") for line in (chain[0], chain[-1]))
            retuned += [chain[-1].row] * (abs(sent - tuned) > 1e-6)
    if retuned:
        warn(
            "risk",
            "receiver_frequency",
            f"{label}: the receiver in row {listing(retuned)} is not on its transmitter's "
            "frequency. The transmitter's is used.",
        )
    return tabulate(records, label)


def _chains(text: str) -> Iterator[list[_Line]]:
    """The lines from each Tx to its Rx. Lines that hold no station, as a header, are passed."""
    chain: list[_Line] = []
    for row, line in enumerate(text.split("\n"), 1):
        cells = [cell.strip().strip('"') for cell in line.split(";")] + [""] * 49
        fields = {name: cells[place] for name, place in _FIELDS.items()}
        kind = fields["type"] = squash(fields["type"])
        if kind not in ("tx", "rx", "ptx", "prx") and not _position(fields["position"]):
            continue
        if chain and (kind == "tx" or chain[-1].fields["type"] == "rx"):
            yield chain
            chain = []
        chain.append(_Line(row, fields))
    if chain:
        yield chain


def _position(text: str) -> re.Match[str] | None:
    return _POSITION.fullmatch(text.upper().replace(" ", ""))


def _frequency(line: _Line) -> str:
    return with_unit(line.fields["freq"].replace(",", "."), line.fields["freq_unit"] or "M")


def _hop(tx: _Line, rx: _Line, chain: list[_Line], passive: str) -> Record:
    first, last = chain[0].fields, chain[-1].fields
    cells = {
        "link": " to ".join(dict.fromkeys(filter(None, [tx.fields["name"], rx.fields["name"]]))),
        "freq_ghz": _frequency(chain[0]),
        "bandwidth_mhz": necessary_bandwidth(first["emission"]) or first["spacing"],
        "rx_noise_dbw": last["noise"],
        "polarization": tx.fields["polarization"],
        "passive_end": passive,
    }
    for end, line in (("tx", tx), ("rx", rx)):
        if not (position := _position(line.fields["position"])):
            problem = f'"{line.fields["position"]}" is not a position like 036E514304N2511.'
            return Record(line.row, cells, problem)
        cells |= {
            f"{end}_lon": position[1],
            f"{end}_lat": position[2],
            f"{end}_ground_m": line.fields["ground"],
            f"{end}_height_m": line.fields["height"],
            f"{end}_gain_dbi": line.fields["gain"],
        }
    if rx is chain[-1]:
        cells["rx_feeder_loss_db"] = last["losses"]
    if tx is chain[0] and first["power"]:
        try:
            power_dbw = parse_number(first["power"]) - parse_number(first["losses"] or "0")
        except ValueError as error:
            return Record(tx.row, cells, f"its power or losses: {error}")
        cells["power_dbw"] = f"{power_dbw:.4f}"
    return Record(tx.row, cells)
