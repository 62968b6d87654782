from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import zonecast
from support import refused, warned
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.readers.antennas.nsma import parse_nsma
from zonecast.readers.antennas.patterns import read_measured, read_pattern_table
from zonecast.scene.station.antenna import build_antenna
from zonecast.schema.source import Source

DATA = Path(__file__).parent / "data"
NSMA = (DATA / "dish.adf").read_text()
ANGLES = np.array([0, 15, 30, 180])
GAINS_DBI = [38, 18, -2, -27]
BEHIND = {"lat": 46.9, "lon": 0, "zone": "A2", "diameter_m": 9, "min_elevation_deg": 10}
BEHIND |= {"freq_ghz": 7.5, "bandwidth_mhz": 28, "links": DATA / "one-link.csv"}


@pytest.fixture
def saved(tmp_path):
    def save(text, name="pattern.txt"):
        (tmp_path / name).write_bytes(text.encode())
        return Source.of(tmp_path / name)

    with collecting():
        yield save


def test_a_relative_pattern_takes_the_peak_of_the_dish():
    station = {"lat": 40.45, "lon": -4.37, "zone": "A2", "freq_ghz": 8.2, "sat_lon": 0}
    station |= {"service": "eess", "direction": "receive", "diameter_m": 10}
    result = zonecast.contour(**station, pattern=DATA / "relative-gain.csv")
    peak_dbi = 10 * np.log10(0.59 * (np.pi * 10 * 8.2 / 0.2998) ** 2)  # 20 lg(D/λ) + 7.7
    assert result.tables["azimuths"]["horizon_gain_dbi"].min() == pytest.approx(
        peak_dbi - 65, abs=0.5
    )


def test_an_nsma_dish_gives_its_front_to_back_ratio_behind_it():
    links = zonecast.screen(**BEHIND, criterion="i_over_n", fs_pattern=DATA / "dish.adf").layers
    assert links["links"]["other_horizon_gain_dbi"][0] == pytest.approx(-27, abs=0.1)


def test_losses_that_would_be_read_as_gains_are_refused():
    with refused("implausible", "attenuations.txt"):
        zonecast.screen(**BEHIND, criterion="i_over_n", fs_pattern=DATA / "attenuations.txt")


@pytest.mark.parametrize(
    "text",
    [
        NSMA,
        NSMA.replace(",\n", "\n").replace("\n", "\r\n").lower(),
        NSMA.replace("NUPOIN:,5", "! a remark\nNUPOIN:,7 ! miscounted").replace("AZ", "H"),
        NSMA.replace("DBI/DBR", "DBD/DBR").replace("38.0", "35.85"),
        NSMA.replace("DBR", "DBI").replace("-65", "-27").replace("-40", "-2").replace(",0,", ",38"),
        NSMA.replace("-180,-65,\n-30,-40,\n", "").replace("-65,\nPAT", "-65\n330,-40\nPAT"),
        NSMA.replace("MDGAIN:,38.0", "MDGAIN:,38.0 dBi,,").replace("ENDFIL:,EOF", ""),
    ],
    ids=range(7),
)  # fmt: skip
def test_nsma_as_programs_write_it_gives_the_same_gains(saved, text):
    assert read_measured(saved(text)).gain_dbi(ANGLES) == pytest.approx(GAINS_DBI)


def test_nsma_takes_the_highest_of_its_co_polar_cuts_and_no_cross_polar_one(saved):
    upright = "PATCUT:,EL\nPOLARI:,V/V\n-15,-10\n0,0\n15,-30\nENDFIL"
    text = NSMA.replace("ENDFIL", upright).replace("0,-30,\n180,-65", "0,-30,\n180,-30")
    assert read_measured(saved(text)).gain_dbi(ANGLES) == pytest.approx([38, 28, -2, -27])


def test_an_earth_station_takes_nsma_and_msi_and_is_told_of_another_band(saved):
    with collecting() as noticed:
        assert build_antenna(saved(NSMA), 11, 38).gain_dbi(ANGLES) == pytest.approx(GAINS_DBI)
    assert warned(noticed, "pattern_other_band", "7.125", "8.5")
    msi = "GAIN 38 dBi\nHORIZONTAL 3\n0 0\n30 40\n180 65\nVERTICAL 4\n0 0\n30 40\n180 65\n330 30"
    assert build_antenna(saved(msi), 8).gain_dbi(ANGLES[2:]) == pytest.approx([8, -27])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (NSMA[: NSMA.index("30,-40,\n180")], "cut short"),
        (NSMA.replace("H/H", "V/H"), "no co-polar cut"),
        (NSMA.replace("DBR", "LIN"), "GUNITS is DBI/LIN"),
        (NSMA.replace("DBR", "DBI"), "its gain is 38 dBi, but a cut peaks at 0"),
        (NSMA.replace(",-65", ",65"), r"reach \+65 dB"),
        (NSMA.replace("\n30,-40", "\n30,low"), "line 22: it needs an angle and a level"),
        (NSMA + NSMA, "a second antenna"),
        (NSMA.replace("38.0", "15"), r"peaks at 15.0 dBi, but the antenna's gain is 38.0"),
        ("angle,gain\n0,-27\n90,-20\n180,38\n270,-20", "points backward"),
        ("angle,gain\n0,-20\n90,38\n180,-20", "does not point along its axis"),
        ("angle,attenuation\n0,65\n90,60\n180,0", "points backward"),
        ("angle,gain\n0,38\n0.5,-2\n3.1416,-27", "radians"),
        ("angle,gain\n0,1\n2,0.25\n180,0.001", "ratios"),
        ("angle,gain\n0,100\n2,25\n180,0", "peaks at 100.0 dBi"),
        ("GAIN 38 dBi\nHORIZONTAL 2\n0 60\n180 0\nVERTICAL 2\n0 0\n180 60", "points backward"),
        ("Dear customer,\nplease find the pattern attached.", "an NSMA or MSI file, or a table"),
    ],
    ids=range(16),
)
@pytest.mark.parametrize("read", [read_measured, read_pattern_table])
def test_a_pattern_that_makes_no_sense_stops_the_run(saved, read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(text), 38)


def test_a_peak_is_tested_against_the_size_of_the_dish_but_not_against_an_assumed_gain(saved):
    with refused("implausible", "38.0", "56"):
        build_antenna(saved(NSMA), 8.2, diameter_m=10)
    assert read_measured(saved(NSMA), 10, assumed=True).peak_dbi == 38


@given(st.integers(0, len(NSMA)), st.integers(0, 9), st.text("019.-e,: \nx", max_size=5))
def test_a_damaged_nsma_file_never_crashes(start, length, new):
    with collecting(), suppress(InputError):
        for _, gains in parse_nsma(NSMA[:start] + new + NSMA[start + length :], "x").cuts:
            assert -30 <= gains.max() <= 100


@pytest.mark.parametrize(
    "text",
    [
        "Winkel (Grad);Dämpfung (dB)\n0;0\n15;20\n30;40\n180;65",
        "角度,相对增益(dB)\n0,0\n15,-20\n30,-40\n180,-65",
        "Off-axis angle (deg),Gain relative to peak (dB)\n0,0\n15,-20\n30,-40\n180,-65",
        "Angle,Cross-pol (dB),Co-pol (dB)\n0,-30,0\n15,-50,-20\n30,-60,-40\n180,-70,-65",
    ],
)
def test_other_headings_give_the_same_pattern(saved, text):
    assert read_pattern_table(saved(text), 38).gain_dbi(ANGLES) == pytest.approx(GAINS_DBI)
