"""An earth station that several studies share: `zonecast.Station`, and a file's `[station]`."""

from collections.abc import Collection, Mapping
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any

from zonecast.base.errors import InputError, did_you_mean
from zonecast.schema.declaration import OWNERS, STATION_OWNERS, Key
from zonecast.schema.study import Study
from zonecast.studies import KINDS, declaration


class Station:
    """An earth station, to pass as the first argument of any study that has one.

    It takes the keys that describe a station: its name and place, antenna, pointing and horizon,
    its band, power or noise and criterion, and the terrain and climate round it. A study takes
    those that it has, and its own keys win. They never reach a key that describes something else.

    >>> cebreros = Station(name="Cebreros", lat=40.4527, lon=-4.3675, diameter_m=35)
    >>> cebreros.diameter_m
    35
    """

    def __init__(self, **keys: Any) -> None:
        self._keys = {name: value for name, value in keys.items() if value is not None}
        check_station(self._keys)

    @property
    def keys(self) -> Mapping[str, Any]:
        """The keys as they were given. `Station(**station.keys | {...})` makes a variant."""
        return MappingProxyType(self._keys)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in _studies_by_key():
            raise AttributeError(f"a Station has no key {name!r}")
        return self._keys.get(name)

    def __repr__(self) -> str:
        return f"Station({', '.join(f'{name}={value!r}' for name, value in self._keys.items())})"


def check_station(values: Mapping[str, Any], folder: Path = Path()) -> None:
    """Refuse a key that is not a station's, and a value that no study would accept."""
    for name, value in values.items():
        if name not in _studies_by_key():
            raise _not_of_a_station(name)
        faults = []
        for model in _studies_by_key()[name]:
            try:
                model.parse_values({name: value}, (folder,))
                break
            except InputError as error:
                faults.append(error)
        else:
            raise faults[0]
    for group in declaration("screen").exclusive():
        if len(given := [name for name in group if name in values]) > 1:
            raise InputError(f"give only one of {' and '.join(given)}.", given[-1], code="conflict")


def station_values(
    model: type[Study], station: Mapping[str, Any], own: Collection[str]
) -> dict[str, Any]:
    """The station's values that a study may take, where its `own` keys do not displace them."""
    if not model.has_station():
        return {}
    keys, taken = model.declared(), dict[str, Any]()
    for name, value in model.inheritable(station, own).items():
        # A station may have both a gain and a diameter, of which some studies take only one.
        rivals = (other for group in model.exclusive() if name in group for other in group)
        if _may_be_of_a_station(keys[name]) and not (
            name == "diameter_m" and "gain_dbi" in station and "gain_dbi" in rivals
        ):
            taken[name] = value
    return taken


def without_other_owners(
    model: type[Study], values: Mapping[str, Any], from_station: Collection[str]
) -> dict[str, Any]:
    """Leave out the station's values for keys that, in this run, describe something else."""
    keys, whole = model.declared(), model.with_defaults(values)
    theirs = {
        n for n in from_station if n != "name" and keys[n].owner_with(whole) not in STATION_OWNERS
    }
    return {name: value for name, value in values.items() if name not in theirs}


def _may_be_of_a_station(key: Key) -> bool:
    owners = {key.owner, *(other.owner for other in key.other_owners)}
    return key.name == "name" or not owners.isdisjoint(STATION_OWNERS)


@cache
def _studies_by_key() -> dict[str, list[type[Study]]]:
    studies: dict[str, list[type[Study]]] = {}
    for model in (model for model in map(declaration, KINDS) if model.has_station()):
        for key in filter(_may_be_of_a_station, model.declared().values()):
            studies.setdefault(key.name, []).append(model)
    return studies


def _not_of_a_station(name: str) -> InputError:
    declared = (declaration(kind).declared() for kind in KINDS)
    if owner := next((keys[name].owner for keys in declared if name in keys), None):
        problem = f"it belongs to {OWNERS[owner]}, and not to a station. Give it for the study."
        return InputError(problem, name, code="not_of_station")
    hint = did_you_mean(name, _studies_by_key())
    return InputError(f"unknown key.{hint}", name, code="unknown_key")
