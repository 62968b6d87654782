"""A filing against a crowded arc: time should grow no faster than the number of networks."""

import time
from typing import Any

import numpy as np

import zonecast
from measure import report

LINKS: list[dict[str, Any]] = [
    {"group": "Up", "link_direction": "up", "freq_ghz": 14.25, "power_dbw_hz": -55},
    {"group": "Down", "link_direction": "down", "freq_ghz": 11.575, "uplink_group": "Up"},
]
COMMON: dict[str, Any] = {
    "bandwidth_mhz": 250,
    "power_dbw_hz": -60,
    "diameter_m": 1.8,
    "noise_temp_k": 300,
}


def cpu_seconds(count: int, maps: bool) -> float:
    random, rows = np.random.default_rng(0), []
    for lon in np.linspace(-59, 61, count):
        aim = {"aim_lat": random.uniform(-40, 50), "aim_lon": lon + random.uniform(-30, 30)}
        rows += [COMMON | link | aim | {"sat_lon": lon, "beamwidth_deg": 3} for link in LINKS]
    start = time.process_time()
    beam: dict[str, Any] = {"aim_lat": 35, "aim_lon": 5, "beamwidth_deg": 4}
    zonecast.gso(sat_lon=0, groups=LINKS, networks=rows, maps=maps, **beam, **COMMON)
    return time.process_time() - start


def main() -> None:
    cpu_seconds(2, True)
    few, many = cpu_seconds(50, True), cpu_seconds(200, True)
    report("50 transparent networks, with maps (CPU s)", few)
    report("200 transparent networks, with maps (CPU s)", many)
    report("  times that of 50", many / few, most=4.5)
    report("200 transparent networks, without maps (CPU s)", cpu_seconds(200, False))


if __name__ == "__main__":
    main()
