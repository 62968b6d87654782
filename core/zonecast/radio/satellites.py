"""Reference radiation patterns of satellite antennas.

Each takes the off-axis angle ψ, the peak gain Gm and ψb, which is half the 3 dB beamwidth in the
plane of ψ. z is the ratio of the beam's major axis to its minor one.
"""

import math

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.radio.dishes import lg

_B = 6.32
# By near side-lobe level: a of S.672 Annex 1, and c in a = 2.58 √(1 − c lg z).
S672_A = {-10.0: 1.83, -20.0: 2.58, -25.0: 2.88, -30.0: 3.16}
S672_C = {-20.0: 1.0, -25.0: 0.8}
S1528_C = {-15.0: 1.4, -20.0: 1.0, -25.0: 0.6, -30.0: 0.4}
# Ls of S.1528 section 1.3.
S1528_LEO_DB, S1528_MEO_DB = -6.75, -12.0


def beam_peak_dbi(beamwidth_deg: float, minor_beamwidth_deg: float | None = None) -> float:
    """Peak gain from the full 3 dB beamwidths (Resolution 553 of the Radio Regulations)."""
    return 44.45 - 10 * math.log10(beamwidth_deg * (minor_beamwidth_deg or beamwidth_deg))


def s672_dbi(psi: Numbers, peak_dbi: Numbers, psi_b: Numbers, ls_db: float = -20.0) -> Floats:
    """A circular beam (S.672-4, Annex 1)."""
    x = floats(psi / psi_b)
    far = np.maximum(peak_dbi + ls_db + 20 - 25 * lg(x), np.minimum(0, peak_dbi))
    return floats(
        np.where(x <= S672_A[ls_db], peak_dbi - 3 * x * x, np.where(x <= _B, peak_dbi + ls_db, far))
    )


def s672_elliptical_dbi(
    psi: Numbers, peak_dbi: Numbers, psi_b: Numbers, ln_db: float = -20.0, z: float = 1.0
) -> Floats:
    """An elliptical beam (S.672-4, recommends 1)."""
    return _six_branches(psi, peak_dbi, psi_b, ln_db, z, alpha=2, c=S672_C[ln_db])


def s1528_dbi(
    psi: Numbers, peak_dbi: Numbers, psi_b: Numbers, ln_db: float = -20.0, z: float = 1.0
) -> Floats:
    """A circular or elliptical beam of a non-GSO satellite (S.1528, section 1.2)."""
    return _six_branches(psi, peak_dbi, psi_b, ln_db, z, alpha=1.5, c=S1528_C[ln_db])


def s1528_small_dbi(
    psi: Numbers,
    peak_dbi: Numbers,
    psi_b: Numbers,
    ls_db: float = S1528_LEO_DB,
    lf_dbi: float = 0.0,
) -> Floats:
    """An antenna under 35 wavelengths across (S.1528, section 1.3)."""
    x, y = floats(psi / psi_b), math.sqrt(-ls_db / 3)
    far = np.maximum(peak_dbi + ls_db - 25 * lg(x / y), np.minimum(lf_dbi, peak_dbi))
    return floats(np.where(x <= y, peak_dbi - 3 * x * x, far))


def parabolic_dbi(psi: Numbers, peak_dbi: Numbers, psi_b: Numbers, floor_db: float) -> Floats:
    """A parabolic roll-off to a floor (M.1143, Annex 1, Appendix 1)."""
    return floats(peak_dbi + np.maximum(-3 * floats(psi / psi_b) ** 2, floor_db))


def warc77_dbi(psi: Numbers, peak_dbi: Numbers, psi_b: Numbers) -> Floats:
    """The broadcasting satellite of WARC-77 (RR Appendix 30)."""
    x = floats(psi / (2 * psi_b))
    relative_db = np.select([x <= 1.58, x <= 3.16], [-12 * x * x, -30], -17.5 - 25 * lg(x))
    return floats(np.maximum(peak_dbi + relative_db, np.minimum(0, peak_dbi)))


def orb88_dbi(psi: Numbers, peak_dbi: Numbers, psi_b: Numbers) -> Floats:
    """The allotment Plan of WARC Orb-88 (RR Appendix 30B). Recalled."""
    x = floats(psi / (2 * psi_b))
    relative_db = np.where(x <= 1.45, -12 * x * x, -22 - 20 * lg(x))
    return floats(np.maximum(peak_dbi + relative_db, np.minimum(0, peak_dbi)))


def _six_branches(
    psi: Numbers, gm: Numbers, psi_b: Numbers, ln: float, z: float, alpha: float, c: float
) -> Floats:
    x = floats(psi / psi_b)
    a = 2.58 * math.sqrt(1 - c * math.log10(z))
    back = np.maximum(0, 15 + ln + 0.25 * gm + 5 * math.log10(z))
    gain = np.select(
        [x <= a, x <= 0.5 * _B, x <= _B, floats(psi) <= 90],
        [
            gm - 3 * x**alpha,
            gm + ln + 20 * math.log10(z),
            gm + ln,
            np.maximum(gm + ln - 25 * lg(x / _B), 0),
        ],
        back,
    )
    return floats(np.minimum(gain, gm))
