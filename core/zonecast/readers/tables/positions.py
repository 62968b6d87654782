"""The columns that give each latitude and longitude: degrees, minutes, seconds and hemisphere."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from zonecast.base.errors import InputError
from zonecast.readers.tables.cells import Cells, as_text
from zonecast.readers.tables.column_sources import IGNORE, ColumnSource, partner
from zonecast.readers.tables.coordinate_headings import SURELY_HEMISPHERE, aspect_of
from zonecast.readers.tables.headers import ALIAS, NAMED, Headings, Match, is_numeric
from zonecast.readers.tables.vocabulary import meant, mentions
from zonecast.schema.columns import axis_of
from zonecast.schema.coordinates import side_letters

_SAMPLE = 200  # cells, from which a column's nature is judged
_LETTERS = {"lat": {"N", "S"}, "lon": {"E", "W", "O"}}
_YES = {"yes", "y", "true", "x", "1"}
_WHOLE = re.compile(r"[^\d.,]*\d{1,3}(?:[.,]0*)?[^\d.,]*")
_LABELS = {"name", "site", "station", "link", "id"}
_NO_HEMISPHERE = {
    "region", "sector", "area", "district", "division", "province", "state", "office", "coast",
    "status", "class", "category", "aspect", "wind", "beam", "face", "territory",
    "band", "banda", "bande", "type", "tipo", "size", "priority", "grade", "licensed", "active",
    "activo", "activa", "ativo", "ativa", "attivo", "estado", "provincia", "regiao",
}  # fmt: skip
_SIXTIETHS = re.compile(r"[-−]?[0-5]?\d(?:[.,]\d*)?\D{0,3}")


def is_coordinate(match: Match | None) -> bool:
    """Whether a heading's key is a latitude or a longitude."""
    return bool(match and axis_of(match.key.name) and is_numeric(match.key))


def sides_in(cell: str) -> str:
    """The letters of a cell that holds nothing but a hemisphere, or a quadrant."""
    letters = side_letters(cell).strip("°(). ").replace(" ", "").replace("/", "")
    return letters if re.fullmatch(r"[NS]?[EWO]?", letters) else ""


class Positions:
    """Finds them. `free` are the columns that may be claimed, whatever else they resemble."""

    def __init__(
        self,
        cells: Cells,
        known: Headings,
        found: Mapping[int, ColumnSource],
        free: Collection[int],
        label: str,
    ) -> None:
        self.cells, self.known, self.label = cells, known, label
        self.found = {place: feed for place, feed in found.items() if is_coordinate(feed.match)}
        self.free = set(free) | set(self.found)
        self.heads: list[ColumnSource] = []

    def feeds(self) -> dict[str, ColumnSource]:
        self._clear_labels()
        self.heads = [feed for feed in self.found.values() if self._is_head(feed)]
        self.free -= {place for head in self.heads for place in head.places()}
        self._attach_parts()
        self.free -= {p for p in self.free - self.found.keys() if self._unrelated(p)}
        self._attach_sides()
        by_key = defaultdict(list)
        for head in self.heads:
            by_key[head.match.key.name].append(head)
        return {name: _chosen(heads) for name, heads in by_key.items()}

    def _clear_labels(self) -> None:
        """In "Latitude S1" beside "Longitude S1", S is a site, as no hemisphere suits both."""
        if any(feed.match.aspect.part == "minute" for feed in self.found.values()):
            return
        sided = {(f.match.key.name, f.match.aspect.side) for f in self.found.values()}
        for feed in self.found.values():
            if (partner(feed.match.key.name), feed.match.aspect.side) in sided:
                feed.match = feed.match._replace(aspect=feed.match.aspect._replace(side=""))

    def _is_head(self, feed: ColumnSource) -> bool:
        aspect, axis = feed.match.aspect, axis_of(feed.match.key.name) or ""
        if aspect.part == "hemisphere":  # "Longitude (E/W)" may stand over 4°22'W
            signs = set(self.cells.filled(feed.place, _SAMPLE)) <= {"1", "-1", "+1"}
            lettered = _is_hemisphere(meant(self.cells.headings[feed.place]))
            return lettered and feed.match.rank != NAMED and self._numeric(feed.place) and not signs
        if aspect.part or (aspect.side and aspect.side not in _LETTERS[axis]):
            return False
        if feed.match.rank == NAMED:
            return True
        lettered = bool(aspect.side) and not self._numeric(feed.place)
        # "Lat S" is the seconds, where there are degrees and minutes besides.
        parts = {self._part(p) for p, f in self.found.items() if f.match.key is feed.match.key}
        return not (lettered or (self._part(feed.place) == "second" and {"", "minute"} <= parts))

    def _unrelated(self, place: int) -> bool:
        """Whether the heading accounts for letters such as S and W: a band, a region, a yes."""
        words = meant(self.cells.headings[place])
        placing = mentions(words, ("lat", "lon", *SURELY_HEMISPHERE))
        labelled = set(words) <= _LABELS  # but "Site A E/W" is a hemisphere
        return bool(words) and (labelled or mentions(words, _NO_HEMISPHERE)) and not placing

    def _numeric(self, place: int) -> bool:
        return any(re.search(r"\d", cell) for cell in self.cells.filled(place, 20))

    def _all(self, pattern: re.Pattern[str], place: int) -> bool:
        cells = self.cells.filled(place, _SAMPLE)
        return bool(cells) and all(map(pattern.fullmatch, cells))

    def _part(self, place: int) -> str:
        feed = self.found.get(place)
        aspect = feed.match.aspect if feed else aspect_of(self.cells.headings[place])
        words = meant(self.cells.headings[place])
        lone_s = aspect.side == "S" and not mentions(words, ("south", "deg"))
        return "second" if lone_s and self._numeric(place) else aspect.part

    def _names(self, place: int, head: ColumnSource) -> bool:
        """Whether a column's heading says that it belongs to this coordinate."""
        if feed := self.found.get(place):
            return feed.match.key is head.match.key
        heading, axis = self.cells.headings[place], axis_of(head.match.key.name) or ""
        name, part = aspect_of(heading).name, self._part(place)
        if not (name and part):
            return False
        if name == aspect_of(self.cells.headings[head.place]).name:
            return True
        # "Site A E/W" and "Tx min" do. "Antenna direction" and "Tower (m)" do not.
        words, ended = meant(heading), self.known.coordinate((*name, axis))
        spelt_out = _is_hemisphere(words) or (part != "hemisphere" and "m" not in words)
        placed = part == "hemisphere" or _adjoins(head, place)
        return bool(spelt_out and placed and ended and ended[0] is head.match.key)

    def _bare(self, place: int) -> bool:
        return not aspect_of(self.cells.headings[place]).name

    def _attach_parts(self) -> None:
        """Only whole degrees have minutes. Beside decimal degrees, minutes are a repetition."""
        split = [
            head
            for head in self.heads
            if not head.parts and any(map(_WHOLE.fullmatch, self.cells.filled(head.place, _SAMPLE)))
        ]
        # Of two forms of a coordinate, that which is whole in every row comes first.
        split.sort(key=lambda head: (not self._all(_WHOLE, head.place), -head.place))
        unsure = []
        for head in split:
            for part in ("minute", "second"):
                place, sure = self._next_part(head, part)
                if place is None:
                    break
                head.parts.append(place)
                self.free.discard(place)
                unsure += [] if sure else [(head, place)]
        for head, place in unsure:
            name = partner(head.match.key.name)
            others = [other for other in self.heads if other.match.key.name == name]
            if others and not any(other.parts for other in others) and place == head.parts[0]:
                if self._all(_WHOLE, others[0].place) and self._part(place):
                    raise self._caveat(place, "minutes", head)
                self.free.update(head.parts)
                head.parts = []
        self._refuse_strange_parts([head for head in split if not head.parts])

    def _next_part(self, head: ColumnSource, part: str) -> tuple[int | None, bool]:
        """The column, and whether its heading leaves no doubt."""
        last = (head.parts or [head.place])[-1]
        headings = self.cells.headings
        for place in sorted(self.free, key=lambda place: (place < last, abs(place - last))):
            if self._part(place) == part and self._names(place, head):
                twin = sorted("max" if word == "min" else word for word in meant(headings[place]))
                if "max" not in twin or twin not in (sorted(meant(own)) for own in headings):
                    return place, "m" not in meant(headings[place])
        place = last + 1
        if place in self.free and self._bare(place) and self._numeric(place):
            blank = not headings[place] and self._all(_SIXTIETHS, place)
            if blank or self._part(place) == part:
                return place, False
        return None, False

    def _refuse_strange_parts(self, heads: list[ColumnSource]) -> None:
        """Whole degrees that are each followed by numbers under 60 are surely not the whole."""
        followed = {
            head.match.key.name: head
            for head in heads
            if head.place + 1 in self.free
            and not self.known.match(self.cells.headings[head.place + 1])
            and self._all(_WHOLE, head.place)
            and self._all(_SIXTIETHS, head.place + 1)
        }
        for name, head in followed.items():
            if partner(name) in followed:
                raise self._caveat(head.place + 1, "minutes", head)
        for head in heads:  # seconds, or minutes, that no rule above could place
            for place in self.free & self.found.keys():
                stray = self._part(place) == "second" and self._names(place, head)
                if stray and self._all(_WHOLE, head.place):
                    raise self._caveat(place, "seconds", head)

    def _caveat(self, place: int, what: str, head: ColumnSource, rival: str = "") -> InputError:
        name, own = head.match.key.name, self.cells.headings[place] or str(place + 1)
        return InputError(
            f"{self.cells.name(place)} may hold the {what} of {self.cells.name(head.place)}"
            f"{rival}. If so, list all its columns in columns, as in "
            f'"{name}={head.place + 1} + {place + 1}". ' + IGNORE.format(own),
            name,
            self.label,
            code="ambiguous_column",
        )

    def _attach_sides(self) -> None:
        weak: dict[str, list[tuple[ColumnSource, int]]] = defaultdict(list)
        for axis in ("lat", "lon"):
            heads = [h for h in self.heads if axis_of(h.match.key.name) == axis and h.side is None]
            columns = [place for place in sorted(self.free) if self._holds_sides(place, axis)]
            for head in heads:
                named = [
                    place
                    for place in sorted(self.free)
                    if self._names(place, head) and (place in columns or self._says_side(place))
                ]
                head.side = min(named, key=lambda p: abs(p - head.place), default=None)
            columns = [place for place in columns if place not in (h.side for h in heads)]
            for head, place in _shared_out([h for h in heads if h.side is None], columns):
                words = meant(self.cells.headings[place])
                # After a number that is not read, it may well be that number's.
                astray = axis == "lon" and place - 1 in self.free and self._numeric(place - 1)
                sure = self._bare(place) and (_is_hemisphere(words) or not words)
                if sure and (_adjoins(head, place) or (words and not astray)):
                    head.side = place
                elif sure and self._would_change(head, place):
                    rival = f", or of {self.cells.name(place - 1)}" * bool(astray)
                    raise self._caveat(place, "hemisphere", head, rival)
                elif not sure:
                    weak[axis].append((head, place))
        self._settle_weak(weak)
        self._refuse_unknown_sides()
        self._refuse_flags()

    def _refuse_flags(self) -> None:
        """As a column "West" of yes and no."""
        for place in sorted(self.free):
            aspect = aspect_of(self.cells.headings[place])
            words = set(meant(self.cells.headings[place]))
            if aspect.side in ("S", "W") and (aspect.axis or words & {"south", "west"}):
                flags = {text.lower() for text in self.cells.filled(place, _SAMPLE)}
                for head in self.heads:
                    ours = aspect.side in _LETTERS[axis_of(head.match.key.name) or ""]
                    ours &= head.side is None and (self._bare(place) or self._names(place, head))
                    if ours and flags & _YES and not self._signed(head):
                        raise InputError(
                            f"{self.cells.name(place)} seems to give its sign. Write N, S, E or W "
                            f"there. {IGNORE.format(self.cells.headings[place])}",
                            head.match.key.name,
                            self.label,
                            code="ambiguous_column",
                        )

    def _settle_weak(self, weak: Mapping[str, list[tuple[ColumnSource, int]]]) -> None:
        """A bare "Dir" beside each coordinate is its hemisphere. Other letters raise a question."""
        pairs = [pair for own in weak.values() for pair in own]
        headed = [
            (head, place)
            for head, place in pairs
            if _adjoins(head, place)
            and self._part(place) == "hemisphere"
            and all(map(str.isdecimal, aspect_of(self.cells.headings[place]).name))
        ]
        sided = {head.match.key.name for head in self.heads if head.side is not None}
        sided |= {head.match.key.name for head, _ in headed}
        for head, place in pairs:
            if (head, place) in headed and partner(head.match.key.name) in sided:
                head.side = place
                continue
            likely = _adjoins(head, place) or len(weak) == 2 or self._bare(place)
            if likely and self._would_change(head, place):
                raise self._caveat(place, "hemisphere", head)

    def _refuse_unknown_sides(self) -> None:
        """A word of another language, where the other coordinate has its hemisphere or its like."""
        heads = {head.match.key.name: head for head in self.heads if not head.grid}
        after = {name: self._word_after(head) for name, head in heads.items()}
        for name, place in after.items():
            other, twin = heads.get(partner(name)), after.get(partner(name))
            if place is None or other is None or self._signed(heads[name]):
                continue
            if twin is not None or other.side == other.place + len(other.parts) + 1:
                raise self._caveat(place, "hemisphere", heads[name])

    def _word_after(self, head: ColumnSource) -> int | None:
        """The next column, if it is not understood and holds one or two short words."""
        place = max([head.place, *head.parts]) + 1
        taken = {other.side for other in self.heads}
        if head.side is not None or head.match.aspect.side or place not in self.free - taken:
            return None
        words = {cell.lower() for cell in self.cells.filled(place, _SAMPLE)}
        short = 0 < len(words) < 3 and all(re.fullmatch(r"[^\W\d]{1,9}\.?", w) for w in words)
        harmless = all(sides_in(word) in ("N", "E") for word in words)  # they change no sign
        known = self.known.match(self.cells.headings[place])
        return place if short and not (harmless or known) else None

    def _signed(self, head: ColumnSource) -> bool:
        return any(re.search(r"^[-−]|[NSEW]", cell) for cell in self.cells.filled(head.place))

    def _would_change(self, head: ColumnSource, place: int) -> bool:
        turning = any(sides_in(cell) not in "NE" for cell in self.cells.filled(place))
        return turning and not self._signed(head)

    def _says_side(self, place: int) -> bool:
        """Its cells may then be signs, or mistakes, which are faults of their rows."""
        if place not in self.found or self._part(place) != "hemisphere":
            return False
        texts = {text.strip() for text in as_text(self.cells.columns[place])} - {""}
        words = meant(self.cells.headings[place])
        sure = _is_hemisphere(words) or "sign" in words or texts <= {"+", "-", "−"}
        return bool(texts) and (sure or any(map(sides_in, texts)))

    def _holds_sides(self, place: int, axis: str) -> bool:
        if not (first := self.cells.filled(place, 3)) or not any(map(sides_in, first)):
            return False
        letters = [sides_in(cell) for cell in self.cells.filled(place)]
        words = meant(self.cells.headings[place])
        if _is_hemisphere(words) or "quadrant" in words:
            return any(_LETTERS[axis].intersection(own) for own in letters)
        return all(own in _LETTERS[axis] for own in letters)


def _is_hemisphere(words: Collection[str]) -> bool:
    pairs = ({"n", "s"}, {"e", "w"}, {"e", "o"}, {"o", "w"}, {"north", "south"}, {"east", "west"})
    return mentions(list(words), SURELY_HEMISPHERE) or any(pair <= set(words) for pair in pairs)


def _adjoins(head: ColumnSource, place: int) -> bool:
    return place in (head.place - 1, max([head.place, *head.parts]) + 1)


def _shared_out(heads: list[ColumnSource], columns: list[int]) -> list[tuple[ColumnSource, int]]:
    """Hemispheres with no name. One may serve both ends of a link, but not a satellite as well."""
    heads = sorted(heads, key=lambda head: head.place)
    if len(heads) == len(columns):
        return list(zip(heads, columns, strict=True))

    def remoteness(head: ColumnSource, place: int) -> tuple[bool, bool, int]:
        return not _adjoins(head, place), place < head.place, abs(place - head.place)

    def aloft(head: ColumnSource) -> bool:
        return head.match.key.name.startswith("sat_")

    pairs = []
    for head in heads:
        own = [
            p for p in columns if aloft(min(heads, key=lambda h: remoteness(h, p))) == aloft(head)
        ]
        pairs += [(head, min(own, key=lambda place: remoteness(head, place)))] if own else []
    return pairs


def _chosen(heads: list[ColumnSource]) -> ColumnSource:
    """An alias yields to the key's name. Equals must agree, and decimal degrees come first."""

    def rank(head: ColumnSource) -> int:
        return head.match.rank if head.match.rank == NAMED or head.match.rank >= ALIAS else 0

    best = min(map(rank, heads))
    equals = sorted((h for h in heads if rank(h) == best), key=lambda h: (bool(h.parts), h.place))
    return replace(equals[0], rivals=equals[1:])
