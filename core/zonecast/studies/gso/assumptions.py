"""The warnings that a set of networks calls for."""

import math
from collections.abc import Iterable, Sequence

from zonecast.base.notices import listing, warn
from zonecast.scene.satellites.beam import PatternBeam
from zonecast.studies.gso.cases import Pair
from zonecast.studies.gso.groups import Group, Network, warn_about
from zonecast.studies.gso.paths import CLOSEST_SPACING_DEG
from zonecast.studies.gso.verdicts import band_words


def _about(groups: Iterable[Group], assumption: str) -> None:
    warn_about((group.network for group in groups), assumption)


def state_assumptions(proposed: Network, others: Sequence[Network], pairs: Sequence[Pair]) -> None:
    if not pairs:
        warn("No other network shares a band with the proposed one.")
    _bands(pairs)
    _reverse_band([pair for pair in pairs if pair.group.is_uplink != pair.other.is_uplink])
    cases = [case for pair in pairs for case in pair.cases]
    circuits = list(dict.fromkeys(case.circuit for case in cases))
    unknown = (case for case in cases if math.isnan(case.delta_t_pct + case.margin_db))
    lacking = [g for case in unknown for g in (*case.circuit.links, case.source) if g.missing]
    missing = listing(list(dict.fromkeys(name for group in lacking for name in group.missing)))
    _about(lacking, f"without {missing}, some figures are blank, and the maps leave them out")
    _about(
        (c.last for c in circuits if all(link.keys.c_over_n_db is None for link in c.links)),
        "with no c_over_n_db, a link is taken to need all the C/N that it has",
    )
    _about(
        (c.last for c in circuits if c.transparent and c.last.keys.transmission_gain_db is None),
        "with no transmission_gain_db, γ is the downlink's carrier over the uplink's",
    )
    two_way = {n.name for n in (proposed, *others) if len({g.is_uplink for g in n.groups}) == 2}
    _about(
        (c.last for c in circuits if not c.transparent and c.last.network in two_way),
        "links that no uplink_group joins are judged apart, as in a regenerative satellite",
    )
    both = [(pair.group, pair.other) for pair in pairs]
    _about(
        (g for pair in both for g in pair if g.keys.planned),
        "the Plans of Appendices 30, 30A and 30B have their own criteria, which are not applied",
    )
    _about(
        (
            other
            for group, other in both
            if len({group.keys.polarization, other.keys.polarization} - {None}) == 2
            and {group.keys.polarization, other.keys.polarization} & {"lhcp", "rhcp"}
            and not (group.keys.polarization_agreed or other.keys.polarization_agreed)
        ),
        "polarization earns no isolation without polarization_agreed",
    )


def _bands(pairs: Sequence[Pair]) -> None:
    alike = (pair for pair in pairs if pair.group.is_uplink == pair.other.is_uplink)
    bands: list[list[float]] = []
    for low, high in sorted(
        (s.low_mhz, s.high_mhz) for pair in alike for s in pair.stretches if math.isnan(s.arc_deg)
    ):
        if bands and low <= bands[-1][1]:
            bands[-1][1] = max(bands[-1][1], high)
        else:
            bands.append([low, high])
    if bands:
        where = listing([band_words(*band) for band in bands])
        warn(
            f"The table of coordination arcs has no entry for {where} between these services and "
            "Regions, so ΔT/T alone decides there."
        )


def _reverse_band(pairs: Sequence[Pair]) -> None:
    _about(
        (pair.other for pair in pairs),
        "in the reverse band only the path between satellites is examined. Between earth "
        "stations, use the contour study",
    )
    _about(
        (p.other for p in pairs if p.group.least_spacing_deg(p.other) < CLOSEST_SPACING_DEG),
        f"in the reverse band the satellites are taken to stay {CLOSEST_SPACING_DEG:g}° apart",
    )
    groups = (group for pair in pairs for group in (pair.group, pair.other))
    _about(
        (g for g in groups if g.keys.arc_gain_dbi is None and not isinstance(g.beam, PatternBeam)),
        "with no arc_gain_dbi, a gain toward the Earth stands in for that along the arc",
    )
