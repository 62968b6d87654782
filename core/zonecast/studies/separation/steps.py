"""The working of one azimuth of a separation."""

from collections.abc import Sequence

import numpy as np

from zonecast.schema.working import Step, Working
from zonecast.sharing.coordination.working import cited, horizon_gain, place
from zonecast.sharing.typical_interferer import REF_BANDWIDTH_HZ
from zonecast.studies.separation.output import TRANSMITTERS
from zonecast.studies.separation.problem import Problem, Reach


def separation_working(each: Sequence[tuple[Problem, Reach]], row: int | None = None) -> Working:
    """One transmitter, at the frequency that reaches farthest. `row` is among the radials."""
    each_km, which = np.array([reach.distance_km for _, reach in each]), "azimuth"
    if row is None:
        regular = each[0][0].radials.regular
        row, which = int(np.argmax(each_km.max(axis=0) + 1e-9 * regular)), "the farthest azimuth,"
    problem, reach = each[int(each_km[:, row].argmax())]
    radials, source = problem.radials, problem.source
    power_dbw = float(source.transmitter.density.within(REF_BANDWIDTH_HZ))
    highest = ", at its highest" * bool(source.sector)
    steps = [
        *place(radials, row),
        *horizon_gain(radials, row, problem.pointing, "its pattern"),
        Step("Pt", "Transmitter's power in 4 kHz", power_dbw, "dBW", "the transmitter"),
        Step("Gx", f"Its gain toward the station{highest}", source.gain_dbi, "dBi",
             "the transmitter"),
        Step("Pr(p)", "Permissible interference in 4 kHz", power_dbw - source.isolation_db, "dBW",
             "the criterion"),
        Step("Lb(p)", "Required loss: Pt + Ge + Gx − Pr(p)", problem.required_db[row], "dB",
             "SA.1626, Annex 1 section 6"),
        *reach.steps(row),
    ]  # fmt: skip
    bound = ": the model's minimum" if reach.at_minimum[row] else ""
    bound = ": the model's maximum, and not enough" if reach.at_maximum[row] else bound
    steps.append(
        Step("d", f"Separation distance{bound}", reach.distance_km[row], "km", "the search")
    )
    words = TRANSMITTERS[source.transmitter.case]
    return Working(f"Working of {which} {radials.azimuth_deg[row]:.4g}°, for {words}", cited(steps))
