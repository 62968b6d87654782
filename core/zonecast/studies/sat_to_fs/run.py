"""The system-specific method of M.1143, with SA.1626's criteria."""

from zonecast.base.arrays import floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.scene.satellites.service_area import read_service_area
from zonecast.schema.result import Output
from zonecast.sharing.constellation.azimuths import sweep
from zonecast.sharing.constellation.receivers import Equipment
from zonecast.sharing.constellation.setting import Setting
from zonecast.studies.sat_to_fs import cases
from zonecast.studies.sat_to_fs.keys import REGISTER_KEYS, ROUTE_KEYS, STATION_KEYS, SatToFs
from zonecast.studies.sat_to_fs.output import present
from zonecast.studies.sat_to_fs.real_links import assess_links
from zonecast.studies.sat_to_fs.satellites import read_setting
from zonecast.studies.sat_to_fs.territory import Places, survey


def run(study: SatToFs) -> Output:
    _check_place(study)
    setting = read_setting(study)
    assessment = assess_links(study, setting) if study.links else _assess_reference(study, setting)
    if not assessment.fdp["fdp_pct"].any():
        warn("No interference arrives. Check that the satellites rise here, and are in this band.")
    return present(study, setting, assessment)


def _check_place(study: SatToFs) -> None:
    if study.links:
        study.warn_unused((*STATION_KEYS, *ROUTE_KEYS), "the register gives the links")
        return
    study.warn_unused(REGISTER_KEYS, "there is no register of links")
    if study.area is None or study.routes:
        study.warn_unused(["resolution_deg"], "no territory is mapped")
    if study.area is None and (study.lat is None or study.lon is None):
        raise InputError(
            "missing. Give a station's lat and lon, a territory as area, or a register as links.",
            "lat" if study.lat is None else "lon",
        )


def _assess_reference(study: SatToFs, setting: Setting) -> cases.Assessment:
    equipment = cases.reference_equipment(study)
    area = None if study.area is None else read_service_area(study.area, "area")
    if study.routes:
        assessment = cases.assess_routes(study, setting, equipment, area)
    elif area is None:
        lat, lon = floats([study.lat]), floats([study.lon])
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
