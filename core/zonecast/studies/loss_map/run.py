"""The P.452 loss at every pixel round a station."""

from functools import reduce

import numpy as np

from zonecast.base.notices import once_each, warn
from zonecast.propagation.p452 import P452
from zonecast.scene.land.terrain import open_p452, warn_of_median
from zonecast.scene.land.worst_month import of_the_year_pct
from zonecast.scene.station.emission import VARYING_NOTICES, read_emission
from zonecast.scene.station.keys import DishKeys, PointingKeys
from zonecast.scene.station.pointing import Pointing
from zonecast.scene.station.station import EarthStation, read_station
from zonecast.schema.result import Output
from zonecast.sharing.typical_interferer import P452_BAND_STEP, P452_BREAKS_GHZ
from zonecast.studies.loss_map.disc import centred_grid
from zonecast.studies.loss_map.keys import LossMap
from zonecast.studies.loss_map.output import present
from zonecast.studies.loss_map.sweep import Sweep
from zonecast.studies.loss_map.zones import wanted_zones

_DEFAULT_PIXELS = 500  # along a radius, at most


def run(study: LossMap) -> Output:
    """Map the least loss in the band, and the zones where a transmitter would interfere."""
    warn_of_median(study)
    station, emission, model = read_station(study), read_emission(study), open_p452(study)
    zones = wanted_zones(study, emission)
    pointing = _pointing(study, station)
    resolution_m = study.resolution_m or _default_resolution_m(study, model)
    grid = centred_grid(station.lat, station.lon, study.radius_km, resolution_m)
    (year_pct,) = of_the_year_pct(study, [study.time_pct], station.lat)
    with once_each(VARYING_NOTICES):
        middle, *sweeps = (
            Sweep(
                study=study, station=station, emission=emission, model=model, grid=grid,
                resolution_m=resolution_m, zones=zones, year_pct=year_pct, freq_ghz=freq_ghz,
                pointing=pointing, antenna=station.antenna(freq_ghz) if pointing else None,
            )
            for freq_ghz in (
                emission.freq_ghz, *emission.frequencies_ghz(P452_BAND_STEP, P452_BREAKS_GHZ)
            )
        )  # fmt: skip
    return present(middle, reduce(np.fmin, (sweep.whole() for sweep in sweeps)))


def _pointing(study: LossMap, station: EarthStation) -> Pointing | None:
    """None where the zones need no antenna, or the station has one gain all round."""
    if study.required_loss_db:
        return None
    if station.has_antenna:
        return station.pointing()
    of_a_dish = (*DishKeys.declared(), *PointingKeys.declared())
    study.warn_unused(of_a_dish, "neither gain_dbi nor diameter_m is given")
    if station.horizon_gain_dbi is None and study.transmitters:
        problem = "The station's antenna is not given, so the zones are for 0 dBi on every azimuth."
        warn("risk", "no_antenna", problem)
    return None


def _default_resolution_m(study: LossMap, model: P452) -> float:
    finest_m = study.radius_km * 1000 / _DEFAULT_PIXELS
    return max(finest_m, min(model.terrain.step_m, 10 * finest_m))
