"""Whom a station at each site would have to coordinate with."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.atlas import Area, Atlas
from zonecast.radio import appendix7
from zonecast.readers.world import read_atlas
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.station.pointing import station_pointing
from zonecast.schema.result import Output
from zonecast.sharing.coordination.administrations import Administration, Told, who_must_be_told
from zonecast.sharing.coordination.doubts import ClearAir
from zonecast.sharing.coordination.envelope import Envelope
from zonecast.sharing.coordination.method import coordinate
from zonecast.sharing.coordination.outline import Outline, outermost
from zonecast.sharing.coordination.output import told_findings
from zonecast.sharing.coordination.predetermined import predetermined
from zonecast.sharing.coordination.request import Request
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


def add_administrations(output: Output, each: Sequence[Told | None]) -> None:
    """The two tables, and the best site's findings. `each` is in the order of the sites layer."""
    names = output.layers["sites"][["rank", "site"]].to_dict("records")
    known = [(name, told) for name, told in zip(names, each, strict=True) if told]
    for table, fields in (("administrations", Administration), ("countries", Area)):
        rows = [name | row._asdict() for name, told in known for row in getattr(told, table)]
        output.tables[table] = pd.DataFrame(rows, columns=["rank", "site", *fields._fields])
    if each and each[0] and "Its margin" in output.findings:
        output.findings |= told_findings(each[0], ", at the best site")


def country_names(told: Told | None) -> str | None:
    names = dict.fromkeys(area.country for area in told.countries) if told else None
    return None if names is None else ", ".join(names) or "none"


def sites_told(
    study: Siting, band: SharedBand, coupled: Coupled, sites: Sequence[Site]
) -> list[Told | None]:
    """By each site's contours, for any service that the station may belong to. None if all fail."""
    if not sites:
        return []
    services = _services(study)
    cases: list[dict[str, Any]] = [{"service": service} for service in services]
    basis = f"the tabulated parameters of {listing(services, 10)}"
    if not cases:
        basis = "the criterion and the strongest link, as the Appendix has no column that fits"
    warn(
        f"Each site's countries and areas are those inside its Appendix 7 contour, from {basis}. "
        "Run contour for the site that you choose."
    )
    atlas = read_atlas(study.borders)
    return [_told(study, band, atlas, site, cases or [_own_case(coupled, site)]) for site in sites]


def _services(study: Siting) -> list[str]:
    columns = appendix7.fitting(7 if study.transmits else 8, study.service, study.freq_ghz)
    tabulated = {service for column in columns for service in column.services}
    named = _SERVICES_BY_CRITERION.get(str(study.criterion), set())
    return sorted(tabulated & ({study.service} if study.service else named) or tabulated)


def _own_case(coupled: Coupled, site: Site) -> dict[str, Any]:
    """Mode 1, with that link's beam on the station and the station's highest horizon gain."""
    station, ends, horizon = coupled.station, coupled.ends, site.horizon
    pointing = station.pointing(site.place.lat, site.place.lon)
    gain_dbi = pointing.highest_gain_dbi(
        station.antenna, horizon.azimuth_deg, horizon.elevation_deg
    )
    isolation_db = ends.isolation_db[:, -1] + ends.antennas.peak_dbi
    required_db = np.clip(isolation_db.max(initial=0) + gain_dbi.max(), 0, _MOST_LOSS_DB)
    values = {"time_pct": station.time_pct[-1]}
    return {"required_loss_db": required_db, "table_values": values, "modes": [1]}


def _told(
    study: Siting, band: SharedBand, atlas: Atlas, site: Site, cases: list[dict[str, Any]]
) -> Told | None:
    lat, lon = site.place.lat, site.place.lon
    request = Request(
        lat=lat,
        lon=lon,
        transmits=band.transmits,
        tracks=study.min_elevation_deg is not None,
        density=band.emission,
        **study.pick(("freq_ghz", "rain_zone", "noise_temp_k")),
    )
    horizon = replace(site.horizon, elevation_deg=site.horizon.elevation_deg.clip(-10), steps=False)
    outlines: list[Outline] = []
    clear_air: list[ClearAir] = []
    faults = []
    for case in cases:
        try:
            with notices.collecting():  # the one warning above stands for the contour's own
                asked, pointing = replace(request, **case), station_pointing(band.aim, lat, lon)
                if fixed := predetermined(asked, lambda: horizon):
                    outlines.append(fixed.outline)
                    continue
                zones = band.model.terrain.zones
                found = Envelope(coordinate(asked, band.antenna, pointing, lambda: horizon, zones))
            outlines.append(found.outline)
            clear_air += found.clear_air()
        except InputError as error:
            faults.append(error)
    if faults and not site.place.failed:
        warn(f"A site's countries may be incomplete, as a contour failed: {faults[0]}")
    if not outlines:
        return None
    with notices.collecting():
        return who_must_be_told(atlas, outermost(outlines), clear_air)
