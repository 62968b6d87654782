"""Tiles gathered by their grids, so that heights run smoothly across their seams."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from zonecast.base.errors import InputError
from zonecast.geo.mosaic import Box, Mosaic, Tile

_ALIGNED_CELLS = 0.01


def join(singles: list[Mosaic], key: str, worldwide: bool = False) -> tuple[Mosaic, ...]:
    """Join tiles into mosaics.

    The finest first. With `worldwide`, a tile's place does not depend on which others come.
    """
    groups: list[tuple[Mosaic, dict[Box, Tile]]] = []
    for single in singles:
        for first, tiles in groups:
            if box := _place(single, first):
                if box in tiles:
                    names = (Path(tile.path).name for tile in (tiles[box], single.tiles[0]))
                    problem = f"{' and '.join(names)} cover the same ground. Keep only one of them."
                    raise InputError(problem, key, code="ambiguous")
                tiles[box] = single.tiles[0]._replace(box=box)
                break
        else:
            groups.append((single, {single.tiles[0].box: single.tiles[0]}))
    mosaics = []
    for first, tiles in groups:
        a, b, c, d, e, f = first.to_cells
        top, left = (min(box[axis] for box in tiles) for axis in (0, 1))
        if worldwide:
            top, left = math.floor(90 * e + f + 0.25), math.floor(-180 * a + c + 0.25)
        moved = (t._replace(box=(r - top, k - left, h, w)) for (r, k, h, w), t in tiles.items())
        mosaics.append(replace(first, to_cells=(a, b, c - left, d, e, f - top), tiles=tuple(moved)))
    return tuple(sorted(mosaics, key=lambda mosaic: mosaic.cell_m))


def _place(single: Mosaic, on: Mosaic) -> Box | None:
    """Where a tile lies on another's grid, if its cells are that grid's."""
    if single.crs != on.crs:
        return None
    _, _, height, width = single.tiles[0].box
    theirs, own = (np.reshape([*mosaic.to_cells, 0, 0, 1], (3, 3)) for mosaic in (on, single))
    a, b, c, d, e, f = (theirs @ np.linalg.inv(own))[:2].ravel().tolist()
    shifts = (c - round(c), f - round(f), (a - 1) * width, (e - 1) * height, b * height, d * width)
    return (round(f), round(c), height, width) if max(map(abs, shifts)) < _ALIGNED_CELLS else None
