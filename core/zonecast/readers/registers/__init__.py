"""Registers of fixed-service links, in any of their formats, as one kind of table."""

from collections.abc import Mapping

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.readers.registers.fcc import is_fcc, read_fcc
from zonecast.readers.registers.hcm import is_hcm, read_hcm
from zonecast.readers.registers.plain import read_paired, read_plain
from zonecast.readers.tables.table import Table
from zonecast.schema.source import Source


def read_register(
    source: Source,
    mapping: Mapping[str, str] | None = None,
    pair_by: str | None = None,
    include_inactive: bool = False,
) -> Table:
    """One link a row, under the names of `columns.COLUMNS`. Bad rows are marked, not rejected."""
    path, label = source.path, source.label
    try:
        fcc = path is not None and is_fcc(path)
        if include_inactive and not fcc:
            warn(f"include_inactive is not used: {label} is not an FCC register.")
        if path is None or not (fcc or is_hcm(path)):
            return read_paired(source, mapping, pair_by) if pair_by else read_plain(source, mapping)
        if mapping or pair_by:
            warn(f"{'columns' if mapping else 'pair_by'} is not used: {label} has a fixed layout.")
        return read_fcc(path, label, include_inactive) if fcc else read_hcm(path, label)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}.", where=label) from None
