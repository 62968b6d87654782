"""FDP over a territory, and the places in it that are judged in full (M.1143, section 2.1)."""

import math
from typing import NamedTuple

import numpy as np
from shapely import Geometry

from zonecast.base.arrays import Bools, Floats, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, wrap_lon
from zonecast.geo.grids import Grid, extent, grid_in_degrees
from zonecast.orbits.gso import coverage_angle_deg
from zonecast.orbits.kepler import Orbits
from zonecast.schema.result import Raster
from zonecast.sharing.constellation.azimuths import Sweep, sweep, toward_satellites
from zonecast.sharing.constellation.receivers import Equipment
from zonecast.sharing.constellation.setting import Setting
from zonecast.sharing.constellation.simulation import snapshot
from zonecast.studies.sat_to_fs.keys import SatToFs
from zonecast.studies.sat_to_fs.runtime_estimate import announce

MAX_PLACES, MAX_PIXELS = 3000, 4_000_000

_STEP_DEG, _FEWEST_STEPS = 5.0, 6
_USUAL_PIXELS, _RECEIVERS_AT_ONCE = 120_000, 100_000


class Places(NamedTuple):
    lat: Floats
    lon: Floats
    sweeps: list[Sweep]


def survey(
    study: SatToFs, setting: Setting, equipment: Equipment, area: Geometry
) -> tuple[Raster, Places]:
    """Map the FDP over a territory."""
    grid = _grid(study, setting, area)
    if not (inside := grid.inside(area)).any():
        raise InputError(
            "this resolution is too coarse for this area, and leaves no pixel in it.",
            "resolution_deg",
            code="too_coarse",
        )
    if setting.same_at_all_longitudes:
        places = _by_latitude(study, setting, equipment, area, grid, inside)
        means = [each.toward(study.azimuth_deg) for each in places.sweeps]
        mean = floats(np.interp(grid.lat, places.lat, means)[:, None] * np.ones(grid.shape))
    else:
        mean = (
            _exact(study, setting, equipment, grid, inside)
            if setting.still
            else _from_nodes(study, setting, equipment, area, grid)
        )
        lat, lon = _worst_in_each_band(grid, np.where(inside, mean, -1))
        places = Places(lat, lon, sweep(setting, equipment, lat, lon))
    return grid.raster(np.where(inside, 100 * mean, np.nan).astype(np.float32), "fdp_pct"), places


def _grid(study: SatToFs, setting: Setting, area: Geometry) -> Grid:
    west, south, east, north = extent(area)
    usual_deg = float(f"{math.sqrt((east - west) * (north - south) / _USUAL_PIXELS):.2g}")
    own_deg = study.resolution_deg if setting.still else None
    return grid_in_degrees(area, own_deg or usual_deg, MAX_PIXELS)


def _steps(first: float, last: float, step_deg: float | None) -> Floats:
    count = math.ceil((last - first) / (step_deg or _STEP_DEG) - 1e-9)
    return np.linspace(first, last, max(count, 1 if step_deg else _FEWEST_STEPS) + 1)


def _check_places(count: int, step_deg: float | None) -> None:
    if count > MAX_PLACES:
        raise InputError(
            f"{step_deg or _STEP_DEG:g} gives {count:,} places to simulate, and the limit is "
            f"{MAX_PLACES:,}. Use a larger step.",
            "resolution_deg",
            code="limit",
        )


def _by_latitude(
    study: SatToFs,
    setting: Setting,
    equipment: Equipment,
    area: Geometry,
    grid: Grid,
    inside: Bools,
) -> Places:
    _, south, _, north = extent(area)
    lat = _steps(south, north, study.resolution_deg)
    step_deg, grazing = lat[1] - lat[0], _grazing_lat(setting, equipment)
    lat = np.union1d(lat, grazing[(south < grazing) & (grazing < north)])
    _check_places(len(lat), study.resolution_deg)
    # Each is shown on the nearest row of the territory. Far from any, it is not needed.
    rows = np.flatnonzero(inside.any(axis=1))
    gaps = np.abs(lat[:, None] - grid.lat[rows])
    needed = gaps.min(axis=1) <= step_deg + abs(grid.bounds[3] - grid.lat[0])
    columns = [np.flatnonzero(inside[row]) for row in rows[gaps.argmin(axis=1)[needed]]]
    lon = wrap_lon(grid.lon[[each[len(each) // 2] for each in columns]])
    sample = equipment.at(lat[needed], lon, 0.0)
    announce(study, setting, sample, len(lon) * study.receivers_at_a_place, len(lon))
    return Places(lat[needed], lon, sweep(setting, equipment, lat[needed], lon))


def _grazing_lat(setting: Setting, equipment: Equipment) -> Floats:
    """Where a beam due north or south meets the edge of the orbit shell, and FDP has a peak."""
    shell = setting.satellites
    if not isinstance(shell, Orbits) or shell.eccentricity.any():
        return np.zeros(0)
    elevation_deg = max(
        float(equipment.antennas.elevation_deg[0]), min(equipment.beamwidth_deg, 10) / 3
    )
    reach_deg = coverage_angle_deg(elevation_deg, shell.semi_major_km[0] / EQUATORIAL_RADIUS_KM)
    edge_deg = 90 - abs(shell.inclination_deg[0] - 90)
    return floats([side * (edge_deg + way * reach_deg) for side in (-1, 1) for way in (-1, 1)])


def _from_nodes(
    study: SatToFs, setting: Setting, equipment: Equipment, area: Geometry, grid: Grid
) -> Floats:
    """Simulated on a coarse grid, with straight lines between."""
    (west, south, east, north), step_deg = extent(area), study.resolution_deg
    lats, lons = _steps(south, north, step_deg), _steps(west, east, step_deg)
    _check_places(len(lats) * len(lons), step_deg)
    sample, judged = (
        equipment.at(lats[:, None], wrap_lon(lons), 0.0),
        len(_steps(south, north, None)),
    )
    announce(study, setting, sample, judged * study.receivers_at_a_place, len(sample))
    warn(
        "risk",
        "interpolated_map",
        f"The map is interpolated between places {lats[1] - lats[0]:.2g}° by "
        f"{lons[1] - lons[0]:.2g}° apart, and may miss a narrow peak. Reduce resolution_deg for a "
        "finer step.",
    )
    rows = [
        [each.toward(study.azimuth_deg) for each in sweeps]
        for sweeps in _in_rows(setting, equipment, lats, lons)
    ]
    across = floats([np.interp(grid.lon, lons, row) for row in rows])
    return floats([np.interp(grid.lat, lats, column) for column in across.T]).T


def _in_rows(
    setting: Setting, equipment: Equipment, lats: Floats, lons: Floats
) -> list[list[Sweep]]:
    lon, lat = np.meshgrid(lons, lats)
    sweeps = sweep(setting, equipment, lat.ravel(), lon.ravel())
    return [sweeps[start : start + len(lons)] for start in range(0, len(sweeps), len(lons))]


def _exact(
    study: SatToFs, setting: Setting, equipment: Equipment, grid: Grid, inside: Bools
) -> Floats:
    """Each pixel. A narrow beam is at its worst straight toward one of the satellites."""
    row, column = np.nonzero(inside)
    own_deg = study.azimuth_deg
    fan_deg = floats([own_deg]) if own_deg is not None else np.arange(0.0, 360, 10)
    means, size = [], max(1, _RECEIVERS_AT_ONCE // (len(setting.satellites) + len(fan_deg)))
    # About two fifths of the arc is in view.
    pointings = 1 if own_deg is not None else math.ceil(0.4 * len(setting.satellites))
    sample = equipment.at(grid.lat[row[:1]], grid.lon[column[:1]], 0.0)
    announce(study, setting, sample, len(row) * pointings)
    for start in range(0, len(row), size):
        lat, lon = grid.lat[row[start : start + size]], grid.lon[column[start : start + size]]
        azimuths, elevations = toward_satellites(setting, lat, lon)
        azimuths = np.hstack([azimuths, np.tile(fan_deg, (len(lat), 1))])
        wide = own_deg is not None or equipment.beamwidth_deg > 10
        tried = np.hstack(
            [(elevations >= 0) & (own_deg is None), np.full((len(lat), len(fan_deg)), wide)]
        )
        levels = np.zeros(tried.shape)
        if len(pixel := np.nonzero(tried)[0]):
            levels[tried] = snapshot(setting, equipment.at(lat[pixel], lon[pixel], azimuths[tried]))
        means.append(levels.max(axis=1))
    mean = np.zeros(grid.shape)
    mean[inside] = np.concatenate(means)
    return mean


def _worst_in_each_band(grid: Grid, mean: Floats) -> tuple[Floats, Floats]:
    """From south to north. `mean` is negative outside the territory."""
    bands = min(grid.shape[0], len(_steps(grid.bounds[1], grid.bounds[3], None)) - 1)
    tops = [
        rows[mean[rows].max(axis=1).argmax()]
        for rows in np.array_split(np.arange(len(mean)), bands)
    ]
    row = np.array([top for top in reversed(tops) if mean[top].max() >= 0])
    return grid.lat[row], wrap_lon(grid.lon[mean[row].argmax(axis=1)])
