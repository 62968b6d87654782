"""The horizon round a station, from its terrain."""

from dataclasses import replace

from zonecast.radio.constants import STANDARD_K_FACTOR
from zonecast.scene.land.skyline import trace_horizon
from zonecast.scene.land.terrain import open_terrain
from zonecast.schema.result import Output
from zonecast.studies.horizon.keys import Horizon as HorizonStudy
from zonecast.studies.horizon.output import present


def run(study: HorizonStudy) -> Output:
    """Trace the horizon on every azimuth."""
    terrain, lat, lon = open_terrain(study), study.lat, study.lon
    k_factor = study.k_factor or STANDARD_K_FACTOR
    horizon = trace_horizon(
        terrain, lat, lon, study.height_m, study.azimuth_step_deg, study.radius_km, k_factor
    )
    ground_m = float(terrain.ground_m(lat, lon))
    return replace(present(study, horizon, ground_m, k_factor), ground=terrain.relief)
