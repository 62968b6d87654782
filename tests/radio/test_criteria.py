import math

import pytest

from support import refused
from zonecast.radio.criteria import NAMED, named_criterion
from zonecast.radio.epfd import LIMITS, article22_limits, limit_dbw_m2_40khz
from zonecast.scene.station.keys import CRITERIA


def test_the_key_offers_every_named_criterion():
    assert set(CRITERIA) == set(NAMED)


@pytest.mark.parametrize(
    ("freq_ghz", "levels"),
    [
        (1.67, [(-158.0, 1e6, 20), (-152.8, 1e6, 0.025)]),
        (2.11, [(-139.9, 1e6, 20), (-136.6, 1e6, 0.025)]),
        (26, [(-144.6, 1e7, 20), (-133.0, 1e7, 0.25)]),
    ],
)
def test_sa1160_table_1(freq_ghz, levels):
    assert list(named_criterion("sa1160", freq_ghz).levels) == levels


def test_sa609_is_sa1626s_minus_180_in_4_khz():
    (level,) = named_criterion("sa609", 15).levels
    assert level.density_dbw_hz + 10 * math.log10(4000) == pytest.approx(-180, abs=0.05)
    assert level.time_pct == 0.1


def test_sa1160_note_2_puts_the_mean_level_at_the_geometric_mean_time():
    criterion = named_criterion("sa1160", 26)
    assert criterion.at(math.sqrt(20 * 0.25)).level_dbw == pytest.approx((-144.6 - 133) / 2)
    assert math.isnan(criterion.at(21).level_dbw)
    assert math.isnan(criterion.at(0.2).level_dbw)


def test_a_band_outside_the_table_names_those_inside():
    with refused(
        "not_covered", "8.2", "1.67", "1.71", "2.025", "2.11", "25.5", "27", key="criterion"
    ):
        named_criterion("sa1160", 8.2)


def test_table_22_1a_is_interpolated_in_the_logarithm_of_time():
    curve = article22_limits("down", 11).curves[0.6]
    assert limit_dbw_m2_40khz(curve, 5) == pytest.approx(-174 + 3.2 * math.log10(2))
    assert limit_dbw_m2_40khz(curve, 100) == -175.4
    assert limit_dbw_m2_40khz(curve, 1e-6) == -160


def test_a_vertical_step_of_table_22_1b_takes_its_lower_level():
    curve = article22_limits("down", 18).curves[5]
    assert limit_dbw_m2_40khz(curve, 0.2) == -185.4
    assert limit_dbw_m2_40khz(curve, 0.199) == -180


def test_every_epfd_curve_rises_with_time():
    for limits in (*LIMITS["down"], *LIMITS["up"]):
        for curve in limits.curves.values():
            assert all(list(values) == sorted(values) for values in zip(*curve, strict=True))
