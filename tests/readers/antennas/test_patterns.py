from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import zonecast
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.radio.fixed import FixedAntennas
from zonecast.readers.antennas.msi import parse_msi
from zonecast.readers.antennas.patterns import read_measured, read_pattern_table
from zonecast.schema.source import Source

MSI = """NAME Made up
GAIN 15 dBi
HORIZONTAL 4
0 0
90 10
180 30
270 20
VERTICAL 4
0 0
90 12
180 30
270 24
"""


def aimed(measured, azimuth_deg=0.0):
    return FixedAntennas.of("measured", measured.peak_dbi, 2, azimuth_deg, measured=measured)


def test_a_real_msi_file_gives_back_its_own_cuts(reference):
    path = reference / "antenna" / "anonymous.msi"
    measured = read_measured(Source.of(path))
    angle, loss_db = np.loadtxt(path, skiprows=369, max_rows=360).T
    assert measured.peak_dbi == pytest.approx(7.69 + 2.15)
    found = aimed(measured).gain_dbi(0, -angle[:80])
    assert found == pytest.approx(9.84 - loss_db[:80], abs=0.11)
    angle, loss_db = np.loadtxt(path, skiprows=8, max_rows=360).T
    assert aimed(measured).gain_dbi(angle) == pytest.approx(9.84 - loss_db, abs=0.11)


def test_msi_angles_run_clockwise_and_downward():
    antenna = aimed(parse_msi(MSI, "made up"), 40)
    assert antenna.gain_dbi(np.array([40, 130, 220, 310])) == pytest.approx([15, 5, -15, -5])
    assert antenna.gain_dbi(40, np.array([-45, 45])) == pytest.approx([9, 3])
    assert antenna.beamwidth_deg() == pytest.approx(27 + 13.5, abs=0.02)


@pytest.mark.parametrize("gain", ["12.85", "12,85 dBd", "15dBi"])
def test_an_msi_gain_is_dbd_unless_marked(gain):
    with collecting():
        assert parse_msi(MSI.replace("15 dBi", gain), "x").peak_dbi == pytest.approx(15)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (MSI[:-7], "3 lines.* 4"),
        (MSI + MSI, "a second"),
        (MSI.replace("GAIN", "X"), "no GAIN"),
        (MSI.replace("90 10", "90 ten"), "line 5"),
    ],
)  # fmt: skip
def test_a_broken_msi_file_names_its_fault(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_msi(text, "x")


@given(st.integers(0, len(MSI)), st.integers(0, 9), st.text("019.-e \nx", max_size=5))
def test_a_damaged_msi_file_never_crashes(start, length, new):
    with collecting(), suppress(InputError):
        measured = parse_msi(MSI[:start] + new + MSI[start + length :], "x")
        assert (aimed(measured).gain_dbi(np.arange(360.0), 10) <= measured.peak_dbi).all()


def test_a_table_keeps_the_higher_of_its_two_sides():
    rows = {"angle": [-180, -10, 0, 20, 180], "attenuation_db": [60, 40, 0, 30, 50]}
    antenna = read_pattern_table(Source.of(rows), 40)
    assert antenna.gain_dbi(np.array([0, 10, 20, 180])) == pytest.approx([40, 25, 10, -10])


def test_links_take_a_measured_shape_and_keep_their_own_gain(tmp_path):
    (tmp_path / "dish.csv").write_text("off_axis_deg,gain_dbi\n0,40\n2,34\n180,-20\n")
    ends = {"tx_lat": 0, "tx_lon": 0, "rx_lat": 0.1, "rx_lon": 0, "tx_gain_dbi": 44}
    result = zonecast.links(links=[ends], fs_pattern=tmp_path / "dish.csv")
    link = result.layers["links"].iloc[0]
    assert (link.tx_gain_dbi, link.rx_gain_dbi, link.tx_pattern) == (44, 40, "measured")
    assert result.layers["sectors"]["beamwidth_deg"][0] == pytest.approx(2, abs=0.02)
