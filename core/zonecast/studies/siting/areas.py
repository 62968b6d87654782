"""What the rasters add up to: where a station may stand, and where each link is the worst."""

import numpy as np
import pandas as pd
import shapely
from rasterio.features import shapes
from scipy import ndimage

from zonecast.base.notices import warn
from zonecast.geo.grids import KM_PER_DEGREE
from zonecast.geo.rings import wrap
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.siting.survey import Survey

MAX_AREAS = 2000


def dominant_links(coupled: Coupled, mapped: Survey) -> pd.DataFrame:
    """The table of where each link is the worst."""
    numbers, cells = np.unique(mapped.dominant[mapped.dominant > 0], return_counts=True)
    table = pd.DataFrame(
        {
            "link": coupled.names[numbers.astype(int) - 1],
            "row": coupled.band.terrestrial.rows[numbers.astype(int) - 1],
            "link_number": numbers.astype(int),
            "area_pct": 100 * cells / np.count_nonzero(~np.isnan(mapped.margin_db)),
        }
    )
    return table.sort_values("area_pct", ascending=False, kind="stable", ignore_index=True)


def suitable_areas(mapped: Survey, required_db: float) -> tuple[pd.DataFrame, float]:
    """A polygon for each group of adjoining cells, the largest first; and the area of all."""
    grid = mapped.grid
    good = (mapped.constraint == 0) & (mapped.margin_db >= required_db)
    groups, count = ndimage.label(good)
    transform = grid.raster(groups, "").transform
    row_km2 = -transform.a * transform.e * KM_PER_DEGREE**2 * np.cos(np.radians(grid.lat))
    member = groups[good]
    sizes_km2 = np.bincount(member, np.repeat(row_km2, good.sum(axis=1)), count + 1)
    best_db = np.full(count + 1, -np.inf, dtype=np.float32)
    np.maximum.at(best_db, member, mapped.margin_db[good])
    kept = np.argsort(-sizes_km2[1:], kind="stable")[:MAX_AREAS] + 1
    if count > MAX_AREAS:
        warn(
            "note",
            "areas_limited",
            f"The layer of suitable areas holds the largest {MAX_AREAS:,} of {count:,}.",
        )
    drawn = np.zeros(count + 1, dtype=bool)
    drawn[kept] = True
    outlines = {
        int(group): wrap(shapely.geometry.shape(outline))
        for outline, group in shapes(groups, drawn[groups], transform=transform)
    }
    table = {
        "area_km2": sizes_km2[kept],
        "raster_margin_db": best_db[kept].astype(float),
        "geometry": [outlines[group] for group in kept],
    }
    return pd.DataFrame(table), float(sizes_km2.sum())
