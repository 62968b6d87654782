"""Where and when a mobile-satellite system carries its traffic (M.1143, Annex 1, Appendix 2)."""

import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.geo.countries import world_countries
from zonecast.readers.tables.table import Table, read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

CELL_DEG = 5.0
MAX_CELLS = 100_000

_CELLS = (
    column("lat"),
    column("lon"),
    column("country", "text", aliases=("iso_a3", "iso")),
    column("carriers", required=True, minimum=0, maximum=1e9, aliases=("busy hour carriers",)),
    column("offset_minutes", minimum=-1440, maximum=1440, aliases=("busy hour offset",)),
)
_CURVE = (
    column("time_hours", required=True, minimum=0, maximum=24, aliases=("hour", "local time")),
    column("load_pct", required=True, minimum=0, maximum=100, aliases=("traffic",)),
)


def read_traffic(source: Source) -> pd.DataFrame:
    """Cells' lat, lon, carriers and offset_minutes. A country's go to its 5° cells, by area."""
    table = read_table(source, _CELLS)
    rows = table.whole().reindex(columns=[key.name for key in _CELLS]).fillna({"offset_minutes": 0})
    placed = (rows["lat"].notna() & rows["lon"].notna()).to_numpy()
    table.fault(~placed & rows["country"].isna().to_numpy(), "lat", "give lat and lon, or country.")
    table.whole()
    spread = [_over_country(table, rows, int(position)) for position in np.flatnonzero(~placed)]
    cells = pd.concat([rows[placed], *spread], ignore_index=True).drop(columns="country")
    cells = cells[cells["carriers"] > 0].astype(float)
    if not 0 < len(cells) <= MAX_CELLS:
        raise InputError(
            f"it has traffic in {len(cells):,} cells, and needs 1 to {MAX_CELLS:,}.",
            where=source.label,
            code="limit",
        )
    return cells


def _over_country(table: Table, rows: pd.DataFrame, position: int) -> pd.DataFrame:
    row, countries = rows.iloc[position], world_countries()
    names = countries.table.fillna("").map(str.casefold)
    if not (found := names.eq(row["country"].casefold()).any(axis=1).to_numpy()).any():
        problem = f'"{row["country"]}" is not on the map. Use a three-letter code, such as FRA.'
        raise InputError(problem, "country", table.where(position), code="bad_value")
    shape = shapely.union_all(countries.shapes[found])
    west, south = np.meshgrid(np.arange(-180, 180, CELL_DEG), np.arange(-90, 90, CELL_DEG))
    boxes = shapely.box(west, south, west + CELL_DEG, south + CELL_DEG).ravel()
    parts = shapely.intersection(boxes[shapely.STRtree(boxes).query(shape, "intersects")], shape)
    parts = parts[shapely.area(parts) > 0]
    lon, lat = shapely.get_coordinates(shapely.centroid(parts)).T
    area = shapely.area(parts) * np.cos(np.radians(lat))
    shared = {"lat": lat, "lon": lon, "carriers": row["carriers"] * area / area.sum()}
    return pd.DataFrame(shared).assign(offset_minutes=row["offset_minutes"])


def read_daily_curve(source: Source) -> tuple[Floats, Floats]:
    """Minutes from midnight, and the percentage of the busy hour's traffic."""
    table = read_table(source, _CURVE, unheaded=("time_hours", "load_pct"))
    table.fault(
        table.whole()["time_hours"].duplicated().to_numpy(), "time_hours", "it is repeated."
    )
    curve = table.whole()
    if curve["load_pct"].max() <= 1:
        raise InputError(
            "it never passes 1 %. The busy hour is 100, not 1.",
            "load_pct",
            source.label,
            code="implausible",
        )
    return floats(curve["time_hours"]) * 60, floats(curve["load_pct"])
