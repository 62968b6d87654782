"""What administrations agree on, the losses of C/I, and the efficiency of a filing."""

import numpy as np
import pytest

from support import warned
from zonecast.propagation.slant import gaseous_loss_db

UP = {"link_direction": "up", "freq_ghz": 14.25, "power_dbw_hz": -50, "noise_temp_k": 500}


def case(result, effect="received"):
    return result.tables["interference"].set_index("effect").loc[effect]


@pytest.mark.parametrize(
    ("ours", "theirs", "applied"),
    [(True, False, 0), (False, True, 0), (None, None, 0), (True, None, 1), (None, True, 1)],
)
def test_a_refusal_on_either_side_denies_the_isolation(study, ours, theirs, applied):
    other = {"sat_lon": 3, "polarization": "rhcp", "polarization_agreed": theirs}
    result = study(other, polarization="lhcp", polarization_agreed=ours)
    plain = case(study({"sat_lon": 3})).delta_t_pct
    assert case(result).delta_t_pct == pytest.approx(plain / 4**applied)
    assert warned(result, "no_polarization_isolation") != applied


def test_a_blank_group_inherits_the_studys_refusal(study):
    other = {"sat_lon": 3, "polarization": "rhcp", "polarization_agreed": True}
    result = study(other, polarization="lhcp", polarization_agreed=False, groups=[{"group": "A"}])
    assert case(result).delta_t_pct == pytest.approx(case(study({"sat_lon": 3})).delta_t_pct)


def test_feeder_and_pointing_losses_enter_c_over_i_and_not_delta_t(study):
    plain = study({"sat_lon": 3})
    lossy = study({"sat_lon": 3}, tx_feeder_loss_db=2, pointing_loss_db=0.5)
    for effect, change_db in (("received", -2.5), ("caused", 2)):
        before, after = case(plain, effect), case(lossy, effect)
        assert after.c_over_i_db == pytest.approx(before.c_over_i_db + change_db)
        assert after.delta_t_pct == before.delta_t_pct
    lines = lossy.tables["working"].set_index("step")["value"]
    assert lines["Downlink: losses counted in C"] == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("freq_ghz", "elevation_deg", "loss_db"),
    [(4, 90, 0.0382), (12, 90, 0.0599), (30, 90, 0.2319), (50, 90, 1.565), (30, 10, 1.320)],
)
def test_gaseous_loss_agrees_with_itu_rpy(freq_ghz, elevation_deg, loss_db):
    assert gaseous_loss_db(freq_ghz, elevation_deg) == pytest.approx(loss_db, rel=0.02)


def test_gases_weaken_the_uplink_that_crosses_more_air(study):
    both, overhead = UP | {"freq_ghz": 30}, {"sat_lon": 3, "lat": 0}
    clear, humid = (study(overhead, both=both, lat=70, gaseous_loss=on) for on in (False, True))
    more_db = gaseous_loss_db(30, 11.5) - gaseous_loss_db(30, 90)
    assert case(clear).c_over_i_db - case(humid).c_over_i_db == pytest.approx(more_db, abs=0.01)
    assert more_db > 0.8 and case(clear).delta_t_pct == case(humid).delta_t_pct


def mask(at_1_deg):
    """In 40 kHz, falling as 25 lg φ."""
    return [
        {"off_axis_deg": a, "eirp_dbw_40khz": at_1_deg + 10 * np.log10(4e4) - 25 * np.log10(a)}
        for a in (2, 20)
    ]


@pytest.mark.parametrize("above_db", [-3, 4])
def test_an_agreed_off_axis_mask_stands_for_the_side_lobes(study, above_db):
    plain = study({"sat_lon": 3}, both=UP)  # its dish follows 32 − 25 lg φ
    result = study({"sat_lon": 3}, both=UP, off_axis_mask=mask(-50 + 32 + above_db))
    before, after = case(plain, "caused"), case(result, "caused")
    assert after.margin_db == pytest.approx(before.margin_db - above_db)
    assert case(result).margin_db == case(plain).margin_db
    assert result.tables["groups"]["off_axis_margin_db"][0] == pytest.approx(above_db)
    assert warned(result, "mask_exceeded", "off_axis_mask") == (above_db < 0)


def test_a_mask_through_the_remedys_point_is_enough(study):
    other = {"sat_lon": 3, "power_dbw_hz": -68}
    remedies = study(other, both=UP).tables["remedies"].set_index("remedy")
    cut_db = float(remedies.loc["off-axis e.i.r.p.", "enough"].split()[0])
    for less_db, harmful in ((cut_db, False), (cut_db - 0.1, True)):
        result = study(other, both=UP, off_axis_mask=mask(-50 + 32 - less_db))
        assert case(result, "caused").harmful == harmful


def test_splitting_a_group_raises_the_share_of_assignments_recorded(study):
    """Ten carriers of 36 MHz, of which a neighbour harms two, and a clear group of five."""
    groups = [
        {"group": "A", "bandwidth_mhz": 360, "carrier_bandwidth_mhz": 36},
        {"group": "B", "freq_ghz": 11.0, "assignments": 5},
    ]
    result = study({"sat_lon": 1, "power_dbw_hz": -45}, groups=groups)
    table = result.tables["efficiency"]
    assert table["passing_assignments"].tolist() == [5, 13]
    assert table["efficiency_pct"].tolist() == pytest.approx([500 / 15, 1300 / 15])
