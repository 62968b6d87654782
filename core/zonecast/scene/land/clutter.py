"""A study's clutter, from heights or from land cover; and the classes that it excludes."""

from collections.abc import Sequence

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import collecting, inform, listing, warn
from zonecast.geo.heights import Heights
from zonecast.geo.zones import WorldZones, Zone
from zonecast.readers.terrain.heights import probe, read_heights
from zonecast.readers.terrain.land_cover import (
    LEGENDS,
    Glance,
    by_class,
    glance_at,
    read_class_heights,
)
from zonecast.schema.source import Source
from zonecast.schema.units import squash

_IF_HEIGHTS = 'If it does hold heights above the ground, set clutter_classes = "heights".'
_LOWEST_SURFACE_M = 40.0  # no forest or town is this tall nearly everywhere
_OPEN_GROUND_M = 3.0
_FEW_CLASSES = 12


def open_clutter(source: Source, classes: str | Source | None, dem: Heights | None) -> Heights:
    """The height of trees and buildings above the ground. `classes` is clutter_classes."""
    raster = read_heights(source, "clutter")
    if classes == "heights":
        return raster
    seen, label = glance_at(raster), raster.label
    if classes is None and not seen.worldcover:
        _check_for_classes(seen, label)
        _check_for_surface(raster, seen, dem)
        return raster
    if isinstance(classes, Source):
        heights_m = read_class_heights(classes)
        title, codes = classes.label, set(heights_m)
    else:
        legend = LEGENDS[classes or "worldcover"]
        title, codes, heights_m = legend.title, set(legend.codes), dict(legend.heights_m)
    _check_codes(seen, codes, label, title, whole=not isinstance(classes, Source))
    pairs = [f"{code} as {height_m:g} m" for code, height_m in heights_m.items() if height_m]
    taken = listing([*pairs, "all others as open ground"], 20)
    inform("readings", f"{label}: land cover in the classes of {title}; {taken}.")
    return by_class(raster, heights_m or {0: 0})


def _check_codes(seen: Glance, codes: set[int], label: str, title: str, whole: bool) -> None:
    """`whole`: the legend lists every class that its maps have."""
    if not (others := sorted(seen.codes - codes)):
        return
    problem = (
        f"{label} has the values {listing([f'{code:g}' for code in others])}, which are not "
        f"classes of {title}."
    )
    if any(code % 1 for code in others) or (whole and 2 * len(others) >= len(seen.codes)):
        raise InputError(f"{problem} Is it another map?", "clutter_classes", code="unknown_classes")
    warn("assumption", "unknown_classes", f"{problem} They are treated as open ground.")


def _check_for_classes(seen: Glance, label: str) -> None:
    advice = f"Give clutter_classes: {', '.join(LEGENDS)}, or a table of class and height_m."
    if name := seen.likely_legend():
        raise InputError(
            f"the values of {label} look like classes of {LEGENDS[name].title}. {advice} "
            f"{_IF_HEIGHTS}",
            "clutter",
            code="clutter_is_classes",
        )
    codes = seen.codes
    if not codes or any(code % 1 for code in codes):
        return
    # Heights that were given to classes are round and low, and open ground is 0 among them.
    unlike_heights = len(codes) <= 3 * _FEW_CLASSES and any(
        code % 5 or code > _LOWEST_SURFACE_M for code in codes
    )
    numbered = len(codes) > 1 and (seen.values.min() > 0 or (unlike_heights and _has_gaps(codes)))
    numbered |= len(codes) > 2 and max(codes) <= _FEW_CLASSES
    coded = len(codes) == 1 and min(codes) > _LOWEST_SURFACE_M
    if seen.like_classes or seen.palette or numbered or coded:
        warn(
            "risk",
            "clutter_is_classes",
            f"{label} looks like a map of classes, and is read as heights in metres. {advice} "
            + _IF_HEIGHTS,
        )


def _has_gaps(codes: set[float]) -> bool:
    """Measured heights take nearly every whole value in their range."""
    return 2 * len(codes) < max(codes) - min(codes)


def _check_for_surface(raster: Heights, seen: Glance, dem: Heights | None) -> None:
    """A surface model is measured from the sea, and so never comes down to open ground."""
    if len(seen.codes) < 2:
        return
    lowest_m = float(np.percentile(seen.values[seen.values != 0], 2))
    floating = lowest_m > _OPEN_GROUND_M and not _has_open_land(raster, seen)
    advice = f"Give it as dem, with no clutter; or subtract the bare ground from it. {_IF_HEIGHTS}"
    if (floating and lowest_m > _LOWEST_SURFACE_M) or (dem and _follows(raster, dem)):
        raise InputError(
            f"{raster.label} looks like a surface model, measured from sea level. {advice}",
            "clutter",
            code="clutter_is_surface",
        )
    if (floating and len(seen.codes) > _FEW_CLASSES) or np.median(
        seen.values[seen.values != 0]
    ) > _LOWEST_SURFACE_M:
        warn(
            "risk",
            "clutter_is_surface",
            f"{raster.label} has little open ground or low cover, and may be a surface model. "
            + advice,
        )


def _has_open_land(raster: Heights, seen: Glance) -> bool:
    """Whether it has zeros on land. A surface model has them only at sea."""
    if (seen.values == 0).mean() < 0.02:
        return False
    with collecting():
        places = probe(raster.mosaics[0], 24)
        heights_m = raster.at(places)
    land = (WorldZones().at(places.knot_lat, places.knot_lon) < Zone.B) & ~np.isnan(heights_m)
    # The zone map's coast is coarse, so some of its land is sea.
    return bool(not land.any() or (heights_m[land] == 0).mean() > 0.2 * (seen.values == 0).mean())


def _follows(raster: Heights, dem: Heights) -> bool:
    """Whether the raster lies on the ground in open places, and above it elsewhere."""
    if dem.fetches:
        return False
    with collecting():
        places = probe(raster.mosaics[0], 12)
        top_m, ground_m = raster.at(places), dem.at(places)
    above_m = (top_m - ground_m)[(ground_m > _OPEN_GROUND_M) & ~np.isnan(top_m)]
    if len(above_m) < 10:
        return False
    # Another datum may lift it a little. Only on uneven ground does that differ from low cover.
    uneven = np.ptp(ground_m[~np.isnan(ground_m)]) > _LOWEST_SURFACE_M / 2
    offset_m = np.clip(np.percentile(above_m, 10), 0, 2 * _OPEN_GROUND_M) if uneven else 0
    on_the_ground = np.abs(above_m - offset_m) < _OPEN_GROUND_M / 2
    return bool((above_m > -_OPEN_GROUND_M).mean() > 0.95 and on_the_ground.mean() > 0.25)


def open_excluded(source: Source, names: Sequence[str], legend_name: str | None) -> Heights:
    """A raster that is 1 on the named classes of a map of land cover, and 0 on the others.

    A name is a class's code, or a word such as "wetland" if the legend is given or plain to see.
    """
    raster = read_heights(source, "land_cover")
    seen = glance_at(raster)
    legend = LEGENDS.get(legend_name or seen.likely_legend() or "")
    groups = {squash(name): codes for name, codes in legend.groups.items()} if legend else {}
    codes: list[int] = []
    for name in names:
        if not (name.isdecimal() or squash(name) in groups):
            words = (
                f", or one of {', '.join(legend.groups)}"
                if legend
                else ", as its legend is not known"
            )
            problem = f'"{name}" is not a class of {raster.label}. Give its code{words}.'
            raise InputError(problem, "exclude_classes", code="unknown_classes")
        codes += [int(name)] if name.isdecimal() else groups[squash(name)]
    if legend and (unknown := [code for code in codes if code not in legend.codes]):
        problem = f"{legend.title} has no class {listing(unknown)}."
        raise InputError(problem, "exclude_classes", code="unknown_classes")
    title = f" of {legend.title}" if legend else ""
    inform("readings", f"{raster.label}: the classes {listing(codes, 30)}{title} are excluded.")
    return by_class(raster, dict.fromkeys(codes, 1.0))
