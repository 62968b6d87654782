"""The single-entry pfd that a fixed receiver tolerates (SA.1626 Table 4)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.radio.constants import REFERENCE_TEMP_K
from zonecast.radio.decibels import isotropic_area_db, noise_dbw
from zonecast.radio.density import MHZ, Density
from zonecast.radio.presets import PRESETS
from zonecast.schema.worksheet import Working
from zonecast.studies.budget.downlink import Downlink
from zonecast.studies.budget.keys import Budget, FixedReceiverKeys

# As printed. B's does not follow from its printed noise and bandwidth, so none is derived.
_TABLE_4_DBW_MHZ = {"sa1626_a": -150.0, "sa1626_b": -149.8, "sa1626_c": -149.0, "sa1626_d": -149.0}
_TABLE_4_POLARIZATION_DB = 3.0


class Receiver(NamedTuple):
    name: str
    gain_dbi: float
    feeder_loss_db: float
    level: tuple[float, float]  # in dBW, and its reference bandwidth in Hz
    basis: str
    noise_dbw: float = np.nan
    mobile: bool = False


def fixed_receivers(study: Budget) -> list[Receiver]:
    """The user's own fixed receiver, and those of Table 4."""
    own = [_own(study)] if study.given(FixedReceiverKeys.declared()) else []
    names: list[str] = list(study.presets or ())
    if names and not study.in_band:
        warn(
            "risk",
            "receivers_other_band",
            f"SA.1626's fixed receivers are for 14.8–15.35 GHz, not {study.freq_ghz:g} GHz.",
        )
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
        (_TABLE_4_DBW_MHZ[name], MHZ),
        "SA.1626 Table 4",
        float(noise_dbw(REFERENCE_TEMP_K, preset.bandwidth_mhz * 1e6)) + preset.noise_figure_db,
    )


def _own(study: Budget) -> Receiver:
    if study.fs_gain_dbi is None:
        raise InputError(
            "missing. Your own receiver needs its gain.", "fs_gain_dbi", code="missing"
        )
    if study.fs_criterion_dbw_mhz is not None:
        level, basis = study.stated("fs_criterion_dbw_mhz"), "input"
    elif study.fs_noise_figure_db is not None:
        noise = float(noise_dbw(REFERENCE_TEMP_K, MHZ)) + study.fs_noise_figure_db
        level = noise + study.i_over_n_db, MHZ
        basis = f"k · 290 K · F, with an I/N of {study.i_over_n_db:g} dB".replace("-", "−")
    else:
        raise InputError(
            "missing. Give this key or fs_noise_figure_db.", "fs_criterion_dbw_mhz", code="missing"
        )
    name = "Mobile receiver" if study.mobile else "Own receiver"
    return Receiver(
        name, study.fs_gain_dbi, study.feeder_loss_db, level, basis, mobile=study.mobile
    )


def tolerance(
    study: Budget, receivers: list[Receiver], downlink: Downlink | None, working: Working
) -> pd.DataFrame:
    """The table of the pfd that each fixed receiver tolerates."""
    rows, carrier_hz = [], downlink.symbol_rate_hz if downlink else np.inf
    for receiver in receivers:
        working.part = receiver.name
        in_mhz = Density(*receiver.level, carrier_hz).within(MHZ)
        level = working.add("Interference density", in_mhz, "dbw_mhz", receiver.basis)
        area = receiver.gain_dbi + float(isotropic_area_db(study.freq_ghz))
        area = working.add(
            "Effective aperture", area, "db_m2", f"{receiver.gain_dbi:g} dBi + 10 lg(λ²/4π)"
        )
        feeder, polarization = receiver.feeder_loss_db, _polarization_db(study, receiver)
        basis = f"density − aperture + {feeder:g} dB feeder + {polarization:g} dB polarization"
        pfd = working.add(
            "Single-entry pfd", level - area + feeder + polarization, "dbw_m2_mhz", basis
        )
        arriving = np.nan
        if downlink:
            arrival_deg = 90.0 if receiver.mobile else 0.0
            arriving = float(downlink.pfd(downlink.lowest_km, arrival_deg).within(MHZ))
        gain_dbi = float(receiver.gain_dbi)
        rows.append((receiver.name, gain_dbi, receiver.noise_dbw, level, pfd, pfd - arriving))
    columns = ["receiver", "gain_dbi", "noise_dbw", "level_dbw_mhz", "pfd_dbw_m2_mhz"]
    return pd.DataFrame(rows, columns=[*columns, "main_beam_margin_db"])


def _polarization_db(study: Budget, receiver: Receiver) -> float:
    if study.polarization_advantage_db is not None:
        return study.polarization_advantage_db
    if receiver.mobile:
        return 0.0
    warn(
        "risk",
        "polarization_loss",
        f"Fixed receivers are given {_TABLE_4_POLARIZATION_DB:g} dB of polarization "
        "discrimination, as in SA.1626 Table 4. That assumes circular polarization. For linear "
        "polarization, set polarization_advantage_db to 0.",
    )
    return _TABLE_4_POLARIZATION_DB
