"""What a screening's margin leaves out, as warnings. `where` names the place, if there are many."""

from collections.abc import Callable

import numpy as np

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.base.notices import Level, counted, listing, warn
from zonecast.geo.geodesy import geodesic
from zonecast.scene.station.pointing import Beams
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.screening.exact import Screening, screen_at
from zonecast.sharing.screening.negligible_links import least_margin_db
from zonecast.sharing.screening.rain import scattering

_MOST_NEIGHBOURS = 256
_NEAR_THE_LEVEL_DB = 3.0


def warn_of_caveats(coupled: Coupled, screening: Screening, where: str = "") -> None:
    """Warn of all that the margin at one place leaves out."""
    checks: tuple[tuple[Level, str, Callable[[Coupled, Screening], str | None]], ...] = (
        ("risk", "fading_decides", _fading),
        ("risk", "shared_time", _shared_time),
        ("risk", "adjacent_links", _neighbours),
        ("risk", "rain_scatter", _rain),
        ("assumption", "low_beam", _low_beam),
        ("risk", "idle_sectors", _idle),
    )
    for level, code, check in checks:
        if words := check(coupled, screening):
            warn(level, code, f"{where}: {words}" if where else words)


def _fading(coupled: Coupled, screening: Screening) -> str | None:
    together_db, apart_db = screening.aggregate_margin_db, screening.independent_margin_db
    if (together_db >= 0) == (apart_db >= 0):
        return None
    return (
        "The verdict on the aggregate interference depends on how the paths fade: its margin "
        "is "
        f"{together_db:.1f} dB if they fade together, and {apart_db:.1f} dB if they fade "
        "independently "
        "(independent_margin_db). Real paths lie between the two."
    )


def _shared_time(coupled: Coupled, screening: Screening) -> str | None:
    """Appendix 7 gives each of n interferers p0/n of the time."""
    sums, screener = screening.sums, coupled.screener
    if not coupled.limits.shared_time or not sums or screener.transmits or screening.margin_db < 0:
        return None
    total_pct, entries = coupled.limits.shared_time
    year_pct = max(total_pct / screener.stated_pct[-1], 1) * screener.time_pct[-1]
    margin_db = sums.shared_time_margin_db(year_pct)
    near = int((screening.links["short_term_margin_db"] < _NEAR_THE_LEVEL_DB).sum())
    if margin_db >= 0 and near <= entries:
        return None
    return (
        f"Each {coupled.band.terrestrial.noun} meets Appendix 7's short-term level, and "
        f"{near:,} are within {_NEAR_THE_LEVEL_DB:g} dB of it. But the Appendix shares "
        f"{total_pct:g} % "
        f"of the time among only {entries:g} interferers. If the paths fade independently, their "
        f"aggregate has a margin of {margin_db:.1f} dB for that percentage."
    )


def _neighbours(coupled: Coupled, screening: Screening) -> str | None:
    screener, ends, place = coupled.screener, coupled.neighbours, (screening.lat, screening.lon)
    ends = ends[geodesic(*place, ends.lat, ends.lon)[0] <= screener.radius_km]
    if not len(ends):
        return None
    bound_db = least_margin_db(screener, ends, *place, 0.0)
    strongest = np.argsort(bound_db, kind="stable")[: min(_MOST_NEIGHBOURS, (bound_db < 0).sum())]
    ends, bound_db = ends[strongest], bound_db[strongest]
    traced = ~np.isnan(screener.model.terrain.ground_at_hand_m(ends.lat, ends.lon))
    with notices.collecting():  # these paths are no part of the result
        try:
            links = screen_at(screener, ends[traced], *place).links
            bound_db[traced] = links["margin_db"].reindex(ends.position[traced], fill_value=np.inf)
        except InputError:  # terrain is missing, so the bounds must do
            traced[:] = False
    if not (bound_db < 0).any():
        return None
    worst = int(bound_db.argmin())
    position, noun = ends.position[worst], coupled.band.terrestrial.noun
    return (
        f"Adjacent channels are not tested, and {counted(int((bound_db < 0).sum()), noun)} just "
        f"outside the band would fail inside it: {coupled.names[position]}, "
        f"{coupled.gap_mhz[position]:g} MHz from its edge, by {'' if traced[worst] else 'up to '}"
        f"{-bound_db[worst]:.0f} dB. Give unwanted_dbw_mhz, filter_rejection_db or blocking_dbw."
    )


def _rain(coupled: Coupled, screening: Screening) -> str | None:
    flagged = scattering(coupled.screener, coupled.ends, screening.lat, screening.lon)
    if not len(flagged):
        return None
    return (
        f"Rain scatter is not in the margins. Inside Appendix 7's rain-scatter contour, the beam "
        f"of {listing(coupled.names[flagged].tolist())} passes near the station's: see the "
        "column rain_scatter."
    )


def _idle(coupled: Coupled, screening: Screening) -> str | None:
    if not (idle := int(np.isposinf(screening.links["margin_db"]).sum())):
        return None
    return (
        f"The criterion sets no limit for the worst {min(coupled.screener.time_pct):g} % of "
        "the "
        f"time, so it cannot limit the single-entry interference from {counted(idle, 'sector')} "
        "active "
        "for less time than that. Add a short-term level."
    )


def _low_beam(coupled: Coupled, screening: Screening) -> str | None:
    levels, pointing = coupled.band.levels, coupled.screener.pointing(screening.lat, screening.lon)
    lowest_deg = (
        pointing.elevation_deg.min() if isinstance(pointing, Beams) else pointing.min_elevation_deg
    )
    if levels is None or lowest_deg >= (levels.least_elevation_deg or 0):
        return None
    return (
        f"{levels.title} protects reception at {levels.least_elevation_deg:g}° of elevation or "
        f"more (its Note 1), but the beam goes down to {lowest_deg:.1f}°. The margins are for that "
        "lower beam, which is stricter than the criterion requires."
    )
