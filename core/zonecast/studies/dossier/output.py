"""The site's layers, tables, styles and verdict."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np
import pandas as pd

from zonecast.base.notices import listing
from zonecast.scene.station.output import stations_layer, stations_style
from zonecast.schema.colors import (
    BLACK,
    BLUE,
    CRIMSON,
    GREEN,
    GREY,
    INDIGO,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    WINE,
    YELLOW,
)
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Style, Symbol
from zonecast.schema.result import Output
from zonecast.schema.verdict import Verdict
from zonecast.schema.working import Working
from zonecast.studies.dossier import tables
from zonecast.studies.dossier.administrations import affected_symbols, named
from zonecast.studies.dossier.assessment import Assessment
from zonecast.studies.dossier.site import Site

_COLORS = (WINE, GREEN, INDIGO, ORANGE, BLUE, PURPLE, SKY, RED, BLACK)
_ENVELOPE = Style("Envelope", (Symbol("Envelope of the contours", GREY, fill=0.12, width=0),))

# Of the printed maps.
ALL_CONTOURS = Symbol("Envelope of the coordination areas", WINE, fill=0)
TERRITORY = Symbol("Territory inside a coordination area", YELLOW, fill=0.35, width=0)
FAILING_END = Symbol("Link end or sector that fails", CRIMSON, radius=3.5)
CASES = {
    ("met", "negligible"): Symbol("Link that passes", "#3d4856", width=1.1, radius=2.5),
    ("beyond radius",): Symbol("Link not assessed", GREY, width=1.5, dashed=True, radius=2.5),
    ("exceeded",): Symbol("Link that fails", CRIMSON, width=2.5, radius=2.5),
}


def present(
    site: Site, assessed: Sequence[Assessment], administrations: pd.DataFrame,
    lacking: bool, unknown: Sequence[str],
) -> Output:  # fmt: skip
    """The output of `dossier`. `unknown` says whose links the input lacks.

    `lacking` is whether any emission could not be assessed in full.
    """
    study = site.study
    output = Output(layers={**tables.stacked(assessed, "layers")})
    output.tables = {
        "emissions": tables.emissions_table(assessed, administrations),
        "administrations": administrations,
        **tables.stacked(assessed, "tables"),
    }
    output.layers["stations"] = stations_layer(study.lat, study.lon)
    output.styles = _link_styles(assessed) | {"stations": stations_style()}
    if "contours" in output.layers:
        output.layers["envelope"] = tables.envelope_layer(output.layers["contours"])
        output.styles |= {"contours": _contour_style(assessed), "envelope": _ENVELOPE}
    verdict = _verdict(site, output, complete=not (lacking or unknown))
    output.verdict = verdict.limited(*unknown, *_screening_limits(assessed))
    output.findings = {each.name: _emission_words(each) for each in assessed}
    switches = {"emissions": [each.name for each in assessed]}
    output.exports["map_tool"] = {"script": "emissions.js", "data": switches}
    output.exports["working"] = _worst_working(assessed)
    outputs = [p.output for each in assessed for p in (each.screen, each.contour) if p.output]
    output.ground = next((each.ground for each in outputs if each.ground), None)
    studies = (keys for each in assessed for keys in each.planned.studies)
    output.sources = [source for keys in studies for _, source in keys.sources()]
    output.sources += [source for each in outputs for source in each.sources]
    return output


def _worst_working(assessed: Sequence[Assessment]) -> Working | None:
    """That of the worst link of any emission."""
    each = [
        replace(working, title=f"{working.title}, for {each.name}")
        for each in assessed
        if each.screen.output and (working := each.screen.output.exports["working"])
    ]
    return min(each, key=lambda working: working["M"], default=None)


def _contour_style(assessed: Sequence[Assessment]) -> Style:
    """A colour for each emission. Those that are transmitted are dashed."""
    symbols = tuple(
        Symbol(each.name, color, each.name, fill=0, dashed=each.planned.emission.transmits)
        for each, color in zip(assessed, cycle(_COLORS))
    )
    tooltip = ("emission", "description", "low_ghz", "high_ghz", "max_distance_km")
    return Style("Coordination contours", symbols, "legend", tooltip=tooltip)


def _link_styles(assessed: Sequence[Assessment]) -> dict[str, Style]:
    return {
        name: replace(style, tooltip=("emission", *style.tooltip))
        for each in assessed
        if each.screen.output
        for name, style in each.screen.output.styles.items()
        if name in ("links", "base_stations")
    }


def _verdict(site: Site, output: Output, complete: bool) -> Verdict:
    emissions, cases = output.tables["emissions"], output.tables.get("cases")
    affected = [named(site.atlas, s) for s in affected_symbols(output.tables["administrations"])]
    reach_km = float(emissions["max_distance_km"].max())
    drawn = not np.isnan(reach_km)
    none = "none" if emissions["max_distance_km"].notna().all() else "none that is known"
    sentences = [
        f"Greatest distance: {quantity(reach_km, 'distance_km')}" if drawn else "No contour",
        f"Administrations affected: {listing(affected, 60) or none}",
    ]
    if cases is None:
        return Verdict(". ".join(sentences), distance_km=reach_km)
    margin_db = float(emissions["margin_db"].min())
    words = ". ".join([*sentences, tables.links_words(cases, margin_db)])
    verdict = Verdict(words, distance_km=reach_km if drawn else None).judged_by(margin_db)
    complete &= bool(emissions["verdict"].isin(["met", "no overlap"]).all())
    return verdict if complete or margin_db < 0 else replace(verdict, state="neither")


def _screening_limits(assessed: Sequence[Assessment]) -> list[str]:
    return [
        f"{each.name}: {limit}"
        for each in assessed
        if each.screen.output and each.screen.output.verdict
        for limit in each.screen.output.verdict.limits
    ]


def _emission_words(each: Assessment) -> str:
    outputs = (each.contour.output, each.screen.output)
    words = [f"{output.verdict.words}." for output in outputs if output and output.verdict]
    return " ".join([*words, *(fault.problem for fault in each.faults)])
