"""Every link and base station against one earth station."""

from zonecast.base import notices
from zonecast.base.notices import counted, warn
from zonecast.scene.land.skyline import horizon_toward_deg
from zonecast.scene.shared_band.band import read_shared_band
from zonecast.scene.station.horizon import check_satellite_clears
from zonecast.scene.station.pointing import Beams, Pointing
from zonecast.schema.result import Output
from zonecast.sharing.screening.bound import NEGLIGIBLE_MARGIN_DB
from zonecast.sharing.screening.coupling import Coupled, Station, check_place, couple_band
from zonecast.sharing.screening.doubts import state_doubts
from zonecast.sharing.screening.exact import Screening, screen_at
from zonecast.sharing.screening.plot import worst_of_plot
from zonecast.studies.screen.keys import Screen
from zonecast.studies.screen.output import present

_NEAR_PEAK_DB = 3.0


def run(study: Screen) -> Output:
    with notices.collecting() as assumed:  # held back, so that doubts of the verdict are read first
        coupled = couple_band(read_shared_band(study))
        check_place(coupled, study.lat, study.lon, 0.0, "lat")
        station = coupled.station
        pointing = station.pointing(study.lat, study.lon)
        found = screen_at(station, coupled.ends, study.lat, study.lon)
    state_doubts(coupled, found)
    _check_view(study, station, pointing)
    notices.pass_on(assumed)
    if assumed.ground:
        notices.offer_ground(assumed.ground)
    _state_assumptions(study, coupled, found)
    plot = worst_of_plot(station, coupled.ends, found, study.plot_m) if study.plot_m else None
    return present(study, coupled, pointing, found, plot)


def _check_view(study: Screen, station: Station, pointing: Pointing) -> None:
    if station.horizon:
        check_satellite_clears(station.horizon, pointing)
    elif study.dem and isinstance(pointing, Beams) and pointing.nominal:
        azimuth_deg, elevation_deg = pointing.nominal
        place = study.lat, study.lon, station.height_m
        if horizon_toward_deg(station.model.terrain, *place, azimuth_deg) > elevation_deg:
            warn(
                "Terrain hides the satellite from the station. The horizon study shows by how much."
            )


def _state_assumptions(study: Screen, coupled: Coupled, found: Screening) -> None:
    if study.criterion not in (None, "ap7"):
        study.warn_unused(("service",), "the criterion is not ap7")
    noun = coupled.band.others.noun
    if spared := len(set(coupled.ends.position.tolist())) - len(found.links) - len(found.beyond):
        warn(
            f"Left out: {counted(spared, noun)} off the DEM, whose sum would leave a margin of "
            f"{NEGLIGIBLE_MARGIN_DB:g} dB on any terrain."
        )
    if study.min_elevation_deg is not None and len(found.links):
        peak_dbi = coupled.station.antenna.peak_dbi
        aimed = int((found.links["horizon_gain_dbi"] > peak_dbi - _NEAR_PEAK_DB).sum())
        if aimed and peak_dbi > 20:
            warn(
                f"Toward {counted(aimed, noun)} the path leaves the station above its "
                f"min_elevation_deg of {study.min_elevation_deg:g}°, so the main beam is taken to "
                "point along it."
            )
