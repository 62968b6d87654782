"""A contour's distances as layers, tables, charts and findings."""

from dataclasses import replace
from functools import lru_cache
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats
from zonecast.base.notices import listing
from zonecast.radio.dishes import Antenna
from zonecast.readers.world import read_countries
from zonecast.scene.station.output import earth_station_layer, stations_style
from zonecast.scene.station.pointing import Pointing
from zonecast.schema.colors import BLACK, BLUE, GREEN, GREY, ORANGE, RED, SKY, WINE
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Chart, Series, Style, Symbol
from zonecast.schema.result import Output, as_columns
from zonecast.sharing.coordination.distances import Coordination, Distances, Supplement
from zonecast.sharing.coordination.output import horizon_charts, limit_words
from zonecast.sharing.coordination.parameters import System
from zonecast.sharing.coordination.predetermined import Fixed
from zonecast.sharing.coordination.products import CONTOUR_COLUMNS
from zonecast.sharing.coordination.radials import Radials
from zonecast.studies.contour.keys import Contour

_SYMBOLS = {
    "coordination": Symbol("Coordination area", WINE, fill=0.13, width=2.5),
    "mode1": Symbol("Mode 1 (clear air)", WINE, fill=0, width=1, dashed=True),
    "mode2": Symbol("Mode 2 (rain scatter)", BLUE, fill=0, width=1.5, dashed=True),
}
_OTHER_COLORS = (ORANGE, GREEN, BLACK, SKY, RED, GREY)
_TOOLTIP = tuple(CONTOUR_COLUMNS)


def _base_output(
    station: Contour,
    around: Radials,
    distance_km: Floats,
    contours: list[dict[str, Any]],
    antenna: Antenna | None = None,
    pointing: Pointing | None = None,
) -> Output:
    """What every contour has. The first of `contours` is the coordination contour."""
    countries = read_countries(station.borders).touched_by(contours[0]["geometry"])
    described = [{"mode": row["mode"], "description": _description(row)} | row for row in contours]
    style = _style(tuple(row["description"] for row in described if row["mode"] not in _SYMBOLS))
    return Output(
        layers={
            "contours": as_columns(described),
            "stations": earth_station_layer(station, antenna, pointing),
        },
        tables={"countries": countries},
        styles={"contours": style, "stations": stations_style()},
        findings={
            "Greatest distance": around.farthest(distance_km),
            "Countries": listing(countries["country"], 30) or "none",
            "Area": quantity(round(contours[0]["area_km2"], -1), "area_km2"),
        },
        resolved={"direction": "transmit" if station.transmits else "receive"},
    )


def predetermined_output(station: Contour, fixed: Fixed) -> Output:
    output = _base_output(station, fixed.around, fixed.distance_km, fixed.contours())
    blanks = dict.fromkeys(("required_loss_db", "mode1_km", "mode2_km"), np.nan * fixed.distance_km)
    output.tables["azimuths"] = fixed.around.columns(**blanks, distance_km=fixed.distance_km)
    own = station.predetermined_km
    output.findings["Basis"] = "Your own distance" if own else "Appendix 7, Table 10"
    output.resolved["predetermined_km"] = fixed.unshielded_km
    return output


def contour_output(
    station: Contour,
    antenna: Antenna | None,
    pointing: Pointing | None,
    found: Coordination,
    others: list[Supplement],
) -> Output:
    around, rain, main = found.around, found.rain, found.main
    contours = found.contours() + [
        around.contour(other.mode, other.distance_km) | _levels(other) for other in others
    ]
    output = _base_output(station, around, main.distance_km, contours, antenna, pointing)
    capped = main.capped & (main.mode1_km == main.distance_km)
    output.tables["azimuths"] = around.columns(
        required_loss_db=main.required_db,
        mode1_km=main.mode1_km,
        mode2_km=main.mode2_km,
        distance_km=main.distance_km,
        limit=limit_words(around.at_minimum(main.distance_km), capped),
    )
    if main.system:
        output.tables["parameters"] = as_columns(
            [_parameters(s, s is main.system) for s in found.systems]
        )
        output.findings["Parameters"] = f"Appendix 7, {main.name}"
        settled = {*station.model_fields_set, "correction_db"}
        output.resolved |= {
            name: value
            for name, value in _parameters(main.system, True).items()
            if name in station.declared() and name not in settled
        }
    if others:
        output.tables["supplementary"] = _supplementary(around, others)
    if capped.any():
        share = f"{capped[around.regular].sum()} of {around.regular.sum()}"
        output.findings["At the method's maximum"] = f"{share} azimuths"
    if station.correction is None:
        output.resolved["correction_db"] = main.correction_db
    if rain and rain.beams:
        output.resolved |= {"rain_zone": rain.zone, "rain_height_km": rain.height_km}
    output.charts = [_distance_chart(around, main), *horizon_charts(around)]
    return output


def _levels(other: Supplement) -> dict[str, float]:
    return {"reduction_db": other.reduction_db, "avoidance_deg": other.avoidance_deg}


def _supplementary(around: Radials, others: list[Supplement]) -> pd.DataFrame:
    tables = [
        pd.DataFrame(
            {"mode": other.mode}
            | _levels(other)
            | {
                "azimuth_deg": around.azimuth_deg[around.regular],
                "distance_km": other.distance_km[around.regular],
            }
        )
        for other in others
    ]
    return pd.concat(tables, ignore_index=True)


def _parameters(system: System, chosen: bool) -> dict[str, Any]:
    return {
        "table_column": system.column.column,
        "chosen": chosen,
        "time_pct": system.time_pct,
        "ref_bandwidth_khz": system.ref_bandwidth_hz / 1000,
        "power_dbw": system.power_dbw,
        "other_gain_dbi": system.other_gain_dbi,
        "permissible_dbw": system.permissible_dbw,
        "correction_db": system.correction_db,
    }


def _distance_chart(around: Radials, main: Distances) -> Chart:
    series = (
        Series("Mode 1", around.azimuth_deg, main.mode1_km, color=WINE),
        Series("Mode 2", around.azimuth_deg, main.mode2_km, "dashed", BLUE),
    )
    drawn = tuple(one for one in series if not np.isnan(one.y).all())
    return Chart("Coordination distance", "azimuth_deg", "distance_km", drawn, polar=True)


def _description(contour: dict[str, Any]) -> str:
    if contour["mode"] == "auxiliary_mode1":
        return f"Auxiliary: {quantity(contour['reduction_db'], 'reduction_db')} less loss"
    if contour["mode"] == "auxiliary_mode2":
        return f"Auxiliary rain: beam {quantity(contour['avoidance_deg'], 'avoidance_deg')} off"
    if contour["mode"] == "time_variant_gain":
        return "Supplementary: time-variant gain"
    return _SYMBOLS[contour["mode"]].label


@lru_cache
def _style(descriptions: tuple[str, ...]) -> Style:
    main = [replace(symbol, value=symbol.label) for symbol in _SYMBOLS.values()]
    others = [
        Symbol(text, color, text, fill=0, width=1.3)
        for text, color in zip(descriptions, cycle(_OTHER_COLORS))
    ]
    return Style("Coordination contours", (*main, *others), "description", tooltip=_TOOLTIP)
