import pytest

from zonecast.propagation.worst_month import annual_pct


@pytest.mark.parametrize(
    ("month_pct", "lat", "sea_share", "year_pct"),
    [
        (1, 40, 0, 0.350110),
        (0.01, 50, 1, 0.00101367),
        (20, 0, 0.5, 12.0791),
        (0.001, -70, 0, 1 / 12e3),
    ],
)
def test_the_share_of_the_year_is_that_of_pycraf(month_pct, lat, sea_share, year_pct):
    assert annual_pct(month_pct, lat, sea_share) == pytest.approx(year_pct, rel=1e-5)
