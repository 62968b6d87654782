"""The keys that `screen` and `siting` share."""

from typing import ClassVar

from zonecast.scene.base_stations.keys import BASE_STATION_KEYS, BaseStationKeys
from zonecast.scene.keys import height_key
from zonecast.scene.land.keys import P452Keys, WorstMonthKeys, p452_band_key, p452_freq_key
from zonecast.scene.links.keys import RegisterKeys
from zonecast.scene.station.keys import (
    DISH_PATTERNS,
    TRANSMITS,
    WANTS_REMEDIES,
    DishKeys,
    EmissionKeys,
    HorizonKeys,
    PointingKeys,
    criterion_key,
)
from zonecast.schema.conditions import chosen, given
from zonecast.schema.declaration import Rules, key, keys_in, only_when, owned_by
from zonecast.schema.keyset import Keys
from zonecast.schema.source import Source

_criterion, _adjacent = map(keys_in, ("Criterion", "Adjacent channels"))
_VICTIM_KEYS = ("filter_rejection_db", "selectivity_db", "blocking_dbw")
_FROM_NOISE = ~given("criterion") | chosen("criterion", "ap7", "i_over_n")
I_OVER_N_RULE = only_when(_FROM_NOISE, "the criterion has its own levels", "i_over_n_db")
# Of a station that is only screened, and has no contour.
SCREENED_STATION_RULES = (
    only_when(
        ~given("criterion") | chosen("criterion", "ap7"), "the criterion is not ap7", "service"
    ),
    only_when(_FROM_NOISE, "the criterion has its own levels", "noise_temp_k"),
    only_when(~given("dem"), "the dem gives the ground height", "ground_m"),
)


class AdjacentKeys(Keys):
    """The victim is the earth station if it receives, and otherwise each link's receiver."""

    owner = "station"
    rules: ClassVar[Rules] = (
        only_when(
            given("unwanted_dbw_mhz", *_VICTIM_KEYS),
            "no key gives the coupling between adjacent channels",
            "adjacent_mhz",
        ),
        owned_by("link", TRANSMITS, *_VICTIM_KEYS),
        owned_by("station", TRANSMITS, "unwanted_dbw_mhz"),
    )

    unwanted_dbw_mhz: float | None = _adjacent(
        None,
        "Power density of an interferer's unwanted emissions outside its own channel, at its "
        'antenna, such as "-13 dBm/MHz".',
        -200, 60, owner="link", label="Unwanted emissions",
    )  # fmt: skip
    filter_rejection_db: float | None = _adjacent(
        None,
        "Rejection of out-of-band signals by the victim's first filter. The power that passes the "
        "filter is compared with the criterion and with blocking_dbw.", 0, 300,
    )  # fmt: skip
    selectivity_db: float | None = _adjacent(
        None,
        "Further rejection after the victim's amplifier. It does not protect against blocking.",
        0,
        300,
    )
    blocking_dbw: float | None = _adjacent(
        None,
        "Blocking level: the total power after the first filter that overloads the victim's "
        "amplifier.",
        -200,
        30,
        label="Blocking level",
    )
    adjacent_mhz: float | None = _adjacent(
        None, "Largest distance in frequency from the band at which an adjacent channel is "
        "included. The default is a fifth of freq_ghz.",
        above=0, maximum=100_000, label="Range of adjacent channels",
    )  # fmt: skip


class RemedyKeys(Keys):
    rules: ClassVar[Rules] = (
        only_when(WANTS_REMEDIES, "no remedies are asked for", "remedy_distance_m"),
    )

    remedies: bool = key(
        False, "Find remedies for each link that fails: the power reduction, the channel, the "
        "minimum elevation and the shield height that would each make it pass.", group="Remedies",
        label="Find remedies",
    )  # fmt: skip
    remedy_distance_m: float = key(
        100.0, "Distance from the antenna to the shield that is tried as a remedy.", 1, 10_000,
        group="Remedies", label="Distance to a new shield",
    )  # fmt: skip


class SharedBandKeys(
    EmissionKeys,
    AdjacentKeys,
    BaseStationKeys,
    WorstMonthKeys,
    P452Keys,
    RegisterKeys,
    HorizonKeys,
    PointingKeys,
    DishKeys,
):
    """An earth station, wherever it stands, and the links and base stations in its band."""

    advanced = ("service", "power_dbw_hz", "noise_temp_k")
    owner = "station"
    rules: ClassVar[Rules] = (
        only_when(given("base_stations"), "there are no base_stations", *BASE_STATION_KEYS),
        only_when(
            given("links"), "there is no register of links", "preset", "fs_pattern", "fs_gain_dbi"
        ),
        I_OVER_N_RULE,
        # The criterion protects the victim.
        owned_by("link", TRANSMITS, "criterion", "i_over_n_db", "worst_month"),
    )

    freq_ghz: float | None = p452_freq_key()
    band_ghz: list[float] | None = p452_band_key()
    height_m: float = height_key(10.0)
    links: Source | None = key(  # type: ignore[assignment]
        None,
        RegisterKeys.declared()["links"].help,
        group="Links",
        owner="link",
        essential=True,
        file="lines",
        label="Register of links",
    )
    fs_gain_dbi: float | None = key(
        None, "Peak gain of the links' antennas where the register has none.", -10, 75,
        group="Links", owner="link",
    )  # fmt: skip
    base_stations: Source | None = key(
        None,
        "Table of base stations, alone or with links. Each row is one sector, with name, lat, lon, "
        "height_m, azimuth_deg, freq_ghz, bandwidth_mhz, power_dbw, activity_pct and preset. A row "
        "with no azimuth is a site with three sectors.", group="Base stations", owner="link",
        essential=True,
        file="points",
    )  # fmt: skip
    pattern: str | Source | None = key(  # type: ignore[assignment]
        None,
        DishKeys.declared()["pattern"].help
        + " The default is sa509 with a space-research criterion, and ap7 otherwise.",
        group="Antenna", choices=DISH_PATTERNS, file="table",
    )  # fmt: skip
    criterion: str | Source | None = criterion_key(
        None,
        more=("ap7", "i_over_n"),
        note="The criterion i_over_n allows i_over_n_db for 20 % of the time. The default, ap7, "
        "also applies the short-term level of RR Appendix 7.",
    )
    i_over_n_db: float = _criterion(
        -10.0,
        "Long-term ratio of interference to noise, for the criteria ap7 and i_over_n.",
        -60,
        60,
    )
    radius_km: float | None = key(
        None, "Distance beyond which links and base stations are left out. By default all are "
        "included.",
        group="Links", owner="link", above=0, maximum=20_000,
    )  # fmt: skip
    plot_m: float | None = key(
        None, "Radius of the plot of land around the position. The study also finds the lowest "
        "margin within this radius.", group="Station",
        above=0, maximum=5000, label="Radius of the plot",
    )  # fmt: skip
