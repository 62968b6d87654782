"""Administrations against emissions: who is affected, and how their links fare."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.notices import listing, warn
from zonecast.geo.atlas import Atlas
from zonecast.sharing.coordination.columns import ADMINISTRATION_COLUMNS
from zonecast.studies.dossier.assessment import Assessment
from zonecast.studies.dossier.keys import Dossier

STATUSES = ("own", "affected", "near", "outside", "unknown")
_COLUMNS = (
    "emission", "administration", "status", "verdict", "failing_links", "overlapping_links",
    "registered_links", "untested_sectors", "margin_db", "aggregate_margin_db",
    *[*ADMINISTRATION_COLUMNS][2:], "other_service",
)  # fmt: skip


def administrations_table(assessed: Sequence[Assessment]) -> pd.DataFrame:
    """A row for each administration that an emission reaches, or with a link that overlaps it."""
    listed = [_listed(each) for each in assessed]
    own = {name for rows in listed for name, row in rows.items() if row["status"] == "own"}
    rows = [row for pair in zip(assessed, listed, strict=True) for row in _rows(*pair, own)]
    types = {"disputed": "boolean", "areas": "str", "reason": "str", "other_service": "str"}
    return pd.DataFrame(rows, columns=[*_COLUMNS]).astype(types)


def cases_of(cases: pd.DataFrame, symbol: str) -> pd.DataFrame:
    """One administration's cases. One in a disputed area is each claimant's."""
    holders = cases["administration"]
    theirs = [each for each in holders.dropna().unique() if symbol in each.split("; ")]
    return cases[holders.isin(theirs)]


def affected_symbols(table: pd.DataFrame) -> list[str]:
    """The other administrations that a contour reaches, or that have a link which fails."""
    failing = (table["verdict"] == "exceeded") & (table["status"] != "own")
    affected = table[(table["status"] == "affected") | failing]
    return [*affected.sort_values("nearest_km", kind="stable")["administration"].unique()]


def country_of(atlas: Atlas, symbol: str) -> str:
    """An administration's name."""
    return atlas.heads[symbol].country if symbol in atlas.heads else symbol


def named(atlas: Atlas, symbol: str) -> str:
    """An administration as a verdict names it: "POR (Portugal)"."""
    name = country_of(atlas, symbol)
    return symbol if name == symbol else f"{symbol} ({name})"


def warn_of_missing_data(study: Dossier, table: pd.DataFrame, atlas: Atlas) -> list[str]:
    """Name the administrations in a contour whose links are not known. Gives the same words."""
    lacking = table[table["status"].isin(["own", "affected"]) & (table["verdict"] == "no data")]
    if lacking.empty:
        return []
    known = {*table["administration"][table["registered_links"] > 0]}
    # A link across a border is one administration's for a downlink, and the other's for an uplink.
    each = [
        named(atlas, str(symbol)) + f" for {listing([*rows['emission']], 3)}" * (symbol in known)
        for symbol, rows in lacking.groupby("administration", sort=False)
    ]
    names = listing(each, 60)
    words = f"The register holds no link of {names}. No data is not a pass."
    if not (study.links or study.base_stations):
        words = "No register was given, so no link has been checked. No data is not a pass."
    elif not study.links:
        words = f"No link was given, and nothing is known of {names}. No data is not a pass."
    warn("risk", "no_link_data", words)
    return [words]


def warn_of_untested_sectors(assessed: Sequence[Assessment], atlas: Atlas) -> list[str]:
    """Name the sectors that an uplink overlaps, which cannot be judged. Gives the same words."""
    lines = []
    for each in (each for each in assessed if each.untested):
        whose = listing([f"{count:,} of {named(atlas, s)}" for s, count in each.untested.items()])
        lines.append(
            f"{each.name} overlaps sectors that are not screened, because the receivers of base "
            f"stations are not modelled: {whose}."
        )
        warn("risk", "untested_sectors", lines[-1])
    return lines


def _listed(assessment: Assessment) -> dict[str, dict[str, Any]]:
    """Of several services' contours, each administration has the row that binds it most."""
    output = assessment.contour.output
    rows = pd.DataFrame(output.tables["administrations"]).to_dict("records") if output else []
    listed: dict[str, dict[Any, Any]] = {}
    for row in sorted(rows, key=lambda row: (STATUSES.index(row["status"]), row["nearest_km"])):
        first = listed.setdefault(row["administration"], row)
        if first is not row and first["status"] == row["status"]:
            first["other_service"] = f"{first['other_service']}; {row['other_service']}"
    return listed


def _rows(
    assessment: Assessment, listed: dict[str, dict[str, Any]], own: set[str]
) -> Iterator[dict[str, Any]]:
    cases = assessment.cases
    holders = {s for each in cases["administration"].dropna().unique() for s in each.split("; ")}
    unlisted = "outside" if assessment.contour.output else "unknown"
    for symbol in [*listed, *sorted({*holders, *assessment.untested} - listed.keys())]:
        theirs = cases_of(cases, symbol)
        status = "own" if symbol in own else unlisted
        yield {
            "emission": assessment.name,
            **listed.get(symbol, {"administration": symbol, "status": status}),
            "verdict": _verdict(assessment, symbol, theirs),
            "failing_links": int((theirs["margin_db"] < 0).sum()),
            "overlapping_links": len(theirs),
            "registered_links": assessment.registered[symbol] + int(_sectors(theirs).sum()),
            "untested_sectors": assessment.untested[symbol],
            "aggregate_margin_db": assessment.sums_db.get(symbol, np.nan),
            "margin_db": theirs["margin_db"].min() if len(theirs) else np.nan,
        }


def _sectors(cases: pd.DataFrame) -> "pd.Series[bool]":
    return cases.reindex(columns=["rx_lat"])["rx_lat"].isna()


def _verdict(assessment: Assessment, symbol: str, cases: pd.DataFrame) -> str:
    if assessment.screen.fault:
        return "not screened"
    if (cases["margin_db"] < 0).any() or assessment.sums_db.get(symbol, 0) < 0:
        return "exceeded"
    if assessment.untested[symbol]:
        return "incomplete"
    # A sector in another band says nothing of the links in this one.
    if not (assessment.registered[symbol] or len(cases)):
        return "no data"
    # A row of the register that was rejected may be anyone's.
    if assessment.screen.noticed.rejected or (cases["verdict"] == "beyond radius").any():
        return "incomplete"
    return "met" if len(cases) else "no overlap"
