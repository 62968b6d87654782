"""A dossier's numbers are those of the single studies, and what it lacks is said."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely
from pandas.testing import assert_frame_equal

import zonecast
from landscapes import JACKSBORO, jacksboro_links, link
from support import refused, warned
from zonecast.geo.terrain import Terrain
from zonecast.scene.land import skyline
from zonecast.scene.links import register

pytestmark = pytest.mark.filterwarnings("ignore:Incomplete")

HILLS = {"lat": 36.6, "lon": -84.215, "dem": JACKSBORO, "diameter_m": 11, "min_elevation_deg": 10}
DOWN = {"direction": "receive", "service": "srs", "criterion": "sa609"}
UP = {"direction": "transmit", "service": "fss", "power_dbw_hz": -45}
EMISSIONS = {
    "Down": DOWN | {"band_ghz": [8.46, 8.49]},
    "Small dish": DOWN | {"band_ghz": [8.47, 8.5], "diameter_m": 4, "criterion": "i_over_n"},
    "Up": UP | {"band_ghz": [8.0, 8.03], "sat_lon": -80, "height_m": 14},
    "Up, earth stations": UP
    | {"band_ghz": [8.1, 8.11], "sat_lon": -80, "against": "earth_stations"},
}
# In Spain, 30 km from Portugal.
SITE = {"lat": 39.75, "lon": -6.6, "diameter_m": 9, "min_elevation_deg": 5, "service": "srs"}
X_BAND = {"name": "X", "direction": "receive", "low_ghz": 8.46, "high_ghz": 8.49}
UPLINK = {"name": "Up", "low_ghz": 8.0, "high_ghz": 8.03} | UP
SPAIN, PORTUGAL = (39.6, -6.8), (39.5, -7.6)
NO_COLUMN = {"name": "Ka", "direction": "receive", "low_ghz": 25.5, "high_ghz": 27}


def rows(emissions):
    edges = lambda band: {"low_ghz": band[0], "high_ghz": band[1]}  # noqa: E731
    return [
        {"name": name, **edges(keys["band_ghz"])} | {k: keys[k] for k in keys if k != "band_ghz"}
        for name, keys in emissions.items()
    ]


def single(kind, keys):
    declared = zonecast.studies.declaration(kind).declared()
    keys = keys | ({"min_elevation_deg": None} if "sat_lon" in keys else {})
    return getattr(zonecast, kind)(**{name: keys[name] for name in keys if name in declared})


def assert_part_equals(whole, emission, alone):
    part = whole[whole["emission"] == emission].reset_index(drop=True)
    columns = alone.columns.drop(["kind", "name"])
    assert len(alone)
    assert_frame_equal(part[columns], alone[columns], rtol=1e-12, atol=1e-9, check_dtype=False)


@pytest.fixture(scope="module")
def hill_links():
    links = jacksboro_links(40)
    return links.assign(freq_ghz=np.resize([8.475, 8.48, 8.01, 8.105], len(links)))


def test_its_numbers_equal_those_of_the_single_studies(hill_links):
    sectors = [{"lat": 36.55, "lon": -84.3, "freq_ghz": 8.475, "bandwidth_mhz": 100}]
    site = HILLS | {"links": hill_links, "base_stations": sectors, "beam_statistics": "highest"}
    dossier = zonecast.dossier(**site, emissions=rows(EMISSIONS))
    summary = dossier.tables["emissions"].set_index("emission")
    assert not dossier.incomplete
    for name, keys in EMISSIONS.items():
        uplink = {"base_stations": None} if keys["direction"] == "transmit" else {}
        contour, screen = (single(kind, site | keys | uplink) for kind in ("contour", "screen"))
        assert_part_equals(dossier.layers["contours"], name, contour.layers["contours"])
        assert_part_equals(dossier.tables["azimuths"], name, contour.tables["azimuths"])
        listed = contour.tables["administrations"].drop_duplicates("administration")
        assert_part_equals(dossier.tables["administrations"], name, listed.iloc[:, :6])
        assert_part_equals(dossier.tables["cases"], name, screen.tables["cases"])
        assert summary["margin_db"][name] == pytest.approx(screen.verdict.margin_db, abs=1e-9)
    assert dossier.tables["cases"]["margin_db"].is_monotonic_increasing
    contours, envelope = dossier.layers["contours"], dossier.layers["envelope"]
    whole = shapely.union_all(contours.geometry[contours["mode"] == "coordination"])
    assert envelope.geometry.item().equals(whole) and "emission" not in envelope


def test_the_horizon_the_register_and_each_profile_are_found_once(hill_links, monkeypatch):
    calls = {"trace_horizon": [], "read_register": [], "toward": []}
    for owner, name in zip((skyline, register, Terrain), calls, strict=True):
        real = getattr(owner, name)

        def counting(*given, real=real, name=name, **more):
            calls[name].append(given)
            return real(*given, **more)

        monkeypatch.setattr(owner, name, counting)
    dishes = [X_BAND | DOWN | {"name": f"{size} m", "diameter_m": size} for size in (4, 7, 11)]
    zonecast.dossier(**HILLS, links=hill_links, emissions=dishes, modes=[1])
    cut = [
        way for _, _, _, *ways, _ in map(six, calls["toward"]) for way in zip(*ways, strict=True)
    ]
    assert len(calls["trace_horizon"]) == len(calls["read_register"]) == 1
    assert 20 <= len(cut) == len({*cut})


def six(given):
    return (*given, False)[:6]


def test_a_link_is_the_administrations_whose_end_interferes_or_suffers():
    across = [link(SPAIN, PORTUGAL, link="down"), link(SPAIN, PORTUGAL, link="up", freq_ghz=8.01)]
    result = zonecast.dossier(**SITE, links=across, emissions=[X_BAND, UPLINK])
    cases = result.tables["cases"].set_index("link")["administration"]
    assert cases.to_dict() == {"down": "E", "up": "POR"}
    table = result.tables["administrations"].set_index(["emission", "administration"])
    assert table["failing_links"]["X", "E"] == 1 and table["overlapping_links"]["Up", "POR"] == 1
    assert table["verdict"]["X", "POR"] == "no data"


def test_a_link_in_a_disputed_area_counts_for_each_claimant():
    site = SITE | {"lat": 32.9, "lon": 35.5}
    golan = link((33.0, 35.75), (32.9, 35.5))
    result = zonecast.dossier(**site, links=[golan], emissions=[X_BAND])
    table = result.tables["administrations"]
    assert set(table["administration"][table["failing_links"] == 1]) == {"ISR", "SYR"}


def test_no_data_is_not_a_pass():
    weak = link(SPAIN, (39.4, -6.9), power_dbw=-90)
    result = zonecast.dossier(**SITE, links=[weak], emissions=[X_BAND])
    assert result.tables["emissions"]["verdict"].item() == "met"
    assert result.verdict.state == "neither" and warned(result, "no_link_data", "POR")
    assert any("POR" in limit for limit in result.verdict.limits)
    assert warned(zonecast.dossier(**SITE, emissions=[X_BAND]), "no_link_data")


def test_notices_that_differ_only_in_their_figures_are_one():
    emissions = [X_BAND, X_BAND | {"name": "Small", "diameter_m": 3}, UPLINK]
    each = [zonecast.dossier(**SITE, emissions=[emission]) for emission in emissions]
    assert len({n for result in each for n in result.warnings if n.code == "correction_factor"}) > 1
    whole = zonecast.dossier(**SITE, emissions=emissions)
    assert [notice.code for notice in whole.warnings].count("correction_factor") == 1


def test_an_emission_with_no_column_is_still_screened_and_stops_no_other():
    links = [link(SPAIN, PORTUGAL, freq_ghz=26)]
    ka = NO_COLUMN | {"criterion": "sa609"}
    result = zonecast.dossier(**SITE, links=links, emissions=[ka, X_BAND])
    assert set(result.layers["contours"]["emission"]) == {"X"}
    assert result.tables["cases"]["emission"].tolist() == ["Ka"]
    assert result.tables["rejected"]["code"].tolist() == ["no_table_column"]
    assert warned(result, "no_table_column", "Ka", "required_loss_db")
    way_out = ka | {"required_loss_db": 190, "time_pct": 0.01}
    assert not zonecast.dossier(**SITE, links=links, emissions=[way_out, X_BAND]).incomplete


@pytest.mark.parametrize(
    "fault",
    [{"high_ghz": None}, {"diameter_m": -3}, {"direction": "transmit"}, {"direction": "sideways"}],
)
def test_a_bad_row_is_rejected_by_name_and_a_bad_link_once(fault):
    links = [link(SPAIN, PORTUGAL), link(SPAIN, SPAIN)]
    emissions = [X_BAND | {"name": "Faulty"} | fault, X_BAND, X_BAND]
    result = zonecast.dossier(**SITE, links=links, emissions=emissions)
    assert result.tables["emissions"]["emission"].tolist() == ["X", "X 2"]
    reasons = result.tables["rejected"]["reason"]
    assert len(reasons) == 2 and reasons.str.contains("Faulty").sum() == 1
    assert result.incomplete and result.verdict.state != "met"


def test_a_fault_of_the_whole_site_stops_the_run():
    with refused("no_table_column", "Ka"):
        zonecast.dossier(**SITE, emissions=[NO_COLUMN])
    with refused("missing_column"):
        zonecast.dossier(**SITE, emissions=[X_BAND], links=[{"tx_lat": 39}])


def test_the_stations_criterion_never_protects_a_link():
    links, station = [link(SPAIN, PORTUGAL, freq_ghz=8.01)], zonecast.Station(**SITE)
    plain = zonecast.dossier(station, links=links, emissions=[UPLINK])
    strict = zonecast.Station(**SITE, criterion="-100 dBW/MHz at 20 %")
    for result in (
        zonecast.dossier(strict, links=links, emissions=[UPLINK]),
        zonecast.dossier(station, links=links, emissions=[UPLINK], criterion="sa609"),
    ):
        assert_frame_equal(result.tables["cases"], plain.tables["cases"])
        assert warned(result, "not_inherited", "criterion")


def test_a_file_of_emissions_in_mhz_keeps_its_other_columns(tmp_path):
    table = {"Emission": ["X"], "Lower frequency": 8460, "Upper frequency": 8490, "Mission": "Juno"}
    pd.DataFrame(table).to_excel(tmp_path / "emissions.xlsx", index=False)
    links = [link(SPAIN, PORTUGAL, emission="28M0D7W")]
    result = zonecast.dossier(**SITE, emissions=tmp_path / "emissions.xlsx", links=links)
    row, case = result.tables["emissions"].iloc[0], result.tables["cases"].iloc[0]
    assert (row["emission"], row["low_ghz"], row["Mission"]) == ("X", 8.46, "Juno")
    assert case["emission"] == "X" and "28M0D7W" in case.tolist()


@pytest.mark.parametrize(
    "more",
    [
        {"elevation_mask": [{"azimuth_deg": a, "elevation_deg": 40} for a in (0, 120, 240)]},
        {
            "shields": [
                {"from_azimuth_deg": 180, "to_azimuth_deg": 300, "distance_m": 60, "height_m": 13}
            ]
        },
    ],
)
def test_a_mask_and_shields_serve_as_in_the_single_studies(more, tmp_path):
    ((key, table),) = more.items()
    pd.DataFrame(table).to_csv(tmp_path / "own.csv", index=False)
    site = SITE | {"links": [link(SPAIN, PORTUGAL)], "height_m": 8, "min_elevation_deg": 20}
    emissions = [X_BAND | {"name": "Bare"}, X_BAND | {key: str(tmp_path / "own.csv")}]
    keys = site | more | {"direction": "receive", "band_ghz": [8.46, 8.49]}
    contour, screen = single("contour", keys), single("screen", keys)
    by_row = zonecast.dossier(**site, emissions=emissions)
    for dossier in (by_row, zonecast.dossier(**site | more, emissions=[X_BAND])):
        assert_part_equals(dossier.tables["azimuths"], "X", contour.tables["azimuths"])
        assert_part_equals(dossier.tables["cases"], "X", screen.tables["cases"])
    bare_db, own_db = by_row.tables["emissions"]["margin_db"]
    assert own_db > bare_db + 5


def test_tables_in_a_study_file_inherit_from_the_station(tmp_path):
    guide = (Path(__file__).parents[3] / "docs/coordinate-a-site.md").read_text("utf-8")
    study = guide.split("```toml")[1].split("```")[0]
    (tmp_path / "study.toml").write_text(study.replace("deep-space-site", "."), "utf-8")
    pd.DataFrame([link(SPAIN, PORTUGAL, freq_ghz=8.42)]).to_csv(tmp_path / "links.csv", index=False)
    result = zonecast.run(tmp_path / "study.toml")
    keys = SITE | {"diameter_m": 35, "min_elevation_deg": 10, "band_ghz": [7.145, 7.19]}
    alone = zonecast.contour(**keys, power_dbw_hz=-20)
    assert_part_equals(result.tables["azimuths"], "X-band uplink", alone.tables["azimuths"])
    assert result.tables["cases"]["emission"].tolist() == ["X-band downlink"]


def test_a_downlink_given_by_its_centre_and_width_keeps_its_band():
    emission = {"name": "Down", "direction": "receive", "freq_ghz": 4, "bandwidth_mhz": 100}
    result = zonecast.dossier(
        lat=40, lon=-4, diameter_m=9, sat_lon=0, service="fss", emissions=[emission],
        azimuth_step_deg=30,
    )  # fmt: skip
    row = result.tables["emissions"].iloc[0]
    assert (row["low_ghz"], row["high_ghz"]) == pytest.approx((3.95, 4.05))
    assert not warned(result, "unused_key")


def portugal(result, emission):
    table = result.tables["administrations"].set_index(["administration", "emission"])
    return table.loc[("POR", emission)]


def annex_words(result):
    (annex,) = [each for each in result.runs[0].exports["documents"] if "POR" in each.title]
    return " ".join(getattr(block, "text", "") for block in annex.chapters[0].blocks)


def test_a_sector_in_an_uplinks_band_is_not_a_pass_and_is_no_data_on_links():
    sector = {"lat": PORTUGAL[0], "lon": PORTUGAL[1], "freq_ghz": 8.02, "bandwidth_mhz": 40}
    sector["azimuth_deg"] = 0
    result = zonecast.dossier(
        **SITE, emissions=[X_BAND, UPLINK], base_stations=[sector], azimuth_step_deg=30
    )
    assert portugal(result, "Up")[["verdict", "untested_sectors"]].tolist() == ["incomplete", 1]
    assert portugal(result, "X")["verdict"] == "no data"
    assert warned(result, "untested_sectors", "Up", "POR")
    assert result.verdict.state == "neither"
    assert "1 base station sector" in annex_words(result)


def test_an_administrations_links_that_pass_alone_can_fail_together():
    def screened(power_dbw, kind="dossier", **keys):
        hop = {"tx_lon": PORTUGAL[1], "rx_lat": 39.4, "rx_lon": -7.9, "tx_gain_dbi": 38}
        hop |= {"freq_ghz": 8.475, "bandwidth_mhz": 28, "power_dbw": power_dbw}
        hops = [hop | {"tx_lat": PORTUGAL[0] + number / 1e4} for number in range(8)]
        return getattr(zonecast, kind)(**SITE, links=hops, criterion="i_over_n", **keys)

    alone_db = screened(0, "screen", band_ghz=[8.46, 8.49]).tables["cases"]["margin_db"].min()
    result = screened(alone_db - 4, emissions=[X_BAND], azimuth_step_deg=30)
    row = portugal(result, "X")
    assert (row["failing_links"], row["verdict"]) == (0, "exceeded")
    assert row["aggregate_margin_db"] == pytest.approx(4 - 10 * np.log10(8), abs=0.1)
    assert "−5.0 dB" in annex_words(result)


def test_a_band_with_its_edges_reversed_is_rejected():
    backward = UPLINK | {"low_ghz": 8.3}
    result = zonecast.dossier(**SITE, emissions=[X_BAND, backward], azimuth_step_deg=30)
    assert result.tables["rejected"]["row"].tolist() == [2]
