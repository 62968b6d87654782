"""What a heading says about a coordinate: which part of it the column holds, and in what form."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from zonecast.readers.tables.systems import without_system
from zonecast.readers.tables.vocabulary import Words, meant, plain
from zonecast.schema.units import find_unit

# grid: an easting or a northing. xy: one of those, or perhaps something else altogether.
Part = Literal["", "minute", "second", "hemisphere", "grid", "xy"]

# Words that do not change whose position it is: "GPS latitude", "SID_LAT_DEG".
OF_A_POSITION = {
    "site", "station", "earth", "es", "gps", "geo", "geographic", "geodetic", "position",
    "location", "loc", "point", "tower", "sid", "cor", "nb", "cd",
}  # fmt: skip
SURELY_HEMISPHERE = {"hemisphere", "hem", "hemi", "hemis", "ns", "ew", "we"}
_PARTS = {
    word: part
    for part, words in {
        "degree": "deg degs degree degrees d dd ddd dg g gr grd",
        "minute": "minute minutes min mins m mm mn arcmin arcminutes",
        "second": "second seconds sec secs ss sc arcsec arcseconds",
        "hemisphere": "direction dir ref sign h cardinal card indicator ind orientation side code "
        "quadrant orientacion orientacao " + " ".join(SURELY_HEMISPHERE),
    }.items()
    for word in words.split()
}
_SIDES = {"n": "N", "s": "S", "e": "E", "w": "W", "o": "O"} | {
    word: word[0].upper() for word in ("north", "south", "east", "west")
}
_IDLE = {"decimal", "dec", "signed", "positive", "pos", "negative", "neg", "or", "is"}
_PACKED = re.compile(r"d+m+s+|d{2,}m{2,}|dm|gms")
_RUN_TOGETHER = re.compile(r"(lat|long?)(?:itude)?(deg|min|sec|dir|hem|ns|ew|[dms])")
_GRID = {"easting": "lon", "northing": "lat"}
_XY = {"x": "lon", "y": "lat", "e": "lon", "n": "lat", "east": "lon", "north": "lat"}


class Aspect(NamedTuple):
    name: Words = ()  # what is left of the heading: whose coordinate it is
    axis: str | None = None
    part: Part = ""
    side: str = ""  # the hemisphere that the heading states for positive values
    packing: str = ""  # "dms" for 402709, "dm" for 4027.15 and "d.ms" for 40.2709
    length_unit: str | None = None  # of an easting or a northing


@lru_cache(maxsize=4096)
def aspect_of(heading: str) -> Aspect:
    """What a heading says about a coordinate."""
    text = without_system(plain(heading))
    text = re.sub(r"""(?:"|''|′′)(?![^\W\d])""", " second ", text)
    text = re.sub(r"['′’](?![^\W\d])", " minute ", text)
    words: list[str] = []
    for word in meant(text):
        joined = _RUN_TOGETHER.fullmatch(word)
        words += [joined[1][:3], joined[2]] if joined else [word]
    axes = {"lat", "lon"}.intersection(words)
    if not axes and (grid := _grid(words)):
        return grid

    parts = {_PARTS[word] for word in words if word in _PARTS}
    sides = [_SIDES[word] for word in words if word in _SIDES]
    packing = _packing(text, words, parts)
    kept = (w for w in words if not (w in _PARTS or w in _SIDES or w in _IDLE))
    name = tuple(word for word in kept if not _PACKED.fullmatch(word) and word != "mmss")
    axis = min(axes) if len(axes) == 1 else None
    if packing:
        return Aspect(
            name, axis, side=_side(words, sides) * ("minute" not in parts), packing=packing
        )
    part: Part = "second" if "second" in parts else "minute" if "minute" in parts else ""
    signed = {"positive", "pos", "negative", "neg"}.intersection(words) or re.search("[+]", text)
    if not part and ("hemisphere" in parts or (len(sides) > 1 and not signed)):
        return Aspect(name, axis, "hemisphere")
    return Aspect(name, axis, part, "" if part else _side(words, sides, text))


def _packing(text: str, words: list[str], parts: set[str]) -> str:
    if re.search(r"(?i)\bd+[.,]mm ?ss", text):
        return "d.ms"
    if code := next(filter(_PACKED.fullmatch, words), None):
        return "dms" if "s" in code else "dm"
    if {"degree", "minute"} <= parts:
        return "dms" if "second" in parts or "s" in words else "dm"
    return ""


def _side(words: list[str], sides: list[str], text: str = "") -> str:
    """Of "(W)", "west positive" and "W negative", the positive side, unless north or east."""
    if not sides:
        return ""
    signs = [word for word in words if word in ("positive", "pos", "negative", "neg")]
    marks = re.findall(r"[+]|[-−](?=\s*[NSEW]\b[^)\]]*[)\]]|\s*[)\],])", text)
    first_is_negative = signs[0].startswith("neg") if signs else bool(marks and marks[0] != "+")
    return "" if first_is_negative and sides[0] in "SW" else sides[0].strip("NE")


def _grid(words: list[str]) -> Aspect | None:
    """ "Tx easting (km)" is the transmitter's longitude, in another form."""
    unit = find_unit(words[-1]) if len(words) > 1 else None
    unit = unit if unit in ("m", "km", "ft") else None
    rest = [word for word in words[: -1 if unit else None] if word not in ("grid", "position")]
    names = _GRID if any(word in _GRID for word in rest) else _XY
    found = [word for word in rest if word in names]
    if len(found) != 1 or (
        names is _XY and sum(word in _SIDES or word in _XY for word in rest) > 1
    ):
        return None
    name = (*(word for word in rest if word not in (found[0], "x", "y")), names[found[0]])
    return Aspect(name, names[found[0]], "grid" if names is _GRID else "xy", length_unit=unit)
