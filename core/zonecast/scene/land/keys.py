"""Keys of terrain, zones, borders and the air, and the columns of the horizon."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar, Literal

from zonecast.base.errors import InputError
from zonecast.radio.constants import P452_FREQ_RANGE_GHZ, P452_TIME_RANGE_PCT
from zonecast.readers.terrain.named import MOST_DOWNLOAD_GB, PRODUCTS, forms, named_or_file
from zonecast.scene.keys import band_key, freq_key
from zonecast.schema.conditions import given
from zonecast.schema.declaration import (
    REQUIRED,
    Alternatives,
    Rules,
    key,
    keys_in,
    only_when,
)
from zonecast.schema.keyset import Keys
from zonecast.schema.source import Source

HORIZON_COLUMNS = {
    "azimuth_deg": "Clockwise from true north.",
    "horizon_deg": "Elevation of the horizon.",
    "horizon_km": "Distance of the horizon.",
}
NAMED_DEMS = tuple(PRODUCTS)
DEM_OPTIONS = ("fallback_ground_m", "fill_voids", "dem_crs", "max_download_gb")
DEFAULT_DELTA_N = 45.0
DEFAULT_N0 = 325.0
RainZone = Literal["A", "B", "C", "D", "E", "F", "G", "H", "J", "K", "L", "M", "N", "P", "Q"]
_terrain, _climate = map(keys_in, ("Terrain", "Climate"))


class DemKeys(Keys):
    owner = "site"
    rules: ClassVar[Rules] = (only_when(given("dem"), "there is no dem", *DEM_OPTIONS),)

    dem: Source | None = _terrain(
        None,
        "Heights of the ground above sea level: a raster, or a folder or ZIP of tiles. "
        '"copernicus" (90 m) or "copernicus30" fetches them.',
        essential=True, file="raster", words=f"(?i){'|'.join(NAMED_DEMS)}", label="Terrain heights",
    )  # fmt: skip
    fallback_ground_m: float | None = _terrain(
        None,
        "Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run.",
        -500, 9000, label="Ground where terrain is missing",
    )  # fmt: skip
    fill_voids: bool = _terrain(
        False, "Interpolate across large voids in the DEM.", label="Fill the terrain's voids"
    )
    dem_crs: str | None = _terrain(
        None, 'The CRS of a DEM that has none, such as "EPSG:27700".', label="CRS of the terrain"
    )
    max_download_gb: float = _terrain(
        MOST_DOWNLOAD_GB,
        "The most terrain that one run may fetch, in gigabytes.",
        0,
        label="Most to download (GB)",
    )

    @classmethod
    def parse_values(
        cls, values: Mapping[str, Any], folders: tuple[Path, ...] = ()
    ) -> dict[str, Any]:
        try:
            parsed = super().parse_values(values, folders)
        except InputError as error:
            if error.key != "dem":
                raise
            raise InputError(f"{error.problem} {forms('dem')}", "dem", code=error.code) from None
        if isinstance(parsed.get("dem"), str):
            parsed["dem"] = named_or_file(parsed["dem"], folders)
        return parsed


class TerrainKeys(DemKeys):
    owner = "site"
    rules: ClassVar[Rules] = (
        only_when(given("clutter"), "there is no clutter", "clutter_classes"),
    )

    clutter: Source | None = _terrain(
        None,
        "Raster of the height of trees and buildings above the ground, or of land cover. Not for "
        "use with a surface model, which holds them already.", file="raster",
    )  # fmt: skip
    clutter_classes: str | Source | None = _terrain(
        None,
        "The legend of a clutter raster of land cover, or a table of class and height_m. "
        "WorldCover's own files need none. heights says that the raster holds heights.",
        choices=("worldcover", "nlcd", "corine", "heights"), file="table",
        label="Classes of the clutter",
    )  # fmt: skip
    profile_step_m: float | None = _terrain(
        None,
        "Spacing of the samples of a profile. By default the DEM's cell size, within 30 to 100 m.",
        1, 2000,
    )  # fmt: skip


class ZoneKeys(Keys):
    alternatives: ClassVar[Alternatives] = (("zone", "zone_map"),)
    owner = "site"

    zone: Literal["A1", "A2", "B", "C"] | None = _climate(
        None,
        "Force one radio-climatic zone all round: A1 coastal land, A2 inland, B cold sea, "
        "C warm sea. With B or C the station is at sea.",
        label="Radio-climatic zone",
    )
    zone_map: Source | None = _climate(
        None,
        "Your own zones, laid over the world map: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), "
        "or polygons with a zone column.", file="layer", label="Your own zones",
    )  # fmt: skip


class BorderKeys(Keys):
    owner = "site"

    borders: Source | None = _climate(
        None,
        "Your own country polygons, with a country or name column.",
        file="polygons",
        label="Your own borders",
    )


def p452_freq_key(default: Any = REQUIRED) -> Any:
    """Declare freq_ghz, within the range of P.452."""
    return freq_key(default, *P452_FREQ_RANGE_GHZ)


def p452_band_key() -> Any:
    """Declare band_ghz, within the range of P.452."""
    return band_key(*P452_FREQ_RANGE_GHZ)


def p452_time_key(default: Any) -> Any:
    """Declare time_pct, within the range of P.452."""
    return key(
        default, "Share of the year for which the loss may be less.", group="Radio",
        essential=True, minimum=P452_TIME_RANGE_PCT[0], maximum=P452_TIME_RANGE_PCT[1],
        owner="station",
    )  # fmt: skip


class WorstMonthKeys(Keys):
    owner = "station"

    worst_month: bool = key(
        False,
        "The time percentages are shares of the worst month, and not of the year. P.452's "
        "equation 1 converts them.", group="Radio", label="Times are of the worst month",
    )  # fmt: skip


class P452Keys(ZoneKeys, TerrainKeys):
    owner = "site"
    rules: ClassVar[Rules] = (
        only_when(
            ~given("delta_n") | ~given("n0"), "delta_n and n0 are both given", "refractivity_maps"
        ),
    )

    polarization: Literal["vertical", "horizontal"] = key(
        "vertical", "Polarization. It matters only at low frequencies, over sea.", group="Radio"
    )
    delta_n: float | None = _climate(
        None,
        "Fall in refractivity through the lowest kilometre at the path's centre, in N-units. "
        f"By default from refractivity_maps, or else {DEFAULT_DELTA_N:g}.", above=0, maximum=150,
    )  # fmt: skip
    n0: float | None = _climate(
        None,
        "Sea-level refractivity at the path's centre, in N-units. "
        f"By default from refractivity_maps, or else {DEFAULT_N0:g}.", 200, 500,
    )  # fmt: skip
    refractivity_maps: Source | None = _climate(
        None,
        "ITU's DN50.TXT and N050.TXT, which come with P.452: their folder, ZIP or either file.",
        file="file",
    )
    pressure_hpa: float = _climate(1013.0, "Dry-air pressure.", 300, 1100)
    temperature_c: float = _climate(15.0, "Air temperature.", -80, 60)
