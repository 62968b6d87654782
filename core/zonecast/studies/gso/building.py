"""A group's antennas, levels and service area, from its keys."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import shapely

from zonecast.base.errors import InputError
from zonecast.base.notices import Level, listing
from zonecast.geo.geodesy import look_at, wrap_lon
from zonecast.geo.rings import polygons_of
from zonecast.geo.visibility import visible_area
from zonecast.orbits.gso import gso_position_km
from zonecast.radio.density import Density, width_hz
from zonecast.radio.dishes import Antenna, Dish, omni
from zonecast.readers.limits.off_axis import OffAxisMask, read_off_axis_mask
from zonecast.scene.satellites.beam import Beam, pattern_beam
from zonecast.scene.satellites.gxt_beam import read_gxt_beam
from zonecast.scene.satellites.service_area import read_service_area
from zonecast.scene.station.antenna import station_antenna
from zonecast.schema.columns import display
from zonecast.schema.findings import lon_words
from zonecast.schema.source import Source
from zonecast.studies.gso.groups import Group, warn_about
from zonecast.studies.gso.keys import RowKeys
from zonecast.studies.gso.places import Ground, half_power_area

BEAM_SHAPE = (
    "aim_lat", "aim_lon", "beamwidth_deg", "minor_beamwidth_deg", "orientation_deg", "side_lobe_db",
)  # fmt: skip


@dataclass
class Builder:
    """Builds groups. Those with one beam or one service area share it."""

    beams: dict[Any, Beam] = field(default_factory=dict)
    grounds: dict[Any, Ground] = field(default_factory=dict)
    areas: dict[Any, shapely.Geometry] = field(default_factory=dict)
    assumed: dict[tuple[Level, str, str], list[str]] = field(
        default_factory=lambda: defaultdict(list)
    )

    def group(self, keys: RowKeys, network: str) -> Group:
        if keys.link_direction is None or keys.freq_ghz is None or keys.bandwidth_mhz is None:
            needed = "link_direction", "freq_ghz", "bandwidth_mhz"
            lacking = next(name for name in needed if getattr(keys, name) is None)
            raise InputError(
                f"missing. Each group needs {listing(needed)}.", lacking, code="missing"
            )
        low, high = (round(keys.freq_ghz * 1000 + keys.bandwidth_mhz * s, 6) for s in (-0.5, 0.5))
        if low <= 0:
            raise InputError(
                f"a bandwidth of {keys.bandwidth_mhz:g} would reach below 0 Hz.",
                "bandwidth_mhz",
                code="out_of_range",
            )
        if (keys.carrier_bandwidth_mhz or 0) > keys.bandwidth_mhz:
            raise InputError(
                f"{keys.carrier_bandwidth_mhz:g} is more than the group's bandwidth_mhz.",
                "carrier_bandwidth_mhz",
                code="conflict",
            )
        dish, beam = _dish(keys, keys.freq_ghz), self._beam(keys, network)
        power_dbw_hz, sat_gain_dbi = _levels(keys, dish, beam)
        name = keys.group or f"{display(keys.freq_ghz, 'freq_ghz')} GHz {keys.link_direction}"
        return Group(
            network=network,
            name=name,
            keys=keys,
            low_mhz=low,
            high_mhz=high,
            power_dbw_hz=power_dbw_hz,
            noise_temp_k=keys.noise_temp_k or math.nan,
            dish=dish,
            beam=beam,
            sat_gain_dbi=sat_gain_dbi,
            ground=self._ground(keys, beam, network),
            off_axis_mask=_off_axis_mask(keys),
        )

    def report(self) -> None:
        for assumption, networks in self.assumed.items():
            warn_about(networks, *assumption)

    def _beam(self, keys: RowKeys, network: str) -> Beam | None:
        if keys.gxt is None:
            keys.warn_unused(["beam_id"], f"{network} names no gxt file")
        if keys.gxt is None and not keys.given(BEAM_SHAPE):
            if keys.sat_gain_dbi is not None or keys.eirp_dbw_mhz is not None:
                everywhere = "with no beam, the peak gain applies in every direction"
                self.assumed["assumption", "no_beam", everywhere].append(network)
            return None
        shape = (getattr(keys, name) for name in BEAM_SHAPE)
        identity = keys.sat_lon, keys.gxt, keys.beam_id, keys.sat_gain_dbi, *shape
        if identity not in self.beams:
            self.beams[identity] = _gxt_beam(keys, keys.gxt) if keys.gxt else _pattern_beam(keys)
        return self.beams[identity]

    def _ground(self, keys: RowKeys, beam: Beam | None, network: str) -> Ground:
        if keys.lat is not None or keys.lon is not None:
            return _station(keys)
        area: Any = keys.service_area
        if area is None:
            where = "its beam's 3 dB contour" if beam else "all that its satellite sees"
            serves = f"with no service_area, a group covers {where}"
            self.assumed["note", "default_service_area", serves].append(network)
        # Data given in place has no name to tell it by.
        which = (area, id(area.data)) if isinstance(area, Source) else area or beam
        identity = which, keys.sat_lon, keys.min_elevation_deg
        if identity not in self.grounds:
            seen = visible_area(gso_position_km(keys.sat_lon), keys.min_elevation_deg)
            if area is not None:
                if which not in self.areas:
                    self.areas[which] = read_service_area(area)
                whole = self.areas[which]
            else:
                whole = half_power_area(beam, keys.sat_lon) if beam else seen
            if (served := polygons_of(whole & seen)).is_empty:
                raise InputError(
                    f"no part of the area can see {_satellite_words(keys)}",
                    "service_area",
                    code="below_horizon",
                )
            if area is not None and served.area < 0.9999 * whole.area:
                left_out = "the part of a service area that cannot use its satellite is left out"
                self.assumed["note", "area_not_visible", left_out].append(network)
            self.grounds[identity] = Ground(served)
        return self.grounds[identity]


def _satellite_words(keys: RowKeys) -> str:
    return (
        f"a satellite at {lon_words(keys.sat_lon)} above {keys.min_elevation_deg:g}° of "
        "elevation. Longitudes are positive to the east."
    )


def _station(keys: RowKeys) -> Ground:
    if keys.lat is None or keys.lon is None:
        lacking = "lat" if keys.lat is None else "lon"
        raise InputError(
            "missing. A single earth station needs both lat and lon.", lacking, code="missing"
        )
    if look_at(keys.lat, keys.lon, gso_position_km(keys.sat_lon))[1] < keys.min_elevation_deg:
        raise InputError(
            f"the earth station does not see {_satellite_words(keys)}", "lon", code="below_horizon"
        )
    return Ground(shapely.Point(keys.lon, keys.lat))


def _dish(keys: RowKeys, freq_ghz: float) -> Antenna:
    if keys.gain_dbi is None and keys.diameter_m is None and isinstance(keys.pattern, str):
        return Dish(omni, math.nan, math.nan)
    return station_antenna(keys, freq_ghz)


def _pattern_beam(keys: RowKeys) -> Beam:
    if keys.aim_lat is None or keys.aim_lon is None or keys.beamwidth_deg is None:
        lacking = next(name for name in BEAM_SHAPE if getattr(keys, name) is None)
        raise InputError(
            f"missing. A beam needs {listing(BEAM_SHAPE[:3])}, or a gxt file.",
            lacking,
            code="missing",
        )
    return pattern_beam(
        gso_position_km(keys.sat_lon), keys.aim_lat, keys.aim_lon, keys.beamwidth_deg,
        keys.minor_beamwidth_deg, keys.orientation_deg, "s672", keys.sat_gain_dbi,
        keys.side_lobe_db,
    )  # fmt: skip


def _gxt_beam(keys: RowKeys, source: Source) -> Beam:
    keys.warn_unused(BEAM_SHAPE, f"{source.label} gives the beam")
    beam = read_gxt_beam(source, keys.beam_id)
    if abs(wrap_lon(beam.sight.sat_lon - keys.sat_lon)) > 0.05:
        raise InputError(
            f"{source.label} is drawn for {lon_words(beam.sight.sat_lon)}, but sat_lon is "
            f"{lon_words(keys.sat_lon)}.",
            "gxt",
            code="conflict",
        )
    return beam


def _levels(keys: RowKeys, dish: Antenna, beam: Beam | None) -> tuple[float, float]:
    """The power density into the transmitting antenna, and the satellite's peak gain."""
    peak_dbi = beam.peak_dbi if beam and keys.sat_gain_dbi is None else keys.sat_gain_dbi
    is_uplink = keys.link_direction == "up"
    if peak_dbi is None:
        # An e.i.r.p. needs only the beam's shape, unless a gain in dBi stands beside it.
        relative = not is_uplink and keys.eirp_dbw_mhz is not None and keys.arc_gain_dbi is None
        peak_dbi = 0.0 if relative else math.nan
    if keys.eirp_dbw_mhz is not None:
        keys.warn_unused(["tx_feeder_loss_db"], "an e.i.r.p. is stated after the feeder")
        eirp_dbw_hz = _per_hz(keys, "eirp_dbw_mhz")
        return eirp_dbw_hz - (dish.peak_dbi if is_uplink else peak_dbi), peak_dbi
    return math.nan if keys.power_dbw_hz is None else _per_hz(keys, "power_dbw_hz"), peak_dbi


def _per_hz(keys: RowKeys, name: str) -> float:
    """The group's carriers fill its band."""
    return float(Density(*keys.stated(name), width_hz(keys.bandwidth_mhz)).per_hz)


def _off_axis_mask(keys: RowKeys) -> OffAxisMask | None:
    if keys.link_direction == "down":
        keys.warn_unused(["off_axis_mask"], "it limits an earth station that transmits")
    elif keys.off_axis_mask:
        return read_off_axis_mask(keys.off_axis_mask, width_hz(keys.bandwidth_mhz))
    return None
