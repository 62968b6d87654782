import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import refused
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.readers.antennas.beams import read_beams
from zonecast.readers.satellites.traffic import read_daily_curve, read_traffic
from zonecast.schema.source import Source

BEAM = {"off_nadir_deg": 20, "azimuth_deg": 60, "beamwidth_deg": 30, "eirp_dbw_mhz": 10}


def beams(rows, narrow=False):
    return read_beams(Source.of(rows), ("s672",), narrow).values


def test_analogue_links_take_the_worst_4_khz():
    rows = [BEAM | {"eirp_dbw_4khz": -10}, BEAM]
    assert beams(rows)["eirp_dbw_mhz"].tolist() == [10, 10]
    assert beams(rows, narrow=True)["eirp_dbw_mhz"].tolist() == pytest.approx(
        [13.979, 10], abs=1e-3
    )


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"eirp_dbw_mhz": None}, "eirp_dbw_mhz"),
        ({"mean_eirp_dbw_mhz": 11}, "mean_eirp_dbw_mhz"),
        ({"azimuth_deg": None}, "azimuth_deg"),
        ({"aim_lat": 3, "aim_lon": 4}, "off_nadir_deg"),
        ({"minor_beamwidth_deg": 31}, "minor_beamwidth_deg"),
    ],
)
def test_one_bad_beam_stops_the_study(change, key):
    with pytest.raises(InputError) as caught:
        beams([BEAM, BEAM | change])
    assert caught.value.key == key and "row" in caught.value.where


def test_a_countrys_carriers_are_shared_among_its_cells():
    cells = read_traffic(Source.of([{"country": "POL", "carriers": 100}]))
    assert len(cells) > 3 and cells["carriers"].sum() == pytest.approx(100)
    centre = [np.average(cells[axis], weights=cells["carriers"]) for axis in ("lat", "lon")]
    assert centre == pytest.approx([52.1, 19.4], abs=0.3)


def test_a_daily_curve_of_fractions_is_refused():
    with refused("implausible", "100", key="load_pct"):
        read_daily_curve(Source.of([{"time_hours": 9, "load_pct": 1}]))


CELL = st.one_of(st.none(), st.integers(-5, 100), st.sampled_from(["x", "", "1e999"]))


@given(
    st.lists(
        st.fixed_dictionaries(dict.fromkeys([*BEAM, "lat", "lon", "carriers"], CELL)), max_size=3
    )
)
def test_any_cells_give_an_input_error_or_whole_rows(rows):
    with collecting():
        with contextlib.suppress(InputError):
            assert beams(rows)[["beamwidth_deg", "eirp_dbw_mhz"]].notna().all(axis=None)
        with contextlib.suppress(InputError):
            assert np.isfinite(read_traffic(Source.of(rows))).all(axis=None)
