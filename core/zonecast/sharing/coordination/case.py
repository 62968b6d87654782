"""What is to be coordinated: a station, one of its emissions, and the choices of Appendix 7."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from zonecast.scene.station.emission import Emission
from zonecast.scene.station.station import EarthStation


@dataclass(frozen=True, kw_only=True)
class Options:
    """The fields mean what `contour`'s keys of the same names do, so errors can name them."""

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


@dataclass(frozen=True)
class Case:
    """One frequency of an emission."""

    station: EarthStation
    emission: Emission
    options: Options
    freq_ghz: float

    @property
    def bidirectional(self) -> bool:
        return self.options.against == "earth_stations"
