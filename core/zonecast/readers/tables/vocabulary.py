"""The words of headings and cells, in English."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from zonecast.schema.units import find_density_unit, find_unit, squash

Words = tuple[str, ...]

BLANKS = {"", "-", "–", "—", "n/a", "na", "null", "none"}

_FILE = Path(__file__).parents[2] / "data" / "headings.toml"
# Where words that are run together part: TxLat, LatitudeA, Latitude1, TXLATITUDE.
_JOINS = re.compile(
    r"(?<=[a-z])(?=[A-Z][a-z]{2}|[TR]x|[AB]\b|NS\b|EW\b)|(?<=[A-Za-zА-я])(?=\d)|(?<=^[TRtr][Xx])"
    r"|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})"
)
_HAN = "\u3400-\u9fff"
_WORD = re.compile(rf"[°%]|[{_HAN}]+|[^\W_{_HAN}]+")
_SIMPLE = re.compile(r"(?![tr]x\S)(?:[a-z]+|\d+)(?: (?:[a-z]+|\d+))*")  # as most aliases are
_LONGEST_PHRASE = 5
_SHORTEST_PIECE = 4  # of a German compound


class _Entry(NamedTuple):
    meaning: Words
    languages: set[str]


def plain(text: str) -> str:
    """The text with full-width brackets and look-alike marks made ordinary."""
    marks = text.replace("º", "°").replace("″", '"').replace("【", "(").replace("】", ")")
    # Split into words, "4.0 kHz" would become 40 kHz.
    return re.sub(r"(?i)(?<=\d)[.,]0+(?= ?[kmg]?hz)", "", normalize("NFKC", marks))


@lru_cache(maxsize=8192)
def spelt(text: str) -> Words:
    """The words as they stand, in lower case and without accents."""
    if _SIMPLE.fullmatch(text):
        return tuple(text.split())
    return tuple(filter(None, map(squash, _WORD.findall(_JOINS.sub(" ", plain(text))))))


@cache
def _entries() -> dict[Words, _Entry]:
    entries: dict[Words, _Entry] = {}
    for language, meanings in tomllib.loads(_FILE.read_text("utf-8")).items():
        for meaning, spellings in meanings.items():
            for spelling in spellings.split(", "):
                phrase = (f"{squash(spelling)}*",) if spelling[-1] == "*" else spelt(spelling)
                entry = entries.setdefault(phrase, _Entry(tuple(meaning.split()), set()))
                entry.languages.add(language)
    return entries


@cache
def _first_words() -> set[str]:
    return {phrase[0] for phrase in _entries() if phrase[1:]}


def _pieces(word: str) -> list[_Entry] | None:
    """A word as one known stem, or as several known words run together."""
    entries, han = _entries(), word >= _HAN[0]
    for end in range(len(word), 0 if han else _SHORTEST_PIECE - 2, -1):
        if stem := entries.get((f"{word[:end]}*",)):
            return [stem]
        first = entries.get((word[:end],))
        if first and end == len(word):
            return [first]
        compounds = first and (han or (end >= _SHORTEST_PIECE and "de" in first.languages))
        if first and compounds and (rest := _pieces(word[end:])):
            return [first, *rest]
    return [_Entry(("name",), {"de"})] if word == "name" else None


@lru_cache(maxsize=8192)
def _translated(text: str, foreign: bool) -> tuple[_Entry, ...]:
    words, entries, found = spelt(text[:200]), _entries(), []
    while words:
        longest = min(len(words), _LONGEST_PHRASE) if words[0] in _first_words() else 1
        for length in range(longest, 0, -1):
            if (entry := entries.get(words[:length])) and (foreign or "en" in entry.languages):
                found.append(entry)
                break
        else:
            pieces = _pieces(words[0]) if foreign and words[0] != "name" else None
            found += pieces or [_Entry(words[:1], set())]
        words = words[length:]
    return tuple(found)


def meant(text: str, foreign: bool = True) -> Words:
    """Each word in its usual English form, without those that add nothing."""
    return tuple(word for entry in _translated(text, foreign) for word in entry.meaning)


def languages(texts: Iterable[str]) -> Counter[str]:
    """How many words surely belong to each language but English."""
    entries = (entry for text in texts for entry in _translated(text, True))
    sure = (entry for entry in entries if len(entry.languages) == 1 and entry.meaning)
    return Counter(name for entry in sure for name in entry.languages - {"en"})


def unit_named(text: str) -> str | None:
    """The unit that the text is, in any of the languages."""
    return find_unit(text) or find_density_unit(text.strip()) or find_unit("".join(meant(text)))


def mentions(words: Sequence[str], among: Iterable[str]) -> bool:
    """Whether any of the words is among these."""
    return not set(words).isdisjoint(among)
