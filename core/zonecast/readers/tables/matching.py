"""Which of a table's columns gives each key."""

from collections.abc import Mapping, Sequence
from typing import Any

from zonecast.base.errors import InputError, did_you_mean
from zonecast.base.notices import listing, warn
from zonecast.readers.tables.cells import Cells, as_text
from zonecast.readers.tables.headers import Headings, Match, unit_in
from zonecast.schema.declaration import Key
from zonecast.schema.units import UNITS, squash


def is_numeric(key: Key) -> bool:
    return key.type in ("number", "integer") and not key.many


def match_columns(
    cells: Cells, keys: Sequence[Key], headings: Headings, mapping: Mapping[str, str], label: str
) -> dict[int, Match]:
    """By place among the columns."""
    for heading in mapping.values():
        _join_columns(cells, heading)
    return _best_matches(cells, headings, _mapped_columns(cells, keys, mapping, label), label)


def _join_columns(cells: Cells, heading: str) -> None:
    """Make one column of "Deg + Min + Sec + Hemisphere", and blank the parts."""
    squashed, parts = [squash(own) for own in cells.headings], heading.split(" + ")
    if squash(heading) in squashed or any(squashed.count(squash(part)) != 1 for part in parts):
        return
    places = [squashed.index(squash(part)) for part in parts]
    texts = [as_text(cells.columns[place]) for place in places]
    # A blank part is marked, or the seconds would be taken for minutes.
    joined = [
        " ".join(cell.strip() or "?" for cell in row) if "".join(row).strip() else ""
        for row in zip(*texts, strict=True)
    ]
    for place in places:
        cells.headings[place], cells.columns[place] = "", ()
    cells.headings.append(heading)
    cells.columns.append(joined)


def _mapped_columns(
    cells: Cells, keys: Sequence[Key], mapping: Mapping[str, str], label: str
) -> dict[int, Match]:
    """The user's own mapping. Its key may name another unit: freq_mhz for freq_ghz."""
    if not mapping:
        return {}
    squashed, headings = [squash(heading) for heading in cells.headings], Headings(keys)
    matches = {}
    for name, heading in mapping.items():
        match = headings.match(name)
        if match is None:
            hint = did_you_mean(name, (key.name for key in keys))
            raise InputError(f"{name} is not a column that Zonecast reads.{hint}", "columns")
        if squashed.count(squash(heading)) != 1:
            raise InputError(
                f'it needs one column headed "{heading}", and has {listing(cells.headings, 30)}.',
                "columns",
                label,
            )
        place = squashed.index(squash(heading))
        if place in matches:
            raise InputError(f'"{heading}" is given for two keys.', "columns")
        matches[place] = Match(match.key, unit_in(heading, match.key) or match.unit, -1)
    return matches


def _best_matches(
    cells: Cells, headings: Headings, mapped: dict[int, Match], label: str
) -> dict[int, Match]:
    found = {place: headings.match(heading) for place, heading in enumerate(cells.headings)}
    by_key: dict[str, list[tuple[int, Match]]] = {}
    for place, match in (found | mapped).items():
        if match:
            by_key.setdefault(match.key.name, []).append((place, match))
    chosen = {}
    for name, rivals in by_key.items():
        # An alias yields to the key's name, and everything to the user's mapping.
        ranks = [m.rank if m.rank in (-1, 2) else 0 for _, m in rivals]
        best = [rival for rival, rank in zip(rivals, ranks, strict=True) if rank == min(ranks)]
        if len(best) > 1 and best[0][1].rank == 2 and best[0][1].key.type == "text":
            best = [min(best, key=lambda rival: rival[1].preference)]
        if len(best) > 1:
            both = listing([f'"{cells.headings[place]}"' for place, _ in best])
            raise InputError(f"columns {both} both give it. Remove or rename one.", name, label)
        place, match = best[0]
        _check_unit(cells.headings[place], match, cells.columns[place], label)
        chosen[place] = match
    return dict(sorted(chosen.items()))


def _check_unit(heading: str, match: Match, raw: Any, label: str) -> None:
    key = match.key
    if match.unknown_unit:
        raise InputError(
            f'"{match.unknown_unit}" in the heading "{heading}" is not a unit that it can take. '
            f"Convert the column and head it {key.name}.",
            key.name,
            label,
        )
    if key.unit and not is_numeric(key) and match.unit not in (None, key.unit):
        raise InputError(f'give "{heading}" in {UNITS[key.unit].symbol}.', key.name, label)
    if match.unit or not key.unit or all(str(cell)[-1:].isalpha() for cell in raw if cell):
        return
    unit = UNITS[key.unit]
    if unit.family in ("power", "density", "pfd"):
        raise InputError(
            f'the heading "{heading}" gives no unit. Add one, as in "{heading} ({unit.symbol})".',
            key.name,
            label,
        )
    if unit.family not in ("angle", "gain", "percentage"):
        warn(f'{label}: the heading "{heading}" gives no unit, so it is read as {unit.symbol}.')
