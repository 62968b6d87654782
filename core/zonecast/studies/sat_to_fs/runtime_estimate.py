"""How long a run will take, said before it starts."""

from zonecast.base.notices import counted
from zonecast.base.runtime_estimate import expect
from zonecast.sharing.constellation.receivers import Receivers
from zonecast.sharing.constellation.setting import Setting
from zonecast.sharing.constellation.simulation import expected_ns
from zonecast.studies.sat_to_fs.keys import SatToFs

_CORES = 2
_COPIES_OF_THE_LOADS = 4


def announce(
    study: SatToFs, setting: Setting, sample: Receivers, simulated: int, scanned: int = 0
) -> None:
    """Announce the run time if it is long.

    `sample` stands for the receivers that are simulated, and the places that are scanned.
    """
    work_ns = expected_ns(setting, sample, simulated)
    if scanned and not setting.still:
        work_ns += expected_ns(setting, sample, scanned, scanning=True)
    satellites = len(setting.satellites)
    remedies = {
        "shorten duration_days": study.duration_days,
        "lengthen step_s": study.step_s,
        "raise tolerance_pct": study.tolerance_pct,
        "raise resolution_deg": study.area is not None and not study.routes,
        "give fewer routes": study.routes,
        "give fewer links": study.links,
        "give duration_days": setting.repeat and not study.duration_days,
        "give fewer beams": study.beams,
    }
    remedy = ", or ".join(text for text, helps in remedies.items() if helps) or "lengthen step_s"
    expect(
        f"Simulating {counted(satellites, 'satellite')} against "
        f"{counted(max(simulated, scanned), 'receiver')}",
        f"{remedy[0].upper()}{remedy[1:]}.",
        seconds=work_ns / 1e9 / (1 if setting.still else _CORES),
        memory_bytes=8 * _COPIES_OF_THE_LOADS * satellites * len(setting.emission.steady),
    )
