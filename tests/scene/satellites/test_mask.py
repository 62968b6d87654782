import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import refused
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.radio.masks import published_rows, x_db
from zonecast.scene.satellites.keys import MASK_SERVICES
from zonecast.scene.satellites.mask import choose_mask
from zonecast.schema.source import Source

ANGLES = np.array([0, 5, 15, 25, 90.0])
PER_4KHZ = 10 * np.log10(250)


def chosen(*arguments, **keys):
    with collecting() as notices:
        return choose_mask(*arguments, **keys), " ".join(notices.warnings)


@pytest.mark.parametrize(("orbit", "low"), [("gso", -126), ("ngso", -124), ("heo", -124)])
def test_sa1626_recommends_3_and_4(orbit, low):
    mask, warnings = chosen("sa1626", orbit)
    assert mask.pfd_dbw_m2_mhz(ANGLES) == pytest.approx(low + np.array([0, 0, 5, 10, 10]))
    assert not warnings


@pytest.mark.parametrize(
    ("orbit", "freq_ghz", "low", "high", "khz"),
    [
        ("gso", 4.0, -152 + PER_4KHZ, -142 + PER_4KHZ, 4),
        ("gso", 11.2, -150 + PER_4KHZ, -140 + PER_4KHZ, 4),
        ("ngso", 11.2, -126, -116, 1000),
        ("gso", 7.0, -134, -124, 1000),  # the stricter of the band's two limits
        ("gso", 18.5, -115, -105, 1000),
    ],
)
def test_article_21_rows_match_47_cfr_25_208(orbit, freq_ghz, low, high, khz):
    mask, _ = chosen("article21", orbit, freq_ghz, "fss")
    assert mask.pfd_dbw_m2_mhz(ANGLES[[0, -1]]) == pytest.approx([low, high])
    assert mask.ref_bandwidth_khz == khz


def test_x_is_continuous_and_tightens_only_low_angles():
    assert (x_db(50), x_db(288), x_db(289)) == pytest.approx((0, 10, 10.0145), abs=1e-3)
    mask, _ = chosen("article21", "ngso", 18.0, "fss", 288)
    assert mask.pfd_dbw_m2_mhz(ANGLES) == pytest.approx([-125, -125, -115, -105, -105])


def test_a_recalled_row_says_so_and_a_verified_one_does_not():
    assert "recalled" in chosen("article21", "gso", 12.6, "fss")[1]
    assert "recalled" in chosen("appendix5", "ngso", 2.18)[1]
    assert not chosen("article21", "gso", 11.2, "fss")[1]


def test_a_band_with_no_row_is_refused():
    with refused("not_covered", key="mask"):
        chosen("article21", "gso", 8.2, "fss")
    with refused("missing", key="freq_ghz"):
        chosen("article21", "gso")


def test_a_carrier_narrower_than_the_reference_bandwidth_may_be_denser():
    limit = chosen("sa1626", "gso", bandwidth_mhz=0.1)[0].density(0)
    assert limit.per_hz + 60 == pytest.approx(-116) and limit.within(1e6) == pytest.approx(-126)


def test_every_shipped_row_is_well_formed():
    for row in published_rows():
        assert row.from_ghz < row.to_ghz
        assert set(row.services) <= set(MASK_SERVICES)
        assert (np.diff(row.base.arrival_deg) > 0).all()
        assert (np.diff(row.base.pfd_dbw_m2) >= 0).all()


@pytest.mark.parametrize(
    ("mask", "khz"),
    [
        ("-150, -140", 4),
        (Source.of([-150, -140]), 4),
        (Source.of([[5, -150], [25, -140]]), 4),
        (Source.of(pd.DataFrame({"Angle": [25, 5], "Limit (dBW/m²/4 kHz)": [-140, -150]})), None),
    ],
)
def test_every_way_to_give_a_mask_means_the_same(mask, khz):
    own, _ = chosen(mask, "gso", ref_bandwidth_khz=khz)
    assert own.pfd_dbw_m2_mhz(ANGLES) - PER_4KHZ == pytest.approx([-150, -150, -145, -140, -140])
    assert own.ref_bandwidth_khz == 4


def test_two_rows_at_one_angle_are_a_step():
    mask, _ = chosen(Source.of([[0, -130], [10, -130], [10, -120], [90, -120]]), "gso")
    assert mask.pfd_dbw_m2_mhz(np.array([9.99, 10.01])) == pytest.approx([-130, -120])


@given(st.lists(st.floats(-400, 100) | st.lists(st.floats(-400, 100), max_size=3), max_size=4))
def test_any_list_is_a_finite_mask_or_an_input_error(values):
    try:
        mask, _ = chosen(Source.of(values), "gso")
    except InputError:
        return
    assert np.isfinite(mask.pfd_dbw_m2_mhz(ANGLES)).all()
