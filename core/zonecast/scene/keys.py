"""Keys that belong to no one thing in a scene."""

from typing import Any

from zonecast.schema.declaration import REQUIRED, key


def freq_key(
    default: Any = REQUIRED, minimum: float = 0.1, maximum: float = 105, owner: str = "station"
) -> Any:
    """Declare freq_ghz."""
    return key(default, "Frequency.", minimum, maximum, group="Radio", essential=True, owner=owner)


def band_key(minimum: float = 0.1, maximum: float = 105) -> Any:
    """Declare band_ghz."""
    return key(
        None,
        "Lowest and highest frequency that the station may use, instead of freq_ghz. The worst "
        "frequency in the band is used. In a table, use the columns low_ghz and high_ghz.",
        minimum, maximum, group="Radio", length=2, owner="station", label="Band edges",
    )  # fmt: skip


def time_key(
    default: Any, help: str = "Percentage of the year for which the loss is not exceeded."
) -> Any:
    """Declare the time percentage of a station's criterion."""
    return key(
        default, help, group="Radio", above=0, maximum=50, owner="station", label="Time percentage"
    )


def height_key(
    default: Any, help: str = "Antenna height above ground.", group: str = "Station",
    owner: str = "station", label: str = "",
) -> Any:  # fmt: skip
    """Declare the height of an antenna."""
    label = label or ("Antenna height" if group == "Station" else "")
    return key(default, help, group=group, above=0, maximum=3000, owner=owner, label=label)


def seed_key() -> Any:
    """Declare seed."""
    return key(
        0, "Seed of the random draws. The same seed gives the same result.", 0, owner="study"
    )


def azimuth_step_key(default: float = 5.0) -> Any:
    """Declare azimuth_step_deg."""
    return key(default, "Step between the azimuths.", minimum=0.1, maximum=30, owner="study")
