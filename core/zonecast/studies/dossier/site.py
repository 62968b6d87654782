"""What the emissions of a site share, each found once: terrain, horizon, links and profiles."""

import pickle
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from zonecast.base import notices
from zonecast.base.arrays import floats
from zonecast.base.errors import InputError
from zonecast.base.notices import Notices
from zonecast.geo.atlas import Atlas
from zonecast.geo.horizon import Horizon
from zonecast.geo.terrain import Terrain
from zonecast.propagation.p452 import P452
from zonecast.readers.world import read_atlas
from zonecast.scene.base_stations.table import load_network
from zonecast.scene.land.terrain import open_p452
from zonecast.scene.land.zones import terrain_if_given
from zonecast.scene.shared_band.band import SharedBand, read_protected_band, read_shared_band
from zonecast.scene.station.emission import Emission
from zonecast.scene.station.station import EarthStation
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.sharing.screening.cases import administrations_at
from zonecast.studies.contour.keys import Contour
from zonecast.studies.dossier.keys import Dossier
from zonecast.studies.dossier.profiles import ProfileCache
from zonecast.studies.screen.keys import Screen

Found = TypeVar("Found")
_ANTENNA: dict[str, Any] = dict.fromkeys(
    ("pattern", "gain_dbi", "diameter_m", "efficiency_pct", "aim")
)


class Site:
    """The notices that arose when a thing was found are given again to each emission."""

    def __init__(self, study: Dossier) -> None:
        self.study = study
        self.fault: InputError | None = None  # of something that they share
        self._found: dict[Hashable, tuple[Any, Notices]] = {}

    @cached_property
    def atlas(self) -> Atlas:
        return read_atlas(self.study.borders)

    def terrain(self, keys: Contour) -> Terrain | None:
        """The terrain of a contour, which has no clutter."""
        return self._once(("terrain", keys.dem), lambda: terrain_if_given(keys))

    def skyline(self, station: EarthStation, terrain: Terrain | None) -> Horizon:
        """The horizon, which antennas at one place and height have in common."""
        place = pickle.dumps(replace(station, **_ANTENNA))
        return self._once((place, terrain is None), lambda: station.skyline(terrain))

    def shared_band(self, keys: Screen) -> SharedBand:
        """What `read_shared_band` gives, with the register read once for each direction."""
        model = self._once("model", lambda: _keeping_profiles(open_p452(keys)))
        with notices.collecting() as own:
            band = read_protected_band(keys, model)
        notices.pass_on(own)

        def read() -> TerrestrialStations:
            with notices.collecting() as noticed:
                terrestrial = read_shared_band(keys).terrestrial
            shared = [notice for notice in noticed.warnings if notice not in own.warnings]
            notices.pass_on(replace(noticed, warnings=shared))
            return terrestrial

        return replace(band, terrestrial=self._once(_reading(keys, band), read))

    def holders(self, terrestrial: TerrestrialStations) -> list[str | None]:
        """The administrations of each link and sector."""
        lat, lon = terrestrial.lat, terrestrial.lon
        return self._once(
            (lat.tobytes(), lon.tobytes()), lambda: administrations_at(self.atlas, lat, lon)
        )

    def registered(self, terrestrial: TerrestrialStations) -> Counter[str]:
        """How many links each administration has, in any band."""
        return _counted(self.holders(terrestrial)[: terrestrial.links])

    def sectors_in_band(self, emission: Emission) -> Counter[str]:
        """How many sectors of each administration overlap an emission in frequency."""
        if self.study.base_stations is None:
            return Counter()
        half_mhz = (emission.bandwidth_mhz or 0) / 2
        with notices.collecting():  # what is assumed of their transmitters plays no part here
            sectors = load_network(
                self.study.base_stations, self.study, emission.freq_ghz, half_mhz
            ).sectors
        apart_mhz = 1000 * abs(sectors["freq_ghz"] - emission.freq_ghz)
        own = sectors[apart_mhz < half_mhz + sectors["bandwidth_mhz"].fillna(0) / 2]
        return _counted(administrations_at(self.atlas, floats(own["lat"]), floats(own["lon"])))

    def _once(self, what: Hashable, find: Callable[[], Found]) -> Found:
        if what not in self._found:
            with notices.collecting() as noticed:
                try:
                    self._found[what] = find(), noticed
                except InputError as error:
                    self.fault = error
                    raise
        found: Found = self._found[what][0]
        notices.pass_on(self._found[what][1])
        return found


def _counted(holders: list[str | None]) -> Counter[str]:
    counts = Counter[str]()
    for each, count in Counter(filter(None, holders)).items():
        counts.update(dict.fromkeys(each.split("; "), count))
    return counts


def _keeping_profiles(model: P452) -> P452:
    return replace(model, terrain=ProfileCache.over(model.terrain))


def _reading(keys: Screen, band: SharedBand) -> Hashable:
    """All that the links and sectors depend on as they are read."""
    emission = band.emission
    # A sector may take the station's frequency, and ground is fetched only for links in band.
    by_band = keys.base_stations or band.model.terrain.fetches
    span = emission.band_ghz, band.adjacent and band.adjacent.reach_hz, band.radius_km
    return emission.transmits, keys.lat, keys.lon, span if by_band else None
