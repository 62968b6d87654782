"""The web map: one page that needs no network."""

import html
import json
import re
from functools import cache
from importlib.resources import files
from typing import Any

from zonecast.schema.result import Result
from zonecast.writers.cjk import web_font
from zonecast.writers.images import data_url
from zonecast.writers.web_libraries import leaflet_file
from zonecast.writers.webdata import map_data

LEAFLET_OPTIONS = {"preferCanvas": True, "zoomControl": False, "zoomSnap": 0.25}
FONT_SIZE = "13px"

_SCRIPTS = (
    "projection.js",
    "layers.js",
    "labels.js",
    "answers.js",
    "positions.js",
    "find.js",
    "panels.js",
    "map.js",
)


def map_html(result: Result) -> str:
    """The web map as one HTML page."""
    data = map_data(result)
    script = f'const leafletMap = L.map("map", {json.dumps(LEAFLET_OPTIONS)}).setView([0, 0], 1);'
    script += drawing_script("leafletMap", data)
    return (
        '<!DOCTYPE html>\n<html><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1, maximum-scale=1">'
        f"{head(data)}<style>html, body, #map {{ width: 100%; height: 100%; margin: 0; }}"
        f" #map {{ font-size: {FONT_SIZE}; }}</style></head>\n"
        f'<body><div id="map"></div><script>{script}</script></body></html>\n'
    )


def head(data: dict[str, Any]) -> str:
    """The title, styles, fonts and scripts."""
    said = [data[part] for part in ("title", "verdict", "runs", "warnings", "legend", "layers")]
    font = web_font(json.dumps([said, data["base"]["names"]], ensure_ascii=False))
    title = f'<title>{html.escape(data["title"])}</title><link rel="icon" href="data:,">'
    tools = "".join(map(_tool, dict.fromkeys(tool["script"] for tool in data["tools"])))
    return title + _libraries() + tools + (f"<style>{font}</style>" if font else "")


def _tool(name: str) -> str:
    """A study's own script, in a scope of its own so that two do not clash."""
    script = (files("zonecast.writers") / "assets" / name).read_text("utf-8")
    scoped = f"(() => {{\n{script}\nreturn mapTool; }})()"
    return f'<script>"use strict";zcTools[{json.dumps(name)}] = {scoped};</script>'


def drawing_script(leaflet_map: str, data: dict[str, Any]) -> str:
    """The script that draws a result on a Leaflet map."""
    # With "<" escaped, no text in the data can end the script.
    text = json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return f"window.zonecast = drawZonecast({leaflet_map}, {text});"


def leaflet_image(name: str) -> str:
    """One of Leaflet's images as a data URL."""
    return data_url(leaflet_file(f"images/{name}"))


@cache
def _libraries() -> str:
    own = files("zonecast.writers") / "assets"
    css = re.sub(
        r"url\(images/([\w.-]+)\)",
        lambda match: f"url({leaflet_image(match[1])})",
        leaflet_file("leaflet.css").decode().replace("\r\n", "\n"),
    )
    scripts = [
        re.sub(r"//# sourceMappingURL=.*", "", leaflet_file("leaflet.js").decode()),
        '"use strict";' + "".join((own / name).read_text("utf-8") for name in _SCRIPTS),
    ]
    styles = f"<style>{css}{(own / 'map.css').read_text('utf-8')}</style>"
    return styles + "".join(f"<script>{script}</script>" for script in scripts)
