"""Keys of a register, of its hops, and of SA.1626's single transmitter."""

from typing import Any, ClassVar

from zonecast.radio.constants import STANDARD_K_FACTOR
from zonecast.radio.presets import FIXED_PATTERNS, PRESET_NAMES
from zonecast.schema.conditions import given
from zonecast.schema.declaration import REQUIRED, Rules, key, keys_in, only_when
from zonecast.schema.keyset import Keys
from zonecast.schema.source import Source

DEFAULT_PSD_DBW_4KHZ = -39.7  # the 64-QAM transmitter of Table 5
_links, _beams = map(keys_in, ("Links", "Beams"))


def preset_key(default: str | None, help: str, label: str = "Reference system") -> Any:
    """Declare a key that names a reference system."""
    return key(default, help, group="Links", choices=PRESET_NAMES, owner="link", label=label)


def fs_pattern_key(default: str | None, help: str = "Pattern of the fixed antennas.") -> Any:
    """Declare fs_pattern."""
    return key(
        default,
        f"{help} A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi.",
        group="Links",
        owner="link",
        choices=FIXED_PATTERNS,
        file="file",
    )


def k_factor_key() -> Any:
    return key(
        STANDARD_K_FACTOR,
        "Ratio of the effective to the true Earth radius, for the links' own paths.",
        group="Links", minimum=0.3, maximum=1e6,
    )  # fmt: skip


class RegisterKeys(Keys):
    owner = "link"
    rules: ClassVar[Rules] = (
        only_when(
            given("links"),
            "there is no register of links",
            "pair_by",
            "include_inactive",
            "rx_preset",
            "fs_height_m",
            "k_factor",
        ),
    )

    links: Source = _links(
        REQUIRED,
        "Register of fixed links: a table, a vector file, a national register as it is published, "
        "an HCM file, or @links from an earlier study.",
        essential=True, file="lines", label="Register of links",
    )  # fmt: skip
    pair_by: str | None = _links(
        None,
        "Heading of the column that has the same value for both ends of a hop, in a register with "
        "one station in each row. Each end then transmits to the other, unless a column says that "
        "it only receives.",
        label="Pair the ends by",
    )
    include_inactive: bool = _links(
        False,
        "Keep the FCC licences that are cancelled, expired or terminated.",
        label="Include inactive licences",
    )
    preset: str | None = preset_key(
        None, "Reference system that supplies the values missing from the register."
    )
    rx_preset: str | None = preset_key(
        None,
        "Reference system for the receiving ends, if it differs from preset.",
        "Receivers' reference system",
    )
    fs_pattern: str | Source | None = fs_pattern_key(
        None, "Antenna pattern for links that have none in the register. The default is F.699."
    )
    fs_height_m: float | None = _links(
        None,
        "Antenna height above ground for links that have none in the register. The default is 30 "
        "m.",
        0,
        3000,
    )
    k_factor: float = k_factor_key()


class HopKeys(Keys):
    owner = "link"

    beam_km: float | None = _beams(
        None,
        "Length to which the main beams are drawn. By default they end at the receiver.",
        0.001,
        1000,
        label="Length of drawn beams",
    )
    avoidance_deg: float | None = _beams(
        None, "Avoidance angle from the GSO arc, at any frequency. It replaces the angle of RR "
        "Article 21.", above=0,
        maximum=6, label="GSO avoidance angle",
    )  # fmt: skip
    avoidance_eirp_dbw: float | None = _beams(
        None,
        "E.i.r.p. above which the avoidance angle applies. It replaces the value of RR Article 21.",
        -200,
        110,
        label="E.i.r.p. threshold for GSO avoidance",
    )


def criterion_level_key() -> Any:
    """Declare criterion_dbw_4khz."""
    return key(
        -180.0, "Permissible interference at the earth station.", group="Radio",
        minimum=-300, maximum=0, owner="station",
    )  # fmt: skip


def fs_gain_key(group: str, essential: bool = False) -> Any:
    """Declare fs_gain_dbi."""
    return key(
        49.0, "Peak gain of the fixed station's antenna.", group=group, essential=essential,
        minimum=-30, maximum=100, owner="link",
    )  # fmt: skip


def fs_away_gain_key(group: str) -> Any:
    """Declare fs_away_gain_dbi."""
    return key(
        0.0, "Gain of the fixed station toward the earth station, when it points away.",
        group=group,
        minimum=-60, maximum=100, owner="link",
    )  # fmt: skip
