"""The map of the highest e.i.r.p.: its grid, its rasters, and the web map's check of a position."""

import base64
import math
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from shapely import Geometry

from zonecast.base.errors import InputError
from zonecast.base.notices import counted, warn
from zonecast.geo.geodesy import area_km2
from zonecast.geo.grids import grid_in_metres
from zonecast.propagation.p452.bulk.atlas import NEAR_KM
from zonecast.readers.vector import read_box_or_area
from zonecast.scene.station.emission import read_emission
from zonecast.schema.columns import quantity
from zonecast.schema.result import Output
from zonecast.schema.verdict import Verdict
from zonecast.sharing.licensing.eirp_map import MOST_DBW_MHZ, EirpMap, map_eirp
from zonecast.sharing.licensing.judging import Protection
from zonecast.studies.licensing.keys import Licensing
from zonecast.studies.licensing.output import raster_styles
from zonecast.studies.licensing.stations import Protected

MAX_CELLS = 25_000_000
_USUAL_CELLS = 100_000
_USUAL_HEIGHT_M = 30.0  # as for a link whose register gives none
_MOST_CELLS_ON_A_PAGE = 1_500_000
_STEPS_IN_A_DB = 10
_OUTSIDE = 32767


def read_map_area(study: Licensing) -> Geometry | None:
    """The polygons of `area`, if it is given."""
    return None if study.area is None else read_box_or_area(study.area, "area", "contours")


def study_band_ghz(study: Licensing) -> tuple[float, float] | None:
    """The band that the study's own keys give, if they give one."""
    if study.band_ghz is None and study.freq_ghz is None:
        return None
    unpowered = {"direction": "receive", "carrier_mhz": None}
    return read_emission(study.model_copy(update=unpowered)).band_ghz


def add_eirp_map(
    made: Output, study: Licensing, area: Geometry, stations: Sequence[Protected],
    found: Sequence[Protection], limits: Sequence[str],
) -> None:  # fmt: skip
    """Map the highest e.i.r.p. over the area, and add the rasters and the applicant's check."""
    bands, band_ghz = [station.band for station in stations], study_band_ghz(study)
    height_m = _USUAL_HEIGHT_M if study.fs_height_m is None else study.fs_height_m
    resolution_m = study.resolution_m or _usual_resolution_m(area, bands[0].model.terrain.step_m)
    grid = grid_in_metres(area, resolution_m, MAX_CELLS)
    if not (wanted := grid.inside(area)).any():
        raise InputError(
            f"no {resolution_m:g} m cell has its centre in the area. Use smaller cells.",
            "resolution_m",
            code="too_coarse",
        )
    allowances = [each.allowance for each in found]
    mapped = map_eirp(bands, allowances, band_ghz, height_m, grid, wanted, resolution_m)
    if not len(mapped.stations):
        raise InputError(
            "no station receives in the study's band, so there is nothing to map.",
            "area",
            code="no_overlap",
        )
    within = "each station's band" if band_ghz is None else "{:g}–{:g} GHz".format(*band_ghz)
    basis = (
        f"a transmitter {quantity(height_m, 'height_m')} above the ground, anywhere in {within}, "
        f"at the centre of each {quantity(resolution_m, 'resolution_m')} cell"
    )
    _state_assumptions(study, stations, mapped)

    names = [station.name for station in stations]
    made.resolved["resolution_m"] = resolution_m
    made.rasters |= {
        "max_eirp": grid.raster(mapped.eirp_dbw_mhz, "eirp_dbw_mhz"),
        "limiting_station": grid.raster(mapped.station, "station_number"),
    }
    made.styles |= raster_styles(mapped, names, framed=made.verdict is None)
    median = quantity(float(np.nanmedian(mapped.eirp_dbw_mhz)), "eirp_dbw_mhz")
    words = f"Half of the area allows {median} or more toward the stations"
    made.findings["Highest e.i.r.p."] = f"{words}, for {basis}"
    made.verdict = made.verdict or Verdict(words)
    counting = "on top of the existing links" if study.existing else "with no other transmitter"
    assumed = (
        f"It assumes {basis}, {counting}; {made.findings['Model']}. It covers the "
        f"{counted(len(mapped.stations), 'station')} receiving there, on the same channel only."
    )
    data = _packed(mapped) | {"names": names, "assumed": " ".join([assumed, *limits])}
    made.exports["map_tool"] = {"script": "licence_check.js", "data": data}


def _usual_resolution_m(area: Geometry, step_m: float) -> float:
    side_m = 1000 * math.sqrt(area_km2(area))
    return max(1.0, float(f"{max(side_m / math.sqrt(_USUAL_CELLS), min(step_m, side_m / 10)):.1g}"))


def _state_assumptions(study: Licensing, stations: Sequence[Protected], mapped: EirpMap) -> None:
    if study.fs_height_m is None:
        warn(
            "risk",
            "map_height",
            f"No fs_height_m was given, so the map is for a transmitter {_USUAL_HEIGHT_M:g} m "
            "high. A higher transmitter is allowed a lower e.i.r.p.",
        )
    if any(each.band.adjacent or each.band.emission.transmits for each in stations):
        warn(
            "risk",
            "map_co_channel",
            "The map protects receiving stations on the same channel. It leaves out adjacent "
            "channels, and interference from a transmitting station into a link's receiver.",
        )
    if mapped.thinned_m:
        warn(
            "note",
            "thinned_dem",
            "The DEM is too large to hold in memory, so the map samples it every "
            f"{mapped.thinned_m:.0f} m beyond {NEAR_KM:g} km from a cell.",
        )


def _packed(mapped: EirpMap) -> dict[str, Any]:
    """The cells for the page, rounded down. Too many are merged, and the lowest stands for them."""
    (rows, columns), (west, south, east, north) = mapped.grid.shape, mapped.grid.bounds
    side = math.ceil(math.sqrt(rows * columns / _MOST_CELLS_ON_A_PAGE))
    shape = -(-rows // side), -(-columns // side)

    def merged(values: Any, blank: int) -> Any:
        whole = np.full((side * shape[0], side * shape[1]), blank, "<i2")
        whole[:rows, :columns] = np.nan_to_num(values, nan=blank)
        return whole.reshape(shape[0], side, shape[1], side).swapaxes(1, 2).reshape(*shape, -1)

    levels = merged(np.floor(_STEPS_IN_A_DB * mapped.eirp_dbw_mhz), _OUTSIDE)
    lowest = levels.argmin(axis=-1)[..., None]
    cells = [np.take_along_axis(each, lowest, -1) for each in (levels, merged(mapped.station, 0))]
    return {
        "cells": base64.b64encode(zlib.compress(np.stack(cells).tobytes())).decode(),
        "shape": list(shape),
        "corner": [north, west],
        "step": [side * (north - south) / rows, side * (east - west) / columns],
        "steps": _STEPS_IN_A_DB,
        "outside": _OUTSIDE,
        "most": MOST_DBW_MHZ,
    }
