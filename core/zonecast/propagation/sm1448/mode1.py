"""Propagation mode 1: clear air, along the great circle."""

import math
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Bools, Floats, Terms, floats
from zonecast.geo.zones import Zone
from zonecast.propagation.sm1448.common import (
    anomalous_pct,
    minimum_distance_km,
    oxygen_db_km,
    reduced_lat,
    site_shielding_db,
    surface_refractivity,
    vapour_db_km,
)
from zonecast.propagation.sm1448.paths import CORRECTION_FULL_KM, Crossings, Paths

CORRECTION_DB = {"transmit": 15.0, "receive": 25.0}  # X
_LOW_GHZ, _HIGH_GHZ = 0.79, 60.0
_STRIDE = 20  # steps between the first trials of the loss
_ROUGH_STRIDE = 16
_CLOSE_DB = 1.0  # more than the loss can rise and fall again between two of them


def least_time_pct(freq_ghz: float) -> float:
    """The smallest time percentage for which mode 1 holds."""
    return 1.0 if freq_ghz <= _LOW_GHZ else 0.001


def correction_at_db(f: float, x: float) -> float:
    """The correction factor X(f) at a frequency (eq. 20)."""
    if f <= 0.4 or f > _HIGH_GHZ:
        return 0.0
    if f <= _LOW_GHZ:
        return 3.3833 * x * (math.log10(f) + 0.3979)
    return x if f <= 4.2 else -0.8659 * x * (math.log10(f) - 1.7781)


def inland_share(longest_inland_km: Floats) -> Floats:
    """τ, eq. 45."""
    # The exponent is capped because results that underflow are many times slower.
    exponent = 4.12e-4 * _power(_single(longest_inland_km) + 1e-9, 2.41)
    return np.asarray(1 - np.exp(-np.minimum(exponent, 50)))


@dataclass(frozen=True)
class Mode1:
    freq_ghz: float
    lat: float
    time_pct: float
    correction_db: float = 0.0  # X
    coast_uncertainty_km: float = 0.0  # how much nearer the coast may be than the zones have it

    @property
    def minimum_km(self) -> float:
        return minimum_distance_km(self.freq_ghz, self.lat)

    def loss_db(
        self, paths: Paths, horizon_deg: Floats, horizon_km: Floats, terms: Terms | None = None
    ) -> Floats:
        """The predicted loss at each step of each path."""
        a_h = site_shielding_db(self.freq_ghz, horizon_deg, horizon_km)[:, None]
        if terms is not None:
            terms |= {"Ah": a_h, "X(f)": correction_at_db(self.freq_ghz, self.correction_db)}
        if self.freq_ghz <= _LOW_GHZ:
            return a_h + self._below_790_mhz(paths, terms)
        if self.freq_ghz > _HIGH_GHZ:
            return a_h + self._above_60_ghz(paths.distance_km, terms)
        tau, held = inland_share(paths.longest_inland_km), inland_share(paths.held_inland_km)
        c_2i = self._correction(paths.distance_km) * np.minimum(tau, held[:, None])  # eq. 52
        ducting = a_h + self.ducting_db(paths, tau, terms)
        a_epsilon = 10 * horizon_deg[:, None]
        scatter = a_epsilon + self.troposcatter_db(paths.distance_km, terms)
        if terms is not None:
            terms |= {"dlm": paths.longest_inland_km, "τ": tau, "Lduct": ducting}
            terms |= {"Aε": a_epsilon, "Lscat": scatter, "C2i": c_2i}
        return floats(np.minimum(ducting, scatter) + c_2i)

    def reach_km(
        self,
        crossings: Crossings,
        start_km: float,
        required_db: Floats,
        horizon_deg: Floats,
        horizon_km: Floats,
    ) -> tuple[Floats, Bools]:
        """The first step with enough loss, and where the maximum came first. Infinite if neither.

        The loss does not always rise with distance, so no bisection: it is tried at strides, and
        then at every step of each stride that comes close.
        """
        ends_km, last = crossings.ends_km, len(crossings.ends_km) - 1
        first = int(np.searchsorted(ends_km, max(start_km, self.minimum_km) - 1e-9))
        trials = np.append(np.arange(first, last, _STRIDE), last)
        paths = crossings.at(np.arange(len(required_db)), trials)
        limit_km = self.limit_km(paths)
        spare_db = self.loss_db(paths, horizon_deg, horizon_km) - required_db[:, None]
        first_km = _first_km(spare_db >= 0, paths.distance_km)
        close = np.maximum(spare_db[:, :-1], spare_db[:, 1:]) >= -_CLOSE_DB
        rows, stride = np.nonzero(
            close & (paths.distance_km[:-1] < np.minimum(first_km, limit_km)[:, None])
        )
        if len(rows):
            paths = crossings.at(
                rows, np.minimum(trials[stride, None] + np.arange(1, _STRIDE), last)
            )
            loss_db = self.loss_db(paths, horizon_deg[rows], horizon_km[rows])
            enough = loss_db >= required_db[rows, None]
            np.minimum.at(first_km, rows, _first_km(enough, paths.distance_km))
        return np.minimum(first_km, limit_km), first_km > limit_km

    def rough_reach_km(
        self, crossings: Crossings, required_db: Floats, horizon_deg: Floats, horizon_km: Floats
    ) -> tuple[Floats, Bools]:
        """The same to a few kilometres, from every step of coarse crossings."""
        ends_km, rows = crossings.ends_km, np.arange(len(required_db))
        first = max(int(ends_km.searchsorted(self.minimum_km)) - 1, 0)
        trials = np.append(np.arange(first, len(ends_km) - 1, _ROUGH_STRIDE), len(ends_km) - 1)
        paths = crossings.at(rows, trials)
        spare_db = self.loss_db(paths, horizon_deg, horizon_km) - required_db[:, None]
        far = (spare_db >= 0).argmax(axis=1)
        near = np.maximum(far - 1, 0)
        short_db, over_db = spare_db[rows, near].clip(-1e3, 0), spare_db[rows, far].clip(0, 1e3)
        near_km, far_km = paths.distance_km[near], paths.distance_km[far]
        first_km = far_km - (far_km - near_km) * over_db / (over_db - short_db + 1e-9)
        first_km[spare_db[rows, far] < 0] = np.inf
        limit_km = self.limit_km(paths)
        return np.minimum(first_km, limit_km).clip(self.minimum_km), first_km > limit_km

    def limit_km(self, paths: Paths) -> Floats:
        """dmax1 of each path (Table 3, eq. 19)."""
        if self.freq_ghz > _HIGH_GHZ:
            return np.full(len(paths.limit_km), 80 - 10 * math.log10(self.time_pct / 50))
        return paths.limit_km

    def ducting_db(self, paths: Paths, tau: Floats, terms: Terms | None = None) -> Floats:
        """A1 + L5 without Ah and C2i (eq. 35-53)."""
        f, p, zeta_r = self.freq_ghz, self.time_pct, float(reduced_lat(self.lat))
        d, d_tm = _single(paths.distance_km), _single(paths.longest_land_km)
        d_c = np.maximum(paths.coast_km[:, None] - self.coast_uncertainty_km, 0)
        a_0, a_c = 122.43 + 16.5 * math.log10(f), -6 / (1 + d_c)
        over_land, over_sea = vapour_db_km(f, 7.5), vapour_db_km(f, 10.0)
        gases = (oxygen_db_km(f) + over_sea) * d + (over_land - over_sea) * paths.land_km
        land_term = _exp10(np.maximum(-d_tm / (16 - 6.6 * tau), -30))
        lg_mu_1 = np.minimum(0, 0.2 * np.log10(land_term + _exp10(-5 * (0.496 + 0.354 * tau))))
        sigma = np.maximum(-3.4, -0.6 - 8.5e-9 * _power(d, 3.1) * tau)
        lg_mu_2 = np.minimum(0, sigma * np.log10(2.48e-4 * d**2))
        lg_mu_4 = lg_mu_1 * (-0.935 + 0.0176 * zeta_r if zeta_r <= 70 else 0.3)
        lg_beta = math.log10(anomalous_pct(self.lat)) + lg_mu_1 + lg_mu_2 + lg_mu_4
        decay = (9.51 - 4.8 * lg_beta + 0.198 * lg_beta**2) * 1e-6 * _power(d, 1.13)
        gamma_1 = 1.076 / _power(2.0058 - lg_beta, 1.012) * np.exp(-decay)
        lg_ratio = math.log10(p) - lg_beta
        in_time = (1.2 + 3.7e-3 * d) * lg_ratio + 12 * _exp10(lg_ratio * gamma_1)
        in_duct = 0.05 * f ** (1 / 3) * d
        if terms is not None:
            terms |= {"dt": paths.land_km, "dtm": d_tm, "dc": d_c, "βe": anomalous_pct(self.lat)}
            terms |= {"β": _exp10(lg_beta), "Γ1": gamma_1, "A0": a_0, "Ac": a_c}
            terms |= {"Aγ": in_duct, "Ag": gases, "Ap": in_time}
        return floats(a_0 + a_c + in_duct + gases + in_time)

    def troposcatter_db(self, d: Floats, terms: Terms | None = None) -> Floats:
        """A2 + L6 without the horizon's term and C2i (eq. 40-42, 54)."""
        f, p = self.freq_ghz, self.time_pct
        l_f = 25 * math.log10(f) - 2.5 * math.log10(f / 2) ** 2
        a_2 = (
            187.36 + l_f - 0.15 * surface_refractivity(self.lat) - 10.1 * math.log10(50 / p) ** 0.7
        )
        per_km = 5.73e-4 * (112 - 15 * math.cos(math.radians(2 * self.lat)))
        l_6 = 20 * np.log10(d) + (per_km + oxygen_db_km(f) + vapour_db_km(f, 3)) * d
        if terms is not None:
            terms |= {"N0": surface_refractivity(self.lat), "As": a_2, "Asd": l_6}
        return floats(a_2 + l_6)

    def _correction(self, d: Floats) -> Floats:
        """Z(f)·(d − dmin), eq. 21 and 28."""
        full_db = correction_at_db(self.freq_ghz, self.correction_db)
        return floats(np.interp(d, [self.minimum_km, CORRECTION_FULL_KM], [0, full_db]))

    def _below_790_mhz(self, paths: Paths, terms: Terms | None) -> Floats:
        """L2, eq. 29-31."""
        f, p, d, lg_p = self.freq_ghz, self.time_pct, paths.distance_km, math.log10(self.time_pct)
        c_i = self._correction(d)
        land = 142.8 + 20 * math.log10(f) + 10 * lg_p + 0.1 * d + c_i
        cold = (
            49.91 * np.log10(d + 1840 * f**1.76)
            + 1.195 * f**0.393 * lg_p**1.38 * d**0.597
            + (0.01 * d - 70) * (f - 0.1581)
            + (0.02 - 2e-5 * p**2) * d
            + 9.72e-9 * d**2 * p**2
            + 20.2
        )
        warm = (
            49.343 * np.log10(d + 1840 * f**1.58)
            + 1.266 * lg_p ** (0.468 + 2.598 * f) * d**0.453
            + (0.037 * d - 70) * (f - 0.1581)
            + 1.95e-10 * d**2 * p**3
            + 20.2
        )
        # A path with no sea still gives this term a weight of 0.4 %: latitude decides.
        sea = np.where(
            paths.crossed(Zone.C) | (~paths.crossed(Zone.B) & (abs(self.lat) < 30)), warm, cold
        )
        l_2 = floats(sea + (1 - np.exp(-5.5 * (paths.longest_land_km / d) ** 1.1)) * (land - sea))
        if terms is not None:
            terms |= {"dtm": paths.longest_land_km, "Ci": c_i, "Lbl": land, "Lbs": sea, "L2": l_2}
        return l_2

    def _above_60_ghz(self, d: Floats, terms: Terms | None) -> Floats:
        """L7 + L9 without Ah (eq. 55-61)."""
        f = self.freq_ghz
        lines = 4 / ((f - 63) ** 2 + 0.936) + 0.28 / ((f - 118.75) ** 2 + 1.771)
        oxygen = (2e-4 * (1 - 1.2e-5 * f**1.5) + lines) * f**2 * 6.24e-4 if f > 63.26 else 10
        vapour = (0.039 + 7.7e-4 * f**0.5) * f**2 * 2.369e-4
        in_time = 2.6 * (1 - np.exp(-d / 10)) * math.log10(self.time_pct / 50)
        free_space, gases = 92.5 + 20 * np.log10(f * d), (oxygen + vapour) * d
        if terms is not None:
            terms |= {"Lfs": free_space, "Agm": gases, "Am": in_time}
        return floats(free_space + gases + in_time)


def _first_km(enough: Bools, distance_km: Floats) -> Floats:
    return floats(np.where(enough, distance_km, np.inf).min(axis=1))


def _single(values: Floats) -> Floats:
    """Single precision is several times quicker, and keeps a loss within 0.001 dB."""
    return values.astype(np.float32)


def _exp10(x: Floats) -> Floats:
    return np.asarray(np.exp(math.log(10) * x))


def _power(x: Floats, exponent: float) -> Floats:
    """Several times quicker than **."""
    return np.asarray(np.exp(exponent * np.log(x)))
