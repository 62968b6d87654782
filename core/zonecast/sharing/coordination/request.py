"""What is to be coordinated, and by which of Appendix 7's choices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from zonecast.radio.density import Density


@dataclass(frozen=True, kw_only=True)
class Request:
    """The fields mean what `contour`'s keys of the same names do, so errors can name them."""

    lat: float
    lon: float
    freq_ghz: float
    transmits: bool
    tracks: bool  # non-GSO satellites
    service: str | None = None
    density: Density | None = None  # at the antenna of a transmitting station
    noise_temp_k: float | None = None
    against: str = "terrestrial"
    airborne: bool = False
    table_column: str | None = None
    terrestrial_modulation: str | None = None
    table_values: Mapping[str, float] = field(default_factory=dict)  # that replace cells
    required_loss_db: float | None = None
    predetermined_km: float | None = None
    modes: Sequence[int] = (1, 2)
    correction: bool | None = None
    correction_db: float | None = None
    rain_zone: str | None = None
    rain_height_km: float | None = None
    azimuth_step_deg: float = 5.0

    @property
    def role(self) -> str:
        return "transmit" if self.transmits else "receive"

    @property
    def bidirectional(self) -> bool:
        return self.against == "earth_stations"
