"""Whether two networks must coordinate (No. 9.7), whether harm is likely (No. 11.32A), and why."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from zonecast.base.notices import listing
from zonecast.schema.columns import display, quantity
from zonecast.schema.findings import percent_words
from zonecast.studies.gso.cases import Case, Pair
from zonecast.studies.gso.rules import Stretch

VERDICTS = CLEAR, ON_REQUEST, UNDETERMINED, COORDINATE = (
    "clear", "on request", "undetermined", "coordinate",
)  # fmt: skip


def gravest(verdicts: Iterable[str]) -> str:
    """The gravest of some verdicts."""
    return max(verdicts, key=VERDICTS.index, default=CLEAR)


def any_harm(flags: Iterable[bool | None]) -> bool | None:
    """Whether any case is harmful. Harm that is known outweighs what is unknown."""
    return max(flags, key=(False, None, True).index, default=False)


def highest(values: Iterable[float]) -> float:
    """The highest of the values that are known."""
    return float(np.fmax.reduce([math.nan, *values]))


def lowest(values: Iterable[float]) -> float:
    """The lowest of the values that are known."""
    return float(np.fmin.reduce([math.nan, *values]))


def band_words(low_mhz: float, high_mhz: float) -> str:
    """A band in words."""
    return f"{display(low_mhz / 1000, 'freq_ghz')}–{quantity(high_mhz / 1000, 'freq_ghz')}"


@dataclass(frozen=True)
class Finding:
    """The judgement of one pair of groups over one stretch of their common band."""

    pair: Pair
    stretch: Stretch
    max_delta_t_pct: float

    @property
    def delta_t_pct(self) -> float:
        return highest(case.delta_t_pct for case in self.pair.cases)

    @property
    def exceeded(self) -> bool | None:
        if self.delta_t_pct > self.max_delta_t_pct:
            return True
        return None if any(math.isnan(case.delta_t_pct) for case in self.pair.cases) else False

    @property
    def in_arc(self) -> bool:
        return self.pair.spacing_deg <= self.stretch.arc_deg

    @property
    def verdict(self) -> str:
        if self.in_arc:
            return COORDINATE
        if self.stretch.arc_alone:
            return ON_REQUEST if self.exceeded else CLEAR
        return {True: COORDINATE, None: UNDETERMINED, False: CLEAR}[self.exceeded]

    def harms(self, case: Case) -> bool | None:
        if (
            case.delta_t_pct <= self.max_delta_t_pct
            or case.margin_db >= 0
            or case.pfd_dbw_m2_hz <= self.stretch.threshold_dbw_m2_hz
        ):
            return False
        return None if math.isnan(case.margin_db) else True

    @property
    def harmful(self) -> bool | None:
        return any_harm(map(self.harms, self.pair.cases))


def judge(pairs: Sequence[Pair], max_delta_t_pct: float) -> list[Finding]:
    """The finding on each part of each pair's common band."""
    return [Finding(pair, part, max_delta_t_pct) for pair in pairs for part in pair.stretches]


def reason(findings: Sequence[Finding]) -> str:
    """Why one proposed group must coordinate with one network, or need not."""
    if not findings:
        return "No frequency overlap."
    deciding = max(findings, key=lambda f: (VERDICTS.index(f.verdict), highest([f.delta_t_pct, 0])))
    sentences = [_arc_words(deciding), _delta_t_words(deciding), _harm_words(findings)]
    return " ".join(filter(None, sentences))


def _arc_words(finding: Finding) -> str:
    stretch, arc = finding.stretch, f"the ±{finding.stretch.arc_deg:g}° arc"
    if finding.pair.group.is_uplink != finding.pair.other.is_uplink:
        return "Reverse band, which has no arc."
    if math.isnan(stretch.arc_deg):
        return f"No arc applies in {band_words(stretch.low_mhz, stretch.high_mhz)}."
    if finding.in_arc:
        return f"Inside {arc}."
    return f"Outside {arc}{'' if stretch.arc_alone else ', which does not cover every Region'}."


def _delta_t_words(finding: Finding) -> str:
    pair, limit = finding.pair, percent_words(finding.max_delta_t_pct)
    if finding.exceeded is None:
        groups = (g for case in pair.cases for g in (*case.circuit.links, case.source))
        missing = list(dict.fromkeys(name for group in groups for name in group.missing))
        return f"ΔT/T is unknown without {listing(missing) or 'the figures of every group'}."
    if finding.delta_t_pct == 0:
        return "The Earth blocks every interfering path."
    worst = next(case for case in pair.cases if case.delta_t_pct == finding.delta_t_pct)
    level = f"ΔT/T {worst.effect} is {percent_words(worst.delta_t_pct)}"
    if finding.verdict == ON_REQUEST:
        return f"{level}, over {limit}, so No. 9.41 can bring it in."
    if finding.exceeded:
        return f"{level}, over {limit}."
    return f"{level}, within {limit}{', so No. 9.41 can release it' * finding.in_arc}."


def _harm_words(findings: Sequence[Finding]) -> str:
    over = [(f, c) for f in findings for c in f.pair.cases if c.delta_t_pct > f.max_delta_t_pct]
    if not over:
        return ""
    harmful = [case for finding, case in over if finding.harms(case)]
    if not harmful and any(finding.harms(case) is None for finding, case in over):
        return "C/I is unknown."
    cases = harmful or [case for _, case in over]
    worst = min(cases, key=lambda case: lowest([case.margin_db, math.inf]))
    amount = quantity(round(abs(worst.margin_db), 1) or abs(worst.margin_db), "margin_db")
    if worst.margin_db < 0:
        excuse = "" if harmful else ", but the pfd meets Resolution 762"
        return f"C/I {worst.effect} is {amount} short{excuse}."
    if any(math.isnan(case.margin_db) for case in cases):
        return "The pfd meets Resolution 762."
    return f"C/I {worst.effect} passes by {amount}."
