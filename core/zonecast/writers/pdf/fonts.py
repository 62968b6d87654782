"""Fonts for ReportLab, which takes only TrueType outlines and has no fallback of its own."""

import hashlib
import io
import re
from functools import cache
from html import escape
from itertools import groupby

from fontTools import fontBuilder, ttLib  # type: ignore[import-untyped]
from fontTools.pens import cu2quPen, recordingPen, ttGlyphPen  # type: ignore[import-untyped]
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from zonecast.writers.fonts import fallback_fonts, own_font_file

REGULAR, BOLD = "Zonecast", "Zonecast-Bold"
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff]")
_CURVE_ERROR = 1.0  # in the font's units


class Fonts:
    """Fonts that hold every letter of a text, embedded so that any reader can show them."""

    def __init__(self, text: str) -> None:
        _register_own()
        self._font_of: dict[str, str] = {}
        for path, letters in fallback_fonts(text).items():
            self._font_of |= dict.fromkeys(letters, _register_part(path, letters))

    def plain(self, text: str) -> bool:
        """Whether our own font can show a text as it stands."""
        return self._font_of.keys().isdisjoint(text) and not _RIGHT_TO_LEFT.search(text)

    def markup(self, text: str) -> str:
        """A text for a Paragraph, in which none of it counts as a tag."""
        runs = groupby(_as_displayed(text), self._font_of.get)
        escaped = ((font, escape("".join(letters), quote=False)) for font, letters in runs)
        return "".join(
            f'<font name="{font}">{run}</font>' if font else run for font, run in escaped
        )


def _as_displayed(text: str) -> str:
    """Arabic letters joined, and Arabic and Hebrew in the order in which they are drawn."""
    if not _RIGHT_TO_LEFT.search(text):
        return text
    from arabic_reshaper import reshape  # type: ignore[import-untyped]
    from bidi import get_display  # type: ignore[import-untyped]

    return str(get_display(reshape(text), base_dir="L"))


@cache
def _register_own() -> None:
    for name in (REGULAR, BOLD):
        pdfmetrics.registerFont(TTFont(name, own_font_file(bold=name == BOLD)))


@cache
def _register_part(path: str, letters: str) -> str:
    """Some letters of any font as a TrueType font. Most CJK fonts have PostScript outlines."""
    with ttLib.TTFont(path, fontNumber=0, lazy=True) as source:
        shapes, names = source.getGlyphSet(), source.getBestCmap()
        family = re.sub(r"[^\w-]", "", source["name"].getDebugName(6) or "Font", flags=re.ASCII)
        held = {ord(letter): names[ord(letter)] for letter in letters if ord(letter) in names}
        order, glyphs = [*dict.fromkeys([source.getGlyphName(0), *held.values()])], {}
        for glyph in order:
            outline, pen = recordingPen.DecomposingRecordingPen(shapes), ttGlyphPen.TTGlyphPen(None)
            shapes[glyph].draw(outline)
            outline.replay(cu2quPen.Cu2QuPen(pen, _CURVE_ERROR))
            glyphs[glyph] = pen.glyph()
        part = fontBuilder.FontBuilder(source["head"].unitsPerEm, isTTF=True)
        part.setupGlyphOrder(order)
        part.setupCharacterMap(held)
        part.setupGlyf(glyphs)
        part.setupHorizontalMetrics({glyph: source["hmtx"][glyph] for glyph in order})
        part.setupHorizontalHeader(ascent=source["hhea"].ascent, descent=source["hhea"].descent)
    # ReportLab keeps one font for each name, for as long as the process lives.
    name = f"{family}-{hashlib.sha256((path + letters).encode()).hexdigest()[:8]}"
    part.setupNameTable({"familyName": name, "styleName": "Regular", "psName": name})
    part.setupPost(keepGlyphNames=False)
    part.save(file := io.BytesIO())
    pdfmetrics.registerFont(TTFont(name, io.BytesIO(file.getvalue())))
    return name
