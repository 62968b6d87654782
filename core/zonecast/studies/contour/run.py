"""A station's coordination contour, and the contours that supplement it."""

from collections.abc import Callable
from dataclasses import fields, replace
from functools import partial
from typing import TYPE_CHECKING

from zonecast.base.errors import InputError
from zonecast.geo.horizon import Horizon
from zonecast.orbits.kepler import Orbits
from zonecast.readers.world import read_atlas
from zonecast.scene.land.zones import terrain_if_given, zones_round
from zonecast.scene.satellites.constellation import read_constellation
from zonecast.scene.station.emission import read_emission
from zonecast.scene.station.station import EarthStation, read_station
from zonecast.schema.result import Output
from zonecast.sharing.coordination import time_variant
from zonecast.sharing.coordination.administrations import affected_administrations
from zonecast.sharing.coordination.band import Outcome, coordinate_emission
from zonecast.sharing.coordination.case import Options
from zonecast.sharing.coordination.distances import Coordination, Supplement, auxiliary_contours
from zonecast.sharing.coordination.envelope import Envelope, envelopes
from zonecast.sharing.coordination.outline import outermost
from zonecast.sharing.coordination.predetermined import PredeterminedContour, name_other_rows
from zonecast.studies.contour.assumptions import state_assumptions
from zonecast.studies.contour.keys import Contour, TableValues
from zonecast.studies.contour.output import contour_output, predetermined_output

if TYPE_CHECKING:
    from zonecast.geo.terrain import Terrain


def run(study: Contour) -> Output:
    """Draw the coordination area, and find the administrations that it affects."""
    return draw_contour(study, terrain_if_given(study))


def draw_contour(
    study: Contour,
    terrain: "Terrain | None",
    skyline: Callable[[EarthStation, "Terrain | None"], Horizon] = EarthStation.skyline,
) -> Output:
    """The same on terrain that is open already. `skyline` may know the horizon already."""
    atlas, outcome = read_atlas(study.borders), coordinate_station(study, terrain, skyline)
    case = outcome.case if isinstance(outcome, PredeterminedContour) else outcome[0].case
    reached = partial(affected_administrations, atlas, own=case.station.administration)
    if isinstance(outcome, PredeterminedContour):
        output = predetermined_output(study, outcome, reached(outcome.outline))
    else:
        services = envelopes(outcome)
        state_assumptions(study, services)
        affected = [reached(service.outline, service.clear_air()) for service in services]
        supplements = _supplements(study, services[0])
        output = contour_output(study, services, affected, supplements)
    name_other_rows(case.emission, case.options, output.layers["contours"]["min_distance_km"][0])
    return replace(output, ground=terrain.relief if terrain else None)


def coordinate_station(
    study: Contour,
    terrain: "Terrain | None",
    skyline: Callable[[EarthStation, "Terrain | None"], Horizon] = EarthStation.skyline,
) -> Outcome:
    """The distances alone."""
    station, emission, options = read_station(study), read_emission(study), _options(study)
    zones = zones_round(study, terrain, station.lat, station.lon)
    return coordinate_emission(station, emission, options, zones, lambda: skyline(station, terrain))


def _options(study: Contour) -> Options:
    overridden = filter(study.applies, study.given(TableValues.declared()))
    chosen = (field.name for field in fields(Options) if field.name != "table_values")
    return Options(table_values=study.pick(overridden), **study.pick(chosen))


def _supplements(study: Contour, service: Envelope) -> list[Supplement]:
    """Like the contour itself, each is the farthest over its columns and frequencies."""
    alike: dict[str, list[Supplement]] = {}
    for member in service.members:
        levels = study.auxiliary_db or (), study.auxiliary_deg or ()
        for other in auxiliary_contours(member, *levels) + _time_variant_contours(study, member):
            alike.setdefault(other.label, []).append(other)
    return [
        replace(each[0], outline=outermost([other.outline for other in each]))
        for each in alike.values()
    ]


def _time_variant_contours(study: Contour, coordination: Coordination) -> list[Supplement]:
    """The supplementary contour if a constellation is given, and else nothing."""
    if not study.has_constellation:
        return []
    aim = coordination.case.station.aim
    if aim.min_elevation_deg is None:
        raise InputError(
            "missing. A constellation gives the time-variant-gain contour, which needs a tracking "
            "antenna. Give this key instead of sat_lon or arc_lon.",
            "min_elevation_deg",
            code="missing",
        )
    antenna = coordination.antenna
    if antenna is None or study.required_loss_db is not None or 1 not in study.modes:
        raise InputError(
            "the time-variant-gain contour needs mode 1 and the system parameters. Leave out "
            "required_loss_db, or else the constellation.",
            "modes" if study.required_loss_db is None else "required_loss_db",
            code="conflict",
        )
    satellites = read_constellation(study, study.inclination_deg)
    sky = time_variant.Tracked(
        satellites,
        aim.min_elevation_deg,
        highest_only=study.tracking == "highest",
        any_longitude=isinstance(satellites, Orbits) and study.node_lon is None,
        mask=aim.mask,
    )
    exceeded_pct = time_variant.horizon_gain_exceeded_pct(sky, antenna, coordination.radials)
    distance_km = time_variant.distances_km(coordination.radials, coordination.main, exceeded_pct)
    return [Supplement("time_variant_gain", coordination.radials.outline(distance_km))]
