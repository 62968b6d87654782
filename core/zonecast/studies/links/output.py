"""How the result of `links` is shown."""

from dataclasses import replace

import numpy as np
import pandas as pd

from zonecast.base.notices import counted
from zonecast.scene.links.output import TOO_CLOSE, line_width, links_style
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import BLUE, GREY, ORANGE, PURPLE, RED, Style, Symbol
from zonecast.studies.links.keys import SUMMARY

_MOST_LABELS = 30
# The values of `status`, those that need attention first.
_LOOKS = {
    "blocked": ("No line of sight", PURPLE),
    "grazing": ("Fresnel zone obstructed", ORANGE),
    "gso": (TOO_CLOSE, RED),
    "inside": ("Link inside the area", BLUE),
    "outside": ("Link outside the area", GREY),
    "ok": ("Link", BLUE),
}


def status(columns: pd.DataFrame) -> pd.Series:
    def where(name: str, value: bool) -> pd.Series:
        return columns.get(name, pd.Series(pd.NA, columns.index, "boolean")).isin([value])

    cases = {
        "outside": where("inside", False),
        "blocked": where("line_of_sight", False),
        "grazing": where("fresnel_clear", False),
        "gso": where("gso_too_close", True),
        "inside": where("inside", True),
    }
    first = np.select(list(cases.values()), range(len(cases)), len(cases))
    return pd.Series(np.array([*cases, "ok"], dtype=object)[first])


def style(layer: pd.DataFrame) -> Style:
    width = line_width(len(layer))
    extra = {"outside": -0.7, "inside": 0, "ok": 0}
    symbols = tuple(
        Symbol(label, color, value, width=max(0.7, width + extra.get(value, 1)))
        for value, (label, color) in _LOOKS.items()
    )
    plain = links_style(len(layer), "inside", "fresnel_clearance_pct")
    label = "link" if len(layer) <= _MOST_LABELS else None
    return replace(plain, symbols=symbols, column="status", label=label)


def summary(layer: pd.DataFrame) -> pd.DataFrame:
    urgency = layer["status"].map({value: rank for rank, value in enumerate(_LOOKS)}).to_numpy()
    shown = layer[[name for name in SUMMARY if name in layer]]
    return shown.take(np.argsort(urgency, kind="stable")).reset_index(drop=True)


def findings(layer: pd.DataFrame, routes: pd.DataFrame) -> dict[str, str]:
    def share(which: pd.Series) -> str:
        return f"{int(which.sum()):,} of {counted(len(layer), 'link')}"

    found = {}
    if "inside" in layer:
        found["Inside the area"] = share(layer["inside"])
    if "line_of_sight" in layer:
        found["Line of sight"] = share(layer["line_of_sight"])
        found["Fresnel zone clear"] = share(layer["fresnel_clear"])
    low, high = (quantity(km, "length_km") for km in layer["length_km"].agg(["min", "max"]))
    found[TOO_CLOSE] = share(layer["gso_too_close"])
    found["Length of the links"] = low if low == high else f"{low} to {high}"
    if len(routes):
        longest = quantity(routes["length_km"].max(), "length_km")
        found["Routes"] = f"{len(routes):,} (the longest is {longest})"
    return found
