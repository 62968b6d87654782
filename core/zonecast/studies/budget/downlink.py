"""The budget of SA.1626 Table 3, on a spherical Earth."""

from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM
from zonecast.radio.decibels import (
    free_space_loss_db,
    noise_dbw,
    spreading_loss_db,
    to_db,
    wavelength_m,
)
from zonecast.radio.density import Density
from zonecast.radio.dishes import peak_gain_dbi
from zonecast.radio.masks import Mask
from zonecast.schema.worksheet import Working
from zonecast.studies.budget.keys import Budget

_ASSUMED = (
    "tx_feeder_loss_db", "rate_mbps", "bits_per_symbol", "elevation_deg", "edge_loss_db",
    "atmosphere_loss_db", "noise_temp_k", "implementation_loss_db", "required_ebn0_db",
)  # fmt: skip


@dataclass(frozen=True)
class Downlink:
    altitude_km: float
    lowest_km: float
    eirp_dbw: float
    symbol_rate_hz: float

    def pfd(self, altitude_km: float, arrival_deg: Numbers) -> Density:
        """The peak of the spectrum is that of a flat one as wide as the symbol rate (eq. 1a)."""
        spreading_db = spreading_loss_db(slant_range_km(altitude_km, arrival_deg))
        return Density.of_carrier(self.eirp_dbw - spreading_db, self.symbol_rate_hz)


def slant_range_km(altitude_km: float, elevation_deg: Numbers) -> Floats:
    radius, elevation = EQUATORIAL_RADIUS_KM, np.radians(elevation_deg)
    chord = np.sqrt((radius + altitude_km) ** 2 - (radius * np.cos(elevation)) ** 2)
    return floats(chord - radius * np.sin(elevation))


def transmitter(study: Budget, altitude_km: float, working: Working) -> Downlink:
    """The satellite's e.i.r.p. and symbol rate, with their working."""
    if study.tx_power_dbw is None:
        raise InputError(
            "missing. A budget needs the transmitter's power.", "tx_power_dbw", code="missing"
        )
    lowest_km = study.min_altitude_km or altitude_km
    if lowest_km > altitude_km:
        raise InputError(
            f"{lowest_km:g} is above altitude_km, {altitude_km:g}.",
            "min_altitude_km",
            code="conflict",
        )
    if assumed := [name for name in _ASSUMED if name not in study.model_fields_set]:
        values = [f"{name} = {getattr(study, name):g}" for name in assumed]
        warn(
            "risk",
            "example_values",
            f"These values are taken from SA.1626 Table 3: {listing(values, 8)}.",
        )
    if study.diameter_m is None and study.sat_diameter_m is None:
        study.warn_unused(["efficiency_pct"], "no antenna is given by its diameter")
    working.part = "Satellite"
    power = working.add("Transmitter power", study.tx_power_dbw, "dbw")
    if study.peak_factor_db:
        power -= working.add("Peak over mean power", study.peak_factor_db, "db")
    if study.back_off_db:
        power -= working.add("Output back-off", study.back_off_db, "db")
    feeder = working.add("Filter and cable loss", study.tx_feeder_loss_db, "db")
    gain = _gain_dbi(study, "sat_", working)
    eirp = working.add("E.i.r.p.", power - feeder + gain, "dbw", "power − losses + gain")
    rate = working.add("Data rate", study.rate_mbps, "mbps") / study.bits_per_symbol
    working.add("Symbol rate", rate, "Msymbol/s", f"{study.bits_per_symbol:g} bits a symbol")
    return Downlink(altitude_km, lowest_km, eirp, rate * 1e6)


def link_budget(study: Budget, downlink: Downlink, working: Working) -> dict[str, float]:
    """The downlink's budget, as far as its margin."""
    working.part = "Path"
    slant = slant_range_km(downlink.altitude_km, study.elevation_deg)
    basis = f"{downlink.altitude_km:,g} km high, at {study.elevation_deg:g}°"
    range_km = working.add("Slant range", slant, "km", basis)
    loss = working.add(
        "Path loss", free_space_loss_db(study.freq_ghz, range_km), "db", "20 lg(4πd/λ)"
    )
    edge = working.add("Beam-edge allowance", study.edge_loss_db, "db")
    air = working.add("Atmosphere and rain", study.atmosphere_loss_db, "db")
    working.part = "Earth station"
    carrier = downlink.eirp_dbw - loss - edge - air + _gain_dbi(study, "", working)
    working.add("Received power, C", carrier, "dbw", "e.i.r.p. − losses + gain")
    basis = f"10 lg kT at {study.noise_temp_k:g} K"
    noise = working.add("Noise density, N0", noise_dbw(study.noise_temp_k), "dbw_hz", basis)
    ideal = carrier - noise - to_db(study.rate_mbps * 1e6)
    working.add("Eb/N0 at the antenna", ideal, "db", "C − N0 − 10 lg(data rate)")
    lost = working.add("Filter and demodulator loss", study.implementation_loss_db, "db")
    ebn0 = working.add("Eb/N0", ideal - lost, "db", "after that loss")
    required = working.add("Required Eb/N0", study.required_ebn0_db, "db")
    return {
        "range_km": range_km,
        "eirp_dbw": downlink.eirp_dbw,
        "loss_db": loss,
        "ebn0_db": ebn0,
        "link_margin_db": working.add("Link margin", ebn0 - required, "db", "Eb/N0 − required"),
    }


def _gain_dbi(study: Budget, prefix: str, working: Working) -> float:
    if (gain_dbi := getattr(study, f"{prefix}gain_dbi")) is not None:
        return working.add("Antenna gain", gain_dbi, "dbi")
    if (diameter_m := getattr(study, f"{prefix}diameter_m")) is None:
        raise InputError(
            f"missing. Give this key or {prefix}diameter_m.", f"{prefix}gain_dbi", code="missing"
        )
    ratio = diameter_m / wavelength_m(study.freq_ghz)
    working.add("Beamwidth", 70 / ratio, "deg", "70 λ/D")
    basis = f"{diameter_m:g} m at {study.efficiency_pct:g} % efficiency"
    return working.add(
        "Antenna gain", peak_gain_dbi(ratio, study.efficiency_pct / 100), "dbi", basis
    )


def arrival_angles_deg(mask: Mask | None) -> Floats:
    """The angles of arrival at which the pfd is tested."""
    return floats(np.union1d(np.arange(901) / 10, mask.corners_deg if mask else []))
