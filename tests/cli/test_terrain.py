import pytest

import zonecast
from terrain_server import serving, tile_name
from zonecast.base.errors import InputError
from zonecast.cli.app import build_app


@pytest.fixture
def mirror(monkeypatch, tmp_path):
    with serving(monkeypatch, tmp_path) as mirror:
        for lat in range(45, 53):
            for lon in (*range(6, 15), 179, -180):
                mirror.tiles[tile_name(lat, lon)] = None
        mirror.body = lambda path, body=mirror.body: body(path) or _made(mirror, path) or body(path)
        yield mirror


def _made(mirror, path):
    """Tiles are made as they are asked for."""
    _, _, _, _, lat, _, lon, *_ = path.rpartition("/")[2].split("_")
    mirror.add(int(lat[1:]), int(lon.replace("W", "-").replace("E", "")), lambda lat, lon: 400)


@pytest.fixture
def terrain(capsys):
    def run(*words):
        build_app([])(["terrain", *words], standalone_mode=False)
        return capsys.readouterr().out

    return run


def test_what_is_fetched_ahead_serves_a_study_offline(mirror, terrain, monkeypatch):
    assert "0 already here" in terrain("--lat", "48°30'N", "--lon", "10.5")
    assert ": 0 fetched" in terrain("--lat", "48.5", "--lon", "10.5")
    monkeypatch.setenv("ZONECAST_OFFLINE", "1")
    result = zonecast.horizon(lat=48.5, lon=10.5, dem="copernicus", azimuth_step_deg=30)
    assert sorted(result.runs[0].topics["tiles"]) == mirror.tiles_asked


def test_an_area_is_a_box_or_a_file_and_may_cross_180_degrees(mirror, terrain, tmp_path):
    terrain("--area", "179.5, 50.2, -179.5, 50.8")
    assert mirror.tiles_asked == [tile_name(50, 179), tile_name(50, -180)]
    (tmp_path / "site.geojson").write_text('{"type": "Point", "coordinates": [10.9, 48.5]}')
    assert "has 2 tiles" in terrain("--area", str(tmp_path / "site.geojson"), "--radius-km", "10")


def test_the_cache_is_listed_and_cleared_of_its_own_files_only(mirror, terrain, tmp_path):
    terrain("--lat", "48.5", "--lon", "10.5", "--radius-km", "5")
    assert "copernicus: 1 tile" in terrain()
    assert tile_name(48, 10) in terrain("--list")
    (own := tmp_path / "copernicus-dem-90m" / "mine.tif").touch()
    assert "Removed 1 tile" in terrain("--clear")
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [own]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--lat 48", "lon: missing"),
        ("--lat 140 --lon 4", "swapped"),
        ("--area 1,2,3", "four numbers"),
        ("--lat 48 --lon 10 --dem srtm", "not one of copernicus"),
        ("--lat 48 --lon 10 --max-download-gb 0.01", "set max_download_gb to 1"),
    ],
)
def test_bad_input_is_refused_before_any_tile_is_fetched(mirror, terrain, words, cause):
    with pytest.raises(InputError, match=cause):
        terrain(*words.split())
    assert not mirror.tiles_asked
