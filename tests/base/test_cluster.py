"""Large jobs on a real Dask cluster, which these tests start on the loopback interface."""

from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest

import zonecast
from landscapes import JACKSBORO, STATION, jacksboro_links
from support import EXAMPLES, command
from zonecast.base import progress

distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")

HERE = {"lat": 36.6, "lon": -84.215}
SITING = STATION | {
    "dem": JACKSBORO,
    "links": jacksboro_links(120),
    "area": [-84.3, 36.55, -84.15, 36.65],
    "resolution_m": 150,
    "sites": 2,
    "recheck": 4,
}


@pytest.fixture(scope="module")
def cluster():
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=50,
    ) as started:
        yield started


def on_cluster(cluster, study, pieces, **keys):
    """The same result there as here, from at least so many pieces."""
    local, before = study(**keys), cluster.scheduler.n_tasks
    remote = study(**keys, scheduler=cluster.scheduler_address)
    assert cluster.scheduler.n_tasks - before >= pieces
    assert_same(local, remote)
    return remote


def assert_same(local, remote):
    assert remote.warnings == local.warnings
    for name, frame in (local.layers | local.tables).items():
        pd.testing.assert_frame_equal(
            (remote.layers | remote.tables)[name], frame, check_exact=True
        )
    for name, raster in local.rasters.items():
        assert np.array_equal(remote.rasters[name].values, raster.values, equal_nan=True)


@pytest.mark.thorough
def test_screen_is_the_same_on_a_cluster(cluster):
    on_cluster(
        cluster, zonecast.screen, 3, **HERE, **STATION, dem=JACKSBORO, links=jacksboro_links(700)
    )


def test_rows_are_the_same_on_a_cluster_and_a_bad_one_is_rejected(cluster):
    rows = pd.DataFrame({"lat": [*np.linspace(36.5, 36.7, 8), 40.0], "lon": -84.2})
    keys = STATION | {"dem": JACKSBORO, "links": jacksboro_links(5), "rows": rows}
    result = on_cluster(cluster, zonecast.screen, 1, **keys)
    assert len(result.tables["screening"]) == 8
    assert "missing terrain" in result.tables["rejected"]["reason"][0]


def test_the_command_line_takes_a_scheduler(cluster, tmp_path):
    before = cluster.scheduler.n_tasks
    study = EXAMPLES / "screening" / "study.toml"
    done = command(
        "run", study, "-o", tmp_path, "--formats", "csv", "--scheduler", cluster.scheduler_address
    )
    assert done.returncode == 0, done.stderr
    assert cluster.scheduler.n_tasks > before


@pytest.mark.thorough
def test_siting_survives_the_loss_of_a_worker(cluster):
    nanny = next(iter(cluster.workers.values()))
    victim, address = psutil.Process(nanny.pid), nanny.worker_address
    done = []

    @contextmanager
    def killing(description, total):
        def advance(amount):
            if description == "Mapping the margin":
                done.append(total)
                if len(done) == 2:
                    victim.kill()

        yield advance

    with progress.shown_by(killing):
        remote = zonecast.siting(**SITING, scheduler=cluster.scheduler_address)
    assert len(done) == 9
    assert address not in cluster.scheduler.workers
    assert_same(zonecast.siting(**SITING), remote)


def test_a_local_run_opens_no_socket(monkeypatch):
    def refuse(*_, **__):
        raise AssertionError("a socket was opened")

    monkeypatch.setattr("socket.socket.__init__", refuse)
    assert len(zonecast.siting(**SITING).layers["sites"]) == 2


def test_licensing_is_the_same_on_a_cluster(cluster):
    stations = pd.DataFrame({"lat": np.linspace(36.5, 36.7, 9), "lon": -84.2})
    links = jacksboro_links(30)
    keys = {"links": links[:20], "existing": links[20:].assign(power_dbw=-90), "dem": JACKSBORO}
    keys |= {"area": SITING["area"], "resolution_m": 300}
    on_cluster(cluster, zonecast.licensing, 5, stations=stations, **STATION, **keys)


def test_a_dossier_is_the_same_on_a_cluster(cluster):
    emissions = [{"name": "Large"}, {"name": "Small", "gain_dbi": 45}]
    keys = {"links": jacksboro_links(600), "dem": JACKSBORO, "service": "srs", "modes": [1]}
    on_cluster(cluster, zonecast.dossier, 4, emissions=emissions, **HERE, **STATION, **keys)
