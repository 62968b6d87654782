"""Every emission of a site through `contour` and `screen`, and what they come to together."""

from collections.abc import Sequence
from dataclasses import replace

from zonecast.base import notices, progress
from zonecast.base.errors import InputError
from zonecast.base.notices import Notice, listing, reject, warn
from zonecast.schema.overview import folded
from zonecast.schema.result import Output
from zonecast.studies.dossier.administrations import (
    administrations_table,
    warn_of_missing_data,
    warn_of_untested_sectors,
)
from zonecast.studies.dossier.annex import annex
from zonecast.studies.dossier.assessment import Assessment, assess
from zonecast.studies.dossier.document import dossier_document
from zonecast.studies.dossier.emissions import read_emissions
from zonecast.studies.dossier.findings import Findings
from zonecast.studies.dossier.keys import Dossier
from zonecast.studies.dossier.output import present
from zonecast.studies.dossier.site import Site

# These arise as a profile is cut, and so only for the first emission that needs it.
_OF_THE_GROUND = ("fallback_ground", "large_voids", "open_ground", "tall_clutter")


def run(study: Dossier) -> Output:
    """Coordinate and screen each emission, and say whom the site affects."""
    planned, faults = read_emissions(study)
    site, assessed = Site(study), []
    with progress.task("Emissions", len(planned)) as advance:
        for each in planned:
            assessed.append(assess(site, each, planned))
            advance(1)
    if not any(each.usable for each in assessed):
        raise assessed[0].faults[0]
    faults |= _reject_faults(study, assessed)
    assessed = [each for each in assessed if each.usable]

    administrations = administrations_table(assessed)
    unknown = warn_of_missing_data(study, administrations, site.atlas)
    unknown += warn_of_untested_sectors(assessed, site.atlas)
    _pass_on_notices(assessed)
    output = present(site, assessed, administrations, bool(faults), unknown)
    found = Findings(site, assessed, output, faults, unknown)
    annexes = [annex(found, symbol) for symbol in found.affected]
    output.exports["documents"] = [dossier_document(found), *annexes]
    return output


def _reject_faults(study: Dossier, assessed: Sequence[Assessment]) -> dict[str, InputError]:
    for each in assessed:
        for fault in each.faults:
            reject(study.emissions.label, each.planned.row, str(fault), fault.code)
            warn("risk", fault.code, str(fault))
    return {each.name: fault for each in assessed for fault in each.faults}


def _pass_on_notices(assessed: Sequence[Assessment]) -> None:
    """Give each notice and each rejected link once. A notice names the emissions that it is of.

    Notices that differ only in their figures become one. Each emission's pages have its own.
    """
    names: dict[Notice, dict[str, None]] = {}
    rejected: dict[tuple[str, int | None], notices.Rejection] = {}
    for each in assessed:
        for noticed in (each.planned.noticed, each.contour.noticed, each.screen.noticed):
            for notice in noticed.warnings:
                names.setdefault(notice, {})[each.name] = None
            for rejection in noticed.rejected:
                rejected.setdefault((rejection.source, rejection.row), rejection)
            notices.pass_on(replace(noticed, warnings=[], rejected=[]))
    for rejection in rejected.values():
        reject(*rejection)
    for notice in folded(Notice(n.level, n.code, n.message, [*own]) for n, own in names.items()):
        of_all = len(notice.names) == len(assessed) or notice.code in _OF_THE_GROUND
        lead = "" if of_all else f"{listing(notice.names)}: "
        warn(notice.level, notice.code, lead + notice.message)
