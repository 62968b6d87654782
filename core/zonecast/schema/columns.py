"""Names and values of keys and columns, as people should see them."""

import math
import re
from collections.abc import Iterable
from numbers import Integral, Real

from zonecast.schema.units import UNITS, split_unit

_WORDS = {
    "lat": "latitude",
    "lon": "longitude",
    "freq": "frequency",
    "temp": "temperature",
    "sat": "satellite",
    "sats": "satellites",
    "min": "minimum",
    "max": "maximum",
    "ref": "reference",
    "tx": "Tx",
    "rx": "Rx",
    "eirp": "e.i.r.p.",
    "es": "earth-station",
    "fs": "fixed-station",
    "mode1": "mode 1",
    "mode2": "mode 2",
    "arrival": "angle of arrival",
    "dn1": "dN1",
    "fresnel": "Fresnel",
    "ebn0": "Eb/N0",
} | {word: word.upper() for word in "gso leo dem fdp tle gxt heo itu drs srs ber id n0 i0".split()}  # noqa: SIM905
_PHRASES = {
    "delta_t": "ΔT/T",
    "delta_n": "ΔN",
    "i_over_n": "I/N",
    "c_over_i": "C/I",
    "c_over_n_plus_i": "C/(N+I)",
    "c_over_n": "C/N",
    "cn0": "C/N0",
    "g_over_t": "G/T",
    "iso_a3": "ISO code",
}
_LOWER_CASE = ("e.i.r.p.", "pfd", "epfd", "psd")


def label(name: str) -> str:
    """ "horizon_gain_dbi" is "Horizon gain (dBi)". A user's own heading is left as it is."""
    if not re.fullmatch(r"[a-z0-9_]+", name):
        return name
    unit = unit_symbol(name)
    return f"{plain_label(name)} ({unit})" if unit else plain_label(name)


def plain_label(name: str) -> str:
    """A key's name in words, without its unit."""
    stem = split_unit(name)[0]
    for phrase, shown in _PHRASES.items():
        stem = re.sub(rf"(?<![a-z]){phrase}(?![a-z])", shown, stem)
    text = " ".join(_WORDS.get(word, word) for word in stem.split("_"))
    return text if text.startswith(_LOWER_CASE) else text[:1].upper() + text[1:]


def passed_names(names: Iterable[object], own: Iterable[str]) -> dict[object, str]:
    """New names for those of the user's columns that would clash with a result's own."""
    taken = {name.lower() for name in (*own, "kind", "name", "geometry")}
    return {name: f"row_{name}" for name in names if str(name).lower() in taken}


def axis_of(name: str) -> str | None:
    """ "lat" or "lon" for a name that holds a coordinate."""
    last = name.rpartition("_")[2]
    return last if last in ("lat", "lon") else None


def unit_symbol(name: str) -> str:
    """The symbol of the unit that ends a name, or nothing."""
    unit = "deg" if axis_of(name) else split_unit(name)[1]
    return UNITS[unit].symbol if unit else ""


def display(value: object, name: str = "", aligned: bool = False) -> str:
    """A value rounded to what its unit deserves. `aligned` keeps trailing zeros, for columns."""
    if isinstance(value, bool) or type(value).__name__ == "bool":
        return "yes" if value else "no"
    if isinstance(value, Integral):
        return str(value).replace("-", "−")
    if isinstance(value, Real):
        return _number(float(value), name, aligned).replace("-", "−")
    if isinstance(value, list | tuple):
        return ", ".join(display(item, name) for item in value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {display(v, key)}" for key, v in value.items()) + "}"
    return "" if value is None or type(value).__name__ in ("NAType", "NaTType") else str(value)


def _number(value: float, name: str, aligned: bool) -> str:
    if not math.isfinite(value):
        return "" if math.isnan(value) else "∞" if value > 0 else "-∞"
    unit = split_unit(name)[1]
    decimals = 4 if axis_of(name) else UNITS[unit].decimals if unit else None
    if unit == "km" and 0 < abs(value) < 10 and not aligned:
        decimals = 2
    group = "," if abs(value) >= 10_000 and unit != "mhz" else ""
    if decimals is None:
        return f"{value:{group}.0f}" if 1000 <= abs(value) < 1e9 else f"{value + 0.0:.4g}"
    text = f"{round(value, decimals) + 0.0:{group}.{decimals}f}"
    keep = aligned and unit not in ("ghz", "mhz", "khz", "hz")
    return text if keep else text.rstrip("0").rstrip(".")


def quantity(value: object, name: str) -> str:
    """A value with the unit that ends `name`: quantity(12.34, "distance_km") is "12.3 km"."""
    text, unit = display(value, name), unit_symbol(name)
    return text + (unit if unit in ("°", "") else f" {unit}") if text else ""
