"""The two propagation modes of ITU-R SM.1448, which Appendix 7 uses."""

import numpy as np
from numpy.typing import ArrayLike

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.zones import Zone
from zonecast.models.arguments import evaluate, numbers, words
from zonecast.propagation.sm1448 import mode2
from zonecast.propagation.sm1448.common import minimum_distance_km
from zonecast.propagation.sm1448.mode1 import Mode1, least_time_pct
from zonecast.propagation.sm1448.paths import ZONE_LIMITS_KM, within_zone


def sm1448_loss_db(
    distance_km: ArrayLike, *, freq_ghz: ArrayLike, time_pct: ArrayLike, lat: ArrayLike,
    zone: ArrayLike, horizon_deg: ArrayLike = 0.0, horizon_km: ArrayLike = 0.5,
    correction_db: ArrayLike = 0.0,
) -> Floats:  # fmt: skip
    """Return the loss of propagation mode 1 (clear air), in dB, by Recommendation ITU-R SM.1448.

    It is the loss that is not exceeded for `time_pct` of the year, on a path within one zone.
    The Recommendation uses it only from the minimum distance, about 100 km, to the zone's maximum.
    A distance outside that range gives a warning.

    Parameters
    ----------
    distance_km
        From the earth station, up to 1,200 km.
    freq_ghz
        From 0.1 to 105 GHz.
    time_pct
        From 0.001 to 50 %. At 790 MHz and below, from 1 %.
    lat
        The earth station's latitude, in degrees.
    zone
        A1 (coastal land), A2 (inland), B (cold sea) or C (warm sea).
    horizon_deg, horizon_km
        The elevation and the distance of the station's horizon, which give the site shielding.
    correction_db
        X of the correction factor. Appendix 7 takes 15 dB for a transmitting earth station and
        25 dB for a receiving one.

    Examples
    --------
    >>> sm1448_loss_db([150, 300], freq_ghz=4, time_pct=0.01, lat=45, zone="A2").round(1)
    array([143.6, 161.6])
    """
    arrays = {
        "distance_km": numbers("distance_km", distance_km, above=0, maximum=ZONE_LIMITS_KM[Zone.C]),
        "horizon_deg": numbers("horizon_deg", horizon_deg, -10, 90),
        "horizon_km": numbers("horizon_km", horizon_km, 0),
    }
    settings = {
        "freq_ghz": numbers("freq_ghz", freq_ghz, 0.1, 105),
        "time_pct": numbers("time_pct", time_pct, 0.001, 50),
        "lat": numbers("lat", lat),
        "zone": words("zone", zone, Zone.__members__),
        "correction_db": numbers("correction_db", correction_db, 0, 50),
    }
    return evaluate(_mode1_db, arrays, settings)


def _mode1_db(
    distance_km: Floats, horizon_deg: Floats, horizon_km: Floats, freq_ghz: float,
    time_pct: float, lat: float, zone: str, correction_db: float,
) -> Floats:  # fmt: skip
    if time_pct < (least_pct := least_time_pct(freq_ghz)):
        problem = f"{time_pct:g} is under {least_pct:g}, the least for mode 1 at {freq_ghz:g} GHz."
        raise InputError(problem, "time_pct", code="out_of_range")
    model = Mode1(freq_ghz, lat, time_pct, correction_db)
    if distance_km.min() < model.minimum_km or distance_km.max() > ZONE_LIMITS_KM[Zone[zone]]:
        warn(
            "risk",
            "outside_range",
            f"In zone {zone}, SM.1448 holds from its minimum distance, which is about 100 km, to "
            f"{ZONE_LIMITS_KM[Zone[zone]]:g} km. Outside that range the loss may be far too high.",
        )
    return model.loss_db(within_zone(Zone[zone], distance_km), horizon_deg, horizon_km)[:, 0]


def sm1448_rain_scatter_loss_db(
    distance_km: ArrayLike, *, freq_ghz: ArrayLike, time_pct: ArrayLike, lat: ArrayLike,
    rain_zone: ArrayLike, other_gain_dbi: ArrayLike, rain_height_km: ArrayLike | None = None,
) -> Floats:  # fmt: skip
    """Return the loss of propagation mode 2 (rain scatter), in dB, by Recommendation ITU-R SM.1448.

    It is the transmission loss Lr, which includes both antennas. It is infinite where it does not
    rain for so much of the time.

    Parameters
    ----------
    distance_km
        From the rain cell to the terrestrial station, up to 400 km.
    freq_ghz
        From 1 to 40.5 GHz.
    time_pct
        From 0.001 to 10 %.
    lat
        The earth station's latitude, in degrees.
    rain_zone
        A rain climatic zone, from A to Q.
    other_gain_dbi
        The terrestrial station's gain.
    rain_height_km
        By default it follows from the latitude, by the formula for places outside Europe and
        North America. That gives the higher rain, and so the lower loss.

    Examples
    --------
    >>> sm1448_rain_scatter_loss_db(
    ...     [150, 300], freq_ghz=6, time_pct=0.01, lat=45, rain_zone="K", other_gain_dbi=42
    ... ).round(1)
    array([135.5, 144.9])
    """
    arrays = {
        "distance_km": numbers("distance_km", distance_km, above=0, maximum=400),
        "other_gain_dbi": numbers("other_gain_dbi", other_gain_dbi, -20, 80),
    }
    settings = {
        "freq_ghz": numbers("freq_ghz", freq_ghz, *mode2.FREQ_RANGE_GHZ),
        "time_pct": numbers("time_pct", time_pct, mode2.LEAST_TIME_PCT, 10),
        "lat": numbers("lat", lat),
        "rain_zone": words("rain_zone", rain_zone, mode2.ZONE_RATES),
    }
    if rain_height_km is not None:
        settings["rain_height_km"] = numbers("rain_height_km", rain_height_km, 0, 10)
    return evaluate(_mode2_db, arrays, settings)


def _mode2_db(
    distance_km: Floats, other_gain_dbi: Floats, freq_ghz: float, time_pct: float, lat: float,
    rain_zone: str, rain_height_km: float | None = None,
) -> Floats:  # fmt: skip
    if not (rate_mm_h := mode2.rain_rate_mm_h(rain_zone, time_pct)):
        return np.full(len(distance_km), np.inf)
    if rain_height_km is None:
        rain_height_km = mode2.rain_height_km(lat, europe_or_north_america=False)
    model = mode2.Mode2(freq_ghz, rate_mm_h, rain_height_km, minimum_distance_km(freq_ghz, lat))
    return model.loss_db(distance_km, other_gain_dbi)
