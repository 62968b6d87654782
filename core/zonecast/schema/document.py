"""The content of a document of many pages. `Output.exports["documents"]` is a list of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from zonecast.base.notices import Notice
from zonecast.schema.sheet import Fact, Outline, Sheet, TextTable

if TYPE_CHECKING:
    from pandas import DataFrame

Tone = Literal["heading", "answer", "lead", "body", "item", "limit", "banner", "note"]


class Alarm(str):
    """A cell of a table that is printed in red."""


class Text(NamedTuple):
    text: str
    tone: Tone = "body"


class Facts(NamedTuple):
    """Groups of facts side by side, by heading."""

    groups: Mapping[str, Sequence[Fact]]


class StationMap(NamedTuple):
    """A map with true distances from a station. It takes the room that its page leaves."""

    lat: float
    lon: float
    outlines: Sequence[Outline]
    reach_km: float = 0.0  # it shows at least this far all round
    subject: Sequence[Outline] = ()  # and the whole of these
    disputed: bool = False  # whether disputed areas are hatched


class Contents(NamedTuple):
    """Where the table of contents goes."""


Block = Text | Facts | TextTable | StationMap | Contents


class Chapter(NamedTuple):
    """It starts a page."""

    title: str
    blocks: Sequence[Block]


class SheetChapter(NamedTuple):
    """A contour's sheet, with the limits and the notices that are its own."""

    title: str
    sheet: Sheet
    limits: Sequence[str]
    notices: Sequence[Notice]


@dataclass(frozen=True)
class Document:
    """The format pdf writes NAME_LABEL.pdf, and xlsx writes any `tables` as NAME_LABEL.xlsx."""

    label: str
    title: str
    chapters: Sequence[Chapter | SheetChapter]
    tables: Mapping[str, DataFrame] = field(default_factory=dict)
