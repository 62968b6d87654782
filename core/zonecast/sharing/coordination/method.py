"""The method of RR Appendix 7, from a station to its distances."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.horizon import FLAT, Horizon
from zonecast.geo.zones import Zones
from zonecast.radio.dishes import Antenna
from zonecast.scene.station.horizon import check_satellite_clears
from zonecast.scene.station.pointing import Pointing
from zonecast.sharing.coordination.case import Case
from zonecast.sharing.coordination.distances import Coordination, find_distances
from zonecast.sharing.coordination.gains import horizon_gain_dbi, receiver_gain_dbi
from zonecast.sharing.coordination.parameters import System, candidate_systems
from zonecast.sharing.coordination.radials import survey
from zonecast.sharing.coordination.rain import Rain, has_rain_path, station_rain


def coordinate(
    case: Case,
    antenna: Antenna | None,
    pointing: Pointing | None,
    find_horizon: Callable[[], Horizon],
    zones: Zones,
) -> list[Coordination]:
    """The distances at one frequency.

    By each column that may set a distance. The horizon is asked for only where it is used.
    """
    systems = _systems(case, pointing)
    horizon = _horizon(find_horizon, pointing, systems)
    gain = partial(horizon_gain_dbi, antenna, pointing)
    others = [partial(receiver_gain_dbi, each, case.station.lat) for each in systems]
    radials = survey(
        case.station, case.freq_ghz, case.options.azimuth_step_deg, zones, horizon, pointing, gain,
        others if case.bidirectional else (),
    )  # fmt: skip
    rain = _rain(case, pointing, systems)
    return [
        Coordination(
            case,
            antenna,
            pointing,
            radials,
            rain,
            systems,
            find_distances(case, radials, rain, system),
        )
        for system in _contenders(case, rain, systems)
    ]


def _systems(case: Case, pointing: Pointing | None) -> list[System]:
    if not case.options.modes:
        raise InputError("give 1, 2 or both.", "modes", code="missing")
    if case.options.required_loss_db is None:
        return candidate_systems(case)
    if "time_pct" not in case.options.table_values:
        raise InputError(
            "missing. Give the time percentage for required_loss_db.", "time_pct", code="missing"
        )
    # The tables still serve mode 2, where it has a path and they have a column.
    if 2 in case.options.modes and has_rain_path(case, pointing):
        try:
            if pointing is None:
                raise InputError("missing.", "sat_lon", code="missing")
            return candidate_systems(case)
        except InputError as error:
            if 1 not in case.options.modes:
                raise
            warn(
                "risk",
                "no_rain_scatter",
                f"Rain scatter (mode 2) is left out because {error.key} is missing, and "
                "required_loss_db applies only to mode 1. The contour may be too small.",
            )
    return []


def _rain(case: Case, pointing: Pointing | None, systems: list[System]) -> Rain | None:
    return station_rain(case, pointing) if 2 in case.options.modes and systems else None


def _horizon(
    find: Callable[[], Horizon], pointing: Pointing | None, systems: list[System]
) -> Horizon:
    if systems and all(s.column.orbits in (("mobile",), ("broadcast",)) for s in systems):
        warn(
            "risk",
            "service_area_contour",
            "Such a station may be anywhere in its service area, so its horizon is taken as flat. "
            "This contour is for one position. The coordination area is the service area extended "
            "by this distance.",
        )
        return FLAT
    horizon = find()
    if pointing is not None:
        check_satellite_clears(horizon, pointing)
    return horizon


def _contenders(case: Case, rain: Rain | None, systems: list[System]) -> Sequence[System | None]:
    """Without those that are milder in every respect than another for the same service."""
    if len(systems) < 2 or case.bidirectional:
        return systems or [None]
    severity = [
        np.array([
            system.isolation_db + system.other_gain_dbi, -system.time_pct, -system.correction_db,
            rain.radius_km(system) if rain else 0,
        ])
        for system in systems
    ]  # fmt: skip
    return [
        system
        for system, own in zip(systems, severity, strict=True)
        if not any(
            (other >= own).all() and (other > own).any()
            for rival, other in zip(systems, severity, strict=True)
            if rival.other_service == system.other_service
        )
    ]
