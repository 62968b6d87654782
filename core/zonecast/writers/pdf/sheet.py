"""The sheet of one contour on A4, to be filed or sent to an administration."""

from collections.abc import Iterator, Sequence

import pandas as pd
from reportlab.platypus import Flowable, PageBreak, Spacer

from zonecast.schema.columns import plain_label, unit_symbol
from zonecast.schema.document import SheetChapter, StationMap
from zonecast.schema.sheet import Party, Sheet
from zonecast.writers.mapfigure import Picture
from zonecast.writers.pdf.layout import ACROSS, HALF, Layout, rule, side_by_side
from zonecast.writers.pdf.maps import MapFlowable, credit_line
from zonecast.writers.pdf.pages import fit_map
from zonecast.writers.report_tables import column_texts

_MOST_IN_ONE_COLUMN = 14
_AZIMUTHS_A_PAGE = 112
_LABEL_WIDTH = 105.0
_TITLE_OF = {"horizon_km": "Horizon distance", "horizon_deg": "Horizon angle"}
_LIMITS = {
    "minimum": ("*", "At the method's minimum distance."),
    "maximum": (
        "†",
        "At the method's maximum distance. That depends on the zones crossed, so it can step.",
    ),
}


def sheet_map(sheet: Sheet) -> StationMap:
    """What a sheet's map shows."""
    disputed = any(party.disputed for party in sheet.parties)
    return StationMap(sheet.lat, sheet.lon, sheet.outlines, sheet.reach_km, disputed=disputed)


def sheet_flowables(
    chapter: SheetChapter, picture: Picture, credits: Sequence[str], layout: Layout
) -> list[Flowable]:
    """The first page, then the azimuths, the parameters, the assumptions and any working."""
    sheet = chapter.sheet
    flowables = [*_first_page(chapter, picture, credits, layout), *_azimuths(sheet, layout)]
    for heading, facts in sheet.parameters.items():
        halves = [layout.facts(facts[start::2], HALF, _LABEL_WIDTH) for start in (0, 1)]
        flowables += [*layout.heading(heading), side_by_side(halves)]
    notices = [notice for notice in chapter.notices if notice.message not in chapter.limits]
    if assumed := sheet.assumptions(notices):
        flowables += [*layout.heading("Assumptions"), *(layout.text(t, "item") for t in assumed)]
    if sheet.working:
        title, columns, rows = sheet.working
        flowables += [PageBreak(), *layout.heading(title), layout.table(columns, rows)]
    return flowables


def _first_page(
    chapter: SheetChapter, picture: Picture, credits: Sequence[str], layout: Layout
) -> list[Flowable]:
    """A list of administrations that leaves the map too little room runs on to the next page."""
    sheet, parties = chapter.sheet, chapter.sheet.parties
    above = [
        layout.text(f"{sheet.answer}.", "answer"),
        *(layout.text(sheet.filed(limit), "limit") for limit in chapter.limits),
        MapFlowable(picture),
        layout.fact_groups(sheet.facts_with_position()),
        *layout.heading("Administrations, for their countries and areas"),
    ]
    notes = [
        Spacer(0, 5),
        rule(),
        *(layout.text(text, "note") for text in (f"Method: {sheet.method}", *sheet.notices)),
        layout.text(credit_line(picture, credits), "credit"),
    ]
    if len(parties) > _MOST_IN_ONE_COLUMN:
        half = -(-len(parties) // 2)
        halves = [_parties(own, HALF, layout) for own in (parties[:half], parties[half:])]
        if fit_map(page := [*above, side_by_side(halves), *notes]):
            return page
    fit_map(page := [*above, _parties(parties, ACROSS, layout), *notes])
    return page


def _parties(parties: Sequence[Party], width: float, layout: Layout) -> Flowable:
    """Across half a page, each remark follows its name."""
    if not parties:
        return layout.text("None: the contour touches no land.")
    rows = []
    for party in parties:
        unsaid = party.disputed and "disputed" not in party.remark.lower()
        remark = "; ".join(filter(None, ["disputed area" * unsaid, party.remark]))
        name = f"{party.name} ({remark})" if remark and width < ACROSS else party.name
        rows.append(
            {
                "ITU": party.symbol if len(party.symbol) < 5 else "–",  # its name, if it has none
                "Name": name,
                "Status": party.status,
                "Nearest (km)": f"{party.nearest_km:.0f}",
                "Outside by (km)": f"{party.gap_km:.1f}" if party.gap_km > 0 else "",
                "Remarks": remark if width == ACROSS else "",
            }
        )
    columns = [name for name in rows[0] if any(row[name] for row in rows)]
    return layout.table(columns, [[row[name] for name in columns] for row in rows], width, bold=[0])


def _azimuths(sheet: Sheet, layout: Layout) -> Iterator[Flowable]:
    """In two columns to a page."""
    table = pd.DataFrame(dict(sheet.azimuths))
    limits = [*table.pop("limit")] if "limit" in table else [""] * len(table)
    names = [*table.columns]
    titles = [f"{_TITLE_OF.get(name) or plain_label(name)} ({unit_symbol(name)})" for name in names]
    *others, distances = [column_texts(table, name) for name in names]
    marks = (_LIMITS.get(limit, ("", ""))[0] for limit in limits)
    rows = [*zip(*others, map("".join, zip(distances, marks, strict=True)), strict=True)]
    for start in range(0, len(rows), _AZIMUTHS_A_PAGE):
        own = rows[start : start + _AZIMUTHS_A_PAGE]
        half, bold = -(-len(own) // 2), (0, len(titles) - 1)
        yield PageBreak()
        yield from layout.heading("Distances by azimuth, clockwise from true north")
        yield side_by_side(
            [layout.table(titles, r, HALF, 6.8, bold) for r in (own[:half], own[half:])]
        )
        yield from (
            layout.text(" ".join(_LIMITS[name]), "note") for name in _LIMITS if name in limits
        )
