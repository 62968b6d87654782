"""The time-variant-gain contour of a tracking antenna (RR Appendix 7, Annex 6, section 4).

The antenna seldom points low on any one azimuth. So a high horizon gain, which holds for pn % of
the time, need only be protected against propagation that comes about for 100 p/pn % of it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from zonecast.base import progress
from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import counted, warn
from zonecast.base.runtime_estimate import expect
from zonecast.geo.geodesy import earth_centred_km, look_at, vertical
from zonecast.orbits.constellation import Constellation
from zonecast.orbits.kepler import DAY_S
from zonecast.radio.dishes import Antenna
from zonecast.scene.station.elevation_mask import ElevationMask
from zonecast.sharing.coordination.distances import Distances
from zonecast.sharing.coordination.radials import Radials

GAIN_STEP_DB = 0.1  # g of eq. 124

_LOWEST_DBI, _LEVELS = -60.0, 1601
_MEDIAN_PCT, _TIME_STEPS = 50.0, 100
_POSITIONS, _FEWEST_TIMES, _AT_ONCE = 3_000_000, 2000, 4_000_000
_IN_CACHE = 30_000  # pairs of an azimuth and a beam
_TRIAL_TIMES = 5
_POSITION_NS, _GAIN_NS, _DISTANCE_NS = 150, 10, 30_000
_SPAN_S = 365 * DAY_S
_PATTERN_POINTS = 8193


class Tracked(NamedTuple):
    satellites: Constellation
    min_elevation_deg: float
    highest_only: bool  # or else whichever is worst for each azimuth
    any_longitude: bool  # orbits with no stated node may lie anywhere from the station
    mask: ElevationMask | None = None


def gain_levels_dbi() -> Floats:
    return floats(_LOWEST_DBI + GAIN_STEP_DB * np.arange(_LEVELS))


def horizon_gain_exceeded_pct(sky: Tracked, antenna: Antenna, radials: Radials) -> Floats:
    """pn by (azimuth, level): the share of all time for which the gain reaches each level."""
    # Tabulated against √sin(φ/2), and rounded up to the next level.
    off_axis_deg = 2 * np.degrees(np.arcsin(np.linspace(0, 1, _PATTERN_POINTS) ** 2))
    above_db = antenna.gain_dbi(off_axis_deg) - _LOWEST_DBI
    level = np.ceil(above_db / GAIN_STEP_DB - 1e-6).clip(0, _LEVELS - 1).astype(np.int16)
    horizon = vertical(radials.horizon_deg, radials.azimuth_deg)
    counts = np.zeros((len(horizon), _LEVELS))
    samples = max(_POSITIONS // len(sky.satellites), _FEWEST_TIMES)
    _announce(sky, radials, samples)
    for moment, beams in _beams(sky, radials, samples):
        firsts, some = np.flatnonzero(np.diff(moment, prepend=-1)), _IN_CACHE // len(beams) + 1
        for first in range(0, len(horizon), some):
            rows = np.arange(first, min(first + some, len(horizon)))
            place = np.sqrt(np.sqrt(((1 - horizon[rows] @ beams.T) / 2).clip(0, 1)))
            levels = level[(place * (_PATTERN_POINTS - 1)).astype(np.intp)]
            np.add.at(counts, (rows[:, None], np.maximum.reduceat(levels, firsts, axis=1)), 1)
    if not counts.any():
        raise InputError(
            f"no satellite rises to {sky.min_elevation_deg:g}° at this station. Check the orbits, "
            "or lower this elevation.",
            "min_elevation_deg",
            code="below_horizon",
        )
    return floats(100 * np.cumsum(counts[:, ::-1], axis=1)[:, ::-1] / samples)


def _announce(sky: Tracked, radials: Radials, samples: int) -> None:
    satellites, azimuths = len(sky.satellites), len(radials.azimuth_deg)
    tracked = sum(len(beams) for _, beams in _beams(sky, radials, _TRIAL_TIMES)) / _TRIAL_TIMES
    each_ns = satellites * _POSITION_NS + tracked * azimuths * _GAIN_NS
    expect(
        f"Tracking {counted(satellites, 'satellite')} on {counted(azimuths, 'azimuth')}",
        "A larger azimuth_step_deg shortens it.",
        seconds=(samples * each_ns + _TIME_STEPS * azimuths * _DISTANCE_NS) / 1e9,
    )


def _beams(sky: Tracked, radials: Radials, samples: int) -> Iterator[tuple[Ints, Floats]]:
    """Moments in order, and at each the directions in which the antenna may point."""
    satellites, lat, draws = sky.satellites, radials.lat, np.random.default_rng(0)
    size = max(1, _AT_ONCE // (len(satellites) * max(len(radials.azimuth_deg) // 4, 16)))
    with progress.task("Tracking the satellites", samples) as advance:
        for first in range(0, samples, size):
            slots = np.arange(first, min(first + size, samples))
            positions = satellites.positions_km(
                (slots + draws.random(len(slots))) * _SPAN_S / samples
            )
            lon = radials.lon + 360 * draws.random(len(slots)) * sky.any_longitude
            sight = positions - earth_centred_km(lat, lon)[:, None]
            moment, risen = np.nonzero(np.einsum("tsx,tx->ts", sight, vertical(lat, lon)) >= 0)
            azimuth, elevation, _ = look_at(lat, lon[moment], positions[moment, risen])
            tracked = elevation >= sky.min_elevation_deg
            if sky.mask:
                tracked &= elevation >= sky.mask.at(azimuth)
            if sky.highest_only:
                top = np.zeros(len(slots))
                np.maximum.at(top, moment[tracked], elevation[tracked])
                tracked &= elevation == top[moment]
            if tracked.any():
                yield moment[tracked], vertical(elevation[tracked], azimuth[tracked])
            advance(len(slots))


def distances_km(radials: Radials, main: Distances, exceeded_pct: Floats) -> Floats:
    """The farthest that any gain level reaches (eq. 125 and 126).

    Stepping pv and looking up the gain gives all azimuths one time percentage to a step.
    """
    p, levels_dbi = main.time_pct, gain_levels_dbi()
    isolation_db = main.required_db - radials.gain_dbi  # Pt + Gx − Pr(p)
    farthest_km = np.full(len(isolation_db), radials.minimum_km)
    for pv in np.geomspace(min(p, _MEDIAN_PCT), _MEDIAN_PCT, _TIME_STEPS):
        # The levels too rare to be admitted are covered by the highest gain, at the median.
        least_pct = 100 * p / pv * (1 - 1e-9) if pv < _MEDIAN_PCT else 1e-30
        admitted = (exceeded_pct >= least_pct).sum(axis=1)
        if admitted.any():
            required_db = np.where(admitted, isolation_db + levels_dbi[admitted - 1], -np.inf)
            distance_km, _ = radials.mode1_km(required_db, float(pv), main.correction_db)
            farthest_km = np.maximum(farthest_km, distance_km)
    if (farthest_km > main.mode1_km + 1).any():
        warn(
            "risk",
            "time_variant_beyond",
            "On some azimuths the time-variant-gain contour reaches beyond the main contour, "
            "because the antenna points at a low elevation there for much of the time.",
        )
    return farthest_km
