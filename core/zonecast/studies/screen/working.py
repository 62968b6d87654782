"""The working of one link of a stored screening."""

from zonecast.base.errors import InputError
from zonecast.scene.shared_band.band import read_shared_band
from zonecast.schema.working import Question, Recorded, Working
from zonecast.sharing.screening.coupling import couple_band
from zonecast.sharing.screening.exact import screen_at
from zonecast.sharing.screening.working import confirm_margin, named_working, worst_working
from zonecast.studies.screen.keys import Screen


def explain(study: Screen, question: Question, recorded: Recorded) -> Working:
    """Trace one link again, and show how its margin arises."""
    question.allow("screen", "link")
    coupled, place = couple_band(read_shared_band(study)), (study.lat, study.lon)
    if (link := question.link) is None:
        screening = screen_at(coupled.screener, coupled.ends, *place)
        if (working := worst_working(coupled, screening)) is None:
            problem = "no link was assessed, so there is no worst link. Give the name of a link."
            raise InputError(problem, "link", code="missing")
        link = str(coupled.names[screening.worst(1).index[0]])
    else:
        working = named_working(coupled, link, *place)
    confirm_margin(recorded, link, working)
    return working
