import numpy as np
import pandas as pd
import pytest

from zonecast.propagation.p2108 import clutter_loss_db


def test_losses_are_those_of_ntia_and_of_itus_workbook(reference):
    ntia = pd.read_csv(reference / "p2108" / "TerrestrialStatisticalModelTestData.csv")
    ntia = ntia[ntia["rtn"] == 0].drop(columns="rtn").to_numpy(float)
    itu = pd.read_csv(reference / "p2108" / "itu_workbook_terrestrial.csv").to_numpy()
    assert (len(ntia), len(itu)) == (7, 260)
    *given, loss_db = np.vstack([ntia, itu]).T
    assert clutter_loss_db(*given) == pytest.approx(loss_db, abs=0.05)


def test_the_loss_levels_off_at_2_km_and_a_short_path_has_none():
    distance_km = np.array([0.2, 0.25, 2, 50])
    assert clutter_loss_db(8.2, distance_km, 50) == pytest.approx(
        [0, 21.32, 32.77, 32.77], abs=0.01
    )
    assert clutter_loss_db(3.6, 5, np.array([1, 90])) == pytest.approx([21.16, 35.64], abs=0.01)
