"""The HEO systems of a study, each with its orbit checked."""

from dataclasses import dataclass, replace

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM
from zonecast.orbits.heo import (
    Anomalies,
    Ellipse,
    arc_separation_deg,
    drifting_separation_deg,
    note1_faults,
)
from zonecast.orbits.kepler import eccentric_anomaly, ellipse
from zonecast.readers.tables.table import read_table
from zonecast.schema.declaration import column
from zonecast.studies.heo.keys import ACTIVE_ARC, EMISSIONS, Heo, OrbitKeys, SystemKeys

MOST_SYSTEMS = 200
_SHAPE = ("perigee_km", "apogee_km", "inclination_deg")


@dataclass(frozen=True)
class ActiveArcs:
    positions_km: Floats  # (arc, sample, xyz)
    hours: float
    drifting: bool  # the one arc held stands for the same arc at any longitude
    min_elevation_deg: float

    def separation_deg(self, lat: Floats, lon: Floats) -> Floats:
        """Infinite where the arcs or the GSO arc cannot be seen."""
        elevation = self.min_elevation_deg
        if self.drifting:
            return drifting_separation_deg(self.positions_km[0], lat, elevation)
        each = [arc_separation_deg(arc, lat, lon, elevation) for arc in self.positions_km]
        return floats(np.min(each, axis=0))


@dataclass(frozen=True)
class System:
    name: str
    keys: SystemKeys
    satellites: int
    long_term_satellites: int
    orbit: Ellipse | None
    arcs: ActiveArcs | None
    separation_deg: float | None  # infinite if the system is never seen

    @property
    def rain_db(self) -> float:
        return self.keys.power_control_db or 0.0


def heo_systems(study: Heo) -> list[System]:
    """The study's own HEO system, or those of its table."""
    own = {name: getattr(study, name) for name in study.given(SystemKeys.declared())}
    if study.systems is None:
        return [_system(study.name or "HEO", SystemKeys.build(own), study, "")]

    columns = [replace(key, default=None) for key in SystemKeys.declared().values()]
    table = read_table(study.systems, [column("system", "text", aliases=("name",)), *columns])
    if len(table.rows) > MOST_SYSTEMS:
        raise InputError(
            f"the table has more than the limit of {MOST_SYSTEMS} rows.",
            "systems",
            table.label,
            code="limit",
        )
    systems = []
    for position, cells in enumerate(table.records()):
        name = cells.pop("system", f"System {position + 1}")
        values = SystemKeys.inheritable(own, cells) | cells
        try:
            if position not in table.errors:
                systems.append(_system(name, SystemKeys.build(values), study, f"{name}: "))
        except InputError as error:
            table.errors[position] = error.at(table.where(position))
    table.usable()
    return systems


def _system(name: str, keys: SystemKeys, study: Heo, lead: str) -> System:
    emission = keys.given(EMISSIONS)
    if study.link_direction == "down" and emission != ["pfd_dbw_m2_4khz"]:
        if emission:
            raise InputError(
                "it describes an uplink. Set link_direction to up, or give pfd_dbw_m2_4khz.",
                emission[0],
                code="conflict",
            )
        raise InputError(
            "missing. Give one satellite's highest pfd.", "pfd_dbw_m2_4khz", code="missing"
        )
    if not emission:
        raise InputError(
            "missing. Give this key, eirp_dbw_4khz or pfd_dbw_m2_4khz.",
            "power_dbw_4khz",
            code="missing",
        )
    if study.link_direction == "down":
        keys.warn_unused(
            ["power_control_db"], "for a downlink, the given pfd is already the highest"
        )
        keys = keys.model_copy(update={"power_control_db": None})
    elif keys.power_control_db is None:
        warn(
            "risk",
            "no_power_control",
            f"{lead}No uplink power control in rain is included. If it is used, give "
            "power_control_db.",
        )
    orbit = _orbit(keys, lead)
    arcs = _active_arcs(keys, orbit, lead) if orbit else None
    through_pattern = study.link_direction == "down" or keys.power_dbw_4khz is not None
    if through_pattern and arcs is None and keys.separation_deg is None:
        raise InputError(
            f"missing. Give this key, or an orbit with one of {listing(ACTIVE_ARC)}.",
            "separation_deg",
            code="missing",
        )
    return System(name, keys, *_counts(keys, lead), orbit, arcs, keys.separation_deg)


def _counts(keys: SystemKeys, lead: str) -> tuple[int, int]:
    most = keys.satellites or keys.long_term_satellites or 1
    usual = keys.long_term_satellites or max(1, most - 1)
    if usual > most:
        raise InputError(
            f"{usual} is more than satellites, {most}.", "long_term_satellites", code="conflict"
        )
    if keys.satellites is None:
        warn(
            "risk",
            "one_satellite",
            f"{lead}satellites is not given, so it is {most}, with no rise during a handover. "
            "S.1673's examples count one more, which is worse.",
        )
    elif keys.long_term_satellites is None and most > 2:
        warn(
            "note",
            "long_term_satellites",
            f"{lead}Between handovers {usual} of the {most} satellites are counted. Give "
            "long_term_satellites to change this.",
        )
    return most, usual


def _orbit(keys: SystemKeys, lead: str) -> Ellipse | None:
    if not keys.given((*_SHAPE, *ACTIVE_ARC)):
        keys.warn_unused(OrbitKeys.declared(), "no orbit is given")
        return None
    if keys.perigee_km is None or keys.apogee_km is None or keys.inclination_deg is None:
        missing = next(name for name in _SHAPE if getattr(keys, name) is None)
        raise InputError(f"missing. An orbit needs {listing(_SHAPE)}.", missing, code="missing")
    if keys.apogee_km < keys.perigee_km:
        raise InputError(
            f"{keys.apogee_km:g} is below the perigee, {keys.perigee_km:g} km. Are they swapped?",
            "apogee_km",
            code="conflict",
        )
    shape = ellipse(keys.perigee_km, keys.apogee_km)
    orbit = Ellipse(*shape, keys.inclination_deg, keys.perigee_argument_deg)
    if faults := note1_faults(orbit):
        warn(
            "note",
            "not_heo",
            f"{lead}The orbit is not of the HEO type of S.1673, Note 1: {'; '.join(faults)}.",
        )
    return orbit


def _active_arcs(keys: SystemKeys, orbit: Ellipse, lead: str) -> ActiveArcs | None:
    if (arc := _anomalies(keys, orbit, lead)) is None:
        unused = ("perigee_argument_deg", "apogee_lon", "min_elevation_deg")
        keys.warn_unused(unused, "no active arc is given")
        return None
    apogee_lon = floats([keys.apogee_lon or 0.0])
    drifting = keys.apogee_lon is None or orbit.repeat is None
    if orbit.repeat is None:
        warn(
            "assumption",
            "worst_apogee",
            f"{lead}The ground track does not repeat, so the apogee is put at the worst longitude.",
        )
    elif keys.apogee_lon is None:
        warn(
            "assumption",
            "worst_apogee",
            f"{lead}apogee_lon is not given, so the apogee is put at the worst longitude.",
        )
    else:
        apogee_lon = apogee_lon + np.linspace(0, 360, orbit.repeat.denominator, endpoint=False)
    hours = float(np.ptp(orbit.time_s(floats(arc)))) / 3600
    return ActiveArcs(orbit.positions_km(arc, apogee_lon), hours, drifting, keys.min_elevation_deg)


def _anomalies(keys: SystemKeys, orbit: Ellipse, lead: str) -> Anomalies | None:
    if keys.active_lat is not None:
        return _poleward(keys.active_lat, orbit, lead)
    if keys.active_hours is not None:
        share = keys.active_hours * 3600 / orbit.period_s
        if share > 1:
            period = f"{orbit.period_s / 3600:.2f} h"
            raise InputError(
                f"{keys.active_hours:g} is more than the period, {period}.",
                "active_hours",
                code="conflict",
            )
        first = abs(float(eccentric_anomaly(np.pi * (1 - share), orbit.eccentricity)))
    elif keys.active_altitude_km is not None:
        if keys.active_altitude_km >= orbit.apogee_km:
            raise InputError(
                f"{keys.active_altitude_km:g} is not below the apogee, {orbit.apogee_km:g} km.",
                "active_altitude_km",
                code="conflict",
            )
        drop = 1 - (EQUATORIAL_RADIUS_KM + keys.active_altitude_km) / orbit.semi_major_km
        first = float(np.arccos(drop / orbit.eccentricity)) if drop < orbit.eccentricity else 0.0
    else:
        return None
    return first, 2 * np.pi - first


def _poleward(lat: float, orbit: Ellipse, lead: str) -> Anomalies:
    reach = min(orbit.inclination_deg, 180 - orbit.inclination_deg)
    if abs(lat) >= reach:
        raise InputError(
            f"the orbit goes no farther than {reach:g}° from the equator.",
            "active_lat",
            code="conflict",
        )
    apogee_north = orbit.perigee_argument_deg % 360 >= 180
    first, last = orbit.arc_poleward_of(lat, north=lat > 0 or (lat == 0 and apogee_north))
    if orbit.eccentricity > 0.005 and not first <= np.pi <= last:
        warn(
            "risk",
            "arc_misses_apogee",
            f"{lead}The active arc does not include the apogee. Check the sign of active_lat, and "
            "perigee_argument_deg.",
        )
    return first, last
