"""A sector's gain in given directions, as a distribution over where its users stand."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.compiled import fast_kernel
from zonecast.radio.decibels import to_db
from zonecast.radio.m2101 import Array, Direction
from zonecast.radio.mobile import Cell

# Users stand on a Fibonacci lattice, which covers a sector more evenly than a grid of its size.
_USERS, _STRIDE = 4181, 2584
_COARSE_USERS, _COARSE_STRIDE = 610, 377
_FOR_EACH_ON_AN_EDGE = 34  # more stand along the edges, where the highest gain often is
_STEPS_DEG, _COARSE_STEPS_DEG = (0.1, 0.01), (1.0, 0.1)  # within which directions are one
_TINY = 1e-8  # keeps 0/0 at its limit, and nulls finite, in single precision
_SHIFT = 18  # leaves 32 bins in an octave
BEAMS = 3  # that share a sector's channel
# The shares of beams that exceed each of the gains that describe a distribution.
EXCEEDED = np.r_[0, np.geomspace(2e-4, 0.1, 28, endpoint=False), np.linspace(0.1, 1, 37)]
_WEIGHTS = np.convolve(np.diff(EXCEEDED), (0.5, 0.5))  # of the trapezium rule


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
    array, exceeded, mean = cell.array, np.empty((len(codes), len(EXCEEDED))), np.empty(len(codes))
    others = _other_users(users) if all_beams else np.zeros((0, users), np.int64)
    columns, rows = np.float32(array.columns), np.float32(array.rows)
    beams = _beams(cell, users, stride)
    _distributions(
        _phases(array, toward).T.copy(), beams, columns, rows, others, EXCEEDED, exceeded, mean
    )
    fixed_dbi = cell.array.subarray_dbi(toward)
    exceeded_dbi = fixed_dbi[:, None] + to_db(exceeded)
    return Gains(exceeded_dbi, fixed_dbi + to_db(mean), fixed_dbi), which


def moment(exceeded_db: Floats, power: int = 1) -> Floats:
    """The mean of a power of each row's values, as ratios."""
    values = np.exp(power * math.log(10) / 10 * exceeded_db)
    return floats(values @ _WEIGHTS.astype(values.dtype))


@lru_cache(maxsize=256)
def _beams(cell: Cell, users: int, stride: int) -> Floats:
    number, edge = np.arange(users), np.linspace(0, 1, users // _FOR_EACH_ON_AN_EDGE | 1)
    across = np.r_[(number + 0.5) / users, edge, edge, 0 * edge, 0 * edge + 1]
    outward = np.r_[(number * stride % users + 0.5) / users, 0 * edge, 0 * edge + 1, edge, edge]
    return _phases(cell.array, cell.array.direction(*cell.beams_deg(across, outward)))


def _phases(array: Array, toward: Direction) -> Floats:
    """Sines and cosines of πu and πNu, along the rows and along the columns."""
    across, up = np.pi * array.spacing[0] * toward.across, np.pi * array.spacing[1] * toward.up
    angles = (across, array.columns * across, up, array.rows * up)
    return np.array([part(angle) for angle in angles for part in (np.sin, np.cos)], np.float32)


@lru_cache
def _other_users(users: int) -> Ints:
    return np.array([np.random.default_rng(beam).permutation(users) for beam in range(1, BEAMS)])


@fast_kernel
def _distributions(
    toward: Floats, beams: Floats, columns: np.float32, rows: np.float32, others: Ints,
    shares: Floats, exceeded: Floats, mean: Floats,
) -> None:  # fmt: skip
    """`Array.factor` for every beam, by the sine of a difference, and then its distribution.

    A float's leading bits rise with its logarithm, so they serve as the bins of a histogram.
    """
    users, tiny = others.shape[1], np.float32(_TINY)
    tiny_across, tiny_up, elements = tiny * columns * columns, tiny * rows * rows, rows * columns
    factor, served = np.empty(beams.shape[1], np.float32), np.empty(users, np.float32)
    bits, counts = served.view(np.int32), np.zeros(1 << (31 - _SHIFT), np.int32)
    edge = np.zeros(2, np.int32)
    edges = edge.view(np.float32)
    for n in range(len(toward)):
        s0, c0, s1, c1, s2, c2, s3, c3 = toward[n]
        for k in range(len(factor)):
            a, a_n = s0 * beams[1, k] - c0 * beams[0, k], s1 * beams[3, k] - c1 * beams[2, k]
            u, u_n = s2 * beams[5, k] - c2 * beams[4, k], s3 * beams[7, k] - c3 * beams[6, k]
            above = (a_n * a_n + tiny_across) * (u_n * u_n + tiny_up)
            factor[k] = above / ((a * a + tiny) * (u * u + tiny) * elements)
        for k in range(users):
            served[k] = factor[k]
        for other in range(len(others)):
            for k in range(users):
                served[k] += (factor[others[other, k]] - served[k]) / (other + 2)
        total, least, most = np.float32(0), bits[0], bits[0]
        for k in range(users):
            total, least, most = total + served[k], min(least, bits[k]), max(most, bits[k])
        for k in range(users):
            counts[bits[k] >> _SHIFT] += 1
        mean[n], highest = total / users, factor[0]
        for k in range(len(factor)):
            highest = max(highest, factor[k])
        exceeded[n, 0], node, passed = highest, 1, 0
        for step in range(most >> _SHIFT, (least >> _SHIFT) - 1, -1):
            count, counts[step] = counts[step], 0
            while count and node < len(shares) and shares[node] * users <= passed + count:
                edge[0], edge[1] = max(step << _SHIFT, least), min((step + 1) << _SHIFT, most)
                part = (shares[node] * users - passed) / count
                exceeded[n, node] = min(edges[1] + part * (edges[0] - edges[1]), highest)
                node += 1
            passed += count
