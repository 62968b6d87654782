"""How the result of `links` is shown."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.notices import counted, listing
from zonecast.geo.terrain import Terrain
from zonecast.scene.links.output import (
    TOO_CLOSE,
    hop_styles,
    line_width,
    links_style,
    sectors_layer,
)
from zonecast.scene.links.register import Register
from zonecast.schema.colors import BLUE, GREY, ORANGE, PURPLE, RED, SKY
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Chart, Series, Style, Symbol
from zonecast.schema.result import Output
from zonecast.schema.verdict import Verdict
from zonecast.studies.links.chains import Chains
from zonecast.studies.links.clearance import Rays
from zonecast.studies.links.in_band import inside_and_in_band
from zonecast.studies.links.keys import SUMMARY, Links

_MOST_LABELS = 30
_INSIDE = "Inside the area"
# The values of `status`, those that need attention first.
_LOOKS = {
    "blocked": ("No line of sight", PURPLE),
    "grazing": ("Fresnel zone obstructed", ORANGE),
    "gso": (TOO_CLOSE, RED),
    "inside": ("Link inside the area", BLUE),
    "outside": ("Link outside the area", GREY),
    "ok": ("Link", BLUE),
}


def present(
    study: Links, links: Register, chains: Chains, columns: dict[str, Any], terrain: Terrain | None
) -> Output:
    """The output of `links`."""
    layer = links.layer(**columns, status=_status(pd.DataFrame(columns)))

    charts = []
    if terrain:
        worst = layer.sort_values(["fresnel_clearance_pct", "clearance_m"]).index[:1]
        charts.append(_profile_chart(links.take(worst), terrain, study))
    others = {"sectors": sectors_layer(links, study), "routes": chains.layer}
    findings = _findings(layer, chains.layer)
    in_band = inside_and_in_band(links, study.area) if study.area else None
    if in_band is not None:
        findings[_INSIDE] += f", of which {int(in_band.sum()):,} in the station's band"
        if in_band.any():
            findings["In the band"] = listing(layer["link"].to_numpy()[in_band].tolist(), 12)
    return Output(
        verdict=Verdict.of_findings(findings, _INSIDE, "Line of sight", TOO_CLOSE),
        layers={"links": layer} | {name: frame for name, frame in others.items() if len(frame)},
        tables={"link_summary": _summary(layer)},
        styles={"links": _style(layer)} | hop_styles(len(links), trends=False),
        charts=charts,
        findings=findings,
    )


def _status(columns: pd.DataFrame) -> pd.Series:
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


def _style(layer: pd.DataFrame) -> Style:
    width = line_width(len(layer))
    extra = {"outside": -0.7, "inside": 0, "ok": 0}
    symbols = tuple(
        Symbol(label, color, value, width=max(0.7, width + extra.get(value, 1)))
        for value, (label, color) in _LOOKS.items()
    )
    plain = links_style(len(layer), "inside", "fresnel_clearance_pct")
    label = "link" if len(layer) <= _MOST_LABELS else None
    return replace(plain, symbols=symbols, column="status", label=label)


def _summary(layer: pd.DataFrame) -> pd.DataFrame:
    urgency = layer["status"].map({value: rank for rank, value in enumerate(_LOOKS)}).to_numpy()
    shown = layer[[name for name in SUMMARY if name in layer]]
    return shown.take(np.argsort(urgency, kind="stable")).reset_index(drop=True)


def _findings(layer: pd.DataFrame, routes: pd.DataFrame) -> dict[str, str]:
    def share(which: pd.Series) -> str:
        return f"{int(which.sum()):,} of {counted(len(layer), 'link')}"

    found = {}
    if "inside" in layer:
        found[_INSIDE] = share(layer["inside"])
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


def _profile_chart(link: Register, terrain: Terrain, keys: Links) -> Chart:
    """Of a register of one link."""
    rays = Rays(link, terrain, keys.k_factor)
    needed_m = rays.ray_m - rays.radius_m * keys.required_clearance_pct / 100
    zone = f"{keys.required_clearance_pct:g} % of the Fresnel zone"
    series = (
        Series("Terrain and Earth bulge", rays.distance_km, rays.terrain_m, "area", GREY),
        Series("Ray", rays.distance_km, rays.ray_m, "line", BLUE),
        Series(zone, rays.distance_km, needed_m, "dashed", SKY),
    )
    title = f"Least clear path: {link.links['link'][0]}"
    return Chart(title, "distance_km", "altitude_m", series, wide=True)
