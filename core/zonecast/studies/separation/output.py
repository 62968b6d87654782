"""The separations as contours, tables, charts and findings."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, floats
from zonecast.scene.station.output import stations_style
from zonecast.schema.colors import BLUE, GREEN, ORANGE, PURPLE
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Chart, Series, Style, Symbol
from zonecast.schema.result import Output, as_columns
from zonecast.sharing.coordination.administrations import AffectedAdministrations
from zonecast.sharing.coordination.columns import CONTOUR_COLUMNS
from zonecast.sharing.coordination.outline import Outline
from zonecast.sharing.coordination.output import (
    administration_findings,
    administrations_table,
    basis_findings,
    countries_table,
    horizon_charts,
    limit_words,
    place_findings,
)
from zonecast.sharing.coordination.radials import Radials
from zonecast.sharing.typical_interferer import REF_BANDWIDTH_HZ
from zonecast.studies.separation.keys import Separation
from zonecast.studies.separation.problem import Problem, Reach

SYMBOLS = {
    "toward": Symbol("Fixed, pointing at the station", PURPLE, "toward"),
    "away": Symbol("Fixed, pointing away", BLUE, "away"),
    "mobile": Symbol("Mobile", GREEN, "mobile", fill=0.05, dashed=True),
    "base": Symbol("Base station, facing the station", ORANGE, "base"),
}
_STYLE = Style(
    "Separation from a transmitter",
    tuple(SYMBOLS.values()),
    "transmitter",
    tooltip=tuple(CONTOUR_COLUMNS),
)
_MODELS = {"sm1448": "SM.1448 mode 1", "p452": "P.452", "is847": "IS.847"}


def present(
    study: Separation,
    station_layer: dict[str, list[Any]],
    radials: Radials,
    cases: Sequence[tuple[Problem, Reach]],
    whole: Outline,
    affected: AffectedAdministrations,
) -> Output:
    """The output of `separation`."""
    contours, azimuths, separations, series, findings = [], [], [], [], {}
    for problem, reach in cases:
        source, outline, fine = problem.source, reach.outline, problem.radials
        transmitter = source.transmitter
        which, symbol = {"transmitter": transmitter.case}, SYMBOLS[transmitter.case]
        limits = limit_words(reach.at_minimum, reach.at_maximum)
        contours.append(which | outline.row("separation"))
        columns = fine.columns(
            required_loss_db=problem.required_db, distance_km=reach.distance_km, limit=limits
        )
        worst_km = _worst_km(outline, columns["azimuth_deg"], study.azimuth_step_deg)
        azimuths.append(pd.DataFrame(which | columns | {"worst_km": worst_km}))
        row: dict[str, Any] = {
            "model": study.model,
            "fs_psd_dbw_4khz": float(transmitter.density.within(REF_BANDWIDTH_HZ)),
            "other_horizon_gain_dbi": source.gain_dbi,
            "required_loss_db": problem.required_db.max(),
            "distance_km": outline.distance_km.max(),
            "limit": limits[reach.distance_km.argmax()],
        }
        separations.append(which | row)
        series.append(
            Series(symbol.label, outline.azimuth_deg, outline.distance_km, color=symbol.color)
        )
        findings[symbol.label] = _finding(study, outline, row, bool(source.sector))
        if source.sector:
            findings["Base station"] = source.sector.description
    findings["Model"] = _model_words(study)
    findings |= administration_findings(affected) | place_findings(affected, affected.countries)
    chart = Chart("Separation distance", "azimuth_deg", "distance_km", tuple(series), polar=True)
    return Output(
        layers={
            "contours": as_columns(contours),
            "stations": station_layer,
        },
        tables={
            "separations": pd.DataFrame(separations),
            "administrations": administrations_table(affected.administrations),
            "countries": countries_table(affected.countries),
            "azimuths": pd.concat(azimuths, ignore_index=True),
        },
        styles={"contours": _STYLE, "stations": stations_style()},
        charts=[chart, *horizon_charts(radials)],
        findings=findings | basis_findings(radials, whole, affected),
    )


def _worst_km(outline: Outline, azimuth_deg: Floats, step_deg: float) -> Floats:
    """The farthest between each azimuth's two neighbours."""
    turn_deg = (outline.azimuth_deg - azimuth_deg[:, None] + 180) % 360 - 180
    between_km = np.where(np.abs(turn_deg) < step_deg, outline.distance_km, 0).max(axis=1)
    return floats(np.maximum(between_km, outline.at(azimuth_deg)))


def _finding(study: Separation, outline: Outline, row: dict[str, Any], moving: bool) -> str:
    loss = quantity(round(row["required_loss_db"], 1), "loss_db")
    text = f"{outline.farthest()} (loss {loss}{' at its highest gain' * moving})"
    if row["limit"] == "minimum":
        return f"{text}: only the minimum of {study.model}, and less may be enough"
    if row["limit"] == "maximum":
        return f"{text}: the maximum of {study.model}, and not enough"
    return text


def _model_words(study: Separation) -> str:
    words = f"{study.model} ({_MODELS[study.model]})"
    if study.model == "p452":
        words += ", over the terrain" if study.dem else ", over a smooth Earth"
    return f"{words}. Rain scatter is not counted"
