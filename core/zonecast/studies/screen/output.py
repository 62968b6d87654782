"""The margins as layers, tables, charts and findings."""

import numpy as np
import pandas as pd

from zonecast.geo.geodesy import geodesic
from zonecast.scene.station.output import earth_station_layer, stations_style
from zonecast.scene.station.pointing import Pointing
from zonecast.schema.colors import BLUE, RED
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Chart, Series
from zonecast.schema.result import Output
from zonecast.sharing.screening import output
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.screening.exact import Screening
from zonecast.studies.screen.keys import Screen

_LISTED_LINKS = 25
_CHARTED_LINKS = 12
_MODEL_ERROR_DB = 3.0


def present(
    study: Screen, coupled: Coupled, pointing: Pointing, found: Screening, plot: Screening | None
) -> Output:
    worst = output.worst_links(coupled, found, _LISTED_LINKS)
    layers = output.layers(coupled, found)
    summary = output.margins(coupled, found) | ({"plot_margin_db": plot.margin_db} if plot else {})
    styles = {name: style for name, style in output.styles(coupled).items() if name in layers}
    return Output(
        layers=layers | {"stations": earth_station_layer(study, coupled.station.antenna, pointing)},
        tables={
            "screening": pd.DataFrame([summary | _counts(coupled, found)]),
            "worst_links": worst,
            "channels": found.channels,
        },
        styles=styles | {"stations": stations_style()},
        charts=[
            *_charts(worst.head(_CHARTED_LINKS), found.links),
            *output.channel_charts(found),
            *output.profile_charts(coupled, found),
        ],
        findings=_findings(study, coupled, found, plot) | output.basis(coupled),
        resolved=output.resolved(coupled),
    )


def _counts(coupled: Coupled, found: Screening) -> dict[str, int]:
    links, failing = coupled.band.others.links, found.links.index[found.links["margin_db"] < 0]
    counts = {
        "links": links,
        "overlapping_links": int((coupled.overlap_mhz[:links] != 0).sum()),
        "failing_links": int((failing < links).sum()),
    }
    if network := coupled.band.network:
        counts |= {"sectors": len(network), "failing_sectors": int((failing >= links).sum())}
    return counts


def _findings(
    study: Screen, coupled: Coupled, found: Screening, plot: Screening | None
) -> dict[str, str]:
    noun, counted = coupled.band.others.noun, len(np.unique(coupled.ends.position))
    if not len(found.links):
        reason = "is within radius_km" if counted else "overlaps in frequency"
        return {"Margin": f"No {noun} {reason}, so none was assessed"}
    verdict = "met" if found.margin_db >= 0 else "NOT met"
    if abs(found.margin_db) < _MODEL_ERROR_DB:
        verdict += ", by less than the model's own error"
    if found.margin_db >= 0 > found.independent_margin_db:
        verdict += ", but NOT if the paths fade independently"
    findings = {"Margin": f"{output.margin_words(found.margin_db)}: the criterion is {verdict}"}
    if plot:
        findings[f"Within {quantity(study.plot_m, 'plot_m')}"] = _plot_words(found, plot)
    which = "in or near the band" if coupled.band.adjacent else "that overlap in frequency"
    failing = f"{(found.links['margin_db'] < 0).sum():,} of the {counted:,} {which}"
    if len(found.beyond):
        failing += f"; {len(found.beyond):,} beyond radius_km are not assessed"
    findings[f"{noun.capitalize()}s that fail"] = failing
    name = coupled.names[found.worst(1).index[0]]
    findings[f"Worst {noun}"] = f"{name}: {output.margin_words(found.single_margin_db)}"
    if not study.transmits and len(found.links) > 1:
        term = "" if all(coupled.limits.summed) else ", long term"
        term += " and blocking" * bool(term and coupled.limits.blocking)
        findings[f"All {noun}s together{term}"] = (
            f"{output.margin_words(found.aggregate_margin_db)} if their paths fade together, "
            f"{output.margin_words(found.independent_margin_db)} if independently"
        )
    return findings | ({"Clear": output.clear_words(found)} if study.bandwidth_mhz else {})


def _plot_words(found: Screening, plot: Screening) -> str:
    if plot is found:
        return "no place is worse"
    distance_km, azimuth_deg, _ = geodesic(found.lat, found.lon, plot.lat, plot.lon)
    return (
        f"{output.margin_words(plot.margin_db)} at worst, {1000 * distance_km:,.0f} m away toward "
        f"{azimuth_deg % 360:.0f}°"
    )


def _charts(worst: pd.DataFrame, links: pd.DataFrame) -> list[Chart]:
    worst, links = (frame[frame["margin_db"] < np.inf] for frame in (worst, links))
    if links.empty:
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
