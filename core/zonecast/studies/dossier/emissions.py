"""The table of emissions. Each row, with what it inherits, is one `contour` and one `screen`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.base.notices import Notices, warn
from zonecast.geo.geodesy import geodesic
from zonecast.readers.tables.stations import (
    build_rows,
    check_direction,
    read_station_table,
    with_band,
)
from zonecast.readers.tables.table import Table
from zonecast.scene.shared_band.inheriting import not_for_links
from zonecast.scene.station.emission import WIDTHS, Emission, read_emission
from zonecast.scene.station.keys import TRANSMITS
from zonecast.schema.combining import unique_names
from zonecast.schema.conditions import holds
from zonecast.schema.declaration import Key
from zonecast.schema.named_columns import named_columns
from zonecast.schema.plausibility import warn_of_implausible_values
from zonecast.studies.contour.keys import Contour
from zonecast.studies.dossier.keys import Dossier
from zonecast.studies.screen.keys import Screen

MOST_EMISSIONS = 200
_SAME_SITE_KM = 10.0
_HORIZON_KEYS = ("horizon", "horizon_deg", "horizon_km", "horizon_shape")


@dataclass(frozen=True)
class Planned:
    """One usable row."""

    name: str
    row: int
    where: str  # in its table, for a message
    emission: Emission
    contour: Contour
    screen: Screen | InputError | None  # None if there is nothing to screen it against
    extra: dict[Any, Any]  # the row's other cells
    noticed: Notices

    @property
    def studies(self) -> list[Contour | Screen]:
        return [self.contour, self.screen] if isinstance(self.screen, Screen) else [self.contour]


def read_emissions(study: Dossier) -> tuple[list[Planned], dict[str, InputError]]:
    """The usable emissions, and by name the faults of the rows that were rejected."""
    keys = emission_columns()
    table = read_station_table(study.emissions, keys, vars(study), "emissions", MOST_EMISSIONS)
    records = table.records()
    given = (cells.pop("name", f"Row {n}") for cells, n in zip(records, table.rows, strict=True))
    table.notes = names = unique_names([*map(str, given)])
    planned = build_rows(table, lambda n: _planned(study, table, n, names[n], records[n]))
    serving = {"name", "rows", "columns", "emissions", "lat", "lon", "base_stations"}
    for each in planned:
        cells = with_band(records[names.index(each.name)])
        serving |= _applying(each.studies) - cells.keys()
    idle = [name for name in study.declared() if name not in serving]
    study.warn_unused(idle, "every emission has its own, or needs none")
    return planned, {names[position]: table.errors[position] for position in sorted(table.errors)}


def emission_columns() -> dict[str, Key]:
    """The keys that the table of emissions may give."""
    keys = Dossier.emission_keys()
    return keys | {"name": replace(keys["name"], aliases=("emission", "emission name"))}


def _planned(
    study: Dossier, table: Table, position: int, name: str, cells: Mapping[str, Any]
) -> Planned:
    source, own = study.emissions, with_band(cells)
    folders = (*source.folders, *([source.path.parent] if source.path else []))
    with notices.collecting() as noticed:
        offered = study.pick(study.model_fields_set - {"rows", "columns"})
        values = Dossier.inheritable(offered, own) | own
        if not (values.get("freq_ghz") or values.get("band_ghz")):
            problem = "missing. Give low_ghz and high_ghz, or freq_ghz."
            raise InputError(problem, "low_ghz", code="missing")
        contour = Contour.build(Contour.inheritable(values, ()), folders, _inherited(study, own))
        emission = read_emission(contour, as_given=True)
        check_direction(table, cells, emission.transmits, named_columns().taken)
        screen = _screen(study, values, own, folders)
        extra = table.extra.iloc[position].to_dict() if len(table.extra.columns) else {}
        row, where = int(table.rows[position]), table.where(position)
        planned = Planned(name, row, where, emission, contour, screen, extra, noticed)
        _check_cells(study, planned, own)
    return planned


def _inherited(study: Dossier, own: Mapping[str, Any]) -> set[str]:
    """The keys that come from outside the study, and so draw no notice if they are not used."""
    return study.model_fields_set - {*study.own(study.model_fields_set), *own}


def _screen(
    study: Dossier, values: Mapping[str, Any], own: Mapping[str, Any], folders: tuple[Path, ...]
) -> Screen | InputError | None:
    taken = Screen.inheritable(values, ())
    if holds(TRANSMITS.clauses, taken):
        taken.pop("base_stations", None)  # they count only as interferers
    if not (taken.get("links") or taken.get("base_stations")):
        return None
    if study.dem:  # a row's own horizon serves its contour, and the paths keep their terrain
        taken = {name: value for name, value in taken.items() if name not in _HORIZON_KEYS}
        taken["dem"] = study.dem
    for name in _of_another_owner(study, taken, own):
        del taken[name]
    try:
        return Screen.build(taken, folders, _inherited(study, own))
    except InputError as error:
        if error.key not in ("freq_ghz", "band_ghz"):
            raise
        problem = f"{error.problem} That is the range of P.452."
        return InputError(problem, error.key, code=error.code)


def _of_another_owner(
    study: Dossier, values: Mapping[str, Any], own: Mapping[str, Any]
) -> list[str]:
    """The inherited keys that describe the station, and here would describe a link."""
    theirs = not_for_links(study, Screen, values, own)
    # The station's own unwanted emissions say nothing of those of the links.
    unwanted = study.given({"unwanted_dbw_mhz"} & values.keys() - own.keys())
    if unwanted and not study.own(unwanted) and holds(TRANSMITS.clauses, vars(study)):
        theirs += [] if holds(TRANSMITS.clauses, values) else unwanted
    return theirs


def _applying(studies: list[Contour | Screen]) -> set[str]:
    """The keys that one of the studies uses. The dossier itself states the band."""
    used = {name for each in studies for name in each.model_fields_set if each.applies(name)}
    stated = ("carrier_mhz",) if studies[0].band_ghz and studies[0].carrier_mhz else WIDTHS
    return used | {*stated}


def _check_cells(study: Dossier, planned: Planned, own: Mapping[str, Any]) -> None:
    """Warn of the row's cells that are implausible, or that neither study uses."""
    warn_of_implausible_values(planned.contour)
    for name in sorted(own.keys() - _applying(planned.studies)):
        having = [each for each in planned.studies if name in each.declared()]
        reasons = (each.declared()[name].reason_unused(vars(each)) for each in having)
        reason = next(reasons, "there are no links to screen")
        warn("risk", "unused_key", f"{name} is not used, because {reason}.")
    apart_km = float(geodesic(study.lat, study.lon, planned.contour.lat, planned.contour.lon)[0])
    if apart_km > _SAME_SITE_KM:
        warn(
            "risk", "far_from_site", f"The emission's antenna is {apart_km:,.0f} km from the site."
        )
