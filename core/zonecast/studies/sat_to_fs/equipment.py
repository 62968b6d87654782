"""The reference receiver, fixed or mobile, from the study's keys."""

import numpy as np

from zonecast.base.arrays import floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.radio.constants import REFERENCE_TEMP_K
from zonecast.radio.decibels import wavelength_m
from zonecast.radio.dishes import MeasuredAntenna
from zonecast.radio.fixed import FixedAntennas
from zonecast.radio.presets import PRESETS
from zonecast.readers.antennas.patterns import read_measured
from zonecast.schema.columns import quantity
from zonecast.schema.source import Source
from zonecast.sharing.constellation.receivers import ANALOGUE_MHZ, DIGITAL_MHZ, Equipment
from zonecast.studies.sat_to_fs.keys import SatToFs

# SA.1626 names mobile receivers as victims, but gives no figures for them.
_MOBILE = {"fs_gain_dbi": 0.0, "feeder_loss_db": 0.0, "noise_temp_k": REFERENCE_TEMP_K}


def judged_mhz(study: SatToFs) -> float:
    """The bandwidth in which the receiver is judged: Bw of M.1143 section 3.1."""
    if study.is_analogue:
        return ANALOGUE_MHZ
    return study.fs_bandwidth_mhz or DIGITAL_MHZ


def reference_equipment(study: SatToFs) -> Equipment:
    """The reference receiver, from the keys."""
    if study.fs_bandwidth_mhz not in (None, judged_mhz(study)):
        warn(
            "note",
            "unused_key",
            "fs_bandwidth_mhz is not used, because an analogue receiver is assessed in 4 kHz.",
        )
    return _mobile(study) if study.mobile else _fixed(study)


def _mobile(study: SatToFs) -> Equipment:
    study.warn_unused(
        ["preset", "azimuth_deg"],
        "a mobile receiver has its gain toward every satellite",
    )
    given = study.pick(study.given(_MOBILE))
    if taken := [f"{k} = {quantity(v, k)}" for k, v in _MOBILE.items() if k not in given]:
        warn(
            "risk",
            "mobile_receiver",
            f"SA.1626 gives no figures for mobile receivers, so this one has {listing(taken)}. A "
            "receiver with more gain or less noise is affected more.",
        )
    gain_dbi, feeder_db, temp_k = (floats([value]) for value in (_MOBILE | given).values())
    all_round = MeasuredAntenna(floats([0, 180]), np.repeat(gain_dbi, 2))
    antennas = FixedAntennas.of("measured", gain_dbi, study.freq_ghz, measured=all_round)
    return Equipment(antennas, floats([judged_mhz(study)]), feeder_db, temp_k)


def _fixed(study: SatToFs) -> Equipment:
    """The study's own figures, and the preset's for the rest."""
    name = study.reference_preset
    preset, gain_dbi, measured = PRESETS[name], study.fs_gain_dbi, None
    if isinstance(study.fs_pattern, Source):
        peak = gain_dbi or preset.gain_dbi
        pattern, measured = (
            "measured",
            read_measured(study.fs_pattern, peak, assumed=gain_dbi is None),
        )
        gain_dbi = measured.peak_dbi if gain_dbi is None else gain_dbi
    else:
        pattern = study.fs_pattern or preset.pattern or "f1245"
    if "sector" not in pattern:
        study.warn_unused(["fs_sector_deg"], "the antenna is not a sector")
    if "omni" in pattern:
        study.warn_unused(["elevation_deg"], "the antenna is omnidirectional")
    elif "f1336" not in pattern and measured is None and gain_dbi is not None and gain_dbi < 10:
        warn(
            "risk",
            "dish_pattern",
            f"{pattern} is a pattern for dishes, not for {gain_dbi:g} dBi. Choose another "
            "fs_pattern.",
        )

    figures = {
        "fs_gain_dbi": (gain_dbi, preset.gain_dbi),
        "feeder_loss_db": (study.feeder_loss_db, preset.feeder_loss_db or 0.0),
        "noise_temp_k": (study.noise_temp_k, preset.noise_temp_k),
    }
    if study.noise_temp_k is None and preset.noise_temp_k is None:
        raise InputError(
            f"missing, and the preset {name} does not give it.", "noise_temp_k", code="missing"
        )
    taken = [f"{k} = {quantity(v, k)}" for k, (own, v) in figures.items() if own is None]
    if taken and study.preset is None:
        warn(
            "note", "preset_values", f"The receiver takes {listing(taken)} from the preset {name}."
        )
    elif study.feeder_loss_db is None and preset.feeder_loss_db is None:
        warn(
            "assumption",
            "no_feeder_loss",
            f"The preset {name} gives no feeder_loss_db, so no feeder loss is applied.",
        )
    peak_dbi, feeder_db, temp_k = (
        floats([v if own is None else own]) for own, v in figures.values()
    )

    own_dish = gain_dbi is None and preset.diameter_m and study.in_sa1626_band
    ratio = floats(preset.diameter_m if own_dish else np.nan) / wavelength_m(study.freq_ghz)
    antennas = FixedAntennas.of(
        pattern, peak_dbi, study.freq_ghz, 0.0, study.elevation_deg, ratio, study.fs_sector_deg,
        measured,
    )  # fmt: skip
    return Equipment(antennas, floats([judged_mhz(study)]), feeder_db, temp_k)
