"""What the sheet of one transmitter's separation says."""

from zonecast.radio.dishes import Antenna
from zonecast.scene.station.emission import Emission
from zonecast.scene.station.pointing import Pointing
from zonecast.schema.columns import quantity
from zonecast.schema.sheet import Fact, Sheet
from zonecast.schema.sheet import Outline as Drawn
from zonecast.schema.working import Working
from zonecast.sharing.coordination import sheet as shared
from zonecast.sharing.coordination.administrations import AffectedAdministrations
from zonecast.sharing.coordination.output import affected_words, limit_words
from zonecast.sharing.coordination.sheet import MODELS, number
from zonecast.sharing.typical_interferer import REF_BANDWIDTH_HZ
from zonecast.studies.separation.keys import Separation
from zonecast.studies.separation.output import SYMBOLS, TRANSMITTERS, distance_words, model_words
from zonecast.studies.separation.problem import Problem, Reach

_OF_P452 = ("polarization", "delta_n", "n0", "pressure_hpa", "temperature_c", "profile_step_m")


def sheet(
    study: Separation, emission: Emission, antenna: Antenna, pointing: Pointing,
    case: tuple[Problem, Reach], affected: AffectedAdministrations, working: Working,
) -> Sheet:  # fmt: skip
    """The content of the sheet for one typical transmitter."""
    problem, reach = case
    station, which = problem.station, problem.source.transmitter.case
    azimuths = problem.radials.columns(
        horizon_km=problem.radials.horizon_km,
        required_loss_db=problem.required_db,
        distance_km=reach.distance_km,
        limit=limit_words(reach.at_minimum, reach.at_maximum),
    )
    period = "worst month" if study.worst_month else "year"
    criterion = [
        Fact("Permissible level", number(study.criterion_dbw_4khz, " dBW in 4 kHz")),
        Fact("Time", f"{study.time_pct:g} % of the {period}"),
    ]
    return Sheet(
        label=which,
        heading=f"Separation of an earth station from {TRANSMITTERS[which]}",
        answer=f"{distance_words(reach)}. {affected_words([affected])}",
        lat=station.lat,
        lon=station.lon,
        reach_km=float(reach.outline.distance_km.max()),
        outlines=[Drawn(SYMBOLS[which], reach.outline.geometry)],
        facts={
            "Station": shared.station_facts(station, emission) + criterion,
            "Antenna": shared.antenna_facts(study, station, antenna, pointing),
            "Transmitter": _transmitter_facts(study, problem),
        },
        parties=shared.parties(affected),
        method=f"Recommendation ITU-R SA.1626, with the loss by ITU-R {MODELS[study.model]}",
        notices=(shared.border_notice(study.borders),),
        azimuths=shared.azimuth_columns(azimuths),
        parameters={"Propagation": _path_facts(study, problem)},
        glossary=shared.glossary(Separation),
        working=working.as_text(),
    )


def _transmitter_facts(study: Separation, problem: Problem) -> list[Fact]:
    source, transmitter = problem.source, problem.source.transmitter
    density_dbw = float(transmitter.density.within(REF_BANDWIDTH_HZ))
    gain = number(source.gain_dbi, " dBi") + ", at its highest" * bool(source.sector)
    facts = [
        Fact("Power density", number(density_dbw, " dBW in 4 kHz")),
        Fact("Gain toward the station", gain),
    ]
    if study.model != "sm1448" or transmitter.base:
        facts.append(Fact("Height", f"{transmitter.height_m:g} m above ground"))
    if base := transmitter.base:
        facts.append(Fact("Sector", base.description.removeprefix(f"{base.preset}, ")))
    return [*facts, Fact("Greatest required loss", number(problem.required_db.max(), " dB"))]


def _path_facts(study: Separation, problem: Problem) -> list[Fact]:
    facts = [
        Fact("Model", model_words(study, MODELS[study.model])),
        *shared.ground_facts(study, problem.station, problem.radials),
        Fact("Time percentage p", f"{problem.time_pct:.3g} % of the year"),
    ]
    if study.model == "sm1448":
        applied = study.correction and problem.source.transmitter.case in ("toward", "away")
        facts.append(Fact("Correction factor", "Applied" if applied else "Not applied"))
        facts.append(Fact("Minimum distance", number(problem.radials.minimum_km, " km")))
    if problem.p452:
        values, keys = study.pick(_OF_P452) | problem.p452.resolved, study.declared()
        facts += [
            Fact(keys[name].label, quantity(value, name))
            for name, value in values.items()
            if value is not None and study.applies(name)
        ]
    return facts
