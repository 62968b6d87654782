"""What would shift the columns of text: comments, and spaces within headings or for cells."""

import re
from collections.abc import Sequence
from itertools import islice

from zonecast.base.errors import InputError
from zonecast.readers.tables.header_rows import HEADER_WITHIN, find_header, is_data
from zonecast.readers.tables.headers import Headings
from zonecast.readers.tables.vocabulary import unit_named

_COMMENT = re.compile(r"(#|;|%|!|//)+(\D|$)")
_NUMBER = re.compile(r"[-+−]?[.,]?\d")


def join_comments(rows: list[list[str]], delimiter: str, known: Headings) -> None:
    """Make one cell of each comment that is no header, so that its words are not columns."""
    for place, row in enumerate(rows if delimiter == " " else rows[:HEADER_WITHIN]):
        if len(row) > 1 and _COMMENT.match(row[0]) and (delimiter == " " or row[0][1:]):
            if delimiter != " " and any(map(is_data, rows[:place])):
                return
            # A name may begin with a mark, as !Kheis does.
            if is_data(row) and (delimiter != " " or _is_marked_name(row, rows)):
                continue
            if known.score(row) < 2 or any(map(is_data, rows[: min(place, HEADER_WITHIN)])):
                rows[place] = [f"# {delimiter.join(row).lstrip('#;%!/ ')}"]


def _is_marked_name(row: list[str], rows: list[list[str]]) -> bool:
    """Whether a row that starts with a mark other than # has the shape of an unmarked one."""
    plain = (other for other in rows if other and not _COMMENT.match(other[0]))
    named = row[0][0] != "#" and any(map(str.isalpha, row[0]))
    return named and any(len(other) == len(row) for other in islice(plain, HEADER_WITHIN))


def fit_spaced(
    rows: list[list[str]], numbers: list[int], label: str, known: Headings, unheaded: Sequence[str]
) -> set[int]:
    """Give the header a heading for each column. Returns the numbers of the rows that misfit."""
    first = find_header(rows[:HEADER_WITHIN], numbers, known).first if rows else 0
    body = {
        n: row for n, row in zip(numbers[first + 1 :], rows[first + 1 :], strict=True) if row[1:]
    }
    if not body or is_data(rows[first]):
        return set()
    full = max(body.values(), key=len)
    if headings := _fitted_header(rows[first], len(full), known):
        rows[first] = headings
    elif unheaded and _COMMENT.match(rows[first][0]) and len(full) < 3:
        # With more columns, the comment may give them in another order than the usual.
        for place in range(first + 1):
            rows[place] = [" ".join(rows[place])]
        return set()
    else:
        raise InputError(
            f"its header has {len(rows[first])} words, and its rows have {len(full)} cells. Put "
            "each heading of several words in quotation marks, or separate the columns with "
            "commas.",
            where=f"{label}, row {numbers[first]}",
            code="bad_layout",
        )
    if len(full) != len(headings):
        return set()
    return {
        n for n, row in body.items() if len(row) < len(full) and not _lacks_only_its_end(row, full)
    }


def _fitted_header(words: Sequence[str], width: int, known: Headings) -> list[str] | None:
    """A header's words as the headings of `width` columns, or None if they cannot be told."""
    headings = list(words)
    if len(headings) > width and not any(map(str.isalnum, headings[0])):  # a comment's mark
        del headings[0]
    for joins in (_is_bracketed, _is_unit_of, _is_one_heading):
        place = 1
        while place < len(headings) and len(headings) > width:
            if joins(headings[place - 1], headings[place], known):
                headings[place - 1 : place + 1] = [" ".join(headings[place - 1 : place + 1])]
            else:
                place += 1
    # Columns at the end may be empty in every row.
    untouched = len(headings) >= len(words) - 1 and all(map(known.match, headings[:width]))
    return headings if len(headings) <= width or untouched else None


def _is_bracketed(left: str, right: str, known: Headings) -> bool:
    return right.startswith(("(", "[")) or left.count("(") > left.count(")")


def _is_unit_of(left: str, right: str, known: Headings) -> bool:
    return bool(unit_named(right)) and _is_one_heading(left, right, known)


def _is_one_heading(left: str, right: str, known: Headings) -> bool:
    match = known.match(f"{left} {right}")
    return match is not None and not match.unknown_unit


def _lacks_only_its_end(row: Sequence[str], full: Sequence[str]) -> bool:
    """Whether a short row has its numbers in the same columns as a full one."""
    pairs = zip(row, full, strict=False)
    return all(bool(_NUMBER.match(own)) == bool(_NUMBER.match(other)) for own, other in pairs)
