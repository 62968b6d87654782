"""One emission's contour and screening, as the single studies give them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import shapely

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.base.notices import Notice, Notices
from zonecast.base.settings import one_blas_thread
from zonecast.scene.shared_band.band import SharedBand
from zonecast.schema.result import Output
from zonecast.schema.sheet import Sheet
from zonecast.schema.verdict import settled
from zonecast.sharing.screening.cases import sums_by_administration
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.screening.exact import Screening
from zonecast.studies.contour.run import draw_contour
from zonecast.studies.dossier.emissions import Planned
from zonecast.studies.dossier.keys import Dossier
from zonecast.studies.dossier.site import Site
from zonecast.studies.screen import run as screen
from zonecast.studies.screen.keys import Screen


@dataclass
class Part:
    """What one of the single studies gave, or why it could not."""

    output: Output | None = None
    fault: InputError | None = None
    noticed: Notices = field(default_factory=Notices)

    @property
    def limits(self) -> tuple[str, ...]:
        """What its verdict must not be read without."""
        verdict = self.output and settled(self.output.verdict, {}, self.noticed.warnings, 0)
        return verdict.limits if verdict else ()


@dataclass
class Assessment:
    planned: Planned
    contour: Part
    screen: Part
    # These three are by administration.
    registered: Counter[str]  # its links in any band
    untested: Counter[str]  # its sectors in the band of an uplink, whose receivers have no model
    sums_db: dict[str, float]  # the aggregate margin of its own links and sectors

    @property
    def name(self) -> str:
        return self.planned.name

    @property
    def usable(self) -> bool:
        return bool(self.contour.output or self.screen.output)

    @property
    def sheets(self) -> list[Sheet]:
        """One for each service that it shares with."""
        return [*self.contour.output.exports["pdf"]] if self.contour.output else []

    @property
    def area(self) -> shapely.Geometry:
        """The area inside any of its coordination contours."""
        return shapely.union_all([sheet.outlines[0].geometry for sheet in self.sheets])

    @property
    def cases(self) -> pd.DataFrame:
        if self.screen.output is None:
            names: dict[str, Any] = {"administration": "str", "verdict": "str", "margin_db": float}
            return pd.DataFrame(columns=[*names]).astype(names)
        cases: pd.DataFrame = self.screen.output.tables["cases"]
        return cases

    @property
    def faults(self) -> list[InputError]:
        """What it lacks and why, in whole sentences. A fault of both studies is given once."""
        parts = {"It has no contour": self.contour, "Its links are not screened": self.screen}
        faults = {words: part.fault for words, part in parts.items() if part.fault}
        if not self.usable:
            return [next(iter(faults.values())).at(self.planned.where)]
        return [
            InputError(f"{words}. {fault}", where=self.planned.where, code=fault.code)
            for words, fault in faults.items()
        ]


def assess(site: Site, planned: Planned, others: Sequence[Planned]) -> Assessment:
    """Draw one emission's contour, and screen the links that overlap it.

    No remedy moves a link into the band of one of the `others`.
    """
    keys, registered, sums_db = planned.screen, Counter[str](), dict[str, float]()

    def read(keys: Screen) -> SharedBand:
        band = site.shared_band(keys)
        registered.update(site.registered(band.terrestrial))
        return band

    def add_up(coupled: Coupled, screening: Screening) -> None:
        sums_db.update(sums_by_administration(screening, site.holders(coupled.band.terrestrial)))

    # A contour's matrices are small, and on them the threads of BLAS cost more than they save.
    with one_blas_thread():
        contour = _attempt(
            site, lambda: draw_contour(planned.contour, site.terrain(planned.contour), site.skyline)
        )
    untested = site.sectors_in_band(planned.emission) if planned.emission.transmits else Counter()
    if not isinstance(keys, Screen):
        return Assessment(planned, contour, Part(fault=keys), registered, untested, sums_db)
    avoid_ghz = [each.emission.band_ghz for each in others if each is not planned]
    screened = _attempt(site, lambda: screen.run(keys, read, avoid_ghz, add_up))
    _say_whose(contour, "contour")
    _say_whose(screened, "margins")
    return Assessment(planned, contour, screened, registered, untested, sums_db)


def _say_whose(part: Part, purpose: str) -> None:
    """A key that one study does not use may serve the other."""
    part.noticed.warnings = [
        Notice(n.level, n.code, f"For the {purpose}, {n}") if n.code == "unused_key" else n
        for n in part.noticed.warnings
    ]


def _attempt(site: Site, run: Callable[[], Output]) -> Part:
    """A fault of the emission's leaves the others to run. One of the site's stops them all."""
    with notices.collecting() as noticed:
        try:
            return Part(run(), noticed=noticed)
        except InputError as error:
            of_the_site = Dossier.declared().keys() - Dossier.emission_keys().keys()
            if site.fault or error.key in of_the_site:
                raise
            return Part(fault=error)
