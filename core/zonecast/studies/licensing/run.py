"""Each application against every protected station, and the highest e.i.r.p. over an area."""

from collections.abc import Sequence

import numpy as np

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.base.notices import counted, listing, reject, warn
from zonecast.geo.geodesy import geodesic
from zonecast.scene.land.terrain import open_p452, warn_of_hot_climate
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.schema.result import Output
from zonecast.schema.verdict import Verdict
from zonecast.sharing.licensing.channels import clear_channels
from zonecast.sharing.licensing.judging import Applications, Protection, judge
from zonecast.sharing.remedies.of_applications import find_remedies
from zonecast.sharing.remedies.tables import state_remedies
from zonecast.sharing.screening.negligible_links import NEGLIGIBLE_MARGIN_DB
from zonecast.studies.licensing import decisions, output
from zonecast.studies.licensing.applications import read_applications, read_existing
from zonecast.studies.licensing.area import add_eirp_map, read_map_area, study_band_ghz
from zonecast.studies.licensing.keys import Licensing
from zonecast.studies.licensing.stations import Protected, pass_on_notices, read_stations

_FAR_KM = 400.0


def run(study: Licensing) -> Output:
    """Decide on each application, and map where a transmitter could go."""
    if not (study.links or study.base_stations or study.area):
        raise InputError(
            "missing. Give the links or base_stations that are applied for, or an area to map.",
            "links",
            code="missing",
        )
    area, model = read_map_area(study), open_p452(study)
    stations, unusable = read_stations(study, model)
    applications = read_applications(study, [each.band for each in stations], model.terrain)
    with notices.collecting() as of_existing:
        existing = read_existing(study, applications, model.terrain)
    notices.pass_on(of_existing)

    judged = judge([each.band for each in stations], applications, existing)
    stations, found = _without_faults(study, stations, judged, unusable)
    limits = _state_limits(stations, found, applications, unusable, len(of_existing.rejected))
    pass_on_notices(stations, [each.noticed for each in found])
    warn_of_hot_climate(study, min((each.band.station.lat for each in stations), key=abs))

    layer = decisions.stations_layer(stations, found, applications, existing)
    made = output.stations_output(study, model, layer, framed=applications is None)
    made.sources = [source for each in stations for source in each.sources]
    if applications:
        new = applications.transmitters
        _check_places(stations, new)
        decided = decisions.decide(applications, stations, found, len(unusable))
        channels = clear_channels(
            new, [each.band for each in stations], [each.retuned for each in found],
            np.min([each.margin_db for each in found], axis=0), study_band_ghz(study),
        )  # fmt: skip
        pairs = decisions.conflicts(applications, stations, found)
        output.add_decisions(made, new, decided, pairs, channels, limits)
        made.exports["working"] = decisions.worst_working(applications, stations, found, pairs)
        if study.remedies:
            judged_by = {
                station.name: (station.band, each, station.shield_limit_db)
                for station, each in zip(stations, found, strict=True)
            }
            table = find_remedies(
                applications, existing, judged_by, channels, study.remedy_distance_m
            )
            made.tables["remedies"] = table
            one_way = len(made.tables["decisions"]) == len(new)
            made.findings |= state_remedies(table, "application" if one_way else "link direction")
    if area is not None:
        add_eirp_map(made, study, area, stations, found, limits)
    made.verdict = (made.verdict or Verdict("Nothing was assessed")).limited(*limits)
    return made


def _without_faults(
    study: Licensing, stations: list[Protected], judged: Sequence[Protection | InputError],
    unusable: list[str],
) -> tuple[list[Protected], list[Protection]]:  # fmt: skip
    """Reject the stations that could not be judged, and add their names to `unusable`."""
    pairs = list(zip(stations, judged, strict=True))
    faults = [
        (each, error.at(each.where)) for each, error in pairs if isinstance(error, InputError)
    ]
    if len(faults) == len(stations):
        raise faults[0][1]
    for station, error in faults:
        assert study.stations is not None
        reject(study.stations.label, station.row, str(error), error.code)
        unusable.append(station.name)
    good = [(each, found) for each, found in pairs if isinstance(found, Protection)]
    return [each for each, _ in good], [found for _, found in good]


def _state_limits(
    stations: Sequence[Protected], found: Sequence[Protection], applications: Applications | None,
    unusable: Sequence[str], unusable_links: int,
) -> list[str]:  # fmt: skip
    """Warn of what the verdicts leave out. Returns what none of them may be read without."""
    limits = []

    def limit(level: notices.Level, code: str, message: str) -> None:
        warn(level, code, message)
        limits.append(message)

    if unusable:
        limit(
            "risk",
            "stations_not_judged",
            f"{counted(len(unusable), 'station')} could not be assessed, and may receive or cause "
            f"too much interference: {listing(unusable)}.",
        )
    if unusable_links:
        limit(
            "risk",
            "existing_not_counted",
            f"{counted(unusable_links, 'existing link')} could not be read, so the stations may "
            "have less margin than is shown.",
        )
    pairs = list(zip(stations, found, strict=True))
    if spent := [station.name for station, each in pairs if decisions.already_exceeded(each)]:
        limit(
            "assumption",
            "already_exceeded",
            f"The existing links already exceed the criterion of {listing(spent)}. Where they "
            f"leave no margin, a new link must stay {NEGLIGIBLE_MARGIN_DB:g} dB below the "
            "criterion.",
        )
    if applications is None:
        return limits
    new = applications.transmitters
    transmitting = [each for each in stations if each.band.emission.transmits]
    if unheard := [each.name for each in transmitting if len(decisions.sectors_in_band(new, each))]:
        limit(
            "risk",
            "base_receivers",
            "A base station's receiver is not modelled, so those on the frequencies of "
            f"{listing(unheard)} could not be assessed against what is transmitted there.",
        )
    _warn_of_caveats(new, pairs)
    return limits


def _warn_of_caveats(
    new: TerrestrialStations, pairs: Sequence[tuple[Protected, Protection]]
) -> None:
    if not any(np.isfinite(each.margin_db).any() for _, each in pairs):
        warn(
            "risk",
            "no_overlap",
            "No application shares a frequency with a station in reach, so every margin is "
            f"infinite. The applications lie between {new.freq_ghz.min():g} and "
            f"{new.freq_ghz.max():g} GHz.",
        )
    beside = [each.neighbours[each.retuned.margin_db[each.neighbours] < 0] for _, each in pairs]
    if len(close := np.unique(np.concatenate(beside))):
        warn(
            "risk",
            "adjacent_links",
            f"Adjacent channels are not tested, and {counted(len(close), 'application')} just "
            f"outside a station's band would fail inside it: {listing(new.names[close].tolist())}. "
            "Give unwanted_dbw_mhz, filter_rejection_db or blocking_dbw.",
        )
    if new.network and new.network.sectors.duplicated(["lat", "lon", "freq_ghz"]).any():
        warn(
            "risk",
            "sectors_apart",
            "Each sector is assessed separately, so the sectors of one site are not added "
            "together. The screen study gives their aggregate.",
        )
    warn("risk", "clear_air", "The margins are for clear air. They do not include rain scatter.")


def _check_places(stations: Sequence[Protected], new: TerrestrialStations) -> None:
    """A wrong sign in one of the tables would have everything met."""
    nearest_km = np.inf
    for station in (each.band.station for each in stations):
        nearest_km = min(nearest_km, geodesic(station.lat, station.lon, new.lat, new.lon)[0].min())
        if nearest_km <= _FAR_KM:
            return
    warn(
        "risk",
        "far_register",
        f"No application is within {nearest_km:,.0f} km of a station. Check the signs and the "
        "order of latitude and longitude in both tables.",
    )
