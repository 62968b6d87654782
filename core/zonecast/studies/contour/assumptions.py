"""What a contour assumes, and which of the user's keys play no part in it."""

from collections.abc import Sequence

from zonecast.base.notices import tell, warn
from zonecast.propagation.sm1448 import mode2
from zonecast.propagation.sm1448.mode1 import correction_at_db
from zonecast.radio.appendix7 import fitting
from zonecast.sharing.coordination.distances import Coordination, Distances
from zonecast.sharing.coordination.envelope import Envelope
from zonecast.sharing.coordination.radials import check_mode1
from zonecast.studies.contour.keys import Contour, TableValues

_POWER = ("power_dbw_hz", "power_dbw", "bandwidth_mhz")


def state_assumptions(station: Contour, services: Sequence[Envelope]) -> None:
    used = [member for service in services for member in service.used]
    for found in used:
        _state_limits(station, found)
    credit_db = max(correction_at_db(m.request.freq_ghz, m.main.correction_db) for m in used)
    chosen = station.correction is not None or station.correction_db is not None
    if 1 in station.modes and credit_db > 0.05 and not chosen:
        warn(
            f"A correction factor of up to {credit_db:.1f} dB is credited, as it is against "
            "the fixed service. Mobile stations would need a larger contour."
        )
        tell(
            "advice", "Against mobile stations, turn the correction factor off: correction = false."
        )
    _state_unused(station, any(found.rain for found in used), used[0].main)
    _state_other_cases(station, used[0].request.freq_ghz)


def _state_limits(station: Contour, found: Coordination) -> None:
    rain, system = found.rain, found.main.system
    for note in system.notes if system else ():
        warn(note)
    if 1 in station.modes:
        check_mode1(found.around, found.main.time_pct)
        if found.around.is_on_the_shore:
            warn(
                f"The sea is within {found.around.coast_doubt_km:g} km, the zone map's own "
                "error. If the shore is nearer than it has it, paths to sea lose up to 5 dB less. "
                "The administrations that this would add are listed as near."
            )
    if rain and rain.zone and system and system.time_pct < mode2.LEAST_TIME_PCT:
        warn(f"Mode 2 holds down to {mode2.LEAST_TIME_PCT:g} % of the time, so that is used.")


def _state_other_cases(station: Contour, freq_ghz: float) -> None:
    """The contours that the station may need as well, and that a default has passed over."""
    if station.service is None:
        return
    if station.transmits:
        if station.against != "earth_stations" and fitting(9, station.service, freq_ghz):
            warn('Earth stations also receive in this band: see against = "earth_stations".')
    elif station.direction is None and fitting(7, station.service, freq_ghz):
        warn("The station has no power, so it is taken to receive. Others transmit in this band.")


def _state_unused(station: Contour, rain: bool, main: Distances) -> None:
    if main.system is None:
        tabulated = [name for name in TableValues.declared() if name != "time_pct"]
        own = [*_POWER, "noise_temp_k", "table_column", "terrestrial_modulation"]
        station.warn_unused(own + tabulated, "required_loss_db replaces the tables")
    elif station.transmits:
        station.warn_unused(["noise_temp_k", "other_power_dbw"], "the station transmits")
    else:
        station.warn_unused([*_POWER, "other_noise_temp_k"], "the station receives")
    if main.system and station.against != "earth_stations":
        table_9 = ["other_horizon_gain_dbi", "other_min_elevation_deg"]
        station.warn_unused(table_9, "the other station is terrestrial")
    if not rain:
        of_rain = ["rain_zone", "rain_height_km", "auxiliary_deg"]
        station.warn_unused(of_rain, "no rain scatter is computed here")
    elif station.against == "earth_stations":
        station.warn_unused(["rain_zone"], "rain scatter between earth stations is by geometry")
    if station.dem is None:
        station.warn_unused(["height_m"], "it only sets the horizon seen on a dem")
    if station.min_elevation_deg is not None and not station.has_constellation:
        station.warn_unused(["inclination_deg"], "no altitude_km gives the orbits")
