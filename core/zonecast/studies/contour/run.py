"""The method of RR Appendix 7, from a station's keys to its distances."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.radio.dishes import Antenna
from zonecast.readers.world import read_zones
from zonecast.scene.land.skyline import Horizon
from zonecast.scene.station.antenna import station_antenna
from zonecast.scene.station.horizon import FLAT, check_satellite_clears, station_horizon
from zonecast.scene.station.pointing import Pointing, station_pointing
from zonecast.schema.result import Output
from zonecast.sharing.coordination.distances import Distances, Supplement, find_distances
from zonecast.sharing.coordination.gains import horizon_gain_dbi
from zonecast.sharing.coordination.parameters import System, candidate_systems
from zonecast.sharing.coordination.predetermined import predetermined_output
from zonecast.sharing.coordination.radials import Radials, survey
from zonecast.sharing.coordination.rain import Rain, has_rain_path, station_rain
from zonecast.sharing.coordination.time_variant import time_variant_contours
from zonecast.studies.contour.assumptions import state_assumptions
from zonecast.studies.contour.keys import Contour
from zonecast.studies.contour.output import contour_output


def run(station: Contour) -> Output:
    if (predetermined := predetermined_output(station)) is not None:
        return predetermined
    antenna, pointing = _antenna_and_pointing(station)
    systems = _systems(station, pointing)
    horizon = _horizon(station, pointing, systems)
    zones = read_zones(station.zone, station.zone_map)
    around = survey(
        station,
        station.azimuth_step_deg,
        zones,
        horizon,
        pointing,
        partial(horizon_gain_dbi, antenna, pointing),
    )
    rain = _rain(station, pointing, systems)
    main = _most_protective(station, around, rain, systems)
    state_assumptions(station, around, rain, main)
    others = _auxiliary_contours(station, around, rain, main)
    others += time_variant_contours(station, antenna, around, main)
    return contour_output(station, antenna, pointing, around, rain, systems, main, others)


def _antenna_and_pointing(station: Contour) -> tuple[Antenna | None, Pointing | None]:
    """A required loss needs neither, but those that are given are checked and shown."""
    needed, given = station.required_loss_db is None, station.model_fields_set
    aimed = needed or given & {"sat_lon", "arc_lon", "min_elevation_deg"}
    pointing = station_pointing(station, station.lat, station.lon) if aimed else None
    sized = needed or given & {"gain_dbi", "diameter_m"}
    return station_antenna(station, station.freq_ghz) if sized else None, pointing


def _systems(station: Contour, pointing: Pointing | None) -> list[System]:
    if not station.modes:
        raise InputError("give 1, 2 or both.", "modes")
    if station.required_loss_db is None:
        return candidate_systems(station)
    if station.time_pct is None:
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


def _rain(station: Contour, pointing: Pointing | None, systems: list[System]) -> Rain | None:
    """None where mode 2 is left out."""
    if 2 not in station.modes or (has_rain_path(station, pointing) and not systems):
        return None
    return station_rain(station, pointing)


def _horizon(station: Contour, pointing: Pointing | None, systems: list[System]) -> Horizon:
    if systems and all(s.column.orbits in (("mobile",), ("broadcast",)) for s in systems):
        warn(
            "Such a station may be anywhere in its service area, so its horizon is taken as flat. "
            "This contour is for one position: the coordination area is the service area grown "
            "by this distance."
        )
        return FLAT
    horizon = station_horizon(station, station.name)
    if pointing is not None:
        check_satellite_clears(horizon, pointing)
    return horizon


def _most_protective(
    station: Contour, around: Radials, rain: Rain | None, systems: list[System]
) -> Distances:
    """Of the columns that fit, the one whose contour encloses the most."""
    each = [
        find_distances(station, around, rain, s)
        for s in _contenders(station, around, rain, systems)
    ]
    main = max(each, key=lambda found: (np.sum(found.distance_km**2), found.required_db.max()))
    if others := [system.column.column for system in systems if system is not main.system]:
        warn(
            f"Several columns of Appendix 7 fit. The most protective, {main.name}, is used and not "
            f"{listing(others)}. table_column chooses another."
        )
    for other in (other for other in each if (other.distance_km > main.distance_km + 1).any()):
        warn(f"On some azimuths column {other.name} reaches farther than {main.name}.")
    return main


def _contenders(
    station: Contour, around: Radials, rain: Rain | None, systems: list[System]
) -> Sequence[System | None]:
    """Without those that are milder than one other in every respect, which need not be traced."""
    if len(systems) < 2 or station.bidirectional:
        return systems or [None]
    severity = [
        np.append(
            [system.isolation_db + system.other_gain_dbi, -system.time_pct, -system.correction_db],
            rain.distance_km(system, around.azimuth_deg) if rain else [],
        )
        for system in systems
    ]
    return [
        system
        for system, own in zip(systems, severity, strict=True)
        if not any((other >= own).all() and (other > own).any() for other in severity)
    ]


def _auxiliary_contours(
    station: Contour, around: Radials, rain: Rain | None, main: Distances
) -> list[Supplement]:
    contours = []
    if station.auxiliary_db and 1 not in station.modes:
        raise InputError("these contours need mode 1 among the modes.", "auxiliary_db")
    for reduction_db in sorted({abs(level) for level in station.auxiliary_db or ()}):
        distance_km, _ = around.mode1_km(main.required_db - reduction_db, main.time_pct)
        distance_km = np.minimum(distance_km, main.mode1_km)
        contours.append(Supplement("auxiliary_mode1", distance_km, reduction_db=reduction_db))
    for angle_deg in sorted(set(station.auxiliary_deg or ())):
        if rain is None or station.bidirectional:
            raise InputError(
                "these contours need mode 2, against terrestrial stations.", "auxiliary_deg"
            )
        distance_km = rain.distance_km(main.system, around.azimuth_deg, angle_deg)
        distance_km = np.minimum(distance_km, main.mode2_km)
        contours.append(Supplement("auxiliary_mode2", distance_km, avoidance_deg=angle_deg))
    return contours
