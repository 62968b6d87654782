"""The microwave tables of the FCC's Universal Licensing System, in a folder or a ZIP."""

import math
import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from operator import itemgetter
from pathlib import Path, PurePosixPath

from zonecast.base.errors import InputError
from zonecast.base.notices import counted, listing, warn
from zonecast.readers.registers.records import Record, necessary_bandwidth, passive_end, tabulate
from zonecast.readers.tables.table import Table
from zonecast.readers.text import (
    check_rows,
    check_size,
    decode,
    opened_zip,
    paused_collector,
    read_text,
)
from zonecast.schema.notation import parse_number

Fields = tuple[str, ...]
Opener = Callable[[str], str | None]  # a table's text by its two letters; None if it is absent

# The fields that are used, counted from 0. Field 1 is the licence.
_USED = {
    "HD": (1, 5),  # status
    "PA": (1, 6, 7, 8, 9, 10, 4),  # path; location and antenna of each end; call sign
    "SG": (1, 6, 7, 8, 9, 10, 4, 11),  # the same, and the segment
    "LO": (1, 8, 18, *range(19, 27), 42),  # location; ground; latitude, longitude; name
    # location, antenna, path; height, gain, beamwidth, polarization, loss; passive repeater
    "AN": (1, 7, 6, 32, 11, 17, 16, 15, 33, 23, 24, 27, 28),
    "FR": (1, 6, 7, 10, 11, 20),  # location, antenna; MHz, upper MHz, e.i.r.p. in dBm
    "EM": (1, 5, 6, 7, 9),  # location, antenna; MHz, designator
}
_FILE = re.compile(rf"(?i)({'|'.join(_USED)})\.dat")
_INACTIVE = {"C", "E", "T"}  # cancelled, expired, terminated
_NO_ANTENNA = ("",) * 9


def is_fcc(path: Path) -> bool:
    """Whether a path holds the FCC's microwave tables."""
    if path.is_dir():
        return any(_FILE.fullmatch(file.name) for file in path.iterdir())
    if path.suffix.lower() == ".zip":
        try:
            with zipfile.ZipFile(path) as archive:
                return any(_FILE.fullmatch(PurePosixPath(n).name) for n in archive.namelist())
        except zipfile.BadZipFile:
            return False
    return bool(_FILE.fullmatch(path.name))  # one table stands for its folder


def read_fcc(path: Path, label: str, include_inactive: bool = False) -> Table:
    """Read the FCC's microwave tables as links."""
    with _opened(path, label) as opener, paused_collector():
        return parse_fcc(opener, label, include_inactive)


@contextmanager
def _opened(path: Path, label: str) -> Iterator[Opener]:
    if path.suffix.lower() != ".zip" or path.is_dir():
        folder = path if path.is_dir() else path.parent
        files = {f.name[:2].upper(): f for f in folder.iterdir() if _FILE.fullmatch(f.name)}
        for file in files.values():
            check_size(file, f"{label}, {file.name}")
        yield lambda name: read_text(files[name], f"{label}, {name}.dat") if name in files else None
        return
    with opened_zip(path, label) as archive:
        named = [(PurePosixPath(member).name, member) for member in archive.namelist()]
        found = [(name[:2].upper(), member) for name, member in named if _FILE.fullmatch(name)]
        if len(members := dict(found)) < len(found):
            raise InputError(
                "it holds several registers. Unpack it, and name one.",
                where=label,
                code="ambiguous",
            )
        yield (
            lambda name: (
                decode(archive.read(members[name]), f"{label}, {name}.dat")
                if name in members
                else None
            )
        )


def _records(text: str | None, table: str) -> Iterator[tuple[int, Fields]]:
    """Each record's row and used fields. A remark with a line break in it stays one record."""
    records = re.split(rf"(?i)\n(?= *{table} *\|)", text or "")
    pick, padding, row = itemgetter(*_USED[table]), [""] * 43, 1
    bars = Counter(record.count("|") for record in records[:1000])
    usual = min(bars, key=lambda count: (-bars[count], count)) + 1
    for record in records:
        fields = record.replace("\n", "").split("|")
        if fields[0].strip().upper() == table:
            if table == "LO" and not _is_placed(fields, 0):
                fields = _mended_location(fields)
            elif table == "AN" and len(fields) > usual:
                fields = _mended_antenna(fields, len(fields) - usual)
            yield row, tuple(map(str.strip, pick(fields + padding)))
        row += record.count("\n") + 1


def _is_placed(fields: list[str], shift: int) -> bool:
    return "".join(fields[22 + shift : 27 + shift : 4]).upper() in ("NE", "NW", "SE", "SW")


def _mended_location(fields: list[str]) -> list[str]:
    """The FCC does not quote a bar in an address, so it moves every later field along."""
    shift = next((shift for shift in range(1, 9) if _is_placed(fields, shift)), 0)
    return fields[:11] + fields[11 + shift :]


def _mended_antenna(fields: list[str], surplus: int) -> list[str]:
    """The bars may be in the make and model, which come before the figures, or in the name."""
    for shift in range(surplus + 1):
        tilt, polarization, *figures = [*fields[14 + shift : 19 + shift], "", ""]
        numbers = all(
            not text.strip() or not math.isnan(_number(text)) for text in (tilt, *figures)
        )
        if numbers and (shift == surplus or math.isnan(_number(polarization))):
            fields = fields[:13] + fields[13 + shift :]
            return fields[:31] + fields[31 + surplus - shift :]
    return fields


@dataclass
class _Details:
    """What the other tables hold about the paths."""

    locations: dict[Fields, Fields]
    antennas: dict[Fields, Fields]
    carriers: dict[Fields, dict[str, tuple[str, str]]]  # by MHz: upper edge and e.i.r.p.
    bandwidths: dict[Fields, str]


def parse_fcc(opener: Opener, label: str, include_inactive: bool = False) -> Table:
    """One link for each frequency on each hop."""
    absent: list[str] = []

    def records(table: str) -> Iterator[tuple[int, Fields]]:
        text = opener(table)
        if text is None and table in ("PA", "LO"):
            raise InputError(
                f"an FCC register needs {table}.dat, and it has none.",
                where=label,
                code="missing_file",
            )
        if text is None:
            absent.append(f"{table}.dat")
        elif table == "PA":
            check_rows(text.count("\n"), label)
        return _records(text, table)

    paths = list(records("PA"))
    segments: dict[Fields, list[tuple[int, Fields]]] = defaultdict(list)
    for row, fields in records("SG"):
        segments[fields[:2]].append((row, fields))
    # A path that only the segments know is a path all the same.
    listed = {fields[:2] for _, fields in paths}
    paths += [hops[0] for path, hops in segments.items() if path not in listed]
    inactive = {licence for _, (licence, status) in records("HD") if status.upper() in _INACTIVE}
    if not include_inactive and (dropped := sum(path[0] in inactive for _, path in paths)):
        paths = [(row, path) for row, path in paths if path[0] not in inactive]
        if not paths:
            raise InputError(
                "all its licences have ended. Set this key to read them.",
                "include_inactive",
                label,
                code="empty",
            )
        warn(
            "note",
            "inactive_licences",
            f"{label}: cancelled, expired or terminated licences are left out, with "
            f"{counted(dropped, 'path')}. Set include_inactive to keep them.",
        )

    details = _details(records)
    if absent:
        warn(
            "risk",
            "register_file_missing",
            f"{label} has no {listing(absent)}, so the data from there are unknown.",
        )
    links: list[Record] = []
    for row, path in paths:
        hops = sorted((fields for _, fields in segments.get(path[:2], ())), key=_segment_number)
        whole = path[:2] in listed and len(hops) < 2
        file = "PA.dat, " if path[:2] in listed else "SG.dat, "
        links += (
            link._replace(file=file) for link in _links(row, [path] if whole else hops, details)
        )
    return tabulate(links, label)


def _number(text: str, unit: str | None = None) -> float:
    """For ranking only: NaN if it is not a number."""
    try:
        return parse_number(text, unit) if unit else float(text)
    except ValueError:
        return math.nan


def _segment_number(fields: Fields) -> tuple[int, str]:
    return len(fields[-1]), fields[-1]


def _mhz(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text


def _details(records: Callable[[str], Iterator[tuple[int, Fields]]]) -> _Details:
    """A radio that adapts its modulation is listed once for each: the most it sends counts."""
    antennas = {fields[:4]: fields[4:] for _, fields in records("AN")}
    carriers: dict[Fields, dict[str, tuple[str, str]]] = defaultdict(dict)
    for _, (*antenna, mhz, upper_mhz, eirp_dbm) in records("FR"):
        own = carriers[tuple(antenna)]
        earlier = own.get(_mhz(mhz), ("", ""))[1]
        if not earlier or _number(eirp_dbm) > _number(earlier):
            own[_mhz(mhz)] = upper_mhz, eirp_dbm
    bandwidths: dict[Fields, str] = {}
    for _, (*antenna, mhz, emission) in records("EM"):
        carrier, width = (*antenna, _mhz(mhz)), necessary_bandwidth(emission)
        earlier = bandwidths.get(carrier, "")
        if not earlier or (width != earlier and _number(width, "hz") > _number(earlier, "hz")):
            bandwidths[carrier] = width
    return _Details({f[:2]: f[2:] for _, f in records("LO")}, antennas, carriers, bandwidths)


def _links(row: int, hops: list[Fields], details: _Details) -> Iterator[Record]:
    licence, path, location, antenna, _, _, call_sign = hops[0][:7]
    carriers = details.carriers.get((licence, location, antenna)) or {"": ("", "")}
    for mhz, (upper_mhz, eirp_dbm) in carriers.items():
        width = details.bandwidths.get((licence, location, antenna, mhz), "")
        radio = {"freq_mhz": mhz, "bandwidth_mhz": width, "eirp_dbm": eirp_dbm}
        if (band_mhz := _number(upper_mhz) - _number(mhz)) > 0:  # anywhere in a band
            radio["freq_mhz"] = f"{_number(mhz) + band_mhz / 2:.6f}"
            radio["bandwidth_mhz"] = f"{band_mhz:.6f}"
        for number, hop in enumerate(hops):
            name = f"{call_sign or licence} path {path}"
            name += f" hop {number + 1}" * (len(hops) > 1) + f", {mhz} MHz" * (len(carriers) > 1)
            cells = {"link": name, "passive_end": passive_end(number, len(hops))} | radio
            yield _hop(row, hop, cells | ({"eirp_dbm": ""} if number else {}), details)


def _hop(row: int, hop: Fields, cells: dict[str, str], details: _Details) -> Record:
    licence, path = hop[:2]
    reflector_m2 = math.nan
    for end, (location, antenna) in (("tx", hop[2:4]), ("rx", hop[4:6])):
        place = details.locations.get((licence, location))
        if not place or not place[1] or not place[5]:
            return Record(row, cells, f"its location {location} has no coordinates in LO.dat.")
        if not place[4] or not place[8]:
            return Record(row, cells, f"its location {location} has no hemisphere in LO.dat.")
        found = details.antennas.get((licence, location, antenna, path))
        found = found or details.antennas.get((licence, location, antenna, ""), _NO_ANTENNA)
        height, gain, beamwidth, polarization, loss, tall, wide, out_gain, in_gain = found
        cells |= {
            f"{end}_ground_m": place[0],
            f"{end}_lat": f"{place[1]} {place[2] or 0} {place[3] or 0} {place[4]}",
            f"{end}_lon": f"{place[5]} {place[6] or 0} {place[7] or 0} {place[8]}",
            f"{end}_site": place[9],
            f"{end}_height_m": height,
            f"{end}_gain_dbi": (out_gain if end == "tx" else in_gain) or gain,
            f"{end}_beamwidth_deg": "" if _number(beamwidth) == 0 else beamwidth,
        }
        if end == "tx":
            cells["polarization"] = polarization
        else:
            cells["rx_feeder_loss_db"] = loss
            reflector_m2 = _number(tall) * _number(wide)
    return Record(row, cells, None, reflector_m2)
