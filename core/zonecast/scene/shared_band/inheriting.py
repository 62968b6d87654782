"""What a transmitting row inherits of a criterion: its victim is a link, and not the station."""

from collections.abc import Collection, Mapping
from typing import Any

from zonecast.base.notices import listing, warn
from zonecast.scene.station.keys import CRITERIA
from zonecast.schema.declaration import STATION_OWNERS
from zonecast.schema.keyset import Keys

_OF_ANY_RECEIVER = ("ap7", "i_over_n")


def not_for_links(
    study: Keys, model: type[Keys], values: Mapping[str, Any], own: Collection[str]
) -> list[str]:
    """The keys that a row must leave, as they describe the station and would describe a link.

    `values` are the row's `own` cells and what it is offered by the study, as keys of `model`.
    """
    keys, whole = model.declared(), model.with_defaults(values)
    turned = [
        name
        for name in sorted(study.given(values.keys() - {*own}))
        if keys[name].owner_with(vars(study)) in STATION_OWNERS
        if keys[name].owner in STATION_OWNERS and keys[name].owner_with(whole) not in STATION_OWNERS
    ]
    theirs = [name for name in turned if not study.own([name]) or values[name] in CRITERIA]
    if theirs:
        warn(
            "note",
            "not_inherited",
            f"A row that transmits does not take {listing(theirs)} from the study, because the "
            "victim is then the link. Give the link's values in that row.",
        )
    warn_of_use_for_links({name: values[name] for name in turned if name not in theirs})
    return theirs


def warn_of_use_for_links(values: Mapping[str, Any]) -> None:
    """Say that these keys of the study serve both the station's receiver and the links'."""
    if names := [name for name, value in values.items() if value not in _OF_ANY_RECEIVER]:
        warn(
            "risk",
            "inherited_by_links",
            f"The study's {listing(names)} is taken to describe the links' receivers too. If it "
            "describes only the station, move it to the rows that receive.",
        )
