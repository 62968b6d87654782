import os
import shutil
import socket
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

NO_DATA = "needs the reference data: set ZONECAST_REFERENCE to its folder"  # CI cannot install it
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
FIREFOX_PREFS = {
    "network.proxy.type": 1,
    "network.proxy.allow_bypass": False,
    "network.proxy.failover_direct": False,
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
}


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where everything is installed, a skip means that something has silently gone untested."""
    report = yield
    if (
        report.skipped
        and os.environ.get("ZONECAST_NO_SKIPS")
        and NO_DATA not in str(report.longrepr)
    ):
        report.outcome, report.longrepr = "failed", f"A skip is a failure here: {report.longrepr}"
    return report


@pytest.fixture(scope="session", autouse=True)
def _no_real_terrain(tmp_path_factory):
    """No test may reach the real tiles, or the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ZONECAST_TERRAIN_URL", "http://127.0.0.1:9")
        patch.setenv("ZONECAST_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def reference():
    """The folder of other people's data."""
    folder = os.environ.get("ZONECAST_REFERENCE")
    if not folder:
        pytest.skip(NO_DATA)
    return Path(folder).resolve(strict=True)


@pytest.fixture(scope="module")
def browser():
    executable = os.environ.get("ZONECAST_CHROMIUM") or shutil.which("chromium")
    if not executable:
        pytest.skip("needs Chromium on PATH, or named by ZONECAST_CHROMIUM")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=CHROMIUM_FLAGS)


@pytest.fixture
def open_page(browser):
    """Opens a file offline. The test fails if the page asks for anything or throws."""
    contexts, faults = [], []

    def opened(path, width=1280, height=800):
        contexts.append(
            browser.new_context(viewport={"width": width, "height": height}, offline=True)
        )
        page, own = contexts[-1].new_page(), (path.as_uri(), "data:")
        page.set_default_timeout(45_000)
        page.on("request", lambda asked: asked.url.startswith(own) or faults.append(asked.url))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.goto(path.as_uri())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    """Firefox with no network: it resolves no names, and its proxy is a port that refuses all."""
    executable = os.environ.get("ZONECAST_FIREFOX") or shutil.which("firefox-esr")
    if not executable:
        pytest.skip("needs firefox-esr on PATH, or a Firefox named by ZONECAST_FIREFOX")
    from marionette_driver.marionette import Marionette

    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        proxy = {f"network.proxy.{kind}": "127.0.0.1" for kind in ("http", "ssl")}
        proxy |= {f"{name}_port": closed.getsockname()[1] for name in proxy}
        folder = tmp_path_factory.mktemp("firefox")
        driver = Marionette(
            bin=executable,
            port=0,
            headless=True,
            prefs=FIREFOX_PREFS | proxy,
            workspace=str(folder),
            gecko_log=str(folder / "gecko.log"),
        )
        try:
            driver.start_session()
            yield driver
        finally:
            driver.cleanup()
