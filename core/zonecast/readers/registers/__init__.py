"""Registers of fixed-service links, in any of their formats, as one kind of table."""

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.readers.registers.columns import COLUMNS, DIRECTION_COLUMNS, ROLE, SECONDARY
from zonecast.readers.registers.fcc import is_fcc, read_fcc
from zonecast.readers.registers.hcm import is_hcm, read_hcm
from zonecast.readers.registers.layouts import cells_and_layout, telling_headings
from zonecast.readers.registers.paired import STATION_COLUMNS, paired_links
from zonecast.readers.registers.plain import is_own_output, plain_links
from zonecast.readers.tables.table import Table, headings_for
from zonecast.readers.text import paused_collector
from zonecast.readers.unpacking import unpacked
from zonecast.schema.named_columns import named_columns
from zonecast.schema.source import Source


@paused_collector()
def read_register(
    source: Source, pair_by: str | None = None, include_inactive: bool = False
) -> Table:
    """Read a register of links in any format.

    One link a row, under the names of `columns.COLUMNS`. Bad rows are marked, not rejected.
    """
    with unpacked(source) as inner:
        table, published = _read_register(inner, pair_by, include_inactive)
    # A study that judges whole routes looks for `route` among the unread columns.
    routes = [name for name in map(str, table.extra) if name.casefold() == "route"]
    table.ignored = [*table.ignored, *routes]
    table.tell_reading(source.key, published or is_own_output(table))
    return table


def _read_register(
    source: Source, pair_by: str | None, include_inactive: bool
) -> tuple[Table, bool]:
    """The table, and whether it has a published layout."""
    path, label = source.path, source.label
    try:
        fcc = path is not None and is_fcc(path)
        if include_inactive and not fcc:
            warn(
                "note",
                "unused_key",
                f"include_inactive is not used: {label} is not an FCC register.",
            )
        if path is None or not (fcc or is_hcm(path)):
            return _read_table(source, pair_by)
        _warn_of_fixed_layout(source, pair_by)
        table = read_fcc(path, label, include_inactive) if fcc else read_hcm(path, label)
        table.remarks = ["read as the FCC's ULS" if fcc else "read as an HCM exchange file"]
    except OSError as error:
        raise InputError(
            f"cannot be read: {error.strerror}.", where=label, code="unreadable"
        ) from None
    return table, True


def _read_table(source: Source, pair_by: str | None) -> tuple[Table, bool]:
    of_links, of_stations = (*COLUMNS, *DIRECTION_COLUMNS, ROLE), (*STATION_COLUMNS, ROLE)
    more = [*telling_headings(), *filter(None, [pair_by])]
    known = headings_for(source, of_stations if pair_by else of_links, more, SECONDARY)
    cells, layout = cells_and_layout(source, known)
    mapping = layout.mapping(cells) if layout else {}
    if pair_by := pair_by or (layout.pair_by(cells) if layout else None):
        of_rows = headings_for(source, of_stations)
        table = paired_links(cells, source, of_rows, mapping, pair_by, layout)
    else:
        try:
            table = plain_links(cells, source, known, mapping)
        except InputError as error:
            if error.key != "tx_lat" or error.code != "missing_column":
                raise
            advice = " If it lists one station a row, give pair_by."
            raise InputError(
                error.problem + advice, error.key, error.where, code=error.code
            ) from None
    if layout:
        table.remarks.insert(0, f"read as {layout.title}")
        table.extra = table.extra.loc[
            :, ~table.extra.columns.astype(str).str.fullmatch(r"column \d+")
        ]
        table.usual = dict(layout.usual)
    return table, layout is not None


def _warn_of_fixed_layout(source: Source, pair_by: str | None) -> None:
    named = named_columns()
    idle = named.unread <= {source.key} and named.entries.keys() - named.taken.keys()
    if idle or pair_by:
        warn(
            "note",
            "unused_key",
            f"{'columns' if idle else 'pair_by'} is not used: {source.label} has a fixed layout.",
        )
    for entry in idle or ():
        named.take(entry, source.key)
    named.done(source.key)
