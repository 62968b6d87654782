"""The models that the studies use, as plain functions.

Arguments are numbers, lists or arrays, and they broadcast as in NumPy. A value outside a model's
range raises `zonecast.InputError`. Where a model must assume something, it gives a Python warning.
"""

from zonecast.models.antennas import (
    earth_station_gain_dbi,
    fixed_station_gain_dbi,
    satellite_gain_dbi,
)
from zonecast.models.p452 import p452_loss_db
from zonecast.models.satellites import LookAngles, look_angles, pfd_limit_dbw_m2_mhz
from zonecast.models.sm1448 import sm1448_loss_db, sm1448_rain_scatter_loss_db

__all__ = [
    "LookAngles",
    "earth_station_gain_dbi",
    "fixed_station_gain_dbi",
    "look_angles",
    "p452_loss_db",
    "pfd_limit_dbw_m2_mhz",
    "satellite_gain_dbi",
    "sm1448_loss_db",
    "sm1448_rain_scatter_loss_db",
]
