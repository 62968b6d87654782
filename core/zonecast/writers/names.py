"""Users' text made safe for file names, spreadsheets and XML."""

import re
import unicodedata
from collections.abc import Callable

import pandas as pd

_FORMULA = r"^(?=[=+\-@\t\r])(?![+-]?\d+(?:\.\d+)?$)"
_RESERVED = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)[0-9¹²³]")  # devices, on Windows
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def distinct(
    clean: Callable[[str], str] = str, taken: tuple[str, ...] = ()
) -> Callable[[str], str]:
    """A function that cleans each name and numbers it if it repeats, whatever its case."""
    used = set(taken)

    def name(wanted: str) -> str:
        base = chosen = clean(wanted)
        number = 1
        while chosen.casefold() in used:
            number += 1
            chosen = f"{base}_{number}"
        used.add(chosen.casefold())
        return chosen

    return name


def file_stem(name: str) -> str:
    """A name made safe for a file."""
    stem = re.sub(r"[^\w-]+", "_", unicodedata.normalize("NFC", name)).strip("_-")
    stem += "_" * bool(_RESERVED.fullmatch(stem))
    return stem.encode()[:120].decode(errors="ignore") or "study"


def xml_text(text: str) -> str:
    """Text without the characters that XML forbids."""
    return _NOT_XML.sub("\ufffd", text)


def for_spreadsheets(table: pd.DataFrame) -> pd.DataFrame:
    """An apostrophe before any text that a spreadsheet would run as a formula."""
    formula = re.compile(_FORMULA)

    def guard(value: object) -> object:
        return f"'{value}" if isinstance(value, str) and formula.match(value) else value

    safe = table.copy()
    for column in table.select_dtypes(exclude=["number", "bool"]):
        if changed := {v: guard(v) for v in table[column].dropna().unique() if guard(v) != v}:
            safe[column] = table[column].replace(changed)
    return safe.rename(columns=guard)
