"""The cases whose coordination distance is fixed by Table 10 of RR Appendix 7."""

import numpy as np
import pandas as pd

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.zones import OneZone, Zone
from zonecast.radio import appendix7
from zonecast.scene.station.horizon import FLAT, station_horizon
from zonecast.schema.result import Output
from zonecast.sharing.coordination.parameters import table_number
from zonecast.sharing.coordination.radials import survey
from zonecast.studies.contour.keys import Contour
from zonecast.studies.contour.output import base_output

_SHIELDED_FROM_DEG, _SHIELDED_KM = 11.0, 100.0


def predetermined_output(station: Contour) -> Output | None:
    """None where the distance is to be computed."""
    case = _case(station)
    fixed_km = station.predetermined_km or (case.distance_km if case else None)
    if fixed_km is None:
        return None
    shielded = case is not None and case.shielded
    horizon = station_horizon(station, station.name) if shielded else FLAT
    around = survey(
        station,
        station.azimuth_step_deg,
        OneZone(Zone.A2),
        horizon,
        None,
        lambda a, _: np.full(len(a), np.nan),
    )
    rise = 0.254 * np.maximum(around.horizon_deg, 0)
    distance_km = fixed_km * (np.hypot(1, rise) - rise)
    distance_km[around.horizon_deg >= _SHIELDED_FROM_DEG] = min(_SHIELDED_KM, fixed_km)
    warn("The distance is predetermined, so the antenna, power, orbits and climate play no part.")

    contours = [around.contour("coordination", distance_km)]
    output = base_output(station, around, distance_km, contours)
    blank = np.full_like(distance_km, np.nan)
    columns = around.columns(
        required_loss_db=blank, mode1_km=blank, mode2_km=blank, distance_km=distance_km
    )
    output.tables["azimuths"] = pd.DataFrame(columns)
    output.findings["Basis"] = (
        "Your own distance" if station.predetermined_km else "Appendix 7, Table 10"
    )
    output.resolved["predetermined_km"] = fixed_km
    return output


def _case(station: Contour) -> appendix7.Predetermined | None:
    against = "terrestrial" if station.bidirectional and station.airborne else station.against
    case = appendix7.predetermined(
        against, station.airborne, station.service, station.role, station.freq_ghz
    )
    if case is None and against == "met_aids" and station.predetermined_km is None:
        raise InputError(
            "Table 10 covers radiosondes in 400.15 to 401 and 1668.4 to 1675 MHz, and against "
            "receiving metsat stations. For any other case give predetermined_km.",
            "against",
        )
    if case and against == "terrestrial" and not station.airborne:
        # Where the Appendix also has a column, the computed distance is never the smaller.
        tabulated = appendix7.fitting(table_number(station), station.service, station.freq_ghz)
        return None if tabulated or station.required_loss_db is not None else case
    return case
