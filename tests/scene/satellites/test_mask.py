import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import zonecast
from support import refused, warned
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.radio.masks import published_rows, x_db
from zonecast.scene.satellites.constellation import read_constellation
from zonecast.scene.satellites.keys import MASK_SERVICES
from zonecast.scene.satellites.mask import choose_mask
from zonecast.schema.source import Source
from zonecast.studies.sat_to_fs import emission
from zonecast.studies.sat_to_fs.keys import SatToFs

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


@pytest.mark.parametrize(
    ("satellites", "visible", "expected"),
    [
        (999, None, 20.304), (1000, 50, 20.3), (4408, 200, 23.01), (4408, None, 36.44),
        (6000, 1000, 30), (6001, 1000, 31), (30_000, None, 45.77),
    ],
)  # fmt: skip
def test_x_of_large_systems_follows_no_21_16_6_of_2024(satellites, visible, expected):
    mask, _ = chosen("article21", "ngso", 18.0, "fss", satellites, visible=visible)
    assert mask.pfd_dbw_m2_mhz(ANGLES[[0, 3]]) == pytest.approx([-115 - expected, -105], abs=0.01)


def test_footprint_takes_the_visible_satellites_or_says_that_it_counts_all():
    system = {"sat_lon": 0, "altitude_km": 550, "eirp_dbw_mhz": 0, "freq_ghz": 18}
    system |= {"satellites": 30_000, "service": "fss", "resolution_deg": 2}
    every, some = (
        zonecast.footprint(**system),
        zonecast.footprint(**system, visible_satellites=3000),
    )
    margins = [result.tables["compliance"]["margin_db"][0] for result in (every, some)]
    assert margins[1] - margins[0] == pytest.approx(10, abs=0.01)
    assert warned(every, "all_visible", "30,000") and not warned(some, "all_visible")
    with refused("conflict", key="visible_satellites"):
        zonecast.footprint(**system, visible_satellites=30_001)


@pytest.mark.parametrize(
    ("family", "orbit", "freq_ghz", "service", "angle", "level", "khz"),
    [
        ("article21", "gso", 1.52, "mss", 2, -181, 4),
        ("article21", "gso", 1.52, "mss", 10, -173, 4),
        ("article21", "gso", 1.52, "mss", 40, -156.27, 4),
        ("article21", "gso", 5.7, "metsat", 15, -147, 4),
        ("article21", "ngso", 10, "eess", 5, -113, 1000),
        ("article21", "ngso", 10, "eess", 15, -84, 1000),
        ("article21", "ngso", 10, "eess", 60, -66.6, 1000),
        ("article21", "gso", 13.5, "fss", 82, -150, 4),
        ("article21", "gso", 18, "iss", 15, -110, 1000),
        ("article21", "gso", 21.7, "bss", 15, -110, 1000),
        ("article21", "ngso", 28, "iss", 15, -115, 1000),
        ("article21", "gso", 32.5, "iss", 15, -125, 1000),
        ("article21", "gso", 41, "fss", 20, -107.5, 1000),
        ("article21", "gso", 42.2, "bss", 20, -107, 1000),
        ("article21", "gso", 50, "fss", 0, -115, 1000),
        ("appendix5", "ngso", 2.49, "rdss", 50, -153, 4),
    ],
)
def test_rows_of_the_2024_regulations(family, orbit, freq_ghz, service, angle, level, khz):
    mask, _ = chosen(family, orbit, freq_ghz, service)
    assert mask.density(angle).within(khz * 1000) == pytest.approx(level, abs=0.05)


def test_the_row_of_15_43_ghz_is_deleted():
    with refused("not_covered", key="mask"):
        chosen("article21", "ngso", 15.5, "fss")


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
        assert (np.diff(row.base.arrival_deg) >= 0).all()
        assert row.base.pfd_dbw_m2[0] == pytest.approx(min(row.base.pfd_dbw_m2), abs=0.05)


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


def test_a_large_system_that_emits_at_the_mask_is_not_weakened_by_satellites_out_of_view():
    """At 550 km a satellite sees 3.97 % of the Earth, so 30,000 give Nv of at least 1,190."""
    shell = {"altitude_km": 550, "inclination_deg": 53, "planes": 200, "sats_per_plane": 150}
    with collecting():
        study = SatToFs.build(shell | {"freq_ghz": 18, "mask": "article21", "service": "fss"})
        mask = emission._mask(study, read_constellation(study, 53))
    assert mask.pfd_dbw_m2_mhz(0) == pytest.approx(-115 - 10 * np.log10(1190) - 1, abs=0.01)
