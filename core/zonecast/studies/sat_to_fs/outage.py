"""How often a digital link falls below its threshold (M.1143, Annex 2, Table 1)."""

import pandas as pd

from zonecast.propagation.p530 import occurrence_pct
from zonecast.radio.decibels import free_space_loss_db, noise_dbw
from zonecast.radio.density import width_hz
from zonecast.radio.presets import PRESETS
from zonecast.sharing.constellation.performance import Degradation
from zonecast.sharing.constellation.receivers import Equipment
from zonecast.sharing.constellation.statistics import Statistics
from zonecast.studies.sat_to_fs.keys import SatToFs

_HEIGHT_M = 30.0


def outage(clean: Degradation, degraded: Degradation, c_over_n_db: float) -> dict[str, float]:
    """The outage against the C/(N+I) at which the bit error ratio is 10⁻³."""
    return {
        "fade_margin_db": -clean.clear_db - c_over_n_db,
        "fading_outage_pct": clean.exceeded_pct(-c_over_n_db),
        "outage_pct": degraded.exceeded_pct(-c_over_n_db),
    }


def reference_outages(study: SatToFs, equipment: Equipment, found: Statistics) -> pd.DataFrame:
    """The outages of reference receivers.

    Each receiver ends a level hop, whose other end has the same antenna.
    """
    preset, threshold_db = PRESETS[study.reference_preset], study.threshold_c_over_n_db
    assert threshold_db is not None and preset.power_dbw is not None
    carrier_dbw = (
        preset.power_dbw
        + 2 * equipment.antennas.peak_dbi[0]
        - free_space_loss_db(study.freq_ghz, study.hop_km)
        - equipment.feeder_loss_db[0]
    )
    noise = noise_dbw(equipment.noise_temp_k[0], width_hz(preset.bandwidth_mhz))
    p0 = occurrence_pct(
        study.hop_km, study.freq_ghz, _HEIGHT_M, _HEIGHT_M, study.dn1, study.roughness_m
    )
    clean = Degradation.of_fading(float(noise + study.noise_allowance_db - carrier_dbw), float(p0))
    return pd.DataFrame(
        outage(clean, clean.with_interference(curve, peak, study.noise_allowance_db), threshold_db)
        for curve, peak in zip(found.worst_month_pct, found.peak, strict=True)
    )
