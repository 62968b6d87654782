"""The working of one application of a stored result."""

from zonecast.base.errors import InputError
from zonecast.scene.land.terrain import open_p452
from zonecast.schema.working import DisagreementError, Question, Recorded, Working, unknown_name
from zonecast.sharing.licensing.pairs import used_allowance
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
    if question.link is not None:
        positions_of(applications.transmitters, question.link)
    link, worst = _worst_pair(question, recorded)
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
    _confirm(recorded, link, station.name, working["M"])
    return working


def _worst_pair(question: Question, recorded: Recorded) -> tuple[str, str | None]:
    """The names of the application and of its worst station, which only the result knows."""
    where = {} if question.link is None else {"link": question.link}
    if question.link is None and question.station is not None:
        pairs = recorded.rows("conflicts", station=question.station)
        if pairs is not None and len(pairs):
            where = {"link": str(pairs.sort_values("margin_db")["link"].iloc[0])}
    decided = recorded.rows("decisions", **where)
    if decided is None:
        problem = "the result was saved without its tables. Run it again, with the format csv."
        raise InputError(problem, code="not_confirmed")
    if decided.empty:
        raise DisagreementError(f"the result has no decision on {question.link}")
    worst = decided.sort_values("margin_db", kind="stable").iloc[0]
    station = worst["worst_station"]
    return str(worst["link"]), station if isinstance(station, str) else None


def _confirm(recorded: Recorded, link: str, station: str, margin_db: float) -> None:
    """A pair that was not traced has only a bound: the application's least margin."""
    recorded.confirm("conflicts", {"link": link, "station": station}, margin_db=margin_db)
    decided = recorded.rows("decisions", link=link)
    assert decided is not None
    worst = decided.sort_values("margin_db", kind="stable").iloc[0]
    if str(worst["worst_station"]) == station and not worst["margin_is_bound"]:
        recorded.confirm("decisions", {"link": link}, margin_db=margin_db)
    elif margin_db < worst["margin_db"] - 0.01 and not worst["unjudged_stations"]:
        raise DisagreementError(f"margin_db is now {margin_db:.6g}, which is under the result's")
    recorded.confirmed.append("decisions")
