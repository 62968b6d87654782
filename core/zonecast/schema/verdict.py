"""The answer of a run in one sentence, with whether it passes and what limits it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

from zonecast.schema.findings import judged

# neither: the study has no criterion, as a contour has none, or nothing could be judged.
State = Literal["met", "exceeded", "neither"]


@dataclass(frozen=True)
class Verdict:
    """What a result opens with. A study sets it as `Output.verdict`.

    `words` is the answer with no full stop: "Exceeded by 3 dB: 2 of 40 links fail". Each of
    `limits` is a whole sentence that the answer must not be read without, such as that a distance
    is only a bound. The engine adds the one for rejected rows.
    """

    words: str
    state: State = "neither"
    margin_db: float | None = None  # the limiting one, by which runs are ranked
    limits: tuple[str, ...] = ()

    @classmethod
    def of_margin(cls, margin_db: float, detail: str = "") -> Verdict:
        """The verdict of a margin: "Exceeded by 3 dB", followed by any detail."""
        words = f"{judged(margin_db)}: {detail}" if detail else judged(margin_db)
        return cls(words, "met" if margin_db >= 0 else "exceeded", float(margin_db))

    def limited(self, *limits: str) -> Verdict:
        """The same verdict with more limits."""
        return replace(self, limits=tuple(dict.fromkeys([*self.limits, *limits])))

    def __str__(self) -> str:
        return " ".join([f"{self.words}.", *self.limits])
