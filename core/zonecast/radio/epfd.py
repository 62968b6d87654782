"""The single-entry epfd limits of RR Article 22 from 10 to 30 GHz, in dBW/m² in 40 kHz."""

from dataclasses import dataclass
from itertools import pairwise
from math import log10

Curve = tuple[tuple[float, float], ...]  # levels, and the time for which each must be kept to


@dataclass(frozen=True)
class Limits:
    table: str
    bands_ghz: tuple[tuple[float, float], ...]
    curves: dict[float | None, Curve]  # by the reference dish's diameter in m; None going up
    recalled: bool = False  # in part: not verified against a published text


def limit_dbw_m2_40khz(curve: Curve, exceeded_pct: float) -> float:
    """The epfd that may be reached for this share of the time: linear in dB and in lg(time)."""
    for (low, first), (high, second) in pairwise(curve):
        often, seldom = round(100 - first, 9), round(100 - second, 9)
        if often > seldom > 0 and exceeded_pct >= seldom:
            return low + (high - low) * log10(often / exceeded_pct) / log10(often / seldom)
    return curve[-1][0]


# fmt: off
LIMITS = {
    "down": (
        Limits("Table 22-1A", ((10.7, 12.75),), {
            0.6: ((-175.4, 0), (-174, 90), (-170.8, 99), (-165.3, 99.73), (-160.4, 99.991),
                  (-160, 99.997)),
            1.2: ((-181.9, 0), (-178.4, 99.5), (-173.4, 99.74), (-173, 99.857), (-164, 99.954),
                  (-161.6, 99.984), (-161.4, 99.991), (-160.8, 99.997), (-160.5, 99.997),
                  (-160, 99.9993)),
            3.0: ((-190.45, 0), (-189.45, 90), (-187.45, 99.5), (-182.4, 99.7), (-182, 99.855),
                  (-168, 99.971), (-164, 99.988), (-162, 99.995), (-160, 99.999)),
            10.0: ((-195.45, 0), (-195.45, 99), (-190, 99.65), (-190, 99.71), (-172.5, 99.99),
                   (-160, 99.998)),
        }),
        Limits("Table 22-1B", ((17.3, 17.7), (17.8, 18.6)), {
            1.0: ((-175.4, 0), (-175.4, 90), (-172.5, 99), (-167, 99.714), (-164, 99.971)),
            2.0: ((-178.4, 0), (-178.4, 99.4), (-171.4, 99.9), (-170.5, 99.913), (-166, 99.971),
                  (-164, 99.977)),
            5.0: ((-185.4, 0), (-185.4, 99.8), (-180, 99.8), (-180, 99.943), (-172, 99.943),
                  (-164, 99.998)),
        }),
        Limits("Table 22-1C", ((19.7, 20.2),), {
            0.7: ((-187.4, 0), (-182, 71.429), (-172, 97.143), (-154, 99.983)),
            0.9: ((-190.4, 0), (-181.4, 91), (-170.4, 99.8), (-168.6, 99.8), (-165, 99.943),
                  (-160, 99.943), (-154, 99.997)),
            2.5: ((-196.4, 0), (-162, 99.98), (-154, 99.99943)),
            5.0: ((-200.4, 0), (-189.4, 90), (-187.8, 94), (-184, 97.143), (-175, 99.886),
                  (-164.2, 99.99), (-154.6, 99.999), (-154, 99.9992)),
        }),
    ),
    "up": (
        Limits("Table 22-2", ((12.5, 13.25), (13.75, 14.5)), {None: ((-160, 0),)}),
        Limits("Table 22-2", ((17.3, 18.1),), {None: ((-160, 0),)}, recalled=True),
        Limits("Table 22-2", ((27.5, 28.6), (29.5, 30)), {None: ((-162, 0),)}, recalled=True),
    ),
}
# fmt: on

# Parts of those bands in which the limits hold only in some Regions.
REGIONAL_GHZ = {
    "down": ((11.7, 12.2, "Region 2"), (12.2, 12.5, "Region 3"), (12.5, 12.75, "Regions 1 and 3")),
    "up": ((17.3, 17.8, "Regions 1 and 3"),),
}


def article22_limits(link_direction: str, freq_ghz: float) -> Limits | None:
    """The epfd limits of Article 22 for a direction and a frequency, if it has any."""
    for limits in LIMITS[link_direction]:
        if any(low <= freq_ghz <= high for low, high in limits.bands_ghz):
            return limits
    return None
