"""A study's working, line by line. It imports nothing heavy, so that keys.py can list WORKING."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from zonecast.schema.result import a_table
from zonecast.schema.units import UNITS

if TYPE_CHECKING:
    import pandas as pd

WORKING = a_table(
    "working",
    "Working",
    part="What the line belongs to: a link, a case or a system.",
    step="The quantity on this line.",
    value="Its value, unrounded.",
    unit="The unit of the value.",
    basis="The formula or the source of the value.",
)


@dataclass
class Working:
    part: str | None = None  # heads the lines added from now on
    lines: list[tuple[str | None, str, float, str, str]] = field(default_factory=list)

    def add(self, step: str, value: Any, unit: str = "", basis: str = "input") -> float:
        """Record a line and return its value. `unit` is a name in UNITS, or shown as written."""
        symbol = UNITS[unit].symbol if unit in UNITS else unit
        self.lines.append((self.part, step, float(value), symbol, basis))
        return float(value)

    def table(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(self.lines, columns=list(WORKING.columns))
