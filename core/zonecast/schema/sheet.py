"""The content of a two-page sheet. `Output.exports["pdf"]` is a list of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from zonecast.schema.presentation import Symbol

if TYPE_CHECKING:
    from shapely import Geometry

    from zonecast.base.arrays import Floats


class Fact(NamedTuple):
    label: str
    text: str  # with its unit, ready to print


class Outline(NamedTuple):
    symbol: Symbol  # its label is the legend's entry
    geometry: Geometry  # in EPSG:4326, cut at 180°


class Party(NamedTuple):
    """One line of the list of administrations."""

    symbol: str  # ITU's; the area's name where it has none
    name: str
    status: str  # own, affected or near
    nearest_km: float  # from the station
    gap_km: float  # outside the contour
    disputed: bool  # it is listed through a disputed area
    remark: str = ""  # the areas through which it is listed, or why it is near


@dataclass(frozen=True)
class Sheet:
    """One contour. The writer adds the run's name, the date, the version and the credits."""

    label: str  # tells the sheets of one run apart, in the heading and the file name; "" for one
    heading: str
    lat: float
    lon: float
    reach_km: float  # the map shows at least this far all round
    outlines: Sequence[Outline]  # the contour first, then those that explain it
    facts: Mapping[str, Sequence[Fact]]  # by heading. The writer words the position itself
    parties: Sequence[Party]
    method: str
    notices: Sequence[str]
    azimuths: Mapping[str, Floats | Sequence[str | None]]  # page two's columns, named with units
