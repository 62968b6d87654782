"""The warnings that a set of networks calls for."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from zonecast.base.notices import Level, listing, warn
from zonecast.scene.satellites.beam import PatternBeam
from zonecast.studies.gso.cases import Case, Pair
from zonecast.studies.gso.exposure import isolation_agreed
from zonecast.studies.gso.groups import Circuit, Group, Network, warn_about
from zonecast.studies.gso.keys import Gso
from zonecast.studies.gso.paths import CLOSEST_SPACING_DEG
from zonecast.studies.gso.verdicts import band_words

_ROUNDING_DB = 0.05


def _about(groups: Iterable[Group], level: Level, code: str, assumption: str) -> None:
    warn_about((group.network for group in groups), level, code, assumption)


def state_assumptions(
    study: Gso, proposed: Network, others: Sequence[Network], pairs: Sequence[Pair]
) -> None:
    """Warn of what the examination of these networks assumes."""
    if not pairs:
        warn("note", "no_shared_band", "No other network shares a band with the proposed one.")
    _bands(pairs)
    _reverse_band([pair for pair in pairs if pair.group.is_uplink != pair.other.is_uplink])
    cases = [case for pair in pairs for case in pair.cases]
    circuits = list(dict.fromkeys(case.circuit for case in cases))
    unknown = (case for case in cases if math.isnan(case.delta_t_pct + case.margin_db))
    lacking = [g for case in unknown for g in (*case.circuit.links, case.source) if g.missing]
    missing = listing(list(dict.fromkeys(name for group in lacking for name in group.missing)))
    _about(
        lacking,
        "risk",
        "figures_missing",
        f"without {missing}, some figures are blank, and the maps leave them out",
    )
    _about(
        (c.last for c in circuits if all(link.keys.c_over_n_db is None for link in c.links)),
        "assumption",
        "all_c_over_n",
        "with no c_over_n_db, a link is taken to need all the C/N that it has",
    )
    _about(
        (c.last for c in circuits if c.transparent and c.last.keys.transmission_gain_db is None),
        "note",
        "transmission_gain",
        "with no transmission_gain_db, γ is the downlink's carrier over the uplink's",
    )
    two_way = {n.name for n in (proposed, *others) if len({g.is_uplink for g in n.groups}) == 2}
    _about(
        (c.last for c in circuits if not c.transparent and c.last.network in two_way),
        "risk",
        "links_judged_apart",
        "links that no uplink_group joins are assessed separately, as in a regenerative satellite",
    )
    both = [(pair.group, pair.other) for pair in pairs]
    _about(
        (g for pair in both for g in pair if g.keys.planned),
        "risk",
        "plan_not_applied",
        "the Plans of Appendices 30, 30A and 30B have their own criteria, which are not applied",
    )
    _polarization(study, both)
    _optimistic_inputs(
        study, circuits, [group for network in (proposed, *others) for group in network.groups]
    )
    _alternatives(cases)
    if all(group.is_uplink == other.is_uplink for group, other in both):
        study.warn_unused(["arc_gain_dbi"], "no network uses a band in the reverse direction")


def _polarization(study: Gso, both: Sequence[tuple[Group, Group]]) -> None:
    senses = [{group.keys.polarization, other.keys.polarization} - {None} for group, other in both]
    isolated = [
        p for p, s in zip(both, senses, strict=True) if len(s) == 2 and s & {"lhcp", "rhcp"}
    ]
    _about(
        (other for group, other in isolated if not isolation_agreed(group, other)),
        "assumption",
        "no_polarization_isolation",
        "polarization gives no isolation unless polarization_agreed is true on one side, and "
        "false on neither",
    )
    if not isolated:
        study.warn_unused(
            ["polarization", "polarization_agreed"],
            "no group that shares a band has a polarization that Appendix 8 isolates from it",
        )


def _optimistic_inputs(study: Gso, circuits: Sequence[Circuit], groups: Sequence[Group]) -> None:
    """What is taken on trust, and is not the conservative choice."""
    needing = (c for c in circuits if any(link.keys.c_over_n_db is not None for link in c.links))
    _about(
        (c.last for c in needing if not (study.gaseous_loss or c.last.keys.pointing_loss_db)),
        "risk",
        "no_wanted_losses",
        "C/I takes a wanted carrier at its highest density and with no losses, which is "
        "optimistic: see pointing_loss_db and gaseous_loss",
    )
    _about(
        (group for group in groups if group.off_axis_margin_db < -_ROUNDING_DB),
        "risk",
        "mask_exceeded",
        "a dish at its stated power exceeds its off_axis_mask. The mask is used, so the results "
        "are valid only if the station complies with it",
    )


def _alternatives(cases: Sequence[Case]) -> None:
    sources = defaultdict(set)
    for case in cases:
        sources[case.victim, case.source.network].add(case.source)
    overlapping = []
    for groups in sources.values():
        ordered = sorted(groups, key=lambda group: group.low_mhz)
        overlapping += [first for first, second in pairwise(ordered) if first.overlap_mhz(second)]
    _about(
        overlapping,
        "risk",
        "worst_group_only",
        "of a network's groups on one frequency only the worst counts. If they transmit together, "
        "give them different network names so that they add",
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
            "note",
            "no_arc",
            f"The table of coordination arcs has no entry for {where} between these services and "
            "Regions, so ΔT/T alone decides there.",
        )


def _reverse_band(pairs: Sequence[Pair]) -> None:
    _about(
        (pair.other for pair in pairs),
        "risk",
        "reverse_band",
        "in the reverse band only the path between satellites is examined. Between earth "
        "stations, use the contour study",
    )
    _about(
        (p.other for p in pairs if p.group.least_spacing_deg(p.other) < CLOSEST_SPACING_DEG),
        "risk",
        "reverse_band_spacing",
        f"in the reverse band the satellites are taken to stay {CLOSEST_SPACING_DEG:g}° apart",
    )
    groups = (group for pair in pairs for group in (pair.group, pair.other))
    _about(
        (g for g in groups if g.keys.arc_gain_dbi is None and not isinstance(g.beam, PatternBeam)),
        "note",
        "arc_gain",
        "with no arc_gain_dbi, a gain toward the Earth is used as the gain along the GSO arc",
    )
