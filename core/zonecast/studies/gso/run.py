"""The method of the Radiocommunication Bureau's paper on compatibility between GSO networks."""

from zonecast.base.errors import InputError
from zonecast.base.notices import listing
from zonecast.schema.result import Output
from zonecast.studies.gso.assumptions import state_assumptions
from zonecast.studies.gso.cases import examine
from zonecast.studies.gso.exposure import Couplings
from zonecast.studies.gso.groups import Group, Network
from zonecast.studies.gso.keys import Gso
from zonecast.studies.gso.maps import Maps, draw_maps
from zonecast.studies.gso.output import present
from zonecast.studies.gso.reading import read_networks
from zonecast.studies.gso.remedies import remedy_rows
from zonecast.studies.gso.rules import read_arcs
from zonecast.studies.gso.totals import Totals
from zonecast.studies.gso.verdicts import judge
from zonecast.studies.gso.worst_cases import working_table


def run(study: Gso) -> Output:
    proposed, others = read_networks(study)
    mapped = _mapped_groups(study, proposed)
    couplings = Couplings(study.polarization_factors)
    pairs = examine(proposed, others, read_arcs(study.arcs), couplings)
    findings = judge(pairs, study.max_delta_t_pct)
    state_assumptions(proposed, others, pairs)
    totals = Totals(study, proposed, pairs, couplings)
    maps = draw_maps(mapped, findings, totals) if study.maps else Maps()
    remedies = remedy_rows(study, pairs, couplings)
    working = working_table(pairs, couplings, study.working_cases)
    return present(study, proposed, others, findings, totals, maps, remedies, working)


def _mapped_groups(study: Gso, proposed: Network) -> list[Group]:
    if not study.maps:
        study.warn_unused(("map_group", "resolution_deg"), "maps is false")
    groups = [group for group in proposed.groups if study.map_group in (None, group.name)]
    if not groups:
        names = listing([f'"{group.name}"' for group in proposed.groups], 12)
        raise InputError(f'no group is named "{study.map_group}". There are {names}.', "map_group")
    return groups
