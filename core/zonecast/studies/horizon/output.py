"""The horizon, and the part of the geostationary arc that clears it."""

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools, Floats, Shapes
from zonecast.base.notices import listing
from zonecast.geo.geodesy import destination, geodesic, wrap_lon
from zonecast.geo.horizon import Horizon
from zonecast.geo.paths import geodesic_lines
from zonecast.orbits.gso import look_angles
from zonecast.scene.station.output import stations_layer, stations_style
from zonecast.schema.colors import BLUE, GREEN
from zonecast.schema.columns import quantity
from zonecast.schema.findings import lon_words
from zonecast.schema.presentation import Chart, Series, Style, graduated
from zonecast.schema.result import Output
from zonecast.studies.horizon.keys import Horizon as HorizonStudy

_ARC_OFFSETS_DEG = np.arange(-900, 901) / 10
_STYLE = Style("Horizon (°)", graduated((0, 1, 2, 5, 10), width=4), "horizon_deg")


def present(study: HorizonStudy, horizon: Horizon, ground_m: float, k_factor: float) -> Output:
    """The output of a horizon study."""
    lat, lon = study.lat, study.lon
    arc_lon = round(lon, 1) + _ARC_OFFSETS_DEG
    arc_azimuth_deg, arc_elevation_deg = look_angles(lat, lon, arc_lon)
    clear = arc_elevation_deg > np.maximum(horizon.at(arc_azimuth_deg)[0], 0)

    table = horizon.table()
    return Output(
        layers={
            "skyline": table.assign(geometry=_arcs(study, horizon)),
            "stations": stations_layer(lat, lon, ground_m=ground_m),
        },
        tables={"horizon": table},
        styles={"skyline": _STYLE, "stations": stations_style("Station")},
        charts=[_chart(horizon, arc_azimuth_deg, arc_elevation_deg)],
        findings={
            "Highest horizon": _describe(table.iloc[horizon.elevation_deg.argmax()]),
            "Lowest horizon": _describe(table.iloc[horizon.elevation_deg.argmin()]),
            "GSO arc in view": _stretches(wrap_lon(arc_lon), clear),
            "Ground height": quantity(ground_m, "ground_m"),
        },
        resolved={"k_factor": k_factor},
    )


def _arcs(study: HorizonStudy, horizon: Horizon) -> Shapes:
    """A stroke across each azimuth, at the distance of its horizon."""
    (lat, lon), (end_lat, end_lon) = (
        destination(study.lat, study.lon, horizon.azimuth_deg + turn, horizon.distance_km)
        for turn in (-study.azimuth_step_deg / 2, study.azimuth_step_deg / 2)
    )
    length_km, azimuth_deg, _ = geodesic(lat, lon, end_lat, end_lon)
    return geodesic_lines(lat, lon, end_lat, end_lon, azimuth_deg, length_km)


def _describe(row: "pd.Series[float]") -> str:
    azimuth, elevation, distance = (quantity(value, str(name)) for name, value in row.items())
    return f"{elevation} on azimuth {azimuth}, {distance} away"


def _stretches(sat_lon: Floats, clear: Bools) -> str:
    edges = np.flatnonzero(np.diff(clear, prepend=False, append=False)).reshape(-1, 2) - [0, 1]
    names = [lon_words(round(lon, 1)) for lon in sat_lon]
    return listing([f"{names[west]} to {names[east]}" for west, east in edges]) or "none"


def _chart(horizon: Horizon, arc_azimuth_deg: Floats, arc_elevation_deg: Floats) -> Chart:
    series = [Series("Horizon", horizon.azimuth_deg, horizon.elevation_deg, "area", GREEN)]
    # Only where the arc nears the horizon, which would otherwise be flattened beneath it.
    low = (arc_elevation_deg >= 0) & (arc_elevation_deg < 1.5 * horizon.elevation_deg.max() + 2)
    if low.any():
        arc = arc_azimuth_deg[low][::5], arc_elevation_deg[low][::5]
        series.append(Series("GSO arc", *arc, "points", BLUE))
    return Chart("Horizon", "azimuth_deg", "elevation_deg", tuple(series), wide=True)
