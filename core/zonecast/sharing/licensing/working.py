"""The working of one application against one protected station."""

from dataclasses import replace

import numpy as np

from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.schema.working import Working
from zonecast.sharing.licensing.pairs import Allowance, Pairs
from zonecast.sharing.screening.working import link_working


def pair_working(
    band: SharedBand, station: str, facing: TerrestrialStations, application: int,
    allowance: Allowance | None,
) -> Working:  # fmt: skip
    """Trace the pair, even if it lies beyond the station's radius."""
    pairs = Pairs.of(replace(band, radius_km=None), facing, np.array([application]), allowance)
    working = link_working(pairs.coupled, 0, band.station.lat, band.station.lon, pairs.ends)
    return replace(working, title=f"{working.title}, against {station}")
