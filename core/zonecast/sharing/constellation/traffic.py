"""Beam loading from geographic traffic: TDMA and CDMA (M.1143, Annex 1, Appendix 2, part 2)."""

import math
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.compiled import fast_kernel
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM
from zonecast.orbits.paths import Paths, along, body_axes, dot, locate, row, toward
from zonecast.sharing.constellation.kernel import Beams

BY_ELEVATION, HIGHEST_FIRST, TO_ALL = range(3)


class Allocation(NamedTuple):
    """How the cells' carriers go to the beams."""

    rule: int
    beam_carriers: float
    sat_carriers: float
    edge_cosine: Floats  # a beam does not serve a cell that is further off its axis


@fast_kernel
def carry(
    paths: Paths,
    steps: Ints,
    beams: Beams,
    cells_km: Floats,
    offered: Floats,
    allocation: Allocation,
) -> Floats:
    """Carriers by (time, satellite, beam), from those `offered` by (time, cell)."""
    count, cells = len(paths.start), len(cells_km)
    carriers = np.zeros((len(steps), count, len(beams.axis)))
    # For each cell, the satellites that can serve it, highest first.
    most = min(count, 64)
    seen = np.zeros(cells, np.int64)
    who, elevation = np.zeros((cells, most, 2), np.int64), np.zeros((cells, most))
    for time, step in enumerate(steps):
        _find_servers(paths, step, beams, cells_km, offered[time], allocation, seen, who, elevation)
        _allocate(offered[time], allocation, seen, who, elevation, carriers[time])
    return carriers


@fast_kernel
def _find_servers(
    paths: Paths,
    step: int,
    beams: Beams,
    cells_km: Floats,
    offered: Floats,
    allocation: Allocation,
    seen: Ints,
    who: Ints,
    elevation: Floats,
) -> None:
    """Fill in each cell's satellites, their nearest beams and their elevations over 90°."""
    seen[:] = 0
    lowest, radius = beams.lowest_sine, EQUATORIAL_RADIUS_KM
    for satellite in range(len(paths.start)):
        at = locate(paths, satellite, step)
        first = 0
        while first < len(cells_km) and dot(at, row(cells_km, first)) <= radius * radius:
            first += 1
        if first == len(cells_km):
            continue
        body = body_axes(paths, satellite, step, at)
        for cell in range(first, len(cells_km)):
            place = row(cells_km, cell)
            if dot(at, place) <= radius * radius or offered[cell] <= 0:
                continue
            ray = toward(at, place)
            sine = -dot(ray, place) / radius
            if sine <= lowest:
                continue
            sight, nearest, best = along(body, ray), -1, -1.0
            for beam in range(len(beams.axis)):
                aim = row(beams.aim_km, beam)
                if dot(aim, aim) == 0:
                    cosine = dot(sight, row(beams.axis, beam))
                elif -dot(toward(at, aim), aim) >= lowest * radius:
                    cosine = dot(ray, toward(at, aim))
                else:
                    continue
                foreign = 0 <= beams.owner[beam] != satellite
                if cosine > max(best, allocation.edge_cosine[beam]) and not foreign:
                    nearest, best = beam, cosine
            if nearest < 0:
                continue
            height, slot = math.asin(min(sine, 1.0)) / (math.pi / 2), seen[cell]
            if slot < elevation.shape[1]:
                seen[cell] += 1
            elif height > elevation[cell, -1]:
                slot -= 1
            else:
                continue
            while slot and elevation[cell, slot - 1] < height:
                elevation[cell, slot] = elevation[cell, slot - 1]
                who[cell, slot, 0], who[cell, slot, 1] = (
                    who[cell, slot - 1, 0],
                    who[cell, slot - 1, 1],
                )
                slot -= 1
            elevation[cell, slot] = height
            who[cell, slot, 0] = satellite
            who[cell, slot, 1] = nearest


@fast_kernel
def shares(elevation: Floats, rule: int) -> None:
    """Turn elevations over 90°, highest first, into each satellite's share of a cell's traffic."""
    left, total = 1.0, 0.0
    for slot in range(len(elevation)):
        e = elevation[slot]
        elevation[slot] = left * e if rule == HIGHEST_FIRST else e
        left, total = left * (1 - e), total + elevation[slot]
    for slot in range(len(elevation)):
        elevation[slot] = 1.0 if rule == TO_ALL else elevation[slot] / total


@fast_kernel
def _allocate(
    offered: Floats, allocation: Allocation, seen: Ints, who: Ints, share: Floats, carriers: Floats
) -> None:
    for cell in range(len(seen)):
        shares(share[cell, : seen[cell]], allocation.rule)
        for slot in range(seen[cell]):
            carriers[who[cell, slot, 0], who[cell, slot, 1]] += offered[cell] * share[cell, slot]
    if allocation.rule == TO_ALL:
        return
    # A full beam or satellite turns away the same part of each of its cells' traffic.
    refused, room = np.zeros(carriers.shape), np.zeros(len(carriers))
    for satellite in range(len(carriers)):
        total = 0.0
        for asked in carriers[satellite]:
            total += min(asked, allocation.beam_carriers)
        scale = allocation.sat_carriers / max(total, allocation.sat_carriers)
        room[satellite] = allocation.sat_carriers - total * scale
        for beam, asked in enumerate(carriers[satellite]):
            if asked > 0:
                carriers[satellite, beam] = min(asked, allocation.beam_carriers) * scale
                refused[satellite, beam] = 1 - carriers[satellite, beam] / asked
    # That goes to the other satellites that have room, highest first.
    for cell in range(len(seen)):
        left = 0.0
        for slot in range(seen[cell]):
            left += (
                offered[cell] * share[cell, slot] * refused[who[cell, slot, 0], who[cell, slot, 1]]
            )
        for slot in range(seen[cell]):
            satellite, beam = who[cell, slot, 0], who[cell, slot, 1]
            taken = min(left, room[satellite], allocation.beam_carriers - carriers[satellite, beam])
            carriers[satellite, beam] += taken
            room[satellite] -= taken
            left -= taken
