"""The working of one azimuth of a stored separation."""

from zonecast.schema.working import Question, Recorded, Working, unknown_name
from zonecast.sharing.coordination.working import find_azimuth
from zonecast.studies.separation.keys import Separation
from zonecast.studies.separation.problem import worst_of_band
from zonecast.studies.separation.run import solve
from zonecast.studies.separation.steps import separation_working


def explain(study: Separation, question: Question, recorded: Recorded) -> Working:
    """Find the distances again. By default it is the transmitter that must stay farthest."""
    question.allow("separation", "azimuth_deg", "transmitter")
    solved = solve(study)
    named = {str(each[0][0].source.transmitter.case): each for each in solved.each}
    if question.transmitter is not None:
        if question.transmitter not in named:
            raise unknown_name("transmitter", question.transmitter, [*named])
        named = {question.transmitter: named[question.transmitter]}
    fine, row = solved.radials.fine, None
    if question.azimuth_deg is not None:
        tabled = fine.take(fine.regular)
        nearest_deg = fine.azimuth_deg[abs(fine.azimuth_deg - question.azimuth_deg).argmin()]
        farthest = [separation_working(each)["α"] for each in named.values()]
        more_deg = nearest_deg if nearest_deg in farthest else None
        row = int(
            fine.azimuth_deg.searchsorted(find_azimuth(tabled, question.azimuth_deg, more_deg))
        )
    workings = {which: separation_working(each, row) for which, each in named.items()}
    which = max(workings, key=lambda which: workings[which]["d"])

    problem, reach = worst_of_band(named[which])
    step = int((abs(fine.azimuth_deg - workings[which]["α"]) + 360 * ~fine.regular).argmin())
    recorded.confirm(
        "azimuths",
        {"transmitter": which, "azimuth_deg": fine.azimuth_deg[step]},
        required_loss_db=problem.required_db[step],
        distance_km=reach.distance_km[step],
    )
    greatest_km = reach.outline.distance_km.max()
    recorded.confirm("contours", {"transmitter": which}, max_distance_km=greatest_km)
    return workings[which]
