"""ΔT/T (RR Appendix 8) and C/I (S.741) of one circuit, for an earth station at each place."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, reduce
from itertools import pairwise

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.radio.decibels import BOLTZMANN_DBW_K_HZ, from_db, noise_dbw, to_db
from zonecast.studies.gso.groups import Circuit, Group
from zonecast.studies.gso.paths import (
    carrier_dbw_hz,
    carrier_losses_db,
    interference_losses_db,
    interfering_path,
)
from zonecast.studies.gso.places import Ground, Places

_CIRCULAR = {"lhcp", "rhcp"}


def isolation_agreed(first: Group, second: Group) -> bool:
    """Whether polarization isolation may be counted.

    A refusal on either side wins, and a blank goes by the other side.
    """
    return {first.keys.polarization_agreed, second.keys.polarization_agreed} - {None} == {True}


class Couplings:
    """The interference between pairs of groups, in free space. It remembers its last results."""

    def __init__(
        self, polarization_factors: Sequence[float], net: "Couplings | None" = None
    ) -> None:
        self.net = net or self  # with the further losses that C/I counts, and ΔT/T does not
        self.factors = polarization_factors
        self.opposite_db, self.mixed_db = to_db(floats(polarization_factors)).tolist()
        self._searched = lru_cache(64)(Ground.searched_under)
        self._at_satellite = cache(self._density_dbw_hz)
        self._on_ground = lru_cache(64)(self._density_dbw_hz)
        self.carrier_dbw_hz = lru_cache(16)(self._carrier_dbw_hz)
        self.carrier_range_dbw_hz = cache(self._carrier_range_dbw_hz)

    def without_losses(self) -> "Couplings":
        return self if self.net is self else Couplings(self.factors)

    def search(self, stations: Group, satellites: Sequence[Group]) -> Places:
        """Where to look for the worst of a group's earth stations, against some satellites."""
        alike = (s for s in satellites if s.is_uplink == stations.is_uplink)
        beams = dict.fromkeys(s.beam for s in alike if s.beam and s.overlap_mhz(stations))
        return self._searched(stations.ground, tuple(beams))

    def isolation_db(self, victim: Group, source: Group) -> float:
        """10 lg Y."""
        senses, agreed_db = {victim.keys.polarization, source.keys.polarization}, 0.0
        if isolation_agreed(victim, source):
            if senses == _CIRCULAR:
                agreed_db = self.opposite_db
            elif senses & _CIRCULAR and senses & {"horizontal", "vertical"}:
                agreed_db = self.mixed_db
        return max(agreed_db, victim.isolation_db, source.isolation_db)

    def density_dbw_hz(self, victim: Group, source: Group, places: Places) -> Floats:
        """At the victim's receiver. On an uplink it is one value, from the worst earth station."""
        if victim.is_uplink:
            return self._at_satellite(victim, source, None)
        return self._on_ground(victim, source, places)

    def _density_dbw_hz(self, victim: Group, source: Group, places: Places | None) -> Floats:
        density = self.arriving_dbw_hz(victim, source, places or self.search(source, [victim]))
        return density if places else floats(density.max(keepdims=True))

    def arriving_dbw_hz(self, victim: Group, source: Group, places: Places) -> Floats:
        """For an earth station at each place: on an uplink the source's, and else the victim's."""
        path = interfering_path(victim, source, places)
        return path.density_dbw_hz - self.isolation_db(victim, source)

    def _carrier_dbw_hz(self, group: Group, places: Places) -> Floats:
        return carrier_dbw_hz(group, places)

    def _carrier_range_dbw_hz(self, group: Group) -> Floats:
        """From its worst-placed earth station and from its best."""
        levels = self._carrier_dbw_hz(group, self.search(group, [group]))
        return floats([levels.min(), levels.max()])


class NetCouplings(Couplings):
    """After the feeder, pointing and gaseous losses of the BR paper's section 2."""

    def __init__(self, polarization_factors: Sequence[float], gases: bool) -> None:
        super().__init__(polarization_factors)
        self.gases = gases

    def arriving_dbw_hz(self, victim: Group, source: Group, places: Places) -> Floats:
        lost_db = interference_losses_db(victim, source, places, self.gases)
        return super().arriving_dbw_hz(victim, source, places) - lost_db

    def _carrier_dbw_hz(self, group: Group, places: Places) -> Floats:
        return carrier_dbw_hz(group, places) - carrier_losses_db(group, places, self.gases)


@dataclass(frozen=True, eq=False)
class Exposure:
    """A circuit under some sources. `places` hold the earth stations of its last link.

    With a `focus`, a victim link and one source, that source alone sets the link's ΔT and
    displaces those that share its band.
    """

    couplings: Couplings
    circuit: Circuit
    sources: Sequence[Group]
    places: Places
    focus: tuple[Group, Group] | None = None

    def density_dbw_hz(self, link: Group, source: Group) -> Floats:
        return self.couplings.density_dbw_hz(link, source, self.places)

    def heating(self, link: Group) -> list[Group]:
        """The sources of which the strongest sets a link's ΔT."""
        sources = self.focus[1:] if self.focus and link is self.focus[0] else self.sources
        return [source for source in sources if source.reaches(link)]

    def delta_t_k(self, link: Group) -> Floats:
        """ΔTs on an uplink and ΔTe on a downlink, each over Y."""
        densities = (self.density_dbw_hz(link, source) for source in self.heating(link))
        return from_db(reduce(np.maximum, densities, floats([-np.inf])) - BOLTZMANN_DBW_K_HZ)

    def carrier_dbw_hz(self, link: Group) -> Floats:
        """After its losses."""
        if link is self.circuit.last:
            return self.couplings.net.carrier_dbw_hz(link, self.places)
        return self.couplings.net.carrier_range_dbw_hz(link)[:1]

    def net_dbw_hz(self, link: Group, source: Group) -> Floats:
        return self.couplings.net.density_dbw_hz(link, source, self.places)

    def _gain_range_db(self) -> tuple[Floats, Floats]:
        """The highest and the lowest γ, from the satellite's antenna to the earth station's."""
        up, down = self.circuit.links
        if down.keys.transmission_gain_db is not None:
            given = floats([down.keys.transmission_gain_db + down.boost_db - up.boost_db])
            return given, given
        weakest, strongest = self.couplings.carrier_range_dbw_hz(up)
        received = self.couplings.carrier_dbw_hz(down, self.places)
        return received - weakest, received - strongest

    @cached_property
    def transmission_gain_db(self) -> Floats:
        """γ. Appendix 8 tries both the highest γ/T and the lowest T, and so does this."""
        up, down = self.circuit.links
        gains_db, up_k, down_k = self._gain_range_db(), self.delta_t_k(up), self.delta_t_k(down)
        high, low = ((from_db(g) * up_k + down_k) / self._link_noise_k(g) for g in gains_db)
        return np.where(high >= low, *gains_db)

    def _link_noise_k(self, gain_db: Floats) -> Floats:
        up, down = self.circuit.links
        relayed_k = from_db(gain_db) * up.noise_temp_k
        if down.keys.link_noise_temp_k is None:
            return down.noise_temp_k + relayed_k
        # A remedy that changes γ changes the uplink's share of the filed temperature.
        added_k = np.nan_to_num(relayed_k * (1 - from_db(up.boost_db - down.boost_db)))
        return floats(np.maximum(down.keys.link_noise_temp_k + added_k, 1.0))

    @cached_property
    def noise_temp_k(self) -> Floats:
        """T: the receiver's own, or that of a whole transparent link."""
        if self.circuit.transparent:
            return self._link_noise_k(self.transmission_gain_db)
        return floats([self.circuit.last.noise_temp_k])

    def share_pct(self, link: Group) -> Floats:
        """One link's part of ΔT/T: γ ΔTs/T, or ΔT/T."""
        delta_t_k = self.delta_t_k(link)
        gain = 1.0 if link is self.circuit.last else from_db(self.transmission_gain_db)
        share = np.where(delta_t_k == 0, 0, 100 * gain * delta_t_k / self.noise_temp_k)
        return np.broadcast_to(share, self.places.lat.shape)

    @cached_property
    def delta_t_pct(self) -> Floats:
        return reduce(np.add, map(self.share_pct, self.circuit.links))

    def interference_dbw_hz(self, link: Group) -> Floats:
        """The mean density in the link's worst-placed carrier.

        Networks add up. Groups of one network that share a frequency are alternatives.
        """
        networks = defaultdict(list)
        for source in self.sources:
            rival = self.focus[1] if self.focus and link is self.focus[0] else source
            if source.reaches(link) and (source is rival or not source.overlap_mhz(rival)):
                networks[source.network].append(source)
        width = link.carrier_mhz
        edges = floats([link.low_mhz, *(e for g in networks.values() for e in _edges(link, g))])
        starts = np.unique(np.clip([edges, edges - width], link.low_mhz, link.high_mhz - width))
        total = np.zeros((len(starts), 1 if link.is_uplink else len(self.places.lat)))
        for groups in networks.values():
            for low, high in pairwise(_edges(link, groups)):
                active = [g for g in groups if g.low_mhz < (low + high) / 2 < g.high_mhz]
                densities = (self.net_dbw_hz(link, group) for group in active)
                level = from_db(reduce(np.maximum, densities, floats([-np.inf])))
                share = (np.minimum(starts + width, high) - np.maximum(starts, low)) / width
                total[share > 0] += share[share > 0, None] * level
        return to_db(total.max(axis=0))

    def link_c_over_i_db(self, link: Group) -> Floats:
        interference = self.interference_dbw_hz(link)
        return np.where(interference == -math.inf, np.inf, self.carrier_dbw_hz(link) - interference)

    @cached_property
    def c_over_i_db(self) -> Floats:
        ratios_db = [self.link_c_over_i_db(link) for link in self.circuit.links]
        return np.broadcast_to(combined_db(ratios_db), self.places.lat.shape)

    @cached_property
    def c_over_n_db(self) -> Floats:
        """The C/N that the circuit needs: as given, or else the one that it has."""
        given = [link.keys.c_over_n_db for link in self.circuit.links]
        if given_db := [ratio for ratio in given if ratio is not None]:
            return np.full(self.places.lat.shape, given_db[-1])
        transparent = self.circuit.transparent
        noise_k = self._link_noise_k(self._gain_range_db()[0]) if transparent else self.noise_temp_k
        return self.carrier_dbw_hz(self.circuit.last) - noise_dbw(noise_k)

    @property
    def required_db(self) -> Floats:
        return self.c_over_n_db + self.circuit.last.keys.protection_ratio_db

    @property
    def margin_db(self) -> Floats:
        return margin_db(self.c_over_i_db, self.required_db)


def _edges(link: Group, sources: Sequence[Group]) -> list[float]:
    return sorted({edge for source in sources for edge in link.shared_band(source)})


def combined_db(ratios_db: Sequence[Floats | float]) -> Floats:
    """Combine several C/I ratios: 1/(c/i) = Σ 1/(c/i)n."""
    return -to_db(reduce(np.add, (from_db(-ratio_db) for ratio_db in ratios_db)))


def margin_db(c_over_i_db: Floats, required_db: Floats) -> Floats:
    """The margin of C/I over its requirement. With no interference it passes in any case."""
    return np.where(c_over_i_db == math.inf, np.inf, c_over_i_db - required_db)
