"""The single-entry pfd that a fixed receiver tolerates (SA.1626 Table 4)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.radio.constants import REFERENCE_TEMP_K
from zonecast.radio.decibels import isotropic_area_db, noise_dbw
from zonecast.radio.presets import PRESETS
from zonecast.schema.worksheet import Working
from zonecast.studies.budget.keys import Budget, FixedReceiverKeys

# As printed. B's does not follow from its printed noise and bandwidth, so none is derived.
_TABLE_4_DBW_MHZ = {"sa1626_a": -150.0, "sa1626_b": -149.8, "sa1626_c": -149.0, "sa1626_d": -149.0}


class Receiver(NamedTuple):
    name: str
    gain_dbi: float
    feeder_loss_db: float
    level_dbw_mhz: float
    basis: str
    noise_dbw: float = np.nan


def fixed_receivers(study: Budget) -> list[Receiver]:
    own = [_own(study)] if study.given(FixedReceiverKeys.declared()) else []
    names: list[str] = list(study.presets or ())
    if names and not study.in_band:
        warn(f"SA.1626's fixed receivers are for 14.8–15.35 GHz, not {study.freq_ghz:g} GHz.")
    elif study.in_band and not (names or own):
        names = list(_TABLE_4_DBW_MHZ)
    return [*own, *map(_preset, names)]


def _preset(name: str) -> Receiver:
    preset = PRESETS[name]
    assert preset.bandwidth_mhz and preset.noise_figure_db and preset.feeder_loss_db is not None
    return Receiver(
        f"System {name[-1].upper()}",
        preset.gain_dbi,
        preset.feeder_loss_db,
        _TABLE_4_DBW_MHZ[name],
        "SA.1626 Table 4",
        float(noise_dbw(REFERENCE_TEMP_K, preset.bandwidth_mhz * 1e6)) + preset.noise_figure_db,
    )


def _own(study: Budget) -> Receiver:
    if study.fs_gain_dbi is None:
        raise InputError("missing. Your own fixed receiver needs its gain.", "fs_gain_dbi")
    if study.fs_criterion_dbw_mhz is not None:
        study.warn_unused(["i_over_n_db"], "fs_criterion_dbw_mhz is given")
        level, basis = study.fs_criterion_dbw_mhz, "input"
    elif study.fs_noise_figure_db is not None:
        level = (
            float(noise_dbw(REFERENCE_TEMP_K, 1e6)) + study.fs_noise_figure_db + study.i_over_n_db
        )
        basis = f"k · 290 K · F, with an I/N of {study.i_over_n_db:g} dB".replace("-", "−")
    else:
        raise InputError("missing. Give it, or fs_noise_figure_db.", "fs_criterion_dbw_mhz")
    return Receiver("Own receiver", study.fs_gain_dbi, study.feeder_loss_db, level, basis)


def tolerance(study: Budget, receivers: list[Receiver], working: Working) -> pd.DataFrame:
    rows = []
    for receiver in receivers:
        working.part = receiver.name
        level = working.add(
            "Interference density", receiver.level_dbw_mhz, "dbw_mhz", receiver.basis
        )
        area = receiver.gain_dbi + float(isotropic_area_db(study.freq_ghz))
        area = working.add(
            "Effective aperture", area, "db_m2", f"{receiver.gain_dbi:g} dBi + 10 lg(λ²/4π)"
        )
        feeder, polarization = receiver.feeder_loss_db, study.polarization_advantage_db
        basis = f"density − aperture + {feeder:g} dB feeder + {polarization:g} dB polarization"
        pfd = working.add(
            "Single-entry pfd", level - area + feeder + polarization, "dbw_m2_mhz", basis
        )
        rows.append((receiver.name, float(receiver.gain_dbi), receiver.noise_dbw, level, pfd))
    columns = ["receiver", "gain_dbi", "noise_dbw", "level_dbw_mhz", "pfd_dbw_m2_mhz"]
    return pd.DataFrame(rows, columns=columns)
