"""An earth station: its place, antenna, pointing and horizon. Every study builds it here."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from zonecast.base.notices import collecting, warn
from zonecast.geo.horizon import Horizon
from zonecast.radio.dishes import Antenna
from zonecast.scene.station.antenna import build_antenna
from zonecast.scene.station.elevation_mask import read_elevation_mask
from zonecast.scene.station.horizon import flat_horizon, given_horizon
from zonecast.scene.station.keys import DishKeys, HorizonKeys
from zonecast.scene.station.pointing import Aim, Pointing, station_pointing
from zonecast.scene.station.shields import ShieldedHorizon, Shields, read_shields, state_shields
from zonecast.schema.source import Source

if TYPE_CHECKING:
    from zonecast.geo.terrain import Terrain


@dataclass(frozen=True, kw_only=True)
class EarthStation:
    """Its position is NaN while it is being sited. It pickles, to travel with parallel work."""

    lat: float
    lon: float
    height_m: float  # of the antenna, above the ground
    ground_m: float | None  # given in place of terrain
    administration: str | None
    pattern: str | Source
    gain_dbi: float | None
    diameter_m: float | None
    efficiency_pct: float | None
    horizon_gain_dbi: float | None  # all round, in place of an antenna
    aim: Aim
    horizon: Horizon | None  # given in place of terrain
    shields: Shields | None = None

    @property
    def is_sized(self) -> bool:
        return self.gain_dbi is not None or self.diameter_m is not None

    @property
    def has_antenna(self) -> bool:
        return self.is_sized or isinstance(self.pattern, Source)

    @property
    def tracks(self) -> bool:
        """Whether it follows non-GSO satellites."""
        return self.aim.min_elevation_deg is not None

    def at(self, lat: float, lon: float) -> EarthStation:
        """The same station at another place."""
        return replace(self, lat=lat, lon=lon)

    def no_lower_than(self, lowest_deg: float) -> EarthStation:
        """The same station, which never points below this elevation."""
        return replace(self, aim=self.aim.no_lower_than(lowest_deg))

    def with_shields(self, more: Shields) -> EarthStation:
        """The same station with these shields too."""
        return replace(self, shields=self.shields.joined(more) if self.shields else more)

    def antenna(self, freq_ghz: float) -> Antenna:
        """Its antenna at one frequency."""
        size = self.gain_dbi, self.diameter_m, self.efficiency_pct
        return build_antenna(self.pattern, freq_ghz, *size)

    def pointing(self) -> Pointing:
        """The directions in which its beam may point."""
        return station_pointing(self.aim, self.lat, self.lon)

    def skyline(self, terrain: Terrain | None) -> Horizon:
        """Its horizon, raised by any shields."""
        bare = self._bare_skyline(terrain)
        if self.shields is None:
            return bare
        return ShieldedHorizon.of(bare, self.check_shields(terrain), self.shields)

    def check_shields(self, terrain: Terrain | None) -> Horizon:
        """State what its shields assume and whether they block the beam. Returns their tops."""
        assert self.shields is not None
        tops = self.shields.tops(self.lat, self.lon, self.height_m, terrain)
        with collecting():  # the study states its pointing itself
            pointing = self.pointing() if self.aim.is_given else None
        state_shields(self.shields, tops, pointing)
        return tops

    def _bare_skyline(self, terrain: Terrain | None) -> Horizon:
        """The horizon that was given, or that of the terrain, or else a flat one."""
        if self.horizon is not None:
            return self.horizon
        if terrain is not None:
            # Imported here, so that a station with no DEM does not load the terrain code.
            from zonecast.scene.land.skyline import trace_horizon

            return trace_horizon(terrain, self.lat, self.lon, self.height_m)
        warn(
            "assumption",
            "flat_horizon",
            "No horizon was given, so it is taken as flat (0°), with no site shielding"
            + " except that of the shields" * bool(self.shields)
            + '. Set dem = "copernicus" to find the real horizon.',
        )
        return flat_horizon()


def read_station(keys: DishKeys, pattern: str = "ap7") -> EarthStation:
    """The station of a study. `pattern` serves if its keys name none."""
    values: dict[str, Any] = dict(keys)
    if values.get("horizon_gain_dbi") is not None and isinstance(values["pattern"], Source):
        keys.warn_unused(("horizon_gain_dbi",), "a pattern is given")
    name, alone = values.get("name"), "rows" in values and values["rows"] is None
    return EarthStation(
        lat=values.get("lat", math.nan),
        lon=values.get("lon", math.nan),
        height_m=values["height_m"],
        ground_m=values.get("ground_m"),
        administration=values.get("own_administration"),
        pattern=values["pattern"] or pattern,
        gain_dbi=values["gain_dbi"],
        diameter_m=values["diameter_m"],
        efficiency_pct=values["efficiency_pct"],
        horizon_gain_dbi=values.get("horizon_gain_dbi"),
        aim=_aim(values),
        horizon=given_horizon(keys, name) if isinstance(keys, HorizonKeys) else None,
        shields=read_shields(values["shields"], values["shield_limit_db"], name, alone)
        if values.get("shields") and keys.applies("shields")
        else None,
    )


def _aim(values: dict[str, Any]) -> Aim:
    sat_lon, arc_lon, lowest_deg = (values[n] for n in ("sat_lon", "arc_lon", "min_elevation_deg"))
    source = values["elevation_mask"]
    mask = read_elevation_mask(source, values["mask_shape"], values.get("name")) if source else None
    if mask and sat_lon is None and arc_lon is None:
        lowest_deg = max(lowest_deg or 0.0, float(mask.elevation_deg.min()))
    return Aim(sat_lon, arc_lon, lowest_deg, values["inclination_deg"], mask)
