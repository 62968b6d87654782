"""The towns of the world, from GeoNames, by which a reader of a map can tell where they are."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

TOWNS = Path(__file__).parents[1] / "data" / "towns.csv.gz"
TOWNS_CREDIT = "Towns: GeoNames (CC BY 4.0)"


@cache
def world_towns() -> pd.DataFrame:
    """`name`, `lat`, `lon`, `population`, `apart_km` and `also`, the most populous first.

    `also` holds a city's names in other languages, between bars.

    `apart_km` is the distance to the nearest larger town. So the towns that have at least some
    value of it are at least that far from each other, and each is the largest in its district.
    """
    return pd.read_csv(TOWNS, na_filter=False)


def towns_in(box: tuple[float, float, float, float], most: int) -> pd.DataFrame:
    """The towns that best mark out a box of west, south, east and north, the most populous first.

    The box may run past 180°.
    """
    west, south, east, north = box
    towns = world_towns()
    lat, lon = towns["lat"].to_numpy(), towns["lon"].to_numpy()
    inside = towns[(lat >= south) & (lat <= north) & ((lon - west) % 360 <= east - west)]
    # A lone village marks a desert, and a city is looked for even beside a larger one.
    worth = inside["apart_km"].to_numpy() * np.sqrt(inside["population"].to_numpy() + 500)
    return inside.iloc[np.sort(np.argsort(-worth, kind="stable")[:most])]
