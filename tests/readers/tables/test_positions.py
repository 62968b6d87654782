"""Coordinates as people lay them out. Santiago is south and west, so a lost sign shows."""

# ruff: noqa: E501  a file is easiest to check with its header on one line

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import zonecast
from zonecast.base.errors import InputError

SAVED = Path(__file__).parent / "saved"
SANTIAGO = pytest.approx([-33.4525, -70.6675], abs=1e-6)  # 33°27'09"S 70°40'03"W
CEBREROS = [40.45268, -4.36742]


def first(table):
    return table.whole()[["lat", "lon"]].iloc[0].tolist()


@pytest.mark.parametrize(
    ("file", "expected"),
    {
        "split-dms.csv": {"lat": 39.568611, "lon": -79.579167},
        "hemisphere.csv": {"lat": -33.5, "lon": -70.5},
        "merged-header.xlsx": {"name": "Cebreros", "lat": 40.4525, "lon": -4.3675, "diameter_m": 35},
        "two-row-header.xlsx": {"name": "Cebreros", "lat": 40.45, "freq_ghz": 8.4, "height_m": 20},
        "merged-down.xlsx": {"name": "B", "freq_ghz": 8.4, "diameter_m": 35},
        "hidden-sheet.xlsx": {"name": "A", "lat": 40.45},
        "chinese-headings.csv": {"name": "北京密云", "lat": 40.45, "lon": 116.86, "freq_ghz": 8.212},
        "chinese-dms.csv": {"lat": 40.4525, "lon": 116.86},
        "german.csv": {"lat": 47.88, "lon": 11.08, "diameter_m": 13.5, "freq_ghz": 8.212},
        "units-twice.csv": {"name": "A", "diameter_m": 9},
        "utm.csv": {"lat": 40.45268, "lon": -4.36742},
    }.items(),
)  # fmt: skip
def test_saved_files_give_what_they_show(stations, file, expected):
    table = stations(SAVED / file)
    assert table.whole().iloc[-1][list(expected)].to_dict() == pytest.approx(expected, abs=1e-5)
    assert table.extra.columns.empty


def test_packed_digits_are_read_to_their_own_precision_and_bare_ones_are_refused(stations):
    table = stations(SAVED / "packed-dms.csv")
    seconds, minutes = [40 + 27 / 60 + 10 / 3600, -4.3675], [40.45, -4 - 22 / 60]
    expected = [*[seconds] * 3, minutes, seconds, [40 + 27.16 / 60, -4.3675]]
    found = table.values.drop(index=5)[["lat", "lon"]].to_numpy().tolist()
    assert found == [pytest.approx(row) for row in expected]
    assert list(table.errors) == [5] and "(DDMMSS)" in str(table.errors[5])


def test_the_fccs_earth_stations_are_in_the_united_states(stations, reference):
    table = stations(reference / "stations" / "fcc_cbrs_earth_stations.csv")
    assert len(table.whole()) == 108 and first(table) == pytest.approx([39.568611, -79.579167])
    assert "108 stations, in the United States" in table.said


@pytest.mark.parametrize(
    "content",
    [
        "Lat Deg,Lat Min,Lat Sec,Lat Hem,Lon Deg,Lon Min,Lon Sec,Lon Hem\n33,27,9,S,70,40,3,W",
        "LAT_D,LAT_M,LAT_S,NS,LON_D,LON_M,LON_S,EW\n33,27,9,S,70,40,3,W",
        "latd,latm,lats,latNS,longd,longm,longs,longEW\n33,27,9,S,70,40,3,W",
        "LatDeg,LonDeg,LatMin,LonMin,LatSec,LonSec,N/S,E/W\n33,70,27,40,9,3,s,w",
        "SID_LAT_N_S,SID_LAT_DEG,SID_LAT_MIN,SID_LAT_SEC,SID_LONG_E_W,SID_LONG_DEG,SID_LONG_MIN,"
        "SID_LONG_SEC\nS,33,27,9,W,70,40,3",
        "COR_NB_DG_LAT;COR_NB_MN_LAT;COR_NB_SC_LAT;COR_CD_NS_LAT;COR_NB_DG_LON;COR_NB_MN_LON;"
        "COR_NB_SC_LON;COR_CD_EW_LON\n33;27;9;S;70;40;3;W",
        "Lat,Min,Sec,Dir,Lon,Min,Sec,Dir\n33,27,9,S,70,40,3,W",
        "Lat °,Lat ',Lat '',Lon °,Lon ',Lon ''\n-33,27,9,-70,40,3",
        "Lat (d),Lat (m),Lat (s),Lon (d),Lon (m),Lon (s)\n-33,-27,-9,-70,-40,-3",
        "Latitude,,,,Longitude,,,\n33,27,9,S,70,40,3,W",
        "Latitude,,,Longitude,,\n-33,27,9,-70,40,3",
        "Name,Latitude,,,,Longitude,,,\n,deg,min,sec,N/S,deg,min,sec,E/W\nA,33,27,9,S,70,40,3,W",
        "Name,Latitude,,,Longitude,,\n,D,M,S,D,M,S\nA,-33,27,9,-70,40,3",
        "Name,Latitude (S),,,Longitude (W),,\n,°,′,″,°,′,″\nA,33,27,9,70,40,3",
        "Lat deg,Lat min,Lon deg,Lon min\n-33,27.15,-70,40.05",
        "Lat deg,Lat min,Lat sec,Lon deg,Lon min,Lon sec\n33°,27',09″S,70°,40',03″W",
        "Lat deg,Lat min,Lat sec,Lon deg,Lon min,Lon sec\n-33.4525,,,-70.6675,,",
        "Lat deg,Lat min,Lat sec,Lon deg,Lon min,Lon sec,Lat,Lon\n-33,27,9,-70,40,3,-33.4525,-70.6675",
        "纬度(度),纬度(分),纬度(秒),南北,经度(度),经度(分),经度(秒),东西\n33,27,9,南,70,40,3,西",
        "Breite Grad;Breite Minuten;Breite Sekunden;Länge Grad;Länge Minuten;Länge Sekunden\n"
        "-33;27;9,0;-70;40;3,0",
        "Широта, град;Широта, мин;Широта, сек;Долгота, град;Долгота, мин;Долгота, сек\n"
        "-33;27;9;-70;40;3",
        "N/S,Latitude,E/W,Longitude\nS,33.4525,W,70.6675",
        "Latitude,Direction,Longitude,Direction\n33.4525,South,70.6675,West",
        "Latitude,H1,Longitude,H2\n33.4525,S,70.6675,W",
        "Latitude,,Longitude,\n33.4525,S,70.6675,W",
        "Latitude,Longitude,Name,Hemisphere,E or W\n33.4525,70.6675,A,Southern,W",
        "GPSLatitude,GPSLatitudeRef,GPSLongitude,GPSLongitudeRef\n33.4525,S,70.6675,W",
        "Lat,Lat sign,Lon,Lon sign\n33.4525,-,70.6675,-1",
        "Latitude,N/S,Longitude,E/W\n-33.4525,S,-70.6675,W",
        "Latitude,N/S,Longitude,E/W\n332709,S,704003,W",
        "Latitud,N/S,Longitud,E/O\n33.4525,S,70.6675,O",
        "Latitude (S),Longitude (°W)\n33.4525,70.6675",
        "Latitude South,Longitude West\n33.4525,70.6675",
        "Latitude (N positive),Longitude (west positive)\n-33.4525,70.6675",
        "Latitude (+N/-S),Longitude (W negative)\n-33.4525,-70.6675",
        "Latitude (N/S),Longitude (E/W)\n33.4525S,70.6675W",
        "Name,Latitude,Longitude\n,°S,°W\nA,33.4525,70.6675",
        "Name,Latitude,Longitude\n,deg N,deg W\nA,-33.4525,70.6675",
        ",S,W\nName,Latitude,Longitude\nA,33.4525,70.6675",
        "Lat,Lon,Lat',Lon',Lat code,Lon code\n33,70,27.15,40.05,S,W",
        "Breitengrad,Breitenminute,Längengrad,Längenminute\n-33,27.15,-70,40.05",
        "南纬,西经\n33.4525,70.6675",
        "纬度,经度\n南纬33°27′09″,西经70度40分03秒",
        "Широта;Долгота\n33°27'09\" ю.ш.;70°40'03\" з.д.",
        "Nom;Latitude;Longitude\nA;33°27'09 S;70°40'03 O",
        "Latitude (DDMMSS),Longitude (DDDMMSS)\n-332709,-704003",
        "Latitude (DDMM.mm),Longitude (DDDMM.mm)\n-3327.15,-7040.05",
        "Latitude (DD.MMSS),Longitude (DD.MMSS)\n-33.2709,-70.4003",
        "Site latitude (decimal),Site longitude (decimal)\n-33.4525,-70.6675",
        'Name,Coordinates\nA,"-33.4525, -70.6675"',
        "Name,Position\nA,70°40'03W 33°27'09S",
        "Name,Lon/Lat\nA,-70.6675 -33.4525",
        "X,Y,Name\n-70.6675,-33.4525,A",
        "lat,lon,Datum\n-33.4525,-70.6675,WGS 84",
        # What only looks as if it bore on the position:
        "Lat,Lon,Satellite longitude,E/W\n-33.4525,-70.6675,30,E",
        "lat,lon,ref_lat,ref_lon,North lat,Lat ref,Zona,CRS\n-33.4525,-70.6675,1,2,3,map,Sur,GCS_WGS_1984",
        "lat,lon,Sector,Region\n-33.4525,-70.6675,E,North",
        "lat,lon,lat_min,lat_max,Minutes\n-33.4525,-70.6675,-34,-33,30",
        "Breite;Länge;Länge (m);Datum\n-33,4525;-70,6675;12;01.02.2024",
        "lat,lon,Easting,Northing,Zone\n-33.4525,-70.6675,345000,6297000,19H",
    ],
)  # fmt: skip
def test_every_layout_gives_the_same_place(stations, content):
    assert first(stations(content)) == SANTIAGO


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("a,b,c,d,e,f,g,h\n33,27,9,S,70,40,3,W", "lat=a + b + c + d, lon=5+6+7+8"),
        ("A,33,27,9,S,70,40,3,W", "name=1, lat=2 + 3 + 4 + 5, lon=6 + 7 + 8 + 9"),
        ("Ш,N/S,Д,E/W\n33.4525,S,70.6675,W", "lat=Ш, lon=Д"),
        ("P deg,P min,P sec,Q deg,Q min,Q sec\n-33,27,9,-70,40,3", "lat=P deg, lon=Q deg"),
        ("Lat,Lon,Quadrant\n33.4525,70.6675,SW", "lat=Lat + Quadrant, lon=Lon + Quadrant"),
        ("S,W\n-33.4525,-70.6675", "lat=S, lon=W"),
        ("Phi (S),Lambda (W)\n33.4525,70.6675", "lat=1, lon=2"),
    ],
)
def test_columns_names_the_parts_by_heading_or_number(stations, content, columns):
    assert first(stations(content, columns)) == SANTIAGO


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("Easting,Northing,Zone\n384050,4478900,30T", None),
        ("UTM X (m),UTM Y (m),UTM zone,Hemisphere\n384050,4478900,30,North", None),
        ("Easting (km),Northing (km),EPSG\n384.05,4478.9,32630", None),
        ("X (EPSG:25830),Y (EPSG:25830)\n384050,4478900", None),
        ("Este;Norte;Huso\n384.050,0;4.478.900,0;30 norte", None),
        ("UTM30N_E,UTM30N_N\n384050,4478900", None),
        ("Sites in UTM zone 30N\nName,Easting,Northing\nA,384050,4478900", None),
        ("Ostwert,Nordwert,Zone\n30384050,4478900,30T", None),
        ("Rechtswert,Hochwert\n384050,4478900", "crs=EPSG:32630"),
        ("p,q,r\n384050,4478900,30N", "easting=p, northing=q, crs=r"),
        ("p,q\n384050,4478900", "lon=1, lat=2, crs=UTM 30N"),
    ],
)
def test_eastings_and_northings_with_a_zone_or_a_system(stations, content, columns):
    table = stations(content, columns)
    assert first(table) == pytest.approx(CEBREROS, abs=1e-5) and "30N" in table.said


def test_the_ordnance_surveys_worked_example(stations):
    """Caister water tower, 52.65798° N 1.71605° E. The figures are recalled from its guide."""
    grid = stations("Easting,Northing\n651409.903,313177.270", "crs=EPSG:27700")
    old_datum = stations("Lat (OSGB36),Lon (OSGB36)\n52 39 27.2531 N,1 43 4.5177 E")
    for table in (grid, old_datum):
        assert first(table) == pytest.approx([52.65798, 1.71605], abs=6e-5)


def test_each_row_has_its_own_zone(stations):
    table = stations("Easting,Northing,Zone\n500000,0,31N\n500000,6250000,56S\n500000,6250000,56H")
    assert table.whole()["lon"].tolist() == pytest.approx([3, 153, 153])
    assert table.values["lat"].round().tolist() == [0, -34, -34]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Lat,N/S,Lon,E/W\n-33.5,N,70.5,W", "disagree"),
        ("Lat,N/S,Lon,E/W\n33.5,,70.5,W\n1,S,2,W", "hemisphere .* is blank"),
        ("Lat,N/S,Lon,E/W\n33.5,X,70.5,W\n1,S,2,W", "not N or S"),
        ("Lat,Lon (W)\n33.5,-70.5", "heading says W"),
        ("Lat,Lon,Facing\n33.5,70.5,W", "may hold the hemisphere"),
        ("Lat,Lon,Name,P,Q\n33.5,70.5,A,S,W", "may hold the hemisphere"),
        ("Lat,Lon,Slot,E/W\n33.5,70.5,30,W", "may hold the hemisphere"),
        ("Lat,Lon,is_west\n33.5,70.5,1", "seems to give its sign"),
        ("Lat,Lon,Angle unit\n0.7,0.2,rad", 'says "rad"'),
        ("Lat,a,b,Lon,c,d\n33,27,9,70,40,3", "may hold the minutes"),
        ("Lat d,Lat m,Lon d,Lon m\n33,61,70,40", "60 or more"),
        ("Lat,Lon\n33.5,70.5 O", "west in French"),
        ("Lat (DMS),Lon (DMS)\n33.2709,70.4003", "DD.MMSS"),
        ("West longitudes are positive\nLat,Lon\n33.5,70.5", "a note in the file"),
        ("Name,Lat,Lon\nA,33.5,70.5\nAll longitudes are west,,", "a note in the file"),
        ("Lat,Lon\n1,2\nLon,Lat\n3,4", "row 3: .* other headings"),
        ("Lat,Lon,Name,Side\n33.5,70.5,A,West", "may hold the hemisphere"),
        ("Easting,Northing\n384050,4478900", "no stated system"),
        ("Easting,Northing,Zone\n384050,4478900,30", "no hemisphere"),
        ("Easting,Northing,Zone\n384050,4100000,30S", "southern hemisphere, or the band"),
        ("Easting,Northing,Zone\n4478900,384050,30N", "swapped"),
        ("Easting,Northing,Zone\n,4478900,30N", "blank"),
        ("X,Y,EPSG\n486000,637000,2180", "X runs north"),
        ("Lat,Lon,Datum\n9,7,Minna", "not a known zone or system"),
        ("纬度,经度,坐标系\n40,116,GCJ-02", "GCJ-02 .* WGS84"),
        ("Lat,Lon,Lat deg,Lat min\n33.5,70.5,33,10", "both give it, and differ"),
    ],
)
def test_a_uncertain_position_is_refused_by_name(stations, content, cause):
    with pytest.raises(InputError, match=cause):
        stations(content).whole()


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Lon,Satellite longitude,E/W\n70,30,W", [70, -30]),
        ("Lon,E/W,Satellite longitude\n70,W,30", [-70, 30]),
        ("E/W,Lon,E/W,Satellite longitude\nW,70,E,30", [-70, 30]),
        ("Lon,Orbital position (°W)\n70,30", [70, -30]),
    ],
)
def test_a_satellites_hemisphere_is_not_the_stations(stations, content, expected):
    assert stations(content).whole()[["lon", "sat_lon"]].iloc[0].tolist() == expected


def test_a_uncertain_column_can_be_ignored(stations):
    table = stations("Lat,Lon,Facing\n33.5,70.5,W", "ignore=Facing")
    assert first(table) == [33.5, 70.5] and list(table.extra) == ["Facing"]


def test_less_than_a_degree_west_keeps_its_sign(stations):
    table = stations("Lat d,Lat m,Lon d,Lon m\n51,30,-0,6\n51,30,0,-6\n51,30,0,6")
    assert table.whole()["lon"].tolist() == [-0.1, -0.1, 0.1]
    assert first(stations("lat,lon\n513000N,00600W")) == [51.5, -0.1]
    assert first(stations("Breite,Länge\n51.5 N,0.1 O")) == [51.5, 0.1]


@pytest.mark.thorough
@given(st.integers(-89 * 3600, 89 * 3600), st.integers(-179 * 3600, 179 * 3600), st.randoms())
def test_named_parts_may_come_in_any_order(stations, north, east, random):
    cells = []
    for axis, seconds, sides in (("Lat", north, "NS"), ("Lon", east, "EW")):
        parts = abs(seconds) // 3600, abs(seconds) // 60 % 60, abs(seconds) % 60, sides[seconds < 0]
        cells += zip(
            (f"{axis} {p}" for p in ("deg", "min", "sec", "dir")), map(str, parts), strict=True
        )
    random.shuffle(cells)
    content = "\n".join(map(",".join, zip(*cells, strict=True)))
    assert first(stations(content)) == pytest.approx([north / 3600, east / 3600])


def test_a_run_says_which_columns_placed_its_rows_and_where():
    result = zonecast.route(rows=SAVED / "hemisphere.csv", hops=1, trend_deg=0)
    assert result.readings == [
        'hemisphere.csv: 1 station, in Chile; position from "Latitude" + "N/S" and '
        '"Longitude" + "E/W"; name from "Name".'
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Nome;Latitude;Hemisfério;Longitude;Hemisfério\nA;33,4525;Sul;70,6675;Oeste",
        "Nome;Latitudine;Emisfero;Longitudine;Est/Ovest\nA;33,4525;Sud;70,6675;Ovest",
        "Site,,Latitude,,,Longitude,\n,Deg,Min,Sec,Deg,Min,Sec\nA,-33,27,9,-70,40,3",
        ",,Longitude,,,Latitude,Name\nsec,min,deg,sec,min,deg,\n3,40,-70,9,27,-33,A",
        "Nombre,Lat G,Lat M,Lat S,Lon G,Lon M,Lon S\nA,-33,27,9,-70,40,3",
        "Nombre,Latitud,,,Longitud,,\n,G,M,S,G,M,S\nA,-33,27,9,-70,40,3",
        "Lat Deg,Lat Min,Lat Sec,N/S,Lon Deg,Lon Min,Lon Sec,E/W\n33,27 Min,9,S,70,40 Min,3,W",
        "name,lat,lon\nA,南緯33度27分09秒,西経70度40分03秒",
        "Site,Latitude,,,,Longitude,,,\n,Min,Deg,N/S,Sec,E/W,Deg,Sec,Min\nA,27,33,S,9,W,70,3,40",
    ],
)
def test_hemispheres_in_more_languages_and_parts_in_any_order(stations, text):
    assert first(stations(text)) == SANTIAGO


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("Name,Latitude,LU/LS,Longitude,BT/BB\nA,6.2,LS,106.8,BT", "LU/LS"),
        ("Name,Latitude,N/Z,Longitude,O/W\nA,6.2,Z,6.8,O", "N/Z"),
        ("Name,Lat,Enlem yönü,Lon,Boylam yönü\nA,33.5,G,70.5,B", "Enlem yönü"),
    ],
)
def test_a_hemisphere_in_an_unknown_language_is_refused_by_name(stations, text, column):
    with pytest.raises(InputError, match=f'"{column}" may hold the hemisphere'):
        stations(text)


@pytest.mark.parametrize(
    "text",
    [
        "name,lat,lon\nS,40.5,4.5",
        "name,Band,lat,lon,Second band\nA,S,40.5,4.5,W",
        "name,lat,lon,Region\nA,40.5,4.5,West\nB,41.5,4.5,East",
        "name,Activo,lat,lon\nA,S,40.5,4.5\nB,N,41.5,4.5",
        "name,lat,lon,Owner\nA,40.5,4.5,ESA",
    ],
)
def test_letters_that_their_heading_explains_are_no_hemisphere(stations, text):
    assert first(stations(text)) == [40.5, 4.5]
