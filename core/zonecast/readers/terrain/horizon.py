"""A table of the horizon round a station, or of its elevation mask."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.radio.constants import STANDARD_K_FACTOR
from zonecast.readers.tables.table import Table, read_table
from zonecast.readers.tables.vocabulary import meant, mentions
from zonecast.readers.terrain.azimuth_notes import azimuth_offset_deg
from zonecast.readers.terrain.horizon_formats import as_table
from zonecast.readers.terrain.horizon_order import clockwise_from_north, count_turns
from zonecast.readers.terrain.station_rows import STATION_COLUMNS, station_rows
from zonecast.readers.unpacking import unpacked
from zonecast.schema.declaration import Key, column
from zonecast.schema.source import Source


class _Kind(NamedTuple):
    key: str  # of the study
    elevation: Key
    forms: str  # that it may take, for a message


_AZIMUTH = column(
    "azimuth_deg", required=True, minimum=-180, maximum=360,
    aliases=("bearing", "true bearing", "horizon azimuth", "azimuth angle", "true azimuth", "a"),
)  # fmt: skip
_DISTANCE = column("horizon_km", minimum=0, aliases=("distance", "horizon distance"))
_OF_EITHER = ("elevation angle", "mask", "elevation mask")
_OF_A_HORIZON = (
    "horizon elevation", "horizon angle", "horizon elevation angle", "horizon mask", "h hor",
)  # fmt: skip
_VAGUE = ("angle", "vertical angle", "alt", "altitude", "horizon altitude")
_OTHER_FORMS = "an STK mask; or a Stellarium landscape."
_HORIZON = _Kind(
    "horizon",
    column(
        "horizon_deg", required=True, minimum=-10, maximum=90,
        aliases=("elevation", *_OF_EITHER, *_OF_A_HORIZON), weak_aliases=_VAGUE,
    ),
    f"A horizon is a table of azimuth_deg, horizon_deg and, if known, horizon_km; {_OTHER_FORMS}",
)  # fmt: skip
_MASK = _Kind(
    "elevation_mask",
    column(
        "elevation_deg", required=True, minimum=-10, maximum=90,
        aliases=(*_OF_EITHER, "min elevation"), weak_aliases=("horizon", *_OF_A_HORIZON, *_VAGUE),
    ),
    f"An elevation mask is a table of azimuth_deg and elevation_deg; {_OTHER_FORMS}",
)  # fmt: skip
_OF_AN_ANGLE = {"angle", "vertical", "obstruction", "obstacle", "clearance", "inclination", "slope"}
_OF_A_CONTOUR = ("gain", "loss", "mode", "coordination", "contour", "separation")
_STEEP_DEG, _ZENITH_DEG = 30, 70
_HIGHEST_KM, _FARTHEST_KM = 9, 500  # of any mountain, and from which any is seen


def read_horizon(source: Source, station: str | None = None) -> pd.DataFrame:
    """The rows of azimuth_deg, horizon_deg and horizon_km, clockwise from north.

    A table of several stations gives the rows named `station`.
    """
    return _read(source, station, _HORIZON)


def read_mask_table(source: Source, station: str | None = None) -> pd.DataFrame:
    """The rows of azimuth_deg and elevation_deg, from any form that a horizon may have."""
    return _read(source, station, _MASK).drop(columns=_DISTANCE.name)


def _read(source: Source, station: str | None, kind: _Kind) -> pd.DataFrame:
    keys = (_AZIMUTH, kind.elevation, _DISTANCE)
    order = [key.name for key in keys]
    try:
        with unpacked(source) as inner:
            table = read_table(
                as_table(inner),
                (*keys, *STATION_COLUMNS),
                unheaded=order,
                settle=lambda table: _settle(table, kind.elevation.name),
            )
    except InputError as error:
        raise InputError(
            f"{error.problem} {kind.forms}", error.key, error.where, code=error.code
        ) from None
    frame = station_rows(table, station, kind.key).reindex(columns=order)
    offset_deg = azimuth_offset_deg(table, kind.key)
    _check_sense(frame, kind.key, source.label)
    frame["azimuth_deg"] += offset_deg
    if frame["azimuth_deg"].min() < 0:
        warn(
            "risk",
            "negative_azimuths",
            f"{source.label} has negative azimuths, which are read as west of north. Solar "
            "programs write −180 to 180 with south at 0. If the file comes from one, add 180° to "
            "each azimuth.",
        )
    return clockwise_from_north(frame, kind.key, source.label)


def _settle(table: Table, key: str) -> None:
    """A plain heading gives a value only if no other column says otherwise."""
    if meant(table.headings.get("site", "")) == ("station",) and _is_one_survey(table.values):
        table.leave_unread("site")
    others = {str(heading): meant(str(heading)) for heading in table.extra.columns}
    heading = table.headings.get(key, "")
    # Beside a distance, a plain elevation or altitude may be a height in metres.
    surveyed = "horizon_km" in table.headings
    if surveyed and meant(heading) in (("alt",), ("altitude",)) and key not in table.named:
        raise InputError(
            f'"{heading}" may be a height. If it is the angle, give it the heading "{heading} '
            '(deg)".',
            key,
            table.label,
            code="ambiguous_column",
        )
    if heading != key and key not in table.named and _bare(heading) == {"elevation"}:
        unitless = meant(heading) == ("elevation",)
        for other, words in others.items():
            of_angle = (words and _bare(other) <= _OF_AN_ANGLE) or (surveyed and "angle" in words)
            of_mask = _bare(other) - {"elevation", "angle"} in ({"mask"}, {"min"})
            rival = (unitless and of_angle) or (of_mask and key == _MASK.elevation.name)
            if rival and other not in table.ignored:
                raise InputError(
                    f'"{heading}" and "{other}" may each give it. Choose one in the key columns: '
                    f'"{key}={other}".',
                    key,
                    table.label,
                    code="ambiguous_column",
                )
    heading = table.headings.get("horizon_km", "horizon")
    of_contour = any(mentions(words, _OF_A_CONTOUR) for words in others.values())
    if of_contour and "horizon" not in meant(heading) and "horizon_km" not in table.named:
        table.leave_unread("horizon_km")


def _is_one_survey(rows: pd.DataFrame) -> bool:
    """Whether its "stations" share one turn of the horizon, as a surveyor's points do."""
    azimuth_deg = rows["azimuth_deg"].to_numpy(float)
    shared = rows.groupby("azimuth_deg")["site"].nunique().max() > 1
    once_round = min(count_turns(azimuth_deg)) == 1 and np.ptp(azimuth_deg) >= 180
    return bool(rows["site"].nunique() > 1 and once_round and not shared)


def _bare(heading: str) -> set[str]:
    return {*meant(heading)} - {"deg", "°"}


def _check_sense(frame: pd.DataFrame, key: str, label: str) -> None:
    azimuth_deg, elevation_deg, distance_km = frame.to_numpy(float).T
    several = len(azimuth_deg) > 3
    if several and np.abs(azimuth_deg).max() < 2 * math.pi + 0.01 and (azimuth_deg % 1).any():
        problem = (
            f"its azimuths end at {azimuth_deg.max():.3g}, so they seem to be in radians. "
            "Give degrees."
        )
        raise InputError(problem, key, label, code="implausible")
    if several and elevation_deg.min() > _ZENITH_DEG:
        raise InputError(
            f"all of its horizon is {elevation_deg.min():g}° high or more. Are these angles from "
            "the zenith, or heights in metres? Give elevations above the horizontal.",
            key,
            label,
            code="implausible",
        )
    if (typical_deg := np.median(elevation_deg)) > _STEEP_DEG:
        warn(
            "risk",
            "high_horizon",
            f"Half of the horizon in {label} is {typical_deg:g}° high or more. Check its unit.",
        )
    rise_km = distance_km * np.tan(np.radians(elevation_deg))
    rise_km = np.nan_to_num(rise_km + distance_km**2 / (2 * STANDARD_K_FACTOR * MEAN_RADIUS_KM))
    if rise_km[row := rise_km.argmax()] > _HIGHEST_KM:
        problem = (
            f"a horizon of {elevation_deg[row]:g}° at {distance_km[row]:g} km would be "
            f"{rise_km[row]:,.0f} km above the station. If the distances are in metres, give them "
            "the heading horizon_m."
        )
        if distance_km[row] > _FARTHEST_KM:
            raise InputError(problem, key, label, code="implausible")
        warn("risk", "far_horizon", f"{label}: {problem}")
