"""The declaration of `route`."""

from typing import ClassVar

from zonecast.scene.keys import freq_key, height_key, seed_key
from zonecast.scene.links.columns import HOP_COLUMNS, ROUTE_COLUMNS, SECTORS
from zonecast.scene.links.keys import HopKeys, fs_pattern_key, preset_key
from zonecast.schema.declaration import REQUIRED, Alternatives, key, keys_in
from zonecast.schema.result import a_layer, a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study

SUMMARY = ("link", "length_km", "azimuth_deg", "gso_separation_deg", "gso_too_close")
_route, _radio = map(keys_in, ("Route", "Radio"))


class Route(HopKeys, Study):
    """M.1143's reference radio-relay route, centred on a point.

    Each hop's azimuth is drawn at random, within spread_deg of the trend line. A later study can
    take the route as its register, with links = "@links".
    """

    kind = "route"
    title = "Reference route"
    answer = ("links",)
    figures = ("routes.length_km", "routes.span_km")
    alternatives: ClassVar[Alternatives] = (("power_dbw", "eirp_dbw"),)
    owner = "link"
    products = (
        a_layer("links", "Links", HOP_COLUMNS),
        a_layer(
            "stations",
            "Stations",
            lat="Latitude.",
            lon="Longitude.",
            route="Number of the route that the station is on.",
            station="Position of the station along that route, counted from 1.",
        ),
        SECTORS,
        a_layer(
            "routes",
            "Routes",
            ROUTE_COLUMNS,
            nominal_trend_deg="Azimuth around which the azimuths of the hops are drawn at random.",
            reported=True,
        ),
        a_table("link_summary", "Hops", {name: HOP_COLUMNS[name] for name in SUMMARY}),
    )

    lat: float = key(REQUIRED, "Latitude of the route's middle.", group="Station", essential=True)
    lon: float = key(REQUIRED, "Longitude of the route's middle.", group="Station", essential=True)
    trend_deg: float | None = _route(
        None, "Azimuth of the route's trend line. By default it is drawn at random for each route.",
        -360, 360, essential=True, label="Azimuth of the trend line",
    )  # fmt: skip
    hops: int = _route(12, "Number of hops.", 1, 1000)
    hop_km: float = _route(50.0, "Length of each hop.", 0.01, 250, label="Hop length")
    spread_deg: float = _route(
        12.5,
        "Largest angle between a hop and the trend line. The azimuths of the hops are uniformly "
        "distributed within it.",
        0,
        90,
        label="Spread of hop azimuths",
    )
    routes: int = _route(1, "Number of routes to draw.", 1, 1_000_000)
    scatter_km: float = _route(
        0.0,
        "Radius around the point within which the middles of the routes are spread evenly.",
        0,
        3000,
        label="Scatter of the routes",
    )
    seed: int = seed_key()
    preset: str | None = preset_key(
        None,
        "Reference system that supplies the values that are not given. The default is sa1626_64qam "
        "from 14.4 to 15.35 GHz, and m1143_analogue elsewhere.",
    )
    freq_ghz: float | None = freq_key(None, maximum=300, owner="link")
    bandwidth_mhz: float | None = _radio(None, "Bandwidth.", above=0, maximum=20_000)
    fs_gain_dbi: float | None = _radio(None, "Peak gain of the fixed antennas.", -10, 75)
    power_dbw: float | None = _radio(None, "Power at the antenna input.", -200, 60)
    eirp_dbw: float | None = _radio(None, "E.i.r.p. on the beam's axis.", -200, 110)
    feeder_loss_db: float | None = _radio(None, "Loss from the antenna to the receiver.", 0, 50)
    noise_temp_k: float | None = _radio(None, "Noise temperature at the receiver's input.", 1, 1e6)
    fs_pattern: str | Source | None = fs_pattern_key(None)
    height_m: float = height_key(30.0, owner="link")
    elevation_deg: float = key(0.0, "Elevation of every antenna.", -90, 90, group="Station")
