"""Made-up terrain and links for the tests of horizon, screen and siting."""

import numpy as np
import pandas as pd
import rasterio
from pyproj import Geod

from support import EXAMPLES

JACKSBORO = EXAMPLES / "site-plan" / "jacksboro.tif"
GEOD = Geod(ellps="WGS84")
LAT, LON = 39.0, -99.0  # far inland
STATION = {
    "freq_ghz": 8.475,
    "bandwidth_mhz": 20,
    "gain_dbi": 55,
    "min_elevation_deg": 10,
    "criterion": "sa609",
}


def write_dem(path, height_m, half_deg=0.2, cell_deg=0.001, lat=LAT, lon=LON):
    """A square DEM from a function of km north and east of its centre. NaN is no data."""
    count = round(2 * half_deg / cell_deg)
    offsets = (np.arange(count) + 0.5) * cell_deg - half_deg
    north_km, east_km = (GEOD.inv(lon, lat, lon + e, lat + n)[2] for e, n in ((0, 1e-3), (1e-3, 0)))
    east, north = np.meshgrid(offsets * east_km, -offsets * north_km)
    transform = rasterio.Affine(cell_deg, 0, lon - half_deg, 0, -cell_deg, lat + half_deg)
    with rasterio.open(
        path, "w", "GTiff", count, count, 1, "EPSG:4326", transform, "float32", np.nan
    ) as file:
        file.write((height_m(north, east) + 0 * east).astype("float32"), 1)
    return path


def ridge(north_km, east_km):
    """A plain at 200 m, with a crest 300 m higher that runs north and south 3 km to the east."""
    return 200 + 300 * np.clip(1.2 - np.abs(east_km - 3), 0, 1)


def hills(random, relief_m):
    """Waves in all directions, from 1 to 60 km long, of which the longer are the higher."""
    lengths_km, (turns, phases) = np.geomspace(1, 60, 14), random.uniform(0, 2 * np.pi, (2, 14))

    def height_m(north_km, east_km):
        waves = (
            (length / 60) ** 0.7
            * np.sin(
                2 * np.pi * (north_km * np.cos(turn) + east_km * np.sin(turn)) / length + phase
            )
            for length, turn, phase in zip(lengths_km, turns, phases, strict=True)
        )
        return relief_m * (5 + sum(waves))

    return height_m


def away(azimuth_deg, distance_km, lat=LAT, lon=LON):
    end_lon, end_lat, _ = GEOD.fwd(lon, lat, azimuth_deg, distance_km * 1e3)
    return end_lat, end_lon


def link(tx, rx, **columns):
    """A row of a register with the plain columns."""
    ends = dict(zip(("tx_lat", "tx_lon", "rx_lat", "rx_lon"), (*tx, *rx), strict=True))
    masts = {"tx_height_m": 30, "rx_height_m": 30, "tx_gain_dbi": 40, "rx_gain_dbi": 40}
    return ends | masts | {"freq_ghz": 8.475, "bandwidth_mhz": 20, "power_dbw": 0} | columns


def register(*links):
    return pd.DataFrame([{"name": f"L{number}"} | row for number, row in enumerate(links, 1)])


def jacksboro_links(count, seed=0):
    random = np.random.default_rng(seed)
    ends = random.uniform((36.46, -84.40), (36.72, -84.09), (count, 2, 2))
    channels_ghz = 8.475 + 0.01 * random.integers(-1, 2, count)
    rows = zip(ends, channels_ghz, strict=True)
    return register(*(link(tx, rx, freq_ghz=freq, bandwidth_mhz=10) for (tx, rx), freq in rows))
