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
    direction and frequency select the system parameters from the Appendix's tables.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter. Give the diameter, the gain or both. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Terrain model (DEM), with ground heights above sea level: a raster, or a folder or ZIP of tiles. Write "copernicus" (90 m) or "copernicus30" to download it.
    freq_ghz (required)
        Frequency. Range: 0.1 to 105.
    service
        The earth station's service, which selects the columns of Appendix 7. One of: fss, mss, bss, srs, sos, eess, metsat, rdss, rnss, amsrs.
    direction
        Whether the earth station receives or transmits. By default it transmits if a power is given. One of: receive, transmit.
    bandwidth_mhz
        Width of the station's band centred on freq_ghz. Without carrier_mhz, it is also the width of the carrier. Range: above 0, up to 20000.
    power_dbw_hz
        Highest power density at the antenna of a transmitting station. Range: -150 to 60.
    noise_temp_k
        Noise temperature of a receiving station, at its antenna terminal. Range: above 0, up to 1e+06.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. The default is the value that the pattern assumes. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg, which gives the antenna's minimum elevation on each azimuth. If no other pointing is given, the antenna is taken to track.
    mask_shape
        Interpolation between two rows of the elevation mask: linear is a straight line, and steps keeps each row's value clockwise to the next. The default is the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. Without it, a beam toward a GSO satellite does not move. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume for land that the DEM does not cover. Without this key, missing terrain stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        Largest download of terrain that is allowed in one run, in gigabytes. Range: 0 or more.
    horizon_deg
        Horizon elevation angle, the same on every azimuth. If no horizon is given, it is 0°. Range: -10 to 89.
    horizon_km
        Horizon distance, where no table gives it. A distance of 0.5 km gives no extra site shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Interpolation between two rows of the horizon table: linear is a straight line, and steps keeps each row's value clockwise to the next. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        Largest loss that a shield may add to a path. Range: 0 to 100.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    zone
        One radio-climatic zone to use in all directions: A1 is coastal land, A2 inland, B cold sea and C warm sea. With B or C, the station is taken to be at sea. One of: A1, A2, B, C.
    zone_map
        Your own radio-climatic zones, which override the world map where they have data: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    band_ghz
        Lowest and highest frequency that the station may use, instead of freq_ghz. The worst frequency in the band is used. In a table, use the columns low_ghz and high_ghz. Range: 0.1 to 105.
    carrier_mhz
        Bandwidth of one carrier, which may be tuned anywhere in the band. The worst tuning is used. Range: above 0, up to 20000.
    power_dbw
        Power at the antenna of a transmitting station, instead of the power density. It is spread evenly over the carrier. Range: -100 to 80.
    own_administration
        ITU symbol of the station's administration. The default is the administration of the territory where the station stands.
    borders
        Your own country polygons, with a country or name column.
    time_pct
        p: percentage of the year for which one interferer may exceed the permissible level. Range: above 0, up to 50.
    permissible_dbw
        Pr(p): permissible interference in the reference bandwidth. Range: -300 to 0.
    ref_bandwidth_khz
        B: reference bandwidth. Tabulated powers are scaled to it. Range: above 0, up to 1e+07.
    link_noise_db
        NL: link noise contribution. Range: 0 to 30.
    link_margin_db
        Ms: link performance margin. Range: 0.01 to 80.
    equivalence_db
        W: equivalence factor, which relates the effect of interference to that of thermal noise of the same power. Range: -30 to 30.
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
        Number of satellites in each plane, evenly spaced. Range: 1 to 50000.
    tle
        Orbital elements of real satellites, instead of a nominal constellation: TLEs, or OMM as JSON, XML, KVN or CSV.
    perigee_km
        Lowest altitude of elliptical orbits. Range: 100 to 100000.
    apogee_km
        Highest altitude of elliptical orbits. Range: 100 to 400000.
    perigee_argument_deg
        Argument of perigee of elliptical orbits. 270° puts the apogee in the north. Range: -360 to 360.
    phasing_deg
        Angle by which a satellite leads its neighbour in the previous plane. The default is 360° divided by the number of satellites. Range: -360 to 360.
    plane_spacing_deg
        Angle between neighbouring planes. By default they are spread evenly over 360°. Range: 0 to 360.
    node_lon
        Longitude of the first plane's ascending node at time zero. Range: -180 to 180.
    mean_anomaly_deg
        Mean anomaly of the first satellite at time zero. Range: -360 to 360.
    repeat_days
        Number of days after which each ground track repeats, with station keeping. Range: 1 to 30.
    tracking
        Satellite that the antenna tracks: any is the worst satellite for each azimuth, and highest is the one at the highest elevation. If a constellation is given, the time-variant gain (TVG) contour is also drawn. One of: any, highest.
    against
        Type of station that shares the band. earth_stations is the bidirectional case. aircraft and met_aids (radiosondes) use the predetermined distances of Table 10. One of: terrestrial, earth_stations, aircraft, met_aids.
    airborne
        The earth station is on an aircraft (Table 10).
    table_column
        Name of one column of Appendix 7's tables, such as 8b-fss-3400-digital. By default the most protective column is used.
    terrestrial_modulation
        Modulation of the terrestrial stations. If it is given, only stations of this kind are considered. One of: analogue, digital.
    required_loss_db
        Minimum required loss for mode 1 at time_pct, on every azimuth. It replaces the value from the tables. Range: 0 to 400.
    predetermined_km
        Your own predetermined coordination distance, instead of that of Table 10. Range: above 0, up to 3000.
    modes
        Propagation modes: 1 is clear air and 2 rain scatter. Range: 1 to 2.
    correction
        Apply the correction factor. By default it is applied against the fixed service.
    correction_db
        X: your own correction factor, in place of 15 dB (transmit) or 25 dB (receive). Range: 0 to 50.
    rain_zone
        Rain climatic zone. By default it is looked up with the optional itur package. Without that package, the wettest zone is used. One of: A, B, C, D, E, F, G, H, J, K, L, M, N, P, Q.
    rain_height_km
        Rain height. By default it is found from the station's position. Range: 0 to 10.
    auxiliary_db
        Reductions of the required loss, such as 10, 20. A mode 1 auxiliary contour is drawn for each. Range: -100 to 100.
    auxiliary_deg
        Avoidance angles of the terrestrial beam. A mode 2 auxiliary contour is drawn for each. Range: above 0, up to 180.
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
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter. Give the diameter, the gain or both. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Terrain model (DEM), with ground heights above sea level: a raster, or a folder or ZIP of tiles. Write "copernicus" (90 m) or "copernicus30" to download it.
    freq_ghz
        Frequency. Range: 0.1 to 105.
    model
        Propagation model. p452 uses the terrain of the dem, or a smooth Earth if there is none. is847 is the older inland model that reproduces the distances of SA.1626, and it gives much less protection. One of: sm1448, p452, is847.
    fs_psd_dbw_4khz
        Highest power density at the transmitter's antenna. The default is −39.7. Range: -200 to 100.
    fs_gain_dbi
        Peak gain of the fixed station's antenna. Range: -30 to 100.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. The default is the value that the pattern assumes. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg, which gives the antenna's minimum elevation on each azimuth. If no other pointing is given, the antenna is taken to track.
    mask_shape
        Interpolation between two rows of the elevation mask: linear is a straight line, and steps keeps each row's value clockwise to the next. The default is the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. Without it, a beam toward a GSO satellite does not move. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume for land that the DEM does not cover. Without this key, missing terrain stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        Largest download of terrain that is allowed in one run, in gigabytes. Range: 0 or more.
    horizon_deg
        Horizon elevation angle, the same on every azimuth. If no horizon is given, it is 0°. Range: -10 to 89.
    horizon_km
        Horizon distance, where no table gives it. A distance of 0.5 km gives no extra site shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Interpolation between two rows of the horizon table: linear is a straight line, and steps keeps each row's value clockwise to the next. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        Largest loss that a shield may add to a path. Range: 0 to 100.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    band_ghz
        Lowest and highest frequency that the station may use, instead of freq_ghz. The worst frequency in the band is used. In a table, use the columns low_ghz and high_ghz. Range: 0.1 to 105.
    carrier_mhz
        Bandwidth of one carrier, which may be tuned anywhere in the band. The worst tuning is used. Range: above 0, up to 20000.
    bandwidth_mhz
        Width of the band centred on freq_ghz. It is used only with carrier_mhz. Range: above 0, up to 20000.
    own_administration
        ITU symbol of the station's administration. The default is the administration of the territory where the station stands.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Do not use it with a surface model, which already includes these heights.
    clutter_classes
        Legend of a clutter raster that holds land cover: a name, or a table of class and height_m. WorldCover's own files need no legend. Choose heights if the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples along a path profile. The default is the DEM's cell size, limited to the range 30 to 100 m. Range: 1 to 2000.
    zone
        One radio-climatic zone to use in all directions: A1 is coastal land, A2 inland, B cold sea and C warm sea. With B or C, the station is taken to be at sea. One of: A1, A2, B, C.
    zone_map
        Your own radio-climatic zones, which override the world map where they have data: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization of the signal. It matters only at low frequencies over the sea. One of: vertical, horizontal.
    delta_n
        ΔN: lapse rate of refractivity through the lowest kilometre at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 45. Range: above 0, up to 150.
    n0
        N0: sea-level refractivity at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 325. Range: 200 to 500.
    refractivity_maps
        ITU's refractivity maps DN50.TXT and N050.TXT, which come with P.452. Give their folder, their ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        Read the time percentages as percentages of the worst month, not of the year. They are converted by equation 1 of P.452.
    borders
        Your own country polygons, with a country or name column.
    base_preset
        Type of base station, with the values for an urban area. The default is the strongest type for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        Method of combining the moving beams with the varying loss: convolution, the highest gain of the beams, or the time-variant gain of Appendix 7. The highest gain is an upper bound, and the time-variant gain is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Channel bandwidth of a sector. Range: above 0, up to 5000.
    base_height_m
        Height of the base station's antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Percentage of the time for which a sector transmits. The default is 100. Range: above 0, up to 100.
    base_clutter_pct
        Percentage of locations for the P.2108 clutter loss of base stations below the roofs. The loss is not exceeded at this percentage of locations. By default no clutter loss is applied. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance from the base station to its farthest user. A larger cell raises the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance from the base station to its nearest user. Range: 0 to 100000.
    base_rows
        Number of rows of elements or sub-arrays. If you also give base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Number of columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        3 dB beamwidths of one element, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Number of elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Spacing of the elements in a sub-array, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        Fixed downtilt of a sub-array. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        Largest steering angle of the beams, to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. The value 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    time_pct
        Percentage of the year for which the loss is not exceeded. Range: above 0, up to 50.
    criterion_dbw_4khz
        Permissible interference at the earth station. Range: -300 to 0.
    correction
        Apply the correction factor of SM.1448 against a fixed transmitter. It applies only to the model sm1448.
    transmitters
        Transmitters to consider: a fixed station that points toward the earth station or away from it, a mobile station, or one sector of a base station that faces the earth station. One of: toward, away, mobile, base.
    fs_power_dbw
        Power of the transmitter, instead of its density. The peak factor, the back-off and the feeder loss are subtracted to give the mean power at the antenna. Range: -100 to 100.
    fs_peak_factor_db
        Ratio of the transmitter's peak power to its mean power. Range: 0 to 30.
    fs_back_off_db
        Output back-off of the transmitter. Range: 0 to 60.
    fs_feeder_loss_db
        Loss in the transmitter's feeder and multiplexer. Range: 0 to 60.
    fs_modulation
        Modulation of the transmitter. One of: bpsk, qpsk, 8psk, 16psk, 4qam, 8qam, 16qam, 32qam, 64qam, 128qam, 256qam, 512qam, 1024qam, 2048qam, 4096qam.
    fs_rate_mbps
        Bit rate of the transmitter, including coding. Range: above 0, up to 1e+06.
    fs_away_gain_dbi
        Gain of the fixed station toward the earth station, when it points away. Range: -60 to 100.
    fs_height_m
        Height of the fixed station's antenna above ground. Range: above 0, up to 3000.
    mobile_gain_dbi
        Gain of the mobile station's antenna. Range: -30 to 100.
    mobile_height_m
        Height of the mobile station's antenna above ground. Range: above 0, up to 3000.
    azimuth_step_deg
        Step between the azimuths. Range: 0.1 to 30.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def links(
    frame: DataFrame | None = ...,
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
    frame
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
    name
        Name shown in every output.
    links (required)
        Register of fixed links: a table, a vector file, a national register as it is published, an HCM file, or @links from an earlier study.
    dem
        Terrain model (DEM), with ground heights above sea level: a raster, or a folder or ZIP of tiles. Write "copernicus" (90 m) or "copernicus30" to download it.
    area
        Polygons, such as @contours. Links that have an end inside them are marked.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    pair_by
        Heading of the column that has the same value for both ends of a hop, in a register with one station in each row. Each end then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that supplies the values missing from the register. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        Reference system for the receiving ends, if it differs from preset. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Antenna pattern for links that have none in the register. The default is F.699. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground for links that have none in the register. The default is 30 m. Range: 0 to 3000.
    k_factor
        Ratio of the effective to the true Earth radius, for the links' own paths. Range: 0.3 to 1e+06.
    beam_km
        Length to which the main beams are drawn. By default they end at the receiver. Range: 0.001 to 1000.
    avoidance_deg
        Avoidance angle from the GSO arc, at any frequency. It replaces the angle of RR Article 21. Range: above 0, up to 6.
    avoidance_eirp_dbw
        E.i.r.p. above which the avoidance angle applies. It replaces the value of RR Article 21. Range: -200 to 110.
    fallback_ground_m
        Ground height to assume for land that the DEM does not cover. Without this key, missing terrain stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        Largest download of terrain that is allowed in one run, in gigabytes. Range: 0 or more.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Do not use it with a surface model, which already includes these heights.
    clutter_classes
        Legend of a clutter raster that holds land cover: a name, or a table of class and height_m. WorldCover's own files need no legend. Choose heights if the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples along a path profile. The default is the DEM's cell size, limited to the range 30 to 100 m. Range: 1 to 2000.
    same_site_m
        Distance within which the ends of links are treated as one site, through which a route may run. Range: 0.1 to 2000.
    required_clearance_pct
        Percentage of the first Fresnel zone's radius that a path must keep clear. Range: 0 to 200.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def route(
    frame: DataFrame | None = ...,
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

    Each hop's azimuth is drawn at random, within spread_deg of the trend line. A later study can
    take the route as its register, with links = "@links".

    Parameters
    ----------
    frame
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
    name
        Name shown in every output.
    lat (required)
        Latitude of the route's middle. Range: -90 to 90.
    lon (required)
        Longitude of the route's middle. Range: -180 to 180.
    trend_deg
        Azimuth of the route's trend line. By default it is drawn at random for each route. Range: -360 to 360.
    freq_ghz
        Frequency. Range: 0.1 to 300.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    beam_km
        Length to which the main beams are drawn. By default they end at the receiver. Range: 0.001 to 1000.
    avoidance_deg
        Avoidance angle from the GSO arc, at any frequency. It replaces the angle of RR Article 21. Range: above 0, up to 6.
    avoidance_eirp_dbw
        E.i.r.p. above which the avoidance angle applies. It replaces the value of RR Article 21. Range: -200 to 110.
    hops
        Number of hops. Range: 1 to 1000.
    hop_km
        Length of each hop. Range: 0.01 to 250.
    spread_deg
        Largest angle between a hop and the trend line. The azimuths of the hops are uniformly distributed within it. Range: 0 to 90.
    routes
        Number of routes to draw. Range: 1 to 1e+06.
    scatter_km
        Radius around the point within which the middles of the routes are spread evenly. Range: 0 to 3000.
    seed
        Seed of the random draws. The same seed gives the same result. Range: 0 or more.
    preset
        Reference system that supplies the values that are not given. The default is sa1626_64qam from 14.4 to 15.35 GHz, and m1143_analogue elsewhere. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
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
    frame: DataFrame | None = ...,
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

    Give the beam as a beamwidth, a table of beams or a GXT file. If you give none of these, the
    peak e.i.r.p. is assumed toward every place, as for a steerable beam.

    Parameters
    ----------
    frame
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
        Full 3 dB beamwidth. For an elliptical beam, give it along the major axis. Range: 0.001 to 180.
    gxt
        GXT file of gain contours and service areas.
    mask
        Limit on the pfd at the ground. The default is the mask that is published for freq_ghz. For your own mask, give two levels (for angles of arrival up to 5° and from 25°), or a table of arrival_deg and pfd_dbw_m2_mhz. One of: article21, appendix5, sa1626, sa1626_gso, sa1626_ngso, or a file.
    freq_ghz
        Frequency, which selects the row of a published mask. Range: 0.1 to 300.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    borders
        Your own country polygons, with a country or name column.
    sat_lat
        Latitude of the point below the satellite. Range: -90 to 90.
    altitude_km
        Altitude of a non-GSO satellite. The default is the altitude of the GSO. Range: 100 to 2e+06.
    eirp_dbw
        Peak e.i.r.p. of a carrier, in place of its density. Needs bandwidth_mhz. Range: -100 to 150.
    bandwidth_mhz
        Bandwidth of the carrier. By default the carrier fills the mask's reference bandwidth. Range: 1e-06 to 20000.
    minor_beamwidth_deg
        Full 3 dB beamwidth along the minor axis of an elliptical beam. Range: 0.001 to 180.
    orientation_deg
        Orientation of the major axis, anticlockwise from east as seen from the satellite. Range: -360 to 360.
    pattern
        Reference pattern of the beam. The default is s672 for a GSO satellite, and s1528 (section 1.2 of S.1528) for others. s1528_leo and s1528_meo follow section 1.3, for small antennas. parabolic falls to a floor at side_lobe_db. One of: s672, s1528, s1528_leo, s1528_meo, parabolic, warc77, orb88.
    side_lobe_db
        Level of the near side lobes, relative to the peak. Range: -30 to -10.
    gain_dbi
        Peak gain of the beam, which sets its far side lobes. By default it is found from the beamwidth. Range: 0 to 90.
    beams
        Table of beams on one frequency, added as powers: beam, aim_lat, aim_lon, and any of eirp_dbw_mhz, eirp_dbw, beamwidth_deg, minor_beamwidth_deg, orientation_deg and gain_dbi.
    beam_id
        Beams to take from the GXT file, by name or by their diagram's number. By default all are taken.
    service
        Service of the satellite, which selects the row of a published mask. One of: fss, mss, bss, rdss, eess, metsat, srs, sos, iss.
    orbit
        Type of orbit to which the mask applies. The default is gso or ngso, according to the satellite's position. One of: gso, ngso, heo.
    satellites
        Number of satellites in a non-GSO system, for the masks that depend on it. In 17.7–19.3 GHz, count all the satellites. In 3.4–4.2 GHz, count the co-frequency satellites in one hemisphere. Range: 1 to 1e+06.
    visible_satellites
        Largest number of the system's satellites that are visible at once from any place. It is Nv of No. 21.16.6, for systems of 1,000 satellites or more in 17.7–19.3 GHz. The default is all the satellites. Range: 1 to 1e+06.
    ref_bandwidth_khz
        Reference bandwidth of your own mask. The default is 1 MHz, unless the mask's table gives another. Range: 0.001 to 1e+06.
    service_area
        Service area of the satellite. By default it is read from the gxt file. Give a polygon file, a GXT file, or three-letter country codes such as FRA, ESP.
    served_pfd_dbw_m2_mhz
        Minimum pfd at which a place counts as covered. The default is 3 dB below the highest pfd. Range: -300 to 0.
    points
        Table of places at which exact values are wanted, with name, lat and lon.
    levels_dbw_m2_mhz
        Levels of the pfd contours. The default is a set of round values below the peak. Range: -300 to 0.
    elevations_deg
        Elevation angles at which lines are drawn, in addition to the edge of visibility. Range: 0 to 89.
    resolution_deg
        Pixel size of the rasters. The default is 0.1°, or finer for a low satellite. Range: 0.001 to 5.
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
    """Elevation and distance of the horizon around a station, from a terrain model (DEM).

    Other studies can read the resulting table through their horizon key.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    dem
        Terrain model (DEM), with ground heights above sea level: a raster, or a folder or ZIP of tiles. Write "copernicus" (90 m) or "copernicus30" to download it.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    fallback_ground_m
        Ground height to assume for land that the DEM does not cover. Without this key, missing terrain stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        Largest download of terrain that is allowed in one run, in gigabytes. Range: 0 or more.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Do not use it with a surface model, which already includes these heights.
    clutter_classes
        Legend of a clutter raster that holds land cover: a name, or a table of class and height_m. WorldCover's own files need no legend. Choose heights if the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples along a path profile. The default is the DEM's cell size, limited to the range 30 to 100 m. Range: 1 to 2000.
    zone
        One radio-climatic zone to use in all directions: A1 is coastal land, A2 inland, B cold sea and C warm sea. With B or C, the station is taken to be at sea. One of: A1, A2, B, C.
    zone_map
        Your own radio-climatic zones, which override the world map where they have data: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    azimuth_step_deg
        Step between the azimuths. Range: 0.1 to 30.
    radius_km
        Distance to which the horizon is searched. The terrain must be known that far. The default is 200 km, or the distance to the DEM's edge if that is less. Range: 0.1 to 1000.
    k_factor
        Ratio of the effective to the true Earth radius. The default is 4/3. A value of 1 leaves out refraction. Range: 0.3 to 100.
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
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    dem
        Terrain model (DEM), with ground heights above sea level: a raster, or a folder or ZIP of tiles. Write "copernicus" (90 m) or "copernicus30" to download it.
    other_lat
        Latitude of the other station. If a profile is given, the position may be left out. Range: -90 to 90.
    other_lon
        Longitude of the first station. Range: -180 to 180.
    freq_ghz (required)
        Frequency. Range: 0.1 to 50.
    time_pct
        Percentage of the year for which the loss is not exceeded. Range: 0.001 to 50.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    fallback_ground_m
        Ground height to assume for land that the DEM does not cover. Without this key, missing terrain stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        Largest download of terrain that is allowed in one run, in gigabytes. Range: 0 or more.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Do not use it with a surface model, which already includes these heights.
    clutter_classes
        Legend of a clutter raster that holds land cover: a name, or a table of class and height_m. WorldCover's own files need no legend. Choose heights if the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples along a path profile. The default is the DEM's cell size, limited to the range 30 to 100 m. Range: 1 to 2000.
    zone
        One radio-climatic zone to use in all directions: A1 is coastal land, A2 inland, B cold sea and C warm sea. With B or C, the station is taken to be at sea. One of: A1, A2, B, C.
    zone_map
        Your own radio-climatic zones, which override the world map where they have data: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization of the signal. It matters only at low frequencies over the sea. One of: vertical, horizontal.
    delta_n
        ΔN: lapse rate of refractivity through the lowest kilometre at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 45. Range: above 0, up to 150.
    n0
        N0: sea-level refractivity at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 325. Range: 200 to 500.
    refractivity_maps
        ITU's refractivity maps DN50.TXT and N050.TXT, which come with P.452. Give their folder, their ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        Read the time percentages as percentages of the worst month, not of the year. They are converted by equation 1 of P.452.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    other_height_m
        Antenna height above ground. Range: above 0, up to 3000.
    horizon_gain_dbi
        Gain toward the horizon along the path. It is used only for the coupling loss of tropospheric scatter. Range: -60 to 100.
    other_horizon_gain_dbi
        Gain toward the horizon along the path. It is used only for the coupling loss of tropospheric scatter. Range: -60 to 100.
    coast_km
        Distance over land to the coast, along the path. By default it is found from the radio-climatic zones. Range: 0 or more.
    other_coast_km
        Distance over land to the coast, along the path. By default it is found from the radio-climatic zones. Range: 0 or more.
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
    """Map of the P.452 loss around a station, and the zones where a transmitter would interfere.

    By default the transmitter and the criterion are those of the example in SA.1626, as in the
    separation study.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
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
        Dish diameter. Give the diameter, the gain or both. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Terrain model (DEM), with ground heights above sea level: a raster, or a folder or ZIP of tiles. Write "copernicus" (90 m) or "copernicus30" to download it.
    time_pct
        Percentage of the year for which the loss is not exceeded. Range: 0.001 to 50.
    radius_km
        Radius of the map. Range: 0.01 to 1000.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    band_ghz
        Lowest and highest frequency that the station may use, instead of freq_ghz. The worst frequency in the band is used. In a table, use the columns low_ghz and high_ghz. Range: 0.1 to 50.
    carrier_mhz
        Bandwidth of one carrier, which may be tuned anywhere in the band. The worst tuning is used. Range: above 0, up to 20000.
    bandwidth_mhz
        Width of the band centred on freq_ghz. It is used only with carrier_mhz. Range: above 0, up to 20000.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. The default is the value that the pattern assumes. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg, which gives the antenna's minimum elevation on each azimuth. If no other pointing is given, the antenna is taken to track.
    mask_shape
        Interpolation between two rows of the elevation mask: linear is a straight line, and steps keeps each row's value clockwise to the next. The default is the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. Without it, a beam toward a GSO satellite does not move. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume for land that the DEM does not cover. Without this key, missing terrain stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        Largest download of terrain that is allowed in one run, in gigabytes. Range: 0 or more.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Do not use it with a surface model, which already includes these heights.
    clutter_classes
        Legend of a clutter raster that holds land cover: a name, or a table of class and height_m. WorldCover's own files need no legend. Choose heights if the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples along a path profile. The default is the DEM's cell size, limited to the range 30 to 100 m. Range: 1 to 2000.
    zone
        One radio-climatic zone to use in all directions: A1 is coastal land, A2 inland, B cold sea and C warm sea. With B or C, the station is taken to be at sea. One of: A1, A2, B, C.
    zone_map
        Your own radio-climatic zones, which override the world map where they have data: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization of the signal. It matters only at low frequencies over the sea. One of: vertical, horizontal.
    delta_n
        ΔN: lapse rate of refractivity through the lowest kilometre at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 45. Range: above 0, up to 150.
    n0
        N0: sea-level refractivity at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 325. Range: 200 to 500.
    refractivity_maps
        ITU's refractivity maps DN50.TXT and N050.TXT, which come with P.452. Give their folder, their ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        Read the time percentages as percentages of the worst month, not of the year. They are converted by equation 1 of P.452.
    base_preset
        Type of base station, with the values for an urban area. The default is the strongest type for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        Method of combining the moving beams with the varying loss: convolution, the highest gain of the beams, or the time-variant gain of Appendix 7. The highest gain is an upper bound, and the time-variant gain is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Channel bandwidth of a sector. Range: above 0, up to 5000.
    base_height_m
        Height of the base station's antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Percentage of the time for which a sector transmits. The default is 100. Range: above 0, up to 100.
    base_clutter_pct
        Percentage of locations for the P.2108 clutter loss of base stations below the roofs. The loss is not exceeded at this percentage of locations. By default no clutter loss is applied. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance from the base station to its farthest user. A larger cell raises the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance from the base station to its nearest user. Range: 0 to 100000.
    base_rows
        Number of rows of elements or sub-arrays. If you also give base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Number of columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        3 dB beamwidths of one element, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Number of elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Spacing of the elements in a sub-array, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        Fixed downtilt of a sub-array. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        Largest steering angle of the beams, to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. The value 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    resolution_m
        Pixel size. The default is the profile step, limited to between 1/500 and 1/50 of the radius. Range: 1 to 100000.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    horizon_gain_dbi
        Gain of the station toward the horizon on every azimuth, instead of a dish. The default is 0. Range: -60 to 100.
    other_height_m
        Height above ground of the antenna at each pixel. Range: above 0, up to 3000.
    transmitters
        Zones to draw: a fixed transmitter pointing toward the station or away, or one sector of a base station that faces it. One of: toward, away, base.
    fs_psd_dbw_4khz
        Highest power density at the transmitter's antenna. Range: -200 to 100.
    fs_gain_dbi
        Peak gain of the fixed station's antenna. Range: -30 to 100.
    fs_away_gain_dbi
        Gain of the fixed station toward the earth station, when it points away. Range: -60 to 100.
    criterion_dbw_4khz
        Permissible interference at the earth station. Range: -300 to 0.
    required_loss_db
        Required losses, instead of a transmitter. For each value, the zone with less loss is drawn. Range: 0 to 1000.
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

    If the earth station receives, the interferers are the links' transmitters and the base
    stations. If it transmits, the victims are the links' receivers.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter. Give the diameter, the gain or both. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Terrain model (DEM), with ground heights above sea level: a raster, or a folder or ZIP of tiles. Write "copernicus" (90 m) or "copernicus30" to download it.
    links
        Register of fixed links: a table, a vector file, a national register as it is published, an HCM file, or @links from an earlier study.
    freq_ghz (required)
        Frequency. Range: 0.1 to 50.
    direction
        Whether the earth station receives or transmits. By default it transmits if a power is given. One of: receive, transmit.
    bandwidth_mhz
        Width of the station's band centred on freq_ghz. Without carrier_mhz, it is also the width of the carrier. Range: above 0, up to 20000.
    base_stations
        Table of base stations, alone or with links. Each row is one sector, with name, lat, lon, height_m, azimuth_deg, freq_ghz, bandwidth_mhz, power_dbw, activity_pct and preset. A row with no azimuth is a site with three sectors.
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. The criterion i_over_n allows i_over_n_db for 20 % of the time. The default, ap7, also applies the short-term level of RR Appendix 7. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, ap7, i_over_n, or a file.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. The default is sa509 with a space-research criterion, and ap7 otherwise. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. The default is the value that the pattern assumes. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg, which gives the antenna's minimum elevation on each azimuth. If no other pointing is given, the antenna is taken to track.
    mask_shape
        Interpolation between two rows of the elevation mask: linear is a straight line, and steps keeps each row's value clockwise to the next. The default is the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. Without it, a beam toward a GSO satellite does not move. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume for land that the DEM does not cover. Without this key, missing terrain stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        Largest download of terrain that is allowed in one run, in gigabytes. Range: 0 or more.
    horizon_deg
        Horizon elevation angle, the same on every azimuth. If no horizon is given, it is 0°. Range: -10 to 89.
    horizon_km
        Horizon distance, where no table gives it. A distance of 0.5 km gives no extra site shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Interpolation between two rows of the horizon table: linear is a straight line, and steps keeps each row's value clockwise to the next. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        Largest loss that a shield may add to a path. Range: 0 to 100.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    pair_by
        Heading of the column that has the same value for both ends of a hop, in a register with one station in each row. Each end then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that supplies the values missing from the register. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        Reference system for the receiving ends, if it differs from preset. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Antenna pattern for links that have none in the register. The default is F.699. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground for links that have none in the register. The default is 30 m. Range: 0 to 3000.
    k_factor
        Ratio of the effective to the true Earth radius, for the links' own paths. Range: 0.3 to 1e+06.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Do not use it with a surface model, which already includes these heights.
    clutter_classes
        Legend of a clutter raster that holds land cover: a name, or a table of class and height_m. WorldCover's own files need no legend. Choose heights if the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples along a path profile. The default is the DEM's cell size, limited to the range 30 to 100 m. Range: 1 to 2000.
    zone
        One radio-climatic zone to use in all directions: A1 is coastal land, A2 inland, B cold sea and C warm sea. With B or C, the station is taken to be at sea. One of: A1, A2, B, C.
    zone_map
        Your own radio-climatic zones, which override the world map where they have data: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization of the signal. It matters only at low frequencies over the sea. One of: vertical, horizontal.
    delta_n
        ΔN: lapse rate of refractivity through the lowest kilometre at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 45. Range: above 0, up to 150.
    n0
        N0: sea-level refractivity at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 325. Range: 200 to 500.
    refractivity_maps
        ITU's refractivity maps DN50.TXT and N050.TXT, which come with P.452. Give their folder, their ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        Read the time percentages as percentages of the worst month, not of the year. They are converted by equation 1 of P.452.
    base_preset
        Type of base station, with the values for an urban area. The default is the strongest type for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        Method of combining the moving beams with the varying loss: convolution, the highest gain of the beams, or the time-variant gain of Appendix 7. The highest gain is an upper bound, and the time-variant gain is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Channel bandwidth of a sector. Range: above 0, up to 5000.
    base_height_m
        Height of the base station's antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Percentage of the time for which a sector transmits. The default is 100. Range: above 0, up to 100.
    base_clutter_pct
        Percentage of locations for the P.2108 clutter loss of base stations below the roofs. The loss is not exceeded at this percentage of locations. By default no clutter loss is applied. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance from the base station to its farthest user. A larger cell raises the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance from the base station to its nearest user. Range: 0 to 100000.
    base_rows
        Number of rows of elements or sub-arrays. If you also give base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Number of columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        3 dB beamwidths of one element, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Number of elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Spacing of the elements in a sub-array, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        Fixed downtilt of a sub-array. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        Largest steering angle of the beams, to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. The value 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    unwanted_dbw_mhz
        Power density of an interferer's unwanted emissions outside its own channel, at its antenna, such as "-13 dBm/MHz". Range: -200 to 60.
    filter_rejection_db
        Rejection of out-of-band signals by the victim's first filter. The power that passes the filter is compared with the criterion and with blocking_dbw. Range: 0 to 300.
    selectivity_db
        Further rejection after the victim's amplifier. It does not protect against blocking. Range: 0 to 300.
    blocking_dbw
        Blocking level: the total power after the first filter that overloads the victim's amplifier. Range: -200 to 30.
    adjacent_mhz
        Largest distance in frequency from the band at which an adjacent channel is included. The default is a fifth of freq_ghz. Range: above 0, up to 100000.
    band_ghz
        Lowest and highest frequency that the station may use, instead of freq_ghz. The worst frequency in the band is used. In a table, use the columns low_ghz and high_ghz. Range: 0.1 to 50.
    carrier_mhz
        Bandwidth of one carrier, which may be tuned anywhere in the band. The worst tuning is used. Range: above 0, up to 20000.
    service
        The earth station's service, which selects the columns of Appendix 7. One of: fss, mss, bss, srs, sos, eess, metsat, rdss, rnss, amsrs.
    power_dbw_hz
        Highest power density at the antenna of a transmitting station. Range: -150 to 60.
    power_dbw
        Power at the antenna of a transmitting station, instead of the power density. It is spread evenly over the carrier. Range: -100 to 80.
    noise_temp_k
        Noise temperature of a receiving station, at its antenna terminal. Range: above 0, up to 1e+06.
    fs_gain_dbi
        Peak gain of the links' antennas where the register has none. Range: -10 to 75.
    i_over_n_db
        Long-term ratio of interference to noise, for the criteria ap7 and i_over_n. Range: -60 to 60.
    radius_km
        Distance beyond which links and base stations are left out. By default all are included. Range: above 0, up to 20000.
    plot_m
        Radius of the plot of land around the position. The study also finds the lowest margin within this radius. Range: above 0, up to 5000.
    borders
        Your own country polygons, with a country or name column.
    remedies
        Find remedies for each link that fails: the power reduction, the channel, the minimum elevation and the shield height that would each make it pass.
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

    The study maps the interference margin over terrain and applies your constraints. It then ranks
    a shortlist of sites on exact path profiles, as the screen study does. The links layer shows the
    margins at the best site.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter. Give the diameter, the gain or both. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Terrain model (DEM), with ground heights above sea level: a raster, or a folder or ZIP of tiles. Write "copernicus" (90 m) or "copernicus30" to download it.
    links
        Register of fixed links: a table, a vector file, a national register as it is published, an HCM file, or @links from an earlier study.
    freq_ghz (required)
        Frequency. Range: 0.1 to 50.
    direction
        Whether the earth station receives or transmits. By default it transmits if a power is given. One of: receive, transmit.
    bandwidth_mhz
        Width of the station's band centred on freq_ghz. Without carrier_mhz, it is also the width of the carrier. Range: above 0, up to 20000.
    base_stations
        Table of base stations, alone or with links. Each row is one sector, with name, lat, lon, height_m, azimuth_deg, freq_ghz, bandwidth_mhz, power_dbw, activity_pct and preset. A row with no azimuth is a site with three sectors.
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. The criterion i_over_n allows i_over_n_db for 20 % of the time. The default, ap7, also applies the short-term level of RR Appendix 7. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, ap7, i_over_n, or a file.
    area
        Area to search: polygons, or a box as "west, south, east, north".
    resolution_m
        Size of the cells. By default about 100,000 cells cover the area, but they are no finer than the DEM. Range: 1 to 100000.
    exclude
        Areas where the station may not be built: polygons, or a box.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. The default is sa509 with a space-research criterion, and ap7 otherwise. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. The default is the value that the pattern assumes. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg, which gives the antenna's minimum elevation on each azimuth. If no other pointing is given, the antenna is taken to track.
    mask_shape
        Interpolation between two rows of the elevation mask: linear is a straight line, and steps keeps each row's value clockwise to the next. The default is the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. Without it, a beam toward a GSO satellite does not move. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume for land that the DEM does not cover. Without this key, missing terrain stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        Largest download of terrain that is allowed in one run, in gigabytes. Range: 0 or more.
    horizon_deg
        Horizon elevation angle, the same on every azimuth. If no horizon is given, it is 0°. Range: -10 to 89.
    horizon_km
        Horizon distance, where no table gives it. A distance of 0.5 km gives no extra site shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Interpolation between two rows of the horizon table: linear is a straight line, and steps keeps each row's value clockwise to the next. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        Largest loss that a shield may add to a path. Range: 0 to 100.
    pair_by
        Heading of the column that has the same value for both ends of a hop, in a register with one station in each row. Each end then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that supplies the values missing from the register. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        Reference system for the receiving ends, if it differs from preset. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Antenna pattern for links that have none in the register. The default is F.699. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground for links that have none in the register. The default is 30 m. Range: 0 to 3000.
    k_factor
        Ratio of the effective to the true Earth radius, for the links' own paths. Range: 0.3 to 1e+06.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Do not use it with a surface model, which already includes these heights.
    clutter_classes
        Legend of a clutter raster that holds land cover: a name, or a table of class and height_m. WorldCover's own files need no legend. Choose heights if the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples along a path profile. The default is the DEM's cell size, limited to the range 30 to 100 m. Range: 1 to 2000.
    zone
        One radio-climatic zone to use in all directions: A1 is coastal land, A2 inland, B cold sea and C warm sea. With B or C, the station is taken to be at sea. One of: A1, A2, B, C.
    zone_map
        Your own radio-climatic zones, which override the world map where they have data: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization of the signal. It matters only at low frequencies over the sea. One of: vertical, horizontal.
    delta_n
        ΔN: lapse rate of refractivity through the lowest kilometre at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 45. Range: above 0, up to 150.
    n0
        N0: sea-level refractivity at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 325. Range: 200 to 500.
    refractivity_maps
        ITU's refractivity maps DN50.TXT and N050.TXT, which come with P.452. Give their folder, their ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        Read the time percentages as percentages of the worst month, not of the year. They are converted by equation 1 of P.452.
    base_preset
        Type of base station, with the values for an urban area. The default is the strongest type for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        Method of combining the moving beams with the varying loss: convolution, the highest gain of the beams, or the time-variant gain of Appendix 7. The highest gain is an upper bound, and the time-variant gain is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Channel bandwidth of a sector. Range: above 0, up to 5000.
    base_height_m
        Height of the base station's antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Percentage of the time for which a sector transmits. The default is 100. Range: above 0, up to 100.
    base_clutter_pct
        Percentage of locations for the P.2108 clutter loss of base stations below the roofs. The loss is not exceeded at this percentage of locations. By default no clutter loss is applied. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance from the base station to its farthest user. A larger cell raises the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance from the base station to its nearest user. Range: 0 to 100000.
    base_rows
        Number of rows of elements or sub-arrays. If you also give base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Number of columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        3 dB beamwidths of one element, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Number of elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Spacing of the elements in a sub-array, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        Fixed downtilt of a sub-array. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        Largest steering angle of the beams, to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. The value 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    unwanted_dbw_mhz
        Power density of an interferer's unwanted emissions outside its own channel, at its antenna, such as "-13 dBm/MHz". Range: -200 to 60.
    filter_rejection_db
        Rejection of out-of-band signals by the victim's first filter. The power that passes the filter is compared with the criterion and with blocking_dbw. Range: 0 to 300.
    selectivity_db
        Further rejection after the victim's amplifier. It does not protect against blocking. Range: 0 to 300.
    blocking_dbw
        Blocking level: the total power after the first filter that overloads the victim's amplifier. Range: -200 to 30.
    adjacent_mhz
        Largest distance in frequency from the band at which an adjacent channel is included. The default is a fifth of freq_ghz. Range: above 0, up to 100000.
    band_ghz
        Lowest and highest frequency that the station may use, instead of freq_ghz. The worst frequency in the band is used. In a table, use the columns low_ghz and high_ghz. Range: 0.1 to 50.
    carrier_mhz
        Bandwidth of one carrier, which may be tuned anywhere in the band. The worst tuning is used. Range: above 0, up to 20000.
    service
        The earth station's service, which selects the columns of Appendix 7. One of: fss, mss, bss, srs, sos, eess, metsat, rdss, rnss, amsrs.
    power_dbw_hz
        Highest power density at the antenna of a transmitting station. Range: -150 to 60.
    power_dbw
        Power at the antenna of a transmitting station, instead of the power density. It is spread evenly over the carrier. Range: -100 to 80.
    noise_temp_k
        Noise temperature of a receiving station, at its antenna terminal. Range: above 0, up to 1e+06.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    fs_gain_dbi
        Peak gain of the links' antennas where the register has none. Range: -10 to 75.
    i_over_n_db
        Long-term ratio of interference to noise, for the criteria ap7 and i_over_n. Range: -60 to 60.
    radius_km
        Distance beyond which links and base stations are left out. By default all are included. Range: above 0, up to 20000.
    plot_m
        Radius of the plot of land around the position. The study also finds the lowest margin within this radius. Range: above 0, up to 5000.
    borders
        Your own country polygons, with a country or name column.
    sites
        Number of sites to find. Range: 1 to 100.
    spacing_km
        Minimum distance between the sites. The default is a tenth of the area's width. Range: 0 to 5000.
    recheck
        Number of cells to check again on exact path profiles. The default is eight for each site. Range: 1 to 5000.
    shortlist
        Table of your own sites, with name, lat and lon. They are ranked with the sites that are found, or alone if there is no area.
    required_margin_db
        Margin that a suitable place must have. Range: -100 to 100.
    exclude_classes
        Classes of land cover on which the station may not be built: their codes, or any of built-up, forest, cropland, wetland and water.
    land_cover
        Raster of land cover for exclude_classes: WorldCover, NLCD, CORINE or your own. By default the clutter raster is used.
    allow_water
        Allow sites at sea and on large lakes.
    max_slope_deg
        Steepest slope on which the station may be built. Range: above 0, up to 90.
    min_border_km
        Minimum distance from another country. Range: above 0, up to 2000.
    clearance_deg
        Minimum angle between the beam and the horizon below it. Range: 0 to 90.
    max_blocked_pct
        Largest percentage of the GSO arc, or of a tracking antenna's azimuths, that the horizon may hide. A value of 100 removes the constraint. Range: 0 to 100.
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

    Each emission gets the results of the contour and screen studies. The site gets the envelope of
    the contours and a table of administrations. The formats pdf and xlsx write the dossier, and an
    annex for each affected administration. Blank cells in the table `emissions` take the values of
    the study's keys.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    lat (required)
        Latitude, north positive. Range: -90 to 90.
    lon (required)
        Longitude, east positive. Range: -180 to 180.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter. Give the diameter, the gain or both. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Terrain model (DEM), with ground heights above sea level: a raster, or a folder or ZIP of tiles. Write "copernicus" (90 m) or "copernicus30" to download it.
    links
        Register of fixed links: a table, a vector file, a national register as it is published, an HCM file, or @links from an earlier study.
    service
        The earth station's service, which selects the columns of Appendix 7. One of: fss, mss, bss, srs, sos, eess, metsat, rdss, rnss, amsrs.
    base_stations
        Table of base stations, alone or with links. Each row is one sector, with name, lat, lon, height_m, azimuth_deg, freq_ghz, bandwidth_mhz, power_dbw, activity_pct and preset. A row with no azimuth is a site with three sectors.
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. The criterion i_over_n allows i_over_n_db for 20 % of the time. The default, ap7, also applies the short-term level of RR Appendix 7. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, ap7, i_over_n, or a file.
    emissions (required)
        Table with one emission in each row: name, direction, low_ghz, high_ghz, and any key of the station or the emission. A blank cell takes the value of the study's key.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. The default is sa509 with a space-research criterion, and ap7 otherwise. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. The default is the value that the pattern assumes. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg, which gives the antenna's minimum elevation on each azimuth. If no other pointing is given, the antenna is taken to track.
    mask_shape
        Interpolation between two rows of the elevation mask: linear is a straight line, and steps keeps each row's value clockwise to the next. The default is the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. Without it, a beam toward a GSO satellite does not move. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume for land that the DEM does not cover. Without this key, missing terrain stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        Largest download of terrain that is allowed in one run, in gigabytes. Range: 0 or more.
    horizon_deg
        Horizon elevation angle, the same on every azimuth. If no horizon is given, it is 0°. Range: -10 to 89.
    horizon_km
        Horizon distance, where no table gives it. A distance of 0.5 km gives no extra site shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Interpolation between two rows of the horizon table: linear is a straight line, and steps keeps each row's value clockwise to the next. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        Largest loss that a shield may add to a path. Range: 0 to 100.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    pair_by
        Heading of the column that has the same value for both ends of a hop, in a register with one station in each row. Each end then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that supplies the values missing from the register. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        Reference system for the receiving ends, if it differs from preset. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Antenna pattern for links that have none in the register. The default is F.699. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground for links that have none in the register. The default is 30 m. Range: 0 to 3000.
    k_factor
        Ratio of the effective to the true Earth radius, for the links' own paths. Range: 0.3 to 1e+06.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Do not use it with a surface model, which already includes these heights.
    clutter_classes
        Legend of a clutter raster that holds land cover: a name, or a table of class and height_m. WorldCover's own files need no legend. Choose heights if the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples along a path profile. The default is the DEM's cell size, limited to the range 30 to 100 m. Range: 1 to 2000.
    zone
        One radio-climatic zone to use in all directions: A1 is coastal land, A2 inland, B cold sea and C warm sea. With B or C, the station is taken to be at sea. One of: A1, A2, B, C.
    zone_map
        Your own radio-climatic zones, which override the world map where they have data: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization of the signal. It matters only at low frequencies over the sea. One of: vertical, horizontal.
    delta_n
        ΔN: lapse rate of refractivity through the lowest kilometre at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 45. Range: above 0, up to 150.
    n0
        N0: sea-level refractivity at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 325. Range: 200 to 500.
    refractivity_maps
        ITU's refractivity maps DN50.TXT and N050.TXT, which come with P.452. Give their folder, their ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        Read the time percentages as percentages of the worst month, not of the year. They are converted by equation 1 of P.452.
    base_preset
        Type of base station, with the values for an urban area. The default is the strongest type for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        Method of combining the moving beams with the varying loss: convolution, the highest gain of the beams, or the time-variant gain of Appendix 7. The highest gain is an upper bound, and the time-variant gain is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Channel bandwidth of a sector. Range: above 0, up to 5000.
    base_height_m
        Height of the base station's antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Percentage of the time for which a sector transmits. The default is 100. Range: above 0, up to 100.
    base_clutter_pct
        Percentage of locations for the P.2108 clutter loss of base stations below the roofs. The loss is not exceeded at this percentage of locations. By default no clutter loss is applied. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance from the base station to its farthest user. A larger cell raises the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance from the base station to its nearest user. Range: 0 to 100000.
    base_rows
        Number of rows of elements or sub-arrays. If you also give base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Number of columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        3 dB beamwidths of one element, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Number of elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Spacing of the elements in a sub-array, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        Fixed downtilt of a sub-array. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        Largest steering angle of the beams, to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. The value 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    unwanted_dbw_mhz
        Power density of an interferer's unwanted emissions outside its own channel, at its antenna, such as "-13 dBm/MHz". Range: -200 to 60.
    filter_rejection_db
        Rejection of out-of-band signals by the victim's first filter. The power that passes the filter is compared with the criterion and with blocking_dbw. Range: 0 to 300.
    selectivity_db
        Further rejection after the victim's amplifier. It does not protect against blocking. Range: 0 to 300.
    blocking_dbw
        Blocking level: the total power after the first filter that overloads the victim's amplifier. Range: -200 to 30.
    adjacent_mhz
        Largest distance in frequency from the band at which an adjacent channel is included. The default is a fifth of freq_ghz. Range: above 0, up to 100000.
    freq_ghz
        Frequency. Range: 0.1 to 105.
    band_ghz
        Lowest and highest frequency that the station may use, instead of freq_ghz. The worst frequency in the band is used. In a table, use the columns low_ghz and high_ghz. Range: 0.1 to 105.
    carrier_mhz
        Bandwidth of one carrier, which may be tuned anywhere in the band. The worst tuning is used. Range: above 0, up to 20000.
    direction
        Whether the earth station receives or transmits. By default it transmits if a power is given. One of: receive, transmit.
    bandwidth_mhz
        Width of the station's band centred on freq_ghz. Without carrier_mhz, it is also the width of the carrier. Range: above 0, up to 20000.
    power_dbw_hz
        Highest power density at the antenna of a transmitting station. Range: -150 to 60.
    power_dbw
        Power at the antenna of a transmitting station, instead of the power density. It is spread evenly over the carrier. Range: -100 to 80.
    noise_temp_k
        Noise temperature of a receiving station, at its antenna terminal. Range: above 0, up to 1e+06.
    own_administration
        ITU symbol of the station's administration. The default is the administration of the territory where the station stands.
    fs_gain_dbi
        Peak gain of the links' antennas where the register has none. Range: -10 to 75.
    i_over_n_db
        Long-term ratio of interference to noise, for the criteria ap7 and i_over_n. Range: -60 to 60.
    radius_km
        Distance beyond which links and base stations are left out. By default all are included. Range: above 0, up to 20000.
    plot_m
        Radius of the plot of land around the position. The study also finds the lowest margin within this radius. Range: above 0, up to 5000.
    borders
        Your own country polygons, with a country or name column.
    time_pct
        p: percentage of the year for which one interferer may exceed the permissible level. Range: above 0, up to 50.
    permissible_dbw
        Pr(p): permissible interference in the reference bandwidth. Range: -300 to 0.
    ref_bandwidth_khz
        B: reference bandwidth. Tabulated powers are scaled to it. Range: above 0, up to 1e+07.
    link_noise_db
        NL: link noise contribution. Range: 0 to 30.
    link_margin_db
        Ms: link performance margin. Range: 0.01 to 80.
    equivalence_db
        W: equivalence factor, which relates the effect of interference to that of thermal noise of the same power. Range: -30 to 30.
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
        Number of satellites in each plane, evenly spaced. Range: 1 to 50000.
    tle
        Orbital elements of real satellites, instead of a nominal constellation: TLEs, or OMM as JSON, XML, KVN or CSV.
    perigee_km
        Lowest altitude of elliptical orbits. Range: 100 to 100000.
    apogee_km
        Highest altitude of elliptical orbits. Range: 100 to 400000.
    perigee_argument_deg
        Argument of perigee of elliptical orbits. 270° puts the apogee in the north. Range: -360 to 360.
    phasing_deg
        Angle by which a satellite leads its neighbour in the previous plane. The default is 360° divided by the number of satellites. Range: -360 to 360.
    plane_spacing_deg
        Angle between neighbouring planes. By default they are spread evenly over 360°. Range: 0 to 360.
    node_lon
        Longitude of the first plane's ascending node at time zero. Range: -180 to 180.
    mean_anomaly_deg
        Mean anomaly of the first satellite at time zero. Range: -360 to 360.
    repeat_days
        Number of days after which each ground track repeats, with station keeping. Range: 1 to 30.
    tracking
        Satellite that the antenna tracks: any is the worst satellite for each azimuth, and highest is the one at the highest elevation. If a constellation is given, the time-variant gain (TVG) contour is also drawn. One of: any, highest.
    against
        Type of station that shares the band. earth_stations is the bidirectional case. aircraft and met_aids (radiosondes) use the predetermined distances of Table 10. One of: terrestrial, earth_stations, aircraft, met_aids.
    airborne
        The earth station is on an aircraft (Table 10).
    table_column
        Name of one column of Appendix 7's tables, such as 8b-fss-3400-digital. By default the most protective column is used.
    terrestrial_modulation
        Modulation of the terrestrial stations. If it is given, only stations of this kind are considered. One of: analogue, digital.
    required_loss_db
        Minimum required loss for mode 1 at time_pct, on every azimuth. It replaces the value from the tables. Range: 0 to 400.
    predetermined_km
        Your own predetermined coordination distance, instead of that of Table 10. Range: above 0, up to 3000.
    modes
        Propagation modes: 1 is clear air and 2 rain scatter. Range: 1 to 2.
    correction
        Apply the correction factor. By default it is applied against the fixed service.
    correction_db
        X: your own correction factor, in place of 15 dB (transmit) or 25 dB (receive). Range: 0 to 50.
    rain_zone
        Rain climatic zone. By default it is looked up with the optional itur package. Without that package, the wettest zone is used. One of: A, B, C, D, E, F, G, H, J, K, L, M, N, P, Q.
    rain_height_km
        Rain height. By default it is found from the station's position. Range: 0 to 10.
    auxiliary_db
        Reductions of the required loss, such as 10, 20. A mode 1 auxiliary contour is drawn for each. Range: -100 to 100.
    auxiliary_deg
        Avoidance angles of the terrestrial beam. A mode 2 auxiliary contour is drawn for each. Range: above 0, up to 180.
    azimuth_step_deg
        Step between the azimuths. Range: 0.1 to 30.
    remedies
        Find remedies for each link that fails: the power reduction, the channel, the minimum elevation and the shield height that would each make it pass.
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

    Each application is assessed separately against every station, as in the screen study. Its
    interference is added to that of the existing links. If you give an area, the study maps the
    highest e.i.r.p. that the stations allow. Blank cells in the table `stations` take the values of
    the study's keys.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter. Give the diameter, the gain or both. Range: above 0, up to 500.
    sat_lon
        Longitude of the GSO satellite that the antenna points at. Range: -180 to 180.
    min_elevation_deg
        Lowest elevation of an antenna that tracks non-GSO satellites. Range: 0 to 90.
    dem
        Terrain model (DEM), with ground heights above sea level: a raster, or a folder or ZIP of tiles. Write "copernicus" (90 m) or "copernicus30" to download it.
    links
        The links that are applied for, in any form that a register may have.
    freq_ghz
        Frequency. Range: 0.1 to 50.
    service
        The earth station's service, which selects the columns of Appendix 7. One of: fss, mss, bss, srs, sos, eess, metsat, rdss, rnss, amsrs.
    direction
        Whether the earth station receives or transmits. By default it transmits if a power is given. One of: receive, transmit.
    bandwidth_mhz
        Width of the station's band centred on freq_ghz. Without carrier_mhz, it is also the width of the carrier. Range: above 0, up to 20000.
    power_dbw_hz
        Highest power density at the antenna of a transmitting station. Range: -150 to 60.
    noise_temp_k
        Noise temperature of a receiving station, at its antenna terminal. Range: above 0, up to 1e+06.
    stations
        Table of the protected earth stations, one in each row: name, lat, lon, low_ghz, high_ghz and any other key of a station. A blank cell takes the value of the study's key. Without this table, the study's keys describe a single station.
    base_stations
        Table of base stations, alone or with links. Each row is one sector, with name, lat, lon, height_m, azimuth_deg, freq_ghz, bandwidth_mhz, power_dbw, activity_pct and preset. A row with no azimuth is a site with three sectors.
    existing
        Register of the links that are licensed already. They use up part of each receiving station's criterion.
    area
        Area in which to map the highest e.i.r.p.: polygons, or a box as "west, south, east, north".
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. The criterion i_over_n allows i_over_n_db for 20 % of the time. The default, ap7, also applies the short-term level of RR Appendix 7. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, ap7, i_over_n, or a file.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. The default is sa509 with a space-research criterion, and ap7 otherwise. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. The default is the value that the pattern assumes. Range: 10 to 100.
    arc_lon
        West and east ends of the GSO arc that the antenna may use. Range: -180 to 180.
    elevation_mask
        Table of azimuth_deg and elevation_deg, which gives the antenna's minimum elevation on each azimuth. If no other pointing is given, the antenna is taken to track.
    mask_shape
        Interpolation between two rows of the elevation mask: linear is a straight line, and steps keeps each row's value clockwise to the next. The default is the lower of the two. One of: linear, steps.
    inclination_deg
        Largest inclination of the satellites' orbits. Without it, a beam toward a GSO satellite does not move. Range: 0 to 180.
    fallback_ground_m
        Ground height to assume for land that the DEM does not cover. Without this key, missing terrain stops the run. Range: -500 to 9000.
    fill_voids
        Interpolate across large voids in the DEM.
    dem_crs
        The CRS of a DEM that has none, such as "EPSG:27700".
    max_download_gb
        Largest download of terrain that is allowed in one run, in gigabytes. Range: 0 or more.
    horizon_deg
        Horizon elevation angle, the same on every azimuth. If no horizon is given, it is 0°. Range: -10 to 89.
    horizon_km
        Horizon distance, where no table gives it. A distance of 0.5 km gives no extra site shielding. Range: 0 to 1000.
    horizon
        Table of azimuth_deg, horizon_deg and, if known, horizon_km.
    horizon_shape
        Interpolation between two rows of the horizon table: linear is a straight line, and steps keeps each row's value clockwise to the next. One of: linear, steps.
    shields
        Table of walls or berms: from_azimuth_deg clockwise to to_azimuth_deg, distance_m from the antenna, and height_m above the ground.
    shield_limit_db
        Largest loss that a shield may add to a path. Range: 0 to 100.
    pair_by
        Heading of the column that has the same value for both ends of a hop, in a register with one station in each row. Each end then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that supplies the values missing from the register. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        Reference system for the receiving ends, if it differs from preset. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Antenna pattern for links that have none in the register. The default is F.699. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground for links that have none in the register. The default is 30 m. Range: 0 to 3000.
    k_factor
        Ratio of the effective to the true Earth radius, for the links' own paths. Range: 0.3 to 1e+06.
    clutter
        Raster of the height of trees and buildings above the ground, or of land cover. Do not use it with a surface model, which already includes these heights.
    clutter_classes
        Legend of a clutter raster that holds land cover: a name, or a table of class and height_m. WorldCover's own files need no legend. Choose heights if the raster holds heights. One of: worldcover, nlcd, corine, heights, or a file.
    profile_step_m
        Spacing of the samples along a path profile. The default is the DEM's cell size, limited to the range 30 to 100 m. Range: 1 to 2000.
    zone
        One radio-climatic zone to use in all directions: A1 is coastal land, A2 inland, B cold sea and C warm sea. With B or C, the station is taken to be at sea. One of: A1, A2, B, C.
    zone_map
        Your own radio-climatic zones, which override the world map where they have data: a raster of 1 (A1), 2 (A2), 3 (B) and 4 (C), or polygons with a zone column.
    polarization
        Polarization of the signal. It matters only at low frequencies over the sea. One of: vertical, horizontal.
    delta_n
        ΔN: lapse rate of refractivity through the lowest kilometre at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 45. Range: above 0, up to 150.
    n0
        N0: sea-level refractivity at the path's centre, in N-units. By default it is read from refractivity_maps. Without the maps it is 325. Range: 200 to 500.
    refractivity_maps
        ITU's refractivity maps DN50.TXT and N050.TXT, which come with P.452. Give their folder, their ZIP or either file.
    pressure_hpa
        Dry-air pressure. Range: 300 to 1100.
    temperature_c
        Air temperature. Range: -80 to 60.
    worst_month
        Read the time percentages as percentages of the worst month, not of the year. They are converted by equation 1 of P.452.
    base_preset
        Type of base station, with the values for an urban area. The default is the strongest type for the band. One of: macro3, macro7, micro7, hot26.
    beam_statistics
        Method of combining the moving beams with the varying loss: convolution, the highest gain of the beams, or the time-variant gain of Appendix 7. The highest gain is an upper bound, and the time-variant gain is not. One of: convolution, highest, tvg.
    base_power_dbw
        Power of one sector at its antenna. Range: -60 to 40.
    base_bandwidth_mhz
        Channel bandwidth of a sector. Range: above 0, up to 5000.
    base_height_m
        Height of the base station's antenna above ground. Range: above 0, up to 3000.
    base_activity_pct
        Percentage of the time for which a sector transmits. The default is 100. Range: above 0, up to 100.
    base_clutter_pct
        Percentage of locations for the P.2108 clutter loss of base stations below the roofs. The loss is not exceeded at this percentage of locations. By default no clutter loss is applied. Range: 0.001 to 99.999.
    base_cell_radius_m
        Distance from the base station to its farthest user. A larger cell raises the beams. Range: 1 to 100000.
    base_nearest_user_m
        Distance from the base station to its nearest user. Range: 0 to 100000.
    base_rows
        Number of rows of elements or sub-arrays. If you also give base_columns, no preset is needed. Range: 1 to 64.
    base_columns
        Number of columns of elements. Range: 1 to 64.
    base_element_gain_dbi
        Gain of one element, after its ohmic loss. Range: -10 to 30.
    base_element_beamwidth_deg
        3 dB beamwidths of one element, in azimuth and in elevation. Range: 1 to 360.
    base_spacing
        Spacing of the columns, and of the rows, in wavelengths. Range: 0.1 to 10.
    base_subarray_elements
        Number of elements, one above another, in each fixed sub-array. Range: 1 to 32.
    base_subarray_spacing
        Spacing of the elements in a sub-array, in wavelengths. Range: 0.1 to 10.
    base_subarray_tilt_deg
        Fixed downtilt of a sub-array. Range: -45 to 45.
    base_tilt_deg
        Mechanical downtilt of the panel. Range: -90 to 90.
    base_steering_deg
        Largest steering angle of the beams, to either side of the axis. Range: 0 to 90.
    base_beam_elevation_deg
        Lowest and highest elevation of the beams. The value 0, 0 keeps them on the horizon, as for users on higher ground. Range: -90 to 90.
    unwanted_dbw_mhz
        Power density of an interferer's unwanted emissions outside its own channel, at its antenna, such as "-13 dBm/MHz". Range: -200 to 60.
    filter_rejection_db
        Rejection of out-of-band signals by the victim's first filter. The power that passes the filter is compared with the criterion and with blocking_dbw. Range: 0 to 300.
    selectivity_db
        Further rejection after the victim's amplifier. It does not protect against blocking. Range: 0 to 300.
    blocking_dbw
        Blocking level: the total power after the first filter that overloads the victim's amplifier. Range: -200 to 30.
    adjacent_mhz
        Largest distance in frequency from the band at which an adjacent channel is included. The default is a fifth of freq_ghz. Range: above 0, up to 100000.
    band_ghz
        Lowest and highest frequency that the station may use, instead of freq_ghz. The worst frequency in the band is used. In a table, use the columns low_ghz and high_ghz. Range: 0.1 to 50.
    carrier_mhz
        Bandwidth of one carrier, which may be tuned anywhere in the band. The worst tuning is used. Range: above 0, up to 20000.
    power_dbw
        Power at the antenna of a transmitting station, instead of the power density. It is spread evenly over the carrier. Range: -100 to 80.
    remedies
        Find remedies for each link that fails: the power reduction, the channel, the minimum elevation and the shield height that would each make it pass.
    remedy_distance_m
        Distance from the antenna to the shield that is tried as a remedy. Range: 1 to 10000.
    resolution_m
        Size of the cells. By default about 100,000 cells cover the area, but they are no finer than the DEM. Range: 1 to 100000.
    lat
        Latitude of a single station, north positive. Range: -90 to 90.
    lon
        Longitude of a single station, east positive. Range: -180 to 180.
    height_m
        Antenna height above ground. Range: above 0, up to 3000.
    ground_m
        Height of the station's ground above sea level, where there is no dem. Range: -500 to 9000.
    i_over_n_db
        Long-term ratio of interference to noise, for the criteria ap7 and i_over_n. Range: -60 to 60.
    fs_gain_dbi
        Peak gain of the links' antennas where the register has none. Range: -10 to 75.
    radius_km
        Distance beyond which links and base stations are left out. By default all are included. Range: above 0, up to 20000.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """

def sat_to_fs(
    frame: DataFrame | None = ...,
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

    The study simulates a constellation, or a set of GSO satellites, against a reference station, a
    territory, random routes or real links. It says whether coordination is needed.

    Parameters
    ----------
    frame
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
    name
        Name shown in every output.
    lat
        Latitude of the fixed station. Range: -90 to 90.
    lon
        Longitude of the fixed station. Range: -180 to 180.
    azimuth_deg
        Azimuth of the receiving antenna. The default is the worst azimuth. Range: -360 to 360.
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
        Pfd of each satellite in its worst MHz, as two levels: for angles of arrival up to 5° and from 25°. No polarization advantage is applied to it. Range: -250 to -50.
    mask
        A pfd mask that each satellite is assumed to meet exactly. For your own mask, give two levels (for angles of arrival up to 5° and from 25°), or a table of arrival_deg and pfd_dbw_m2_mhz. One of: article21, appendix5, sa1626, sa1626_gso, sa1626_ngso, or a file.
    beams
        Table of each satellite's spot beams: off_nadir_deg and azimuth_deg, or aim_lat and aim_lon; beamwidth_deg; eirp_dbw_mhz; and more if known.
    freq_ghz (required)
        Frequency. Range: 0.1 to 105.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    links
        Real links, in place of a reference station: CSV, xlsx, a vector file, FCC ULS, HCM or @links. Links that share a value in a column named route are assessed end to end.
    pair_by
        Heading of the column that has the same value for both ends of a hop, in a register with one station in each row. Each end then transmits to the other, unless a column says that it only receives.
    include_inactive
        Keep the FCC licences that are cancelled, expired or terminated.
    preset
        Reference system that supplies the values that are not given. Without links, the default is sa1626_a from 14.8 to 15.35 GHz, and m1143_digital elsewhere. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    rx_preset
        Reference system for the receiving ends, if it differs from preset. One of: m1143_digital, m1143_analogue, m1143_digital_omni, m1143_digital_sector, m1143_digital_outstation, m1143_analogue_omni, m1143_analogue_sector, m1143_analogue_outstation, sa1626_a, sa1626_b, sa1626_c, sa1626_d, sa1626_64qam, sa1626_8psk.
    fs_pattern
        Pattern of the receiving antennas. The default is the pattern of the preset, or else F.1245. A file is an MSI or NSMA pattern, or a table of off_axis_deg and gain_dbi. One of: f699, f1245, f1336_omni, f1336_omni_average, f1336_sector, f1336_sector_average, f1336_low_gain, or a file.
    fs_height_m
        Antenna height above ground for links that have none in the register. The default is 30 m. Range: 0 to 3000.
    k_factor
        Ratio of the effective to the true Earth radius, for the links' own paths. Range: 0.3 to 1e+06.
    area
        A territory, in place of one station. Give a polygon file, a GXT file, or three-letter country codes such as FRA, ESP.
    feeder_loss_db
        Loss from the antenna to the receiver. Range: 0 to 60.
    noise_temp_k
        Noise temperature at the receiver's input. Range: 3 to 1e+06.
    elevation_deg
        Elevation of the receiving beam. Range: -10 to 80.
    fs_sector_deg
        Width of a sector antenna. Range: 5 to 180.
    fs_bandwidth_mhz
        Bw: bandwidth that is assessed, centred on freq_ghz. The default is 1 MHz. Analogue receivers are always assessed in 4 kHz. Range: above 0, up to 10000.
    mobile
        The receiver is mobile. It then has fs_gain_dbi toward every satellite and has no polarization advantage.
    analogue
        Assess baseband noise instead of the fractional degradation in performance (FDP). The default depends on the preset.
    resolution_deg
        Spacing of the points that are computed in a territory. Range: 0.005 to 30.
    routes
        Number of random routes to assess, through the station or over the area. Range: 1 to 5000.
    hops
        Number of hops in each route. A route has one more station than hops. Range: 1 to 60.
    hop_km
        Length of each hop. Range: 0.1 to 200.
    spread_deg
        Largest angle between a hop and the trend line. Range: 0 to 90.
    tle
        Orbital elements of real satellites, instead of a nominal constellation: TLEs, or OMM as JSON, XML, KVN or CSV.
    perigee_km
        Lowest altitude of elliptical orbits. Range: 100 to 100000.
    apogee_km
        Highest altitude of elliptical orbits. Range: 100 to 400000.
    perigee_argument_deg
        Argument of perigee of elliptical orbits. 270° puts the apogee in the north. Range: -360 to 360.
    phasing_deg
        Angle by which a satellite leads its neighbour in the previous plane. The default is 360° divided by the number of satellites. Range: -360 to 360.
    plane_spacing_deg
        Angle between neighbouring planes. By default they are spread evenly over 360°. Range: 0 to 360.
    node_lon
        Longitude of the first plane's ascending node at time zero. Range: -180 to 180.
    mean_anomaly_deg
        Mean anomaly of the first satellite at time zero. Range: -360 to 360.
    repeat_days
        Number of days after which each ground track repeats, with station keeping. Range: 1 to 30.
    sat_lon
        Longitudes of GSO satellites, in place of a constellation. Range: -180 to 180.
    gso_satellites
        Number of GSO satellites, evenly spaced from sat_lon or from 0°. Range: 1 to 3600.
    service
        The satellites' service, which selects the row of the mask. One of: fss, mss, bss, rdss, eess, metsat, srs, sos, iss.
    bandwidth_mhz
        Width of the emission centred on freq_ghz. By default it fills the receiver's band. Range: above 0, up to 10000.
    averaging_db
        A: reduction of the mean power by voice activity, duty cycle or power control. Range: 0 to 40.
    polarization_advantage_db
        P: polarization discrimination between the main lobe of a circularly polarized beam and that of the receiver. Range: 0 to 30.
    loading
        Model of each beam's e.i.r.p.: random between its mean and its maximum, always the maximum, or found from the traffic. One of: random, full, tdma, cdma.
    traffic
        Busy-hour carriers by cell (lat, lon) or by country, with any offset_minutes to add to local time.
    daily_traffic
        Table of local time_hours and load_pct, where the busy hour is 100.
    allocation
        Allocation of TDMA traffic to the satellites: in proportion to their elevation, or with priority to the highest. One of: elevation, highest_first.
    beam_carriers
        Number of carriers that fill a TDMA beam, or that make a CDMA beam's traffic high. Range: above 0.
    sat_carriers
        Number of carriers that fill a TDMA satellite. Range: above 0.
    sat_power_w
        Maximum power of a satellite. It limits CDMA loading, and sets the mean of random loading. Range: above 0, up to 1e+06.
    min_elevation_deg
        Lowest elevation at which a satellite serves a cell or aim point. The default is 10°, and 0° for GSO satellites. Range: 0 to 89.
    criterion
        Criterion for digital links. The default is sa1626 from 14.8 to 15.35 GHz and for a mobile receiver, and m1143 otherwise. One of: m1143, sa1626.
    max_fdp_pct
        Your own limit on FDP, in place of 25 % or 10 %. Range: above 0.
    thermal_noise_pw0p
        Nt: thermal noise that one unfaded analogue hop adds to a telephone channel. Range: above 0, up to 100000.
    objective_pct
        Your own performance objectives, as the percentage of the worst month for which each may be missed. Range: 1e-07 to 50.
    objective_c_over_n_db
        C/(N+I) that each objective requires, for digital links. The default is the value at the preset's threshold. Range: -10 to 90.
    objective_pw0p
        Noise limit of each objective, for analogue links. It replaces the value of SF.357 or F.393. Range: above 0, up to 1e+09.
    noise_allowance_db
        Rise of the links' noise by interference from other sources. Range: 0 to 30.
    dn1
        Refractivity gradient in the lowest 65 m, per km, not exceeded for 1 % of the year. Range: -1500 to -50.
    roughness_m
        Standard deviation of terrain height, for P.530's detailed method. Range: 0 to 3000.
    step_s
        Time step. By default the fastest satellite is sampled five times as it crosses the receiver's beam. Range: 0.001 to 600.
    duration_days
        Time for which the real orbits are simulated. It replaces the length of run that M.1143 gives. Range: above 0, up to 3660.
    tolerance_pct
        Target for the standard error of the FDP, as a percentage of the FDP. The run continues until it is reached. Range: 0.01 to 50.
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

    The keys describe one frequency group of the proposed network. To give several groups, use the
    table `groups`. Each row of `groups` and `networks` is one group, and has these keys as its
    columns. The tables also have the columns network, group and uplink_group. The column
    uplink_group names the uplink that feeds the downlink of a transparent transponder.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter. Give the diameter, the gain or both. Range: above 0, up to 500.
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
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. The default is the value that the pattern assumes. Range: 10 to 100.
    station_keeping_deg
        East-west station-keeping tolerance, to either side of the nominal longitude. Range: 0 to 5.
    service
        The radio service. One of: fss, bss, metsat, srs, mss, eess.
    planned
        The group belongs to a Plan, so no coordination arc or pfd threshold applies.
    carrier_bandwidth_mhz
        Width of one wanted carrier, if several fill the band. Range: 0.0001 to 20000.
    eirp_dbw_mhz
        Highest e.i.r.p. density on the axis, in place of the power. Range: -100 to 150.
    polarization
        Polarization of the group. One of: horizontal, vertical, lhcp, rhcp.
    polarization_agreed
        Both administrations agree to count isolation between polarizations. The isolation is applied if one group says true and the other does not say false.
    tx_feeder_loss_db
        Loss between the point at which power_dbw_hz is stated and the antenna. Range: 0 to 30.
    pointing_loss_db
        Loss of the wanted carrier through mispointing of the antennas. Range: 0 to 30.
    off_axis_mask
        Agreed limit on an uplink's off-axis e.i.r.p. density, which replaces the side lobes of the dish. Give a table of off_axis_deg and eirp_dbw_hz, or of the density in another bandwidth.
    assignments
        Number of frequency assignments spread over the band. The default is the number of carriers that fit. Range: 1 to 1e+06.
    minor_beamwidth_deg
        3 dB beamwidth along the minor axis of an elliptical beam. Range: 0.01 to 90.
    orientation_deg
        Orientation of the beam's major axis, anticlockwise from east as seen from the satellite. Range: -360 to 360.
    side_lobe_db
        Near side lobes of the beam's S.672 pattern. Range: -30 to -10.
    gxt
        The beam's gain contours.
    beam_id
        Beam to take from the GXT file.
    sat_gain_dbi
        Peak gain of the satellite's antenna. The default is the gain of the beam. If no beam is given, this gain applies in every direction. Range: -30 to 80.
    arc_gain_dbi
        The satellite's gain toward other GSO satellites. By default it is found from the beam's pattern. Range: -60 to 80.
    service_area
        Area in which the earth stations may be. The default is the beam's 3 dB contour. Give a polygon file, a GXT file, or three-letter country codes such as FRA, ESP.
    lat
        Latitude of a single earth station. Range: -90 to 90.
    lon
        Longitude of a single earth station. Range: -180 to 180.
    min_elevation_deg
        Minimum elevation of the earth stations. Range: 0 to 85.
    regions
        ITU Regions that the group covers. The default is the Regions of the service area. Range: 1 to 3.
    c_over_n_db
        C/N that the link requires. The default is the C/N that the link achieves. Range: -50 to 80.
    protection_ratio_db
        K in C/I = C/N + K: 12.2 dB for most carriers, 14 dB for FM television. Range: -10 to 60.
    transmission_gain_db
        γ: transmission gain of a transparent transponder, given in the row of its downlink. By default it is found from the levels of the two carriers. Range: -100 to 60.
    link_noise_temp_k
        Equivalent satellite link noise temperature of a transparent transponder. The default is Te + γ Ts. Range: 1 to 1e+07.
    arcs
        Coordination arcs in place of Appendix 5's: a table of from_ghz, to_ghz, arc_deg and, to narrow a row, regions, services and other_services.
    max_delta_t_pct
        ΔT/T above which coordination is triggered. Range: above 0, up to 1000.
    polarization_factors
        Polarization isolation factors Y: between opposite circular polarizations, and between circular and linear. Range: 1 to 10000.
    gaseous_loss
        Count the absorption of a mean atmosphere on the wanted and the interfering paths.
    other_c_over_i_db
        C/I from terrestrial and other sources, added to each proposed group's total. Range: -50 to 150.
    total_protection_ratio_db
        K for all interferers together. By default each group's own. Range: -10 to 60.
    remedy_spacing_deg
        Extra orbital spacing to try as a remedy. Range: above 0, up to 90.
    remedy_diameter_m
        Dish diameter to try as a remedy. The default is twice the present diameter. Range: above 0, up to 100.
    remedy_offset_mhz
        Frequency offset to try as a remedy. The default halves the overlap of a carrier. Range: above 0, up to 20000.
    remedy_power_db
        Change of power to try as a remedy. Range: above 0, up to 60.
    remedy_c_over_n_db
        Reduction of the required C/N to try as a remedy. Range: above 0, up to 60.
    working_cases
        Number of worst cases for which the calculation is shown. Range: 1 to 1000.
    maps
        Compute the rasters, and the areas in which an earth station passes.
    map_group
        Name of one proposed group to map. By default the maps show the worst of all groups.
    resolution_deg
        Pixel size of the maps. By default a map is about 250 pixels across. Range: 0.001 to 10.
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

    The study gives ΔT/T and the epfd for a downlink or an uplink, during and between handovers,
    with the limits of Article 22. If you give an orbit, it checks that the orbit is of the HEO
    type. If you also give the active arc, it finds and maps the minimum separation from the GSO
    arc.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter. Give the diameter, the gain or both. Range: above 0, up to 500.
    pfd_dbw_m2_4khz
        Highest pfd of one satellite at the ground. For an uplink, it is the pfd of one station at the GSO arc. Range: -260 to -80.
    separation_deg
        Minimum angle between an active satellite and the GSO arc. You may give an orbit and its active arc instead. Range: 0 to 180.
    satellites
        Largest number of co-frequency satellites that cover one area at once. For an uplink, it is the number of stations in one GSO beam. The default is 1, but a handover usually makes it 2. Range: 1 to 10000.
    link_direction
        Direction of the interference: down into a GSO earth station, or up into a GSO satellite. One of: down, up.
    freq_ghz (required)
        Frequency. Range: 0.1 to 105.
    noise_temp_k
        Noise temperature of the GSO receiver. The default is 300 K for a downlink and 500 K for an uplink. Range: 3 to 100000.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. The default is the value that the pattern assumes. Range: 10 to 100.
    perigee_km
        Altitude of the perigee. Range: 100 to 500000.
    apogee_km
        Altitude of the apogee. Range: 100 to 500000.
    inclination_deg
        Inclination of the orbit. Range: 0 to 180.
    perigee_argument_deg
        Argument of perigee: 270° puts the apogee farthest north, 90° south. Range: -360 to 360.
    apogee_lon
        Longitude of one apogee of a repeating track. The default is the worst longitude. Range: -180 to 180.
    active_lat
        Latitude at which the active arc starts. The arc is the part of the orbit poleward of it. Range: -90 to 90.
    active_hours
        Duration of the active arc, centred on the apogee. Give it instead of active_lat. Range: 0.01 to 1000.
    active_altitude_km
        Altitude above which the orbit is active. Give it instead of active_lat. Range: 100 to 500000.
    min_elevation_deg
        Minimum elevation of a HEO satellite. A satellite is left out where its elevation is lower. Range: 0 to 89.
    power_dbw_4khz
        Highest power density into a station's antenna, for an uplink. Range: -100 to 40.
    eirp_dbw_4khz
        Highest e.i.r.p. density of a station toward the GSO arc, for an uplink. Range: -100 to 80.
    power_control_db
        Largest increase of the uplink level by power control in rain. The path to the GSO arc is assumed to stay clear. Range: 0 to 40.
    long_term_satellites
        Number of co-frequency satellites or stations between handovers. The default is one fewer than in a handover, but at least 1. Range: 1 to 10000.
    handover_pct
        Percentage of the time spent in handovers. Range: 1e-06 to 100.
    bandwidth_mhz
        Width of the HEO systems' carriers. By default they fill every reference bandwidth. Range: 1e-06 to 20000.
    sat_gain_dbi
        Peak gain of the GSO satellite's antenna, for an uplink. The default is 44 dBi. Range: -10 to 100.
    sat_discrimination_db
        Discrimination of the GSO satellite's antenna toward the HEO earth stations, for an uplink. Article 22 gives no allowance for it. Range: 0 to 100.
    range_km
        Distance from the earth stations to the GSO satellite, for an uplink. Range: 35700 to 42000.
    max_delta_t_pct
        The ΔT/T that the GSO network accepts. Range: above 0, up to 1000.
    epfd_limit_dbw_m2_40khz
        Your own limit, at the study's antenna and at all times, in place of Article 22. Range: -260 to -80.
    systems
        Table of several HEO systems, whose interference adds. Its columns are system and any keys of a HEO system or its orbit; a blank cell takes the study's value.
    service_area
        Area in which the earth stations may be. By default they may be anywhere. Give a polygon file, a GXT file, or three-letter country codes such as FRA, ESP.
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
    """Look up or derive a protection criterion, and compare interference with it.

    The study gives a named criterion at any time percentage, as a power or as a pfd. If you give a
    link's margin, it derives a criterion as in the Annex of ITU-R SA.1160, for a direct link or
    through a transponder.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    freq_ghz (required)
        Frequency. Range: 0.1 to 105.
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. The default is sa1160, unless a criterion is derived from a link. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, or a file.
    time_pct
        Time percentages at which to interpolate the criterion. Range: above 0, up to 100.
    distribution
        Interference to assess: a table of interference_dbw_mhz, main-beam pfd_dbw_m2_mhz or i_over_n_db, with the time_pct for which each is exceeded. Without time_pct, the rows are samples at equal steps of time.
    gain_dbi
        Peak gain of the receiving antenna, for the pfd. Range: -10 to 100.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    link_margin_db
        The link's margin without interference. If it is given, the criterion is derived from it. Range: -30 to 60.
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
        Mmin: minimum margin. A smaller link margin is raised to this value. Range: 0.01 to 30.
    long_term_share_pct
        Percentage of the margin that long-term interference may use (q). Range: 0.1 to 100.
    short_term_share_pct
        Percentage of the margin that short-term interference may use (q). Range: 0.1 to 100.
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
        Percentage of the station's interference that arrives through the satellite (p). Range: 1 to 99.
    uplink_freq_ghz
        Uplink frequency, for the pfd. Range: 0.1 to 105.
    sat_gain_dbi
        Satellite's peak gain, for the pfd. Range: -10 to 100.
    bandwidth_mhz
        Bandwidth of the interference. By default it fills every reference bandwidth. Range: 1e-06 to 20000.
    elevation_deg
        Elevation at which the station receives. SA.1160 holds from 3° up. Range: 0 to 90.
    diameter_m
        Dish diameter, in place of the gain. Range: above 0, up to 500.
    noise_temp_k
        Noise temperature of the receiving system. Range: 3 to 100000.
    noise_dbw_hz
        Noise density of the receiving system, instead of its noise temperature. Range: -225 to -170.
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

    The study also gives the single-entry pfd that fixed receivers tolerate in their main beams. The
    defaults are those of the Recommendation's Tables 3 and 4.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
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
        Limit on the pfd. The default is sa1626 in 14.8–15.35 GHz, and article21 elsewhere. For your own mask, give two levels (for angles of arrival up to 5° and from 25°), or a table of arrival_deg and pfd_dbw_m2_mhz. One of: article21, appendix5, sa1626, sa1626_gso, sa1626_ngso, or a file.
    freq_ghz (required)
        Frequency. Range: 0.1 to 105.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    min_altitude_km
        Lowest altitude at which an elliptical orbit transmits, for the pfd. Range: 100 to 2e+06.
    peak_factor_db
        Ratio of peak to mean power, if tx_power_dbw is the amplifier's maximum power. Range: 0 to 30.
    back_off_db
        Output back-off from tx_power_dbw. Range: 0 to 30.
    tx_feeder_loss_db
        Filter and cable loss. Range: 0 to 30.
    sat_diameter_m
        Diameter of the satellite's antenna, instead of its gain. Range: 0.01 to 100.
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
        The service, which selects the row of the mask. One of: fss, mss, bss, rdss, eess, metsat, srs, sos, iss.
    fs_gain_dbi
        Peak gain of your own receiver. Range: -10 to 70.
    mobile
        The receiver is mobile. It may then point its peak gain at the satellite, at any elevation and with any polarization.
    feeder_loss_db
        Feeder and multiplexer loss of your own receiver. Range: 0 to 30.
    fs_criterion_dbw_mhz
        Permissible long-term interference at your own receiver. Range: -200 to -80.
    fs_noise_figure_db
        Noise figure of your own receiver, instead of fs_criterion_dbw_mhz. Range: 0 to 30.
    i_over_n_db
        Permissible I/N, used with the noise figure. Range: -40 to 40.
    presets
        Fixed receivers of SA.1626 Table 4. In 14.8–15.35 GHz all four are used by default, unless you give your own receiver. One of: sa1626_a, sa1626_b, sa1626_c, sa1626_d.
    polarization_advantage_db
        Polarization discrimination against the satellite's signal. The default is the 3 dB of Table 4, for a circularly polarized wave on a linearly polarized antenna. A mobile receiver has none by default. Range: 0 to 30.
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

    The study gives the three cases of interference into a relay, and the minimum orbital
    separation. If no power density is given, it uses those of the Recommendation's Table 6. If you
    give an earth station and a user satellite of the relay, it finds the percentage of time for
    which the user interferes with the station.

    Parameters
    ----------
    station
        A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index.
        Or a zonecast.Station, whose keys are used where none is given here.
    name
        Name shown in every output.
    gso_power_dbw_khz
        Power density into the antenna of a GSO research satellite: cases 1 and 2. Range: -120 to 40.
    leo_power_dbw_khz
        Power density into the antenna of a research satellite in low orbit: case 3. Range: -120 to 40.
    criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. This criterion protects the relay. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, or a file.
    gain_dbi
        Peak gain of the earth station's antenna. Range: -10 to 100.
    diameter_m
        Dish diameter. Give the diameter, the gain or both. Range: above 0, up to 500.
    lat
        Latitude of the research earth station. If it is given, the study finds the percentage of time with interference. Range: -90 to 90.
    lon
        Longitude of the research earth station. Range: -180 to 180.
    freq_ghz
        Frequency. Range: 0.1 to 105.
    rows
        Table or point layer for several runs at once. Each row is one run, and the columns give its keys.
    columns
        Columns of a table that give each key, by heading or by number, such as {lat = "Breite A", freq_mhz = 7}. Use it where the headings are unusual. It applies to every table of the study.
    sweep
        Values for which the study is repeated, such as {diameter_m = [5, 9, 13]}. With several keys, every combination is run. The table named sweep and a chart in the report show the main figures.
    toward_relay_dbi
        Gain of the research satellite's antenna toward the relay. Range: -40 to 80.
    relay_gain_dbi
        Peak gain of the relay's receiving antenna. Range: 0 to 80.
    relay_side_lobe_dbi
        Gain of the relay's antenna outside its main beam. Range: -40 to 80.
    steering_deg
        Largest angle of the relay's main beam from the nadir. Range: 9 to 90.
    pattern
        Earth-station antenna pattern. A file is an NSMA or MSI pattern, or a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    efficiency_pct
        Aperture efficiency, which relates gain and diameter. The default is the value that the pattern assumes. Range: 10 to 100.
    min_elevation_deg
        Lowest elevation at which the station tracks a research satellite in low orbit. Range: 0 to 80.
    inclination_deg
        Inclination of the research satellite's low orbit. Range: 0 to 180.
    station_criterion
        Protection criterion: a name, levels such as "-158 dBW/MHz at 20 %; -152.8 dBW/MHz at 0.025 %", or a table of level_dbw, ref_bandwidth_khz and time_pct. This criterion protects the earth station. One of: sa609, sa609_manned, sa609_spacecraft, sa1155, sa1157, sa1160, or a file.
    user_power_dbw_khz
        Power density into the antenna of a user satellite, which sends to the relay. Range: -120 to 40.
    user_gain_dbi
        Peak gain of the user satellite's antenna. Range: -10 to 80.
    user_pattern
        Pattern of the user satellite's antenna. A file is a table of off_axis_deg and gain_dbi. One of: ap7, ap8, s465, s580, s1428, sa509, sa509_multiple, omni, or a file.
    user_altitude_km
        Altitude of the user satellite's circular orbit. Range: 150 to 25000.
    user_inclination_deg
        Inclination of the user satellite's orbit. Range: 0 to 180.
    users
        Number of user satellites on the frequency. Range: 1 to 1000.
    duty_pct
        Percentage of the time for which a user satellite transmits, while it is in sight of a relay. Range: 0.01 to 100.
    seed
        Seed of the random draws. The same seed gives the same result. Range: 0 or more.
    bandwidth_mhz
        Width of the interfering carriers. By default they fill every reference bandwidth. Range: 1e-06 to 20000.
    altitude_km
        Altitude of the research satellite in low orbit. Range: 150 to 30000.
    sat_lon
        Longitude of the GSO research satellite, at which the earth station points. Range: -180 to 180.
    relay_lon
        Longitudes of the relay satellites. Range: -180 to 180.
    title
        Heading of the map and the report.
    scheduler
        Address of a Dask scheduler, on whose cluster large jobs then run.
    """
