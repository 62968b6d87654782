"""A satellite's spot beams, one to a row (M.1143, Annex 1, Appendix 1)."""

import math
from collections.abc import Sequence

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.radio.density import MHZ, Density
from zonecast.readers.tables.table import Table, read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

MAX_BEAMS = 2000

LOADS = ("", "mean_", "min_")  # these lead the columns of the greatest, mean and least load
_ROUNDING_DB = 1e-9
_COLUMNS = (
    column("beam", "text", aliases=("name", "id")),
    column("off_nadir_deg", minimum=0, maximum=89, aliases=("nadir angle",)),
    column("azimuth_deg", minimum=-360, maximum=360),
    column("aim_lat", aliases=("lat",)),
    column("aim_lon", aliases=("lon",)),
    column("sat_lon"),
    column("beamwidth_deg", required=True, minimum=0.02, maximum=180, aliases=("major axis",)),
    column("minor_beamwidth_deg", minimum=0.02, maximum=180, aliases=("minor axis",)),
    column("orientation_deg", minimum=-360, maximum=360),
    column("gain_dbi", minimum=0, maximum=80, aliases=("max gain", "peak gain")),
    column("side_lobe_db", minimum=-30, maximum=-10),
    column("freq_ghz", minimum=0.1, maximum=105),
    column("bandwidth_mhz", above=0, maximum=1e4, aliases=("max bandwidth",)),
    *(column(f"{load}bandwidth_mhz", above=0, maximum=1e4) for load in LOADS[1:]),
    column("polarization", "text", choices=("circular", "rhcp", "lhcp", "linear", "h", "v")),
    *(
        column(f"{load}eirp_{unit}", minimum=-100, maximum=100, aliases=("max eirp",) * (not load))
        for load in LOADS
        for unit in ("dbw_mhz", "dbw_4khz")
    ),
)


def read_beams(
    source: Source, patterns: Sequence[str], narrow: bool, bandwidth_mhz: float | None = None
) -> Table:
    """Read a table of spot beams.

    Each load's e.i.r.p. becomes the height of its spectrum, per MHz, however narrow that is.

    With `narrow`, the worst 4 kHz takes precedence. `bandwidth_mhz` is for beams that give none.
    """
    keys = (*_COLUMNS, column("pattern", "text", choices=tuple(patterns)))
    table = read_table(source, keys)
    if len(table.rows) > MAX_BEAMS:
        raise InputError(
            f"the table has more than the limit of {MAX_BEAMS:,} beams.",
            where=source.label,
            code="limit",
        )
    levels = [_stated(table, f"{load}eirp", narrow) for load in LOADS]
    beams = table.values = table.whole().reindex(columns=[key.name for key in keys])
    width_mhz, in_mhz = np.full(len(beams), bandwidth_mhz or math.inf), []
    height = np.full(len(beams), np.nan)
    for load, stated in zip(LOADS, levels, strict=True):
        own_mhz = floats(beams[f"{load}bandwidth_mhz"])
        if load:
            problem = "it is more than the bandwidth that the beam has at a higher load."
            table.fault(own_mhz > width_mhz, f"{load}bandwidth_mhz", problem)
        width_mhz = beams[f"{load}bandwidth_mhz"] = np.where(np.isnan(own_mhz), width_mhz, own_mhz)
        density = Density(*stated, width_mhz * MHZ)
        in_mhz.append(density.within(MHZ))
        # A load that gives only its bandwidth has fewer carriers, each as strong as before.
        own = Density(density.per_hz, 1.0).within(MHZ)
        beams[f"{load}eirp_dbw_mhz"] = np.where(np.isnan(own) & ~np.isnan(own_mhz), height, own)
        height = np.where(np.isnan(own), height, own)

    beams["ref_bandwidth_hz"] = levels[0][1]
    highest, mean, lowest = in_mhz
    aimed, fixed = beams["aim_lat"].notna(), beams["off_nadir_deg"].notna()
    for bad, key, problem in (
        (np.isnan(highest), "eirp_dbw_mhz", "missing. Give the beam's greatest e.i.r.p. density."),
        (mean > highest + _ROUNDING_DB, "mean_eirp_dbw_mhz", "it is above the greatest e.i.r.p."),
        (
            lowest > np.fmin(mean, highest) + _ROUNDING_DB,
            "min_eirp_dbw_mhz",
            "it is above the mean or greatest.",
        ),
        (aimed != beams["aim_lon"].notna(), "aim_lon", "give both aim_lat and aim_lon."),
        (aimed == fixed, "off_nadir_deg", "give either this, or aim_lat and aim_lon."),
        ((beams["off_nadir_deg"] > 0) & beams["azimuth_deg"].isna(), "azimuth_deg", "missing."),
        (
            beams["minor_beamwidth_deg"] > beams["beamwidth_deg"],
            "minor_beamwidth_deg",
            "it is more than beamwidth_deg, which is the major axis. Swap the two.",
        ),
    ):
        table.fault(np.asarray(bad), key, problem)
    table.whole()
    return table


def _stated(table: Table, name: str, narrow: bool) -> tuple[Floats, Floats]:
    """Each beam's level and its reference bandwidth, from whichever column has it."""
    level, ref_hz = np.full(len(table.rows), np.nan), np.full(len(table.rows), MHZ)
    for key in (f"{name}_dbw_mhz", f"{name}_dbw_4khz")[:: 1 if narrow else -1]:
        if key in table.values:
            own, own_hz = table.stated(key)
            level, ref_hz = np.where(np.isnan(own), [level, ref_hz], [own, own_hz])
    return level, ref_hz
