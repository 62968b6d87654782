"""The administrations that a station at each site would have to coordinate with."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.atlas import Area, Atlas
from zonecast.radio import appendix7
from zonecast.readers.world import read_atlas
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.station.emission import Emission
from zonecast.schema.result import Output
from zonecast.sharing.coordination.administrations import (
    Administration,
    AffectedAdministrations,
    affected_administrations,
)
from zonecast.sharing.coordination.band import coordinate_emission
from zonecast.sharing.coordination.case import Options
from zonecast.sharing.coordination.envelope import Envelope
from zonecast.sharing.coordination.outline import Outline, outermost
from zonecast.sharing.coordination.output import administration_findings
from zonecast.sharing.coordination.predetermined import PredeterminedContour
from zonecast.sharing.coordination.zone_uncertainty import ClearAir
from zonecast.sharing.screening.columns import CONSTRAINTS
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.siting.ranking import Site
from zonecast.studies.siting.keys import Siting

_SERVICES_BY_CRITERION = {
    "sa609": {"srs"},
    "sa609_manned": {"srs"},
    "sa1157": {"srs"},
    "sa1160": {"eess", "metsat"},
}
_MOST_LOSS_DB = 400.0


def add_administrations(output: Output, each: Sequence[AffectedAdministrations | None]) -> None:
    """Add the administrations and the countries to the output.

    The two tables, and the best site's findings. `each` is in the order of the sites layer.
    """
    names = output.layers["sites"][["rank", "site"]].to_dict("records")
    known = [(name, affected) for name, affected in zip(names, each, strict=True) if affected]
    for table, fields in (("administrations", Administration), ("countries", Area)):
        rows = [
            name | row._asdict() for name, affected in known for row in getattr(affected, table)
        ]
        output.tables[table] = pd.DataFrame(rows, columns=["rank", "site", *fields._fields])
    if each and each[0] and output.layers["sites"].at[0, "status"] not in CONSTRAINTS:
        output.findings |= administration_findings(each[0], ", at the best site")


def country_names(affected: AffectedAdministrations | None) -> str | None:
    """The countries inside a site's contour, in words."""
    names = dict.fromkeys(area.country for area in affected.countries) if affected else None
    return None if names is None else ", ".join(names) or "none"


def site_administrations(
    study: Siting, coupled: Coupled, sites: Sequence[Site]
) -> list[AffectedAdministrations | None]:
    """Those inside each site's contours, for any service that it may have. None if all fail."""
    if not sites:
        return []
    services = _services(coupled.band)
    basis = f"the tabulated parameters of {listing(services, 10)}"
    if not services:
        basis = "the criterion and the strongest link, as the Appendix has no column that fits"
    warn(
        "note",
        "site_contours",
        f"Each site's countries and areas are those inside its Appendix 7 contour, from {basis}. "
        "Run the contour study for the site that you choose.",
    )
    atlas, options = read_atlas(study.borders), Options(rain_zone=study.rain_zone)
    emission = coupled.band.emission
    tabulated = [(replace(emission, service=service), options) for service in services]
    return [
        _affected(coupled.band, atlas, site, tabulated or [_own_case(coupled, site)])
        for site in sites
    ]


def _services(band: SharedBand) -> list[str]:
    emission = band.emission
    tabulated = {
        service
        for freq_ghz in emission.inner_frequencies_ghz()
        for column in appendix7.fitting(7 if emission.transmits else 8, emission.service, freq_ghz)
        for service in column.services
    }
    named = _SERVICES_BY_CRITERION.get(str(band.criterion), set())
    return sorted(tabulated & ({emission.service} if emission.service else named) or tabulated)


def _own_case(coupled: Coupled, site: Site) -> tuple[Emission, Options]:
    """Mode 1, with that link's beam on the station and the station's highest horizon gain."""
    screener, ends, horizon = coupled.screener, coupled.ends, site.horizon
    pointing = screener.pointing(site.place.lat, site.place.lon)
    gain_dbi = pointing.highest_gain_dbi(
        screener.antenna, horizon.azimuth_deg, horizon.elevation_deg
    )
    isolation_db = ends.isolation_db[:, -1] + ends.antennas.peak_dbi
    required_db = np.clip(isolation_db.max(initial=0) + gain_dbi.max(), 0, _MOST_LOSS_DB)
    values = {"time_pct": screener.time_pct[-1]}
    options = Options(required_loss_db=required_db, table_values=values, modes=[1])
    return replace(coupled.band.emission, service=None), options


def _affected(
    band: SharedBand, atlas: Atlas, site: Site, cases: list[tuple[Emission, Options]]
) -> AffectedAdministrations | None:
    station, zones = band.station.at(site.place.lat, site.place.lon), band.model.terrain.zones
    horizon = replace(site.horizon, elevation_deg=site.horizon.elevation_deg.clip(-10), steps=False)
    outlines: list[Outline] = []
    clear_air: list[ClearAir] = []
    faults = []
    for emission, options in cases:
        try:
            with notices.collecting():  # the one warning above stands for the contour's own
                outcome = coordinate_emission(station, emission, options, zones, lambda: horizon)
        except InputError as error:
            faults.append(error)
            continue
        if isinstance(outcome, PredeterminedContour):
            outlines.append(outcome.outline)
        else:
            outlines.append(Envelope(outcome).outline)
            clear_air += Envelope(outcome).clear_air()
    if faults and not site.place.failed:
        warn(
            "risk",
            "contour_failed",
            "A site's countries may be incomplete, because a contour could not be computed: "
            f"{faults[0]}",
        )
    if not outlines:
        return None
    with notices.collecting():
        return affected_administrations(atlas, outermost(outlines), clear_air)
