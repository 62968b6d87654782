"""The declaration of `path`."""

from typing import Any, ClassVar

from zonecast.scene.keys import height_key
from zonecast.scene.land.keys import P452Keys, WorstMonthKeys, p452_freq_key, p452_time_key
from zonecast.scene.station.keys import Position
from zonecast.schema.conditions import given
from zonecast.schema.declaration import Alternatives, Rules, key, only_when
from zonecast.schema.result import a_layer, a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study

_OTHER = "Other station"
_ENDS = {
    "lat": "Latitude of the first station.",
    "lon": "Longitude of the first station.",
    "other_lat": "Latitude of the other station.",
    "other_lon": "Longitude of the first station.",
}
_ANSWER = {
    "distance_km": "Length of the path.",
    "line_of_sight": "Whether the path is line-of-sight over bare ground, with median refraction.",
    "loss_db": "Basic transmission loss, Lb, that is not exceeded for time_pct of an average year.",
}


def _owner(group: str) -> str:
    return "link" if group == _OTHER else "station"


def _gain_key(group: str) -> Any:
    text = (
        "Gain toward the horizon along the path. It is used only for the coupling loss of "
        "tropospheric scatter."
    )
    return key(0.0, text, group=group, minimum=-60, maximum=100, owner=_owner(group))


def _coast_key(group: str) -> Any:
    text = (
        "Distance over land to the coast, along the path. By default it is found from the "
        "radio-climatic zones."
    )
    return key(None, text, group=group, minimum=0, owner=_owner(group))


class Path(WorstMonthKeys, P452Keys, Position, Study):
    """Clear-air loss between two stations over terrain, by P.452, with each mechanism shown.

    The terrain comes from a DEM or from a profile table. With neither, the Earth is smooth.
    """

    kind = "path"
    title = "Path loss"
    answer = ("path_lines",)
    figures = ("paths.loss_db",)
    alternatives: ClassVar[Alternatives] = (("dem", "profile"),)
    rules: ClassVar[Rules] = (
        only_when(~given("profile"), "a profile is given", "clutter", "profile_step_m"),
    )
    products = (
        a_table(
            "paths",
            "Path",
            _ANSWER,
            freq_ghz="Frequency.",
            time_pct="Percentage of the year for which each loss is not exceeded.",
            free_space_loss_db="Free-space loss with gaseous absorption, Lbfsg.",
            line_of_sight_loss_db="Line-of-sight loss with multipath and focusing, Lb0p.",
            diffraction_loss_db="Line-of-sight loss and diffraction loss together, Lbd.",
            troposcatter_loss_db="Loss by tropospheric scatter, Lbs.",
            ducting_loss_db="Loss by ducting and layer reflection, Lba.",
            mechanism="The dominant propagation mechanism.",
            azimuth_deg="Azimuth of the other station, seen from the first.",
            horizon_deg="Horizon elevation angle of the first station, θt. On a line-of-sight "
            "path, it is the elevation of the other antenna.",
            horizon_km="Horizon distance of the first station, dlt. On a line-of-sight path, it is "
            "the distance of the obstacle closest to the ray.",
            other_horizon_deg="Horizon elevation angle of the other station, θr.",
            other_horizon_km="Horizon distance of the other station, dlr.",
            fresnel_clearance_pct="Least height of the direct ray above ground and clutter, "
            "in radii of the first Fresnel zone. Negative if the ray is blocked.",
            sea_pct="Percentage of the path over sea, ω.",
            anomalous_pct="Percentage of the year with anomalous propagation, β0.",
            delta_n="ΔN at the path's centre.",
            n0="N0 at the path's centre.",
        ),
        a_table(
            "profile",
            "Profile",
            distance_km="Distance from the first station.",
            ground_m="Height of the ground above sea level.",
            clutter_m="Height of trees and buildings above the ground.",
            zone="Radio-climatic zone.",
            reported=False,
        ),
        a_layer("path_lines", "Path", _ENDS, _ANSWER),
        a_layer("stations", "Ends of the path", lat="Latitude.", lon="Longitude."),
    )

    other_lat: float | None = key(
        None, "Latitude of the other station. If a profile is given, the position may be left out.",
        group=_OTHER, owner="link", essential=True,
    )  # fmt: skip
    other_lon: float | None = key(
        None, "Longitude of the first station.", group=_OTHER, owner="link", essential=True
    )
    freq_ghz: float = p452_freq_key()
    time_pct: float = p452_time_key(50.0)
    height_m: float = height_key(10.0)
    other_height_m: float = height_key(30.0, group=_OTHER, owner="link")
    horizon_gain_dbi: float = _gain_key("Station")
    other_horizon_gain_dbi: float = _gain_key(_OTHER)
    coast_km: float | None = _coast_key("Station")
    other_coast_km: float | None = _coast_key(_OTHER)
    profile: Source | None = key(
        None,
        "Table of distance_km from the first station, ground_m and, if known, clutter_m and zone.",
        group="Terrain", file="table",
    )  # fmt: skip
