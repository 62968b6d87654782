"""How long a run will take, said before it starts."""

import math
from collections.abc import Sequence

from zonecast.base.runtime_estimate import expect
from zonecast.studies.gso.groups import Group, Network
from zonecast.studies.gso.keys import Gso
from zonecast.studies.gso.maps import PIECE, grid_over

_PAIR_S = 0.02
_PIXEL_S = 1e-6  # for one case
_SUM_S = 2e-9  # to add one source at one place, for one position of the wanted carrier
_SEARCHED_PLACES = 4000


def announce(study: Gso, proposed: Network, others: Sequence[Network], mapped: list[Group]) -> None:
    """Announce the run time if it is long."""
    groups = [group for network in others for group in network.groups]
    sharing = {own: [g for g in groups if own.overlap_mhz(g)] for own in proposed.groups}
    mapped = mapped if study.maps else []
    served = [group for group in mapped if group.ground.is_area]
    victims = [g for own in mapped for g in sharing[own] if g.ground.is_area and not g.is_uplink]
    near, far = (
        math.prod(grid_over([group.ground for group in some], study.resolution_deg).shape)
        for some in (served, victims)
    )
    pairs = sum(map(len, sharing.values()))
    seconds, values = _PAIR_S * pairs + _PIXEL_S * far * len(victims), 0
    for own, sources in sharing.items():
        pixels = near if own in served else 0
        seconds += 2 * _PIXEL_S * pixels * len(sources)
        if own.carrier_mhz < own.bandwidth_mhz and own.ground.is_area and not own.is_uplink:
            positions = 2 * len({edge for g in sources for edge in own.shared_band(g)})
            seconds += _SUM_S * (_SEARCHED_PLACES + pixels) * positions * len(sources)
            values = max(values, positions * max(_SEARCHED_PLACES, min(pixels, PIECE)))
    expect(
        f"Examining {pairs:,} pairs of groups",
        "Raise resolution_deg, name one map_group, set maps to false, or split networks.",
        seconds=seconds,
        memory_bytes=3 * 8 * values,
    )
