"""The declaration of `siting`."""

from zonecast.scene.land.keys import HORIZON_COLUMNS, BorderKeys, RainZone
from zonecast.scene.shared_band.keys import SharingKeys
from zonecast.schema.declaration import Study, key
from zonecast.schema.result import Product
from zonecast.schema.source import Source
from zonecast.sharing.screening.products import LINK_ENDS, LINKS, MARGIN_COLUMNS, WORST_COLUMNS

# In the order in which they are tried. The constraints raster numbers them from 1.
CONSTRAINTS = ("excluded", "water", "border", "slope", "horizon")
_BOX = r"\[?\s*[-+]?[\d.]+(?:(?:\s*,\s*|\s+)[-+]?[\d.]+){3}\s*\]?"
_SITE = {
    "rank": "1 is the best. Sites that a constraint rules out come last.",
    "site": "Its name in your shortlist, or else its rank.",
}


class Siting(BorderKeys, SharingKeys, Study):
    """The best places in an area for an earth station, among the links of a register.

    It maps the interference margin over terrain, applies the constraints, and ranks a shortlist
    on exact profiles, as screen would. The links layer shows the margins at the best site.
    """

    kind = "siting"
    title = "Site planning"
    products = (
        Product(
            "layer",
            "sites",
            "The sites side by side",
            {
                **_SITE,
                "lat": "Latitude.",
                "lon": "Longitude.",
                **MARGIN_COLUMNS,
                "raster_margin_db": "The margin raster's value at the site.",
                "ground_m": "Ground height above sea level.",
                "slope_deg": "Steepness of the ground.",
                "max_horizon_deg": "Elevation of the horizon at its highest.",
                "countries": "Those that the site's Appendix 7 coordination contour touches.",
                "status": "best, suitable, low margin, or the first constraint that it fails: "
                f"{', '.join(CONSTRAINTS)}.",
            },
            reported=True,
        ),
        Product(
            "layer",
            "suitable_areas",
            "Suitable areas",
            {
                "area_km2": "Area of these cells, which meet the constraints and the margin.",
                "raster_margin_db": "The highest margin among them.",
            },
        ),
        Product("layer", "search_area", "Search area", {"area_km2": "Its area."}),
        LINKS,
        LINK_ENDS,
        Product("table", "site_links", "The worst links at each site", _SITE | WORST_COLUMNS),
        Product(
            "table", "site_horizons", "The horizon of each site", _SITE | HORIZON_COLUMNS, False
        ),
        Product(
            "table",
            "dominant_links",
            "Where each link is the worst",
            {
                "link": LINKS.columns["link"],
                "link_number": "Its place in the links layer, from 1, as in the dominant raster.",
                "area_pct": "Share of the mapped cells in which it has the least margin.",
            },
        ),
        Product(
            "raster",
            "margin",
            "Margin of a station in each cell",
            {"margin_db": MARGIN_COLUMNS["margin_db"]},
        ),
        Product(
            "raster",
            "dominant",
            "The link with the least margin in each cell",
            {"link_number": "Its place in the links layer, from 1."},
        ),
        Product(
            "raster",
            "constraints",
            "What rules each cell out",
            {"constraint": "0 nothing, 1 excluded, 2 water, 3 border, 4 slope, 5 horizon."},
        ),
    )

    area: str | Source | None = key(
        None, 'Where to search: polygons, or a box as "west, south, east, north".', group="Search",
        essential=True, file="polygons", words=_BOX,
    )  # fmt: skip
    resolution_m: float | None = key(
        None, "Size of the cells. By default about 100,000 cover the area, no finer than the DEM.",
        group="Search", essential=True, minimum=1, maximum=100_000,
    )  # fmt: skip
    sites: int = key(5, "How many sites to find.", group="Search", minimum=1, maximum=100)
    spacing_km: float | None = key(
        None, "Least distance between them. By default a tenth of the area's width.",
        group="Search", minimum=0, maximum=5000,
    )  # fmt: skip
    recheck: int | None = key(
        None, "How many cells to recheck on exact profiles. By default eight for each site.",
        group="Search", minimum=1, maximum=5000,
    )  # fmt: skip
    shortlist: Source | None = key(
        None, "Sites of your own (name, lat, lon), to rank with those found or without an area.",
        group="Search", file="points",
    )  # fmt: skip
    required_margin_db: float = key(
        0.0, "Margin that a suitable place must have.", group="Constraints", minimum=-100,
        maximum=100,
    )  # fmt: skip
    exclude: str | Source | None = key(
        None, "Where not to build: polygons, or a box.", group="Constraints", essential=True,
        file="polygons", words=_BOX,
    )  # fmt: skip
    allow_water: bool = key(False, "Allow sites at sea and on large lakes.", group="Constraints")
    max_slope_deg: float | None = key(
        None, "Steepest ground to build on.", group="Constraints", above=0, maximum=90
    )
    min_border_km: float | None = key(
        None, "Least distance from another country.", group="Constraints", above=0, maximum=2000
    )
    clearance_deg: float = key(
        0.0, "By how much the beam must clear the horizon.", group="Constraints", minimum=0,
        maximum=90,
    )  # fmt: skip
    max_blocked_pct: float = key(
        0.0,
        "Share of the GSO arc, or of a tracking antenna's azimuths, that the horizon may hide. "
        "100 lifts the constraint.",
        group="Constraints", minimum=0, maximum=100,
    )  # fmt: skip
    rain_zone: RainZone | None = key(
        None, "Rain climatic zone, for the contours that give each site's countries.",
        group="Climate",
    )  # fmt: skip
