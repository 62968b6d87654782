"""The declaration of `contour`."""

from typing import ClassVar, Literal

from zonecast.scene.keys import azimuth_step_key
from zonecast.scene.land.keys import BorderKeys, RainZone, ZoneKeys
from zonecast.scene.satellites.keys import ConstellationKeys
from zonecast.scene.station.keys import (
    POINTS_AT_GSO,
    STATIONS,
    TRANSMITS,
    DishKeys,
    EarthStationKeys,
    EmissionKeys,
    OwnKeys,
)
from zonecast.schema.conditions import chosen, given
from zonecast.schema.declaration import Alternatives, Rules, key, keys_in, only_when
from zonecast.schema.keyset import Keys
from zonecast.schema.result import a_layer, a_table
from zonecast.schema.study import Study
from zonecast.sharing.coordination.columns import (
    ADMINISTRATION_COLUMNS,
    AZIMUTH_COLUMNS,
    BAND_COLUMNS,
    CONTOUR_COLUMNS,
    COUNTRIES,
    LIMIT_COLUMN,
)

_table_values, _method = keys_in("Table values"), keys_in("Method", "appendix7")
_ORBITS = ("altitude_km", "perigee_km", "apogee_km", "tle")
_OTHER_SERVICE = "The service that shares the band, such as fixed. Each has its own contour."


class TableValues(Keys):
    """Each replaces the cell of that name in Appendix 7's tables."""

    owner = "appendix7"

    time_pct: float | None = _table_values(
        None, "p: percentage of the year for which one interferer may exceed the permissible "
        "level.",
        above=0, maximum=50, label="Time percentage",
    )  # fmt: skip
    permissible_dbw: float | None = _table_values(
        None,
        "Pr(p): permissible interference in the reference bandwidth.",
        -300,
        0,
        label="Permissible interference",
    )
    ref_bandwidth_khz: float | None = _table_values(
        None, "B: reference bandwidth. Tabulated powers are scaled to it.", above=0, maximum=1e7
    )
    link_noise_db: float | None = _table_values(None, "NL: link noise contribution.", 0, 30)
    link_margin_db: float | None = _table_values(None, "Ms: link performance margin.", 0.01, 80)
    equivalence_db: float | None = _table_values(
        None,
        "W: equivalence factor, which relates the effect of interference to that of thermal noise "
        "of the same power.",
        -30,
        30,
        label="Equivalence factor",
    )
    other_gain_dbi: float | None = _table_values(
        None, "Gx or Gm: peak gain of the other station.", -10, 100, label="Other station's gain"
    )
    other_power_dbw: float | None = _table_values(
        None,
        "Pt: the terrestrial station's power in the reference bandwidth.",
        -200,
        100,
        label="Other station's power",
    )
    other_noise_temp_k: float | None = _table_values(
        None,
        "Te: noise temperature of the station that a transmitting earth station must protect.",
        above=0, maximum=1e6, label="Other station's noise temperature",
    )  # fmt: skip
    other_horizon_gain_dbi: float | None = _table_values(
        None,
        "Gr: a receiving earth station's gain toward the horizon (Table 9).",
        -30,
        100,
        label="Other station's horizon gain",
    )
    other_min_elevation_deg: float | None = _table_values(
        None,
        "εmin: a receiving earth station's lowest elevation (Table 9).",
        0,
        80,
        label="Other station's minimum elevation",
    )


class TimeVariantKeys(ConstellationKeys):
    owner = "station"

    tracking: Literal["any", "highest"] = key(
        "any",
        "Satellite that the antenna tracks: any is the worst satellite for each azimuth, and "
        "highest is the one at the highest elevation. If a constellation is given, the "
        "time-variant gain (TVG) contour is also drawn.", group="Constellation", label="Tracked "
        "satellite",
    )  # fmt: skip

    @property
    def has_constellation(self) -> bool:
        return bool(self.altitude_km or self.perigee_km or self.apogee_km or self.tle)


TABULATED = (
    *(name for name in TableValues.model_fields if name != "time_pct"),
    "noise_temp_k", "table_column", "terrestrial_modulation",
)  # fmt: skip
_HAS_RAIN = chosen("modes", 2) & POINTS_AT_GSO
_RULES = (
    only_when(
        ~given("predetermined_km"), "the distance is predetermined",
        *DishKeys.model_fields, *TABULATED, "time_pct", "modes", "correction", "correction_db",
        "rain_zone", "rain_height_km", "auxiliary_db", "auxiliary_deg",
    ),
    # Rain scatter takes its figures from the tables, even beside a required loss.
    only_when(
        ~given("required_loss_db") | _HAS_RAIN, "required_loss_db replaces the tables", *TABULATED
    ),
    only_when(TRANSMITS, "the station receives", "other_noise_temp_k"),
    only_when(~TRANSMITS, "the station transmits", "other_power_dbw"),
    only_when(TRANSMITS | given("carrier_mhz"), "the station receives", "bandwidth_mhz"),
    only_when(TRANSMITS | given("bandwidth_mhz"), "the station receives", "carrier_mhz"),
    only_when(
        chosen("against", "earth_stations"), "the other station is terrestrial",
        "other_horizon_gain_dbi", "other_min_elevation_deg",
    ),
    only_when(
        _HAS_RAIN, "no rain scatter is computed", "rain_zone", "rain_height_km", "auxiliary_deg"
    ),
    only_when(
        ~chosen("against", "earth_stations"), "rain scatter between earth stations is found by "
        "geometry alone",
        "rain_zone",
    ),
    only_when(given("dem"), "it only sets the horizon seen on a dem", "height_m"),
    only_when(~POINTS_AT_GSO, "the antenna points at the GSO", *_ORBITS),
    only_when(given(*_ORBITS), "no altitude_km or tle gives the orbits", "tracking"),
)  # fmt: skip


class Contour(
    TimeVariantKeys,
    TableValues,
    BorderKeys,
    OwnKeys,
    EmissionKeys,
    ZoneKeys,
    EarthStationKeys,
    Study,
):
    """Coordination contour of an earth station, by RR Appendix 7 and SM.1448.

    Outside the contour, interference with stations in the same band is negligible. The service,
    direction and frequency select the system parameters from the Appendix's tables.
    """

    kind = "contour"
    title = "Coordination contour"
    answer = ("contours",)
    figures = ("contours.max_distance_km", "contours.area_km2")
    alternatives: ClassVar[Alternatives] = (("correction", "correction_db"),)
    rules: ClassVar[Rules] = _RULES
    products = (
        a_layer(
            "contours",
            "Contours",
            mode="Type of contour: coordination, mode1, mode2, auxiliary_mode1, auxiliary_mode2 or "
            "time_variant_gain.",
            other_service=_OTHER_SERVICE,
            description="The contour in words, as in the legend.",
            reduction_db="Reduction of the required loss, for a mode 1 auxiliary contour.",
            avoidance_deg="Avoidance angle of the terrestrial beam, for a mode 2 auxiliary "
            "contour.",
            **CONTOUR_COLUMNS,
            **BAND_COLUMNS,
        ),
        STATIONS,
        a_table(
            "administrations",
            "Administrations",
            ADMINISTRATION_COLUMNS,
            other_service=_OTHER_SERVICE,
        ),
        COUNTRIES,
        a_table(
            "parameters",
            "System parameters",
            table_column="The column of Appendix 7's Table 7, 8 or 9.",
            other_service=_OTHER_SERVICE,
            chosen="Whether a contour uses this column. Several columns may apply to the station.",
            time_pct="p.",
            ref_bandwidth_khz="B.",
            power_dbw="Pt: power of the interferer in the reference bandwidth.",
            other_gain_dbi="Gx or Gm: peak gain of the other station.",
            permissible_dbw="Pr(p): permissible interference in the reference bandwidth.",
            correction_db="X: the correction factor, before its scaling with frequency.",
        ),
        a_table(
            "azimuths",
            "Distance on each azimuth",
            AZIMUTH_COLUMNS,
            mode1_km="Distance for propagation mode 1 (clear air).",
            mode2_km="Distance for propagation mode 2 (rain scatter).",
            distance_km="Coordination distance, which is the larger of the distances of the two "
            "modes.",
            limit=LIMIT_COLUMN,
            freq_ghz="Frequency in band_ghz that gives the greatest distance on this azimuth.",
        ),
        a_table(
            "supplementary",
            "Distances of the other contours",
            mode="As in the contours layer.",
            other_service="As in the contours layer.",
            reduction_db="As in the contours layer.",
            avoidance_deg="As in the contours layer.",
            azimuth_deg="Clockwise from true north.",
            distance_km="Distance of that contour.",
            reported=False,
        ),
    )

    against: Literal["terrestrial", "earth_stations", "aircraft", "met_aids"] = _method(
        "terrestrial",
        "Type of station that shares the band. earth_stations is the bidirectional case. aircraft "
        "and met_aids (radiosondes) use the predetermined distances of Table 10.",
        label="Sharing with",
    )
    airborne: bool = _method(
        False, "The earth station is on an aircraft (Table 10).", owner="station"
    )
    table_column: str | None = _method(
        None,
        "Name of one column of Appendix 7's tables, such as 8b-fss-3400-digital. By default the "
        "most protective column is used.",
        label="Appendix 7 column",
    )
    terrestrial_modulation: Literal["analogue", "digital"] | None = _method(
        None,
        "Modulation of the terrestrial stations. If it is given, only stations of this kind are "
        "considered.",
    )
    required_loss_db: float | None = _method(
        None,
        "Minimum required loss for mode 1 at time_pct, on every azimuth. It replaces the value "
        "from the tables.",
        0,
        400,
    )
    predetermined_km: float | None = _method(
        None,
        "Your own predetermined coordination distance, instead of that of Table 10.",
        above=0,
        maximum=3000,
        label="Predetermined distance",
    )
    modes: list[int] = _method(
        [1, 2],
        "Propagation modes: 1 is clear air and 2 rain scatter.",
        1,
        2,
        label="Propagation modes",
    )
    correction: bool | None = _method(
        None,
        "Apply the correction factor. By default it is applied against the fixed service.",
        label="Apply the correction factor",
    )
    correction_db: float | None = _method(
        None, "X: your own correction factor, in place of 15 dB (transmit) or 25 dB (receive).", 0,
        50, label="Your own correction factor",
    )  # fmt: skip
    rain_zone: RainZone | None = key(
        None, "Rain climatic zone. By default it is looked up with the optional itur package. "
        "Without that package, the wettest zone is used.",
        group="Climate", owner="site",
    )  # fmt: skip
    rain_height_km: float | None = key(
        None,
        "Rain height. By default it is found from the station's position.",
        0,
        10,
        group="Climate",
        owner="site",
    )
    auxiliary_db: list[float] | None = key(
        None, "Reductions of the required loss, such as 10, 20. A mode 1 auxiliary contour is "
        "drawn for each.", -100, 100,
        group="Other contours", label="Auxiliary contours, loss reduction",
    )  # fmt: skip
    auxiliary_deg: list[float] | None = key(
        None, "Avoidance angles of the terrestrial beam. A mode 2 auxiliary contour is drawn for "
        "each.",
        group="Other contours", above=0, maximum=180, label="Auxiliary contours, avoidance angle",
    )  # fmt: skip
    azimuth_step_deg: float = azimuth_step_key()
