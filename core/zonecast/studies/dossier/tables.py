"""The emissions' outputs as the site's layers and tables."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from zonecast.base.notices import counted
from zonecast.geo.geodesy import area_km2
from zonecast.schema.columns import passed_names
from zonecast.schema.combining import stack
from zonecast.schema.findings import judged, rounded_db
from zonecast.sharing.screening.columns import PLOT_COLUMN
from zonecast.studies.dossier.assessment import Assessment
from zonecast.studies.dossier.keys import OF_CONTOUR, OF_SCREEN


def stacked(assessed: Sequence[Assessment], form: str) -> dict[str, pd.DataFrame]:
    """The single studies' layers or tables, each led by the column `emission`."""
    parts: dict[str, list[pd.DataFrame]] = {}
    for each in assessed:
        for output, names in ((each.contour.output, OF_CONTOUR), (each.screen.output, OF_SCREEN)):
            made: Mapping[str, Any] = getattr(output, form, {})
            for name in (name for name in names if name in made):
                parts.setdefault(name, []).append(_of_emission(each.name, made[name]))
    frames = {name: stack(each) for name, each in parts.items()}
    if "cases" in frames:
        frames["cases"] = _worst_first(frames["cases"])
    if "contours" in frames:
        contours = frames["contours"]
        contours["legend"] = contours["emission"].where(contours["mode"] == "coordination")
    return frames


def _of_emission(name: str, part: Any) -> pd.DataFrame:
    frame = pd.DataFrame(part)
    if "geometry" in frame and "verdict" in frame:
        frame = frame[frame["verdict"] != "no overlap"]
    # A register may have a column of this name, for the class of emission.
    frame = frame.rename(columns={c: f"row_{c}" for c in frame if str(c).lower() == "emission"})
    frame.insert(0, "emission", pd.Series(name, frame.index, "str"))
    return frame


def _worst_first(cases: pd.DataFrame) -> pd.DataFrame:
    """As in `screen`: those that were not judged follow those that fail."""
    unjudged_db = np.where(cases["verdict"] == "negligible", np.inf, 0.0)
    rank_db = np.where(cases["margin_db"].isna(), unjudged_db, cases["margin_db"])
    return cases.iloc[np.argsort(rank_db, kind="stable")].reset_index(drop=True)


def envelope_layer(contours: pd.DataFrame) -> dict[str, list[Any]]:
    """The area inside any coordination contour."""
    outer = contours[contours["mode"] == "coordination"]
    area = shapely.union_all(outer["geometry"].to_numpy())
    return {
        "max_distance_km": [outer["max_distance_km"].max()],
        "area_km2": [area_km2(area)],
        "geometry": [area],
    }


def emissions_table(assessed: Sequence[Assessment], administrations: pd.DataFrame) -> pd.DataFrame:
    """A row for each emission, ended by the cells of its own row that were not read."""
    affected = administrations[administrations["status"] == "affected"]
    symbols = affected.groupby("emission")["administration"].agg("; ".join)
    rows = pd.DataFrame([_emission_row(each, symbols.get(each.name)) for each in assessed])
    rows = rows.astype(dict.fromkeys(("service", "affected", "problem"), "str"))
    extra = pd.DataFrame([each.planned.extra for each in assessed])
    return pd.concat([rows, extra.rename(columns=passed_names(extra, rows.columns))], axis=1)


def _emission_row(each: Assessment, affected: str | None) -> dict[str, Any]:
    emission, cases = each.planned.emission, each.cases
    drawn, screened = (part.output and part.output.verdict for part in (each.contour, each.screen))
    verdict = "not screened"
    if screened:
        verdict = screened.state if len(cases) else "no overlap"
        verdict = "incomplete" if screened.state == "neither" else verdict
    if each.untested and verdict in ("met", "no overlap"):
        verdict = "incomplete"
    screening = pd.DataFrame(each.screen.output.tables["screening"] if each.screen.output else {})
    return {
        "emission": each.name,
        "direction": emission.direction,
        "low_ghz": emission.band_ghz[0],
        "high_ghz": emission.band_ghz[1],
        "service": emission.service,
        "against": each.planned.contour.against,
        "max_distance_km": drawn.distance_km if drawn else np.nan,
        "affected": affected,
        "verdict": verdict,
        "margin_db": screened.margin_db if screened else np.nan,
        **{name: screening[name].iloc[0] for name in PLOT_COLUMN if name in screening},
        "failing_links": int((cases["margin_db"] < 0).sum()),
        "overlapping_links": len(cases),
        "problem": " ".join(fault.problem for fault in each.faults) or None,
    }


def distinct_links(cases: pd.DataFrame) -> int:
    """How many links and sectors these cases are of. One may overlap several emissions."""
    if cases.empty:
        return 0
    return len(cases.drop_duplicates(["link", "row", "tx_lat", "tx_lon", "freq_ghz"]))


def links_words(cases: pd.DataFrame, margin_db: float) -> str:
    """How the links fare, for a verdict."""
    if cases.empty:
        return "No link of the register overlaps an emission"
    noun = "link" if cases["rx_lat"].notna().all() else "terrestrial station"
    overlapping = counted(distinct_links(cases), f"overlapping {noun}")
    by = judged(rounded_db(margin_db)).removeprefix("Exceeded ")
    if failing := distinct_links(cases[cases["margin_db"] < 0]):
        return (
            f"Of {overlapping}, {failing:,} fail{'s' * (failing == 1)}; "
            f"the criterion is exceeded {by} at worst"
        )
    if margin_db < 0:
        return f"Of {overlapping}, none fails alone, but their sum exceeds the criterion {by}"
    return f"Of {overlapping}, none that was assessed fails"
