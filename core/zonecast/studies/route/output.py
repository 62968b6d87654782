"""The routes as layers and findings."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from zonecast.base.notices import counted
from zonecast.geo.routes import Routes
from zonecast.scene.links.output import (
    TOO_CLOSE,
    hop_styles,
    links_style,
    routes_layer,
    sectors_layer,
)
from zonecast.scene.links.register import Register
from zonecast.schema.colors import BLACK
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Style, Symbol
from zonecast.schema.result import Output
from zonecast.studies.route.keys import SUMMARY, Route


def present(study: Route, routes: Routes, links: Register, columns: dict[str, Any]) -> Output:
    """The output of `route`."""
    layer = links.layer(**columns)
    trends = _trends(study, routes)
    few = len(links) <= 300
    station = Symbol("Relay station", BLACK, radius=4 if few else 2)
    return Output(
        layers={
            "links": layer,
            "stations": _stations(routes),
            "sectors": sectors_layer(links, study),
            "routes": trends,
        },
        tables={"link_summary": layer[list(SUMMARY)]},
        styles={
            "links": links_style(len(links)),
            "stations": Style("Relay stations", (station,), visible=few),
            **hop_styles(len(links), trends=few),
        },
        findings=_findings(study, layer, trends),
        resolved={"freq_ghz": float(links["freq_ghz"][0])},
    )


def _stations(routes: Routes) -> pd.DataFrame:
    route, station = np.indices(routes.lat.shape).reshape(2, -1) + 1
    lat, lon = routes.lat.ravel(), routes.lon.ravel()
    columns = {"lat": lat, "lon": lon, "route": route, "station": station}
    return pd.DataFrame(columns | {"geometry": shapely.points(lon, lat)})


def _trends(study: Route, routes: Routes) -> pd.DataFrame:
    first, last = ((routes.lat[:, end], routes.lon[:, end]) for end in (0, -1))
    hops = np.full(study.routes, study.hops)
    return routes_layer(first, last, hops, hops * study.hop_km).assign(
        nominal_trend_deg=routes.trend_deg
    )


def _findings(study: Route, layer: pd.DataFrame, trends: pd.DataFrame) -> dict[str, str]:
    shape = f"{counted(study.hops, 'hop')} of {quantity(study.hop_km, 'hop_km')}"
    span = quantity(trends["span_km"].mean(), "span_km")
    close = layer["gso_too_close"]
    if study.routes == 1:
        return {
            "Route": f"{shape}, {span} end to end",
            TOO_CLOSE: f"{int(close.sum())} of {counted(study.hops, 'hop')}",
        }
    touched = layer["route"][close].nunique()
    return {
        "Routes": f"{study.routes:,}, each {shape}, on average {span} end to end",
        TOO_CLOSE: f"{close.mean():.1%} of hops, on {touched / study.routes:.1%} of routes",
    }
