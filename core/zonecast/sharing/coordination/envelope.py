"""One contour for each service that shares the band: the worst of its columns and frequencies."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from zonecast.base.arrays import Ints
from zonecast.base.notices import inform, listing, warn
from zonecast.sharing.coordination.distances import Coordination
from zonecast.sharing.coordination.outline import Outline, outermost
from zonecast.sharing.coordination.output import limit_words
from zonecast.sharing.coordination.zone_uncertainty import ClearAir


@dataclass(frozen=True)
class Envelope:
    members: Sequence[Coordination]  # the one that encloses the most comes first

    @property
    def first(self) -> Coordination:
        return self.members[0]

    @cached_property
    def modes(self) -> dict[str, Outline]:
        each = [member.modes() for member in self.members]
        found = {mode: [m[mode] for m in each if mode in m] for mode in ("mode1", "mode2")}
        return {mode: outermost(outlines) for mode, outlines in found.items() if outlines}

    @cached_property
    def outline(self) -> Outline:
        tabled = [member.radials.outline(member.main.distance_km) for member in self.members]
        computed = all(1 in member.case.options.modes or member.rain for member in self.members)
        return outermost([*self.modes.values(), *([] if computed else tabled)])

    @cached_property
    def governing(self) -> Ints:
        """The member that reaches farthest, on each regular azimuth."""
        each_km = [member.main.distance_km[member.radials.regular] for member in self.members]
        return np.asarray(np.argmax(each_km, axis=0))

    @cached_property
    def used(self) -> list[Coordination]:
        """The first, and any that governs somewhere."""
        return [self.members[index] for index in sorted({0, *self.governing.tolist()})]

    def columns(self) -> dict[str, Any]:
        """On the regular steps, each row from the member that governs there."""
        each = [_columns(member) for member in self.members]
        if len(each) == 1:
            return each[0]
        place = self.governing, np.arange(len(self.governing))
        return {name: np.array([own[name] for own in each])[place] for name in each[0]}

    def clear_air(self) -> list[ClearAir]:
        return [each for member in self.members for each in member.clear_air()]


def envelopes(found: Sequence[Coordination]) -> list[Envelope]:
    """One contour for each service that shares the band, the largest first."""
    ranked = sorted(found, key=_size, reverse=True)
    services = dict.fromkeys(member.other_service for member in ranked)
    each = [Envelope([m for m in ranked if m.other_service == service]) for service in services]
    for envelope in each:
        _name_columns(envelope)
    return each


def _size(member: Coordination) -> tuple[float, float]:
    regular_km = member.main.distance_km[member.radials.regular]
    return float(regular_km @ regular_km), float(member.main.required_db.max())


def _name_columns(envelope: Envelope) -> None:
    main, service = envelope.first.main.name, envelope.first.other_service
    used = {member.main.name for member in envelope.used}
    systems = [system for member in envelope.members for system in member.systems]
    fit = {s.column.column: None for s in systems if s.other_service == service}
    if others := [name for name in fit if name not in used]:
        warn(
            "assumption",
            "several_columns",
            f"Several columns of Appendix 7 apply. The most protective, {main}, is used instead of "
            f"{listing(others)}.",
        )
        inform("advice", "Set table_column to use another column of Appendix 7.")
    for name in sorted(used - {main}):
        warn(
            "assumption",
            "columns_combined",
            f"On some azimuths column {name} gives a greater distance than {main}, and is used "
            "there.",
        )


def _columns(member: Coordination) -> dict[str, Any]:
    radials, main = member.radials, member.main
    capped = main.capped & (main.mode1_km == main.distance_km)
    return radials.columns(
        required_loss_db=main.required_db,
        mode1_km=main.mode1_km,
        mode2_km=main.mode2_km,
        distance_km=main.distance_km,
        limit=limit_words(radials.at_minimum(main.distance_km), capped),
        horizon_km=radials.horizon_km,
        freq_ghz=np.full(len(capped), radials.freq_ghz),
    )
