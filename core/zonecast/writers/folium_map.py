"""The web map as a folium.Map, to which a user can add."""

import json
from typing import Any

import folium
from branca.element import Element

from zonecast.schema.result import Result
from zonecast.writers import webmap
from zonecast.writers.web_libraries import jquery_script
from zonecast.writers.webdata import map_data

_MARKER = {
    "iconUrl": "marker-icon.png",
    "iconRetinaUrl": "marker-icon-2x.png",
    "shadowUrl": "marker-shadow.png",
}


class _Verbatim(Element):
    """Text that branca must not take for a template."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def render(self, **kwargs: Any) -> str:
        return self.text


class _Overlay(folium.MacroElement):
    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.data = data

    def render(self, **kwargs: Any) -> Any:
        page: Any = self.get_root()
        parent: Any = self._parent
        head = webmap.head(self.data) + _for_markers()
        page.header.add_child(_Verbatim(head), name="zonecast", index=1)
        script = webmap.drawing_script(parent.get_name(), self.data)
        page.script.add_child(_Verbatim(script), name=self.get_name())


def web_map(result: Result) -> folium.Map:
    """A result as a folium.Map with its coasts, borders, towns and scripts embedded."""
    page = folium.Map(tiles=None, font_size=webmap.FONT_SIZE, zoom_control=False)
    page.options = {"zoom": 1, **webmap.LEAFLET_OPTIONS}
    page.default_js, page.default_css, page.glyphicons_css = [], [], ""
    page.add_child(_Overlay(map_data(result)))
    return page


def _for_markers() -> str:
    """What folium's own markers and popups would fetch."""
    jquery = jquery_script()
    images = json.dumps({option: webmap.leaflet_image(name) for option, name in _MARKER.items()})
    icon = f"L.icon({{...L.Icon.Default.prototype.options, ...{images}}})"
    return f"<script>{jquery}</script><script>L.Marker.prototype.options.icon = {icon};</script>"
