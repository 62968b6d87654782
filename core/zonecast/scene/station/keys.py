"""Keys of an earth station, and its layer. A study inherits the sets that it needs."""

from collections.abc import Collection, Mapping
from typing import Any, ClassVar, Literal

from zonecast.scene.keys import band_key, freq_key, height_key
from zonecast.scene.land.keys import DemKeys
from zonecast.schema.conditions import chosen, given
from zonecast.schema.declaration import (
    REQUIRED,
    Alternatives,
    Rules,
    key,
    keys_in,
    only_when,
)
from zonecast.schema.keyset import Keys
from zonecast.schema.result import ASSUMED_COLUMN, a_layer
from zonecast.schema.source import Source

DISH_PATTERNS = ("ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni")
CRITERIA = ("sa609", "sa609_manned", "sa609_spacecraft", "sa1155", "sa1157", "sa1160")
_WRITTEN_LEVELS = r"(?is)[-−–+]? ?[\d.,]+\s*dB(?!.*\.[a-z]{3,4}$).*"
Service = Literal["fss", "mss", "bss", "srs", "sos", "eess", "metsat", "rdss", "rnss", "amsrs"]
STATIONS = a_layer(
    "stations",
    "Earth station",
    lat="Latitude.",
    lon="Longitude.",
    freq_ghz="Frequency.",
    low_ghz="Lower edge of the band, if the carrier may be tuned within one.",
    high_ghz="Upper edge of that band.",
    gain_dbi="Peak gain of the antenna.",
    azimuth_deg="Azimuth of the beam, toward a single GSO satellite.",
    elevation_deg="Elevation of that beam.",
    **ASSUMED_COLUMN,
)
TRANSMITS = chosen("direction", "transmit") | (
    ~given("direction") & given("power_dbw_hz", "power_dbw")
)
POINTS_AT_GSO = given("sat_lon", "arc_lon")
WANTS_REMEDIES = chosen("remedies", True)
_antenna, _pointing, _horizon, _radio = map(keys_in, ("Antenna", "Pointing", "Horizon", "Radio"))


def pattern_key(default: str) -> Any:
    """Declare pattern, the earth station's antenna pattern."""
    return key(
        default,
        "Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of "
        "off_axis_deg and gain_dbi.",
        group="Antenna",
        owner="station",
        choices=DISH_PATTERNS,
        file="table",
    )


class Position(Keys):
    owner = "station"

    lat: float = key(REQUIRED, "Latitude, north positive.", group="Station", essential=True)
    lon: float = key(REQUIRED, "Longitude, east positive.", group="Station", essential=True)


class OwnKeys(Keys):
    owner = "station"

    own_administration: str | None = key(
        None, "ITU symbol of the station's administration. The default is the administration of "
        "the territory where the station stands.",
        group="Station",
    )  # fmt: skip


class DishKeys(Keys):
    owner = "station"
    companions: ClassVar[Alternatives] = (("gain_dbi", "diameter_m"),)

    gain_dbi: float | None = _antenna(
        None, "Peak gain of the earth station's antenna.", -10, 100, essential=True,
        aliases=("peak gain", "max gain"),
    )  # fmt: skip
    diameter_m: float | None = _antenna(
        None, "Dish diameter. Give the diameter, the gain or both.", essential=True, above=0,
        maximum=500, aliases=("dish diameter", "dish size"), label="Dish diameter",
    )  # fmt: skip
    pattern: str | Source = pattern_key("ap7")
    efficiency_pct: float | None = _antenna(
        None, "Aperture efficiency, which relates gain and diameter. The default is the value that "
        "the pattern assumes.",
        10, 100, label="Aperture efficiency",
    )  # fmt: skip


class PointingKeys(Keys):
    alternatives: ClassVar[Alternatives] = (("sat_lon", "arc_lon", "min_elevation_deg"),)
    owner = "station"
    rules: ClassVar[Rules] = (
        only_when(
            POINTS_AT_GSO | given("altitude_km", "perigee_km", "apogee_km"),
            "the antenna tracks in every direction",
            "inclination_deg",
        ),
        only_when(given("elevation_mask"), "there is no elevation_mask", "mask_shape"),
    )

    sat_lon: float | None = _pointing(
        None, "Longitude of the GSO satellite that the antenna points at.", essential=True,
        aliases=("orbital position",),
    )  # fmt: skip
    arc_lon: list[float] | None = _pointing(
        None,
        "West and east ends of the GSO arc that the antenna may use.",
        length=2,
        label="GSO arc, west and east",
    )
    min_elevation_deg: float | None = _pointing(
        None, "Lowest elevation of an antenna that tracks non-GSO satellites.", 0, 90,
        essential=True,
    )  # fmt: skip
    elevation_mask: Source | None = _pointing(
        None, "Table of azimuth_deg and elevation_deg, which gives the antenna's minimum elevation "
        "on each azimuth. If no other pointing is given, the antenna is taken to track.",
        file="table",
    )  # fmt: skip
    mask_shape: Literal["linear", "steps"] | None = _pointing(
        None, "Interpolation between two rows of the elevation mask: linear is a straight line, "
        "and steps keeps each row's value clockwise to the next. The default is the lower of the "
        "two.",
        label="Interpolation of the mask",
    )  # fmt: skip
    inclination_deg: float | None = _pointing(
        None, "Largest inclination of the satellites' orbits. Without it, a beam toward a GSO "
        "satellite does not move.",
        0, 180,
    )  # fmt: skip


class HorizonKeys(DemKeys):
    alternatives: ClassVar[Alternatives] = (("horizon_deg", "horizon", "dem"),)
    owner = "station"
    rules: ClassVar[Rules] = (
        only_when(given("horizon"), "there is no horizon table", "horizon_shape"),
        only_when(given("horizon", "horizon_deg"), "no horizon is given", "horizon_km"),
        only_when(given("shields") | WANTS_REMEDIES, "there are no shields", "shield_limit_db"),
    )

    horizon_deg: float | None = _horizon(
        None,
        "Horizon elevation angle, the same on every azimuth. If no horizon is given, it is 0°.",
        -10,
        89,
        label="Uniform horizon elevation",
    )
    horizon_km: float | None = _horizon(
        None, "Horizon distance, where no table gives it. A distance of 0.5 km gives no extra site "
        "shielding.",
        0, 1000, label="Horizon distance",
    )  # fmt: skip
    horizon: Source | None = _horizon(
        None,
        "Table of azimuth_deg, horizon_deg and, if known, horizon_km.",
        file="table",
        label="Horizon by azimuth",
    )
    horizon_shape: Literal["linear", "steps"] = _horizon(
        "linear",
        "Interpolation between two rows of the horizon table: linear is a straight line, and steps "
        "keeps each row's value clockwise to the next.",
        label="Interpolation of the horizon",
    )
    shields: Source | None = _horizon(
        None, "Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m "
        "from the antenna, and height_m above the ground.", file="table",
    )  # fmt: skip
    shield_limit_db: float = _horizon(
        20.0,
        "Largest loss that a shield may add to a path.",
        0,
        100,
        label="Maximum loss of a shield",
    )


class FrequencyKeys(Keys):
    """Where in the spectrum a station works."""

    alternatives: ClassVar[Alternatives] = (("freq_ghz", "band_ghz"),)
    owner = "station"

    freq_ghz: float | None = freq_key()
    band_ghz: list[float] | None = band_key()
    carrier_mhz: float | None = _radio(
        None, "Bandwidth of one carrier, which may be tuned anywhere in the band. The worst tuning "
        "is used.", above=0, maximum=20_000, label="Carrier width",
        aliases=("carrier width", "carrier bandwidth"),
    )  # fmt: skip

    @classmethod
    def inheritable(cls, offered: Mapping[str, Any], own: Collection[str]) -> dict[str, Any]:
        """An own bandwidth_mhz also displaces a carrier that is too wide to fit in it."""
        taken = super().inheritable(offered, own)
        if isinstance(own, Mapping) and own.get("bandwidth_mhz") and taken.get("carrier_mhz"):
            widths = {"bandwidth_mhz": own["bandwidth_mhz"], "carrier_mhz": taken["carrier_mhz"]}
            bandwidth_mhz, carrier_mhz = cls.parse_values(widths).values()
            if bandwidth_mhz < carrier_mhz:
                del taken["carrier_mhz"]
        return taken


class BandKeys(FrequencyKeys):
    """The same for a study whose criterion is a density, so that a width alone plays no part."""

    owner = "station"
    rules: ClassVar[Rules] = (
        only_when(
            given("carrier_mhz") & ~given("band_ghz"),
            "it only sets the range in which carrier_mhz may be tuned",
            "bandwidth_mhz",
        ),
    )

    bandwidth_mhz: float | None = _radio(
        None,
        "Width of the band centred on freq_ghz. It is used only with carrier_mhz.",
        above=0,
        maximum=20_000,
    )


class EmissionKeys(FrequencyKeys):
    """One use of a station: its direction, service and band, and its power or noise."""

    alternatives: ClassVar[Alternatives] = (("power_dbw_hz", "power_dbw"),)
    owner = "station"
    rules: ClassVar[Rules] = (
        only_when(
            ~chosen("direction", "receive"), "the station receives", "power_dbw_hz", "power_dbw"
        ),
        only_when(~TRANSMITS, "the station transmits", "noise_temp_k"),
        only_when(
            ~given("band_ghz") | ~given("carrier_mhz"),
            "band_ghz and carrier_mhz are both given",
            "bandwidth_mhz",
        ),
    )

    service: Service | None = _radio(
        None,
        "The earth station's service, which selects the columns of Appendix 7.",
        essential=True,
    )
    direction: Literal["receive", "transmit"] | None = _radio(
        None, "Whether the earth station receives or transmits. By default it transmits if a power "
        "is given.",
        essential=True,
    )  # fmt: skip
    bandwidth_mhz: float | None = _radio(
        None, "Width of the station's band centred on freq_ghz. Without carrier_mhz, it is also "
        "the width of the carrier.", essential=True, above=0, maximum=20_000,
    )  # fmt: skip
    power_dbw_hz: float | None = _radio(
        None, "Highest power density at the antenna of a transmitting station.", -150, 60,
        essential=True, aliases=("power density", "psd"), label="Power density",
    )  # fmt: skip
    power_dbw: float | None = _radio(
        None,
        "Power at the antenna of a transmitting station, instead of the power density. It is "
        "spread evenly over the carrier.",
        -100,
        80,
    )
    noise_temp_k: float | None = _radio(
        None, "Noise temperature of a receiving station, at its antenna terminal.", essential=True,
        above=0, maximum=1e6, aliases=("system temperature", "tsys"),
    )  # fmt: skip


class EarthStationKeys(HorizonKeys, PointingKeys, DishKeys, Position):
    """A station at a known place."""

    height_m: float = height_key(10.0)


def criterion_key(
    default: str | None,
    more: tuple[str, ...] = (),
    note: str = "",
    essential: bool = True,
    owner: str = "station",
) -> Any:
    """Declare a protection criterion.

    `more` are names that the study resolves itself, and `note` explains them.
    """
    return key(
        default,
        'Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at '
        f'0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. {note}'.strip(),
        group="Criterion",
        essential=essential,
        owner=owner,
        choices=CRITERIA + more,
        words=_WRITTEN_LEVELS,
        file="table",
    )
