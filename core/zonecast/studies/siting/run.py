"""Site planning: map the margin, apply the constraints, then rank a shortlist exactly."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from shapely import Geometry

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.base.notices import counted, listing, warn
from zonecast.geo.geodesy import area_km2, geodesic
from zonecast.geo.grids import grid_in_metres
from zonecast.geo.heights import Heights
from zonecast.geo.terrain import Terrain
from zonecast.geo.zones import OneZone
from zonecast.propagation.p452.bulk.atlas import NEAR_KM
from zonecast.readers.tables.table import Table, read_table
from zonecast.readers.vector import read_box_or_area
from zonecast.scene.land.clutter import open_excluded
from zonecast.scene.land.terrain import warn_of_hot_climate
from zonecast.scene.shared_band.band import SharedBand, read_shared_band
from zonecast.scene.station.shields import blocked_beam
from zonecast.schema.declaration import column
from zonecast.schema.result import Output
from zonecast.schema.source import Source
from zonecast.sharing.screening.caveats import warn_of_caveats
from zonecast.sharing.screening.clear_ranges import confirm_clear_ranges
from zonecast.sharing.screening.coupling import Coupled, Screener, check_place, couple_band
from zonecast.sharing.screening.exact import screen_at
from zonecast.sharing.screening.negligible_links import NEGLIGIBLE_MARGIN_DB
from zonecast.sharing.siting import constraints
from zonecast.sharing.siting.constraints import EXCLUDED, WATER, Rules, outlines_km
from zonecast.sharing.siting.ranking import Place, Site, assess, find_sites, in_order
from zonecast.sharing.siting.survey import Survey, survey
from zonecast.studies.siting.coordination import (
    add_administrations,
    country_names,
    site_administrations,
)
from zonecast.studies.siting.keys import Siting
from zonecast.studies.siting.output import add_survey, site_names, sites_output

MAX_CELLS = 25_000_000
MAX_SHORTLIST = 1000
_USUAL_CELLS = 100_000
_RECHECKS_FOR_EACH_SITE = 8
SHORTLIST_COLUMNS = (
    column("lat", required=True),
    column("lon", required=True),
    column("site", "text", aliases=("name", "site name", "station", "station name")),
)


def run(study: Siting) -> Output:
    """Map the margin over an area, and rank the best sites."""
    area, exclude = _polygons(study.area, "area"), _polygons(study.exclude, "exclude")
    search = _search_keys(study, area)
    listed = _listed(study)
    coupled = couple_band(_shared_band(study, area, listed))
    own = _shortlist(listed, coupled.screener.model.terrain)
    parts = [*shapely.get_parts(area), *shapely.points(own[["lon", "lat"]].to_numpy())]
    places = shapely.GeometryCollection([part for part in parts if not part.is_empty])
    _check_places(coupled, area, exclude, places)
    rules = site_rules(study, coupled.screener, places)
    lakes = constraints.lakes(rules, places)
    mapped, sites = None, []
    if not area.is_empty:
        search["resolution_m"] = study.resolution_m or _usual_resolution_m(coupled, area)
        mapped = _survey(rules, coupled, search["resolution_m"], area, exclude, lakes)
        sites = find_sites(
            rules, coupled.ends, mapped, study.sites, search["spacing_km"], search["recheck"]
        )
        _state_shortfall(study, mapped, sites)
    sites = in_order(sites + assess(rules, coupled.ends, _places(own, mapped, exclude, lakes)))
    sites = [replace(s, screening=confirm_clear_ranges(coupled, s.screening)) for s in sites]
    _state_edges(sites)
    _check_shields(coupled, sites)
    if best := screen_at(coupled.screener, coupled.ends, *sites[0].place[:2]) if sites else None:
        warn_of_caveats(coupled, best, site_names(sites)[0])
    affected = site_administrations(study, coupled, sites)
    output = sites_output(study, coupled, sites, best, [country_names(each) for each in affected])
    if mapped:
        add_survey(output, study, coupled, mapped, area)
    add_administrations(output, affected)
    output.resolved |= search
    return output


def read_band(study: Siting) -> SharedBand:
    """The station and the links, as the site plan has them."""
    return _shared_band(study, _polygons(study.area, "area"), _listed(study))


def _listed(study: Siting) -> Table | None:
    if study.shortlist is None:
        return None
    return read_table(study.shortlist, SHORTLIST_COLUMNS, prefer="sites")


def _shared_band(study: Siting, area: Geometry, listed: Table | None) -> SharedBand:
    """As screen reads it at the place nearest a pole, where the worst month stands out most."""
    lat = shapely.get_coordinates(area)[:, 1]
    if listed is not None:
        lat = np.append(lat, listed.values["lat"][listed.values["lat"].abs() <= 90])
    if not len(lat):
        return read_shared_band(study)
    warn_of_hot_climate(study, max(lat.min(), min(lat.max(), 0.0)))
    return read_shared_band(study.model_copy(update={"lat": float(max(lat, key=abs))}))


def _polygons(given: str | Source | None, key: str) -> Geometry:
    if given is None:
        return shapely.Polygon()
    return read_box_or_area(given, key, "suitable_areas" if key == "area" else "contours")


def _check_places(coupled: Coupled, area: Geometry, exclude: Geometry, places: Geometry) -> None:
    part = max(shapely.get_parts(places), key=shapely.area)
    middle, (lon, lat) = part.representative_point(), shapely.get_coordinates(places).T
    reach_km = float(geodesic(middle.y, middle.x, lat, lon)[0].max())
    check_place(coupled, middle.y, middle.x, reach_km, "shortlist" if area.is_empty else "area")
    if not exclude.is_empty and not any(shapely.intersects(shapely.get_parts(places), exclude)):
        warn(
            "risk",
            "exclude_misses",
            "exclude touches neither the area nor a listed site, so it rules out nothing. A box is "
            "west, south, east, north.",
        )


def _shortlist(table: Table | None, terrain: Terrain) -> pd.DataFrame:
    if table is None:
        return pd.DataFrame({"lat": [], "lon": [], "site": []})
    if len(table.rows) > MAX_SHORTLIST:
        raise InputError(
            f"the table has more than the limit of {MAX_SHORTLIST:,} sites.",
            "shortlist",
            table.label,
            code="limit",
        )
    if terrain.fallback_ground_m is None:
        lat, lon = (
            table.values[axis].fillna(0).clip(-most, most).to_numpy()
            for axis, most in (("lat", 90), ("lon", 180))
        )
        table.fault(
            np.isnan(terrain.known_ground_m(lat, lon)), None, "the DEM does not cover this site."
        )
    table = table.usable()
    names = table.values.get("site", pd.Series(None, table.values.index, object))
    rows = pd.Series([f"Row {row}" for row in table.rows])
    return table.values.assign(site=names.astype(object).fillna(rows))


def _search_keys(study: Siting, area: Geometry) -> dict[str, Any]:
    if area.is_empty:
        if study.shortlist is None:
            raise InputError(
                "missing. Give an area to search, or a shortlist of sites.", "area", code="missing"
            )
        return {}
    if study.recheck is not None and study.recheck < study.sites:
        raise InputError(
            f"{study.recheck} is fewer than the {study.sites} sites.", "recheck", code="conflict"
        )
    usual_km = float(f"{math.sqrt(area_km2(area)) / 10:.1g}")
    return {
        "spacing_km": usual_km if study.spacing_km is None else study.spacing_km,
        "recheck": study.recheck or _RECHECKS_FOR_EACH_SITE * study.sites,
    }


def _usual_resolution_m(coupled: Coupled, area: Geometry) -> float:
    side_m, terrain = 1000 * math.sqrt(area_km2(area)), coupled.screener.model.terrain
    finest_m = min(terrain.step_m, side_m / 10)
    return max(1.0, float(f"{max(side_m / math.sqrt(_USUAL_CELLS), finest_m):.1g}"))


def _survey(
    rules: Rules,
    coupled: Coupled,
    resolution_m: float,
    area: Geometry,
    exclude: Geometry,
    lakes: Geometry,
) -> Survey:
    grid = grid_in_metres(area, resolution_m, MAX_CELLS)
    mapped = survey(rules, coupled.ends, grid, resolution_m, area, exclude, lakes)
    if np.isnan(mapped.constraint).all():
        raise InputError(
            f"no {resolution_m:g} m cell has its centre in the area. Use smaller cells.",
            "resolution_m",
            code="too_coarse",
        )
    if np.isnan(mapped.margin_db).all():
        raise InputError("the exclusion covers the whole area.", "exclude", code="all_excluded")
    if mapped.unswept:
        warn(
            "note",
            "negligible_links",
            f"The raster leaves out {counted(mapped.unswept, 'link')} "
            + "beyond radius_km, or " * math.isfinite(rules.screener.radius_km)
            + f"whose aggregate interference would leave a margin of {NEGLIGIBLE_MARGIN_DB:g} dB "
            "on any terrain.",
        )
    if mapped.thinned_m:
        warn(
            "note",
            "thinned_dem",
            "The DEM is too large to hold in memory, so the raster samples it every "
            f"{mapped.thinned_m:.0f} m beyond {NEAR_KM:g} km from a cell. The listed sites use the "
            "full DEM.",
        )
    return mapped


def _state_shortfall(study: Siting, mapped: Survey, sites: list[Site]) -> None:
    if len(sites) < study.sites:
        spaced = " and spacing_km" * bool(sites)
        remedy = {
            WATER: " The area is mostly water: check its coordinates, or set allow_water.",
            constraints.HORIZON: " The horizon rules out most cells: raise height_m, "
            "min_elevation_deg or max_blocked_pct.",
        }
        commonest = np.bincount(mapped.constraint[mapped.constraint >= 0].astype(int)).argmax()
        warn(
            "note",
            "few_sites",
            f"Only {len(sites)} of the {counted(study.sites, 'site')} asked for could be found "
            f"within the constraints{spaced}.{remedy.get(int(commonest), '')}",
        )


def _state_edges(sites: list[Site]) -> None:
    named = zip(site_names(sites), sites, strict=True)
    near = [f"{name} ({site.dem_edge_km:.1f} km)" for name, site in named if site.horizon_off_dem]
    if near:
        warn(
            "risk",
            "horizon_off_dem",
            f"The edge of the DEM is near enough to affect the horizon at {listing(near)}. Ground "
            "beyond the edge may raise the horizon there; give a wider dem, or an area farther "
            "inside it.",
        )


def _check_shields(coupled: Coupled, sites: list[Site]) -> None:
    """The ground under a shield differs from site to site, and so may the beam."""
    station, terrain = coupled.band.station, coupled.band.model.terrain
    if station.shields is None:
        return
    blocked = {}
    for name, (lat, lon, *_) in zip(site_names(sites), (site.place for site in sites), strict=True):
        tops = station.shields.tops(lat, lon, station.height_m, terrain)
        if words := blocked_beam(tops, coupled.screener.pointing(lat, lon)):
            blocked[name] = words
    if blocked:
        first = next(iter(blocked.values()))
        warn("risk", "shield_blocks_beam", f"At {listing([*blocked])}: {first}")


def _places(
    own: pd.DataFrame, mapped: Survey | None, exclude: Geometry, lakes: Geometry
) -> list[Place]:
    places = []
    for lat, lon, name in zip(own["lat"], own["lon"], own["site"], strict=True):
        inside = (shapely.intersects_xy(shape, lon, lat) for shape in (exclude, lakes))
        failed = next((code for code, hit in zip((EXCLUDED, WATER), inside, strict=True) if hit), 0)
        places.append(Place(lat, lon, mapped.at(lat, lon) if mapped else math.nan, name, failed))
    return places


def site_rules(study: Siting, screener: Screener, places: Geometry) -> Rules:
    """`places` is a shape that holds every cell and site."""
    terrain = screener.model.terrain
    borders_km: tuple[Floats, ...] = ()
    if study.min_border_km is not None:
        borders_km = outlines_km(study.borders, places, study.min_border_km)
        if study.borders is None:
            warn(
                "note",
                "shipped_borders",
                "The built-in borders may be wrong by a few km. For precise work, give your own "
                "borders.",
            )
    return Rules(
        screener=screener,
        allow_water=study.allow_water or isinstance(terrain.zones, OneZone),
        max_slope_deg=study.max_slope_deg,
        min_border_km=study.min_border_km,
        borders_km=borders_km,
        clearance_deg=study.clearance_deg,
        max_blocked_pct=study.max_blocked_pct,
        plot_m=study.plot_m,
        excluded=_excluded_classes(study),
    )


def _excluded_classes(study: Siting) -> Heights | None:
    if not study.exclude_classes:
        return None
    if not (source := study.land_cover or study.clutter):
        raise InputError("missing. exclude_classes needs it.", "land_cover", code="missing")
    legend = None if study.land_cover else study.clutter_classes
    return open_excluded(source, study.exclude_classes, legend if isinstance(legend, str) else None)
