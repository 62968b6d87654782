"""The separations as contours, tables, charts and findings."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, floats
from zonecast.scene.station.emission import Emission
from zonecast.scene.station.output import stations_style
from zonecast.schema.colors import BLUE, GREEN, INDIGO, ORANGE
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Chart, Series, Style, Symbol
from zonecast.schema.result import Output, as_columns
from zonecast.schema.verdict import Verdict
from zonecast.sharing.coordination.administrations import AffectedAdministrations
from zonecast.sharing.coordination.columns import CONTOUR_COLUMNS
from zonecast.sharing.coordination.outline import Outline
from zonecast.sharing.coordination.output import (
    administration_findings,
    administrations_table,
    affected_words,
    band_columns,
    basis_findings,
    countries_table,
    horizon_charts,
    limit_words,
    place_findings,
    repeated_findings,
)
from zonecast.sharing.coordination.radials import Radials
from zonecast.sharing.coordination.sheet import MODELS
from zonecast.sharing.typical_interferer import REF_BANDWIDTH_HZ
from zonecast.studies.separation.keys import Separation
from zonecast.studies.separation.problem import Problem, Reach

SYMBOLS = {
    "toward": Symbol("Fixed, pointing at the station", INDIGO, "toward"),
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
TRANSMITTERS = {
    "toward": "a fixed station that points at it",
    "away": "a fixed station that points away",
    "mobile": "a mobile station",
    "base": "a base station that faces it",
}
_TABLE_5_KM = {196.3: 200, 193.0: 190, 147.3: 30, 141.0: 18}  # SA.1626's, by required loss in dB


def present(
    study: Separation,
    emission: Emission,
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
        findings[symbol.label] = _finding(reach, row, bool(source.sector))
        if source.sector:
            findings["Base station"] = source.sector.description
    findings["Model"] = model_words(study, f"{study.model} ({MODELS[study.model]})")
    findings |= _table_5_findings(study, emission, separations)
    findings |= administration_findings(affected) | place_findings(affected, affected.countries)
    chart = Chart("Separation distance", "azimuth_deg", "distance_km", tuple(series), polar=True)
    return Output(
        layers={
            "contours": as_columns(contours) | band_columns(*emission.band_ghz, len(contours)),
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
        verdict=_verdict(cases, affected),
        findings=findings | basis_findings(radials, whole, affected),
    )


def _worst_km(outline: Outline, azimuth_deg: Floats, step_deg: float) -> Floats:
    """The farthest between each azimuth's two neighbours."""
    turn_deg = (outline.azimuth_deg - azimuth_deg[:, None] + 180) % 360 - 180
    between_km = np.where(np.abs(turn_deg) < step_deg, outline.distance_km, 0).max(axis=1)
    return floats(np.maximum(between_km, outline.at(azimuth_deg)))


def distance_words(reach: Reach) -> str:
    """The greatest distance, and whether it is only a bound."""
    if reach.at_maximum.any():
        return f"At least {math.floor(reach.outline.distance_km.max()):,} km"
    if reach.at_minimum[reach.distance_km.argmax()]:
        return f"{reach.outline.farthest()}: only the minimum of the model, and less may be enough"
    return reach.outline.farthest()


def _verdict(cases: Sequence[tuple[Problem, Reach]], affected: AffectedAdministrations) -> Verdict:
    problem, reach = max(cases, key=lambda case: case[1].outline.distance_km.max())
    which = problem.source.transmitter.case
    words = f"{distance_words(reach)}, from {TRANSMITTERS[which]}"
    return Verdict(
        f"{words}. {affected_words([affected])}",
        distance_km=float(reach.outline.distance_km.max()),
        covers=(SYMBOLS[which].label, *repeated_findings(affected)),
    )


def _finding(reach: Reach, row: dict[str, Any], moving: bool) -> str:
    loss = quantity(round(row["required_loss_db"], 1), "loss_db")
    return f"{distance_words(reach)} (loss {loss}{' at its highest gain' * moving})"


def _table_5_findings(
    study: Separation, emission: Emission, rows: Sequence[dict[str, Any]]
) -> dict[str, str]:
    """Whoever runs the Recommendation's own example will look for its printed distances."""
    printed = [
        f"{km} km for {loss_db:g} dB"
        for row in rows
        for loss_db, km in _TABLE_5_KM.items()
        if abs(row["required_loss_db"] - loss_db) < 0.2
    ]
    if not printed or study.model == "is847" or (emission.freq_ghz, study.time_pct) != (15, 0.1):
        return {}
    return {
        "SA.1626's Table 5": f"prints {' and '.join(dict.fromkeys(printed))}, inland. The losses "
        "are the same, but its distances seem to come from the older model of IS.847, which "
        'protects less. model = "is847" gives about those'
    }


def model_words(study: Separation, name: str) -> str:
    """The propagation model, under this name, and what it leaves out."""
    words = name
    if study.model == "p452":
        words += ", over the terrain" if study.dem else ", over a smooth Earth"
    return f"{words}. Rain scatter is not counted"
