import numpy as np
import pandas as pd
import pytest

from zonecast.radio.m2101 import Array
from zonecast.radio.mobile import BASE_PRESETS


def test_gains_are_those_of_sharc_and_pycraf(reference):
    cases = pd.read_csv(reference / "aas" / "gains.csv")
    assert len(cases) == 413
    for name, own in cases.groupby("preset"):
        angles = own[["az_deg", "el_deg", "beam_az_deg", "beam_el_deg"]].to_numpy().T
        gains_dbi = BASE_PRESETS[name].cell.array.gain_dbi(*angles)
        assert gains_dbi == pytest.approx(own["gain_dbi"].to_numpy(), abs=0.001)


@pytest.mark.parametrize(
    ("name", "ahead_dbi", "aside_dbi", "eirp_dbm"),
    [
        ("macro3", 21.91, 12.41, 72.28),
        ("macro7", 13.61, 10.45, 78.3),
        ("micro7", 22.96, 17.99, 61.5),
        ("hot26", 22.17, 18.18, 48.1),
    ],
)
def test_presets_have_sharcs_gains_and_their_stated_eirp(name, ahead_dbi, aside_dbi, eirp_dbm):
    preset = BASE_PRESETS[name]
    array = preset.cell.array
    assert array.gain_dbi(0, 0, 0, -3) == pytest.approx(ahead_dbi, abs=0.01)
    assert array.gain_dbi(20, 0, 25, -5) == pytest.approx(aside_dbi, abs=0.01)
    assert preset.power_dbw + 30 + array.peak_dbi == pytest.approx(eirp_dbm, abs=0.05)


def test_the_closed_form_is_the_double_sum_even_in_a_grating_lobe():
    array = Array(rows=3, columns=5, element_gain_dbi=0, spacing=(0.5, 2.0))
    across, up = np.random.default_rng(1).uniform(-1, 1, (2, 50))
    across[:2], up[:2] = 0, (0, 0.5)
    phases = [0.5 * column * across + 2.0 * row * up for column in range(5) for row in range(3)]
    summed = np.abs(np.exp(2j * np.pi * np.array(phases)).sum(axis=0)) ** 2 / 15
    assert array.factor(across, up) == pytest.approx(summed, abs=1e-9)
