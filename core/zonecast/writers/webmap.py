"""The web map: one folium page that needs no network."""

import html
import json
import re
from functools import cache
from importlib.resources import files
from typing import Any

import folium
from branca.element import Element

from zonecast.schema.result import Result
from zonecast.writers.cjk import web_font
from zonecast.writers.images import data_url
from zonecast.writers.webdata import map_data

_SCRIPTS = ("projection.js", "layers.js", "labels.js", "find.js", "panels.js", "map.js")


class _Verbatim(Element):
    """Text that branca must not take for a template."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def render(self, **kwargs: Any) -> str:
        return self.text


class _Overlay(folium.MacroElement):
    def __init__(self, title: str, data: dict[str, Any]) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.title, self.data = title, data

    def render(self, **kwargs: Any) -> Any:
        page: Any = self.get_root()
        parent: Any = self._parent
        head = f'<title>{html.escape(self.title)}</title><link rel="icon" href="data:,">{_head()}'
        said = [self.data[part] for part in ("title", "findings", "warnings", "legend", "layers")]
        if font := web_font(json.dumps([said, self.data["base"]["names"]], ensure_ascii=False)):
            head += f"<style>{font}</style>"
        page.header.add_child(_Verbatim(head), name="zonecast", index=1)
        # With "<" escaped, no text in the data can end the script.
        data = json.dumps(self.data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
        call = f"window.zonecast = drawZonecast({parent.get_name()}, {data});"
        page.script.add_child(_Verbatim(call), name=self.get_name())


def web_map(result: Result) -> folium.Map:
    """A result as a folium.Map with its coasts, borders, towns and scripts embedded."""
    page = folium.Map(
        tiles=None, prefer_canvas=True, zoom_control=False, font_size="13px", zoom_snap=0.25
    )
    page.default_js, page.default_css, page.glyphicons_css = [], [], ""
    page.add_child(_Overlay(result.title or "Zonecast", map_data(result)))
    return page


@cache
def _head() -> str:
    leaflet = files("js_lib_leaflet") / "static" / "js_lib_leaflet"
    own = files("zonecast.writers") / "assets"
    css = re.sub(
        r"url\(images/([\w.-]+)\)",
        lambda match: f"url({data_url((leaflet / 'images' / match[1]).read_bytes())})",
        (leaflet / "leaflet.css").read_text("utf-8"),
    )
    marker = {
        option: data_url((leaflet / "images" / name).read_bytes())
        for option, name in {
            "iconUrl": "marker-icon.png",
            "iconRetinaUrl": "marker-icon-2x.png",
            "shadowUrl": "marker-shadow.png",
        }.items()
    }
    scripts = [
        re.sub(r"//# sourceMappingURL=.*", "", (leaflet / "leaflet.js").read_text("utf-8")),
        # jQuery and the marker are for what users add: folium's own markers and popups need them.
        (files("xstatic.pkg.jquery") / "data" / "jquery.min.js").read_text("utf-8"),
        "L.Marker.prototype.options.icon = "
        f"L.icon({{...L.Icon.Default.prototype.options, ...{json.dumps(marker)}}});",
        '"use strict";' + "".join((own / name).read_text("utf-8") for name in _SCRIPTS),
    ]
    styles = f"<style>{css}{(own / 'map.css').read_text('utf-8')}</style>"
    return styles + "".join(f"<script>{script}</script>" for script in scripts)
