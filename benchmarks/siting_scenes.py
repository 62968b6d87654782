"""The scenes of siting.py, and one timed search. This file also runs with the baseline's code.

python siting_scenes.py SCENE TRANSMITTERS FOLDER [SHARE]
"""

import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rasterio

import zonecast

EXAMPLE = Path(__file__).parents[1] / "data" / "site-plan"
# A tracking antenna, whose horizon constraint costs the most.
TRACKING: dict[str, Any] = {"gain_dbi": 60, "min_elevation_deg": 10, "criterion": "sa609"}
TRACKING["pattern"] = "ap7"  # the baseline has another default
X_BAND = TRACKING | {"freq_ghz": 8.475, "bandwidth_mhz": 84, "delta_n": 45, "n0": 325}


def srtm_tile() -> Path:
    if not (folder := os.environ.get("ZONECAST_REFERENCE")):
        raise SystemExit("Set ZONECAST_REFERENCE to the folder that holds dem/N50E006.hgt.")
    return Path(folder) / "dem" / "N50E006.hgt"


def register(count: int) -> pd.DataFrame:
    """Made-up links all over the tile, each on a mast of its own and all in the band."""
    random = np.random.default_rng(1)
    lat, lon = random.uniform((50.1, 6.1), (50.9, 6.9), (count, 2)).T
    north, east = random.uniform(-0.08, 0.08, (2, count))
    ends = {"tx_lat": lat, "tx_lon": lon, "rx_lat": lat + north, "rx_lon": lon + east}
    radio = {"tx_height_m": 30, "rx_height_m": 30, "tx_gain_dbi": 38, "power_dbw": -5}
    channels = {"freq_ghz": 8.475 + 0.028 * random.integers(-1, 2, count), "bandwidth_mhz": 28}
    return pd.DataFrame(ends | radio | channels)


def scene(name: str, count: int, folder: Path) -> dict[str, Any]:
    if name == "Jacksboro":
        files = {"dem": EXAMPLE / "jacksboro.tif", "links": EXAMPLE / "links.csv"}
        search = {"area": [-84.38, 36.475, -84.11, 36.705], "resolution_m": 200}
        return TRACKING | files | search | {"freq_ghz": 3.95, "bandwidth_mhz": 500}
    if name == "country":
        return X_BAND | _country(count, folder / "country.tif")
    search = {
        "area": [6.15, 50.275, 6.856, 50.724],
        "resolution_m": 200 if name == "Eifel" else 100,
    }
    return X_BAND | search | {"dem": srtm_tile(), "links": register(count)}


def _country(count: int, path: Path) -> dict[str, Any]:
    """600 by 600 km in 600 m cells, over the tile mirrored again and again across a plain."""
    if not path.exists():
        with rasterio.open(srtm_tile()) as file:
            tile = file.read(1)[:-1:2, :-1:2].clip(1)
        layout = 5400, 4200, 1, 4326, rasterio.Affine(1 / 600, 0, -104, 0, -1 / 600, 43), "int16"
        with rasterio.open(path, "w", "GTiff", *layout, tiled=True) as file:
            file.write(np.pad(tile, ((0, 3600), (0, 4800)), "symmetric"), 1)
    links, close = register(count), register(count)
    for end in ("tx", "rx"):  # the same layout, spread over the country
        links[f"{end}_lat"] += 5 * (close["tx_lat"] - 50.5) - 11
        links[f"{end}_lon"] += 7 * (close["tx_lon"] - 6.5) - 106
    return {"area": [-103, 36.8, -96.01, 42.19], "resolution_m": 600, "dem": path, "links": links}


class Enough(BaseException):
    """The share of the pieces that was asked for is done."""


def clocks() -> Any:
    return np.array([time.perf_counter(), time.process_time()])


def search(name: str, count: int, folder: Path, share: float) -> None:
    """Print the seconds and CPU seconds, and save the rasters of a whole search."""
    keys, unspent = scene(name, count, folder), np.zeros(2)
    # Imports and compiled code are loaded before the clock starts.
    small: dict[str, Any] = {"area": [6.5, 50.5, 6.51, 50.51], "sites": 1, "recheck": 1}
    zonecast.siting(**scene("Eifel", 60, folder) | small)

    @contextmanager
    def display(description: str, total: float) -> Iterator[Callable[[float], None]]:
        began, done = clocks(), [0.0]

        def advance(amount: float) -> None:
            done[0] += amount
            if description == "Mapping the margin" and share * total <= done[0] < total:
                unspent[:] = (clocks() - began) * (total / done[0] - 1)
                raise Enough

        yield advance

    watched: Any = nullcontext()
    if share < 1:  # never for the baseline, which lacks this module
        from zonecast.base import progress

        watched = progress.shown_by(display)
    start = clocks()
    with watched, suppress(Enough):
        result = zonecast.siting(**keys)
        assert not any("leaves out" in warning for warning in result.warnings)
        margin, constraint = (result.rasters[each] for each in ("margin", "constraints"))
        rasters: dict[str, Any] = {"margin": margin.values, "constraint": constraint.values}
        np.savez(folder / "rasters.npz", bounds=margin.bounds, **rasters)
    if unspent.any():  # the sites' own cost, from a search of a few cells
        west, south, east, north = keys["area"]
        lat, lon = (south + north) / 2, (west + east) / 2
        keys["area"] = [lon, lat, lon + 0.2, lat + 0.2]
        zonecast.siting(**keys)
    print(json.dumps((clocks() - start + unspent).tolist()))


if __name__ == "__main__":
    search(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3]), float([*sys.argv, "1"][4]))
