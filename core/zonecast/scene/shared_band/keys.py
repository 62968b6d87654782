"""The keys that `screen` and `siting` share."""

from typing import ClassVar, Literal

from zonecast.scene.base_stations.keys import BaseStationKeys
from zonecast.scene.keys import height_key
from zonecast.scene.land.keys import P452Keys, WorstMonthKeys, p452_freq_key
from zonecast.scene.links.keys import RegisterKeys
from zonecast.scene.station.keys import (
    DISH_PATTERNS,
    DishKeys,
    HorizonKeys,
    PointingKeys,
    Service,
    criterion_key,
)
from zonecast.schema.declaration import Alternatives, Keys, key, keys_in
from zonecast.schema.source import Source

_radio, _criterion, _adjacent = map(keys_in, ("Radio", "Criterion", "Adjacent channels"))


class AdjacentKeys(Keys):
    """The victim is the earth station if it receives, and otherwise each link's receiver."""

    unwanted_dbw_mhz: float | None = _adjacent(
        None,
        'Density of an interferer outside its own channel, at its antenna, such as "-13 dBm/MHz".',
        -200, 60,
    )  # fmt: skip
    filter_rejection_db: float | None = _adjacent(
        None,
        "Rejection, by the victim's first filter, of signals outside its band. What passes counts "
        "against the criterion and against blocking_dbw.", 0, 300,
    )  # fmt: skip
    selectivity_db: float | None = _adjacent(
        None, "Further rejection after the amplifier, which does nothing against blocking.", 0, 300
    )
    blocking_dbw: float | None = _adjacent(
        None, "Total power, after that filter, that overloads the victim's amplifier.", -200, 30
    )
    adjacent_mhz: float | None = _adjacent(
        None, "How far outside the band a channel still counts. By default a fifth of freq_ghz.",
        above=0, maximum=100_000,
    )  # fmt: skip


class SharedBandKeys(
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

    alternatives: ClassVar[Alternatives] = (("power_dbw_hz", "power_dbw"),)

    freq_ghz: float = p452_freq_key()
    height_m: float = height_key(10.0)
    links: Source | None = key(  # type: ignore[assignment]
        None, RegisterKeys.declared()["links"].help, group="Links", essential=True, file="lines"
    )
    base_stations: Source | None = key(
        None,
        "Table of base stations, alone or with links. One sector a row: name, lat, lon, height_m, "
        "azimuth_deg, freq_ghz, bandwidth_mhz, power_dbw, activity_pct and preset. A row with no "
        "azimuth is a site of three.", group="Base stations", essential=True, file="points",
    )  # fmt: skip
    pattern: str | Source | None = key(  # type: ignore[assignment]
        None,
        DishKeys.declared()["pattern"].help
        + " By default sa509 for the criteria of space research, and otherwise ap7.",
        group="Antenna", choices=DISH_PATTERNS, file="table",
    )  # fmt: skip
    bandwidth_mhz: float | None = _radio(
        None, "Width of the station's band. Without it, only links that cover freq_ghz count.",
        essential=True, above=0, maximum=20_000,
    )  # fmt: skip
    direction: Literal["receive", "transmit"] | None = _radio(
        None, "What the earth station does. By default it receives, unless it has a power.",
        essential=True,
    )  # fmt: skip
    power_dbw_hz: float | None = _radio(
        None, "Highest power density at the antenna of a transmitting station.", -150, 60,
        aliases=("power density", "psd"),
    )  # fmt: skip
    power_dbw: float | None = _radio(
        None, "Or its power at the antenna, spread evenly over bandwidth_mhz.", -100, 80
    )
    criterion: str | Source | None = criterion_key(
        None,
        more=("ap7", "i_over_n"),
        note="i_over_n is i_over_n_db at 20 % of the time. ap7, the default, adds to that the "
        "short-term level of RR Appendix 7.",
    )
    i_over_n_db: float = _criterion(
        -10.0, "Long-term ratio of interference to noise, for ap7 and i_over_n.", -60, 60
    )
    service: Service | None = _criterion(
        None, "The station's service, for Appendix 7. By default the most protected in the band."
    )
    noise_temp_k: float | None = _criterion(
        None, "Noise temperature of a receiving station, for ap7 and i_over_n.", above=0,
        maximum=1e6, aliases=("system temperature", "tsys"),
    )  # fmt: skip
    radius_km: float | None = key(
        None, "Leave out links and base stations farther than this. By default all count.",
        group="Links", above=0, maximum=20_000,
    )  # fmt: skip

    plot_m: float | None = key(
        None, "Also find the least margin within this distance of the place.", group="Station",
        above=0, maximum=5000,
    )  # fmt: skip

    @property
    def transmits(self) -> bool:
        powered = self.power_dbw_hz is not None or self.power_dbw is not None
        return self.direction == "transmit" if self.direction else powered
