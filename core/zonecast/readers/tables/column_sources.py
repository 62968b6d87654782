"""The columns that together give one key."""

from dataclasses import dataclass, field

from zonecast.readers.tables.headers import Match
from zonecast.readers.tables.systems import System

IGNORE = 'If it means something else, say so in columns: "ignore={}".'


@dataclass
class ColumnSource:
    """Columns are given by their places, from 0."""

    match: Match
    place: int
    units: int | None = None  # a column of each value's unit
    kinds: list[int] = field(default_factory=list)  # columns such as "ERP or EIRP"
    # Of a coordinate:
    parts: list[int] = field(default_factory=list)  # minutes, then seconds
    side: int | None = None  # its hemisphere
    rivals: list["ColumnSource"] = field(
        default_factory=list
    )  # the same coordinate, in other forms
    system: System = field(default_factory=System)  # as far as it is the same for every row
    systems: list[int] = field(default_factory=list)  # columns of zones, datums and the like
    grid: bool = False  # it is an easting or a northing

    def places(self) -> list[int]:
        beside = (place for place in (self.side, self.units) if place is not None)
        others = (place for rival in self.rivals for place in rival.places())
        return [self.place, *self.parts, *beside, *self.kinds, *self.systems, *others]


def partner(name: str) -> str:
    """The longitude of a latitude, and the other way round."""
    return name[:-3] + ("lon" if name.endswith("lat") else "lat")
