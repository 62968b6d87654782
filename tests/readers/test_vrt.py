import subprocess
import sys
import zipfile

import pandas as pd
import pytest

import zonecast
from support import command, refused
from terrain_server import serving, tile_name
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.readers.vrt import check_virtual

PATH = {"lat": 48.5, "lon": 10.5, "other_lat": 48.6, "other_lon": 10.6, "freq_ghz": 8}


def raster_vrt(source):
    return (
        '<VRTDataset rasterXSize="120" rasterYSize="120"><SRS>EPSG:4326</SRS>'
        "<GeoTransform>10, 0.008333, 0, 49, 0, -0.008333</GeoTransform>"
        '<VRTRasterBand dataType="Float32" band="1"><SimpleSource>'
        f'<SourceFilename relativeToVRT="1">{source}</SourceFilename>'
        "</SimpleSource></VRTRasterBand></VRTDataset>"
    )


def vector_vrt(source):
    layer = f'<OGRVRTLayer name="a"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
    return f'<?xml version="1.0"?>\n<OGRVRTDataSource>{layer}</OGRVRTDataSource>'


@pytest.fixture
def mirror(monkeypatch, tmp_path):
    with serving(monkeypatch, tmp_path / "cache") as mirror:
        mirror.add(48, 10, lambda lat, lon: 500)
        name = tile_name(48, 10)
        mirror.host = mirror.url.removeprefix("http://")
        mirror.tile = f"/vsicurl_streaming/{mirror.url}/copernicus-dem-90m/{name}/{name}.tif"
        yield mirror


USES = {
    "dem": lambda file: zonecast.path(**PATH, dem=file),
    "clutter": lambda file: zonecast.path(**PATH, clutter=file),
    "zone_map": lambda file: zonecast.path(**PATH, zone_map=file),
    "links": lambda file: zonecast.links(links=file),
}


@pytest.mark.parametrize(
    ("use", "name", "vrt"),
    [
        ("dem", "dem.tif", raster_vrt),
        ("clutter", "trees.img", raster_vrt),
        ("zone_map", "zones.tif", raster_vrt),
        ("zone_map", "zones.gpkg", vector_vrt),
        ("links", "links.gpkg", vector_vrt),
    ],
)
def test_a_vrt_under_another_name_is_refused_before_any_request(mirror, tmp_path, use, name, vrt):
    (tmp_path / name).write_text(vrt(mirror.tile))
    with pytest.raises(InputError, match=f"{name} is not what its name says: it is a VRT"):
        USES[use](tmp_path / name)
    assert not mirror.asked


@pytest.mark.parametrize("dem", ["outer.vrt", "packed.zip", "tiles"])
def test_so_is_one_inside_a_vrt_an_archive_or_a_folder(mirror, tmp_path, dem):
    (tmp_path / "tiles").mkdir()
    (tmp_path / "tiles" / "a.tif").write_text(raster_vrt(mirror.tile))
    (tmp_path / "outer.vrt").write_text(raster_vrt("tiles/a.tif"))
    with zipfile.ZipFile(tmp_path / "packed.zip", "w") as archive:
        archive.writestr("a.tif", raster_vrt(mirror.tile))
    with refused("unreadable", "a.tif", key="dem"):
        USES["dem"](tmp_path / dem)
    assert not mirror.asked


def test_the_map_command_refuses_one_too(mirror, tmp_path):
    (tmp_path / "a.tif").write_text(raster_vrt(mirror.tile))
    done = command("map", "a.tif", cwd=tmp_path)
    assert (done.returncode, mirror.asked) == (2, [])
    assert "it is a VRT" in done.stderr


def test_a_remote_vrt_names_its_host_before_it_reads_it_and_not_when_offline(
    mirror, tmp_path, monkeypatch
):
    (tmp_path / "inner.vrt").write_text(raster_vrt(mirror.tile))
    (tmp_path / "dem.vrt").write_text(raster_vrt("inner.vrt"))
    monkeypatch.setenv("ZONECAST_OFFLINE", "1")
    with pytest.raises(InputError, match=f"from {mirror.host}, and ZONECAST_OFFLINE forbids"):
        USES["dem"](tmp_path / "dem.vrt")
    assert not mirror.asked

    monkeypatch.delenv("ZONECAST_OFFLINE")
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in PATH.items()]
    log, seen = tmp_path / "log", []
    mirror.before_tile = lambda: seen.append(log.read_text("utf-8"))
    with log.open("w") as file:
        words = [sys.executable, "-m", "zonecast", "path", *flags, "--dem=dem.vrt", "--formats=csv"]
        subprocess.run(words, cwd=tmp_path, stdout=file, stderr=file, check=True)
    assert f"dem.vrt reads over the network, from {mirror.host}" in seen[0]
    assert pd.read_csv(tmp_path / "out" / "profile.csv")["ground_m"].eq(500).all()
    assert mirror.host in (tmp_path / "out" / "run.json").read_text("utf-8")


@pytest.mark.parametrize(
    ("source", "host"),
    [
        ("http://user:secret@127.0.0.1:1/a.tif?x=1&amp;y=2", "127.0.0.1:1"),
        ("/vsizip//vsicurl/https://127.0.0.1/a.zip/a.tif", "127.0.0.1"),
        ("/vsicurl?max_retry=1&amp;url=http%3A%2F%2F127.0.0.1%2Fa.tif", "127.0.0.1"),
        ("<![CDATA[WFS:http://127.0.0.1/wfs]]>", "127.0.0.1"),
        ("/vsis3/bucket/a.tif", "s3/bucket"),
        ("PG:dbname=links host=127.0.0.1", "127.0.0.1"),
    ],
)
def test_each_spelling_of_a_remote_source_is_known(tmp_path, monkeypatch, source, host):
    monkeypatch.setenv("ZONECAST_OFFLINE", "1")
    (tmp_path / "a.vrt").write_text(vector_vrt(source))
    with pytest.raises(InputError, match=f"reads from {host}, and"):
        check_virtual(tmp_path / "a.vrt", "a.vrt")


def test_a_local_vrt_passes_in_silence_even_if_it_names_itself(tmp_path, monkeypatch):
    monkeypatch.setenv("ZONECAST_OFFLINE", "1")
    (tmp_path / "a.vrt").write_text(raster_vrt("a.vrt"))
    with collecting() as noticed:
        check_virtual(tmp_path / "a.vrt", "a.vrt")
    assert not noticed.warnings


@pytest.mark.parametrize(
    "text",
    [
        '{"type": "Point", "crs": {"type": "link", "properties": {"href": "http://127.0.0.1/c"}}}',
        '<a xsi:schemaLocation="http://localhost/a http://127.0.0.1/?REQUEST=DescribeFeatureType">',
    ],
)
def test_a_link_that_gdal_follows_from_geojson_or_gml_counts_too(tmp_path, monkeypatch, text):
    monkeypatch.setenv("ZONECAST_OFFLINE", "1")
    (tmp_path / "a").write_text(text)
    with refused("offline", "127.0.0.1"):
        check_virtual(tmp_path / "a", "a")
