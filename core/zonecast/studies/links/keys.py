"""The declaration of `links`."""

from typing import ClassVar

from zonecast.scene.land.keys import TerrainKeys
from zonecast.scene.links.columns import CHECK_COLUMNS, HOP_COLUMNS, ROUTE_COLUMNS, SECTORS
from zonecast.scene.links.keys import HopKeys, RegisterKeys
from zonecast.schema.conditions import given
from zonecast.schema.declaration import Rules, key, only_when
from zonecast.schema.result import a_layer, a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study

_COLUMNS = HOP_COLUMNS | CHECK_COLUMNS
SUMMARY = (
    "link", "length_km", "azimuth_deg", "elevation_deg", "freq_ghz", "eirp_dbw",
    "gso_separation_deg", "gso_too_close", "inside", "line_of_sight", "fresnel_clearance_pct",
)  # fmt: skip


class Links(TerrainKeys, HopKeys, RegisterKeys, Study):
    """Geometry of a register of microwave links: paths, beams, routes and the GSO arc.

    With a DEM it adds line of sight and Fresnel clearance. With an area, such as a coordination
    contour, it marks the links inside.
    """

    kind = "links"
    title = "Fixed links"
    answer = ("links",)
    figures = ("link_summary.length_km", "link_summary.eirp_dbw")
    owner = "link"
    rules: ClassVar[Rules] = (
        only_when(
            given("dem"), "there is no dem", "clutter", "profile_step_m", "required_clearance_pct"
        ),
    )
    products = (
        a_layer("links", "Links", _COLUMNS),
        SECTORS,
        a_layer("routes", "Routes", ROUTE_COLUMNS, reported=True),
        a_table(
            "link_summary",
            "Links, those that need attention first",
            {name: _COLUMNS[name] for name in SUMMARY},
        ),
    )

    area: Source | None = key(
        None, "Polygons, such as @contours. Links that have an end inside them are marked.",
        group="Links", essential=True, file="polygons",
    )  # fmt: skip
    same_site_m: float = key(
        50.0, "Distance within which the ends of links are treated as one site, through which a "
        "route may run.", 0.1, 2000,
        group="Links", label="Distance within one site",
    )  # fmt: skip
    required_clearance_pct: float = key(
        60.0, "Percentage of the first Fresnel zone's radius that a path must keep clear.", 0, 200,
        group="Terrain", label="Required Fresnel clearance",
    )  # fmt: skip
