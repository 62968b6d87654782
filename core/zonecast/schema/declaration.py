"""The one declaration of a study, from which its function, flags, keys and dialog all come."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from numbers import Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, ClassVar, Literal, Self, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from zonecast.base.errors import InputError, did_you_mean
from zonecast.base.notices import listing, warn
from zonecast.schema import notation
from zonecast.schema.columns import axis_of, display
from zonecast.schema.coordinates import parse_coordinate
from zonecast.schema.source import Source
from zonecast.schema.units import UNITS, Stated, as_stated, split_unit

FileKind = Literal["table", "points", "lines", "polygons", "raster", "layer", "file"]
Alternatives = tuple[tuple[str, ...], ...]
REQUIRED: Any = ...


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
    # Filled in from the annotation:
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

    def named(self, name: str, type: str = "number", many: bool = False) -> "Key":
        bound = {"lat": 90.0, "lon": 180.0}.get(axis_of(name) or "")
        key = replace(self, name=name, type=type, many=many)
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
        if self.unit == "ghz" and value > 1 and not self.out_of_range(value / 1000):
            return f"{text} If that is MHz, write {value / 1000:.10g}."
        return text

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
            return _mapping(value)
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


def _as_typed(value: Any, key: Key) -> Any:
    if isinstance(value, list) and key.is_density:
        return [_as_typed(item, key) for item in value]
    if not isinstance(value, Stated):
        return value
    level_db = round(as_stated(value, key.unit or "")[0], 9)
    return f"{level_db:.12g} {UNITS[value.unit].symbol.replace('dBm', 'dBW')}"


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
    info: Any = Field(default, description=help)
    info.metadata.append(Key(help, default, minimum=minimum, maximum=maximum, **more))
    return info


def keys_in(group: str) -> Callable[..., Any]:
    """`key`, for the keys under one heading."""
    return partial(key, group=group)


def column(name: str, type: str = "number", required: bool = False, **details: Any) -> Key:
    """Declare a column of an input table."""
    return Key(details.pop("help", ""), REQUIRED if required else None, **details).named(name, type)


class Keys(BaseModel):
    """A set of keys. Studies share sets by inheriting them."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", arbitrary_types_allowed=True, defer_build=True
    )
    # Keys of which at most one may be given. A row's choice replaces the study's.
    alternatives: ClassVar[Alternatives] = ()

    @classmethod
    def declared(cls) -> dict[str, Key]:
        return _declared(cls)

    @classmethod
    def exclusive(cls) -> list[tuple[str, ...]]:
        return [group for base in cls.__mro__ for group in vars(base).get("alternatives", ())]

    @classmethod
    def parse_values(
        cls, values: Mapping[str, Any], folders: tuple[Path, ...] = ()
    ) -> dict[str, Any]:
        """Check each value on its own. None counts as not given."""
        keys, parsed = cls.declared(), {}
        for name, value in values.items():
            if name not in keys:
                raise InputError(f"unknown key.{did_you_mean(name, keys)}", name)
            try:
                if value is not None:
                    parsed[name] = keys[name].parse(value, folders)
            except (ValueError, OverflowError) as error:
                raise InputError(str(error), name) from None
        return parsed

    @classmethod
    def build(cls, values: Mapping[str, Any], folders: tuple[Path, ...] = ()) -> Self:
        """Checked parameters, or an InputError for the first fault."""
        parsed = cls.parse_values(values, folders)
        for name, declared in cls.declared().items():
            if declared.required and name not in parsed:
                raise InputError(f"missing. {declared.help}", name)
        for group in cls.exclusive():
            if len(given := [name for name in group if name in parsed]) > 1:
                raise InputError(f"give only one of {' and '.join(given)}.", given[-1])
        try:
            keys = cls(**parsed)
        except ValidationError as error:
            first = error.errors()[0]
            cause = first.get("ctx", {}).get("error")
            if isinstance(cause, InputError):
                raise cause from None
            at_fault = str(first["loc"][0]) if first["loc"] else None
            raise InputError(str(cause or first["msg"]), at_fault) from None
        # pydantic makes plain floats of them, which forget the bandwidth that they were given in.
        vars(keys).update({n: v for n, v in parsed.items() if cls.declared()[n].is_density})
        return keys

    def stated(self, name: str) -> tuple[float, float]:
        """A density's level and reference bandwidth as they were given: the start of a Density."""
        return as_stated(getattr(self, name), split_unit(name)[1] or "")

    def recorded(self) -> dict[str, Any]:
        """Every key's value, as it must be given again to get the same result."""
        return {name: _as_typed(getattr(self, name), key) for name, key in self.declared().items()}

    def pick(self, names: Iterable[str]) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names}

    def given(self, names: Iterable[str]) -> list[str]:
        """Those of `names` that were given, and not at their default, as a dialog leaves them."""
        names = (name for name in names if name in self.model_fields_set)
        return [name for name in names if getattr(self, name) != self.declared()[name].default]

    def warn_unused(self, names: Iterable[str], reason: str) -> None:
        """No key is ignored in silence: "a and b are not used, because `reason`." """
        if unused := self.given(names):
            verb = "is" if len(unused) == 1 else "are"
            warn(f"{listing(unused, 12)} {verb} not used, because {reason}.")

    def sources(self) -> Iterator[tuple[str, Source]]:
        return ((name, value) for name, value in vars(self).items() if isinstance(value, Source))


_TYPES = {float: "number", int: "integer", bool: "boolean", str: "text", dict: "mapping"}


@cache
def _declared(model: type[Keys]) -> dict[str, Key]:
    keys = {}
    for name, info in model.model_fields.items():
        declared = next(item for item in info.metadata if isinstance(item, Key))
        union = get_origin(info.annotation) in (Union, UnionType)
        options = get_args(info.annotation) if union else (info.annotation,)
        base: Any = next(option for option in options if option is not NoneType)
        if many := get_origin(base) is list:
            base = get_args(base)[0]
        if get_origin(base) is Literal:
            declared, base = replace(declared, choices=get_args(base)), str
        kind = "file" if Source in options else _TYPES[get_origin(base) or base]
        keys[name] = declared.named(name, kind, many)
    return dict(sorted(keys.items(), key=lambda item: not item[1].essential))
