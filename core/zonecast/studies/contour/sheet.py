"""What the sheet of one coordination contour says."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from zonecast.base.notices import listing
from zonecast.radio.dishes import Antenna
from zonecast.scene.station.pointing import Pointing
from zonecast.schema.findings import bandwidth_words
from zonecast.schema.sheet import Fact, Sheet
from zonecast.schema.sheet import Outline as Drawn
from zonecast.schema.working import Working
from zonecast.sharing.coordination import sheet as shared
from zonecast.sharing.coordination.administrations import AffectedAdministrations
from zonecast.sharing.coordination.case import Case
from zonecast.sharing.coordination.distances import Coordination
from zonecast.sharing.coordination.outline import Outline
from zonecast.sharing.coordination.output import affected_words, override_words
from zonecast.sharing.coordination.parameters import System
from zonecast.sharing.coordination.sheet import capital, column_words, number, service_words
from zonecast.studies.contour.keys import Contour

_AGAINST = {"aircraft": "aircraft stations", "met_aids": "radiosondes"}
_NOT_COMPARED = "This calculation has not been compared with ITU's own program."


class Shown(NamedTuple):
    """One contour, and what its sheet shows beside it."""

    case: Case
    outline: Outline
    drawn: Sequence[Drawn]
    affected: AffectedAdministrations
    azimuths: Mapping[str, Any]
    working: Working  # of the farthest azimuth
    used: Sequence[Coordination] = ()  # that govern somewhere; none for a predetermined distance


def sheet(
    study: Contour,
    shown: Shown,
    pointing: Pointing | None = None,
    antenna: Antenna | None = None,
    one_of_several: bool = False,
) -> Sheet:
    """The content of one contour's sheet."""
    station, emission = shown.case.station, shown.case.emission
    role = "transmitting" if emission.transmits else "receiving"
    other = shown.used[0].other_service if shown.used else None
    facts = {
        "Station": shared.station_facts(station, emission) + _level_facts(study, shown),
        "Antenna": shared.antenna_facts(study, station, antenna, pointing),
        "Contour": _contour_facts(study, shown),
    }
    shares = f", shared with the {service_words(other)}" * bool(other and one_of_several)
    return Sheet(
        label=other if other and one_of_several else "",
        heading=f"Coordination area of a {role} earth station{shares}",
        answer=f"Greatest distance: {shown.outline.farthest()}. {affected_words([shown.affected])}",
        lat=study.lat,
        lon=study.lon,
        reach_km=float(shown.outline.distance_km.max()),
        outlines=shown.drawn,
        facts={heading: lines for heading, lines in facts.items() if lines},
        parties=shared.parties(shown.affected),
        method="Radio Regulations, Appendix 7 (2024), and Recommendation ITU-R SM.1448",
        notices=(shared.border_notice(study.borders), _NOT_COMPARED),
        azimuths=shared.azimuth_columns(shown.azimuths),
        parameters=_parameters(study, shown.used),
        glossary=shared.glossary(Contour),
        working=shown.working.as_text(),
    )


def _level_facts(study: Contour, shown: Shown) -> list[Fact]:
    """The station's power or noise."""
    density, system = shown.case.emission.density, shown.used[0].main.system if shown.used else None
    if system and density:
        return [Fact("Power density", number(float(density.per_hz), " dBW/Hz"))]
    if system and system.noise_temp_k:
        assumed = ", assumed" * (not study.noise_temp_k)
        return [Fact("Noise temperature", f"{system.noise_temp_k:g} K{assumed}")]
    return []


def _contour_facts(study: Contour, shown: Shown) -> list[Fact]:
    other = (
        service_words(shown.used[0].other_service) if shown.used else _AGAINST.get(study.against)
    )
    whose = "earth stations of the " * (study.against == "earth_stations")
    facts = [Fact("Shares with", capital(whose + other))] if other else []
    if not shown.used:
        own = "A distance chosen by the applicant"
        return [*facts, Fact("Basis", own if study.predetermined_km else "Appendix 7, Table 10")]
    columns = [column_words(each.main.system.column) for each in shown.used if each.main.system]
    basis = f"Appendix 7, {listing([*dict.fromkeys(columns)])}"
    facts.append(Fact("Basis", basis if columns else "A loss chosen by the applicant"))
    if overrides := override_words(shown.case):
        facts.append(Fact("Overridden values", capital(overrides)))
    if shown.case.emission.tunable:
        worst_ghz = (shown.azimuths["freq_ghz"].min(), shown.azimuths["freq_ghz"].max())
        span = " to ".join(dict.fromkeys(f"{ghz:.5g}" for ghz in worst_ghz))
        facts.append(Fact("Worst frequency", f"{span} GHz"))
    main, rain = shown.used[0].main, shown.used[0].rain
    if main.system and study.required_loss_db is None:
        facts.append(Fact("Permissible level", _in_band(main.system.permissible_dbw, main.system)))
    else:
        facts.append(Fact("Required loss", f"{study.required_loss_db:g} dB"))
    facts.append(Fact("Time", f"{main.time_pct:g} % of the year"))
    if rain and rain.zone:
        facts.append(Fact("Rain zone", rain.zone + ", assumed" * (not study.rain_zone)))
    elif rain is None:
        facts.append(Fact("Rain scatter", "Not computed"))
    return facts


def _in_band(level_dbw: float, system: System) -> str:
    return number(level_dbw, f" dBW in {bandwidth_words(system.ref_bandwidth_hz)}")


def _parameters(study: Contour, used: Sequence[Coordination]) -> dict[str, list[Fact]]:
    """The figures of each column that governs somewhere, and then those of the paths."""
    if not used:
        return {}
    first, groups = used[0], dict[str, list[Fact]]()
    for each in used:
        if system := each.main.system:
            heading = f"System parameters: {column_words(system.column)}"
            groups.setdefault(heading, _system_facts(each, system))
    paths = [
        *shared.ground_facts(study, first.case.station, first.radials),
        Fact("Minimum distance", number(first.radials.minimum_km, " km")),
        Fact("Propagation modes", listing([m for m in study.modes if m == 1 or first.rain])),
    ]
    if not first.main.system:
        paths.append(Fact("Correction factor X", number(first.main.correction_db, " dB")))
    if first.rain:
        paths.append(Fact("Rain height hR", number(first.rain.height_km, " km", 2)))
    return groups | {"Propagation": paths}


def _system_facts(coordination: Coordination, system: System) -> list[Fact]:
    column, case = system.column, coordination.case
    whose = "Earth station's" if case.emission.transmits else "Other station's"
    gain = "Other station's gain " + ("Gm" if case.bidirectional else "Gx")
    figures: dict[str, tuple[float | None, str]] = {
        gain: (system.other_gain_dbi, " dBi"),
        "Time percentage p": (system.time_pct, " %"),
        "Correction factor X": (system.correction_db, " dB"),
    }
    if case.bidirectional:
        figures["Its horizon gain Gr"] = column.other_horizon_gain_dbi, " dBi"
        figures["Its lowest elevation"] = column.other_min_elevation_deg, "°"
    if system.noise_temp_k is not None:  # the level comes from eq. 127
        terrestrial = case.emission.transmits and not case.bidirectional
        link_db, margin_db, equivalence_db = column.margins_db(terrestrial)
        figures |= {
            "Noise temperature Te": (system.noise_temp_k, " K"),
            "Link margin Ms": (margin_db, " dB"),
            "Link noise NL": (link_db, " dB"),
            "Equivalence factor W": (equivalence_db, " dB"),
        }
    return [
        Fact(f"{whose} power Pt", _in_band(system.power_dbw, system)),
        Fact("Permissible level Pr(p)", _in_band(system.permissible_dbw, system)),
        *(Fact(label, number(v, unit, 6)) for label, (v, unit) in figures.items() if v is not None),
    ]
