"""A screening as layers, tables and words."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from zonecast.base.arrays import Ints
from zonecast.base.notices import listing
from zonecast.geo.geodesy import geodesic
from zonecast.geo.paths import geodesic_lines
from zonecast.schema.colors import BLACK, BLUE, GREEN, GREY, RED, YELLOW
from zonecast.schema.columns import passed_names, quantity
from zonecast.schema.findings import bandwidth_words
from zonecast.schema.presentation import Chart, Series, Style, Symbol, graduated
from zonecast.sharing.screening.clear_ranges import clear_ranges
from zonecast.sharing.screening.columns import VERDICT_COLUMNS, WORST_COLUMNS
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.screening.exact import Screening
from zonecast.sharing.screening.rain import scattering

FINITE_DB = 1e6  # a class up to here leaves out the links with no overlap
_LINE_COLORS = ("#7f0f1e", "#d6331f", "#f28e2b", "#6bb7e0", "#2f86c4", "#1b4f8f")
_BREAKS_DB = (-20, -10, 0, 10, 20)
_ABOVE_THE_BEST_DB = 10.0  # where a chart draws an infinite margin
_HZ_TO_MHZ_DB = 60
LINK_TOOLTIP = (
    "link", "margin_db", "verdict", "freq_ghz", "distance_km", "station_in_sight", "loss_db",
)  # fmt: skip


def links_style() -> Style:
    """The style of links by their margin. Failures are wide, so that they stand out."""
    *classes, best = graduated(_BREAKS_DB, _LINE_COLORS, width=2.2)
    classes = [replace(c, width=4) if (c.high or 0) <= 0 else c for c in classes]
    left_out = Symbol("No overlap, or left out", GREY, width=1.2, dashed=True)
    symbols = (*classes, replace(best, high=FINITE_DB), left_out)
    return Style("Link margin (dB)", symbols, "margin_db", tooltip=LINK_TOOLTIP)


def ends_style(transmits: bool, color: str = GREY) -> Style:
    title = "Link receiver" if transmits else "Link transmitter"
    return Style(title, (Symbol(title, color, radius=4),))


def styles(coupled: Coupled) -> dict[str, Style]:
    """The styles of the layers that `layers` gives."""
    *classes, best = graduated(_BREAKS_DB, _LINE_COLORS, radius=4.5)
    symbols = (
        *classes,
        replace(best, high=FINITE_DB),
        Symbol("No overlap, or left out", GREY, radius=3),
    )
    worst = (
        Symbol("Worst path", BLACK, "path", width=2, dashed=True),
        Symbol("Worst link", YELLOW, "link", width=12),
    )
    return {
        "worst_paths": Style(
            "Worst path", worst, "part", label="link", frames=False, only_worst=True
        ),
        "links": links_style(),
        "link_ends": ends_style(coupled.screener.transmits),
        "base_stations": Style(
            "Sector margin (dB)", symbols, "margin_db", tooltip=("sector", *LINK_TOOLTIP[1:])
        ),
    }


def layers(coupled: Coupled, screening: Screening | None) -> dict[str, pd.DataFrame]:
    """The worst path, the links and their ends, and the base stations: those that there are."""
    made = {}
    if screening and len(screening.links):
        made["worst_paths"] = worst_path_layer(coupled, screening)
    if coupled.band.terrestrial.register:
        made |= {
            "links": links_layer(coupled, screening),
            "link_ends": ends_layer(coupled, screening),
        }
    if network := coupled.band.terrestrial.network:
        own = (
            verdicts(coupled, screening)
            .iloc[coupled.band.terrestrial.links :]
            .reset_index(drop=True)
        )
        frame = pd.concat([network.sectors, own], axis=1)
        extra = network.extra.rename(columns=passed_names(network.extra.columns, [*frame, "fid"]))
        points = shapely.points(network["lon"], network["lat"])
        made["base_stations"] = pd.concat([frame, extra], axis=1).assign(geometry=points)
    return made


def links_layer(coupled: Coupled, screening: Screening | None) -> pd.DataFrame:
    if (register := coupled.band.terrestrial.register) is None:
        return pd.DataFrame({"link": [], "margin_db": [], "geometry": []})
    frame = verdicts(coupled, screening).iloc[: len(register)]
    if screening:
        flagged = scattering(coupled.screener, coupled.ends, screening.lat, screening.lon)
        frame = frame.assign(rain_scatter=frame.index.isin(flagged))
    return register.layer(**{str(name): frame[name] for name in frame})


def verdicts(coupled: Coupled, screening: Screening | None) -> pd.DataFrame:
    """VERDICT_COLUMNS, for every link and sector."""
    if screening is None:
        return pd.DataFrame({"overlap_mhz": coupled.overlap_mhz})
    traced, limits = screening.links, coupled.limits
    frame = traced.reindex(index=range(len(coupled.names)), columns=list(VERDICT_COLUMNS))
    if len(traced):
        allowed = limits.allowed_dbw_hz[traced["level"], traced.index] + _HZ_TO_MHZ_DB
        blocked = (traced["level"] == 0) & limits.blocking
        frame.loc[traced.index, "level_dbw_mhz"] = np.where(blocked, np.nan, allowed)
    frame["interference_dbw_mhz"] = frame["level_dbw_mhz"] - frame["margin_db"]
    frame["overlap_mhz"] = coupled.overlap_mhz
    frame["station_in_sight"] = frame["station_in_sight"].astype("boolean")
    apart, margin_db = ~frame.index.isin(coupled.ends.position), frame["margin_db"].to_numpy()
    frame["verdict"] = np.select(
        [apart, frame.index.isin(screening.beyond), margin_db >= 0, margin_db < 0],
        ["no overlap", "beyond radius", "met", "exceeded"],
        "negligible",
    )
    frame.loc[apart, "margin_db"] = np.inf
    return frame if limits.blocking else frame.drop(columns="blocking_margin_db")


def ends_layer(coupled: Coupled, screening: Screening | None) -> pd.DataFrame:
    terrestrial = coupled.band.terrestrial
    position = np.unique(coupled.ends.position[~coupled.ends.is_sector])
    return pd.DataFrame(
        {
            "link": link_names(coupled, position),
            "margin_db": screening.links["margin_db"].reindex(position).to_numpy()
            if screening
            else np.nan,
            "geometry": shapely.points(terrestrial.lon[position], terrestrial.lat[position]),
        }
    )


def worst_path_layer(coupled: Coupled, screening: Screening) -> pd.DataFrame:
    """The path from the station to its worst link or sector, and that link. It may have no rows."""
    worst, terrestrial, register = (
        screening.worst(1),
        coupled.band.terrestrial,
        coupled.band.terrestrial.register,
    )
    position = worst.index.to_numpy(int)
    here = np.full(len(worst), screening.lat), np.full(len(worst), screening.lon)
    there = terrestrial.lat[position], terrestrial.lon[position]
    distance_km, azimuth_deg, _ = geodesic(*here, *there)
    shapes = (
        {"path": geodesic_lines(*here, *there, azimuth_deg, distance_km)[0]} if len(worst) else {}
    )
    if register and (position < terrestrial.links).any():
        shapes = {"link": register.take(position).lines()[0]} | shapes
    return pd.DataFrame(
        {
            "link": coupled.names[position].repeat(len(shapes)),
            "part": list(shapes),
            "margin_db": worst["margin_db"].to_numpy().repeat(len(shapes)),
            "geometry": list(shapes.values()),
        }
    )


def worst_links(coupled: Coupled, screening: Screening, most: int) -> pd.DataFrame:
    """The table of the `most` links with the least margin, and of all others that fail."""
    worst = screening.worst(max(most, int((screening.links["margin_db"] < 0).sum())))
    rows = coupled.band.terrestrial.rows[worst.index.to_numpy(int)]
    named = worst.assign(link=link_names(coupled, worst.index), row=rows)
    return named.reindex(columns=list(WORST_COLUMNS)).reset_index(drop=True)


def margins(coupled: Coupled, screening: Screening) -> dict[str, Any]:
    """The values of MARGIN_COLUMNS."""
    return {
        "margin_db": screening.margin_db,
        "single_margin_db": screening.single_margin_db,
        "aggregate_margin_db": screening.aggregate_margin_db,
        "independent_margin_db": screening.independent_margin_db,
        "worst_link": next(iter(link_names(coupled, screening.worst(1).index)), None),
    }


def profile_charts(
    coupled: Coupled, screening: Screening, title: str = "Worst path"
) -> list[Chart]:
    """The worst path from the side, if there is one. The ground has the Earth's bulge in it."""
    if not len(screening.links):
        return []
    screener, position = coupled.screener, screening.worst(1).index[0]
    end = coupled.ends[np.flatnonzero(coupled.ends.position == position)[:1]]
    profile = screener.model.terrain.profiles(screening.lat, screening.lon, end.lat, end.lon)
    x, azimuth_deg = profile.distance_km, screening.worst(1)["azimuth_deg"].to_numpy()
    place = screening.lat, screening.lon, screener.height_m
    (line,) = screener.model.air.lines(*place, azimuth_deg, x[-1], end.freq_ghz, True)
    ground_m = profile.ground_m + 500 * x * (x[-1] - x) / line["a_e"]
    ray = x[[0, -1]], ground_m[[0, -1]] + (screener.height_m, end.height_m[0])
    series = [Series("Ground, with the Earth's bulge", x, ground_m, "area", GREY)]
    if profile.clutter_m.any():
        series.append(Series("Clutter", x, ground_m + profile.clutter_m, color=GREEN))
    series += [Series("Direct ray", *ray, color=BLUE), Series("Antennas", *ray, "points", BLACK)]
    heading = f"{title}: from the station to {coupled.names[position]}"
    return [Chart(heading, "distance_km", "altitude_m", tuple(series), wide=True)]


def channel_charts(screening: Screening, title: str = "Margin across the band") -> list[Chart]:
    """The chart of the margin across the band, unless it has no width or nothing in it."""
    low_ghz, high_ghz, margin_db = screening.channels.to_numpy().T
    finite = np.isfinite(margin_db)
    if low_ghz[0] == high_ghz[-1] or not finite.any():
        return []
    top_db = max(margin_db[finite].max(), 0) + _ABOVE_THE_BEST_DB
    edges_ghz = np.column_stack([low_ghz, high_ghz, high_ghz]).ravel()
    series = [
        Series(
            label,
            edges_ghz,
            np.outer(np.where(own, np.minimum(margin_db, top_db), np.nan), (1, 1, np.nan)).ravel(),
            color=color,
        )
        for label, own, color in (
            ("Exceeded", margin_db < 0, RED),
            ("Met", finite & (margin_db >= 0), BLUE),
            ("No interferer", ~finite, GREEN),
        )
        if own.any()
    ]
    limit = Series("The criterion", edges_ghz[[0, -1]], np.zeros(2), "dashed", GREY)
    return [Chart(title, "freq_ghz", "margin_db", (*series, limit), wide=True)]


def clear_words(screening: Screening) -> str:
    """The parts of the band that meet the criterion."""
    low_ghz, high_ghz, margin_db = screening.channels.to_numpy().T
    spans = [(low_ghz[first], high_ghz[stop - 1]) for first, stop in clear_ranges(margin_db)]
    if not spans or (margin_db >= 0).all():
        return "the whole band" if spans else "none of the band"
    clear_mhz = quantity(1000 * sum(high - low for low, high in spans), "bandwidth_mhz")
    return f"{clear_mhz}: {listing([f'{low:.7g}–{high:.7g}' for low, high in spans])} GHz"


def basis(coupled: Coupled) -> dict[str, str]:
    """The findings that say what the margins rest on."""
    band = coupled.band
    ground = "a smooth Earth" if band.model.terrain.smooth else "the DEM"
    pattern = (
        f"the {band.station.pattern} pattern"
        if isinstance(band.station.pattern, str)
        else "its own pattern"
    )
    channels = "adjacent channels count" if band.adjacent else "co-channel only"
    criterion = coupled.limits.description
    if band.levels is None:
        width_hz = coupled.limits.ref_bandwidth_hz[int(coupled.limits.blocking)]
        criterion += f"; the I/N is in {bandwidth_words(width_hz)}"
    words = {
        "Criterion": criterion,
        "Model": f"P.452-18 in clear air over {ground}; the station "
        f"{quantity(band.station.height_m, 'height_m')} high, with {pattern}; {channels}",
    }
    return words | (
        {"Base stations": f"M.2101 arrays, {band.terrestrial.network.method}"}
        if band.terrestrial.network
        else {}
    )


def margin_words(margin_db: float) -> str:
    """A margin in words."""
    return "unlimited" if math.isinf(margin_db) else quantity(round(margin_db, 1), "margin_db")


def resolved(coupled: Coupled) -> dict[str, Any]:
    """The keys whose values the screening chose."""
    band = coupled.band
    pattern = {"pattern": band.station.pattern} if isinstance(band.station.pattern, str) else {}
    return {"direction": band.emission.direction, **pattern, **band.model.resolved}


def link_names(coupled: Coupled, positions: Ints | pd.Index) -> NDArray[np.object_]:
    return coupled.names.take(np.asarray(positions, int))
