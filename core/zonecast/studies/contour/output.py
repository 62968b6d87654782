"""A contour's distances as layers, tables, charts and findings."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import cycle
from typing import Any

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.notices import listing
from zonecast.radio.dishes import Antenna
from zonecast.scene.station.output import earth_station_layer, stations_style
from zonecast.scene.station.pointing import Pointing
from zonecast.schema.colors import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, WINE
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Chart, Series, Style, Symbol
from zonecast.schema.result import Output, as_columns
from zonecast.schema.sheet import Outline as Drawn
from zonecast.schema.verdict import Verdict
from zonecast.sharing.coordination.administrations import AffectedAdministrations
from zonecast.sharing.coordination.case import Case
from zonecast.sharing.coordination.columns import CONTOUR_COLUMNS
from zonecast.sharing.coordination.distances import Coordination, Supplement
from zonecast.sharing.coordination.envelope import Envelope
from zonecast.sharing.coordination.outline import Outline, outermost
from zonecast.sharing.coordination.output import (
    administration_findings,
    administrations_table,
    affected_words,
    band_columns,
    basis_findings,
    countries_table,
    horizon_charts,
    override_words,
    place_findings,
    repeated_findings,
)
from zonecast.sharing.coordination.parameters import System
from zonecast.sharing.coordination.predetermined import PredeterminedContour
from zonecast.sharing.coordination.sheet import service_words
from zonecast.sharing.coordination.working import contour_working, predetermined_working
from zonecast.studies.contour.keys import Contour
from zonecast.studies.contour.sheet import Shown, sheet

_LABELS = {
    "coordination": "Coordination area",
    "mode1": "Mode 1 (clear air)",
    "mode2": "Mode 2 (rain scatter)",
}
_TRANSMITTING = "#00795a"
_OTHER_COLORS = (ORANGE, PURPLE, BLACK, SKY, RED, GREY, GREEN)


def predetermined_output(
    study: Contour, fixed: PredeterminedContour, affected: AffectedAdministrations
) -> Output:
    """The output of a contour whose distance is predetermined."""
    contours = [_row("coordination", fixed.outline, None)]
    output = _base_output(fixed.case, contours, [(None, affected)])
    blanks = dict.fromkeys(("required_loss_db", "mode1_km", "mode2_km"), np.nan * fixed.distance_km)
    azimuths = fixed.radials.columns(**blanks, distance_km=fixed.distance_km)
    basis = "Your own distance" if study.predetermined_km else "Appendix 7, Table 10"
    output.tables["azimuths"] = azimuths
    output.findings = {
        "Greatest distance": fixed.outline.farthest(),
        **administration_findings(affected),
        **output.findings,
        "Basis": basis,
    }
    output.verdict = _verdict(output.findings, fixed.outline, [affected])
    output.resolved["predetermined_km"] = fixed.unshielded_km
    drawn = [Drawn(_symbols(fixed.case.emission.transmits)["coordination"], fixed.outline.geometry)]
    shown = Shown(
        fixed.case, fixed.outline, drawn, affected, azimuths, predetermined_working(fixed)
    )
    output.exports |= {"pdf": [sheet(study, shown)], "working": shown.working}
    return output


def contour_output(
    study: Contour,
    services: Sequence[Envelope],
    lists: Sequence[AffectedAdministrations],
    others: Sequence[Supplement],
) -> Output:
    """The output of a computed contour.

    The `azimuths` table and `others` belong to the first service, which reaches farthest.
    """
    main, radials = services[0], services[0].first.radials
    case, antenna, pointing = main.first.case, main.first.antenna, main.first.pointing
    names = [service.first.other_service for service in services]
    further = [
        (
            _row("coordination", each.outline, name, f"Coordination area: {service_words(name)}"),
            each,
        )
        for name, each in zip(names[1:], services[1:], strict=True)
    ]
    extras = [(row, each.outline) for row, each in further] + [
        (_row(other.mode, other.outline, names[0], other.label) | _levels(other), other.outline)
        for other in others
    ]
    outlines = {"coordination": main.outline, **main.modes}
    contours = [_row(mode, outline, names[0]) for mode, outline in outlines.items()]
    contours += [row for row, _ in extras]
    affected = list(zip(names, lists, strict=True))
    output = _base_output(case, contours, affected, antenna, pointing)
    azimuths = [_azimuths(service, bool(study.band_ghz)) for service in services]
    output.tables["azimuths"] = {n: v for n, v in azimuths[0].items() if n != "horizon_km"}
    if extras:
        output.tables["supplementary"] = _supplementary(azimuths[0]["azimuth_deg"], extras)
    output.findings = (
        _distance_findings(services, lists)
        | ({"Overridden values of Appendix 7": own} if (own := override_words(case)) else {})
        | output.findings
        | _limit_findings(azimuths[0])
        | basis_findings(radials, main.outline, lists[0], main.modes.get("mode2"))
    )
    output.verdict = _verdict(output.findings, outermost([s.outline for s in services]), lists)
    output.layers["contours"] |= band_columns(*_band_ghz(main.first), len(contours))
    _add_parameters(output, study, services)
    output.charts = [_distance_chart(main), *horizon_charts(radials)]
    symbols, several = _symbols(case.emission.transmits), len(services) > 1
    output.exports["pdf"] = []
    for service, each, columns in zip(services, lists, azimuths, strict=True):
        parts = {"coordination": service.outline, **service.modes}
        drawn = [Drawn(symbols[mode], outline.geometry) for mode, outline in parts.items()]
        working = contour_working(service)
        shown = Shown(
            service.first.case, service.outline, drawn, each, columns, working, service.used
        )
        output.exports.setdefault("working", working)
        output.exports["pdf"].append(sheet(study, shown, pointing, antenna, several))
    return output


def _verdict(
    findings: dict[str, str], whole: Outline, lists: Sequence[AffectedAdministrations]
) -> Verdict:
    distance = findings.get("Greatest distance") or whole.farthest()
    return Verdict(
        f"Greatest distance: {distance}. {affected_words(lists)}",
        distance_km=float(whole.distance_km.max()),
        covers=(
            "Greatest distance",
            "Overridden values of Appendix 7",
            *repeated_findings(lists[0]),
        ),
    )


def _band_ghz(first: Coordination) -> tuple[float, float]:
    """The station's band or, if it has only a frequency, the one in which its column holds."""
    emission, system = first.case.emission, first.main.system
    bands = system.column.bands_ghz if system and not emission.bandwidth_mhz else ()
    return next((b for b in bands if b[0] <= emission.freq_ghz <= b[1]), emission.band_ghz)


def _row(
    mode: str, outline: Outline, service: str | None, description: str | None = None
) -> dict[str, Any]:
    words = {"mode": mode, "description": description or _LABELS[mode], "other_service": service}
    return words | outline.row(mode)


def _base_output(
    case: Case,
    contours: list[dict[str, Any]],
    affected: Sequence[tuple[str | None, AffectedAdministrations]],
    antenna: Antenna | None = None,
    pointing: Pointing | None = None,
) -> Output:
    """What every contour has. The first of `contours` is the largest coordination contour."""
    areas = dict.fromkeys(area for _, each in affected for area in each.countries)
    countries = sorted(areas, key=lambda area: area.country)
    rows = [(service, row) for service, each in affected for row in each.administrations]
    administrations = administrations_table([row for _, row in rows])
    administrations["other_service"] = [service for service, _ in rows]
    further = (
        (row["description"], row["mode"] == "coordination")
        for row in contours
        if row["description"] not in _LABELS.values()
    )
    area = quantity(round(contours[0]["area_km2"], -1), "area_km2")
    return Output(
        layers={
            "contours": as_columns(contours) | band_columns(*case.emission.band_ghz, len(contours)),
            "stations": earth_station_layer(
                case.station, case.emission, case.freq_ghz, antenna, pointing
            ),
        },
        tables={"administrations": administrations, "countries": countries_table(countries)},
        styles={
            "contours": _style(case.emission.transmits, tuple(further)),
            "stations": stations_style(),
        },
        findings=place_findings(affected[0][1], countries) | {"Area": area},
        resolved={"direction": case.emission.direction},
    )


def _azimuths(service: Envelope, banded: bool) -> dict[str, Any]:
    columns = service.columns()
    if not service.first.case.emission.tunable and not banded:
        del columns["freq_ghz"]
    return columns


def _distance_findings(
    services: Sequence[Envelope], lists: Sequence[AffectedAdministrations]
) -> dict[str, str]:
    findings: dict[str, str] = {}
    for service, affected in zip(services, lists, strict=True):
        suffix = f", {service_words(service.first.other_service)}" if len(services) > 1 else ""
        text = service.outline.farthest()
        if all(member.is_least for member in service.used):
            text += ": only the method's minimum"
        findings |= {f"Greatest distance{suffix}": text} | administration_findings(affected, suffix)
    return findings


def _limit_findings(azimuths: dict[str, Any]) -> dict[str, str]:
    limits, findings = azimuths["limit"].tolist(), {}
    if count := limits.count("maximum"):
        findings["At the method's maximum"] = (
            f"{count} of {len(limits)} azimuths. The Appendix stops at 375 km inland, 500 km over "
            "coastal land, 900 km over cold sea and 1,200 km over warm sea, so the contour steps "
            "where a path's zones change"
        )
    if 0 < (count := limits.count("minimum")) < len(limits):
        findings["At the method's minimum"] = f"{count} of {len(limits)} azimuths"
    return findings


def _basis(services: Sequence[Envelope]) -> str:
    names = [member.main.name for each in services for member in each.used if member.main.system]
    return f"Appendix 7, {listing(list(dict.fromkeys(names)))}" if names else "Your required loss"


def _add_parameters(output: Output, study: Contour, services: Sequence[Envelope]) -> None:
    first = services[0].first
    if system := first.main.system:
        used = {member.main.name: member.main.system for each in services for member in each.used}
        fit = {s.column.column: s for each in services for m in each.members for s in m.systems}
        output.tables["parameters"] = as_columns(
            [_parameters(used.get(name) or each, name in used) for name, each in fit.items()]
        )
        output.findings["Parameters"] = _basis(services)
        if len(used) == 1:  # with more, a run with these as its keys would lose the others
            settled = {*study.model_fields_set, "correction_db", "power_dbw"}
            output.resolved |= {
                name: value
                for name, value in _parameters(system, True).items()
                if name in study.declared() and name not in settled
            }
        if first.rain:
            output.resolved["rain_height_km"] = first.rain.height_km
            output.resolved["rain_zone"] = first.rain.zone
    if study.correction is None and len(services) == 1:
        output.resolved["correction_db"] = first.main.correction_db


def _levels(other: Supplement) -> dict[str, float]:
    return {"reduction_db": other.reduction_db, "avoidance_deg": other.avoidance_deg}


def _supplementary(
    azimuth_deg: Floats, extras: Sequence[tuple[dict[str, Any], Outline]]
) -> dict[str, Any]:
    names = ("mode", "other_service", "reduction_db", "avoidance_deg")
    return {
        **{n: [row.get(n, math.nan) for row, _ in extras for _ in azimuth_deg] for n in names},
        "azimuth_deg": np.tile(azimuth_deg, len(extras)),
        "distance_km": np.concatenate([outline.at(azimuth_deg) for _, outline in extras]),
    }


def _parameters(system: System, chosen: bool) -> dict[str, Any]:
    return {
        "table_column": system.column.column,
        "other_service": system.other_service,
        "chosen": chosen,
        "time_pct": system.time_pct,
        "ref_bandwidth_khz": system.ref_bandwidth_hz / 1000,
        "power_dbw": system.power_dbw,
        "other_gain_dbi": system.other_gain_dbi,
        "permissible_dbw": system.permissible_dbw,
        "correction_db": system.correction_db,
    }


def _distance_chart(main: Envelope) -> Chart:
    azimuth_deg, modes = main.first.radials.azimuth_deg, main.modes
    looks: dict[str, Any] = {"mode1": ("Mode 1", "line", WINE), "mode2": ("Mode 2", "dashed", BLUE)}
    series = [
        Series(looks[mode][0], azimuth_deg, outline.at(azimuth_deg), *looks[mode][1:])
        for mode, outline in modes.items()
    ] or [Series("Minimum", azimuth_deg, main.outline.at(azimuth_deg), color=WINE)]
    return Chart("Coordination distance", "azimuth_deg", "distance_km", tuple(series), polar=True)


@lru_cache
def _symbols(transmits: bool) -> dict[str, Symbol]:
    color, role = (_TRANSMITTING, "transmitting") if transmits else (WINE, "receiving")
    whole, mode1, mode2 = _LABELS.values()
    return {
        "coordination": Symbol(f"{whole}, {role}", color, whole, fill=0.13, width=2.5),
        "mode1": Symbol(f"{mode1}, {role}", color, mode1, fill=0, width=1, dashed=True),
        "mode2": Symbol(mode2, BLUE, mode2, fill=0, width=1.5, dashed=True),
    }


@lru_cache
def _style(transmits: bool, further: tuple[tuple[str, bool], ...]) -> Style:
    others = [
        Symbol(text, color, text, fill=0.13 * filled, width=2 if filled else 1.3)
        for (text, filled), color in zip(further, cycle(_OTHER_COLORS))
    ]
    symbols = (*_symbols(transmits).values(), *others)
    return Style("Coordination contours", symbols, "description", tooltip=tuple(CONTOUR_COLUMNS))
