"""The cases whose coordination distance is fixed by Table 10 of RR Appendix 7."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.horizon import FLAT, Horizon
from zonecast.geo.zones import OneZone, Zone
from zonecast.radio import appendix7
from zonecast.scene.station.emission import Emission
from zonecast.scene.station.shields import without_shields
from zonecast.sharing.coordination.case import Case, Options
from zonecast.sharing.coordination.gains import horizon_gain_dbi
from zonecast.sharing.coordination.outline import Outline
from zonecast.sharing.coordination.parameters import table_number
from zonecast.sharing.coordination.radials import Radials, survey

_SHIELDED_FROM_DEG, _SHIELDED_KM = 11.0, 100.0
_AGAINST = {"aircraft": "aircraft stations", "met_aids": "radiosondes"}
_RADIOSONDE_BANDS_GHZ = ((0.40015, 0.406), (1.6684, 1.7))  # of the meteorological aids service


class PredeterminedContour(NamedTuple):
    """A contour of Table 10, or of the user's own distance."""

    case: Case
    radials: Radials
    distance_km: Floats  # on each azimuth
    unshielded_km: float

    @property
    def outline(self) -> Outline:
        return self.radials.outline(self.distance_km)


def predetermined(case: Case, find_horizon: Callable[[], Horizon]) -> PredeterminedContour | None:
    """The predetermined contour, or None where the distance is to be computed."""
    row = _table_10_row(case)
    fixed_km = case.options.predetermined_km or (row.distance_km if row else None)
    if fixed_km is None:
        return None
    horizon = without_shields(find_horizon()) if row and row.shielded else FLAT
    no_gain = partial(horizon_gain_dbi, None, None)
    radials = survey(
        case.station,
        case.freq_ghz,
        case.options.azimuth_step_deg,
        OneZone(Zone.A2),
        horizon,
        None,
        no_gain,
    )
    rise = 0.254 * np.maximum(radials.horizon_deg, 0)
    distance_km = fixed_km * (np.hypot(1, rise) - rise)
    distance_km[radials.horizon_deg >= _SHIELDED_FROM_DEG] = min(_SHIELDED_KM, fixed_km)
    warn(
        "note",
        "predetermined",
        "The distance is predetermined, so the antenna, "
        f"{'shields, ' * bool(case.station.shields)}power, orbits and climate have no effect.",
    )
    return PredeterminedContour(case, radials, distance_km, fixed_km)


def name_other_rows(emission: Emission, options: Options, least_km: float) -> None:
    """Name each row of Table 10 that may apply as well. `least_km` is the contour's least reach."""
    if options.against == "earth_stations":
        return
    rows = {
        appendix7.predetermined(
            against, options.airborne, emission.service, emission.direction, ghz
        )
        for ghz in {*emission.band_ghz, *emission.inner_frequencies_ghz()}
        for against in _AGAINST.keys() - {options.against}
        if against == "aircraft" or appendix7.covers(_RADIOSONDE_BANDS_GHZ, ghz)
    }
    for row in sorted(filter(None, rows), key=lambda row: -row.distance_km):
        words = (
            f"Table 10 of Appendix 7 sets {row.distance_km:g} km against "
            f'{_AGAINST[row.against]}, if they share the band; set against = "{row.against}" to '
            "draw "
            "that contour."
        )
        if row.bands_ghz or row.service or row.airborne:
            warn("risk", "table_10_may_apply", words)
        elif row.distance_km > least_km:  # the row for any station, in any band
            warn("note", "table_10_aircraft", words)


def _table_10_row(case: Case) -> appendix7.Predetermined | None:
    against = (
        "terrestrial" if case.bidirectional and case.options.airborne else case.options.against
    )
    row = appendix7.predetermined(
        against,
        case.options.airborne,
        case.emission.service,
        case.emission.direction,
        case.freq_ghz,
    )
    if row is None and against == "met_aids" and case.options.predetermined_km is None:
        raise InputError(
            "Table 10 covers radiosondes in 400.15 to 401 and 1668.4 to 1675 MHz, and against "
            "receiving metsat stations. For any other case give predetermined_km.",
            "against",
            code="not_covered",
        )
    if row and against == "terrestrial" and not case.options.airborne:
        # Where the Appendix also has a column, the computed distance is never the smaller.
        tabulated = appendix7.fitting(table_number(case), case.emission.service, case.freq_ghz)
        return None if tabulated or case.options.required_loss_db is not None else row
    return row
