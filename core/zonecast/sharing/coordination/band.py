"""A whole band, by the frequencies at which its worst can lie."""

import math
from collections.abc import Callable, Collection, Sequence

import numpy as np

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.radio import appendix7
from zonecast.sharing.coordination.distances import Coordination
from zonecast.sharing.coordination.parameters import table_number
from zonecast.sharing.coordination.predetermined import Fixed
from zonecast.sharing.coordination.request import Request

# Where a formula of SM.1448 changes or turns, or Table 6's noise temperature does.
_BREAKS_GHZ = (0.4, 0.79, 1, 4.2, 10, 17, 22.2, 40, 40.5, 54, 56.77, 60, 66, 75, 90)
_WIDEST_STEP, _MOST_STEPS = 0.02, 24  # as a share of the frequency
_JUST_GHZ = 1e-6


def across_band(
    station: Request, band_ghz: Sequence[float], at: Callable[[float], Fixed | list[Coordination]]
) -> Fixed | list[Coordination]:
    low, high = sorted(band_ghz)
    found: dict[float, tuple[Fixed | list[Coordination], notices.Notices]] = {}
    faults: dict[float, InputError] = {}
    for freq_ghz in _frequencies_ghz(station, low, high):
        try:
            with notices.collecting() as noticed:
                found[freq_ghz] = at(freq_ghz), noticed
        except InputError as error:
            if error.key != "freq_ghz":
                raise
            faults[freq_ghz] = error
    if not found:
        raise InputError(faults[low].problem, "band_ghz")
    if faults:
        warn(
            f"Appendix 7 has no {station.service} column for {_spans(faults, found)} GHz, so "
            "that part of the band is left out."
        )
    fixed = [each for each, _ in found.values() if isinstance(each, Fixed)]
    computed = [member for each, _ in found.values() if isinstance(each, list) for member in each]
    if fixed and computed:
        raise InputError(
            "part of it has a predetermined distance, and part a computed one. Run each part.",
            "band_ghz",
        )
    _pass_on([noticed for _, noticed in found.values()])
    return computed or max(fixed, key=lambda each: each.unshielded_km)


def _frequencies_ghz(station: Request, low: float, high: float) -> list[float]:
    steps = min(math.ceil(math.log(high / low) / _WIDEST_STEP), _MOST_STEPS)
    edges = {*_BREAKS_GHZ, *appendix7.band_edges_ghz(table_number(station), station.service)}
    beside = [edge + side * _JUST_GHZ for edge in edges if low < edge < high for side in (-1, 0, 1)]
    return sorted({low, high, *beside, *np.geomspace(low, high, steps + 1)[1:-1].round(4).tolist()})


def _spans(faults: dict[float, InputError], found: Collection[float]) -> str:
    spans: dict[int, list[float]] = {}
    for freq_ghz in faults:
        spans.setdefault(sum(other < freq_ghz for other in found), []).append(round(freq_ghz, 4))
    return listing([f"{min(span):g} to {max(span):g}" for span in spans.values()])


def _pass_on(each: Sequence[notices.Notices]) -> None:
    """A warning that differs from an earlier frequency's only in its figures is said once."""
    said: set[str] = set()
    for noticed in each:
        kinds = {text: "".join(filter(str.isalpha, text)) for text in noticed.warnings}
        noticed.warnings = [text for text, kind in kinds.items() if kind not in said]
        said.update(kinds.values())
        notices.pass_on(noticed)
        if noticed.ground:
            notices.offer_ground(noticed.ground)
