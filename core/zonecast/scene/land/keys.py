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
        "Terrain model (DEM), with ground heights above sea level: a raster, or a folder or ZIP of "
        'tiles. Write "copernicus" (90 m) or "copernicus30" to download it.',
        essential=True, file="raster", words=f"(?i){'|'.join(NAMED_DEMS)}", label="Terrain heights",
    )  # fmt: skip
    fallback_ground_m: float | None = _terrain(
        None,
        "Ground height to assume for land that the DEM does not cover. Without this key, missing "
        "terrain stops the run.",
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
        "Largest download of terrain that is allowed in one run, in gigabytes.",
        0,
        label="Download limit (GB)",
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
        "Raster of the height of trees and buildings above the ground, or of land cover. Do not "
        "use it with a surface model, which already includes these heights.", file="raster",
    )  # fmt: skip
    clutter_classes: str | Source | None = _terrain(
        None,
        "Legend of a clutter raster that holds land cover: a name, or a table of class and "
        "height_m. WorldCover's own files need no legend. Choose heights if the raster holds "
        "heights.",
        choices=("worldcover", "nlcd", "corine", "heights"), file="table",
        label="Clutter classes",
    )  # fmt: skip
    profile_step_m: float | None = _terrain(
        None,
        "Spacing of the samples along a path profile. The default is the DEM's cell size, limited "
        "to the range 30 to 100 m.",
        1, 2000,
    )  # fmt: skip


class ZoneKeys(Keys):
    alternatives: ClassVar[Alternatives] = (("zone", "zone_map"),)
    owner = "site"

    zone: Literal["A1", "A2", "B", "C"] | None = _climate(
        None,
        "One radio-climatic zone to use in all directions: A1 is coastal land, A2 inland, B cold "
        "sea and C warm sea. With B or C, the station is taken to be at sea.",
        label="Radio-climatic zone",
    )
    zone_map: Source | None = _climate(
        None,
        "Your own radio-climatic zones, which override the world map where they have data: a "
        "raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.", file="layer",
        label="Your own zones",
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
        default, "Percentage of the year for which the loss is not exceeded.", group="Radio",
        essential=True, minimum=P452_TIME_RANGE_PCT[0], maximum=P452_TIME_RANGE_PCT[1],
        label="Time percentage",
        owner="station",
    )  # fmt: skip


class WorstMonthKeys(Keys):
    owner = "station"

    worst_month: bool = key(
        False,
        "Read the time percentages as percentages of the worst month, not of the year. They are "
        "converted by equation 1 of P.452.", group="Radio", label="Worst-month time percentages",
    )  # fmt: skip


class P452Keys(ZoneKeys, TerrainKeys):
    owner = "site"
    rules: ClassVar[Rules] = (
        only_when(
            ~given("delta_n") | ~given("n0"), "delta_n and n0 are both given", "refractivity_maps"
        ),
    )

    polarization: Literal["vertical", "horizontal"] = key(
        "vertical",
        "Polarization of the signal. It matters only at low frequencies over the sea.",
        group="Radio",
    )
    delta_n: float | None = _climate(
        None,
        "ΔN: lapse rate of refractivity through the lowest kilometre at the path's centre, in "
        "N-units. By default it is read from refractivity_maps. Without the maps it is "
        f"{DEFAULT_DELTA_N:g}.", above=0, maximum=150,
    )  # fmt: skip
    n0: float | None = _climate(
        None,
        "N0: sea-level refractivity at the path's centre, in N-units. By default it is read from "
        f"refractivity_maps. Without the maps it is {DEFAULT_N0:g}.", 200, 500,
    )  # fmt: skip
    refractivity_maps: Source | None = _climate(
        None,
        "ITU's refractivity maps DN50.TXT and N050.TXT, which come with P.452. Give their folder, "
        "their ZIP or either file.",
        file="file",
    )
    pressure_hpa: float = _climate(1013.0, "Dry-air pressure.", 300, 1100)
    temperature_c: float = _climate(15.0, "Air temperature.", -80, 60)
