"""Every link of a register against one earth station."""

import pandas as pd

from zonecast.base.notices import counted, warn
from zonecast.scene.land.skyline import horizon_toward_deg
from zonecast.scene.station.horizon import check_satellite_clears
from zonecast.scene.station.output import earth_station_layer, stations_style
from zonecast.scene.station.pointing import Beams, Pointing
from zonecast.schema.presentation import BLUE, RED, Chart, Series
from zonecast.schema.result import Output
from zonecast.sharing.screening import output
from zonecast.sharing.screening.bound import NEGLIGIBLE_MARGIN_DB
from zonecast.sharing.screening.coupling import Sharing, Station, check_place, open_sharing
from zonecast.sharing.screening.exact import Screening, screen_at
from zonecast.studies.screen.keys import Screen

_LISTED_LINKS = 25
_CHARTED_LINKS = 12
_NEAR_PEAK_DB = 3.0


def run(study: Screen) -> Output:
    sharing = open_sharing(study)
    check_place(sharing, study.lat, study.lon, 0.0, "lat")
    station = sharing.station
    pointing = station.pointing(study.lat, study.lon)
    _check_view(study, station, pointing)
    found = screen_at(station, sharing.ends, study.lat, study.lon)
    _state_assumptions(study, sharing, found)
    return _output(study, sharing, pointing, found)


def _check_view(study: Screen, station: Station, pointing: Pointing) -> None:
    if station.horizon:
        check_satellite_clears(station.horizon, pointing)
    elif study.dem and isinstance(pointing, Beams) and pointing.nominal:
        azimuth_deg, elevation_deg = pointing.nominal
        place = study.lat, study.lon, study.height_m
        if horizon_toward_deg(station.model.terrain, *place, azimuth_deg) > elevation_deg:
            warn(
                "Terrain hides the satellite from the station. The horizon study shows by how much."
            )


def _state_assumptions(study: Screen, sharing: Sharing, found: Screening) -> None:
    if study.criterion not in (None, "ap7"):
        study.warn_unused(("service",), "the criterion is not ap7")
    if spared := len(sharing.ends) - len(found.links) - len(found.beyond):
        warn(
            f"Left out: {counted(spared, 'link')} off the DEM, whose sum would leave a margin of "
            f"{NEGLIGIBLE_MARGIN_DB:g} dB on any terrain."
        )
    if study.min_elevation_deg is not None and len(found.links):
        peak_dbi = sharing.station.antenna.peak_dbi
        aimed = int((found.links["horizon_gain_dbi"] > peak_dbi - _NEAR_PEAK_DB).sum())
        if aimed and peak_dbi > 20:
            warn(
                f"Toward {counted(aimed, 'link')} the path leaves the station above its "
                f"min_elevation_deg of {study.min_elevation_deg:g}°, so the main beam is taken to "
                "point along it."
            )


def _output(study: Screen, sharing: Sharing, pointing: Pointing, found: Screening) -> Output:
    failing, overlapping = int((found.links["margin_db"] < 0).sum()), len(sharing.ends)
    summary = output.margins(sharing, found)
    counts = {
        "links": len(sharing.register),
        "overlapping_links": overlapping,
        "failing_links": failing,
    }
    worst = output.worst_links(sharing, found, _LISTED_LINKS)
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
        term = "" if all(sharing.limits.summed) else ", long term"
        findings[f"All links together{term}"] = output.margin_words(found.aggregate_margin_db)
    return Output(
        layers={
            "links": output.links_layer(sharing, found),
            "link_ends": output.ends_layer(sharing, found),
            "stations": earth_station_layer(study, sharing.station.antenna, pointing),
        },
        tables={"screening": pd.DataFrame([summary | counts]), "worst_links": worst},
        styles={
            "links": output.links_style(),
            "link_ends": output.ends_style(study.transmits),
            "stations": stations_style(),
        },
        charts=_charts(worst.head(_CHARTED_LINKS), found.links) if len(worst) else [],
        findings=findings | {"Criterion": sharing.limits.description},
        resolved=output.resolved(sharing),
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
