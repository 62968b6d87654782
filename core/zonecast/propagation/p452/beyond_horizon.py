"""A lower bound on P.452's loss beyond the horizon, from the ground near a path's two ends.

`P452.least_loss_db` knows only the distance, so it stays near free space. A few samples of the
path's own profile show how high each horizon is at least, and every mechanism's loss grows with
that. The zones, and the terrain in between, are taken at their worst.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Bools, Floats, Numbers, floats
from zonecast.geo.geodesy import MEAN_RADIUS_KM, geodesic
from zonecast.geo.terrain import Terrain
from zonecast.propagation.p452.diffraction import A_BETA
from zonecast.propagation.p452.model import P452, together_db
from zonecast.propagation.p452.records import Records

_SAMPLES = 12  # next to each end, and as many again at a longer stride
_STRIDE = 16
_SLACK_M, _SLACK_MRAD = 0.05, 0.1  # for samples that lie a little beside the profile's own
_OBSTRUCTED_MRAD = 1.0  # from here on, eq. 63 blends in nothing of the line of sight
_ROUNDING_DB = 0.05


class _End(NamedTuple):
    """The least that the horizon of one end can be."""

    altitude_m: Floats  # of the antenna
    slope_mrad: Floats
    horizon_km: Floats


@dataclass(frozen=True)
class FarPaths:
    """Paths from one place to many. P.452 may trace them either way."""

    distance_km: Floats
    azimuth_deg: Floats
    back_azimuth_deg: Floats
    lines: Records
    near: _End
    far: _End
    smooth: bool

    @classmethod
    def of(
        cls, model: P452, lat: float, lon: float, height_m: float, other_lat: Floats,
        other_lon: Floats, other_height_m: Floats, freq_ghz: Floats,
    ) -> "FarPaths":  # fmt: skip
        distance_km, azimuth_deg, back_deg = geodesic(lat, lon, other_lat, other_lon)
        lines = model.air.lines(lat, lon, height_m, azimuth_deg, distance_km, freq_ghz, True)
        terrain, path = model.terrain, (distance_km, lines["a_e"])
        return cls(
            distance_km,
            azimuth_deg,
            back_deg,
            lines,
            _end(terrain, lat, lon, height_m, azimuth_deg, *path),
            _end(terrain, other_lat, other_lon, other_height_m, back_deg, *path),
            terrain.smooth,
        )

    @property
    def obstructed(self) -> Bools:
        """The paths that are known to pass beyond the horizon. The bound holds for no others."""
        return np.asarray(np.minimum(*self._above_chord(self.lines["a_e"])) >= _OBSTRUCTED_MRAD)

    def least_loss_db(self, time_pct: Floats, horizon_deg: Floats) -> Floats:
        """As (horizon, time, path), where the one place's horizon is at least `horizon_deg`."""
        line, d, p = self.lines, self.distance_km, time_pct[:, None]
        near_mrad, far_mrad = (1000 * np.arctan(e.slope_mrad / 1000) for e in (self.near, self.far))
        near_mrad = np.maximum(near_mrad, 1000 * np.radians(horizon_deg)[:, None, None])
        angle_mrad = 1000 * d / line["a_e"] + near_mrad + far_mrad
        rarity, lg_f = np.log10(50 / p), line["lg_f"]

        direct_db = 92.4 + 20 * lg_f + 20 * np.log10(d) + line["gamma_0"] * d - 2.6 * rarity
        scatter_db = 190 + 25 * lg_f - 2.5 * (lg_f - np.log10(2)) ** 2 + 20 * np.log10(d)
        scatter_db = scatter_db + line["gamma_dry"] * d - 0.15 * line["n0"] - 10.1 * rarity**0.7
        ducted_db = self._duct_coupling_db(near_mrad, far_mrad) + self._duct_fading_db(p)
        anomalous_db = np.minimum(
            direct_db + self._diffraction_db(), np.maximum(ducted_db, direct_db)
        )
        return together_db(scatter_db + 0.573 * angle_mrad, anomalous_db) - _ROUNDING_DB

    def _above_chord(self, radius_km: Floats) -> tuple[Floats, Floats]:
        """The slope of each horizon above the line between the antennas (eq. 14, 15 and 18)."""
        bulge = 500 * self.distance_km / radius_km
        rise = (self.far.altitude_m - self.near.altitude_m) / self.distance_km
        return self.near.slope_mrad + bulge - rise, self.far.slope_mrad + bulge + rise

    def _diffraction_db(self) -> Floats:
        """Bullington's part of eq. 40, on the larger of the two Earths. The rest only adds."""
        d = self.distance_km
        first, second = self._above_chord(np.maximum(self.lines["a_e"], A_BETA))
        blocked = np.minimum(first, second) > 0
        nu = np.sqrt(0.002 * d * np.where(blocked, first * second, 0) / self.lines["wavelength"])
        edge_db = 6.9 + 20 * np.log10(np.hypot(nu - 0.1, 1) + nu - 0.1)
        return np.where(blocked, edge_db + (1 - np.exp(-edge_db / 6)) * (10 + 0.02 * d), 0)

    def _duct_coupling_db(self, near_mrad: Floats, far_mrad: Floats) -> Floats:
        """Eq. 47 to 52. A higher horizon costs either shielding or angular loss, which is more."""
        line, d = self.lines, self.distance_km
        per_mrad = 5e-5 * line["a_e"] * line["cbrt_f"]
        raised_per_mrad = np.minimum(per_mrad, 0.264 * line["cbrt_f"])
        loss_db = 102.45 + 20 * line["lg_f"] + (line["gamma_0"] + 1000 * per_mrad / line["a_e"]) * d
        loss_db += 20 * np.log10(self.near.horizon_km + self.far.horizon_km)
        for end, mrad in ((self.near, near_mrad), (self.far, far_mrad)):
            at_sea_db = 3 * (1 + np.tanh(0.07 * (50 - end.altitude_m)))
            loss_db = loss_db + mrad * np.where(mrad > 0, raised_per_mrad, per_mrad) - at_sea_db
        return floats(loss_db)

    def _duct_fading_db(self, time_pct: Floats) -> Floats:
        """Eq. 53 for a path that is all sea, where ducts are commonest."""
        line, d = self.lines, self.distance_km
        half = d / (2 * MEAN_RADIUS_KM)
        sine = np.abs(line["sin_lat"] * np.cos(half) + line["northing"] * np.sin(half))
        # A degree nearer the equator, for the centre as it is found from the other end.
        lat = np.clip(np.degrees(np.arcsin(np.minimum(sine, 1))) - 1, 0, 69)
        lg_beta = 1.67 - 0.015 * lat
        if self.smooth:  # elsewhere the effective heights depend on the whole profile
            heights = np.sqrt(self.near.altitude_m) + np.sqrt(self.far.altitude_m)
            lg_beta -= 0.6 * np.maximum(np.log10(500 / line["a_e"] * (d / heights) ** 2), 0)
        decay = (9.51 - 4.8 * lg_beta + 0.198 * lg_beta**2) * 1e-6 * d**1.13
        gamma = 1.076 / (2.0058 - lg_beta) ** 1.012 * np.exp(-decay)
        lg_ratio = np.log10(time_pct) - lg_beta
        return floats(-12 + (1.2 + 0.0037 * d) * lg_ratio + 12 * 10 ** (gamma * lg_ratio))


def _end(
    terrain: Terrain, lat: Numbers, lon: Numbers, height_m: Numbers, azimuth_deg: Floats,
    distance_km: Floats, radius_km: Floats,
) -> _End:  # fmt: skip
    """Its slope is NaN where the path is too short, or the DEM lacks the end itself."""
    steps = np.maximum(np.ceil(distance_km * 1000 / terrain.step_m - 1e-6), 1)
    step_km = np.maximum(distance_km, 0.001) / steps
    if terrain.smooth:
        altitude_m = height_m + 0 * distance_km
        x = np.maximum(np.floor(np.sqrt(altitude_m * radius_km / 500) / step_km), 1) * step_km
        slope = -altitude_m / x - 500 * x / radius_km
        return _End(altitude_m, np.where(x + step_km < distance_km, slope, np.nan), x)

    long = steps > 2 * _SAMPLES * _STRIDE
    end = _End(*np.full((3, len(long)), np.nan))
    if not long.any():
        return end
    lat, lon, height_m = (np.broadcast_to(each, long.shape)[long] for each in (lat, lon, height_m))
    gaps = terrain.fallback_ground_m is None
    profiles = [
        replace(terrain, step_m=stride * terrain.step_m, clutter=None).toward(
            lat, lon, azimuth_deg[long], _SAMPLES * stride * step_km[long], gaps
        )
        for stride in (1, _STRIDE)
    ]
    altitude_m = profiles[0].ground_m[:: _SAMPLES + 1] + height_m
    x, ground_m = (
        np.hstack([getattr(each, name).reshape(-1, _SAMPLES + 1)[:, 1:] for each in profiles])
        for name in ("distance_km", "ground_m")
    )
    slopes = (ground_m - altitude_m[:, None]) / x - 500 * x / radius_km[long, None]
    slack = _SLACK_M / x + _SLACK_MRAD
    least = np.fmax.reduce(slopes - slack, axis=1)
    # The horizon is no nearer than the first sample that may be as high.
    lower = (slopes + slack < least[:, None])[:, :_SAMPLES]
    nearer = np.cumprod(lower, axis=1).sum(axis=1)
    end.altitude_m[long], end.slope_mrad[long] = altitude_m, least
    end.horizon_km[long] = (nearer + 1) * step_km[long]
    return end
