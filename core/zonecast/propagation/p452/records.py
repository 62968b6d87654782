"""What the kernel reads and writes, under the symbols of the Recommendation.

Distances are km, heights m, angles mrad and losses dB.
"""

from typing import Any, TypeAlias

import numpy as np

Record: TypeAlias = Any  # one element of an array of a type below
Records: TypeAlias = Any

WIDTH = 64  # paths in a lane
CLEAR_NU = -0.78  # an edge this far below the ray adds no loss


def _floats(names: str) -> list[tuple[str, str]]:
    return [(name, "f8") for name in names.split()]


# One profile's first station, and all that does not depend on where the other one is.
LINE = np.dtype([
    *_floats("h_tg sin_lat northing"),  # northing is cos(latitude) cos(azimuth)
    *_floats("f lg_f cbrt_f wavelength delta_n a_e cbrt_a_e n0"),
    *_floats("k_land k_sea"),  # K of eq. 30 for a radius of 1 km
    *_floats("gamma_dry gamma_0 gamma_1 gamma_2 gamma_3"),  # γ(3); γ as a polynomial in ω
    *_floats("d_ct d_cr"),  # NaN to take them from the zones
    *_floats("coast_uncertainty"),  # by how much the zones may put a coast too far away
])  # fmt: skip

# The other station. It sees its line's samples up to `last`, and has the zone of the next.
END = np.dtype([*_floats("d ground h_rg"), ("last", "i8")])

TIME = np.dtype(_floats("p lg_p normal scatter"))  # normal is I(p/100); scatter ends eq. 45

# Sums and extremes over a profile's samples up to each one.
RUNNING = np.dtype(
    _floats("v_1 v_2 sea first_sea last_sea land_from land_longest inland_from inland_longest")
)

# A sample's link in the upper convex hull of the samples up to it.
HULL = np.dtype([
    *_floats("slope rise"),  # of the edge from `parent`; of the steepest ray from the transmitter
    *((name, "u4") for name in ("parent", "jump", "depth", "peak")),  # that ray touches `peak`
])  # fmt: skip

# What the analysis of a profile gives. Its θt and θr are still slopes, in m/km.
_ANALYSED = [
    *_floats("row d northing h_ts h_rs omega d_tm d_lm d_ct d_cr"),
    *_floats("theta_t theta_r d_lt d_lr h_st h_sr h_std h_srd h_te h_re h_m"),
    *_floats("overshoot"),  # S_tim - S_tr on bare ground: positive beyond the horizon
    *_floats("nu smooth_nu l_dsph nu_beta smooth_nu_beta l_dsph_beta"),  # for each Earth radius
    *_floats("d_top h_top"),  # the summit that makes h_m, on request
]  # fmt: skip
ANALYSED = len(_ANALYSED)

PATH = np.dtype([
    *_ANALYSED,
    *_floats("clearance"),  # least (height of the ray)² / (x (d - x)), on a line-of-sight path
    *_floats("lg_d theta tau lg_beta_0 normal_beta_0 gas l_bfsg l_d50 l_dbeta"),
    *_floats("multipath scatter duct lg_beta gamma f_j f_k"),
])  # fmt: skip

# The losses for one time percentage. l_bs lacks the antennas' coupling loss.
TERMS = np.dtype(_floats("l_b0p l_dp l_bs l_ba l_bam"))

# Many paths, field by field.
LANE = np.dtype([(name, "f8", WIDTH) for name, *_ in (*PATH.descr, *TERMS.descr)])
