"""The method of the Radiocommunication Bureau's paper on compatibility between GSO networks."""

from zonecast.base.errors import InputError
from zonecast.base.notices import listing
from zonecast.schema.result import Output
from zonecast.studies.gso.assumptions import state_assumptions
from zonecast.studies.gso.cases import examine
from zonecast.studies.gso.exposure import Couplings, NetCouplings
from zonecast.studies.gso.groups import Group, Network
from zonecast.studies.gso.keys import Gso
from zonecast.studies.gso.maps import Maps, draw_maps
from zonecast.studies.gso.output import present
from zonecast.studies.gso.reading import read_networks
from zonecast.studies.gso.remedies import remedy_rows
from zonecast.studies.gso.rules import read_arcs
from zonecast.studies.gso.runtime_estimate import announce
from zonecast.studies.gso.totals import Totals
from zonecast.studies.gso.verdicts import judge
from zonecast.studies.gso.worst_cases import working_table


def run(study: Gso) -> Output:
    """Examine the proposed network against the others."""
    proposed, others = read_networks(study)
    mapped = _mapped_groups(study, proposed)
    announce(study, proposed, others, mapped)
    if not any(group.ground.is_area for network in (proposed, *others) for group in network.groups):
        study.warn_unused(["maps"], "there is no service area to map")
    couplings = _couplings(study, [proposed, *others])
    pairs = examine(proposed, others, read_arcs(study.arcs), couplings)
    findings = judge(pairs, study.max_delta_t_pct)
    state_assumptions(study, proposed, others, pairs)
    totals = Totals(study, proposed, pairs, couplings)
    maps = draw_maps(mapped, findings, totals) if study.maps else Maps()
    remedies = remedy_rows(study, pairs, couplings)
    working = working_table(pairs, couplings, study.working_cases)
    return present(study, proposed, others, findings, totals, maps, remedies, working)


def _couplings(study: Gso, networks: list[Network]) -> Couplings:
    keys = (group.keys for network in networks for group in network.groups)
    lossy = study.gaseous_loss or any(k.tx_feeder_loss_db or k.pointing_loss_db for k in keys)
    net = NetCouplings(study.polarization_factors, study.gaseous_loss) if lossy else None
    return Couplings(study.polarization_factors, net)


def _mapped_groups(study: Gso, proposed: Network) -> list[Group]:
    groups = [group for group in proposed.groups if study.map_group in (None, group.name)]
    if not groups:
        names = listing([f'"{group.name}"' for group in proposed.groups], 12)
        raise InputError(
            f'no group is named "{study.map_group}". There are {names}.',
            "map_group",
            code="unknown_name",
        )
    return groups
