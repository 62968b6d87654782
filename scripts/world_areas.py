"""The outlines of countries, areas and disputed areas, for build_world_data.py."""

from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from shapely import Polygon, box

from zonecast.geo.rings import circle, polygons_of

SPELLED_OUT = {
    r"Barb\.": "Barbuda", r"Herz\.": "Herzegovina", r"^Br\.": "British", r"Ter\.": "Territory",
    r"^Dem\. Rep\.": "Democratic Republic of the", r"Rep\.$": "Republic", r"^Eq\.": "Equatorial",
    r"^Fr\. S\.": "French Southern and", r"^Fr\. P": "French P", r"^N\.": "Northern",
    r"^S\. Geo\. and the": "South Georgia and the South Sandwich", r"^S\. Sudan": "South Sudan",
    r"Vin\. and Gren\.": "Vincent and the Grenadines", r"^W\.": "Western", r" I\. ": " Island ",
    r"Is\.$": "Islands", "^Macedonia": "North Macedonia", "eSwatini": "Eswatini",
}  # fmt: skip
UNNAMED = "Other territories"
# Name, ISO code, and a box round the parts that are moved there from the outline named last.
MOVED = (
    ("Akrotiri and Dhekelia", None, (32.7, 34.5, 33.1, 34.75), UNNAMED),
    ("Christmas Island", "CXR", (105, -11, 106, -10), UNNAMED),
    ("Clipperton Island", None, (-110, 10, -109, 11), UNNAMED),
    ("Cocos (Keeling) Islands", "CCK", (96, -13, 97, -11), UNNAMED),
    ("Cuba", "CUB", (-76, 19, -75, 21), UNNAMED),
    ("Cyprus", "CYP", (32, 34.9, 35, 36), UNNAMED),
    ("Kazakhstan", "KAZ", (62, 45, 65, 47), UNNAMED),
    ("Siachen Glacier", None, (76, 35, 78, 36), UNNAMED),
    ("Somalia", "SOM", (42, 7, 50, 12), UNNAMED),
    ("Spratly Islands", None, (111, 7, 118, 12), UNNAMED),
    ("Caribbean Netherlands", "BES", (-69, 11, -62, 18), "Netherlands"),
    ("French Guiana", "GUF", (-55, 1, -51, 6), "France"),
    ("Guadeloupe", "GLP", (-62, 15.7, -60, 17), "France"),
    ("Martinique", "MTQ", (-62, 14, -60, 15), "France"),
    ("Mayotte", "MYT", (44, -14, 46, -12), "France"),
    ("Réunion", "REU", (55, -22, 56, -20), "France"),
)
# Natural Earth's names of islets that are listed under another.
ISLETS = {
    "Ashmore and Cartier Islands": "Australia",
    "Coral Sea Islands": "Australia",
    "Bajo Nuevo Bank": "Colombia",
    "Serranilla Bank": "Colombia",
}
VATICAN = 41.9034, 12.4529, 0.374  # its centre, and the radius in km of a disc of its area
APART_DEG = 0.03  # from all other land, for an island to be missing and not merely simplified

AKSAI_CHIN = Polygon([
    (75.3, 36.7), (75.4, 37.0), (76.7, 36.4), (77.9, 35.7), (79.3, 36.05), (80.35, 35.5),
    (80.1, 34.6), (79.4, 34.0), (79.1, 33.4), (79.65, 32.6), (78.4, 32.4), (77, 35),
])  # fmt: skip
WEST_OF_ESSEQUIBO = Polygon([
    (-62, 9), (-58.4, 9), (-58.35, 6.9), (-58.55, 5.5), (-58.45, 4.2), (-58.1, 3.2), (-58.7, 1),
    (-62, 1),
])  # fmt: skip
EARTH = box(-180, -90, 180, 90)
# Name, the ITU symbols of those who claim or control it, and where it is: whole provinces; the
# land of some countries inside a shape; or, for islets that the outlines lack, positions.
# All are recalled. The shapes are rough, and err on the large side.
DISPUTED: tuple[tuple[str, str, dict[str, Any]], ...] = (
    ("Abkhazia", "GEO RUS", {"provinces": ["Abkhazia"]}),
    ("Abu Musa and the Tunbs", "IRN UAE", {"at": [(25.87, 55.03), (26.26, 55.3), (26.24, 55.15)]}),
    ("Abyei", "SDN SSD", {"of": ["Sudan", "South Sudan"], "in": box(27.8, 9.3, 29, 10.2)}),
    ("Aksai Chin and Shaksgam", "CHN IND", {"of": ["China"], "in": AKSAI_CHIN}),
    ("Arunachal Pradesh", "CHN IND", {"provinces": ["Arunachal Pradesh"]}),
    ("Ceuta and Melilla", "E MRC", {"of": ["Spain"], "in": box(-6, 35, -2, 35.95)}),
    ("Chagos Archipelago", "G MAU", {"of": ["British Indian Ocean Territory"]}),
    ("Crimea", "RUS UKR", {"provinces": ["Crimea", "Sevastopol"]}),
    ("Doklam", "BTN CHN", {"of": ["Bhutan", "China"], "in": box(88.85, 27.2, 89.2, 27.65)}),
    ("Donetsk, Luhansk, Kherson and Zaporizhzhia", "RUS UKR",
     {"provinces": ["Donets'k", "Luhans'k", "Kherson", "Zaporizhzhya"]}),
    ("Doumeira", "DJI ERI", {"at": [(12.71, 43.14)]}),
    ("Eastern Sabah", "MLA PHL", {"of": ["Malaysia"], "in": box(116.5, 4, 120, 8)}),
    ("Essequibo", "GUY VEN", {"of": ["Guyana"], "in": WEST_OF_ESSEQUIBO}),
    ("Falkland Islands (Malvinas)", "ARG G", {"of": ["Falkland Islands"]}),
    ("Gibraltar", "E G", {"of": ["Gibraltar"]}),
    ("Golan Heights", "ISR SYR", {"of": ["Israel"], "in": box(35.61, 32.68, 36, 33.45)}),
    ("Guantánamo Bay", "CUB USA", {"of": ["Cuba"], "in": box(-75.24, 19.88, -75.08, 19.98)}),
    ("Hala'ib Triangle", "EGY SDN", {
        "of": ["Egypt"], "in": Polygon([(34, 21.9), (34.1, 22.3), (35.6, 23.2), (37.5, 21.9)])}),
    ("Ilemi Triangle", "KEN SSD", {"of": ["Kenya"], "in": box(34.3, 4.6, 36, 5.5)}),
    ("Jammu and Kashmir", "IND PAK",
     {"provinces": ["Jammu and Kashmir", "Northern Areas", "Azad Kashmir"]}),
    ("Kalapani", "IND NPL", {"of": ["India"], "in": box(80.55, 30.1, 81.1, 30.5)}),
    ("Kosovo", "Kosovo SRB", {"of": ["Kosovo"]}),
    ("Liancourt Rocks (Dokdo, Takeshima)", "J KOR", {"at": [(37.241, 131.867)]}),
    ("Matthew and Hunter Islands", "F VUT", {"at": [(-22.34, 171.35), (-22.4, 172.08)]}),
    ("Mayotte", "COM F", {"of": ["Mayotte"]}),
    ("Navassa Island", "HTI USA", {"at": [(18.4, -75.01)]}),
    ("New River Triangle", "GUY SUR", {"of": ["Guyana"], "in": box(-58.1, 1.4, -56.4, 3.4)}),
    ("Northern Cyprus", "CYP TUR", {"provinces": ["Northern Cyprus"]}),
    ("Paracel Islands", "CHN VTN",
     {"at": [(16.834, 112.338), (16.535, 111.607), (15.783, 111.203), (16.667, 112.73)]}),
    ("Scarborough Shoal", "CHN PHL", {"at": [(15.15, 117.76)]}),
    ("Scattered Islands", "F MDG",
     {"of": ["French Southern and Antarctic Lands"], "in": box(39, -23, 48, -11)}),
    ("Senkaku (Diaoyu) Islands", "CHN J", {"at": [(25.744, 123.475), (25.922, 124.56)]}),
    ("Shebaa Farms", "ISR LBN SYR", {"of": ["Israel"], "in": box(35.63, 33.25, 35.78, 33.35)}),
    ("Siachen Glacier", "IND PAK", {"of": ["Siachen Glacier"]}),
    ("South Georgia and the South Sandwich Islands", "ARG G",
     {"of": ["South Georgia and the South Sandwich Islands"]}),
    ("South Ossetia", "GEO RUS", {"of": ["Georgia"], "in": box(43.55, 42.05, 44.6, 42.65)}),
    ("Southern Belize", "BLZ GTM", {"of": ["Belize"], "in": box(-90, 15, -87, 17.45)}),
    ("Southern Kuril Islands", "J RUS", {"of": ["Russia"], "in": box(145.3, 43.2, 149, 45.58)}),
    ("Spratly Islands", "BRU CHN MLA PHL VTN",
     {"of": ["Spratly Islands"], "at": [(8.645, 111.92), (7.374, 113.83)]}),
    ("Tromelin Island", "F MAU", {"at": [(-15.892, 54.524)]}),
    ("Wake Island", "MHL USA", {"at": [(19.29, 166.63)]}),
    ("West Bank, East Jerusalem and Gaza", "ISR PSE",
     {"of": ["Palestine"], "at": [(31.785, 35.24)]}),
    ("Western Sahara", "AOE MRC",
     {"of": ["Morocco", "Western Sahara"], "in": box(-18, 20, -8, 27.667)}),
    *(
        (f"Antarctica, {sector}", symbol, {"of": ["Antarctica"], "in": box(west, -90, east, -60)})
        for sector, symbol, west, east in (
            ("180° to 150° W", "NZL", -180, -150), ("90° to 53° W", "CHL", -90, -53),
            ("80° to 20° W", "G", -80, -20), ("74° to 25° W", "ARG", -74, -25),
            ("20° W to 45° E", "NOR", -20, 45), ("45° to 136° E", "AUS", 45, 136),
            ("136° to 142° E", "F", 136, 142), ("142° to 160° E", "AUS", 142, 160),
            ("160° E to 180°", "NZL", 160, 180),
        )
    ),
)  # fmt: skip
ISLET_KM = 1.5


def to_the_edges(lon_lat: Any) -> Any:
    """QGIS's copy stops 0.1° short of 180° and of the pole, which would leave a strait there."""
    edge = np.array([180.0, 90.0])
    return np.where(np.abs(lon_lat) > edge - 0.10001, np.sign(lon_lat) * edge, lon_lat)


def read_outlines(path: Path) -> Any:
    """The countries as QGIS ships them."""
    source = gpd.read_file(path, layer="countries")
    names = source["NAME"].fillna(source["iso_a2"].map({"TK": "Tokelau"}))
    codes = source["ISO_A3"].where(source["ISO_A3"].str.fullmatch("[A-Z]{3}", na=False))
    codes[source["iso_a2"] == "TK"] = "TKL"
    shapes = [polygons_of(shapely.transform(shape, to_the_edges)) for shape in source.geometry]
    names = names.fillna(UNNAMED).replace(SPELLED_OUT, regex=True)
    return gpd.GeoDataFrame({"country": names, "iso_a3": codes}, geometry=shapes, crs=4326)


def countries_and_areas(outlines: Any, atlas: Path) -> Any:
    """With the islands that QGIS's copy drops, the Vatican, and a name for every part."""
    parts = outlines.explode(ignore_index=True).assign(part_of=None)
    for name, code, bounds, source in MOVED:
        moved = (parts["country"] == source) & parts.within(box(*bounds))
        assert moved.any(), name
        whole = None if source == UNNAMED else source
        parts.loc[moved, ["country", "iso_a3", "part_of"]] = name, code, whole
    assert UNNAMED not in set(parts["country"])
    shapes = {name: list(group.geometry) for name, group in parts.groupby("country")}
    for name, island in _missing_islands(atlas, parts.geometry.to_numpy()):
        moved_to = (n for n, _, b, source in MOVED if source == name and box(*b).covers(island))
        shapes.get(next(moved_to, name), []).append(island)
    joined = {name: shapely.union_all(pieces) for name, pieces in shapes.items()}
    joined["Vatican"] = circle(*VATICAN).simplify(1e-4)
    joined["Italy"] -= joined["Vatican"]
    table = parts.drop(columns="geometry").groupby("country").first().reindex(sorted(joined))
    table.loc["Vatican", "iso_a3"] = "VAT"
    geometry = [joined[name] for name in table.index]
    return gpd.GeoDataFrame(table.reset_index(), geometry=geometry, crs=4326)


def _missing_islands(atlas: Path, land: Any) -> list[tuple[str, Any]]:
    source = gpd.read_file(atlas, layer="countries")
    names = source["name"].replace(SPELLED_OUT, regex=True).replace(ISLETS)
    tree, found = shapely.STRtree(land), []
    for name, shape in zip(names, source.geometry, strict=True):
        for part in shapely.get_parts(shape):
            if part.is_empty or part.envelope.length > 4:  # such a ring may be cut by 180°
                continue
            # The atlas rounds positions to 400 m, which flattens the smallest islands.
            lon, lat = shapely.get_coordinates(part).mean(axis=0)
            island = part if part.is_valid and part.area else circle(lat, lon, 0.3).simplify(5e-4)
            if not len(tree.query(island, "dwithin", APART_DEG)):
                found.append((name, island))
    return found


def disputed_areas(countries: Any, path: Path) -> Any:
    provinces = gpd.read_file(path, layer="states_provinces")
    land, shapes = countries.set_index("country").geometry, []
    for name, _, where in DISPUTED:
        named = provinces[provinces["name"].isin(where.get("provinces", []))]
        assert len(named) == len(where.get("provinces", [])), name
        pieces = [*map(polygons_of, named.geometry)]
        pieces += [land[of] & where.get("in", EARTH) for of in where.get("of", [])]
        pieces += [circle(lat, lon, ISLET_KM).simplify(1e-3) for lat, lon in where.get("at", [])]
        shapes.append(polygons_of(shapely.union_all(pieces)))
        assert not shapes[-1].is_empty, name
    table = {"area": [row[0] for row in DISPUTED], "claimants": [row[1] for row in DISPUTED]}
    return gpd.GeoDataFrame(table, geometry=shapes, crs=4326)
