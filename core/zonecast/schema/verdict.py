"""The answer of a run in one sentence, with whether it passes and what limits it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from zonecast.base.notices import Notice, counted
from zonecast.schema.findings import judged

# neither: the study has no criterion, as a contour has none, or not all could be judged.
State = Literal["met", "exceeded", "neither"]

MODEL_ERROR_DB = 3.0  # of a margin by P.452

# The codes of the notices that a verdict must not be read without. Each becomes one of its limits.
LIMITING = frozenset(
    {
        "adjacent_links",
        "appendix7_overridden",
        "at_maximum",
        "band_left_out",
        "beyond_radius",
        "direction_assumed",
        "incomplete_source",
        "no_bandwidth",
        "no_rain_scatter",
        "search_ends",
        "service_area_contour",
        "shield_blocks_beam",
        "table_10_may_apply",
        "zone_reaches_edge",
    }
)


@dataclass(frozen=True)
class Verdict:
    """What a result opens with. A study sets it as `Output.verdict`, or its first finding serves.

    `words` is the answer with no full stop: "Exceeded by 3 dB: 2 of 40 links fail". Each of
    `limits` is a whole sentence that the answer must not be read without, such as that a distance
    is only a bound. The engine adds those for rejected rows and for the notices in `LIMITING`.
    """

    words: str
    state: State = "neither"
    margin_db: float | None = None  # the limiting one, by which runs are ranked
    limits: tuple[str, ...] = ()
    distance_km: float | None = None  # how far a zone reaches, which ranks runs with no margin
    covers: tuple[str, ...] = ()  # labels of the findings that it restates, which pages leave out

    @classmethod
    def of_margin(cls, margin_db: float, detail: str = "", covers: Sequence[str] = ()) -> Verdict:
        """The verdict of a margin: "Exceeded by 3 dB", followed by any detail."""
        words = f"{judged(margin_db)}: {detail}" if detail else judged(margin_db)
        return cls(words, covers=(*covers,)).judged_by(margin_db)

    @classmethod
    def of_findings(cls, findings: Mapping[str, str], *labels: str) -> Verdict:
        """The verdict that restates those of these findings that there are, or else the first."""
        covers = tuple(label for label in labels if label in findings) or (*findings,)[:1]
        return cls(". ".join(f"{label}: {findings[label]}" for label in covers), covers=covers)

    def judged_by(self, margin_db: float) -> Verdict:
        """The same words, met or exceeded as this margin is. NaN judges nothing."""
        if math.isnan(margin_db):
            return self
        state: State = "met" if margin_db >= 0 else "exceeded"
        return replace(self, state=state, margin_db=float(margin_db))

    def within_error(self) -> Verdict:
        """The same verdict, with a limit if its margin is too small for P.452 to decide."""
        thin = self.margin_db is not None and abs(self.margin_db) < MODEL_ERROR_DB
        return self.limited(*["The margin is less than the model's own error."] * thin)

    def limited(self, *limits: str) -> Verdict:
        """The same verdict with more limits."""
        return replace(self, limits=tuple(dict.fromkeys([*self.limits, *limits])))

    def lacking(self, rows: int) -> Verdict:
        """The verdict when rows were rejected. It is never met, since any of them might fail."""
        if not rows:
            return self
        limit = f"Incomplete: {counted(rows, 'rejected row')} of the input could not be assessed."
        return self.undecided().limited(limit)

    def undecided(self) -> Verdict:
        """The verdict when something could not be judged. A failure stays one."""
        if self.state != "met":
            return self
        words = f"Undecided. Of what could be assessed: {self.words[:1].lower()}{self.words[1:]}"
        return replace(self, words=words, state="neither")

    def __str__(self) -> str:
        return " ".join([f"{self.words}.", *self.limits])


def settled(
    verdict: Verdict | None, findings: Mapping[str, str], notices: Sequence[Notice], rejected: int
) -> Verdict | None:
    """A study's verdict, or else its first finding, with the limits that its run gave it."""
    if verdict is None and not findings:
        return None
    limits = (notice.message for notice in notices if notice.code in LIMITING)
    return (verdict or Verdict.of_findings(findings)).lacking(rejected).limited(*limits)
