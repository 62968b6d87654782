"""What a contour assumes, and which of the user's keys play no part in it."""

from collections.abc import Sequence

from zonecast.base.notices import inform, warn
from zonecast.propagation.sm1448 import mode2
from zonecast.propagation.sm1448.mode1 import correction_at_db
from zonecast.radio.appendix7 import fitting
from zonecast.sharing.coordination.case import Case
from zonecast.sharing.coordination.distances import Coordination, Distances
from zonecast.sharing.coordination.envelope import Envelope
from zonecast.sharing.coordination.output import override_words
from zonecast.sharing.coordination.radials import check_mode1
from zonecast.studies.contour.keys import TABULATED, Contour

_POWER = ("power_dbw_hz", "power_dbw", "bandwidth_mhz", "carrier_mhz")


def state_assumptions(study: Contour, services: Sequence[Envelope]) -> None:
    """Warn of what the contours rest on, and of keys that turned out to play no part."""
    used = [member for service in services for member in service.used]
    for coordination in used:
        _state_limits(study, coordination)
    allowance_db = max(correction_at_db(m.case.freq_ghz, m.main.correction_db) for m in used)
    chosen = study.correction is not None or study.correction_db is not None
    if 1 in study.modes and allowance_db > 0.05 and not chosen:
        warn(
            "risk",
            "correction_factor",
            f"A correction factor that reaches {allowance_db:.1f} dB is applied, because the "
            "contour is for the fixed service. Mobile stations would need a larger contour.",
        )
        inform(
            "advice", "Against mobile stations, turn the correction factor off: correction = false."
        )
    _state_unused(study, any(coordination.rain for coordination in used), used[0].main)
    _state_other_cases(study, used[0].case)
    if overrides := override_words(used[0].case):
        warn("risk", "appendix7_overridden", f"Values of Appendix 7 are overridden: {overrides}.")


def _state_limits(study: Contour, coordination: Coordination) -> None:
    rain, system = coordination.rain, coordination.main.system
    for note in system.notes if system else ():
        warn(note.level, note.code, note.message)
    if 1 in study.modes:
        check_mode1(coordination.radials, coordination.main.time_pct)
        if coordination.radials.is_on_the_shore:
            warn(
                "risk",
                "near_shore",
                f"The sea is within {coordination.radials.coast_uncertainty_km:g} km, which is the "
                "uncertainty of the zone map. If the shore is nearer than the map shows, paths "
                "toward the sea have up to 5 dB less loss. The administrations that this would add "
                "are listed as near.",
            )
    if rain and rain.zone and system and system.time_pct < mode2.LEAST_TIME_PCT:
        warn(
            "risk",
            "time_clipped",
            f"Mode 2 is valid only down to {mode2.LEAST_TIME_PCT:g} % of the time, so that "
            "percentage is used.",
        )


def _state_other_cases(study: Contour, case: Case) -> None:
    """The contours that the station may need as well, and that a default has passed over."""
    if study.service is None:
        return
    if case.emission.transmits:
        if study.against != "earth_stations" and fitting(9, study.service, case.freq_ghz):
            warn(
                "risk",
                "bidirectional_band",
                'Earth stations also receive in this band; set against = "earth_stations" to draw '
                "their contour.",
            )
    elif study.direction is None and fitting(7, study.service, case.freq_ghz):
        warn(
            "risk",
            "taken_to_receive",
            "No power was given, so the station is assumed to receive. Other earth stations "
            "transmit in this band.",
        )


def _state_unused(study: Contour, rain: bool, main: Distances) -> None:
    if main.system is None:
        study.warn_unused((*_POWER, *TABULATED), "required_loss_db replaces the tables")
    if not rain:
        of_rain = ["rain_zone", "rain_height_km", "auxiliary_deg"]
        study.warn_unused(of_rain, "no rain scatter is computed here")
