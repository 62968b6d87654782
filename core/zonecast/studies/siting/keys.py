"""The declaration of `siting`."""

from typing import ClassVar

from zonecast.scene.land.keys import HORIZON_COLUMNS, BorderKeys, RainZone
from zonecast.scene.shared_band.keys import SharedBandKeys
from zonecast.schema.conditions import given
from zonecast.schema.declaration import Rules, key, keys_in, only_when
from zonecast.schema.result import a_layer, a_raster, a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.sharing.coordination.columns import ADMINISTRATION_COLUMNS, COUNTRIES
from zonecast.sharing.screening.columns import (
    BASE_STATIONS,
    CHANNEL_COLUMNS,
    CONSTRAINTS,
    LINK_ENDS,
    LINKS,
    MARGIN_COLUMNS,
    PLOT_COLUMN,
    WORST_COLUMNS,
    WORST_PATHS,
)

_BOX = r"\[?\s*[-+]?[\d.]+(?:(?:\s*,\s*|\s+)[-+]?[\d.]+){3}\s*\]?"
_SITE = {
    "rank": "Rank of the site, where 1 is the best. Sites that fail a constraint come last.",
    "site": "Name of the site in your shortlist, or else its rank.",
}
_search, _constraints = map(keys_in, ("Search", "Constraints"))


class Siting(BorderKeys, SharedBandKeys, Study):
    """The best places in an area for an earth station, among links and base stations.

    The study maps the interference margin over terrain and applies your constraints. It then ranks
    a shortlist of sites on exact path profiles, as the screen study does. The links layer shows the
    margins at the best site.
    """

    kind = "siting"
    title = "Site planning"
    answer = ("sites",)
    figures = ("suitable_areas.area_km2",)
    rules: ClassVar[Rules] = (
        only_when(
            given("area") | ~given("shortlist"),
            "there is no area",
            "resolution_m",
            "sites",
            "spacing_km",
            "recheck",
        ),
        only_when(given("dem"), "there is no dem", "max_slope_deg"),
        only_when(given("exclude_classes"), "no classes are excluded", "land_cover"),
    )
    products = (
        a_layer(
            "sites",
            "The sites side by side",
            _SITE,
            lat="Latitude.",
            lon="Longitude.",
            **MARGIN_COLUMNS,
            **PLOT_COLUMN,
            raster_margin_db="The margin raster's value at the site.",
            ground_m="Ground height above sea level.",
            slope_deg="Slope of the ground.",
            max_horizon_deg="Highest elevation angle of the horizon.",
            dem_edge_km="Distance to the nearest edge of the DEM on land. It is blank if there is "
            "no edge within 200 km.",
            horizon_off_dem="Whether the DEM ends so near the site that the true horizon may be "
            "higher.",
            countries="The countries and areas that the site's Appendix 7 contour touches.",
            status="best, suitable, low margin, or the first constraint that the site fails: "
            f"{', '.join(CONSTRAINTS)}.",
            reported=True,
        ),
        a_layer(
            "suitable_areas",
            "Suitable areas",
            area_km2="Area of these cells, which meet the constraints and the margin.",
            raster_margin_db="Highest margin among these cells.",
        ),
        a_layer("search_area", "Search area", area_km2="Area of the polygon."),
        a_layer("worst_paths", "The worst path of each site", _SITE, WORST_PATHS.columns),
        LINKS,
        LINK_ENDS,
        BASE_STATIONS,
        a_table("site_links", "The worst links at each site", _SITE, WORST_COLUMNS),
        a_table("channels", "Each site's margin across the band", _SITE, CHANNEL_COLUMNS),
        a_table(
            "administrations",
            "Administrations that each site's contour reaches",
            _SITE,
            ADMINISTRATION_COLUMNS,
        ),
        a_table(
            "countries",
            "Countries and areas that each site's contour touches",
            _SITE,
            COUNTRIES.columns,
            reported=False,
        ),
        a_table(
            "site_horizons", "The horizon of each site", _SITE, HORIZON_COLUMNS, reported=False
        ),
        a_table(
            "dominant_links",
            "Where each link is the worst",
            link=WORST_COLUMNS["link"],
            row=WORST_COLUMNS["row"],
            link_number="The link's value in the raster named dominant.",
            area_pct="Percentage of the mapped cells in which this link has the lowest margin.",
        ),
        a_raster(
            "margin", "Margin of a station in each cell", margin_db=MARGIN_COLUMNS["margin_db"]
        ),
        a_raster(
            "dominant",
            "The link with the least margin in each cell",
            link_number="Number of the link, counted from 1 through the links layer and then the "
            "layer of base stations. The table dominant_links gives its name and row.",
        ),
        a_raster(
            "constraints",
            "What rules each cell out",
            constraint="Constraint that the cell fails: 0 none, 1 excluded, 2 water, 3 border, 4 "
            "slope, 5 horizon.",
        ),
    )

    area: str | Source | None = _search(
        None, 'Area to search: polygons, or a box as "west, south, east, north".', essential=True,
        file="polygons", words=_BOX,
    )  # fmt: skip
    resolution_m: float | None = _search(
        None, "Size of the cells. By default about 100,000 cells cover the area, but they are no "
        "finer than the DEM.",
        1, 100_000, essential=True, owner="map",
    )  # fmt: skip
    sites: int = _search(5, "Number of sites to find.", 1, 100, label="Sites to find")
    spacing_km: float | None = _search(
        None,
        "Minimum distance between the sites. The default is a tenth of the area's width.",
        0,
        5000,
        label="Spacing of the sites",
    )
    recheck: int | None = _search(
        None, "Number of cells to check again on exact path profiles. The default is eight for "
        "each site.", 1,
        5000, label="Cells to recheck",
    )  # fmt: skip
    shortlist: Source | None = _search(
        None, "Table of your own sites, with name, lat and lon. They are ranked with the sites "
        "that are found, or alone if there is no area.",
        file="points", label="Your own sites",
    )  # fmt: skip
    required_margin_db: float = _constraints(
        0.0, "Margin that a suitable place must have.", -100, 100
    )
    exclude: str | Source | None = _constraints(
        None,
        "Areas where the station may not be built: polygons, or a box.",
        essential=True,
        file="polygons",
        words=_BOX,
        label="Where not to build",
    )
    exclude_classes: list[str] | None = _constraints(
        None,
        "Classes of land cover on which the station may not be built: their codes, or any of "
        "built-up, forest, cropland, wetland and water.", label="Excluded land cover",
    )  # fmt: skip
    land_cover: Source | None = _constraints(
        None, "Raster of land cover for exclude_classes: WorldCover, NLCD, CORINE or your own. By "
        "default the clutter raster is used.",
        file="raster",
    )  # fmt: skip
    allow_water: bool = _constraints(False, "Allow sites at sea and on large lakes.")
    max_slope_deg: float | None = _constraints(
        None, "Steepest slope on which the station may be built.", above=0, maximum=90
    )
    min_border_km: float | None = _constraints(
        None,
        "Minimum distance from another country.",
        above=0,
        maximum=2000,
        label="Minimum distance from a border",
    )
    clearance_deg: float = _constraints(
        0.0,
        "Minimum angle between the beam and the horizon below it.",
        0,
        90,
        label="Clearance above the horizon",
    )
    max_blocked_pct: float = _constraints(
        0.0,
        "Largest percentage of the GSO arc, or of a tracking antenna's azimuths, that the horizon "
        "may hide. A value of 100 removes the constraint.", 0, 100, label="Maximum blocking by the "
        "horizon",
    )  # fmt: skip
    rain_zone: RainZone | None = key(
        None, "Rain climatic zone, for the contours that give each site's countries.",
        group="Climate", owner="site",
    )  # fmt: skip
