"""The geometry of a register of links."""

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from zonecast.base.notices import counted, warn
from zonecast.readers.text import paused_collector
from zonecast.readers.vector import read_area, read_features
from zonecast.scene.land.terrain import open_terrain
from zonecast.scene.links.hops import hop_columns
from zonecast.scene.links.register import Register, load_register
from zonecast.schema.result import Output
from zonecast.schema.source import Source
from zonecast.studies.links.chains import chain_routes
from zonecast.studies.links.clearance import clearance_columns
from zonecast.studies.links.keys import Links
from zonecast.studies.links.output import present


@paused_collector()
def run(study: Links) -> Output:
    """Measure each link, and chain the links into routes."""
    terrain = open_terrain(study) if study.dem else None
    links = load_register(study, ground=terrain.ground_m if terrain else None)
    if unknown := int(np.isnan(links["freq_ghz"]).sum()):
        warn(
            "note",
            "no_fresnel_zone",
            f"With no freq_ghz, there is no Fresnel zone for {counted(unknown, 'link')}.",
        )
    chains = chain_routes(links, study.same_site_m)
    columns = hop_columns(links, study) | {"route": chains.route, "hop": chains.hop}
    if study.area:
        columns |= _inside_columns(links, study.area)
    if terrain:
        columns |= clearance_columns(links, terrain, study)
    output = present(study, links, chains, columns, terrain)
    return replace(output, ground=terrain.relief if terrain else None)


def _inside_columns(links: Register, source: Source) -> dict[str, Any]:
    features = read_features(source, prefer="contours")
    if "mode" in features and (features["mode"] == "coordination").any():
        # The other modes lie inside the coordination contour, or are only auxiliary.
        features = features[~features["mode"].astype(str).str.contains(r"mode[12]", na=False)]
    area = read_area(Source(source.label, data=features))
    shapely.prepare(area)
    tx, rx = (
        shapely.intersects_xy(area, links[f"{end}_lon"], links[f"{end}_lat"])
        for end in ("tx", "rx")
    )
    return {"tx_inside": tx, "rx_inside": rx, "inside": tx | rx}
