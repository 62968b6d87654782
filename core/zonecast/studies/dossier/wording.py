"""What the dossier and its annexes both say, in the words of those who receive them."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.notices import counted
from zonecast.radio.dishes import PATTERNS
from zonecast.scene.station.keys import CRITERIA
from zonecast.schema.columns import display
from zonecast.schema.document import Alarm, Block, Text
from zonecast.schema.sheet import TextTable, filed
from zonecast.sharing.coordination import sheet
from zonecast.studies.dossier.keys import Dossier

MARGIN_MEANS = (
    "A margin is the permissible level minus the predicted interference, so a negative "
    "margin fails. It is for that link alone, by Recommendation ITU-R P.452."
)
AREA_MEANS = (
    "A coordination area (Radio Regulations, Appendix 7) is where interference must be examined. "
    "It does not mean that interference occurs there."
)
EMISSION_HEADINGS = ("Emission", "Direction", "Band (GHz)", "Reach (km)")


@cache
def glossary() -> Mapping[str, str]:
    """The sheets' words for our keys, and the Recommendations that name criteria and patterns."""
    codes = (re.fullmatch(r"([a-z]{1,2})(\d{3,4})", name) for name in (*PATTERNS, *CRITERIA))
    recommendations = {code[0]: f"{code[1].upper()}.{code[2]}" for code in codes if code}
    return {**sheet.glossary(Dossier), **recommendations, "ap7": "Appendix 7"}


def plain(message: str) -> str:
    """A message as it would be filed."""
    return filed(message, glossary())


def emission_cells(row: Mapping[Any, Any]) -> tuple[str, ...]:
    """What comes under `EMISSION_HEADINGS`, from a row of `emissions`."""
    band = " to ".join(dict.fromkeys(f"{row[edge]:.9g}" for edge in ("low_ghz", "high_ghz")))
    reach_km = row["max_distance_km"]
    reach = Alarm("no contour") if np.isnan(reach_km) else f"{reach_km:.0f}"
    return row["emission"], row["direction"], band, reach


def margin_cell(margin_db: float) -> str:
    """A margin for a table: red if it fails, and never rounded into a pass."""
    if not np.isfinite(margin_db):
        return "∞" if margin_db > 0 else "–"
    text = f"{margin_db:.1f}" if abs(margin_db) >= 0.05 else f"{margin_db:.1g}"
    return Alarm(text.replace("-", "−")) if margin_db < 0 else text


def links_cell(row: Mapping[Any, Any]) -> str:
    """How the links fare, from a row of `emissions` or of `administrations`."""
    failing, overlapping = row["failing_links"], row["overlapping_links"]
    if failing:
        return Alarm(f"{failing:,} of {overlapping:,} fail{'s' * (failing == 1)}")
    words = {
        "met": f"{overlapping:,} of {overlapping:,} pass{'es' * (overlapping == 1)}",
        "no overlap": "none overlaps",
        "exceeded": Alarm("their sum fails"),
        "incomplete": Alarm("not all judged"),
    }
    return words.get(row["verdict"], Alarm(row["verdict"]))


def cases_blocks(title: str, cases: pd.DataFrame, leading: Sequence[str], most: int) -> list[Block]:
    """A table of the worst cases, and what it has no room for."""
    shown = cases.head(most)
    columns = {
        "Link": [*map(str, shown["link"])],
        **{name.capitalize(): shown[name].fillna("none").tolist() for name in leading},
        "Frequency (GHz)": [f"{ghz:.4f}" for ghz in shown["freq_ghz"]],
        "Overlap (MHz)": [display(mhz, "overlap_mhz") for mhz in shown["overlap_mhz"]],
        "Distance (km)": [f"{km:.1f}" if km >= 0 else "–" for km in shown["distance_km"]],
        "Margin (dB)": [*map(margin_cell, shown["margin_db"])],
        "Criterion": [v if v in ("met", "negligible") else Alarm(v) for v in shown["verdict"]],
    }
    blocks: list[Block] = [TextTable(title, [*columns], [*zip(*columns.values(), strict=True)])]
    if len(rest := cases.iloc[most:]):
        failing = f"Those that fail among them: {int((rest['margin_db'] < 0).sum()):,}."
        more = f"The workbook's sheet of cases has {counted(len(rest), 'more row')}. {failing}"
        blocks.append(Text(more))
    return blocks
