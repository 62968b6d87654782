"""A station's coordination contour, and the contours that supplement it."""

from functools import partial

from zonecast.base.errors import InputError
from zonecast.orbits.kepler import Orbits
from zonecast.radio.dishes import Antenna
from zonecast.readers.world import read_zones
from zonecast.scene.satellites.constellation import read_constellation
from zonecast.scene.satellites.keys import SHELL_KEYS
from zonecast.scene.station.antenna import station_antenna
from zonecast.scene.station.horizon import station_horizon
from zonecast.scene.station.pointing import Pointing, station_pointing
from zonecast.schema.result import Output
from zonecast.sharing.coordination import time_variant
from zonecast.sharing.coordination.distances import Coordination, Supplement, auxiliary_contours
from zonecast.sharing.coordination.method import coordinate
from zonecast.sharing.coordination.predetermined import predetermined
from zonecast.sharing.coordination.request import Request
from zonecast.studies.contour.assumptions import state_assumptions
from zonecast.studies.contour.keys import Contour, TableValues
from zonecast.studies.contour.output import contour_output, predetermined_output


def run(station: Contour) -> Output:
    request, horizon = _request(station), partial(station_horizon, station, station.name)
    if fixed := predetermined(request, horizon):
        return predetermined_output(station, fixed)
    antenna, pointing = _antenna_and_pointing(station)
    zones = read_zones(station.zone, station.zone_map)
    found = coordinate(request, antenna, pointing, horizon, zones)
    state_assumptions(station, found)
    others = auxiliary_contours(found, station.auxiliary_db or (), station.auxiliary_deg or ())
    others += _time_variant_contours(station, antenna, found)
    return contour_output(station, antenna, pointing, found, others)


def _request(station: Contour) -> Request:
    own = station.pick(TableValues.declared())
    return Request(
        transmits=station.transmits,
        tracks=station.min_elevation_deg is not None,
        table_values={name: value for name, value in own.items() if value is not None},
        **station.pick(station.declared().keys() & Request.__annotations__),
    )


def _antenna_and_pointing(station: Contour) -> tuple[Antenna | None, Pointing | None]:
    """A required loss needs neither, but those that are given are checked and shown."""
    needed, given = station.required_loss_db is None, station.model_fields_set
    aimed = needed or given & {"sat_lon", "arc_lon", "min_elevation_deg"}
    pointing = station_pointing(station, station.lat, station.lon) if aimed else None
    sized = needed or given & {"gain_dbi", "diameter_m"}
    return station_antenna(station, station.freq_ghz) if sized else None, pointing


def _time_variant_contours(
    station: Contour, antenna: Antenna | None, found: Coordination
) -> list[Supplement]:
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
    return [
        Supplement(
            "time_variant_gain", time_variant.distances_km(found.around, found.main, exceeded_pct)
        )
    ]
