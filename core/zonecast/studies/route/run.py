"""Draws reference routes, and treats their hops as a register."""

import numpy as np
import pandas as pd

from zonecast.base.notices import warn
from zonecast.base.runtime_estimate import duration_words, expect
from zonecast.geo.routes import MAX_HOPS, Routes, draw_routes
from zonecast.radio.presets import PRESETS
from zonecast.readers.tables.table import Table
from zonecast.scene.links.hops import hop_columns
from zonecast.scene.links.keys import RegisterKeys
from zonecast.scene.links.register import Register, complete
from zonecast.schema.result import Output
from zonecast.schema.source import Source
from zonecast.studies.route.keys import Route
from zonecast.studies.route.output import present

_DEFAULT_FREQ_GHZ = 2.0  # the middle of M.1143's range
_DEFAULT_BANDWIDTH_MHZ = 10.0  # of M.1143's digital system; it gives none for the analogue one
_BANDS_GHZ = {"m1143": (1.0, 3.0), "sa1626": (14.4, 15.35)}
_RECEIVERS = {"sa1626_64qam": "sa1626_a"}  # Table 5 has only the transmitter
# To draw a hop and write its files, as measured from 10,000 to 40,000 hops.
_HOP_SECONDS, _HOP_BYTES = 1.2e-4, 2700


def run(study: Route) -> Output:
    """Draw the routes, and measure their hops."""
    if (hops := study.routes * study.hops) <= MAX_HOPS:
        seconds = hops * _HOP_SECONDS
        expect(
            f"Drawing and saving {hops:,} hops, for {duration_words(seconds)},",
            "Lower routes or hops.",
            seconds,
            hops * _HOP_BYTES,
        )
    routes = draw_routes(
        study.lat, study.lon, study.trend_deg, routes=study.routes, hops=study.hops,
        hop_km=study.hop_km, spread_deg=study.spread_deg, scatter_km=study.scatter_km,
        seed=study.seed,
    )  # fmt: skip
    if study.trend_deg is None:
        warn(
            "note",
            "random_trend",
            "There is no trend_deg, so each route's trend is drawn at random.",
        )
    route, hop = np.indices(routes.azimuth_deg.shape).reshape(2, -1) + 1
    names = [
        f"Route {r}, hop {h}" if study.routes > 1 else f"Hop {h}"
        for r, h in zip(route, hop, strict=True)
    ]
    links = _as_register(study, routes, names)
    columns = hop_columns(links, study) | {"route": route, "hop": hop}
    output = present(study, routes, links, columns)
    output.resolved["preset"] = study.preset or _usual_preset(study.freq_ghz)
    return output


def _as_register(study: Route, routes: Routes, names: list[str]) -> Register:
    preset = study.preset or _usual_preset(study.freq_ghz)
    freq_ghz = study.freq_ghz or PRESETS[preset].freq_ghz
    if freq_ghz is None:
        warn(
            "note",
            "default_frequency",
            f"There is no freq_ghz, so it is taken as {_DEFAULT_FREQ_GHZ:g} GHz.",
        )
    _check_band(preset, freq_ghz or _DEFAULT_FREQ_GHZ)
    columns = {
        "tx_height_m": study.height_m,
        "rx_height_m": study.height_m,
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
        preset=preset,
        rx_preset=None if study.preset else _RECEIVERS.get(preset),
        fs_pattern=study.fs_pattern,
    )
    register = complete(table, keys)
    if "height_m" not in study.model_fields_set:
        for column in ("tx_height_m", "rx_height_m"):
            register.mark_assumed(column, np.full(len(register), True))
    register.assume("bandwidth_mhz", _DEFAULT_BANDWIDTH_MHZ)
    return register


def _usual_preset(freq_ghz: float | None) -> str:
    low_ghz, high_ghz = _BANDS_GHZ["sa1626"]
    return "sa1626_64qam" if low_ghz <= (freq_ghz or 0) <= high_ghz else "m1143_analogue"


def _check_band(preset: str, freq_ghz: float) -> None:
    low_ghz, high_ghz = _BANDS_GHZ[preset.partition("_")[0]]
    if not low_ghz <= freq_ghz <= high_ghz:
        warn(
            "risk",
            "preset_other_band",
            f"The preset {preset} is a system for {low_ghz:g} to {high_ghz:g} GHz, and is used at "
            f"{freq_ghz:g} GHz, where links differ. Give fs_gain_dbi, power_dbw and bandwidth_mhz.",
        )
