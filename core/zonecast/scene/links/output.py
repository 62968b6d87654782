"""Links, their main beams and their routes, as layers and styles."""

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.notices import counted, warn
from zonecast.geo.geodesy import WGS84, geodesic
from zonecast.geo.paths import geodesic_lines, sector_polygons
from zonecast.scene.links.keys import HopKeys
from zonecast.scene.links.register import Register
from zonecast.schema.colors import BLUE, GREY, RED, SKY
from zonecast.schema.presentation import Style, Symbol

TOO_CLOSE = "Too close to the GSO arc"


def sectors_layer(links: Register, keys: HopKeys) -> pd.DataFrame:
    """The layer of main beams.

    The register's own beamwidth, or else the pattern's. A link with neither has no sector.
    """
    width_deg = links["tx_beamwidth_deg"]
    width_deg = np.where(np.isnan(width_deg), links.antennas("tx").beamwidth_deg(), width_deg)
    known = ~np.isnan(width_deg)
    if unknown := int((~known).sum()):
        warn(
            "note",
            "no_main_beam",
            f"With no tx_gain_dbi, no main beam is drawn for {counted(unknown, 'link')}.",
        )
    reach_km = links["length_km"] if keys.beam_km is None else np.full(len(links), keys.beam_km)
    shape = {"azimuth_deg": links["azimuth_deg"], "beamwidth_deg": width_deg, "reach_km": reach_km}
    shape = {name: values[known] for name, values in shape.items()}
    geometry = sector_polygons(links["tx_lat"][known], links["tx_lon"][known], *shape.values())
    return pd.DataFrame({"link": links.links["link"].array[known], **shape, "geometry": geometry})


def routes_layer(
    first: tuple[Floats, Floats], last: tuple[Floats, Floats], hops: Ints, length_km: Floats
) -> pd.DataFrame:
    """Each route's trend line, from the latitudes and longitudes of its ends."""
    span_km, azimuth_deg, _ = geodesic(*first, *last)
    back_deg = WGS84.fwd(first[1], first[0], azimuth_deg, span_km * 500)[2]
    return pd.DataFrame(
        {
            "route": np.arange(1, len(hops) + 1),
            "hops": hops,
            "length_km": length_km,
            "span_km": span_km,
            "trend_deg": (floats(back_deg) + 180) % 360,
            "geometry": geodesic_lines(*first, *last, azimuth_deg, span_km),
        }
    )


def line_width(links: int) -> float:
    """The width at which to draw so many links."""
    return 2.5 if links <= 300 else 1.5 if links <= 3000 else 1.0


def links_style(links: int, *shown: str) -> Style:
    """The style of the layer `links`."""
    width = line_width(links)
    symbols = Symbol("Link", BLUE, False, width=width), Symbol(TOO_CLOSE, RED, width=width + 1)
    tooltip = ("link", "length_km", "azimuth_deg", "freq_ghz", "eirp_dbw", "gso_separation_deg")
    return Style("Links", symbols, "gso_too_close", tooltip=(*tooltip, *shown))


def hop_styles(links: int, trends: bool) -> dict[str, Style]:
    """The styles of the main beams and the routes."""
    beam = Symbol("Main beam", SKY, fill=0.3, width=0)
    trend = Symbol("Trend line", GREY, width=1.2, dashed=True)
    return {
        "sectors": Style("Main beams", (beam,), visible=links <= 300, frames=False),
        "routes": Style("Route trend lines", (trend,), visible=trends, frames=False),
    }
