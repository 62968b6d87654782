"""A pfd mask from its keys."""

import math
from collections.abc import Sequence

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.radio.masks import LARGE_SYSTEM, TITLES, Mask, Row, matching_rows
from zonecast.readers.limits.masks import read_limit
from zonecast.scene.satellites.keys import MASKS
from zonecast.schema.source import Source

_ORBITS = {"gso": "GSO", "ngso": "non-GSO", "heo": "HEO"}
_LAST_THRESHOLD_GHZ = 2.5


def choose_mask(
    mask: str | Source,
    orbit: str,
    freq_ghz: float | None = None,
    service: str | None = None,
    satellites: int | None = None,
    ref_bandwidth_khz: float | None = None,
    bandwidth_mhz: float | None = None,
    visible: int | None = None,
) -> Mask:
    """Choose the pfd mask that applies, and state its limits.

    `orbit` is gso, ngso or heo. `ref_bandwidth_khz` is that of the user's own mask. `visible`
    is Nv of No. 21.16.6.
    """
    carrier_khz = bandwidth_mhz * 1000 if bandwidth_mhz else math.inf
    if isinstance(mask, Source) or mask not in MASKS:
        title = mask.path.name if isinstance(mask, Source) and mask.path else "Own mask"
        return Mask(title, (read_limit(mask, ref_bandwidth_khz),), carrier_khz)
    if ref_bandwidth_khz is not None:
        warn(
            "note",
            "unused_key",
            f"ref_bandwidth_khz is not used, because the {mask} mask has its own.",
        )
    if visible and visible > (satellites or 1):
        problem = f"{visible:,} is more than the system's {satellites or 1:,}. Check satellites."
        raise InputError(problem, "visible_satellites", code="conflict")
    family, _, named_orbit = mask.partition("_")
    orbit = named_orbit or orbit
    if family == "sa1626":
        rows = matching_rows(family, orbit)
        if freq_ghz is not None and not matching_rows(family, orbit, freq_ghz):
            warn(
                "risk",
                "mask_other_band",
                f"SA.1626's mask is for {rows[0].band}, but is applied at {freq_ghz:g} GHz.",
            )
    else:
        rows = _rows_in_band(family, orbit, freq_ghz, service)
    for row in rows:
        _state_assumptions(row, satellites, visible)
    limits = tuple(dict.fromkeys(row.limit(satellites or 1, visible) for row in rows))
    return Mask(f"{TITLES[family]}, {_ORBITS[orbit]}, {rows[0].band}", limits, carrier_khz)


def _rows_in_band(
    family: str, orbit: str, freq_ghz: float | None, service: str | None
) -> Sequence[Row]:
    if freq_ghz is None:
        raise InputError(
            f"missing. It is needed to select the row of {TITLES[family]}.",
            "freq_ghz",
            code="missing",
        )
    if rows := matching_rows(family, orbit, freq_ghz, service):
        if service is None:
            services = sorted({name for row in rows for name in row.services})
            warn(
                "assumption",
                "mask_service",
                f"No service is given, so the limits for {listing(services, 9)} are applied.",
            )
        return rows
    others = sorted({name for r in matching_rows(family, orbit, freq_ghz) for name in r.services})
    raise InputError(
        f"Zonecast has no row of {TITLES[family]} for a {_ORBITS[orbit]} satellite at "
        f"{freq_ghz:g} GHz"
        + (f" in the {service} service, only for {listing(others, 9)}" if others else "")
        + ". Check freq_ghz and service, or give your own mask.",
        "mask",
        code="not_covered",
    )


def _state_assumptions(row: Row, satellites: int | None, visible: int | None) -> None:
    name = f"The {row.band} row of {TITLES[row.family]}"
    if row.applies:
        warn(
            "note",
            "mask_region",
            f"{name} applies only {row.applies}, but it is used everywhere here.",
        )
    if row.family == "appendix5" and row.from_ghz > _LAST_THRESHOLD_GHZ:
        warn(
            "note",
            "mask_replaced",
            f"{name} is the limit of Article 21, which WRC-07 put in place of the thresholds.",
        )
    elif row.family == "appendix5":
        warn(
            "note",
            "mask_threshold",
            "Appendix 5's levels are thresholds for coordination, not limits.",
        )
    if row.low_angle_term and satellites is None:
        warn(
            "risk",
            "one_satellite",
            f"{name} is stricter for a system with more satellites. One satellite is assumed; give "
            "satellites for a larger system.",
        )
    elif row.low_angle_term == "X" and (satellites or 0) >= LARGE_SYSTEM and visible is None:
        warn(
            "assumption",
            "all_visible",
            f"{name} depends on the largest number of satellites that are visible at once from any "
            f"place (No. 21.16.6). All {satellites:,} are counted, which is conservative. Give "
            "visible_satellites to set the number.",
        )
