"""ΔT/T (S.1673 Annex 1) and the epfd (Annex 2). Densities are in 4 kHz unless they say not."""

from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.base.notices import warn
from zonecast.radio.decibels import (
    from_db,
    isotropic_area_db,
    noise_dbw,
    power_sum_db,
    spreading_loss_db,
    to_db,
)
from zonecast.radio.density import KHZ, Density, width_hz
from zonecast.radio.dishes import Antenna
from zonecast.scene.station.antenna import build_antenna, station_antenna
from zonecast.scene.station.keys import DishKeys
from zonecast.scene.station.pointing import envelope_dbi
from zonecast.schema.worksheet import Working
from zonecast.studies.heo.keys import EMISSIONS, Heo
from zonecast.studies.heo.systems import System

# The values of the Recommendation's own examples.
_NOISE_TEMP_K = {"down": 300.0, "up": 500.0}
_SAT_GAIN_DBI = 44.0
_DIAMETER_M = 1.0


@dataclass(frozen=True)
class Link:
    """The GSO receiver, and the earth station whose pattern the separation acts on."""

    study: Heo
    station: Antenna  # the GSO network's going down, the HEO system's going up
    peak_dbi: float  # of the GSO receiver
    noise_temp_k: float
    discrimination_db: float = 0.0  # of the GSO satellite
    range_km: float = np.nan

    @property
    def up(self) -> bool:
        return self.study.link_direction == "up"

    @property
    def carrier_hz(self) -> float:
        return width_hz(self.study.bandwidth_mhz)

    def level_4khz(self, system: System) -> float:
        """The system's pfd, power or e.i.r.p., whichever it gives."""
        (name,) = system.keys.given(EMISSIONS)
        return float(Density(*system.keys.stated(name), self.carrier_hz).within(4 * KHZ))

    def station_gain_dbi(self, separation_deg: Numbers) -> Floats:
        """The separation is only the least angle, and a pattern may rise again beyond it."""
        angle_deg = np.minimum(np.nan_to_num(separation_deg), 180)
        return np.where(np.isnan(separation_deg), np.nan, envelope_dbi(self.station, angle_deg))

    def pfd_dbw_m2(self, system: System, separation_deg: Numbers) -> Floats:
        """Of one satellite at the ground, or of one station at the GSO arc (eq. 4 and 16)."""
        keys = system.keys
        pfd: Numbers = self.level_4khz(system)
        if keys.power_dbw_4khz is not None:
            pfd = pfd + self.station_gain_dbi(separation_deg)
        if keys.pfd_dbw_m2_4khz is None:
            pfd = pfd - spreading_loss_db(self.range_km)
        return np.where(np.isinf(separation_deg), -np.inf, pfd)

    def gain_dbi(self, separation_deg: Numbers) -> Floats:
        """Of the GSO receiver toward the interferer."""
        if self.up:
            return floats(self.peak_dbi - self.discrimination_db)
        return self.station_gain_dbi(separation_deg)

    def epfd_dbw_m2_40khz(self, system: System, separation_deg: Numbers) -> Floats:
        """Of one satellite or station (eq. 14 and 17)."""
        discrimination_db = self.peak_dbi - self.gain_dbi(separation_deg)
        pfd = Density(self.pfd_dbw_m2(system, separation_deg), 4 * KHZ, self.carrier_hz)
        return pfd.within(40 * KHZ) - discrimination_db

    def i0_dbw_hz(self, epfd_dbw_m2_40khz: Numbers) -> Floats:
        """Eq. 1 and 5, for an epfd is the pfd that gives the same power on the axis."""
        aperture_db = self.peak_dbi + isotropic_area_db(self.study.freq_ghz)
        return Density(epfd_dbw_m2_40khz + aperture_db, 40 * KHZ, self.carrier_hz).per_hz

    def i_over_n_db(self, epfd_dbw_m2_40khz: Numbers) -> Floats:
        return self.i0_dbw_hz(epfd_dbw_m2_40khz) - noise_dbw(self.noise_temp_k)

    def delta_t_pct(self, epfd_dbw_m2_40khz: Numbers) -> Floats:
        return 100 * from_db(self.i_over_n_db(epfd_dbw_m2_40khz))


def gso_link(study: Heo, systems: list[System]) -> Link:
    """The GSO link that suffers the interference."""
    noise_temp_k = study.noise_temp_k or _NOISE_TEMP_K[study.link_direction]
    if study.noise_temp_k is None:
        warn(
            "risk",
            "typical_noise",
            f"noise_temp_k is not given, so it is taken as {noise_temp_k:g} K, as in S.1673's "
            "example. A lower noise temperature gives a higher ΔT/T.",
        )
    if study.link_direction == "down":
        station = _station(study)
        return Link(study, station, station.peak_dbi, noise_temp_k)

    peak_dbi = study.sat_gain_dbi
    if all(system.keys.pfd_dbw_m2_4khz is not None for system in systems):
        study.warn_unused(["range_km"], "the pfd at the GSO arc is given")
    if any(system.keys.power_dbw_4khz is not None for system in systems):
        station = _station(study)
    else:
        station, unused = build_antenna("omni", study.freq_ghz, 0.0), list(DishKeys.declared())
        if peak_dbi is None and study.gain_dbi is not None:
            peak_dbi = study.gain_dbi
            unused.remove("gain_dbi")
            warn(
                "note",
                "gain_as_satellite",
                "gain_dbi is taken as the gain of the GSO satellite, because no other antenna's "
                "gain is needed.",
            )
        reason = (
            "the level given is that toward the GSO arc; give power_dbw_4khz to apply a pattern"
        )
        study.warn_unused(["separation_deg", *unused], reason)
    if peak_dbi is None:
        peak_dbi = _SAT_GAIN_DBI
        warn(
            "risk",
            "typical_satellite_gain",
            f"sat_gain_dbi is not given, so it is taken as {peak_dbi:g} dBi, as in S.1673's "
            "example. A narrower beam receives more interference.",
        )
    return Link(study, station, peak_dbi, noise_temp_k, study.sat_discrimination_db, study.range_km)


def _station(study: Heo) -> Antenna:
    if study.given(("gain_dbi", "diameter_m")) or not isinstance(study.pattern, str):
        return station_antenna(study, study.freq_ghz)
    warn(
        "risk",
        "typical_dish",
        f"Neither gain_dbi nor diameter_m is given, so the dish is {_DIAMETER_M:g} m across.",
    )
    return build_antenna(study.pattern, study.freq_ghz, None, _DIAMETER_M, study.efficiency_pct)


def single_entry(link: Link, system: System, working: Working) -> float:
    """The epfd in 40 kHz of one of a system's satellites or stations, with its working."""
    keys, angle = system.keys, system.separation_deg or 0.0
    if np.isinf(angle):
        return -np.inf
    if not link.up or keys.power_dbw_4khz is not None:
        basis = "least over the active arc and the area" if system.arcs else "input"
        working.add("Separation from the GSO arc", angle, "deg", basis)
        _check_pattern_falls(link.station, angle)
    if keys.power_dbw_4khz is not None:
        power = working.add("Power density into the antenna", link.level_4khz(system), "dbw_4khz")
        gain = working.add(
            "Station's gain toward the arc", link.station_gain_dbi(angle), "dbi", "pattern"
        )
        working.add("E.i.r.p. density toward the arc", power + gain, "dbw_4khz", "power + gain")
    elif keys.eirp_dbw_4khz is not None:
        working.add("E.i.r.p. density toward the arc", link.level_4khz(system), "dbw_4khz")
    basis = "input"
    if keys.pfd_dbw_m2_4khz is None:
        basis, range_km = "e.i.r.p. − spreading, eq. 4", link.range_km
        working.add(
            "Spreading loss", spreading_loss_db(range_km), "db_m2", f"over {range_km:,.0f} km"
        )
    where = "at the GSO satellite" if link.up else "at the ground"
    pfd = working.add(f"pfd {where}", link.pfd_dbw_m2(system, angle), "dbw_m2_4khz", basis)
    basis = "peak − discrimination" if link.up else "pattern"
    gain = working.add("GSO receiver's gain toward it, G", link.gain_dbi(angle), "dbi", basis)
    area = gain + float(isotropic_area_db(link.study.freq_ghz))
    area = working.add("Effective aperture", area, "db_m2", "G + 10 lg(λ²/4π)")
    working.add("Interference from one", pfd + area, "dbw_4khz", "pfd + aperture")
    epfd = link.epfd_dbw_m2_40khz(system, angle)
    basis = "eq. 5" if link.up else "eq. 1"
    working.add("Interference density from one", link.i0_dbw_hz(epfd), "dbw_hz", basis)
    basis = f"pfd in 40 kHz + G − {link.peak_dbi:.1f} dBi, eq. {17 if link.up else 14}"
    return working.add("epfd from one", epfd, "dbw_m2_40khz", basis)


def _check_pattern_falls(station: Antenna, separation_deg: float) -> None:
    angle_deg = floats(separation_deg)
    if (rise_db := envelope_dbi(station, angle_deg) - station.gain_dbi(angle_deg)) > 0.1:
        warn(
            "assumption",
            "pattern_rises",
            f"The antenna pattern is up to {rise_db:.1f} dB higher beyond {separation_deg:.1f}° "
            "than at that angle. The higher gain is used, although S.1673 uses the gain at the "
            "minimum separation.",
        )


def total(
    link: Link, singles: list[float], counts: list[int], working: Working
) -> tuple[float, float, float]:
    """The epfd, I0/N0 and ΔT/T of several satellites or stations of each system."""
    epfd = float(power_sum_db(floats(singles) + to_db(floats(counts))))
    several, up = len(singles) > 1, link.up
    working.add("Stations counted" if up else "Satellites counted", sum(counts), "", "N")
    basis = f"power sum, eq. {11 if up else 8}" if several else "one + 10 lg N"
    working.add("Interference density, I0", link.i0_dbw_hz(epfd), "dbw_hz", basis)
    basis = f"10 lg kT at {link.noise_temp_k:g} K, eq. {6 if up else 2}"
    working.add("Noise density, N0", noise_dbw(link.noise_temp_k), "dbw_hz", basis)
    ratio_db = working.add("I0/N0", link.i_over_n_db(epfd), "db", "I0 − N0")
    basis = f"eq. {(13 if up else 10) if several else (7 if up else 3)}"
    delta_t_pct = working.add("ΔT/T", link.delta_t_pct(epfd), "pct", basis)
    basis = f"eq. {(20 if up else 19) if several else (18 if up else 15)}"
    return working.add("epfd", epfd, "dbw_m2_40khz", basis), ratio_db, delta_t_pct
