"""The units that end the names of keys and columns, and conversion between them."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple, Self


class Unit(NamedTuple):
    """A value in this unit is `value * scale + offset` in its family's base unit."""

    symbol: str
    family: str
    scale: float = 1.0
    offset: float = 0.0
    decimals: int | None = None  # shown to people; None is four significant figures
    watts: bool = False  # linear power, in a family whose base is decibels
    ref_hz: float | None = None  # the reference bandwidth of a density


def _per(symbol: str, ref_hz: float) -> Unit:
    offset = -10 * math.log10(ref_hz) - 30 * symbol.startswith("dBm")
    family = "pfd" if "m²" in symbol else "density"
    return Unit(symbol, family, offset=offset, decimals=2, ref_hz=ref_hz)


_WIDTHS_HZ = {
    "Hz": 1.0, "kHz": 1e3, "4 kHz": 4e3, "40 kHz": 4e4, "100 kHz": 1e5, "MHz": 1e6, "10 MHz": 1e7
}  # fmt: skip
_ANY_DENSITY = re.compile(
    r"dB ?\(?(?P<watts>[Wm])(?P<flux> ?/ ?\(?m(?:²|\^?2))? ?(?:[/·⋅*]|per|in) ?\(?"
    r"(?P<width>(?=[.\d]*[1-9])\d+(?:\.\d+)?) ?(?P<hertz>[kMG]?Hz)\)*",
    re.IGNORECASE,
)
_DENSITIES = {
    f"{name}_{width.replace(' ', '').lower()}": _per(f"{symbol}/{width}", ref_hz)
    for name, symbol in {"dbw": "dBW", "dbm": "dBm", "dbw_m2": "dBW/m²", "dbm_m2": "dBm/m²"}.items()
    for width, ref_hz in _WIDTHS_HZ.items()
}


class _Units(dict[str, Unit]):
    def __missing__(self, symbol: str) -> Unit:
        """A density in any other bandwidth goes by its symbol, such as "dBW/25 kHz"."""
        if not (match := _ANY_DENSITY.fullmatch(symbol)):
            raise KeyError(symbol)
        return _per(symbol, float(match["width"]) * self[match["hertz"].lower()].scale)


_NAMED = {
    "ghz": Unit("GHz", "frequency", 1e9, decimals=5),
    "mhz": Unit("MHz", "frequency", 1e6, decimals=3),
    "khz": Unit("kHz", "frequency", 1e3, decimals=3),
    "hz": Unit("Hz", "frequency", decimals=1),
    "km": Unit("km", "length", 1e3, decimals=1),
    "m": Unit("m", "length", decimals=1),
    "cm": Unit("cm", "length", 0.01),
    "ft": Unit("ft", "length", 0.3048),
    "mi": Unit("mi", "length", 1609.344),
    "km2": Unit("km²", "area", decimals=1),
    "deg": Unit("°", "angle", decimals=2),
    "rad": Unit("rad", "angle", math.degrees(1)),
    "mrad": Unit("mrad", "angle", math.degrees(1e-3), decimals=2),
    "db": Unit("dB", "gain", decimals=2),
    "dbi": Unit("dBi", "gain", decimals=2),
    "dbd": Unit("dBd", "gain", offset=2.15),
    "dbw": Unit("dBW", "power", decimals=2),
    "dbm": Unit("dBm", "power", offset=-30),
    "w": Unit("W", "power", watts=True),
    "mw": Unit("mW", "power", offset=-30, watts=True),
    "kw": Unit("kW", "power", offset=30, watts=True),
    "dbw_m2": Unit("dBW/m²", "flux", decimals=2),
    **_DENSITIES,
    "db_hz": Unit("dB·Hz", "carrier to noise density", decimals=2),
    "db_m2": Unit("dB(m²)", "aperture", decimals=2),
    "db_k": Unit("dB/K", "figure of merit", decimals=2),
    "pct": Unit("%", "percentage"),
    "k": Unit("K", "temperature", decimals=1),
    "c": Unit("°C", "temperature", offset=273.15, decimals=1),
    "hpa": Unit("hPa", "pressure", decimals=1),
    "s": Unit("s", "time"),
    "minutes": Unit("min", "time", 60),
    "hours": Unit("h", "time", 3600),
    "days": Unit("days", "time", 86400),
    "mbps": Unit("Mbit/s", "bit rate", 1e6),
    "kbps": Unit("kbit/s", "bit rate", 1e3),
    "mm_h": Unit("mm/h", "rain rate", decimals=1),
    "pw0p": Unit("pW0p", "baseband noise"),
}
UNITS = _Units(_NAMED)

_SPELLINGS = {
    "m": "metre metres meter meters",
    "km": "kilometre kilometres kilometer kilometers",
    "ft": "feet foot",
    "mi": "mile miles",
    "deg": "degree degrees degs decimaldegrees decimal dd",
    "rad": "radian radians",
    "w": "watt watts",
    "pct": "percent",
    "k": "kelvin",
    "s": "sec seconds",
    "mbps": "mbs",
    "hpa": "mbar",
}


def squash(text: str) -> str:
    """Letters and digits only, in lower case and without accents."""
    text = text.replace("°", "deg").replace("º", "deg").replace("%", "pct")
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text)).casefold()


_BY_SPELLING = (
    {squash(unit.symbol): name for name, unit in UNITS.items()}
    | {squash(name): name for name in UNITS}
    | {squash(re.sub(r"_(?=[km]?hz)", "1", name)): name for name in _DENSITIES}  # dBW/1 MHz
    | {word: name for name, words in _SPELLINGS.items() for word in words.split()}
)


def find_unit(text: str) -> str | None:
    """The name in UNITS of a unit as people spell it: "dB(W/4 kHz)" is "dbw_4khz"."""
    text = re.sub(r"(?<=\d)[.,]0+(?!\d)", "", text)
    # Without its point, "dBW/1.00 kHz" would be dBW/100 kHz.
    return None if re.search(r"\d[.]\d", text) else _BY_SPELLING.get(squash(text))


def find_density_unit(text: str) -> str | None:
    """For UNITS: a density in any bandwidth, as it follows a number."""
    if not (match := _ANY_DENSITY.fullmatch(text)):
        return None
    power = "dBW" if match["watts"] in "Ww" else "dBm"
    hertz = UNITS[match["hertz"].lower()].symbol
    return f"{power}{'/m²' * bool(match['flux'])}/{match['width']} {hertz}"


@lru_cache(maxsize=4096)
def split_unit(name: str) -> tuple[str, str | None]:
    """ "power_dbw_hz" is ("power", "dbw_hz"); "name" is ("name", None)."""
    words = name.split("_")
    for start in range(1, len(words)):
        if (suffix := "_".join(words[start:])) in UNITS:
            return "_".join(words[:start]), suffix
    return name, None


def convertible(unit: str, other: str) -> bool:
    """Whether one unit can be converted to another."""
    return UNITS[unit].family == UNITS[other].family


def convert(values: Any, unit: str, to: str) -> Any:
    """A number or an array in another unit of its family. No power at all is minus infinity."""
    if unit == to:
        return values
    import numpy as np

    old, new = UNITS[unit], UNITS[to]
    with np.errstate(all="ignore"):
        base = (10 * np.log10(values) if old.watts else values) * old.scale + old.offset
        value = (base - new.offset) / new.scale
        # Rounded, so that 8475 MHz is the very number that 8.475 GHz is.
        return np.round(10 ** (value / 10) if new.watts else value, 12)


class Stated(float):
    """A density in its key's unit, that remembers the other unit in which it was given.

    The number holds only for a carrier that fills both bandwidths. `as_stated` gives what is sure.
    """

    unit: str  # as it was given

    def __new__(cls, value: float, unit: str = "") -> Self:
        stated = super().__new__(cls, value)
        stated.unit = unit
        return stated


def restate(value: float, unit: str, to: str) -> float:
    """`convert`, for one number: a density keeps its reference bandwidth."""
    number = float(convert(value, unit, to))
    return number if UNITS[unit].ref_hz == UNITS[to].ref_hz else Stated(number, unit)


def as_stated(value: float, unit: str) -> tuple[float, float]:
    """A density in `unit`, as the level in dBW and the bandwidth in Hz that it was given with."""
    own_hz = UNITS[unit].ref_hz
    ref_hz = UNITS[value.unit].ref_hz if isinstance(value, Stated) else own_hz
    assert own_hz and ref_hz, f"{unit} is not a density"
    return value + 10 * math.log10(ref_hz / own_hz), ref_hz
