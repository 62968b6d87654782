"""The towns of the world, from GeoNames, by which a reader of a map can tell where they are."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

TOWNS = Path(__file__).parents[1] / "data" / "towns.csv.gz"
COUNTRIES = TOWNS.with_name("town_countries.csv")
TOWN_PEOPLE = 15_000  # from here up, a place has its other names
TOWNS_CREDIT = "Towns: GeoNames (CC BY 4.0)"


@cache
def world_towns() -> pd.DataFrame:
    """`name`, `lat`, `lon`, `population`, `apart_km`, `country` and `also`, the largest first.

    `country` is an ISO code of two letters. `also` holds a town's other names, between bars: those
    in Latin letters, and those in the scripts of its country.

    `apart_km` is the distance to the nearest larger town. So the towns that have at least some
    value of it are at least that far from each other, and each is the largest in its district.
    """
    return pd.read_csv(TOWNS, na_filter=False)


@cache
def country_names() -> dict[str, list[str]]:
    """By ISO code of two letters: the country's English name, that code, and the one of three."""
    table = pd.read_csv(COUNTRIES, na_filter=False)
    return {code: [name, code, longer] for code, longer, name in table.to_numpy()}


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
