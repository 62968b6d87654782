import re

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from rasterio.windows import from_bounds

import zonecast
from support import warned
from zonecast.geo.countries import world_countries
from zonecast.geo.zones import WorldZones, Zone
from zonecast.sharing.coordination.zone_uncertainty import ClearAir

C_BAND = {
    "service": "fss", "direction": "receive", "freq_ghz": 3.9, "diameter_m": 9, "rain_zone": "K",
}  # fmt: skip
LAGOS = C_BAND | {"lat": 6.45, "lon": 3.47, "sat_lon": -27.5}
FUCINO = C_BAND | {"lat": 41.978, "lon": 13.603, "diameter_m": 13, "sat_lon": 10}
COASTS = pd.DataFrame(
    [
        ("Sintra", 38.87, -9.28), ("Goonhilly", 50.05, -5.18), ("Burum", 53.28, 6.21),
        ("Fucino", 41.98, 13.6), ("Thermopylae", 38.82, 22.69), ("Lagos", 6.45, 3.47),
        ("Fujairah", 25.12, 56.3), ("Singapore", 1.39, 103.83), ("Hong Kong", 22.2, 114.22),
        ("Yamaguchi", 34.22, 131.56), ("Miami", 25.9, -80.3), ("Tanguá", -22.73, -42.72),
    ],
    columns=["name", "lat", "lon"],
).assign(sat_lon=lambda sites: sites["lon"] - 15)  # fmt: skip


def listed(result):
    return result.tables["administrations"].set_index("administration")


def pairs(result, statuses=("own", "affected", "near")):
    table = result.tables["administrations"]
    table = table[table["status"].isin(statuses)]
    return set(zip(table["name"], table["administration"], strict=True))


def at(lat, lon, **keys):
    return zonecast.contour(lat=lat, lon=lon, freq_ghz=4, **{"predetermined_km": 100} | keys)


def test_the_vatican_is_affected_from_fucino():
    result = zonecast.contour(**FUCINO)
    assert listed(result).loc[["I", "CVA"], "status"].tolist() == ["own", "affected"]
    assert listed(result).loc["CVA", "nearest_km"] == pytest.approx(95.4, abs=0.5)
    countries = result.tables["countries"].set_index("iso_a3")
    assert countries.loc["VAT", ["itu_symbol", "administration"]].tolist() == ["CVA", "CVA"]


def test_those_between_two_azimuths_or_just_outside_are_near_and_named():
    result = zonecast.contour(**LAGOS)
    table = listed(result)
    assert table.loc[["CME", "GAB"], "reason"].tolist() == ["reached between two azimuths"] * 2
    assert table.loc["CTI", ["status", "reason"]].tolist() == [
        "near",
        "within 25 km of the contour",
    ]
    assert table.loc["CTI", "gap_km"] == pytest.approx(4, abs=0.5)
    assert all(symbol in result.findings["Near"] for symbol in ("CME", "GAB", "CTI"))
    assert len(result.tables["azimuths"]) == 72
    assert not {"CMR", "GAB", "CIV"} & set(result.tables["countries"]["iso_a3"])


def test_distances_and_gaps_are_those_of_an_equidistant_projection():
    result, world = zonecast.contour(**FUCINO), world_countries()
    true = "+proj=aeqd +lat_0=41.978 +lon_0=13.603 +ellps=WGS84"
    contour = result.layers["contours"].to_crs(true).geometry[0]
    table = listed(result)
    assert table.loc["ALB", "reason"] == "reached if uncertain coastal land is A1"
    for symbol, code in {"HRV": "HRV", "MNE": "MNE", "ALB": "ALB", "AUT": "AUT"}.items():
        land = gpd.GeoSeries(world.shapes[world.codes == code], crs=4326).to_crs(true)[0]
        expected = [land.distance(shape) / 1000 for shape in (shapely.Point(0, 0), contour)]
        assert table.loc[symbol, ["nearest_km", "gap_km"]].tolist() == pytest.approx(
            expected, abs=0.2
        )


def test_crimea_counts_for_ukraine_and_for_russia():
    result = zonecast.contour(**C_BAND, lat=41.38, lon=33.78, sat_lon=30)
    table = listed(result)
    assert table.loc[["UKR", "RUS"], "status"].tolist() == ["affected"] * 2
    assert table["disputed"].to_dict() == {"TUR": False, "RUS": True, "UKR": True}
    assert "Crimea" in result.findings["Disputed areas"]


def test_the_doubt_at_sintra_spans_what_another_zone_map_gives():
    result = zonecast.contour(**C_BAND, lat=38.87, lon=-9.28, sat_lon=-24)
    caveat = result.findings["Uncertainty of the zone map"]
    mapped, _, least, most, *others = map(float, re.findall(r"\d+", caveat))
    assert least < 627 < most == mapped  # theirs to the north
    spans = {deg: km for deg, *km in np.reshape(others, (-1, 3))}
    assert spans[185] == pytest.approx([589, 855], abs=20)  # theirs to the south-west, and ours
    assert warned(result, "zone_uncertainty")
    forced = zonecast.contour(**C_BAND, lat=38.87, lon=-9.28, sat_lon=-24, zone="A1")
    assert "Uncertainty of the zone map" not in forced.findings


def test_each_victim_service_has_its_contour_its_administrations_and_its_sheet():
    keys = C_BAND | {
        "lat": 47.9, "lon": 11.11, "sat_lon": 10, "direction": "transmit", "freq_ghz": 14.25,
        "power_dbw_hz": -50,
    }  # fmt: skip
    result = zonecast.contour(**keys)
    contours = result.layers["contours"].query("mode == 'coordination'").set_index("other_service")
    table = result.tables["administrations"]
    for service, column in (("radiolocation", "13750-radiolocation"), ("fixed", "12500-analogue")):
        alone = zonecast.contour(**keys, table_column=f"7b-fss-{column}")
        assert contours.geometry[service].equals(alone.layers["contours"].geometry[0])
        own = table[table["other_service"] == service].set_index("administration")["status"]
        assert own.to_dict() == listed(alone)["status"].to_dict()
    assert contours["max_distance_km"].tolist() == pytest.approx([263, 119], abs=3)
    assert [sheet.label for sheet in result.runs[0].exports["pdf"]] == ["radiolocation", "fixed"]


def test_nobody_whom_a_step_of_one_degree_reaches_is_left_out(monkeypatch):
    sites = COASTS.iloc[[1, 4, 5, 7]]
    found = zonecast.contour(**C_BAND, rows=sites)
    assert pairs(zonecast.contour(**C_BAND, rows=sites, azimuth_step_deg=1), ["affected"]) <= pairs(
        found
    )
    # The bound only saves work.
    monkeypatch.setattr(ClearAir, "bound_km", lambda *_: np.full(360, 1200.0))
    assert pairs(zonecast.contour(**C_BAND, rows=sites)) == pairs(found)


@pytest.mark.thorough
def test_nobody_whom_the_crc_zone_map_reaches_is_left_out(reference, tmp_path):
    changes, missed, gained = [], set(), set()
    for site in COASTS.to_dict("records"):
        lat, lon = site["lat"], site["lon"]
        with rasterio.open(reference / "zones/crc_zones.tif") as file:
            window = from_bounds(lon - 15, lat - 11, lon + 15, lat + 11, file.transform)
            theirs, grid = file.read(1, window=window), file.window_transform(window)
        rows, columns = np.indices(theirs.shape, sparse=True)
        places = np.broadcast_arrays(grid.f + grid.e * rows, grid.c + grid.a * columns)
        warm = (WorldZones().at(*places) == Zone.C) | (np.abs(places[0]) < 30)
        zones = np.select([theirs == 3, theirs == 4, warm], [1, 2, 4], 3).astype("uint8")
        path = tmp_path / f"{lat}.tif"
        with rasterio.open(path, "w", "GTiff", *zones.shape[::-1], 1, 4326, grid, "uint8") as file:
            file.write(zones, 1)
        ours, other = (zonecast.contour(**C_BAND | site, zone_map=m) for m in (None, path))
        changes += list(
            ours.tables["azimuths"]["distance_km"] - other.tables["azimuths"]["distance_km"]
        )
        missed |= pairs(other, ["affected"]) - pairs(ours)
        gained |= pairs(other, ["affected"]) - pairs(ours, ["affected"])
    changes = np.array(changes)
    print(f"Median {np.median(np.abs(changes)):.0f}, {changes.min():.0f} to {changes.max():.0f} km")
    print(f"By 20 km: shorter {np.mean(changes < -20):.1%}, longer {np.mean(changes > 20):.1%}")
    assert gained  # or else the last check would be idle
    assert np.mean(np.abs(changes) > 20) < 0.3
    assert not missed


@pytest.mark.parametrize(
    ("lat", "lon", "area", "symbol", "own"),
    [
        (49.21, -2.13, "Jersey", "G", "G"), (22.35, 114.15, "Hong Kong", "HKG", "CHN"),
        (25.03, 121.56, "Taiwan", "CHN", "CHN"), (5.16, -52.7, "French Guiana", "GUF", "F"),
        (-51.7, -58.5, "Falkland Islands", "FLK", "G"), (50.0, -5.05, "United Kingdom", "G", "G"),
    ],
)  # fmt: skip
def test_the_stations_own_administration_is_the_one_that_acts_for_its_area(
    lat, lon, area, symbol, own
):
    result = at(lat, lon)
    assert listed(result).query("status == 'own'").index.tolist() == [own]
    row = result.tables["countries"].set_index("country").loc[area]
    assert row[["itu_symbol", "administration"]].tolist() == [symbol, own]


def test_in_a_disputed_area_every_claimant_is_told_until_one_is_named():
    result = at(44.95, 34.1)
    assert set(listed(result)["status"]) == {"affected"}
    assert warned(result, "no_own_administration")
    assert listed(at(44.95, 34.1, own_administration="ukr"))["status"].to_dict() == {
        "UKR": "own", "RUS": "affected",
    }  # fmt: skip
    with pytest.raises(zonecast.InputError, match=r"own_administration: .* Did you mean D\?"):
        at(50, 10, own_administration="DEU")


def test_a_station_far_at_sea_has_an_empty_list():
    result = at(0, -140)
    assert listed(result).empty
    assert warned(result, "no_own_administration")


def test_a_users_borders_replace_ours_and_our_disputes():
    boxes = [shapely.box(x, 44, x + 0.6, 46) for x in (33.8, 34.4, 35.0, 35.6, 33.2)]
    borders = gpd.GeoDataFrame(
        {
            "name": ["Ukraine", "B", "C", "D", "E"],
            "iso_a3": [None, "JEY", None, "MRT", None],
            "administration": [None, None, "xyz", None, None],
        },
        geometry=boxes,
        crs=4326,
    )
    table = listed(at(44.95, 34.1, borders=borders))
    assert table["status"].to_dict() == {
        "UKR": "own", "G": "affected", "E": "affected", "XYZ": "affected", "MTN": "near",
        "RUS": "affected",  # through the part of Crimea that the boxes leave out
    }  # fmt: skip
    assert not table["disputed"][["G", "E", "XYZ", "MTN"]].any()


@pytest.mark.parametrize(
    ("key", "text", "ends"),
    [
        ("band_ghz", "3700-4200 MHz", [3.7, 4.2]),
        ("band_ghz", "3.7 GHz – 4200 MHz", [3.7, 4.2]),
        ("band_ghz", "3.7-4.2", [3.7, 4.2]),
        ("arc_lon", "30W to 20E", [-30, 20]),
        ("arc_lon", "-30 to -10", [-30, -10]),
    ],
)
def test_a_band_or_an_arc_may_be_written_as_a_range(key, text, ends):
    keys = {"service": "fss", "direction": "receive", "diameter_m": 9, "zone": "A2"}
    keys |= {"sat_lon": 0} if key == "band_ghz" else {"freq_ghz": 4}
    found = zonecast.contour(**keys, rows=[{"lat": 48, "lon": 11, key: text}])
    same = zonecast.contour(**keys, lat=48, lon=11, **{key: ends})
    assert found.tables["azimuths"]["distance_km"].equals(same.tables["azimuths"]["distance_km"])
