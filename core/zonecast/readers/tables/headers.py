"""Which key a column heading means, and in which unit."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from zonecast.base.errors import InputError
from zonecast.schema.columns import axis_of
from zonecast.schema.declaration import Key
from zonecast.schema.units import convertible, find_unit, split_unit, squash

_SYNONYMS = {
    spelling: word
    for word, spellings in {
        "lat": "latitude latitud latitudine breitengrad",
        "lon": "longitude long lng longitud longitudine langengrad",
        "freq": "frequency f frequenz frequence frecuencia frequenza",
        "tx": "transmitter transmit",
        "rx": "receiver receive",
        "azimuth": "az azim azi azimut",
        "elevation": "el elev",
        "bandwidth": "bw bandbreite",
        "diameter": "diam dia",
        "distance": "dist",
        "temp": "temperature",
        "sat": "satellite",
        "min": "minimum",
        "max": "maximum",
        "polarization": "polarisation pol",
    }.items()
    for spelling in spellings.split()
}
# Words that add nothing to a heading.
_FILLERS = {"antenna", "ant", "in", "of", "wgs84", "wgs", "84", "agl", "dms"}
_ABOVE_SEA = re.compile(r"(?i)(?<![a-z])(a\.?m?\.?s\.?l\.?|msl|above (mean )?sea level)(?![a-z])")
# Where words that are run together part: TxLat, LatitudeA, Latitude1, TXLATITUDE.
_JOINS = re.compile(
    r"(?<=[a-z])(?=[A-Z][a-z]{2}|[TR]x|[AB]\b)|(?<=[A-Za-z])(?=\d)|(?<=^[TRtr][Xx])"
)
_BRACKETS = re.compile(r"([^(\[]*)[(\[](.*)[)\]]\s*")


class Match(NamedTuple):
    key: Key
    unit: str | None  # as the heading gives it
    rank: int  # 0 for the key's own name, 1 for another spelling of it, 2 for an alias
    unknown_unit: str | None = None
    preference: int = 0  # an alias's place among the key's aliases


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    text = re.sub(r"(?i)e\.i\.r\.p\.?", "eirp", text)
    text = _JOINS.sub(" ", text)
    words = map(squash, re.findall(r"[°%]|[^\W_]+", text.replace("º", "°")))
    return tuple(word for word in words if word)


def _signatures(words: Sequence[str]) -> set[str]:
    """Forms under which two spellings of a name meet: any word order, or run together."""
    meant = [_SYNONYMS.get(word, word) for word in words if word not in _FILLERS]
    return {" ".join(sorted(meant)), "".join(meant), "".join(words)} - {""}


def _readings(heading: str) -> list[tuple[Sequence[str], str | None]]:
    """The ways to split a heading into a name and a unit."""
    words = _words(heading)
    readings: list[tuple[Sequence[str], str | None]] = [(words, None)]
    plain = [word for word in words if word not in _FILLERS]
    for start in range(max(1, len(plain) - 5), len(plain)):
        if unit := find_unit("".join(plain[start:])):
            readings.append((plain[:start], unit))
    return readings


def unit_in(heading: str, key: Key) -> str | None:
    """The unit that a heading states, if the key can take it."""
    wanted = "deg" if axis_of(key.name) else key.unit
    units = [unit for _, unit in _readings(heading) if unit]
    if bracketed := _BRACKETS.fullmatch(heading):  # "[ft above ground]"
        units += filter(None, map(find_unit, bracketed[2].split()[:1]))
    if wanted and units and bracketed and not any(convertible(unit, wanted) for unit in units):
        raise InputError(f'the unit of "{heading}" does not suit {key.name}.', "columns")
    return next((unit for unit in units if wanted and convertible(unit, wanted)), None)


class Headings:
    """Recognises the headings of a set of keys."""

    def __init__(self, keys: Sequence[Key], truncated: bool = False) -> None:
        self.exact = {squash(key.name): key for key in keys}
        if truncated:  # a shapefile keeps ten characters
            short = [key.name[:10] for key in keys]
            unique = (key for key in keys if short.count(key.name[:10]) == 1)
            self.exact = {squash(key.name[:10]): key for key in unique} | self.exact
        self.spelled: dict[str, list[tuple[Key, int]]] = {}
        for key in keys:
            for place, name in enumerate((split_unit(key.name)[0], *key.aliases)):
                for signature in _signatures(_words(name)):
                    self.spelled.setdefault(signature, []).append((key, place))

    def match(self, heading: str) -> Match | None:
        if len(heading) > 100:
            return None
        if key := self.exact.get(squash(heading)):
            return Match(key, key.unit, 0)
        matches = []
        for words, unit in _readings(heading):
            for key, place in self._named(words):
                wanted = "deg" if axis_of(key.name) else key.unit
                if unit is None or (wanted and convertible(unit, wanted)):
                    matches.append(Match(key, unit, 2 if place else 1, None, place))
        if matches:
            return min(matches, key=lambda match: (match.rank, match.unit != match.key.unit))
        if _ABOVE_SEA.search(heading):  # only the ground is measured from there
            ground = self.match(_ABOVE_SEA.sub("", heading))
            if ground and "ground" in ground.key.name:
                return ground
        if bracketed := _BRACKETS.fullmatch(heading):
            if (outer := self.match(bracketed[1])) and outer.unit:  # "height_m (m)"
                remark = "".join(word for word in _words(bracketed[2]) if word not in _FILLERS)
                agrees = not remark or find_unit(remark) == outer.unit
                return outer if agrees else outer._replace(unknown_unit=bracketed[2])
            for key, place in self._named(_words(bracketed[1])):
                rank = 2 if place else 1
                east_or_north = {"lat": "n", "lon": "e"}.get(axis_of(key.name) or "")
                if squash(bracketed[2]).removeprefix("deg") == east_or_north:
                    return Match(key, None, rank)
                if key.type in ("number", "integer"):
                    return Match(key, None, rank, bracketed[2])
        return None

    def _named(self, words: Sequence[str]) -> list[tuple[Key, int]]:
        signatures = sorted(_signatures(words))
        return [found for signature in signatures for found in self.spelled.get(signature, ())]
