"""The declaration of `horizon`."""

from zonecast.scene.keys import azimuth_step_key, height_key
from zonecast.scene.land.keys import HORIZON_COLUMNS, TerrainKeys, ZoneKeys
from zonecast.scene.station.keys import Position
from zonecast.schema.declaration import key
from zonecast.schema.result import a_layer, a_table
from zonecast.schema.study import Study


class Horizon(ZoneKeys, TerrainKeys, Position, Study):
    """Elevation and distance of the horizon around a station, from a terrain model (DEM).

    Other studies can read the resulting table through their horizon key.
    """

    kind = "horizon"
    title = "Horizon"
    answer = ("skyline",)
    figures = ("horizon.horizon_deg",)
    products = (
        a_table("horizon", "Horizon on each azimuth", HORIZON_COLUMNS, reported=False),
        a_layer("skyline", "Where the horizon lies", HORIZON_COLUMNS),
        a_layer(
            "stations",
            "Station",
            lat="Latitude.",
            lon="Longitude.",
            ground_m="Ground height above sea level.",
        ),
    )

    height_m: float = height_key(10.0)
    azimuth_step_deg: float = azimuth_step_key(1.0)
    radius_km: float | None = key(
        None,
        "Distance to which the horizon is searched. The terrain must be known that far. The "
        "default is 200 km, or the distance to the DEM's edge if that is less.", 0.1, 1000,
    )  # fmt: skip
    k_factor: float | None = key(
        None, "Ratio of the effective to the true Earth radius. The default is 4/3. A value of 1 "
        "leaves out refraction.",
        0.3, 100, group="Climate",
    )  # fmt: skip
