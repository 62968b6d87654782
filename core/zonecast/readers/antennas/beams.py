"""A satellite's spot beams, one to a row (M.1143, Annex 1, Appendix 1)."""

from collections.abc import Sequence

import pandas as pd

from zonecast.base.errors import InputError
from zonecast.readers.tables.table import Table, read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source
from zonecast.schema.units import convert

MAX_BEAMS = 2000

_LEVELS = ("eirp", "mean_eirp", "min_eirp")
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
    column("bandwidth_mhz", above=0, maximum=1e4),
    column("polarization", "text", choices=("circular", "rhcp", "lhcp", "linear", "h", "v")),
    *(
        column(
            f"{name}_{unit}", minimum=-100, maximum=100, aliases=("max eirp",) * (name == "eirp")
        )
        for name in _LEVELS
        for unit in ("dbw_mhz", "dbw_4khz")
    ),
)


def read_beams(source: Source, patterns: Sequence[str], narrow: bool) -> Table:
    """Levels are given per MHz. With `narrow`, those of the worst 4 kHz take precedence."""
    keys = (*_COLUMNS, column("pattern", "text", choices=tuple(patterns)))
    table = read_table(source, keys)
    if len(table.rows) > MAX_BEAMS:
        raise InputError(f"it has over {MAX_BEAMS:,} beams, the limit.", where=source.label)
    beams = table.values = table.whole().reindex(columns=[key.name for key in keys])
    table.warn_of_unused_columns()
    for name in _LEVELS:
        wide, peak = beams[f"{name}_dbw_mhz"], beams.pop(f"{name}_dbw_4khz")
        peak = pd.Series(convert(peak.to_numpy(), "dbw_4khz", "dbw_mhz"))
        beams[f"{name}_dbw_mhz"] = peak.fillna(wide) if narrow else wide.fillna(peak)

    highest, mean, lowest = (beams[f"{name}_dbw_mhz"] for name in _LEVELS)
    aimed, fixed = beams["aim_lat"].notna(), beams["off_nadir_deg"].notna()
    for bad, key, problem in (
        (highest.isna(), "eirp_dbw_mhz", "missing. Give the beam's greatest e.i.r.p. density."),
        (mean > highest, "mean_eirp_dbw_mhz", "it is above the greatest e.i.r.p."),
        (lowest > mean.fillna(highest), "min_eirp_dbw_mhz", "it is above the mean or greatest."),
        (aimed != beams["aim_lon"].notna(), "aim_lon", "give both aim_lat and aim_lon."),
        (aimed == fixed, "off_nadir_deg", "give either this, or aim_lat and aim_lon."),
        ((beams["off_nadir_deg"] > 0) & beams["azimuth_deg"].isna(), "azimuth_deg", "missing."),
        (
            beams["minor_beamwidth_deg"] > beams["beamwidth_deg"],
            "minor_beamwidth_deg",
            "it is more than beamwidth_deg, which is the major axis. Swap the two.",
        ),
    ):
        table.fault(bad.to_numpy(), key, problem)
    table.whole()
    return table
