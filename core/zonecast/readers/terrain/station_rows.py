"""One station's rows in a table of horizons, elevation masks or shields."""

import pandas as pd

from zonecast.base.errors import InputError
from zonecast.base.notices import inform, listing, warn
from zonecast.readers.tables.table import Table
from zonecast.readers.tables.vocabulary import plain
from zonecast.schema.declaration import column

STATION_COLUMNS = (
    column("site", "text", aliases=("site name", "station name", "earth station", "station")),
    column("name", "text"),
)


def station_rows(
    table: Table, station: str | None, key: str, optional: bool = False, alone: bool = False
) -> pd.DataFrame:
    """The rows that the table gives to `station`, or all of them if it names no station.

    If the table is `optional`, a station that it does not name has no rows. But if the study has
    this station `alone`, a column that is only headed "name" more likely names the rows themselves.
    """
    frame, owners = table.whole(), _owners(table, key)
    named = False
    for heading in owners:
        if (own := _is_named(owners[heading], station)).any():
            owners, named = owners[own], True
            taken = f"the rows of {owners[heading].iloc[0]} are used"
            inform("readings", f"{table.label}: for {station}, {taken}.")
    for heading in owners:
        names = owners[heading].groupby(owners[heading].map(_folded), sort=False).first().tolist()
        if named and len(names) < 2:
            continue
        problem = f'its column "{heading}" names {listing(names)}, and not this station.'
        advice = (
            "Give the station and its rows the same name. If the column does not name stations, "
            f'add "{key}.ignore={heading}" to the key columns.'
        )
        if optional and not (alone and heading == table.headings.get("name")):
            outcome = f"So the station has no {key}."
            warn("assumption", "station_not_named", f"{table.label}: {problem} {outcome} {advice}")
            return frame.iloc[:0]
        if len(names) > 1 and not optional:
            raise InputError(f"{problem} {advice}", key, table.label, code="ambiguous")
        outcome = "Its rows are used, but may be another station's."
        warn("risk", "other_station", f"{table.label}: {problem} {outcome} {advice}")
    return frame.loc[owners.index]


def _owners(table: Table, key: str) -> pd.DataFrame:
    """The columns that name stations, by heading, with a name on every row."""
    owners = pd.DataFrame(index=table.values.index)
    for owner in (each.name for each in STATION_COLUMNS if each.name in table.values):
        names, heading = table.values[owner], table.headings[owner]
        # In the output of a study with no name, the kind of study stands for it.
        if names.isna().all() or names.tolist() == list(table.extra.get("kind", ())):
            continue
        if names.isna().any() and names.nunique() > 1:
            if pd.isna(names.iloc[0]):
                problem = f'"{heading}" is blank. Name the station on the first of its rows.'
                raise InputError(problem, key, table.where(0), code="ambiguous")
            # Merged cells leave each name only once.
            warn(
                "risk" if names.dropna().duplicated().any() else "note",
                "names_filled_down",
                f'{table.label}: a row with a blank "{heading}" is given to the station above it.',
            )
        owners[heading] = names.ffill().bfill()
    return owners


def _is_named(names: pd.Series, station: str | None) -> pd.Series:
    """A sweep adds its values to a run's name, as in "Fucino, Diameter 9 m"."""
    names, wanted = names.map(_folded), _folded(station or "")
    while wanted and not (names == wanted).any():
        wanted = wanted.rpartition(", ")[0]
    return names == wanted


def _folded(name: str) -> str:
    """A name that is typed in two ways must not split a station's rows."""
    return " ".join(plain(name).casefold().split()).rstrip(".,;: ")
