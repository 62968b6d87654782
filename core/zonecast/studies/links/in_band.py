"""Which of the links inside a contour are also in the band that it was drawn for."""

import numpy as np
import shapely

from zonecast.base.arrays import Bools
from zonecast.readers.vector import read_features
from zonecast.scene.links.register import Register
from zonecast.schema.source import Source


def inside_and_in_band(links: Register, area: Source) -> Bools | None:
    """Whether each link has an end in a contour whose band it overlaps.

    None if the area's polygons have no band. A link with no frequency counts as overlapping.
    """
    contours = read_features(area, prefer="contours")
    if not {"mode", "low_ghz", "high_ghz"} <= set(contours):
        return None
    half_ghz = np.nan_to_num(links["bandwidth_mhz"]) / 2000
    low_ghz, high_ghz = links["freq_ghz"] - half_ghz, links["freq_ghz"] + half_ghz
    found = np.full(len(links), False)
    for contour in contours[~contours["mode"].str.contains("mode[12]", na=False)].itertuples():
        apart = (high_ghz < contour.low_ghz) | (low_ghz > contour.high_ghz)
        shapely.prepare(shape := contour.geometry)
        for end in ("tx", "rx"):
            found |= ~apart & shapely.intersects_xy(shape, links[f"{end}_lon"], links[f"{end}_lat"])
    return found
