"""What changed between two results, checked against the two results themselves."""

import pandas as pd
import pytest

import zonecast
from support import command, refused

STATION = {
    "lat": 40.45,
    "lon": -4.37,
    "service": "fss",
    "direction": "receive",
    "freq_ghz": 3.9,
    "sat_lon": 0,
    "diameter_m": 9,
    "azimuth_step_deg": 30,
}
SITE = {
    "lat": 45,
    "lon": 60,
    "zone": "A2",
    "freq_ghz": 4,
    "bandwidth_mhz": 28,
    "diameter_m": 9,
    "sat_lon": 60,
    "criterion": "i_over_n",
    "noise_temp_k": 100,
}


def hop(name, lon, power_dbw, freq_ghz=4):
    ends = {"tx_lat": 45.36, "tx_lon": lon, "rx_lat": 45.54, "rx_lon": lon, "tx_gain_dbi": 40}
    return ends | {"link": name, "freq_ghz": freq_ghz, "bandwidth_mhz": 28, "power_dbw": power_dbw}


def changes(a, b, topic, **keys):
    table = zonecast.compare(a, b, **keys).tables["changes"]
    return table[table["topic"] == topic].set_index("item")


@pytest.fixture(scope="module")
def contours():
    return zonecast.contour(**STATION, horizon_deg=3), zonecast.contour(**STATION, horizon_deg=0)


def test_a_result_does_not_differ_from_its_stored_self(contours, tmp_path):
    screened = zonecast.screen(**SITE, links=[hop("A", 60, 10), hop(None, 60.1, 10, 6)])
    for number, result in enumerate([contours[0], screened]):
        result.save(tmp_path / str(number), "gpkg,csv")
        assert zonecast.compare(result, tmp_path / str(number)).tables["changes"].empty


def test_a_lower_horizon_gains_france_and_the_area_between_the_contours(contours):
    assert changes(*contours, "input").loc["horizon_deg", ["before", "after"]].tolist() == [3, 0]
    assert changes(*contours, "administration")["change"].to_dict() == {"F": "gained"}
    assert changes(*contours[::-1], "administration")["change"].to_dict() == {"F": "lost"}
    distances = changes(*contours, "distance")
    for side, result in zip(("before", "after"), contours, strict=True):
        assert list(distances[side]) == list(result.tables["azimuths"]["distance_km"])
    small, large = (each.layers["contours"]["area_km2"].max() for each in contours)
    areas = zonecast.compare(*contours).layers["changed_areas"]
    assert areas.set_index("change")["area_km2"].to_dict() == {
        "gained": pytest.approx(large - small, rel=0.01)
    }


@pytest.mark.parametrize("named", [True, False])
def test_links_are_new_gone_newly_failing_or_now_clear_whatever_their_rows(named):
    def screened(*hops):
        return zonecast.screen(
            **SITE, links=[hop(n if named else None, *rest) for n, *rest in hops]
        )

    before = screened(("Old", 60.4, 0), ("Same", 60, 0), ("Up", 60.1, 0), ("Down", 59.9, 40))
    after = screened(("Down", 59.9, 40, 6), ("Up", 60.1, 40), ("Same", 60, 0), ("New", 59.6, 0))
    found = changes(before, after, "link").reset_index().set_index("change")
    assert sorted(found.index) == ["gone", "new", "newly failing", "now clear", "retuned"]
    up = found.loc["newly failing"]
    assert up["item"] == ("Up" if named else "2")
    assert up["before"] - up["after"] == pytest.approx(40)
    assert len(zonecast.compare(before, after).layers["changed_links"]) == 4


def test_a_rejected_row_is_a_limit_of_the_comparison():
    whole = zonecast.screen(**SITE, links=[hop("A", 60, 0), hop("B", 60.1, 0)])
    with pytest.warns(UserWarning, match="Incomplete"):
        lacking = zonecast.screen(**SITE, links=[hop("A", 60, 0), hop("B", 60.1, "loud")])
    assert zonecast.compare(whole, lacking).verdict.limits
    assert not zonecast.compare(whole, whole).verdict.limits


def test_runs_pair_by_name_and_others_are_new_or_gone():
    def run(*rows):
        keys = {key: value for key, value in STATION.items() if key != "lat"}
        return zonecast.contour(**keys, rows=[{"name": n, "lat": lat} for n, lat in rows])

    before, after = run(("A", 40), ("B", 41)), run(("C", 42), ("A", 40))
    table = zonecast.compare(before, after).tables["changes"]
    assert table.set_index("item")["change"].to_dict() == {"B": "gone", "C": "new"}
    with refused("unknown_name", "A", "B"):
        zonecast.compare(before, after, name="Z")
    with refused("ambiguous", '"A"', '"B"'):
        zonecast.compare(before, pd.DataFrame({"azimuth": [0], "distance_km": [100]}))


def test_another_programs_table_is_compared_on_its_own_azimuths(contours, tmp_path):
    ours = contours[1].tables["azimuths"].set_index("azimuth_deg")["distance_km"]
    between = (ours[0] + ours[30]) / 2
    lines = [f"0;{ours[0]}", f"15;{between + 7}", f"-90;{ours[270] - 2}"]
    text = "Azimuth (deg);Coordination distance (km)\n" + "\n".join(lines).replace(".", ",")
    (tmp_path / "other.csv").write_text(text)
    found = changes(contours[1], tmp_path / "other.csv", "distance")
    assert list(found["after"] - found["before"]) == pytest.approx([0, 7, -2])
    assert list(found["change"]) == ["same", "increased", "decreased"]


def test_results_of_different_studies_are_refused(contours):
    with refused("not_comparable", "contour", "separation"):
        zonecast.compare(contours[0], zonecast.separation(lat=40, lon=0, azimuth_step_deg=30))


def test_the_command_writes_a_map_and_never_replaces_what_it_compares(contours, tmp_path):
    for result, name in zip(contours, ("out", "later"), strict=True):
        result.save(tmp_path / name, "gpkg,csv")
    done = command("compare", "out", "later", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "gained: F" in done.stdout
    assert {"map.html", "changes.csv"} <= {path.name for path in (tmp_path / "out-2").iterdir()}
    assert "F" in set(zonecast.load(tmp_path / "out-2").tables["changes"]["item"])
    assert command("compare", "out", "later", "-o", "later", cwd=tmp_path).returncode == 2


def test_a_change_in_a_frame_never_passes_for_none():
    def links(**change):
        return zonecast.links(links=pd.DataFrame([hop("A", 60, 0) | change]))

    found = [
        zonecast.compare(links(), links(**change)).tables["changes"]["change"].tolist()
        for change in ({}, {"freq_ghz": 7}, {"tx_lon": 60.5, "rx_lon": 60.5}, {"tx_height_m": 90})
    ]
    assert found[:3] == [[], ["retuned"], ["moved"]]
    assert set(found[3]) == {"changed"}


def test_a_dossier_is_compared_emission_by_emission():
    def dossier(*heights_m):
        rows = [{"name": f"At {h} m", "height_m": h, "direction": "receive"} for h in heights_m]
        keys = SITE | {"service": "fss", "azimuth_step_deg": 30, "links": [hop("A", 60, 10)]}
        return zonecast.dossier(**keys, emissions=pd.DataFrame(rows))

    both = dossier(10, 120)
    assert zonecast.compare(both, dossier(120, 10)).tables["changes"].empty
    assert changes(both, dossier(10), "emission")["change"].to_dict() == {"At 120 m": "gone"}
    assert changes(both, dossier(10), "link").empty


def test_licensing_says_which_conflicts_are_new_and_gone():
    def decided(name, lat):
        keys = {key: value for key, value in SITE.items() if key not in ("lat", "lon")}
        stations = pd.DataFrame([{"name": name, "lat": lat, "lon": 60}])
        return zonecast.licensing(**keys, stations=stations, links=[hop("A", 60, 40)])

    found = changes(decided("P", 45), decided("Q", 45.1), "conflict")["change"]
    assert found.to_dict() == {"A with Q": "new", "A with P": "gone"}


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Azimuth,Horizon elevation,Distance (km),Coordination distance (km)\n0,1,5,300", None),
        ("Azimuth;Mode 1 distance (km);Mode 2 distance (km)\n0;120;300", None),
        ("Azimuth,Edge (km)\n0,300", "distance_km=Edge (km)"),
        ("0 300", None),
    ],
)
def test_the_contours_own_distance_is_found_in_a_table(contours, tmp_path, text, columns):
    (tmp_path / "other.csv").write_text(text)
    found = changes(contours[0], tmp_path / "other.csv", "distance", columns=columns)
    assert found["after"].tolist() == [300]


def test_a_blank_distance_is_refused_by_its_row(contours, tmp_path):
    (tmp_path / "other.csv").write_text("Azimuth,Distance (km)\n0,300\n90,\n")
    with pytest.raises(zonecast.InputError, match="row 3"):
        zonecast.compare(contours[0], tmp_path / "other.csv")
