import contextlib

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import zonecast
from support import EXAMPLES, warned
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.readers.antennas.gxt import (
    Boresight,
    Contour,
    Diagram,
    Gxt,
    Region,
    parse_gxt,
    read_gxt,
)
from zonecast.scene.satellites.gxt_beam import gxt_beam
from zonecast.schema.source import Source
from zonecast.writers.gxt import write_gxt

FILED = [
    "can-bss7_SB5_service_area", "echo-ex_GBLD", "echostar8_RXG_first3", "skyterra1_SPD5_first3",
]  # fmt: skip
SMALL = """[GeoMain]
long_nom=10.00
n_diag=1
[COHeader]
beam_id=A
emi_rcp=E
n_cont=1
[B1]
gain=0.00
p=10;40
[C1]
gain=-3.00
n_point=5
P1=5;35
P2=15;35
P3=15;45
P4=5;45
P5=5;35
"""
SECOND = SMALL[SMALL.index("[COHeader]") :].replace("=A", "=B")
TWO = SMALL.replace("n_diag=1", "n_diag=2") + SECOND
QUICK = {"eirp_dbw_mhz": 30, "resolution_deg": 2}


def beam_of(gxt):
    with collecting():
        return gxt_beam(gxt, gxt.diagrams[0], "file")


def footprint_of(text, folder, **keys):
    (folder / "beam.gxt").write_text(text)
    return zonecast.footprint(gxt=folder / "beam.gxt", **QUICK, **keys)


@pytest.mark.thorough
@pytest.mark.parametrize("name", FILED)
def test_filed_gxt_loads_and_is_written_back_unchanged(reference, tmp_path, name):
    path = reference / "gxt" / f"{name}.gxt"
    result = zonecast.footprint(name="copy", gxt=path, **QUICK)
    zonecast.save(result, tmp_path, "gxt")
    assert read_gxt(Source.of(tmp_path / "copy.gxt")) == read_gxt(Source.of(path))
    assert ("pfd" in result.rasters) == ("RXG" not in name)
    assert ("service_areas" in result.layers) == ("service_area" in name)
    assert warned(result, "outermost_contour") == ("service_area" not in name)


@pytest.mark.parametrize("name", FILED[1:])
def test_surface_returns_each_filed_contours_level_and_holds_the_last(reference, name):
    gxt = read_gxt(Source.of(reference / "gxt" / f"{name}.gxt"))
    beam = beam_of(gxt)
    for level_db, points in gxt.diagrams[0].contours:
        lon, lat = np.array(points).T
        assert np.abs(beam.relative_gain_db(lat, lon) - level_db).max() < 0.001
    assert beam.relative_gain_db(*gxt.diagrams[0].boresights[0].point[::-1]) == pytest.approx(0)
    assert beam.relative_gain_db(-70.0, gxt.sat_lon) == pytest.approx(level_db)


@pytest.mark.thorough
@pytest.mark.parametrize("boresight", [True, False])
@pytest.mark.parametrize(
    "aim", [(13, 45, 10, 3), (172, 62, -160, 3), (172, -10, 180, 1), (-100, 0, -170, 4)]
)
def test_a_written_beam_reads_back_as_the_pattern_it_came_from(tmp_path, aim, boresight):
    keys = dict(zip(("sat_lon", "aim_lat", "aim_lon", "beamwidth_deg"), aim, strict=True))
    random = np.random.default_rng(1)
    points = {"lat": random.normal(aim[1], 6, 400).clip(-80, 80)}
    points["lon"] = (random.normal(aim[2], 10, 400) + 180) % 360 - 180
    exact = zonecast.footprint(name="b", points=points, **keys, **QUICK)
    zonecast.save(exact, tmp_path, "gxt")
    gxt, table = (
        read_gxt(Source.of(tmp_path / "b.gxt")),
        exact.tables["points"].dropna(axis=1, how="all").dropna(),
    )
    spills = any(points[0] != points[-1] for _, points in gxt.diagrams[0].contours)
    assert spills or aim[3] == 1 or aim[1] == 45
    if not boresight:
        gxt.diagrams[0].boresights.clear()
    gains = beam_of(gxt).relative_gain_db(table["lat"].to_numpy(), table["lon"].to_numpy())
    error = np.abs(gains - table["relative_gain_db"].clip(lower=-20))
    assert error.max() < (0.3 if boresight else 2)


def test_two_peaks_and_a_hole_keep_their_levels():
    def ring(level_db, lon, radius):
        return Contour(level_db, tuple(shapely.Point(lon, 0).buffer(radius, 6).exterior.coords))

    contours = [ring(-2, -10, 3), ring(-2, 10, 3), ring(-6, 0, 20), ring(-6, 0, 2)]
    peaks = [Boresight(38, (-10, 0)), Boresight(37, (10, 0))]
    beam = beam_of(Gxt(0, {}, [Diagram({}, peaks, contours)]))
    gains = beam.relative_gain_db(0.0, np.array([-10, 10, 0, 40, 4.5]))
    assert beam.peak_dbi == 38
    assert gains[:4] == pytest.approx([0, -1, -6, -6])
    assert -5 < gains[4] < -3


def test_a_peak_with_no_boresight_of_its_own_is_reported(tmp_path):
    rings = "[C2]\ngain=-3\nP1=20;35\nP2=25;35\nP3=25;45\nP4=20;35\n"
    rings += "[C3]\ngain=-9\nP1=0;30\nP2=30;30\nP3=30;50\nP4=0;50\nP5=0;30\n"
    assert warned(footprint_of(SMALL.replace("n_cont=1", "") + rings, tmp_path), "hidden_peak")
    assert not warned(footprint_of(SMALL, tmp_path), "hidden_peak")


@pytest.mark.thorough
def test_several_diagrams_add_as_powers_unless_one_is_named_or_receives(tmp_path):
    def peak(text, **keys):
        result = footprint_of(text, tmp_path, **keys)
        return result.tables["compliance"]["max_pfd_dbw_m2_mhz"][0]

    one = peak(SMALL)
    assert peak(TWO) == pytest.approx(one + 3.0103, abs=1e-3)
    assert peak(SMALL + SMALL) == peak(TWO)
    assert peak(TWO, beam_id="b") == pytest.approx(one)
    assert peak(TWO.replace("emi_rcp=E", "emi_rcp=R", 1)) == pytest.approx(one)
    assert peak(TWO.replace("emi_rcp=E", "polar_disc=X", 1)) == pytest.approx(one)
    with pytest.raises(InputError, match=r"It has A \(1\) and B \(2\)"):
        peak(TWO, beam_id="C")


def test_a_service_region_that_ends_on_the_limb_takes_its_smaller_side(tmp_path):
    region = "P1=-62;60\nP2=10;55\nP3=82;60\n"
    text = f"[GeoMain]\nlong_nom=10\n[SAHeader]\n[SR1]\n{region}"
    area = footprint_of(text, tmp_path).layers["service_areas"].geometry[0]
    assert shapely.contains_xy(area, 10, [70, 40]).tolist() == [True, False]


def test_spelling_does_not_change_what_is_read():
    loose = SMALL.replace("P", "p").replace("=", " = ").replace("5;", "+5 ; ").replace("1+5", "15")
    assert parse_gxt("; note\n" + loose.replace("-3.00", "-3,00"), "") == parse_gxt(SMALL, "")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("P5=5;35\n", "", "n_point: it says 5, but the file has 4"),
        ("n_cont=1", "n_cont=2", "n_cont"),
        ("P2=15;35", "P2=15;135", r"\[C1\] at line 11, p2: 135 is outside"),
        ("P2=15;35", "P2=nan;35", "not a number"),
        ("P2=15;35", "P2=150;35", "cannot see"),
        ("gain=-3.00", "gain=3.00", "above the peak"),
        ("long_nom=10.00", "", "long_nom: missing"),
        ("[GeoMain]", "lat,lon", "Is this a GXT file"),
    ],
)
def test_a_damaged_file_is_refused_with_its_place(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        footprint_of(SMALL.replace(old, new), tmp_path)


def test_a_file_cut_at_any_line_is_refused():
    lines = (EXAMPLES / "gxt-beam" / "brazil.gxt").read_text().strip().splitlines()
    for count in range(len(lines)):
        with pytest.raises(InputError):
            parse_gxt("\n".join(lines[:count]), "cut")


@settings(max_examples=150)
@given(
    st.integers(0, len(SMALL)), st.integers(0, 6), st.text("0123456789.;-=[]PpCe \n", max_size=5)
)
def test_any_edit_gives_finite_gains_or_an_input_error(place, length, text):
    with contextlib.suppress(InputError):
        beam = beam_of(parse_gxt(SMALL[:place] + text + SMALL[place + length :], "edited"))
        assert np.isfinite(beam.relative_gain_db(np.arange(-60.0, 60), 10.0)).all()


POINTS = st.lists(st.tuples(st.floats(-81, 81), st.floats(-10, 10)), min_size=1, max_size=6).map(
    tuple
)
CONTOURS = st.lists(st.builds(Contour, st.floats(-40, 0), POINTS), min_size=1, max_size=3)


@pytest.mark.thorough
@settings(max_examples=60)
@given(CONTOURS, POINTS)
def test_any_diagram_survives_writing_and_gives_gains_within_its_levels(tmp_path, contours, points):
    diagrams = [Diagram({"beam_id": "Ü"}, [], contours), Diagram({}, regions=[Region({}, points)])]
    write_gxt(gxt := Gxt(0.0, {"adm": "X"}, diagrams), tmp_path / "any.gxt")
    assert read_gxt(Source.of(tmp_path / "any.gxt")) == gxt
    with contextlib.suppress(InputError):
        gains = beam_of(gxt).relative_gain_db(np.arange(-20.0, 20), 3.0)
        assert (gains >= min(level for level, _ in contours) - 1e-6).all()
        assert (gains <= 0).all()
