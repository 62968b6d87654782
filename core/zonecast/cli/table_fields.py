"""Which field of a table gives which key, for a form to show and to correct."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.readers.registers import read_register
from zonecast.readers.registers.columns import COLUMNS, DIRECTION_COLUMNS, ROLE
from zonecast.readers.registers.layouts import cells_and_layout
from zonecast.readers.registers.paired import STATION_COLUMNS
from zonecast.readers.tables.cells import Cells, read_cells
from zonecast.readers.tables.matching import match_columns
from zonecast.readers.tables.named import name_columns
from zonecast.readers.tables.reading import how_read
from zonecast.readers.tables.stations import row_keys
from zonecast.readers.tables.table import Table, headings_for, read_table
from zonecast.readers.unpacking import unpacked
from zonecast.scene.base_stations import table as sectors
from zonecast.schema.columns import axis_of
from zonecast.schema.declaration import Key
from zonecast.schema.named_columns import naming_columns
from zonecast.schema.source import Source
from zonecast.studies import declaration

_REGISTERS = ("links", "existing")
_LAYER_NAMES = {"rows": "sites", "shortlist": "sites"}  # in a file of several layers
_USUAL = (
    "lat", "lon", "low_ghz", "high_ghz", "link", "freq_ghz", "bandwidth_mhz", "power_dbw",
    "tx_height_m", "rx_height_m", "tx_gain_dbi", "rx_gain_dbi", "azimuth_deg", "site", "point",
)  # fmt: skip
_UNITS = {
    "ghz": ("GHz", "MHz", "kHz"), "mhz": ("MHz", "GHz", "kHz"), "m": ("m", "ft"),
    "dbw": ("dBW", "dBm", "W"),
}  # fmt: skip
_LABELS = {"low_ghz": "Lower edge of the band (GHz)", "high_ghz": "Upper edge of the band (GHz)"}


def table_fields(kind: str, name: str, given: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """How a study reads its table `name`. A table that cannot be used has a `problem`.

    Each of `keys` has the `fields` that give it, and says `how`, and how many rows it `fills`.
    """
    model = declaration(kind)
    wanted = {name, "columns", "direction", "pair_by"} & given.keys()
    with notices.collecting():
        values = model.parse_values({key: given[key] for key in wanted}, (folder,))
    source, entries = values.get(name), values.get("columns") or {}
    if not isinstance(source, Source) or source.reference:
        raise InputError("choose a layer or a file first.", name, code="missing")
    keys, problem, table, lacks = _keys(kind, name, values), "", None, False
    with naming_columns(entries, [name], strict=False) as named, notices.collecting() as noticed:
        try:
            table = _read(name, source, keys, values)
        except InputError as error:
            problem = f"{error.key}: {error.problem}" if error.key else error.problem
            lacks = error.code == "missing_column"
        cells, found = _matched(name, source, keys)
    missed = (named.misses[e] for e in named.misses.keys() - named.taken.keys() if "." in e)
    problem = problem or next((error.problem for error in missed), "")
    for column, origin in table.origins.items() if table else ():
        found.setdefault(column, ([], origin))
    drawn = cells is not None and cells.geometry is not None
    listed = []
    for key in (key for key in keys if cells and key.type != "mapping"):
        fields, how = found.get(key.name, ([], ""))
        filled = table is not None and key.name in table.values
        if drawn and filled and axis_of(key.name) and not fields:
            how = "from the geometry"
        listed.append(
            {
                "name": key.name,
                "label": _LABELS.get(key.name, key.form_label),
                "usual": (key.essential and key.file != "raster")
                or key.required
                or key.name in _USUAL,
                "fields": fields,
                "how": how,
                "units": _UNITS.get(key.unit or "", ()),
                "fills": int(table.values[key.name].notna().sum()) if table and filled else 0,
            }
        )
    return {
        "fields": [heading for heading in cells.headings if heading] if cells else [],
        "keys": listed,
        "rows": len(table.rows) if table else 0,
        "unread": [*map(str, table.extra.columns)] if table else [],
        "reading": next(iter(noticed.topics.get("readings", ())), ""),
        "entries": entries,
        "problem": problem,
        "lacking": [key.label for key in keys if lacks and key.required and key.name not in found],
    }


def _keys(kind: str, name: str, values: Mapping[str, Any]) -> Sequence[Key]:
    from zonecast.studies.dossier.emissions import emission_columns
    from zonecast.studies.footprint.places import POINT_COLUMNS
    from zonecast.studies.licensing.stations import station_columns
    from zonecast.studies.siting.run import SHORTLIST_COLUMNS

    direction = values.get("direction")
    if name in _REGISTERS:
        paired = values.get("pair_by")
        return (*STATION_COLUMNS, ROLE) if paired else (*COLUMNS, *DIRECTION_COLUMNS, ROLE)
    if name == "rows":
        return row_keys(declaration(kind).declared(), direction)
    if name == "emissions":
        return row_keys(emission_columns(), direction)
    if name == "stations":
        return row_keys(station_columns(), direction)
    fixed = {"base_stations": sectors.COLUMNS, "shortlist": SHORTLIST_COLUMNS}
    if columns := (fixed | {"points": POINT_COLUMNS}).get(name):
        return columns
    raise InputError("its fields are not listed. Name them in columns.", name, code="bad_request")


def _read(name: str, source: Source, keys: Sequence[Key], values: Mapping[str, Any]) -> Table:
    if name in _REGISTERS:
        return read_register(source, values.get("pair_by"))
    return read_table(source, keys, prefer=_LAYER_NAMES.get(name, name))


def _matched(
    name: str, source: Source, keys: Sequence[Key]
) -> tuple[Cells | None, dict[str, tuple[list[str], str]]]:
    """As far as it goes, since the fields are needed most when the table cannot be read."""
    known, cells, mapping, feeds = headings_for(source, keys), None, {}, {}
    with suppress(InputError), unpacked(source) as inner:
        if name in _REGISTERS:
            cells, layout = cells_and_layout(inner, known)
            mapping = layout.mapping(cells) if layout else {}
        else:
            cells = read_cells(inner, known, prefer=_LAYER_NAMES.get(name, name))
        named = name_columns(cells, known, mapping, name, source.label)
        feeds = {feed.match.key.name: feed for feed in named.feeds.values()}
        feeds = match_columns(cells, known, named, source.label)
    if cells is None:
        return None, {}
    return cells, {
        key: ([cells.headings[place] for place in feed.places()], how_read(cells, feed))
        for key, feed in feeds.items()
    }
