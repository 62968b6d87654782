"""The bound that dismisses far pairs is never optimistic, and is close enough to be of use."""

import numpy as np
import pandas as pd
import pytest

from landscapes import GEOD, hills, write_dem
from zonecast.scene.shared_band.band import read_shared_band
from zonecast.sharing.screening.coupling import couple_band
from zonecast.sharing.screening.exact import screen_at
from zonecast.sharing.screening.negligible_links import far_margin_db, least_margin_db
from zonecast.studies.screen.keys import Screen

PLACES = [(39.0, -99.0), (55.0, 3.0), (2.0, 104.5), (43.2, 5.5), (71.0, 25.0)]  # land and sea


def bounds_and_margins(random, folder, ground, count=120):
    lat, lon = PLACES[random.integers(len(PLACES))]
    freq_ghz = float(random.choice([0.3, 1.5, 4, 8, 14, 28]))
    pointing = [
        {"min_elevation_deg": random.uniform(0, 12)},
        {"sat_lon": lon + random.uniform(-45, 45)},
        {"arc_lon": [lon - 30, lon + 40], "inclination_deg": 1},
    ][random.integers(3)]
    keys = {
        "lat": lat, "lon": lon, "freq_ghz": freq_ghz, "bandwidth_mhz": 50, "gain_dbi": 50,
        "height_m": random.choice([2, 10, 120]), "delta_n": random.uniform(25, 115),
        "pattern": random.choice(["ap7", "s465", "sa509"]), **pointing,
        "criterion": f"-150 dBW/MHz at {random.choice([50, 20, 1, 0.03, 0.001])} %",
    }  # fmt: skip
    if random.random() < 0.3:
        keys |= {"power_dbw_hz": -45}
    if random.random() < 0.3:
        keys |= {"zone": random.choice(["A1", "A2", "B"])}
    if ground == "terrain":
        relief = hills(random, random.choice([1, 30, 400]))
        dem = write_dem(folder / "dem.tif", relief, 1.0, 0.004, lat, lon)
        keys |= {"dem": dem, "fallback_ground_m": 0}
    elif random.random() < 0.4:
        keys |= [{"ground_m": 900}, {"horizon_deg": 3}][random.integers(2)]
    here = np.full(count, lon), np.full(count, lat)
    metres = 1000 * np.geomspace(3, 900, count)
    near_lon, near_lat, back_deg = GEOD.fwd(*here, random.uniform(0, 360, count), metres)
    aim_deg = back_deg + random.choice([0, 3, 40, 180], count)
    far_lon, far_lat, _ = GEOD.fwd(near_lon, near_lat, aim_deg, np.full(count, 2000.0))
    links = pd.DataFrame(
        {"tx_lat": near_lat, "tx_lon": near_lon, "rx_lat": far_lat, "rx_lon": far_lon}
    ).assign(
        tx_height_m=random.choice([3, 30, 250], count), rx_height_m=30, tx_gain_dbi=42,
        rx_gain_dbi=42, freq_ghz=freq_ghz, bandwidth_mhz=28, power_dbw=0,
    )  # fmt: skip
    coupled = couple_band(read_shared_band(Screen.build(keys | {"links": links})))
    screener, ends = coupled.screener, coupled.ends
    exact_db = screen_at(screener, ends, lat, lon).links["margin_db"].reindex(ends.position)
    coarse_db = least_margin_db(screener, ends, lat, lon, 0.0)
    return far_margin_db(screener, ends, lat, lon), coarse_db, exact_db.to_numpy()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("ground", ["smooth", "terrain"])
@pytest.mark.parametrize(
    "seeds", [range(8), pytest.param(range(8, 80), marks=pytest.mark.thorough)]
)
def test_no_traced_margin_is_below_its_bound(tmp_path_factory, ground, seeds):
    gained_db = []
    for seed in seeds:
        random, folder = np.random.default_rng(seed), tmp_path_factory.mktemp("dem")
        far_db, coarse_db, exact_db = bounds_and_margins(random, folder, ground)
        traced = ~np.isnan(exact_db)
        assert traced.sum() > 40
        assert not np.isnan(far_db).any()
        assert (np.maximum(far_db, coarse_db) <= exact_db)[traced].all(), seed
        gained_db.append(np.median((far_db - coarse_db)[-10:]))
    assert np.median(gained_db) > 15
