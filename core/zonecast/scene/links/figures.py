"""The radio figures that a register lacks: worked out from its others, or from a preset."""

from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, floats
from zonecast.base.notices import counted, listing, warn
from zonecast.radio.decibels import from_db, noise_dbw, wavelength_m
from zonecast.radio.dishes import peak_gain_dbi
from zonecast.radio.fixed import Measured
from zonecast.radio.presets import FIXED_PATTERNS, PRESETS
from zonecast.readers.antennas.patterns import read_measured
from zonecast.readers.registers.columns import ENDS
from zonecast.readers.tables.assumed import assumed_words, restore_assumed, take_assumed
from zonecast.readers.tables.table import Table
from zonecast.scene.links.keys import RegisterKeys
from zonecast.schema.notation import match_choice
from zonecast.schema.result import ASSUMED
from zonecast.schema.source import Source

_BEST_DISH_DB = 2.25  # by which an ideal aperture's gain exceeds the 20 log(D/λ) + 7.7 of F.699
_WIDEST_DISH_DEG = 180.0


def fill_figures(table: Table, keys: RegisterKeys, gain_dbi: float | None) -> Measured | None:
    """Fill the table's blanks, and list what was assumed. Return the keys' measured pattern.

    `gain_dbi` serves the antennas that have none.
    """
    earlier = take_assumed(table)
    links, label = table.values, table.label
    _settle_patterns(links, keys.fs_pattern, label)
    _derive(links, label)
    if gain_dbi is not None and links[[f"{end}_gain_dbi" for end in ENDS]].isna().any(axis=None):
        for end in ENDS:
            _fill(links, f"{end}_gain_dbi", gain_dbi)
        _derive(links, label)
    measured = _measured_pattern(links, keys.fs_pattern)
    for end in ENDS if keys.fs_height_m is not None else ():
        _fill(links, f"{end}_height_m", keys.fs_height_m)
    blank = links.isna()  # what the user's keys gave is no assumption
    _fill_from_presets(links, keys, label)
    if not earlier.columns.empty:
        _restore(links, earlier, label, bool(keys.preset))
    if "diameter_m" in table.usual:
        _assume_dishes(links, table.usual["diameter_m"], label)
    links[ASSUMED] = assumed_words(blank & links.notna())
    return measured


def _assume_dishes(links: pd.DataFrame, diameter_m: float, label: str) -> None:
    """For a register that publishes no gains. A small dish spreads a given e.i.r.p. widely."""
    gain_dbi = peak_gain_dbi(diameter_m / wavelength_m(floats(links["freq_ghz"])))
    blank = links[[f"{end}_gain_dbi" for end in ENDS]].isna().any(axis=1) & np.isfinite(gain_dbi)
    if not blank.any():
        return
    for end in ENDS:
        _fill(links, f"{end}_gain_dbi", gain_dbi)
    _derive(links, label)
    span = " to ".join(dict.fromkeys(f"{dbi:.1f}" for dbi in np.sort(gain_dbi[blank])[[0, -1]]))
    warn(
        "risk",
        "gain_assumed",
        f"{label} gives no gain for {counted(int(blank.sum()), 'link')}, so it is taken as that of "
        f"a {diameter_m:g} m dish: {span} dBi. A larger receiving dish receives more interference "
        "on its axis. Give a preset or, in screen, siting and licensing, fs_gain_dbi.",
    )


def _restore(links: pd.DataFrame, earlier: pd.DataFrame, label: str, own_preset: bool) -> None:
    """What follows from other figures is worked out again, since those may have been replaced."""
    for end in ENDS:
        if f"{end}_diameter_m" in earlier:
            earlier.loc[links[f"{end}_gain_dbi"].notna(), f"{end}_diameter_m"] = np.nan
    # A pattern belongs to its preset, even if the new one names none.
    stale = ["eirp_dbw", *(f"{end}_pattern" for end in ENDS if own_preset)]
    restore_assumed(links, earlier.drop(columns=stale, errors="ignore"), label)
    _derive(links, label)


def _settle_patterns(links: pd.DataFrame, chosen: str | Source | None, label: str) -> None:
    """The register's own pattern, else the study's. A beam all round is no dish."""
    default = "measured" if isinstance(chosen, Source) else chosen
    choices = (*FIXED_PATTERNS, default or "f699")
    for end in ENDS:
        stated = links[f"{end}_pattern"].notna() | links[f"{end}_beamwidth_deg"].notna()
        if not (chosen or stated.any()):
            continue
        written = links[f"{end}_pattern"].astype(object)
        known = {text: match_choice(text, choices) for text in written.dropna().unique()}
        if unknown := [text for text, name in known.items() if name is None]:
            warn(
                "risk",
                "unknown_pattern",
                f"{label}: {end}_pattern {listing(unknown)} is not a reference pattern, so it is "
                "not used. Give a measured pattern's file as fs_pattern.",
            )
        names = written.map(known).astype(object) if known else written
        if chosen and (own := int((names.notna() & (names != default)).sum())):
            warn(
                "note",
                "register_pattern",
                f"The register's {end}_pattern is used for {counted(own, 'link')}, instead of "
                "fs_pattern.",
            )
        if not isinstance(chosen, Source):
            round_about = names.isna() & (links[f"{end}_beamwidth_deg"] > _WIDEST_DISH_DEG)
            names = names.mask(round_about, "f1336_omni")
        links[f"{end}_pattern"] = names.fillna(default) if default else names


def _derive(links: pd.DataFrame, label: str) -> None:
    """What follows from a link's other figures."""
    # A power that is too low for its e.i.r.p. would raise the gain, and lower every side lobe.
    dish_dbi = _dish_gain_dbi(links, "tx")
    too_high = links["eirp_dbw"] - links["power_dbw"] > dish_dbi + _BEST_DISH_DB
    _fill(links, "tx_gain_dbi", dish_dbi, too_high)
    gap_db = links["power_dbw"] + links["tx_gain_dbi"] - links["eirp_dbw"]
    if odd := int((gap_db.abs() > 0.5).sum()):
        warn(
            "risk",
            "eirp_disagrees",
            f"{label}: power_dbw plus tx_gain_dbi is not eirp_dbw for {counted(odd, 'link')}. "
            "The e.i.r.p. is used, and the power at the antenna follows from it.",
        )
        links["power_dbw"] = links["power_dbw"].mask(gap_db.abs() > 0.5)
    _fill(links, "tx_gain_dbi", links["eirp_dbw"] - links["power_dbw"])
    for end in ENDS:
        if count := _fill(links, f"{end}_gain_dbi", _dish_gain_dbi(links, end)):
            warn(
                "note",
                "gain_from_diameter",
                f"{label}: {end}_gain_dbi comes from the diameter for {counted(count, 'link')}.",
            )
    _fill(links, "power_dbw", links["eirp_dbw"] - links["tx_gain_dbi"])
    _fill(links, "eirp_dbw", links["power_dbw"] + links["tx_gain_dbi"])
    per_kelvin_dbw = noise_dbw(1.0, floats(links["bandwidth_mhz"]) * 1e6)
    _fill(links, "rx_noise_temp_k", from_db(floats(links["rx_noise_dbw"]) - per_kelvin_dbw))
    _fill(links, "rx_noise_temp_k", 290 * from_db(floats(links["rx_noise_figure_db"])))


def _dish_gain_dbi(links: pd.DataFrame, end: str) -> Floats:
    diameter_m, freq_ghz = floats(links[f"{end}_diameter_m"]), floats(links["freq_ghz"])
    return peak_gain_dbi(diameter_m / wavelength_m(freq_ghz))


def _fill(links: pd.DataFrame, column: str, values: Any, where: Any = True) -> int:
    """Fill blanks, and count them."""
    blank = links[column].isna().to_numpy() & np.asarray(pd.notna(values)) & np.asarray(where)
    if blank.any():
        links[column] = links[column].mask(blank, values)
    return int(blank.sum())


def _measured_pattern(links: pd.DataFrame, chosen: str | Source | None) -> Measured | None:
    """Its shape is laid on each antenna's own gain, and its gain serves where there is none."""
    if not isinstance(chosen, Source):
        return None
    gains = links[["tx_gain_dbi", "rx_gain_dbi"]].to_numpy(float)
    typical_dbi = None if np.isnan(gains).all() else float(np.nanmedian(gains))
    measured = read_measured(chosen, typical_dbi)
    if (np.abs(gains - measured.peak_dbi) > 0.5).any():
        warn(
            "note",
            "pattern_peak",
            f"{chosen.label} has a peak gain of {measured.peak_dbi:.1f} dBi. Antennas with a "
            "different gain keep their own gain, and use only the shape of this pattern.",
        )
    for end in ENDS:
        if count := _fill(links, f"{end}_gain_dbi", measured.peak_dbi):
            warn(
                "note",
                "gain_from_pattern",
                f"{end}_gain_dbi comes from {chosen.label} for {counted(count, 'link')}.",
            )
    _derive(links, chosen.label)
    return measured


def _fill_from_presets(links: pd.DataFrame, keys: RegisterKeys, label: str) -> None:
    counts: dict[str, dict[str, int]] = {name: {} for name in (keys.preset, keys.rx_preset) if name}
    for end, name in (("tx", keys.preset), ("rx", keys.rx_preset or keys.preset)):
        if name is None:
            continue
        preset = PRESETS[name]
        offers: list[tuple[str, Any, Any]] = [
            ("freq_ghz", preset.freq_ghz, True),
            ("bandwidth_mhz", preset.bandwidth_mhz, True),
            (f"{end}_height_m", preset.height_m, True),
            (f"{end}_pattern", preset.pattern, keys.fs_pattern is None),
        ]
        if end == "tx":
            offers.append(("power_dbw", preset.power_dbw, links["eirp_dbw"].isna()))
        else:
            stated = links["rx_noise_dbw"].notna() & bool(preset.bandwidth_mhz)
            offers.append(("rx_noise_temp_k", preset.noise_temp_k, ~stated))
            offers.append(("rx_feeder_loss_db", preset.feeder_loss_db, True))
        # The preset's dish goes only with its own gain and frequency.
        own_dish = links[f"{end}_diameter_m"].notna() & bool(preset.freq_ghz)
        same_band = ~((links["freq_ghz"] / (preset.freq_ghz or np.nan) - 1).abs() > 0.05)
        no_gain = links[f"{end}_gain_dbi"].isna() & ~own_dish
        offers.append((f"{end}_diameter_m", preset.diameter_m, no_gain & same_band))
        offers.append((f"{end}_gain_dbi", preset.gain_dbi, no_gain))
        counts[name] |= {
            column: count for column, *offer in offers if (count := _fill(links, column, *offer))
        }
    for name, filled in counts.items():
        what = [
            column if count == len(links) else f"{column} ({counted(count, 'link')})"
            for column, count in filled.items()
        ]
        warn(
            "risk",
            "preset_values",
            f"{label}: the preset {name} supplies {listing(what, 20) or 'nothing'}.",
        )
    if counts:
        _derive(links, label)
