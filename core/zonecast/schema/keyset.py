"""A set of keys with their values: checking them, inheriting them, and which of them apply."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from inspect import get_annotations
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, ClassVar, Literal, Self, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationError

from zonecast.base.errors import InputError, did_you_mean
from zonecast.base.notices import listing, warn
from zonecast.schema.declaration import Alternatives, Key, OtherOwner, Rule, Rules
from zonecast.schema.source import Source
from zonecast.schema.units import UNITS, Stated, as_stated, split_unit


class Keys(BaseModel):
    """A set of keys. Studies share sets by inheriting them."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", arbitrary_types_allowed=True, defer_build=True
    )
    # Keys of which at most one may be given. A row's choice replaces the study's.
    alternatives: ClassVar[Alternatives] = ()
    # Keys that describe one thing. They may be given together, but one displaces inherited others.
    companions: ClassVar[Alternatives] = ()
    advanced: ClassVar[tuple[str, ...]] = ()  # inherited keys that are not essential here
    owner: ClassVar[str] = "study"  # of the keys that this very class declares
    rules: ClassVar[Rules] = ()  # on its own keys and on those that it inherits

    _inherited: frozenset[str] = PrivateAttr(frozenset())

    @classmethod
    def declared(cls) -> dict[str, Key]:
        """Every key by its name, the essential ones first."""
        return _declared(cls)

    @classmethod
    def exclusive(cls) -> list[tuple[str, ...]]:
        """The groups of keys of which at most one may be given."""
        return _gathered(cls, "alternatives")

    @classmethod
    def inheritable(cls, offered: Mapping[str, Any], own: Collection[str]) -> dict[str, Any]:
        """The offered values that it has keys for, and that none of its `own` keys displaces."""
        groups = [*cls.exclusive(), *_gathered(cls, "companions")]
        displaced = {*own, *(name for g in groups if not {*g}.isdisjoint(own) for name in g)}
        return {k: v for k, v in offered.items() if k in cls.declared() and k not in displaced}

    @classmethod
    def with_defaults(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """A value for every key, as a condition is evaluated on them."""
        defaults = {name: None if k.required else k.default for name, k in cls.declared().items()}
        return defaults | {name: value for name, value in values.items() if value is not None}

    @classmethod
    def unused_among(cls, values: Mapping[str, Any]) -> dict[str, str]:
        """The keys that do not apply beside these values, each with the reason."""
        whole = cls.with_defaults(values)
        reasons = {name: key.reason_unused(whole) for name, key in cls.declared().items()}
        return {name: reason for name, reason in reasons.items() if reason}

    @classmethod
    def parse_values(
        cls, values: Mapping[str, Any], folders: tuple[Path, ...] = ()
    ) -> dict[str, Any]:
        """Check each value on its own. None counts as not given."""
        keys, parsed = cls.declared(), {}
        for name, value in values.items():
            if name not in keys:
                raise InputError(
                    f"unknown key.{did_you_mean(name, keys)}", name, code="unknown_key"
                )
            try:
                if value is not None:
                    parsed[name] = keys[name].parse(value, folders)
            except (ValueError, OverflowError) as error:
                raise InputError(str(error), name, code="bad_value") from None
        return parsed

    @classmethod
    def build(
        cls, values: Mapping[str, Any], folders: tuple[Path, ...] = (),
        inherited: Collection[str] = (),
    ) -> Self:  # fmt: skip
        """Checked keys, or an InputError for the first fault.

        `inherited` were offered to several runs, so no notice is given if this one leaves them out.
        """
        parsed = cls.parse_values(values, folders)
        for name, declared in cls.declared().items():
            if not declared.required or name in parsed:
                continue
            rivals = [n for group in cls.exclusive() if name in group for n in group if n != name]
            if parsed.keys().isdisjoint(rivals):
                instead = f" Or give {listing(rivals)}." if rivals else ""
                raise InputError(f"missing. {declared.help}{instead}", name, code="missing")
        for group in cls.exclusive():
            if len(given := [name for name in group if name in parsed]) > 1:
                raise InputError(
                    f"give only one of {' and '.join(given)}.", given[-1], code="conflict"
                )
        try:
            keys = cls(**parsed)
        except ValidationError as error:
            first = error.errors()[0]
            cause = first.get("ctx", {}).get("error")
            if isinstance(cause, InputError):
                raise cause from None
            at_fault = str(first["loc"][0]) if first["loc"] else None
            raise InputError(str(cause or first["msg"]), at_fault, code="bad_value") from None
        # pydantic makes plain floats of them, which forget the bandwidth that they were given in.
        vars(keys).update({n: v for n, v in parsed.items() if cls.declared()[n].is_density})
        keys._inherited = frozenset(inherited)
        return keys

    def stated(self, name: str) -> tuple[float, float]:
        """A density's level and reference bandwidth as they were given: the start of a Density."""
        return as_stated(getattr(self, name), split_unit(name)[1] or "")

    def recorded(self) -> dict[str, Any]:
        """Every key's value, as it must be given again to get the same result."""
        return self.as_typed(self.pick(self.declared()))

    @classmethod
    def as_typed(cls, parsed: Mapping[str, Any]) -> dict[str, Any]:
        """Checked values as plain ones, which give the same result when they are given again."""
        return {name: _as_typed(value, cls.declared()[name]) for name, value in parsed.items()}

    def pick(self, names: Iterable[str]) -> dict[str, Any]:
        """The values of some keys."""
        return {name: getattr(self, name) for name in names}

    def given(self, names: Iterable[str]) -> list[str]:
        """Those of `names` that were given, and not at their default, as a dialog leaves them."""
        names = (name for name in names if name in self.model_fields_set)
        return [name for name in names if getattr(self, name) != self.declared()[name].default]

    def inherit(self, names: Iterable[str]) -> None:
        """Count these keys as inherited too."""
        self._inherited |= {*names}

    def own(self, names: Iterable[str]) -> list[str]:
        """Those of `names` that were given for this very run, and not inherited."""
        return [name for name in self.given(names) if name not in self._inherited]

    def applies(self, name: str) -> bool:
        """Whether a key applies, by its declaration."""
        return self.declared()[name].reason_unused(vars(self)) is None

    def warn_of_unused_keys(self) -> None:
        """Name each of its own keys that is declared not to apply, so none is ignored silently."""
        by_reason: dict[str, list[str]] = {}
        for name in self.own(self.declared()):
            if reason := self.declared()[name].reason_unused(vars(self)):
                by_reason.setdefault(reason, []).append(name)
        for reason, names in by_reason.items():
            _warn_unused(names, reason)

    def warn_unused(self, names: Iterable[str], reason: str) -> None:
        """The same for keys that only the run finds to be unused, as when a file replaces them."""
        _warn_unused([name for name in self.own(names) if self.applies(name)], reason)

    def sources(self) -> Iterator[tuple[str, Source]]:
        """The keys whose values are files or data."""
        return ((name, value) for name, value in vars(self).items() if isinstance(value, Source))


def _warn_unused(names: list[str], reason: str) -> None:
    if names:
        verb = "is" if len(names) == 1 else "are"
        warn("risk", "unused_key", f"{listing(names, 12)} {verb} not used, because {reason}.")


@cache
def _gathered(model: type[Keys], attribute: str) -> list[Any]:
    return [item for base in model.__mro__ for item in vars(base).get(attribute, ())]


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
        home = next(c for c in model.__mro__ if name in get_annotations(c))
        rules = [rule for rule in _gathered(model, "rules") if name in rule.keys]
        keys[name] = replace(
            declared.named(name, kind, many),
            essential=declared.essential and name not in model.advanced,
            owner=declared.owner or vars(home).get("owner", Keys.owner),
            when=tuple(rule for rule in rules if isinstance(rule, Rule)),
            other_owners=tuple(rule for rule in rules if isinstance(rule, OtherOwner)),
        )
    return dict(sorted(keys.items(), key=lambda item: not item[1].essential))


def _as_typed(value: Any, key: Key) -> Any:
    if isinstance(value, Source):
        return value.describe()
    if isinstance(value, list) and key.is_density:
        return [_as_typed(item, key) for item in value]
    if not isinstance(value, Stated):
        return value
    level_db = round(as_stated(value, key.unit or "")[0], 9)
    return f"{level_db:.12g} {UNITS[value.unit].symbol.replace('dBm', 'dBW')}"
