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
from zonecast.sharing.coordination.distances import Coordination, find_distances
from zonecast.sharing.coordination.gains import horizon_gain_dbi
from zonecast.sharing.coordination.parameters import System, candidate_systems
from zonecast.sharing.coordination.radials import survey
from zonecast.sharing.coordination.rain import Rain, has_rain_path, station_rain
from zonecast.sharing.coordination.request import Request


def coordinate(
    station: Request,
    antenna: Antenna | None,
    pointing: Pointing | None,
    find_horizon: Callable[[], Horizon],
    zones: Zones,
) -> list[Coordination]:
    """By each column that may set a distance. The horizon is asked for only where it is used."""
    systems = _systems(station, pointing)
    horizon = _horizon(find_horizon, pointing, systems)
    gain = partial(horizon_gain_dbi, antenna, pointing)
    around = survey(station, station.azimuth_step_deg, zones, horizon, pointing, gain)
    rain = _rain(station, pointing, systems)
    return [
        Coordination(station, around, rain, systems, find_distances(station, around, rain, system))
        for system in _contenders(station, rain, systems)
    ]


def _systems(station: Request, pointing: Pointing | None) -> list[System]:
    if not station.modes:
        raise InputError("give 1, 2 or both.", "modes")
    if station.required_loss_db is None:
        return candidate_systems(station)
    if "time_pct" not in station.table_values:
        raise InputError("missing. Give the share of time for required_loss_db.", "time_pct")
    # The tables still serve mode 2, where it has a path and they have a column.
    if 2 in station.modes and has_rain_path(station, pointing):
        try:
            if pointing is None:
                raise InputError("missing.", "sat_lon")
            return candidate_systems(station)
        except InputError as error:
            if 1 not in station.modes:
                raise
            warn(
                f"Rain scatter (mode 2) is left out, for want of {error.key}: required_loss_db "
                "serves mode 1 only. The contour may be too small."
            )
    return []


def _rain(station: Request, pointing: Pointing | None, systems: list[System]) -> Rain | None:
    return station_rain(station, pointing) if 2 in station.modes and systems else None


def _horizon(
    find: Callable[[], Horizon], pointing: Pointing | None, systems: list[System]
) -> Horizon:
    if systems and all(s.column.orbits in (("mobile",), ("broadcast",)) for s in systems):
        warn(
            "Such a station may be anywhere in its service area, so its horizon is taken as flat. "
            "This contour is for one position: the coordination area is the service area grown "
            "by this distance."
        )
        return FLAT
    horizon = find()
    if pointing is not None:
        check_satellite_clears(horizon, pointing)
    return horizon


def _contenders(
    station: Request, rain: Rain | None, systems: list[System]
) -> Sequence[System | None]:
    """Without those that are milder in every respect than another for the same service."""
    if len(systems) < 2 or station.bidirectional:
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
