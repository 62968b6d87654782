"""The declaration of one key: its type, range, label and owner, and when it applies."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any, Literal, NamedTuple

from pydantic import Field

from zonecast.base.errors import did_you_mean
from zonecast.schema import notation
from zonecast.schema.columns import axis_of, display, plain_label, unit_symbol
from zonecast.schema.conditions import Condition, holds, owner_among
from zonecast.schema.coordinates import parse_coordinate
from zonecast.schema.source import IN_MEMORY, Source
from zonecast.schema.units import UNITS, Stated, split_unit

FileKind = Literal["table", "points", "lines", "polygons", "raster", "layer", "file"]
Alternatives = tuple[tuple[str, ...], ...]
REQUIRED: Any = ...
# Whose a key is, in the words of a message. `[station]` reaches the first two.
OWNERS = {
    "station": "the earth station",
    "site": "the terrain and climate",
    "link": "the terrestrial stations",
    "satellite": "the satellites",
    "appendix7": "the method of Appendix 7",
    "map": "the map",
    "study": "the study's own options",
}
STATION_OWNERS = ("station", "site")
# A place, a frequency and the like mean the same whoever has them.
COMMON_KEYS = (
    "lat", "lon", "freq_ghz", "service", "sat_lon", "inclination_deg", "service_area",
    "resolution_deg", "worst_month",
)  # fmt: skip


class Rule(NamedTuple):
    """Keys that apply only while a condition holds. `reason` completes "not used, because"."""

    condition: Condition
    reason: str
    keys: tuple[str, ...]


class OtherOwner(NamedTuple):
    """Keys that describe something else while a condition holds."""

    condition: Condition
    owner: str
    keys: tuple[str, ...]


Rules = tuple[Rule | OtherOwner, ...]


def only_when(condition: Condition, reason: str, *keys: str) -> Rule:
    """Declare that `keys` apply only under a condition, and say why they do not otherwise."""
    return Rule(condition, reason, keys)


def owned_by(owner: str, condition: Condition, *keys: str) -> OtherOwner:
    """Declare that `keys` belong to another owner under a condition."""
    return OtherOwner(condition, owner, keys)


@dataclass(frozen=True)
class Key:
    """One input of a study. Its unit ends its name; names ending in lat or lon are coordinates."""

    help: str
    default: Any = None
    group: str = "Options"
    essential: bool = False  # shown first, and not among the advanced parameters of QGIS
    minimum: float | None = None
    maximum: float | None = None
    above: float | None = None  # an exclusive minimum
    choices: tuple[str, ...] = ()
    file: FileKind | None = None  # what a Source holds
    words: str | None = None  # pattern of the text that a `str | Source` key does not open
    length: int | None = None  # of a list
    aliases: tuple[str, ...] = ()  # other headings that mean this key in a table
    weak_aliases: tuple[str, ...] = ()  # the same, but only where no other heading gives it
    needs_unit: bool = False  # in a table, a heading that is not its name must give the unit
    of_lists: bool = False  # of a mapping: its values may be lists
    label: str = ""  # in a form and a report, without its unit; by default from the name
    owner: str = ""  # one of OWNERS; by default that of the class which declares it
    # Filled in from the annotation, and from the rules of its classes:
    when: tuple[Rule, ...] = ()
    other_owners: tuple[OtherOwner, ...] = ()
    name: str = ""
    type: str = ""  # number, integer, boolean, text, mapping or file
    many: bool = False

    @property
    def required(self) -> bool:
        return self.default is REQUIRED

    @property
    def unit(self) -> str | None:
        return split_unit(self.name)[1]

    @property
    def is_density(self) -> bool:
        return self.unit is not None and UNITS[self.unit].ref_hz is not None

    @property
    def limits(self) -> str:
        """The valid range in words, or nothing."""
        low, high = (None if v is None else f"{v:g}" for v in (self.minimum, self.maximum))
        if self.above is not None:
            return f"above {self.above:g}" + (f", up to {high}" if high else "")
        if low and high:
            return f"{low} to {high}"
        return f"{low} or more" if low else f"up to {high}" if high else ""

    @property
    def explanation(self) -> str:
        """The help, with the choices or the range."""
        if self.choices:
            return (
                f"{self.help} One of: {', '.join(self.choices)}{', or a file' * bool(self.file)}."
            )
        return f"{self.help} Range: {self.limits}." if self.limits else self.help

    @property
    def form_label(self) -> str:
        """The label with its unit."""
        unit = unit_symbol(self.name)
        return f"{self.label} ({unit})" if unit and "(" not in self.label else self.label

    def reason_unused(self, values: Mapping[str, Any]) -> str | None:
        """Why it does not apply beside these values, which include the defaults; or None."""
        return next((r.reason for r in self.when if not holds(r.condition.clauses, values)), None)

    def owner_with(self, values: Mapping[str, Any]) -> str:
        """Whose it is beside these values, which include the defaults."""
        others = ((other.owner, other.condition.clauses) for other in self.other_owners)
        return owner_among(self.owner, others, values)

    def named(self, name: str, type: str = "number", many: bool = False) -> "Key":
        bound = {"lat": 90.0, "lon": 180.0}.get(axis_of(name) or "")
        key = replace(self, name=name, type=type, many=many, label=self.label or plain_label(name))
        return replace(key, minimum=-bound, maximum=bound) if bound else key

    def out_of_range(self, values: Any) -> Any:
        """For a number or an array. NaN, which is a blank cell, is in range."""
        low = -math.inf if self.minimum is None else self.minimum
        high = math.inf if self.maximum is None else self.maximum
        floor = -math.inf if self.above is None else self.above
        return (values < low) | (values > high) | (values <= floor)

    def range_problem(self, value: float) -> str:
        closed = self.minimum is not None and self.maximum is not None
        text = f"{value:.10g} is " + ("outside " if closed else "out of range: it must be ")
        text += f"{self.limits}."
        if axis_of(self.name) == "lat" and abs(value) <= 180:
            return f"{text} Are lat and lon swapped?"
        if axis_of(self.name) == "lon" and 180 < value <= 360:
            return f"{text} West is negative: write {value - 360:.10g}."
        if self.may_be_mhz(value):
            return f"{text} If that is MHz, write {value / 1000:.10g}."
        return text

    def may_be_mhz(self, value: float) -> bool:
        """Whether a frequency that is out of range in GHz would be in range as MHz."""
        return self.unit == "ghz" and value > 1 and not self.out_of_range(value / 1000)

    def parse(self, value: Any, folders: tuple[Path, ...] = ()) -> Any:
        """A value as typed or passed, checked and in its declared type. Raises ValueError."""
        if hasattr(value, "tolist") and not hasattr(value, "columns"):
            value = value.tolist()
        if not self.many:
            return self._parse_one(value, folders)
        items = value if isinstance(value, list | tuple) else [value]
        if isinstance(value, str):
            items = notation.split_list(value)
        if self.length == 2 and len(items) == 1 and isinstance(items[0], str):
            items = notation.split_range(items[0], share_unit=not axis_of(self.name))
        if self.length and len(items) != self.length:
            raise ValueError(f"needs {self.length} values, but has {len(items)}.")
        return [self._parse_one(item, folders) for item in items]

    def _parse_one(self, value: Any, folders: tuple[Path, ...]) -> Any:
        if self.type in ("number", "integer"):
            return self._number(value)
        if self.type == "boolean":
            return notation.parse_flag(display(value))
        if self.type == "mapping":
            return _lists(value) if self.of_lists else _mapping(value)
        if self.file:
            return self._word_or_source(value, folders)
        if isinstance(value, list | tuple | dict):
            raise ValueError("must be a single piece of text.")
        text = str(value).strip()
        if self.choices and (choice := notation.match_choice(text, self.choices)) is None:
            raise ValueError(self._not_a_choice(text))
        return choice if self.choices else text

    def _number(self, value: Any) -> float | int:
        if isinstance(value, str):
            axis: Any = axis_of(self.name)
            value = (
                parse_coordinate(value, axis) if axis else notation.parse_number(value, self.unit)
            )
        if isinstance(value, bool) or not isinstance(value, Real):
            raise ValueError(f"{display(value)} is not a single number.")
        if not math.isfinite(value):
            raise ValueError(f"{value} is not a finite number.")
        if self.out_of_range(value):
            raise ValueError(self.range_problem(float(value)))
        if self.type == "integer" and value % 1:
            raise ValueError(f"{value} is not a whole number.")
        if self.type == "integer":
            return round(float(value))
        return value if isinstance(value, Stated) else float(value)

    def names_a_file(self, value: Any) -> bool:
        """Whether a recorded value is a path, and not a word, data or an earlier output."""
        if not (self.file and isinstance(value, str)) or value == IN_MEMORY:
            return False
        word = value in self.choices or (self.words and re.fullmatch(self.words, value))
        return not word and not value.startswith("@")

    def _word_or_source(self, value: Any, folders: tuple[Path, ...]) -> Any:
        if self.words and isinstance(value, list | tuple) and {type(v) for v in value} == {str}:
            value = ", ".join(value)
        if isinstance(value, str):
            if choice := notation.match_choice(value, self.choices):
                return choice
            if self.words and re.fullmatch(self.words, value.strip()):
                return value.strip()
        try:
            return Source.of(value, self.name, folders)
        except ValueError as error:
            if self.choices:
                raise ValueError(f"{self._not_a_choice(str(value))} As a file: {error}") from None
            raise

    def _not_a_choice(self, text: str) -> str:
        return (
            f'"{text}" is not one of {", ".join(self.choices)}.{did_you_mean(text, self.choices)}'
        )


def _lists(value: Any) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        try:
            return _mapping(value)
        except ValueError:
            raise ValueError('must be a key and its values, such as "diameter_m=5,9".') from None
    lists = {str(k): v.tolist() if hasattr(v, "tolist") else v for k, v in value.items()}
    return {k: list(v) if isinstance(v, tuple | range) else v for k, v in lists.items()}


def _mapping(value: Any) -> dict[str, str]:
    if isinstance(value, Mapping):
        flat = {str(name): str(v) for name, v in value.items() if not isinstance(v, Mapping)}
        for table, inner in value.items():
            if isinstance(inner, Mapping):
                flat |= {f"{table}.{name}": item for name, item in _mapping(inner).items()}
        return flat
    items = value if isinstance(value, list | tuple) else [value]
    pairs = [pair for item in items for pair in re.split(r"[,;]\s*(?=[\w.]+\s*=)", str(item))]
    if not all("=" in pair for pair in pairs):
        raise ValueError('must be pairs such as "tx_lat=Breite A, tx_lon=Länge A".')
    return {name.strip(): item.strip() for name, item in (pair.split("=", 1) for pair in pairs)}


def key(
    default: Any, help: str, minimum: float | None = None, maximum: float | None = None, **more: Any
) -> Any:
    """Declare a key of a study. `more` are the other fields of Key."""
    info: Any = Field(None if default is REQUIRED else default, description=help)
    info.metadata.append(Key(help, default, minimum=minimum, maximum=maximum, **more))
    return info


def keys_in(group: str, owner: str = "") -> Callable[..., Any]:
    """`key`, for the keys under one heading."""
    return partial(key, group=group, owner=owner)


def column(name: str, type: str = "number", required: bool = False, **details: Any) -> Key:
    """Declare a column of an input table."""
    return Key(details.pop("help", ""), REQUIRED if required else None, **details).named(name, type)
