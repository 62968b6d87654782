"""Keys that mean the same in every study. A study inherits the sets that it needs."""

from typing import Any, ClassVar, Literal

from zonecast.scene.keys import freq_key, height_key
from zonecast.scene.land.keys import DemKeys
from zonecast.schema.declaration import REQUIRED, Alternatives, Keys, key
from zonecast.schema.result import Product
from zonecast.schema.source import Source

DISH_PATTERNS = ("ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni")
CRITERIA = ("sa609", "sa609_manned", "sa609_spacecraft", "sa1155", "sa1157", "sa1160")
_WRITTEN_LEVELS = r"(?is)[-−–+]? ?[\d.,]+\s*dB(?!.*\.[a-z]{3,4}$).*"
Service = Literal["fss", "mss", "bss", "srs", "sos", "eess", "metsat", "rdss", "rnss", "amsrs"]
STATIONS = Product(
    "layer",
    "stations",
    "Earth station",
    {
        "lat": "Latitude.",
        "lon": "Longitude.",
        "freq_ghz": "Frequency.",
        "gain_dbi": "Peak gain of the antenna.",
        "azimuth_deg": "Azimuth of the beam, toward a single GSO satellite.",
        "elevation_deg": "Elevation of that beam.",
    },
)


def pattern_key(default: str) -> Any:
    return key(
        default,
        "Earth-station antenna pattern; a file is a table of off_axis_deg and gain_dbi.",
        group="Antenna",
        choices=DISH_PATTERNS,
        file="table",
    )


class Position(Keys):
    lat: float = key(REQUIRED, "Latitude, north positive.", group="Station", essential=True)
    lon: float = key(REQUIRED, "Longitude, east positive.", group="Station", essential=True)


class DishKeys(Keys):
    gain_dbi: float | None = key(
        None, "Peak gain of the earth station's antenna.", group="Antenna", essential=True,
        minimum=-10, maximum=100, aliases=("peak gain", "max gain"),
    )  # fmt: skip
    diameter_m: float | None = key(
        None, "Dish diameter, in place of the gain or beside it.", group="Antenna", essential=True,
        above=0, maximum=500, aliases=("dish diameter", "dish size"),
    )  # fmt: skip
    pattern: str | Source = pattern_key("ap7")
    efficiency_pct: float | None = key(
        None,
        "Aperture efficiency, which relates gain and diameter. By default the pattern's own.",
        group="Antenna", minimum=10, maximum=100,
    )  # fmt: skip


class PointingKeys(Keys):
    alternatives: ClassVar[Alternatives] = (("sat_lon", "arc_lon", "min_elevation_deg"),)

    sat_lon: float | None = key(
        None, "Longitude of the GSO satellite that the antenna points at.", group="Pointing",
        essential=True, aliases=("orbital position",),
    )  # fmt: skip
    arc_lon: list[float] | None = key(
        None,
        "West and east ends of the GSO arc that the antenna may use.",
        group="Pointing",
        length=2,
    )
    min_elevation_deg: float | None = key(
        None, "Lowest elevation of an antenna that tracks non-GSO satellites.", group="Pointing",
        essential=True, minimum=0, maximum=90,
    )  # fmt: skip
    inclination_deg: float | None = key(
        None,
        "Largest inclination of the satellites' orbits.",
        group="Pointing",
        minimum=0,
        maximum=180,
    )


class HorizonKeys(DemKeys):
    alternatives: ClassVar[Alternatives] = (("horizon_deg", "horizon", "dem"),)

    horizon_deg: float | None = key(
        None, "Elevation of the horizon, the same all round. 0° if no horizon is given.",
        group="Horizon", minimum=-10, maximum=89,
    )  # fmt: skip
    horizon_km: float | None = key(
        None, "Distance of the horizon, where no table gives it. 0.5 km earns no extra shielding.",
        group="Horizon", minimum=0, maximum=1000,
    )  # fmt: skip
    horizon: Source | None = key(
        None,
        "Table of azimuth_deg, horizon_deg and, if known, horizon_km.",
        group="Horizon",
        file="table",
    )
    horizon_shape: Literal["linear", "steps"] = key(
        "linear", "Between two rows of the table: a straight line, or the earlier row's value.",
        group="Horizon",
    )  # fmt: skip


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
