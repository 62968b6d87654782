"""The zones in which a transmitter would break the station's criterion."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import Floats, Numbers
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.contours import Contours
from zonecast.geo.geodesy import geodesic
from zonecast.geo.grids import Grid, surface_km2
from zonecast.propagation.p452 import Losses
from zonecast.radio.dishes import Antenna
from zonecast.scene.station.antenna import station_antenna
from zonecast.scene.station.keys import DishKeys, PointingKeys
from zonecast.scene.station.pointing import Pointing, station_pointing
from zonecast.schema.columns import quantity
from zonecast.schema.presentation import BLACK, ORANGE, PURPLE, RED, Style, Symbol
from zonecast.studies.loss_map.keys import LossMap

_TRANSMITTER_KEYS = ("fs_psd_dbw_4khz", "fs_gain_dbi", "criterion_dbw_4khz")
_DISH_KEYS = (*DishKeys.declared(), *PointingKeys.declared())
_LABELS = {"toward": "Pointing at the station", "away": "Pointing away"}
_COLORS = (RED, BLACK, PURPLE, ORANGE)
_MOST_LEVELS = 12


@dataclass(frozen=True)
class Zone:
    """For a transmitter with `gain_dbi` toward the station; or, with none, for a loss as such."""

    label: str
    required_db: float  # before the station's own gain is added
    transmitter: str | None = None
    gain_dbi: float = 0.0


@dataclass(frozen=True)
class Station:
    antenna: Antenna | None = None
    pointing: Pointing | None = None
    horizon_gain_dbi: float = 0.0

    def gain_dbi(self, losses: Losses) -> Numbers:
        """Along each path, as it leaves the station."""
        if self.antenna is None or self.pointing is None:
            return self.horizon_gain_dbi
        return self.pointing.highest_gain_dbi(self.antenna, losses.azimuth_deg, losses.horizon_deg)


def wanted_zones(study: LossMap) -> tuple[list[Zone], Station]:
    if study.required_loss_db:
        unused = (*_TRANSMITTER_KEYS, "fs_away_gain_dbi", "transmitters", "horizon_gain_dbi")
        study.warn_unused((*unused, *_DISH_KEYS), "required_loss_db is given")
        if len(levels := sorted(set(study.required_loss_db), reverse=True)) > _MOST_LEVELS:
            raise InputError(f"give at most {_MOST_LEVELS} values.", "required_loss_db")
        return [Zone(f"Loss under {level:g} dB", level) for level in levels], Station()

    lacking = [name for name in _TRANSMITTER_KEYS if name not in study.model_fields_set]
    if lacking and study.transmitters:
        taken = [f"{name} = {getattr(study, name):g}" for name in lacking]
        warn(f"Taken from SA.1626's example, for the zones: {listing(taken)}.")
    gains_dbi = {"toward": study.fs_gain_dbi, "away": study.fs_away_gain_dbi}
    excess_db = study.fs_psd_dbw_4khz - study.criterion_dbw_4khz
    zones = [
        Zone(_LABELS[case], excess_db + gain_dbi, case, gain_dbi)
        for case, gain_dbi in gains_dbi.items()
        if case in study.transmitters
    ]
    return zones, _station(study)


def _station(study: LossMap) -> Station:
    if study.gain_dbi is None and study.diameter_m is None and isinstance(study.pattern, str):
        study.warn_unused(_DISH_KEYS, "neither gain_dbi nor diameter_m is given")
        if study.horizon_gain_dbi is None and study.transmitters:
            warn("The station's antenna is not given, so the zones are for 0 dBi all round.")
        return Station(horizon_gain_dbi=study.horizon_gain_dbi or 0.0)
    study.warn_unused(("horizon_gain_dbi",), "a pattern is given")
    antenna = station_antenna(study, study.freq_ghz)
    return Station(antenna, station_pointing(study, study.lat, study.lon))


def zones_layer(
    study: LossMap, grid: Grid, zones: list[Zone], margins_db: Floats, station: Station
) -> pd.DataFrame:
    """`margins_db` holds a grid for each zone."""
    rows, gain_dbi = [], math.nan if station.antenna else station.horizon_gain_dbi
    for zone, margin_db in zip(zones, margins_db, strict=True):
        shape = Contours.of(grid, margin_db).below(0)
        if shape.is_empty:
            continue
        lon, lat = shapely.get_coordinates(shapely.convex_hull(shapely.get_parts(shape))).T
        farthest_km = min(geodesic(study.lat, study.lon, lat, lon)[0].max(), study.radius_km)
        if cut := _reaches_edge(margin_db):
            warn(
                f'The zone "{zone.label}" reaches the edge of the map, and goes on beyond it. '
                "A larger radius_km shows more."
            )
        rows.append(
            {
                "transmitter": zone.transmitter,
                "required_loss_db": zone.required_db + gain_dbi,
                "area_km2": float(surface_km2(shape)),
                "max_distance_km": farthest_km,
                "limit": "maximum" if cut else None,
                "geometry": shape,
            }
        )
    return pd.DataFrame(rows, columns=[*LossMap.products[1].columns, "geometry"])


def _reaches_edge(margin_db: Floats) -> bool:
    """Whether the first or the last pixel of any row or column of the disc fails."""
    for values in (margin_db, margin_db.T):
        for run in (values, values[:, ::-1]):
            if (run[np.arange(len(run)), np.isnan(run).argmin(axis=1)] < 0).any():
                return True
    return False


def zones_style(zones: list[Zone]) -> Style:
    by_case = all(zone.transmitter for zone in zones)
    symbols = tuple(
        Symbol(
            zone.label, _COLORS[n % 4], zone.transmitter or zone.required_db, fill=0.1, width=1.3
        )
        for n, zone in enumerate(zones)
    )
    title = "Where a transmitter interferes" if by_case else "Zones"
    column = "transmitter" if by_case else "required_loss_db"
    return Style(title, symbols, column, tooltip=("area_km2", "max_distance_km"))


def zone_findings(study: LossMap, zones: list[Zone], layer: pd.DataFrame) -> dict[str, str]:
    findings = {}
    for zone in zones:
        column = "transmitter" if zone.transmitter else "required_loss_db"
        answer = "nowhere on the map"
        for row in layer[layer[column] == (zone.transmitter or zone.required_db)].to_dict(
            "records"
        ):
            share_pct = min(100, 100 * row["area_km2"] / (math.pi * study.radius_km**2))
            reach = quantity(row["max_distance_km"], "distance_km")
            reach = "to its edge" if row["limit"] == "maximum" else f"out to {reach}"
            area = quantity(row["area_km2"], "area_km2")
            answer = f"{area} ({share_pct:.0f} % of the map), {reach}"
        findings[f"Interferer {zone.label.lower()}" if zone.transmitter else zone.label] = answer
    return findings
