"""Every link and base station against one earth station."""

from collections.abc import Callable, Sequence

from zonecast.base import notices
from zonecast.base.notices import counted, warn
from zonecast.scene.land.skyline import horizon_toward_deg
from zonecast.scene.shared_band.band import SharedBand, read_shared_band
from zonecast.scene.station.horizon import check_satellite_clears
from zonecast.scene.station.pointing import Beams, Pointing
from zonecast.schema.result import Output
from zonecast.sharing.remedies.of_a_station import find_remedies
from zonecast.sharing.screening.caveats import warn_of_caveats
from zonecast.sharing.screening.clear_ranges import confirm_clear_ranges
from zonecast.sharing.screening.coupling import Coupled, Screener, check_place, couple_band
from zonecast.sharing.screening.exact import Screening, screen_at
from zonecast.sharing.screening.negligible_links import NEGLIGIBLE_MARGIN_DB
from zonecast.sharing.screening.site_tolerance import worst_of_plot
from zonecast.studies.screen.keys import Screen
from zonecast.studies.screen.output import add_remedies, present

_NEAR_PEAK_DB = 3.0


def run(
    study: Screen, read: Callable[[Screen], SharedBand] = read_shared_band,
    avoid_ghz: Sequence[tuple[float, float]] = (),
    inspect: Callable[[Coupled, Screening], None] | None = None,
) -> Output:  # fmt: skip
    """Screen every link and base station against the earth station.

    `read` may give terrain and links that are at hand already. No remedy moves a link into
    `avoid_ghz`. `inspect` is shown the screening, for a caller that needs more than its tables.
    """
    with (
        notices.collecting() as assumed
    ):  # held back, so that caveats of the verdict are read first
        coupled = couple_band(read(study))
        check_place(coupled, study.lat, study.lon, 0.0, "lat")
        screener = coupled.screener
        pointing = screener.pointing(study.lat, study.lon)
        screening = screen_at(screener, coupled.ends, study.lat, study.lon)
        screening = confirm_clear_ranges(coupled, screening)
    warn_of_caveats(coupled, screening)
    _check_view(study, screener, pointing)
    notices.pass_on(assumed)
    _state_assumptions(study, coupled, screening)
    plot = worst_of_plot(screener, coupled.ends, screening, study.plot_m) if study.plot_m else None
    output = present(study, coupled, pointing, screening, plot, len(assumed.rejected))
    if inspect:
        inspect(coupled, screening)
    if study.remedies:
        shield = study.remedy_distance_m, study.shield_limit_db
        add_remedies(output, coupled, find_remedies(coupled.band, screening, *shield, avoid_ghz))
    return output


def _check_view(study: Screen, screener: Screener, pointing: Pointing) -> None:
    if screener.station.horizon:
        check_satellite_clears(screener.station.horizon, pointing)
    elif study.dem and isinstance(pointing, Beams) and pointing.nominal:
        azimuth_deg, elevation_deg = pointing.nominal
        place = study.lat, study.lon, screener.height_m
        if horizon_toward_deg(screener.model.terrain, *place, azimuth_deg) > elevation_deg:
            warn(
                "risk",
                "satellite_hidden",
                "Terrain hides the satellite from the station. The horizon study shows by how "
                "much.",
            )


def _state_assumptions(study: Screen, coupled: Coupled, screening: Screening) -> None:
    noun = coupled.band.terrestrial.noun
    if (
        spared := len(set(coupled.ends.position.tolist()))
        - len(screening.links)
        - len(screening.beyond)
    ):
        warn(
            "note",
            "negligible_links",
            f"The study leaves out {counted(spared, noun)} outside the DEM, whose aggregate "
            f"interference would leave a margin of {NEGLIGIBLE_MARGIN_DB:g} dB over any terrain.",
        )
    if coupled.band.station.tracks and len(screening.links):
        peak_dbi = coupled.screener.antenna.peak_dbi
        aimed = int((screening.links["horizon_gain_dbi"] > peak_dbi - _NEAR_PEAK_DB).sum())
        if aimed and peak_dbi > 20:
            lowest = "elevation_mask"
            if study.elevation_mask is None:
                lowest = f"min_elevation_deg of {study.min_elevation_deg:g}°"
            warn(
                "assumption",
                "main_beam_on_path",
                f"Toward {counted(aimed, noun)} the path leaves the station above its "
                f"{lowest}, so the main beam is taken to point along it.",
            )
