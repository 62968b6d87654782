"""The lines of a footprint, and the same as a GXT file."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from shapely import Geometry

from zonecast.base.arrays import Floats, floats
from zonecast.geo.rings import line, polygons_of
from zonecast.geo.visibility import elevation_ring, lat_lon, strike_km
from zonecast.readers.antennas.gxt import Boresight, Contour, Diagram, Gxt, Point, Region
from zonecast.scene.satellites.beam import PatternBeam
from zonecast.scene.satellites.gxt_beam import GxtBeam, contour_levels_db
from zonecast.studies.footprint.downlink import Carrier
from zonecast.studies.footprint.payload import Payload

_LEVELS_DB = (-2.0, -3.0, -4.0, -6.0, -10.0, -20.0)
_RING_POINTS = 180
_TO_LIMB = 1 - np.linspace(1, 0, 7)[1:, None] ** 2  # even steps on the ground
_FILED_DECIMALS = 4


def elevation_lines(satellite_km: Floats, elevations_deg: Sequence[float]) -> pd.DataFrame:
    """The layer of lines of equal elevation."""
    angles = sorted({0.0, *elevations_deg})
    lines = []
    for number, angle in enumerate(angles):
        ring = np.array(elevation_ring(satellite_km, angle))
        ring = np.roll(ring, number * ring.shape[1] // 20, axis=1)  # staggers their labels
        lines.append(line(*np.column_stack([ring, ring[:, 0]])))
    return pd.DataFrame({"elevation_deg": angles, "geometry": lines})


def gain_diagram(carrier: Carrier) -> Diagram:
    """A beam's gain diagram: a GXT file's own, or a reference pattern's at the usual levels."""
    beam = carrier.beam
    if isinstance(beam, GxtBeam):
        return beam.diagram
    assert isinstance(beam, PatternBeam)
    contours = [
        Contour(level_db, _filed(*lat_lon(strike_km(beam.satellite_km, piece))))
        for level_db, rays in zip(_LEVELS_DB, _cones(beam), strict=True)
        for piece in _on_earth(beam.satellite_km, rays)
    ]
    header = {"beam_id": carrier.name, "emi_rcp": "E", "polar_disc": "C"}
    return Diagram(header, [Boresight(0.0, *_filed([beam.aim_lat], [beam.aim_lon]))], contours)


def gain_lines(carriers: Sequence[Carrier], diagrams: Sequence[Diagram]) -> pd.DataFrame:
    """The layer of gain contours."""
    rows = [
        (carrier.name, level_db, line(*floats(contour.points).T[::-1]))
        for carrier, diagram in zip(carriers, diagrams, strict=True)
        if diagram.contours
        for level_db, contour in zip(contour_levels_db(diagram), diagram.contours, strict=True)
    ]
    return pd.DataFrame(rows, columns=["beam", "relative_gain_db", "geometry"])


def as_gxt(name: str, payload: Payload, diagrams: Sequence[Diagram], area: Geometry) -> Gxt:
    """The footprint as the content of a GXT file.

    A file that was read stays as it is. `area`, if there is one, replaces its service areas.
    """
    gxt = payload.gxt or Gxt(payload.sat_lon, {"sat_name": name}, [])
    kept = [diagram for diagram in gxt.diagrams if area is None or not diagram.regions]
    kept += [diagram for diagram in diagrams if diagram.contours and diagram not in kept]
    parts = () if area is None else shapely.get_parts(polygons_of(area))
    rings = (_filed(*shapely.get_coordinates(part.exterior).T[::-1]) for part in parts)
    regions = [
        Region({"rgn_name": f"SA{n}", "discrete": "N"}, ring)
        for n, ring in enumerate((ring for ring in rings if len(set(ring)) > 2), 1)
    ]
    if regions:
        header = {"beam_id": diagrams[0].beam_id if diagrams else "1", "emi_rcp": "E"}
        kept.append(Diagram(header | {"area_no": "1"}, regions=regions))
    return replace(gxt, diagrams=kept)


def _filed(lat: Any, lon: Any) -> tuple[Point, ...]:
    return tuple(map(tuple, np.round(np.column_stack([lon, lat]), _FILED_DECIMALS).tolist()))


def _cones(beam: PatternBeam) -> Floats:
    """For each level, the rays round the boresight at which the gain first falls to it.

    They are NaN where it never does.
    """
    turn = np.linspace(0, 2 * np.pi, _RING_POINTS, endpoint=False)[:, None]
    major, minor, ahead = beam.axes
    aside = beam.beamwidth_deg * np.cos(turn) * major
    aside = aside + beam.minor_beamwidth_deg * np.sin(turn) * minor
    aside /= np.linalg.norm(aside, axis=1, keepdims=True)
    levels_db = floats(_LEVELS_DB)[:, None] + 1e-9

    def rays(psi: Floats) -> Floats:
        return floats(np.cos(psi)[..., None] * ahead + np.sin(psi)[..., None] * aside)

    near = np.zeros((len(levels_db), _RING_POINTS))
    far = near + min(np.pi / 2, 10 * np.radians(beam.beamwidth_deg))
    for _ in range(24):
        middle = (near + far) / 2
        higher = beam.along_db(rays(middle)) > levels_db
        near, far = np.where(higher, middle, near), np.where(higher, far, middle)
    reached = (beam.along_db(rays(far)) <= levels_db).all(axis=1, keepdims=True)
    return rays(np.where(reached, far, np.nan))


def _on_earth(satellite_km: Floats, rays: Floats) -> list[Floats]:
    """A ring of rays as one closed line, or as the pieces that run from limb to limb."""
    hits = np.isfinite(strike_km(satellite_km, rays)[:, 0])
    if hits.all():
        return [np.concatenate([rays, rays[:1]])]
    order = (np.arange(len(rays) + 1) + hits.argmin()) % len(rays)
    rays, changes = rays[order], np.flatnonzero(np.diff(hits[order]))
    return [
        np.concatenate(
            [
                _to_limb(satellite_km, rays[before + 1], rays[before])[::-1],
                rays[before + 1 : last + 1],
                _to_limb(satellite_km, rays[last], rays[last + 1]),
            ]
        )
        for before, last in changes.reshape(-1, 2)
    ]


def _to_limb(satellite_km: Floats, hit: Floats, miss: Floats) -> Floats:
    limb = hit
    for _ in range(4):
        rays = np.linspace(limb, miss, 200)
        first_miss = np.isnan(strike_km(satellite_km, rays)[:, 0]).argmax()
        limb, miss = rays[first_miss - 1], rays[first_miss]
    return floats(hit + _TO_LIMB * (limb - hit))


def seen_part(area: Geometry, disc: Geometry) -> Geometry:
    """The part of an area that sees the satellite."""
    shapely.prepare(disc)
    if area.is_empty or disc.covers(area):
        return area
    parts = shapely.get_parts(area & disc)
    return polygons_of(shapely.multipolygons(parts[shapely.get_dimensions(parts) == 2]))
