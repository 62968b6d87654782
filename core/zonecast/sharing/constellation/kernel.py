"""M.1143's equation (1), compiled. The Earth is a sphere, as in the Recommendation.

Two things make it quick. A satellite below the horizon is skipped for as long as it cannot rise.
One that is far from the receiver's beam, where the gain changes slowly, is worked out once in a
block of steps and held.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.compiled import fast_kernel
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM
from zonecast.orbits.paths import Paths, Vector, along, body_axes, dot, locate, row, toward

TABLE_POINTS = 4097
FLOOR_DB, BIN_DB, BINS = -50.0, 0.1, 1300  # of I/N. The first and last bins are open-ended.


class Antennas(NamedTuple):
    """The receivers. Gains are ratios."""

    east: Floats  # (receiver, xyz), as are north and up
    north: Floats
    up: Floats
    boresight: Floats  # (receiver, east north up)
    pattern: Ints  # each receiver's row of `dishes`, or ~ its row of `panels`
    dishes: Floats  # (pattern, point), against √sin(φ/2) from 0 to 1
    panels: Floats  # (pattern, √elevation from 0 to 90°, ±√azimuth from −180° to 180°)
    half_power: Floats  # each receiver's gain at the edge of its 3 dB beam
    response: Floats  # (receiver, beam): I/N for 1 W/m²/MHz and unit gain


class Beams(NamedTuple):
    """A satellite's spot beams; with none, it radiates `mask`."""

    mask: Floats  # W/m²/MHz against the sine of the angle of arrival, from 0 to 1
    axis: Floats  # (beam, forward right down)
    aim_km: Floats  # (beam, xyz) of the place that a steered beam follows; zero for the others
    lowest_sine: float  # of the elevation at which a satellite serves a place
    owner: Ints  # the one satellite that has each beam, or -1 for all
    orientation: Floats  # (beam, cos sin) of the major axis from forward
    stretch: Floats  # major over minor beamwidth
    pattern: Ints
    # (pattern, front or back, point): gain over the peak, against √(ψ/π) on the minor axis
    shapes: Floats
    advantage: Floats  # 1/P of each beam
    spread: Floats  # each beam's e.i.r.p. is its load plus a random share of this

    @classmethod
    def of_mask(cls, mask: Floats) -> "Beams":
        """The other fields are empty, but of the types that the kernel is compiled for."""
        vectors, none, numbers = np.zeros((0, 3)), np.zeros(0), np.zeros(0, np.int64)
        empty: dict[str, Any] = dict.fromkeys(("axis", "aim_km", "orientation"), vectors)
        empty |= dict.fromkeys(("stretch", "advantage", "spread"), none)
        empty |= dict.fromkeys(("owner", "pattern"), numbers)
        return cls(mask=mask, lowest_sine=0.0, shapes=np.zeros((0, 2, 0)), **empty)


class Pace(NamedTuple):
    hold: int  # steps in a block
    near_cosine: float  # of the angle from boresight within which every step is worked out
    rise_cosine: float  # of the angle at the Earth's centre beyond which nothing is in view
    block_rad: float  # the most that this angle changes in a block
    load_steps: int  # for which each row of the loads holds
    first_step: int  # counted from the start of the run
    seed: int


class Sky(NamedTuple):
    """If `flux` is not empty, interference is summed by direction, for an antenna of unit gain."""

    flux: Floats  # (receiver, all or from main beams, ring, azimuth)
    ring: Ints  # against the sine of the elevation, from 0 to 1
    near_sines: tuple[float, float]  # the elevations at which every step is worked out


@fast_kernel
def interfere(
    paths: Paths,
    antennas: Antennas,
    beams: Beams,
    loads: Floats,
    pace: Pace,
    sky: Sky,
    series: Floats,
) -> None:
    """Add up I/N in `series`, by (receiver, step). `loads` is W/MHz by (time, satellite, beam)."""
    steps, scanning = series.shape[1], sky.flux.size > 0
    for receiver in range(len(antennas.up)):
        up, boresight = row(antennas.up, receiver), row(antennas.boresight, receiver)
        local = row(antennas.east, receiver), row(antennas.north, receiver), up
        site = _scaled(up, EQUATORIAL_RADIUS_KM)
        for satellite in range(len(paths.start)):
            first = fine_until = 0
            while first < steps:
                span = 1 if first < fine_until else min(pace.hold, steps - first)
                step = first + span // 2
                at = locate(paths, satellite, step)
                east, north, height = along(local, at)
                above = height - EQUATORIAL_RADIUS_KM
                if above < 0 and first >= fine_until:
                    gap = pace.rise_cosine - height / math.sqrt(dot(at, at))
                    if gap > pace.block_rad:
                        first += pace.hold * int(gap / pace.block_rad)
                        continue
                range_km = math.sqrt(east * east + north * north + above * above)
                sight = _scaled((east, north, above), 1 / range_km)
                cosine = dot(sight, boresight)
                if span > 1 and (
                    sky.near_sines[0] < sight[2] < sky.near_sines[1]
                    if scanning
                    else cosine > pace.near_cosine
                ):
                    fine_until = first + span
                    continue
                first += span
                if above < 0:
                    continue

                if len(beams.axis):
                    total, relief = _from_beams(
                        paths, beams, loads, antennas.response, pace,
                        receiver, satellite, step, at, site,
                    )  # fmt: skip
                    spreading = 1 / (4e6 * math.pi * range_km * range_km)
                    total, relief = total * spreading, relief * spreading
                else:
                    k, u = _place(sight[2])
                    pfd = beams.mask[k] + u * (beams.mask[k + 1] - beams.mask[k])
                    total, relief = pfd * antennas.response[receiver, 0], 0.0

                if scanning:
                    columns = sky.flux.shape[3]
                    turn = int((math.atan2(east, north) / math.tau + 1) * columns + 0.5) % columns
                    ring = sky.ring[int(sight[2] * (len(sky.ring) - 1))]
                    sky.flux[receiver, 0, ring, turn] += total * span
                    sky.flux[receiver, 1, ring, turn] += relief * span
                    continue
                p, dishes = antennas.pattern[receiver], antennas.dishes
                if p < 0:
                    gain = _panel_gain(antennas.panels[~p], sight, boresight)
                else:
                    k, u = _place(math.sqrt(math.sqrt(max(0.0, (1 - cosine) / 2))))
                    gain = dishes[p, k] + u * (dishes[p, k + 1] - dishes[p, k])
                level = gain * (total - relief if gain >= antennas.half_power[receiver] else total)
                for held in range(first - span, first):
                    series[receiver, held] += level


@fast_kernel
def _from_beams(
    paths: Paths,
    beams: Beams,
    loads: Floats,
    response: Floats,
    pace: Pace,
    receiver: int,
    satellite: int,
    step: int,
    at: Vector,
    site: Vector,
) -> tuple[float, float]:
    """One satellite's e.i.r.p. toward a site, weighted by the receiver's response to each beam.

    The second part is what polarization takes off it while it is in the receiver's main beam.
    """
    body = body_axes(paths, satellite, step, at)
    sight = along(body, toward(at, site))
    total = relief = 0.0
    moment = step // pace.load_steps
    for beam in range(len(beams.axis)):
        if response[receiver, beam] == 0 or (0 <= beams.owner[beam] != satellite):
            continue
        axis, aim = row(beams.axis, beam), row(beams.aim_km, beam)
        if dot(aim, aim) > 0:
            ray = toward(at, aim)
            if -dot(ray, aim) < beams.lowest_sine * EQUATORIAL_RADIUS_KM:
                continue
            axis = along(body, ray)
        cosine = max(-1.0, min(1.0, dot(sight, axis)))
        psi = _acos(cosine) / math.pi
        if beams.stretch[beam] > 1:
            # The major axis, carried from the nadir to the beam's axis by the shortest turn.
            x, y = beams.orientation[beam, 0], beams.orientation[beam, 1]
            lean = (x * axis[0] + y * axis[1]) / (1 + axis[2])
            major = sight[0] * x + sight[1] * y - lean * (cosine + sight[2])
            share = min(1.0, major * major / (1 - cosine * cosine + 1e-18))
            psi *= math.sqrt(1 - share + share / beams.stretch[beam] ** 2)
        k, u = _place(math.sqrt(psi))
        p, side, shapes = beams.pattern[beam], int(cosine < 0), beams.shapes
        gain = shapes[p, side, k] + u * (shapes[p, side, k + 1] - shapes[p, side, k])
        eirp = loads[moment, satellite, beam]
        if beams.spread[beam] > 0:
            draw = _uniform(pace.seed, pace.first_step + step, satellite * len(beams.axis) + beam)
            eirp += beams.spread[beam] * draw
        entry = eirp * gain * response[receiver, beam]
        total += entry
        if gain >= 0.5:
            relief += entry * (1 - beams.advantage[beam])
    return total, relief


@fast_kernel
def _panel_gain(panel: Floats, sight: Vector, boresight: Vector) -> float:
    right = sight[0] * boresight[1] - sight[1] * boresight[0]
    turn = math.atan2(right, sight[0] * boresight[0] + sight[1] * boresight[1]) / math.pi
    rows, columns = panel.shape[0] - 1, panel.shape[1] - 1
    y = math.sqrt(math.asin(min(1.0, sight[2])) / (math.pi / 2)) * rows
    x = (1 + math.copysign(math.sqrt(abs(turn)), turn)) / 2 * columns
    j, k = min(int(y), rows - 1), min(int(x), columns - 1)
    lower = panel[j, k] + (x - k) * (panel[j, k + 1] - panel[j, k])
    upper = panel[j + 1, k] + (x - k) * (panel[j + 1, k + 1] - panel[j + 1, k])
    return float(lower + (y - j) * (upper - lower))


@fast_kernel
def _acos(x: float) -> float:
    """Within 1 part in 20,000, and several times quicker (Abramowitz and Stegun, 4.4.45)."""
    y = abs(x)
    angle = math.sqrt(1 - y) * (1.5707288 + y * (-0.2121144 + y * (0.074261 - 0.0187293 * y)))
    return angle if x >= 0 else math.pi - angle


@fast_kernel
def _scaled(a: Vector, factor: float) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


@fast_kernel
def _place(share: float) -> tuple[int, float]:
    """The point of a table at or before `share` (0 to 1), and the fraction beyond it."""
    place = share * (TABLE_POINTS - 1)
    point = min(int(place), TABLE_POINTS - 2)
    return point, place - point


@fast_kernel
def _uniform(seed: int, step: int, emitter: int) -> float:
    """A draw from 0 to 1 by SplitMix64's mixer: every receiver and every core sees the same one."""
    z = np.uint64(seed) + np.uint64(step) * np.uint64(0x9E3779B97F4A7C15)
    z += np.uint64(emitter) * np.uint64(0xD1B54A32D192ED03)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float((z ^ (z >> np.uint64(31))) >> np.uint64(11)) / 2.0**53


@fast_kernel
def tally(series: Floats, sums: Floats, peaks: Floats, counts: Floats) -> None:
    """Fold each row of `series` into its sum, its peak and its histogram."""
    for channel in range(len(series)):
        last, index, run, total, peak = 0.0, 0, 0, 0.0, peaks[channel]
        for step in range(series.shape[1]):
            level = series[channel, step]
            if level != last:
                counts[channel, index] += run
                place = (10 * math.log10(level + 1e-30) - FLOOR_DB) / BIN_DB
                last, index, run = level, max(0, min(BINS - 1, int(place))), 0
                peak = max(peak, level)
            total += level
            run += 1
        counts[channel, index] += run
        sums[channel] += total
        peaks[channel] = peak
