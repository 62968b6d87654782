"""The declaration of `route`."""

from typing import ClassVar

from zonecast.scene.keys import freq_key, height_key, seed_key
from zonecast.scene.links.keys import HopKeys, fs_pattern_key, preset_key
from zonecast.scene.links.products import HOP_COLUMNS, ROUTE_COLUMNS, SECTORS
from zonecast.scene.station.keys import Position
from zonecast.schema.declaration import Alternatives, Study, key
from zonecast.schema.result import Product
from zonecast.schema.source import Source

SUMMARY = ("link", "length_km", "azimuth_deg", "gso_separation_deg", "gso_too_close")


class Route(HopKeys, Position, Study):
    """M.1143's reference radio-relay route, centred on a point.

    Each hop's azimuth is drawn within a spread of the trend. A later study can take the route as
    its register, with links = "@links".
    """

    kind = "route"
    title = "Reference route"
    alternatives: ClassVar[Alternatives] = (("power_dbw", "eirp_dbw"),)
    products = (
        Product("layer", "links", "Links", HOP_COLUMNS),
        Product(
            "layer",
            "stations",
            "Stations",
            {
                "lat": "Latitude.",
                "lon": "Longitude.",
                "route": "Number of the route that the station is on.",
                "station": "Its place along that route, from 1.",
            },
        ),
        SECTORS,
        Product(
            "layer",
            "routes",
            "Routes",
            {**ROUTE_COLUMNS, "nominal_trend_deg": "The azimuth that its hops are drawn about."},
            reported=True,
        ),
        Product(
            "table",
            "link_summary",
            "Hops",
            {name: HOP_COLUMNS[name] for name in SUMMARY},
        ),
    )

    trend_deg: float | None = key(
        None, "Azimuth of the route's trend line. By default each route's is drawn at random.",
        group="Route", essential=True, minimum=-360, maximum=360,
    )  # fmt: skip
    hops: int = key(12, "Number of hops.", group="Route", minimum=1, maximum=1000)
    hop_km: float = key(50.0, "Length of each hop.", group="Route", minimum=0.01, maximum=250)
    spread_deg: float = key(
        12.5, "Each hop's azimuth is uniform within this angle either side of the trend.",
        group="Route", minimum=0, maximum=90,
    )  # fmt: skip
    routes: int = key(1, "Number of routes to draw.", group="Route", minimum=1, maximum=1_000_000)
    scatter_km: float = key(
        0.0, "The routes' middles are spread evenly within this distance of the point.",
        group="Route", minimum=0, maximum=3000,
    )  # fmt: skip
    seed: int = seed_key()
    preset: str = preset_key("m1143_analogue", "Reference system that fills what is not given.")
    freq_ghz: float | None = freq_key(None, maximum=300)
    bandwidth_mhz: float | None = key(None, "Bandwidth.", group="Radio", above=0, maximum=20_000)
    fs_gain_dbi: float | None = key(
        None, "Peak gain of the fixed antennas.", group="Radio", minimum=-10, maximum=75
    )
    power_dbw: float | None = key(
        None, "Power at the antenna input.", group="Radio", minimum=-200, maximum=60
    )
    eirp_dbw: float | None = key(
        None, "E.i.r.p. on the beam's axis.", group="Radio", minimum=-200, maximum=110
    )
    feeder_loss_db: float | None = key(
        None, "Loss from the antenna to the receiver.", group="Radio", minimum=0, maximum=50
    )
    noise_temp_k: float | None = key(
        None, "Noise temperature at the receiver's input.", group="Radio", minimum=1, maximum=1e6
    )
    fs_pattern: str | Source | None = fs_pattern_key(None)
    height_m: float = height_key(30.0)
    elevation_deg: float = key(
        0.0, "Elevation of every antenna.", group="Station", minimum=-90, maximum=90
    )
