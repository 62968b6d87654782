"""A table of the horizon round a station."""

import math
import re

import numpy as np
import pandas as pd

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.radio.constants import STANDARD_K_FACTOR
from zonecast.readers.tables.table import Table, read_table
from zonecast.readers.tables.vocabulary import meant, mentions
from zonecast.readers.terrain.horizon_formats import as_table
from zonecast.readers.unpacking import unpacked
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

_COLUMNS = (
    column(
        "azimuth_deg", required=True, minimum=-180, maximum=360,
        aliases=(
            "bearing", "true bearing", "horizon azimuth", "azimuth angle", "true azimuth", "a",
        ),
    ),
    column(
        "horizon_deg", required=True, minimum=-10, maximum=90,
        aliases=(
            "elevation", "horizon elevation", "elevation angle", "horizon angle", "mask",
            "horizon elevation angle", "elevation mask", "horizon mask", "h hor",
        ),
        weak_aliases=("angle", "vertical angle", "alt", "altitude", "horizon altitude"),
    ),
    column("horizon_km", minimum=0, aliases=("distance", "horizon distance")),
    column("name", "text"),
    column("site", "text"),
)  # fmt: skip
_FORMS = (
    "A horizon is a table of azimuth_deg, horizon_deg and, if known, horizon_km; an STK mask; or "
    "a Stellarium landscape."
)
_FROM_SOUTH = re.compile(
    r"(?i)(?<![\d.])0 ?(°|deg\w*)? ?(=|:|is|at) ?(s|south|sud|süd|süden|sur)\b"
    r"|\b(s|south|sud|süd|süden|sur) ?(=|is|at) ?0(?![\d.])"
    r"|(azimuth|bearing|angle|degree|measured|counted|clockwise).*(?<!north )\bfrom (the )?south\b"
    r"(?![ -](mast|tower|side|roof|corner|end|wall|edge|gate|dish|antenna|building|pad))"
)
_OF_AN_ANGLE = {"angle", "vertical", "obstruction", "obstacle", "clearance", "inclination", "slope"}
_OF_A_CONTOUR = ("gain", "loss", "mode", "coordination", "contour", "separation")
_STEEP_DEG, _ZENITH_DEG = 30, 70
_HIGHEST_KM, _FARTHEST_KM = 9, 500  # of any mountain, and from which any is seen


def read_horizon(source: Source, station: str | None = None) -> pd.DataFrame:
    """Read a horizon table.

    Rows in order of azimuth. A table of several stations gives the rows named `station`.
    """
    order = [key.name for key in _COLUMNS[:3]]
    try:
        with unpacked(source) as inner:
            table = read_table(as_table(inner), _COLUMNS, unheaded=order, settle=_settle)
    except InputError as error:
        raise InputError(
            f"{error.problem} {_FORMS}", error.key, error.where, code=error.code
        ) from None
    frame = table.whole()
    for owner in ("site", "name"):
        if owner in frame and len(names := frame[owner].dropna().unique()) > 1:
            frame = frame[frame[owner] == station]
            if frame.empty:
                raise InputError(
                    f"it holds the horizons of {listing(list(names))}. Give this study one of "
                    "those names.",
                    "horizon",
                    source.label,
                    code="ambiguous",
                )
    # Two rows in succession may share an azimuth: that is a vertical edge.
    distinct = frame.drop_duplicates(order[:2])["azimuth_deg"]
    distinct = distinct[distinct.diff() != 0]
    if len(again := distinct[distinct.duplicated()]):
        raise InputError(
            f"azimuth {again.iloc[0]:g}° appears again with another elevation. If the table holds "
            "several stations, add a name column.",
            "horizon",
            source.label,
            code="conflict",
        )
    frame = frame.reindex(columns=order)
    if _FROM_SOUTH.search(table.title):
        frame["azimuth_deg"] = _from_north(frame["azimuth_deg"], table.title, source.label)
    _check_sense(frame, source.label)
    frame["azimuth_deg"] %= 360
    return frame.sort_values("azimuth_deg", kind="stable", ignore_index=True)


def _settle(table: Table) -> None:
    """Plain "Elevation" and "Distance" are the horizon's only if no other column says otherwise."""
    others = {str(heading): meant(str(heading)) for heading in table.extra.columns}
    heading = table.headings.get("horizon_deg", "")
    # Beside a distance, a plain elevation or altitude may be a height in metres.
    surveyed = "horizon_km" in table.headings
    if (
        surveyed
        and meant(heading) in (("alt",), ("altitude",))
        and "horizon_deg" not in table.named
    ):
        raise InputError(
            f'"{heading}" may be a height. If it is the angle, give it the heading "{heading} '
            '(deg)".',
            "horizon_deg",
            table.label,
            code="ambiguous_column",
        )
    if meant(heading) == ("elevation",) and "horizon_deg" not in table.named:
        for other, words in others.items():
            of_angle = words and {*words} - {"deg", "°"} <= _OF_AN_ANGLE
            if other not in table.ignored and (of_angle or (surveyed and "angle" in words)):
                raise InputError(
                    f'"{heading}" and "{other}" may each give it. Choose one in the key columns: '
                    f'"horizon_deg={other}".',
                    "horizon_deg",
                    table.label,
                    code="ambiguous_column",
                )
    heading = table.headings.get("horizon_km", "horizon")
    of_contour = any(mentions(words, _OF_A_CONTOUR) for words in others.values())
    if of_contour and "horizon" not in meant(heading) and "horizon_km" not in table.named:
        table.leave_unread("horizon_km")


def _from_north(azimuth_deg: pd.Series, note: str, label: str) -> pd.Series:
    """Programs that count from the south differ in which way they turn."""
    if not re.search(r"(?i)(?<![-−\d])90 ?°? ?= ?w(est)?\b|\bw(est)? ?= ?\+?90", note):
        raise InputError(
            "a note in it counts azimuths from the south. Give them clockwise from north, and "
            "remove the note.",
            "horizon",
            label,
            code="ambiguous",
        )
    warn(
        "note",
        "azimuths_from_south",
        f"{label} says that south is 0° and west is 90°, so 180° is added to each azimuth.",
    )
    return (azimuth_deg + 180) % 360


def _check_sense(frame: pd.DataFrame, label: str) -> None:
    azimuth_deg, elevation_deg, distance_km = frame.to_numpy(float).T
    several = len(azimuth_deg) > 3
    if several and np.abs(azimuth_deg).max() < 2 * math.pi + 0.01 and (azimuth_deg % 1).any():
        problem = (
            f"its azimuths end at {azimuth_deg.max():.3g}, so they seem to be in radians. "
            "Give degrees."
        )
        raise InputError(problem, "horizon", label, code="implausible")
    if azimuth_deg.min() < 0:
        warn(
            "risk",
            "negative_azimuths",
            f"{label} has negative azimuths, which are read as west of north. Solar programs write "
            "−180 to 180 with south at 0. If the file comes from one, add 180° to each azimuth.",
        )
    if several and elevation_deg.min() > _ZENITH_DEG:
        raise InputError(
            f"all of its horizon is {elevation_deg.min():g}° high or more. Are these angles from "
            "the zenith, or heights in metres? Give elevations above the horizontal.",
            "horizon",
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
            "the "
            "heading horizon_m."
        )
        if distance_km[row] > _FARTHEST_KM:
            raise InputError(problem, "horizon", label, code="implausible")
        warn("risk", "far_horizon", f"{label}: {problem}")
