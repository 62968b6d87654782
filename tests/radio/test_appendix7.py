import pytest

from zonecast.radio import appendix7

COLUMNS = [column for number in (7, 8, 9) for column in appendix7.table(number)]


def test_permissible_interference_regression_value():
    assert appendix7.permissible_dbw(100, 1e6, 1, 2, 0) == pytest.approx(-149.93, abs=0.005)


def test_tabulated_levels_follow_from_equation_127_unless_flagged():
    names = "other_noise_temp_k ref_bandwidth_hz link_noise_db link_margin_db equivalence_db"
    checked = 0
    for column in COLUMNS:
        figures = [getattr(column, name) for name in names.split()]
        if None not in (*figures, column.permissible_dbw):
            checked += 1
            off_db = abs(appendix7.permissible_dbw(*figures) - column.permissible_dbw)
            assert (off_db > 1) == ("eq. 127" in column.caveat), column.column
    assert checked == 45


def test_time_percentages_are_shared_among_the_entries_unless_flagged():
    for column in (column for column in COLUMNS if column.entries):
        shared = column.time_pct == pytest.approx(column.total_time_pct / column.entries, rel=0.03)
        assert shared != ("p0/n" in column.caveat), column.column


def test_digital_stations_at_4_5_ghz_have_their_own_gain():
    column = appendix7.fitting(8, "fss", 4.6)[0]
    assert column.with_terrestrial("digital").other_gain_dbi == 42
    assert column.with_terrestrial(None).other_gain_dbi == 52
