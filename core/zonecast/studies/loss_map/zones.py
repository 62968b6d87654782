"""The zones of a loss map: where a transmitter would break the criterion, or the loss is low."""

from dataclasses import dataclass

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.radio.density import Density
from zonecast.scene.station.emission import Emission
from zonecast.scene.terrestrial.typical import read_typical_transmitters
from zonecast.sharing.mobile.facing_sector import FacingSector
from zonecast.sharing.typical_interferer import Interferer, interferer
from zonecast.studies.loss_map.keys import LossMap

_FROM_THE_EXAMPLE = ("fs_psd_dbw_4khz", "fs_gain_dbi", "criterion_dbw_4khz")
_LABELS = {"toward": "Pointing at the station", "away": "Pointing away", "base": "Base station"}
_MOST_LEVELS = 12


@dataclass(frozen=True)
class Zone:
    """The zone of a transmitter or, with none, that of a loss as such."""

    label: str
    required_db: float  # before the station's own gain is added
    source: Interferer | None = None

    @property
    def transmitter(self) -> str | None:
        return self.source.transmitter.case if self.source else None

    @property
    def sector(self) -> FacingSector | None:
        return self.source.sector if self.source else None


def wanted_zones(study: LossMap, emission: Emission) -> list[Zone]:
    """One zone for each required loss, or else for each typical transmitter."""
    if study.required_loss_db:
        if len(levels := sorted(set(study.required_loss_db), reverse=True)) > _MOST_LEVELS:
            problem = f"give at most {_MOST_LEVELS} values."
            raise InputError(problem, "required_loss_db", code="limit")
        return [Zone(f"Loss under {level:g} dB", level) for level in levels]

    lacking = [n for n in _FROM_THE_EXAMPLE if study.applies(n) and n not in study.model_fields_set]
    if lacking and study.transmitters:
        taken = listing([f"{name} = {value:g}" for name, value in study.pick(lacking).items()])
        warn(
            "risk", "example_values", f"The zones use these values from SA.1626's example: {taken}."
        )
    criterion = Density(*study.stated("criterion_dbw_4khz"))
    sources = {
        transmitter.case: interferer(transmitter, criterion, emission)
        for transmitter in read_typical_transmitters(study, emission.freq_ghz, study.other_height_m)
    }
    if "base" in sources and "other_height_m" in study.model_fields_set:
        _state_base_height(sources["base"].transmitter.height_m, study.other_height_m)
    return [
        Zone(label, source.isolation_db + source.gain_dbi, source)
        for case, label in _LABELS.items()
        if (source := sources.get(case))
    ]


def _state_base_height(base_m: float, other_m: float) -> None:
    if base_m != other_m:
        warn(
            "note",
            "base_height",
            f"The base station's zone is for an antenna {base_m:g} m high, and not for "
            "other_height_m. Set base_height_m to change that height.",
        )
