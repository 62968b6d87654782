"""A TOML study file to the studies that it asks for."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from zonecast.base.errors import InputError, did_you_mean
from zonecast.base.notices import listing, warn
from zonecast.base.version import FORMAT
from zonecast.readers.text import read_text
from zonecast.studies import KINDS, declaration

MAX_STUDY_BYTES = 10_000_000
# A study with a dish of its own must not take the gain of the default one.
_ONE_THING = (("gain_dbi", "diameter_m"),)


@dataclass(frozen=True)
class Request:
    """A study as the user wrote it, not yet checked."""

    kind: str
    values: dict[str, Any]
    folder: Path = Path()  # that its paths are relative to
    where: str | None = None
    inherited: frozenset[str] = frozenset()  # those of its values that come from [defaults]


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
        )
    title = str(document.pop("title", ""))
    defaults = _defaults(document.pop("defaults", {}), label)
    requests = []
    for kind, entries in document.items():
        if kind not in KINDS:
            hint = did_you_mean(kind, (*KINDS, "title", "format", "defaults"))
            hint = hint or " A study's keys go below its heading, such as [[contour]]."
            raise InputError(f"unknown key or kind of study.{hint}", kind, label)
        for number, values in enumerate(entries if isinstance(entries, list) else [entries], 1):
            if not isinstance(values, dict):
                raise InputError(f"start each such study with a line [[{kind}]].", kind, label)
            which = f'"{values["name"]}"' if "name" in values else number
            own_title = str(values.pop("title", ""))
            title, inherited = title or own_title, _inherited(kind, defaults, values)
            where = f"{label}, {kind} {which}"
            requests.append(
                Request(kind, inherited | values, path.parent, where, frozenset(inherited))
            )
    if not requests:
        raise InputError(
            "it holds no study. Start one with a line such as [[contour]].", where=label
        )
    if idle := [name for name in defaults if not any(name in r.inherited for r in requests)]:
        warn(f"{path.name}: no study takes {listing(idle, 12)} from [defaults].")
    return title, requests


def _defaults(given: Any, label: str) -> dict[str, Any]:
    if not isinstance(given, dict):
        raise InputError("start them with one line [defaults].", "defaults", label)
    known = {name for kind in KINDS for name in declaration(kind).declared()} if given else set()
    for name in given.keys() - known:
        raise InputError(f"unknown key.{did_you_mean(name, known)}", name, f"{label}, [defaults]")
    return given


def _inherited(kind: str, defaults: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """Those that the study has a key for, unless it gives that key or one that excludes it."""
    study = declaration(kind)
    groups = [*study.exclusive(), *_ONE_THING]
    displaced = own.keys() | {name for group in groups if own.keys() & group for name in group}
    return {k: v for k, v in defaults.items() if k in study.declared() and k not in displaced}


def _parse(text: str, label: str) -> dict[str, Any]:
    try:
        # Text pasted from a page or a mail brings no-break spaces with it.
        return tomllib.loads(text.replace("\u00a0", " "))
    except RecursionError:
        raise InputError("this is not valid TOML: it nests too deeply.", where=label) from None
    except ValueError as error:
        hint = ""
        if "\\" in str(error) or "hex" in str(error):
            hint = " Write a Windows path in 'single quotes', or with forward slashes."
        elif any(quote in text for quote in "“”„"):
            hint = ' Curly quotes do not count: use straight ones (").'
        elif "Invalid value" in str(error) or "Expected newline" in str(error):
            hint = ' Text needs "quotes", and numbers a decimal point.'
        raise InputError(f"this is not valid TOML: {error}.{hint}", where=label) from None
