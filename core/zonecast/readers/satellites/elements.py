"""Satellites' mean elements, from TLE files and from OMM files in JSON, XML, KVN or CSV."""

import csv
import io
import json
import math
import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple
from xml.etree import ElementTree

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import counted, reject, warn
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM
from zonecast.orbits.catalogue import Catalogue
from zonecast.orbits.kepler import DAY_S, semi_major_axis_km
from zonecast.readers.text import read_text
from zonecast.schema.source import Source

MAX_BYTES = 200_000_000
LOWEST_PERIGEE_KM = 100.0

_UNIX_ZERO_JD = 2440587.5
_RANGES = {
    "MEAN_MOTION": (0.01, 18),
    "ECCENTRICITY": (0, 0.99),
    "INCLINATION": (0, 180),
    "RA_OF_ASC_NODE": (-360, 360),
    "ARG_OF_PERICENTER": (-360, 360),
    "MEAN_ANOMALY": (-360, 360),
}
_TLE_LINE = re.compile(r"[12] [ \w]{4}\d.{20,}")
_KVN_LINE = re.compile(r"\s*([A-Za-z_]+)\s*=\s*(.*?)\s*(?:\[[^\]]*\])?\s*")

Fields = dict[str, Any]  # under OMM's keywords, or "fault" with what is wrong


class _Entry(NamedTuple):
    name: str
    epoch_jd: float
    numbers: list[float]  # in the order of _RANGES


def read_elements(source: Source) -> Catalogue:
    """Read a file of orbital elements.

    A bad entry is rejected. Of several entries for one satellite, the latest is kept.
    """
    entries: dict[object, _Entry] = {}
    faults, count = [], 0
    for row, fields in _records(source):
        try:
            entry = _entry(fields, row)
        except ValueError as error:
            faults.append(
                (row, InputError(str(error), where=f"{source.label}, row {row}", code="bad_value"))
            )
            continue
        count += 1
        number = str(fields.get("NORAD_CAT_ID") or "").strip().lstrip("0")
        known = entries.get(number)
        # Planned systems are often filed under one dummy number, all at the same epoch.
        if not number or (known and known.epoch_jd == entry.epoch_jd and known != entry):
            entries[count] = entry
        elif known is None or entry.epoch_jd > known.epoch_jd:
            entries[number] = entry
    if not entries:
        raise faults[0][1] if faults else _not_elements(source.label)
    for row, fault in faults:
        reject(source.label, row, str(fault), fault.code)
    if repeats := count - len(entries):
        warn(
            "note",
            "repeated_satellites",
            f"{source.label}: left out {counted(repeats, 'element set')} with the catalogue number "
            "of a later one.",
        )
    names, epochs, numbers = zip(*entries.values(), strict=True)
    motion, *others = np.array(numbers).T
    return Catalogue(names, np.array(epochs), DAY_S / motion, *others)


def _not_elements(label: str) -> InputError:
    return InputError(
        "it holds no orbital elements. Give TLEs, or OMM as JSON, XML, KVN or CSV.",
        where=label,
        code="no_elements",
    )


def _records(source: Source) -> Iterator[tuple[int, Fields]]:
    """Each satellite with its line in the file, or else its place in the list."""
    data: Any = read_text(source.path, source.label, MAX_BYTES) if source.path else source.data
    if hasattr(data, "columns"):
        data = data.to_dict("records")
    elif isinstance(data, list | tuple) and all(isinstance(line, str) for line in data):
        data = "\n".join(data)
    try:
        if isinstance(data, str) and data.lstrip()[:1] in ("[", "{"):
            data = json.loads(data)
        if isinstance(data, str):
            yield from _text_records(data)
            return
    except (ValueError, RecursionError, ElementTree.ParseError, csv.Error) as error:
        raise InputError(
            f"cannot be read: {error}.", where=source.label, code="unreadable"
        ) from None
    for row, item in enumerate(data if isinstance(data, list | tuple) else [data], 1):
        if not isinstance(item, dict):
            raise _not_elements(source.label)
        yield row, {str(name).upper(): value for name, value in item.items()}


def _text_records(text: str) -> Iterator[tuple[int, Fields]]:
    if text.lstrip().startswith("<"):
        return _xml_records(text)
    if re.search(r"(?im)^[ \t]*(MEAN_MOTION|SEMI_MAJOR_AXIS)[ \t]*=", text):
        return _kvn_records(text)
    if re.search(r"(?i)MEAN[_ ]MOTION|SEMI[_ ]MAJOR[_ ]AXIS", text):
        return _csv_records(text)
    return _tle_records(text)


def _xml_records(text: str) -> Iterator[tuple[int, Fields]]:
    for row, segment in enumerate(
        ElementTree.fromstring(text.strip()).iterfind(".//{*}segment"), 1
    ):
        yield row, {node.tag.rpartition("}")[2].upper(): node.text for node in segment.iter()}


def _kvn_records(text: str) -> Iterator[tuple[int, Fields]]:
    fields: Fields = {}
    first = 1
    for row, line in enumerate(text.split("\n"), 1):
        if len(line) < 300 and (pair := _KVN_LINE.fullmatch(line)) and pair[1] != "COMMENT":
            if pair[1].upper() in fields:
                yield first, fields
                fields, first = {}, row
            fields[pair[1].upper()] = pair[2]
    yield first, fields


def _csv_records(text: str) -> Iterator[tuple[int, Fields]]:
    lines = text.split("\n")
    skipped = next(
        n
        for n, line in enumerate(lines)
        if re.search(r"(?i)MEAN[_ ]MOTION|SEMI[_ ]MAJOR[_ ]AXIS", line)
    )
    delimiter = max(",;\t|", key=lines[skipped].count)
    reader = csv.reader(io.StringIO("\n".join(lines[skipped:])), delimiter=delimiter)
    headings = [heading.strip().upper().replace(" ", "_") for heading in next(reader)]
    for cells in reader:
        if any(map(str.strip, cells[len(headings) :])):
            yield skipped + reader.line_num, {"fault": "it has more cells than the header."}
        elif any(map(str.strip, cells)):
            yield skipped + reader.line_num, dict(zip(headings, cells, strict=False))


def _tle_records(text: str) -> Iterator[tuple[int, Fields]]:
    name, first = "", None
    for row, line in enumerate((line.replace("\xa0", " ").strip() for line in text.split("\n")), 1):
        number = line[0] if _TLE_LINE.fullmatch(line) else None
        if number == "2":
            lone = {"fault": "this second line has no first line."}
            yield (first[0], _tle_fields(name, first[1], line)) if first else (row, lone)
            name, first = "", None
        elif line and not line.startswith("#"):
            if first:
                yield first[0], {"fault": "this first line has no second line."}
            name, first = (name, (row, line)) if number else (line.removeprefix("0 "), None)
    if first:
        yield first[0], {"fault": "this first line has no second line."}


def _tle_fields(name: str, first: str, second: str) -> Fields:
    if first[2:7] != second[2:7]:
        return {"fault": "the two lines belong to different satellites."}
    points = first[23:24] + "".join(second[place : place + 1] for place in (11, 20, 37, 46, 54))
    epoch = re.fullmatch(r"(\d\d) *(\d+\.\d+) *", first[18:32], re.ASCII)
    if points != "......" or len(second) < 63 or not epoch:
        return {"fault": "the fields are not in a TLE's fixed columns. Were its spaces changed?"}
    for line in (first, second):
        total = sum(int(mark) if mark in "0123456789" else mark == "-" for mark in line[:68])
        if line[68:69].strip() not in ("", str(total % 10)):
            return {"fault": f"line {line[0]} fails its checksum. If it was edited on purpose, "
                             "end it in " f"{total % 10} or remove its last digit."}  # fmt: skip
    year = int(epoch[1]) + (2000 if int(epoch[1]) < 57 else 1900)
    return {
        "OBJECT_NAME": name,
        "NORAD_CAT_ID": first[2:7],
        "EPOCH": datetime(year, 1, 1) + timedelta(float(epoch[2]) - 1),
        "INCLINATION": second[8:16],
        "RA_OF_ASC_NODE": second[17:25],
        "ECCENTRICITY": "." + second[26:33].replace(" ", "0"),
        "ARG_OF_PERICENTER": second[34:42],
        "MEAN_ANOMALY": second[43:51],
        "MEAN_MOTION": second[52:63],
    }


def _entry(fields: Fields, row: int) -> _Entry:
    if "fault" in fields:
        raise ValueError(fields["fault"])
    if fields.get("SEMI_MAJOR_AXIS") and not fields.get("MEAN_MOTION"):
        raise ValueError(
            "it gives SEMI_MAJOR_AXIS, and only SGP4 elements are read, which give MEAN_MOTION. "
            "Give those, or describe the orbit with the study's keys."
        )
    numbers = [_number(fields, keyword) for keyword in _RANGES]
    perigee_km = semi_major_axis_km(DAY_S / numbers[0]) * (1 - numbers[1]) - EQUATORIAL_RADIUS_KM
    if perigee_km < LOWEST_PERIGEE_KM:
        raise ValueError(f"its perigee is at {perigee_km:.0f} km: it is no longer in orbit.")
    name = fields.get("OBJECT_NAME") or fields.get("NORAD_CAT_ID") or row
    return _Entry(str(name).strip(), _epoch_jd(str(fields.get("EPOCH", "")).strip()), numbers)


def _number(fields: Fields, keyword: str) -> float:
    low, high = _RANGES[keyword]
    if not (text := str(fields.get(keyword, "")).strip()):
        raise ValueError(f"{keyword} is missing.")
    try:
        value = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        value = math.nan
    if not low <= value <= high:
        raise ValueError(f'{keyword} is "{text[:40]}", not a number from {low} to {high}.')
    return value


def _epoch_jd(text: str) -> float:
    try:
        if ordinal := re.fullmatch(r"(\d{4}-\d{3})(T.*)", text):
            text = f"{datetime.strptime(ordinal[1], '%Y-%j'):%Y-%m-%d}{ordinal[2]}"
        epoch = datetime.fromisoformat(text)
    except ValueError:
        epoch = datetime.min
    if not 1950 <= epoch.year <= 2200:
        raise ValueError(f'EPOCH is "{text[:40]}", not a time such as 2026-01-31T12:00:00.')
    return epoch.replace(tzinfo=epoch.tzinfo or UTC).timestamp() / DAY_S + _UNIX_ZERO_JD
