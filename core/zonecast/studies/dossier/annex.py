"""One administration's annex. It is sent abroad, so it holds no other administration's links.

For that reason it quotes no notice or verdict of a screening: they may name or count any link.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from zonecast.base.notices import counted, listing
from zonecast.geo.rings import line
from zonecast.schema.document import Block, Chapter, Document, Facts, StationMap, Text
from zonecast.schema.findings import dms_words
from zonecast.schema.sheet import Fact, Outline, TextTable, position_facts
from zonecast.sharing.coordination.sheet import border_notice
from zonecast.sharing.screening.columns import CASE_COLUMNS
from zonecast.studies.dossier import wording
from zonecast.studies.dossier.administrations import cases_of, country_of, named
from zonecast.studies.dossier.assessment import Assessment
from zonecast.studies.dossier.findings import Findings
from zonecast.studies.dossier.output import CASES, TERRITORY
from zonecast.studies.dossier.tables import distinct_links
from zonecast.studies.dossier.wording import links_cell, margin_cell, plain

_LEAST_REACH_KM = 25.0
_MOST_LINKS = 2000  # on paper
_OF_THE_EMISSION = ["emission", "direction", "low_ghz", "high_ghz", "service", "max_distance_km"]
_OF_ITS_LINKS = [
    "emission", "status", "nearest_km", "verdict", "failing_links", "overlapping_links",
    "untested_sectors", "margin_db", "aggregate_margin_db",
]  # fmt: skip
_REACHES = {"affected": "yes", "near": "almost", "outside": "no", "unknown": "not known"}


def annex(found: Findings, symbol: str) -> Document:
    """NAME_annex_SYMBOL, as a PDF and a workbook."""
    rows = found.administrations[found.administrations["administration"] == symbol]
    rows = rows[
        (rows["status"] == "affected") | (rows["overlapping_links"] + rows["untested_sectors"] > 0)
    ]
    rows = found.output.tables["emissions"][_OF_THE_EMISSION].merge(rows[_OF_ITS_LINKS])
    theirs = [each for each in found.assessed if each.name in [*rows["emission"]]]
    cases, country = cases_of(found.cases, symbol), country_of(found.site.atlas, symbol)
    answer = [*_answer(found, country, rows, cases)]
    summary: list[Block] = [
        *answer,
        _map(found, symbol, theirs, cases),
        Facts({"Earth station": _station(found)}),
        _emissions(rows, country),
        Text(f"{wording.AREA_MEANS} {border_notice(found.site.study.borders)}", "note"),
    ]
    chapters = [Chapter("Summary", summary)]
    if len(cases):
        chapters.append(Chapter("Links", [*_links(theirs, cases, country)]))
    chapters.append(Chapter("Emissions", [block for each in theirs for block in _details(each)]))
    remarks = [Fact("Summary", each.text) for each in answer]
    remarks += [Fact("Margins", wording.MARGIN_MEANS)] * bool(len(cases))
    tables = {
        "station": pd.DataFrame([*_station(found), *remarks], columns=["item", "value"]),
        "emissions": rows,
        **_workbook_tables(found, theirs, cases),
    }
    title = f"Coordination annex for {named(found.site.atlas, symbol)}"
    return Document(f"annex_{symbol}", title, chapters, tables)


def _answer(
    found: Findings, country: str, rows: pd.DataFrame, cases: pd.DataFrame
) -> Iterator[Text]:
    if found.faults or found.rejected_links:
        parts = ["not all of the site's emissions could be assessed"] * bool(found.faults)
        parts += ["some rows of the register could not be used"] * bool(found.rejected_links)
        yield Text(f"Incomplete: {', and '.join(parts)}. They may concern {country}.", "banner")
    if len(reaching := rows[rows["status"] == "affected"]):
        areas = f"areas of {len(reaching)} emissions reach"
        areas = areas if len(reaching) > 1 else "area of one emission reaches"
        yield Text(f"The coordination {areas} {country}.", "answer")
        nearest_km = reaching["nearest_km"].min()
        yield Text(f"Its nearest point is {nearest_km:,.0f} km from the station's antenna.", "lead")
    else:
        yield Text(f"No coordination area that was drawn reaches {country}.", "answer")
    if len(cases):
        failing = distinct_links(cases[cases["margin_db"] < 0])
        words = f"Of {counted(distinct_links(cases), 'link')} of {country} in the same bands, "
        words += f"{failing:,} fail{'s' * (failing == 1)}" if failing else "none is found to fail"
        worst = margin_cell(cases["margin_db"].min())
        yield Text(f"{words}." + f" The least margin is {worst} dB." * (worst != "–"), "lead")
        if (together_db := rows["aggregate_margin_db"].min()) < min(0, cases["margin_db"].min()):
            margin = margin_cell(together_db)
            yield Text(f"Together they exceed the criterion, with a margin of {margin} dB.", "lead")
        if far := distinct_links(cases[cases["verdict"] == "beyond radius"]):
            yield Text(
                f"Not judged, as beyond the radius that was studied: {counted(far, 'link')}.",
                "limit",
            )
    elif (rows["verdict"] == "no overlap").all():
        yield Text(f"No link of {country} in the register overlaps them in frequency.", "lead")
    for row in rows[rows["untested_sectors"] > 0].to_dict("records"):
        sectors = counted(row["untested_sectors"], "base station sector")
        words = f"{row['emission']} overlaps {sectors} of {country}."
        yield Text(f"{words} Interference into base stations has not been checked.", "limit")
    if lacking := [*rows["emission"][rows["verdict"].isin(["no data", "not screened"])]]:
        which = "" if len(lacking) == len(rows) else f" against {listing(lacking, 10)}"
        why = "none is known to us" if (rows["verdict"] == "no data").all() else "data are lacking"
        yield Text(
            f"No link of {country} has been checked{which}, as {why}. No data is not a pass.",
            "limit",
        )


def _station(found: Findings) -> list[Fact]:
    study, table = found.site.study, found.administrations
    own = table["administration"][table["status"] == "own"].unique()
    facts = [Fact("Name", study.name)] if study.name and study.name != study.kind else []
    facts += [Fact("Administration", named(found.site.atlas, symbol)) for symbol in own]
    facts += position_facts(study.lat, study.lon)
    for each in found.assessed:
        if (place := (each.planned.contour.lat, each.planned.contour.lon)) != (
            study.lat,
            study.lon,
        ):
            facts.append(
                Fact(
                    f"Antenna of {each.name}",
                    f"{dms_words(place[0], 'NS')}, {dms_words(place[1], 'EW')}",
                )
            )
    return facts


def _emissions(rows: pd.DataFrame, country: str) -> TextTable:
    cells = [
        (
            *wording.emission_cells(row),
            _REACHES[row["status"]],
            links_cell(row),
            margin_cell(row["margin_db"]),
        )
        for row in rows.to_dict("records")
    ]
    columns = (*wording.EMISSION_HEADINGS, "Reaches it", "Its links", "Least margin (dB)")
    return TextTable(f"Emissions that concern {country}", columns, cells)


def _map(
    found: Findings, symbol: str, theirs: Sequence[Assessment], cases: pd.DataFrame
) -> StationMap:
    """It frames the station, the administration's part of the areas, and its links that fail."""
    study, atlas = found.site.study, found.site.atlas
    areas = shapely.union_all([each.area for each in theirs])
    part = [Outline(TERRITORY, atlas.territory(symbol, areas))]
    links = _drawn(cases.head(_MOST_LINKS)) if len(cases) else ()
    ends = found.failing_ends(cases, named=True)
    outlines = [*part, *found.contours(theirs), *links, *ends]
    rows = found.administrations[found.administrations["administration"] == symbol]
    disputed = bool(rows["disputed"].any())
    return StationMap(study.lat, study.lon, outlines, _LEAST_REACH_KM, [*part, *ends], disputed)


def _drawn(cases: pd.DataFrame) -> Iterator[Outline]:
    """Links as lines, and sectors as points. A sector that fails is among the failing ends."""
    for verdicts, symbol in CASES.items():
        own = cases[cases["verdict"].isin(verdicts)]
        hops = own[own["rx_lat"].notna()]
        sectors = own[own["rx_lat"].isna() & (own["verdict"] != "exceeded")]
        pairs = (hops[[f"tx_{axis}", f"rx_{axis}"]].to_numpy() for axis in ("lat", "lon"))
        lines = np.array([*map(line, *pairs)], object)
        yield Outline(symbol, shapely.MultiLineString([*shapely.get_parts(lines)]))
        dot = replace(symbol, label=symbol.label.replace("Link", "Sector"))
        yield Outline(dot, shapely.MultiPoint(sectors[["tx_lon", "tx_lat"]].to_numpy()))


def _links(theirs: Sequence[Assessment], cases: pd.DataFrame, country: str) -> Iterator[Block]:
    title = f"Links of {country} that overlap an emission, worst first"
    yield from wording.cases_blocks(title, cases, ["emission"], _MOST_LINKS)
    ends = (
        "The distance is to the link's transmitter if the earth station receives, and to its "
        "receiver if the earth station transmits. The workbook gives the position of each end. "
        "Where the register lacks a value, a typical one is assumed. Rain scatter is not "
        "included in the margins."
    )
    yield Text(f"{wording.MARGIN_MEANS} {ends}", "note")
    rows = [
        (each.name, *(fact.text for fact in basis if fact.label in ("Criterion", "Model")))
        for each in theirs
        if (basis := _basis(each)) and (cases["emission"] == each.name).any()
    ]
    yield TextTable("What the margins rest on", ("Emission", "Criterion", "Model"), rows)


def _basis(each: Assessment) -> list[Fact]:
    findings = each.screen.output.findings if each.screen.output else {}
    return [Fact(what, plain(findings[what])) for what in ("Criterion", "Model") if findings]


def _details(each: Assessment) -> Iterator[Block]:
    for sheet in each.sheets:
        (_, station), *others = sheet.facts_with_position().items()
        yield Facts({each.name: station, **dict(others)})
        if sheet.parameters:
            yield Facts(sheet.parameters)
    yield from (Text(plain(limit), "limit") for limit in each.contour.limits)
    if not each.sheets:
        yield Text(each.name, "heading")
        yield Text("No coordination area could be drawn for it.", "limit")


def _workbook_tables(
    found: Findings, theirs: Sequence[Assessment], cases: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    # A column that only others' rows fill is theirs too.
    kept = [name for name in cases if name in CASE_COLUMNS or cases[name].notna().any()]
    tables = {"cases": cases[kept]} if len(cases) else {}
    facts: list[tuple[Any, ...]] = []
    for each in theirs:
        groups = [group for sheet in each.sheets for group in sheet.facts_with_position().items()]
        groups += [group for sheet in each.sheets for group in sheet.parameters.items()]
        groups.append(("Margins", _basis(each)))
        facts += [(each.name, heading, *fact) for heading, own in groups for fact in own]
    tables["parameters"] = pd.DataFrame(facts, columns=["emission", "group", "item", "value"])
    if (azimuths := found.output.tables.get("azimuths")) is not None:
        tables["azimuths"] = azimuths[azimuths["emission"].isin([each.name for each in theirs])]
    return tables
