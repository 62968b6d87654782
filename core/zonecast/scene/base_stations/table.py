"""A table of base stations, read and completed to one sector a row."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import counted, listing, warn
from zonecast.radio.mobile import BASE_PRESETS, Cell
from zonecast.readers.tables.assumed import assumed_words, restore_assumed, take_assumed
from zonecast.readers.tables.table import Table, read_table
from zonecast.scene.base_stations import network
from zonecast.scene.base_stations.columns import SECTOR_COLUMNS
from zonecast.scene.base_stations.keys import BaseStationKeys
from zonecast.schema.declaration import column
from zonecast.schema.plausibility import warn_of_tall_masts
from zonecast.schema.result import ASSUMED
from zonecast.schema.source import Source

COLUMNS = (
    column("name", "text", aliases=("sector", "site", "site name", "cell", "cell id", "id")),
    column("lat", required=True),
    column("lon", required=True),
    column("height_m", above=0, maximum=3000, aliases=("antenna height",)),
    column("ground_m", minimum=-500, maximum=9000, aliases=("ground height", "ground elevation")),
    column("azimuth_deg", minimum=-360, maximum=360, aliases=("bearing", "direction")),
    column(
        "freq_ghz",
        minimum=0.1,
        maximum=105,
        aliases=("centre freq", "center freq"),
        weak_aliases=("tx freq", "downlink freq", "dl freq", "carrier freq"),
    ),
    column(
        "bandwidth_mhz",
        above=0,
        maximum=5000,
        aliases=("channel width",),
        weak_aliases=("channel bandwidth",),
    ),
    column(
        "power_dbw",
        minimum=-100,
        maximum=60,
        aliases=("tx power",),
        weak_aliases=tuple(
            f"{kind} {end}power"
            for kind in ("max", "total", "output", "conducted", "sector", "cell", "carrier")
            for end in ("", "tx ")
        ),
    ),
    column(
        "eirp_dbw", minimum=-100, maximum=100, weak_aliases=("max eirp", "tx eirp", "peak eirp")
    ),
    column("activity_pct", above=0, maximum=100, aliases=("load",)),
    column("preset", "text", choices=tuple(BASE_PRESETS), aliases=("base preset",)),
    column("tilt_deg", minimum=-90, maximum=90, aliases=("downtilt", "mechanical tilt")),
    column("cell_radius_m", minimum=1, maximum=100_000),
    column("below_roofs", "text", choices=("true", "false", "yes", "no", "1", "0")),
)
_SITE_AZIMUTHS_DEG = (0.0, 120.0, 240.0)
_SUSPECT_DBW = 30.0
_WIDEST_MHZ = max(preset.bandwidth_mhz for preset in BASE_PRESETS.values())
_FILLED = ("height_m", "power_dbw", "bandwidth_mhz", "activity_pct", "tilt_deg", "cell_radius_m")


@dataclass(frozen=True)
class Network:
    label: str
    sectors: pd.DataFrame  # SECTOR_COLUMNS
    extra: pd.DataFrame  # the table's other columns
    cells: tuple[Cell, ...]
    cell: Ints  # each sector's, among them
    clutter_pct: Floats  # NaN where there is no clutter
    statistics: str
    method: str  # in words

    def __len__(self) -> int:
        return len(self.sectors)

    def __getitem__(self, name: str) -> Floats:
        return floats(self.sectors[name])


def load_network(
    source: Source, keys: BaseStationKeys, freq_ghz: float, reach_mhz: float = math.inf
) -> Network:
    """Read a table of base stations as sectors.

    A sector with no frequency is on `freq_ghz`. One whose channel lies over `reach_mhz` from that
    cannot interfere, and needs no preset.
    """
    table = read_table(source, COLUMNS, prefer="base_stations")
    rows = table.values = table.values.reindex(columns=[key.name for key in COLUMNS])
    earlier = take_assumed(table)
    blank = rows.isna()
    # An earlier study's assumption gives way to this one's keys, and to any preset that it names.
    own = [name for name in earlier if keys.base_preset or keys.given(_keys_for(name))]
    if "freq_ghz" in earlier:  # and what it assumed for another frequency does not hold here
        earlier.loc[(earlier["freq_ghz"] - freq_ghz).abs() > 1e-9] = np.nan
    restore_assumed(rows, earlier.drop(columns=own), table.label)
    if blanks := int(rows["freq_ghz"].isna().sum()):
        rows["freq_ghz"] = rows["freq_ghz"].fillna(freq_ghz)
        warn(
            "assumption",
            "sector_frequency",
            f"{table.label}: freq_ghz is taken as the station's for {counted(blanks, 'row')}.",
        )
    width_mhz = floats(rows["bandwidth_mhz"].fillna(keys.base_bandwidth_mhz or _WIDEST_MHZ))
    idle = np.abs(floats(rows["freq_ghz"]) - freq_ghz) * 1000 > reach_mhz + width_mhz / 2
    _choose_presets(table, keys, idle)
    always_on = keys.base_activity_pct is None and bool(rows["activity_pct"].isna().any())
    usual = _fill_figures(table, keys, idle)
    rows["stand_in"] = idle & blank["preset"] & (keys.base_preset is None)
    blank["power_dbw"] &= blank["eirp_dbw"]
    blank[[name for name in _FILLED if keys.given(_keys_for(name))]] = False
    rows[ASSUMED] = assumed_words(blank & rows.notna())
    table = table.usable()
    network.state_method(keys, freq_ghz, always_on)
    if len(strong := table.rows[(table.values["power_dbw"] > _SUSPECT_DBW).to_numpy()]):
        warn(
            "risk",
            "high_power",
            f"{table.label}: a power over {_SUSPECT_DBW:g} dBW is rare at a sector's antenna. Is "
            f"it dBm, or an e.i.r.p.? See row {listing(strong.tolist())}.",
        )
    if (table.values["activity_pct"] <= 1).any():
        warn(
            "risk",
            "low_activity",
            f"{table.label}: an activity_pct of 1 or less is unusual, because it is a percentage. "
            "For half the time, write 50.",
        )
    warn_of_tall_masts(table.values[["height_m"]], table.rows, table.label)
    sectors, row = _one_sector_a_row(table)
    cells, cell = _cells(sectors, usual)
    sectors["preset"] = sectors["preset"].mask(sectors["stand_in"])
    above = sectors["below_roofs"].isin(("false", "no", "0")).to_numpy()
    if keys.base_clutter_pct is None and (sectors["below_roofs"].notna() & ~above).any():
        warn(
            "assumption",
            "no_clutter_loss",
            f"{table.label}: below_roofs gives no clutter loss without base_clutter_pct.",
        )
    return Network(
        label=table.label,
        sectors=sectors.reindex(columns=list(SECTOR_COLUMNS)),
        extra=table.extra.iloc[row].reset_index(drop=True),
        cells=cells,
        cell=cell,
        clutter_pct=np.where(above, np.nan, keys.base_clutter_pct or np.nan),
        statistics=keys.beam_statistics,
        method=network.method_words(keys.beam_statistics, keys.base_clutter_pct),
    )


def _keys_for(column: Hashable) -> set[str]:
    return {f"base_{column}"} & BaseStationKeys.declared().keys()


def _choose_presets(table: Table, keys: BaseStationKeys, idle: Bools) -> None:
    """An `idle` sector is out of band. It only has to be drawn, so the nearest preset stands in."""
    rows = table.values
    presets, freqs_ghz = rows["preset"].to_numpy(object, copy=True), floats(rows["freq_ghz"])
    blank = rows["preset"].isna().to_numpy()
    presets[blank & idle] = keys.base_preset or _nearest_presets(freqs_ghz[blank & idle])
    blank = blank & ~idle
    for freq_ghz in np.unique(freqs_ghz[blank]):
        own = blank & (freqs_ghz == freq_ghz)
        try:
            presets[own] = network.choose_preset(keys, freq_ghz)
        except InputError as error:
            table.fault(own, "preset", error.problem)
    rows["preset"] = presets


def _nearest_presets(freqs_ghz: Floats) -> list[str]:
    names = list(BASE_PRESETS)
    middles_ghz = floats([np.mean(BASE_PRESETS[name].band_ghz) for name in names])
    return [names[own] for own in np.abs(freqs_ghz[:, None] - middles_ghz).argmin(axis=1)]


def _fill_figures(table: Table, keys: BaseStationKeys, idle: Bools) -> dict[str, Cell]:
    """Blanks take the keys' figures, or else the preset's. Returns each preset's cell."""
    rows, cells = table.values, {}
    for preset in rows["preset"].dropna().unique():
        own = (rows["preset"] == preset).to_numpy()
        freqs_ghz = floats(rows["freq_ghz"][own & ~idle]).tolist() or BASE_PRESETS[preset].band_ghz
        base = network.base_station(keys, preset, min(freqs_ghz))
        if preset != network.OWN_ARRAY:
            network.check_band(preset, max(freqs_ghz))
        cell = cells[preset] = base.cell
        from_eirp = rows["eirp_dbw"][own] - cell.array.peak_dbi
        if ((from_eirp - rows["power_dbw"][own]).abs() > 1)[~idle[own]].any():
            warn(
                "assumption",
                "eirp_disagrees",
                f"{table.label}: power_dbw plus the gain of the array is not eirp_dbw. Each sector "
                "takes the higher of the two.",
            )
        rows.loc[own, "power_dbw"] = np.fmax(rows["power_dbw"][own], from_eirp)
        figures = {"tilt_deg": cell.array.tilt_deg, "cell_radius_m": cell.cell_radius_m}
        taken = []
        for name in _FILLED:
            value = figures[name] if name in figures else getattr(base, name)
            blank = own & rows[name].isna().to_numpy()
            rows.loc[blank, name] = value
            if np.isnan(value):
                table.fault(blank, name, f"it is given neither in the table nor as base_{name}.")
            elif (
                (blank & ~idle).any()
                and name != "activity_pct"
                and getattr(keys, f"base_{name}") is None
            ):
                taken.append(f"{name} = {value:g}")
        if taken and preset != network.OWN_ARRAY:
            warn(
                "risk",
                "preset_values",
                f"{table.label}: blank cells take the urban values of the preset {preset}: "
                f"{listing(taken)}.",
            )
    return cells


def _one_sector_a_row(table: Table) -> tuple[pd.DataFrame, Ints]:
    """The sectors, and the position in the table that each comes from."""
    rows = table.values
    sites = rows["azimuth_deg"].isna().to_numpy()
    row = np.repeat(np.arange(len(rows)), np.where(sites, len(_SITE_AZIMUTHS_DEG), 1))
    sectors = rows.iloc[row].reset_index(drop=True).assign(row=table.rows[row])
    names = sectors["name"].astype(object).fillna("Sector " + sectors["row"].astype(str))
    if sites.any():
        spread = np.tile(_SITE_AZIMUTHS_DEG, sites.sum())
        sectors.loc[sites[row], "azimuth_deg"] = spread
        warn(
            "risk",
            "three_sectors",
            f"{table.label}: each row with no azimuth_deg ({sites.sum():,} in all) is taken as a "
            "site with three sectors, toward 0°, 120° and 240°.",
        )
    sectors["azimuth_deg"] %= 360
    if (shared := names.duplicated(keep=False)).any():
        names[shared] += sectors["azimuth_deg"][shared].map(" ({:g}°)".format)
    return sectors.assign(sector=names), row


def _cells(sectors: pd.DataFrame, usual: dict[str, Cell]) -> tuple[tuple[Cell, ...], Ints]:
    # Rounded, so that sectors share the directions of their beams.
    figures = sectors[["preset", "height_m", "tilt_deg", "cell_radius_m"]].round(1)
    cell, kinds = pd.MultiIndex.from_frame(figures).factorize()
    return tuple(
        replace(
            usual[preset],
            array=replace(usual[preset].array, tilt_deg=float(tilt_deg)),
            height_m=float(height_m),
            cell_radius_m=float(radius_m),
        )
        for preset, height_m, tilt_deg, radius_m in kinds
    ), cell
