"""Reads a TOML study file."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from zonecast.base.errors import InputError, did_you_mean
from zonecast.base.notices import listing, warn
from zonecast.base.version import FORMAT
from zonecast.engine.station import check_station, station_values, without_other_owners
from zonecast.readers.text import read_text
from zonecast.schema.declaration import COMMON_KEYS, OWNERS
from zonecast.schema.study import Study
from zonecast.studies import KINDS, declaration

MAX_STUDY_BYTES = 10_000_000
MAX_KEY_PARTS = 32  # tomllib's time and memory grow with the square of their number
_KEY_PART = r"""\.[ \t]*+(?:[A-Za-z0-9_-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_LONG_KEY = re.compile(f"(?:{_KEY_PART}){{{MAX_KEY_PARTS}}}")
DEFAULTS, STATION = "[defaults]", "[station]"


@dataclass(frozen=True)
class Request:
    """A study as the user wrote it, not yet checked."""

    kind: str
    values: dict[str, Any]
    folder: Path = Path()  # that its paths are relative to
    where: str | None = None
    inherited: Mapping[str, str] = field(default_factory=dict)  # by key: DEFAULTS or STATION
    displaced: Mapping[str, Any] = field(default_factory=dict)  # defaults, by the station's keys

    @classmethod
    def inheriting(
        cls, kind: str, own: dict[str, Any], station: Mapping[str, Any],
        defaults: Mapping[str, Any], folder: Path = Path(), where: str | None = None,
    ) -> "Request":  # fmt: skip
        """A study's own keys displace the station's, and both displace the defaults."""
        model = declaration(kind)
        # None counts as not given. An unknown key stays, to be refused.
        own = {k: v for k, v in own.items() if v is not None or k not in model.declared()}
        of_station = station_values(model, station, own)
        if "rows" not in own | {**defaults}:  # else each row decides whose a key is
            kept = without_other_owners(model, {**defaults} | of_station | own, of_station)
            of_station = {name: value for name, value in of_station.items() if name in kept}
        of_defaults = model.inheritable(defaults, of_station | own)
        values = of_defaults | of_station | own
        if "band_ghz" in station and _would_assume_a_frequency(model, values):
            problem = f"missing. The station has a band, and {kind} takes one frequency."
            raise InputError(problem, "freq_ghz", where, code="missing")
        inherited = dict.fromkeys(of_defaults, DEFAULTS) | dict.fromkeys(of_station, STATION)
        displaced = model.inheritable(defaults, {*own, *of_defaults})
        return cls(kind, values, folder, where, inherited, displaced)

    @property
    def from_station(self) -> set[str]:
        return {name for name, origin in self.inherited.items() if origin == STATION}


def _would_assume_a_frequency(model: type[Study], values: Mapping[str, Any]) -> bool:
    key = model.declared().get("freq_ghz")
    given = values.keys() & {"freq_ghz", "band_ghz", "rows"}
    return bool(key and key.owner == "station" and isinstance(key.default, float) and not given)


def read_study_file(path: Path) -> tuple[str, list[Request]]:
    """The title, and the studies kind by kind in the order that each kind first appears."""
    label = str(path)
    document = _parse(read_text(path, label, MAX_STUDY_BYTES), label)
    version = document.pop("format", FORMAT)
    if str(version) not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise InputError(
            f"this Zonecast reads format {FORMAT}, not {version!r}. A later release may read it.",
            "format",
            label,
            code="later_format",
        )
    title = str(document.pop("title", ""))
    defaults = _defaults(document.pop("defaults", {}), label)
    station = _station(document.pop("station", {}), path.parent, label)
    requests = []
    for kind, entries in document.items():
        if kind not in KINDS:
            hint = did_you_mean(kind, (*KINDS, "title", "format", "defaults", "station"))
            hint = hint or " A study's keys go below its heading, such as [[contour]]."
            raise InputError(
                f"unknown key or kind of study.{hint}", kind, label, code="unknown_key"
            )
        for number, values in enumerate(entries if isinstance(entries, list) else [entries], 1):
            if not isinstance(values, dict):
                raise InputError(
                    f"start each such study with a line [[{kind}]].", kind, label, code="bad_layout"
                )
            which = f'"{values["name"]}"' if "name" in values else number
            own_title = str(values.pop("title", ""))
            title, where = title or own_title, f"{label}, {kind} {which}"
            requests.append(Request.inheriting(kind, values, station, defaults, path.parent, where))
    if not requests:
        raise InputError(
            "it holds no study. Start one with a line such as [[contour]].",
            where=label,
            code="empty",
        )
    _state_defaults(path.name, defaults, requests)
    if station and not any(request.from_station for request in requests):
        warn("note", "unused_station", f"{path.name}: no study takes a key from {STATION}.")
    return title, requests


def _state_defaults(label: str, defaults: dict[str, Any], requests: list[Request]) -> None:
    """Name a default that no study has a key for, and one that describes different things."""
    declared = {name for request in requests for name in declaration(request.kind).declared()}
    if idle := [name for name in defaults if name not in declared]:
        warn(
            "note",
            "unused_default",
            f"{label}: no study takes {listing(idle, 12)} from {DEFAULTS}.",
        )
    reached: dict[str, dict[str, list[str]]] = {name: {} for name in defaults}
    for request in requests:
        model = declaration(request.kind)
        values = model.with_defaults(request.values)
        for name in (name for name, origin in request.inherited.items() if origin == DEFAULTS):
            key = model.declared()[name]
            if "rows" in request.values or not key.reason_unused(values):
                reached[name].setdefault(key.owner_with(values), []).append(request.kind)
    for name, owners in reached.items():
        if len(owners) > 1 and name not in COMMON_KEYS:
            uses = [f"{OWNERS[o]} in {listing([*dict.fromkeys(k)])}" for o, k in owners.items()]
            warn(
                "risk",
                "default_of_several_owners",
                f"{label}: {name} under {DEFAULTS} describes different things: {'; '.join(uses)}. "
                f"If it is meant for only one of them, move it to that study or to {STATION}.",
            )


def _station(given: Any, folder: Path, label: str) -> dict[str, Any]:
    if not isinstance(given, dict):
        problem = (
            f"start it with one line {STATION}. For several stations, give the study a "
            "table "
            "in rows."
        )
        raise InputError(problem, "station", label, code="bad_layout")
    try:
        check_station(given, folder)
    except InputError as error:
        raise error.at(f"{label}, {STATION}") from None
    return given


def _defaults(given: Any, label: str) -> dict[str, Any]:
    if not isinstance(given, dict):
        raise InputError(
            "start them with one line [defaults].", "defaults", label, code="bad_layout"
        )
    known = {name for kind in KINDS for name in declaration(kind).declared()} if given else set()
    for name in given.keys() - known:
        raise InputError(
            f"unknown key.{did_you_mean(name, known)}",
            name,
            f"{label}, [defaults]",
            code="unknown_key",
        )
    return given


def _parse(text: str, label: str) -> dict[str, Any]:
    text = text.replace("\u00a0", " ")  # which text pasted from a page or a mail brings with it
    if found := _LONG_KEY.search(text):
        line = text.count("\n", 0, found.start()) + 1
        problem = f"a dotted key has over {MAX_KEY_PARTS} parts, the limit."
        raise InputError(problem, where=f"{label}, line {line}", code="limit")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(
            "this is not valid TOML: it nests too deeply.", where=label, code="bad_toml"
        ) from None
    except ValueError as error:
        hint = ""
        if "\\" in str(error) or "hex" in str(error):
            hint = " Write a Windows path in 'single quotes', or with forward slashes."
        elif any(quote in text for quote in "“”„"):
            hint = ' Curly quotes are not valid. Use straight quotes (").'
        elif "Invalid value" in str(error) or "Expected newline" in str(error):
            hint = ' Text needs "quotes", and numbers a decimal point.'
        raise InputError(
            f"this is not valid TOML: {error}.{hint}", where=label, code="bad_toml"
        ) from None
