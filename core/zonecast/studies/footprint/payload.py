"""The satellite, its beams, its mask and its service area, from the study's keys."""

import math
from dataclasses import dataclass, replace
from typing import Any

from shapely import Geometry

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, reject, warn
from zonecast.geo.countries import Countries
from zonecast.geo.geodesy import earth_centred_km, wrap_lon
from zonecast.orbits.gso import GSO_ALTITUDE_KM
from zonecast.radio.density import KHZ, MHZ, Density, width_hz
from zonecast.radio.masks import LARGE_SYSTEM, Mask, matching_rows
from zonecast.readers.antennas.gxt import Gxt, read_gxt
from zonecast.readers.tables.table import point_positions, read_table
from zonecast.scene.satellites.beam import pattern_beam
from zonecast.scene.satellites.gxt_beam import GxtBeam, gain_diagrams, gxt_area, gxt_beam
from zonecast.scene.satellites.keys import MASKS
from zonecast.scene.satellites.mask import choose_mask
from zonecast.scene.satellites.service_area import read_service_area
from zonecast.schema.declaration import column
from zonecast.schema.source import Source
from zonecast.studies.footprint.downlink import Carrier, Downlink
from zonecast.studies.footprint.keys import Footprint

MAX_BEAMS = 300

_SHAPE_KEYS = ("beamwidth_deg", "minor_beamwidth_deg", "orientation_deg", "gain_dbi")
_BEAM_KEYS = ("aim_lat", "aim_lon", *_SHAPE_KEYS, "pattern", "side_lobe_db")
_MASK_KEYS = ("freq_ghz", "service", "satellites", "ref_bandwidth_khz")
_PFD_KEYS = (
    "eirp_dbw_mhz", "eirp_dbw", "bandwidth_mhz", "mask", *_MASK_KEYS, "orbit",
    "served_pfd_dbw_m2_mhz", "levels_dbw_m2_mhz",
)  # fmt: skip
_GSO_WITHIN_KM, _GSO_WITHIN_DEG = 300, 15
_SAME_SLOT_DEG = 0.1


@dataclass(frozen=True, eq=False)
class Payload:
    sat_lon: float
    geostationary: bool
    downlink: Downlink
    drawn: list[Carrier]  # the downlink's carriers, and any receive beams beside them
    service_area: Geometry  # None if there is none
    gxt: Gxt | None
    resolved: dict[str, Any]


def read_payload(study: Footprint, countries: Countries) -> Payload:
    """Build the satellite, its beams and its mask from the keys."""
    gxt = read_gxt(study.gxt) if study.gxt else None
    sat_lon, altitude_km = _sat_lon(study, gxt), study.altitude_km or GSO_ALTITUDE_KM
    satellite_km = earth_centred_km(study.sat_lat, sat_lon, altitude_km)
    synchronous = abs(altitude_km - GSO_ALTITUDE_KM) < _GSO_WITHIN_KM
    orbit = study.orbit or (
        "gso" if synchronous and abs(study.sat_lat) <= _GSO_WITHIN_DEG else "ngso"
    )
    geostationary = synchronous and study.sat_lat == 0
    if gxt and not geostationary:
        raise InputError(
            "it describes a GSO satellite: leave out sat_lat and altitude_km.",
            "gxt",
            code="conflict",
        )
    if "sat_lat" in study.model_fields_set and study.sat_lat and study.altitude_km is None:
        warn(
            "note",
            "gso_altitude",
            "No altitude_km is given, so the satellite is at the altitude of the GSO.",
        )
    resolved: dict[str, Any] = {"sat_lon": sat_lon, "altitude_km": altitude_km, "orbit": orbit}

    drawn = _gxt_carriers(study, gxt)
    if not drawn:
        resolved["pattern"] = study.pattern or ("s672" if orbit == "gso" else "s1528")
        drawn = _pattern_carriers(study, satellite_km, resolved["pattern"])
    sending = [carrier for carrier in drawn if not receives(carrier)]
    eirp = max((c.eirp_dbw_mhz for c in sending), default=_eirp_dbw_mhz(study))
    if drawn and not sending:
        warn(
            "note",
            "receive_beam",
            "A receive beam puts no pfd on the ground, so only its gain is shown.",
        )
        eirp = math.nan
    elif math.isnan(eirp) and gxt:
        warn(
            "note",
            "no_pfd",
            "No eirp_dbw_mhz is given, so no pfd is computed, and only the GXT file is shown.",
        )
    elif math.isnan(eirp):
        raise InputError(
            "missing. Give this key, or eirp_dbw with bandwidth_mhz.",
            "eirp_dbw_mhz",
            code="missing",
        )
    elif not drawn:
        warn(
            "assumption",
            "no_beam",
            "No beam is given, so the peak e.i.r.p. is assumed toward every place in view.",
        )
    elif gxt and len(sending) > 1:
        warn(
            "assumption",
            "beams_added",
            f"The beams {listing([c.name for c in sending])} each have the peak e.i.r.p., and are "
            "added as powers. If they do not share a frequency, choose one with beam_id.",
        )
    if math.isnan(eirp):
        study.warn_unused(_PFD_KEYS, "there is no pfd")
        downlink = Downlink(satellite_km, drawn, None, None)
    else:
        mask = _mask(study, orbit, resolved)
        downlink = Downlink(satellite_km, sending, eirp, mask, width_hz(study.bandwidth_mhz))
    area = _service_area(study, gxt, drawn, countries)
    return Payload(sat_lon, geostationary, downlink, drawn, area, gxt, resolved)


def receives(carrier: Carrier) -> bool:
    """Whether a beam is one that the satellite receives with."""
    return isinstance(carrier.beam, GxtBeam) and carrier.beam.diagram.receives


def _sat_lon(study: Footprint, gxt: Gxt | None) -> float:
    if gxt is None:
        if study.sat_lon is None:
            raise InputError(
                "missing. Give the satellite's longitude, or a gxt file.", "sat_lon", code="missing"
            )
        return study.sat_lon
    filed = round(float(wrap_lon(gxt.sat_lon)), 9)
    apart = 0 if study.sat_lon is None else abs(float(wrap_lon(study.sat_lon - filed)))
    if apart > _SAME_SLOT_DEG:
        raise InputError(
            f"the GXT file is for a satellite at {filed:g}°, not {study.sat_lon:g}°. "
            "Leave sat_lon out, or use the file of this satellite.",
            "sat_lon",
            code="conflict",
        )
    if apart > 1e-9:
        warn("note", "gxt_longitude", f"The satellite is put at {filed:g}°, as the GXT file says.")
    return filed


def _eirp_dbw_mhz(study: Footprint) -> float:
    """NaN if none is given."""
    if study.eirp_dbw is None:
        return (
            math.nan if study.eirp_dbw_mhz is None else in_mhz(study, study.stated("eirp_dbw_mhz"))
        )
    if study.bandwidth_mhz is None:
        raise InputError(
            "missing. It is needed to convert eirp_dbw to a density.",
            "bandwidth_mhz",
            code="missing",
        )
    return in_mhz(study, (study.eirp_dbw, width_hz(study.bandwidth_mhz)))


def in_mhz(study: Footprint, stated: tuple[float, float]) -> float:
    """A level in some bandwidth, as the part of the study's carrier that falls in 1 MHz."""
    return float(Density(*stated, width_hz(study.bandwidth_mhz)).within(MHZ))


def _gxt_carriers(study: Footprint, gxt: Gxt | None) -> list[Carrier]:
    if gxt is None or study.gxt is None:
        return []
    label = study.gxt.label
    diagrams = gain_diagrams(gxt, label, study.beam_id or ())
    _check_count(len(diagrams), "gxt")
    for name in ("beamwidth_deg", "beams") if diagrams else ():
        if getattr(study, name) is not None:
            raise InputError(
                f"give only one of {name} and a gxt file of gain contours.", name, code="conflict"
            )
    if diagrams:
        study.warn_unused(_BEAM_KEYS, "the GXT file gives the beam")
    return [
        Carrier(diagram.beam_id or str(n), gxt_beam(gxt, diagram, label), _eirp_dbw_mhz(study))
        for n, diagram in enumerate(diagrams, 1)
    ]


def _pattern_carriers(study: Footprint, satellite_km: Floats, pattern: str) -> list[Carrier]:
    if study.beams is None and study.beamwidth_deg is None:
        study.warn_unused(_BEAM_KEYS, "no beamwidth_deg is given")
        return []
    if study.pattern is None:
        warn(
            "note",
            "beam_pattern",
            f"Beams follow the {pattern} pattern, with near side lobes at "
            f"{study.side_lobe_db:g} dB.",
        )
    if study.beams is None:
        return [_carrier("1", study, satellite_km, pattern)]
    return _listed_carriers(study, study.beams, satellite_km, pattern)


def _carrier(name: str, study: Footprint, satellite_km: Floats, pattern: str) -> Carrier:
    aim_lat, aim_lon = study.aim_lat, study.aim_lon
    if aim_lat is None and aim_lon is None:
        warn(
            "note",
            "nadir_beam",
            "No aim_lat and aim_lon are given, so the beam points straight down.",
        )
        aim_lat, aim_lon = study.sat_lat, math.degrees(math.atan2(satellite_km[1], satellite_km[0]))
    if aim_lat is None or aim_lon is None:
        missing = "aim_lat" if aim_lat is None else "aim_lon"
        raise InputError(
            "missing. Give both aim_lat and aim_lon, or neither.", missing, code="missing"
        )
    if study.beamwidth_deg is None:
        raise InputError(
            "missing. Give it for the study, or for every beam.", "beamwidth_deg", code="missing"
        )
    if study.minor_beamwidth_deg is None:
        study.warn_unused(["orientation_deg"], "a beam with no minor_beamwidth_deg is circular")
    turn_deg = 0.0 if study.minor_beamwidth_deg is None else study.orientation_deg
    beam = pattern_beam(
        satellite_km, aim_lat, aim_lon, study.beamwidth_deg, study.minor_beamwidth_deg,
        turn_deg, pattern, study.gain_dbi, study.side_lobe_db,
    )  # fmt: skip
    return Carrier(name, beam, _eirp_dbw_mhz(study))


def _listed_carriers(
    study: Footprint, source: Source, satellite_km: Floats, pattern: str
) -> list[Carrier]:
    declared = study.declared()
    columns = [
        column("beam", "text", aliases=("name", "beam id", "beam name", "id")),
        *(
            column(f"aim_{axis}", required=True, aliases=(axis, f"boresight {axis}"))
            for axis in ("lat", "lon")
        ),
        *(replace(declared[n], default=None) for n in ("eirp_dbw_mhz", "eirp_dbw", *_SHAPE_KEYS)),
    ]
    table = read_table(
        source,
        columns,
        from_geometry=lambda shapes: {f"aim_{k}": v for k, v in point_positions(shapes).items()},
    ).usable()
    _check_count(len(table.rows), "beams")
    carriers, errors = [], []
    for position, cells in enumerate(table.records()):
        name = cells.pop("beam", str(position + 1))
        try:
            if "eirp_dbw_mhz" in cells:
                cells["eirp_dbw"] = None
            carrier = _carrier(name, study.model_copy(update=cells), satellite_km, pattern)
            if math.isnan(carrier.eirp_dbw_mhz):
                raise InputError(
                    "missing. Give it for the study, or for every beam.",
                    "eirp_dbw_mhz",
                    code="missing",
                )
            carriers.append(carrier)
        except InputError as error:
            errors.append(error.at(table.where(position)))
            reject(table.label, int(table.rows[position]), str(errors[-1]), error.code)
    if not carriers:
        raise errors[0]
    return carriers


def _check_count(beams: int, key: str) -> None:
    if beams > MAX_BEAMS:
        raise InputError(
            f"it has {beams:,} beams, and the limit is {MAX_BEAMS}. Give only those that share "
            "a frequency.",
            key,
            code="limit",
        )


def _check_visible(study: Footprint, mask: object, orbit: str) -> None:
    if study.visible_satellites is None or study.satellites is None:
        return
    rows = matching_rows(str(mask), orbit, study.freq_ghz, study.service)
    if study.satellites < LARGE_SYSTEM or all(row.low_angle_term != "X" for row in rows):
        why = "only Table 21-4's row for 1,000 or more satellites in 17.7–19.3 GHz depends on it"
        study.warn_unused(["visible_satellites"], why)


def _name_thresholds(study: Footprint, orbit: str) -> None:
    rows = matching_rows("appendix5", orbit, study.freq_ghz, study.service)
    if rows and any(row.from_ghz < 2.5 for row in rows):  # above, they are Article 21's own
        warn(
            "risk",
            "other_mask",
            f"Appendix 5's thresholds for coordination also apply in {rows[0].band}, and are not "
            'checked here. Run again with mask = "appendix5".',
        )


def _mask(study: Footprint, orbit: str, resolved: dict[str, Any]) -> Mask | None:
    mask = study.mask
    if mask is None and study.freq_ghz is not None:
        families = ("article21", "sa1626", "appendix5")
        found = (f for f in families if matching_rows(f, orbit, study.freq_ghz, study.service))
        mask = resolved["mask"] = next(found, None)
    if mask is None:
        hint = f"Zonecast has none for {study.freq_ghz:g} GHz" if study.freq_ghz else "give one"
        warn("risk", "no_mask", f"There are no margins, because no mask applies: {hint}.")
        study.warn_unused(
            ["satellites", "visible_satellites", "ref_bandwidth_khz"], "there is no mask"
        )
        return None
    chosen = choose_mask(
        mask, orbit, study.freq_ghz, study.service, study.satellites, study.ref_bandwidth_khz,
        study.bandwidth_mhz, study.visible_satellites,
    )  # fmt: skip
    _check_visible(study, mask, orbit)
    if study.mask is None:
        warn(
            "note",
            "default_mask",
            f"No mask is given, so the one for this frequency is applied: {chosen.title}.",
        )
    if mask not in ("article21", "appendix5"):
        study.warn_unused(["service", "satellites"], "this mask has no rows to choose from")
    if mask not in MASKS:
        study.warn_unused(["freq_ghz"], "your own mask applies at any frequency")
    if study.mask is None and mask == "article21":
        _name_thresholds(study, orbit)
    if mask == "article21" and orbit == "ngso" and study.orbit is None:
        rows = matching_rows("article21", "heo", study.freq_ghz, study.service)
        if any("heo" in row.orbits for row in rows):
            warn(
                "risk",
                "heo_mask",
                "This band has a stricter row for highly elliptical orbits. To apply it, set orbit "
                '= "heo".',
            )
    narrowest_khz = min(limit.ref_bandwidth_khz for limit in chosen.limits)
    stated_hz = MHZ if study.eirp_dbw_mhz is None else study.stated("eirp_dbw_mhz")[1]
    if study.bandwidth_mhz is None and narrowest_khz * KHZ < stated_hz:
        warn(
            "risk",
            "density_spread",
            f"The mask's reference bandwidth is {narrowest_khz:g} kHz, and the e.i.r.p. is assumed "
            f"to fill {stated_hz / KHZ:,g} kHz evenly. A narrower carrier has less margin; for "
            "one, give bandwidth_mhz.",
        )
    return chosen


def _service_area(
    study: Footprint, gxt: Gxt | None, drawn: list[Carrier], countries: Countries
) -> Geometry:
    if study.service_area is not None:
        return read_service_area(study.service_area, countries=countries)
    if gxt is None or study.gxt is None:
        return None
    names = [carrier.name for carrier in drawn] if study.beam_id else []
    area = gxt_area(gxt, study.gxt.label, names)
    return None if area.is_empty else area
