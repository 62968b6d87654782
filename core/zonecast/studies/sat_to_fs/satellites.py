"""The setting of the simulation, from the study's keys."""

import numpy as np

from zonecast.base.arrays import floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.orbits.constellation import Constellation, Repeat, geostationary, is_geostationary
from zonecast.orbits.kepler import DAY_S, Orbits
from zonecast.scene.satellites.constellation import read_constellation
from zonecast.sharing.constellation.emission import Bands
from zonecast.sharing.constellation.setting import Setting
from zonecast.sharing.constellation.timing import short_repeat
from zonecast.studies.sat_to_fs.emission import read_emission
from zonecast.studies.sat_to_fs.keys import SatToFs

_NEAR_REPEAT_DEG = 1.0


def read_setting(study: SatToFs, receiving: Bands) -> Setting:
    """The satellites, their emission and the simulation's options, from the keys."""
    parked = bool(study.sat_lon or study.gso_satellites)
    satellites = _gso_set(study) if parked else _moving(study)
    repeat = None if parked or not isinstance(satellites, Orbits) else _repeat(study, satellites)
    setting = Setting(
        satellites=satellites,
        emission=read_emission(study, satellites, receiving),
        parked=parked,
        repeat=repeat,
        fixed_node=study.node_lon is not None,
        **study.pick(("step_s", "duration_days", "tolerance_pct", "seed")),
    )
    spreads_tracks = isinstance(satellites, Orbits) and not (
        repeat or study.duration_days or is_geostationary(satellites)
    )
    draws_routes = not study.links and (study.routes or study.on_a_route)
    if not (spreads_tracks or draws_routes or setting.emission.beams.spread.any()):
        study.warn_unused(["seed"], "nothing is drawn at random")
    if setting.still:
        study.warn_unused(
            ["step_s", "duration_days", "tolerance_pct"], "GSO satellites stand still"
        )
    elif study.duration_days and study.duration_days * DAY_S < 0.99 * satellites.period_s.max():
        warn(
            "risk",
            "short_run",
            "duration_days is shorter than one revolution, so the result is not a long-term "
            "figure.",
        )
    return setting


def _moving(study: SatToFs) -> Constellation:
    if not (study.altitude_km or study.perigee_km or study.apogee_km or study.tle):
        raise InputError(
            "missing. Give the satellites by altitude_km, by perigee_km and apogee_km, by tle, or "
            "by sat_lon or gso_satellites if they are geostationary.",
            "altitude_km",
            code="missing",
        )
    return read_constellation(study, study.inclination_deg)


def _gso_set(study: SatToFs) -> Orbits:
    if study.gso_satellites is None:
        return geostationary(floats(study.sat_lon))
    if not study.sat_lon:
        warn(
            "note",
            "first_satellite",
            "The first GSO satellite is at 0°. Give sat_lon to move the set.",
        )
    elif len(study.sat_lon) > 1:
        raise InputError(
            "with gso_satellites, give only the first one's longitude.", "sat_lon", code="conflict"
        )
    offsets = np.arange(study.gso_satellites) * 360 / study.gso_satellites
    return geostationary(offsets + (study.sat_lon or [0])[0])


def _repeat(study: SatToFs, shell: Orbits) -> Repeat | None:
    repeat = short_repeat(shell, study.repeat_days)
    if repeat is None and (near := short_repeat(shell, 1, _NEAR_REPEAT_DEG)):
        warn(
            "risk",
            "tracks_drift",
            f"The ground tracks nearly repeat each day, and are left to drift by "
            f"{near.miss_deg:.2g}° a day. If station keeping holds them, give repeat_days = 1.",
        )
    return repeat
