"""What the sheet of any contour says of its station and administrations, in a regulator's words."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from zonecast.radio import appendix7
from zonecast.radio.dishes import PATTERNS, Antenna, Dish
from zonecast.scene.station.emission import Emission
from zonecast.scene.station.pointing import Beams, Pointing
from zonecast.scene.station.station import EarthStation
from zonecast.schema.findings import lon_words
from zonecast.schema.sheet import Fact, Party
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.sharing.coordination.administrations import AffectedAdministrations
from zonecast.sharing.coordination.radials import Radials

SERVICES = {
    "fss": "fixed-satellite",
    "mss": "mobile-satellite",
    "bss": "broadcasting-satellite",
    "srs": "space research",
    "sos": "space operation",
    "eess": "Earth exploration-satellite",
    "metsat": "meteorological-satellite",
    "rdss": "radiodetermination-satellite",
    "rnss": "radionavigation-satellite",
    "amsrs": "aeronautical mobile-satellite (R)",
    "aero-radionavigation": "aeronautical radionavigation",
    "aero-mobile": "aeronautical mobile",
    "met-aids": "meteorological aids",
}
MODELS = {"sm1448": "SM.1448 mode 1", "p452": "P.452", "is847": "IS.847"}
_AZIMUTH_COLUMNS = (
    "azimuth_deg", "horizon_deg", "horizon_km", "horizon_gain_dbi", "required_loss_db",
    "mode1_km", "mode2_km", "distance_km", "limit",
)  # fmt: skip
_MARKS = {
    "manned": "manned",
    "unmanned": "unmanned",
    "deep": "deep space",
    "feeder": "feeder links",
    "haps": "HAPS",
}
_NO_VIEW = "They imply no view on the status of any territory."
_OUR_BORDERS = (
    f"Borders and names are Natural Earth's, not ITU's. {_NO_VIEW} A disputed area counts for "
    "every administration that claims or controls it."
)
_OWN_BORDERS = f"Borders and names are those of the file that was supplied. {_NO_VIEW}"


def capital(text: str) -> str:
    """The text with its first letter in capitals, and the rest as it is."""
    return text[:1].upper() + text[1:]


def number(value: float, unit: str, decimals: int = 1) -> str:
    """A rounded figure, followed by `unit` with any space that it needs."""
    return f"{round(float(value), decimals) + 0.0:g}{unit}".replace("-", "−")


def service_words(names: str | None) -> str:
    """A service in words. A cell of the tables may name two."""
    return " and ".join(f"{SERVICES.get(name, name)} service" for name in (names or "").split())


def column_words(column: appendix7.Column) -> str:
    """A column of Appendix 7 as its table heads it: "Table 8b (fixed-satellite, 3.4–4.2 GHz)"."""
    if not column.bands_ghz:
        return "the applicant's own figures"
    table, *marks = column.column.split("-")
    bands = " and ".join(f"{low:g}–{high:g}" for low, high in column.bands_ghz)
    parts = [
        " or ".join(SERVICES.get(name, name) for name in column.services),
        f"{bands} GHz",
        "non-GSO" if "non" in marks else "GSO" if "gso" in marks else "",
        *(words for mark, words in _MARKS.items() if mark in marks),
        column.modulation,
        f"with the {service_words(column.other)}" * (column.other not in ("", "fixed")),
    ]
    return f"Table {table} ({', '.join(filter(None, parts))})"


@cache
def glossary(study: type[Study]) -> Mapping[str, str]:
    """The words for each key and code that a study's notices may use."""
    labels = {name: key.label for name, key in study.declared().items() if "_" in name}
    keys = {
        name: text[0].lower() + text[1:] if text[1].islower() else text
        for name, text in labels.items()
    }
    columns = {c.column: column_words(c) for table in (7, 8, 9) for c in appendix7.table(table)}
    return keys | {"dem": "terrain model"} | SERVICES | MODELS | columns


def border_notice(borders: Source | None) -> str:
    """Whose borders the sheet rests on."""
    return _OWN_BORDERS if borders else _OUR_BORDERS


def azimuth_columns(columns: Mapping[str, Any]) -> dict[str, Any]:
    """Those columns of a table of azimuths that a sheet prints, unless they are blank."""
    return {
        name: column
        for name in _AZIMUTH_COLUMNS
        if (column := columns.get(name)) is not None
        and (any(column) if column.dtype == object else not np.isnan(column).all())
    }


def parties(affected: AffectedAdministrations) -> list[Party]:
    """The list of administrations."""
    return [
        Party(
            symbol=row.administration,
            name=(name := affected.names[row.administration]),
            status=row.status,
            nearest_km=row.nearest_km,
            gap_km=row.gap_km,
            disputed=row.disputed,
            remark="; ".join(filter(None, [row.areas if row.areas != name else None, row.reason])),
        )
        for row in affected.administrations
    ]


def station_facts(station: EarthStation, emission: Emission) -> list[Fact]:
    """Its frequency, direction, service and satellites."""
    ends_ghz, aim = emission.band_ghz if emission.tunable else [emission.freq_ghz], station.aim
    band = " to ".join(f"{ghz:.9g}" for ghz in ends_ghz)
    facts = [
        Fact("Band" if emission.tunable else "Frequency", f"{band} GHz"),
        Fact("Direction", emission.direction.capitalize()),
    ]
    if emission.service:
        facts.append(Fact("Service", capital(SERVICES[emission.service])))
    if aim.sat_lon is not None:
        facts.append(Fact("Satellite", f"GSO, at {lon_words(aim.sat_lon)}"))
    elif aim.arc_lon:
        facts.append(Fact("GSO arc", " to ".join(map(lon_words, aim.arc_lon))))
    elif station.tracks:
        facts.append(Fact("Satellites", "Non-GSO"))
    if aim.inclination_deg:
        facts.append(Fact("Inclination", f"Up to {aim.inclination_deg:g}°"))
    if emission.carrier_mhz:
        facts.append(Fact("Carrier", f"{emission.carrier_mhz:g} MHz wide"))
    return facts


def antenna_facts(
    study: Study, station: EarthStation, antenna: Antenna | None, pointing: Pointing | None
) -> list[Fact]:
    """Its gain, pattern, height and pointing."""
    facts = []
    if antenna:
        size = f", {station.diameter_m:g} m dish" if station.diameter_m else ""
        facts.append(Fact("Gain", number(antenna.peak_dbi, " dBi") + size))
        formula = antenna.formula if isinstance(antenna, Dish) else None
        titles = (each.title for each in PATTERNS.values() if each.formula is formula)
        facts.append(Fact("Pattern", next(titles, "From a table")))
        height = f"{station.height_m:g} m above ground"
        if not study.given(["height_m"]):
            used = getattr(study, "dem", None) or getattr(study, "model", "sm1448") != "sm1448"
            height = f"{height}, assumed" if used else "Not given, and not needed"
        facts.append(Fact("Height", height))
    if isinstance(pointing, Beams):
        azimuth_deg = np.unwrap(pointing.azimuth_deg, period=360)
        ends = {"Azimuth": (azimuth_deg.min() % 360, azimuth_deg.max() % 360)}
        ends["Elevation"] = pointing.elevation_deg.min(), pointing.elevation_deg.max()
        for label, pair in ends.items():
            facts.append(Fact(label, " to ".join(dict.fromkeys(number(end, "°") for end in pair))))
    elif pointing:
        lowest = f"{pointing.min_elevation_deg:g}° and above"
        if pointing.mask:
            lowest += f"; a mask rises to {pointing.mask.elevation_deg.max():g}°"
        facts += [Fact("Azimuth", "Any"), Fact("Elevation", lowest)]
    return facts


def ground_facts(study: Study, station: EarthStation, radials: Radials) -> list[Fact]:
    """Where the horizon and the radio-climatic zones come from."""
    values = dict(study)
    horizon = f"Traced over {_file_words(values['dem'])}" if values["dem"] else "Taken as flat"
    if station.horizon is not None:
        horizon = "As supplied, and tabulated by azimuth"
    elif not radials.bare.horizon_deg.any():
        horizon = "Taken as flat"
    if radials.shielded:
        horizon += f"; raised by shields, for at most {radials.shielded.shields.limit_db:g} dB"
    zones = "From a world map of coasts and heights, which is not ITU's"
    if values["zone"]:
        zones = f"{values['zone']} on every path"
    elif values["zone_map"]:
        zones = f"From {_file_words(values['zone_map'])}, laid over a world map"
    return [Fact("Horizon", horizon), Fact("Radio-climatic zones", zones)]


def _file_words(source: Source | str) -> str:
    name = Path(source if isinstance(source, str) else source.label).name
    return "the Copernicus DEM" if name.startswith("copernicus") else name
