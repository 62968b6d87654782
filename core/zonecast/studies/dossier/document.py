"""The printed dossier: a summary, the administrations, and each emission's sheet and links."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from zonecast.base.notices import counted, listing
from zonecast.schema.document import (
    Alarm,
    Block,
    Chapter,
    Contents,
    Document,
    SheetChapter,
    StationMap,
    Text,
)
from zonecast.schema.findings import dms_words
from zonecast.schema.sheet import TextTable, filed_notices
from zonecast.sharing.coordination.sheet import border_notice
from zonecast.sharing.remedies.tables import remedies_in_words
from zonecast.studies.dossier import wording
from zonecast.studies.dossier.administrations import STATUSES, cases_of, country_of, named
from zonecast.studies.dossier.assessment import Assessment
from zonecast.studies.dossier.findings import Findings
from zonecast.studies.dossier.tables import distinct_links, links_words
from zonecast.studies.dossier.wording import links_cell, margin_cell, plain

_LIMITS_ON_THE_FIRST_PAGE = 5
_EMISSIONS_ACROSS = 5
_MOST_REJECTED = 200
_MOST_LINKS = 55  # in a table, which is then about a page
_LONGEST_CELL = 45
_STATUS_WORDS = {
    "own": "the site's own",
    "affected": "inside a coordination area",
    "near": "just outside, so possibly affected",
    "outside": "outside",
    "unknown": "not known",
}


def dossier_document(found: Findings) -> Document:
    """NAME_dossier.pdf."""
    chapters: list[Chapter | SheetChapter] = [
        Chapter("Summary", [*_answer(found), *_overview(found)]),
        Chapter("Contents and administrations", [Contents(), *_administrations(found)]),
    ]
    for each in found.assessed:
        chapters += _emission_chapters(each)
    return Document("dossier", "Coordination dossier", chapters)


def _answer(found: Findings) -> Iterator[Block]:
    """What a director needs: whom to approach, what fails, and what is not known."""
    study, emissions = found.site.study, found.output.tables["emissions"]
    if found.faults or found.rejected_links:
        yield Text(f"Incomplete: {_lacking(found)}. The reasons follow the contents.", "banner")
    names = [country_of(found.site.atlas, symbol) for symbol in found.affected]
    if names:
        answer = f"The site needs coordination with {counted(len(names), 'other administration')}: "
        yield Text(f"{answer}{listing(names, 60)}.", "answer")
    else:
        known = "is known to be" if found.faults else "is"
        yield Text(f"No other administration {known} affected.", "answer")
    reach_km = emissions["max_distance_km"].max()
    reach = f" The largest coordination area reaches {reach_km:,.0f} km." * bool(reach_km > 0)
    place = f"{dms_words(study.lat, 'NS')}, {dms_words(study.lon, 'EW')}"
    count = counted(len(emissions), "emission")
    yield Text(f"This dossier covers {count} of the earth station at {place}.{reach}", "lead")
    if "cases" in found.output.tables:
        words = links_words(found.cases, float(emissions["margin_db"].min()))
        yield Text(f"A register of terrestrial stations was checked against them. {words}.", "lead")
    limits = [*found.unknown, *(f"{name}: {plain(limit)}" for name, limit in found.limits)]
    yield from (Text(limit, "limit") for limit in limits[:_LIMITS_ON_THE_FIRST_PAGE])
    if more := len(limits[_LIMITS_ON_THE_FIRST_PAGE:]):
        yield Text(f"The emissions' own pages give {counted(more, 'more limit')}.", "limit")


def _lacking(found: Findings) -> str:
    parts = []
    if found.faults:
        parts.append(f"{listing([*found.faults], 6)} could not be assessed in full")
    if found.rejected_links:
        parts.append(
            f"{counted(len(found.rejected_links), 'row')} of the register could not be used"
        )
    return ", and ".join(parts)


def _overview(found: Findings) -> Iterator[Block]:
    study, emissions = found.site.study, found.output.tables["emissions"]
    if contours := found.contours(found.assessed):
        outlines = [*contours, *found.failing_ends(found.cases)]
        reach_km = float(emissions["max_distance_km"].max())
        disputed = bool(found.administrations["disputed"].any())
        yield StationMap(study.lat, study.lon, outlines, reach_km, disputed=disputed)
    if len(found.administrations):
        columns = ("Administration", "Territory", "Emissions that reach it", "Its links", "Annex")
        yield TextTable("Who is affected", columns, [*_administration_rows(found)])
    rows = [
        (
            *wording.emission_cells(row),
            _affected_cell(row),
            links_cell(row),
            margin_cell(row["margin_db"]),
        )
        for row in emissions.to_dict("records")
    ]
    heads = (*wording.EMISSION_HEADINGS, "Affects", "Links", "Margin (dB)")
    yield TextTable("Emissions", heads, rows)
    margin = "The margin is that of the worst link, or of all together. A negative margin fails."
    yield Text(f"{wording.AREA_MEANS} {margin}", "note")


def _affected_cell(row: Mapping[Any, Any]) -> str:
    if pd.isna(row["max_distance_km"]):
        return Alarm("not known")
    return "none" if pd.isna(row["affected"]) else str(row["affected"]).replace(";", ",")


def _administration_rows(found: Findings) -> Iterator[tuple[str, ...]]:
    """One row for each, over all the emissions."""
    for symbol in _ranked(found):
        rows = found.administrations[found.administrations["administration"] == symbol]
        status, cases = min(rows["status"], key=STATUSES.index), cases_of(found.cases, symbol)
        reaching = rows["emission"][rows["status"].isin(["own", "affected"])].tolist()
        listed = (area for each in rows["areas"].dropna() for area in each.split("; "))
        areas = [*dict.fromkeys(area.removesuffix(" (disputed)") for area in listed)]
        areas = [] if country_of(found.site.atlas, symbol) in areas else areas
        worst_first = ("exceeded", "no data", "not screened", "incomplete", "met", "no overlap")
        whole = {
            "failing_links": distinct_links(cases[cases["margin_db"] < 0]),
            "overlapping_links": distinct_links(cases),
            "verdict": next(v for v in worst_first if v in [*rows["verdict"]]),
        }
        if len(cases) and whole["verdict"] in ("no data", "not screened"):
            whole["verdict"] = "incomplete"
        yield (
            named(found.site.atlas, symbol) + f", for {listing(areas, 3)}" * bool(areas),
            _STATUS_WORDS[status],
            _some_of(reaching, len(found.assessed)),
            links_cell(whole),
            "yes" if symbol in found.affected else "no",
        )
    if len(at_sea := found.cases[found.cases["administration"].isna()]):
        whole = {
            "failing_links": distinct_links(at_sea[at_sea["margin_db"] < 0]),
            "overlapping_links": distinct_links(at_sea),
            "verdict": "incomplete" if (at_sea["verdict"] == "beyond radius").any() else "met",
        }
        yield "No administration: at sea", "–", "–", links_cell(whole), "no"


def _some_of(names: list[str], count: int) -> str:
    if len(names) == count > 1:
        return "all"
    words = listing(names) or "none"
    return words if len(names) < 2 or len(words) < _LONGEST_CELL else f"{len(names)} of {count}"


def _ranked(found: Findings) -> list[str]:
    """The site's own first, then those affected, the nearest first."""
    table = found.administrations.assign(rank=found.administrations["status"].map(STATUSES.index))
    return [*table.sort_values(["rank", "nearest_km"], kind="stable")["administration"].unique()]


def _administrations(found: Findings) -> Iterator[Block]:
    """Administrations against emissions, the links that fail, and what could not be used."""
    if reasons := [*map(str, found.faults.values()), *found.rejected_links]:
        yield Text("What could not be assessed", "heading")
        yield from (Text(reason, "item") for reason in reasons[:_MOST_REJECTED])
        if more := len(reasons[_MOST_REJECTED:]):
            yield Text(f"The table of rejected rows has {more:,} more.")
    grouped: dict[str, dict[str, Mapping[Any, Any]]] = {symbol: {} for symbol in _ranked(found)}
    for row in found.administrations.to_dict("records"):
        grouped[row["administration"]][row["emission"]] = row
    for start in range(0, len(found.assessed) if grouped else 0, _EMISSIONS_ACROSS):
        across = found.assessed[start : start + _EMISSIONS_ACROSS]
        rows = [[symbol, *(_cell(own, each) for each in across)] for symbol, own in grouped.items()]
        columns = ["ITU", *(each.name for each in across)]
        yield TextTable("Administrations against emissions" * (not start), columns, rows)
    key = (
        "Each cell says whether the emission's contour reaches the administration, and whether "
        "its links that overlap in frequency pass. A link belongs to the administration of the end "
        "that causes or receives the interference. No data means that the register holds none of "
        "its links."
    )
    yield Text(f"{key} {border_notice(found.site.study.borders)}", "note")
    if len(failing := found.cases[found.cases["margin_db"] < 0]):
        leading = ["administration", "emission"]
        yield from wording.cases_blocks("Links that fail", failing, leading, _MOST_LINKS)
        yield Text(wording.MARGIN_MEANS, "note")


def _cell(by_emission: Mapping[str, Mapping[Any, Any]], each: Assessment) -> str:
    if row := by_emission.get(each.name):
        links = links_cell(row)
        return type(links)(f"{row['status']}; {links}")
    if each.contour.output:
        return "outside"
    own = any(row["status"] == "own" for row in by_emission.values())
    return "own" if own else Alarm("unknown")


def _emission_chapters(each: Assessment) -> Iterator[Chapter | SheetChapter]:
    notices = [*each.planned.noticed.warnings, *each.contour.noticed.warnings]
    for sheet in each.sheets:
        filed = replace(sheet, glossary=wording.glossary())
        yield SheetChapter(each.name, filed, each.contour.limits, notices)
    faults = [Text(fault.problem, "limit") for fault in each.faults]
    if faults or each.screen.output:
        yield Chapter(f"{each.name}: link margins", [*faults, *_screening(each)])


def _screening(each: Assessment) -> Iterator[Block]:
    if not ((output := each.screen.output) and output.verdict):
        return
    yield Text(f"{output.verdict.words}.", "answer")
    yield from (Text(plain(limit), "limit") for limit in each.screen.limits)
    for what, answer in output.findings.items():
        if what not in output.verdict.covers:
            yield Text(plain(f"{what}: {answer}"))
    if len(each.cases):
        title = "Links and sectors that overlap it, worst first"
        yield from wording.cases_blocks(title, each.cases, ["administration"], _MOST_LINKS)
        yield Text(wording.MARGIN_MEANS, "note")
    if len(remedies := output.tables.get("remedies", ())):
        yield remedies_in_words(pd.DataFrame(remedies), _MOST_LINKS)
    notices = [n for n in each.screen.noticed.warnings if n.message not in each.screen.limits]
    if assumed := filed_notices(notices, wording.glossary()):
        yield Text("Assumptions", "heading")
        yield from (Text(text, "item") for text in assumed)
