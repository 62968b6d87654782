"""The worst case of each pair of groups that share a band, in both directions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from zonecast.base import progress
from zonecast.base.errors import InputError
from zonecast.studies.gso.exposure import Couplings, Exposure
from zonecast.studies.gso.groups import Circuit, Group, Network
from zonecast.studies.gso.paths import Path, interfering_path
from zonecast.studies.gso.places import Places
from zonecast.studies.gso.rules import Rule, Stretch, stretches

MAX_PAIRS = 20_000


@dataclass(frozen=True, eq=False)
class Case:
    """One source into one victim, with what its network adds on the rest of the circuit."""

    effect: str  # received or caused, by the proposed network
    circuit: Circuit
    victim: Group
    source: Group
    sources: Sequence[Group]
    delta_t_pct: float
    c_over_i_db: float
    required_db: float
    margin_db: float
    pfd_dbw_m2_hz: float
    lat: float
    lon: float
    separation_deg: float

    @property
    def group(self) -> Group:
        """That of the proposed network."""
        return self.victim if self.effect == "received" else self.source

    @property
    def other(self) -> Group:
        return self.source if self.effect == "received" else self.victim

    @property
    def link_case(self) -> str:
        if self.victim.is_uplink != self.source.is_uplink:
            return "transparent reverse band" if self.circuit.transparent else "reverse band"
        if self.circuit.transparent:
            return "transparent"
        return "uplink" if self.victim.is_uplink else "downlink"

    def exposure(self, couplings: Couplings, places: Places | None = None) -> Exposure:
        places = places or couplings.search(self.circuit.last, self.sources)
        return Exposure(couplings, self.circuit, self.sources, places, (self.victim, self.source))


@dataclass(frozen=True, eq=False)
class Pair:
    """A proposed group and another network's, which share a band."""

    group: Group
    other: Group
    stretches: Sequence[Stretch]
    cases: Sequence[Case]

    @property
    def spacing_deg(self) -> float:
        return abs(self.group.offset_deg(self.other))

    @property
    def threshold_dbw_m2_hz(self) -> float:
        """The strictest of Resolution 762's; NaN if it applies to no part of the band."""
        return float(np.fmin.reduce([stretch.threshold_dbw_m2_hz for stretch in self.stretches]))

    def pfd_margin_db(self, case: Case) -> float:
        return self.threshold_dbw_m2_hz - case.pfd_dbw_m2_hz


def examine(
    proposed: Network, others: Sequence[Network], arcs: Sequence[Rule], couplings: Couplings
) -> list[Pair]:
    """Examine each pair of groups that share a band."""
    sharing = [
        (group, network, other)
        for network in others
        for group in proposed.groups
        for other in network.groups
        if group.overlap_mhz(other)
    ]
    if len(sharing) > MAX_PAIRS:
        raise InputError(
            f"{len(sharing):,} pairs of groups share a band, and the limit is {MAX_PAIRS:,}. "
            "Split the table.",
            "networks",
            code="limit",
        )
    pairs = []
    with progress.task("gso: pairs of groups", len(sharing)) as advance:
        for group, network, other in sharing:
            cases = [
                *_cases("received", proposed, group, network, other, couplings),
                *_cases("caused", network, other, proposed, group, couplings),
            ]
            pairs.append(Pair(group, other, stretches(group, other, arcs), cases))
            advance(1)
    return pairs


def _cases(
    effect: str,
    victims: Network,
    victim: Group,
    sources: Network,
    source: Group,
    couplings: Couplings,
) -> Iterator[Case]:
    for circuit in victims.circuits(victim) if source.reaches(victim) else ():
        places = couplings.search(circuit.last, sources.groups)
        exposure = Exposure(couplings, circuit, sources.groups, places, (victim, source))
        path, stations, at = worst_path(exposure, victim, source)
        placed = victim.is_uplink == source.is_uplink and exposure.share_pct(victim).max() > 0
        where = stations.lat[at], stations.lon[at], path.separation_deg[at]
        least = least_margin_at(exposure)
        figures = (
            exposure.delta_t_pct.max(),
            exposure.c_over_i_db[least],
            exposure.required_db[least],
            exposure.margin_db[least],
            path.pfd_dbw_m2_hz.max(),
            *(where if placed else [math.nan] * 3),
        )
        yield Case(effect, circuit, victim, source, sources.groups, *map(float, figures))


def worst_path(exposure: Exposure, victim: Group, source: Group) -> tuple[Path, Places, int]:
    """The path for each earth station on it, and which of them gives the highest ΔT/T."""
    stations = exposure.couplings.search(source, [victim]) if victim.is_uplink else exposure.places
    path = interfering_path(victim, source, stations)
    level = path.density_dbw_hz if victim.is_uplink else exposure.delta_t_pct
    return path, stations, int(level.argmax())


def least_margin_at(exposure: Exposure) -> int:
    """The index of the place with the least margin."""
    unknown = np.isnan(exposure.required_db).any()
    return int((exposure.c_over_i_db if unknown else exposure.margin_db).argmin())
