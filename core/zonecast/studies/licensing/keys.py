"""The declaration of `licensing`."""

from dataclasses import replace
from functools import cache
from typing import Any, ClassVar

from zonecast.scene.base_stations.columns import SECTOR_COLUMNS
from zonecast.scene.base_stations.keys import BASE_STATION_KEYS, BaseStationKeys
from zonecast.scene.land.keys import P452Keys, WorstMonthKeys, p452_band_key, p452_freq_key
from zonecast.scene.links.columns import LINK_COLUMNS, OPTIONAL_LINK_COLUMNS
from zonecast.scene.links.keys import RegisterKeys
from zonecast.scene.shared_band.keys import (
    I_OVER_N_RULE,
    SCREENED_STATION_RULES,
    AdjacentKeys,
    RemedyKeys,
    SharedBandKeys,
)
from zonecast.scene.station.keys import (
    TRANSMITS,
    DishKeys,
    EarthStationKeys,
    EmissionKeys,
    HorizonKeys,
    PointingKeys,
)
from zonecast.schema.conditions import given
from zonecast.schema.declaration import Key, Rules, key, keys_in, only_when, owned_by
from zonecast.schema.result import a_layer, a_raster, a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.sharing.remedies.columns import REMEDY_COLUMNS

_BOX = r"\[?\s*[-+]?[\d.]+(?:(?:\s*,\s*|\s+)[-+]?[\d.]+){3}\s*\]?"
_LINK = "The name of the link or sector that is applied for, or else its row."
DECISION_COLUMNS = {
    "verdict": "met or exceeded.",
    "margin_db": "Lowest margin against any station, with the existing links included. It is "
    "infinite if no station shares the application's frequencies.",
    "failing_stations": "Number of stations for which the application fails. The table conflicts "
    "lists them.",
    "worst_station": "The station that sets the margin.",
    "max_eirp_dbw": "Highest on-axis e.i.r.p. that would pass. It is blank if no e.i.r.p. would "
    "pass, as when a station interferes with the link's receiver.",
    "margin_is_bound": "Whether the true margin and e.i.r.p. may be higher, because a lower bound "
    "on the loss was used for a distant path. The margin is then 10 dB or more.",
    "unjudged_stations": "Number of stations against which the application could not be assessed. "
    "The verdict does not cover them.",
    "return_is_worse": "Whether the return direction of a two-way link sets the margin. The table "
    "decisions then has the e.i.r.p. of that direction.",
}
_ROW = "Row of the application in its table. It identifies applications that have the same name."
CONFLICT_COLUMNS = {
    "link": _LINK,
    "station": "The station's name.",
    "margin_db": "The margin of this pair, with the existing links included.",
    "direction": "Whether the station receives or transmits. If it transmits, the link's receiver "
    "is the victim.",
    "distance_km": "Distance from the station to the link's transmitter, or to its receiver if the "
    "station transmits.",
    "already_exceeded": "Whether the existing links alone already exceed this station's criterion.",
}
_stations, _map = keys_in("Station", "station"), keys_in("Map", "map")


def _as_in_screen(name: str, **changes: Any) -> Any:
    """Declare a key of `screen`'s."""
    like = SharedBandKeys.declared()[name]
    fields = {n: v for n, v in vars(like).items() if n not in ("when", "other_owners")}
    return key(**fields | changes)


def _ground_key() -> Any:
    return _stations(
        None, "Height of the station's ground above sea level, where there is no dem.", -500, 9000
    )


class ProtectedStation(SharedBandKeys, EarthStationKeys):
    """One row of `stations`, with all that it inherits: the keys of one run of `screen`."""

    rules: ClassVar[Rules] = SCREENED_STATION_RULES

    name: str | None = key(None, Study.declared()["name"].help)
    remedies: bool = key(
        False, "Whether the study finds remedies. If it does, the limit on a shield's loss applies."
    )
    ground_m: float | None = _ground_key()


class Licensing(
    RemedyKeys,
    EmissionKeys,
    AdjacentKeys,
    BaseStationKeys,
    WorstMonthKeys,
    P452Keys,
    RegisterKeys,
    HorizonKeys,
    PointingKeys,
    DishKeys,
    Study,
):
    """Whether new links and base stations may be licensed beside protected earth stations.

    Each application is assessed separately against every station, as in the screen study. Its
    interference is added to that of the existing links. If you give an area, the study maps the
    highest e.i.r.p. that the stations allow. Blank cells in the table `stations` take the values of
    the study's keys.
    """

    kind = "licensing"
    title = "Licensing"
    answer = ("links", "base_stations")
    figures = ("decisions.margin_db", "decisions.failing_stations")
    owner = "station"
    rules: ClassVar[Rules] = (
        only_when(given("base_stations"), "there are no base_stations", *BASE_STATION_KEYS),
        only_when(
            given("links", "existing"),
            "there is no register of links",
            "preset",
            "fs_pattern",
            "fs_gain_dbi",
        ),
        only_when(given("area"), "there is no area", "resolution_m"),
        *SCREENED_STATION_RULES,
        I_OVER_N_RULE,
        owned_by("link", TRANSMITS, "criterion", "i_over_n_db", "worst_month"),
    )
    products = (
        a_layer(
            "stations",
            "Protected stations",
            station="Name or call sign of the station, or else its row. A repeated name is "
            "numbered.",
            row="Its row in the table of stations.",
            lat="Latitude.",
            lon="Longitude.",
            direction="Whether the station receives or transmits.",
            low_ghz="Lower edge of the station's band.",
            high_ghz="Upper edge of the station's band.",
            status="failed (by an application), already exceeded (by the existing links) or met.",
            failing_links="Number of applications that exceed the station's criterion.",
            margin_db="Lowest margin of any application. A value of 10 dB or more is a lower "
            "bound.",
            existing_margin_db="Margin against the existing links alone, if they are given. A "
            "value of 40 dB or more is a lower bound.",
            worst_existing_link="The existing link that has the lowest margin.",
            criterion="The levels that were applied.",
        ),
        a_layer(
            "failed_stations",
            "Stations that an application fails",
            station=CONFLICT_COLUMNS["station"],
            failing_links="Number of applications that exceed the station's criterion.",
            margin_db="Lowest margin of these stations.",
        ),
        a_layer(
            "links", "Links applied for", LINK_COLUMNS, OPTIONAL_LINK_COLUMNS, DECISION_COLUMNS
        ),
        a_layer("base_stations", "Base stations applied for", SECTOR_COLUMNS, DECISION_COLUMNS),
        a_layer(
            "worst_paths",
            "From each refused application to its worst station",
            {name: CONFLICT_COLUMNS[name] for name in ("link", "station", "margin_db")},
        ),
        a_table(
            "decisions",
            "Decisions",
            {"link": _LINK},
            DECISION_COLUMNS,
            eirp_dbw="The e.i.r.p. that was applied for.",
            row="Its row in its own table.",
        ),
        a_table("conflicts", "Pairs with under 10 dB of margin", CONFLICT_COLUMNS, row=_ROW),
        a_table(
            "channels",
            "Frequencies that clear every station",
            link=_LINK,
            low_ghz="Lower edge of a frequency range. The application passes if its channel lies "
            "anywhere inside the range.",
            high_ghz="Upper edge of the range.",
            margin_db="Lower bound on the application's margin anywhere in the range.",
            row=_ROW,
            reported=False,
        ),
        a_table(
            "remedies",
            "What would clear each refused application",
            REMEDY_COLUMNS,
            station="Station to which the elevation or the shield applies. Each failed station "
            "needs its own. It is blank for a power or a channel, which clears every station.",
            aggregate_margin_db="Margin of the failed stations, if every application were granted "
            "and each refused one had its remedy of this kind.",
        ),
        a_raster(
            "max_eirp",
            "Highest e.i.r.p. toward the stations",
            eirp_dbw_mhz="Highest e.i.r.p. density of a transmitter at fs_height_m in band_ghz. It "
            "is capped at 100.",
        ),
        a_raster(
            "limiting_station",
            "The station that limits the e.i.r.p.",
            station_number="Number of the station in the stations layer, counted from 1.",
        ),
    )

    stations: Source | None = key(
        None,
        "Table of the protected earth stations, one in each row: name, lat, lon, low_ghz, high_ghz "
        "and any other key of a station. A blank cell takes the value of the study's key. Without "
        "this table, the study's keys describe a single station.",
        group="Station", owner="study", essential=True, file="points", label="Protected stations",
    )  # fmt: skip
    links: Source | None = _as_in_screen(  # type: ignore[assignment]
        "links",
        help="The links that are applied for, in any form that a register may have.",
        label="Links applied for",
    )
    base_stations: Source | None = _as_in_screen("base_stations", label="Base stations applied for")
    existing: Source | None = key(
        None,
        "Register of the links that are licensed already. They use up part of each receiving "
        "station's criterion.",
        group="Links", owner="link", essential=True, file="lines", label="Existing links",
    )  # fmt: skip
    area: str | Source | None = _map(
        None,
        'Area in which to map the highest e.i.r.p.: polygons, or a box as "west, south, east, '
        'north".',
        essential=True, file="polygons", words=_BOX,
    )  # fmt: skip
    resolution_m: float | None = _map(
        None, "Size of the cells. By default about 100,000 cells cover the area, but they are no "
        "finer than the DEM.",
        1, 100_000,
    )  # fmt: skip
    lat: float | None = _stations(None, "Latitude of a single station, north positive.")
    lon: float | None = _stations(None, "Longitude of a single station, east positive.")
    freq_ghz: float | None = p452_freq_key(None)
    band_ghz: list[float] | None = p452_band_key()
    height_m: float = _as_in_screen("height_m")
    ground_m: float | None = _ground_key()
    pattern: str | Source | None = _as_in_screen("pattern")  # type: ignore[assignment]
    criterion: str | Source | None = _as_in_screen("criterion")
    i_over_n_db: float = _as_in_screen("i_over_n_db")
    fs_gain_dbi: float | None = _as_in_screen("fs_gain_dbi")
    radius_km: float | None = _as_in_screen("radius_km")

    @classmethod
    def declared(cls) -> dict[str, Key]:
        return _for_tables()


@cache
def _for_tables() -> dict[str, Key]:
    """A station's key may serve any row of `stations`, and a register's serves `existing` too."""
    keys = dict(super(Licensing, Licensing).declared())
    for name, declared in keys.items():
        if name in RegisterKeys.declared():
            also = given("existing", "area") if name == "fs_height_m" else given("existing")
        elif name != "ground_m" and (
            declared.owner == "station" or name in AdjacentKeys.declared()
        ):
            also = given("stations")
        else:
            continue
        rules = (rule._replace(condition=rule.condition | also) for rule in declared.when)
        keys[name] = replace(declared, when=tuple(rules))
    return keys
