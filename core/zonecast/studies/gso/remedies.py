"""What each way of easing coordination would gain, tried alone on the proposed network."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from zonecast.base import progress
from zonecast.base.notices import warn
from zonecast.radio.decibels import to_db, wavelength_m
from zonecast.radio.dishes import Dish, appendix8, omni, s465, s580
from zonecast.schema.columns import quantity
from zonecast.studies.gso.cases import Case, Pair, worst_path
from zonecast.studies.gso.exposure import Couplings, Exposure, margin_db
from zonecast.studies.gso.groups import Circuit, Group
from zonecast.studies.gso.keys import Gso
from zonecast.studies.gso.verdicts import lowest

MAX_CASES = 50
_DECIBELS = (np.arange(1, 201) / 10).tolist()
_DEGREES = (np.arange(1, 301) / 10).tolist()
_METRES = (np.arange(1, 321) / 10).tolist()


@dataclass(frozen=True)
class _Remedy:
    name: str
    trial: float
    ladder: Sequence[float]  # rising amounts, among which the least that is enough is sought
    words: Callable[[float], str]
    change: Callable[[Group, float], Group]
    every_group: bool = False
    relieves: bool = False  # the amount comes off the required C/I


def remedy_rows(study: Gso, pairs: Sequence[Pair], couplings: Couplings) -> list[dict[str, Any]]:
    """The remedies for the worst failing case, each way, of each group against each network."""
    cases = [case for pair in pairs for case in pair.cases]
    failing = [c for c in cases if c.delta_t_pct > study.max_delta_t_pct and not c.margin_db >= 0]
    worst: dict[Any, Case] = {}
    for case in sorted(failing, key=lambda case: (lowest([case.margin_db, 0]), -case.delta_t_pct)):
        worst.setdefault((case.group, case.other.network, case.effect), case)
    if len(worst) > MAX_CASES:
        warn(
            "note",
            "remedies_limited",
            f"Remedies are given for the worst {MAX_CASES} of {len(worst):,} failing cases.",
        )
    rows = []
    with progress.task("gso: remedies", min(len(worst), MAX_CASES)) as advance:
        for case in list(worst.values())[:MAX_CASES]:
            before = case.exposure(couplings)
            for remedy in _remedies(study, case, couplings):
                rows.append(_row(case, before, remedy, study.max_delta_t_pct))
            advance(1)
    return rows


def _row(case: Case, before: Exposure, remedy: _Remedy, max_delta_t_pct: float) -> dict[str, Any]:
    def passes(amount: float) -> bool:
        delta_t_pct, margin = _outcome(case, before, remedy, amount)
        return delta_t_pct <= max_delta_t_pct or margin >= 0

    delta_t_pct, margin = _outcome(case, before, remedy, remedy.trial)
    least = bisect_left(remedy.ladder, True, key=passes)
    return {
        "group": case.group.name,
        "network": case.other.network,
        "effect": case.effect,
        "remedy": remedy.name,
        "trial": remedy.words(remedy.trial),
        "delta_t_gain_db": float(to_db(case.delta_t_pct) - to_db(delta_t_pct)),
        "delta_t_pct": delta_t_pct,
        "margin_gain_db": margin - case.margin_db,
        "margin_db": margin,
        "enough": remedy.words(remedy.ladder[least]) if least < len(remedy.ladder) else None,
    }


def _outcome(case: Case, before: Exposure, remedy: _Remedy, amount: float) -> tuple[float, float]:
    """The highest ΔT/T and the least margin. The link goes on needing the C/N that it needed."""
    own = case.circuit.links if case.effect == "received" else case.sources
    changed = {g: remedy.change(g, amount) for g in own if remedy.every_group or g is case.group}

    def now(group: Group) -> Group:
        return changed.get(group, group)

    after = replace(
        before,
        circuit=Circuit(tuple(map(now, case.circuit.links))),
        sources=list(map(now, case.sources)),
        focus=(now(case.victim), now(case.source)),
    )
    required_db = before.required_db - amount * remedy.relieves
    return float(after.delta_t_pct.max()), float(margin_db(after.c_over_i_db, required_db).min())


def _remedies(study: Gso, case: Case, couplings: Couplings) -> Iterator[_Remedy]:
    side = "west" if case.group.offset_deg(case.other) > 0 else "east"
    yield _Remedy(
        "spacing", study.remedy_spacing_deg, _DEGREES, lambda deg: f"{deg:g}° further {side}",
        lambda group, deg: replace(group, extra_spacing_deg=deg), every_group=True,
    )  # fmt: skip
    if isinstance(dish := case.group.dish, Dish) and dish.formula is not omni:
        yield _dish_size(study, case, dish)
        if dish.formula in (appendix8, s465) and dish.ratio >= 50:
            better = replace(dish, formula=s580)
            yield _Remedy(
                "side lobes", 1, [1], lambda _: "S.580", lambda g, _: replace(g, dish=better)
            )
    linear = case.other.keys.polarization in ("horizontal", "vertical")
    isolation_db = couplings.mixed_db if linear else couplings.opposite_db
    yield _Remedy(
        "polarization", isolation_db, [isolation_db],
        lambda _: "circular against linear" if linear else "opposite circular",
        lambda group, db: replace(group, isolation_db=db), every_group=True,
    )  # fmt: skip
    yield _frequency(study, case)
    sign, word = (1, "more") if case.effect == "received" else (-1, "less")
    yield _Remedy(
        "power", study.remedy_power_db, _DECIBELS, lambda db: f"{db:g} dB {word}",
        lambda g, db: replace(g, power_dbw_hz=g.power_dbw_hz + sign * db, boost_db=sign * db),
    )  # fmt: skip
    if case.effect == "caused" and case.group.is_uplink:
        yield _off_axis(study, case, couplings)
    whose = "" if case.effect == "received" else "theirs "
    yield _Remedy(
        "required C/N", study.remedy_c_over_n_db, _DECIBELS, lambda db: f"{whose}{db:g} dB lower",
        lambda group, _: group, relieves=True,
    )  # fmt: skip


def _dish_size(study: Gso, case: Case, dish: Dish) -> _Remedy:
    """A victim spends the extra gain on a stronger carrier, and an interferer on less power."""
    present_m = dish.ratio * float(wavelength_m(case.group.freq_ghz))
    received = case.effect == "received"

    def change(group: Group, diameter_m: float) -> Group:
        gain_db = 20 * math.log10(diameter_m / present_m)
        larger = Dish(dish.formula, dish.peak_dbi + gain_db, dish.ratio * diameter_m / present_m)
        if received:
            return replace(group, dish=larger, boost_db=gain_db)
        return replace(group, dish=larger, power_dbw_hz=group.power_dbw_hz - gain_db)

    def words(diameter_m: float) -> str:
        return quantity(diameter_m, "diameter_m") + ("" if received else ", at the same C/N")

    trial_m = study.remedy_diameter_m or max(0.1, round(2 * present_m, 1))
    return _Remedy("dish size", trial_m, [m for m in _METRES if m > present_m], words, change)


def _off_axis(study: Gso, case: Case, couplings: Couplings) -> _Remedy:
    """The point that a mask must pass through, whatever dish and power then keep to it."""
    path, _, at = worst_path(case.exposure(couplings), case.victim, case.source)

    def words(cut_db: float) -> str:
        level = quantity(np.floor(10 * (path.eirp_dbw_hz[at] - cut_db)) / 10, "eirp_dbw_hz")
        return f"{cut_db:g} dB less: {level} at {quantity(path.separation_deg[at], 'angle_deg')}"

    return _Remedy(
        "off-axis e.i.r.p.", study.remedy_power_db, _DECIBELS, words,
        lambda group, db: replace(group, off_axis_cut_db=db),
    )  # fmt: skip


def _frequency(study: Gso, case: Case) -> _Remedy:
    own, other = case.group, case.other
    sign, word = (1, "higher") if own.freq_ghz >= other.freq_ghz else (-1, "lower")
    clear_mhz = other.high_mhz - own.low_mhz if sign > 0 else own.high_mhz - other.low_mhz
    step_mhz = 10 ** math.floor(math.log10(clear_mhz / 20))
    ladder = (step_mhz * np.arange(1, math.ceil(clear_mhz / step_mhz - 1e-9) + 1)).tolist()

    def change(group: Group, mhz: float) -> Group:
        return replace(group, low_mhz=own.low_mhz + sign * mhz, high_mhz=own.high_mhz + sign * mhz)

    shared_mhz = min(own.overlap_mhz(other), case.victim.carrier_mhz)
    trial_mhz = study.remedy_offset_mhz or clear_mhz - shared_mhz / 2
    if own.low_mhz + sign * trial_mhz <= 0:
        trial_mhz = own.low_mhz / 2
    return _Remedy("frequency", trial_mhz, ladder, lambda mhz: f"{mhz:g} MHz {word}", change)
