# Written by scripts/build_signatures.py. Edit the declaration, then run make docs.
# ruff: noqa: E501
# fmt: off
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Literal, Protocol, SupportsFloat, TypeAlias

from pandas import DataFrame

from zonecast.engine.result import Result
from zonecast.engine.station import Station

class _Shape(Protocol):
    @property
    def __geo_interface__(self) -> object: ...

Number: TypeAlias = float | SupportsFloat | str  # text may carry a unit, or degrees and minutes
File: TypeAlias = str | PathLike[str] | Iterable[object] | _Shape  # or a frame, rows or a geometry

def contour(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    gain_dbi: Number | None = ...,
    diameter_m: Number | None = ...,
    sat_lon: Number | None = ...,
    min_elevation_deg: Number | None = ...,
    dem: File | None = ...,
    freq_ghz: Number | None = ...,
    service: Literal["fss", "mss", "bss", "srs", "sos", "eess", "metsat", "rdss", "rnss", "amsrs"] | str | None = ...,
    direction: Literal["receive", "transmit"] | str | None = ...,
    bandwidth_mhz: Number | None = ...,
    power_dbw_hz: Number | None = ...,
    noise_temp_k: Number | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    pattern: Literal["ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni"] | File | None = ...,
    efficiency_pct: Number | None = ...,
    arc_lon: Iterable[Number] | Number | None = ...,
    elevation_mask: File | None = ...,
    mask_shape: Literal["linear", "steps"] | str | None = ...,
    inclination_deg: Number | None = ...,
    fallback_ground_m: Number | None = ...,
    fill_voids: bool | str | None = ...,
    dem_crs: str | None = ...,
    max_download_gb: Number | None = ...,
    horizon_deg: Number | None = ...,
    horizon_km: Number | None = ...,
    horizon: File | None = ...,
    horizon_shape: Literal["linear", "steps"] | str | None = ...,
    shields: File | None = ...,
    shield_limit_db: Number | None = ...,
    height_m: Number | None = ...,
    zone: Literal["A1", "A2", "B", "C"] | str | None = ...,
    zone_map: File | None = ...,
    band_ghz: Iterable[Number] | Number | None = ...,
    carrier_mhz: Number | None = ...,
    power_dbw: Number | None = ...,
    own_administration: str | None = ...,
    borders: File | None = ...,
    time_pct: Number | None = ...,
    permissible_dbw: Number | None = ...,
    ref_bandwidth_khz: Number | None = ...,
    link_noise_db: Number | None = ...,
    link_margin_db: Number | None = ...,
    equivalence_db: Number | None = ...,
    other_gain_dbi: Number | None = ...,
    other_power_dbw: Number | None = ...,
    other_noise_temp_k: Number | None = ...,
    other_horizon_gain_dbi: Number | None = ...,
    other_min_elevation_deg: Number | None = ...,
    altitude_km: Number | None = ...,
    planes: Number | None = ...,
    sats_per_plane: Number | None = ...,
    tle: File | None = ...,
    perigee_km: Number | None = ...,
    apogee_km: Number | None = ...,
    perigee_argument_deg: Number | None = ...,
    phasing_deg: Number | None = ...,
    plane_spacing_deg: Number | None = ...,
    node_lon: Number | None = ...,
    mean_anomaly_deg: Number | None = ...,
    repeat_days: Number | None = ...,
    tracking: Literal["any", "highest"] | str | None = ...,
    against: Literal["terrestrial", "earth_stations", "aircraft", "met_aids"] | str | None = ...,
    airborne: bool | str | None = ...,
    table_column: str | None = ...,
    terrestrial_modulation: Literal["analogue", "digital"] | str | None = ...,
    required_loss_db: Number | None = ...,
    predetermined_km: Number | None = ...,
    modes: Iterable[Number] | Number | None = ...,
    correction: bool | str | None = ...,
    correction_db: Number | None = ...,
    rain_zone: Literal["A", "B", "C", "D", "E", "F", "G", "H", "J", "K", "L", "M", "N", "P", "Q"] | str | None = ...,
    rain_height_km: Number | None = ...,
    auxiliary_db: Iterable[Number] | Number | None = ...,
    auxiliary_deg: Iterable[Number] | Number | None = ...,
    azimuth_step_deg: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Coordination contour of an earth station, by RR Appendix 7 and SM.1448.

    Outside the contour, interference with stations in the same band is negligible. The service,
    direction and frequency pick the system parameters from the Appendix's tables.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter, in place of the gain or beside it. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Heights of the ground above sea level: a raster, or a folder or ZIP of tiles. "copernicus" (90 m) or "copernicus30" fetches them.
    freq_ghz (required)
        Frequency. Range: 0.1 to 105.
    service
        The earth station's service, which picks the columns of Appendix 7. One of: fss, mss, bss, srs, sos, eess, metsat, rdss, rnss, amsrs.
    direction
        What the earth station does. By default it transmits if it has a power. One of: receive, transmit.
    bandwidth_mhz
        Width of the station's band round freq_ghz. Without carrier_mhz, it is also the width of the carrier. Range: above 0, up to 20000.
    power_dbw_hz
        Highest power density at the antenna of a transmitting station. Range: -150 to 60.
    noise_temp_k
        Noise temperature of a receiving station, at its antenna terminal. Range: above 0, up to 1e+06.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. By default the pattern's own. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg: how low the antenna points on each azimuth. Alone, it describes a tracking antenna.
    mask_shape
        Between two rows of the mask: a straight line, or the earlier row's value. By default the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. With none, a GSO beam stands still. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        The most terrain that one run may fetch, in gigabytes. Range: 0 or more.
    horizon_deg
        Elevation of the horizon, the same all round. 0° if no horizon is given. Range: -10 to 89.
    horizon_km
        Distance of the horizon, where no table gives it. 0.5 km gives no extra shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Between two rows of the table: a straight line, or the earlier row's value. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        The most loss that a shield may add to a path. Range: 0 to 100.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    zone
        Force one radio-climatic zone all round: A1 coastal land, A2 inland, B cold sea, C warm sea. With B or C the station is at sea. One of: A1, A2, B, C.
    zone_map
        Your own zones, laid over the world map: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    band_ghz
        Or the lowest and highest frequency that the station may use. The worst of them counts. In a table they are the columns low_ghz and high_ghz. Range: 0.1 to 105.
    carrier_mhz
        Width of one carrier, which may be tuned anywhere in the band. It is judged at its worst place. Range: above 0, up to 20000.
    power_dbw
        Or its power at the antenna, spread evenly over the carrier. Range: -100 to 80.
    own_administration
        ITU symbol of the station's administration. By default that of where it stands.
    borders
        Your own country polygons, with a country or name column.
    time_pct
        p: share of the year for which one interferer may exceed the permissible level. Range: above 0, up to 50.
    permissible_dbw
        Pr(p): permissible interference in the reference bandwidth. Range: -300 to 0.
    ref_bandwidth_khz
        B: reference bandwidth. Tabulated powers are scaled to it. Range: above 0, up to 1e+07.
    link_noise_db
        NL: link noise contribution. Range: 0 to 30.
    link_margin_db
        Ms: link performance margin. Range: 0.01 to 80.
    equivalence_db
        W: how much more the interference harms than the same thermal noise. Range: -30 to 30.
    other_gain_dbi
        Gx or Gm: peak gain of the other station. Range: -10 to 100.
    other_power_dbw
        Pt: the terrestrial station's power in the reference bandwidth. Range: -200 to 100.
    other_noise_temp_k
        Te: noise temperature of the station that a transmitting earth station must protect. Range: above 0, up to 1e+06.
    other_horizon_gain_dbi
        Gr: a receiving earth station's gain toward the horizon (Table 9). Range: -30 to 100.
    other_min_elevation_deg
        εmin: a receiving earth station's lowest elevation (Table 9). Range: 0 to 80.
    altitude_km
        Altitude of circular orbits. Range: 100 to 100000.
    planes
        Number of orbital planes. Range: 1 to 50000.
    sats_per_plane
        Satellites in each plane, evenly spaced. Range: 1 to 50000.
    tle
        Real satellites instead: TLEs, or OMM as JSON, XML, KVN or CSV.
    perigee_km
        Lowest altitude of elliptical orbits. Range: 100 to 100000.
    apogee_km
        Their highest altitude. Range: 100 to 400000.
    perigee_argument_deg
        Their argument of perigee; 270° puts the apogee in the north. Range: -360 to 360.
    phasing_deg
        How far a satellite leads its neighbour in the plane before. By default 360° over the number of satellites. Range: -360 to 360.
    plane_spacing_deg
        Angle between neighbouring planes. By default they are spread round 360°. Range: 0 to 360.
    node_lon
        Longitude of the first plane's ascending node at time zero. Range: -180 to 180.
    mean_anomaly_deg
        Of the first satellite at time zero. Range: -360 to 360.
    repeat_days
        Days after which station keeping brings each ground track back. Range: 1 to 30.
    tracking
        With a constellation, the time-variant-gain contour is drawn too. The antenna follows whichever satellite is worst for each azimuth, or the highest one. One of: any, highest.
    against
        Who shares the band. earth_stations is the bidirectional case; aircraft and met_aids (radiosondes) take the predetermined distances of Table 10. One of: terrestrial, earth_stations, aircraft, met_aids.
    airborne
        The earth station is on an aircraft (Table 10).
    table_column
        One column by name, such as 8b-fss-3400-digital, in place of the most protective.
    terrestrial_modulation
        Consider only this kind of terrestrial station. One of: analogue, digital.
    required_loss_db
        Mode 1 loss required all round, at time_pct, in place of the tables. Range: 0 to 400.
    predetermined_km
        A predetermined distance of your own, in place of Table 10's. Range: above 0, up to 3000.
    modes
        Propagation modes: 1 is clear air and 2 rain scatter. Range: 1 to 2.
    correction
        Apply the correction factor. By default it is applied against the fixed service.
    correction_db
        X: your own correction factor, in place of 15 dB (transmit) or 25 dB (receive). Range: 0 to 50.
    rain_zone
        Rain climatic zone. By default from the itur extra, or else the wettest. One of: A, B, C, D, E, F, G, H, J, K, L, M, N, P, Q.
    rain_height_km
        Rain height. By default from the position. Range: 0 to 10.
    auxiliary_db
        Draw mode 1 auxiliary contours for this much less loss, such as 10, 20. Range: -100 to 100.
    auxiliary_deg
        Draw mode 2 auxiliary contours for terrestrial beams that miss by these angles. Range: above 0, up to 180.
    azimuth_step_deg
        Step between the azimuths. Range: 0.1 to 30.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def separation(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    gain_dbi: Number | None = ...,
    diameter_m: Number | None = ...,
    sat_lon: Number | None = ...,
    min_elevation_deg: Number | None = ...,
    dem: File | None = ...,
    freq_ghz: Number | None = ...,
    model: Literal["sm1448", "p452", "is847"] | str | None = ...,
    fs_psd_dbw_4khz: Number | None = ...,
    fs_gain_dbi: Number | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    pattern: Literal["ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni"] | File | None = ...,
    efficiency_pct: Number | None = ...,
    arc_lon: Iterable[Number] | Number | None = ...,
    elevation_mask: File | None = ...,
    mask_shape: Literal["linear", "steps"] | str | None = ...,
    inclination_deg: Number | None = ...,
    fallback_ground_m: Number | None = ...,
    fill_voids: bool | str | None = ...,
    dem_crs: str | None = ...,
    max_download_gb: Number | None = ...,
    horizon_deg: Number | None = ...,
    horizon_km: Number | None = ...,
    horizon: File | None = ...,
    horizon_shape: Literal["linear", "steps"] | str | None = ...,
    shields: File | None = ...,
    shield_limit_db: Number | None = ...,
    height_m: Number | None = ...,
    band_ghz: Iterable[Number] | Number | None = ...,
    carrier_mhz: Number | None = ...,
    bandwidth_mhz: Number | None = ...,
    own_administration: str | None = ...,
    clutter: File | None = ...,
    clutter_classes: Literal["worldcover", "nlcd", "corine", "heights"] | File | None = ...,
    profile_step_m: Number | None = ...,
    zone: Literal["A1", "A2", "B", "C"] | str | None = ...,
    zone_map: File | None = ...,
    polarization: Literal["vertical", "horizontal"] | str | None = ...,
    delta_n: Number | None = ...,
    n0: Number | None = ...,
    refractivity_maps: File | None = ...,
    pressure_hpa: Number | None = ...,
    temperature_c: Number | None = ...,
    worst_month: bool | str | None = ...,
    borders: File | None = ...,
    base_preset: Literal["macro3", "macro7", "micro7", "hot26"] | str | None = ...,
    beam_statistics: Literal["convolution", "highest", "tvg"] | str | None = ...,
    base_power_dbw: Number | None = ...,
    base_bandwidth_mhz: Number | None = ...,
    base_height_m: Number | None = ...,
    base_activity_pct: Number | None = ...,
    base_clutter_pct: Number | None = ...,
    base_cell_radius_m: Number | None = ...,
    base_nearest_user_m: Number | None = ...,
    base_rows: Number | None = ...,
    base_columns: Number | None = ...,
    base_element_gain_dbi: Number | None = ...,
    base_element_beamwidth_deg: Iterable[Number] | Number | None = ...,
    base_spacing: Iterable[Number] | Number | None = ...,
    base_subarray_elements: Number | None = ...,
    base_subarray_spacing: Number | None = ...,
    base_subarray_tilt_deg: Number | None = ...,
    base_tilt_deg: Number | None = ...,
    base_steering_deg: Number | None = ...,
    base_beam_elevation_deg: Iterable[Number] | Number | None = ...,
    time_pct: Number | None = ...,
    criterion_dbw_4khz: Number | None = ...,
    correction: bool | str | None = ...,
    transmitters: Iterable[Literal["toward", "away", "mobile", "base"] | str] | str | None = ...,
    fs_power_dbw: Number | None = ...,
    fs_peak_factor_db: Number | None = ...,
    fs_back_off_db: Number | None = ...,
    fs_feeder_loss_db: Number | None = ...,
    fs_modulation: Literal["bpsk", "qpsk", "8psk", "16psk", "4qam", "8qam", "16qam", "32qam", "64qam", "128qam", "256qam", "512qam", "1024qam", "2048qam", "4096qam"] | str | None = ...,
    fs_rate_mbps: Number | None = ...,
    fs_away_gain_dbi: Number | None = ...,
    fs_height_m: Number | None = ...,
    mobile_gain_dbi: Number | None = ...,
    mobile_height_m: Number | None = ...,
    azimuth_step_deg: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Distance that protects a space-research earth station from a transmitter, by SA.1626.

    The defaults are those of SA.1626's Table 5: 15 GHz, 0.1 % of the time, and an antenna that
    tracks down to 10°.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter, in place of the gain or beside it. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Heights of the ground above sea level: a raster, or a folder or ZIP of tiles. "copernicus" (90 m) or "copernicus30" fetches them.
    freq_ghz
        Frequency. Range: 0.1 to 105.
    model
        Propagation model. p452 follows the terrain of a dem, or else a smooth Earth. is847 is the older inland model that reproduces SA.1626's distances; it protects much less. One of: sm1448, p452, is847.
    fs_psd_dbw_4khz
        Highest power density at the transmitter's antenna. By default −39.7. Range: -200 to 100.
    fs_gain_dbi
        Peak gain of the fixed station's antenna. Range: -30 to 100.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. By default the pattern's own. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg: how low the antenna points on each azimuth. Alone, it describes a tracking antenna.
    mask_shape
        Between two rows of the mask: a straight line, or the earlier row's value. By default the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. With none, a GSO beam stands still. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        The most terrain that one run may fetch, in gigabytes. Range: 0 or more.
    horizon_deg
        Elevation of the horizon, the same all round. 0° if no horizon is given. Range: -10 to 89.
    horizon_km
        Distance of the horizon, where no table gives it. 0.5 km gives no extra shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Between two rows of the table: a straight line, or the earlier row's value. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        The most loss that a shield may add to a path. Range: 0 to 100.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    band_ghz
        Or the lowest and highest frequency that the station may use. The worst of them counts. In a table they are the columns low_ghz and high_ghz. Range: 0.1 to 105.
    carrier_mhz
        Width of one carrier, which may be tuned anywhere in the band. It is judged at its worst place. Range: above 0, up to 20000.
    bandwidth_mhz
        With carrier_mhz: the width of the band round freq_ghz. Range: above 0, up to 20000.
    own_administration
        ITU symbol of the station's administration. By default that of where it stands.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Not for use with a surface model, which holds them already.
    clutter_classes
        The legend of a clutter raster of land cover, or a table of class and height_m. WorldCover's own files need none. heights says that the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples of a profile. By default the DEM's cell size, within 30 to 100 m. Range: 1 to 2000.
    zone
        Force one radio-climatic zone all round: A1 coastal land, A2 inland, B cold sea, C warm sea. With B or C the station is at sea. One of: A1, A2, B, C.
    zone_map
        Your own zones, laid over the world map: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization. It matters only at low frequencies, over sea. One of: vertical, horizontal.
    delta_n
        Fall in refractivity through the lowest kilometre at the path's centre, in N-units. By default from refractivity_maps, or else 45. Range: above 0, up to 150.
    n0
        Sea-level refractivity at the path's centre, in N-units. By default from refractivity_maps, or else 325. Range: 200 to 500.
    refractivity_maps
        ITU's DN50.TXT and N050.TXT, which come with P.452: their folder, ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        The time percentages are shares of the worst month, and not of the year. P.452's equation 1 converts them.
    borders
        Your own country polygons, with a country or name column.
    base_preset
        Kind of base station, with urban values. By default the strongest for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        How the moving beams combine with the varying loss: by convolution, at their highest gain, which is a bound, or by Appendix 7's time-variant gain, which is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Width of its channel. Range: above 0, up to 5000.
    base_height_m
        Height of its antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Share of the time for which a sector transmits. By default 100. Range: above 0, up to 100.
    base_clutter_pct
        Give base stations below the roofs P.2108's clutter loss: the loss that this share of locations fall short of. By default there is none. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance of its farthest user. A wider cell lifts the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance of its nearest user. Range: 0 to 100000.
    base_rows
        Rows of elements, or of sub-arrays. With base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        An element's 3 dB widths, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Their spacing, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        A sub-array's fixed downtilt. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        How far the beams turn to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    time_pct
        Share of the year for which the loss may be less. Range: above 0, up to 50.
    criterion_dbw_4khz
        Interference that the earth station tolerates. Range: -300 to 0.
    correction
        With sm1448, apply its correction factor against a fixed transmitter.
    transmitters
        Cases to work out: a fixed station pointing toward or away, a mobile one, or one sector of a base station that faces the earth station. One of: toward, away, mobile, base.
    fs_power_dbw
        The transmitter's power, in place of its density. Less the next three, it is the mean power at the antenna. Range: -100 to 100.
    fs_peak_factor_db
        Its ratio of peak to mean power. Range: 0 to 30.
    fs_back_off_db
        Its output back-off. Range: 0 to 60.
    fs_feeder_loss_db
        Loss in its feeder and multiplexer. Range: 0 to 60.
    fs_modulation
        Its modulation. One of: bpsk, qpsk, 8psk, 16psk, 4qam, 8qam, 16qam, 32qam, 64qam, 128qam, 256qam, 512qam, 1024qam, 2048qam, 4096qam.
    fs_rate_mbps
        Its bit rate, coding included. Range: above 0, up to 1e+06.
    fs_away_gain_dbi
        Its gain toward the earth station when it points away. Range: -60 to 100.
    fs_height_m
        Its antenna's height above ground. Range: above 0, up to 3000.
    mobile_gain_dbi
        Gain of the mobile station's antenna. Range: -30 to 100.
    mobile_height_m
        That antenna's height above ground. Range: above 0, up to 3000.
    azimuth_step_deg
        Step between the azimuths. Range: 0.1 to 30.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def links(
    station: DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    links: File | None = ...,
    dem: File | None = ...,
    area: File | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    pair_by: str | None = ...,
    include_inactive: bool | str | None = ...,
    preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    rx_preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    fs_pattern: Literal["f699", "f1245", "f1336_omni", "f1336_omni_average", "f1336_sector", "f1336_sector_average", "f1336_low_gain"] | File | None = ...,
    fs_height_m: Number | None = ...,
    k_factor: Number | None = ...,
    beam_km: Number | None = ...,
    avoidance_deg: Number | None = ...,
    avoidance_eirp_dbw: Number | None = ...,
    fallback_ground_m: Number | None = ...,
    fill_voids: bool | str | None = ...,
    dem_crs: str | None = ...,
    max_download_gb: Number | None = ...,
    clutter: File | None = ...,
    clutter_classes: Literal["worldcover", "nlcd", "corine", "heights"] | File | None = ...,
    profile_step_m: Number | None = ...,
    same_site_m: Number | None = ...,
    required_clearance_pct: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Geometry of a register of microwave links: paths, beams, routes and the GSO arc.

    With a DEM it adds line of sight and Fresnel clearance. With an area, such as a coordination
    contour, it marks the links inside.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
    name
        Name shown in every output.
    links (required)
        Register of links: a table, a vector file, a national register as it is published, HCM, or @links.
    dem
        Heights of the ground above sea level: a raster, or a folder or ZIP of tiles. "copernicus" (90 m) or "copernicus30" fetches them.
    area
        Mark the links that have an end inside these polygons, such as @contours.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    pair_by
        For a register with one station a row: the heading whose value the two ends of a hop share. Each then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that fills what the register lacks. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        The same for the receiving ends, if they differ. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Pattern of the links' antennas where the register names none; F.699 by default. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground where the register has none; 30 m by default. Range: 0 to 3000.
    k_factor
        Effective Earth radius over the true one, for the links' own paths. Range: 0.3 to 1e+06.
    beam_km
        How far main beams are drawn. By default, as far as the receiver. Range: 0.001 to 1000.
    avoidance_deg
        Angle to keep from the GSO arc at any frequency, in place of Article 21's. Range: above 0, up to 6.
    avoidance_eirp_dbw
        E.i.r.p. above which the angle must be kept, in place of Article 21's. Range: -200 to 110.
    fallback_ground_m
        Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        The most terrain that one run may fetch, in gigabytes. Range: 0 or more.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Not for use with a surface model, which holds them already.
    clutter_classes
        The legend of a clutter raster of land cover, or a table of class and height_m. WorldCover's own files need none. heights says that the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples of a profile. By default the DEM's cell size, within 30 to 100 m. Range: 1 to 2000.
    same_site_m
        Ends this close together are one site, through which a route may run. Range: 0.1 to 2000.
    required_clearance_pct
        Share of the first Fresnel zone's radius that a path must keep clear. Range: 0 to 200.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def route(
    station: DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    trend_deg: Number | None = ...,
    freq_ghz: Number | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    beam_km: Number | None = ...,
    avoidance_deg: Number | None = ...,
    avoidance_eirp_dbw: Number | None = ...,
    hops: Number | None = ...,
    hop_km: Number | None = ...,
    spread_deg: Number | None = ...,
    routes: Number | None = ...,
    scatter_km: Number | None = ...,
    seed: Number | None = ...,
    preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    bandwidth_mhz: Number | None = ...,
    fs_gain_dbi: Number | None = ...,
    power_dbw: Number | None = ...,
    eirp_dbw: Number | None = ...,
    feeder_loss_db: Number | None = ...,
    noise_temp_k: Number | None = ...,
    fs_pattern: Literal["f699", "f1245", "f1336_omni", "f1336_omni_average", "f1336_sector", "f1336_sector_average", "f1336_low_gain"] | File | None = ...,
    height_m: Number | None = ...,
    elevation_deg: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """M.1143's reference radio-relay route, centred on a point.

    Each hop's azimuth is drawn within a spread of the trend. A later study can take the route as
    its register, with links = "@links".

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
    name
        Name shown in every output.
    lat (required)
        Latitude of the route's middle. Range: -90 to 90.
    lon (required)
        Its longitude. Range: -180 to 180.
    trend_deg
        Azimuth of the route's trend line. By default each route's is drawn at random. Range: -360 to 360.
    freq_ghz
        Frequency. Range: 0.1 to 300.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    beam_km
        How far main beams are drawn. By default, as far as the receiver. Range: 0.001 to 1000.
    avoidance_deg
        Angle to keep from the GSO arc at any frequency, in place of Article 21's. Range: above 0, up to 6.
    avoidance_eirp_dbw
        E.i.r.p. above which the angle must be kept, in place of Article 21's. Range: -200 to 110.
    hops
        Number of hops. Range: 1 to 1000.
    hop_km
        Length of each hop. Range: 0.01 to 250.
    spread_deg
        Each hop's azimuth is uniform within this angle either side of the trend. Range: 0 to 90.
    routes
        Number of routes to draw. Range: 1 to 1e+06.
    scatter_km
        The routes' middles are spread evenly within this distance of the point. Range: 0 to 3000.
    seed
        Seed of the random draws. The same seed gives the same result. Range: 0 or more.
    preset
        Reference system that fills what is not given. By default sa1626_64qam from 14.4 to 15.35 GHz, and otherwise m1143_analogue. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    bandwidth_mhz
        Bandwidth. Range: above 0, up to 20000.
    fs_gain_dbi
        Peak gain of the fixed antennas. Range: -10 to 75.
    power_dbw
        Power at the antenna input. Range: -200 to 60.
    eirp_dbw
        E.i.r.p. on the beam's axis. Range: -200 to 110.
    feeder_loss_db
        Loss from the antenna to the receiver. Range: 0 to 50.
    noise_temp_k
        Noise temperature at the receiver's input. Range: 1 to 1e+06.
    fs_pattern
        Pattern of the fixed antennas. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    elevation_deg
        Elevation of every antenna. Range: -90 to 90.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def footprint(
    station: DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    sat_lon: Number | None = ...,
    eirp_dbw_mhz: Number | None = ...,
    aim_lat: Number | None = ...,
    aim_lon: Number | None = ...,
    beamwidth_deg: Number | None = ...,
    gxt: File | None = ...,
    mask: Literal["article21", "appendix5", "sa1626", "sa1626_gso", "sa1626_ngso"] | File | None = ...,
    freq_ghz: Number | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    borders: File | None = ...,
    sat_lat: Number | None = ...,
    altitude_km: Number | None = ...,
    eirp_dbw: Number | None = ...,
    bandwidth_mhz: Number | None = ...,
    minor_beamwidth_deg: Number | None = ...,
    orientation_deg: Number | None = ...,
    pattern: Literal["s672", "s1528", "s1528_leo", "s1528_meo", "parabolic", "warc77", "orb88"] | str | None = ...,
    side_lobe_db: Number | None = ...,
    gain_dbi: Number | None = ...,
    beams: File | None = ...,
    beam_id: Iterable[str] | str | None = ...,
    service: Literal["fss", "mss", "bss", "rdss", "eess", "metsat", "srs", "sos", "iss"] | str | None = ...,
    orbit: Literal["gso", "ngso", "heo"] | str | None = ...,
    satellites: Number | None = ...,
    visible_satellites: Number | None = ...,
    ref_bandwidth_khz: Number | None = ...,
    service_area: File | None = ...,
    served_pfd_dbw_m2_mhz: Number | None = ...,
    points: File | None = ...,
    levels_dbw_m2_mhz: Iterable[Number] | Number | None = ...,
    elevations_deg: Iterable[Number] | Number | None = ...,
    resolution_deg: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Map a satellite's power flux-density on the ground, and check it against a mask.

    Give the beam as a beamwidth, a table of beams or a GXT file. With none of them the peak
    e.i.r.p. goes toward every place, as from a steerable beam.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
    name
        Name shown in every output.
    sat_lon
        Longitude of the satellite. A GXT file gives its own. Range: -180 to 180.
    eirp_dbw_mhz
        E.i.r.p. in the worst MHz, at the peak of the beam. Range: -100 to 150.
    aim_lat
        Latitude of the boresight. By default the beam points straight down. Range: -90 to 90.
    aim_lon
        Longitude of the boresight. Range: -180 to 180.
    beamwidth_deg
        Full 3 dB beamwidth; of an elliptical beam, along its major axis. Range: 0.001 to 180.
    gxt
        GXT file of gain contours and service areas.
    mask
        Limit on the pfd at the ground. By default the one published for freq_ghz. Your own is two levels, for up to 5° and from 25°, or a table of arrival_deg and pfd_dbw_m2_mhz. One of: article21, appendix5, sa1626, sa1626_gso, sa1626_ngso, or a file.
    freq_ghz
        Frequency, which picks the row of a published mask. Range: 0.1 to 300.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    borders
        Your own country polygons, with a country or name column.
    sat_lat
        Latitude of the point below the satellite. Range: -90 to 90.
    altitude_km
        Altitude of a non-GSO satellite. By default that of the GSO. Range: 100 to 2e+06.
    eirp_dbw
        Peak e.i.r.p. of a carrier, in place of its density. Needs bandwidth_mhz. Range: -100 to 150.
    bandwidth_mhz
        Bandwidth of the carrier. By default it fills the mask's reference bandwidth. Range: 1e-06 to 20000.
    minor_beamwidth_deg
        Full 3 dB beamwidth along the minor axis of an elliptical beam. Range: 0.001 to 180.
    orientation_deg
        Turn of the major axis, anticlockwise from east as the satellite sees it. Range: -360 to 360.
    pattern
        Reference pattern of the beam. By default s672 for a GSO satellite and s1528 (its section 1.2) for others; s1528_leo and s1528_meo are its section 1.3, for small antennas; parabolic falls to a floor at side_lobe_db. One of: s672, s1528, s1528_leo, s1528_meo, parabolic, warc77, orb88.
    side_lobe_db
        Level of the near side lobes, relative to the peak. Range: -30 to -10.
    gain_dbi
        Peak gain of the beam, which sets its far side lobes. By default from the beamwidth. Range: 0 to 90.
    beams
        Table of beams on one frequency, added as powers: beam, aim_lat, aim_lon, and any of eirp_dbw_mhz, eirp_dbw, beamwidth_deg, minor_beamwidth_deg, orientation_deg and gain_dbi.
    beam_id
        Beams to take from the GXT file, by name or by their diagram's number. By default all.
    service
        Service of the satellite, which picks the row of a published mask. One of: fss, mss, bss, rdss, eess, metsat, srs, sos, iss.
    orbit
        Orbit that the mask is for. By default gso or ngso, from the satellite's position. One of: gso, ngso, heo.
    satellites
        Size of a non-GSO system, for the masks that depend on it: all its satellites in 17.7–19.3 GHz, and those of a hemisphere on one frequency in 3.4–4.2 GHz. Range: 1 to 1e+06.
    visible_satellites
        Most satellites of the system that are visible at once from any place: Nv of No. 21.16.6, for 1,000 or more in 17.7–19.3 GHz. By default all of them. Range: 1 to 1e+06.
    ref_bandwidth_khz
        Reference bandwidth of your own mask. By default 1 MHz, or what its table says. Range: 0.001 to 1e+06.
    service_area
        Where the satellite serves; by default what the gxt file says. A polygon file, a GXT file, or three-letter country codes such as FRA, ESP.
    served_pfd_dbw_m2_mhz
        A place is served at or above this pfd. By default 3 dB under the highest. Range: -300 to 0.
    points
        Places to give exact values for: name, lat and lon.
    levels_dbw_m2_mhz
        Levels of the pfd contours. By default round figures under the peak. Range: -300 to 0.
    elevations_deg
        Elevations to draw lines at, besides the edge of visibility. Range: 0 to 89.
    resolution_deg
        Pixel size of the rasters. By default 0.1°, or finer under a low satellite. Range: 0.001 to 5.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def horizon(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    dem: File | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    fallback_ground_m: Number | None = ...,
    fill_voids: bool | str | None = ...,
    dem_crs: str | None = ...,
    max_download_gb: Number | None = ...,
    clutter: File | None = ...,
    clutter_classes: Literal["worldcover", "nlcd", "corine", "heights"] | File | None = ...,
    profile_step_m: Number | None = ...,
    zone: Literal["A1", "A2", "B", "C"] | str | None = ...,
    zone_map: File | None = ...,
    height_m: Number | None = ...,
    azimuth_step_deg: Number | None = ...,
    radius_km: Number | None = ...,
    k_factor: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Elevation and distance of the horizon round a station, from a DEM.

    Its table is what the horizon key of other studies reads.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    dem
        Heights of the ground above sea level: a raster, or a folder or ZIP of tiles. "copernicus" (90 m) or "copernicus30" fetches them.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    fallback_ground_m
        Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        The most terrain that one run may fetch, in gigabytes. Range: 0 or more.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Not for use with a surface model, which holds them already.
    clutter_classes
        The legend of a clutter raster of land cover, or a table of class and height_m. WorldCover's own files need none. heights says that the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples of a profile. By default the DEM's cell size, within 30 to 100 m. Range: 1 to 2000.
    zone
        Force one radio-climatic zone all round: A1 coastal land, A2 inland, B cold sea, C warm sea. With B or C the station is at sea. One of: A1, A2, B, C.
    zone_map
        Your own zones, laid over the world map: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    azimuth_step_deg
        Step between the azimuths. Range: 0.1 to 30.
    radius_km
        How far to look. The terrain must be known that far. By default 200 km, or to the DEM's edge if that is nearer. Range: 0.1 to 1000.
    k_factor
        Effective over true radius of the Earth. By default 4/3; 1 leaves refraction out. Range: 0.3 to 100.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def path(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    dem: File | None = ...,
    other_lat: Number | None = ...,
    other_lon: Number | None = ...,
    freq_ghz: Number | None = ...,
    time_pct: Number | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    fallback_ground_m: Number | None = ...,
    fill_voids: bool | str | None = ...,
    dem_crs: str | None = ...,
    max_download_gb: Number | None = ...,
    clutter: File | None = ...,
    clutter_classes: Literal["worldcover", "nlcd", "corine", "heights"] | File | None = ...,
    profile_step_m: Number | None = ...,
    zone: Literal["A1", "A2", "B", "C"] | str | None = ...,
    zone_map: File | None = ...,
    polarization: Literal["vertical", "horizontal"] | str | None = ...,
    delta_n: Number | None = ...,
    n0: Number | None = ...,
    refractivity_maps: File | None = ...,
    pressure_hpa: Number | None = ...,
    temperature_c: Number | None = ...,
    worst_month: bool | str | None = ...,
    height_m: Number | None = ...,
    other_height_m: Number | None = ...,
    horizon_gain_dbi: Number | None = ...,
    other_horizon_gain_dbi: Number | None = ...,
    coast_km: Number | None = ...,
    other_coast_km: Number | None = ...,
    profile: File | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Clear-air loss between two stations over terrain, by P.452, with each mechanism shown.

    The terrain comes from a DEM or from a profile table. With neither, the Earth is smooth.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    dem
        Heights of the ground above sea level: a raster, or a folder or ZIP of tiles. "copernicus" (90 m) or "copernicus30" fetches them.
    other_lat
        Latitude of the other station. A profile may stand in for its position. Range: -90 to 90.
    other_lon
        Its longitude. Range: -180 to 180.
    freq_ghz (required)
        Frequency. Range: 0.1 to 50.
    time_pct
        Share of the year for which the loss may be less. Range: 0.001 to 50.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    fallback_ground_m
        Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        The most terrain that one run may fetch, in gigabytes. Range: 0 or more.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Not for use with a surface model, which holds them already.
    clutter_classes
        The legend of a clutter raster of land cover, or a table of class and height_m. WorldCover's own files need none. heights says that the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples of a profile. By default the DEM's cell size, within 30 to 100 m. Range: 1 to 2000.
    zone
        Force one radio-climatic zone all round: A1 coastal land, A2 inland, B cold sea, C warm sea. With B or C the station is at sea. One of: A1, A2, B, C.
    zone_map
        Your own zones, laid over the world map: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization. It matters only at low frequencies, over sea. One of: vertical, horizontal.
    delta_n
        Fall in refractivity through the lowest kilometre at the path's centre, in N-units. By default from refractivity_maps, or else 45. Range: above 0, up to 150.
    n0
        Sea-level refractivity at the path's centre, in N-units. By default from refractivity_maps, or else 325. Range: 200 to 500.
    refractivity_maps
        ITU's DN50.TXT and N050.TXT, which come with P.452: their folder, ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        The time percentages are shares of the worst month, and not of the year. P.452's equation 1 converts them.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    other_height_m
        Antenna height above ground. Range: above 0, up to 3000.
    horizon_gain_dbi
        Gain toward the horizon along the path. It enters only troposcatter's coupling loss. Range: -60 to 100.
    other_horizon_gain_dbi
        Gain toward the horizon along the path. It enters only troposcatter's coupling loss. Range: -60 to 100.
    coast_km
        Distance over land to the coast, along the path. By default from the zones. Range: 0 or more.
    other_coast_km
        Distance over land to the coast, along the path. By default from the zones. Range: 0 or more.
    profile
        Table of distance_km from the first station, ground_m and, if known, clutter_m and zone.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def loss_map(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    freq_ghz: Number | None = ...,
    gain_dbi: Number | None = ...,
    diameter_m: Number | None = ...,
    sat_lon: Number | None = ...,
    min_elevation_deg: Number | None = ...,
    dem: File | None = ...,
    time_pct: Number | None = ...,
    radius_km: Number | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    band_ghz: Iterable[Number] | Number | None = ...,
    carrier_mhz: Number | None = ...,
    bandwidth_mhz: Number | None = ...,
    pattern: Literal["ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni"] | File | None = ...,
    efficiency_pct: Number | None = ...,
    arc_lon: Iterable[Number] | Number | None = ...,
    elevation_mask: File | None = ...,
    mask_shape: Literal["linear", "steps"] | str | None = ...,
    inclination_deg: Number | None = ...,
    fallback_ground_m: Number | None = ...,
    fill_voids: bool | str | None = ...,
    dem_crs: str | None = ...,
    max_download_gb: Number | None = ...,
    clutter: File | None = ...,
    clutter_classes: Literal["worldcover", "nlcd", "corine", "heights"] | File | None = ...,
    profile_step_m: Number | None = ...,
    zone: Literal["A1", "A2", "B", "C"] | str | None = ...,
    zone_map: File | None = ...,
    polarization: Literal["vertical", "horizontal"] | str | None = ...,
    delta_n: Number | None = ...,
    n0: Number | None = ...,
    refractivity_maps: File | None = ...,
    pressure_hpa: Number | None = ...,
    temperature_c: Number | None = ...,
    worst_month: bool | str | None = ...,
    base_preset: Literal["macro3", "macro7", "micro7", "hot26"] | str | None = ...,
    beam_statistics: Literal["convolution", "highest", "tvg"] | str | None = ...,
    base_power_dbw: Number | None = ...,
    base_bandwidth_mhz: Number | None = ...,
    base_height_m: Number | None = ...,
    base_activity_pct: Number | None = ...,
    base_clutter_pct: Number | None = ...,
    base_cell_radius_m: Number | None = ...,
    base_nearest_user_m: Number | None = ...,
    base_rows: Number | None = ...,
    base_columns: Number | None = ...,
    base_element_gain_dbi: Number | None = ...,
    base_element_beamwidth_deg: Iterable[Number] | Number | None = ...,
    base_spacing: Iterable[Number] | Number | None = ...,
    base_subarray_elements: Number | None = ...,
    base_subarray_spacing: Number | None = ...,
    base_subarray_tilt_deg: Number | None = ...,
    base_tilt_deg: Number | None = ...,
    base_steering_deg: Number | None = ...,
    base_beam_elevation_deg: Iterable[Number] | Number | None = ...,
    resolution_m: Number | None = ...,
    height_m: Number | None = ...,
    horizon_gain_dbi: Number | None = ...,
    other_height_m: Number | None = ...,
    transmitters: Iterable[Literal["toward", "away", "base"] | str] | str | None = ...,
    fs_psd_dbw_4khz: Number | None = ...,
    fs_gain_dbi: Number | None = ...,
    fs_away_gain_dbi: Number | None = ...,
    criterion_dbw_4khz: Number | None = ...,
    required_loss_db: Iterable[Number] | Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Map of the P.452 loss round a station, and the zones where a transmitter would interfere.

    The transmitter and the criterion are by default those of SA.1626's example, as in separation.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    freq_ghz (required)
        Frequency. Range: 0.1 to 50.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter, in place of the gain or beside it. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Heights of the ground above sea level: a raster, or a folder or ZIP of tiles. "copernicus" (90 m) or "copernicus30" fetches them.
    time_pct
        Share of the year for which the loss may be less. Range: 0.001 to 50.
    radius_km
        How far the map reaches. Range: 0.01 to 1000.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    band_ghz
        Or the lowest and highest frequency that the station may use. The worst of them counts. In a table they are the columns low_ghz and high_ghz. Range: 0.1 to 50.
    carrier_mhz
        Width of one carrier, which may be tuned anywhere in the band. It is judged at its worst place. Range: above 0, up to 20000.
    bandwidth_mhz
        With carrier_mhz: the width of the band round freq_ghz. Range: above 0, up to 20000.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. By default the pattern's own. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg: how low the antenna points on each azimuth. Alone, it describes a tracking antenna.
    mask_shape
        Between two rows of the mask: a straight line, or the earlier row's value. By default the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. With none, a GSO beam stands still. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        The most terrain that one run may fetch, in gigabytes. Range: 0 or more.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Not for use with a surface model, which holds them already.
    clutter_classes
        The legend of a clutter raster of land cover, or a table of class and height_m. WorldCover's own files need none. heights says that the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples of a profile. By default the DEM's cell size, within 30 to 100 m. Range: 1 to 2000.
    zone
        Force one radio-climatic zone all round: A1 coastal land, A2 inland, B cold sea, C warm sea. With B or C the station is at sea. One of: A1, A2, B, C.
    zone_map
        Your own zones, laid over the world map: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization. It matters only at low frequencies, over sea. One of: vertical, horizontal.
    delta_n
        Fall in refractivity through the lowest kilometre at the path's centre, in N-units. By default from refractivity_maps, or else 45. Range: above 0, up to 150.
    n0
        Sea-level refractivity at the path's centre, in N-units. By default from refractivity_maps, or else 325. Range: 200 to 500.
    refractivity_maps
        ITU's DN50.TXT and N050.TXT, which come with P.452: their folder, ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        The time percentages are shares of the worst month, and not of the year. P.452's equation 1 converts them.
    base_preset
        Kind of base station, with urban values. By default the strongest for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        How the moving beams combine with the varying loss: by convolution, at their highest gain, which is a bound, or by Appendix 7's time-variant gain, which is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Width of its channel. Range: above 0, up to 5000.
    base_height_m
        Height of its antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Share of the time for which a sector transmits. By default 100. Range: above 0, up to 100.
    base_clutter_pct
        Give base stations below the roofs P.2108's clutter loss: the loss that this share of locations fall short of. By default there is none. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance of its farthest user. A wider cell lifts the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance of its nearest user. Range: 0 to 100000.
    base_rows
        Rows of elements, or of sub-arrays. With base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        An element's 3 dB widths, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Their spacing, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        A sub-array's fixed downtilt. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        How far the beams turn to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    resolution_m
        Pixel size. By default the profile step, within 1/500 to 1/50 of the radius. Range: 1 to 100000.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    horizon_gain_dbi
        The station's gain toward the horizon, all round, in place of a dish. By default 0. Range: -60 to 100.
    other_height_m
        Height above ground of the antenna at each pixel. Range: above 0, up to 3000.
    transmitters
        Zones to draw: a fixed transmitter pointing toward the station or away, or one sector of a base station that faces it. One of: toward, away, base.
    fs_psd_dbw_4khz
        Highest power density at the transmitter's antenna. Range: -200 to 100.
    fs_gain_dbi
        Peak gain of the fixed station's antenna. Range: -30 to 100.
    fs_away_gain_dbi
        Its gain toward the earth station when it points away. Range: -60 to 100.
    criterion_dbw_4khz
        Interference that the earth station tolerates. Range: -300 to 0.
    required_loss_db
        Draw the zones with less loss than each of these, in place of a transmitter's. Range: 0 to 1000.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def screen(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    gain_dbi: Number | None = ...,
    diameter_m: Number | None = ...,
    sat_lon: Number | None = ...,
    min_elevation_deg: Number | None = ...,
    dem: File | None = ...,
    links: File | None = ...,
    freq_ghz: Number | None = ...,
    direction: Literal["receive", "transmit"] | str | None = ...,
    bandwidth_mhz: Number | None = ...,
    base_stations: File | None = ...,
    criterion: Literal["sa609", "sa609_manned", "sa609_spacecraft", "sa1155", "sa1157", "sa1160", "ap7", "i_over_n"] | File | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    pattern: Literal["ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni"] | File | None = ...,
    efficiency_pct: Number | None = ...,
    arc_lon: Iterable[Number] | Number | None = ...,
    elevation_mask: File | None = ...,
    mask_shape: Literal["linear", "steps"] | str | None = ...,
    inclination_deg: Number | None = ...,
    fallback_ground_m: Number | None = ...,
    fill_voids: bool | str | None = ...,
    dem_crs: str | None = ...,
    max_download_gb: Number | None = ...,
    horizon_deg: Number | None = ...,
    horizon_km: Number | None = ...,
    horizon: File | None = ...,
    horizon_shape: Literal["linear", "steps"] | str | None = ...,
    shields: File | None = ...,
    shield_limit_db: Number | None = ...,
    height_m: Number | None = ...,
    pair_by: str | None = ...,
    include_inactive: bool | str | None = ...,
    preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    rx_preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    fs_pattern: Literal["f699", "f1245", "f1336_omni", "f1336_omni_average", "f1336_sector", "f1336_sector_average", "f1336_low_gain"] | File | None = ...,
    fs_height_m: Number | None = ...,
    k_factor: Number | None = ...,
    clutter: File | None = ...,
    clutter_classes: Literal["worldcover", "nlcd", "corine", "heights"] | File | None = ...,
    profile_step_m: Number | None = ...,
    zone: Literal["A1", "A2", "B", "C"] | str | None = ...,
    zone_map: File | None = ...,
    polarization: Literal["vertical", "horizontal"] | str | None = ...,
    delta_n: Number | None = ...,
    n0: Number | None = ...,
    refractivity_maps: File | None = ...,
    pressure_hpa: Number | None = ...,
    temperature_c: Number | None = ...,
    worst_month: bool | str | None = ...,
    base_preset: Literal["macro3", "macro7", "micro7", "hot26"] | str | None = ...,
    beam_statistics: Literal["convolution", "highest", "tvg"] | str | None = ...,
    base_power_dbw: Number | None = ...,
    base_bandwidth_mhz: Number | None = ...,
    base_height_m: Number | None = ...,
    base_activity_pct: Number | None = ...,
    base_clutter_pct: Number | None = ...,
    base_cell_radius_m: Number | None = ...,
    base_nearest_user_m: Number | None = ...,
    base_rows: Number | None = ...,
    base_columns: Number | None = ...,
    base_element_gain_dbi: Number | None = ...,
    base_element_beamwidth_deg: Iterable[Number] | Number | None = ...,
    base_spacing: Iterable[Number] | Number | None = ...,
    base_subarray_elements: Number | None = ...,
    base_subarray_spacing: Number | None = ...,
    base_subarray_tilt_deg: Number | None = ...,
    base_tilt_deg: Number | None = ...,
    base_steering_deg: Number | None = ...,
    base_beam_elevation_deg: Iterable[Number] | Number | None = ...,
    unwanted_dbw_mhz: Number | None = ...,
    filter_rejection_db: Number | None = ...,
    selectivity_db: Number | None = ...,
    blocking_dbw: Number | None = ...,
    adjacent_mhz: Number | None = ...,
    band_ghz: Iterable[Number] | Number | None = ...,
    carrier_mhz: Number | None = ...,
    service: Literal["fss", "mss", "bss", "srs", "sos", "eess", "metsat", "rdss", "rnss", "amsrs"] | str | None = ...,
    power_dbw_hz: Number | None = ...,
    power_dbw: Number | None = ...,
    noise_temp_k: Number | None = ...,
    fs_gain_dbi: Number | None = ...,
    i_over_n_db: Number | None = ...,
    radius_km: Number | None = ...,
    plot_m: Number | None = ...,
    borders: File | None = ...,
    remedies: bool | str | None = ...,
    remedy_distance_m: Number | None = ...,
    ground_m: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Margin of every link and base station against one earth station, over terrain, by P.452.

    A receiving station is protected from the links' transmitters and the base stations, and the
    links' receivers from a transmitting station.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter, in place of the gain or beside it. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Heights of the ground above sea level: a raster, or a folder or ZIP of tiles. "copernicus" (90 m) or "copernicus30" fetches them.
    links
        Register of links: a table, a vector file, a national register as it is published, HCM, or @links.
    freq_ghz (required)
        Frequency. Range: 0.1 to 50.
    direction
        What the earth station does. By default it transmits if it has a power. One of: receive, transmit.
    bandwidth_mhz
        Width of the station's band round freq_ghz. Without carrier_mhz, it is also the width of the carrier. Range: above 0, up to 20000.
    base_stations
        Table of base stations, alone or with links. One sector a row: name, lat, lon, height_m, azimuth_deg, freq_ghz, bandwidth_mhz, power_dbw, activity_pct and preset. A row with no azimuth is a site of three.
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. i_over_n is i_over_n_db at 20 % of the time. ap7, the default, adds to that the short-term level of RR Appendix 7. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, ap7, i_over_n, or a file.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. By default sa509 for the criteria of space research, and otherwise ap7. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. By default the pattern's own. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg: how low the antenna points on each azimuth. Alone, it describes a tracking antenna.
    mask_shape
        Between two rows of the mask: a straight line, or the earlier row's value. By default the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. With none, a GSO beam stands still. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        The most terrain that one run may fetch, in gigabytes. Range: 0 or more.
    horizon_deg
        Elevation of the horizon, the same all round. 0° if no horizon is given. Range: -10 to 89.
    horizon_km
        Distance of the horizon, where no table gives it. 0.5 km gives no extra shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Between two rows of the table: a straight line, or the earlier row's value. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        The most loss that a shield may add to a path. Range: 0 to 100.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    pair_by
        For a register with one station a row: the heading whose value the two ends of a hop share. Each then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that fills what the register lacks. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        The same for the receiving ends, if they differ. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Pattern of the links' antennas where the register names none; F.699 by default. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground where the register has none; 30 m by default. Range: 0 to 3000.
    k_factor
        Effective Earth radius over the true one, for the links' own paths. Range: 0.3 to 1e+06.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Not for use with a surface model, which holds them already.
    clutter_classes
        The legend of a clutter raster of land cover, or a table of class and height_m. WorldCover's own files need none. heights says that the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples of a profile. By default the DEM's cell size, within 30 to 100 m. Range: 1 to 2000.
    zone
        Force one radio-climatic zone all round: A1 coastal land, A2 inland, B cold sea, C warm sea. With B or C the station is at sea. One of: A1, A2, B, C.
    zone_map
        Your own zones, laid over the world map: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization. It matters only at low frequencies, over sea. One of: vertical, horizontal.
    delta_n
        Fall in refractivity through the lowest kilometre at the path's centre, in N-units. By default from refractivity_maps, or else 45. Range: above 0, up to 150.
    n0
        Sea-level refractivity at the path's centre, in N-units. By default from refractivity_maps, or else 325. Range: 200 to 500.
    refractivity_maps
        ITU's DN50.TXT and N050.TXT, which come with P.452: their folder, ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        The time percentages are shares of the worst month, and not of the year. P.452's equation 1 converts them.
    base_preset
        Kind of base station, with urban values. By default the strongest for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        How the moving beams combine with the varying loss: by convolution, at their highest gain, which is a bound, or by Appendix 7's time-variant gain, which is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Width of its channel. Range: above 0, up to 5000.
    base_height_m
        Height of its antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Share of the time for which a sector transmits. By default 100. Range: above 0, up to 100.
    base_clutter_pct
        Give base stations below the roofs P.2108's clutter loss: the loss that this share of locations fall short of. By default there is none. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance of its farthest user. A wider cell lifts the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance of its nearest user. Range: 0 to 100000.
    base_rows
        Rows of elements, or of sub-arrays. With base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        An element's 3 dB widths, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Their spacing, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        A sub-array's fixed downtilt. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        How far the beams turn to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    unwanted_dbw_mhz
        Density of an interferer outside its own channel, at its antenna, such as "-13 dBm/MHz". Range: -200 to 60.
    filter_rejection_db
        Rejection, by the victim's first filter, of signals outside its band. What passes counts against the criterion and against blocking_dbw. Range: 0 to 300.
    selectivity_db
        Further rejection after the amplifier, which does nothing against blocking. Range: 0 to 300.
    blocking_dbw
        Total power, after that filter, that overloads the victim's amplifier. Range: -200 to 30.
    adjacent_mhz
        How far outside the band a channel still counts. By default a fifth of freq_ghz. Range: above 0, up to 100000.
    band_ghz
        Or the lowest and highest frequency that the station may use. The worst of them counts. In a table they are the columns low_ghz and high_ghz. Range: 0.1 to 50.
    carrier_mhz
        Width of one carrier, which may be tuned anywhere in the band. It is judged at its worst place. Range: above 0, up to 20000.
    service
        The earth station's service, which picks the columns of Appendix 7. One of: fss, mss, bss, srs, sos, eess, metsat, rdss, rnss, amsrs.
    power_dbw_hz
        Highest power density at the antenna of a transmitting station. Range: -150 to 60.
    power_dbw
        Or its power at the antenna, spread evenly over the carrier. Range: -100 to 80.
    noise_temp_k
        Noise temperature of a receiving station, at its antenna terminal. Range: above 0, up to 1e+06.
    fs_gain_dbi
        Peak gain of the links' antennas where the register has none. Range: -10 to 75.
    i_over_n_db
        Long-term ratio of interference to noise, for ap7 and i_over_n. Range: -60 to 60.
    radius_km
        Leave out links and base stations farther than this. By default all count. Range: above 0, up to 20000.
    plot_m
        Also find the least margin within this distance of the place. Range: above 0, up to 5000.
    borders
        Your own country polygons, with a country or name column.
    remedies
        For each link that fails, find the cut in power, the channel, the lowest elevation and the height of shield that would clear it.
    remedy_distance_m
        Distance from the antenna to the shield that is tried as a remedy. Range: 1 to 10000.
    ground_m
        Height of the station's ground above sea level, where there is no dem. Range: -500 to 9000.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def siting(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    gain_dbi: Number | None = ...,
    diameter_m: Number | None = ...,
    sat_lon: Number | None = ...,
    min_elevation_deg: Number | None = ...,
    dem: File | None = ...,
    links: File | None = ...,
    freq_ghz: Number | None = ...,
    direction: Literal["receive", "transmit"] | str | None = ...,
    bandwidth_mhz: Number | None = ...,
    base_stations: File | None = ...,
    criterion: Literal["sa609", "sa609_manned", "sa609_spacecraft", "sa1155", "sa1157", "sa1160", "ap7", "i_over_n"] | File | None = ...,
    area: File | None = ...,
    resolution_m: Number | None = ...,
    exclude: File | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    pattern: Literal["ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni"] | File | None = ...,
    efficiency_pct: Number | None = ...,
    arc_lon: Iterable[Number] | Number | None = ...,
    elevation_mask: File | None = ...,
    mask_shape: Literal["linear", "steps"] | str | None = ...,
    inclination_deg: Number | None = ...,
    fallback_ground_m: Number | None = ...,
    fill_voids: bool | str | None = ...,
    dem_crs: str | None = ...,
    max_download_gb: Number | None = ...,
    horizon_deg: Number | None = ...,
    horizon_km: Number | None = ...,
    horizon: File | None = ...,
    horizon_shape: Literal["linear", "steps"] | str | None = ...,
    shields: File | None = ...,
    shield_limit_db: Number | None = ...,
    pair_by: str | None = ...,
    include_inactive: bool | str | None = ...,
    preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    rx_preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    fs_pattern: Literal["f699", "f1245", "f1336_omni", "f1336_omni_average", "f1336_sector", "f1336_sector_average", "f1336_low_gain"] | File | None = ...,
    fs_height_m: Number | None = ...,
    k_factor: Number | None = ...,
    clutter: File | None = ...,
    clutter_classes: Literal["worldcover", "nlcd", "corine", "heights"] | File | None = ...,
    profile_step_m: Number | None = ...,
    zone: Literal["A1", "A2", "B", "C"] | str | None = ...,
    zone_map: File | None = ...,
    polarization: Literal["vertical", "horizontal"] | str | None = ...,
    delta_n: Number | None = ...,
    n0: Number | None = ...,
    refractivity_maps: File | None = ...,
    pressure_hpa: Number | None = ...,
    temperature_c: Number | None = ...,
    worst_month: bool | str | None = ...,
    base_preset: Literal["macro3", "macro7", "micro7", "hot26"] | str | None = ...,
    beam_statistics: Literal["convolution", "highest", "tvg"] | str | None = ...,
    base_power_dbw: Number | None = ...,
    base_bandwidth_mhz: Number | None = ...,
    base_height_m: Number | None = ...,
    base_activity_pct: Number | None = ...,
    base_clutter_pct: Number | None = ...,
    base_cell_radius_m: Number | None = ...,
    base_nearest_user_m: Number | None = ...,
    base_rows: Number | None = ...,
    base_columns: Number | None = ...,
    base_element_gain_dbi: Number | None = ...,
    base_element_beamwidth_deg: Iterable[Number] | Number | None = ...,
    base_spacing: Iterable[Number] | Number | None = ...,
    base_subarray_elements: Number | None = ...,
    base_subarray_spacing: Number | None = ...,
    base_subarray_tilt_deg: Number | None = ...,
    base_tilt_deg: Number | None = ...,
    base_steering_deg: Number | None = ...,
    base_beam_elevation_deg: Iterable[Number] | Number | None = ...,
    unwanted_dbw_mhz: Number | None = ...,
    filter_rejection_db: Number | None = ...,
    selectivity_db: Number | None = ...,
    blocking_dbw: Number | None = ...,
    adjacent_mhz: Number | None = ...,
    band_ghz: Iterable[Number] | Number | None = ...,
    carrier_mhz: Number | None = ...,
    service: Literal["fss", "mss", "bss", "srs", "sos", "eess", "metsat", "rdss", "rnss", "amsrs"] | str | None = ...,
    power_dbw_hz: Number | None = ...,
    power_dbw: Number | None = ...,
    noise_temp_k: Number | None = ...,
    height_m: Number | None = ...,
    fs_gain_dbi: Number | None = ...,
    i_over_n_db: Number | None = ...,
    radius_km: Number | None = ...,
    plot_m: Number | None = ...,
    borders: File | None = ...,
    sites: Number | None = ...,
    spacing_km: Number | None = ...,
    recheck: Number | None = ...,
    shortlist: File | None = ...,
    required_margin_db: Number | None = ...,
    exclude_classes: Iterable[str] | str | None = ...,
    land_cover: File | None = ...,
    allow_water: bool | str | None = ...,
    max_slope_deg: Number | None = ...,
    min_border_km: Number | None = ...,
    clearance_deg: Number | None = ...,
    max_blocked_pct: Number | None = ...,
    rain_zone: Literal["A", "B", "C", "D", "E", "F", "G", "H", "J", "K", "L", "M", "N", "P", "Q"] | str | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """The best places in an area for an earth station, among links and base stations.

    It maps the interference margin over terrain, applies the constraints, and ranks a shortlist
    on exact profiles, as screen would. The links layer shows the margins at the best site.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter, in place of the gain or beside it. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Heights of the ground above sea level: a raster, or a folder or ZIP of tiles. "copernicus" (90 m) or "copernicus30" fetches them.
    links
        Register of links: a table, a vector file, a national register as it is published, HCM, or @links.
    freq_ghz (required)
        Frequency. Range: 0.1 to 50.
    direction
        What the earth station does. By default it transmits if it has a power. One of: receive, transmit.
    bandwidth_mhz
        Width of the station's band round freq_ghz. Without carrier_mhz, it is also the width of the carrier. Range: above 0, up to 20000.
    base_stations
        Table of base stations, alone or with links. One sector a row: name, lat, lon, height_m, azimuth_deg, freq_ghz, bandwidth_mhz, power_dbw, activity_pct and preset. A row with no azimuth is a site of three.
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. i_over_n is i_over_n_db at 20 % of the time. ap7, the default, adds to that the short-term level of RR Appendix 7. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, ap7, i_over_n, or a file.
    area
        Where to search: polygons, or a box as "west, south, east, north".
    resolution_m
        Size of the cells. By default about 100,000 cover the area, no finer than the DEM. Range: 1 to 100000.
    exclude
        Where not to build: polygons, or a box.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. By default sa509 for the criteria of space research, and otherwise ap7. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. By default the pattern's own. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg: how low the antenna points on each azimuth. Alone, it describes a tracking antenna.
    mask_shape
        Between two rows of the mask: a straight line, or the earlier row's value. By default the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. With none, a GSO beam stands still. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        The most terrain that one run may fetch, in gigabytes. Range: 0 or more.
    horizon_deg
        Elevation of the horizon, the same all round. 0° if no horizon is given. Range: -10 to 89.
    horizon_km
        Distance of the horizon, where no table gives it. 0.5 km gives no extra shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Between two rows of the table: a straight line, or the earlier row's value. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        The most loss that a shield may add to a path. Range: 0 to 100.
    pair_by
        For a register with one station a row: the heading whose value the two ends of a hop share. Each then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that fills what the register lacks. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        The same for the receiving ends, if they differ. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Pattern of the links' antennas where the register names none; F.699 by default. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground where the register has none; 30 m by default. Range: 0 to 3000.
    k_factor
        Effective Earth radius over the true one, for the links' own paths. Range: 0.3 to 1e+06.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Not for use with a surface model, which holds them already.
    clutter_classes
        The legend of a clutter raster of land cover, or a table of class and height_m. WorldCover's own files need none. heights says that the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples of a profile. By default the DEM's cell size, within 30 to 100 m. Range: 1 to 2000.
    zone
        Force one radio-climatic zone all round: A1 coastal land, A2 inland, B cold sea, C warm sea. With B or C the station is at sea. One of: A1, A2, B, C.
    zone_map
        Your own zones, laid over the world map: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization. It matters only at low frequencies, over sea. One of: vertical, horizontal.
    delta_n
        Fall in refractivity through the lowest kilometre at the path's centre, in N-units. By default from refractivity_maps, or else 45. Range: above 0, up to 150.
    n0
        Sea-level refractivity at the path's centre, in N-units. By default from refractivity_maps, or else 325. Range: 200 to 500.
    refractivity_maps
        ITU's DN50.TXT and N050.TXT, which come with P.452: their folder, ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        The time percentages are shares of the worst month, and not of the year. P.452's equation 1 converts them.
    base_preset
        Kind of base station, with urban values. By default the strongest for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        How the moving beams combine with the varying loss: by convolution, at their highest gain, which is a bound, or by Appendix 7's time-variant gain, which is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Width of its channel. Range: above 0, up to 5000.
    base_height_m
        Height of its antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Share of the time for which a sector transmits. By default 100. Range: above 0, up to 100.
    base_clutter_pct
        Give base stations below the roofs P.2108's clutter loss: the loss that this share of locations fall short of. By default there is none. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance of its farthest user. A wider cell lifts the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance of its nearest user. Range: 0 to 100000.
    base_rows
        Rows of elements, or of sub-arrays. With base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        An element's 3 dB widths, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Their spacing, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        A sub-array's fixed downtilt. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        How far the beams turn to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    unwanted_dbw_mhz
        Density of an interferer outside its own channel, at its antenna, such as "-13 dBm/MHz". Range: -200 to 60.
    filter_rejection_db
        Rejection, by the victim's first filter, of signals outside its band. What passes counts against the criterion and against blocking_dbw. Range: 0 to 300.
    selectivity_db
        Further rejection after the amplifier, which does nothing against blocking. Range: 0 to 300.
    blocking_dbw
        Total power, after that filter, that overloads the victim's amplifier. Range: -200 to 30.
    adjacent_mhz
        How far outside the band a channel still counts. By default a fifth of freq_ghz. Range: above 0, up to 100000.
    band_ghz
        Or the lowest and highest frequency that the station may use. The worst of them counts. In a table they are the columns low_ghz and high_ghz. Range: 0.1 to 50.
    carrier_mhz
        Width of one carrier, which may be tuned anywhere in the band. It is judged at its worst place. Range: above 0, up to 20000.
    service
        The earth station's service, which picks the columns of Appendix 7. One of: fss, mss, bss, srs, sos, eess, metsat, rdss, rnss, amsrs.
    power_dbw_hz
        Highest power density at the antenna of a transmitting station. Range: -150 to 60.
    power_dbw
        Or its power at the antenna, spread evenly over the carrier. Range: -100 to 80.
    noise_temp_k
        Noise temperature of a receiving station, at its antenna terminal. Range: above 0, up to 1e+06.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    fs_gain_dbi
        Peak gain of the links' antennas where the register has none. Range: -10 to 75.
    i_over_n_db
        Long-term ratio of interference to noise, for ap7 and i_over_n. Range: -60 to 60.
    radius_km
        Leave out links and base stations farther than this. By default all count. Range: above 0, up to 20000.
    plot_m
        Also find the least margin within this distance of the place. Range: above 0, up to 5000.
    borders
        Your own country polygons, with a country or name column.
    sites
        How many sites to find. Range: 1 to 100.
    spacing_km
        Least distance between them. By default a tenth of the area's width. Range: 0 to 5000.
    recheck
        How many cells to recheck on exact profiles. By default eight for each site. Range: 1 to 5000.
    shortlist
        Sites of your own (name, lat, lon), to rank with those found or without an area.
    required_margin_db
        Margin that a suitable place must have. Range: -100 to 100.
    exclude_classes
        Classes of land cover not to build on: their codes, or any of built-up, forest, cropland, wetland and water.
    land_cover
        Raster of those classes: WorldCover, NLCD, CORINE or your own. By default clutter.
    allow_water
        Allow sites at sea and on large lakes.
    max_slope_deg
        Steepest ground to build on. Range: above 0, up to 90.
    min_border_km
        Least distance from another country. Range: above 0, up to 2000.
    clearance_deg
        By how much the beam must clear the horizon. Range: 0 to 90.
    max_blocked_pct
        Share of the GSO arc, or of a tracking antenna's azimuths, that the horizon may hide. 100 lifts the constraint. Range: 0 to 100.
    rain_zone
        Rain climatic zone, for the contours that give each site's countries. One of: A, B, C, D, E, F, G, H, J, K, L, M, N, P, Q.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def dossier(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    gain_dbi: Number | None = ...,
    diameter_m: Number | None = ...,
    sat_lon: Number | None = ...,
    min_elevation_deg: Number | None = ...,
    dem: File | None = ...,
    links: File | None = ...,
    service: Literal["fss", "mss", "bss", "srs", "sos", "eess", "metsat", "rdss", "rnss", "amsrs"] | str | None = ...,
    base_stations: File | None = ...,
    criterion: Literal["sa609", "sa609_manned", "sa609_spacecraft", "sa1155", "sa1157", "sa1160", "ap7", "i_over_n"] | File | None = ...,
    emissions: File | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    pattern: Literal["ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni"] | File | None = ...,
    efficiency_pct: Number | None = ...,
    arc_lon: Iterable[Number] | Number | None = ...,
    elevation_mask: File | None = ...,
    mask_shape: Literal["linear", "steps"] | str | None = ...,
    inclination_deg: Number | None = ...,
    fallback_ground_m: Number | None = ...,
    fill_voids: bool | str | None = ...,
    dem_crs: str | None = ...,
    max_download_gb: Number | None = ...,
    horizon_deg: Number | None = ...,
    horizon_km: Number | None = ...,
    horizon: File | None = ...,
    horizon_shape: Literal["linear", "steps"] | str | None = ...,
    shields: File | None = ...,
    shield_limit_db: Number | None = ...,
    height_m: Number | None = ...,
    pair_by: str | None = ...,
    include_inactive: bool | str | None = ...,
    preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    rx_preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    fs_pattern: Literal["f699", "f1245", "f1336_omni", "f1336_omni_average", "f1336_sector", "f1336_sector_average", "f1336_low_gain"] | File | None = ...,
    fs_height_m: Number | None = ...,
    k_factor: Number | None = ...,
    clutter: File | None = ...,
    clutter_classes: Literal["worldcover", "nlcd", "corine", "heights"] | File | None = ...,
    profile_step_m: Number | None = ...,
    zone: Literal["A1", "A2", "B", "C"] | str | None = ...,
    zone_map: File | None = ...,
    polarization: Literal["vertical", "horizontal"] | str | None = ...,
    delta_n: Number | None = ...,
    n0: Number | None = ...,
    refractivity_maps: File | None = ...,
    pressure_hpa: Number | None = ...,
    temperature_c: Number | None = ...,
    worst_month: bool | str | None = ...,
    base_preset: Literal["macro3", "macro7", "micro7", "hot26"] | str | None = ...,
    beam_statistics: Literal["convolution", "highest", "tvg"] | str | None = ...,
    base_power_dbw: Number | None = ...,
    base_bandwidth_mhz: Number | None = ...,
    base_height_m: Number | None = ...,
    base_activity_pct: Number | None = ...,
    base_clutter_pct: Number | None = ...,
    base_cell_radius_m: Number | None = ...,
    base_nearest_user_m: Number | None = ...,
    base_rows: Number | None = ...,
    base_columns: Number | None = ...,
    base_element_gain_dbi: Number | None = ...,
    base_element_beamwidth_deg: Iterable[Number] | Number | None = ...,
    base_spacing: Iterable[Number] | Number | None = ...,
    base_subarray_elements: Number | None = ...,
    base_subarray_spacing: Number | None = ...,
    base_subarray_tilt_deg: Number | None = ...,
    base_tilt_deg: Number | None = ...,
    base_steering_deg: Number | None = ...,
    base_beam_elevation_deg: Iterable[Number] | Number | None = ...,
    unwanted_dbw_mhz: Number | None = ...,
    filter_rejection_db: Number | None = ...,
    selectivity_db: Number | None = ...,
    blocking_dbw: Number | None = ...,
    adjacent_mhz: Number | None = ...,
    freq_ghz: Number | None = ...,
    band_ghz: Iterable[Number] | Number | None = ...,
    carrier_mhz: Number | None = ...,
    direction: Literal["receive", "transmit"] | str | None = ...,
    bandwidth_mhz: Number | None = ...,
    power_dbw_hz: Number | None = ...,
    power_dbw: Number | None = ...,
    noise_temp_k: Number | None = ...,
    own_administration: str | None = ...,
    fs_gain_dbi: Number | None = ...,
    i_over_n_db: Number | None = ...,
    radius_km: Number | None = ...,
    plot_m: Number | None = ...,
    borders: File | None = ...,
    time_pct: Number | None = ...,
    permissible_dbw: Number | None = ...,
    ref_bandwidth_khz: Number | None = ...,
    link_noise_db: Number | None = ...,
    link_margin_db: Number | None = ...,
    equivalence_db: Number | None = ...,
    other_gain_dbi: Number | None = ...,
    other_power_dbw: Number | None = ...,
    other_noise_temp_k: Number | None = ...,
    other_horizon_gain_dbi: Number | None = ...,
    other_min_elevation_deg: Number | None = ...,
    altitude_km: Number | None = ...,
    planes: Number | None = ...,
    sats_per_plane: Number | None = ...,
    tle: File | None = ...,
    perigee_km: Number | None = ...,
    apogee_km: Number | None = ...,
    perigee_argument_deg: Number | None = ...,
    phasing_deg: Number | None = ...,
    plane_spacing_deg: Number | None = ...,
    node_lon: Number | None = ...,
    mean_anomaly_deg: Number | None = ...,
    repeat_days: Number | None = ...,
    tracking: Literal["any", "highest"] | str | None = ...,
    against: Literal["terrestrial", "earth_stations", "aircraft", "met_aids"] | str | None = ...,
    airborne: bool | str | None = ...,
    table_column: str | None = ...,
    terrestrial_modulation: Literal["analogue", "digital"] | str | None = ...,
    required_loss_db: Number | None = ...,
    predetermined_km: Number | None = ...,
    modes: Iterable[Number] | Number | None = ...,
    correction: bool | str | None = ...,
    correction_db: Number | None = ...,
    rain_zone: Literal["A", "B", "C", "D", "E", "F", "G", "H", "J", "K", "L", "M", "N", "P", "Q"] | str | None = ...,
    rain_height_km: Number | None = ...,
    auxiliary_db: Iterable[Number] | Number | None = ...,
    auxiliary_deg: Iterable[Number] | Number | None = ...,
    azimuth_step_deg: Number | None = ...,
    remedies: bool | str | None = ...,
    remedy_distance_m: Number | None = ...,
    ground_m: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Coordination dossier of a whole site: the contours and link margins of all its emissions.

    Each emission gets what contour and screen would give it. The site gets their envelope and a
    table of administrations. The formats pdf and xlsx write the dossier, and an annex for each
    affected administration. The keys of the station fill the blanks of the table `emissions`.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter, in place of the gain or beside it. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Heights of the ground above sea level: a raster, or a folder or ZIP of tiles. "copernicus" (90 m) or "copernicus30" fetches them.
    links
        Register of links: a table, a vector file, a national register as it is published, HCM, or @links.
    service
        The earth station's service, which picks the columns of Appendix 7. One of: fss, mss, bss, srs, sos, eess, metsat, rdss, rnss, amsrs.
    base_stations
        Table of base stations, alone or with links. One sector a row: name, lat, lon, height_m, azimuth_deg, freq_ghz, bandwidth_mhz, power_dbw, activity_pct and preset. A row with no azimuth is a site of three.
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. i_over_n is i_over_n_db at 20 % of the time. ap7, the default, adds to that the short-term level of RR Appendix 7. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, ap7, i_over_n, or a file.
    emissions (required)
        Table with one emission a row: name, direction, low_ghz, high_ghz, and any key of the station or the emission. Blanks take the study's value.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. By default sa509 for the criteria of space research, and otherwise ap7. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. By default the pattern's own. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg: how low the antenna points on each azimuth. Alone, it describes a tracking antenna.
    mask_shape
        Between two rows of the mask: a straight line, or the earlier row's value. By default the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. With none, a GSO beam stands still. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        The most terrain that one run may fetch, in gigabytes. Range: 0 or more.
    horizon_deg
        Elevation of the horizon, the same all round. 0° if no horizon is given. Range: -10 to 89.
    horizon_km
        Distance of the horizon, where no table gives it. 0.5 km gives no extra shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Between two rows of the table: a straight line, or the earlier row's value. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        The most loss that a shield may add to a path. Range: 0 to 100.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    pair_by
        For a register with one station a row: the heading whose value the two ends of a hop share. Each then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that fills what the register lacks. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        The same for the receiving ends, if they differ. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Pattern of the links' antennas where the register names none; F.699 by default. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground where the register has none; 30 m by default. Range: 0 to 3000.
    k_factor
        Effective Earth radius over the true one, for the links' own paths. Range: 0.3 to 1e+06.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Not for use with a surface model, which holds them already.
    clutter_classes
        The legend of a clutter raster of land cover, or a table of class and height_m. WorldCover's own files need none. heights says that the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples of a profile. By default the DEM's cell size, within 30 to 100 m. Range: 1 to 2000.
    zone
        Force one radio-climatic zone all round: A1 coastal land, A2 inland, B cold sea, C warm sea. With B or C the station is at sea. One of: A1, A2, B, C.
    zone_map
        Your own zones, laid over the world map: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization. It matters only at low frequencies, over sea. One of: vertical, horizontal.
    delta_n
        Fall in refractivity through the lowest kilometre at the path's centre, in N-units. By default from refractivity_maps, or else 45. Range: above 0, up to 150.
    n0
        Sea-level refractivity at the path's centre, in N-units. By default from refractivity_maps, or else 325. Range: 200 to 500.
    refractivity_maps
        ITU's DN50.TXT and N050.TXT, which come with P.452: their folder, ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        The time percentages are shares of the worst month, and not of the year. P.452's equation 1 converts them.
    base_preset
        Kind of base station, with urban values. By default the strongest for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        How the moving beams combine with the varying loss: by convolution, at their highest gain, which is a bound, or by Appendix 7's time-variant gain, which is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Width of its channel. Range: above 0, up to 5000.
    base_height_m
        Height of its antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Share of the time for which a sector transmits. By default 100. Range: above 0, up to 100.
    base_clutter_pct
        Give base stations below the roofs P.2108's clutter loss: the loss that this share of locations fall short of. By default there is none. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance of its farthest user. A wider cell lifts the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance of its nearest user. Range: 0 to 100000.
    base_rows
        Rows of elements, or of sub-arrays. With base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        An element's 3 dB widths, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Their spacing, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        A sub-array's fixed downtilt. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        How far the beams turn to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    unwanted_dbw_mhz
        Density of an interferer outside its own channel, at its antenna, such as "-13 dBm/MHz". Range: -200 to 60.
    filter_rejection_db
        Rejection, by the victim's first filter, of signals outside its band. What passes counts against the criterion and against blocking_dbw. Range: 0 to 300.
    selectivity_db
        Further rejection after the amplifier, which does nothing against blocking. Range: 0 to 300.
    blocking_dbw
        Total power, after that filter, that overloads the victim's amplifier. Range: -200 to 30.
    adjacent_mhz
        How far outside the band a channel still counts. By default a fifth of freq_ghz. Range: above 0, up to 100000.
    freq_ghz
        Frequency. Range: 0.1 to 105.
    band_ghz
        Or the lowest and highest frequency that the station may use. The worst of them counts. In a table they are the columns low_ghz and high_ghz. Range: 0.1 to 105.
    carrier_mhz
        Width of one carrier, which may be tuned anywhere in the band. It is judged at its worst place. Range: above 0, up to 20000.
    direction
        What the earth station does. By default it transmits if it has a power. One of: receive, transmit.
    bandwidth_mhz
        Width of the station's band round freq_ghz. Without carrier_mhz, it is also the width of the carrier. Range: above 0, up to 20000.
    power_dbw_hz
        Highest power density at the antenna of a transmitting station. Range: -150 to 60.
    power_dbw
        Or its power at the antenna, spread evenly over the carrier. Range: -100 to 80.
    noise_temp_k
        Noise temperature of a receiving station, at its antenna terminal. Range: above 0, up to 1e+06.
    own_administration
        ITU symbol of the station's administration. By default that of where it stands.
    fs_gain_dbi
        Peak gain of the links' antennas where the register has none. Range: -10 to 75.
    i_over_n_db
        Long-term ratio of interference to noise, for ap7 and i_over_n. Range: -60 to 60.
    radius_km
        Leave out links and base stations farther than this. By default all count. Range: above 0, up to 20000.
    plot_m
        Also find the least margin within this distance of the place. Range: above 0, up to 5000.
    borders
        Your own country polygons, with a country or name column.
    time_pct
        p: share of the year for which one interferer may exceed the permissible level. Range: above 0, up to 50.
    permissible_dbw
        Pr(p): permissible interference in the reference bandwidth. Range: -300 to 0.
    ref_bandwidth_khz
        B: reference bandwidth. Tabulated powers are scaled to it. Range: above 0, up to 1e+07.
    link_noise_db
        NL: link noise contribution. Range: 0 to 30.
    link_margin_db
        Ms: link performance margin. Range: 0.01 to 80.
    equivalence_db
        W: how much more the interference harms than the same thermal noise. Range: -30 to 30.
    other_gain_dbi
        Gx or Gm: peak gain of the other station. Range: -10 to 100.
    other_power_dbw
        Pt: the terrestrial station's power in the reference bandwidth. Range: -200 to 100.
    other_noise_temp_k
        Te: noise temperature of the station that a transmitting earth station must protect. Range: above 0, up to 1e+06.
    other_horizon_gain_dbi
        Gr: a receiving earth station's gain toward the horizon (Table 9). Range: -30 to 100.
    other_min_elevation_deg
        εmin: a receiving earth station's lowest elevation (Table 9). Range: 0 to 80.
    altitude_km
        Altitude of circular orbits. Range: 100 to 100000.
    planes
        Number of orbital planes. Range: 1 to 50000.
    sats_per_plane
        Satellites in each plane, evenly spaced. Range: 1 to 50000.
    tle
        Real satellites instead: TLEs, or OMM as JSON, XML, KVN or CSV.
    perigee_km
        Lowest altitude of elliptical orbits. Range: 100 to 100000.
    apogee_km
        Their highest altitude. Range: 100 to 400000.
    perigee_argument_deg
        Their argument of perigee; 270° puts the apogee in the north. Range: -360 to 360.
    phasing_deg
        How far a satellite leads its neighbour in the plane before. By default 360° over the number of satellites. Range: -360 to 360.
    plane_spacing_deg
        Angle between neighbouring planes. By default they are spread round 360°. Range: 0 to 360.
    node_lon
        Longitude of the first plane's ascending node at time zero. Range: -180 to 180.
    mean_anomaly_deg
        Of the first satellite at time zero. Range: -360 to 360.
    repeat_days
        Days after which station keeping brings each ground track back. Range: 1 to 30.
    tracking
        With a constellation, the time-variant-gain contour is drawn too. The antenna follows whichever satellite is worst for each azimuth, or the highest one. One of: any, highest.
    against
        Who shares the band. earth_stations is the bidirectional case; aircraft and met_aids (radiosondes) take the predetermined distances of Table 10. One of: terrestrial, earth_stations, aircraft, met_aids.
    airborne
        The earth station is on an aircraft (Table 10).
    table_column
        One column by name, such as 8b-fss-3400-digital, in place of the most protective.
    terrestrial_modulation
        Consider only this kind of terrestrial station. One of: analogue, digital.
    required_loss_db
        Mode 1 loss required all round, at time_pct, in place of the tables. Range: 0 to 400.
    predetermined_km
        A predetermined distance of your own, in place of Table 10's. Range: above 0, up to 3000.
    modes
        Propagation modes: 1 is clear air and 2 rain scatter. Range: 1 to 2.
    correction
        Apply the correction factor. By default it is applied against the fixed service.
    correction_db
        X: your own correction factor, in place of 15 dB (transmit) or 25 dB (receive). Range: 0 to 50.
    rain_zone
        Rain climatic zone. By default from the itur extra, or else the wettest. One of: A, B, C, D, E, F, G, H, J, K, L, M, N, P, Q.
    rain_height_km
        Rain height. By default from the position. Range: 0 to 10.
    auxiliary_db
        Draw mode 1 auxiliary contours for this much less loss, such as 10, 20. Range: -100 to 100.
    auxiliary_deg
        Draw mode 2 auxiliary contours for terrestrial beams that miss by these angles. Range: above 0, up to 180.
    azimuth_step_deg
        Step between the azimuths. Range: 0.1 to 30.
    remedies
        For each link that fails, find the cut in power, the channel, the lowest elevation and the height of shield that would clear it.
    remedy_distance_m
        Distance from the antenna to the shield that is tried as a remedy. Range: 1 to 10000.
    ground_m
        Height of the station's ground above sea level, where there is no dem. Range: -500 to 9000.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def licensing(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    gain_dbi: Number | None = ...,
    diameter_m: Number | None = ...,
    sat_lon: Number | None = ...,
    min_elevation_deg: Number | None = ...,
    dem: File | None = ...,
    links: File | None = ...,
    freq_ghz: Number | None = ...,
    service: Literal["fss", "mss", "bss", "srs", "sos", "eess", "metsat", "rdss", "rnss", "amsrs"] | str | None = ...,
    direction: Literal["receive", "transmit"] | str | None = ...,
    bandwidth_mhz: Number | None = ...,
    power_dbw_hz: Number | None = ...,
    noise_temp_k: Number | None = ...,
    stations: File | None = ...,
    base_stations: File | None = ...,
    existing: File | None = ...,
    area: File | None = ...,
    criterion: Literal["sa609", "sa609_manned", "sa609_spacecraft", "sa1155", "sa1157", "sa1160", "ap7", "i_over_n"] | File | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    pattern: Literal["ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni"] | File | None = ...,
    efficiency_pct: Number | None = ...,
    arc_lon: Iterable[Number] | Number | None = ...,
    elevation_mask: File | None = ...,
    mask_shape: Literal["linear", "steps"] | str | None = ...,
    inclination_deg: Number | None = ...,
    fallback_ground_m: Number | None = ...,
    fill_voids: bool | str | None = ...,
    dem_crs: str | None = ...,
    max_download_gb: Number | None = ...,
    horizon_deg: Number | None = ...,
    horizon_km: Number | None = ...,
    horizon: File | None = ...,
    horizon_shape: Literal["linear", "steps"] | str | None = ...,
    shields: File | None = ...,
    shield_limit_db: Number | None = ...,
    pair_by: str | None = ...,
    include_inactive: bool | str | None = ...,
    preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    rx_preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    fs_pattern: Literal["f699", "f1245", "f1336_omni", "f1336_omni_average", "f1336_sector", "f1336_sector_average", "f1336_low_gain"] | File | None = ...,
    fs_height_m: Number | None = ...,
    k_factor: Number | None = ...,
    clutter: File | None = ...,
    clutter_classes: Literal["worldcover", "nlcd", "corine", "heights"] | File | None = ...,
    profile_step_m: Number | None = ...,
    zone: Literal["A1", "A2", "B", "C"] | str | None = ...,
    zone_map: File | None = ...,
    polarization: Literal["vertical", "horizontal"] | str | None = ...,
    delta_n: Number | None = ...,
    n0: Number | None = ...,
    refractivity_maps: File | None = ...,
    pressure_hpa: Number | None = ...,
    temperature_c: Number | None = ...,
    worst_month: bool | str | None = ...,
    base_preset: Literal["macro3", "macro7", "micro7", "hot26"] | str | None = ...,
    beam_statistics: Literal["convolution", "highest", "tvg"] | str | None = ...,
    base_power_dbw: Number | None = ...,
    base_bandwidth_mhz: Number | None = ...,
    base_height_m: Number | None = ...,
    base_activity_pct: Number | None = ...,
    base_clutter_pct: Number | None = ...,
    base_cell_radius_m: Number | None = ...,
    base_nearest_user_m: Number | None = ...,
    base_rows: Number | None = ...,
    base_columns: Number | None = ...,
    base_element_gain_dbi: Number | None = ...,
    base_element_beamwidth_deg: Iterable[Number] | Number | None = ...,
    base_spacing: Iterable[Number] | Number | None = ...,
    base_subarray_elements: Number | None = ...,
    base_subarray_spacing: Number | None = ...,
    base_subarray_tilt_deg: Number | None = ...,
    base_tilt_deg: Number | None = ...,
    base_steering_deg: Number | None = ...,
    base_beam_elevation_deg: Iterable[Number] | Number | None = ...,
    unwanted_dbw_mhz: Number | None = ...,
    filter_rejection_db: Number | None = ...,
    selectivity_db: Number | None = ...,
    blocking_dbw: Number | None = ...,
    adjacent_mhz: Number | None = ...,
    band_ghz: Iterable[Number] | Number | None = ...,
    carrier_mhz: Number | None = ...,
    power_dbw: Number | None = ...,
    remedies: bool | str | None = ...,
    remedy_distance_m: Number | None = ...,
    resolution_m: Number | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    height_m: Number | None = ...,
    ground_m: Number | None = ...,
    i_over_n_db: Number | None = ...,
    fs_gain_dbi: Number | None = ...,
    radius_km: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Whether new links and base stations may be licensed beside protected earth stations.

    Each application is judged by itself against every station, as screen would judge it, on top of
    the existing links. With an area, it maps the highest e.i.r.p. that the stations allow. The
    keys of a station fill the blanks of the table `stations`.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter, in place of the gain or beside it. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Heights of the ground above sea level: a raster, or a folder or ZIP of tiles. "copernicus" (90 m) or "copernicus30" fetches them.
    links
        The links that are applied for, in any form that a register may have.
    freq_ghz
        Frequency. Range: 0.1 to 50.
    service
        The earth station's service, which picks the columns of Appendix 7. One of: fss, mss, bss, srs, sos, eess, metsat, rdss, rnss, amsrs.
    direction
        What the earth station does. By default it transmits if it has a power. One of: receive, transmit.
    bandwidth_mhz
        Width of the station's band round freq_ghz. Without carrier_mhz, it is also the width of the carrier. Range: above 0, up to 20000.
    power_dbw_hz
        Highest power density at the antenna of a transmitting station. Range: -150 to 60.
    noise_temp_k
        Noise temperature of a receiving station, at its antenna terminal. Range: above 0, up to 1e+06.
    stations
        Table of the protected earth stations, one a row: name, lat, lon, low_ghz, high_ghz and any other key of a station. Blanks take the study's keys. Without it, those keys are the one station.
    base_stations
        Table of base stations, alone or with links. One sector a row: name, lat, lon, height_m, azimuth_deg, freq_ghz, bandwidth_mhz, power_dbw, activity_pct and preset. A row with no azimuth is a site of three.
    existing
        Register of the links that are licensed already. They use up part of each receiving station's criterion.
    area
        Where to map the highest e.i.r.p.: polygons, or a box as "west, south, east, north".
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. i_over_n is i_over_n_db at 20 % of the time. ap7, the default, adds to that the short-term level of RR Appendix 7. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, ap7, i_over_n, or a file.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. By default sa509 for the criteria of space research, and otherwise ap7. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. By default the pattern's own. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg: how low the antenna points on each azimuth. Alone, it describes a tracking antenna.
    mask_shape
        Between two rows of the mask: a straight line, or the earlier row's value. By default the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. With none, a GSO beam stands still. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume on land that the DEM lacks. Without it, such a gap stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        The most terrain that one run may fetch, in gigabytes. Range: 0 or more.
    horizon_deg
        Elevation of the horizon, the same all round. 0° if no horizon is given. Range: -10 to 89.
    horizon_km
        Distance of the horizon, where no table gives it. 0.5 km gives no extra shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Between two rows of the table: a straight line, or the earlier row's value. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        The most loss that a shield may add to a path. Range: 0 to 100.
    pair_by
        For a register with one station a row: the heading whose value the two ends of a hop share. Each then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that fills what the register lacks. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        The same for the receiving ends, if they differ. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Pattern of the links' antennas where the register names none; F.699 by default. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground where the register has none; 30 m by default. Range: 0 to 3000.
    k_factor
        Effective Earth radius over the true one, for the links' own paths. Range: 0.3 to 1e+06.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Not for use with a surface model, which holds them already.
    clutter_classes
        The legend of a clutter raster of land cover, or a table of class and height_m. WorldCover's own files need none. heights says that the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples of a profile. By default the DEM's cell size, within 30 to 100 m. Range: 1 to 2000.
    zone
        Force one radio-climatic zone all round: A1 coastal land, A2 inland, B cold sea, C warm sea. With B or C the station is at sea. One of: A1, A2, B, C.
    zone_map
        Your own zones, laid over the world map: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization. It matters only at low frequencies, over sea. One of: vertical, horizontal.
    delta_n
        Fall in refractivity through the lowest kilometre at the path's centre, in N-units. By default from refractivity_maps, or else 45. Range: above 0, up to 150.
    n0
        Sea-level refractivity at the path's centre, in N-units. By default from refractivity_maps, or else 325. Range: 200 to 500.
    refractivity_maps
        ITU's DN50.TXT and N050.TXT, which come with P.452: their folder, ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        The time percentages are shares of the worst month, and not of the year. P.452's equation 1 converts them.
    base_preset
        Kind of base station, with urban values. By default the strongest for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        How the moving beams combine with the varying loss: by convolution, at their highest gain, which is a bound, or by Appendix 7's time-variant gain, which is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Width of its channel. Range: above 0, up to 5000.
    base_height_m
        Height of its antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Share of the time for which a sector transmits. By default 100. Range: above 0, up to 100.
    base_clutter_pct
        Give base stations below the roofs P.2108's clutter loss: the loss that this share of locations fall short of. By default there is none. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance of its farthest user. A wider cell lifts the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance of its nearest user. Range: 0 to 100000.
    base_rows
        Rows of elements, or of sub-arrays. With base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        An element's 3 dB widths, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Their spacing, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        A sub-array's fixed downtilt. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        How far the beams turn to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    unwanted_dbw_mhz
        Density of an interferer outside its own channel, at its antenna, such as "-13 dBm/MHz". Range: -200 to 60.
    filter_rejection_db
        Rejection, by the victim's first filter, of signals outside its band. What passes counts against the criterion and against blocking_dbw. Range: 0 to 300.
    selectivity_db
        Further rejection after the amplifier, which does nothing against blocking. Range: 0 to 300.
    blocking_dbw
        Total power, after that filter, that overloads the victim's amplifier. Range: -200 to 30.
    adjacent_mhz
        How far outside the band a channel still counts. By default a fifth of freq_ghz. Range: above 0, up to 100000.
    band_ghz
        Or the lowest and highest frequency that the station may use. The worst of them counts. In a table they are the columns low_ghz and high_ghz. Range: 0.1 to 50.
    carrier_mhz
        Width of one carrier, which may be tuned anywhere in the band. It is judged at its worst place. Range: above 0, up to 20000.
    power_dbw
        Or its power at the antenna, spread evenly over the carrier. Range: -100 to 80.
    remedies
        For each link that fails, find the cut in power, the channel, the lowest elevation and the height of shield that would clear it.
    remedy_distance_m
        Distance from the antenna to the shield that is tried as a remedy. Range: 1 to 10000.
    resolution_m
        Size of the cells. By default about 100,000 cover the area, no finer than the DEM. Range: 1 to 100000.
    lat
        Latitude of a single station, north positive. Range: -90 to 90.
    lon
        Longitude of a single station, east positive. Range: -180 to 180.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    ground_m
        Height of the station's ground above sea level, where there is no dem. Range: -500 to 9000.
    i_over_n_db
        Long-term ratio of interference to noise, for ap7 and i_over_n. Range: -60 to 60.
    fs_gain_dbi
        Peak gain of the links' antennas where the register has none. Range: -10 to 75.
    radius_km
        Leave out links and base stations farther than this. By default all count. Range: above 0, up to 20000.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def sat_to_fs(
    station: DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    azimuth_deg: Number | None = ...,
    fs_gain_dbi: Number | None = ...,
    altitude_km: Number | None = ...,
    planes: Number | None = ...,
    sats_per_plane: Number | None = ...,
    inclination_deg: Number | None = ...,
    pfd_dbw_m2_mhz: Iterable[Number] | Number | None = ...,
    mask: Literal["article21", "appendix5", "sa1626", "sa1626_gso", "sa1626_ngso"] | File | None = ...,
    beams: File | None = ...,
    freq_ghz: Number | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    links: File | None = ...,
    pair_by: str | None = ...,
    include_inactive: bool | str | None = ...,
    preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    rx_preset: Literal["m1143_digital", "m1143_analogue", "m1143_digital_omni", "m1143_digital_sector", "m1143_digital_outstation", "m1143_analogue_omni", "m1143_analogue_sector", "m1143_analogue_outstation", "sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d", "sa1626_64qam", "sa1626_8psk"] | str | None = ...,
    fs_pattern: Literal["f699", "f1245", "f1336_omni", "f1336_omni_average", "f1336_sector", "f1336_sector_average", "f1336_low_gain"] | File | None = ...,
    fs_height_m: Number | None = ...,
    k_factor: Number | None = ...,
    area: File | None = ...,
    feeder_loss_db: Number | None = ...,
    noise_temp_k: Number | None = ...,
    elevation_deg: Number | None = ...,
    fs_sector_deg: Number | None = ...,
    fs_bandwidth_mhz: Number | None = ...,
    mobile: bool | str | None = ...,
    analogue: bool | str | None = ...,
    resolution_deg: Number | None = ...,
    routes: Number | None = ...,
    hops: Number | None = ...,
    hop_km: Number | None = ...,
    spread_deg: Number | None = ...,
    tle: File | None = ...,
    perigee_km: Number | None = ...,
    apogee_km: Number | None = ...,
    perigee_argument_deg: Number | None = ...,
    phasing_deg: Number | None = ...,
    plane_spacing_deg: Number | None = ...,
    node_lon: Number | None = ...,
    mean_anomaly_deg: Number | None = ...,
    repeat_days: Number | None = ...,
    sat_lon: Iterable[Number] | Number | None = ...,
    gso_satellites: Number | None = ...,
    service: Literal["fss", "mss", "bss", "rdss", "eess", "metsat", "srs", "sos", "iss"] | str | None = ...,
    bandwidth_mhz: Number | None = ...,
    averaging_db: Number | None = ...,
    polarization_advantage_db: Number | None = ...,
    loading: Literal["random", "full", "tdma", "cdma"] | str | None = ...,
    traffic: File | None = ...,
    daily_traffic: File | None = ...,
    allocation: Literal["elevation", "highest_first"] | str | None = ...,
    beam_carriers: Number | None = ...,
    sat_carriers: Number | None = ...,
    sat_power_w: Number | None = ...,
    min_elevation_deg: Number | None = ...,
    criterion: Literal["m1143", "sa1626"] | str | None = ...,
    max_fdp_pct: Number | None = ...,
    thermal_noise_pw0p: Number | None = ...,
    objective_pct: Iterable[Number] | Number | None = ...,
    objective_c_over_n_db: Iterable[Number] | Number | None = ...,
    objective_pw0p: Iterable[Number] | Number | None = ...,
    noise_allowance_db: Number | None = ...,
    dn1: Number | None = ...,
    roughness_m: Number | None = ...,
    step_s: Number | None = ...,
    duration_days: Number | None = ...,
    tolerance_pct: Number | None = ...,
    seed: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Interference from satellites into fixed links, by ITU-R M.1143 and SA.1626.

    Simulates a constellation, or a set of GSO satellites, against a reference station, a territory,
    random routes or real links, and says whether coordination is needed.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
    name
        Name shown in every output.
    lat
        Latitude of the fixed station. Range: -90 to 90.
    lon
        Its longitude. Range: -180 to 180.
    azimuth_deg
        Where the receiver points. By default the worst azimuth. Range: -360 to 360.
    fs_gain_dbi
        Peak gain of the receiving antenna. Range: 0 to 65.
    altitude_km
        Altitude of circular orbits. Range: 100 to 100000.
    planes
        Number of orbital planes. Range: 1 to 50000.
    sats_per_plane
        Satellites in each plane, evenly spaced. Range: 1 to 50000.
    inclination_deg
        Inclination of the orbits. Range: 0 to 180.
    pfd_dbw_m2_mhz
        Each satellite's pfd in its worst MHz: two levels, for arrival up to 5° and from 25°. It has no polarization advantage. Range: -250 to -50.
    mask
        A limit that each satellite's pfd just meets. Your own is two levels, for up to 5° and from 25°, or a table of arrival_deg and pfd_dbw_m2_mhz. One of: article21, appendix5, sa1626, sa1626_gso, sa1626_ngso, or a file.
    beams
        Table of each satellite's spot beams: off_nadir_deg and azimuth_deg, or aim_lat and aim_lon; beamwidth_deg; eirp_dbw_mhz; and more if known.
    freq_ghz (required)
        Frequency. Range: 0.1 to 105.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    links
        Real links, in place of a reference station: CSV, xlsx, a vector file, FCC ULS, HCM or @links. Links that share a value in a column named route are judged end to end.
    pair_by
        For a register with one station a row: the heading whose value the two ends of a hop share. Each then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that fills what is not given. Without links, it is sa1626_a from 14.8 to 15.35 GHz, and else m1143_digital. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        The same for the receiving ends, if they differ. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Pattern of the receiving antennas; by default the preset's, or F.1245. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground where the register has none; 30 m by default. Range: 0 to 3000.
    k_factor
        Effective Earth radius over the true one, for the links' own paths. Range: 0.3 to 1e+06.
    area
        A territory, in place of one station. A polygon file, a GXT file, or three-letter country codes such as FRA, ESP.
    feeder_loss_db
        Loss from the antenna to the receiver. Range: 0 to 60.
    noise_temp_k
        Noise temperature at the receiver's input. Range: 3 to 1e+06.
    elevation_deg
        Elevation of the receiving beam. Range: -10 to 80.
    fs_sector_deg
        Width of a sector antenna. Range: 5 to 180.
    fs_bandwidth_mhz
        Bw: the band round freq_ghz that is judged, by default 1 MHz. Analogue receivers are always judged in 4 kHz. Range: above 0, up to 10000.
    mobile
        It is a mobile receiver, which has fs_gain_dbi toward every satellite and has no polarization advantage.
    analogue
        Judge baseband noise rather than FDP. By default as the preset says.
    resolution_deg
        Step between the places of a territory that are worked out. Range: 0.005 to 30.
    routes
        Judge so many random routes, through the station or over the area. Range: 1 to 5000.
    hops
        Hops of each route, which has one more station. Range: 1 to 60.
    hop_km
        Length of each hop. Range: 0.1 to 200.
    spread_deg
        A hop turns up to this far from the trend. Range: 0 to 90.
    tle
        Real satellites instead: TLEs, or OMM as JSON, XML, KVN or CSV.
    perigee_km
        Lowest altitude of elliptical orbits. Range: 100 to 100000.
    apogee_km
        Their highest altitude. Range: 100 to 400000.
    perigee_argument_deg
        Their argument of perigee; 270° puts the apogee in the north. Range: -360 to 360.
    phasing_deg
        How far a satellite leads its neighbour in the plane before. By default 360° over the number of satellites. Range: -360 to 360.
    plane_spacing_deg
        Angle between neighbouring planes. By default they are spread round 360°. Range: 0 to 360.
    node_lon
        Longitude of the first plane's ascending node at time zero. Range: -180 to 180.
    mean_anomaly_deg
        Of the first satellite at time zero. Range: -360 to 360.
    repeat_days
        Days after which station keeping brings each ground track back. Range: 1 to 30.
    sat_lon
        Longitudes of GSO satellites, in place of a constellation. Range: -180 to 180.
    gso_satellites
        So many GSO satellites, evenly spaced from sat_lon or 0°. Range: 1 to 3600.
    service
        The satellites' service, which picks a mask's row. One of: fss, mss, bss, rdss, eess, metsat, srs, sos, iss.
    bandwidth_mhz
        Width of the emission round freq_ghz. By default it fills the receiver's band. Range: above 0, up to 10000.
    averaging_db
        A: what voice activity, duty cycle or power control takes off. Range: 0 to 40.
    polarization_advantage_db
        P: the discrimination from a circular beam's main lobe to the receiver's. Range: 0 to 30.
    loading
        Each beam's e.i.r.p.: random between its mean and its greatest, always the greatest, or from the traffic. One of: random, full, tdma, cdma.
    traffic
        Busy-hour carriers by cell (lat, lon) or by country, with any offset_minutes to add to local time.
    daily_traffic
        Table of local time_hours and load_pct, where the busy hour is 100.
    allocation
        TDMA traffic goes in proportion to elevation, or favours the highest. One of: elevation, highest_first.
    beam_carriers
        Carriers that fill a TDMA beam, or that make a CDMA beam's traffic high. Range: above 0.
    sat_carriers
        Carriers that fill a TDMA satellite. Range: above 0.
    sat_power_w
        Greatest power of a satellite: CDMA's cap, or the source of random loading's mean. Range: above 0, up to 1e+06.
    min_elevation_deg
        Lowest elevation at which a satellite serves a cell or aim point. By default 10°, and 0° for GSO satellites. Range: 0 to 89.
    criterion
        For digital links. By default sa1626 from 14.8 to 15.35 GHz or if mobile, else m1143. One of: m1143, sa1626.
    max_fdp_pct
        Your own limit on FDP, in place of 25 % or 10 %. Range: above 0.
    thermal_noise_pw0p
        Nt: thermal noise that one unfaded analogue hop adds to a telephone channel. Range: above 0, up to 100000.
    objective_pct
        Your own objectives: the shares of the worst month for which each may be missed. Range: 1e-07 to 50.
    objective_c_over_n_db
        For digital links: the C/(N+I) that each objective needs. By default that at the preset's threshold. Range: -10 to 90.
    objective_pw0p
        For analogue ones: each objective's noise, in place of SF.357's or F.393's. Range: above 0, up to 1e+09.
    noise_allowance_db
        Rise of the links' noise by interference from other sources. Range: 0 to 30.
    dn1
        Refractivity gradient in the lowest 65 m, per km, not exceeded for 1 % of the year. Range: -1500 to -50.
    roughness_m
        Standard deviation of terrain height, for P.530's detailed method. Range: 0 to 3000.
    step_s
        Time step. By default the quickest satellite hits the receiver's beam five times. Range: 0.001 to 600.
    duration_days
        Follow the real orbits for this long, in place of M.1143's choice of run. Range: above 0, up to 3660.
    tolerance_pct
        Run longer, until FDP's standard error is this share of it. Range: 0.01 to 50.
    seed
        Seed of the random draws. The same seed gives the same result. Range: 0 or more.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def gso(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    gain_dbi: Number | None = ...,
    diameter_m: Number | None = ...,
    sat_lon: Number | None = ...,
    link_direction: Literal["down", "up"] | str | None = ...,
    freq_ghz: Number | None = ...,
    bandwidth_mhz: Number | None = ...,
    power_dbw_hz: Number | None = ...,
    noise_temp_k: Number | None = ...,
    aim_lat: Number | None = ...,
    aim_lon: Number | None = ...,
    beamwidth_deg: Number | None = ...,
    networks: File | None = ...,
    groups: File | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    pattern: Literal["ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni"] | File | None = ...,
    efficiency_pct: Number | None = ...,
    station_keeping_deg: Number | None = ...,
    service: Literal["fss", "bss", "metsat", "srs", "mss", "eess"] | str | None = ...,
    planned: bool | str | None = ...,
    carrier_bandwidth_mhz: Number | None = ...,
    eirp_dbw_mhz: Number | None = ...,
    polarization: Literal["horizontal", "vertical", "lhcp", "rhcp"] | str | None = ...,
    polarization_agreed: bool | str | None = ...,
    tx_feeder_loss_db: Number | None = ...,
    pointing_loss_db: Number | None = ...,
    off_axis_mask: File | None = ...,
    assignments: Number | None = ...,
    minor_beamwidth_deg: Number | None = ...,
    orientation_deg: Number | None = ...,
    side_lobe_db: Number | None = ...,
    gxt: File | None = ...,
    beam_id: str | None = ...,
    sat_gain_dbi: Number | None = ...,
    arc_gain_dbi: Number | None = ...,
    service_area: File | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    min_elevation_deg: Number | None = ...,
    regions: Iterable[Number] | Number | None = ...,
    c_over_n_db: Number | None = ...,
    protection_ratio_db: Number | None = ...,
    transmission_gain_db: Number | None = ...,
    link_noise_temp_k: Number | None = ...,
    arcs: File | None = ...,
    max_delta_t_pct: Number | None = ...,
    polarization_factors: Iterable[Number] | Number | None = ...,
    gaseous_loss: bool | str | None = ...,
    other_c_over_i_db: Iterable[Number] | Number | None = ...,
    total_protection_ratio_db: Number | None = ...,
    remedy_spacing_deg: Number | None = ...,
    remedy_diameter_m: Number | None = ...,
    remedy_offset_mhz: Number | None = ...,
    remedy_power_db: Number | None = ...,
    remedy_c_over_n_db: Number | None = ...,
    working_cases: Number | None = ...,
    maps: bool | str | None = ...,
    map_group: str | None = ...,
    resolution_deg: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """A proposed GSO network against others: coordination arc, ΔT/T, C/I and Resolution 762.

    The keys describe one frequency group of the proposed network; `groups` lists several. Each row
    of `groups` and `networks` is one group, with those keys as its columns, and also network, group
    and uplink_group, which names the uplink that feeds a transparent transponder's downlink.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter, in place of the gain or beside it. Range: above 0, up to 500.
    sat_lon (required)
        Nominal longitude of the satellite. Range: -180 to 180.
    link_direction
        Space-to-Earth or Earth-to-space. One of: down, up.
    freq_ghz
        Frequency. Range: 0.1 to 300.
    bandwidth_mhz
        Width of the group's band, centred on the frequency. Range: 0.0001 to 20000.
    power_dbw_hz
        Highest power density into the transmitting antenna. Range: -150 to 20.
    noise_temp_k
        Noise temperature of the receiver: the earth station's or the satellite's. Range: 1 to 1e+06.
    aim_lat
        Latitude of the beam's axis. Range: -90 to 90.
    aim_lon
        Longitude of the beam's axis. Range: -180 to 180.
    beamwidth_deg
        Width of the satellite's beam between its 3 dB points. Range: 0.01 to 90.
    networks (required)
        Table of the other networks' groups. It inherits nothing from these keys.
    groups
        Table of the proposed network's groups. A blank cell inherits these keys.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. By default the pattern's own. Range: 10 to 100.
    station_keeping_deg
        East-west tolerance either side of it. Range: 0 to 5.
    service
        The radio service. One of: fss, bss, metsat, srs, mss, eess.
    planned
        The group belongs to a Plan, which no arc or pfd threshold covers.
    carrier_bandwidth_mhz
        Width of one wanted carrier, if several fill the band. Range: 0.0001 to 20000.
    eirp_dbw_mhz
        Highest e.i.r.p. density on the axis, in place of the power. Range: -100 to 150.
    polarization
        Polarization of the group. One of: horizontal, vertical, lhcp, rhcp.
    polarization_agreed
        Both administrations agree to count isolation between polarizations. It counts where one group says true and the other does not say false.
    tx_feeder_loss_db
        Loss between the point at which power_dbw_hz is stated and the antenna. Range: 0 to 30.
    pointing_loss_db
        What the wanted carrier loses by the antennas' misalignment. Range: 0 to 30.
    off_axis_mask
        Agreed limit on an uplink's e.i.r.p. density, which stands for the dish's side lobes: a table of off_axis_deg and eirp_dbw_hz, or that in another bandwidth.
    assignments
        Frequency assignments spread over the band. By default the carriers that fit. Range: 1 to 1e+06.
    minor_beamwidth_deg
        Lesser width of an ellipse. Range: 0.01 to 90.
    orientation_deg
        Turn of its major axis, anticlockwise from east as the satellite sees it. Range: -360 to 360.
    side_lobe_db
        Near side lobes of the beam's S.672 pattern. Range: -30 to -10.
    gxt
        The beam's gain contours.
    beam_id
        Which beam of the GXT file.
    sat_gain_dbi
        Peak gain of the satellite's antenna. By default the beam's own. With no beam, it holds in every direction. Range: -30 to 80.
    arc_gain_dbi
        The satellite's gain toward other GSO satellites. By default the beam's. Range: -60 to 80.
    service_area
        Where the earth stations may stand; by default, the beam's 3 dB contour. A polygon file, a GXT file, or three-letter country codes such as FRA, ESP.
    lat
        Latitude of a single earth station. Range: -90 to 90.
    lon
        Its longitude. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation that the earth stations work at. Range: 0 to 85.
    regions
        The ITU Regions served. By default those of the service area. Range: 1 to 3.
    c_over_n_db
        C/N that the link needs. By default the C/N that it has. Range: -50 to 80.
    protection_ratio_db
        K in C/I = C/N + K: 12.2 dB for most carriers, 14 dB for FM television. Range: -10 to 60.
    transmission_gain_db
        γ of a transparent transponder, on the row of its downlink. By default from the two carriers' levels. Range: -100 to 60.
    link_noise_temp_k
        Its equivalent link noise temperature. By default Te + γ Ts. Range: 1 to 1e+07.
    arcs
        Coordination arcs in place of Appendix 5's: a table of from_ghz, to_ghz, arc_deg and, to narrow a row, regions, services and other_services.
    max_delta_t_pct
        ΔT/T above which coordination is triggered. Range: above 0, up to 1000.
    polarization_factors
        Y between opposite circular polarizations, and between circular and linear. Range: 1 to 10000.
    gaseous_loss
        Count the absorption of a mean atmosphere on the wanted and the interfering paths.
    other_c_over_i_db
        C/I from terrestrial and other sources, added to each proposed group's total. Range: -50 to 150.
    total_protection_ratio_db
        K for all interferers together. By default each group's own. Range: -10 to 60.
    remedy_spacing_deg
        Extra spacing to try. Range: above 0, up to 90.
    remedy_diameter_m
        Dish to try; by default twice as wide. Range: above 0, up to 100.
    remedy_offset_mhz
        Shift in frequency to try; by default one that halves a carrier's overlap. Range: above 0, up to 20000.
    remedy_power_db
        Change of power to try. Range: above 0, up to 60.
    remedy_c_over_n_db
        Cut in the required C/N to try. Range: above 0, up to 60.
    working_cases
        How many of the worst cases the working shows. Range: 1 to 1000.
    maps
        Work out the rasters and the passing areas.
    map_group
        The one proposed group to map. By default, the worst of all.
    resolution_deg
        Size of a map's pixels. By default about 250 span it. Range: 0.001 to 10.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def heo(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    gain_dbi: Number | None = ...,
    diameter_m: Number | None = ...,
    pfd_dbw_m2_4khz: Number | None = ...,
    separation_deg: Number | None = ...,
    satellites: Number | None = ...,
    link_direction: Literal["down", "up"] | str | None = ...,
    freq_ghz: Number | None = ...,
    noise_temp_k: Number | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    pattern: Literal["ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni"] | File | None = ...,
    efficiency_pct: Number | None = ...,
    perigee_km: Number | None = ...,
    apogee_km: Number | None = ...,
    inclination_deg: Number | None = ...,
    perigee_argument_deg: Number | None = ...,
    apogee_lon: Number | None = ...,
    active_lat: Number | None = ...,
    active_hours: Number | None = ...,
    active_altitude_km: Number | None = ...,
    min_elevation_deg: Number | None = ...,
    power_dbw_4khz: Number | None = ...,
    eirp_dbw_4khz: Number | None = ...,
    power_control_db: Number | None = ...,
    long_term_satellites: Number | None = ...,
    handover_pct: Number | None = ...,
    bandwidth_mhz: Number | None = ...,
    sat_gain_dbi: Number | None = ...,
    sat_discrimination_db: Number | None = ...,
    range_km: Number | None = ...,
    max_delta_t_pct: Number | None = ...,
    epfd_limit_dbw_m2_40khz: Number | None = ...,
    systems: File | None = ...,
    service_area: File | None = ...,
    resolution_deg: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Worst-case interference from HEO systems into a GSO network (ITU-R S.1673).

    Gives ΔT/T and the epfd, down or up, during and between handovers, beside the limits of
    Article 22. Given an orbit, it checks that it is of the HEO type; given its active arc too, it
    finds and maps the least separation from the GSO arc.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter, in place of the gain or beside it. Range: above 0, up to 500.
    pfd_dbw_m2_4khz
        Highest pfd of one satellite at the ground or, going up, of one station at the GSO arc. Range: -260 to -80.
    separation_deg
        Least angle between an active satellite and the GSO arc. Or give an orbit and its active arc. Range: 0 to 180.
    satellites
        Most co-frequency satellites that serve one area at once or, going up, stations in one GSO beam. A handover usually makes it 2; the default is 1. Range: 1 to 10000.
    link_direction
        down into a GSO earth station, or up into a GSO satellite. One of: down, up.
    freq_ghz (required)
        Frequency. Range: 0.1 to 105.
    noise_temp_k
        Noise temperature of the GSO receiver. By default 300 K down and 500 K up. Range: 3 to 100000.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. By default the pattern's own. Range: 10 to 100.
    perigee_km
        Altitude of the perigee. Range: 100 to 500000.
    apogee_km
        Altitude of the apogee. Range: 100 to 500000.
    inclination_deg
        Inclination of the orbit. Range: 0 to 180.
    perigee_argument_deg
        Argument of perigee: 270° puts the apogee farthest north, 90° south. Range: -360 to 360.
    apogee_lon
        Longitude of one apogee of a repeating track. By default, the worst. Range: -180 to 180.
    active_lat
        The active arc is the part of the orbit poleward of this latitude. Range: -90 to 90.
    active_hours
        Or it lasts this long, centred on the apogee. Range: 0.01 to 1000.
    active_altitude_km
        Or it is the part above this altitude. Range: 100 to 500000.
    min_elevation_deg
        A HEO satellite is left out where it is seen lower than this. Range: 0 to 89.
    power_dbw_4khz
        Going up: highest power density into a station's antenna. Range: -100 to 40.
    eirp_dbw_4khz
        Going up: a station's highest e.i.r.p. density toward the GSO arc. Range: -100 to 80.
    power_control_db
        Going up: the most that power control adds to that level in rain. The path to the GSO arc is taken to stay clear. Range: 0 to 40.
    long_term_satellites
        Their number between handovers. By default one fewer, but at least 1. Range: 1 to 10000.
    handover_pct
        Share of the time spent in handovers. Range: 1e-06 to 100.
    bandwidth_mhz
        Width of the HEO systems' carriers. By default they fill every reference bandwidth. Range: 1e-06 to 20000.
    sat_gain_dbi
        Going up: peak gain of the GSO satellite's antenna. By default 44 dBi. Range: -10 to 100.
    sat_discrimination_db
        Going up: how far below that peak the HEO stations are received. Article 22 gives no allowance for it. Range: 0 to 100.
    range_km
        Going up: distance from the stations to the GSO satellite. Range: 35700 to 42000.
    max_delta_t_pct
        The ΔT/T that the GSO network accepts. Range: above 0, up to 1000.
    epfd_limit_dbw_m2_40khz
        Your own limit, at the study's antenna and at all times, in place of Article 22. Range: -260 to -80.
    systems
        Table of several HEO systems, whose interference adds. Its columns are system and any keys of a HEO system or its orbit; a blank cell takes the study's value.
    service_area
        Where the earth stations may be; by default, anywhere. A polygon file, a GXT file, or three-letter country codes such as FRA, ESP.
    resolution_deg
        Pixel size of the maps. By default it suits the area. Range: 0.001 to 10.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def criteria(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    freq_ghz: Number | None = ...,
    criterion: Literal["sa609", "sa609_manned", "sa609_spacecraft", "sa1155", "sa1157", "sa1160"] | File | None = ...,
    time_pct: Iterable[Number] | Number | None = ...,
    distribution: File | None = ...,
    gain_dbi: Number | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    link_margin_db: Number | None = ...,
    required_cn0_db_hz: Number | None = ...,
    cn0_db_hz: Number | None = ...,
    eirp_dbw: Number | None = ...,
    loss_db: Number | None = ...,
    g_over_t_db_k: Number | None = ...,
    fade_db: Number | None = ...,
    ref_bandwidth_khz: Number | None = ...,
    min_margin_db: Number | None = ...,
    long_term_share_pct: Number | None = ...,
    short_term_share_pct: Number | None = ...,
    long_term_pct: Number | None = ...,
    short_term_pct: Number | None = ...,
    uplink_cn0_db_hz: Number | None = ...,
    uplink_eirp_dbw: Number | None = ...,
    uplink_loss_db: Number | None = ...,
    uplink_g_over_t_db_k: Number | None = ...,
    uplink_noise_temp_k: Number | None = ...,
    uplink_noise_dbw_hz: Number | None = ...,
    uplink_share_pct: Number | None = ...,
    uplink_freq_ghz: Number | None = ...,
    sat_gain_dbi: Number | None = ...,
    bandwidth_mhz: Number | None = ...,
    elevation_deg: Number | None = ...,
    diameter_m: Number | None = ...,
    noise_temp_k: Number | None = ...,
    noise_dbw_hz: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Look up or derive a protection criterion, and judge interference against it.

    Gives a named criterion at any time percentage, as a power or as a pfd. Given a link's margin,
    it derives one as the Annex of ITU-R SA.1160 does, for a direct link or through a transponder.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    freq_ghz (required)
        Frequency. Range: 0.1 to 105.
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. By default sa1160, unless one is derived from a link. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, or a file.
    time_pct
        Time percentages at which to interpolate the criterion. Range: above 0, up to 100.
    distribution
        Interference to judge: a table of interference_dbw_mhz, main-beam pfd_dbw_m2_mhz or i_over_n_db, with the time_pct for which each is exceeded. Without time_pct, the rows are samples at equal steps of time.
    gain_dbi
        Peak gain of the receiving antenna, for the pfd. Range: -10 to 100.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    link_margin_db
        The link's margin without interference. With it, the criterion is derived. Range: -30 to 60.
    required_cn0_db_hz
        C/N0 that the link needs, from which its margin follows. Range: 0 to 150.
    cn0_db_hz
        C/N0 of the downlink. Range: 0 to 150.
    eirp_dbw
        E.i.r.p. of the downlink. Range: -30 to 120.
    loss_db
        All of the downlink's long-term losses. Range: 100 to 320.
    g_over_t_db_k
        The earth station's G/T. Range: -50 to 70.
    fade_db
        Further downlink loss in the short term. Range: 0 to 60.
    ref_bandwidth_khz
        Reference bandwidth of the result. Range: 0.001 to 1e+07.
    min_margin_db
        A smaller margin counts as this one (Mmin). Range: 0.01 to 30.
    long_term_share_pct
        Share of the margin that long-term interference may use (q). Range: 0.1 to 100.
    short_term_share_pct
        Share of the margin that short-term interference may use (q). Range: 0.1 to 100.
    long_term_pct
        Time percentage of the long-term level. Range: 1e-06 to 100.
    short_term_pct
        Time percentage of the short-term level. Range: 1e-06 to 100.
    uplink_cn0_db_hz
        C/N0 of the uplink. Range: 0 to 150.
    uplink_eirp_dbw
        E.i.r.p. of the uplink. Range: -30 to 120.
    uplink_loss_db
        All of the uplink's losses. Range: 100 to 320.
    uplink_g_over_t_db_k
        The satellite's G/T. Range: -50 to 70.
    uplink_noise_temp_k
        The satellite's noise temperature. Range: 3 to 100000.
    uplink_noise_dbw_hz
        The satellite's noise density. Range: -225 to -170.
    uplink_share_pct
        Share of the station's interference that arrives through the satellite (p). Range: 1 to 99.
    uplink_freq_ghz
        Uplink frequency, for the pfd. Range: 0.1 to 105.
    sat_gain_dbi
        Satellite's peak gain, for the pfd. Range: -10 to 100.
    bandwidth_mhz
        Width of that interference. By default it fills every reference bandwidth. Range: 1e-06 to 20000.
    elevation_deg
        Elevation at which the station receives. SA.1160 holds from 3° up. Range: 0 to 90.
    diameter_m
        Dish diameter, in place of the gain. Range: above 0, up to 500.
    noise_temp_k
        Noise temperature of the receiving system. Range: 3 to 100000.
    noise_dbw_hz
        Its noise density instead. Range: -225 to -170.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def budget(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    altitude_km: Number | None = ...,
    tx_power_dbw: Number | None = ...,
    sat_gain_dbi: Number | None = ...,
    rate_mbps: Number | None = ...,
    gain_dbi: Number | None = ...,
    mask: Literal["article21", "appendix5", "sa1626", "sa1626_gso", "sa1626_ngso"] | File | None = ...,
    freq_ghz: Number | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    min_altitude_km: Number | None = ...,
    peak_factor_db: Number | None = ...,
    back_off_db: Number | None = ...,
    tx_feeder_loss_db: Number | None = ...,
    sat_diameter_m: Number | None = ...,
    bits_per_symbol: Number | None = ...,
    elevation_deg: Number | None = ...,
    edge_loss_db: Number | None = ...,
    atmosphere_loss_db: Number | None = ...,
    diameter_m: Number | None = ...,
    efficiency_pct: Number | None = ...,
    noise_temp_k: Number | None = ...,
    implementation_loss_db: Number | None = ...,
    required_ebn0_db: Number | None = ...,
    service: Literal["fss", "mss", "bss", "rdss", "eess", "metsat", "srs", "sos", "iss"] | str | None = ...,
    fs_gain_dbi: Number | None = ...,
    mobile: bool | str | None = ...,
    feeder_loss_db: Number | None = ...,
    fs_criterion_dbw_mhz: Number | None = ...,
    fs_noise_figure_db: Number | None = ...,
    i_over_n_db: Number | None = ...,
    presets: Iterable[Literal["sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d"] | str] | str | None = ...,
    polarization_advantage_db: Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """A space-research downlink budget, with its pfd against the mask (ITU-R SA.1626).

    Also gives the single-entry pfd that fixed receivers tolerate in their main beams. The defaults
    are those of the Recommendation's Tables 3 and 4.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    altitude_km
        The satellite's altitude. Without it there is no budget. Range: 100 to 2e+06.
    tx_power_dbw
        Power at the transmitter's output. Range: -40 to 50.
    sat_gain_dbi
        Peak gain of the satellite's antenna. Range: -10 to 100.
    rate_mbps
        Data rate. Range: 1e-06 to 100000.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    mask
        Limit on the pfd. By default sa1626 in 14.8–15.35 GHz, and article21 elsewhere. Your own is two levels, for up to 5° and from 25°, or a table of arrival_deg and pfd_dbw_m2_mhz. One of: article21, appendix5, sa1626, sa1626_gso, sa1626_ngso, or a file.
    freq_ghz (required)
        Frequency. Range: 0.1 to 105.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    min_altitude_km
        Lowest altitude at which an elliptical orbit transmits, for the pfd. Range: 100 to 2e+06.
    peak_factor_db
        Peak over mean power, if tx_power_dbw is the amplifier's greatest. Range: 0 to 30.
    back_off_db
        Output back-off from that power. Range: 0 to 30.
    tx_feeder_loss_db
        Filter and cable loss. Range: 0 to 30.
    sat_diameter_m
        Its diameter, in place of the gain. Range: 0.01 to 100.
    bits_per_symbol
        Data bits in each symbol: 2 for uncoded QPSK, 1 with a code of rate ½. Range: 0.01 to 16.
    elevation_deg
        Elevation of the satellite. Range: 0 to 90.
    edge_loss_db
        Allowance for being at the edge of the beam. Range: 0 to 30.
    atmosphere_loss_db
        Loss in the atmosphere and in rain. Range: 0 to 100.
    diameter_m
        Dish diameter, in place of the gain. Range: 0.01 to 500.
    efficiency_pct
        Aperture efficiency of an antenna given by its diameter. Range: 10 to 100.
    noise_temp_k
        Noise temperature of receiver and antenna. Range: 3 to 100000.
    implementation_loss_db
        Filter and demodulator loss. Range: 0 to 30.
    required_ebn0_db
        The Eb/N0 that the link needs. Range: -2 to 40.
    service
        The service, which picks the row of the mask. One of: fss, mss, bss, rdss, eess, metsat, srs, sos, iss.
    fs_gain_dbi
        Peak gain of your own receiver. Range: -10 to 70.
    mobile
        It is a mobile receiver, which may turn that gain and any polarization to the satellite at any elevation.
    feeder_loss_db
        Its feeder and multiplexer loss. Range: 0 to 30.
    fs_criterion_dbw_mhz
        The long-term interference that it tolerates. Range: -200 to -80.
    fs_noise_figure_db
        Or its noise figure. Range: 0 to 30.
    i_over_n_db
        The I/N that it then tolerates. Range: -40 to 40.
    presets
        Fixed receivers of SA.1626 Table 4. By default all four, in 14.8–15.35 GHz, unless you give your own. One of: sa1626_a, sa1626_b, sa1626_c, sa1626_d.
    polarization_advantage_db
        Discrimination against the satellite's wave. By default Table 4's 3 dB, for a circular wave on a linear antenna, and none for a mobile receiver. Range: 0 to 30.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def relay(
    station: Station | DataFrame | None = ...,
    /,
    *,
    name: str | None = ...,
    gso_power_dbw_khz: Number | None = ...,
    leo_power_dbw_khz: Number | None = ...,
    criterion: Literal["sa609", "sa609_manned", "sa609_spacecraft", "sa1155", "sa1157", "sa1160"] | File | None = ...,
    gain_dbi: Number | None = ...,
    diameter_m: Number | None = ...,
    lat: Number | None = ...,
    lon: Number | None = ...,
    freq_ghz: Number | None = ...,
    rows: File | None = ...,
    columns: Mapping[str, str | int] | str | None = ...,
    sweep: Mapping[str, Iterable[object]] | str | None = ...,
    toward_relay_dbi: Number | None = ...,
    relay_gain_dbi: Number | None = ...,
    relay_side_lobe_dbi: Number | None = ...,
    steering_deg: Number | None = ...,
    pattern: Literal["ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni"] | File | None = ...,
    efficiency_pct: Number | None = ...,
    min_elevation_deg: Number | None = ...,
    inclination_deg: Number | None = ...,
    station_criterion: Literal["sa609", "sa609_manned", "sa609_spacecraft", "sa1155", "sa1157", "sa1160"] | File | None = ...,
    user_power_dbw_khz: Number | None = ...,
    user_gain_dbi: Number | None = ...,
    user_pattern: Literal["ap7", "ap8", "s465", "s580", "s1428", "sa509", "sa509_multiple", "omni"] | File | None = ...,
    user_altitude_km: Number | None = ...,
    user_inclination_deg: Number | None = ...,
    users: Number | None = ...,
    duty_pct: Number | None = ...,
    seed: Number | None = ...,
    bandwidth_mhz: Number | None = ...,
    altitude_km: Number | None = ...,
    sat_lon: Number | None = ...,
    relay_lon: Iterable[Number] | Number | None = ...,
    title: str | None = ...,
    scheduler: str | None = ...,
) -> Result:
    """Sharing between a space-research downlink and data relay satellites (ITU-R SA.1626).

    Gives the three cases of interference into a relay and the least orbital separation; with no
    power density given, those of the Recommendation's Table 6. Given an earth station and a relay's
    user, it finds the share of the time for which the user interferes with the station.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys serve where none is given here.
    name
        Name shown in every output.
    gso_power_dbw_khz
        Power density into the antenna of a GSO research satellite: cases 1 and 2. Range: -120 to 40.
    leo_power_dbw_khz
        The same for a research satellite in low orbit: case 3. Range: -120 to 40.
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. This one is the relay's. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, or a file.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter, in place of the gain or beside it. Range: above 0, up to 500.
    lat
        Latitude of the research earth station. With it, the share of time is found. Range: -90 to 90.
    lon
        Its longitude. Range: -180 to 180.
    freq_ghz
        Frequency. Range: 0.1 to 105.
    rows
        Table or point layer with one run in each row; its columns supply keys.
    columns
        Which column of a table gives which key, by heading or number, where the headings are unusual: {lat = "Breite A", freq_mhz = 7}. It serves every table of the study.
    sweep
        Run the study once for each value of a key: {diameter_m = [5, 9, 13]}. Several keys give every combination. The table sweep and a chart in the report show the main figures.
    toward_relay_dbi
        Its antenna's gain toward the relay. Range: -40 to 80.
    relay_gain_dbi
        Peak gain of the relay's receiving antenna. Range: 0 to 80.
    relay_side_lobe_dbi
        Its gain outside the main beam. Range: -40 to 80.
    steering_deg
        How far from the nadir its main beam may reach. Range: 9 to 90.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. By default the pattern's own. Range: 10 to 100.
    min_elevation_deg
        Lowest elevation at which the station tracks a research satellite in low orbit. Range: 0 to 80.
    inclination_deg
        Inclination of that low orbit. Range: 0 to 180.
    station_criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. This one is the earth station's. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, or a file.
    user_power_dbw_khz
        Power density into the antenna of a satellite that sends to the relay. Range: -120 to 40.
    user_gain_dbi
        That antenna's peak gain. Range: -10 to 80.
    user_pattern
        Its pattern; a file is a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    user_altitude_km
        Altitude of its circular orbit. Range: 150 to 25000.
    user_inclination_deg
        Inclination of that orbit. Range: 0 to 180.
    users
        Number of such users on the frequency. Range: 1 to 1000.
    duty_pct
        Share of its time in sight of a relay for which a user transmits. Range: 0.01 to 100.
    seed
        Seed of the random draws. The same seed gives the same result. Range: 0 or more.
    bandwidth_mhz
        Width of the interfering carriers. By default they fill every reference bandwidth. Range: 1e-06 to 20000.
    altitude_km
        Altitude of the one in low orbit. Range: 150 to 30000.
    sat_lon
        Longitude of the GSO one, at which the earth station points. Range: -180 to 180.
    relay_lon
        Longitudes of the relay satellites. Range: -180 to 180.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """
