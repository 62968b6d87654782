"""The declaration of `contour`."""

from typing import ClassVar, Literal

from zonecast.scene.keys import azimuth_step_key, freq_key
from zonecast.scene.land.keys import BorderKeys, RainZone, ZoneKeys
from zonecast.scene.satellites.keys import ConstellationKeys
from zonecast.scene.station.keys import STATIONS, EarthStationKeys, OwnKeys, Service
from zonecast.schema.declaration import Alternatives, Keys, key, keys_in
from zonecast.schema.result import a_layer, a_table
from zonecast.schema.study import Study
from zonecast.sharing.coordination.products import (
    ADMINISTRATION_COLUMNS,
    AZIMUTH_COLUMNS,
    CONTOUR_COLUMNS,
    COUNTRIES,
    LIMIT_COLUMN,
)

_table_values, _radio, _method = map(keys_in, ("Table values", "Radio", "Method"))
_OTHER_SERVICE = "The service that shares the band, such as fixed. Each has its own contour."


class TableValues(Keys):
    """Each replaces the cell of that name in Appendix 7's tables."""

    time_pct: float | None = _table_values(
        None, "p: share of the year for which one interferer may exceed the permissible level.",
        above=0, maximum=50,
    )  # fmt: skip
    permissible_dbw: float | None = _table_values(
        None, "Pr(p): permissible interference in the reference bandwidth.", -300, 0
    )
    ref_bandwidth_khz: float | None = _table_values(
        None, "B: reference bandwidth. Tabulated powers are scaled to it.", above=0, maximum=1e7
    )
    link_noise_db: float | None = _table_values(None, "NL: link noise contribution.", 0, 30)
    link_margin_db: float | None = _table_values(None, "Ms: link performance margin.", 0.01, 80)
    equivalence_db: float | None = _table_values(
        None, "W: how much more the interference harms than the same thermal noise.", -30, 30
    )
    other_gain_dbi: float | None = _table_values(
        None, "Gx or Gm: peak gain of the other station.", -10, 100
    )
    other_power_dbw: float | None = _table_values(
        None, "Pt: the terrestrial station's power in the reference bandwidth.", -200, 100
    )
    other_noise_temp_k: float | None = _table_values(
        None,
        "Te: noise temperature of the station that a transmitting earth station must protect.",
        above=0, maximum=1e6,
    )  # fmt: skip
    other_horizon_gain_dbi: float | None = _table_values(
        None, "Gr: a receiving earth station's gain toward the horizon (Table 9).", -30, 100
    )
    other_min_elevation_deg: float | None = _table_values(
        None, "εmin: a receiving earth station's lowest elevation (Table 9).", 0, 80
    )


class TimeVariantKeys(ConstellationKeys):
    tracking: Literal["any", "highest"] = key(
        "any",
        "With a constellation, the time-variant-gain contour is drawn too. The antenna follows "
        "whichever satellite is worst for each azimuth, or the highest one.", group="Constellation",
    )  # fmt: skip

    @property
    def has_constellation(self) -> bool:
        return bool(self.altitude_km or self.perigee_km or self.apogee_km or self.tle)


class Contour(TimeVariantKeys, TableValues, BorderKeys, ZoneKeys, OwnKeys, EarthStationKeys, Study):
    """Coordination contour of an earth station, by RR Appendix 7 and SM.1448.

    Outside the contour, interference with stations in the same band is negligible. The service,
    direction and frequency pick the system parameters from the Appendix's tables.
    """

    kind = "contour"
    title = "Coordination contour"
    alternatives: ClassVar[Alternatives] = (
        ("correction", "correction_db"),
        ("freq_ghz", "band_ghz"),
        ("power_dbw_hz", "power_dbw"),
    )
    products = (
        a_layer(
            "contours",
            "Contours",
            mode="coordination, mode1, mode2, auxiliary_mode1, auxiliary_mode2 or "
            "time_variant_gain.",
            other_service=_OTHER_SERVICE,
            description="The contour in words, as in the legend.",
            reduction_db="How much less loss a mode 1 auxiliary contour requires.",
            avoidance_deg="By how much the terrestrial beam misses, for a mode 2 one.",
            **CONTOUR_COLUMNS,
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
            chosen="Whether a contour rests on this one of the columns that fit.",
            time_pct="p.",
            ref_bandwidth_khz="B.",
            power_dbw="Pt: the interferer's power in B.",
            other_gain_dbi="Gx or Gm.",
            permissible_dbw="Pr(p), in B.",
            correction_db="X: the correction factor, before its scaling with frequency.",
        ),
        a_table(
            "azimuths",
            "Distance on each azimuth",
            AZIMUTH_COLUMNS,
            mode1_km="Clear-air distance.",
            mode2_km="Rain-scatter distance.",
            distance_km="The coordination distance: the larger of the two.",
            limit=LIMIT_COLUMN,
            freq_ghz="With band_ghz: the frequency that reaches farthest on this azimuth.",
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

    freq_ghz: float | None = freq_key(None)  # type: ignore[assignment]
    band_ghz: list[float] | None = _radio(
        None, "Or the lowest and highest frequency of a band: the worst of it on each azimuth.",
        0.1, 105, length=2,
    )  # fmt: skip
    service: Service | None = _radio(
        None,
        "The earth station's service: fixed-, mobile- or broadcasting-satellite, space research, "
        "space operation, Earth exploration, meteorological-satellite, radiodetermination-, "
        "radionavigation- or aeronautical mobile-satellite.", essential=True,
    )  # fmt: skip
    direction: Literal["receive", "transmit"] | None = _radio(
        None, "What the earth station does. By default it transmits if it has a power.",
        essential=True,
    )  # fmt: skip
    power_dbw_hz: float | None = _radio(
        None, "Highest power density at the antenna of a transmitting station.", -150, 60,
        essential=True, aliases=("power density", "psd"),
    )  # fmt: skip
    power_dbw: float | None = _radio(
        None, "Or its power at the antenna, spread evenly over bandwidth_mhz.", -100, 80
    )
    bandwidth_mhz: float | None = _radio(
        None, "Width of the carrier that it transmits.", above=0, maximum=20_000
    )
    noise_temp_k: float | None = _radio(
        None, "Noise temperature of a receiving station, at its antenna terminal.", essential=True,
        above=0, maximum=1e6, aliases=("system temperature", "tsys"),
    )  # fmt: skip
    against: Literal["terrestrial", "earth_stations", "aircraft", "met_aids"] = _method(
        "terrestrial",
        "Who shares the band. earth_stations is the bidirectional case; aircraft and met_aids "
        "(radiosondes) take the predetermined distances of Table 10.",
    )
    airborne: bool = _method(False, "The earth station is on an aircraft (Table 10).")
    table_column: str | None = _method(
        None, "One column by name, such as 8b-fss-3400-digital, in place of the most protective."
    )
    terrestrial_modulation: Literal["analogue", "digital"] | None = _method(
        None, "Consider only this kind of terrestrial station."
    )
    required_loss_db: float | None = _method(
        None, "Mode 1 loss required all round, at time_pct, in place of the tables.", 0, 400
    )
    predetermined_km: float | None = _method(
        None, "A predetermined distance of your own, in place of Table 10's.", above=0, maximum=3000
    )
    modes: list[int] = _method(
        [1, 2], "Propagation modes: 1 is clear air and 2 rain scatter.", 1, 2
    )
    correction: bool | None = _method(
        None, "Credit the correction factor. By default it is credited against the fixed service."
    )
    correction_db: float | None = _method(
        None, "X: your own correction factor, in place of 15 dB (transmit) or 25 dB (receive).", 0,
        50,
    )  # fmt: skip
    rain_zone: RainZone | None = key(
        None, "Rain climatic zone. By default from the itur extra, or else the wettest.",
        group="Climate",
    )  # fmt: skip
    rain_height_km: float | None = key(
        None, "Rain height. By default from the position.", 0, 10, group="Climate"
    )
    auxiliary_db: list[float] | None = key(
        None, "Draw mode 1 auxiliary contours for this much less loss, such as 10, 20.", -100, 100,
        group="Other contours",
    )  # fmt: skip
    auxiliary_deg: list[float] | None = key(
        None, "Draw mode 2 auxiliary contours for terrestrial beams that miss by these angles.",
        group="Other contours", above=0, maximum=180,
    )  # fmt: skip
    azimuth_step_deg: float = azimuth_step_key()

    @property
    def transmits(self) -> bool:
        powered = self.power_dbw_hz is not None or self.power_dbw is not None
        return self.direction == "transmit" if self.direction else powered
