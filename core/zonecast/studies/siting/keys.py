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
    "rank": "1 is the best. Sites that a constraint rules out come last.",
    "site": "Its name in your shortlist, or else its rank.",
}
_search, _constraints = map(keys_in, ("Search", "Constraints"))


class Siting(BorderKeys, SharedBandKeys, Study):
    """The best places in an area for an earth station, among links and base stations.

    It maps the interference margin over terrain, applies the constraints, and ranks a shortlist
    on exact profiles, as screen would. The links layer shows the margins at the best site.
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
            slope_deg="Steepness of the ground.",
            max_horizon_deg="Elevation of the horizon at its highest.",
            dem_edge_km="How near the DEM ends, on land. Blank if it does not within 200 km.",
            horizon_off_dem="Whether it ends so near that the true horizon may be higher.",
            countries="The countries and areas that the site's Appendix 7 contour touches.",
            status="best, suitable, low margin, or the first constraint that it fails: "
            f"{', '.join(CONSTRAINTS)}.",
            reported=True,
        ),
        a_layer(
            "suitable_areas",
            "Suitable areas",
            area_km2="Area of these cells, which meet the constraints and the margin.",
            raster_margin_db="The highest margin among them.",
        ),
        a_layer("search_area", "Search area", area_km2="Its area."),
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
            link_number="Its value in the dominant raster.",
            area_pct="Share of the mapped cells in which it has the least margin.",
        ),
        a_raster(
            "margin", "Margin of a station in each cell", margin_db=MARGIN_COLUMNS["margin_db"]
        ),
        a_raster(
            "dominant",
            "The link with the least margin in each cell",
            link_number="Its place in the links layer, from 1, and then in that of base stations. "
            "The table dominant_links gives its name and row.",
        ),
        a_raster(
            "constraints",
            "What rules each cell out",
            constraint="0 nothing, 1 excluded, 2 water, 3 border, 4 slope, 5 horizon.",
        ),
    )

    area: str | Source | None = _search(
        None, 'Where to search: polygons, or a box as "west, south, east, north".', essential=True,
        file="polygons", words=_BOX,
    )  # fmt: skip
    resolution_m: float | None = _search(
        None, "Size of the cells. By default about 100,000 cover the area, no finer than the DEM.",
        1, 100_000, essential=True, owner="map",
    )  # fmt: skip
    sites: int = _search(5, "How many sites to find.", 1, 100, label="Sites to find")
    spacing_km: float | None = _search(
        None, "Least distance between them. By default a tenth of the area's width.", 0, 5000
    )
    recheck: int | None = _search(
        None, "How many cells to recheck on exact profiles. By default eight for each site.", 1,
        5000, label="Cells to recheck",
    )  # fmt: skip
    shortlist: Source | None = _search(
        None, "Sites of your own (name, lat, lon), to rank with those found or without an area.",
        file="points", label="Your own sites",
    )  # fmt: skip
    required_margin_db: float = _constraints(
        0.0, "Margin that a suitable place must have.", -100, 100
    )
    exclude: str | Source | None = _constraints(
        None,
        "Where not to build: polygons, or a box.",
        essential=True,
        file="polygons",
        words=_BOX,
        label="Where not to build",
    )
    exclude_classes: list[str] | None = _constraints(
        None,
        "Classes of land cover not to build on: their codes, or any of built-up, forest, cropland, "
        "wetland and water.", label="Land cover not to build on",
    )  # fmt: skip
    land_cover: Source | None = _constraints(
        None, "Raster of those classes: WorldCover, NLCD, CORINE or your own. By default clutter.",
        file="raster",
    )  # fmt: skip
    allow_water: bool = _constraints(False, "Allow sites at sea and on large lakes.")
    max_slope_deg: float | None = _constraints(
        None, "Steepest ground to build on.", above=0, maximum=90
    )
    min_border_km: float | None = _constraints(
        None,
        "Least distance from another country.",
        above=0,
        maximum=2000,
        label="Least distance from a border",
    )
    clearance_deg: float = _constraints(0.0, "By how much the beam must clear the horizon.", 0, 90)
    max_blocked_pct: float = _constraints(
        0.0,
        "Share of the GSO arc, or of a tracking antenna's azimuths, that the horizon may hide. "
        "100 lifts the constraint.", 0, 100, label="Most of the sky blocked",
    )  # fmt: skip
    rain_zone: RainZone | None = key(
        None, "Rain climatic zone, for the contours that give each site's countries.",
        group="Climate", owner="site",
    )  # fmt: skip
