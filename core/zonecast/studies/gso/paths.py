"""The wanted and the interfering paths, in free space (RR Appendix 8)."""

import math
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Bools, Floats, Numbers, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM
from zonecast.orbits.gso import GSO_RADIUS_KM, gso_position_km
from zonecast.propagation.slant import gaseous_loss_db
from zonecast.radio.decibels import free_space_loss_db, spreading_loss_db
from zonecast.radio.dishes import Dish, appendix7, appendix8, omni, s465, s580
from zonecast.scene.station.pointing import highest_between_dbi
from zonecast.studies.gso.groups import Group
from zonecast.studies.gso.places import Places

CLOSEST_SPACING_DEG = 0.01  # between satellites that might otherwise touch
_HIDDEN_SPACING_DEG = 2 * math.degrees(math.acos(EQUATORIAL_RADIUS_KM / GSO_RADIUS_KM))
_FALLING = (appendix7, appendix8, s465, s580, omni)  # patterns that do not rise again


@dataclass(frozen=True)
class Path:
    """From an interferer's transmitter to a victim's receiver, for each of some places."""

    power_dbw_hz: float
    tx_gain_dbi: Floats
    rx_gain_dbi: Floats
    distance_km: Floats
    freq_ghz: float
    visible: Bools
    separation_deg: Floats  # θt, at the earth station; NaN between satellites
    agreed_dbw_hz: Numbers = math.nan  # an off-axis mask's e.i.r.p., where there is one

    @property
    def eirp_dbw_hz(self) -> Floats:
        own = self.power_dbw_hz + self.tx_gain_dbi
        return np.where(np.isnan(self.agreed_dbw_hz), own, self.agreed_dbw_hz)

    @property
    def loss_db(self) -> Floats:
        return np.where(self.visible, free_space_loss_db(self.freq_ghz, self.distance_km), np.inf)

    @property
    def density_dbw_hz(self) -> Floats:
        level = self.eirp_dbw_hz - self.loss_db + self.rx_gain_dbi
        return np.where(self.visible, level, -np.inf)

    @property
    def pfd_dbw_m2_hz(self) -> Floats:
        level = self.eirp_dbw_hz - spreading_loss_db(self.distance_km)
        return np.where(self.visible, level, -np.inf)


def interfering_path(victim: Group, source: Group, places: Places) -> Path:
    """The path from an interferer to its victim.

    `places` hold the victim's earth stations on a downlink, and the source's on an uplink.
    """
    freq_ghz = sum(victim.shared_band(source)) / 2000
    if victim.is_uplink != source.is_uplink:
        return _between_satellites(victim, source, freq_ghz)
    own, foreign = (source, victim) if victim.is_uplink else (victim, source)
    ray = places.km - foreign.satellite_km
    distance_km = _length(ray)
    visible = np.einsum("ij,ij->i", ray, places.up) < 1e-6 * distance_km
    separation_deg = topocentric_angle_deg(own, foreign, places)
    dish_dbi = _dish_gain_dbi(own, foreign, places, separation_deg)
    sat_dbi, agreed = foreign.sat_gain_along_dbi(ray), floats(math.nan)
    if not victim.is_uplink:
        gains = sat_dbi, dish_dbi
    else:
        gains = dish_dbi - source.off_axis_cut_db, sat_dbi
        if source.off_axis_mask:
            change_db = source.boost_db - source.off_axis_cut_db
            agreed = source.off_axis_mask.at(separation_deg) + change_db
    return Path(source.power_dbw_hz, *gains, distance_km, freq_ghz, visible, separation_deg, agreed)


def _dish_gain_dbi(own: Group, foreign: Group, places: Places, least_deg: Floats) -> Floats:
    """The highest, wherever the two satellites are within their tolerances."""
    if isinstance(own.dish, Dish) and own.dish.formula in _FALLING:
        return own.dish.gain_dbi(least_deg)
    drift_deg = own.keys.station_keeping_deg + foreign.keys.station_keeping_deg
    most_deg = topocentric_angle_deg(own, foreign, places, 2 * drift_deg)
    return highest_between_dbi(own.dish, least_deg, np.maximum(most_deg, least_deg))


def interference_losses_db(victim: Group, source: Group, places: Places, gases: bool) -> Numbers:
    """What an interferer loses beyond free space. Its misalignment may as well add as take away."""
    feeder_db = 0.0 if source.off_axis_mask else _feeder_loss_db(source)
    if not gases or victim.is_uplink != source.is_uplink:
        return feeder_db
    freq_ghz = sum(victim.shared_band(source)) / 2000
    return feeder_db + _air_db(victim if victim.is_uplink else source, freq_ghz, places)


def carrier_losses_db(group: Group, places: Places, gases: bool) -> Numbers:
    """What the wanted carrier loses beyond free space."""
    lost_db = _feeder_loss_db(group) + group.keys.pointing_loss_db
    return lost_db + _air_db(group, group.freq_ghz, places) if gases else lost_db


def _feeder_loss_db(group: Group) -> float:
    return group.keys.tx_feeder_loss_db if group.keys.eirp_dbw_mhz is None else 0.0


def _air_db(satellite: Group, freq_ghz: float, places: Places) -> Floats:
    ray = satellite.satellite_km - places.km
    sine = np.einsum("ij,ij->i", ray, places.up) / _length(ray)
    return gaseous_loss_db(freq_ghz, np.degrees(np.arcsin(np.clip(sine, 0, 1))))


def carrier_dbw_hz(group: Group, places: Places) -> Floats:
    """The wanted density at the receiver, for an earth station at each place."""
    ray = places.km - group.satellite_km
    gain_db = group.dish.peak_dbi + group.sat_gain_along_dbi(ray)
    return group.power_dbw_hz + gain_db - free_space_loss_db(group.freq_ghz, _length(ray))


def topocentric_angle_deg(
    own: Group, foreign: Group, places: Places, wider_deg: float = 0.0
) -> Floats:
    """θt between two satellites that have drifted toward each other, or `wider_deg` from there."""
    satellites_km = _drifted_km(own, foreign, own.least_spacing_deg(foreign) + wider_deg)
    first, second = (satellite_km - places.km for satellite_km in satellites_km)
    chord = _length(first / _length(first)[:, None] - second / _length(second)[:, None])
    return floats(np.degrees(2 * np.arcsin(chord / 2)))


def _drifted_km(own: Group, foreign: Group, spacing_deg: float) -> Floats:
    """The two satellites' positions, `spacing_deg` apart."""
    offset_deg = own.offset_deg(foreign)
    drift_deg = min(own.keys.station_keeping_deg, abs(offset_deg))
    steps = floats([drift_deg, drift_deg + spacing_deg])
    return gso_position_km(own.keys.sat_lon + math.copysign(1, offset_deg) * steps)


def _between_satellites(victim: Group, source: Group, freq_ghz: float) -> Path:
    spacing_deg = max(victim.least_spacing_deg(source), CLOSEST_SPACING_DEG)
    ray = np.diff(_drifted_km(victim, source, spacing_deg), axis=0)
    return Path(
        power_dbw_hz=source.power_dbw_hz,
        tx_gain_dbi=_arc_gain_dbi(source, -ray),
        rx_gain_dbi=_arc_gain_dbi(victim, ray),
        distance_km=_length(ray),
        freq_ghz=freq_ghz,
        visible=np.array([spacing_deg < _HIDDEN_SPACING_DEG]),
        separation_deg=floats([np.nan]),
    )


def _arc_gain_dbi(group: Group, ray: Floats) -> Floats:
    given_dbi = group.keys.arc_gain_dbi
    return group.sat_gain_along_dbi(ray) if given_dbi is None else floats([given_dbi])


def _length(vectors: Floats) -> Floats:
    return floats(np.sqrt(np.einsum("ij,ij->i", vectors, vectors)))
