"""How often a relay's user interferes with a research earth station (SA.1626, recommends 2)."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import qmc

from zonecast.base import progress
from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, angle_between_deg, earth_centred_km, look_at
from zonecast.orbits.gso import gso_position_km
from zonecast.orbits.shell import passes_near, reach_deg
from zonecast.radio.decibels import free_space_loss_db
from zonecast.radio.dishes import Antenna
from zonecast.scene.station.antenna import build_antenna, station_antenna
from zonecast.studies.relay.keys import Relay
from zonecast.studies.relay.levels import power_dbw_khz

_DRAWS_AT_ONCE = 2**17
_ROUNDS = 8
_MOST_RELAYS = 50
_NEEDED = (
    "lat", "lon", "relay_lon", "user_power_dbw_khz", "user_gain_dbi", "user_altitude_km",
    "user_inclination_deg",
)  # fmt: skip


@dataclass(frozen=True)
class Scene:
    study: Relay
    lat: float
    lon: float
    antenna: Antenna
    relays_km: Floats
    user_antenna: Antenna
    user_power_dbw_khz: float
    user_orbit: tuple[float, float]  # altitude in km, and inclination

    def arriving(self, user_km: Floats) -> tuple[Floats, Floats, Floats]:
        """A user's azimuth and elevation, and its dBW/kHz in an isotropic antenna at the station.

        The user points at whichever relay in its sight does most harm. Unheard is minus infinity.
        """
        azimuth, elevation, range_km = look_at(self.lat, self.lon, user_km)
        to_station = (earth_centred_km(self.lat, self.lon) - user_km) / range_km[..., None]
        gain_dbi = np.full(range_km.shape, -np.inf)
        # The Earth hides what lies within this cosine of the user's nadir.
        radius_km = EQUATORIAL_RADIUS_KM + self.user_orbit[0]
        limb = np.sqrt(1 - (EQUATORIAL_RADIUS_KM / radius_km) ** 2)
        for relay_km in self.relays_km:
            to_relay = relay_km - user_km
            to_relay /= np.linalg.norm(to_relay, axis=-1, keepdims=True)
            in_sight = -(to_relay * user_km).sum(axis=-1) / radius_km < limb
            off_axis = np.degrees(np.arccos(np.clip((to_relay * to_station).sum(axis=-1), -1, 1)))
            toward = np.where(in_sight, self.user_antenna.gain_dbi(off_axis), -np.inf)
            gain_dbi = np.maximum(gain_dbi, toward)
        level = (
            self.user_power_dbw_khz + gain_dbi - free_space_loss_db(self.study.freq_ghz, range_km)
        )
        return azimuth, elevation, np.where(elevation >= 0, level, -np.inf)

    def gso_beam(self) -> tuple[Floats, Floats]:
        return look_at(self.lat, self.lon, gso_position_km(self.study.sat_lon or 0.0))[:2]


@dataclass(frozen=True)
class Exceedance:
    """Falling levels of interference, each reached for its rising share of the receiving time."""

    level_dbw_khz: Floats
    time_pct: Floats

    def exceeded_pct(self, level_dbw_khz: float) -> float:
        above = int((self.level_dbw_khz > level_dbw_khz).sum())
        return float(self.time_pct[above - 1]) if above else 0.0

    def exceeded_dbw_khz(self, time_pct: float) -> float:
        rank = np.searchsorted(self.time_pct, time_pct, side="right")
        return float(self.level_dbw_khz[rank]) if rank < len(self.time_pct) else -np.inf


def user_scene(study: Relay) -> Scene:
    """The earth station, the relays and their users, from the keys."""
    given = {name: getattr(study, name) for name in _NEEDED}
    for name, value in given.items():
        if value is None or value == []:
            raise InputError(
                "missing. The time percentage of interference from a relay's user needs this key: "
                f"{_help(name)}",
                name,
                code="missing",
            )
    if len(given["relay_lon"]) > _MOST_RELAYS:
        raise InputError(
            f"the list has more than the limit of {_MOST_RELAYS} longitudes.",
            "relay_lon",
            code="limit",
        )
    scene = Scene(
        study=study,
        lat=given["lat"],
        lon=given["lon"],
        antenna=station_antenna(study, study.freq_ghz),
        relays_km=gso_position_km(floats(given["relay_lon"])),
        user_antenna=build_antenna(study.user_pattern, study.freq_ghz, study.user_gain_dbi),
        user_power_dbw_khz=power_dbw_khz(study, "user_power_dbw_khz"),
        user_orbit=(given["user_altitude_km"], given["user_inclination_deg"]),
    )
    if study.sat_lon is not None:
        if (elevation := scene.gso_beam()[1]) < 0:
            raise InputError(
                f"the satellite is below the station's horizon (elevation {elevation:.1f}°). Check "
                "the signs: longitudes are positive to the east.",
                "sat_lon",
                code="below_horizon",
            )
    elif study.min_elevation_deg is None:
        raise InputError(
            "missing. Say where the station points: sat_lon for a GSO satellite, or "
            "min_elevation_deg, altitude_km and inclination_deg for one in low orbit.",
            "sat_lon",
            code="missing",
        )
    elif study.inclination_deg is None:
        raise InputError(
            "missing. Give this value for the satellite that the station tracks.",
            "inclination_deg",
            code="missing",
        )
    return scene


def _help(name: str) -> str:
    text = Relay.declared()[name].help
    return text[0].lower() + text[1:]


def exceedance(scene: Scene) -> Exceedance:
    """How often each level of interference is exceeded.

    Averages over the orbits with a Sobol sequence, drawing only positions near the station.
    """
    study, sobol = scene.study, qmc.Sobol(4, seed=scene.study.seed)
    levels, weights, receiving = [], [], 0.0
    within_deg = reach_deg(scene.user_orbit[0])
    with progress.task("relay: user positions", _ROUNDS) as advance:
        for _ in range(_ROUNDS):
            draws = sobol.random(_DRAWS_AT_ONCE)
            user_km, weight = passes_near(
                scene.lat, scene.lon, within_deg, *scene.user_orbit, draws
            )
            azimuth, elevation, isotropic = scene.arriving(user_km)
            *beam, beam_weight = _beams(scene, draws[:, 2:])
            level = isotropic + scene.antenna.gain_dbi(angle_between_deg(azimuth, elevation, *beam))
            heard = np.isfinite(level) & (weight * beam_weight > 0)
            levels.append(level[heard])
            weights.append((weight * beam_weight)[heard])
            receiving += beam_weight.sum()
            advance(1)
    if not receiving:
        raise InputError(
            f"that orbit never rises to {study.min_elevation_deg:g}° at the station.",
            "inclination_deg",
            code="below_horizon",
        )
    level, weight = np.concatenate(levels), np.concatenate(weights)
    order = np.argsort(-level)
    one = np.minimum(1, np.cumsum(weight[order]) / receiving) * study.duty_pct / 100
    return Exceedance(level[order], 100 * (1 - (1 - one) ** study.users))


def _beams(scene: Scene, draws: Floats) -> tuple[Floats, Floats, Floats]:
    """The azimuth and elevation of the station's beam for each draw, and the draw's weight."""
    study, lowest_deg = scene.study, scene.study.min_elevation_deg
    if lowest_deg is None or study.inclination_deg is None:
        return *scene.gso_beam(), np.ones(len(draws))
    orbit = (study.altitude_km, study.inclination_deg)
    within_deg = reach_deg(study.altitude_km, lowest_deg)
    wanted_km, weight = passes_near(scene.lat, scene.lon, within_deg, *orbit, draws)
    azimuth, elevation, _ = look_at(scene.lat, scene.lon, wanted_km)
    return azimuth, elevation, weight * (elevation >= lowest_deg)
