"""The system-specific method of M.1143, with SA.1626's criteria."""

from zonecast.base.arrays import floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.scene.links.register import load_register
from zonecast.scene.satellites.service_area import read_service_area
from zonecast.schema.result import Output
from zonecast.sharing.constellation.azimuths import sweep
from zonecast.sharing.constellation.emission import Bands
from zonecast.sharing.constellation.receivers import Equipment
from zonecast.sharing.constellation.setting import Setting
from zonecast.studies.sat_to_fs import cases
from zonecast.studies.sat_to_fs.equipment import judged_mhz, reference_equipment
from zonecast.studies.sat_to_fs.keys import (
    FADING_KEYS,
    SatToFs,
)
from zonecast.studies.sat_to_fs.output import present
from zonecast.studies.sat_to_fs.real_links import assess_links, link_bands
from zonecast.studies.sat_to_fs.runtime_estimate import announce
from zonecast.studies.sat_to_fs.satellites import read_setting
from zonecast.studies.sat_to_fs.territory import Places, survey


def run(study: SatToFs) -> Output:
    """Simulate the satellites against the receivers, and judge the result."""
    _check_place(study)
    if study.links:
        register = load_register(study, ("freq_ghz", "rx_gain_dbi"))
        setting = read_setting(study, link_bands(study, register))
        assessment = assess_links(study, setting, register)
    else:
        setting = read_setting(study, Bands(floats([study.freq_ghz]), floats([judged_mhz(study)])))
        assessment = _assess_reference(study, setting)
    if not assessment.fdp["fdp_pct"].any():
        warn(
            "risk",
            "no_interference",
            "No interference arrives. Check that the satellites rise here, and are in this band.",
        )
    return present(study, setting, assessment)


def _check_place(study: SatToFs) -> None:
    if study.links:
        return
    if study.threshold_c_over_n_db is None:
        study.warn_unused(FADING_KEYS, "no link's fading is worked out")
    if study.area is None and (study.lat is None or study.lon is None):
        raise InputError(
            "missing. Give a station's lat and lon, a territory as area, or a register as links.",
            "lat" if study.lat is None else "lon",
            code="missing",
        )


def _assess_reference(study: SatToFs, setting: Setting) -> cases.Assessment:
    equipment = reference_equipment(study)
    if setting.parked and study.fs_pattern is None and equipment.antennas.pattern[0] == "f1245":
        warn(
            "risk",
            "average_side_lobes",
            "F.1245 gives the average side-lobe level, as M.1143 requires, but a GSO satellite may "
            'stay on a side-lobe peak. fs_pattern = "f699" is the conservative choice.',
        )
    area = None if study.area is None else read_service_area(study.area, "area")
    if study.routes:
        assessment = cases.assess_routes(study, setting, equipment, area)
    elif area is None:
        lat, lon = floats([study.lat]), floats([study.lon])
        announce(study, setting, equipment.at(lat, lon, 0.0), study.receivers_at_a_place, 1)
        places = Places(lat, lon, sweep(setting, equipment, lat, lon))
        assessment = cases.assess_stations(study, setting, equipment, places)
    else:
        raster, places = survey(study, setting, equipment, area)
        assessment = cases.assess_stations(study, setting, equipment, places)
        assessment.output.rasters["fdp"] = raster
    assessment.output.resolved = _resolved(equipment)
    return assessment


def _resolved(equipment: Equipment) -> dict[str, float]:
    return {
        "fs_gain_dbi": float(equipment.antennas.peak_dbi[0]),
        "feeder_loss_db": float(equipment.feeder_loss_db[0]),
        "noise_temp_k": float(equipment.noise_temp_k[0]),
        "fs_bandwidth_mhz": float(equipment.bandwidth_mhz[0]),
    }
