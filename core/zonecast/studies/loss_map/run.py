"""The P.452 loss at every pixel round a station."""

from zonecast.propagation.p452 import P452
from zonecast.scene.land.terrain import open_p452, warn_of_median
from zonecast.scene.land.year import of_the_year_pct
from zonecast.schema.result import Output
from zonecast.studies.loss_map.disc import centred_grid
from zonecast.studies.loss_map.keys import LossMap
from zonecast.studies.loss_map.output import present
from zonecast.studies.loss_map.sweep import Sweep
from zonecast.studies.loss_map.zones import wanted_zones

_DEFAULT_PIXELS = 500  # along a radius, at most


def run(study: LossMap) -> Output:
    warn_of_median(study)
    model = open_p452(study)
    zones, station = wanted_zones(study)
    resolution_m = study.resolution_m or _default_resolution_m(study, model)
    grid = centred_grid(study.lat, study.lon, study.radius_km, resolution_m)
    (year_pct,) = of_the_year_pct(study, [study.time_pct], study.lat)
    sweep = Sweep(study, model, grid, resolution_m, zones, station, year_pct)
    return present(sweep, sweep.whole())


def _default_resolution_m(study: LossMap, model: P452) -> float:
    finest_m = study.radius_km * 1000 / _DEFAULT_PIXELS
    return max(finest_m, min(model.terrain.step_m, 10 * finest_m))
