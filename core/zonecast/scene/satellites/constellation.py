"""A non-GSO constellation from its keys."""

from zonecast.base.errors import InputError
from zonecast.base.notices import counted, warn
from zonecast.orbits.catalogue import Catalogue
from zonecast.orbits.constellation import Constellation, nearest_repeat, with_repeat
from zonecast.orbits.kepler import Orbits, ellipse, orbits, plane_slots_deg
from zonecast.readers.satellites.elements import read_elements
from zonecast.scene.satellites.keys import MAX_SATELLITES, ConstellationKeys

_HELD_DEG_PER_DAY = 3.0  # a track that drifts faster was not designed to repeat


def read_constellation(keys: ConstellationKeys, inclination_deg: float | None) -> Constellation:
    """Build a constellation from its keys, or from a file of elements."""
    if keys.tle is None:
        return _shell(keys, inclination_deg)
    catalogue = read_elements(keys.tle)
    _check_count(len(catalogue), "tle")
    warn(
        "note",
        "no_drag",
        "The orbits are propagated by SGP4 without drag, as if the satellites kept their altitude.",
    )
    return catalogue


def satellite_names(satellites: Constellation) -> list[str]:
    """Each satellite's name, or else its number."""
    if isinstance(satellites, Catalogue):
        return list(satellites.names)
    return [str(number + 1) for number in range(len(satellites))]


def _check_count(count: int, key: str) -> None:
    if count > MAX_SATELLITES:
        raise InputError(
            f"that makes {count:,} satellites; the limit is {MAX_SATELLITES:,}.", key, code="limit"
        )


def _shell(keys: ConstellationKeys, inclination_deg: float | None) -> Orbits:
    semi_major_km, eccentricity = ellipse(*_altitudes_km(keys))
    if inclination_deg is None:
        raise InputError(
            "missing. Give the inclination of the orbits.", "inclination_deg", code="missing"
        )
    count = keys.planes * keys.sats_per_plane
    _check_count(count, "sats_per_plane")
    if not {"planes", "sats_per_plane"} & keys.model_fields_set:
        warn(
            "risk",
            "one_satellite",
            "One satellite is assumed. Give planes and sats_per_plane for more.",
        )
    if not eccentricity:
        keys.warn_unused(["perigee_argument_deg"], "the orbits are circular")
    elif "perigee_argument_deg" not in keys.model_fields_set:
        warn(
            "note",
            "apogee_north",
            "The apogee is held in the far north. Give perigee_argument_deg to move it.",
        )
    node_deg, anomaly_deg = plane_slots_deg(
        keys.planes,
        keys.sats_per_plane,
        360 / count if keys.phasing_deg is None else keys.phasing_deg,
        360 / keys.planes if keys.plane_spacing_deg is None else keys.plane_spacing_deg,
    )
    shell = orbits(
        semi_major_km,
        inclination_deg,
        eccentricity,
        (keys.node_lon or 0) + node_deg,
        keys.perigee_argument_deg if eccentricity else 0.0,
        keys.mean_anomaly_deg + anomaly_deg,
    )
    return _held(shell, keys.repeat_days) if keys.repeat_days else shell


def _altitudes_km(keys: ConstellationKeys) -> tuple[float, float]:
    if keys.altitude_km is not None:
        return keys.altitude_km, keys.altitude_km
    if keys.perigee_km is None and keys.apogee_km is None:
        raise InputError(
            "missing. Give this key, or perigee_km and apogee_km, or tle.",
            "altitude_km",
            code="missing",
        )
    if keys.perigee_km is None or keys.apogee_km is None:
        missing = "perigee_km" if keys.perigee_km is None else "apogee_km"
        raise InputError(
            "missing. An elliptical orbit needs both of its altitudes.", missing, code="missing"
        )
    if keys.perigee_km > keys.apogee_km:
        raise InputError(
            f"{keys.perigee_km:g} is above apogee_km. Swap the two.", "perigee_km", code="conflict"
        )
    return keys.perigee_km, keys.apogee_km


def _held(shell: Orbits, days: int) -> Orbits:
    repeat = nearest_repeat(shell, days)
    if repeat.miss_deg > _HELD_DEG_PER_DAY * repeat.days:
        raise InputError(
            f"after {counted(repeat.days, 'day')} these orbits miss their tracks by "
            f"{repeat.miss_deg:.1f}°, which is too far for station keeping. Check the altitude.",
            "repeat_days",
            code="not_repeating",
        )
    return with_repeat(shell, repeat.days, repeat.revolutions)
