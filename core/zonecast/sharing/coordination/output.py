"""What the studies that draw a contour all show of it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from zonecast.base.arrays import Bools
from zonecast.base.notices import listing, tell, warn
from zonecast.geo.atlas import Area
from zonecast.schema.colors import BLUE, GREEN
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Chart, Series
from zonecast.sharing.coordination.administrations import Administration, Told
from zonecast.sharing.coordination.outline import Outline
from zonecast.sharing.coordination.radials import Radials

_WORTH_TELLING_KM = 20.0


def limit_words(at_minimum: Bools, at_maximum: Bools) -> Any:
    """The `limit` column."""
    return np.array([None, "minimum", "maximum"])[np.where(at_maximum, 2, at_minimum)]


def horizon_charts(around: Radials) -> list[Chart]:
    shown = (
        ("horizon_deg", Series("Horizon", around.azimuth_deg, around.horizon_deg, color=GREEN)),
        (
            "horizon_gain_dbi",
            Series("Gain toward the horizon", around.azimuth_deg, around.gain_dbi, color=BLUE),
        ),
    )
    drawn = ((y, series) for y, series in shown if not np.isnan(series.y).all())
    return [Chart(series.label, "azimuth_deg", y, (series,), polar=True) for y, series in drawn]


def countries_table(countries: Sequence[Area]) -> dict[str, list[Any]]:
    return {name: [getattr(area, name) for area in countries] for name in Area._fields}


def administrations_table(rows: Sequence[Administration]) -> dict[str, list[Any]]:
    return {name: [getattr(row, name) for row in rows] for name in Administration._fields}


def told_findings(told: Told, suffix: str = "") -> dict[str, str]:
    """Who must be told, who may have to be, and which disputed areas play a part."""
    named = {
        symbol: symbol if name == symbol else f"{symbol} ({name})"
        for symbol, name in told.names.items()
    }
    rows = told.administrations
    affected = [named[row.administration] for row in rows if row.status == "affected"]
    findings = {f"Administrations affected{suffix}": listing(affected, 60) or "none"}
    if near := [row for row in rows if row.status == "near"]:
        findings[f"Near{suffix}"] = "; ".join(
            f"{named[row.administration]}, {quantity(row.gap_km, 'gap_km')} outside: {row.reason}"
            for row in near
        )
    if told.disputes:
        findings[f"Disputed areas{suffix}"] = "; ".join(
            f"{each.name}, counted for {listing(sorted(each.administrations))}"
            for each in told.disputes
        )
    return findings


def place_findings(told: Told, countries: Sequence[Area]) -> dict[str, str]:
    own = [row.administration for row in told.administrations if row.status == "own"]
    names = list(dict.fromkeys(area.country for area in countries))
    return {
        "Own administration": f"{own[0]} ({told.names[own[0]]})" if own else "not known",
        "Countries and areas": listing(names, 60) or "none",
    }


def basis_findings(
    around: Radials, contour: Outline, told: Told, rain: Outline | None = None
) -> dict[str, str]:
    """Where the distances are least sure. The zones play no part in `rain`."""
    findings = {"Low beam": around.grazing} if around.grazing else {}
    if told.spread is None or not len(told.spread.azimuth_deg):
        return findings
    azimuth_deg, least_km, most_km = told.spread
    mapped_km = contour.at(azimuth_deg)
    least_km = np.maximum(least_km, rain.at(azimuth_deg)) if rain else least_km
    least_km, most_km = np.minimum(least_km, mapped_km), np.maximum(most_km, mapped_km)
    worst = (most_km - least_km).argmax()
    if len(doubtful := np.flatnonzero(most_km - least_km > _WORTH_TELLING_KM)):
        others = [
            f"{azimuth_deg[at]:g}° ({least_km[at]:.0f} to {most_km[at]:.0f} km)"
            for at in doubtful[doubtful != worst]
        ]
        findings["Doubt in the zone map"] = (
            f"The {mapped_km[worst]:.0f} km on azimuth {azimuth_deg[worst]:g}° could be "
            f"{least_km[worst]:.0f} to {most_km[worst]:.0f} km, as coastal land is uncertain"
        ) + (f". Also in doubt: {listing(others, 8)}" if others else "")
        warn(
            "The line between coastal land (A1) and inland (A2) is doubtful here, and ITU's map "
            "may give other distances, longer or shorter."
        )
        tell("advice", "zone_map lays your own radio-climatic zones over the world map.")
    return findings
