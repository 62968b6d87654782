"""Propagation mode 2: scatter from rain in the earth station's beam."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from zonecast.base.arrays import Floats, Numbers, Terms, floats
from zonecast.propagation.sm1448.common import STEP_KM, oxygen_db_km, vapour_db_km
from zonecast.radio.dishes import appendix8, diameter_ratio

FREQ_RANGE_GHZ = (1.0, 40.5)
LEAST_TIME_PCT = 0.001
# The rate in mm/h that each zone exceeds for 0.01 % of the year (P.837-1).
ZONE_RATES = dict(
    zip(
        "ABCDEFGHJKLMNPQ",
        (8, 12, 15, 19, 22, 28, 30, 32, 35, 42, 60, 63, 95, 145, 115),
        strict=True,
    )
)

# Table 4: the rate at 0.3 %, and the share of time beyond which there is no rain.
_GROUPS = {"AB": (1.5, 2), "CDE": (3.5, 3), "FGHJK": (7, 5), "LM": (9, 7.5), "NPQ": (25, 10)}
# Table 5: frequency, k and α.
_COEFFICIENTS = np.array([
    (1, 0.0000352, 0.880), (4, 0.000591, 1.075), (6, 0.00155, 1.265), (8, 0.00395, 1.31),
    (10, 0.00887, 1.264), (12, 0.0168, 1.20), (14, 0.029, 1.15), (18, 0.055, 1.09),
    (20, 0.0691, 1.065), (22.4, 0.090, 1.05), (25, 0.113, 1.03), (28, 0.150, 1.01),
    (30, 0.167, 1.00), (35, 0.233, 0.963), (40, 0.310, 0.929), (40.5, 0.318, 0.926),
]).T  # fmt: skip
_SHRINK_KM = 0.2


def rain_rate_mm_h(zone: str, p: float) -> float:
    """The rain rate R (eq. 63-68)."""
    group = next(letters for letters in _GROUPS if zone in letters)
    if p >= 0.3:
        at_0_3, dry_pct = _GROUPS[group]
        return at_0_3 * (max(0, math.log10(dry_pct / p)) / math.log10(dry_pct / 0.3)) ** 2
    u, v = math.log10(p / 0.001), math.log10(0.3 / p)
    rates: dict[str, float] = {
        "AB": 1.1 * p**-0.465 + 0.25 * u * v**3 - (abs(math.log10(p / 0.1)) + 1.1) ** -2,
        "CDE": 2 * p**-0.466 + 0.5 * u * v**3,
        "FGHJK": 4.17 * p**-0.418 + 1.6 * u * v**3,
        "LM": 4.9 * p**-0.48 + 6.5 * u * v**2,
        "NPQ": 15.6 * (p**-0.383 + u * v**1.5),
    }
    return rates[group]


def rain_height_km(lat: float, europe_or_north_america: bool) -> float:
    """The rain height hR (eq. 74 and 75)."""
    if europe_or_north_america and 35 <= lat <= 70:
        return 3.2 - 0.075 * (lat - 35)
    return max(0.0, min(5.0, 5 - 0.075 * (lat - 23), 5 + 0.1 * (lat + 21)))


@dataclass(frozen=True)
class Mode2:
    freq_ghz: float
    rate_mm_h: float
    height_km: float
    minimum_km: float

    @property
    def maximum_km(self) -> float:
        return math.sqrt(17000 * (self.height_km + 3))

    def loss_db(self, r: Floats, gain_dbi: Numbers, terms: Terms | None = None) -> Floats:
        """Lr, to a terrestrial station with this gain at r km from the rain cell (eq. 70-82)."""
        f, rate = self.freq_ghz, self.rate_mm_h
        lg_freqs, lg_ks = np.log10(_COEFFICIENTS[:2])
        k = 10 ** np.interp(math.log10(f), lg_freqs, lg_ks)
        alpha = np.interp(math.log10(f), lg_freqs, _COEFFICIENTS[2])
        cell_db = k * rate**alpha * 3.5 * rate**-0.08  # γR·ds
        r_cv = -2.17 / cell_db * math.expm1(-math.log(10) * cell_db / 5)
        gamma_2 = 631 * k * rate ** (alpha - 0.5) * 10 ** -((rate + 1) ** 0.19)
        l_ar = 6.5 * np.maximum(0, 6e-5 * (r - 50) ** 2 - self.height_km)
        a_b = np.where(l_ar == 0, 0.005 * max(f - 10, 0) ** 1.7 * rate**0.4, 0)
        d_o, d_v = np.minimum(0.7 * r + 32, 270), np.minimum(0.7 * r + 32, 200)
        gases = oxygen_db_km(f) * d_o + vapour_db_km(f, 7.5) * d_v
        scatter = 168 + 20 * np.log10(r / f) - 13.2 * math.log10(rate) - 10 * math.log10(r_cv)
        l_r = floats(scatter - gain_dbi + a_b + gamma_2 + l_ar + gases)
        if terms is not None:
            terms |= {"Rcv": r_cv, "Lr0": scatter, "Ab": a_b, "Γ2": gamma_2, "Lar": l_ar}
            terms |= {"Agr": gases, "Lr": l_r}
        return l_r

    def radius_km(self, required_db: float, gain_dbi: float) -> float:
        """dr: the first step at which the loss is enough (eq. 62)."""
        return _radius_km(self, required_db, gain_dbi)

    def offset_km(self, radius_km: float, elevation_deg: Floats) -> Floats:
        """Δd: how far along the beam's azimuth the circle's centre lies (eq. 83)."""
        tangent = np.maximum(np.tan(np.radians(elevation_deg)), 1e-9)
        return floats(np.minimum(self.height_km / (2 * tangent), radius_km - 50))

    def distance_km(self, radius_km: float, offset_km: Floats, turn_deg: Floats) -> Floats:
        """From the station to the circle, `turn_deg` away from the beam's azimuth."""
        turn = np.radians(turn_deg)
        across_km = offset_km * np.sin(turn)
        edge_km = offset_km * np.cos(turn) + np.sqrt(radius_km**2 - across_km**2)
        return floats(np.maximum(self.minimum_km, edge_km))

    def auxiliary_km(
        self,
        required_db: float,
        gain_dbi: float,
        offset_km: float,
        avoidance_deg: float,
        turn_deg: Floats,
    ) -> Floats:
        """The same, for a terrestrial beam that misses the station by an angle (eq. 106-122)."""
        r_b = np.arange(self.radius_km(required_db, gain_dbi), 0, -_SHRINK_KM)
        omega = np.radians(np.arange(181.0))[:, None]
        across, along = offset_km * np.sin(omega), offset_km * np.cos(omega)
        psi_2 = np.arctan2(across, r_b + along)
        psi = np.degrees(np.arctan2(across, r_b - along) + psi_2)
        d, theta = np.hypot(across, r_b + along), np.degrees(omega - psi_2)
        gain = appendix8(np.maximum(avoidance_deg - psi, 0), gain_dbi, diameter_ratio(gain_dbi))
        too_near = self.loss_db(r_b, gain) < required_db
        inside = d < self.minimum_km
        stops = too_near | inside
        stops[:, -1] = True
        rows, step = np.arange(len(omega)), stops.argmax(axis=1)
        step = np.where(psi[:, 0] > avoidance_deg, 0, np.maximum(step - too_near[rows, step], 0))
        order = np.argsort(theta[rows, step])
        turn = np.abs((turn_deg + 180) % 360 - 180)
        edge_km = np.interp(turn, theta[rows, step][order], d[rows, step][order])
        return floats(np.maximum(self.minimum_km, edge_km))


@lru_cache(maxsize=64)
def _radius_km(model: Mode2, required_db: float, gain_dbi: float) -> float:
    r = np.arange(model.minimum_km, model.maximum_km, STEP_KM)
    enough = model.loss_db(r, gain_dbi) >= required_db
    return float(r[enough.argmax()]) if enough.any() else model.maximum_km
