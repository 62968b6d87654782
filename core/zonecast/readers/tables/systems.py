"""Coordinate systems, as headings, cells and titles name them."""

import re
from functools import lru_cache
from typing import NamedTuple

from pyproj import CRS
from pyproj.crs import ProjectedCRS
from pyproj.crs.coordinate_operation import UTMConversion
from pyproj.exceptions import CRSError

from zonecast.readers.tables.vocabulary import meant

WGS84 = 4326
# By EPSG code. Datums within two metres of WGS84 count as that, and 0 cannot be converted.
_NAMES = {
    WGS84: "WGS ?(?:19)?84|NAD ?(?:19)?83|ETRS ?(?:19)?89|GDA ?(?:94|2020)|CGCS ?2000|RGF ?93"
    "|SIRGAS(?: ?2000)?|NZGD ?2000|JGD ?20(?:00|11)|ITRF ?\\d*|REGCAN ?95|ГСК ?2011",
    4267: "NAD ?(?:19)?27",
    4230: "ED ?(?:19)?50",
    27700: "BNG|British National Grid",
    4277: "OSGB(?: ?(?:19)?36)?",
    4314: "DHDN",
    4284: "Pulkovo(?: ?1942)?|SK ?42|СК ?42",
    4301: "Tokyo ?datum",
    4214: "Beijing ?(?:19)?54|北京 ?54",
    4610: "Xi'?an ?(?:19)?80|西安 ?80",
    4202: "AGD ?66",
    4203: "AGD ?84",
    4618: "SAD ?69",
    4248: "PSAD ?56",
    2154: "Lambert ?93|L ?93",
    2056: "LV ?95",
    21781: "LV ?03",
    2180: "PUWG ?(?:19)?92",
    3067: "TM ?35 ?FIN",
    3006: "SWEREF ?99 ?TM",
    2193: "NZTM(?: ?2000)?",
    0: "GCJ ?0?2|BD ?09",
}


def _word(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?i)(?<![a-z])(?:{pattern.replace(' ?', '[ _-]?')})(?![a-z\d])")


_PATTERNS = {code: _word(names) for code, names in _NAMES.items()}
_EPSG = _word(r"EPSG\W{0,2}(\d{4,6})")
_UTM = _word(r"(UTM|MGA)(?: ?(?:zone|huso|fuseau|zona|z))?(?: ?(\d\d?)(?: ?(north|south|[C-X]))?)?")
_ZONE = re.compile(r"(?i)(?:(?:UTM|MGA|zone)\W*)*(\d\d?)\W?(\D*)")
_BANDS = "CDEFGHJKLMNPQRSTUVWX"  # of 8° each, from 80° S


class System(NamedTuple):
    """What is known of one. Two partial statements, a datum and a zone, make a whole one."""

    code: int | str | None = None  # EPSG's, or a definition
    zone: int | None = None  # of UTM
    side: str = ""  # of the zone: north, south or the letter after its number

    def over(self, other: "System") -> "System":
        code = other.code if self.code is None else self.code
        return System(code, self.zone or other.zone, self.side or other.side)


def without_system(text: str) -> str:
    """A heading without the name of its coordinate system."""
    for pattern in (_EPSG, _UTM, *_PATTERNS.values()):
        text = pattern.sub(" ", text)
    return text


def system_in(text: str) -> System:
    """The coordinate system that a heading or a title names, if any."""
    epsg, utm = _EPSG.search(text), _UTM.search(text)
    named = [code for code, pattern in _PATTERNS.items() if pattern.search(text)]
    code = int(epsg[1]) if epsg else max(named, key=_is_grid, default=None)
    if not utm:
        return System(code)
    side = "south" if utm[1].upper() == "MGA" else (utm[3] or "").lower()
    return System(code, int(utm[2]) if utm[2] else None, side)


def _is_grid(code: int) -> bool:
    return bool(code) and code // 1000 != 4


def zone_in(text: str) -> System | None:
    """The UTM zone in a cell such as "30N", "30 T" or "56 south"."""
    match = _ZONE.fullmatch(text.strip())
    side = " ".join(meant(match[2])) if match and len(match[2]) > 1 else match and match[2].lower()
    if match and 1 <= int(match[1]) <= 60 and side in ("", "north", "south", *_BANDS.lower()):
        return System(None, int(match[1]), side or "")
    return None


def system_of(text: str) -> System | None:
    """The coordinate system in a cell, or in the entry `crs`."""
    text = text.strip()
    if re.fullmatch(r"\d{4,6}", text):
        return System(int(text))
    if re.match(r"\+proj=|ESRI:|[A-Z]+(CS|CRS)\[", text):
        return System(text)
    if text.lower() == "tokyo":
        return System(4301)
    if re.fullmatch(r"(?i)UTM|GPS|geographic(al)?|lat\W*long?|World Geodetic System( 1984)?", text):
        return System()
    named = system_in(text)
    return zone_in(text) or (named if named.code is not None or named.zone else None)


def band_of(side: str) -> tuple[float, float] | None:
    """The latitudes of a zone's letter. N and S may be hemispheres, so they say nothing."""
    if len(side) != 1 or side in "ns":
        return None
    south = _BANDS.index(side.upper()) * 8 - 80
    return south, south + (12 if side == "x" else 8)


@lru_cache(maxsize=256)
def crs_of(system: System) -> CRS:
    """The CRS of a coordinate system. Raises ValueError with the cause."""
    if system.code == 0:
        raise ValueError(
            "GCJ-02 and BD-09 are deliberately offset from true positions. Convert them to WGS84."
        )
    try:
        crs = CRS.from_user_input(system.code or WGS84)
    except CRSError:
        raise ValueError(f"{system.code} is not a known coordinate system.") from None
    if not (crs.is_projected or crs.is_geographic):
        raise ValueError(f"{crs.name} is not a system of positions on a map.")
    if system.zone is None or crs.is_projected:
        return crs
    if not system.side:
        zone = system.zone
        raise ValueError(f'zone {zone} has no hemisphere. Write "{zone}N" or "{zone} south".')
    south = system.side == "south" or (len(system.side) == 1 and system.side < "n")
    name = f"{crs.name} / UTM zone {system.zone}{'NS'[south]}"
    return ProjectedCRS(UTMConversion(str(system.zone), "NS"[south]), name, geodetic_crs=crs)
