"""An earth station as it appears in the output of any study."""

import math
from collections.abc import Collection
from typing import Any

import shapely

from zonecast.radio.dishes import Antenna
from zonecast.scene.station.emission import Emission
from zonecast.scene.station.pointing import Beams, Pointing
from zonecast.scene.station.station import EarthStation
from zonecast.schema.colors import BLACK
from zonecast.schema.presentation import Style, Symbol
from zonecast.schema.result import ASSUMED, as_columns

_INPUTS = ("freq_ghz", "gain_dbi")


def stations_layer(lat: float, lon: float, **columns: Any) -> dict[str, list[Any]]:
    """A layer of one point."""
    return as_columns([{"lat": lat, "lon": lon, **columns, "geometry": shapely.Point(lon, lat)}])


def earth_station_layer(
    station: EarthStation, emission: Emission, freq_ghz: float, antenna: Antenna | None,
    pointing: Pointing | None, assumed: Collection[str] = (),
) -> dict[str, list[Any]]:  # fmt: skip
    """The layer `stations`, at `freq_ghz`. `assumed` are the keys that the user did not give."""
    band = {}
    if emission.tunable:
        # A later study must judge the whole band, in which a dish has no one gain.
        band = dict(zip(("low_ghz", "high_ghz"), emission.band_ghz, strict=True))
        assumed = [*assumed, *["gain_dbi"] * (station.gain_dbi is None and antenna is not None)]
    beam = pointing.nominal if isinstance(pointing, Beams) else None
    azimuth_deg, elevation_deg = beam or (math.nan, math.nan)
    return stations_layer(
        station.lat,
        station.lon,
        freq_ghz=freq_ghz,
        **band,
        gain_dbi=antenna.peak_dbi if antenna else math.nan,
        azimuth_deg=azimuth_deg,
        elevation_deg=elevation_deg,
        **({ASSUMED: listed} if (listed := " ".join(n for n in _INPUTS if n in assumed)) else {}),
    )


def stations_style(title: str = "Earth station") -> Style:
    """The style of the layer `stations`."""
    return Style(title, (Symbol(title, BLACK),), label="name")
