"""A base station from its keys and its preset."""

from dataclasses import MISSING, dataclass, fields, replace
from typing import Any

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.propagation import p2108
from zonecast.radio.m2101 import Array
from zonecast.radio.mobile import BASE_PRESETS, Cell
from zonecast.scene.base_stations.keys import BaseStationKeys
from zonecast.schema.columns import quantity

OWN_ARRAY = "own array"
_NEAR_THE_BAND = 0.1  # of its edge's frequency: a station beside a band still meets its networks
_NEEDED = ("rows", "columns", "element_gain_dbi", "cell_radius_m")
_OF_A_SECTOR = ("height_m", "power_dbw", "bandwidth_mhz")  # which a table may give instead
_STATISTICS_WORDS = {
    "convolution": "beams and loss convolved",
    "highest": "at the highest gain",
    "tvg": "by the time-variant gain",
}


@dataclass(frozen=True, kw_only=True)
class BaseStation:
    """One sector. A figure that neither a key nor a preset gives is NaN."""

    preset: str
    cell: Cell
    freq_ghz: float
    power_dbw: float
    bandwidth_mhz: float
    activity_pct: float
    clutter_pct: float | None
    statistics: str

    @property
    def height_m(self) -> float:
        return self.cell.height_m

    @property
    def description(self) -> str:
        figures = (quantity(getattr(self, name), name) for name in _OF_A_SECTOR)
        words = "{}, {} high, {} in {}".format(self.preset, *figures)
        if self.statistics != "highest":
            words += f", active {self.activity_pct:g} % of the time"
        return f"{words}; {method_words(self.statistics, self.clutter_pct)}"


def method_words(statistics: str, clutter_pct: float | None) -> str:
    """The statistics and the clutter of base stations, in words."""
    clutter = "no clutter" if clutter_pct is None else f"P.2108's clutter at {clutter_pct:g} %"
    return f"{_STATISTICS_WORDS[statistics]}; {clutter}"


def read_base_station(keys: BaseStationKeys, freq_ghz: float) -> BaseStation:
    """The one sector that stands for a network, on the station's own frequency."""
    base = base_station(keys, choose_preset(keys, freq_ghz), freq_ghz)
    for name in _OF_A_SECTOR:
        if base.preset == OWN_ARRAY and getattr(keys, f"base_{name}") is None:
            raise InputError(
                "missing. An array with no base_preset needs it.", f"base_{name}", code="missing"
            )
    state_method(keys, freq_ghz, always_on=keys.base_activity_pct is None)
    return base


def choose_preset(keys: BaseStationKeys, freq_ghz: float) -> str:
    """The preset that the keys name, or else the strongest for the band."""
    if keys.base_preset:
        return keys.base_preset
    if keys.base_rows and keys.base_columns:
        return OWN_ARRAY
    for name, preset in BASE_PRESETS.items():
        low_ghz, high_ghz = preset.band_ghz
        if low_ghz * (1 - _NEAR_THE_BAND) <= freq_ghz <= high_ghz * (1 + _NEAR_THE_BAND):
            warn(
                "assumption",
                "base_preset",
                f"No base_preset was given, so {name} is used. It is the strongest preset for the "
                "band.",
            )
            return name
    raise InputError(
        f"there is no preset at {freq_ghz:g} GHz. {_how_to_give()}", "base_preset", code="no_preset"
    )


def base_station(keys: BaseStationKeys, preset: str, freq_ghz: float) -> BaseStation:
    """Build one sector from a preset and the keys."""
    given: dict[str, Any] = {
        name.removeprefix("base_"): tuple(value) if isinstance(value, list) else value
        for name, value in keys.pick(BaseStationKeys.declared()).items()
        if value is not None
    }
    if "beam_elevation_deg" in given:
        given["beam_elevation_deg"] = tuple(sorted(given["beam_elevation_deg"]))
    if preset == OWN_ARRAY:
        cell, power_dbw, bandwidth_mhz = _own_cell(given), float("nan"), float("nan")
    else:
        usual = BASE_PRESETS[preset]
        array = replace(usual.cell.array, **_fields_of(Array, given))
        cell = replace(usual.cell, array=array, **_fields_of(Cell, given))
        power_dbw, bandwidth_mhz = usual.power_dbw, usual.bandwidth_mhz
        check_band(preset, freq_ghz)
    return BaseStation(
        preset=preset,
        cell=cell,
        freq_ghz=freq_ghz,
        power_dbw=given.get("power_dbw", power_dbw),
        bandwidth_mhz=given.get("bandwidth_mhz", bandwidth_mhz),
        activity_pct=given.get("activity_pct", 100.0),
        clutter_pct=keys.base_clutter_pct,
        statistics=keys.beam_statistics,
    )


def check_band(preset: str, freq_ghz: float) -> None:
    """Warn if a preset is used outside its band."""
    low_ghz, high_ghz = BASE_PRESETS[preset].band_ghz
    if not low_ghz * (1 - _NEAR_THE_BAND) <= freq_ghz <= high_ghz * (1 + _NEAR_THE_BAND):
        warn(
            "risk",
            "base_preset_band",
            f"{preset} is a preset for {low_ghz:g} to {high_ghz:g} GHz, and is used at "
            f"{freq_ghz:g} GHz, where networks may differ. {_how_to_give()}",
        )


def state_method(keys: BaseStationKeys, freq_ghz: float, always_on: bool) -> None:
    """Warn of what the model of base stations assumes."""
    if always_on and keys.beam_statistics != "highest":
        warn(
            "assumption",
            "always_active",
            "Sectors with no activity factor are assumed to transmit all the time, which is "
            "conservative. Studies of whole networks use 15 to 38 %; give base_activity_pct to do "
            "so.",
        )
    if keys.beam_statistics == "tvg":
        warn(
            "risk",
            "time_variant_gain",
            "The time-variant gain is not an upper bound. It can give several dB less interference "
            "than the convolution. Use it to compare with filings.",
        )
    if keys.base_clutter_pct is not None:
        _state_clutter(dict(keys), freq_ghz)


def _state_clutter(keys: dict[str, Any], freq_ghz: float) -> None:
    if freq_ghz < p2108.FREQ_RANGE_GHZ[0] or freq_ghz > p2108.FREQ_RANGE_GHZ[1]:
        low_ghz, high_ghz = p2108.FREQ_RANGE_GHZ
        raise InputError(
            f"P.2108 is valid only from {low_ghz:g} to {high_ghz:g} GHz.",
            "base_clutter_pct",
            code="out_of_range",
        )
    loss_db = p2108.clutter_loss_db(freq_ghz, 2.0, keys["base_clutter_pct"])
    warn(
        "risk",
        "base_clutter",
        f"The clutter loss of P.2108 is as much as {loss_db:.0f} dB. It is valid only for a base "
        "station below the roofs of a town, and many macro cells stand above them.",
    )
    if keys.get("clutter"):
        warn(
            "risk",
            "clutter_twice",
            "Buildings are counted twice, because the clutter raster already includes them. Leave "
            "out base_clutter_pct.",
        )
    elif keys.get("dem"):
        warn(
            "risk",
            "clutter_twice",
            "If the DEM is a surface model, such as Copernicus or SRTM, it already includes "
            "buildings, and the clutter loss of P.2108 counts them twice. In that case, leave out "
            "base_clutter_pct.",
        )


def _own_cell(given: dict[str, Any]) -> Cell:
    if missing := [name for name in _NEEDED if name not in given]:
        raise InputError(f"missing. {_how_to_give()}", f"base_{missing[0]}", code="missing")
    array = Array(**_fields_of(Array, given))
    cell = Cell(array=array, **_fields_of(Cell, {"height_m": float("nan")} | given))
    assumed = [
        f"base_{field.name} = {_written(value)}"
        for part in (array, cell)
        for field in fields(part)
        if (value := field.default) is not MISSING
        and field.name not in (*given, "hotspot")
        and not (array.subarray_elements == 1 and field.name.startswith("subarray"))
    ]
    if assumed:
        warn(
            "risk",
            "array_assumed",
            f"These values are assumed for the array: {listing(assumed, 12)}.",
        )
    return cell


def _written(value: float | tuple[float, float]) -> str:
    return "[{:g}, {:g}]".format(*value) if isinstance(value, tuple) else f"{value:g}"


def _fields_of(kind: type, given: dict[str, Any]) -> dict[str, Any]:
    return {field.name: given[field.name] for field in fields(kind) if field.name in given}


def _how_to_give() -> str:
    names = [f"base_{name}" for name in (*_NEEDED, *_OF_A_SECTOR)]
    return f"To describe the array, give {listing(names, 8)}."
