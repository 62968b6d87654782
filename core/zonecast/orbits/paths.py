"""Orbits as tables that a compiled kernel reads in a few nanoseconds. Importing this loads numba.

A position is a cubic through four knots of a path among the stars, turned about the Earth's axis.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from zonecast.base.arrays import Floats, Ints
from zonecast.base.notices import warn
from zonecast.orbits.catalogue import Catalogue
from zonecast.orbits.constellation import Constellation, perigee_rate_rad_s
from zonecast.orbits.kepler import EARTH_RAD_S, Orbits, orbits

Vector = tuple[float, float, float]

KNOT_S = 150.0  # of SGP4's paths, which then stay within about 150 m
_KNOT_RAD = 0.02  # of a Keplerian path at perigee


class Paths(NamedTuple):
    """Satellites over a run of equal time steps."""

    knots: Floats  # (path, knot, xyz), starting one knot early
    path: Ints  # of each satellite
    start: Floats  # each satellite's place among the knots at the first step
    knots_per_step: float
    lap: float  # the knots of one revolution, after which a path starts again
    node: NDArray[np.complex128]  # each satellite's turn at the first step
    spin: NDArray[np.complex128]  # the further turn of them all at each step


Tabulator = Callable[[float, float, int], Paths]


def tabulator(satellites: Constellation) -> Tabulator:
    """A function from a start time, a time step and a number of steps to the paths."""
    return _keplerian(satellites) if isinstance(satellites, Orbits) else _by_sgp4(satellites)


def _keplerian(shell: Orbits) -> Tabulator:
    """The satellites of one shell differ only in node and phase, so they share one path."""
    period = float(shell.period_s[0])
    lap = math.ceil(perigee_rate_rad_s(shell)[0] * period / _KNOT_RAD)
    shape = shell.semi_major_km[0], shell.inclination_deg[0], shell.eccentricity[0]
    first = orbits(*shape, perigee_argument_deg=shell.perigee_argument_deg[0])
    unturned = replace(first, precession_rad_s=np.full(1, EARTH_RAD_S))
    knots = unturned.positions_km(np.arange(-1, lap + 3) * period / lap).reshape(1, -1, 3)
    path, rate = np.zeros(len(shell), np.int64), float(shell.precession_rad_s[0]) - EARTH_RAD_S

    def tabulate(start_s: float, step_s: float, steps: int) -> Paths:
        start = (shell.mean_anomaly_deg / 360 + start_s / period) % 1 * lap
        node = np.exp(1j * (np.radians(shell.node_lon) + rate * start_s))
        spin = _spin(rate * step_s, steps)
        return Paths(knots, path, start, step_s / period * lap, float(lap), node, spin)

    return tabulate


def _by_sgp4(catalogue: Catalogue) -> Tabulator:
    inertial_km, count = catalogue.propagator(), len(catalogue)

    def tabulate(start_s: float, step_s: float, steps: int) -> Paths:
        lap = math.ceil(steps * step_s / KNOT_S) + 1
        knots = inertial_km(start_s + np.arange(-1, lap + 2) * KNOT_S)
        if (failed := np.isnan(knots[:, :, 0]).any(axis=1)).any():
            warn(
                "risk",
                "sgp4_failed",
                "SGP4 fails for some satellites during the run, which are then left out.",
            )
            knots[failed] = 1e-3  # the Earth's centre, which is out of everyone's sight
        node = np.full(count, np.exp(-1j * (catalogue.greenwich_rad + EARTH_RAD_S * start_s)))
        spin = _spin(-EARTH_RAD_S * step_s, steps)
        path, start = np.arange(count, dtype=np.int64), np.zeros(count)
        return Paths(knots, path, start, step_s / KNOT_S, float(lap), node, spin)

    return tabulate


@njit(cache=True, nogil=True)
def _spin(step_rad: float, steps: int) -> NDArray[np.complex128]:
    spin, turn = np.empty(steps, np.complex128), complex(math.cos(step_rad), math.sin(step_rad))
    now = 1 + 0j
    for step in range(steps):
        spin[step] = now
        now *= turn
    return spin


@njit(inline="always")
def _knot(paths: Paths, satellite: int, step: int) -> tuple[int, float]:
    place = paths.start[satellite] + step * paths.knots_per_step
    place -= paths.lap * int(place / paths.lap)
    return int(place), place - int(place)


@njit(inline="always")
def locate(paths: Paths, satellite: int, step: int) -> Vector:
    """Earth-fixed position in km."""
    k, u = _knot(paths, satellite, step)
    a, b = -u * (u - 1) * (u - 2) / 6, (u + 1) * (u - 1) * (u - 2) / 2
    c, d = -(u + 1) * u * (u - 2) / 2, (u + 1) * u * (u - 1) / 6
    p, n = paths.path[satellite], paths.knots
    x = a * n[p, k, 0] + b * n[p, k + 1, 0] + c * n[p, k + 2, 0] + d * n[p, k + 3, 0]
    y = a * n[p, k, 1] + b * n[p, k + 1, 1] + c * n[p, k + 2, 1] + d * n[p, k + 3, 1]
    z = a * n[p, k, 2] + b * n[p, k + 1, 2] + c * n[p, k + 2, 2] + d * n[p, k + 3, 2]
    turned = complex(x, y) * paths.node[satellite] * paths.spin[step]
    return turned.real, turned.imag, z


@njit(inline="always")
def body_axes(paths: Paths, satellite: int, step: int, at: Vector) -> tuple[Vector, Vector, Vector]:
    """Unit vectors forward along the orbit, to the right and down, for a satellite at `at`."""
    k, p, n = _knot(paths, satellite, step)[0] + 1, paths.path[satellite], paths.knots
    chord = complex(n[p, k + 1, 0] - n[p, k, 0], n[p, k + 1, 1] - n[p, k, 1])
    chord *= paths.node[satellite] * paths.spin[step]
    down = unit((-at[0], -at[1], -at[2]))
    right = unit(cross(down, (chord.real, chord.imag, n[p, k + 1, 2] - n[p, k, 2])))
    return cross(right, down), right, down


@njit(nogil=True)
def dot(a: Vector, b: Vector) -> float:
    """The scalar product of two vectors."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@njit(nogil=True)
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@njit(nogil=True)
def unit(a: Vector) -> Vector:
    scale = 1 / math.sqrt(dot(a, a) + 1e-300)
    return a[0] * scale, a[1] * scale, a[2] * scale


@njit(nogil=True)
def along(axes: tuple[Vector, Vector, Vector], a: Vector) -> Vector:
    """A vector's parts along three axes."""
    return dot(axes[0], a), dot(axes[1], a), dot(axes[2], a)


@njit(nogil=True)
def toward(start: Vector, end: Vector) -> Vector:
    """The unit vector from one position toward another."""
    return unit((end[0] - start[0], end[1] - start[1], end[2] - start[2]))


@njit(inline="always")
def row(table: Floats, index: int) -> Vector:
    """One row of a table as a vector."""
    return table[index, 0], table[index, 1], table[index, 2]
