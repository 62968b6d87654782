"""Recommendation ITU-R P.452 over one terrain profile."""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.geo.terrain import MOST_SAMPLES, Profiles
from zonecast.geo.zones import Zone
from zonecast.models.arguments import combinations, evaluate, groups, numbers, word, words
from zonecast.propagation.p452.air import Air
from zonecast.propagation.p452.model import RANGES, coupling_db, over_profiles, together_db
from zonecast.scene.land.keys import DEFAULT_DELTA_N, DEFAULT_N0

# Every path of a batch is worked out for every time in it, so larger batches waste more.
_PATHS_IN_BATCH = 16
_LEAST_SAMPLES = 4


def p452_loss_db(
    distance_km: ArrayLike, ground_m: ArrayLike, *, freq_ghz: ArrayLike, time_pct: ArrayLike,
    height_m: ArrayLike, other_height_m: ArrayLike, lat: ArrayLike, zone: ArrayLike,
    clutter_m: ArrayLike = 0.0, horizon_gain_dbi: ArrayLike = 0.0,
    other_horizon_gain_dbi: ArrayLike = 0.0, coast_km: ArrayLike | None = None,
    other_coast_km: ArrayLike | None = None, delta_n: ArrayLike = DEFAULT_DELTA_N,
    n0: ArrayLike = DEFAULT_N0, pressure_hpa: ArrayLike = 1013.0, temperature_c: ArrayLike = 15.0,
    polarization: str = "vertical",
) -> Floats:  # fmt: skip
    """Return the basic transmission loss in clear air, in dB, by Recommendation ITU-R P.452-18.

    It is the loss that is not exceeded for `time_pct` of the year. `distance_km`, `ground_m`,
    `zone` and `clutter_m` describe one profile. The other arguments broadcast.

    Parameters
    ----------
    distance_km
        Of each point of the profile, rising from 0 at the first station. At least four points.
    ground_m
        The height of the ground above sea level at each point, or one height for all.
    zone
        A1 (coastal land), A2 (inland), or B or C (sea), at each point or for all.
    clutter_m
        The height of the clutter above the ground, at each point or for all.
    freq_ghz
        From 0.1 to 50 GHz.
    time_pct
        From 0.001 to 50 %.
    height_m, other_height_m
        Of the antennas above the ground, at the first point and at the last.
    lat
        The latitude of the path's centre, in degrees.
    horizon_gain_dbi, other_horizon_gain_dbi
        The antennas' gains toward the horizon. They affect only troposcatter.
    coast_km, other_coast_km
        From each station to the coast along the path. By default they follow from the zones.
    delta_n, n0
        ΔN and N0 at the path's centre. The defaults suit a temperate climate. In a hot one they
        can give up to 10 dB too much loss.
    pressure_hpa, temperature_c
        Of the dry air.
    polarization
        vertical or horizontal.

    Examples
    --------
    >>> p452_loss_db(
    ...     [0, 10, 20, 30, 40], [100, 120, 260, 130, 110], freq_ghz=4, time_pct=[0.01, 20],
    ...     height_m=10, other_height_m=30, lat=50, zone="A2",
    ... ).round(1)
    array([168.1, 177.3])
    """
    profile = _profile(distance_km, ground_m, clutter_m, zone)
    arrays = {
        "freq_ghz": numbers("freq_ghz", freq_ghz, *RANGES["freq_ghz"]),
        "time_pct": numbers("time_pct", time_pct, *RANGES["time_pct"]),
        "height_m": numbers("height_m", height_m, above=0, maximum=3000),
        "other_height_m": numbers("other_height_m", other_height_m, above=0, maximum=3000),
        "lat": numbers("lat", lat),
        "gain_dbi": numbers("horizon_gain_dbi", horizon_gain_dbi, -50, 90),
        "other_gain_dbi": numbers("other_horizon_gain_dbi", other_horizon_gain_dbi, -50, 90),
    }
    for name, given in (("coast_km", coast_km), ("other_coast_km", other_coast_km)):
        arrays[name] = np.array(math.nan) if given is None else numbers(name, given, 0)
    settings = {
        "delta_n": numbers("delta_n", delta_n, above=0, maximum=150),
        "n0": numbers("n0", n0, 200, 500),
        "pressure_hpa": numbers("pressure_hpa", pressure_hpa, 300, 1100),
        "temperature_c": numbers("temperature_c", temperature_c, -80, 60),
    }
    vertical = word("polarization", polarization, ("vertical", "horizontal")) == "vertical"
    return evaluate(partial(_losses_db, profile, vertical), arrays, settings)


def _profile(
    distance_km: ArrayLike, ground_m: ArrayLike, clutter_m: ArrayLike, zone: ArrayLike
) -> Profiles:
    distances = numbers("distance_km", distance_km, 0, 10_000)
    if distances.ndim != 1 or not _LEAST_SAMPLES <= len(distances) < MOST_SAMPLES:
        problem = f"a profile is one list of {_LEAST_SAMPLES} to {MOST_SAMPLES:,} points."
        raise InputError(problem, "distance_km", code="bad_shape")
    if distances[0] != 0 or (np.diff(distances) < 1e-6).any():
        raise InputError("it must start at 0, and rise.", "distance_km", code="bad_value")
    names = words("zone", zone, Zone.__members__)
    columns = {
        "ground_m": numbers("ground_m", ground_m, -500, 9000),
        "clutter_m": numbers("clutter_m", clutter_m, 0, 1000),
        "zone": np.select([names == each.name for each in Zone], list(Zone)).astype(np.uint8),
    }
    for name, column in columns.items():
        if column.shape not in ((), distances.shape):
            problem = f"give one value, or one for each of the {len(distances):,} points."
            raise InputError(problem, name, code="bad_shape")
    ground, clutter, zones = (np.broadcast_to(each, distances.shape) for each in columns.values())
    return Profiles(np.array([0, len(distances)]), distances, ground, clutter, zones)


def _losses_db(
    profile: Profiles, vertical: bool, freq_ghz: Floats, time_pct: Floats, height_m: Floats,
    other_height_m: Floats, lat: Floats, gain_dbi: Floats, other_gain_dbi: Floats,
    coast_km: Floats, other_coast_km: Floats, **air: float,
) -> Floats:  # fmt: skip
    of_path = (height_m, freq_ghz, other_height_m, lat, coast_km, other_coast_km)
    path = combinations(of_path, freq_ghz.shape)
    first = np.unique(path, return_index=True)[1]
    length_km = float(profile.distance_km[-1])
    # The path is laid northward, so that its centre has the given latitude.
    start_lat = lat[first] - math.degrees(length_km / 2 / MEAN_RADIUS_KM)
    lines = Air(**air).lines(
        start_lat, 0.0, height_m[first], np.zeros(len(first)), length_km, freq_ghz[first], vertical
    )
    lines["d_ct"], lines["d_cr"] = coast_km[first], other_coast_km[first]
    scatter_db, others_db = np.empty((2, len(path)))
    for number, batch in enumerate(groups(path // _PATHS_IN_BATCH)):
        own = slice(number * _PATHS_IN_BATCH, (number + 1) * _PATHS_IN_BATCH)
        times_pct, time = np.unique(time_pct[batch], return_inverse=True)
        ends = other_height_m[first[own]]
        summary = over_profiles(profile, lines[own], ends, times_pct).summary
        row = path[batch] - own.start
        scatter_db[batch], others_db[batch] = summary[row, 3 + 2 * time], summary[row, 4 + 2 * time]
    return together_db(scatter_db + coupling_db(gain_dbi + other_gain_dbi), others_db)
