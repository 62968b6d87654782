"""The towns that a web map carries: those in and near its zones first."""

import json
from typing import Any

import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import Bools, Shapes
from zonecast.geo.towns import TOWN_PEOPLE, country_names, towns_in, world_towns
from zonecast.writers import basemap
from zonecast.writers.drawing import Drawing
from zonecast.writers.view import Box, View, padded

_CELL_DEG = 0.5
_NEAR_DEG = 1.0
_MOST_ZONE_TOWNS = 20_000
_MOST_TOWNED_POINTS = 30
_CITY_PEOPLE, _WORLD_CITY_PEOPLE = 100_000, 1_000_000
_MOST_BYTES = 1_450_000  # for all of it; what the towns leave goes to their other names
_TOWN_BYTES = 42


def web_towns(view: View, frame: Box, layers: list[Drawing], subject: Shapes) -> dict[str, Any]:
    """The towns as columns, the most populous first. `subject` is what the map opens on."""
    world = world_towns()
    zones = [d.frame.geometry.to_numpy() for d in layers if d.dimension == 2]
    near = _near(world, np.concatenate([subject, *zones]))
    wanted = world.index[near & (world["population"] >= TOWN_PEOPLE)][:_MOST_ZONE_TOWNS]
    rows = wanted.union(_landmarks(view, frame, layers, len(wanted)))
    towns = world.loc[rows].assign(near=near[rows])
    codes, country = np.unique(towns["country"].to_numpy(str), return_inverse=True)
    return {
        "names": towns["name"].tolist(),
        "also": _other_names(towns, view.degrees(padded(frame, 0.6))),
        "countries": [country_names()[code] for code in codes],
        "country": country.tolist(),
        "near": "".join(np.where(towns["near"], "1", "0")),
        "lat": (towns["lat"] * 1000).round().astype(int).tolist(),
        "lon": (towns["lon"] * 1000).round().astype(int).tolist(),
        "hundreds": (towns["population"] // 100).tolist(),
        "apart": (towns["apart_km"] * 10).round().astype(int).tolist(),
        "apartPx": basemap.TOWN_APART_PX,
        "people": basemap.TOWN_PEOPLE_PER_KM2_PX,
    }


def _near(towns: pd.DataFrame, shapes: Shapes) -> Bools:
    """Whether each town is within about a degree of the box round any part of the shapes."""
    boxes = shapely.bounds(shapely.get_parts(shapes))
    boxes = boxes[np.isfinite(boxes).all(axis=1)] + _NEAR_DEG * np.array([-1, -1, 1, 1])
    height, width = round(180 / _CELL_DEG) + 1, round(360 / _CELL_DEG)
    cells = np.full((height, width), False)
    origin = np.array([-180, -90, -180, -90])
    for west, south, east, north in np.unique((boxes - origin) // _CELL_DEG, axis=0).astype(int):
        cells[max(south, 0) : north + 1, np.arange(west, east + 1) % width] = True
    row, column = (
        ((towns[c] + shift) // _CELL_DEG).astype(int) for c, shift in (("lat", 90), ("lon", 180))
    )
    return np.asarray(cells[row, column % width])


def _landmarks(view: View, frame: Box, layers: list[Drawing], already: int) -> pd.Index:
    """The world's cities, more towns round the subject, and the villages round each station."""
    west, south, east, north = view.degrees(padded(frame, 0.6))
    wanted = [
        ((-180.0, -90.0, 180.0, 90.0), 2500),
        ((west - 4, south - 3, east + 4, north + 3), 1500),
        ((west, south, east, north), max(2000, 7000 - already // 2)),
    ]
    named = [d.frame.geometry.to_numpy() for d in layers if d.style.label and not d.dimension]
    points = np.unique(shapely.get_coordinates(np.concatenate([[], *named])).round(1), axis=0)
    if len(points) <= _MOST_TOWNED_POINTS:
        wanted += [((lon - 1, lat - 0.6, lon + 1, lat + 0.6), 150) for lon, lat in points]
    return pd.concat([towns_in(box, most) for box, most in wanted]).index.unique()


def _other_names(towns: pd.DataFrame, around: Box) -> dict[int, str]:
    """By row, while there is room: for the towns near the zones, and then for cities."""
    room = _MOST_BYTES - _TOWN_BYTES * len(towns)
    order = np.argsort(~towns["near"].to_numpy(), kind="stable")
    west, south, east, north = around
    in_view = towns["lat"].between(south, north) & ((towns["lon"] - west) % 360 <= east - west)
    city = towns["population"] >= np.where(in_view, _CITY_PEOPLE, _WORLD_CITY_PEOPLE)
    worth = (towns["near"] | city).to_numpy()
    each, kept = towns["also"].tolist(), {}
    for row in order[worth[order]].tolist():
        if each[row] and (room := room - len(json.dumps(each[row])) - 8) > 0:
            kept[row] = each[row]
    return kept
