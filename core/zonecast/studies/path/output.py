"""The plots of a path."""

from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.geo.terrain import Profiles
from zonecast.propagation.p452.records import Record
from zonecast.radio.constants import CLEARED_KM
from zonecast.schema.presentation import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    Chart,
    Series,
)

MECHANISMS = {
    "line_of_sight_loss_db": ("Line of sight", SKY),
    "diffraction_loss_db": ("Diffraction", GREEN),
    "troposcatter_loss_db": ("Troposcatter", ORANGE),
    "ducting_loss_db": ("Ducting", PURPLE),
}
_SHOWN_ABOVE_DB = 80  # a mechanism this far above the total would only flatten the plot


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


def profile_chart(section: Section, path: Record) -> Chart:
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


def time_chart(time_pct: Floats, losses_db: dict[str, Floats]) -> Chart:
    total_db = losses_db["loss_db"]
    series = [Series("All together", time_pct, total_db, color=BLACK)]
    for name, (title, color) in MECHANISMS.items():
        if (shown := losses_db[name] < total_db.max() + _SHOWN_ABOVE_DB).any():
            series.append(Series(title, time_pct[shown], losses_db[name][shown], "dashed", color))
    return Chart("Loss by each mechanism", "time_pct", "loss_db", tuple(series), log_x=True)
