"""All that was found for a site, from which the dossier and its annexes are written."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from zonecast.base.errors import InputError
from zonecast.schema.result import Output
from zonecast.schema.sheet import Outline
from zonecast.studies.dossier.administrations import affected_symbols
from zonecast.studies.dossier.assessment import Assessment
from zonecast.studies.dossier.output import ALL_CONTOURS, FAILING_END
from zonecast.studies.dossier.site import Site

_MOST_CONTOURS = 9  # that colours can tell apart
_MOST_NAMED = 12
_LONGEST_KEY = 40


@dataclass(frozen=True)
class Findings:
    site: Site
    assessed: Sequence[Assessment]
    output: Output
    faults: Mapping[str, InputError]  # by emission
    unknown: Sequence[str]  # whose links the input lacks

    @property
    def administrations(self) -> pd.DataFrame:
        table: pd.DataFrame = self.output.tables["administrations"]
        return table

    @cached_property
    def affected(self) -> list[str]:
        return affected_symbols(self.administrations)

    @property
    def cases(self) -> pd.DataFrame:
        cases: pd.DataFrame = self.output.tables.get("cases", self.assessed[0].cases)
        return cases

    @cached_property
    def rejected_links(self) -> list[str]:
        """Why each row of a register was left out."""
        rejected = (row for each in self.assessed for row in each.screen.noticed.rejected)
        return [*{(row.source, row.row): row.reason for row in rejected}.values()]

    @property
    def limits(self) -> list[tuple[str, str]]:
        """Each limit of a verdict, with its emission. Those of the contours come first."""
        parts = [(each.name, each.contour) for each in self.assessed]
        parts += [(each.name, each.screen) for each in self.assessed]
        return [(name, limit) for name, part in parts for limit in part.limits]

    def contours(self, emissions: Sequence[Assessment]) -> list[Outline]:
        """In the colours of the web map. Too many to tell apart give their envelope."""
        drawn = [each for each in emissions if each.sheets]
        if len(drawn) > _MOST_CONTOURS:
            whole = shapely.union_all([each.area for each in drawn])
            return [Outline(ALL_CONTOURS, whole)]
        if not drawn:
            return []
        symbols = {symbol.value: symbol for symbol in self.output.styles["contours"].symbols}
        return [
            Outline(replace(symbols[each.name], label=each.name[:_LONGEST_KEY]), each.area)
            for each in drawn
        ]

    def failing_ends(self, cases: pd.DataFrame, named: bool = False) -> list[Outline]:
        """The ends that interfere or suffer, of those of these cases that fail."""
        if (failing := cases[cases["margin_db"] < 0]).empty:
            return []
        uplinks = [each.name for each in self.assessed if each.planned.emission.transmits]
        suffers = failing[["emission"]].isin(uplinks).to_numpy()
        xy = np.where(suffers, failing[["rx_lon", "rx_lat"]], failing[["tx_lon", "tx_lat"]])
        worst = [*zip(shapely.points(xy[: _MOST_NAMED * named]), failing["link"], strict=False)]
        names = [Outline(FAILING_END, at, str(link)) for at, link in dict(worst[::-1]).items()]
        return [Outline(FAILING_END, shapely.MultiPoint(xy)), *names]
