"""Draws reference routes, and treats their hops as a register."""

import numpy as np
import pandas as pd
import shapely

from zonecast.base.notices import counted, warn
from zonecast.geo.routes import Routes, draw_routes
from zonecast.radio.presets import PRESETS
from zonecast.readers.tables.table import Table
from zonecast.scene.links.hops import hop_columns
from zonecast.scene.links.keys import RegisterKeys
from zonecast.scene.links.output import (
    TOO_CLOSE,
    hop_styles,
    links_style,
    routes_layer,
    sectors_layer,
)
from zonecast.scene.links.register import Register, complete
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import BLACK, Style, Symbol
from zonecast.schema.result import Output
from zonecast.schema.source import Source
from zonecast.studies.route.keys import SUMMARY, Route

_DEFAULT_FREQ_GHZ = 2.0  # the middle of M.1143's range


def run(study: Route) -> Output:
    routes = draw_routes(
        study.lat, study.lon, study.trend_deg, routes=study.routes, hops=study.hops,
        hop_km=study.hop_km, spread_deg=study.spread_deg, scatter_km=study.scatter_km,
        seed=study.seed,
    )  # fmt: skip
    if study.trend_deg is None:
        warn("There is no trend_deg, so each route's trend is drawn at random.")
    route, hop = np.indices(routes.azimuth_deg.shape).reshape(2, -1) + 1
    names = [
        f"Route {r}, hop {h}" if study.routes > 1 else f"Hop {h}"
        for r, h in zip(route, hop, strict=True)
    ]
    links = _as_register(study, routes, names)
    layer = links.layer(**hop_columns(links, study), route=route, hop=hop)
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


def _as_register(study: Route, routes: Routes, names: list[str]) -> Register:
    freq_ghz = study.freq_ghz or PRESETS[study.preset].freq_ghz
    if freq_ghz is None:
        warn(f"There is no freq_ghz, so it is taken as {_DEFAULT_FREQ_GHZ:g} GHz.")
    columns = {
        "link": names,
        "tx_lat": routes.lat[:, :-1].ravel(),
        "tx_lon": routes.lon[:, :-1].ravel(),
        "rx_lat": routes.lat[:, 1:].ravel(),
        "rx_lon": routes.lon[:, 1:].ravel(),
        "tx_gain_dbi": study.fs_gain_dbi,
        "rx_gain_dbi": study.fs_gain_dbi,
        "freq_ghz": freq_ghz or _DEFAULT_FREQ_GHZ,
        "bandwidth_mhz": study.bandwidth_mhz,
        "power_dbw": study.power_dbw,
        "eirp_dbw": study.eirp_dbw,
        "rx_feeder_loss_db": study.feeder_loss_db,
        "rx_noise_temp_k": study.noise_temp_k,
        "beam_elevation_deg": study.elevation_deg,
    }
    values = pd.DataFrame({name: value for name, value in columns.items() if value is not None})
    table = Table("The route", values, values.iloc[:, :0], np.arange(1, len(values) + 1), {})
    keys = RegisterKeys(
        links=Source(table.label),
        preset=study.preset,
        fs_pattern=study.fs_pattern,
        fs_height_m=study.height_m,
    )
    return complete(table, keys)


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
