"""Beams and service areas from the diagrams of a GXT file."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Geometry

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, POLAR_RADIUS_KM, earth_centred_km, look_at
from zonecast.geo.rings import polygons_of, ring_polygon
from zonecast.geo.surface import GainSurface, is_closed, sides
from zonecast.geo.visibility import lat_lon, strike_km, view_axes
from zonecast.orbits.gso import GSO_RADIUS_KM, gso_position_km
from zonecast.readers.antennas.gxt import Diagram, Gxt, Point, read_gxt
from zonecast.scene.satellites.beam import Beam
from zonecast.schema.source import Source

_HIDDEN_DEG = -3.0  # of elevation; filed contours overshoot the limb a little
_LIMB = 0.98  # of the disc's radius, which is 11° of elevation
_MOST_LANDMARKS = 20_000


@dataclass(frozen=True)
class Sight:
    """The Earth as a GSO satellite sees it, scaled to the unit disc with north up."""

    sat_lon: float

    @cached_property
    def _axes(self) -> Floats:
        reach_km = math.sqrt(GSO_RADIUS_KM**2 - EQUATORIAL_RADIUS_KM**2)
        scale = floats([[reach_km / EQUATORIAL_RADIUS_KM], [reach_km / POLAR_RADIUS_KM], [1]])
        return view_axes(-gso_position_km(self.sat_lon)) * scale

    def of_ray(self, ray: Floats) -> Floats:
        seen = ray @ self._axes.T
        return seen[..., :2] / np.maximum(seen[..., 2:], 1e-9)

    def of_points(self, points: Sequence[Point], where: str) -> Floats:
        lon, lat = floats(points).T
        satellite_km = gso_position_km(self.sat_lon)
        if (hidden := look_at(lat, lon, satellite_km)[1] < _HIDDEN_DEG).any():
            raise InputError(
                f"a satellite at {self.sat_lon:g}° cannot see the point {lon[hidden][0]:g};"
                f"{lat[hidden][0]:g}. Check long_nom, and that points are longitude;latitude.",
                where=where,
                code="below_horizon",
            )
        return self.of_ray(earth_centred_km(lat, lon) - satellite_km)

    def ground(self, xy: Floats) -> tuple[Floats, Floats]:
        """Latitudes and longitudes. What lies off the disc comes to the limb."""
        xy = xy / np.maximum(1, np.linalg.norm(xy, axis=-1, keepdims=True) * (1 + 1e-12))
        rays = np.column_stack([xy, np.ones(len(xy))]) @ np.linalg.inv(self._axes).T
        return lat_lon(strike_km(gso_position_km(self.sat_lon), rays))


@dataclass(frozen=True, eq=False)
class GxtBeam(Beam):
    diagram: Diagram
    sight: Sight
    surface: GainSurface

    def along_db(self, ray: Floats) -> Floats:
        return self.surface(self.sight.of_ray(ray))

    def landmarks(self) -> tuple[Floats, Floats]:
        nodes = self.surface.nodes
        lat, lon = self.sight.ground(nodes[:: len(nodes) // _MOST_LANDMARKS + 1])
        peaks = [(self.aim_lon, self.aim_lat), *(point for _, point in self.diagram.boresights)]
        return np.append(floats(peaks)[:, 1], lat), np.append(floats(peaks)[:, 0], lon)


def read_gxt_beam(source: Source, beam_id: str | None = None) -> GxtBeam:
    """The one beam that a file holds, or that `beam_id` names."""
    gxt = read_gxt(source)
    diagrams = gain_diagrams(gxt, source.label, [beam_id] if beam_id else ())
    if len(diagrams) != 1:
        found = f"the beams {listing([d.beam_id for d in diagrams])}. Name one with beam_id"
        raise InputError(
            f"it holds {found if diagrams else 'no beam'}.", where=source.label, code="ambiguous"
        )
    return gxt_beam(gxt, diagrams[0], source.label)


def gain_diagrams(gxt: Gxt, label: str, beam_ids: Sequence[str] = ()) -> list[Diagram]:
    """The gain diagrams of the named beams, or of all. A number is a place in the file."""
    gains = {str(n): d for n, d in enumerate(gxt.diagrams, 1) if not d.regions}
    chosen = {} if beam_ids else dict(gains)
    for wanted in beam_ids:
        named = {n: d for n, d in gains.items() if d.beam_id.casefold() == wanted.casefold()}
        if not named and wanted not in gains:
            held = listing([f"{d.beam_id} ({n})" for n, d in gains.items()], 20) or "none"
            raise InputError(
                f'{label} has no gain diagram "{wanted}". It has {held}.',
                "beam_id",
                code="unknown_name",
            )
        chosen |= named or {wanted: gains[wanted]}
    co_polar = [diagram for diagram in chosen.values() if not diagram.cross_polar]
    if co_polar and len(co_polar) < len(chosen):
        warn(
            "note",
            "cross_polar",
            f"{label}: cross-polar diagrams are not used. To use one, give its number in beam_id.",
        )
    return co_polar or list(chosen.values())


def gxt_beam(gxt: Gxt, diagram: Diagram, label: str) -> GxtBeam:
    """Build a beam from a gain diagram of a GXT file."""
    sight, where = Sight(gxt.sat_lon), f"{label}, beam {diagram.beam_id}".removesuffix(", beam ")
    if not diagram.contours:
        raise InputError("it has a boresight but no contours.", where=where, code="empty")
    peak_dbi, highest = _peak_dbi(diagram), max(gain_db for gain_db, _ in diagram.contours)
    if highest > peak_dbi:
        raise InputError(
            f"a contour's gain of {highest:g} is above the peak. Write levels below the peak as "
            "negative, or give the boresight's gain in dBi.",
            where=where,
            code="implausible",
        )
    if highest > 0:
        warn(
            "risk",
            "contours_as_dbi",
            f"{where} has contours above 0, so all are read as dBi, under a peak of {peak_dbi:g}.",
        )
    peaks = [
        (gain_db - peak_dbi * (gain_db > 0), sight.of_points([point], where)[0])
        for gain_db, point in diagram.boresights
    ]
    lines = [
        (level, _outline(sight.of_points(contour.points, where), where))
        for level, contour in zip(contour_levels_db(diagram), diagram.contours, strict=True)
    ]
    surface = GainSurface(lines, peaks)
    warn(
        "assumption",
        "outermost_contour",
        f"{label}: beyond its outermost contour a beam's gain is held at that contour's level, "
        f"{surface.floor_db:g} dB, which is likely to overstate it.",
    )
    if surface.has_plateau:
        warn(
            "risk",
            "hidden_peak",
            f"{label}: inside a contour that holds no boresight and no other contour, the gain is "
            "that contour's level. If there is a peak inside it, the gain is underestimated.",
        )
    if surface.assumed_peaks:
        warn(
            "risk",
            "no_boresight",
            f"{where} has no boresight, so its peak is put in the middle of its highest contour.",
        )
    tops = [*peaks, *((0.0, xy) for xy in surface.assumed_peaks)]
    aim = max(tops or [(level, xy.mean(axis=0)) for level, xy in lines], key=lambda top: top[0])[1]
    (aim_lat,), (aim_lon,) = np.round(sight.ground(aim[None]), 8).tolist()
    return GxtBeam(
        gso_position_km(gxt.sat_lon), aim_lat, aim_lon, peak_dbi or None, diagram, sight, surface
    )


def contour_levels_db(diagram: Diagram) -> list[float]:
    """The levels of a diagram's contours.

    Relative to the peak. If any contour is above 0, all are in dBi like the boresight.
    """
    levels = [contour.gain_db for contour in diagram.contours]
    return [level - _peak_dbi(diagram) * (max(levels) > 0) for level in levels]


def _peak_dbi(diagram: Diagram) -> float:
    """0 if the file gives only relative gains."""
    return max([0.0, *(gain_db for gain_db, _ in diagram.boresights)])


def _outline(xy: Floats, where: str) -> Floats:
    """A closed ring, or a line from limb to limb."""
    open_ended = not is_closed(xy) and (np.linalg.norm(xy[[0, -1]], axis=1) > _LIMB).all()
    if len(np.unique(xy, axis=0)) < (2 if open_ended else 3):
        raise InputError(
            "an outline has too few points to enclose anything.", where=where, code="too_few"
        )
    if open_ended or is_closed(xy):
        return xy
    warn(
        "risk",
        "outline_closed",
        f"{where}: an outline neither closes nor ends on the limb, so its ends are joined.",
    )
    return np.concatenate([xy, xy[:1]])


def _is_ring(points: Sequence[Point]) -> bool:
    """A closed service region may reach beyond the horizon."""
    return len(set(points)) > 2 and points[0] == points[-1]


def gxt_area(gxt: Gxt, label: str, beam_ids: Sequence[str] = ()) -> Geometry:
    """The service areas of the named beams, or of all, as one polygon; empty if there are none."""
    wanted, sight, polygons = {name.casefold() for name in beam_ids}, Sight(gxt.sat_lon), []
    diagrams = [d for d in gxt.diagrams if not wanted or d.beam_id.casefold() in wanted]
    for region in (region for diagram in diagrams for region in diagram.regions):
        if region.discrete:
            warn(
                "risk",
                "region_of_points",
                f"{label}: a service region of separate points has no area, and is not used.",
            )
        elif _is_ring(region.points) or is_closed(
            xy := _outline(sight.of_points(region.points, label), label)
        ):
            lon, lat = floats(region.points).T
            polygons.append(ring_polygon(lat, lon))
        else:
            warn(
                "risk",
                "region_on_limb",
                f"{label}: a service region ends on the limb. Its smaller side is taken.",
            )
            edge = shapely.segmentize(sides(xy)[0].exterior, 0.001)
            polygons.append(ring_polygon(*sight.ground(shapely.get_coordinates(edge))))
    return polygons_of(shapely.union_all([shapely.Polygon(), *polygons]))
