"""What the satellites radiate: a pfd mask, or spot beams and their loads."""

import math

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import counted, warn
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, look_at, vertical, wrap_lon
from zonecast.orbits.constellation import Constellation, apogee_radius_km, is_geostationary
from zonecast.orbits.kepler import subsatellite_point
from zonecast.radio.decibels import from_db, to_db
from zonecast.radio.density import KHZ, MHZ, Density, width_hz
from zonecast.radio.masks import LARGE_SYSTEM, Mask, ramp
from zonecast.radio.satellites import beam_peak_dbi
from zonecast.readers.antennas.beams import LOADS, read_beams
from zonecast.readers.tables.table import Table
from zonecast.scene.satellites.beam import beam_formula
from zonecast.scene.satellites.keys import BEAM_PATTERNS
from zonecast.scene.satellites.mask import choose_mask
from zonecast.schema.source import Source
from zonecast.schema.units import as_stated
from zonecast.sharing.constellation.emission import Bands, Emission
from zonecast.sharing.constellation.kernel import TABLE_POINTS, Beams
from zonecast.sharing.constellation.receivers import ANALOGUE_MHZ, DIGITAL_MHZ
from zonecast.studies.sat_to_fs.keys import SatToFs
from zonecast.studies.sat_to_fs.loading import random_range, read_loading

_GRID = np.linspace(0, 1, TABLE_POINTS)
_SAME_LON_DEG = 0.2
_SERVICE_DEG = 10.0
_BY_HEMISPHERE_GHZ = (3.4, 4.2)


def read_emission(study: SatToFs, satellites: Constellation, receiving: Bands) -> Emission:
    """What the satellites radiate, from the keys."""
    if study.beams:
        return _spot_beams(study, study.beams, satellites, receiving)
    bands = Bands(floats([study.freq_ghz]), floats([study.bandwidth_mhz or math.inf]))
    judged_khz = _narrowest_mhz(study, receiving, bands) * MHZ / KHZ
    mask = _mask(study, satellites)
    stated_khz = min(limit.ref_bandwidth_khz for limit in mask.limits)
    _warn_if_spread(study.bandwidth_mhz is None and stated_khz > judged_khz, judged_khz)
    height = mask.felt_in(judged_khz).density(np.degrees(np.arcsin(_GRID))).per_hz
    beams = Beams.of_mask(from_db(height) * MHZ)
    return Emission(mask.title, beams, bands, float(from_db(-study.averaging_db)), np.zeros(0))


def _narrowest_mhz(study: SatToFs, receiving: Bands, bands: Bands) -> float:
    """The narrowest band in which any receiver that is reached is judged."""
    if study.is_analogue:
        return ANALOGUE_MHZ
    reached = receiving.shared_mhz(bands).any(axis=1)
    return float(receiving.bandwidth_mhz[reached].min()) if reached.any() else DIGITAL_MHZ


def _warn_if_spread(spread: bool, judged_khz: float) -> None:
    if spread:
        warn(
            "risk",
            "density_spread",
            f"The receiver is assessed in {judged_khz:,g} kHz, and the emission is assumed to be "
            "flat across the wider bandwidth in which it is given. A narrower emission is worse; "
            "for one, give bandwidth_mhz.",
        )


def _mask(study: SatToFs, satellites: Constellation) -> Mask:
    if study.pfd_dbw_m2_mhz:
        study.warn_unused(["service"], "the mask is your own")
        if len(study.pfd_dbw_m2_mhz) > 2:
            raise InputError(
                "give two levels, or a table as mask.", "pfd_dbw_m2_mhz", code="bad_value"
            )
        levels, ref_hz = floats([as_stated(v, "dbw_m2_mhz") for v in study.pfd_dbw_m2_mhz]).T
        carrier_hz = width_hz(study.bandwidth_mhz)
        low, high = Density(levels, ref_hz, carrier_hz).within(ref_hz.max())[[0, -1]]
        return Mask("Own mask", (ramp(low, high, ref_hz.max() / KHZ),), carrier_hz / KHZ)
    if study.mask is None:
        raise InputError(
            "missing. Give this key as [low, high], or give mask or beams.",
            "pfd_dbw_m2_mhz",
            code="missing",
        )
    high = apogee_radius_km(satellites) - EQUATORIAL_RADIUS_KM > 18_000
    heo = high & (satellites.eccentricity > 0.05) & (np.abs(satellites.inclination_deg - 90) <= 55)
    orbit = "gso" if is_geostationary(satellites) else "heo" if heo.all() else "ngso"
    count = len(satellites)
    if _BY_HEMISPHERE_GHZ[0] <= study.freq_ghz <= _BY_HEMISPHERE_GHZ[1]:
        count = math.ceil(
            count / 2
        )  # Table 21-4's Y counts one hemisphere, and more raises the limit
    # Here the mask is the emission, so a stricter one would understate the interference.
    visible = _mean_visible(satellites) if count >= LARGE_SYSTEM else None
    return choose_mask(
        study.mask, orbit, study.freq_ghz, study.service, count, None, study.bandwidth_mhz, visible
    )


def _mean_visible(satellites: Constellation) -> int:
    """A floor under Nv of No. 21.16.6: the number in view, averaged over the Earth.

    Each satellite is taken at its perigee. Some place always sees at least the average.
    """
    perigee_km = satellites.semi_major_km * (1 - satellites.eccentricity)
    return max(1, math.floor(np.sum(1 - EQUATORIAL_RADIUS_KM / perigee_km) / 2))


def _spot_beams(
    study: SatToFs, source: Source, satellites: Constellation, receiving: Bands
) -> Emission:
    narrow = study.is_analogue or bool(receiving.bandwidth_mhz.max() < DIGITAL_MHZ)
    table = read_beams(source, BEAM_PATTERNS, narrow, study.bandwidth_mhz)
    rows = table.values = _with_defaults(study, table, is_geostationary(satellites))
    bands = Bands(floats(rows["freq_ghz"]), floats(rows["bandwidth_mhz"]))
    _spread_lesser_loads(study, rows, bands, receiving)
    judged_mhz = _narrowest_mhz(study, receiving, bands)
    unsure = np.isinf(bands.bandwidth_mhz) & (rows["ref_bandwidth_hz"] > judged_mhz * MHZ)
    _warn_if_spread(bool(unsure.any()), judged_mhz * MHZ / KHZ)
    traffic = read_loading(study, rows) if study.loading in ("tdma", "cdma") else None
    lowest, highest = (np.zeros(len(rows)),) * 2 if traffic else random_range(study, rows)

    nadir, azimuth, orientation = (
        np.radians(floats(rows[name].fillna(0)))
        for name in ("off_nadir_deg", "azimuth_deg", "orientation_deg")
    )
    axis = np.sin(nadir) * np.cos(azimuth), np.sin(nadir) * np.sin(azimuth), np.cos(nadir)
    aim = np.nan_to_num(vertical(floats(rows["aim_lat"]), floats(rows["aim_lon"])))
    if traffic is None and not aim.any():
        study.warn_unused(["min_elevation_deg"], "no beam follows a place or its traffic")
        lowest_deg = 0.0
    else:
        lowest_deg = _lowest_elevation_deg(study, satellites, rows)
    linear = rows["polarization"].isin(["linear", "h", "v"]) | study.is_mobile
    owner, (pattern, shapes) = _owners(table, satellites), _shapes(table)
    beams = Beams(
        mask=np.zeros(0),
        axis=np.column_stack(axis),
        aim_km=EQUATORIAL_RADIUS_KM * aim,
        lowest_sine=math.sin(math.radians(lowest_deg)),
        owner=owner,
        orientation=np.column_stack([np.cos(orientation), np.sin(orientation)]),
        stretch=np.array(rows["beamwidth_deg"] / rows["minor_beamwidth_deg"]),
        pattern=pattern,
        shapes=shapes,
        advantage=np.where(linear, 1.0, from_db(-study.polarization_advantage_db)),
        spread=highest - lowest,
    )
    loading = study.loading.upper() if traffic else study.loading
    title = f"{counted(len(rows), 'spot beam')}, {loading} loading"
    return Emission(title, beams, bands, float(from_db(-study.averaging_db)), lowest, traffic)


def _spread_lesser_loads(
    study: SatToFs, rows: pd.DataFrame, bands: Bands, receiving: Bands
) -> None:
    """A load that takes less bandwidth becomes the level that does as much harm over all of it.

    Its carriers are put in the receiver's band (M.1143, Annex 1, Appendix 2, part 1).
    """
    shared_mhz = receiving.shared_mhz(bands)
    least_mhz = np.where(shared_mhz > 0, shared_mhz, np.inf).min(axis=0)
    if study.is_analogue:
        least_mhz = np.minimum(least_mhz, ANALOGUE_MHZ)
    for load in LOADS[1:]:
        own_mhz = floats(rows[f"{load}bandwidth_mhz"])
        narrower = own_mhz < bands.bandwidth_mhz
        if study.loading == "cdma" and narrower.any():
            raise InputError(
                "a CDMA beam fills its band at any load. Remove the column.",
                f"{load}bandwidth_mhz",
                code="conflict",
            )
        less = narrower & (own_mhz < least_mhz) & np.isfinite(least_mhz)
        rows.loc[less, f"{load}eirp_dbw_mhz"] += to_db(own_mhz[less] / least_mhz[less])


def _lowest_elevation_deg(study: SatToFs, satellites: Constellation, rows: pd.DataFrame) -> float:
    """Low beams are the worst for fixed links, so none is switched off in silence."""
    if not is_geostationary(satellites):
        if study.min_elevation_deg is None:
            warn(
                "note",
                "serving_elevation",
                f"A satellite covers a place only at an elevation of {_SERVICE_DEG:g}° or more "
                "(min_elevation_deg).",
            )
        return _SERVICE_DEG if study.min_elevation_deg is None else study.min_elevation_deg
    lowest_deg = study.min_elevation_deg or 0.0
    lat, lon = (floats(rows[name].dropna())[:, None] for name in ("aim_lat", "aim_lon"))
    highest_deg = look_at(lat, lon, satellites.positions_km(0.0))[1].max(axis=1)
    if never := int((highest_deg < lowest_deg).sum()):
        warn(
            "risk",
            "beams_never_on",
            f"A beam never transmits if no satellite reaches {lowest_deg:g}° of elevation at its "
            f"aim point. This applies to {counted(never, 'beam')}.",
        )
    return lowest_deg


def _with_defaults(study: SatToFs, table: Table, geostationary: bool) -> pd.DataFrame:
    rows, pattern = table.values, "s672" if geostationary else "s1528"
    if rows["pattern"].isna().any():
        warn("note", "beam_pattern", f"Beams with no pattern take {pattern}.")
    if study.is_mobile:
        study.warn_unused(["polarization_advantage_db"], "a mobile receiver has none")
    elif rows["polarization"].isna().any() and study.polarization_advantage_db:
        warn(
            "risk",
            "circular_assumed",
            "Beams with no polarization are taken as circular, which gives "
            f"{study.polarization_advantage_db:g} dB from main beam to main beam. Linearly "
            "polarized beams give no discrimination, and cause more interference.",
        )
    unknown = (rows["freq_ghz"].notna() & np.isinf(rows["bandwidth_mhz"])).to_numpy()
    table.fault(unknown, "bandwidth_mhz", "missing. A beam with its own frequency needs it.")
    table.whole()
    minor_deg = rows["minor_beamwidth_deg"].fillna(rows["beamwidth_deg"])
    gain_dbi = pd.Series(map(beam_peak_dbi, rows["beamwidth_deg"], minor_deg))
    return rows.assign(
        pattern=rows["pattern"].astype(object).fillna(pattern),
        minor_beamwidth_deg=minor_deg,
        gain_dbi=rows["gain_dbi"].fillna(gain_dbi),
        side_lobe_db=rows["side_lobe_db"].fillna(-20.0),
        freq_ghz=rows["freq_ghz"].fillna(study.freq_ghz),
    )


def _owners(table: Table, satellites: Constellation) -> Ints:
    """The GSO satellite at each beam's sat_lon."""
    wanted = floats(table.values["sat_lon"])
    gap = np.abs(wrap_lon(wanted[:, None] - subsatellite_point(satellites.positions_km(0.0))[1]))
    absent = (gap.min(axis=1) > _SAME_LON_DEG) | (not is_geostationary(satellites))
    table.fault(absent & ~np.isnan(wanted), "sat_lon", "the study has no GSO satellite there.")
    table.whole()
    return np.where(np.isnan(wanted), -1, np.nan_to_num(gap).argmin(axis=1)).astype(np.int64)


def _shapes(table: Table) -> tuple[Ints, Floats]:
    """Each beam's row in the tables of relative gain, and those tables."""
    names = ["pattern", "side_lobe_db", "gain_dbi", "beamwidth_deg", "minor_beamwidth_deg"]
    index = table.values.groupby(names, sort=False).ngroup().to_numpy(np.int64, copy=True)
    shapes = []
    for position in np.unique(index, return_index=True)[1]:
        try:
            shapes.append(_shape(*table.values.loc[position, names]))
        except InputError as error:
            raise error.at(table.where(position)) from None
    return index, floats(shapes)


def _shape(
    pattern: str, level_db: float, gain_dbi: float, major_deg: float, minor_deg: float
) -> Floats:
    """The patterns depend on ψ/ψb alone, and on whether ψ is beyond 90°."""
    formula = beam_formula(pattern, level_db, major_deg / minor_deg)
    ratio = np.maximum(180 * _GRID**2, 1e-9) / (minor_deg / 2)
    sides = [formula(np.full(TABLE_POINTS, psi), gain_dbi, psi / ratio) for psi in (45.0, 135.0)]
    return from_db(floats(sides) - gain_dbi)
