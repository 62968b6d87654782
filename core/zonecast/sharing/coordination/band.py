"""The coordination area of an emission: the worst of every frequency in its band."""

from collections.abc import Callable, Collection
from functools import cache

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.horizon import Horizon
from zonecast.geo.zones import Zones
from zonecast.propagation.sm1448.common import BAND_STEP, BREAKS_GHZ
from zonecast.radio import appendix7
from zonecast.radio.dishes import Antenna
from zonecast.scene.station.emission import VARYING_NOTICES, Emission
from zonecast.scene.station.pointing import Pointing
from zonecast.scene.station.station import EarthStation
from zonecast.sharing.coordination.case import Case, Options
from zonecast.sharing.coordination.distances import Coordination
from zonecast.sharing.coordination.method import coordinate
from zonecast.sharing.coordination.parameters import table_number
from zonecast.sharing.coordination.predetermined import PredeterminedContour, predetermined

Outcome = PredeterminedContour | list[Coordination]


def coordinate_emission(
    station: EarthStation, emission: Emission, options: Options, zones: Zones,
    find_horizon: Callable[[], Horizon],
) -> Outcome:  # fmt: skip
    """Table 10's contour, or the distances for each frequency and column that may govern.

    The horizon is asked for at most once, and only if the method uses it.
    """
    horizon, pointing = cache(find_horizon), cache(lambda: _pointing(station, options))

    def at(freq_ghz: float) -> Outcome:
        case = Case(station, emission, options, freq_ghz)
        if contour := predetermined(case, horizon):
            return contour
        beams = pointing()
        return coordinate(case, _antenna(case), beams, horizon, zones)

    if not emission.tunable:
        return at(emission.freq_ghz)
    number = table_number(Case(station, emission, options, emission.freq_ghz))
    breaks_ghz = {*BREAKS_GHZ, *appendix7.band_edges_ghz(number, emission.service)}
    with notices.once_each(VARYING_NOTICES):
        return _worst_of_band(emission, emission.frequencies_ghz(BAND_STEP, breaks_ghz), at)


def _pointing(station: EarthStation, options: Options) -> Pointing | None:
    """The station's pointing. A required loss needs none, but one that is given is checked."""
    needed = station.aim.is_given or options.required_loss_db is None
    return station.pointing() if needed else None


def _antenna(case: Case) -> Antenna | None:
    """The station's antenna. A required loss needs none, but one that is given is checked."""
    needed = case.station.is_sized or case.options.required_loss_db is None
    return case.station.antenna(case.freq_ghz) if needed else None


def _worst_of_band(
    emission: Emission, frequencies_ghz: list[float], at: Callable[[float], Outcome]
) -> Outcome:
    outcomes: dict[float, Outcome] = {}
    faults: dict[float, InputError] = {}
    for freq_ghz in frequencies_ghz:
        try:
            outcomes[freq_ghz] = at(freq_ghz)
        except InputError as error:
            if error.code != "no_table_column":
                raise
            faults[freq_ghz] = error
    if not outcomes:
        raise InputError(faults[min(faults)].problem, "band_ghz", code="no_table_column")
    if faults:
        warn(
            "risk",
            "band_left_out",
            f"Appendix 7 has no {emission.service} column for {_spans(faults, outcomes)} GHz, so "
            "that part of the band is left out.",
        )
    contours = [each for each in outcomes.values() if isinstance(each, PredeterminedContour)]
    computed = [member for each in outcomes.values() if isinstance(each, list) for member in each]
    if contours and computed:
        raise InputError(
            "one part of the band has a predetermined distance, and another has a computed one. "
            "Run each part separately.",
            "band_ghz",
            code="mixed_band",
        )
    return computed or max(contours, key=lambda each: each.unshielded_km)


def _spans(faults: Collection[float], covered: Collection[float]) -> str:
    spans: dict[int, list[float]] = {}
    for freq_ghz in faults:
        below = sum(other < freq_ghz for other in covered)
        spans.setdefault(below, []).append(round(freq_ghz, 4))
    return listing([f"{min(span):g} to {max(span):g}" for span in spans.values()])
