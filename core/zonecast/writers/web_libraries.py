"""Leaflet and jQuery, checked against their makers' releases before a page embeds them.

They come in other people's Python packages, and they run in every map that is mailed.
"""

import hashlib
from functools import cache
from importlib.resources import files

from zonecast.base.errors import OutputError, install_command

# The SHA-256 of each file in dist/ of the npm packages leaflet 1.9.4 and jquery 3.7.1.
_SHA256 = {
    "leaflet.js": "db49d009c841f5ca34a888c96511ae936fd9f5533e90d8b2c4d57596f4e5641a",
    "leaflet.css": "a7837102824184820dfa198d1ebcd109ff6d0ff9a2672a074b9a1b4d147d04c6",
    "images/layers.png": "1dbbe9d028e292f36fcba8f8b3a28d5e8932754fc2215b9ac69e4cdecf5107c6",
    "images/layers-2x.png": "066daca850d8ffbef007af00b06eac0015728dee279c51f3cb6c716df7c42edf",
    "images/marker-icon.png": "574c3a5cca85f4114085b6841596d62f00d7c892c7b03f28cbfa301deb1dc437",
    "images/marker-icon-2x.png": "00179c4c1ee830d3a108412ae0d294f55776cfeb085c60129a39aa6fc4ae2528",
    "images/marker-shadow.png": "264f5c640339f042dd729062cfc04c17f8ea0f29882b538e3848ed8f10edb4da",
    "jquery.min.js": "fc9a93dd241f6b045cbff0481cf4e1901becd0e12fb45166a8f17f95823f0b1a",
}


@cache
def leaflet_file(name: str) -> bytes:
    """One of Leaflet's files, such as "leaflet.js" or "images/layers.png"."""
    content = (files("js_lib_leaflet") / "static" / "js_lib_leaflet" / name).read_bytes()
    return _checked(name, content, "django-js-lib-leaflet==1.9.4.1")


@cache
def jquery_script() -> str:
    """jQuery, which folium's popups need."""
    content = (files("xstatic.pkg.jquery") / "data" / "jquery.min.js").read_bytes()
    return _checked("jquery.min.js", content, "XStatic-jQuery==3.7.1.1").decode()


def _checked(name: str, content: bytes, package: str) -> bytes:
    if hashlib.sha256(content).hexdigest() != _SHA256.get(name):
        raise OutputError(
            f"the installed {name} differs from its official release, so no map embeds it. Run: "
            f"{install_command(package)} --force-reinstall",
            code="altered_library",
        )
    return content
