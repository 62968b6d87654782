"""The C/I of a proposed group under all its interferers at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from zonecast.base.arrays import Floats
from zonecast.studies.gso.cases import Pair
from zonecast.studies.gso.exposure import Couplings, Exposure, combined_db, margin_db
from zonecast.studies.gso.groups import Circuit, Group, Network
from zonecast.studies.gso.keys import Gso
from zonecast.studies.gso.places import Places


@dataclass(frozen=True)
class Totals:
    study: Gso
    proposed: Network
    pairs: Sequence[Pair]
    couplings: Couplings

    def sources(self, circuit: Circuit) -> list[Group]:
        """The interferers, less those whose power is unknown."""
        cases = (case for pair in self.pairs for case in pair.cases if case.circuit == circuit)
        return [case.source for case in cases if _is_known(case.source)]

    def c_over_i_db(self, circuit: Circuit, places: Places) -> tuple[Floats, Floats]:
        """The total and its margin, at each place."""
        sources = list(dict.fromkeys(self.sources(circuit)))
        exposure = Exposure(self.couplings, circuit, sources, places)
        total_db = combined_db([exposure.c_over_i_db, *(self.study.other_c_over_i_db or ())])
        ratio_db = self.study.total_protection_ratio_db
        required_db = exposure.required_db if ratio_db is None else exposure.c_over_n_db + ratio_db
        return total_db, margin_db(total_db, required_db)

    def least(self, group: Group) -> tuple[float, float]:
        """The total and its margin where the margin is least. Unknown if an interferer is."""
        found = []
        for circuit in self.proposed.circuits(group):
            cases = (case for pair in self.pairs for case in pair.cases if case.circuit == circuit)
            if not all(_is_known(case.source) for case in cases):
                return math.nan, math.nan
            places = self.couplings.search(circuit.last, self.sources(circuit))
            total_db, margin = self.c_over_i_db(circuit, places)
            at = (total_db if math.isnan(margin.min()) else margin).argmin()
            found.append((float(total_db[at]), float(margin[at])))
        return min(found, key=lambda item: -math.inf if math.isnan(item[1]) else item[1])


def _is_known(source: Group) -> bool:
    gain_dbi = source.dish.peak_dbi if source.is_uplink else source.sat_gain_dbi
    return source.off_axis_mask is not None or not math.isnan(source.power_dbw_hz + gain_dbi)
