"""Which way a link works. The station suffers by about 7 dB from B to A, and not from A to B."""

import pytest

import zonecast
from support import refused, warned

STATION = {
    "lat": 45, "lon": 60, "zone": "A2", "diameter_m": 9, "sat_lon": 60, "freq_ghz": 4,
    "bandwidth_mhz": 28, "criterion": "i_over_n", "noise_temp_k": 100,
}  # fmt: skip
ENDS = {"Lat A": 45.36, "Lon A": 60, "Lat B": 45.54, "Lon B": 60, "bandwidth_mhz": 28}
UNPOWERED = ENDS | {"freq_ghz": 4, "Gain (dBi)": 40}
LINK = UNPOWERED | {"power_dbw": 10}
ELSEWHERE = {"Lat A": 47, "Lat B": 47.2}
FROM_B = {"From lat": 45.54, "From lon": 60, "To lat": 45.36, "To lon": 60} | {
    name: value for name, value in LINK.items() if name[:3] not in ("Lat", "Lon")
}
POWERS = UNPOWERED | {"Power A (dBW)": 10, "Power B (dBW)": 10}
UNTUNED = ENDS | {"power_dbw": 10, "Gain (dBi)": 40}


def screened(*links):
    return zonecast.screen(**STATION, links=list(links))


def margin_db(*links):
    return screened(*links).tables["screening"]["margin_db"].item()


@pytest.mark.parametrize(
    "links",
    [
        [LINK | ELSEWHERE | {"Duplex": "no"}, LINK | {"Duplex": "yes (1+1)"}],
        [LINK | ELSEWHERE | {"Link type": "Simplex"}, LINK | {"Link type": "Duplex XPIC"}],
        [POWERS | {"Mode": "256QAM"}],
        [POWERS | {"Direction": None}, POWERS | ELSEWHERE | {"Direction": "A-B"}],
        [FROM_B | {"Link type": "Return"}],
        [FROM_B | {"Direction": "Return"}],
        [UNPOWERED | {"Direction": "B-A", "EIRP A (dBW)": 30, "Power B (dBW)": 10}],
        [
            UNTUNED | {"Tx Frequency (MHz)": None, "Rx Frequency (MHz)": 4000},
            UNTUNED | ELSEWHERE | {"Tx Frequency (MHz)": 4213, "Rx Frequency (MHz)": 4500},
        ],
        [UNTUNED | {"Site A Tx Frequency (MHz)": 4213, "Site A Rx Frequency (MHz)": 4000}],
    ],
)
def test_the_way_from_b_to_a_is_not_lost(links):
    assert margin_db(*links) == pytest.approx(-7.05, abs=0.15)


def test_a_cell_that_says_neither_simplex_nor_duplex_is_rejected():
    with pytest.warns(UserWarning, match="Incomplete"):
        result = screened(LINK | {"Duplex": "no"}, LINK | {"Duplex": "1+1"})
    assert len(result.tables["rejected"]) == 1


def test_dishes_give_the_way_back_the_power_that_their_gains_would():
    link = ENDS | {"freq_ghz": 4, "Direction": "both", "EIRP (dBW)": 40}
    dishes = link | {"Diameter A (m)": 1.2, "Diameter B (m)": 3.7}
    gains = link | {"Gain A (dBi)": 31.79, "Gain B (dBi)": 41.57}
    assert margin_db(dishes) == pytest.approx(margin_db(gains), abs=0.1)


def test_a_plain_height_that_one_cell_spoils_is_named():
    result = screened(LINK | {"Height (m)": 120}, LINK | ELSEWHERE | {"Height (m)": 320})
    assert warned(result, "end_unread", "Height (m)")


@pytest.mark.parametrize("other", [{"Measured from": "AMSL"}, {"Level": "AMSL"}])
def test_a_column_that_may_put_a_height_above_the_sea_is_asked_about(other):
    with refused("ambiguous_column"):
        screened(LINK | {"Height A (m)": 120} | other)
