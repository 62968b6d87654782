"""The margins as layers, tables, charts and findings."""

import pandas as pd

from zonecast.scene.station.output import earth_station_layer, stations_style
from zonecast.scene.station.pointing import Pointing
from zonecast.schema.colors import BLUE, RED
from zonecast.schema.presentation import Chart, Series
from zonecast.schema.result import Output
from zonecast.sharing.screening import output
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.screening.exact import Screening
from zonecast.studies.screen.keys import Screen

_LISTED_LINKS = 25
_CHARTED_LINKS = 12


def present(study: Screen, coupled: Coupled, pointing: Pointing, found: Screening) -> Output:
    failing, overlapping = int((found.links["margin_db"] < 0).sum()), len(coupled.ends)
    summary = output.margins(coupled, found)
    counts = {
        "links": len(coupled.register),
        "overlapping_links": overlapping,
        "failing_links": failing,
    }
    worst = output.worst_links(coupled, found, _LISTED_LINKS)
    verdict = "met" if found.margin_db >= 0 else "NOT met"
    findings = {
        "Margin": f"{output.margin_words(found.margin_db)}: the criterion is {verdict}",
        "Links that fail": f"{failing:,} of the {overlapping:,} that overlap in frequency",
    }
    if len(found.beyond):
        findings["Links that fail"] += f"; {len(found.beyond):,} beyond radius_km are not assessed"
    if len(found.beyond) == overlapping:
        reason = "is within radius_km" if overlapping else "overlaps in frequency"
        findings = {"Margin": f"No link {reason}, so none was assessed"}
    if len(worst):
        findings["Worst link"] = (
            f"{summary['worst_link']}: {output.margin_words(found.single_margin_db)}"
        )
    if len(worst) and not study.transmits:
        term = "" if all(coupled.limits.summed) else ", long term"
        findings[f"All links together{term}"] = output.margin_words(found.aggregate_margin_db)
    return Output(
        layers={
            "links": output.links_layer(coupled, found),
            "link_ends": output.ends_layer(coupled, found),
            "stations": earth_station_layer(study, coupled.station.antenna, pointing),
        },
        tables={"screening": pd.DataFrame([summary | counts]), "worst_links": worst},
        styles={
            "links": output.links_style(),
            "link_ends": output.ends_style(study.transmits),
            "stations": stations_style(),
        },
        charts=_charts(worst.head(_CHARTED_LINKS), found.links) if len(worst) else [],
        findings=findings | {"Criterion": coupled.limits.description},
        resolved=output.resolved(coupled),
    )


def _charts(worst: pd.DataFrame, links: pd.DataFrame) -> list[Chart]:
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
