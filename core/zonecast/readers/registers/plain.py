"""A register that is a table, or a layer of lines."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from shapely import Geometry

from zonecast.base.arrays import Floats, Shapes, floats
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import wrap_lon
from zonecast.readers.registers.columns import COLUMNS, ENDS
from zonecast.readers.tables.table import Table, point_positions, read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source
from zonecast.schema.units import split_unit

_BENT = 1.02  # a line this much longer than the way between its ends is no single hop
_OF_A_STATION = [
    key.name[3:] for key in COLUMNS if key.name.startswith("tx_") and key.name != "tx_site"
]


def read_plain(source: Source, mapping: Mapping[str, str] | None) -> Table:
    table = read_table(
        source, COLUMNS, mapping=mapping or {}, from_geometry=_line_ends, prefer="links"
    )
    if not is_own_output(table):
        _name_the_rest(table)
        if table.geometry is not None:
            _warn_of_bends(table)
    return table


def is_own_output(table: Table) -> bool:
    """Whether this is the layer `links` of an earlier study."""
    return {"kind", "name", "length_km", "back_azimuth_deg"} <= set(table.extra)


def read_paired(source: Source, mapping: Mapping[str, str] | None, pair_by: str) -> Table:
    """One station a row. Each transmits to the other place that has its value of `pair_by`."""
    keys = [
        replace(key, aliases=(split_unit(key.name[3:])[0], *key.aliases))
        if key.name.startswith("tx_")
        else key
        for key in COLUMNS
        if not (key.name.startswith("rx_") and key.name[3:] in (*_OF_A_STATION, "site"))
    ]
    table = read_table(
        source,
        [*keys, column("pair_by", "text", required=True)],
        mapping={**(mapping or {}), "pair_by": pair_by},
        from_geometry=lambda points: {f"tx_{k}": v for k, v in point_positions(points).items()},
    )
    stations = table.values
    hop = stations.pop("pair_by")
    rows = pd.DataFrame({"hop": hop, "place": stations["tx_lat"] + 1j * stations["tx_lon"]})
    places = rows.drop(index=list(table.errors)).drop_duplicates().reset_index()
    places = places[places.groupby("hop")["hop"].transform("size") == 2]
    pairs = rows.reset_index().merge(places, on="hop", suffixes=("", "_far"))
    pairs = pairs[pairs["place"] != pairs["place_far"]].drop_duplicates("index")
    far = pairs.set_index("index")["index_far"].reindex(rows.index, fill_value=-1).to_numpy()
    table.fault(far < 0, "pair_by", f"the usable rows with its {pair_by} are not at two places.")

    for name in (f"tx_{name}" for name in (*_OF_A_STATION, "site")):
        if name in stations:
            stations[f"rx_{name[3:]}"] = stations[name].to_numpy()[far]
    for name in ("rx_feeder_loss_db", "rx_noise_temp_k", "rx_noise_dbw", "rx_noise_figure_db"):
        if name in stations:
            stations[name] = stations[name].to_numpy()[far]
    if "link" not in stations:
        stations["link"] = hop
    _name_the_rest(table)
    return table


def _name_the_rest(table: Table) -> None:
    """A study that judges whole routes looks for `route` among them."""
    if unread := [name for name in table.extra.columns if name.casefold() != "route"]:
        warn(
            f"{table.label}: these columns are not read, and only pass through to the output: "
            f"{listing(unread, 20)}. To use one, name it in columns."
        )


def _warn_of_bends(table: Table) -> None:
    several = shapely.get_num_coordinates(table.geometry) > 2
    which = np.flatnonzero(several & (shapely.get_dimensions(table.geometry) == 1))
    ends = table.values.iloc[which]
    straight = np.hypot(
        wrap_lon(floats(ends["rx_lon"] - ends["tx_lon"])), ends["rx_lat"] - ends["tx_lat"]
    )
    if len(bent := which[shapely.length(np.asarray(table.geometry)[which]) > _BENT * straight]):
        warn(
            f"{table.label}: the line in row {listing(table.rows[bent].tolist())} bends. Only its "
            "two ends are used: if it is a route, split it into hops."
        )


def _line_ends(geometry: Shapes) -> dict[str, Floats]:
    """The first and last points of each line. One that is cut at 180° is still one line."""
    lines = np.where(shapely.get_dimensions(geometry) == 1, geometry, np.array(None))
    for position in np.flatnonzero(shapely.get_num_geometries(lines) > 1):
        lines[position] = _joined(lines[position])
    counts = shapely.get_num_coordinates(lines)
    points = np.vstack([shapely.get_coordinates(lines), [np.nan, np.nan]])
    last = np.cumsum(counts) - 1
    ends: dict[str, Floats] = {}
    for end, index in zip(ENDS, (last - counts + 1, last), strict=True):
        lon, lat = points[np.where(counts > 0, index, -1)].T
        ends |= {f"{end}_lat": lat, f"{end}_lon": np.where(np.abs(lon) > 180, wrap_lon(lon), lon)}
    return ends


def _joined(parts: Any) -> Geometry:
    """The one line that the parts make, or None."""
    if shapely.bounds(parts)[2] - shapely.bounds(parts)[0] > 180:
        parts = shapely.transform(parts, lambda xy: np.column_stack([xy[:, 0] % 360, xy[:, 1]]))
    line = shapely.line_merge(parts, directed=True)
    return line if line.geom_type == "LineString" else None
