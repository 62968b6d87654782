"""The working of one azimuth of a contour, from the terms that the method itself records."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from zonecast.base.arrays import Floats, Terms, floats
from zonecast.base.errors import InputError
from zonecast.propagation.sm1448.common import STEP_KM
from zonecast.propagation.sm1448.mode1 import Mode1
from zonecast.scene.station.pointing import Pointing, Tracking
from zonecast.schema.working import Step, Working
from zonecast.sharing.coordination.case import Case
from zonecast.sharing.coordination.distances import (
    Coordination,
    Distances,
    find_distances,
    other_gain_dbi,
)
from zonecast.sharing.coordination.envelope import Envelope
from zonecast.sharing.coordination.parameters import System
from zonecast.sharing.coordination.predetermined import PredeterminedContour
from zonecast.sharing.coordination.radials import Radials
from zonecast.sharing.coordination.sheet import column_words

_AS_PRINTED_DEG = 0.051  # a verdict gives an azimuth to a tenth of a degree
# By symbol: the meaning, the unit, and the equation of Appendix 7.
_TERMS: Mapping[str, tuple[str, str, str]] = {
    "dt": ("Land on the path", "km", "zones"),
    "dtm": ("Longest run of land", "km", "zones"),
    "dlm": ("Longest run of inland zone A2", "km", "zones"),
    "dc": ("Distance to the coast", "km", "zones"),
    "τ": ("Weight of the inland run", "", "eq. 45"),
    "βe": ("Time with anomalous propagation", "%", "eq. 7, 8"),
    "β": ("Time with ducting on this path", "%", "eq. 50"),
    "Γ1": ("Exponent of the time dependence", "", "eq. 51"),
    "Ah": ("Site shielding", "dB", "eq. 23–25"),
    "Ac": ("Coupling into ducts over the sea", "dB", "eq. 37"),
    "A0": ("Fixed loss of ducting, 122.43 + 16.5 lg f", "dB", "eq. 38"),
    "Aγ": ("Loss along the duct, γd d", "dB", "eq. 36, 53"),
    "Ag": ("Gases in the duct, γg d", "dB", "eq. 44, 53"),
    "Ap": ("Time dependence of ducting", "dB", "eq. 53"),
    "Lduct": ("Ducting: A0 + Ah + Ac + Aγ + Ag + Ap", "dB", "eq. 38, 53"),
    "N0": ("Sea-level surface refractivity", "N-units", "eq. 11"),
    "Aε": ("Horizon term of troposcatter, 10 εh", "dB", "eq. 41"),
    "As": ("The rest of its fixed loss A2", "dB", "eq. 40, 41"),
    "Asd": ("Its loss with distance, gases included", "dB", "eq. 54"),
    "Lscat": ("Troposcatter: Aε + As + Asd", "dB", "eq. 41, 54"),
    "X(f)": ("Correction factor in full, at this frequency", "dB", "eq. 20"),
    "C2i": ("Correction factor at this distance", "dB", "eq. 21, 52"),
    "Ci": ("Correction factor at this distance", "dB", "eq. 21, 28"),
    "Lbl": ("Loss over land, with Ci", "dB", "eq. 29"),
    "Lbs": ("Loss over sea", "dB", "eq. 30"),
    "L2": ("Loss over the mixed path", "dB", "eq. 31"),
    "Lfs": ("Free space, 92.5 + 20 lg f + 20 lg d", "dB", "eq. 58, 61"),
    "Agm": ("Gases, γgm d", "dB", "eq. 55–57"),
    "Am": ("Multipath and focusing", "dB", "eq. 61"),
    "R": ("Rain rate", "mm/h", "eq. 63–68"),
    "hR": ("Rain height", "km", "eq. 74, 75"),
    "dr": ("Radius of the rain circle: where Lr reaches Lx, or dmax2", "km", "eq. 62"),
    "dmax2": ("Greatest radius of the rain circle", "km", "from hR"),
    "Rcv": ("Transfer function of the rain cell", "", "eq. 70–72"),
    "Lr0": ("168 + 20 lg dr − 20 lg f − 13.2 lg R − 10 lg Rcv", "dB", "eq. 82"),
    "Ab": ("Departure from Rayleigh scattering", "dB", "eq. 79"),
    "Γ2": ("Rain outside the common volume", "dB", "eq. 73"),
    "Lar": ("Loss above the rain height", "dB", "eq. 78"),
    "Agr": ("Gases on the rain path", "dB", "eq. 76, 80, 81"),
    "Lr": ("Rain scatter at dr: Lr0 − Gx + Ab + Γ2 + Lar + Agr", "dB", "eq. 82"),
    "αs": ("Azimuth of the beam that reaches farthest here", "°", "the pointing"),
    "εs": ("Its elevation", "°", "the pointing"),
    "Δd": ("From the station to the centre of the rain circle", "km", "eq. 83"),
}


def find_azimuth(radials: Radials, azimuth_deg: float, more_deg: float | None = None) -> float:
    """The azimuth of a contour that is meant. `more_deg` is one more that may be asked for."""
    known = np.append(radials.azimuth_deg, [] if more_deg is None else more_deg)
    turn_deg = (known - azimuth_deg + 180) % 360 - 180
    if -180 <= azimuth_deg <= 360 and np.abs(turn_deg).min() <= _AS_PRINTED_DEG:
        return float(known[np.abs(turn_deg).argmin()])
    steps = radials.azimuth_deg[radials.regular]
    problem = f"the result has no azimuth {azimuth_deg:g}°. It has {steps[0]:g}°"
    if len(steps) > 1:
        problem += f" to {steps[-1]:g}°, every {steps[1]:g}°"
    if len(steps) > 1 and 0 <= azimuth_deg <= 360:
        after = int(steps.searchsorted(azimuth_deg))
        problem += f"; the nearest are {steps[after - 1]:g}° and {steps[after % len(steps)]:g}°"
    raise InputError(f"{problem}.", "azimuth_deg", code="unknown_azimuth")


def contour_working(service: Envelope, azimuth_deg: float | None = None) -> Working:
    """The working of one azimuth, by the column and at the frequency that reach farthest there."""
    outline = service.outline
    farthest_deg = float(outline.azimuth_deg[outline.distance_km.argmax()])
    if azimuth_deg is None:
        azimuth_deg, title = farthest_deg, f"Working of the farthest azimuth, {farthest_deg:.4g}°"
    else:
        azimuth_deg = find_azimuth(service.first.radials, azimuth_deg, farthest_deg)
        title = f"Working of azimuth {azimuth_deg:.4g}°"
    each = [(member, *_on_azimuth(member, azimuth_deg)) for member in service.members]
    member, radials, found, row = max(each, key=lambda own: own[2].distance_km[own[3]])
    steps = _required_loss(member, radials, found, row)
    steps.append(Step("dmin", "Minimum distance", radials.minimum_km, "km", "eq. 12–18"))
    if 1 in member.case.options.modes and radials is not member.radials:
        meaning = "Mode 1 distance, between those of the azimuths on either side"
        steps.append(Step("d1", meaning, found.mode1_km[row], "km", "interpolated"))
    elif 1 in member.case.options.modes:
        model = radials.model(found.time_pct, found.correction_db)
        steps += clear_air(radials, row, model, found.mode1_km[row], bool(found.capped[row]))
    if member.rain and found.system:
        steps += _rain(member, found.system, azimuth_deg, found.mode2_km[row])
    distance_km = float(found.distance_km[row])
    reason = "clear air (mode 1) dominates"
    if radials.at_minimum(found.distance_km)[row]:
        reason = "the minimum distance sets it"
    elif distance_km != found.mode1_km[row]:
        reason = "rain scatter (mode 2) dominates"
    source = "the largest of dmin, d1 and d2" if member.rain else "at least dmin"
    steps.append(Step("d", f"Coordination distance: {reason}", distance_km, "km", source))
    return Working(title, cited(steps))


def predetermined_working(fixed: PredeterminedContour, azimuth_deg: float | None = None) -> Working:
    """The working of a distance of Table 10, or of the user's own."""
    radials, row = fixed.radials, int(fixed.distance_km.argmax())
    if azimuth_deg is not None:
        row = int(radials.azimuth_deg.searchsorted(find_azimuth(radials, azimuth_deg)))
    source = "given" if fixed.case.options.predetermined_km else "Table 10"
    steps = [
        *place(radials, row)[:2],
        Step("d0", "Predetermined distance", fixed.unshielded_km, "km", source),
        Step("εh", "Horizon elevation that counts", radials.horizon_deg[row], "°", "Table 10"),
        Step("d", "Coordination distance: predetermined", fixed.distance_km[row], "km", source),
    ]
    return Working(f"Working of azimuth {radials.azimuth_deg[row]:.4g}°", cited(steps))


def cited(steps: list[Step]) -> list[Step]:
    """An equation, a table or an annex that names no document is of Appendix 7."""
    return [
        step._replace(source=f"App. 7 {step.source}")
        if step.source.startswith(("eq.", "Table", "Annex"))
        else step
        for step in steps
    ]


def _on_azimuth(member: Coordination, azimuth_deg: float) -> tuple[Radials, Distances, int]:
    """A rain circle, or another frequency, may reach farthest between this member's azimuths."""
    if len(rows := np.flatnonzero(member.radials.azimuth_deg == azimuth_deg)):
        return member.radials, member.main, int(rows[0])
    fine = member.radials.fine
    radials = fine.take(np.abs(fine.azimuth_deg - azimuth_deg).argmin(keepdims=True))
    found = find_distances(member.case, radials, member.rain, member.main.system)
    mode1_km = member.radials.outline(member.main.mode1_km).at(radials.azimuth_deg)
    distance_km = np.fmax(np.fmax(mode1_km, found.mode2_km), radials.minimum_km)
    return radials, replace(found, mode1_km=mode1_km, distance_km=distance_km), 0


def place(radials: Radials, row: int) -> list[Step]:
    """The azimuth, the frequency and the latitude."""
    return [
        Step("α", "Azimuth", radials.azimuth_deg[row], "°", "from true north"),
        Step("f", "Frequency; of a band, the worst", radials.freq_ghz, "GHz", "the emission"),
        Step("ζ", "Latitude of the station", radials.lat, "°", "the station"),
    ]


def horizon_gain(
    radials: Radials, row: int, pointing: Pointing | None, source: str = "Annex 3"
) -> list[Step]:
    """The horizon on one azimuth, and the station's gain toward it."""
    azimuth_deg, bare = radials.azimuth_deg[row], radials.bare
    raised = ", over the shield" * bool(radials.shield_limit_db[row])
    steps = [
        Step("εh", f"Horizon elevation{raised}", radials.horizon_deg[row], "°", "the horizon"),
        Step("dh", "Horizon distance", radials.horizon_km[row], "km", "the horizon"),
    ]
    if raised:
        steps += [
            Step("εh0", "The same without the shield", bare.horizon_deg[row], "°", "the horizon"),
            Step("dh0", "Its distance", bare.horizon_km[row], "km", "the horizon"),
        ]
    if pointing is None or np.isnan(radials.gain_dbi[row]):
        return steps
    horizons_deg = np.array([radials.horizon_deg[row], bare.horizon_deg[row]])
    angle_deg = float(pointing.off_axis_deg(np.full(2, azimuth_deg), horizons_deg).min())
    return [
        *steps,
        Step("φ", "Least angle from the beam to the horizon", angle_deg, "°", "the pointing"),
        Step("Ge", "Earth station's horizon gain", radials.gain_dbi[row], "dBi", source),
    ]


def _required_loss(
    member: Coordination, radials: Radials, found: Distances, row: int
) -> list[Step]:
    case, system = member.case, found.system
    gain = "eq. 5, time-invariant" if isinstance(member.pointing, Tracking) else "Annex 3"
    steps = [*place(radials, row), *horizon_gain(radials, row, member.pointing, gain)]
    if system:
        steps += _system(case, system, radials.azimuth_deg[[row]])
    if system is None or case.options.required_loss_db is not None:
        words, source = "Required loss", "given"
    else:
        words = "Required loss: Pt + Ge + Gx − Pr(p)"
        source = "eq. 6" if case.bidirectional else "eq. 4"
    return [*steps, Step("Lb(p)", words, found.required_db[row], "dB", source)]


def _system(case: Case, system: System, azimuth_deg: Floats) -> list[Step]:
    column, transmits = system.column, case.emission.transmits

    def source(key: str) -> str:
        own = key in case.options.table_values
        return "given" if own else column_words(column).partition(" (")[0]

    whose = "Earth station's" if transmits else "Terrestrial station's"
    power = "the emission" if transmits else source("other_power_dbw")
    gain = "Terrestrial station's gain", source("other_gain_dbi")
    if case.bidirectional:
        gain = "Other earth station's horizon gain", "Annex 5"
    other_dbi = float(np.max(other_gain_dbi(case, system, azimuth_deg)))
    steps = [
        Step("B", f"Reference bandwidth of {column_words(column)}", system.ref_bandwidth_hz / 1000,
             "kHz", source("ref_bandwidth_khz")),
        Step("Pt", f"{whose} power in B", system.power_dbw, "dBW", power),
        Step("Gx", gain[0], other_dbi, "dBi", gain[1]),
    ]  # fmt: skip
    level = source("permissible_dbw")
    if system.noise_temp_k is not None:
        link_db, margin_db, equivalence_db = column.margins_db(transmits and not case.bidirectional)
        own = "the station" if case.emission.noise_temp_k else "Table 6"
        level = "eq. 127"
        steps += [
            Step("Te", "Victim's noise temperature", system.noise_temp_k, "K",
                 source("other_noise_temp_k") if transmits else own),
            Step("NL", "Link noise contribution", link_db, "dB", source("link_noise_db")),
            Step("Ms", "Link performance margin", margin_db, "dB", source("link_margin_db")),
            Step("W", "Equivalence factor", equivalence_db, "dB", source("equivalence_db")),
        ]  # fmt: skip
    return [
        *steps,
        Step("Pr(p)", "Permissible interference in B", system.permissible_dbw, "dBW", level),
    ]


def clear_air(
    radials: Radials, row: int, model: Mode1, distance_km: float, capped: bool
) -> list[Step]:
    """Mode 1 at the distance where its search stopped."""
    at_minimum = distance_km <= radials.minimum_km + 1e-6
    stop = "the first step with enough loss"
    if capped or at_minimum:
        stop = "the maximum, where the loss is still short" if capped else "the minimum is enough"
    both_km = floats([distance_km, max(distance_km - STEP_KM, radials.minimum_km)])
    (loss_db, before_db), terms = _loss_db(radials, row, model, both_km)
    limit_db, sector_db = terms.pop("Ls", None), terms.pop("Asec", None)
    steps = [
        Step("p", "Time percentage", model.time_pct, "%", "the criterion"),
        Step(
            "d1", f"Mode 1 distance: {stop}", distance_km, "km", "Table 3" if capped else "search"
        ),
        *_steps(terms),
    ]
    if "Lduct" in terms:
        ducts = _number(terms["Lduct"]) <= _number(terms["Lscat"])
        words = "ducting dominates, Lduct + C2i" if ducts else "troposcatter dominates, Lscat + C2i"
        source = "eq. 32"
    elif "L2" in terms:
        words, source = "Ah + L2", "eq. 26, 27"
    else:
        words, source = "line of sight, Ah + Lfs + Agm + Am", "eq. 58–61"
    if sector_db is not None:
        meaning = "Allowance for the sector's moving beams, its activity and clutter"
        steps.append(Step("Asec", meaning, _number(sector_db), "dB", "M.2101, P.2108"))
        words += " + Asec"
    if limit_db is not None:
        meaning = "The shield, at its limit. The terms above are then for εh0"
        steps.append(Step("Ls", meaning, _number(limit_db), "dB", "the shields"))
        words += " + Ls"
    steps.append(Step("L(d1)", f"Loss at d1: {words}", loss_db, "dB", source))
    if not (capped or at_minimum):
        meaning = f"Loss {STEP_KM:g} km nearer, which is short of Lb(p)"
        steps.append(Step("L(d1−s)", meaning, before_db, "dB", source))
    return steps


def _loss_db(radials: Radials, row: int, model: Mode1, distance_km: Floats) -> tuple[Floats, Terms]:
    """Over the shields, or without them and with their limit, whichever is less.

    The terms are those of whichever that is at the first distance.
    """
    paths, limit_db = radials.path(row, distance_km), radials.shield_limit_db[row]

    def over(horizon: Radials, terms: Terms) -> tuple[Floats, Terms]:
        at = horizon.horizon_deg[[row]], horizon.horizon_km[[row]]
        return model.loss_db(paths, *at, terms)[0], terms

    loss_db, terms = over(radials, {})
    if not limit_db:
        return loss_db, terms
    bare_db, limited = over(radials.bare, {"Ls": limit_db})
    least_db = np.minimum(loss_db, bare_db + limit_db)
    return least_db, terms if least_db[0] == loss_db[0] else limited


def _rain(member: Coordination, system: System, azimuth_deg: float, reach_km: float) -> list[Step]:
    assert member.rain
    terms = member.rain.terms(system, azimuth_deg)
    steps, source = _steps(terms), "the circle's edge, at least dmin"
    if member.rain.zone is None:
        source = "eq. 104, 105"
    else:
        required = Step(
            "Lx", "Required loss of mode 2: Pt − Pr(p)", system.isolation_db, "dB", "eq. 3"
        )
        steps[0] = steps[0]._replace(meaning=f"Rain rate in zone {member.rain.zone}")
        steps.insert(0, required)
    return [*steps, Step("d2", "Mode 2 distance: rain scatter", reach_km, "km", source)]


def _steps(terms: Terms) -> list[Step]:
    """In the order of the method. A path that meets no coast has no distance to it."""
    return [
        Step(symbol, meaning, value, unit, source)
        for symbol, (meaning, unit, source) in _TERMS.items()
        if symbol in terms and math.isfinite(value := _number(terms[symbol]))
    ]


def _number(values: float | Floats) -> float:
    return float(values.item(0) if isinstance(values, np.ndarray) else values)
