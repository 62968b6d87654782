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
    "lon": "Its longitude.",
    "other_lat": "Latitude of the other station.",
    "other_lon": "Its longitude.",
}
_ANSWER = {
    "distance_km": "Length of the path.",
    "line_of_sight": "Whether the antennas see each other over bare ground, in median refraction.",
    "loss_db": "Basic transmission loss, Lb: the loss is less for time_pct of an average year.",
}


def _owner(group: str) -> str:
    return "link" if group == _OTHER else "station"


def _gain_key(group: str) -> Any:
    text = "Gain toward the horizon along the path. It enters only troposcatter's coupling loss."
    return key(0.0, text, group=group, minimum=-60, maximum=100, owner=_owner(group))


def _coast_key(group: str) -> Any:
    text = "Distance over land to the coast, along the path. By default from the zones."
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
            time_pct="Share of the year for which each loss may be less.",
            free_space_loss_db="Free space and gases, Lbfsg.",
            line_of_sight_loss_db="The same with multipath and focusing, Lb0p.",
            diffraction_loss_db="That and diffraction together, Lbd.",
            troposcatter_loss_db="By tropospheric scatter, Lbs.",
            ducting_loss_db="By ducting and layer reflection, Lba.",
            mechanism="Which of these carries the signal.",
            azimuth_deg="Of the other station, from the first.",
            horizon_deg="Elevation of the first station's horizon, θt; on a line-of-sight "
            "path, of the other antenna.",
            horizon_km="Distance of that horizon, dlt; or of the closest obstacle.",
            other_horizon_deg="The same at the other station, θr.",
            other_horizon_km="Its distance, dlr.",
            fresnel_clearance_pct="Least height of the direct ray above ground and clutter, "
            "in radii of the first Fresnel zone. Negative if the ray is blocked.",
            sea_pct="Share of the path over sea, ω.",
            anomalous_pct="Share of the year with anomalous propagation, β0.",
            delta_n="ΔN at the path's centre.",
            n0="N0 at the path's centre.",
        ),
        a_table(
            "profile",
            "Profile",
            distance_km="From the first station.",
            ground_m="Height of the ground above sea level.",
            clutter_m="Height of trees and buildings above the ground.",
            zone="Radio-climatic zone.",
            reported=False,
        ),
        a_layer("path_lines", "Path", _ENDS, _ANSWER),
        a_layer("stations", "Its two ends", lat="Latitude.", lon="Longitude."),
    )

    other_lat: float | None = key(
        None, "Latitude of the other station. A profile may stand in for its position.",
        group=_OTHER, owner="link", essential=True,
    )  # fmt: skip
    other_lon: float | None = key(
        None, "Its longitude.", group=_OTHER, owner="link", essential=True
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
