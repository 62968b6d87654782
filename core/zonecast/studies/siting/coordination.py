"""The countries that a station at each site would have to coordinate with."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.radio import appendix7
from zonecast.scene.station.keys import DishKeys, PointingKeys
from zonecast.schema.source import Source
from zonecast.sharing.screening.coupling import Sharing, station_density_dbw_hz
from zonecast.sharing.siting.ranking import Site
from zonecast.studies.contour.keys import Contour
from zonecast.studies.contour.run import run as run_contour
from zonecast.studies.siting.keys import Siting

_PASSED_ON = (
    *DishKeys.declared(), *PointingKeys.declared(), "freq_ghz", "height_m", "zone", "zone_map",
    "borders", "rain_zone", "noise_temp_k",
)  # fmt: skip
_SERVICES_BY_CRITERION = {
    "sa609": {"srs"},
    "sa609_manned": {"srs"},
    "sa1157": {"srs"},
    "sa1160": {"eess", "metsat"},
}
_MOST_LOSS_DB = 400.0


def coordination_countries(
    study: Siting, sharing: Sharing, sites: Sequence[Site]
) -> list[str | None]:
    """Those that the site's contour touches, for any service that the station may belong to."""
    if not sites:
        return []
    keys = {name: getattr(study, name) for name in _PASSED_ON}
    keys["direction"] = "transmit" if study.transmits else "receive"
    keys["power_dbw_hz"] = station_density_dbw_hz(study)
    services = _services(study)
    cases: list[dict[str, Any]] = [{"service": service} for service in services]
    basis = f"the tabulated parameters of {listing(services, 10)}"
    if not cases:
        basis = "the criterion and the strongest link, as the Appendix has no column that fits"
    warn(
        f"Each site's countries are those inside its Appendix 7 contour, from {basis}. "
        "Run contour for the site that you choose."
    )
    return [_countries(site, keys, cases or [_own_case(sharing, site)]) for site in sites]


def _services(study: Siting) -> list[str]:
    columns = appendix7.fitting(7 if study.transmits else 8, study.service, study.freq_ghz)
    tabulated = {service for column in columns for service in column.services}
    named = _SERVICES_BY_CRITERION.get(str(study.criterion), set())
    return sorted(tabulated & ({study.service} if study.service else named) or tabulated)


def _own_case(sharing: Sharing, site: Site) -> dict[str, Any]:
    """Mode 1, with that link's beam on the station and the station's highest horizon gain."""
    station, ends, horizon = sharing.station, sharing.ends, site.horizon
    pointing = station.pointing(site.place.lat, site.place.lon)
    gain_dbi = pointing.highest_gain_dbi(
        station.antenna, horizon.azimuth_deg, horizon.elevation_deg
    )
    isolation_db = ends.isolation_db[:, -1] + ends.antennas.peak_dbi
    required_db = np.clip(isolation_db.max(initial=0) + gain_dbi.max(), 0, _MOST_LOSS_DB)
    return {"required_loss_db": required_db, "time_pct": station.time_pct[-1], "modes": [1]}


def _countries(site: Site, keys: dict[str, Any], cases: list[dict[str, Any]]) -> str | None:
    table = site.horizon.table()
    table["horizon_deg"] = table["horizon_deg"].clip(lower=-10)
    here = {"lat": site.place.lat, "lon": site.place.lon, "horizon": Source("horizon", data=table)}
    names: set[str] = set()
    faults = []
    for case in cases:
        try:
            with notices.collecting():  # the one warning above stands for the contour's own
                names.update(
                    run_contour(Contour.build(keys | here | case)).tables["countries"]["country"]
                )
        except InputError as error:
            faults.append(error)
    if faults and not site.place.failed:
        warn(f"A site's countries may be incomplete, as a contour failed: {faults[0]}")
    return None if len(faults) == len(cases) else ", ".join(sorted(names)) or "none"
