"""The proposed network and the others, from their keys and tables."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
import shapely

from zonecast.base.errors import InputError, did_you_mean
from zonecast.geo.geodesy import wrap_lon
from zonecast.readers.tables.table import Table, read_table
from zonecast.schema.findings import lon_words
from zonecast.schema.source import Source
from zonecast.schema.units import squash
from zonecast.studies.gso.building import BEAM_SHAPE, Builder
from zonecast.studies.gso.groups import Group, Network
from zonecast.studies.gso.keys import GroupKeys, Gso, RowKeys

MAX_GROUPS, MAX_OTHER_GROUPS = 200, 5000

_TRANSPONDER = ("transmission_gain_db", "link_noise_temp_k")
# A row that gives any of the first keys inherits none of the second.
_DISPLACED = (
    (("gxt",), (*BEAM_SHAPE, "beam_id", "sat_gain_dbi")),
    (("beamwidth_deg",), ("gxt", "beam_id", "minor_beamwidth_deg", "sat_gain_dbi")),
    (("service_area", "lat", "lon"), ("service_area", "lat", "lon", "regions")),
)
_SPELLINGS = {
    "link_direction": {
        "uplink": "up", "earthtospace": "up", "downlink": "down", "spacetoearth": "down",
    },
    "polarization": {"h": "horizontal", "v": "vertical", "cl": "lhcp", "cr": "rhcp"},
}  # fmt: skip


def read_networks(study: Gso) -> tuple[Network, list[Network]]:
    """The proposed network, and the others in the order of their table."""
    name = "Proposed" if study.name in (None, study.kind) else str(study.name)
    own = {key: getattr(study, key) for key in GroupKeys.declared()}
    own = {key: own[key] for key in study.given(own)}
    builder = Builder()
    if study.groups is None:
        groups = [builder.group(RowKeys.build(own), name)]
    else:
        groups = _read_groups(study.groups, builder, MAX_GROUPS, own, name)
    if not any(group.keys.uplink_group for group in groups):
        study.warn_unused(_TRANSPONDER, "no row of groups names an uplink_group")
    others = defaultdict(list)
    for group in _read_groups(study.networks, builder, MAX_OTHER_GROUPS, {}):
        others[group.network].append(group)
    builder.report()
    return Network(name, tuple(groups)), [Network(n, tuple(rows)) for n, rows in others.items()]


def _read_groups(
    source: Source,
    builder: Builder,
    most: int,
    inherited: Mapping[str, Any],
    network: str | None = None,
) -> list[Group]:
    table = _read_rows(source, most, "group" if network else "network")
    if network and table.values.get("network", pd.Series()).nunique() > 1:
        raise InputError(
            "the table names several networks, but only one network can be proposed.",
            "groups",
            source.label,
            code="ambiguous",
        )
    folders = (*([source.path.parent] if source.path else []), *source.folders)
    groups: dict[int, Group] = {}
    positions = {network: inherited["sat_lon"]} if network else {}
    for position, cells in enumerate(table.records()):
        try:
            if position not in table.errors:
                keys = RowKeys.build(_row_values(cells, inherited), folders)
                group = builder.group(keys, network or keys.network or lon_words(keys.sat_lon))
                if abs(wrap_lon(positions.setdefault(group.network, keys.sat_lon) - keys.sat_lon)):
                    at = lon_words(positions[group.network])
                    raise InputError(
                        f"{group.network} is already at {at}.", "sat_lon", code="conflict"
                    )
                groups[position] = group
        except InputError as error:
            table.errors[position] = error.at(table.where(position))
    groups = _with_distinct_names(groups, table)
    _check_straps(groups, table)
    kept = [group for position, group in groups.items() if position not in table.errors]
    table.usable()
    return kept


def _read_rows(source: Source, most: int, named: str) -> Table:
    """A column headed "name" gives `named`."""
    columns = [
        replace(
            key,
            default=None,
            choices=() if name in _SPELLINGS else key.choices,
            aliases=(*key.aliases, "name") if name == named else key.aliases,
        )
        for name, key in RowKeys.declared().items()
    ]
    table = read_table(source, columns)
    if len(table.rows) > most:
        raise InputError(
            f"the table has more than the limit of {most:,} rows.", where=source.label, code="limit"
        )
    if table.geometry is not None:
        # A polygon layer's shapes are its rows' service areas.
        shapes = [s if shapely.get_dimensions(s) == 2 else None for s in table.geometry]
        typed = table.values.get("service_area", [None] * len(shapes))
        table.values["service_area"] = [shape or t for shape, t in zip(shapes, typed, strict=True)]
    return table


def _row_values(cells: dict[str, Any], inherited: Mapping[str, Any]) -> dict[str, Any]:
    for name in cells.keys() & _SPELLINGS.keys():
        cells[name] = _SPELLINGS[name].get(squash(cells[name]), cells[name])
    dropped = {name for given, names in _DISPLACED if cells.keys() & given for name in names}
    if cells.get("link_direction", inherited.get("link_direction")) == "down":
        dropped.add("off_axis_mask")
    if "uplink_group" not in cells:
        if stray := [name for name in _TRANSPONDER if name in cells]:
            raise InputError(
                "it belongs on a downlink's row, with the uplink_group that feeds it.",
                stray[0],
                code="conflict",
            )
        dropped.update(_TRANSPONDER)
    kept = RowKeys.inheritable(inherited, cells)
    return {name: value for name, value in kept.items() if name not in dropped} | cells


def _with_distinct_names(groups: dict[int, Group], table: Table) -> dict[int, Group]:
    seen: Counter[str] = Counter()
    named = {}
    for position, group in groups.items():
        seen[group.label] += 1
        if (count := seen[group.label]) > 1 and group.keys.group:
            problem = (
                f'{group.network} already has a group "{group.name}". Give each row its own '
                "group name."
            )
            table.errors[position] = InputError(
                problem, "group", table.where(position), code="bad_reference"
            )
        else:
            named[position] = replace(group, name=f"{group.name} ({count})") if count > 1 else group
    return named


def _check_straps(groups: dict[int, Group], table: Table) -> None:
    uplinks: dict[str, list[str]] = defaultdict(list)
    for group in groups.values():
        uplinks[group.network] += [group.name] * group.is_uplink
    for position, group in groups.items():
        if (wanted := group.keys.uplink_group) is None:
            continue
        if group.is_uplink:
            problem = "only a downlink is fed by an uplink. Move it to the downlink's row."
        elif wanted not in (known := uplinks[group.network]):
            problem = f'{group.network} has no usable uplink "{wanted}".'
            problem += did_you_mean(wanted, known)
        else:
            continue
        table.errors[position] = InputError(
            problem, "uplink_group", table.where(position), code="conflict"
        )
