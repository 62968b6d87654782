"""The declaration of `loss_map`."""

from typing import ClassVar, Literal

from zonecast.scene.base_stations.keys import BASE_STATION_KEYS, BaseStationKeys
from zonecast.scene.keys import height_key
from zonecast.scene.land.keys import (
    P452Keys,
    WorstMonthKeys,
    p452_band_key,
    p452_freq_key,
    p452_time_key,
)
from zonecast.scene.links.keys import (
    DEFAULT_PSD_DBW_4KHZ,
    criterion_level_key,
    fs_away_gain_key,
    fs_gain_key,
)
from zonecast.scene.station.keys import STATIONS, BandKeys, DishKeys, PointingKeys, Position
from zonecast.scene.terrestrial.keys import TYPICAL_RULES
from zonecast.schema.conditions import given
from zonecast.schema.declaration import Alternatives, Rules, key, only_when
from zonecast.schema.result import a_layer, a_raster
from zonecast.schema.study import Study

_TRANSMITTER = "Transmitter"
_FOR_A_TRANSMITTER = (
    "transmitters", "fs_psd_dbw_4khz", "fs_gain_dbi", "fs_away_gain_dbi", "criterion_dbw_4khz",
    "carrier_mhz", "horizon_gain_dbi", *DishKeys.model_fields, *PointingKeys.model_fields,
    *BASE_STATION_KEYS,
)  # fmt: skip


class LossMap(
    BaseStationKeys, WorstMonthKeys, P452Keys, PointingKeys, DishKeys, BandKeys, Position, Study
):
    """Map of the P.452 loss around a station, and the zones where a transmitter would interfere.

    By default the transmitter and the criterion are those of the example in SA.1626, as in the
    separation study.
    """

    kind = "loss_map"
    title = "Loss map"
    answer = ("zones",)
    figures = ("zones.max_distance_km", "zones.area_km2")
    alternatives: ClassVar[Alternatives] = (
        ("horizon_gain_dbi", "gain_dbi"),
        ("horizon_gain_dbi", "diameter_m"),
    )
    rules: ClassVar[Rules] = (
        only_when(~given("required_loss_db"), "required_loss_db is given", *_FOR_A_TRANSMITTER),
        *TYPICAL_RULES,
    )
    products = (
        a_raster(
            "loss",
            "Loss",
            loss_db="Basic transmission loss from the station, between 0 dBi antennas.",
        ),
        a_layer(
            "zones",
            "Where a transmitter would exceed the criterion",
            transmitter="toward, away or base; blank for a zone of required_loss_db.",
            required_loss_db="Loss that is required to meet the criterion. It is blank for a "
            "station with a dish and for a base station, because their gain differs from path to "
            "path.",
            area_km2="Area of the zone, within the map.",
            max_distance_km="Greatest distance of the zone from the station.",
            limit="maximum if the zone reaches the edge of the map; otherwise blank.",
            reported=True,
        ),
        STATIONS,
    )

    freq_ghz: float | None = p452_freq_key()
    band_ghz: list[float] | None = p452_band_key()
    time_pct: float = p452_time_key(50.0)
    radius_km: float = key(
        25.0, "Radius of the map.", 0.01, 1000, group="Map", owner="map", essential=True
    )
    resolution_m: float | None = key(
        None, "Pixel size. The default is the profile step, limited to between 1/500 and 1/50 of "
        "the radius.", 1,
        100_000, group="Map", owner="map",
    )  # fmt: skip
    height_m: float = height_key(10.0)
    horizon_gain_dbi: float | None = key(
        None, "Gain of the station toward the horizon on every azimuth, instead of a dish. The "
        "default is 0.",
        -60, 100, group="Antenna", owner="station",
    )  # fmt: skip
    other_height_m: float = height_key(
        30.0, "Height above ground of the antenna at each pixel.", _TRANSMITTER, "link"
    )
    transmitters: list[Literal["toward", "away", "base"]] = key(
        ["toward", "away"],
        "Zones to draw: a fixed transmitter pointing toward the station or away, or one sector of "
        "a base station that faces it.",
        group=_TRANSMITTER, owner="link",
    )  # fmt: skip
    fs_psd_dbw_4khz: float = key(
        DEFAULT_PSD_DBW_4KHZ, "Highest power density at the transmitter's antenna.", -200, 100,
        group=_TRANSMITTER, owner="link", label="Fixed-station power density",
    )  # fmt: skip
    fs_gain_dbi: float = fs_gain_key(_TRANSMITTER)
    fs_away_gain_dbi: float = fs_away_gain_key(_TRANSMITTER)
    criterion_dbw_4khz: float = criterion_level_key()
    required_loss_db: list[float] | None = key(
        None, "Required losses, instead of a transmitter. For each value, the zone with less loss "
        "is drawn.", 0,
        1000, group="Radio",
    )  # fmt: skip
