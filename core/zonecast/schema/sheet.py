"""The content of a sheet. `Output.exports["pdf"]` is a list of them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from zonecast.base.notices import Notice
from zonecast.schema.findings import dms_words
from zonecast.schema.presentation import Symbol

if TYPE_CHECKING:
    from shapely import Geometry

    from zonecast.base.arrays import Floats

# Notices that tell the operator about the input, and say nothing of the contour.
_FOR_THE_OPERATOR = {"unused_key", "unread_columns", "unused_columns_entry"}
_TERM = re.compile(r"(?<![\w./-])\w+(?:[-.]\w+)*")
_FILE_NAME = re.compile(r"\S+\.[a-z]{3,4}\b")
_CLAUSE = re.compile(r"(?<=[.;]) (?![\d(])")


class Fact(NamedTuple):
    label: str
    text: str  # with its unit, ready to print


class Outline(NamedTuple):
    symbol: Symbol  # its label is the legend's entry
    geometry: Geometry  # in EPSG:4326, cut at 180°
    name: str = ""  # written beside it


class Party(NamedTuple):
    """One line of the list of administrations."""

    symbol: str  # ITU's; the area's name where it has none
    name: str
    status: str  # own, affected or near
    nearest_km: float  # from the station
    gap_km: float  # outside the contour
    disputed: bool  # it is listed through a disputed area
    remark: str = ""  # the areas through which it is listed, or why it is near


class TextTable(NamedTuple):
    """A titled table whose cells are ready to print."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Sheet:
    """One contour. The writer adds the run's name, the date, the version and the credits."""

    label: str  # tells the sheets of one run apart, in the names of their files
    heading: str
    answer: str  # with no full stop. The writer adds the limits of the run's verdict
    lat: float
    lon: float
    reach_km: float  # the map shows at least this far all round
    outlines: Sequence[Outline]  # the contour first, then those that explain it
    facts: Mapping[str, Sequence[Fact]]  # by heading. The writer words the position itself
    parties: Sequence[Party]
    method: str
    notices: Sequence[str]
    azimuths: Mapping[str, Floats | Sequence[str | None]]  # page two's columns, named with units
    parameters: Mapping[str, Sequence[Fact]] = field(default_factory=dict)  # after the azimuths
    glossary: Mapping[str, str] = field(default_factory=dict)  # words for our keys and codes
    working: TextTable | None = None  # on a last page of its own

    def facts_with_position(self) -> dict[str, Sequence[Fact]]:
        """The facts, led by the station's position."""
        heading, facts = next(iter(self.facts.items()))
        return {**self.facts, heading: [*position_facts(self.lat, self.lon), *facts]}

    def filed(self, message: str) -> str:
        """A message with words for our keys and codes, and without its advice on keys."""
        return filed(message, self.glossary)

    def assumptions(self, notices: Sequence[Notice]) -> list[str]:
        """Those of a run's notices that bear on the contour, as they would be filed."""
        return filed_notices(notices, self.glossary)


def position_facts(lat: float, lon: float) -> list[Fact]:
    """A position in degrees, minutes and seconds."""
    return [Fact("Latitude", dms_words(lat, "NS")), Fact("Longitude", dms_words(lon, "EW"))]


def filed(message: str, glossary: Mapping[str, str]) -> str:
    """A message in the words of a glossary, and without its advice on keys."""

    def advises(clause: str) -> bool:
        keys = (term for term in _TERM.findall(clause) if "_" in term or term == "dem")
        return any(key in glossary for key in keys) or bool(re.search(r'\w = ["tf]', clause))

    first, *others = _CLAUSE.split(message)
    text = " ".join([first, *(clause for clause in others if not advises(clause))])
    text = _TERM.sub(lambda term: glossary.get(term[0], term[0]), text)
    text = re.sub(r"([Cc]olumn) (?=Table )", r"\1 of ", text)
    initial = text[:1] if _FILE_NAME.match(text) else text[:1].upper()
    return f"{initial}{text[1:].rstrip('.;')}."


def filed_notices(notices: Sequence[Notice], glossary: Mapping[str, str]) -> list[str]:
    """The notices that are for a document's reader, as they would be filed."""
    return [filed(n.message, glossary) for n in notices if n.code not in _FOR_THE_OPERATOR]
