"""The keys that say where terrain comes from, and the columns of the horizon that it makes."""

from typing import Any, ClassVar, Literal

from zonecast.radio.constants import FREQ_RANGE_GHZ, TIME_RANGE_PCT
from zonecast.scene.keys import freq_key
from zonecast.schema.declaration import REQUIRED, Alternatives, Keys, key
from zonecast.schema.source import Source

HORIZON_COLUMNS = {
    "azimuth_deg": "Clockwise from true north.",
    "horizon_deg": "Elevation of the horizon.",
    "horizon_km": "Distance of the horizon.",
}
DEFAULT_DELTA_N = 45.0
DEFAULT_N0 = 325.0
RainZone = Literal["A", "B", "C", "D", "E", "F", "G", "H", "J", "K", "L", "M", "N", "P", "Q"]


class DemKeys(Keys):
    dem: Source | None = key(
        None,
        "Heights of the bare ground above sea level: a raster, a VRT or a folder of tiles.",
        group="Terrain", essential=True, file="raster",
    )  # fmt: skip
    fallback_ground_m: float | None = key(
        None,
        "Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run.",
        group="Terrain", minimum=-500, maximum=9000,
    )  # fmt: skip


class TerrainKeys(DemKeys):
    clutter: Source | None = key(
        None,
        "Raster of the height of trees and buildings above the ground. Not for use with a surface "
        "model, which holds them already.",
        group="Terrain", file="raster",
    )  # fmt: skip
    profile_step_m: float | None = key(
        None,
        "Spacing of the samples of a profile. By default the DEM's cell size, within 30 to 100 m.",
        group="Terrain", minimum=1, maximum=2000,
    )  # fmt: skip


class ZoneKeys(Keys):
    alternatives: ClassVar[Alternatives] = (("zone", "zone_map"),)

    zone: Literal["A1", "A2", "B", "C"] | None = key(
        None,
        "Force one radio-climatic zone all round: A1 coastal land, A2 inland, B cold sea, "
        "C warm sea. With B or C the station is at sea.",
        group="Climate",
    )
    zone_map: Source | None = key(
        None,
        "Your own zones, laid over the world map: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), "
        "or polygons with a zone column.",
        group="Climate",
        file="layer",
    )


class BorderKeys(Keys):
    borders: Source | None = key(
        None,
        "Your own country polygons, with a country or name column.",
        group="Climate",
        file="polygons",
    )


def p452_freq_key(default: Any = REQUIRED) -> Any:
    return freq_key(default, *FREQ_RANGE_GHZ)


def p452_time_key(default: Any) -> Any:
    return key(
        default, "Share of the year for which the loss may be less.", group="Radio",
        essential=True, minimum=TIME_RANGE_PCT[0], maximum=TIME_RANGE_PCT[1],
    )  # fmt: skip


class P452Keys(ZoneKeys, TerrainKeys):
    polarization: Literal["vertical", "horizontal"] = key(
        "vertical", "Polarization. It matters only at low frequencies, over sea.", group="Radio"
    )
    delta_n: float | None = key(
        None,
        "Fall in refractivity through the lowest kilometre at the path's centre, in N-units. "
        f"By default from refractivity_maps, or else {DEFAULT_DELTA_N:g}.",
        group="Climate", above=0, maximum=150,
    )  # fmt: skip
    n0: float | None = key(
        None,
        "Sea-level refractivity at the path's centre, in N-units. "
        f"By default from refractivity_maps, or else {DEFAULT_N0:g}.",
        group="Climate", minimum=200, maximum=500,
    )  # fmt: skip
    refractivity_maps: Source | None = key(
        None,
        "ITU's DN50.TXT and N050.TXT, which come with P.452: their folder, ZIP or either file.",
        group="Climate", file="file",
    )  # fmt: skip
    pressure_hpa: float = key(
        1013.0, "Dry-air pressure.", group="Climate", minimum=300, maximum=1100
    )
    temperature_c: float = key(15.0, "Air temperature.", group="Climate", minimum=-80, maximum=60)
