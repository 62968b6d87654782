"""A 0.1° whole-disc footprint, against pyproj taking its grid to Earth-centred coordinates."""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from pyproj import Transformer

import zonecast
from measure import measure, report

STUDY: dict[str, Any] = {
    "sat_lon": 13,
    "aim_lat": 50,
    "aim_lon": 10,
    "beamwidth_deg": 4,
    "eirp_dbw_mhz": 42,
    "mask": "sa1626",
    "resolution_deg": 0.1,
}


def quickest(work: Callable[[], object], repeats: int = 5) -> float:
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return min(seconds)


def main() -> None:
    raster = zonecast.footprint(**STUDY).rasters["pfd"]
    if "--once" in sys.argv:
        return
    peak_mb = measure(sys.executable, __file__, "--once").peak_mb
    (rows, columns), (west, south, east, north) = raster.values.shape, raster.bounds
    lon, lat = np.meshgrid(np.linspace(west, east, columns), np.linspace(north, south, rows))
    to_centred, height = Transformer.from_crs(4979, 4978, always_xy=True), np.zeros_like(lon)
    baseline = quickest(lambda: to_centred.transform(lon, lat, height))
    report(f"pyproj, {lon.size:,} points (CPU s)", baseline)
    for what, keys in {
        "footprint with contours and countries": STUDY | {"mask": None},
        "the same with a mask that is exceeded": STUDY,
    }.items():
        seconds = quickest(lambda keys=keys: zonecast.footprint(**keys))  # type: ignore[misc]
        report(f"{what} (CPU s)", seconds)
        report("  times pyproj", seconds / baseline, most=5)
    report("peak memory of the whole process (MB)", peak_mb, most=1000)


if __name__ == "__main__":
    main()
