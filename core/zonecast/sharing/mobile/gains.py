"""A sector's gain in given directions, as a distribution over where its users stand."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.radio.decibels import from_db, to_db
from zonecast.radio.mobile import Cell

# Users stand on a Fibonacci lattice, which covers a sector more evenly than a grid of its size.
_USERS, _STRIDE = 4181, 2584
_COARSE_USERS, _COARSE_STRIDE = 610, 377
_FOR_EACH_ON_AN_EDGE = 34  # more stand along the edges, where the highest gain often is
_STEPS_DEG, _COARSE_STEPS_DEG = (0.1, 0.01), (1.0, 0.1)  # within which directions are one
_DIRECTIONS_AT_ONCE = 16  # their arrays then stay in the processor's cache
BEAMS = 3  # that share a sector's channel
# The shares of beams that exceed each of the gains that describe a distribution.
EXCEEDED = np.r_[0, np.geomspace(2e-4, 0.1, 28, endpoint=False), np.linspace(0.1, 1, 37)]


class Gains(NamedTuple):
    """A row for each direction."""

    exceeded_dbi: Floats  # by each share in EXCEEDED, so the first is the highest
    mean_dbi: Floats
    unsteered_dbi: Floats  # of one sub-array, as for emissions that the elements do not share


def sector_gains(
    cell: Cell, azimuth_deg: Floats, elevation_deg: Floats, all_beams: bool = False,
    coarse: bool = False,
) -> tuple[Gains, Ints]:  # fmt: skip
    """The gains in the distinct directions, and which is each of those given.

    Azimuths are from the axis. `all_beams` is for a victim that takes in the mean of three beams.
    """
    turn_step, rise_step = _COARSE_STEPS_DEG if coarse else _STEPS_DEG
    turns = np.rint(np.abs((azimuth_deg + 180) % 360 - 180) / turn_step)
    rises = np.rint((elevation_deg + 90) / rise_step)
    codes, which = np.unique(turns * 1e5 + rises, return_inverse=True)
    toward = cell.array.direction(codes // 1e5 * turn_step, codes % 1e5 * rise_step - 90)
    users, stride = (_COARSE_USERS, _COARSE_STRIDE) if coarse else (_USERS, _STRIDE)
    beam_across, beam_up = _beams(cell, users, stride)
    across, up = (np.asarray(part, np.float32)[:, None] for part in (toward.across, toward.up))
    ranks = np.clip(((1 - EXCEEDED) * users).astype(int), 0, users - 1)
    exceeded, mean = np.empty((len(codes), len(ranks))), np.empty(len(codes))
    for start in range(0, len(codes), _DIRECTIONS_AT_ONCE):
        part = slice(start, start + _DIRECTIONS_AT_ONCE)
        factor = cell.array.factor(across[part] - beam_across, up[part] - beam_up)
        served = factor[:, :users]
        if all_beams:
            served = sum((served[:, order] for order in _other_users(users)), served) / BEAMS
        exceeded[part], mean[part] = np.sort(served)[:, ranks], served.mean(axis=1)
        exceeded[part, 0] = factor.max(axis=1)
    fixed_dbi = cell.array.subarray_dbi(toward)
    exceeded_dbi = fixed_dbi[:, None] + to_db(np.minimum(exceeded, exceeded[:, :1]))
    return Gains(exceeded_dbi, fixed_dbi + to_db(mean), fixed_dbi), which


def moment(exceeded_db: Floats, power: int = 1) -> Floats:
    """The mean of a power of each row's values, as ratios."""
    values = from_db(power * exceeded_db)
    return floats((values[:, 1:] + values[:, :-1]) @ np.diff(EXCEEDED) / 2)


@lru_cache(maxsize=256)
def _beams(cell: Cell, users: int, stride: int) -> tuple[Floats, Floats]:
    number, edge = np.arange(users), np.linspace(0, 1, users // _FOR_EACH_ON_AN_EDGE | 1)
    across = np.r_[(number + 0.5) / users, edge, edge, 0 * edge, 0 * edge + 1]
    outward = np.r_[(number * stride % users + 0.5) / users, 0 * edge, 0 * edge + 1, edge, edge]
    beams = cell.array.direction(*cell.beams_deg(across, outward))
    return beams.across.astype(np.float32), beams.up.astype(np.float32)


@lru_cache
def _other_users(users: int) -> list[Ints]:
    return [np.random.default_rng(beam).permutation(users) for beam in range(1, BEAMS)]
