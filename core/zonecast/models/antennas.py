"""The reference radiation patterns of earth stations, fixed stations and satellites."""

import numpy as np
from numpy.typing import ArrayLike

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.models.arguments import evaluate, numbers, words
from zonecast.radio import fixed
from zonecast.radio.decibels import wavelength_m
from zonecast.radio.dishes import PATTERNS
from zonecast.radio.presets import FIXED_PATTERNS
from zonecast.radio.satellites import beam_peak_dbi
from zonecast.scene.satellites.beam import beam_formula
from zonecast.scene.satellites.keys import BEAM_PATTERNS
from zonecast.scene.station.antenna import build_antenna


def earth_station_gain_dbi(
    off_axis_deg: ArrayLike, *, pattern: ArrayLike = "ap7", gain_dbi: ArrayLike | None = None,
    freq_ghz: ArrayLike | None = None, diameter_m: ArrayLike | None = None,
    efficiency_pct: ArrayLike | None = None,
) -> Floats:  # fmt: skip
    """Return an earth station's gain, in dBi, at an angle from the axis of its beam.

    If the antenna is too small for the pattern, Appendix 8's is used, with a warning.

    Parameters
    ----------
    off_axis_deg
        From −180° to 180°.
    pattern
        ap7 or ap8 (Appendices 7 and 8 of the Radio Regulations); s465, s580, s1428, sa509 or
        sa509_multiple (Recommendations ITU-R S.465, S.580, S.1428 and SA.509); or omni.
    gain_dbi, diameter_m
        The peak gain and the diameter. Give either or both.
    freq_ghz
        It is needed with `diameter_m`.
    efficiency_pct
        It relates the gain to the diameter. By default it is the pattern's own.

    Examples
    --------
    >>> earth_station_gain_dbi([0, 10, 90], pattern="ap7", gain_dbi=55, freq_ghz=6)
    array([ 55.,   4., -10.])
    """
    if freq_ghz is None and diameter_m is not None:
        raise InputError("missing. It is needed with diameter_m.", "freq_ghz", code="missing")
    settings = {
        "pattern": words("pattern", pattern, PATTERNS),
        "freq_ghz": np.array(np.nan) if freq_ghz is None else _frequency_ghz(freq_ghz),
    }
    if gain_dbi is not None:
        settings["gain_dbi"] = numbers("gain_dbi", gain_dbi, -20, 95)
    if diameter_m is not None:
        settings["diameter_m"] = numbers("diameter_m", diameter_m, above=0, maximum=500)
    if efficiency_pct is not None:
        settings["efficiency_pct"] = numbers("efficiency_pct", efficiency_pct, 10, 100)

    def gain(angle_deg: Floats, pattern: str, **dish: float) -> Floats:
        return build_antenna(pattern, **dish).gain_dbi(angle_deg)

    return evaluate(gain, {"angle_deg": abs(_angle_deg(off_axis_deg))}, settings)


def fixed_station_gain_dbi(
    off_axis_deg: ArrayLike, *, pattern: ArrayLike = "f699", gain_dbi: ArrayLike,
    freq_ghz: ArrayLike, elevation_deg: ArrayLike = 0.0, diameter_m: ArrayLike | None = None,
    sector_deg: ArrayLike = 90.0,
) -> Floats:  # fmt: skip
    """Return the gain, in dBi, of a fixed station's antenna whose beam is horizontal.

    Parameters
    ----------
    off_axis_deg
        The angle in azimuth from the axis of the beam, from −180° to 180°.
    pattern
        f699 (Recommendation ITU-R F.699, peak side lobes); f1245 (F.1245, average side lobes);
        f1336_omni, f1336_sector, each also with _average, or f1336_low_gain (F.1336).
    gain_dbi
        The peak gain.
    freq_ghz
        From 0.1 to 105 GHz.
    elevation_deg
        The angle above the horizontal.
    diameter_m
        Of a dish. By default it follows from the gain.
    sector_deg
        The 3 dB width in azimuth of a sector.

    Examples
    --------
    >>> fixed_station_gain_dbi([0, 10, 90], pattern="f699", gain_dbi=50, freq_ghz=8)
    array([ 50.,   7., -10.])
    """
    arrays = {
        "azimuth_deg": _angle_deg(off_axis_deg),
        "up_deg": numbers("elevation_deg", elevation_deg, -90, 90),
        "peak_dbi": numbers("gain_dbi", gain_dbi, -20, 80),
        "freq_ghz": _frequency_ghz(freq_ghz),
        "sector_deg": numbers("sector_deg", sector_deg, 1, 360),
        "size_m": np.array(np.nan),
    }
    if diameter_m is not None:
        arrays["size_m"] = numbers("diameter_m", diameter_m, above=0, maximum=50)

    def gain(
        azimuth_deg: Floats, up_deg: Floats, peak_dbi: Floats, freq_ghz: Floats,
        sector_deg: Floats, size_m: Floats, pattern: str,
    ) -> Floats:  # fmt: skip
        ratio = size_m / wavelength_m(freq_ghz)
        antennas = fixed.FixedAntennas.of(
            pattern, peak_dbi, freq_ghz, ratio=ratio, sector_deg=sector_deg
        )
        return antennas.gain_dbi(azimuth_deg, up_deg)

    return evaluate(gain, arrays, {"pattern": words("pattern", pattern, FIXED_PATTERNS)})


def satellite_gain_dbi(
    off_axis_deg: ArrayLike, *, pattern: ArrayLike = "s672", beamwidth_deg: ArrayLike,
    gain_dbi: ArrayLike | None = None, side_lobe_db: ArrayLike = -20.0,
) -> Floats:  # fmt: skip
    """Return the gain, in dBi, of a satellite's circular beam at an angle from its axis.

    Parameters
    ----------
    off_axis_deg
        From −180° to 180°.
    pattern
        s672 (Recommendation ITU-R S.672); s1528, s1528_leo or s1528_meo (S.1528); parabolic
        (M.1143); or warc77 or orb88 (Appendices 30 and 30B of the Radio Regulations).
    beamwidth_deg
        Between the 3 dB points.
    gain_dbi
        The peak gain. By default it follows from the beamwidth.
    side_lobe_db
        The level of the near side lobes, relative to the peak, for s672, s1528 and parabolic.

    Examples
    --------
    >>> satellite_gain_dbi([0, 1, 4], pattern="s672", beamwidth_deg=2, gain_dbi=38)
    array([38., 35., 18.])
    """
    settings = {
        "pattern": words("pattern", pattern, BEAM_PATTERNS),
        "width_deg": numbers("beamwidth_deg", beamwidth_deg, above=0, maximum=180),
        "level_db": numbers("side_lobe_db", side_lobe_db, -30, -10),
    }
    if gain_dbi is not None:
        settings["peak_dbi"] = numbers("gain_dbi", gain_dbi, -20, 80)

    def gain(
        angle_deg: Floats, pattern: str, width_deg: float, level_db: float,
        peak_dbi: float | None = None,
    ) -> Floats:  # fmt: skip
        peak_dbi = beam_peak_dbi(width_deg) if peak_dbi is None else peak_dbi
        return beam_formula(pattern, level_db, z=1)(angle_deg, peak_dbi, width_deg / 2)

    return evaluate(gain, {"angle_deg": abs(_angle_deg(off_axis_deg))}, settings)


def _angle_deg(off_axis_deg: ArrayLike) -> Floats:
    return numbers("off_axis_deg", off_axis_deg, -180, 180)


def _frequency_ghz(freq_ghz: ArrayLike) -> Floats:
    return numbers("freq_ghz", freq_ghz, 0.1, 105)
