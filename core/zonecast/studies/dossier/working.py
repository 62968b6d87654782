"""The working of one azimuth or one link of a stored dossier."""

from dataclasses import replace

from zonecast.base.errors import InputError, did_you_mean
from zonecast.base.notices import listing
from zonecast.schema.working import Question, Recorded, Working, unknown_name
from zonecast.studies.contour import working as contour
from zonecast.studies.dossier.emissions import Planned, read_emissions
from zonecast.studies.dossier.keys import Dossier
from zonecast.studies.screen import working as screen
from zonecast.studies.screen.keys import Screen


def explain(study: Dossier, question: Question, recorded: Recorded) -> Working:
    """By default it is the emission that reaches farthest there, or has the least margin."""
    question.allow("dossier", "azimuth_deg", "link", "emission")
    named = {each.name: each for each in read_emissions(study)[0]}
    if question.emission is not None:
        if question.emission not in named:
            raise unknown_name("emission", question.emission, [*named])
        named = {question.emission: named[question.emission]}
    cases = recorded.rows("cases")
    screened = cases is not None and bool(cases["emission"].astype(str).isin(named).any())
    of_link = question.link is not None or (question.azimuth_deg is None and screened)
    if question.link is not None and (overlapping := recorded.rows("cases")) is not None:
        names = overlapping["link"][overlapping["emission"].astype(str).isin(named)].astype(str)
        if question.link not in [*names]:
            problem = f'no link named "{question.link}" overlaps {listing([*named])} in frequency.'
            hint = did_you_mean(question.link, names) or f" These do: {listing([*names.unique()])}."
            raise InputError(problem + hint * bool(len(names)), "link", code="unknown_name")
    planned = _worst(named, question, recorded, of_link)
    frames = {name: recorded.rows(name, emission=planned.name) for name in recorded.frames}
    own = replace(recorded, frames={n: rows for n, rows in frames.items() if rows is not None})
    question = replace(question, emission=None)
    if not of_link:
        working = contour.explain(planned.contour, question, own)
    elif isinstance(planned.screen, Screen):
        working = screen.explain(planned.screen, question, own)
    else:
        raise InputError(f"no link was screened for {planned.name}.", "link", code="not_explained")
    return replace(working, title=f"{working.title}, for {planned.name}")


def _worst(
    named: dict[str, Planned], question: Question, recorded: Recorded, of_link: bool
) -> Planned:
    if of_link:
        where = {} if question.link is None else {"link": question.link}
        rows = recorded.rows("cases", **where)
        rows = recorded.rows("links", **where) if rows is None else rows
        ranked = None if rows is None else rows.sort_values("margin_db", kind="stable")
    else:
        rows, column = None, "distance_km"
        if question.azimuth_deg is not None:
            rows = recorded.rows("azimuths", azimuth_deg=question.azimuth_deg % 360)
        if rows is None or rows.empty:
            rows, column = recorded.rows("contours"), "max_distance_km"
        ranked = None if rows is None else rows.sort_values(column, ascending=False, kind="stable")
    names = [] if ranked is None else ranked["emission"].astype(str).tolist()
    names += sorted(named, key=lambda name: not isinstance(named[name].screen, Screen))
    return next(named[name] for name in names if name in named)
