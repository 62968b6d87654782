"""The working of one azimuth of a stored contour."""

from zonecast.scene.land.zones import terrain_if_given
from zonecast.schema.working import Question, Recorded, Working
from zonecast.sharing.coordination.envelope import envelopes
from zonecast.sharing.coordination.predetermined import PredeterminedContour
from zonecast.sharing.coordination.working import contour_working, predetermined_working
from zonecast.studies.contour.keys import Contour
from zonecast.studies.contour.run import coordinate_station


def explain(study: Contour, question: Question, recorded: Recorded) -> Working:
    """Find the contour again, and show how the distance on one azimuth arises."""
    question.allow("contour", "azimuth_deg")
    outcome = coordinate_station(study, terrain_if_given(study))
    if isinstance(outcome, PredeterminedContour):
        working, outline = predetermined_working(outcome, question.azimuth_deg), outcome.outline
        recorded.confirm("azimuths", {"azimuth_deg": working["α"]}, distance_km=working["d"])
    else:
        service = envelopes(outcome)[0]
        working, outline = contour_working(service, question.azimuth_deg), service.outline
        columns = service.columns()
        row = int(abs(columns["azimuth_deg"] - working["α"]).argmin())
        names = ("horizon_deg", "horizon_gain_dbi", "required_loss_db", "mode1_km", "mode2_km")
        values = {name: columns[name][row] for name in (*names, "distance_km")}
        recorded.confirm("azimuths", {"azimuth_deg": columns["azimuth_deg"][row]}, **values)
    if not recorded.confirmed:
        whole = {"max_distance_km": outline.distance_km.max(), "area_km2": outline.area_km2}
        recorded.confirm("contours", {"mode": "coordination"}, **whole)
    return working
