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
    study: Screen,
    coupled: Coupled,
    pointing: Pointing,
    screening: Screening,
    plot: Screening | None,
) -> Output:
    """The output of `screen`."""
    worst = output.worst_links(coupled, screening, _LISTED_LINKS)
    layers = output.layers(coupled, screening)
    summary = output.margins(coupled, screening) | (
        {"plot_margin_db": plot.margin_db} if plot else {}
    )
    styles = {name: style for name, style in output.styles(coupled).items() if name in layers}
    band, antenna = coupled.band, coupled.screener.antenna
    station = earth_station_layer(band.station, band.emission.freq_ghz, antenna, pointing)
    return Output(
        layers=layers | {"stations": station},
        tables={
            "screening": pd.DataFrame([summary | _counts(coupled, screening)]),
            "worst_links": worst,
            "channels": screening.channels,
        },
        styles=styles | {"stations": stations_style()},
        charts=[
            *_charts(worst.head(_CHARTED_LINKS), screening.links),
            *output.channel_charts(screening),
            *output.profile_charts(coupled, screening),
        ],
        findings=_findings(study, coupled, screening, plot) | output.basis(coupled),
        resolved=output.resolved(coupled),
        ground=band.model.terrain.relief,
    )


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


def _findings(
    study: Screen, coupled: Coupled, screening: Screening, plot: Screening | None
) -> dict[str, str]:
    noun, counted = coupled.band.terrestrial.noun, len(np.unique(coupled.ends.position))
    if not len(screening.links):
        reason = "is within radius_km" if counted else "overlaps in frequency"
        return {"Margin": f"No {noun} {reason}, so none was assessed"}
    verdict = "met" if screening.margin_db >= 0 else "NOT met"
    if abs(screening.margin_db) < _MODEL_ERROR_DB:
        verdict += ", by less than the model's own error"
    if screening.margin_db >= 0 > screening.independent_margin_db:
        verdict += ", but NOT if the paths fade independently"
    findings = {"Margin": f"{output.margin_words(screening.margin_db)}: the criterion is {verdict}"}
    if plot:
        findings[f"Within {quantity(study.plot_m, 'plot_m')}"] = _plot_words(screening, plot)
    which = "in or near the band" if coupled.band.adjacent else "that overlap in frequency"
    failing = f"{(screening.links['margin_db'] < 0).sum():,} of the {counted:,} {which}"
    if len(screening.beyond):
        failing += f"; {len(screening.beyond):,} beyond radius_km are not assessed"
    findings[f"{noun.capitalize()}s that fail"] = failing
    name = coupled.names[screening.worst(1).index[0]]
    findings[f"Worst {noun}"] = f"{name}: {output.margin_words(screening.single_margin_db)}"
    if not coupled.band.emission.transmits and len(screening.links) > 1:
        term = "" if all(coupled.limits.summed) else ", long term"
        term += " and blocking" * bool(term and coupled.limits.blocking)
        findings[f"All {noun}s together{term}"] = (
            f"{output.margin_words(screening.aggregate_margin_db)} if their paths fade together, "
            f"{output.margin_words(screening.independent_margin_db)} if independently"
        )
    return findings | (
        {"Clear": output.clear_words(screening)} if coupled.band.emission.bandwidth_mhz else {}
    )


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
