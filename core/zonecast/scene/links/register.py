"""A register of links, read, completed and measured."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools, Floats, Ints, Shapes, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import counted, listing, warn
from zonecast.geo.geodesy import geodesic, wrap_lon
from zonecast.geo.paths import elevation_deg, geodesic_lines
from zonecast.radio.decibels import wavelength_m
from zonecast.radio.fixed import FixedAntennas, Measured
from zonecast.readers.registers import read_register
from zonecast.readers.registers.columns import COLUMNS, ENDS
from zonecast.readers.registers.plain import is_own_output
from zonecast.readers.tables.table import Table
from zonecast.scene.links.columns import (
    CHECK_COLUMNS,
    HOP_COLUMNS,
    LINK_COLUMNS,
    OPTIONAL_LINK_COLUMNS,
)
from zonecast.scene.links.figures import fill_figures
from zonecast.scene.links.keys import RegisterKeys
from zonecast.schema.columns import passed_names, quantity
from zonecast.schema.plausibility import warn_of_tall_masts
from zonecast.schema.result import ASSUMED

End = Literal["tx", "rx"]
Ground = Callable[[Floats, Floats], Floats]  # height above sea level at latitudes and longitudes

SHORTEST_KM, LONGEST_KM = 0.001, 1000.0
_DEFAULT_HEIGHT_M = 30.0  # as in SA.1626
_DEFAULT_SECTOR_DEG = 90.0
_SUSPECT_DBW = 20.0
_SUSPECT_KM = 250.0
_TRANSMITTER = ["row", "link", "tx_lat", "tx_lon", "tx_height_m", "freq_ghz", "polarization"]


@dataclass
class Register:
    """The usable links. What is unknown is NaN."""

    label: str
    links: pd.DataFrame  # LINK_COLUMNS, and those of OPTIONAL_LINK_COLUMNS that have values
    extra: pd.DataFrame  # the register's other columns
    rows: Ints  # each link's row in its file
    measured: Measured | None = None

    def __len__(self) -> int:
        return len(self.links)

    def __getitem__(self, column: str) -> Floats:
        """A column of numbers."""
        return floats(self.links.get(column, np.full(len(self), np.nan)))

    def take(self, which: Ints | slice | pd.Index) -> "Register":
        """Some of the links, by position."""
        links, extra = (f.iloc[which].reset_index(drop=True) for f in (self.links, self.extra))
        return Register(self.label, links, extra, self.rows[which], self.measured)

    def each_transmitter_once(self, toward: tuple[float, float] | None = None) -> "Register":
        """Of a transmitter's links, the one whose beam passes nearest a latitude and longitude.

        With no such place, one for each site that it sends to: that of the highest receiver.
        """
        if pd.Index(self.rows).is_unique:
            return self
        same, rank = [*_TRANSMITTER, "rx_lat", "rx_lon"], -self["rx_height_m"]
        if toward:
            bearing_deg = geodesic(self["tx_lat"], self["tx_lon"], *toward)[1]
            same, rank = _TRANSMITTER, np.abs(wrap_lon(bearing_deg - self["azimuth_deg"]))
        ranked = self.links.reindex(columns=same).iloc[np.argsort(rank, kind="stable")]
        if not (again := ranked.duplicated().sort_index().to_numpy()).any():
            return self
        warn(
            "note",
            "one_transmitter",
            f"{self.label}: a transmitter with several receivers is counted once, which leaves out "
            f"{counted(int(again.sum()), 'further receiver')}.",
        )
        return self.take(np.flatnonzero(~again))

    def assume(self, columns: str | list[str], value: float) -> None:
        """Fill the blanks of a column, or of several with one unit, and say so."""
        blank = {c: np.isnan(self[c]) for c in ([columns] if isinstance(columns, str) else columns)}
        if names := [column for column, rows in blank.items() if rows.any()]:
            for column in names:
                self.links[column] = np.nan_to_num(self[column], nan=value)
                self.mark_assumed(column, blank[column])
            links = counted(int(np.any(list(blank.values()), axis=0).sum()), "link")
            taken = f"{' and '.join(names)} {'are' if names[1:] else 'is'} taken as"
            warn(
                "risk",
                "link_default",
                f"{self.label}: {taken} {quantity(value, names[0])} for {links}.",
            )

    def mark_assumed(self, column: str, rows: Bools) -> None:
        """List a column under `assumed` for these rows, so that a later study may replace it."""
        listed = self.links.get(ASSUMED, pd.Series(None, self.links.index, "str"))
        self.links[ASSUMED] = listed.mask(rows, (listed.fillna("") + f" {column}").str.strip())

    def antennas(self, end: End, default: str = "f699") -> FixedAntennas:
        """One end's antennas, each aimed at the other end."""
        names = self.links.get(f"{end}_pattern")
        pattern = np.array(default) if names is None else names.fillna(default).to_numpy(dtype=str)
        width = self[f"{end}_beamwidth_deg"]
        if (np.isnan(width) & np.char.startswith(pattern, "f1336_sector")).any():
            warn(
                "risk",
                "sector_width",
                f"Sector antennas with no {end}_beamwidth_deg are assumed to be "
                f"{_DEFAULT_SECTOR_DEG:g}° wide.",
            )
        back = "" if end == "tx" else "back_"
        return FixedAntennas.of(
            pattern,
            self[f"{end}_gain_dbi"],
            self["freq_ghz"],
            self[f"{back}azimuth_deg"],
            self[f"{back}elevation_deg"],
            self[f"{end}_diameter_m"] / wavelength_m(self["freq_ghz"]),
            np.nan_to_num(width, nan=_DEFAULT_SECTOR_DEG),
            self.measured,
        )

    def lines(self) -> Shapes:
        """Each link's geodesic, from transmitter to receiver."""
        columns = "tx_lat", "tx_lon", "rx_lat", "rx_lon", "azimuth_deg", "length_km"
        return geodesic_lines(*(self[column] for column in columns))

    def layer(self, **columns: Any) -> pd.DataFrame:
        """The layer `links`: the links, a study's own columns, then those that pass through."""
        frame = self.links.assign(**columns)
        extra = self.extra.rename(columns=passed_names(self.extra.columns, [*frame.columns, "fid"]))
        return pd.concat([frame, extra], axis=1).assign(geometry=self.lines())


def load_register(
    keys: RegisterKeys,
    needs: Sequence[str] = (),
    ground: Ground | None = None,
    wanted: Callable[[Register], Bools] | None = None,
    gain_dbi: float | None = None,
) -> Register:
    """Read a study's register of links.

    Links that lack a column in `needs`, even after the preset, are rejected.

    `ground` supplies the ground heights that the register does not, of the links that `wanted`
    picks: each may cost a download. `gain_dbi` serves the antennas that have none.

    A diversity receiver makes a link of its own only in a study that needs the receivers' gains.
    """
    table = read_register(keys.links, keys.pair_by, keys.include_inactive)
    register = complete(table, keys, needs, ground, wanted, gain_dbi)
    return register if "rx_gain_dbi" in needs else register.each_transmitter_once()


def complete(
    table: Table,
    keys: RegisterKeys,
    needs: Sequence[str] = (),
    ground: Ground | None = None,
    wanted: Callable[[Register], Bools] | None = None,
    gain_dbi: float | None = None,
) -> Register:
    """Check a table of links, fill its blanks and aim its antennas."""
    given = table.values.columns.tolist()
    table.values = table.values.reindex(columns=[key.name for key in COLUMNS])
    with np.errstate(all="ignore"):  # bad rows are still among the good
        _measure(table)
        measured = fill_figures(table, keys, gain_dbi)
    _require(table, needs, given)
    table = table.usable()
    if len(strong := table.rows[(table.values["power_dbw"] > _SUSPECT_DBW).to_numpy()]):
        warn(
            "risk",
            "high_power",
            f"{table.label}: a power over {_SUSPECT_DBW:g} dBW is rare at a link's antenna. Is it "
            f"dBm, or an e.i.r.p.? See row {listing(strong.tolist())}.",
        )
    warn_of_tall_masts(table.values[[f"{end}_height_m" for end in ENDS]], table.rows, table.label)
    if is_own_output(table):
        table = _as_first_read(table)

    links = table.values
    if (unnamed := links["link"].isna()).any():
        links["link"] = links["link"].astype(object).mask(unnamed, table.rows.astype(str))
    links["row"] = table.rows
    kept = [*LINK_COLUMNS, *(name for name in OPTIONAL_LINK_COLUMNS if links[name].notna().any())]
    register = Register(table.label, links.reindex(columns=kept), table.extra, table.rows, measured)
    if keys.fs_height_m is None:
        register.assume([f"{end}_height_m" for end in ENDS], _DEFAULT_HEIGHT_M)
    _aim(register, keys.k_factor, ground, wanted(register) if wanted else np.True_)
    return register


def _as_first_read(table: Table) -> Table:
    """Earlier studies' links, each once, and without what those studies worked out."""
    study = table.extra["kind"].astype(str) + "/" + table.extra["name"].astype(str)
    same = ["link", "tx_lat", "tx_lon", "rx_lat", "rx_lon", "freq_ghz"]
    first = study.groupby([table.values[name] for name in same], dropna=False).transform("first")
    if repeats := int((study != first).sum()):
        warn(
            "note",
            "repeated_links",
            f"{table.label}: links that come from several studies are counted once "
            f"({counted(repeats, 'link')}).",
        )
    stale = ["kind", "name", *HOP_COLUMNS, *CHECK_COLUMNS]
    table = table.take((study == first).to_numpy())
    if "row" in table.extra and pd.api.types.is_integer_dtype(table.extra["row"]):
        table.rows = table.extra["row"].to_numpy(int)
    route = _routes(table.extra)
    table.extra = table.extra.drop(columns=[*stale, "row_route"], errors="ignore")
    if route is not None:
        table.extra["route"] = route
    return table


def _routes(earlier: pd.DataFrame) -> "pd.Series[Any] | None":
    """The register's own routes, or else the earlier studies', with numbers kept distinct."""
    if "row_route" in earlier or "route" not in earlier:
        return earlier.get("row_route")
    numbers = pd.to_numeric(earlier["route"], errors="coerce")
    if numbers.count() < earlier["route"].count() or (numbers % 1 > 0).any():
        return earlier["route"]
    study = [earlier["kind"], earlier["name"]]
    highest = numbers.groupby(study, sort=False).max().fillna(0)
    before = (highest.cumsum() - highest).reindex(pd.MultiIndex.from_arrays(study))
    return (numbers + before.to_numpy()).astype("Int64")


def _measure(table: Table) -> None:
    links = table.values
    ends = (links[name].to_numpy(float) for name in ("tx_lat", "tx_lon", "rx_lat", "rx_lon"))
    length_km, links["azimuth_deg"], links["back_azimuth_deg"] = geodesic(*ends)
    links["length_km"] = length_km
    table.fault(length_km < SHORTEST_KM, None, "both ends are at the same place.")
    table.fault(
        length_km > LONGEST_KM,
        None,
        f"its ends are over {LONGEST_KM:,.0f} km apart. Has a coordinate lost its sign?",
    )
    if len(long := table.rows[(length_km > _SUSPECT_KM) & (length_km <= LONGEST_KM)]):
        warn(
            "risk",
            "long_links",
            f"{table.label}: links over {_SUSPECT_KM:g} km long are rare. "
            f"Check the coordinates in row {listing(long.tolist())}.",
        )


def _require(table: Table, needs: Sequence[str], given: Sequence[str]) -> None:
    for name in needs:
        blank = table.values[name].isna().to_numpy()
        if blank.all() and name not in given:
            instead = {"power_dbw": " or eirp_dbw", "rx_noise_temp_k": " or rx_noise_figure_db"}
            found = f" The table has {table.found}." if table.found else ""
            raise InputError(
                f"no column gives it. Add {name}{instead.get(name, '')}, name its heading in "
                "columns, or choose a preset that has it." + found,
                name,
                table.label,
                code="missing_column",
            )
        table.fault(blank, name, "it is not given, and no preset supplies it.")


def _aim(
    register: Register, k_factor: float, ground: Ground | None, wanted: Bools | np.bool_
) -> None:
    """Point each antenna at the other."""
    for end in ENDS:
        if ground and (blank := np.isnan(register[f"{end}_ground_m"]) & wanted).any():
            found_m = ground(register[f"{end}_lat"][blank], register[f"{end}_lon"][blank])
            register.links.loc[blank, f"{end}_ground_m"] = found_m
    tx_m, rx_m = altitudes_m(register)
    fixed_deg = register["beam_elevation_deg"]
    level = np.isnan(register["tx_ground_m"] + register["rx_ground_m"]) & np.isnan(fixed_deg)
    if (level := level & wanted).any():
        warn(
            "note",
            "level_ground",
            f"{register.label}: ground heights are missing for {counted(int(level.sum()), 'link')}"
            ", so their elevation angles assume level ground. Add tx_ground_m and rx_ground_m, "
            "or give a dem.",
        )
    for column, heights_m in (
        ("elevation_deg", (tx_m, rx_m)),
        ("back_elevation_deg", (rx_m, tx_m)),
    ):
        aimed_deg = elevation_deg(register["length_km"], *heights_m, k_factor)
        register.links[column] = np.where(np.isnan(fixed_deg), aimed_deg, fixed_deg)


def altitudes_m(register: Register) -> tuple[Floats, Floats]:
    """Both antennas above sea level. An unknown ground height is the other end's, or else 0."""
    tx_m, rx_m = register["tx_ground_m"], register["rx_ground_m"]
    known_m = np.nan_to_num(np.fmax(tx_m, rx_m))
    return (
        np.where(np.isnan(tx_m), known_m, tx_m) + register["tx_height_m"],
        np.where(np.isnan(rx_m), known_m, rx_m) + register["rx_height_m"],
    )
