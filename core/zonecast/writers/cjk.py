"""The font of the `cjk` extra, whose licence lets a page carry the letters that it needs."""

import base64
import io
import re
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

_CJK = re.compile("[\u1100-\u11ff\u2e80-\ud7ff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff]")


def extra_fonts() -> list[str]:
    """The font files of the cjk extra, if it is installed."""
    package = find_spec("noto_cjk_sans_otc")
    folders = (package and package.submodule_search_locations) or ()
    return [str(path) for folder in folders for path in sorted(Path(folder).glob("*.ttc"))]


def web_font(text: str) -> str:
    """CSS for the family "Zonecast CJK"; nothing if the text needs none or the extra is absent."""
    letters = "".join(sorted(set(_CJK.findall(text))))
    if not letters or not (fonts := extra_fonts()):
        return ""
    source = f"url(data:font/otf;base64,{_subset(fonts[0], letters)})"
    return (
        f'@font-face {{ font-family: "Zonecast CJK"; src: {source}; unicode-range: U+1100-3FFFF; }}'
    )


@lru_cache(4)
def _subset(path: str, letters: str) -> str:
    from fontTools import subset  # type: ignore[import-untyped]

    options = subset.Options(font_number=0, layout_features=[])
    with subset.load_font(path, options) as font:
        cutter, file = subset.Subsetter(options), io.BytesIO()
        cutter.populate(text=letters)
        cutter.subset(font)
        font.save(file)
    return base64.b64encode(file.getvalue()).decode()
