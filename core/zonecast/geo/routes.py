"""The reference route of M.1143, Annex 1, section 2.2."""

from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import WGS84, destination, geodesic

MAX_HOPS = 1_000_000  # of all routes together
_POLE_HOPS = 3  # nearer a pole than this, a steady azimuth has no meaning


@dataclass(frozen=True)
class Routes:
    """One route a row. Hop i runs from station i to station i + 1."""

    lat: Floats  # (routes, hops + 1)
    lon: Floats
    azimuth_deg: Floats  # (routes, hops), at each hop's start
    back_azimuth_deg: Floats  # at its end, toward its start
    trend_deg: Floats  # (routes,)


def draw_routes(
    lat: float,
    lon: float,
    trend_deg: float | Floats | None,
    *,
    routes: int = 1,
    hops: int = 12,
    hop_km: float = 50.0,
    spread_deg: float = 12.5,
    scatter_km: float = 0.0,
    seed: int = 0,
) -> Routes:
    """Routes whose middle is the point, or is drawn within `scatter_km` of it.

    Each hop's azimuth is uniform within `spread_deg` of the trend, which is drawn too if it is
    None. Asking for more routes leaves the first ones as they were.
    """
    if routes * hops > MAX_HOPS:
        raise InputError(
            f"that makes {routes * hops:,} hops; the limit is {MAX_HOPS:,}.", "routes", code="limit"
        )
    draws = np.random.default_rng(seed).random((routes, hops + 3))
    trend = 360 * draws[:, 0] if trend_deg is None else np.full(routes, trend_deg % 360)
    azimuth = (trend[:, None] + spread_deg * (2 * draws[:, 3:] - 1)) % 360

    lats, lons = np.empty((2, routes, hops + 1))
    middle = hops // 2
    centre = destination(lat, lon, 360 * draws[:, 1], scatter_km * np.sqrt(draws[:, 2]))
    _keep_off_poles(centre[0], hop_km)
    if hops % 2:
        centre = _origin(*centre, azimuth[:, middle], hop_km / 2)
    lats[:, middle], lons[:, middle] = centre
    for i in range(middle, hops):
        lats[:, i + 1], lons[:, i + 1] = destination(lats[:, i], lons[:, i], azimuth[:, i], hop_km)
    for i in reversed(range(middle)):
        lats[:, i], lons[:, i] = _origin(lats[:, i + 1], lons[:, i + 1], azimuth[:, i], hop_km)
    _keep_off_poles(lats, hop_km)
    back = geodesic(lats[:, :-1], lons[:, :-1], lats[:, 1:], lons[:, 1:])[2]
    return Routes(lats, lons, azimuth, back, floats(trend))


def _origin(lat: Floats, lon: Floats, azimuth_deg: Floats, km: float) -> tuple[Floats, Floats]:
    """The point from which this azimuth and distance lead to the given one."""
    back = azimuth_deg + 180
    for _ in range(40):
        start_lon, start_lat, onward = WGS84.fwd(lon, lat, back, np.full(len(lat), km * 1e3))
        miss = (azimuth_deg - onward + 180) % 360 - 180
        if np.abs(miss).max() < 1e-10:
            break
        back = back + miss
    return start_lat, start_lon


def _keep_off_poles(lat: Floats, hop_km: float) -> None:
    if (90 - np.abs(lat).max()) * 111.7 < _POLE_HOPS * hop_km:
        raise InputError(
            f"the route comes within {_POLE_HOPS} hops of a pole, where it cannot keep a trend. "
            "Move it, or shorten it.",
            "lat",
            code="near_pole",
        )
