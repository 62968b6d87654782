"""The formats that a run can write."""

from collections.abc import Iterable

from zonecast.base.errors import InputError, did_you_mean
from zonecast.schema.notation import split_list

DEFAULT_FORMATS = ("gpkg", "csv", "tif", "map", "report")
INCOMPLETE_MARK = "Incomplete"  # starts the note in a file of a result that lacks rows
FORMATS = (*DEFAULT_FORMATS, "geojson", "kmz", "gxt", "pdf", "xlsx")


def parse_formats(formats: str | Iterable[str] | None) -> set[str]:
    """The chosen output formats, checked."""
    if formats is None:
        return set(DEFAULT_FORMATS)
    chosen = {
        name.lower() for name in (split_list(formats) if isinstance(formats, str) else formats)
    }
    for name in chosen - set(FORMATS):
        raise InputError(
            f'"{name}" is not one of {", ".join(FORMATS)}.{did_you_mean(name, FORMATS)}',
            "formats",
            code="unknown_name",
        )
    return chosen
