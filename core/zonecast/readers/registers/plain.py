"""A register that is a table, or a layer of lines."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from zonecast.base.arrays import Floats, Shapes, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import wrap_lon
from zonecast.readers.registers.columns import ENDS
from zonecast.readers.registers.directions import directed_links
from zonecast.readers.tables.cells import Cells
from zonecast.readers.tables.headers import Headings
from zonecast.readers.tables.table import Table, read_table, table_of
from zonecast.schema.declaration import column
from zonecast.schema.source import Source
from zonecast.schema.units import UNITS

_BENT = 1.02  # a line this much longer than the way between its ends is no single hop
_OF_EITHER_END = (
    column("height_m", minimum=0, maximum=300),  # more is likely to be above the sea
    column("gain_dbi", minimum=-10, maximum=75),
    column("diameter_m", above=0, maximum=50, aliases=("dish diameter", "dish size")),
)


def plain_links(cells: Cells, source: Source, known: Headings, mapping: Mapping[str, str]) -> Table:
    """Read a register with one link a row."""
    table = table_of(cells, source, known, mapping, _line_ends)
    _share_between_ends(table)
    if table.geometry is not None and not is_own_output(table):
        _warn_of_bends(table)
    return directed_links(table)


def _share_between_ends(table: Table) -> None:
    """A plain "Height (m)" serves each end that has no column of its own, if it could be one."""
    known = Headings(_OF_EITHER_END)
    for heading in list(table.extra.columns):
        if not (match := known.match(str(heading))) or not match.unit or heading in table.ignored:
            continue
        name = match.key.name
        if not (ends := [f"{end}_{name}" for end in ENDS if f"{end}_{name}" not in table.values]):
            continue
        try:
            own = read_table(Source(table.label, data=table.extra[[heading]]), [match.key])
            values = own.whole()[name]
        except InputError as error:
            warn(
                "risk",
                "end_unread",
                f'{table.label}: "{heading}" does not say which end it describes, and is not used '
                f"for any link, because of one of its cells: {error.problem} To use it, name it in "
                f'columns: "{ends[0]}={heading}".',
            )
            continue
        if len(values) == len(table.rows):
            table.values[ends] = np.repeat(floats(values)[:, None], len(ends), axis=1)
            del table.extra[heading]
            origin = f'from "{heading}" in {UNITS[match.unit].symbol}'
            table.origins |= dict.fromkeys(ends, origin)
            warn(
                "risk",
                "end_assumed",
                f'{table.label}: "{heading}" does not say which end it describes, and is taken as '
                f"{listing(ends)}.",
            )


def is_own_output(table: Table) -> bool:
    """Whether this is the layer `links` of an earlier study."""
    return {"kind", "name", "length_km", "back_azimuth_deg"} <= set(table.extra)


def _warn_of_bends(table: Table) -> None:
    several = shapely.get_num_coordinates(table.geometry) > 2
    which = np.flatnonzero(several & (shapely.get_dimensions(table.geometry) == 1))
    ends = table.values.iloc[which]
    straight = np.hypot(
        wrap_lon(floats(ends["rx_lon"] - ends["tx_lon"])), ends["rx_lat"] - ends["tx_lat"]
    )
    if len(bent := which[shapely.length(np.asarray(table.geometry)[which]) > _BENT * straight]):
        warn(
            "risk",
            "bent_line",
            f"{table.label}: the line in row {listing(table.rows[bent].tolist())} bends. Only its "
            "two ends are used: if it is a route, split it into hops.",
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
