"""Keys of orbits, beams, service areas and masks. Each study words inclination_deg itself."""

from typing import Any, ClassVar

from zonecast.schema.conditions import given
from zonecast.schema.declaration import Alternatives, Rules, key, keys_in, only_when
from zonecast.schema.keyset import Keys
from zonecast.schema.source import Source

MAX_SATELLITES = 50_000
SHELL_KEYS = (
    "planes", "sats_per_plane", "phasing_deg", "plane_spacing_deg", "node_lon",
    "mean_anomaly_deg", "perigee_argument_deg", "repeat_days",
)  # fmt: skip
BEAM_PATTERNS = ("s672", "s1528", "s1528_leo", "s1528_meo", "parabolic", "warc77", "orb88")
OWN_SIDE_LOBES = ("s1528_leo", "s1528_meo", "warc77", "orb88")
MASKS = ("article21", "appendix5", "sa1626", "sa1626_gso", "sa1626_ngso")
MASK_SERVICES = ("fss", "mss", "bss", "rdss", "eess", "metsat", "srs", "sos", "iss")
_LEVEL = r"[-−]\d+(?:\.\d+)?"


_orbit = keys_in("Constellation")


class ConstellationKeys(Keys):
    alternatives: ClassVar[Alternatives] = (
        ("altitude_km", "apogee_km", "tle"),
        ("altitude_km", "perigee_km", "tle"),
    )
    owner = "satellite"
    rules: ClassVar[Rules] = (
        only_when(
            given("altitude_km", "perigee_km", "apogee_km"),
            "no altitude_km or apogee_km gives the orbits",
            *SHELL_KEYS,
        ),
        only_when(
            given("perigee_km", "apogee_km"), "the orbits are circular", "perigee_argument_deg"
        ),
    )

    altitude_km: float | None = _orbit(None, "Altitude of circular orbits.", 100, 100_000)
    planes: int = _orbit(1, "Number of orbital planes.", 1, MAX_SATELLITES)
    sats_per_plane: int = _orbit(
        1, "Number of satellites in each plane, evenly spaced.", 1, MAX_SATELLITES
    )
    tle: Source | None = _orbit(
        None, "Orbital elements of real satellites, instead of a nominal constellation: TLEs, or "
        "OMM as JSON, XML, KVN or CSV.", file="file",
        aliases=("omm",), label="Orbital elements",
    )  # fmt: skip
    perigee_km: float | None = _orbit(
        None, "Lowest altitude of elliptical orbits.", 100, 100_000, label="Perigee altitude"
    )
    apogee_km: float | None = _orbit(
        None, "Highest altitude of elliptical orbits.", 100, 400_000, label="Apogee altitude"
    )
    perigee_argument_deg: float = _orbit(
        270.0,
        "Argument of perigee of elliptical orbits. 270° puts the apogee in the north.",
        -360,
        360,
        label="Argument of perigee",
    )
    phasing_deg: float | None = _orbit(
        None,
        "Angle by which a satellite leads its neighbour in the previous plane. The default is 360° "
        "divided by the number of satellites.",
        -360, 360,
    )  # fmt: skip
    plane_spacing_deg: float | None = _orbit(
        None,
        "Angle between neighbouring planes. By default they are spread evenly over 360°.",
        0,
        360,
    )
    node_lon: float | None = _orbit(
        None, "Longitude of the first plane's ascending node at time zero."
    )
    mean_anomaly_deg: float = _orbit(
        0.0, "Mean anomaly of the first satellite at time zero.", -360, 360
    )
    repeat_days: int | None = _orbit(
        None,
        "Number of days after which each ground track repeats, with station keeping.",
        1,
        30,
        label="Repeat period",
    )


def mask_key(default: str | None = None, help: str = "Limit on the pfd at the ground.") -> Any:
    """Declare mask, a field of type `str | Source`."""
    return key(
        default,
        f"{help} For your own mask, give two levels (for angles of arrival up to 5° and from 25°), "
        "or a table of arrival_deg and pfd_dbw_m2_mhz.",
        group="Mask", label="pfd mask", owner="satellite", essential=True, choices=MASKS,
        file="table",
        words=rf"\[?{_LEVEL}(?:[,; ]+{_LEVEL})?\]?",
    )  # fmt: skip


def service_area_key(help: str = "Service area of the satellite.", group: str = "Coverage") -> Any:
    """Declare a service area, a field of type `str | Source | None`."""
    return key(
        None,
        f"{help} Give a polygon file, a GXT file, or three-letter country codes such as FRA, ESP.",
        group=group, file="polygons", words=r"[A-Za-z]{2,3}(?:[,; ]+[A-Za-z]{2,3})*",
    )  # fmt: skip
