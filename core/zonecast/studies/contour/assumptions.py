"""What a contour assumes, and which of the user's keys play no part in it."""

from zonecast.base.notices import warn
from zonecast.propagation.sm1448 import mode2
from zonecast.propagation.sm1448.mode1 import correction_at_db
from zonecast.radio import appendix7
from zonecast.sharing.coordination.distances import Coordination, Distances
from zonecast.sharing.coordination.radials import check_mode1
from zonecast.sharing.coordination.rain import Rain
from zonecast.studies.contour.keys import Contour, TableValues


def state_assumptions(station: Contour, found: Coordination) -> None:
    rain, main = found.rain, found.main
    for note in main.system.notes if main.system else ():
        warn(note)
    if 1 in station.modes:
        check_mode1(found.around, main.time_pct)
        credit_db = correction_at_db(station.freq_ghz, main.correction_db)
        if credit_db > 0.05 and station.correction is None and station.correction_db is None:
            warn(
                f"A correction factor of up to {credit_db:.1f} dB is credited, as it is against "
                "the fixed service. Against mobile stations, turn correction off."
            )
    if rain and rain.zone and main.system and main.system.time_pct < mode2.LEAST_TIME_PCT:
        warn(f"Mode 2 holds down to {mode2.LEAST_TIME_PCT:g} % of the time, so that is used.")
    _state_unused(station, rain, main)
    reverse = station.service and appendix7.fitting(9, station.service, station.freq_ghz)
    if reverse and station.transmits and station.against != "earth_stations":
        warn('Earth stations also receive in this band: see against = "earth_stations".')


def _state_unused(station: Contour, rain: Rain | None, main: Distances) -> None:
    if main.system is None:
        tabulated = [name for name in TableValues.declared() if name != "time_pct"]
        own = ["power_dbw_hz", "noise_temp_k", "table_column", "terrestrial_modulation"]
        station.warn_unused(own + tabulated, "required_loss_db replaces the tables")
    elif station.transmits:
        station.warn_unused(["noise_temp_k", "other_power_dbw"], "the station transmits")
    else:
        station.warn_unused(["power_dbw_hz", "other_noise_temp_k"], "the station receives")
    if main.system and station.against != "earth_stations":
        table_9 = ["other_horizon_gain_dbi", "other_min_elevation_deg"]
        station.warn_unused(table_9, "the other station is terrestrial")
    if rain is None or rain.beams is None:
        station.warn_unused(["rain_zone", "rain_height_km"], "no rain scatter is computed here")
    if station.dem is None:
        station.warn_unused(["height_m"], "it only sets the horizon seen on a dem")
    if station.min_elevation_deg is not None and not station.has_constellation:
        station.warn_unused(["inclination_deg"], "no altitude_km gives the orbits")
