"""What the studies that draw a contour all show of it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from zonecast.base.arrays import Bools
from zonecast.base.notices import inform, listing, warn
from zonecast.geo.atlas import Area
from zonecast.schema.colors import BLUE, GREEN
from zonecast.schema.columns import quantity, unit_symbol
from zonecast.schema.presentation import Chart, Series
from zonecast.sharing.coordination.administrations import Administration, AffectedAdministrations
from zonecast.sharing.coordination.case import Case
from zonecast.sharing.coordination.outline import Outline
from zonecast.sharing.coordination.radials import Radials

_WORTH_TELLING_KM = 20.0
_OVERRIDES = {
    "time_pct": "time percentage p",
    "permissible_dbw": "permissible interference Pr(p)",
    "ref_bandwidth_khz": "reference bandwidth B",
    "link_noise_db": "link noise contribution NL",
    "link_margin_db": "link performance margin Ms",
    "equivalence_db": "equivalence factor W",
    "other_gain_dbi": "gain of the other station Gx",
    "other_power_dbw": "power of the terrestrial station Pt",
    "other_noise_temp_k": "noise temperature of the other station Te",
    "other_horizon_gain_dbi": "horizon gain of the other earth station Gr",
    "other_min_elevation_deg": "lowest elevation of the other earth station",
    "correction_db": "correction factor X",
}


def override_words(case: Case) -> str:
    """The values of Appendix 7 that the user replaced, in words. It is empty if there is none."""
    options = case.options
    values = {**options.table_values, "correction_db": options.correction_db}
    if options.required_loss_db is not None:
        del values["time_pct"]  # it belongs to that loss
    return "; ".join(
        f"{_OVERRIDES[name]} = {value:g} {unit_symbol(name)}".replace(" -", " −").replace(" °", "°")
        for name, value in values.items()
        if value is not None
    )


def limit_words(at_minimum: Bools, at_maximum: Bools) -> Any:
    """The `limit` column."""
    return np.array([None, "minimum", "maximum"])[np.where(at_maximum, 2, at_minimum)]


def horizon_charts(radials: Radials) -> list[Chart]:
    """Charts of the horizon, and of the gain toward it."""
    shown = (
        ("horizon_deg", Series("Horizon", radials.azimuth_deg, radials.horizon_deg, color=GREEN)),
        (
            "horizon_gain_dbi",
            Series("Gain toward the horizon", radials.azimuth_deg, radials.gain_dbi, color=BLUE),
        ),
    )
    drawn = ((y, series) for y, series in shown if not np.isnan(series.y).all())
    return [Chart(series.label, "azimuth_deg", y, (series,), polar=True) for y, series in drawn]


def countries_table(countries: Sequence[Area]) -> dict[str, list[Any]]:
    """The table `countries`."""
    return {name: [getattr(area, name) for area in countries] for name in Area._fields}


def administrations_table(rows: Sequence[Administration]) -> dict[str, list[Any]]:
    """The table `administrations`."""
    return {name: [getattr(row, name) for row in rows] for name in Administration._fields}


def affected_words(lists: Sequence[AffectedAdministrations]) -> str:
    """The administrations that any of some contours affects, as a verdict gives them."""
    reached = {
        _named(affected, row.administration): None
        for affected in lists
        for row in affected.administrations
        if row.status == "affected"
    }
    return f"Administrations affected: {listing([*reached], 60) or 'none'}"


def _named(affected: AffectedAdministrations, symbol: str) -> str:
    return symbol if affected.names[symbol] == symbol else f"{symbol} ({affected.names[symbol]})"


def repeated_findings(affected: AffectedAdministrations) -> tuple[str, ...]:
    """The labels of the findings that add nothing to a verdict with `affected_words`."""
    listed = {
        affected.names[r.administration] for r in affected.administrations if r.status != "near"
    }
    same = {area.country for area in affected.countries} <= listed
    return "Administrations affected", *["Countries and areas"] * same


def band_columns(low_ghz: float, high_ghz: float, rows: int) -> dict[str, list[float]]:
    """The band of each row of the layer `contours`."""
    return {"low_ghz": [low_ghz] * rows, "high_ghz": [high_ghz] * rows}


def administration_findings(affected: AffectedAdministrations, suffix: str = "") -> dict[str, str]:
    """The findings on the administrations affected and near, and on disputed areas."""
    named = {symbol: _named(affected, symbol) for symbol in affected.names}
    rows = affected.administrations
    reached = [named[row.administration] for row in rows if row.status == "affected"]
    findings = {f"Administrations affected{suffix}": listing(reached, 60) or "none"}
    if near := [row for row in rows if row.status == "near"]:
        findings[f"Near{suffix}"] = "; ".join(
            f"{named[row.administration]}, {quantity(row.gap_km, 'gap_km')} outside: {row.reason}"
            for row in near
        )
    if affected.disputes:
        findings[f"Disputed areas{suffix}"] = "; ".join(
            f"{each.name}, counted for {listing(sorted(each.administrations))}"
            for each in affected.disputes
        )
    return findings


def place_findings(affected: AffectedAdministrations, countries: Sequence[Area]) -> dict[str, str]:
    """The findings on the station's own administration, and the countries reached."""
    own = [row.administration for row in affected.administrations if row.status == "own"]
    names = list(dict.fromkeys(area.country for area in countries))
    return {
        "Own administration": f"{own[0]} ({affected.names[own[0]]})" if own else "not known",
        "Countries and areas": listing(names, 60) or "none",
    }


def basis_findings(
    radials: Radials,
    contour: Outline,
    affected: AffectedAdministrations,
    rain: Outline | None = None,
) -> dict[str, str]:
    """The findings on where the distances are most uncertain. The zones play no part in `rain`."""
    findings = {"Low beam": radials.grazing} if radials.grazing else {}
    if affected.spread is None or not len(affected.spread.azimuth_deg):
        return findings
    azimuth_deg, least_km, most_km = affected.spread
    mapped_km = contour.at(azimuth_deg)
    least_km = np.maximum(least_km, rain.at(azimuth_deg)) if rain else least_km
    least_km, most_km = np.minimum(least_km, mapped_km), np.maximum(most_km, mapped_km)
    worst = (most_km - least_km).argmax()
    if len(uncertain := np.flatnonzero(most_km - least_km > _WORTH_TELLING_KM)):
        others = [
            f"{azimuth_deg[at]:g}° ({least_km[at]:.0f} to {most_km[at]:.0f} km)"
            for at in uncertain[uncertain != worst]
        ]
        findings["Uncertainty of the zone map"] = (
            f"The {mapped_km[worst]:.0f} km on azimuth {azimuth_deg[worst]:g}° could be "
            f"{least_km[worst]:.0f} to {most_km[worst]:.0f} km, as coastal land is uncertain"
        ) + (f". Also uncertain: {listing(others, 8)}" if others else "")
        warn(
            "risk",
            "zone_uncertainty",
            "The boundary between coastal land (A1) and inland (A2) is uncertain here, and ITU's "
            "map may give longer or shorter distances.",
        )
        inform("advice", "Give zone_map to use your own radio-climatic zones over the world map.")
    return findings
