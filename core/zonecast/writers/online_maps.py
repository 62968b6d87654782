"""The online base maps that a web map offers. Each is off until its reader turns it on."""

import html
import os
import re
from typing import NamedTuple
from urllib.parse import urlsplit

import xyzservices.providers as providers

from zonecast.base.notices import warn

_TOPOGRAPHIC_ZOOM = 13  # its closer tiles are reported blank, so these are enlarged
_OWN_ZOOM = 18
_TEMPLATE = re.compile(r"https?://(?:[^\s{}]|\{(?:[xyzsr]|-y)\})+")


class OnlineMap(NamedTuple):
    name: str  # this and the credit are HTML
    url: str
    credit: str
    most_zoom: int


def online_maps() -> list[OnlineMap]:
    """OpenTopoMap, whose licence allows any use with credit, and the user's own.

    Esri's need an account. OpenStreetMap's server wants a Referer, which a file cannot send.
    """
    free = providers.OpenTopoMap
    credit = free.html_attribution
    return [OnlineMap("Topographic (online)", free.build_url(), credit, _TOPOGRAPHIC_ZOOM), *_own()]


def _own() -> list[OnlineMap]:
    if not (url := os.environ.get("ZONECAST_BASE_MAP", "").strip()):
        return []
    try:
        host = urlsplit(url).hostname
    except ValueError:
        host = None
    if not (host and _TEMPLATE.fullmatch(url) and all(p in url for p in ("{z}", "{x}", "y}"))):
        warn(
            "note",
            "bad_base_map",
            "ZONECAST_BASE_MAP is left out. It must start with https:// or http://, and hold "
            "{z}, {x} and {y}, with any key filled in.",
        )
        return []
    host = host.removeprefix("{s}.")
    credit = os.environ.get("ZONECAST_BASE_MAP_CREDIT", "").strip() or host
    return [OnlineMap(html.escape(f"{host} (online)"), url, html.escape(credit), _OWN_ZOOM)]
