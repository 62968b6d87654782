"""A path as a row, a profile, plots and findings."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats
from zonecast.geo.geodesy import geodesic
from zonecast.geo.paths import geodesic_lines
from zonecast.geo.terrain import Profiles
from zonecast.geo.zones import Zone
from zonecast.propagation.p452.records import Record
from zonecast.radio.constants import CLEARED_KM, P452_TIME_RANGE_PCT
from zonecast.scene.station.output import stations_layer
from zonecast.schema.colors import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import Chart, Series, Style, Symbol
from zonecast.schema.result import Output
from zonecast.studies.path.keys import Path

MECHANISMS = {
    "line_of_sight_loss_db": ("Line of sight", SKY),
    "diffraction_loss_db": ("Diffraction", GREEN),
    "troposcatter_loss_db": ("Troposcatter", ORANGE),
    "ducting_loss_db": ("Ducting", PURPLE),
}
_SHOWN_ABOVE_DB = 80  # a mechanism this far above the total would only flatten the plot
PLOTTED_PCT = np.geomspace(*P452_TIME_RANGE_PCT, 48)
_SYMBOLS = (
    Symbol("Path in line of sight", BLUE, True, width=3),
    Symbol("Path beyond the horizon", PURPLE, False, width=3, dashed=True),
)
_STYLE = Style("Path", _SYMBOLS, "line_of_sight", tooltip=("distance_km", "loss_db"))
_ENDS_STYLE = Style("End of the path", (Symbol("End of the path", BLACK, radius=4),))


@dataclass(frozen=True)
class Section:
    """A path from the side, with the Earth's bulge in the ground so that rays are straight."""

    distance_km: Floats
    ground_m: Floats
    top_m: Floats  # of the clutter
    ray_m: Floats
    fresnel_m: Floats  # radius of the first zone

    @classmethod
    def of(cls, profile: Profiles, line: Record, path: Record) -> "Section":
        x, d = profile.distance_km, path["d"]
        ground_m = profile.ground_m + 500 * x * (d - x) / line["a_e"]
        top_m = ground_m + profile.clutter_m * (x >= CLEARED_KM) * (x <= d - CLEARED_KM)
        ray_m = path["h_ts"] + (path["h_rs"] - path["h_ts"]) * x / d
        return cls(x, ground_m, top_m, ray_m, np.sqrt(1000 * line["wavelength"] * x * (d - x) / d))

    @property
    def clearance_pct(self) -> float:
        return float(np.min(100 * (self.ray_m - self.top_m)[1:-1] / self.fresnel_m[1:-1]))


def present(
    study: Path,
    profile: Profiles,
    line: Record,
    path: Record,
    year_pct: float,
    losses_db: dict[str, Floats],
    step_m: float,
) -> Output:
    """The output of `path`."""
    section = Section.of(profile, line, path)
    row = _row(study, line, path, {name: loss[0] for name, loss in losses_db.items()}, section)
    row["time_pct"] = float(year_pct)
    plotted = {name: loss[1:] for name, loss in losses_db.items()}
    step = {} if study.profile else {"profile_step_m": step_m}
    return Output(
        layers=_layers(study, row),
        tables={"paths": pd.DataFrame([row]), "profile": _profile_table(profile)},
        styles={"path_lines": _STYLE, "stations": _ENDS_STYLE},
        charts=[_profile_chart(section, path), _time_chart(PLOTTED_PCT, plotted)],
        findings=_findings(study, row),
        resolved={"delta_n": row["delta_n"], "n0": row["n0"]} | step,
    )


def _profile_chart(section: Section, path: Record) -> Chart:
    x, ray_m = section.distance_km, section.ray_m
    series = [Series("Ground, with the Earth's bulge", x, section.ground_m, "area", GREY)]
    if (section.top_m > section.ground_m).any():
        series.append(Series("Clutter", x, section.top_m, color=GREEN))
    outline = np.r_[x, x[::-1]], np.r_[ray_m + section.fresnel_m, (ray_m - section.fresnel_m)[::-1]]
    series.append(Series("First Fresnel zone", *outline, "dashed", SKY))
    series.append(Series("Direct ray", x[[0, -1]], ray_m[[0, -1]], color=BLUE))
    if path["overshoot"] > 0:
        # Each antenna's ray to its own horizon.
        edges_km = np.array([path["d_lt"], np.nan, path["d"] - path["d_lr"]])
        heights_m = np.r_[ray_m[0], np.interp(edges_km, x, section.ground_m), ray_m[-1]]
        series.append(Series("Horizon rays", np.r_[0, edges_km, x[-1]], heights_m, color=RED))
    series.append(Series("Antennas", x[[0, -1]], ray_m[[0, -1]], "points", BLACK))
    return Chart("Profile", "distance_km", "altitude_m", tuple(series), wide=True)


def _time_chart(time_pct: Floats, losses_db: dict[str, Floats]) -> Chart:
    total_db = losses_db["loss_db"]
    series = [Series("All together", time_pct, total_db, color=BLACK)]
    for name, (title, color) in MECHANISMS.items():
        if (shown := losses_db[name] < total_db.max() + _SHOWN_ABOVE_DB).any():
            series.append(Series(title, time_pct[shown], losses_db[name][shown], "dashed", color))
    return Chart("Loss by each mechanism", "time_pct", "loss_db", tuple(series), log_x=True)


def _row(
    study: Path, line: Record, path: Record, losses_db: dict[str, float], section: Section
) -> dict[str, Any]:
    azimuth_deg = math.nan
    if study.other_lat is not None and study.other_lon is not None:
        azimuth_deg = float(geodesic(study.lat, study.lon, study.other_lat, study.other_lon)[1])
    # Line of sight comes first, and so wins a tie with a diffraction that adds nothing.
    possible = list(MECHANISMS)[int(path["overshoot"] > 0) :]
    nearest = min(possible, key=lambda name: abs(losses_db[name] - losses_db["loss_db"]))
    return {
        "distance_km": path["d"],
        "line_of_sight": bool(path["overshoot"] <= 0),
        "freq_ghz": study.freq_ghz,
        "time_pct": study.time_pct,
        "loss_db": losses_db["loss_db"],
        "mechanism": MECHANISMS[nearest][0].lower(),
        "free_space_loss_db": path["l_bfsg"],
        **losses_db,
        "azimuth_deg": azimuth_deg,
        "horizon_deg": math.degrees(path["theta_t"] / 1000),
        "horizon_km": path["d_lt"],
        "other_horizon_deg": math.degrees(path["theta_r"] / 1000),
        "other_horizon_km": path["d_lr"],
        "fresnel_clearance_pct": section.clearance_pct,
        "sea_pct": 100 * path["omega"],
        "anomalous_pct": 10 ** path["lg_beta_0"],
        "delta_n": float(line["delta_n"]),
        "n0": float(line["n0"]),
    }


def _layers(study: Path, row: dict[str, Any]) -> dict[str, Any]:
    first = stations_layer(study.lat, study.lon)
    if study.other_lat is None or study.other_lon is None:
        return {"stations": first}
    last = stations_layer(study.other_lat, study.other_lon)
    ends = {name: getattr(study, name) for name in ("lat", "lon", "other_lat", "other_lon")}
    answer = {name: row[name] for name in ("distance_km", "line_of_sight", "loss_db")}
    (shape,) = geodesic_lines(
        *np.reshape([*ends.values(), row["azimuth_deg"], row["distance_km"]], (6, 1))
    )
    return {
        "path_lines": pd.DataFrame([ends | answer | {"geometry": shape}]),
        "stations": {name: first[name] + last[name] for name in first},
    }


def _profile_table(profile: Profiles) -> pd.DataFrame:
    columns = {name: getattr(profile, name) for name in ("distance_km", "ground_m", "clutter_m")}
    return pd.DataFrame(columns | {"zone": np.array(list(Zone.__members__))[profile.zone - 1]})


def _findings(study: Path, row: dict[str, Any]) -> dict[str, str]:
    loss, free = (quantity(round(row[name], 1), name) for name in ("loss_db", "free_space_loss_db"))
    sight = "beyond the horizon"
    if row["line_of_sight"]:
        clear = row["fresnel_clearance_pct"]
        sight = f"line of sight, clear by {clear:.0f} % of the first Fresnel zone's radius"
        sight = sight if clear >= 0 else "line of sight over the ground, but blocked by clutter"
    period = f"worst month ({row['time_pct']:.3g} % of the year)" if study.worst_month else "time"
    return {
        f"Loss at {study.time_pct:g} % of the {period}": f"{loss}, by {row['mechanism']}",
        "Path": f"{quantity(row['distance_km'], 'distance_km')}, {sight}",
        "Free space and gases": free,
    }
