"""The system parameters of RR Appendix 7 (2024), Tables 7 to 10."""

import csv
import math
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

Bands = tuple[tuple[float, float], ...]

_WORDS = ("column", "modulation", "other", "other_orbit", "other_pattern", "caveat")


@dataclass(frozen=True)
class Column:
    """One column of Table 7, 8 or 9. None is a blank cell. Powers are in the bandwidth B."""

    column: str  # its name, which starts with its table's
    bands_ghz: Bands = ()
    services: tuple[str, ...] = ()
    orbits: tuple[str, ...] = ()
    modulation: str = ""  # of whichever station is protected
    other: str = "fixed"  # the service that the earth station shares with
    total_time_pct: float | None = None  # p0
    entries: float | None = None  # n
    time_pct: float | None = None  # p
    link_noise_db: float | None = None  # NL
    link_margin_db: float | None = None  # Ms
    equivalence_db: float | None = None  # W
    ref_bandwidth_hz: float | None = None  # B
    permissible_dbw: float | None = None  # Pr(p)
    other_gain_dbi: float | None = None  # Gx, or Gm in Table 9
    other_noise_temp_k: float | None = None  # Te
    other_power_dbw: float | None = None  # Pt of an analogue terrestrial station
    digital_gain_dbi: float | None = None
    digital_power_dbw: float | None = None
    other_orbit: str = ""
    other_pattern: str = ""
    other_horizon_gain_dbi: float | None = None  # Gr
    other_min_elevation_deg: float | None = None
    caveat: str = ""

    def computed_dbw(self, noise_k: float, bandwidth_hz: float, terrestrial: bool = False) -> float:
        """Pr(p) by eq. 127."""
        return permissible_dbw(noise_k, bandwidth_hz, *self.margins_db(terrestrial))

    def margins_db(self, terrestrial: bool) -> tuple[float, float, float]:
        """NL, Ms and W. A blank NL is 1 dB, or 0 for a terrestrial victim; a blank W is 0."""
        assert self.link_margin_db is not None
        link_db = float(not terrestrial) if self.link_noise_db is None else self.link_noise_db
        return link_db, self.link_margin_db, self.equivalence_db or 0

    def with_terrestrial(self, modulation: str | None) -> "Column":
        """Table 8's figures for one kind of terrestrial station; by default the stronger."""
        digital = replace(
            self, other_gain_dbi=self.digital_gain_dbi, other_power_dbw=self.digital_power_dbw
        )
        if modulation:
            return digital if modulation == "digital" else self
        return max(digital, self, key=_eirp_dbw)


@dataclass(frozen=True)
class Predetermined:
    """One row of Table 10. A blank condition always holds."""

    against: str
    airborne: bool
    service: str
    direction: str
    bands_ghz: Bands
    distance_km: float
    shielded: bool  # the distance shrinks with the horizon's elevation


def _eirp_dbw(column: Column) -> float:
    if column.other_power_dbw is None:
        return -math.inf
    return column.other_power_dbw + (column.other_gain_dbi or 0)


def covers(bands_ghz: Bands, freq_ghz: float) -> bool:
    """Whether any of the bands holds the frequency."""
    return any(low <= freq_ghz <= high for low, high in bands_ghz)


def permissible_dbw(
    noise_temp_k: float,
    bandwidth_hz: float,
    link_noise_db: float,
    link_margin_db: float,
    equivalence_db: float,
) -> float:
    """Pr(p), eq. 127."""
    noise_w = 1.38e-23 * noise_temp_k * bandwidth_hz
    share = 10 ** (link_margin_db / 10) - 1
    return 10 * math.log10(noise_w * share) + link_noise_db - equivalence_db


def typical_noise_temp_k(freq_ghz: float) -> float:
    """The noise temperature of an unknown receiving earth station (Table 6)."""
    return 75.0 if freq_ghz < 10 else 150.0 if freq_ghz <= 17 else 300.0


@cache
def table(number: int) -> tuple[Column, ...]:
    """The columns of one table.

    7: a transmitting earth station; 8: a receiving one; 9: the bidirectional case.
    """
    return tuple(
        Column(**{name: _cell(name, text) for name, text in row.items()}) for row in _rows(number)
    )


def fitting(number: int, service: str | None, freq_ghz: float) -> list[Column]:
    """The columns for a frequency, of one service or of any."""
    return [column for column in _at(number, freq_ghz) if service in (None, *column.services)]


@lru_cache
def _at(number: int, freq_ghz: float) -> list[Column]:
    return [column for column in table(number) if covers(column.bands_ghz, freq_ghz)]


def band_edges_ghz(number: int, service: str | None) -> set[float]:
    """Where a column of this table, or a row of Table 10, begins or ends."""
    bands = [column.bands_ghz for column in table(number) if service in column.services]
    bands += [row.bands_ghz for row in _table_10() if row.service in ("", service)]
    return {edge for each in bands for band in each for edge in band}


def for_orbit(columns: list[Column], gso: bool) -> list[Column]:
    """The columns, less those that are only for the other kind of orbit."""
    return [column for column in columns if column.orbits != ("non_gso" if gso else "gso",)]


def predetermined(
    against: str, airborne: bool, service: str | None, direction: str, freq_ghz: float
) -> Predetermined | None:
    """The row of Table 10 that applies, if any."""
    for row in _table_10():
        case = (row.against, row.airborne, row.service or service, row.direction or direction)
        in_band = not row.bands_ghz or covers(row.bands_ghz, freq_ghz)
        if in_band and case == (against, airborne, service, direction):
            return row
    return None


@cache
def _table_10() -> list[Predetermined]:
    return [
        Predetermined(
            against=row["against"],
            airborne=row["airborne"] == "yes",
            service=row["service"],
            direction=row["direction"],
            bands_ghz=_cell("bands_ghz", row["bands_ghz"]),
            distance_km=float(row["distance_km"]),
            shielded=row["shielded"] == "yes",
        )
        for row in _rows(10)
    ]


def _rows(number: int) -> list[dict[str, str]]:
    text = (files("zonecast") / "data" / f"appendix7_table{number}.csv").read_text("utf-8")
    return list(csv.DictReader(text.splitlines()))


def _cell(name: str, text: str) -> Any:
    if name == "bands_ghz":
        return tuple(tuple(map(float, band.split("-"))) for band in text.split())
    if name in ("services", "orbits"):
        return tuple(text.split())
    return text if name in _WORDS else float(text) if text else None
