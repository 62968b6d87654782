"""The reference fixed-service stations of M.1143 Annex 2 and SA.1626 Tables 4 and 5.

Nothing heavy is imported, so that declarations may list the names.
"""

import math
from dataclasses import dataclass

from zonecast.radio.constants import BOLTZMANN_J_K, REFERENCE_TEMP_K

FIXED_PATTERNS = (
    "f699", "f1245", "f1336_omni", "f1336_omni_average", "f1336_sector", "f1336_sector_average",
    "f1336_low_gain",
)  # fmt: skip


@dataclass(frozen=True)
class Preset:
    """A kind of station, as printed. None is what its source does not give."""

    title: str
    gain_dbi: float
    pattern: str | None = None
    power_dbw: float | None = None  # at the antenna input
    bandwidth_mhz: float | None = None
    feeder_loss_db: float | None = None
    noise_figure_db: float | None = None
    noise_dbw: float | None = None  # in the bandwidth; it prevails over the noise figure
    freq_ghz: float | None = None
    diameter_m: float | None = None
    height_m: float | None = None
    threshold_dbw: float | None = None  # the receiver's input level at a BER of 10⁻³

    @property
    def noise_temp_k(self) -> float | None:
        """At the receiver's input, after the feeder."""
        if self.noise_dbw is not None and self.bandwidth_mhz:
            return 10 ** (self.noise_dbw / 10) / (BOLTZMANN_J_K * self.bandwidth_mhz * 1e6)
        if self.noise_figure_db is None:
            return None
        return REFERENCE_TEMP_K * 10 ** (self.noise_figure_db / 10)

    @property
    def threshold_c_over_n_db(self) -> float | None:
        if self.threshold_dbw is None or not (self.noise_temp_k and self.bandwidth_mhz):
            return None
        noise_w = BOLTZMANN_J_K * self.noise_temp_k * self.bandwidth_mhz * 1e6
        return self.threshold_dbw - 10 * math.log10(noise_w)


def _multipoint(title: str, gain_dbi: float, eirp_dbw: float, pattern: str) -> Preset:
    return Preset(
        f"M.1143 point-to-multipoint, {title}", gain_dbi, pattern, eirp_dbw - gain_dbi,
        bandwidth_mhz=3.5, feeder_loss_db=2, noise_figure_db=3.5,
    )  # fmt: skip


def _table_4(system: str, *printed: float) -> Preset:
    diameter_m, gain_dbi, feeder_loss_db, bandwidth_mhz, noise_figure_db, noise_dbw = printed
    return Preset(
        title=f"SA.1626 Table 4, system {system}",
        gain_dbi=gain_dbi,
        bandwidth_mhz=bandwidth_mhz,
        feeder_loss_db=feeder_loss_db,
        noise_figure_db=noise_figure_db,
        noise_dbw=noise_dbw,
        freq_ghz=15,
        diameter_m=diameter_m,
    )


def _table_5(modulation: str, gain_dbi: float, power_dbw: float, symbol_rate_mhz: float) -> Preset:
    """With the symbol rate as its bandwidth, the carrier has the density of equation (1a)."""
    return Preset(
        f"SA.1626 Table 5, {modulation}", gain_dbi, None, power_dbw, symbol_rate_mhz,
        freq_ghz=15, height_m=30,
    )  # fmt: skip


PRESETS = {
    "m1143_digital": Preset(
        "M.1143 digital point-to-point", 33, "f1245", power_dbw=1 - 2,
        bandwidth_mhz=10, feeder_loss_db=2, noise_figure_db=4, threshold_dbw=-106,
    ),
    "m1143_analogue": Preset(
        "M.1143 analogue point-to-point", 33, "f1245", power_dbw=36 - 33, noise_figure_db=8
    ),
    "m1143_digital_omni": _multipoint("digital omnidirectional hub", 10, 24, "f1336_omni"),
    "m1143_digital_sector": _multipoint("digital sector hub", 13, 24, "f1336_sector"),
    # F.1336's low-gain pattern stops at about 20 dBi.
    "m1143_digital_outstation": _multipoint("digital outstation", 27, 34, "f1245"),
    "m1143_analogue_omni": _multipoint("analogue omnidirectional hub", 10, 12, "f1336_omni"),
    "m1143_analogue_sector": _multipoint("analogue sector hub", 13, 12, "f1336_sector"),
    "m1143_analogue_outstation": _multipoint("analogue outstation", 20, 21, "f1336_low_gain"),
    "sa1626_a": _table_4("A", 2.4, 49.0, 2, 40, 4, -124),
    "sa1626_b": _table_4("B", 1.8, 45.0, 0, 3.5, 4, -136),
    "sa1626_c": _table_4("C", 0.6, 36.5, 2, 5, 5, -132),
    "sa1626_d": _table_4("D", 1.2, 42.5, 2, 10, 7, -129),
    "sa1626_64qam": _table_5("64-QAM", 49, 5 - 3.7 - 1.3 - 2, 140 / 6),
    "sa1626_8psk": _table_5("8-PSK", 52, 0 - 5, 156 / 3),
}  # fmt: skip
PRESET_NAMES = tuple(PRESETS)
