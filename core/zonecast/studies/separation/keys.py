"""The declaration of `separation`."""

from typing import ClassVar, Literal

from zonecast.scene.base_stations.keys import BaseStationKeys
from zonecast.scene.keys import azimuth_step_key, freq_key, height_key, time_key
from zonecast.scene.land.keys import BorderKeys, P452Keys, WorstMonthKeys
from zonecast.scene.links.keys import criterion_level_key, fs_away_gain_key, fs_gain_key
from zonecast.scene.station.keys import STATIONS, BandKeys, EarthStationKeys, OwnKeys, pattern_key
from zonecast.scene.terrestrial.keys import BITS_PER_SYMBOL, LOSS_KEYS, TYPICAL_RULES
from zonecast.schema.conditions import chosen, given
from zonecast.schema.declaration import Alternatives, Rules, key, keys_in, only_when
from zonecast.schema.result import a_layer, a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.sharing.coordination.columns import (
    ADMINISTRATIONS,
    AZIMUTH_COLUMNS,
    BAND_COLUMNS,
    CONTOUR_COLUMNS,
    COUNTRIES,
    LIMIT_COLUMN,
)

_TRANSMITTER = "toward, away, mobile or base."
_transmitter = keys_in("Transmitter", "link")
_CARRIER = (*LOSS_KEYS, "fs_modulation", "fs_rate_mbps")
_FIXED = chosen("transmitters", "toward", "away")
_NO_CASE = "that case is not among the transmitters"
_RULES = (
    only_when(
        ~chosen("model", "p452"), "p452 uses the terrain alone (the screen study includes shields)",
        "shields", "shield_limit_db",
    ),
    *TYPICAL_RULES,
    only_when(_FIXED, _NO_CASE, "fs_height_m", "correction"),
    only_when(chosen("transmitters", "mobile"), _NO_CASE, "mobile_gain_dbi", "mobile_height_m"),
    only_when(given("fs_power_dbw"), "there is no fs_power_dbw", *_CARRIER),
    only_when(chosen("model", "sm1448"), "the model is not sm1448", "correction"),
    only_when(
        chosen("model", "p452"), "the model is not p452", "polarization", "delta_n", "n0",
        "refractivity_maps", "pressure_hpa", "temperature_c",
    ),
    # With a DEM, these still shape the horizon.
    only_when(
        chosen("model", "p452") | given("dem"), "the model is not p452", "clutter", "profile_step_m"
    ),
    only_when(
        ~chosen("model", "sm1448"), "sm1448 takes no antenna heights", "fs_height_m",
        "mobile_height_m",
    ),
    only_when(
        ~chosen("model", "sm1448") | given("dem"), "sm1448 takes no antenna heights", "height_m"
    ),
)  # fmt: skip


class Separation(
    BaseStationKeys,
    BorderKeys,
    WorstMonthKeys,
    P452Keys,
    OwnKeys,
    BandKeys,
    EarthStationKeys,
    Study,
):
    """Distance that protects a space-research earth station from a transmitter, by SA.1626.

    The defaults are those of SA.1626's Table 5: 15 GHz, 0.1 % of the time, and an antenna that
    tracks down to 10°.
    """

    kind = "separation"
    title = "Separation distance"
    answer = ("contours",)
    figures = ("contours.max_distance_km", "contours.area_km2")
    alternatives: ClassVar[Alternatives] = (("fs_psd_dbw_4khz", "fs_power_dbw"),)
    rules: ClassVar[Rules] = _RULES
    products = (
        a_layer(
            "contours",
            "Contours",
            BAND_COLUMNS,
            mode="separation.",
            transmitter=_TRANSMITTER,
            **CONTOUR_COLUMNS,
        ),
        STATIONS,
        a_table(
            "separations",
            "Separations",
            transmitter=_TRANSMITTER,
            model="The propagation model.",
            fs_psd_dbw_4khz="Power density at the transmitter's antenna.",
            other_horizon_gain_dbi="Gain of the transmitter toward the earth station. For a base "
            "station, it is the highest gain.",
            required_loss_db="The largest required loss on any azimuth.",
            distance_km="The largest distance in any direction.",
            limit=LIMIT_COLUMN,
        ),
        ADMINISTRATIONS,
        COUNTRIES,
        a_table(
            "azimuths",
            "Distance on each azimuth",
            transmitter=_TRANSMITTER,
            **AZIMUTH_COLUMNS,
            distance_km="Distance at which the required loss is reached.",
            limit=LIMIT_COLUMN,
            worst_km="The contour's greatest distance between the azimuths on either side.",
        ),
    )

    freq_ghz: float | None = freq_key(15.0)
    time_pct: float = time_key(0.1)
    pattern: str | Source = pattern_key("sa509")
    model: Literal["sm1448", "p452", "is847"] = key(
        "sm1448",
        "Propagation model. p452 uses the terrain of the dem, or a smooth Earth if there is none. "
        "is847 is the older inland model that reproduces the distances of SA.1626, and it gives "
        "much less protection.",
        group="Radio", essential=True, label="Propagation model",
    )  # fmt: skip
    criterion_dbw_4khz: float = criterion_level_key()
    correction: bool = key(
        False, "Apply the correction factor of SM.1448 against a fixed transmitter. It applies "
        "only to the model sm1448.",
        group="Radio", owner="appendix7", label="Apply the correction factor",
    )  # fmt: skip
    transmitters: list[Literal["toward", "away", "mobile", "base"]] = _transmitter(
        ["toward"],
        "Transmitters to consider: a fixed station that points toward the earth station or away "
        "from it, a mobile station, or one sector of a base station that faces the earth station.",
    )
    fs_psd_dbw_4khz: float | None = _transmitter(
        None, "Highest power density at the transmitter's antenna. The default is −39.7.", -200,
        100,
        essential=True, label="Fixed-station power density",
    )  # fmt: skip
    fs_power_dbw: float | None = _transmitter(
        None,
        "Power of the transmitter, instead of its density. The peak factor, the back-off and the "
        "feeder loss are subtracted to give the mean power at the antenna.", -100, 100,
    )  # fmt: skip
    fs_peak_factor_db: float = _transmitter(
        0.0, "Ratio of the transmitter's peak power to its mean power.", 0, 30
    )
    fs_back_off_db: float = _transmitter(
        0.0, "Output back-off of the transmitter.", 0, 60, label="Fixed-station back-off"
    )
    fs_feeder_loss_db: float = _transmitter(
        0.0, "Loss in the transmitter's feeder and multiplexer.", 0, 60
    )
    fs_modulation: str | None = _transmitter(
        None, "Modulation of the transmitter.", choices=tuple(BITS_PER_SYMBOL)
    )
    fs_rate_mbps: float | None = _transmitter(
        None,
        "Bit rate of the transmitter, including coding.",
        above=0,
        maximum=1e6,
        label="Fixed-station bit rate",
    )
    fs_gain_dbi: float = fs_gain_key("Transmitter", essential=True)
    fs_away_gain_dbi: float = fs_away_gain_key("Transmitter")
    fs_height_m: float = height_key(
        30.0, "Height of the fixed station's antenna above ground.", "Transmitter", "link"
    )
    mobile_gain_dbi: float = _transmitter(0.0, "Gain of the mobile station's antenna.", -30, 100)
    mobile_height_m: float = height_key(
        2.0, "Height of the mobile station's antenna above ground.", "Transmitter", "link"
    )
    azimuth_step_deg: float = azimuth_step_key()
