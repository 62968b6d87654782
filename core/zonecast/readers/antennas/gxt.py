"""GXT files: the gain contours and service areas of a GSO satellite, as filed with the ITU."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from zonecast.base.errors import InputError
from zonecast.readers.text import read_text
from zonecast.schema.source import Source

MAX_BYTES = 50_000_000
MAX_GAIN_DB = 200

Point = tuple[float, float]  # longitude, latitude

_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_SECTION = re.compile(r"\[\s*([A-Za-z]+)\s*[0-9]*\s*\]")
_POINT_KEY = re.compile(r"p([0-9]{1,9})")
_COUNTS = ("n_diag", "n_bore", "n_cont", "n_rgn", "n_point")


class Boresight(NamedTuple):
    gain_db: float  # 0, or the antenna's gain in dBi
    point: Point


class Contour(NamedTuple):
    gain_db: float
    points: tuple[Point, ...]  # a closed ring repeats its first


class Region(NamedTuple):
    header: dict[str, str]
    points: tuple[Point, ...]

    @property
    def discrete(self) -> bool:
        """Whether the points are separate places rather than an outline."""
        return self.header.get("discrete", "").upper() == "Y"


@dataclass
class Diagram:
    """A beam's gain contours or, if it has regions, its service area."""

    header: dict[str, str]
    boresights: list[Boresight] = field(default_factory=list)
    contours: list[Contour] = field(default_factory=list)
    regions: list[Region] = field(default_factory=list)

    @property
    def beam_id(self) -> str:
        return self.header.get("beam_id", "")

    @property
    def receives(self) -> bool:
        return self.header.get("emi_rcp", "").upper() == "R"

    @property
    def cross_polar(self) -> bool:
        return self.header.get("polar_disc", "").upper() == "X"


@dataclass
class Gxt:
    """Headers hold what is neither geometry nor a count, as it is written."""

    sat_lon: float
    header: dict[str, str]
    diagrams: list[Diagram]


@dataclass
class _Section:
    name: str
    where: str
    values: dict[str, str] = field(default_factory=dict)

    def fault(self, problem: str, key: str | None = None) -> InputError:
        return InputError(problem, key, self.where, code="bad_layout")

    def text(self, key: str) -> str:
        if key not in self.values:
            raise self.fault("missing.", key)
        return self.values[key]

    def number(self, key: str, limit: float, text: str | None = None) -> float:
        text = (self.text(key) if text is None else text).strip().replace("−", "-")
        if not _NUMBER.fullmatch(text.replace(",", ".")):
            raise self.fault(f'"{text[:40]}" is not a number.', key)
        if abs(value := float(text.replace(",", "."))) > limit:
            raise self.fault(f"{value:g} is outside -{limit:g} to {limit:g}.", key)
        return value

    def point(self, key: str) -> Point:
        if len(parts := self.text(key).split(";")) != 2:
            raise self.fault(f'"{self.values[key][:40]}" is not longitude;latitude.', key)
        return self.number(key, 360, parts[0]), self.number(key, 90, parts[1])

    def points(self) -> tuple[Point, ...]:
        keys = sorted((int(m[1]), key) for key in self.values if (m := _POINT_KEY.fullmatch(key)))
        self.check_count("n_point", len(keys))
        if not keys:
            raise self.fault("it has no points.")
        return tuple(self.point(key) for _, key in keys)

    def check_count(self, key: str, found: int) -> None:
        """Fewer than stated shows a file cut short, whose gains would be wrong."""
        if key in self.values and (stated := self.number(key, 1e9)) > found:
            raise self.fault(
                f"it says {stated:g}, but the file has {found}. Is the file cut short? "
                "If not, correct the count.",
                key,
            )

    def header(self, *without: str) -> dict[str, str]:
        return {
            key: value
            for key, value in self.values.items()
            if key not in (*_COUNTS, *without) and not _POINT_KEY.fullmatch(key)
        }


def is_gxt(source: Source) -> bool:
    """Whether a source is a GXT file."""
    return source.path is not None and source.path.suffix.lower() == ".gxt"


def read_gxt(source: Source) -> Gxt:
    """Read a GXT file."""
    if source.path is None:
        raise InputError("give the name of a GXT file.", where=source.label, code="bad_value")
    return parse_gxt(read_text(source.path, source.label, MAX_BYTES), source.label)


def parse_gxt(text: str, label: str) -> Gxt:
    sections = list(_sections(text, label))
    mains = [section for section in sections if section.name == "geomain"]
    if not mains:
        raise InputError(
            "it has no [GeoMain] section. Is this a GXT file?", where=label, code="bad_layout"
        )
    if len({main.number("long_nom", 360) for main in mains}) > 1:
        raise mains[-1].fault("the file is for several satellites. Split it.", "long_nom")
    main, groups = mains[0], []
    for section in sections:
        if section.name in ("coheader", "saheader"):
            groups.append([section])
        elif section.name in ("b", "c", "sr"):
            header = "SAHeader" if section.name == "sr" else "COHeader"
            if not groups or groups[-1][0].name != header.lower():
                raise section.fault(f"it needs a [{header}] section before it.")
            groups[-1].append(section)
    # Diagrams of other kinds, such as gain toward the GSO, count too.
    main.check_count("n_diag", sum(section.name.endswith("header") for section in sections))
    if not groups:
        raise InputError(
            "it holds no gain contours and no service area.", where=label, code="empty"
        )
    diagrams = [_diagram(*group) for group in groups]
    return Gxt(main.number("long_nom", 360), main.header("long_nom"), diagrams)


def _diagram(head: _Section, *parts: _Section) -> Diagram:
    diagram = Diagram(head.header())
    for key, allowed in (("emi_rcp", "ER"), ("polar_disc", "CX")):
        if head.values.get(key, "").upper() not in ("", *allowed):
            raise head.fault(f'"{head.values[key][:40]}" is not {" or ".join(allowed)}.', key)
    for part in parts:
        if part.name == "b":
            # Some programs number a boresight's one point.
            numbered = "p" not in part.values and "p1" in part.values
            for point in part.points() if numbered else [part.point("p")]:
                diagram.boresights.append(Boresight(part.number("gain", MAX_GAIN_DB), point))
        elif part.name == "c":
            diagram.contours.append(Contour(part.number("gain", MAX_GAIN_DB), part.points()))
        else:
            diagram.regions.append(Region(part.header(), part.points()))
    head.check_count("n_bore", len(diagram.boresights))
    head.check_count("n_cont", len(diagram.contours))
    head.check_count("n_rgn", len(diagram.regions))
    if not parts:
        raise head.fault("the diagram is empty.")
    return diagram


def _sections(text: str, label: str) -> Iterator[_Section]:
    section = None
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith((";", "#", "//")):
            continue
        if len(line) < 60 and (match := _SECTION.fullmatch(line)):
            section = _Section(match[1].lower(), f"{label}, {line} at line {number}")
            yield section
            continue
        key, equals, value = line.partition("=")
        if section is None or not equals or len(line) > 1000:
            raise InputError(
                f'"{line[:40]}" is not a [section] or a key=value in one. Is this a GXT file?',
                where=f"{label}, line {number}",
                code="bad_layout",
            )
        if (key := key.strip().lower()) in section.values:
            raise section.fault(f"given again at line {number}.", key)
        section.values[key] = value.strip()
