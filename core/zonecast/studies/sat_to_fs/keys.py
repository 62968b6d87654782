"""The declaration of `sat_to_fs`."""

from typing import ClassVar, Literal

from zonecast.radio.presets import PRESETS
from zonecast.scene.keys import freq_key, seed_key
from zonecast.scene.links.keys import RegisterKeys, fs_pattern_key, preset_key
from zonecast.scene.satellites.keys import (
    MASK_SERVICES,
    ConstellationKeys,
    mask_key,
    service_area_key,
)
from zonecast.schema.conditions import chosen, given
from zonecast.schema.declaration import Alternatives, Rules, key, keys_in, only_when
from zonecast.schema.keyset import Keys
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.studies.sat_to_fs.columns import PRODUCTS

TRAFFIC_KEYS = ("traffic", "daily_traffic", "allocation", "beam_carriers", "sat_carriers")
BEAM_KEYS = (
    "loading",
    "sat_power_w",
    "polarization_advantage_db",
    "min_elevation_deg",
    *TRAFFIC_KEYS,
)
STATION_KEYS = (
    "azimuth_deg", "fs_gain_dbi", "elevation_deg", "fs_sector_deg", "resolution_deg", "mobile",
)  # fmt: skip
ROUTE_KEYS = ("routes", "hops", "hop_km", "spread_deg")
FADING_KEYS = ("dn1", "roughness_m", "noise_allowance_db")
MOST_HOPS = 60
_constellation, _emission, _traffic = map(keys_in, ("Constellation", "Emission", "Traffic"))
_receiver, _routes, _criterion = map(keys_in, ("Receiver", "Routes", "Criterion"))
_fading, _simulation = map(keys_in, ("Fading", "Simulation"))


class SatelliteKeys(ConstellationKeys):
    alternatives: ClassVar[Alternatives] = tuple(
        (gso, other)
        for gso in ("sat_lon", "gso_satellites")
        for other in ("altitude_km", "perigee_km", "apogee_km", "tle")
    )
    owner = "satellite"
    rules: ClassVar[Rules] = (
        only_when(
            given("altitude_km", "perigee_km", "apogee_km")
            | ~given("sat_lon", "gso_satellites", "tle"),
            "no altitude_km or apogee_km gives the orbits",
            "inclination_deg",
        ),
    )

    altitude_km: float | None = _constellation(
        None, "Altitude of circular orbits.", 100, 100_000, essential=True
    )
    inclination_deg: float | None = _constellation(
        None, "Inclination of the orbits.", 0, 180, essential=True
    )
    planes: int = _constellation(1, "Number of orbital planes.", 1, 50_000, essential=True)
    sats_per_plane: int = _constellation(
        1, "Satellites in each plane, evenly spaced.", 1, 50_000, essential=True
    )
    sat_lon: list[float] | None = _constellation(
        None, "Longitudes of GSO satellites, in place of a constellation."
    )
    gso_satellites: int | None = _constellation(
        None, "Number of GSO satellites, evenly spaced from sat_lon or from 0°.", 1, 3600
    )


class SatelliteEmissionKeys(Keys):
    alternatives: ClassVar[Alternatives] = (("pfd_dbw_m2_mhz", "mask", "beams"),)
    owner = "satellite"
    rules: ClassVar[Rules] = (
        only_when(given("beams"), "a pfd mask replaces the beams", *BEAM_KEYS),
        only_when(~given("beams", "pfd_dbw_m2_mhz"), "there is no published mask", "service"),
        only_when(
            chosen("loading", "tdma", "cdma"), "the loading is not tdma or cdma", *TRAFFIC_KEYS
        ),
        only_when(~chosen("loading", "cdma"), "the loading is cdma", "sat_carriers", "allocation"),
        only_when(
            ~chosen("loading", "tdma"), "sat_carriers limits a TDMA satellite", "sat_power_w"
        ),
        only_when(~chosen("loading", "full"), "the beams' own levels apply", "sat_power_w"),
    )

    pfd_dbw_m2_mhz: list[float] | None = _emission(
        None,
        "Pfd of each satellite in its worst MHz, as two levels: for angles of arrival up to 5° and "
        "from 25°. No polarization advantage is applied to it.", -250, -50, essential=True,
    )  # fmt: skip
    mask: str | Source | None = mask_key(
        None, "A pfd mask that each satellite is assumed to meet exactly."
    )
    service: str | None = key(
        None, "The satellites' service, which selects the row of the mask.", group="Mask",
        choices=MASK_SERVICES,
    )  # fmt: skip
    beams: Source | None = _emission(
        None,
        "Table of each satellite's spot beams: off_nadir_deg and azimuth_deg, or aim_lat and "
        "aim_lon; beamwidth_deg; eirp_dbw_mhz; and more if known.", essential=True, file="table",
    )  # fmt: skip
    bandwidth_mhz: float | None = _emission(
        None, "Width of the emission centred on freq_ghz. By default it fills the receiver's band.",
        above=0, maximum=1e4,
    )  # fmt: skip
    averaging_db: float = _emission(
        0.0, "A: reduction of the mean power by voice activity, duty cycle or power control.", 0, 40
    )
    polarization_advantage_db: float = _emission(
        1.7,
        "P: polarization discrimination between the main lobe of a circularly polarized beam and "
        "that of the receiver.",
        0,
        30,
    )
    loading: Literal["random", "full", "tdma", "cdma"] = _traffic(
        "random",
        "Model of each beam's e.i.r.p.: random between its mean and its maximum, always the "
        "maximum, or found from the traffic.",
    )
    traffic: Source | None = _traffic(
        None,
        "Busy-hour carriers by cell (lat, lon) or by country, with any offset_minutes to add to "
        "local time.", file="points",
    )  # fmt: skip
    daily_traffic: Source | None = _traffic(
        None, "Table of local time_hours and load_pct, where the busy hour is 100.", file="table"
    )
    allocation: Literal["elevation", "highest_first"] = _traffic(
        "elevation",
        "Allocation of TDMA traffic to the satellites: in proportion to their elevation, or with "
        "priority to the highest.",
    )
    beam_carriers: float | None = _traffic(
        None,
        "Number of carriers that fill a TDMA beam, or that make a CDMA beam's traffic high.",
        above=0,
    )
    sat_carriers: float | None = _traffic(
        None, "Number of carriers that fill a TDMA satellite.", above=0
    )
    sat_power_w: float | None = _traffic(
        None, "Maximum power of a satellite. It limits CDMA loading, and sets the mean of random "
        "loading.",
        above=0, maximum=1e6,
    )  # fmt: skip
    min_elevation_deg: float | None = _traffic(
        None,
        "Lowest elevation at which a satellite serves a cell or aim point. The default is 10°, and "
        "0° for GSO satellites.", 0, 89,
    )  # fmt: skip


class ReceiverKeys(RegisterKeys):
    alternatives: ClassVar[Alternatives] = (("lat", "area", "links"), ("lon", "area", "links"))
    owner = "link"
    rules: ClassVar[Rules] = (
        only_when(~given("links"), "the register gives the links", *STATION_KEYS, *ROUTE_KEYS),
        only_when(given("links"), "there is no register of links", "objective_c_over_n_db"),
        only_when(given("area") & ~given("routes"), "no territory is mapped", "resolution_deg"),
        only_when(
            ~chosen("mobile", True) | given("links"),
            "a mobile receiver has its gain toward every satellite",
            "fs_pattern",
            "fs_sector_deg",
            "elevation_deg",
        ),
    )

    lat: float | None = _receiver(None, "Latitude of the fixed station.", essential=True)
    lon: float | None = _receiver(None, "Longitude of the fixed station.", essential=True)
    area: str | Source | None = service_area_key(
        "A territory, in place of one station.", "Receiver"
    )
    links: Source | None = key(  # type: ignore[assignment]
        None,
        "Real links, in place of a reference station: CSV, xlsx, a vector file, FCC ULS, HCM or "
        "@links. Links that share a value in a column named route are assessed end to end.",
        group="Links", file="lines", label="Register of links",
    )  # fmt: skip
    preset: str | None = preset_key(
        None,
        "Reference system that supplies the values that are not given. Without links, the default "
        "is sa1626_a from 14.8 to 15.35 GHz, and m1143_digital elsewhere.",
    )
    fs_pattern: str | Source | None = fs_pattern_key(
        None,
        "Pattern of the receiving antennas. The default is the pattern of the preset, or else "
        "F.1245.",
    )
    azimuth_deg: float | None = _receiver(
        None,
        "Azimuth of the receiving antenna. The default is the worst azimuth.",
        -360,
        360,
        essential=True,
    )
    fs_gain_dbi: float | None = _receiver(
        None, "Peak gain of the receiving antenna.", 0, 65, essential=True
    )
    feeder_loss_db: float | None = _receiver(None, "Loss from the antenna to the receiver.", 0, 60)
    noise_temp_k: float | None = _receiver(
        None, "Noise temperature at the receiver's input.", 3, 1e6
    )
    elevation_deg: float = _receiver(0.0, "Elevation of the receiving beam.", -10, 80)
    fs_sector_deg: float = _receiver(90.0, "Width of a sector antenna.", 5, 180)
    fs_bandwidth_mhz: float | None = _receiver(
        None, "Bw: bandwidth that is assessed, centred on freq_ghz. The default is 1 MHz. Analogue "
        "receivers are always assessed in 4 kHz.", above=0, maximum=1e4,
    )  # fmt: skip
    mobile: bool = _receiver(
        False, "The receiver is mobile. It then has fs_gain_dbi toward every satellite and has no "
        "polarization advantage.",
    )  # fmt: skip
    analogue: bool | None = _receiver(
        None,
        "Assess baseband noise instead of the fractional degradation in performance (FDP). The "
        "default depends on the preset.",
    )
    resolution_deg: float | None = _receiver(
        None, "Spacing of the points that are computed in a territory.", 0.005, 30
    )
    routes: int | None = _routes(
        None, "Number of random routes to assess, through the station or over the area.", 1, 5000
    )
    hops: int = _routes(
        12, "Number of hops in each route. A route has one more station than hops.", 1, MOST_HOPS
    )
    hop_km: float = _routes(50.0, "Length of each hop.", 0.1, 200, label="Hop length")
    spread_deg: float = _routes(
        12.5,
        "Largest angle between a hop and the trend line.",
        0,
        90,
        label="Spread of hop azimuths",
    )


class CriterionKeys(Keys):
    owner = "link"

    criterion: Literal["m1143", "sa1626"] | None = _criterion(
        None,
        "Criterion for digital links. The default is sa1626 from 14.8 to 15.35 GHz and for a "
        "mobile receiver, and m1143 otherwise.",
    )
    max_fdp_pct: float | None = _criterion(
        None, "Your own limit on FDP, in place of 25 % or 10 %.", above=0
    )
    thermal_noise_pw0p: float = _criterion(
        25.0, "Nt: thermal noise that one unfaded analogue hop adds to a telephone channel.",
        above=0, maximum=1e5,
    )  # fmt: skip
    objective_pct: list[float] | None = _criterion(
        None, "Your own performance objectives, as the percentage of the worst month for which "
        "each may be missed.",
        1e-7, 50, label="Objectives, time percentage",
    )  # fmt: skip
    objective_c_over_n_db: list[float] | None = _criterion(
        None, "C/(N+I) that each objective requires, for digital links. The default is the value "
        "at the preset's threshold.", -10, 90, label="Objectives, C/(N+I)",
    )  # fmt: skip
    objective_pw0p: list[float] | None = _criterion(
        None, "Noise limit of each objective, for analogue links. It replaces the value of SF.357 "
        "or F.393.",
        above=0, maximum=1e9, label="Objectives, noise",
    )  # fmt: skip
    noise_allowance_db: float = _fading(
        0.0, "Rise of the links' noise by interference from other sources.", 0, 30
    )
    dn1: float = _fading(
        -400.0,
        "Refractivity gradient in the lowest 65 m, per km, not exceeded for 1 % of the year.",
        -1500, -50,
    )  # fmt: skip
    roughness_m: float | None = _fading(
        None,
        "Standard deviation of terrain height, for P.530's detailed method.",
        0,
        3000,
        label="Terrain roughness",
    )


class SatToFs(CriterionKeys, SatelliteEmissionKeys, SatelliteKeys, ReceiverKeys, Study):
    """Interference from satellites into fixed links, by ITU-R M.1143 and SA.1626.

    The study simulates a constellation, or a set of GSO satellites, against a reference station, a
    territory, random routes or real links. It says whether coordination is needed.
    """

    kind = "sat_to_fs"
    title = "Satellites into fixed links"
    answer = ("stations", "links")
    figures = ("checks.margin_db", "fdp.fdp_pct")
    rules: ClassVar[Rules] = (
        only_when(
            ~given("duration_days"), "duration_days sets the length of the run", "tolerance_pct"
        ),
        only_when(
            ~given("sat_lon", "gso_satellites"),
            "GSO satellites do not move",
            "step_s",
            "duration_days",
            "tolerance_pct",
        ),
    )
    products = PRODUCTS

    freq_ghz: float = freq_key(owner="link")
    step_s: float | None = _simulation(
        None, "Time step. By default the fastest satellite is sampled five times as it crosses the "
        "receiver's beam.",
        0.001, 600, label="Time step",
    )  # fmt: skip
    duration_days: float | None = _simulation(
        None, "Time for which the real orbits are simulated. It replaces the length of run that "
        "M.1143 gives.", above=0,
        maximum=3660,
    )  # fmt: skip
    tolerance_pct: float | None = _simulation(
        None,
        "Target for the standard error of the FDP, as a percentage of the FDP. The run continues "
        "until it is reached.",
        0.01,
        50,
    )
    seed: int = seed_key()

    @property
    def in_sa1626_band(self) -> bool:
        return 14.8 <= self.freq_ghz <= 15.35

    @property
    def is_analogue(self) -> bool:
        named = "analogue" in ((self.links and self.rx_preset) or self.preset or "")
        return named if self.analogue is None else self.analogue

    @property
    def is_mobile(self) -> bool:
        return self.mobile and not self.links

    @property
    def on_a_route(self) -> bool:
        """Whether a reference station is judged with the others of its route."""
        multipoint = (self.preset or "").endswith(("omni", "sector", "outstation"))
        return self.is_analogue and not (multipoint or self.mobile)

    @property
    def reference_preset(self) -> str:
        usual = "sa1626_a" if self.in_sa1626_band else "m1143_digital"
        return self.preset or ("m1143_analogue" if self.analogue else usual)

    @property
    def threshold_c_over_n_db(self) -> float | None:
        """Where the receivers are M.1143's digital ones."""
        if self.links:
            name = self.rx_preset or self.preset
        else:
            alone = 1 <= self.freq_ghz <= 3 and not (self.routes or self.mobile)
            name = self.reference_preset if alone else None
        return None if self.is_analogue or not name else PRESETS[name].threshold_c_over_n_db

    @property
    def receivers_at_a_place(self) -> int:
        return self.hops + 1 if self.on_a_route else 1
