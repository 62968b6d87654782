import pytest

import zonecast
from support import warned

STATION = """
[defaults]
name = "Cebreros"
lat = 40.45
lon = -4.37
freq_ghz = 8.475
service = "srs"
gain_dbi = 60
min_elevation_deg = 10
zone = "A2"
"""


@pytest.fixture
def run(tmp_path):
    def ran(text, **options):
        (tmp_path / "study.toml").write_text(text, "utf-8")
        return zonecast.run(tmp_path / "study.toml", **options)

    return ran


def test_every_study_inherits_the_defaults_that_it_has_keys_for(run):
    result = run(STATION + "[[contour]]\n[[separation]]\n")
    keys = {"lat": 40.45, "lon": -4.37, "freq_ghz": 8.475, "gain_dbi": 60, "zone": "A2"}
    for kind, more in (("contour", {"service": "srs"}), ("separation", {})):
        alone = getattr(zonecast, kind)(**keys, min_elevation_deg=10, **more).tables["azimuths"]
        found = result.tables["azimuths"].query("kind == @kind")
        assert list(found["distance_km"]) == list(alone["distance_km"])
    assert not warned(result, "unused_default")


def test_a_studys_own_key_displaces_the_defaults_that_it_excludes(run):
    first, second = run(STATION + "[[contour]]\n[[contour]]\nsat_lon = 0\ndiameter_m = 3\n").runs
    assert (first.name, second.name) == ("Cebreros", "Cebreros 2")
    assert second.inputs["min_elevation_deg"] is second.inputs["gain_dbi"] is None


def test_a_default_that_no_study_takes_is_named(run):
    assert warned(run(STATION + "[[separation]]\n"), "unused_default")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("hieght_m = 5", r"\[defaults\], hieght_m: unknown key. Did you mean height_m"),
        ("height_m = -5", r"height_m \(from \[defaults\]\): -5 is out of range"),
    ],
)
def test_a_bad_default_is_named_as_one(run, line, message):
    with pytest.raises(zonecast.InputError, match=message):
        run(f"{STATION}{line}\n[[contour]]\n")


def test_the_title_heads_the_result(run):
    assert run(f'title = "Own"\n{STATION}[[separation]]\n', title="Given").title == "Given"
    assert run(f'{STATION}[[separation]]\ntitle = "Own"\n').title == "Own"
    assert zonecast.criteria(freq_ghz=26, title="Given").title == "Given"
