"""The keys that `screen` and `siting` share."""

from typing import ClassVar, Literal

from zonecast.scene.keys import height_key
from zonecast.scene.land.keys import P452Keys, p452_freq_key
from zonecast.scene.links.keys import RegisterKeys
from zonecast.scene.station.keys import DishKeys, HorizonKeys, PointingKeys, Service, criterion_key
from zonecast.schema.declaration import Alternatives, key, keys_in
from zonecast.schema.source import Source

_radio, _criterion = map(keys_in, ("Radio", "Criterion"))


class SharedBandKeys(P452Keys, RegisterKeys, HorizonKeys, PointingKeys, DishKeys):
    """An earth station, wherever it stands, and the links that it shares a band with."""

    alternatives: ClassVar[Alternatives] = (("power_dbw_hz", "power_dbw"),)

    freq_ghz: float = p452_freq_key()
    height_m: float = height_key(10.0)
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
        None, "Leave out the links that are farther than this. By default all count.",
        group="Links", above=0, maximum=20_000,
    )  # fmt: skip

    @property
    def transmits(self) -> bool:
        powered = self.power_dbw_hz is not None or self.power_dbw is not None
        return self.direction == "transmit" if self.direction else powered
