"""The links' ends and the sectors that a station shares a band with, in one numbering."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.scene.base_stations.table import Network
from zonecast.scene.links.register import Register

_NUMBERS = ("lat", "lon", "height_m", "ground_m", "freq_ghz", "bandwidth_mhz", "power_dbw")


@dataclass(frozen=True, kw_only=True)
class TerrestrialStations:
    """The links come first: their transmitters or, if the station transmits, their receivers."""

    register: Register | None
    network: Network | None
    links: int
    names: NDArray[np.object_]
    rows: Ints  # in its own table
    lat: Floats
    lon: Floats
    height_m: Floats
    ground_m: Floats  # NaN where the table has none
    freq_ghz: Floats
    bandwidth_mhz: Floats
    power_dbw: Floats

    def __len__(self) -> int:
        return len(self.names)

    @property
    def noun(self) -> str:
        return "link" if self.links == len(self) else "interferer" if self.links else "sector"


def terrestrial_stations(
    register: Register | None, network: Network | None, transmits: bool, smooth: bool
) -> TerrestrialStations:
    """Number the links and the sectors together. `smooth` says that there is no DEM."""
    frames = []
    if register:
        end, far = ("rx", "tx") if transmits else ("tx", "rx")
        links = register.links.rename(columns=lambda name: name.removeprefix(f"{end}_"))
        # With nothing better, an unknown ground height is the other end's, as in aiming the link.
        ground_m = links["ground_m"].fillna(links[f"{far}_ground_m"] if smooth else np.nan)
        frames.append(
            links[list(_NUMBERS)].assign(name=links["link"], row=register.rows, ground_m=ground_m)
        )
    if network:
        frames.append(network.sectors[[*_NUMBERS, "row"]].assign(name=network.sectors["sector"]))
    return TerrestrialStations(
        register=register,
        network=network,
        links=len(register) if register else 0,
        names=np.concatenate([frame["name"].to_numpy(object) for frame in frames]),
        rows=np.concatenate([frame["row"] for frame in frames]),
        **{name: floats(np.concatenate([f[name] for f in frames])) for name in _NUMBERS},
    )
