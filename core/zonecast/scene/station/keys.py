"""Keys of an earth station, and its layer. A study inherits the sets that it needs."""

from typing import Any, ClassVar, Literal

from zonecast.scene.keys import freq_key, height_key
from zonecast.scene.land.keys import DemKeys
from zonecast.schema.declaration import REQUIRED, Alternatives, Keys, key, keys_in
from zonecast.schema.result import a_layer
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
    gain_dbi="Peak gain of the antenna.",
    azimuth_deg="Azimuth of the beam, toward a single GSO satellite.",
    elevation_deg="Elevation of that beam.",
)
_antenna, _pointing, _horizon = map(keys_in, ("Antenna", "Pointing", "Horizon"))


def pattern_key(default: str) -> Any:
    return key(
        default,
        "Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of "
        "off_axis_deg and gain_dbi.",
        group="Antenna",
        choices=DISH_PATTERNS,
        file="table",
    )


class Position(Keys):
    lat: float = key(REQUIRED, "Latitude, north positive.", group="Station", essential=True)
    lon: float = key(REQUIRED, "Longitude, east positive.", group="Station", essential=True)


class OwnKeys(Keys):
    own_administration: str | None = key(
        None, "ITU symbol of the station's administration. By default that of where it stands.",
        group="Station",
    )  # fmt: skip


class DishKeys(Keys):
    gain_dbi: float | None = _antenna(
        None, "Peak gain of the earth station's antenna.", -10, 100, essential=True,
        aliases=("peak gain", "max gain"),
    )  # fmt: skip
    diameter_m: float | None = _antenna(
        None, "Dish diameter, in place of the gain or beside it.", essential=True, above=0,
        maximum=500, aliases=("dish diameter", "dish size"),
    )  # fmt: skip
    pattern: str | Source = pattern_key("ap7")
    efficiency_pct: float | None = _antenna(
        None, "Aperture efficiency, which relates gain and diameter. By default the pattern's own.",
        10, 100,
    )  # fmt: skip


class PointingKeys(Keys):
    alternatives: ClassVar[Alternatives] = (("sat_lon", "arc_lon", "min_elevation_deg"),)

    sat_lon: float | None = _pointing(
        None, "Longitude of the GSO satellite that the antenna points at.", essential=True,
        aliases=("orbital position",),
    )  # fmt: skip
    arc_lon: list[float] | None = _pointing(
        None, "West and east ends of the GSO arc that the antenna may use.", length=2
    )
    min_elevation_deg: float | None = _pointing(
        None, "Lowest elevation of an antenna that tracks non-GSO satellites.", 0, 90,
        essential=True,
    )  # fmt: skip
    inclination_deg: float | None = _pointing(
        None, "Largest inclination of the satellites' orbits. With none, a GSO beam stands still.",
        0, 180,
    )  # fmt: skip


class HorizonKeys(DemKeys):
    alternatives: ClassVar[Alternatives] = (("horizon_deg", "horizon", "dem"),)

    horizon_deg: float | None = _horizon(
        None, "Elevation of the horizon, the same all round. 0° if no horizon is given.", -10, 89
    )
    horizon_km: float | None = _horizon(
        None, "Distance of the horizon, where no table gives it. 0.5 km earns no extra shielding.",
        0, 1000,
    )  # fmt: skip
    horizon: Source | None = _horizon(
        None, "Table of azimuth_deg, horizon_deg and, if known, horizon_km.", file="table"
    )
    horizon_shape: Literal["linear", "steps"] = _horizon(
        "linear", "Between two rows of the table: a straight line, or the earlier row's value."
    )


class EarthStationKeys(HorizonKeys, PointingKeys, DishKeys, Position):
    freq_ghz: float = freq_key()
    height_m: float = height_key(10.0)


def criterion_key(
    default: str | None, more: tuple[str, ...] = (), note: str = "", essential: bool = True
) -> Any:
    """`more` are names that the study resolves itself, and `note` explains them."""
    return key(
        default,
        'Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at '
        f'0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. {note}'.strip(),
        group="Criterion",
        essential=essential,
        choices=CRITERIA + more,
        words=_WRITTEN_LEVELS,
        file="table",
    )
