"""Which key a column heading means, and in which unit."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from zonecast.readers.tables.coordinate_headings import OF_A_POSITION, Aspect, aspect_of
from zonecast.readers.tables.vocabulary import Words, meant, plain, spelt
from zonecast.schema.columns import axis_of
from zonecast.schema.declaration import Key
from zonecast.schema.units import convertible, find_density_unit, find_unit, split_unit, squash

BRACKETS = re.compile(r"([^(\[]*)[(\[](.*)[)\]]\s*")
DIPOLE_GAIN_DB = 2.15

NAMED, ALIAS, TRANSLATED = -1, 2, 3  # ranks; the key's own name is 0, and another spelling 1
_PRIMED = re.compile(r"""^[^'"]+['"′″]\W*$""")  # minutes or seconds
_SEVERAL = re.compile(r"[^(\[]*[)\]]\s*[,;|]")  # a line that is split by the wrong separator
_FILLERS = {"antenna", "dms"}
_RADIATED = {"power", "radiated", "effective", "equivalent", "isotropic", "isotropically"}


class Match(NamedTuple):
    key: Key
    unit: str | None  # as the heading gives it
    rank: int  # the lowest wins
    unknown_unit: str | None = None
    preference: int = 0  # an alias's place among the key's aliases
    erp: bool = False  # the column is relative to a dipole, and the key is an e.i.r.p.
    aspect: Aspect = Aspect()  # of a coordinate
    usual_unit: str | None = None  # as `columns` gives it


def is_numeric(key: Key) -> bool:
    """Whether a key takes a single number."""
    return key.type in ("number", "integer") and not key.many


def is_figures(cell: str) -> bool:
    """Whether a cell is plainly data, and so need not be tried as a heading."""
    return sum(map(str.isdigit, cell)) > sum(map(str.isalpha, cell))


def unit_of(key: Key) -> str | None:
    """The unit of a key. A coordinate is in degrees."""
    return "deg" if axis_of(key.name) else key.unit


def suits(unit: str | None, key: Key) -> bool:
    """Whether a unit can be converted to a key's own."""
    wanted = unit_of(key)
    return bool(unit and wanted and convertible(unit, wanted))


def _signatures(words: Sequence[str]) -> list[str]:
    """Forms under which two spellings of a name meet: any word order, or run together."""
    core = [word for word in words if word not in _FILLERS]
    return sorted({" ".join(sorted(core)), "".join(core), "".join(words)} - {""})


def readings(words: Words) -> list[tuple[Words, str | None]]:
    """The ways to split a heading into a name and a unit."""
    found: list[tuple[Words, str | None]] = [(words, None)]
    core = tuple(word for word in words if word not in _FILLERS)
    for start in range(max(1, len(core) - 5), len(core)):
        if unit := find_unit("".join(core[start:])):
            found.append((core[:start], unit))
    return found


def _as_eirp(words: Words) -> Words:
    """ "Power (dBW ERP)" is an e.i.r.p. in dBW, but for the dipole."""
    if "erp" not in words and "eirp" not in words:
        return words
    return ("eirp", *(word for word in words if word not in {*_RADIATED, "erp", "eirp"}))


class Headings:
    """Recognises the headings of a set of keys, and those that `columns` names.

    `secondary` maps each key that a row can do without to the key whose unit it may share. The
    caller judges the cells of such a key, with `Table.unreadable`.
    """

    def __init__(
        self,
        keys: Sequence[Key],
        truncated: bool = False,
        named: Iterable[str] = (),
        secondary: Mapping[str, str] | None = None,
    ) -> None:
        self.keys, self.secondary = keys, secondary or {}
        self.named = {squash(part) for h in named for part in (h, *h.split(" + "))} - {""}
        self.numbered = any(heading.isdecimal() for heading in self.named)
        self.named = {heading for heading in self.named if not heading.isdecimal()}
        self.exact = {squash(key.name): key for key in keys}
        if truncated:  # a shapefile keeps ten characters
            short = [key.name[:10] for key in keys]
            unique = (key for key in keys if short.count(key.name[:10]) == 1)
            self.exact = {squash(key.name[:10]): key for key in unique} | self.exact
        self.spelled: dict[str, list[tuple[Key, int]]] = {}
        for key in keys:
            for place, name in enumerate(
                (split_unit(key.name)[0], *key.aliases, *key.weak_aliases)
            ):
                english = meant(name, foreign=False)
                forms = {*_signatures(english), "".join(spelt(name))}
                forms.update(_signatures(_as_eirp(english)) if "eirp" in english else ())
                for signature in forms:
                    self.spelled.setdefault(signature, []).append((key, place))
        self.match = lru_cache(maxsize=4096)(self._match)

    def score(self, row: Sequence[str]) -> int:
        """How many of a row's cells are known headings."""
        cells = {cell for cell in row[:500] if len(cell) <= 100}
        return sum(squash(cell) in self.named or self._telling(cell) for cell in cells)

    def _telling(self, cell: str) -> bool:
        match = None if is_figures(cell) else self.match(cell)
        return match is not None and squash(cell) not in ("n", "e", "north", "east")

    def over_numbers(self, heading: str) -> bool:
        match = self.match(heading)
        if match is None or (squash(heading) in self.named and not _placing(match)):
            return False
        return is_numeric(match.key) and match.aspect.part not in ("hemisphere", "xy")

    def coordinate(self, words: Sequence[str]) -> tuple[Key, int] | None:
        """The latitude or longitude that these words name, and its rank."""
        bare = [word for word in words if word not in OF_A_POSITION]
        for name, rank in ((words, 1), (bare, TRANSLATED)):
            for key, place in self._named(name):
                if axis_of(key.name):
                    return key, rank + bool(place)
        return None

    def _match(self, heading: str) -> Match | None:
        if len(heading) > 100:
            return None
        heading = plain(heading)
        if (key := self.exact.get(squash(heading))) and not _PRIMED.search(heading):
            return Match(key, key.unit, 0)
        english = self._in_language(heading, foreign=False)
        if not english or english.unknown_unit:
            english = self._density(heading) or english
        if english and not english.unknown_unit:
            return english._replace(aspect=aspect_of(heading)) if _placing(english) else english
        if (aspect := aspect_of(heading)).axis and (found := self.coordinate(aspect.name)):
            foreign = meant(heading) != meant(heading, foreign=False)
            return Match(found[0], None, found[1] + 1 + TRANSLATED * foreign, aspect=aspect)
        if english and _placing(english) and not aspect_of(str(english.unknown_unit)).name:
            return english._replace(unknown_unit=None, aspect=aspect)  # "Orbital position (°W)"
        other = self._in_language(heading, foreign=True)
        if english and not (other and other.key is english.key and not other.unknown_unit):
            return english
        return other and other._replace(rank=other.rank + TRANSLATED * (english is None))

    def _density(self, heading: str) -> Match | None:
        """In a bandwidth of its own, as "EIRP (dBW/25 kHz)" is."""
        bracketed = BRACKETS.fullmatch(heading)
        if not (bracketed and (unit := find_density_unit(bracketed[2].strip()))):
            return None
        named = self._named(meant(bracketed[1]))
        found = {key.name: (key, place) for key, place in named if suits(unit, key)}
        if len(found) != 1:  # keys that differ only in bandwidth each mean just their own
            return None
        ((key, place),) = found.values()
        return Match(key, unit, ALIAS if place else 1)

    def _in_language(self, heading: str, foreign: bool) -> Match | None:
        words = meant(heading, foreign)
        words = tuple(dict.fromkeys(words)) if foreign else words  # it may be in two languages
        if match := self._whole(words) or (None if foreign else self._whole(spelt(heading))):
            return match
        if "asl" in words:  # only the ground is measured from there
            rest = tuple(word for word in words if word != "asl")
            ground = ("ground", *(w for w in rest if w not in ("height", "altitude", "elevation")))
            for name in (rest,) if "antenna" in words or "height" in words else (rest, ground):
                if (match := self._whole(name)) and "ground" in match.key.name:
                    return match
        bracketed = BRACKETS.fullmatch(heading)
        if not bracketed or _SEVERAL.match(bracketed[2]):
            return None
        remark = tuple(word for word in meant(bracketed[2]) if word not in _FILLERS)
        unit = find_unit("".join(remark))
        exact = self.exact.get(squash(bracketed[1]))
        outer = Match(exact, exact.unit, 0) if exact else self._in_language(bracketed[1], foreign)
        if outer is None or not (outer.unit or outer.key.type in ("number", "integer")):
            return None
        if outer.unit and (not remark or unit == outer.unit):  # "height_m (m)"
            return outer
        # Another quantity of the same name: Länge (km), Höhe (m ü. NN), Elevation (m).
        other = "asl" in remark or (unit and not suits(unit, outer.key))
        upward = outer.key.name in ("elevation_deg", "horizon_deg") and not outer.unit
        if other and (foreign or upward or outer.rank == TRANSLATED):
            return None
        return outer._replace(unknown_unit=bracketed[2])

    def _whole(self, words: Words) -> Match | None:
        matches = [
            Match(key, unit, _rank(key, place), None, place)
            for name, unit in (*readings(words), *readings(_as_eirp(words)))
            for key, place in self._named(name)
            if unit is None or suits(unit, key)
            if not (key.name == "link" and "antenna" in words)  # an antenna's name is its model
            if unit or key.name != "band_ghz"  # a bare "Band" is C or Ku
        ]
        best = min(matches, key=lambda m: (m.rank, m.unit != m.key.unit), default=None)
        if best and "erp" in words and "eirp" in best.key.name:
            return best._replace(erp=True, rank=TRANSLATED)
        return best

    def _named(self, words: Sequence[str]) -> list[tuple[Key, int]]:
        return [found for form in _signatures(words) for found in self.spelled.get(form, ())]


def _rank(key: Key, place: int) -> int:
    return TRANSLATED if place > len(key.aliases) else ALIAS if place else 1


def _placing(match: Match) -> bool:
    return bool(axis_of(match.key.name))
