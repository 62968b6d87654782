import json
import pickle
import re
import signal
import ssl
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import zonecast
from support import refused, warned
from terrain_server import SAO_TOME, Mirror, made_up_tile, serving, tile_name
from zonecast.base import progress
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.geo.geodesy import radials
from zonecast.readers.terrain import download, transfer
from zonecast.readers.terrain.copernicus import cells_round
from zonecast.readers.terrain.named import GLO_30, GLO_90, Supply
from zonecast.readers.terrain.tile_cache import TileId, listed
from zonecast.scene.land.keys import P452Keys
from zonecast.scene.land.terrain import open_terrain

HERE = tile_name(48, 10)


def plane(lat, lon):
    return 300 + 90 * (lat - 48) + 40 * (lon - 10)


@pytest.fixture
def cache(tmp_path):
    return tmp_path / "cache"


@pytest.fixture
def mirror(monkeypatch, cache):
    monkeypatch.setattr(download, "PAUSES_S", (0, 0, 0))
    with serving(monkeypatch, cache) as mirror, collecting():
        for lat, lon in np.ndindex(4, 3):
            mirror.add(47 + lat, 9 + lon, plane)
        yield mirror


def opened(dem="copernicus", **more):
    return open_terrain(P452Keys.build({"dem": dem, **more}))


def cached(cache):
    return sorted(p.stem for p in cache.rglob("*") if p.is_file() and p.name != "tileList.txt")


def test_the_address_is_the_publishers():
    tile = TileId(GLO_90, (40, -5)).name
    assert tile == "Copernicus_DSM_COG_30_N40_00_W005_00_DEM"
    assert TileId(GLO_30, (-1, 6)).name == "Copernicus_DSM_COG_10_S01_00_E006_00_DEM"
    assert Supply().url(GLO_30, "x") == "https://copernicus-dem-30m.s3.amazonaws.com/x"


def test_a_position_alone_gives_a_horizon_a_loss_map_and_a_shielded_contour(mirror, tmp_path):
    mirror.add(1, 7, lambda lat, lon: 0, 30)  # Príncipe
    station = SAO_TOME | {"dem": "copernicus30"}
    horizon = zonecast.horizon(**station)
    table = horizon.tables["horizon"].set_index("azimuth_deg")["horizon_deg"]
    assert table[257] > 3 > 0 > table[90]  # the peak is 15 km to the west, and the sea to the east
    assert not warned(horizon, "dem_ends")

    assert np.nanmax(zonecast.loss_map(**station, freq_ghz=8.2, radius_km=4).rasters["loss"].values)
    dish = {
        "freq_ghz": 3.9,
        "service": "fss",
        "direction": "receive",
        "diameter_m": 9,
        "sat_lon": 0,
    }
    shielded, flat = (
        zonecast.contour(**dish, **keys).tables["azimuths"].set_index("azimuth_deg")
        for keys in (station, SAO_TOME)
    )
    assert shielded["mode1_km"][255] < flat["mode1_km"][255] - 100
    assert mirror.tiles_asked == [tile_name(0, 6, 30), tile_name(1, 7, 30)]

    assert horizon.credits[0].startswith("produced using Copernicus WorldDEM-30 © DLR e.V. 2010")
    horizon.save(tmp_path / "out", formats=["csv"])
    record = (tmp_path / "out" / "run.json").read_text("utf-8")
    assert tile_name(0, 6, 30) in record
    assert '"dem": "copernicus30"' in json.dumps(json.loads(record))


def test_real_tiles_give_their_own_posts(mirror, reference):
    found = opened("copernicus30").ground_m(np.array([0.2691667, 0.3]), np.array([6.5416667, 6.65]))
    assert found == pytest.approx([1976.358, 572.936], abs=0.01)
    pole = tile_name(-90, -164)
    mirror.tiles[pole] = (reference / "copernicus" / f"{pole}.tif").read_bytes()
    assert (opened().ground_m(np.array([-89.5, -90]), -163.5) > 2800).all()


def test_the_real_lists_are_read_whole(mirror, reference):
    for product, count in ((GLO_90, 26_475), (GLO_30, 26_450)):
        names = (reference / "copernicus" / f"tiles_glo{product.metres}.txt").read_bytes()
        mirror.faults["tileList"] = [names]
        assert len(listed(product, Supply.from_environment())) == count


def test_only_the_tiles_under_a_path_are_fetched_and_they_join_without_a_seam(mirror):
    profile = opened().profiles(48.5, 10.5, 50.5, 10.5)  # the tiles narrow at 50°
    expected = np.linspace(plane(48.5, 10.5), plane(50.5, 10.5), len(profile.zone))
    assert profile.ground_m == pytest.approx(expected, abs=90 / 120)  # the rise of one cell
    assert profile.ground_m[:1000] == pytest.approx(expected[:1000], abs=0.05)
    assert mirror.tiles_asked == [tile_name(lat, 10) for lat in (48, 49, 50)]


def test_tiles_meet_at_180_degrees(mirror):
    for lon in (179, -180):
        mirror.add(66, lon, lambda lat, lon: 250)
    assert opened().profiles(66.5, 179.8, 66.5, -179.8).ground_m == pytest.approx(250)


@pytest.mark.thorough
@pytest.mark.parametrize(("lat", "lon"), [(0.3, 6.68), (48.01, -0.2), (-70.5, 179.5), (88.5, 20)])
def test_a_disc_takes_the_cells_that_its_radials_cross(lat, lon):
    places = radials(lat, lon, np.arange(0, 360, 0.2), np.linspace(0.1, 200, 150))
    crossed = {tuple(cell) for cell in np.unique(np.floor(places).reshape(2, -1).T, axis=0)}
    cells = set(cells_round(lat, lon, 200))
    assert crossed <= cells
    assert len(cells) <= 1.1 * len(crossed)


def test_a_later_run_needs_no_network(mirror, monkeypatch):
    opened().ground_m(48.5, 10.5)
    mirror.asked.clear()
    assert opened().ground_m(48.5, 10.5) == pytest.approx(plane(48.5, 10.5))
    monkeypatch.setenv("ZONECAST_OFFLINE", "1")
    assert opened().ground_m(np.array([48.5, 30]), np.array([10.5, -40])) == pytest.approx([365, 0])
    with pytest.raises(InputError, match=rf"{tile_name(49, 10)} is not in the cache.*OFFLINE"):
        opened().ground_m(49.5, 10.5)
    assert not mirror.asked


ACROSS_SAO_TOME = {"lat": 0.27, "lon": 6.8, "other_lat": 0.27, "other_lon": 6.4, "freq_ghz": 8}


def test_land_that_a_cut_list_lacks_is_never_sea_and_the_list_is_not_kept(mirror):
    mirror.faults["tileList"] = [f"{HERE}\r\n".encode()] * 2
    with refused("missing_terrain", "ZONECAST_TERRAIN_URL", key="dem"):
        zonecast.path(**ACROSS_SAO_TOME, dem="copernicus")
    assert opened().ground_m(0.269, 6.542) > 1900


def test_an_island_near_its_coast_is_not_sea_either(mirror):
    with collecting() as noticed:
        heights = opened().known_ground_m(np.array([-1.44, -1.1]), 5.63)  # Annobón is 3 km wide
    assert heights == pytest.approx([np.nan, 0], nan_ok=True)
    assert warned(noticed, "land_without_tile", "26,475")


def test_the_publishers_list_is_believed_where_the_world_map_has_a_stray_islet(mirror, reference):
    mirror.faults["tileList"] = [(reference / "copernicus" / "tiles_glo90.txt").read_bytes()]
    with collecting() as noticed:
        assert not opened().ground_m(*np.mgrid[0.1:0.99:0.01, -29.9:-29.1:0.01]).any()
    assert warned(noticed, "islets_without_tile")
    assert len(mirror.asked) == 1


def test_land_that_glo_30_withholds_comes_from_glo_90(mirror):
    with collecting() as noticed:
        assert opened("copernicus30").ground_m(48.5, 10.5) == pytest.approx(plane(48.5, 10.5))
    assert warned(noticed, "coarser_tiles", "GLO-90")
    assert sum("WorldDEM™-90" in credit for credit in noticed.topics["credits"]) == 2


FAULTS = {
    "404": 404,
    "503": 503,
    "bytes came": "short",
    "proxy's page": b"<html>Please sign in</html>",
    "another place": made_up_tile(49, 10, plane),
    "cut short": made_up_tile(48, 10, plane)[:-500],
    "not a whole GeoTIFF": made_up_tile(48, 10, plane)[:-500] + b"\xff" * 500,
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_failure_is_retried_and_then_named_and_never_cached(mirror, cache, cause):
    mirror.faults[HERE] = [FAULTS[cause]] * 7
    with pytest.raises(InputError, match=rf"{HERE}.tif could not be fetched .* 4 tries: .*{cause}"):
        opened().ground_m(48.5, 10.5)
    assert cached(cache) == []
    assert opened().ground_m(48.5, 10.5) == pytest.approx(plane(48.5, 10.5))
    assert cached(cache) == [HERE]


@pytest.mark.parametrize("fault", [b"<html>Please sign in</html>", b"", "short", 403])
def test_a_bad_list_never_turns_land_into_sea(mirror, fault):
    mirror.faults["tileList"] = [fault] * 4
    with refused("download_failed", "tileList.txt", key="dem"):
        opened().ground_m(48.5, 10.5)
    assert opened().ground_m(48.5, 10.5) > 0


def test_a_tile_that_was_damaged_in_the_cache_is_fetched_again(mirror, cache):
    opened().ground_m(48.5, 10.5)
    (path,) = cache.rglob("*.tif")
    path.write_bytes(path.read_bytes()[:-500])
    assert opened().ground_m(48.01, 10.5) == pytest.approx(plane(48.01, 10.5))
    assert mirror.tiles_asked == [HERE, HERE]


def test_a_tile_that_was_damaged_inside_is_fetched_again(mirror, cache):
    opened().ground_m(48.5, 10.5)
    (path,) = cache.rglob("*.tif")
    path.write_bytes(FAULTS["not a whole GeoTIFF"])
    assert opened().ground_m(48.01, 10.5) == pytest.approx(plane(48.01, 10.5))
    assert mirror.tiles_asked == [HERE, HERE]


@pytest.mark.parametrize("fault", ["stall", "drip"])
def test_a_server_that_never_finishes_meets_a_deadline(mirror, monkeypatch, fault):
    listed(GLO_90, Supply.from_environment())
    monkeypatch.setattr(transfer, "GRACE_S", 0.2)
    mirror.faults[HERE] = [fault] * 4
    with refused("download_failed", "timed out"):
        opened().ground_m(48.5, 10.5)


def test_a_refusal_by_the_server_is_not_blamed_on_the_connection(mirror):
    mirror.faults[HERE] = [403] * 4
    with refused("download_failed", "403") as caught:
        opened().ground_m(48.5, 10.5)
    assert "connection" not in str(caught.value)


def test_a_certificate_is_named_until_its_authority_is_trusted(mirror, monkeypatch, tmp_path):
    authority = pytest.importorskip("trustme").CA()
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    with Mirror() as secure:
        secure.socket = context.wrap_socket(secure.socket, server_side=True)
        threading.Thread(target=secure.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("ZONECAST_TERRAIN_URL", secure.url.replace("http", "https"))
        try:
            with refused("download_failed", "certificate"):
                opened().ground_m(0.269, 6.542)
            trusted = "SSL_CERT_FILE" if sys.platform == "linux" else "REQUESTS_CA_BUNDLE"
            monkeypatch.setenv(trusted, str(tmp_path / "authority.pem"))
            assert opened().ground_m(0.269, 6.542) > 1900
        finally:
            secure.shutdown()


def test_a_folder_may_be_the_mirror(mirror, monkeypatch, tmp_path):
    bucket = tmp_path / "a mirror" / GLO_90.bucket
    (bucket / HERE).mkdir(parents=True)
    (bucket / "tileList.txt").write_text(HERE)
    (bucket / HERE / f"{HERE}.tif").write_bytes(mirror.tiles[HERE])
    monkeypatch.setenv("ZONECAST_TERRAIN_URL", bucket.parent.as_uri())
    assert opened().ground_m(48.5, 10.5) == pytest.approx(plane(48.5, 10.5))


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_does_not_wait_for_a_stalled_download(mirror, cache):
    asked = threading.Event()
    mirror.before_tile, mirror.faults[HERE] = asked.set, ["stall"]
    code = "import zonecast.readers.terrain.transfer as t; t.GRACE_S = 1e6\n"
    code += "from zonecast.cli import main; main()"
    words = ["terrain", "--lat", "48.5", "--lon", "10.5", "--radius-km", "1"]
    with subprocess.Popen([sys.executable, "-c", code, *words]) as run:
        try:
            assert asked.wait(60)
            run.send_signal(signal.SIGTERM)
            assert run.wait(60) == 130
        finally:
            run.kill()
    assert cached(cache) == []


def fetching():
    code = (
        "from zonecast.readers.terrain.tile_cache import *\n"
        "fetch([TileId(GLO_90, (48, 10))], Supply.from_environment())"
    )
    return subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.DEVNULL)


def test_two_runs_at_once_leave_one_sound_tile(mirror, cache):
    mirror.before_tile = threading.Barrier(2, timeout=60).wait
    with fetching() as one, fetching() as other:
        assert (one.wait(), other.wait()) == (0, 0)
    assert cached(cache) == [HERE]
    assert next(cache.rglob("*.tif")).read_bytes() == mirror.tiles[HERE]


def test_a_killed_run_leaves_no_tile(mirror, cache):
    asked, killed = threading.Event(), threading.Event()
    mirror.before_tile = lambda: (asked.set(), killed.wait(60))
    with fetching() as run:
        assert asked.wait(60)
        run.kill()
    killed.set()
    assert not list(cache.rglob("*.tif"))
    assert opened().ground_m(48.5, 10.5) == pytest.approx(plane(48.5, 10.5))


def test_tiles_come_several_at_once_with_their_number_and_only_once(mirror):
    mirror.before_tile, shown = threading.Barrier(4, timeout=30).wait, []

    def run(_):
        with collecting(), progress.shown_by(lambda *t: shown.append(t) or progress.silent(*t)):
            opened().prepare(49, 10, 20)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(run, range(2)))
    assert shown == [("Fetching 4 tiles of Copernicus GLO-90", 4)]
    assert len(mirror.tiles_asked) == 4


def test_a_proxy_is_honoured(mirror, monkeypatch):
    monkeypatch.setenv("http_proxy", mirror.url)
    monkeypatch.setenv("no_proxy", "")
    opened().ground_m(48.5, 10.5)
    assert all(path.startswith(mirror.url) for path in mirror.asked)  # as only a proxy is asked


def test_an_unreasonable_download_is_refused_with_its_size_and_the_way_to_allow_it(mirror):
    mirror.tiles |= {tile_name(40 + lat, lon, 30): b"" for lat, lon in np.ndindex(18, 22)}
    with refused("download_limit", "max_download_gb", key="dem"):
        zonecast.horizon(lat=48.5, lon=10.5, dem="copernicus30", radius_km=800)
    assert not mirror.tiles_asked
    terrain = opened(max_download_gb=0.005)
    terrain.ground_m(48.5, 10.5)
    with refused("download_limit", "2", key="dem"):  # the limit is on the whole run
        terrain.ground_m(49.5, 10.5)


def test_the_ground_for_a_map_pickles_and_fetches_nothing(mirror):
    ends = {"lat": 48.5, "lon": 10.5, "other_lat": 48.6, "other_lon": 10.6, "freq_ghz": 8}
    ground = pickle.loads(pickle.dumps(zonecast.path(**ends, dem="Copernicus").runs[0].ground))
    found = ground(np.array([48.5, 49.5]), 10.5)
    assert found == pytest.approx([plane(48.5, 10.5), np.nan], nan_ok=True)
    assert mirror.tiles_asked == [HERE]


def test_a_worker_uses_the_mirror_and_the_cache_of_whoever_sent_the_study(mirror, monkeypatch):
    sent = pickle.dumps(P452Keys.build({"dem": "copernicus"}))
    monkeypatch.setenv("ZONECAST_TERRAIN_URL", f"{mirror.url}/elsewhere")
    assert open_terrain(pickle.loads(sent)).ground_m(48.5, 10.5) == pytest.approx(365)


def test_a_file_of_that_name_wins(mirror, tmp_path):
    (tmp_path / "copernicus").mkdir()
    (tmp_path / "copernicus" / "a.tif").write_bytes(made_up_tile(48, 10, lambda lat, lon: 777))
    study = tmp_path / "study.toml"
    study.write_text('[[horizon]]\nlat = 48.5\nlon = 10.5\nradius_km = 1\ndem = "copernicus"')
    assert zonecast.run(study).layers["stations"]["ground_m"][0] == pytest.approx(777)
    assert not mirror.asked


def test_a_row_may_name_the_terrain(mirror):
    rows = [{"lat": 48.5, "lon": 10.5, "dem": "copernicus"}]
    result = zonecast.horizon(rows=rows, radius_km=1)
    assert result.layers["stations"]["ground_m"][0] == pytest.approx(365)


def test_a_cache_that_cannot_be_written_is_named(mirror, cache):
    cache.write_text("a file")
    with pytest.raises(InputError, match=rf"{re.escape(str(cache))}.* cannot be written"):
        opened().ground_m(48.5, 10.5)


def test_the_warning_about_a_smooth_earth_names_it():
    result = zonecast.path(lat=48.5, lon=10.5, other_lat=48.6, other_lon=10.6, freq_ghz=8)
    assert warned(result, "smooth_earth")


def test_a_misspelt_name_is_told_the_forms():
    with refused("bad_value", key="dem"):
        opened("kopernikus")


def test_dask_workers_fetch_their_tiles_and_the_run_names_them(mirror):
    distributed = pytest.importorskip("distributed")
    local = {"processes": False, "host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    rows = [{"lat": 48.5, "lon": 10.5}] * 4 + [{"lat": 49.5, "lon": 10.5}]
    with distributed.LocalCluster(n_workers=1, **local) as cluster:
        result = zonecast.horizon(
            rows=rows, radius_km=1, dem="copernicus", scheduler=cluster.scheduler_address
        )
    assert result.layers["stations"]["ground_m"].iloc[-1] == pytest.approx(plane(49.5, 10.5))
    assert result.runs[-1].topics["tiles"] == [tile_name(49, 10)]


@pytest.mark.parametrize(("lat", "lon"), [(48.5, 10.997), (48.003, 10.5), (48.003, 10.997)])
def test_a_point_in_the_strip_that_a_tile_leaves_to_its_neighbours_has_its_height(mirror, lat, lon):
    assert opened().ground_m(lat, lon) == pytest.approx(plane(lat, lon), abs=0.001)
