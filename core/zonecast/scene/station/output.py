"""An earth station as it appears in the output of any study."""

import math
from typing import Any, Protocol

import shapely

from zonecast.radio.dishes import Antenna
from zonecast.scene.station.pointing import Beams, Pointing
from zonecast.schema.colors import BLACK
from zonecast.schema.presentation import Style, Symbol
from zonecast.schema.result import as_columns


class Placed(Protocol):
    """Any study of a station at one place and frequency."""

    @property
    def lat(self) -> float: ...
    @property
    def lon(self) -> float: ...
    @property
    def freq_ghz(self) -> float: ...


def stations_layer(lat: float, lon: float, **columns: Any) -> dict[str, list[Any]]:
    return as_columns([{"lat": lat, "lon": lon, **columns, "geometry": shapely.Point(lon, lat)}])


def earth_station_layer(
    station: Placed, antenna: Antenna | None, pointing: Pointing | None
) -> dict[str, list[Any]]:
    beam = pointing.nominal if isinstance(pointing, Beams) else None
    azimuth_deg, elevation_deg = beam or (math.nan, math.nan)
    return stations_layer(
        station.lat,
        station.lon,
        freq_ghz=station.freq_ghz,
        gain_dbi=antenna.peak_dbi if antenna else math.nan,
        azimuth_deg=azimuth_deg,
        elevation_deg=elevation_deg,
    )


def stations_style(title: str = "Earth station") -> Style:
    return Style(title, (Symbol(title, BLACK),), label="name")
