"""Rows of delimited text, whose cells may be as long as a country's outline in WKT."""

from collections.abc import Iterable, Iterator
from importlib.util import find_spec, module_from_spec
from typing import Any

from zonecast.base.errors import InputError
from zonecast.readers import text


def _own_parser() -> Any:
    """A second copy of csv's parser, because the limit on a cell is a setting of the module."""
    spec: Any = find_spec("_csv")
    parser: Any = module_from_spec(spec)
    spec.loader.exec_module(parser)
    parser.field_size_limit(text.MAX_CELL_CHARACTERS)
    return parser


_PARSER = _own_parser()


def split_line(line: str, delimiter: str) -> list[str]:
    """The cells of one line."""
    return next(_PARSER.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def numbered_rows(
    lines: Iterable[str], delimiter: str, label: str, first: int = 1, most_delimiters: int = 1
) -> Iterator[tuple[int, list[str]]]:
    """Yield each row with the number of the line on which it starts.

    An unclosed quote would swallow the rows below it without a word. So a cell whose later lines
    hold more than `most_delimiters` is refused.
    """
    reader = _PARSER.reader(lines, delimiter=delimiter, skipinitialspace=True)
    read = 0
    try:
        for row in reader:
            if reader.line_num > read + 1 and any(
                cell.partition("\n")[2].count(delimiter) > most_delimiters for cell in row
            ):
                break
            yield first + read, row
            read = reader.line_num
        else:
            return
    except _PARSER.Error:
        if reader.line_num == read + 1:
            raise text.long_cell(f"{label}, row {first + read}") from None
    where = f"{label}, row {first + read}"
    raise InputError("a quotation mark is not closed.", where=where, code="unclosed_quote")
