"""Decisions against `screen`, which judges one station, and against what they promise."""

import numpy as np
import pandas as pd
import pytest

import zonecast
from landscapes import JACKSBORO, LAT, LON, away
from support import EXAMPLES, refused, warned

COMMON = {"diameter_m": 7, "noise_temp_k": 90, "criterion": "i_over_n"}
HERE = {"name": "Here", "lat": LAT, "lon": LON, "low_ghz": 3.7, "high_ghz": 4.2, "sat_lon": -101}


def hop(name, azimuth_deg, distance_km, aim_deg=90, **columns):
    tx = away(azimuth_deg, distance_km)
    ends = dict(
        zip(("tx_lat", "tx_lon", "rx_lat", "rx_lon"), (*tx, *away(aim_deg, 9, *tx)), strict=True)
    )
    radio = {"freq_ghz": 3.9, "bandwidth_mhz": 28, "power_dbw": 0, "tx_gain_dbi": 38}
    heights = {"tx_height_m": 30, "rx_height_m": 30}
    return {"name": name, **ends, **heights, **radio, "rx_gain_dbi": 38, **columns}


def licensing(stations, links, **keys):
    return zonecast.licensing(
        stations=pd.DataFrame(stations), links=pd.DataFrame(links), **COMMON | keys
    )


def screened(station, links, **keys):
    own = {k: v for k, v in station.items() if k not in ("low_ghz", "high_ghz")}
    band = {"band_ghz": [station["low_ghz"], station["high_ghz"]]}
    return zonecast.screen(**COMMON | keys | own | band, links=pd.DataFrame(links))


def decision(result):
    return result.tables["decisions"].iloc[0]


def scattered(reach_km, centre=(LAT, LON)):
    random = np.random.default_rng(4)
    own = [
        {"sat_lon": -101},
        {"min_elevation_deg": 5, "criterion": "-150 dBW/MHz at 20 %; -135 dBW/MHz at 0.01 %"},
        {"arc_lon": "-130, -70", "height_m": 25, "low_ghz": 3.9},
        {"sat_lon": -60, "power_dbw_hz": -40, "high_ghz": 4.0},
        {"sat_lon": -120, "criterion": "ap7", "service": "fss", "pattern": "s465"},
        {"sat_lon": -90, "high_ghz": 3.8, "filter_rejection_db": 30, "blocking_dbw": -80},
    ]
    place = lambda: away(random.uniform(0, 360), reach_km * random.random(), *centre)  # noqa: E731
    stations = [
        {
            "name": f"S{n}",
            "low_ghz": 3.7,
            "high_ghz": 4.2,
            **dict(zip(("lat", "lon"), place(), strict=True)),
        }
        | keys
        for n, keys in enumerate(own)
    ]
    links = [
        hop(f"L{n}", 0, 1, freq_ghz=random.uniform(3.65, 4.2), power_dbw=random.uniform(-25, 5))
        | dict(zip(("tx_lat", "tx_lon", "rx_lat", "rx_lon"), (*place(), *place()), strict=True))
        for n in range(40)
    ]
    return stations, links


@pytest.mark.parametrize(
    ("scene", "keys"),
    [(scattered(300), {}), (scattered(11, (36.59, -84.245)), {"dem": JACKSBORO})],
    ids=["smooth", "terrain"],
)
def test_decisions_equal_those_of_screen_for_each_station(scene, keys):
    stations, links = scene
    result = licensing(stations, links, **keys)
    each = pd.DataFrame(
        {
            s["name"]: screened(s, links, **keys).layers["links"].set_index("link")["margin_db"]
            for s in stations
        }
    )
    decided = result.tables["decisions"].set_index("link")
    assert set(decided["verdict"]) == {"met", "exceeded"}
    np.testing.assert_allclose(decided["margin_db"], each.min(axis=1), atol=1e-6)
    assert decided["worst_station"].tolist() == each.idxmin(axis=1).tolist()
    assert decided["failing_stations"].tolist() == (each < 0).sum(axis=1).tolist()
    assert ((decided["verdict"] == "met") == (each.min(axis=1) >= 0)).all()
    listed = result.tables["conflicts"].set_index(["link", "station"])["margin_db"].to_dict()
    assert listed == pytest.approx(each.stack()[lambda margin: margin < 10].to_dict())


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"existing": pd.DataFrame([hop("Old", 200, 30, power_dbw=2)])},
        {"unwanted_dbw_mhz": -32, "filter_rejection_db": 20},
    ],
    ids=["alone", "existing", "unwanted"],
)
def test_an_application_at_its_highest_eirp_just_passes(keys):
    links = [hop("Near", 0, 12), hop("Far", 70, 60), hop("Edge", 0, 25, freq_ghz=3.695)]
    highest_dbw = licensing([HERE], links, **keys).tables["decisions"]["max_eirp_dbw"]
    for more_db, verdict in ((0, "met"), (0.01, "exceeded")):
        changed = pd.DataFrame(links).assign(power_dbw=highest_dbw - 38 + more_db)
        decided = licensing([HERE], changed, **keys).tables["decisions"]
        assert (decided["verdict"] == verdict).all()
        assert (decided["margin_db"].abs() < 0.011).all()


def with_margin(name, margin_db, **columns):
    link = hop(name, 0, 20, **columns)
    own_db = screened(HERE, [link]).tables["screening"]["margin_db"][0]
    return link | {"power_dbw": own_db - margin_db}


def test_existing_links_use_up_the_allowance_on_their_own_frequencies_only():
    old = with_margin("Old", 10 * np.log10(2))  # it takes half
    new = [with_margin("Same", 2), with_margin("Other", 2, freq_ghz=4.1), with_margin("Weak", 4)]
    result = licensing([HERE], new, existing=pd.DataFrame([old]))
    decided = result.tables["decisions"]
    assert decided["margin_db"].tolist() == pytest.approx([-1.01, 2, 0.99], abs=0.01)
    together = [screened(HERE, [old, link]).tables["screening"]["margin_db"][0] for link in new]
    assert (decided["verdict"] == "met").tolist() == [margin >= 0 for margin in together]
    spans = result.tables["channels"].query("link == 'Same'")[["low_ghz", "high_ghz"]]
    assert spans.to_numpy().tolist() == [[3.7, 3.886], [3.914, 4.2]]


def test_a_station_that_existing_links_already_fail_is_reported():
    new = [
        with_margin("Same", 20),
        with_margin("Other", 20, freq_ghz=4.1),
        with_margin("Faint", 45),
    ]
    result = licensing([HERE], new, existing=pd.DataFrame([with_margin("Old", -3)]))
    assert warned(result, "already_exceeded", "Here")
    station = result.layers["stations"].iloc[0]
    assert (station["status"], station["worst_existing_link"]) == ("already exceeded", "Old")
    assert station["existing_margin_db"] == pytest.approx(-3)
    assert result.tables["decisions"]["verdict"].tolist() == ["exceeded", "met", "met"]
    assert result.tables["conflicts"]["already_exceeded"].all()


def test_a_link_passes_anywhere_in_the_ranges_that_are_listed_for_it():
    stations, links = scattered(120)
    channels = licensing(stations, links).tables["channels"]
    assert 10 < channels["link"].nunique() < len(links)
    moved = pd.DataFrame(links).set_index("name").loc[channels["link"]].reset_index()
    for share in (0, 0.37, 1):
        low_ghz, high_ghz = channels["low_ghz"] + 0.014, channels["high_ghz"] - 0.014
        tuned = moved.assign(freq_ghz=low_ghz + share * (high_ghz - low_ghz))
        margin_db = licensing(stations, tuned).tables["decisions"]["margin_db"]
        assert (margin_db >= channels["margin_db"] - 1e-6).all()
    assert (channels["margin_db"] >= 0).all()


def test_a_refused_link_is_offered_what_its_station_does_not_use():
    far = HERE | {"name": "Far", "lat": LAT + 8}
    result = licensing([HERE | {"high_ghz": 3.95}, far], [hop("A", 0, 5)])
    assert decision(result)["verdict"] == "exceeded"
    assert result.tables["channels"][["low_ghz", "high_ghz"]].to_numpy().tolist() == [[3.95, 4.2]]


def test_no_eirp_passes_where_a_station_interferes_with_the_receiver():
    found = decision(licensing([HERE | {"power_dbw_hz": -30}], [hop("A", 0, 5)]))
    assert found["verdict"] == "exceeded"
    assert np.isnan(found["max_eirp_dbw"])


def test_a_base_station_is_judged_as_screen_judges_it():
    lat, lon = away(0, 60)
    sector = {"name": "Cell", "lat": lat, "lon": lon, "azimuth_deg": 170, "freq_ghz": 3.75}
    keys = {"base_stations": pd.DataFrame([sector]), "base_preset": "macro3"}
    links = [hop("A", 0, 50)]
    uplink = HERE | {"name": "Uplink", "lat": LAT - 5, "power_dbw_hz": -60}
    result = licensing([HERE, uplink], links, **keys)
    found = result.tables["decisions"].set_index("link")
    expected = screened(HERE, links, **keys).layers["base_stations"]["margin_db"][0]
    assert found["margin_db"]["Cell"] == pytest.approx(expected)
    assert found["unjudged_stations"].tolist() == [0, 1]
    assert warned(result, "base_receivers", "Uplink")


@pytest.mark.filterwarnings("ignore:Incomplete")
def test_bad_rows_are_rejected_by_name_and_limit_every_verdict():
    stations = [
        HERE,
        HERE | {"name": "Swapped", "lat": -99},
        HERE | {"name": "Blind", "sat_lon": 80},
        HERE | {"name": "Untabled", "low_ghz": 45, "high_ghz": 45.1, "criterion": "ap7"},
    ]
    result = licensing(stations, [hop("A", 0, 200), hop("Bad", 0, 9, freq_ghz=None)])
    reasons = " ".join(result.tables["rejected"]["reason"])
    assert all(name in reasons for name in ("Swapped", "Blind", "Untabled", "Bad"))
    assert decision(result)[["verdict", "unjudged_stations"]].tolist() == ["met", 3]
    assert warned(result, "stations_not_judged", "Swapped", "Blind", "Untabled")
    assert any("Blind" in limit for limit in result.runs[0].verdict.limits)


def test_a_station_serves_alone_or_fills_the_blanks():
    station = zonecast.Station(lat=LAT, lon=LON, band_ghz=[3.7, 4.2], sat_lon=-101, **COMMON)
    links = pd.DataFrame([hop("A", 0, 20)])
    expected = zonecast.screen(station, links=links).tables["screening"]["margin_db"][0]
    assert decision(zonecast.licensing(station, links=links))["margin_db"] == pytest.approx(
        expected
    )
    table = pd.DataFrame([{"name": "One", "lat": LAT, "lon": LON, "noise_temp_k": 900}])
    noisier = zonecast.licensing(station, links=links, stations=table)
    assert decision(noisier)["margin_db"] == pytest.approx(expected + 10)


def test_something_must_be_asked():
    with refused("missing", key="links"):
        zonecast.licensing(stations=pd.DataFrame([HERE]))
    with refused("missing", key="stations"):
        zonecast.licensing(links=pd.DataFrame([hop("A", 0, 20)]))


def test_the_fcc_list_opens_with_its_bands(reference):
    path = reference / "stations" / "fcc_cbrs_earth_stations.csv"
    ends = {"tx_lat": 41.5, "tx_lon": -73.3, "rx_lat": 41.6, "rx_lon": -73.3}
    link = hop("A", 0, 1, freq_ghz=3.68, bandwidth_mhz=10) | ends
    result = zonecast.licensing(stations=path, links=[link], min_elevation_deg=5, **COMMON)
    stations, listed = result.layers["stations"], pd.read_csv(path, header=1)
    assert not result.incomplete
    np.testing.assert_allclose(1000 * stations["low_ghz"], listed["Lower Frequency"])
    np.testing.assert_allclose(1000 * stations["high_ghz"], listed["Upper Frequency"])
    assert stations["station"][0] == "KA413"
    southbury = stations[stations["City"] == "SOUTHBURY"]
    assert ((southbury["status"] == "failed") == (southbury["high_ghz"] > 3.675)).all()


@pytest.mark.parametrize("keys", [{}, {"dem": JACKSBORO}], ids=["smooth", "terrain"])
def test_the_raster_gives_what_an_isotropic_application_would_be_allowed(keys):
    stations = [s | {"high_ghz": 4.2} for s in scattered(10, (36.59, -84.245))[0][:5]]
    keys = keys | {"band_ghz": [3.9, 3.92], "fs_height_m": 20}
    keys |= {
        "existing": pd.DataFrame(scattered(10, (36.59, -84.245))[1][:9]).assign(
            freq_ghz=3.91, power_dbw=-70
        )
    }
    area = {"area": [-84.35, 36.5, -84.15, 36.68], "resolution_m": 1500}
    result = zonecast.licensing(stations=pd.DataFrame(stations), **COMMON, **keys, **area)
    raster = result.rasters["max_eirp"]
    row, column = np.nonzero(~np.isnan(raster.values))
    lon, lat = raster.transform @ (column + 0.5, row + 0.5)
    probes = pd.DataFrame(
        {"tx_lat": lat, "tx_lon": lon, "rx_lat": lat + 0.01, "rx_lon": lon}
    ).assign(freq_ghz=3.91, bandwidth_mhz=20, power_dbw=0, tx_gain_dbi=0, tx_pattern="f1336_omni")
    receiving = [station for station in stations if "power_dbw_hz" not in station]
    decided = licensing(receiving, probes, **keys).tables["decisions"]
    error_db = raster.values[row, column] - (decided["max_eirp_dbw"] - 10 * np.log10(20))
    assert np.percentile(np.abs(error_db), 95) < 0.5
    number = result.rasters["limiting_station"].values[row, column].astype(int)
    named = result.layers["stations"]["station"].to_numpy()[number - 1]
    assert (named == decided["worst_station"]).mean() > 0.97


def test_an_applicant_checks_a_position_on_the_web_map(open_page, tmp_path):
    name = "<b>Here</b>"
    box = [LON - 0.2, LAT - 0.2, LON + 0.2, LAT + 0.2]
    result = licensing([HERE | {"name": name}], [hop("A", 0, 5)], area=box, resolution_m=2000)
    result.save(tmp_path)
    raster, page = result.rasters["max_eirp"], open_page(tmp_path / "map.html")
    lon, lat = raster.transform @ (3.5, 5.5)
    button, panel = (page.locator(s).bounding_box() for s in (".zc-licence button", ".zc-title"))
    assert button["y"] + button["height"] < panel["y"] + panel["height"]  # with no scrolling

    def answer(position, eirp_dbw):
        for field, text in (("position", position), ("eirp", eirp_dbw), ("width", 10)):
            page.fill(f".zc-licence [name={field}]", str(text))
        page.click(".zc-licence button")
        return page.inner_text(".zc-answer")

    highest_dbw = raster.values[5, 3] + 10
    safe_dbw = raster.values[4:7, 2:5].min() + 10
    assert answer(f"{lat}, {lon}", safe_dbw - 0.15).startswith("Yes")
    assert answer(f"{lat}, {lon}", highest_dbw - 0.15).startswith("Uncertain")
    assert (refusal := answer(f"{lat}, {lon}", highest_dbw + 0.01)).startswith("No:")
    assert name in refusal
    assert answer("10, 10", -90).startswith("No answer")
    assert "not a licence" in page.inner_text(".zc-licence")


def test_the_report_has_a_page_for_each_refusal_up_to_a_limit():
    links = [hop(f"L{n}", 12 * n, 3 + n / 10) for n in range(30)]
    result = licensing([HERE], [*links, hop("Far", 0, 300)])
    pages = result.runs[0].exports["report_pages"]
    worst = result.tables["decisions"].sort_values("margin_db")["link"][:25]
    assert [page.heading.split()[-1] for page in pages] == worst.tolist()


def test_one_station_with_no_name_is_not_named_after_the_study():
    station = {"lat": LAT, "lon": LON, "band_ghz": [3.7, 4.2], "sat_lon": -101}
    result = zonecast.licensing(**COMMON | station, links=[hop("A", 0, 5)])
    assert decision(result)["worst_station"] == "Earth station"


def test_the_example_refuses_one_application():
    result = zonecast.run(EXAMPLES / "licensing" / "study.toml")
    assert result.tables["decisions"].query("verdict == 'exceeded'")["link"].tolist() == [
        "Mill to Quarry"
    ]


def rerun_on_each_offer(stations, link, **keys):
    """The decision at both ends of every range that is offered, and the margin promised there."""
    offers = licensing(stations, [link], **keys).tables["channels"]
    half_ghz = link["bandwidth_mhz"] / 2000
    ends_ghz = np.r_[offers["low_ghz"] + half_ghz, offers["high_ghz"] - half_ghz]
    moved = licensing(stations, [link | {"freq_ghz": freq_ghz} for freq_ghz in ends_ghz], **keys)
    return moved.tables["decisions"]["margin_db"].to_numpy(), np.tile(offers["margin_db"], 2)


@pytest.mark.parametrize(
    ("station", "keys"),
    [
        (HERE, {"filter_rejection_db": 30, "adjacent_mhz": 50}),
        ({k: v for k, v in HERE.items() if "ghz" not in k} | {"freq_ghz": 3.9}, {}),
    ],
)
def test_a_channel_at_the_edge_of_an_offered_range_passes(station, keys):
    strong = hop("A", 0, 8, aim_deg=180)
    found_db, promised_db = rerun_on_each_offer([station], strong, band_ghz=[3.4, 4.2], **keys)
    assert len(found_db) and (found_db >= promised_db).all()


def test_an_offer_counts_unwanted_emissions_where_existing_links_leave_least():
    station = {"name": "A", "lat": 45, "lon": 60, "low_ghz": 4, "high_ghz": 4.2, "sat_lon": 60}
    ends = {"tx_lat": 45.1, "tx_lon": 60, "rx_lat": 45.05, "rx_lon": 60}
    link = hop("N", 0, 1, freq_ghz=4.186, power_dbw=-48) | ends
    keys = {"diameter_m": 9, "noise_temp_k": 100, "existing": [link | {"power_dbw": -44}]}
    for unwanted_dbw_mhz in (-105.5, -120):
        offers = licensing([station], [link], unwanted_dbw_mhz=unwanted_dbw_mhz, **keys)
        moved = licensing(
            [station], [link | {"freq_ghz": 4.05}], unwanted_dbw_mhz=unwanted_dbw_mhz, **keys
        )
        there = offers.tables["channels"].query("low_ghz < 4.05 < high_ghz")["margin_db"]
        assert (there <= decision(moved)["margin_db"]).all()
    assert len(there) == 1


def test_what_could_not_be_judged_is_never_met():
    beyond = licensing([HERE], [hop("A", 0, 8, aim_deg=180)], radius_km=5)
    assert (decision(beyond)["unjudged_stations"], beyond.verdict.state) == (1, "neither")
    assert beyond.verdict.words.startswith("Undecided")


def test_a_sector_is_not_offered_the_band_of_an_uplink():
    uplink = HERE | {"name": "Up", "low_ghz": 3.4, "high_ghz": 3.7, "power_dbw_hz": -50}
    lat, lon = away(0, 2)
    sector = {"lat": lat, "lon": lon, "azimuth_deg": 180, "freq_ghz": 3.8, "bandwidth_mhz": 40}
    result = zonecast.licensing(
        stations=pd.DataFrame([HERE, uplink]), base_stations=[sector], **COMMON
    )
    assert decision(result)["verdict"] == "exceeded" and result.tables["channels"].empty


def test_a_power_that_turns_a_station_into_a_transmitter_limits_the_verdict():
    result = licensing([HERE], [hop("A", 0, 8)], power_dbw_hz=-60)
    assert warned(result, "direction_assumed")
    assert any("direction" in limit for limit in result.verdict.limits)


def offered_edges(result, link):
    """The application at each end of each range that is offered to it."""
    half_ghz = link["bandwidth_mhz"] / 2000
    spans = result.tables["channels"].query(f"link == '{link['name']}'")
    centres = [*(spans["low_ghz"] + half_ghz), *(spans["high_ghz"] - half_ghz)]
    return [link | {"name": f"At {n}", "freq_ghz": round(f, 9)} for n, f in enumerate(centres)]


@pytest.mark.parametrize(("old_ghz", "width_mhz"), [(3.9, 7), (3.9, 0.5), (3.719, 28), (4.181, 28)])
def test_an_offer_keeps_a_reference_bandwidth_clear_of_the_existing_links(old_ghz, width_mhz):
    keys = {"criterion": "-140 dBW/10 MHz at 20 %"}
    keys["existing"] = pd.DataFrame([hop("Old", 0, 5, freq_ghz=old_ghz)])
    link = hop("New", 0, 20, bandwidth_mhz=width_mhz, freq_ghz=4.05)
    link["power_dbw"] = decision(licensing([HERE], [link], **keys))["margin_db"] - 6
    wider = keys | {"band_ghz": [3.5, 4.4]}
    moved = offered_edges(licensing([HERE], [link], **wider), link)
    assert len(moved) == 4
    assert (licensing([HERE], moved, **keys).tables["decisions"]["verdict"] == "met").all()


def test_a_two_way_link_has_one_decision_which_both_directions_must_pass():
    link = hop("Hop", 0, 20, aim_deg=0, direction="both", power_dbw=-15)  # the return aims at it
    each = screened(HERE, [link]).layers["links"].set_index("link")["margin_db"]
    assert each["Hop (return)"] < 0 < each["Hop"]
    result = licensing([HERE], [link, hop("Weak", 0, 20, power_dbw=-40, direction="one-way")])
    decided = result.tables["decisions"].set_index("link")
    assert decided["verdict"].to_dict() == {"Hop": "exceeded", "Weak": "met"}
    assert decided["margin_db"]["Hop"] == pytest.approx(each["Hop (return)"])
    assert decided["failing_stations"]["Hop"] == 1
    assert result.layers["links"]["verdict"].value_counts()["exceeded"] == 2
    for question, way in (({}, "Hop (return)"), ({"station": "Here"}, "Hop")):
        working = result.explain(link="Hop", **question).set_index("symbol")["value"]
        assert working["M"] == pytest.approx(each[way])
    lowered = link | {"power_dbw": decided["max_eirp_dbw"]["Hop"] - 38}
    assert 0 <= decision(licensing([HERE], [lowered]))["margin_db"] < 0.01


def test_each_direction_of_a_link_keeps_its_own_eirp_on_the_map():
    link = hop("Hop", 0, 20, aim_deg=0, return_power_dbw=-15, return_freq_ghz=4.1)
    result = licensing([HERE], [link])
    links = result.layers["links"]
    assert (links["max_eirp_dbw"] - links["eirp_dbw"]).tolist() == pytest.approx(
        [decision(result)["margin_db"]] * 2, abs=0.002
    )
    assert decision(result)["eirp_dbw"] == 38 - 15
    assert result.layers["stations"]["failing_links"].tolist() == [1]


def test_two_directions_on_one_channel_are_offered_only_what_clears_both():
    link = hop("Hop", 0, 20, aim_deg=0, direction="both", power_dbw=-15)
    # Only the go direction reaches this station, whose band is the nearest way out.
    beyond = dict(zip(("lat", "lon"), away(0, 49), strict=True))
    stations = [HERE, HERE | beyond | {"name": "North", "low_ghz": 3.6, "high_ghz": 3.7}]
    result = licensing(stations, [link], band_ghz=[3.4, 4.4], remedies=True)
    cure = result.tables["remedies"].query("remedy == 'channel'")["value"].item()
    moved = [*offered_edges(result, link), link | {"freq_ghz": cure}]
    assert len(moved) == 5
    assert (licensing(stations, moved).tables["decisions"]["verdict"] == "met").all()
