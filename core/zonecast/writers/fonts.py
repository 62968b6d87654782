"""The look of every figure, with fonts that hold the characters of its names."""

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager
from matplotlib.font_manager import fontManager
from matplotlib.ft2font import FT2Font

from zonecast.base.errors import install_command
from zonecast.base.notices import inform, warn
from zonecast.base.settings import borrowing, ignoring_warnings
from zonecast.schema.colors import BLACK, GREY
from zonecast.writers.cjk import extra_fonts

DIM = "#55606e"

_OWN = "DejaVu Sans"  # comes with matplotlib
_MEASURED_PT = 100
_LOOK = {
    "font.size": 9,
    "text.parse_math": False,
    "text.usetex": False,
    "text.color": BLACK,
    "svg.hashsalt": "zonecast",
    "savefig.bbox": "standard",
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "hatch.linewidth": 0.3,
    "grid.color": "#dde1e6",
    "legend.frameon": False,
}
# Parts of the file names of the sans-serif CJK fonts of Linux, Windows and macOS.
_LIKELY = (
    "notosanscjk", "sourcehansans", "msyh.", "yugothr", "malgun.", "pingfang", "hiragino",
    "applesdgothic", "wqy", "droidsansfallback", "arial unicode",
)  # fmt: skip


@contextmanager
def house_style(texts: Iterable[object]) -> Iterator[None]:
    """Use Zonecast's fonts and styles inside the block.

    For a figure that will show these texts. Warns of characters that no font has.
    """
    with borrowing:  # a FreeType font serves one thread at a time
        families = [_OWN, *map(_family, fallback_fonts("".join(map(str, texts))))]
    plain = len(families) == 1
    look: Any = _LOOK | {
        "font.family": "sans-serif" if plain else families,
        "font.sans-serif": [_OWN],
        # A reader's machine may lack the other fonts, so their letters go as shapes.
        "svg.fonttype": "none" if plain else "path",
        "pdf.fonttype": 42 if plain else 3,
    }
    missing_glyphs = "Glyph .* missing|Matplotlib currently does not support"
    with borrowing, mpl.rc_context(look), ignoring_warnings(missing_glyphs):
        yield


def fallback_fonts(text: str) -> dict[str, str]:
    """The font files of the system or the `cjk` extra that fill our gaps, with their letters."""
    missing, fonts = _lacking(text), {}
    for path in (
        chain(_system_fonts(likely=True), extra_fonts(), _system_fonts()) if missing else ()
    ):
        if held := missing & _characters(path):
            fonts[path] = "".join(map(chr, sorted(held)))
            missing -= held
            if not missing:
                break
    if missing:
        shown = "".join(chr(code) for code in sorted(missing)[:12])
        warn(
            "note",
            "missing_font",
            f"No font on this machine has {shown}, so figures and sheets show boxes for them.",
        )
        inform("advice", f"For Chinese, Japanese and Korean: {install_command('zonecast[cjk]')}")
    return fonts


def legible(text: str) -> bool:
    """Whether Zonecast's own font has every character of a text."""
    return not _lacking(text)


def width_pt(text: str, size: float, weight: str = "normal") -> float:
    """The width of a text in points."""
    return size * sum(_advance(letter, weight == "bold") for letter in text)


@cache
def _advance(letter: str, bold: bool) -> float:
    """At a size of 1. A letter of another font is taken as a full square, as CJK ones are."""
    font = _own_font(bold)
    if not font.get_char_index(ord(letter)):
        return 1.0
    with borrowing:
        return font.load_char(ord(letter)).linearHoriAdvance / 2**16 / _MEASURED_PT


def own_font_file(bold: bool) -> str:
    """The path of the font that every page is set in."""
    return str(Path(mpl.get_data_path(), f"fonts/ttf/DejaVuSans{'-Bold' * bold}.ttf"))


@cache
def _own_font(bold: bool) -> FT2Font:
    font = FT2Font(own_font_file(bold))
    font.set_size(_MEASURED_PT, 72)
    return font


def _lacking(text: str) -> set[int]:
    drawn = {ord(letter) for letter in set(text) if unicodedata.category(letter)[0] not in "CZ"}
    return {code for code in drawn if not _own_font(False).get_char_index(code)}


def _system_fonts(likely: bool = False) -> Iterator[str]:
    # Not matplotlib's list, which misses any font installed since it was cached.
    for path in _installed():
        name = Path(path).name.lower()
        if likely == any(part in name for part in _LIKELY) and "lastresort" not in name:
            yield path


@cache
def _installed() -> list[str]:
    """Regular weights first."""
    return sorted(font_manager.findSystemFonts(), key=lambda path: ("Regular" not in path, path))


@cache
def _characters(path: str) -> frozenset[int]:
    with suppress(OSError, RuntimeError):  # a file that FreeType cannot read
        font = FT2Font(path)
        if font.scalable and "emoji" not in font.family_name.lower():
            return frozenset(font.get_charmap())
    return frozenset()


@cache
def _family(path: str) -> str:
    """Registers the font under a name of ours, for every weight, and gives that name."""
    name = f"Zonecast {Path(path).stem}"
    for weight in (400, 700):
        entry = font_manager.FontEntry(fname=path, name=name, weight=weight, size="scalable")
        fontManager.ttflist.append(entry)
    return name
