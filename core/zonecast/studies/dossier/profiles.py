"""Terrain that keeps the profiles which it has cut, for the site's next emission."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from zonecast.base.arrays import Floats, Numbers
from zonecast.geo.terrain import Profiles, Terrain
from zonecast.geo.tracks import offsets

_MOST_SAMPLES = 20_000_000  # 500 MB. Profiles beyond these are cut anew each time
Way = tuple[float, float, float, float]  # latitude, longitude, azimuth and length


@dataclass
class _Store:
    places: dict[Way, tuple[Profiles, int]] = field(default_factory=dict)
    samples: int = 0


@dataclass(frozen=True)
class ProfileCache(Terrain):
    """A copy with other ground starts empty, and a worker is sent plain terrain."""

    _store: _Store = field(default_factory=_Store, init=False, compare=False, repr=False)

    @classmethod
    def over(cls, terrain: Terrain) -> "ProfileCache":
        return cls(*_parts(terrain))

    def __reduce__(self) -> tuple[Any, ...]:
        return Terrain, _parts(self)

    def toward(
        self, lat: Numbers, lon: Numbers, azimuth_deg: Floats, length_km: Floats, gaps: bool = False
    ) -> Profiles:
        paths = np.column_stack(np.broadcast_arrays(lat, lon, azimuth_deg, length_km))
        if gaps or not len(paths):
            return super().toward(lat, lon, azimuth_deg, length_km, gaps)
        ways: list[Way] = [*map(tuple, paths.tolist())]
        store = self._store
        known = {way: store.places[way] for way in ways if way in store.places}
        if new := [*dict.fromkeys(way for way in ways if way not in known)]:
            lats, lons, azimuths_deg, lengths_km = np.array(new).T.copy()
            cut = super().toward(lats, lons, azimuths_deg, lengths_km)
            found = {way: (cut, number) for number, way in enumerate(new)}
            if store.samples < _MOST_SAMPLES:
                store.samples += len(cut.ground_m)
                store.places.update(found)
            known |= found
        return _joined([known[way] for way in ways])


def _parts(terrain: Terrain) -> tuple[Any, ...]:
    return tuple(getattr(terrain, each.name) for each in fields(Terrain))


def _joined(paths: list[tuple[Profiles, int]]) -> Profiles:
    first = paths[0][0]
    if len(first) == len(paths) and all(c is first and n == i for i, (c, n) in enumerate(paths)):
        return first
    spans = [(cut, slice(cut.starts[path], cut.starts[path + 1])) for cut, path in paths]
    samples = {
        name: np.concatenate([getattr(cut, name)[span] for cut, span in spans])
        for name in ("distance_km", "ground_m", "clutter_m", "zone")
    }
    return Profiles(
        starts=offsets(np.array([span.stop - span.start for _, span in spans])),
        coast_uncertainty_km=np.array([np.take(c.coast_uncertainty_km, n) for c, n in paths]),
        **samples,
    )
