"""What a screening says first, and its list of cases."""

import json

import numpy as np
import pytest

import zonecast
from support import command
from zonecast.writers.drawing import drawings
from zonecast.writers.framing import subject

STATION = {"lat": 45, "lon": 60, "freq_ghz": 4, "bandwidth_mhz": 28, "diameter_m": 9}
STATION |= {"sat_lon": 60, "criterion": "i_over_n", "noise_temp_k": 100}
LINK = {"tx_lat": 45.36, "tx_lon": 60, "rx_lat": 45.54, "rx_lon": 60, "freq_ghz": 4}
LINK |= {"bandwidth_mhz": 28, "power_dbw": 10, "tx_gain_dbi": 40, "rx_gain_dbi": 40}


def test_a_link_that_could_not_be_judged_keeps_the_verdict_from_being_met(tmp_path):
    assert zonecast.screen(**STATION, links=[LINK]).verdict.state == "met"
    with pytest.warns(UserWarning, match="Incomplete"):
        result = zonecast.screen(
            **STATION, links=[LINK, LINK | {"tx_lat": 45.2, "power_dbw": None}]
        )
    assert result.verdict.state == "neither" and "1 link could not" in result.verdict.words
    assert "assessed" in result.findings["Clear"]
    assert result.layers["stations"]["verdict"].tolist() == ["incomplete"]
    result.save(tmp_path, "gpkg,csv")
    assert zonecast.load(tmp_path).verdict == result.verdict


def test_appendix_7s_aggregate_is_marked_as_long_term_and_an_i_over_n_has_its_bandwidth():
    result = zonecast.screen(**STATION | {"criterion": "ap7", "service": "fss"}, links=[LINK])
    row = result.tables["screening"].iloc[0]
    assert row["aggregate_levels"] == "long term"
    assert row["aggregate_margin_db"] == pytest.approx(
        result.layers["links"]["long_term_margin_db"].item()
    )
    assert any("long term only" in label for label in result.findings)
    assert "I/N is in 1 MHz" in result.findings["Criterion"]


def test_every_overlapping_link_is_a_case_with_its_administration():
    # Strasbourg's meridian is in France, and that of Offenburg in Germany.
    links = [
        LINK | {"tx_lat": lat, "rx_lat": 48.55, "tx_lon": lon, "rx_lon": 7.7, "Owner": owner}
        for lat in np.linspace(48.42, 48.52, 20)
        for lon, owner in ((7.55, "F"), (7.98, "D"))
    ]
    links.append(links[0] | {"freq_ghz": 6})
    result = zonecast.screen(**STATION | {"lat": 48.56, "lon": 7.72, "sat_lon": 10}, links=links)
    cases = result.tables["cases"]
    assert len(cases) == 40 and cases["margin_db"].is_monotonic_increasing
    assert cases["administration"].tolist() == cases["Owner"].tolist()
    assert (cases["verdict"] == "exceeded").sum() == len(result.tables["worst_links"]) == 40


def test_many_stations_have_one_verdict_and_a_map_of_those_that_fail():
    rows = [{"name": f"S{n}", "lat": 45.4 + n / 50 if n < 3 else 30 + n} for n in range(12)]
    result = zonecast.screen(**STATION, rows=rows, links=[LINK])
    margin_db = result.tables["screening"].set_index("name")["margin_db"]
    assert margin_db.index[margin_db < 0].tolist() == ["S0", "S1", "S2"]
    assert "3 of 12" in result.verdict.words and margin_db.idxmin() in result.verdict.words
    layers = drawings(result)
    stations = next(each for each in layers if each.layer == "stations")
    assert len({*stations.symbol[:3]} | {*stations.symbol[3:]}) == 2
    assert min(shape.bounds[1] for shape in subject(layers, [])) > 45


@pytest.mark.thorough
def test_one_link_against_the_fccs_108_stations_fits_one_screen(reference, tmp_path):
    listed = reference / "stations" / "fcc_cbrs_earth_stations.csv"
    (tmp_path / "stations.csv").write_bytes(listed.read_bytes())
    link = LINK | {"tx_lat": 34.3, "tx_lon": -118.6, "rx_lat": 34.1, "rx_lon": -118.9}
    link["freq_ghz"] = 3.65
    (tmp_path / "link.csv").write_text(f"{','.join(link)}\n{','.join(map(str, link.values()))}\n")
    words = "screen --rows stations.csv --links link.csv --diameter-m 9 --min-elevation-deg 10"
    words += " --criterion i_over_n --noise-temp-k 100 --formats csv"
    done = command(*words.split(), cwd=tmp_path)
    margin_db = zonecast.load(tmp_path / "out").tables["screening"].set_index("name")["margin_db"]
    first, worst, *_ = lines = (done.stdout + done.stderr).splitlines()
    assert f"{(margin_db < 0).sum()} of 108" in first and margin_db.idxmin() in worst
    assert len(lines) == len({*lines}) <= 24
    assert len(json.loads((tmp_path / "out/run.json").read_text("utf-8"))["warnings"]) > 24
