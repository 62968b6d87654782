"""The margins as layers, tables, charts and findings."""

from dataclasses import replace

import numpy as np
import pandas as pd

from zonecast.base.notices import counted, listing
from zonecast.geo.geodesy import geodesic
from zonecast.readers.world import read_atlas
from zonecast.scene.station.output import earth_station_layer
from zonecast.scene.station.pointing import Pointing
from zonecast.schema.colors import BLACK, BLUE, CRIMSON, ORANGE, RED
from zonecast.schema.columns import quantity
from zonecast.schema.findings import rounded_db
from zonecast.schema.presentation import Chart, Series, Style, Symbol
from zonecast.schema.result import Output
from zonecast.schema.verdict import MODEL_ERROR_DB, Verdict
from zonecast.sharing.remedies.of_a_station import Remedies
from zonecast.sharing.remedies.tables import state_remedies
from zonecast.sharing.screening import output
from zonecast.sharing.screening.cases import cases_table
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.screening.exact import Screening
from zonecast.sharing.screening.working import worst_working
from zonecast.studies.screen.keys import Screen

_LISTED_LINKS = 25
_CHARTED_LINKS = 12
_STATIONS = Style(
    "Earth station",
    (
        Symbol("Earth station: criterion exceeded", CRIMSON, "exceeded", radius=8),
        Symbol("Earth station: not all assessed", ORANGE, "incomplete"),
        Symbol("Earth station: criterion met", BLACK, "met", radius=5),
    ),
    "verdict",
    label="name",
    tooltip=("margin_db", "freq_ghz", "gain_dbi", "azimuth_deg", "elevation_deg"),
)


def present(
    study: Screen,
    coupled: Coupled,
    pointing: Pointing,
    screening: Screening,
    plot: Screening | None,
    rejected: int,
) -> Output:
    """The output of `screen`. `rejected` counts the rows of its registers that were unusable."""
    worst = output.worst_links(coupled, screening, _LISTED_LINKS)
    layers = output.layers(coupled, screening)
    summary = output.margins(coupled, screening) | (
        {"plot_margin_db": plot.margin_db} if plot else {}
    )
    styles = {name: style for name, style in output.styles(coupled).items() if name in layers}
    band, antenna = coupled.band, coupled.screener.antenna
    station = earth_station_layer(
        band.station, band.emission, band.emission.freq_ghz, antenna, pointing
    )
    cases = cases_table(coupled, screening, read_atlas(study.borders))
    unjudged = rejected + len(screening.beyond)
    findings = _findings(study, coupled, screening, plot, unjudged) | _administrations(cases)
    verdict = _verdict(coupled, screening, unjudged)
    state = "incomplete" if verdict.state == "neither" else verdict.state
    station |= {"margin_db": [screening.margin_db], "verdict": [state]}
    summary["aggregate_levels"] = "all" if all(coupled.limits.summed) else "long term"
    return Output(
        layers=layers | {"stations": station},
        tables={
            "screening": pd.DataFrame([summary | _counts(coupled, screening)]),
            "cases": cases,
            "worst_links": worst,
            "channels": screening.channels,
        },
        styles=styles | {"stations": _STATIONS},
        charts=[
            *_charts(worst.head(_CHARTED_LINKS), screening.links),
            *output.channel_charts(screening),
            *output.profile_charts(coupled, screening),
        ],
        verdict=verdict,
        findings=findings | output.basis(coupled),
        resolved=output.resolved(coupled),
        exports={"working": worst_working(coupled, screening)},
        ground=band.model.terrain.relief,
    )


def add_remedies(made: Output, coupled: Coupled, remedies: Remedies) -> None:
    """Add both tables of remedies, and their findings."""
    made.tables |= {"remedies": remedies.each, "joint_remedies": remedies.joint}
    findings = state_remedies(remedies.each, coupled.band.terrestrial.noun)
    ways = {"power": "{:g} dB less power", "elevation": "a beam no lower than {:g}°"}
    joint = remedies.joint.dropna(subset="value")
    each = [
        ways[way].format(value) for way, value in zip(joint["remedy"], joint["value"], strict=True)
    ]
    if len(remedies.joint):
        findings["To clear all together"] = ", or ".join(each) or "neither power nor elevation will"
    basis = {name: made.findings.pop(name) for name in output.basis(coupled)}
    made.findings |= findings | basis


def _counts(coupled: Coupled, screening: Screening) -> dict[str, int]:
    links, failing = (
        coupled.band.terrestrial.links,
        screening.links.index[screening.links["margin_db"] < 0],
    )
    counts = {
        "links": links,
        "overlapping_links": int((coupled.overlap_mhz[:links] != 0).sum()),
        "failing_links": int((failing < links).sum()),
    }
    if network := coupled.band.terrestrial.network:
        counts |= {"sectors": len(network), "failing_sectors": int((failing >= links).sum())}
    return counts


def _verdict(coupled: Coupled, screening: Screening, unjudged: int) -> Verdict:
    noun, margin_db = coupled.band.terrestrial.noun, screening.margin_db
    covers = ["Margin"]
    if not len(screening.links):
        detail = _none_assessed(coupled, screening)
    elif failing := int((screening.links["margin_db"] < 0).sum()):
        worst = coupled.names[screening.worst(1).index[0]]
        detail = f"{failing:,} of {counted(_overlapping(coupled), noun)} fail{'s' * (failing == 1)}"
        detail += f" ({'the worst is ' * (failing > 1)}{'number ' * str(worst).isdecimal()}{worst})"
        covers += [f"{noun.capitalize()}s that fail"]
        covers += [f"Worst {noun}"] * (margin_db == screening.single_margin_db)
    elif margin_db < 0:
        detail = f"no {noun} fails alone, but their sum does"
    else:
        detail = ""
    verdict = Verdict.of_margin(rounded_db(margin_db), detail, covers).judged_by(margin_db)
    if unjudged and margin_db >= 0:
        words = f"Undecided: {counted(unjudged, noun)} could not be assessed"
        if len(screening.links):
            words += f", and the rest leave a margin of {output.margin_words(margin_db)}"
        verdict = replace(verdict, words=words, state="neither")
    verdict = verdict.within_error()
    if margin_db >= 0 > screening.independent_margin_db:
        verdict = verdict.limited("The criterion is NOT met if the paths fade independently.")
    return verdict


def _overlapping(coupled: Coupled) -> int:
    return len(np.unique(coupled.ends.position))


def _none_assessed(coupled: Coupled, screening: Screening) -> str:
    reason = "is within radius_km" if len(screening.beyond) else "is strong enough to matter"
    reason = reason if _overlapping(coupled) else "overlaps in frequency"
    return f"no {coupled.band.terrestrial.noun} {reason}"


def _administrations(cases: pd.DataFrame) -> dict[str, str]:
    counts = cases["administration"][cases["margin_db"] < 0].value_counts()
    each = [f"{symbol} ({count:,})" for symbol, count in counts.items()]
    return {"Administrations of those that fail": listing(each, 30)} if each else {}


def _findings(
    study: Screen, coupled: Coupled, screening: Screening, plot: Screening | None, unjudged: int
) -> dict[str, str]:
    noun, overlapping = coupled.band.terrestrial.noun, _overlapping(coupled)
    but = f", but {counted(unjudged, noun)} could not be assessed" * bool(unjudged)
    if not len(screening.links):
        return {"Margin": f"N{_none_assessed(coupled, screening)[1:]}, so none was assessed{but}"}
    verdict = "met" if screening.margin_db >= 0 else "NOT met"
    if abs(screening.margin_db) < MODEL_ERROR_DB:
        verdict += ", by less than the model's own error"
    if screening.margin_db >= 0 > screening.independent_margin_db:
        verdict += ", but NOT if the paths fade independently"
    margin = output.margin_words(screening.margin_db)
    findings = {"Margin": f"{margin}: the criterion is {verdict}{but}"}
    if plot:
        findings[f"Within {quantity(study.plot_m, 'plot_m')}"] = _plot_words(screening, plot)
    which = "in or near the band" if coupled.band.adjacent else "that overlap in frequency"
    failing = f"{(screening.links['margin_db'] < 0).sum():,} of the {overlapping:,} {which}"
    if len(screening.beyond):
        failing += f"; {len(screening.beyond):,} beyond radius_km are not assessed"
    findings[f"{noun.capitalize()}s that fail"] = failing
    name = coupled.names[screening.worst(1).index[0]]
    findings[f"Worst {noun}"] = f"{name}: {output.margin_words(screening.single_margin_db)}"
    if not coupled.band.emission.transmits:
        findings |= _aggregate(coupled, screening)
    if coupled.band.emission.bandwidth_mhz:
        caveat = f", for the {noun}s that were assessed" * bool(unjudged)
        findings["Clear"] = output.clear_words(screening) + caveat
    return findings


def _aggregate(coupled: Coupled, screening: Screening) -> dict[str, str]:
    """Appendix 7's short-term level is for each link alone, so its sum is of the other levels."""
    term = "" if all(coupled.limits.summed) else "long term"
    term += " and blocking" * bool(term and coupled.limits.blocking)
    together = output.margin_words(screening.aggregate_margin_db)
    if len(screening.links) == 1:
        return {f"Aggregate margin, {term} only": together} if term else {}
    apart = output.margin_words(screening.independent_margin_db)
    label = f"All {coupled.band.terrestrial.noun}s together" + f", {term}" * bool(term)
    return {label: f"{together} if their paths fade together, {apart} if independently"}


def _plot_words(screening: Screening, plot: Screening) -> str:
    if plot is screening:
        return "no place is worse"
    distance_km, azimuth_deg, _ = geodesic(screening.lat, screening.lon, plot.lat, plot.lon)
    return (
        f"{output.margin_words(plot.margin_db)} at worst, {1000 * distance_km:,.0f} m away toward "
        f"{azimuth_deg % 360:.0f}°"
    )


def _charts(worst: pd.DataFrame, links: pd.DataFrame) -> list[Chart]:
    worst, links = (frame[frame["margin_db"] < np.inf] for frame in (worst, links))
    if len(links) < 2:
        return []
    bars = Series("Margin", worst["link"].to_numpy(), worst["margin_db"].to_numpy(), "bars")
    seen = links["station_in_sight"]
    groups = (("Line of sight", links[seen], RED), ("Beyond the horizon", links[~seen], BLUE))
    points = tuple(
        Series(title, own["distance_km"].to_numpy(), own["margin_db"].to_numpy(), "points", color)
        for title, own, color in groups
        if len(own)
    )
    return [
        Chart("The least margins", "link", "margin_db", (bars,)),
        Chart("Margin and distance", "distance_km", "margin_db", points),
    ]
