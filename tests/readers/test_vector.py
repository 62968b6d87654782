import geopandas as gpd
import pytest
import shapely

from support import refused, warned
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.geo.geodesy import area_km2
from zonecast.readers.vector import read_area, read_features
from zonecast.schema.source import Source


@pytest.mark.parametrize("centre", ["+lat_0=-17 +lon_0=180", "+lat_0=90", "+lat_0=-89.9 +lon_0=30"])
def test_an_equal_area_polygon_keeps_its_area_over_180_degrees_and_the_poles(centre):
    shape = shapely.box(-1e5, -1e5, 1e5, 1e5) - shapely.box(-5e4, -5e4, 5e4, 5e4)
    frame = gpd.GeoDataFrame(geometry=[shape], crs=f"+proj=laea {centre} +datum=WGS84")
    area = read_area(Source.of(frame))
    assert area.is_valid and area_km2(area.segmentize(0.1)) == pytest.approx(30_000, rel=0.001)


def test_with_no_crs_degrees_are_assumed_aloud_and_metres_are_refused():
    with collecting() as noticed:
        read_features(Source.of(gpd.GeoDataFrame(geometry=[shapely.Point(3, 45)])))
        with refused("bad_crs"):
            read_features(Source.of(gpd.GeoDataFrame(geometry=[shapely.Point(5e5, 5e6)])))
    assert warned(noticed, "crs_assumed")


def test_one_of_several_layers_must_be_named(tmp_path):
    path = tmp_path / "two.gpkg"
    for number, name in enumerate(("first", "second")):
        gpd.GeoDataFrame(geometry=[shapely.Point(number, 0)], crs=4326).to_file(path, layer=name)
    with pytest.raises(InputError, match="first and second"):
        read_features(Source.of(path))
    assert read_features(Source.of(f"{path}|layername=second")).geometry.x[0] == 1
    assert read_features(Source.of(path), prefer="second").geometry.x[0] == 1


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "kml", "zip"])
def test_a_damaged_file_gives_a_message(tmp_path, suffix):
    (tmp_path / f"bad.{suffix}").write_bytes(b"PK\x03\x04 {<not a map")
    with refused("unreadable"):
        read_features(Source.of(tmp_path / f"bad.{suffix}"))


def test_what_cannot_be_read_says_what_the_key_takes(tmp_path):
    (tmp_path / "area.doc").write_text("not a map")
    with refused("unreadable") as refusal:
        read_area(Source.of(tmp_path / "area.doc", "area"))
    assert str(tmp_path) not in str(refusal.value)


@pytest.mark.parametrize(
    ("shape", "square_degrees"),
    [
        (shapely.box(179, -18, -179, -16), 4),
        (shapely.box(130, 0, -120, 10), 1100),
        (shapely.Polygon([(179, 0), (-180, 0), (-179, 0), (-179, 2), (179, 2)]), 4),
        (shapely.Polygon(shapely.box(170, 0, -170, 9).exterior,
                         [shapely.box(179, 1, -179, 2).exterior]), 178),
        (shapely.MultiPolygon([shapely.box(179, 0, -179, 1), shapely.box(0, 0, 1, 1)]), 3),
        # As they are drawn:
        (shapely.box(179, 0, 181, 1), 2),
        (shapely.box(-180, -60, 180, 60), 43_200),
        (shapely.box(-180, 0, 100, 1), 280),
        (shapely.box(-170, -60, 170, 70), 44_200),
        (shapely.box(-100, 0, 100, 1), 200),
        (shapely.box(-170, 0, 170, 1).segmentize(10), 340),
    ],
)  # fmt: skip
def test_a_polygon_crosses_180_degrees_without_being_cut(shape, square_degrees):
    with collecting():
        assert read_area(Source.of(shape)).area == pytest.approx(square_degrees)


def test_every_folder_of_a_kml_is_read_and_those_of_other_shapes_are_named(tmp_path):
    shapes = "<Point><coordinates>1,2", *["<LineString><coordinates>1,2 3,4"] * 2
    folders = (
        f"<Folder><name>{name}</name><Placemark>{shape}</coordinates></{shape[1:].split('>')[0]}>"
        "</Placemark></Folder>"
        for name, shape in zip(("Sites", "Hops", "Hops"), shapes, strict=True)
    )
    (path := tmp_path / "map.kml").write_text(f"<kml><Document>{''.join(folders)}</Document></kml>")
    with collecting() as noticed:
        assert [len(read_features(Source.of(path), p)) for p in (None, "sites", "links")] == [
            3,
            1,
            2,
        ]
    assert warned(noticed, "folders_left_out", "Sites")
