"""How a form groups the studies, and words the choices of their keys."""

import re
from collections.abc import Collection
from typing import Any

from zonecast.radio.presets import PRESETS
from zonecast.schema.declaration import Key

JOBS = {
    "Map a zone": ("contour", "dossier", "separation", "loss_map", "horizon", "path"),
    "Plan a site": ("siting", "screen", "licensing", "links", "route"),
    "Satellites": ("footprint", "sat_to_fs", "gso", "heo", "budget", "relay", "criteria"),
}
# The formats that give a study's papers.
PAPERS = {"contour": ("pdf",), "separation": ("pdf",), "dossier": ("pdf", "xlsx")}
# The studies whose zone can follow the mouse.
SKETCHED = ("contour", "separation", "dossier")
# The tables whose fields `table_fields` lists.
WITH_FIELDS = (
    "rows", "stations", "emissions", "links", "existing", "base_stations", "shortlist", "points",
)  # fmt: skip
# The tables whose blanks take the study's own values.
INHERITING = ("rows", "stations", "emissions")
# The tables that are typed in the form, with their first columns and the headings of those.
TYPED_TABLES = {
    "emissions": {
        "name": "Name", "direction": "Direction", "low_ghz": "From (GHz)", "high_ghz": "To (GHz)",
        "power_dbw_hz": "Power (dBW/Hz)", "noise_temp_k": "Noise (K)",
    },
}  # fmt: skip
# The outputs of earlier studies that suit a key. A form offers no others.
_ZONES = ("contours", "envelope", "zones", "suitable_areas", "search_area", "service_areas")
FED_BY = {
    "rows": ("sites",), "shortlist": ("sites",), "stations": ("sites",), "points": ("sites",),
    "links": ("route/links", "links/links"), "existing": ("route/links", "links/links"),
    "area": _ZONES, "exclude": _ZONES, "service_area": ("service_areas", "footprints"),
    "horizon": ("horizon",),
}  # fmt: skip
# A form shows these at once, though the command's help does not.
_IN_SIGHT = ("rows", "service_area")
FORMAT_WORDS = {
    "gpkg": "Layers (GeoPackage)", "csv": "Tables (CSV)", "tif": "Rasters (GeoTIFF)",
    "map": "Web map", "report": "Report", "geojson": "GeoJSON", "kmz": "Google Earth (KMZ)",
    "gxt": "Gain contours (GXT)", "pdf": "Sheets and dossiers (PDF)", "xlsx": "Workbook (xlsx)",
}  # fmt: skip

_SERVICES = {
    "fss": "Fixed-satellite", "mss": "Mobile-satellite", "bss": "Broadcasting-satellite",
    "srs": "Space research", "sos": "Space operation", "eess": "Earth exploration-satellite",
    "metsat": "Meteorological-satellite", "rdss": "Radiodetermination-satellite",
    "rnss": "Radionavigation-satellite", "amsrs": "Aeronautical mobile-satellite (R)",
    "iss": "Inter-satellite",
}  # fmt: skip
# By the last word or words of the key's name.
_WORDS = {
    "service": _SERVICES,
    "link_direction": {"down": "Space to Earth", "up": "Earth to space"},
    "pattern": {
        "ap7": "Appendix 7", "ap8": "Appendix 8", "omni": "Omnidirectional",
        "sa509": "SA.509, one interferer", "sa509_multiple": "SA.509, several interferers",
        "f1336_omni": "F.1336 omnidirectional, peak", "f1336_sector": "F.1336 sector, peak",
        "f1336_omni_average": "F.1336 omnidirectional, average",
        "f1336_sector_average": "F.1336 sector, average",
    },
    "criterion": {
        "ap7": "Appendix 7, with a long-term I/N", "i_over_n": "Long-term I/N alone",
        "sa609": "SA.609, near-Earth research", "sa609_manned": "SA.609, crewed spacecraft",
        "sa609_spacecraft": "SA.609, at the spacecraft", "sa1155": "SA.1155, data relay",
        "sa1157": "SA.1157, deep space", "sa1160": "SA.1160, GSO Earth observation",
    },
    "zone": {"A1": "A1, coastal land", "A2": "A2, inland", "B": "B, cold sea", "C": "C, warm sea"},
    "rain_zone": {},
    "horizon_shape": {"linear": "A straight line", "steps": "The earlier row's value"},
    "tracking": {"any": "The worst satellite", "highest": "The highest satellite"},
    "against": {"terrestrial": "Terrestrial stations", "met_aids": "Radiosondes"},
    "model": {
        "sm1448": "SM.1448, for coordination", "p452": "P.452, over terrain",
        "is847": "IS.847, the older inland model",
    },
    "polarization": {"lhcp": "Left-hand circular", "rhcp": "Right-hand circular"},
    "transmitters": {
        "toward": "Fixed, pointing at the station", "away": "Fixed, pointing away",
        "base": "Base station",
    },
    "mask": {"article21": "Article 21", "appendix5": "Appendix 5"},
    "orbit": {"gso": "Geostationary", "ngso": "Non-geostationary", "heo": "Highly elliptical"},
    "loading": {"random": "Random, up to the greatest", "full": "Always the greatest"},
    "allocation": {"elevation": "In proportion to elevation"},
    "base_preset": {
        "macro3": "Macro cell, 3.5 GHz", "macro7": "Macro cell, 7 GHz",
        "micro7": "Micro cell, 7 GHz", "hot26": "Hotspot, 26 GHz",
    },
    "beam_statistics": {
        "convolution": "Beams and fading combined", "highest": "The highest gain at all times",
        "tvg": "Time-variant gain",
    },
    "preset": {name: preset.title for name, preset in PRESETS.items()},
    "presets": {name: preset.title for name, preset in PRESETS.items()},
    "dem": {
        "copernicus": "Copernicus, 90 m (downloads)",
        "copernicus30": "Copernicus, 30 m (downloads)",
    },
}  # fmt: skip
_FOLDERS = ("dem", "links", "refractivity_maps")
_INITIALS = re.compile(r"\b(n?gso|leo|meo|[tc]dma|\w*psk|\d+qam)\b")


def in_sight(key: Key, keys: Collection[str]) -> bool:
    """Whether a form shows a key without being asked. `keys` are all those of its study."""
    has_own_table = key.name == "rows" and ("stations" in keys or "emissions" in keys)
    return key.essential or (key.name in _IN_SIGHT and not has_own_table)


def row_keys(key: Key, model: Any) -> list[str]:
    """The keys that a typed table may have as columns. A file is chosen for the whole study."""
    keys = model.emission_keys().values() if key.name in TYPED_TABLES else ()
    return [each.name for each in keys if each.choices or not each.file]


def takes_folder(key: Key) -> bool:
    """Whether a key accepts a folder as well as a file."""
    return bool(key.file) and (key.name in _FOLDERS or "folder" in key.help)


def options(key: Key) -> dict[str, str]:
    """What a drop-down lists, with the words for each: the choices, and any named sources."""
    ending = max((end for end in _WORDS if f"_{key.name}".endswith(f"_{end}")), key=len, default="")
    words = _WORDS.get(ending, {})
    named = [name for name in words if key.words and re.fullmatch(key.words, name)]
    return {name: words.get(name) or _spelt(name) for name in (*key.choices, *named)}


def _spelt(choice: str) -> str:
    """ "s1528_leo" is "S.1528 LEO"."""
    text = re.sub(r"^([a-z]{1,2})(\d{3,4})", lambda m: f"{m[1].upper()}.{m[2]}", choice)
    text = _INITIALS.sub(lambda match: match[0].upper(), text.replace("_", " "))
    return text[:1].upper() + text[1:]
