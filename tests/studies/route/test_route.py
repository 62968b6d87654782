import numpy as np
import pytest
from pyproj import Geod
from scipy import stats

import zonecast
from support import warned
from zonecast.base.errors import InputError
from zonecast.base.runtime_estimate import announced_by
from zonecast.geo.routes import draw_routes

GEOD = Geod(ellps="WGS84")


def turn(azimuth_deg, trend_deg):
    return (np.asarray(azimuth_deg) - trend_deg + 180) % 360 - 180


@pytest.mark.parametrize(("lat", "lon", "trend"), [(45, 3, 100), (-17, 179, 270), (78, -20, 355)])
def test_the_default_route_is_that_of_m1143_section_2_2(lat, lon, trend):
    result = zonecast.route(lat=lat, lon=lon, trend_deg=trend)
    links, stations = result.layers["links"], result.layers["stations"]
    x, y = stations.geometry.x.to_numpy(), stations.geometry.y.to_numpy()
    azimuth, _, metres = GEOD.inv(x[:-1], y[:-1], x[1:], y[1:])
    assert (len(stations), y[6], x[6]) == pytest.approx((13, lat, lon))
    assert metres == pytest.approx(50_000, abs=1e-3)
    assert np.abs(turn(azimuth, trend)).max() <= 12.5
    assert turn(links["azimuth_deg"], azimuth) == pytest.approx(0, abs=1e-7)
    figures = links[["tx_gain_dbi", "rx_gain_dbi", "eirp_dbw", "elevation_deg", "rx_pattern"]]
    assert figures.drop_duplicates().to_numpy().tolist() == [[33, 33, 36, 0, "f1245"]]
    assert all(layer.is_valid.all() for layer in result.layers.values())


def test_azimuths_are_uniform_and_independent():
    routes = draw_routes(60, 0, 10, routes=2000)
    offsets = turn(routes.azimuth_deg, 10)
    assert stats.kstest(offsets.ravel(), "uniform", (-12.5, 25)).pvalue > 0.01
    assert np.abs(np.corrcoef(offsets.T) - np.eye(12)).max() < 0.1
    # The mean of the cosine over ±12.5° sets how far a route gets.
    span_m = GEOD.inv(routes.lon[:, 0], routes.lat[:, 0], routes.lon[:, -1], routes.lat[:, -1])[2]
    assert span_m.mean() / 600e3 == pytest.approx(np.sinc(12.5 / 180), abs=0.002)


def test_a_seed_repeats_and_more_routes_keep_the_first():
    def lats(**keys):
        return zonecast.route(lat=0, lon=0, **keys).layers["stations"]["lat"].to_numpy()

    assert lats(seed=3, routes=5)[:13] == pytest.approx(lats(seed=3), abs=1e-9)
    assert lats(seed=4) != pytest.approx(lats(seed=3))


def test_an_odd_route_is_centred_on_its_middle_hop():
    links = zonecast.route(lat=50, lon=8, trend_deg=90, hops=3, hop_km=20).layers["links"]
    for end in ("tx", "rx"):
        metres = GEOD.inv(8, 50, links[f"{end}_lon"][1], links[f"{end}_lat"][1])[2]
        assert metres == pytest.approx(10_000, abs=0.01)


def test_middles_are_even_over_the_scatter_disc():
    routes = draw_routes(40, 0, None, routes=2000, scatter_km=300)
    metres = GEOD.inv(np.zeros(2000), np.full(2000, 40), routes.lon[:, 6], routes.lat[:, 6])[2]
    assert stats.kstest((metres / 300e3) ** 2, "uniform").pvalue > 0.01
    assert stats.kstest(routes.trend_deg / 360, "uniform").pvalue > 0.01


def test_given_figures_win_over_the_preset():
    result = zonecast.route(
        lat=0, lon=0, trend_deg=0, spread_deg=0, preset="sa1626_64qam", fs_gain_dbi=40,
        eirp_dbw=30, height_m=55, elevation_deg=1, noise_temp_k=900, fs_pattern="f1245",
    )  # fmt: skip
    hop = result.layers["links"].iloc[0]
    assert (hop.power_dbw, hop.freq_ghz, hop.rx_height_m, hop.back_elevation_deg) == (
        -10,
        15,
        55,
        1,
    )
    assert (hop.rx_noise_temp_k, hop.tx_pattern) == (900, "f1245")
    assert warned(result, "preset_values", "sa1626_64qam", "bandwidth_mhz")


@pytest.mark.parametrize(
    ("keys", "text"),
    [({"lat": 88, "trend_deg": 0}, "pole"), ({"lat": 0, "routes": 10**6}, "limit")],
)
def test_impossible_routes_are_refused(keys, text):
    with pytest.raises(InputError, match=text):
        zonecast.route(lon=0, **keys)


def test_a_million_hops_say_what_they_cost_before_any_is_drawn():
    def stop(message):
        raise InterruptedError(message)

    with announced_by(stop), pytest.raises(InterruptedError, match=r"GB of memory\. Lower routes"):
        zonecast.route(lat=40, lon=0, routes=100_000, hops=10)
