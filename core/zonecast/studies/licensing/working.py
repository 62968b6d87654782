"""The working of one application of a stored result."""

from typing import Any

import pandas as pd

from zonecast.base.errors import InputError
from zonecast.readers.registers.return_links import RETURN_SUFFIX
from zonecast.scene.land.terrain import open_p452
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.schema.working import DisagreementError, Question, Recorded, Working, unknown_name
from zonecast.sharing.licensing.pairs import used_allowance
from zonecast.sharing.licensing.two_way import other_directions
from zonecast.sharing.licensing.working import pair_working
from zonecast.sharing.screening.working import positions_of
from zonecast.studies.licensing.applications import read_applications, read_existing
from zonecast.studies.licensing.keys import Licensing
from zonecast.studies.licensing.stations import read_stations


def explain(study: Licensing, question: Question, recorded: Recorded) -> Working:
    """Trace one application again, by default against the station where its margin is least."""
    question.allow("licensing", "link", "station")
    model = open_p452(study)
    stations, _ = read_stations(study, model)
    applications = read_applications(study, [each.band for each in stations], model.terrain)
    if applications is None:
        raise InputError("the result is only a map, with no links.", "link", code="not_explained")
    named = {each.name: each for each in stations}
    if question.station is not None and question.station not in named:
        raise unknown_name("station", question.station, [*named])
    link, worst = _worst_pair(question, recorded, applications.transmitters)
    station = named.get(question.station or worst or stations[0].name)
    if station is None:
        raise DisagreementError(f"there is no station {worst} now")

    band, facing = station.band, applications.facing(station.band)
    positions = positions_of(applications.transmitters, link)
    if facing is None or not len(positions := positions[positions < len(facing)]):
        problem = f"{station.name} transmits, and a base station's receiver is not modelled."
        raise InputError(problem, "station", code="not_explained")
    existing = None if band.emission.transmits else read_existing(study, None, model.terrain)
    allowance = used_allowance(band, existing) if existing else None
    each = (pair_working(band, station.name, facing, n, allowance) for n in positions.tolist())
    working = min(each, key=lambda own: own["M"])
    application = _application(applications.transmitters, link)
    _confirm(recorded, application, link, station.name, working["M"])
    return working


def _application(new: TerrestrialStations, link: str) -> str:
    """The name under which a direction of a link is decided."""
    position = positions_of(new, link)[0]
    return str(new.names[min(position, other_directions(new)[position])])


def _worst_pair(
    question: Question, recorded: Recorded, new: TerrestrialStations
) -> tuple[str, str | None]:
    """The names of the link's direction and of its worst station, which only the result knows."""
    link = question.link
    if link is None and question.station is not None:
        pairs = recorded.rows("conflicts", station=question.station)
        if pairs is not None and len(pairs):
            link = str(pairs.sort_values("margin_db")["link"].iloc[0])
    where = {} if link is None else {"link": _application(new, link)}
    decided = recorded.rows("decisions", **where)
    if decided is None:
        problem = "the result was saved without its tables. Run it again, with the format csv."
        raise InputError(problem, code="not_confirmed")
    if decided.empty:
        raise DisagreementError(f"the result has no decision on {link}")
    worst = decided.sort_values("margin_db", kind="stable").iloc[0]
    if link is None or (link == where["link"] and question.station is None):
        link = _limiting(worst)
    station = worst["worst_station"]
    if link != _limiting(worst) and (pairs := recorded.rows("conflicts", link=link)) is not None:
        station = next(iter(pairs.sort_values("margin_db")["station"]), station)
    return link, station if isinstance(station, str) else None


def _limiting(decision: "pd.Series[Any]") -> str:
    return f"{decision['link']}{RETURN_SUFFIX * bool(decision['return_is_worse'])}"


def _confirm(
    recorded: Recorded, application: str, link: str, station: str, margin_db: float
) -> None:
    """A pair that was not traced has only a bound: the application's least margin."""
    recorded.confirm("conflicts", {"link": link, "station": station}, margin_db=margin_db)
    decided = recorded.rows("decisions", link=application)
    assert decided is not None
    worst = decided.sort_values("margin_db", kind="stable").iloc[0]
    sets_it = (_limiting(worst), str(worst["worst_station"])) == (link, station)
    if sets_it and not worst["margin_is_bound"]:
        recorded.confirm("decisions", {"link": application}, margin_db=margin_db)
    elif margin_db < worst["margin_db"] - 0.01 and not worst["unjudged_stations"]:
        raise DisagreementError(f"margin_db is now {margin_db:.6g}, which is under the result's")
    recorded.confirmed.append("decisions")
