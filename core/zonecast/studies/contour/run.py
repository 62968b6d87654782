"""A station's coordination contour, and the contours that supplement it."""

from dataclasses import replace
from functools import cache, partial

from zonecast.base.errors import InputError
from zonecast.orbits.kepler import Orbits
from zonecast.radio.density import MHZ, Density, width_hz
from zonecast.radio.dishes import Antenna
from zonecast.readers.world import read_atlas
from zonecast.scene.land.zones import study_zones
from zonecast.scene.satellites.constellation import read_constellation
from zonecast.scene.satellites.keys import SHELL_KEYS
from zonecast.scene.station.antenna import station_antenna
from zonecast.scene.station.horizon import station_horizon
from zonecast.scene.station.pointing import Pointing, station_pointing
from zonecast.schema.result import Output
from zonecast.sharing.coordination import time_variant
from zonecast.sharing.coordination.administrations import who_must_be_told
from zonecast.sharing.coordination.band import across_band
from zonecast.sharing.coordination.distances import Coordination, Supplement, auxiliary_contours
from zonecast.sharing.coordination.envelope import Envelope, envelopes
from zonecast.sharing.coordination.method import coordinate
from zonecast.sharing.coordination.outline import outermost
from zonecast.sharing.coordination.predetermined import Fixed, predetermined
from zonecast.sharing.coordination.request import Request
from zonecast.studies.contour.assumptions import state_assumptions
from zonecast.studies.contour.keys import Contour, TableValues
from zonecast.studies.contour.output import contour_output, predetermined_output


def run(station: Contour) -> Output:
    request = _request(station)
    horizon = cache(partial(station_horizon, station, station.name))
    pointing, zones = cache(partial(_pointing, station)), cache(partial(study_zones, station))
    told = partial(who_must_be_told, read_atlas(station.borders), own=station.own_administration)

    def at(freq_ghz: float) -> Fixed | list[Coordination]:
        asked = replace(request, freq_ghz=freq_ghz)
        if fixed := predetermined(asked, horizon):
            return fixed
        aim = pointing()
        return coordinate(asked, _antenna(station, freq_ghz), aim, horizon, zones())

    found = across_band(request, station.band_ghz, at) if station.band_ghz else at(request.freq_ghz)
    if isinstance(found, Fixed):
        return predetermined_output(station, found, told(found.outline))
    services = envelopes(found)
    state_assumptions(station, services)
    lists = [told(service.outline, service.clear_air()) for service in services]
    others = _supplements(station, services[0])
    antenna = _antenna(station, services[0].first.request.freq_ghz)
    return contour_output(station, antenna, pointing(), services, lists, others)


def _request(station: Contour) -> Request:
    """At the lowest frequency, if there is a band."""
    freq_ghz = min(station.band_ghz) if station.band_ghz else station.freq_ghz
    if freq_ghz is None:
        raise InputError("missing. Give the frequency, or band_ghz.", "freq_ghz")
    own = station.pick(TableValues.declared())
    return Request(
        transmits=station.transmits,
        tracks=station.min_elevation_deg is not None,
        density=_density(station),
        table_values={name: value for name, value in own.items() if value is not None},
        freq_ghz=freq_ghz,
        **station.pick(station.declared().keys() & Request.__annotations__.keys() - {"freq_ghz"}),
    )


def _density(station: Contour) -> Density | None:
    if station.power_dbw_hz is not None:
        return Density(*station.stated("power_dbw_hz"), width_hz(station.bandwidth_mhz))
    if station.power_dbw is None or not station.transmits:
        return None
    if station.bandwidth_mhz is None:
        raise InputError("missing. power_dbw is spread over it.", "bandwidth_mhz")
    return Density.of_carrier(station.power_dbw, station.bandwidth_mhz * MHZ)


# A required loss needs neither a pointing nor an antenna, but one that is given is checked.
def _pointing(station: Contour) -> Pointing | None:
    aimed = station.model_fields_set & {"sat_lon", "arc_lon", "min_elevation_deg"}
    needed = aimed or station.required_loss_db is None
    return station_pointing(station, station.lat, station.lon) if needed else None


def _antenna(station: Contour, freq_ghz: float) -> Antenna | None:
    sized = station.model_fields_set & {"gain_dbi", "diameter_m"}
    return station_antenna(station, freq_ghz) if sized or station.required_loss_db is None else None


def _supplements(station: Contour, service: Envelope) -> list[Supplement]:
    """Like the contour itself, each is the farthest over its columns and frequencies."""
    alike: dict[str, list[Supplement]] = {}
    for member in service.members:
        levels = station.auxiliary_db or (), station.auxiliary_deg or ()
        for other in auxiliary_contours(member, *levels) + _time_variant_contours(station, member):
            alike.setdefault(other.label, []).append(other)
    return [
        replace(each[0], outline=outermost([other.outline for other in each]))
        for each in alike.values()
    ]


def _time_variant_contours(station: Contour, found: Coordination) -> list[Supplement]:
    """The supplementary contour if a constellation is given, and else nothing."""
    if not station.has_constellation:
        station.warn_unused((*SHELL_KEYS, "tracking"), "no altitude_km or tle gives the orbits")
        return []
    if station.min_elevation_deg is None:
        raise InputError(
            "missing. A constellation asks for the time-variant-gain contour, which is for a "
            "tracking antenna: give this in place of sat_lon or arc_lon.",
            "min_elevation_deg",
        )
    antenna = _antenna(station, found.request.freq_ghz)
    if antenna is None or station.required_loss_db is not None or 1 not in station.modes:
        raise InputError(
            "the time-variant-gain contour needs mode 1 and the system parameters. Leave out "
            "required_loss_db, or else the constellation.",
            "modes" if station.required_loss_db is None else "required_loss_db",
        )
    satellites = read_constellation(station, station.inclination_deg)
    sky = time_variant.Tracked(
        satellites,
        station.min_elevation_deg,
        highest_only=station.tracking == "highest",
        any_longitude=isinstance(satellites, Orbits) and station.node_lon is None,
    )
    exceeded_pct = time_variant.horizon_gain_exceeded_pct(sky, antenna, found.around)
    distance_km = time_variant.distances_km(found.around, found.main, exceeded_pct)
    return [Supplement("time_variant_gain", found.around.outline(distance_km))]
