"""A verdict carries its limits, wherever it is shown."""

import json

import pytest

import zonecast
from support import EXAMPLES, command, warned

PLACE = {"lat": 45, "lon": 60, "zone": "A2", "diameter_m": 9, "min_elevation_deg": 5}


def test_a_separation_at_the_models_maximum_is_only_a_bound():
    result = zonecast.separation(
        lat=47.88, lon=11.08, freq_ghz=8.475, diameter_m=30, min_elevation_deg=5
    )
    capped = (result.tables["azimuths"]["limit"] == "maximum").sum()
    assert result.verdict.words.startswith("At least 375 km")
    assert f"{capped} of 72" in result.verdict.limits[0]


def test_sa1626s_own_example_quotes_its_printed_distances():
    keys = {"lat": 40.4527, "lon": -4.3675, "transmitters": ["toward", "away"]}
    said = zonecast.separation(**keys).findings["SA.1626's Table 5"]
    assert all(text in said for text in ("200 km", "30 km", "is847"))
    assert "SA.1626's Table 5" not in zonecast.separation(**keys, time_pct=1).findings


@pytest.mark.parametrize(
    ("keys", "km"),
    [
        ({"service": "srs", "freq_ghz": 2.25}, "880 km"),
        ({"service": "metsat", "freq_ghz": 1.69}, "582 km"),
        ({"service": "metsat", "freq_ghz": 7.5}, None),
        ({"service": "srs", "freq_ghz": 8.475}, None),
    ],
)
def test_a_row_of_table_10_that_may_apply_is_a_limit(keys, km):
    limits = zonecast.contour(**PLACE, **keys, direction="receive").verdict.limits
    assert [km in limit for limit in limits] == [True] if km else not limits


def test_the_row_that_was_asked_for_is_not_named_again():
    keys = {"service": "srs", "freq_ghz": 2.25, "direction": "receive", "against": "aircraft"}
    assert not zonecast.contour(lat=45, lon=60, **keys).verdict.limits


def test_an_overridden_value_is_a_limit():
    result = zonecast.contour(**PLACE, service="srs", freq_ghz=8.475, time_pct=20)
    assert any("20 %" in limit for limit in result.verdict.limits)
    assert warned(result, "appendix7_overridden")


@pytest.mark.parametrize("band", [{"band_ghz": [25.5, 27]}, {"freq_ghz": 26}])
def test_links_inside_a_contour_are_also_counted_by_band(band):
    zone = zonecast.contour(**PLACE, **band, service="eess", direction="receive")
    links = [
        {"tx_lat": lat, "tx_lon": 60, "rx_lat": lat, "rx_lon": 60.1, "freq_ghz": freq_ghz}
        for lat, freq_ghz in ((45.1, 26.5), (45.2, 18), (45.3, 38), (55, 26))
    ]
    words = zonecast.links(links=links, area=zone.layers["contours"]).verdict.words
    assert "3 of 4 links, of which 1 in" in words


def test_a_format_that_no_study_gives_does_not_stop_the_others(tmp_path):
    result = zonecast.criteria(freq_ghz=1.68)
    with pytest.warns(UserWarning, match="pdf"):
        files = result.save(tmp_path, "pdf,csv")
    assert tmp_path / "criteria.csv" in files and warned(result, "no_such_output")


@pytest.mark.thorough
@pytest.mark.parametrize("example", ["sa1626-budgets", "s1673-tables", "sa1160-criteria"])
def test_the_state_of_a_verdict_agrees_with_its_margin(example):
    runs = zonecast.run(EXAMPLES / example / "study.toml").runs
    judged = [run.verdict for run in runs if run.verdict.margin_db is not None]
    assert judged and all((v.state == "met") == (v.margin_db >= 0) for v in judged)


def test_the_terminal_shows_the_risks_and_verbose_and_events_show_all(tmp_path):
    words = "contour --lat 45 --lon 60 --service fss --direction receive --freq-ghz 3.9"
    words = [*words.split(), "--diameter-m=9", "--sat-lon=60", "--formats=csv", f"-o{tmp_path}"]
    plain, verbose, events = (
        command(*each) for each in (words, [*words, "--verbose"], ["--events", *words])
    )
    notices = [e for e in map(json.loads, events.stdout.splitlines()) if "level" in e]
    assert {"risk", "assumption"} <= {notice["level"] for notice in notices}
    for notice in notices:
        assert (notice["message"] in plain.stderr) == (notice["level"] == "risk")
        assert verbose.stderr.count(notice["message"]) == 1
    verdict = zonecast.load(tmp_path).verdict
    assert verdict.words in plain.stdout.splitlines()[0]
    assert plain.stdout.count("Greatest distance") == 1
