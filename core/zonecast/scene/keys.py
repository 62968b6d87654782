"""Keys that belong to no one thing in a scene."""

from typing import Any

from zonecast.schema.declaration import REQUIRED, key


def freq_key(default: Any = REQUIRED, minimum: float = 0.1, maximum: float = 105) -> Any:
    return key(
        default, "Frequency.", group="Radio", essential=True, minimum=minimum, maximum=maximum
    )


def time_key(default: Any, help: str = "Share of the year for which the loss may be less.") -> Any:
    return key(default, help, group="Radio", above=0, maximum=50)


def height_key(
    default: Any, help: str = "Antenna height above ground.", group: str = "Station"
) -> Any:
    return key(default, help, group=group, above=0, maximum=3000)


def seed_key() -> Any:
    return key(0, "Seed of the random draws. The same seed gives the same result.", minimum=0)


def azimuth_step_key(default: float = 5.0) -> Any:
    return key(default, "Step between the azimuths.", minimum=0.1, maximum=30)
